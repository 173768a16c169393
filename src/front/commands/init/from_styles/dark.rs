//! `huelint init --from-styles --dark`

use std::path::Path;

use serde_json::{Value as Json, json};

use super::{add_inputs, free_name, list_images, own_files, remaining, tailwind};
use crate::base::error::{Error, Exit, Result};
use crate::base::text::counted;
use crate::base::{document, paths};
use crate::front::cli::InitArgs;
use crate::front::commands::audit::{Survey, survey_with};
use crate::judging::lint::{Linted, Linter};
use crate::loading::config::{self, Flags};
use crate::loading::page_sheets;
use crate::model::role::Role;
use crate::model::theme::{self, Theme};
use crate::output::audit::{self, FileSurvey, classes, proposal};
use crate::output::dark::custom_properties::CustomProperties;
use crate::output::dark::overrides::{self, Overrides};
use crate::output::dark::pages::{PageColors, Pages};
use crate::output::dark::pairing::Pairing;
use crate::output::dark::rules::{self, Rule};
use crate::output::dark::{outcome, tokens};
use crate::output::export::{self, Target};
use crate::platform::files;
use crate::platform::terminal::{self, Progress, note};

/// The tokens, and what keeps the theme from being whole.
struct Plan {
    proposal: tokens::Proposal,
    unchanged_pages: Vec<String>,
    /// Custom properties that have several roles, and are read where no override reaches.
    without_role: Vec<String>,
}

pub fn run(arguments: &InitArgs, config_path: &Path) -> Result<Exit> {
    let css_name = free_name("theme", "css");
    let (mut files, ignore) = own_files(arguments);
    let (progress, outputs) = (Progress::start(), [paths::absolute(&css_name)]);
    let pages = page_sheets::read(paths::current_dir(), &export::Overrides::default(), &outputs)?;
    drop(progress);
    // A site may be all framework, or all generated.
    files.allow_empty_input |= !pages.sheets.is_empty();
    // In preprocessed code most uses of a colour are through a variable.
    let flags = Flags { follow_variables: true, ..Flags::default() };
    let (survey, sources) = survey_with(&files, flags, rules_of)?;
    let base = tailwind::base_rules(&survey.files);
    let own: Vec<&Rule> = base.iter().chain(sources.iter().flatten()).collect();
    let is_apart = |file: &FileSurvey| !remaining::is_overridden(Path::new(&file.path), &pages);
    let apart = survey.files.iter().zip(&sources).filter(|(file, _)| is_apart(file));
    let apart: Vec<&Rule> = apart.flat_map(|(_, rules)| rules).collect();
    let plan = plan(arguments, &survey, &own, &apart, &pages)?;

    let [light_name, dark_name] = ["design", "dark"].map(|stem| free_name(stem, "tokens.json"));
    let [light, dark] = [&plan.proposal.light, &plan.proposal.dark].map(document::pretty);
    let theme = theme::from_light_and_dark(&light, &dark)?;
    let overrides = overrides::build(&theme, &Target::default(), &pages, Path::new(""))?;
    let css = export::build(&theme, &Target::default())?.text + &overrides.css;
    let mut config = json!({
        "version": config::VERSION,
        "tokens": [light_name],
        "themes": { "light": [], "dark": [dark_name] },
        "build": [{ "format": "css", "output": css_name, "overrides": {} }],
    });
    add_inputs(&mut config, &files, &ignore);
    add_settings(&mut config, &survey, &plan.proposal);
    let classes = tailwind::Classes::plan(&survey.files, &theme, &css_name);
    classes.add_settings(&mut config);

    describe_tokens(&theme, &plan.proposal, arguments.merge.is_some());
    let written = format!("{light_name}, {dark_name}, {css_name} and {}", config::FILE_NAME)
        + &classes.describe();
    if !arguments.yes && !terminal::confirm(&format!("Write {written}?"))? {
        return Ok(Exit::Clean);
    }
    for (name, text) in [(&light_name, light), (&dark_name, dark), (&css_name, css)] {
        files::create(Path::new(name), text.as_bytes())?;
    }
    classes.write()?;
    files::create(config_path, document::pretty(&config).as_bytes())?;
    note(&format!("Wrote {written}. Next:"));
    list_steps(&light_name, &css_name, classes.loads_theme());
    classes.list_gaps(&survey.files);
    list_images(&survey.files);
    describe_outcome(&plan, &pages, &overrides);
    let checked = survey.workload.files.iter().map(|(path, _)| path.clone()).collect();
    let falls_short = remaining::list(checked, &pages)? || !plan.unchanged_pages.is_empty();
    Ok(if falls_short && survey.exit == Exit::Clean { Exit::Problems } else { survey.exit })
}

fn rules_of(linter: &Linter, linted: &Linted) -> Vec<Rule> {
    let literals = audit::literals(linter, linted).map(|(site, color, _)| (site, color));
    let in_classes = classes::palette_uses(linter, linted).map(|(site, color, _)| (site, color));
    let mut fixable = Vec::from_iter(literals.chain(in_classes));
    fixable.retain(|(site, _)| {
        site.obstacle.is_none()
            && !site.is_for_dark
            && linted.sheet.declaration_obstacle(site.node).is_none()
    });
    fixable.sort_by_key(|(site, _)| (site.node, site.span.start));
    rules::read(&linted.sheet, &fixable)
}

/// `apart` are those of the `own` rules that no override reaches.
fn plan(
    arguments: &InitArgs,
    survey: &Survey,
    own: &[&Rule],
    apart: &[&Rule],
    pages: &Pages,
) -> Result<Plan> {
    let (parsed, no_theme) = (pages.parse(), Theme::default());
    let loaded = Vec::from_iter(pages.order().into_iter().flat_map(|sheet| &parsed[sheet].rules));
    let all = [&loaded, own].concat();
    let mut declarations = all.iter().flat_map(|rule| &rule.declarations);
    if declarations.all(|declaration| declaration.literals.is_empty()) {
        terminal::warn_all(&outcome::gaps(pages, &Overrides::default()));
        return Err(Error::failure("the stylesheets have no literal colours to make a theme of"));
    }
    let properties = CustomProperties::of(&all, &no_theme);
    let colors = outcome::page_colors(pages, &parsed, &properties);
    let in_sources = PageColors::of(own.iter().copied(), &properties);
    let page = PageColors::commonest(&colors).or(in_sources);
    if outcome::is_dark_already(page) {
        return Err(Error::failure(
            "the site is dark already; leave out --dark to make tokens of its colours",
        ));
    }
    let request = tokens::Request {
        rules: own,
        properties: &properties,
        pairing: &Pairing::of(&all, &properties, &no_theme),
        page,
        overridden: &loaded,
        coverage: arguments.coverage,
        merge: arguments.merge.unwrap_or_default(),
    };
    let mut without_role = Vec::new();
    for declaration in
        apart.iter().flat_map(|rule| &rule.declarations).filter(|own| !own.is_custom())
    {
        let Some(role) = Role::of_property(&declaration.property) else { continue };
        let needing_twins =
            declaration.reads().filter(|name| properties.twin(name, role).is_some());
        without_role.extend(needing_twins.map(String::from));
    }
    without_role.sort();
    without_role.dedup();
    Ok(Plan {
        proposal: tokens::propose(
            &request,
            proposal::free_names(
                &survey.files,
                properties.names().chain(tailwind::taken_names(&survey.files)),
            ),
        ),
        unchanged_pages: outcome::unchanged_pages(pages, &colors, own),
        without_role,
    })
}

fn add_settings(config: &mut Json, survey: &Survey, proposal: &tokens::Proposal) {
    if survey.files.iter().flat_map(|file| &file.uses).any(|usage| usage.defines_variable) {
        config["followVariables"] = true.into();
    }
    if !proposal.pairs.is_empty() {
        config["contrast"] = json!({ "pairs": proposal.pairs });
    }
}

fn describe_tokens(theme: &Theme, proposal: &tokens::Proposal, was_asked_to_merge: bool) {
    let (count, uses) = (counted(theme.tokens.len(), "token"), counted(proposal.uses, "use"));
    note(&format!("{count} stand for {uses} of colours in your own files."));
    if proposal.rare > 0 {
        let rare = counted(proposal.rare, "rare colour");
        note(&format!("No token was made for {rare}. `--coverage 100` makes one for each."));
    }
    if let Some(largest) = proposal.merged.iter().copied().reduce(f32::max) {
        note(&format!(
            "{} gave way to a near one, so `--fix` changes the light theme by up to ΔE {largest:.1}.",
            counted(proposal.merged.len(), "colour")
        ));
    } else if !was_asked_to_merge && theme.tokens.len() > tokens::MANY_TOKENS {
        note("No colours were merged. With `--merge 2`, those that look alike share a token.");
    }
}

fn list_steps(tokens: &str, css: &str, is_imported: bool) {
    let loading = match is_imported {
        true => format!(
            "Tailwind's stylesheet now imports {css}. A page that has other stylesheets after that one has to load it last."
        ),
        false => format!(
            "Load {css} on every page, after all other stylesheets: <link rel=\"stylesheet\" href=\"{css}\">."
        ),
    };
    for (index, step) in [
        format!("Read the names in {tokens}; `huelint theme rename OLD NEW` changes one everywhere."),
        "Run `huelint --fix`, compile your stylesheets if they need it, and run `huelint theme build`.".into(),
        loading,
        "Put class=\"theme-dark\" on <html>, and check the pages with `huelint theme verify`.".into(),
    ]
    .iter()
    .enumerate()
    {
        note(&format!("  {}. {step}", index + 1));
    }
}

fn describe_outcome(plan: &Plan, pages: &Pages, overrides: &Overrides) {
    const MOST_NAMES: usize = 10;
    outcome::frames(pages).iter().for_each(|line| note(line));
    if pages.pages.is_empty() {
        terminal::warn(
            "no page was found, so only what `--fix` rewrites turns dark; list the CSS that your pages load under `overrides.sheets`",
        );
    }
    terminal::warn_all(&outcome::gaps(pages, overrides));
    if !plan.without_role.is_empty() {
        let shown = &plan.without_role[..plan.without_role.len().min(MOST_NAMES)];
        terminal::warn(&format!(
            "not themed, since each has several roles: {}, such as {}; give each role a variable of its own",
            counted(plan.without_role.len(), "variable"),
            shown.join(", ")
        ));
    }
    if let Some(percent) = (100 * overrides.changed).checked_div(overrides.colors) {
        note(&format!(
            "The dark theme changes {percent}% of the {} in the CSS of {}.",
            counted(overrides.colors, "colour"),
            counted(pages.pages.len(), "page"),
        ));
    }
    plan.unchanged_pages.iter().for_each(|line| note(line));
}
