//! `huelint init --from-styles`

use std::path::Path;

use serde_json::json;

use crate::base::error::{Error, Exit, Result};
use crate::front::cli::InitArgs;
use crate::front::commands::audit::survey;
use crate::loading::config::{self, Flags};
use crate::output::audit::Audit;
use crate::output::audit::proposal::propose;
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
    let proposal = propose(&audit, arguments.coverage);
    let (tokens_name, css_name) = (free_name("design", "tokens.json"), free_name("theme", "css"));
    let tokens = document::pretty(&proposal.tokens);
    let css = export::build_as(
        &theme::from_text(&tokens, &tokens_name, &Naming::default())?,
        Format::Css,
    )?
    .text;
    let config = json!({ "version": config::VERSION, "tokens": [tokens_name], "build": [{ "format": "css", "output": css_name }] });

    note(&format!(
        "{} of {} cover {} of {}. Named by purpose: {}.",
        proposal.colors,
        counted(audit.swatches.len(), "colour"),
        proposal.covered_uses,
        counted(audit.literal_count(), "use"),
        proposal.aliases,
    ));
    if !audit.clusters.is_empty() {
        let groups = counted(audit.clusters.len(), "group");
        note(&format!(
            "No colours were merged. `huelint audit` shows {groups} of near-duplicates, and `huelint migrate` lets you merge them."
        ));
    }
    let written = format!("{tokens_name}, {css_name} and {}", config::FILE_NAME);
    if !arguments.yes && !terminal::confirm(&format!("Write {written}?"))? {
        return Ok(Exit::Clean);
    }
    files::create(Path::new(&tokens_name), tokens.as_bytes())?;
    files::create(Path::new(&css_name), css.as_bytes())?;
    files::create(config_path, document::pretty(&config).as_bytes())?;

    let has_variables =
        survey.files.iter().flat_map(|file| &file.uses).any(|usage| usage.defines_variable);
    note(&format!("Wrote {written}. Next:"));
    note(&format!(
        "  1. Load the variables on every page: <link rel=\"stylesheet\" href=\"{css_name}\">, or import \"./{css_name}\" in your entry script."
    ));
    note(&format!(
        "  2. Rename tokens in {tokens_name} as you like, then run `huelint theme build`."
    ));
    note(&format!(
        "  3. Run `huelint --fix{}`.",
        if has_variables { " --follow-variables" } else { "" }
    ));
    Ok(survey.exit)
}
