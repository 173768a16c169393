//! `huelint init --from-styles`

mod dark;
mod remaining;
mod tailwind;

use std::path::Path;

use serde_json::{Value as Json, json};

use crate::base::error::{Error, Exit, Result};
use crate::base::paths;
use crate::front::cli::{FileArgs, InitArgs};
use crate::front::commands::audit::survey;
use crate::loading::config::{self, Flags};
use crate::loading::discovery::{Discovery, Proposal};
use crate::model::finding::{Rule, Severity};
use crate::output::audit::{Audit, FileSurvey, proposal};
use crate::output::export::{self, Format};

use crate::base::document;
use crate::base::text::counted;
use crate::model::theme;
use crate::model::theme::{Naming, Theme};
use crate::platform::files;
use crate::platform::terminal::{self, Progress, note};

fn free_name(stem: &str, extension: &str) -> String {
    let numbered = (2..).map(|number| format!("{stem}-{number}.{extension}"));
    let mut names = std::iter::once(format!("{stem}.{extension}")).chain(numbered);
    names.find(|name| Path::new(name).symlink_metadata().is_err()).unwrap_or_default()
}

/// The project's own files of every kind that has styles, and the patterns that leave out the rest.
fn own_files(arguments: &InitArgs) -> (FileArgs, Vec<String>) {
    let (progress, given) = (Progress::start(), &arguments.files);
    let discovery = Discovery::of(paths::current_dir());
    drop(progress);
    let ignore = super::search::ignore(&discovery, &Proposal::default());
    let files = FileArgs {
        ignore_pattern: [&given.ignore_pattern[..], &ignore].concat(),
        scripts: given.scripts || discovery.has_styles_in_scripts(),
        tailwind: given.tailwind || discovery.uses_tailwind(&Theme::default()),
        templates: given.templates || discovery.has_templates(),
        ..given.clone()
    };
    (files, ignore)
}

/// Makes later runs read the same files.
fn add_inputs(config: &mut Json, files: &FileArgs, ignore: &[String]) {
    if !ignore.is_empty() {
        config["ignore"] = json!(ignore);
    }
    for (key, is_on) in
        [("scripts", files.scripts), ("tailwind", files.tailwind), ("templates", files.templates)]
    {
        if is_on {
            config[key] = true.into();
        }
    }
    config["rules"][Rule::NoBrokenTheme.name()] = Severity::Error.name().into();
}

pub fn run(arguments: &InitArgs, config_path: &Path) -> Result<Exit> {
    if arguments.dark {
        return dark::run(arguments, config_path);
    }
    let (inputs, ignore) = own_files(arguments);
    // In preprocessed code most uses of a colour are through a variable.
    let survey = survey(&inputs, Flags { follow_variables: true, ..Flags::default() })?;
    let audit = Audit::new(&survey.files, Vec::new());
    if audit.swatches.is_empty() {
        return Err(Error::failure("the stylesheets have no literal colours to make a theme of"));
    }
    let palette = proposal::palette(&audit, arguments.coverage.unwrap_or(80.0));
    let (colors, covered_uses) = (palette.keys.len(), palette.covered_uses);
    let (tokens_name, css_name) = (free_name("design", "tokens.json"), free_name("theme", "css"));
    let mut config = json!({ "version": config::VERSION, "tokens": [tokens_name] });
    let has_variables =
        survey.files.iter().flat_map(|file| &file.uses).any(|usage| usage.defines_variable);

    let (tokens, aliases) = proposal::with_aliases(&audit, palette);
    let tokens = document::pretty(&tokens);
    let theme = theme::from_text(&tokens, &tokens_name, &Naming::default())?;
    let css = export::build_as(&theme, Format::Css)?.text;
    let outputs = [(tokens_name.clone(), tokens), (css_name.clone(), css)];
    config["build"] = json!([{ "format": "css", "output": css_name }]);
    add_inputs(&mut config, &inputs, &ignore);

    let classes = tailwind::Classes::plan(&survey.files, &theme, &css_name);
    classes.add_settings(&mut config);

    note(&format!(
        "{colors} of {} cover {covered_uses} of {}. Named by purpose: {aliases}.",
        counted(audit.swatches.len(), "colour"),
        counted(audit.literal_count(), "use"),
    ));
    if !audit.clusters.is_empty() {
        let groups = counted(audit.clusters.len(), "group");
        note(&format!(
            "No colours were merged. `huelint audit` shows {groups} of near-duplicates, and `huelint migrate` lets you merge them."
        ));
    }
    let names: Vec<&str> = outputs.iter().map(|(name, _)| name.as_str()).collect();
    let written = format!("{} and {}", names.join(", "), config::FILE_NAME) + &classes.describe();
    if !arguments.yes && !terminal::confirm(&format!("Write {written}?"))? {
        return Ok(Exit::Clean);
    }
    for (name, text) in &outputs {
        files::create(Path::new(name), text.as_bytes())?;
    }
    classes.write()?;
    files::create(config_path, document::pretty(&config).as_bytes())?;

    note(&format!("Wrote {written}. Next:"));
    note(&match classes.loads_theme() {
        true => format!("  1. Build your CSS again: Tailwind's stylesheet now imports {css_name}."),
        false => format!(
            "  1. Load the variables on every page: <link rel=\"stylesheet\" href=\"{css_name}\">, or import \"./{css_name}\" in your entry script."
        ),
    });
    note(&format!(
        "  2. Read the names in {tokens_name}; `huelint theme rename OLD NEW` changes one everywhere."
    ));
    note(&format!(
        "  3. Run `huelint --fix{}`.",
        if has_variables { " --follow-variables" } else { "" }
    ));
    Ok(survey.exit)
}

/// An image keeps its colours in the dark theme, so someone has to look at each.
pub fn list_images(files: &[FileSurvey]) {
    const MOST_FILES: usize = 10;
    let with_images: Vec<&FileSurvey> =
        files.iter().filter(|file| !file.image_lines.is_empty()).collect();
    if !with_images.is_empty() {
        note(
            "Images cannot be themed. Look at these in the dark theme, and at any <img> and <canvas>:",
        );
    }
    for file in with_images.iter().take(MOST_FILES) {
        note(&format!(
            "  {}:{} ({} in this file)",
            file.path,
            file.image_lines[0],
            file.image_lines.len()
        ));
    }
    if with_images.len() > MOST_FILES {
        note(&format!("  and in {} more", counted(with_images.len() - MOST_FILES, "file")));
    }
}
