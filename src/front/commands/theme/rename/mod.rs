//! `huelint theme rename OLD NEW`
//!
//! `request` works out what is meant, `rewrite` changes the text of every file in memory, and
//! `checks` reads the theme from that text. Only if it is as meant is anything written.

mod checks;
mod request;
mod rewrite;

use super::codemod::{self, refused};
use crate::base::error::{Exit, Result};
use crate::base::text::counted;
use crate::front::cli::RenameArgs;
use crate::loading::changes::Changes;
use crate::loading::config::Config;
use crate::loading::{self, theme};
use crate::model::theme::Theme;
use crate::output::baseline::{Counts, Identity};
use crate::output::codemod::rename::definitions::Dropped;
use crate::platform::terminal::{self, note};
use request::Request;
use rewrite::Rewritten;

pub fn run(arguments: &RenameArgs) -> Result<Exit> {
    let (config, before) = super::configured(&arguments.theme)?;
    let spec = config.theme_spec()?;
    let request = Request::new(arguments, &config, &before, &spec.naming)?;
    if !arguments.force {
        checks::same_values(&request, &before)?;
    }
    let attempt = |dropped: Dropped| -> Result<(Rewritten, Theme)> {
        let rewritten = rewrite::project(&request, &config, &before, dropped)?;
        let after = theme::load_changed(&spec, &rewritten.changes.overlays());
        let after = after.map_err(|error| refused(error.message))?;
        checks::theme_is_as_meant(&request, &before, &after).map_err(refused)?;
        Ok((rewritten, after))
    };
    let (mut rewritten, after) = match attempt(Dropped::Old) {
        Err(error) if request.merges => attempt(Dropped::Aliases).map_err(|_| error)?,
        outcome => outcome?,
    };
    if before.token(&request.token.old).is_none() && rewritten.changes.paths().len() == 0 {
        return Err(request::no_such_token(&request.token.old, &before));
    }
    if let Some(hazard) = rewritten.hazards.first().filter(|_| !arguments.force) {
        return Err(refused(format!("{hazard}; pass --force to rename it all the same")));
    }
    let stale = codemod::rebuild(&config, &before, &after, &mut rewritten.changes)?;
    rename_in_baseline(&request, &config, &mut rewritten.changes)?;
    codemod::finish(&rewritten.changes, arguments.diff)?;

    let verb = match (request.merges, arguments.diff) {
        (true, true) => "Would merge",
        (true, false) => "Merged",
        (false, true) => "Would rename",
        (false, false) => "Renamed",
    };
    let (old, new) = (&request.token.old, &request.token.new);
    let files = counted(rewritten.changes.paths().len(), "file");
    note(&format!("{verb} {old} {} {new} in {files}.", if request.merges { "into" } else { "to" }));
    report_what_is_left(&request, &config, &after, &rewritten, &stale);
    Ok(Exit::Clean)
}

/// An entry holds the text of its problem, such as `var(--brand, red)`, and must go on hiding it.
fn rename_in_baseline(request: &Request, config: &Config, changes: &mut Changes) -> Result<()> {
    let mut baseline = loading::baseline::load(loading::baseline::locate(&config.root))?;
    let as_it_was = baseline.to_text();
    for file in changes.paths() {
        let renamed = |text: &str| rewrite::snippet(request, file, text);
        let mut counts = Counts::new();
        for (own, count) in baseline.of_file(file).into_iter().flatten() {
            let (property, value) = (renamed(&own.property), renamed(&own.value));
            let total = counts.entry(Identity { property, value, ..own.clone() }).or_default();
            *total = total.saturating_add(*count);
        }
        baseline.record(file, counts);
    }
    let text = baseline.to_text();
    if text == as_it_was { Ok(()) } else { changes.edit(&baseline.path, |_| Ok(text)) }
}

fn report_what_is_left(
    request: &Request,
    config: &Config,
    after: &Theme,
    rewritten: &Rewritten,
    stale: &[String],
) {
    const MOST_LISTED: usize = 50;
    let old = &request.token.old;
    if let Some(token) = after.token(old) {
        let source = checks::foreign_source(token).unwrap_or_default();
        terminal::warn(&format!("{old} is still defined: {source}; remove it there"));
    }
    request.notes.iter().for_each(|text| note(text));
    for file in stale {
        terminal::warn(&format!(
            "{file} was out of date, and was not built again; run `huelint theme build`"
        ));
    }
    for target in
        config.file.build.iter().filter(|target| !target.is_css() && target.template.is_none())
    {
        for output in target.output.iter().map(|path| crate::base::paths::slashed(path)) {
            note(&format!(
                "Code that imports {output} has its own name for the token, which is not changed."
            ));
        }
    }
    let doubts = &rewritten.doubts;
    if !doubts.is_empty() {
        note(&format!(
            "Left {} that may mean {old}; look at each:",
            counted(doubts.len(), "place")
        ));
        doubts.iter().take(MOST_LISTED).for_each(|doubt| note(&format!("  {doubt}")));
        if doubts.len() > MOST_LISTED {
            note(&format!("  and {} more", doubts.len() - MOST_LISTED));
        }
    }
}
