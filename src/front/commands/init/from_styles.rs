//! `huelint init --from-styles`

use std::path::Path;

use serde_json::json;

use crate::base::error::{Error, Exit, Result};
use crate::front::cli::InitArgs;
use crate::front::commands::audit::survey;
use crate::loading::config::{self, Flags};
use crate::output::audit::{Audit, FileSurvey, proposal};
use crate::output::dark::by_role;
use crate::output::export::{self, Format};

use crate::base::document;
use crate::base::text::counted;
use crate::model::theme;
use crate::model::theme::Naming;
use crate::platform::files;
use crate::platform::terminal::{self, note};

fn free_name(stem: &str, extension: &str) -> String {
    let numbered = (2..).map(|number| format!("{stem}-{number}.{extension}"));
    let mut names = std::iter::once(format!("{stem}.{extension}")).chain(numbered);
    names.find(|name| Path::new(name).symlink_metadata().is_err()).unwrap_or_default()
}

pub fn run(arguments: &InitArgs, config_path: &Path) -> Result<Exit> {
    // In preprocessed code most uses of a colour are through a variable.
    let survey = survey(&arguments.files, Flags { follow_variables: true, ..Flags::default() })?;
    let audit = Audit::new(&survey.files, Vec::new());
    if audit.swatches.is_empty() {
        return Err(Error::failure("the stylesheets have no literal colours to make a theme of"));
    }
    let coverage = arguments.coverage.unwrap_or(if arguments.dark { 100.0 } else { 80.0 });
    let palette = proposal::palette(&audit, coverage);
    let (colors, covered_uses) = (palette.keys.len(), palette.covered_uses);
    let (tokens_name, css_name) = (free_name("design", "tokens.json"), free_name("theme", "css"));
    let mut config = json!({ "version": config::VERSION, "tokens": [tokens_name] });
    let has_variables =
        survey.files.iter().flat_map(|file| &file.uses).any(|usage| usage.defines_variable);

    let (mut outputs, mut pairs, mut conflicts) = (Vec::new(), Vec::new(), Vec::new());
    let (theme, aliases) = if arguments.dark {
        let proposal = by_role::propose(&audit, palette);
        let dark_name = free_name("dark", "tokens.json");
        config["themes"] = json!({ "light": [], "dark": [dark_name] });
        if has_variables {
            config["followVariables"] = true.into();
        }
        outputs.push((tokens_name.clone(), document::pretty(&proposal.light)));
        outputs.push((dark_name, document::pretty(&proposal.dark)));
        (pairs, conflicts) = (proposal.pairs, proposal.conflicts);
        (theme::from_light_and_dark(&outputs[0].1, &outputs[1].1)?, proposal.roles)
    } else {
        let (tokens, aliases) = proposal::with_aliases(&audit, palette);
        outputs.push((tokens_name.clone(), document::pretty(&tokens)));
        (theme::from_text(&outputs[0].1, &tokens_name, &Naming::default())?, aliases)
    };
    outputs.push((css_name.clone(), export::build_as(&theme, Format::Css)?.text));
    config["build"] = json!([{ "format": "css", "output": css_name }]);
    for (key, is_on) in
        [("scripts", arguments.files.scripts), ("tailwind", arguments.files.tailwind)]
    {
        if is_on {
            config[key] = true.into();
        }
    }
    if !pairs.is_empty() {
        config["contrast"] = json!({ "pairs": pairs });
    }

    note(&format!(
        "{colors} of {} cover {covered_uses} of {}. Named by {}: {aliases}.",
        counted(audit.swatches.len(), "colour"),
        counted(audit.literal_count(), "use"),
        if arguments.dark { "role" } else { "purpose" },
    ));
    if !audit.clusters.is_empty() {
        let groups = counted(audit.clusters.len(), "group");
        note(&format!(
            "No colours were merged. `huelint audit` shows {groups} of near-duplicates, and `huelint migrate` lets you merge them."
        ));
    }
    let names: Vec<&str> = outputs.iter().map(|(name, _)| name.as_str()).collect();
    let written = format!("{} and {}", names.join(", "), config::FILE_NAME);
    if !arguments.yes && !terminal::confirm(&format!("Write {written}?"))? {
        return Ok(Exit::Clean);
    }
    for (name, text) in &outputs {
        files::create(Path::new(name), text.as_bytes())?;
    }
    files::create(config_path, document::pretty(&config).as_bytes())?;

    if arguments.dark {
        list_conflicts(&conflicts);
        list_without_role(&survey.files);
        list_images(&survey.files);
    }
    note(&format!("Wrote {written}. Next:"));
    note(&format!(
        "  1. Load the variables on every page: <link rel=\"stylesheet\" href=\"{css_name}\">, or import \"./{css_name}\" in your entry script."
    ));
    note(&format!(
        "  2. Rename tokens in {tokens_name} as you like, then run `huelint theme build`."
    ));
    note(&format!(
        "  3. Run `huelint --fix{}`.",
        if has_variables && !arguments.dark { " --follow-variables" } else { "" }
    ));
    if arguments.dark {
        note(
            "  4. Put class=\"theme-dark\" on <html> to see the dark theme. `huelint` lists the literals that are left.",
        );
    }
    Ok(survey.exit)
}

fn list_conflicts(conflicts: &[String]) {
    const MOST_PAIRS: usize = 10;
    if !conflicts.is_empty() {
        let count = counted(conflicts.len(), "pair");
        note(&format!(
            "{count} would be below AA in the dark theme. If these meet on your pages, give that text a rule of its own:"
        ));
    }
    conflicts.iter().take(MOST_PAIRS).for_each(|pair| note(&format!("  {pair}")));
}

/// Nothing tells whether `--main: #222` is text or a fill, so it gets no dark value.
fn list_without_role(files: &[FileSurvey]) {
    const MOST_NAMES: usize = 10;
    let is_read = |name: &str| files.iter().any(|file| file.read.contains(name));
    let uses = files.iter().flat_map(|file| &file.uses).filter(|usage| usage.role.is_none());
    let mut names: Vec<&str> =
        uses.map(|usage| usage.property.as_str()).filter(|name| name.starts_with("--")).collect();
    names.sort_unstable();
    names.dedup();
    names.retain(|name| is_read(name));
    if !names.is_empty() {
        let (count, shown) =
            (counted(names.len(), "variable"), names[..names.len().min(MOST_NAMES)].join(", "));
        note(&format!(
            "Not themed, since the name tells no role: {count} of yours, such as {shown}. Set them under .theme-dark."
        ));
    }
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
