//! Tells what `init` found in the project, and settles between readings that are close.

use std::path::Path;

use crate::base::error::{Error, Result};
use crate::base::paths;
use crate::base::text::counted;
use crate::loading::discovery::{Discovery, Found, Proposal};
use crate::loading::theme;
use crate::platform::terminal::{self, Progress, note};

/// The theme to use.
pub fn run(discovery: &Discovery, asks: bool) -> Result<Proposal> {
    let progress = Progress::start();
    let Found { mut proposals, color_uses } = discovery.themes();
    drop(progress);
    if proposals.is_empty() {
        return Err(Error::failure(match discovery.theme_object() {
            Some(script) => in_script(&script),
            None => "no token files, colour variables or Themeizer settings were found; name them with --tokens, or run `huelint init --from-styles`".to_owned(),
        }));
    }
    let share = |proposal: &Proposal| match color_uses {
        0 => "The stylesheets use no colour variables yet.".to_owned(),
        all => format!(
            "It explains {}% of the project's {}.",
            100 * u64::from(proposal.explained.min(all)) / u64::from(all),
            counted(all as usize, "colour var() use")
        ),
    };
    let mut chosen = 0;
    if proposals.len() > 1 {
        note("More than one reading of the theme fits the project:");
        for (index, proposal) in proposals.iter().enumerate() {
            let files: Vec<&str> = proposal.reasons.iter().map(|(file, _)| file.as_str()).collect();
            note(&format!("  {}. {}. {}", index + 1, files.join(", "), share(proposal)));
        }
        if asks {
            chosen = terminal::pick("Which is your theme?", proposals.len())?;
        } else {
            note(
                "Took the first. For another, run `huelint init` on a terminal, or pass --tokens.",
            );
        }
    }
    let proposal = proposals.swap_remove(chosen);
    note("The theme is in:");
    for (file, reason) in &proposal.reasons {
        note(&format!("  {file}: {reason}"));
    }
    note(&share(&proposal));
    if 2 * proposal.explained < color_uses
        && let Some(script) = discovery.theme_object()
    {
        terminal::warn(&format!("the rest may be in {}", in_script(&script)));
    }
    if !proposal.left_out.is_empty() {
        note(&format!(
            "These look like themes too, and were left out: {}. To use one, add it under `themes`.",
            proposal.left_out.join(", ")
        ));
    }
    for file in &proposal.unreadable {
        terminal::warn(&format!(
            "{file} defines many of the same variables, but could not be read; `huelint theme list --tokens {file}` says why"
        ));
    }
    if proposal.lacks_palette && discovery.awaits_install() {
        note(
            "It refers to variables that may be a package's. If so, install your packages, and run `huelint init` again.",
        );
    }
    if let Some(name) = &proposal.theme {
        note(&format!(
            "Literals are compared with the theme `{name}`, which people see by default."
        ));
    }
    Ok(proposal)
}

fn in_script(script: &Path) -> String {
    format!("{}: {}", paths::slashed(script), theme::IN_SCRIPT)
}

/// The patterns for the config's `ignore`, each explained on a line.
pub fn ignore(discovery: &Discovery, proposal: &Proposal) -> Vec<String> {
    let checked = proposal.unrelated.iter().filter(|file| discovery.is_own(file));
    let others: Vec<String> = checked.map(|file| paths::slashed(file)).collect();
    if !others.is_empty() {
        terminal::warn(&format!(
            "other parts of this repository have unrelated themes: {}; run `huelint init` in each of those packages, or ignore them",
            others.join(", ")
        ));
    }
    let lines = discovery.ignore();
    if !lines.is_empty() {
        note("These are ignored. To check one, take it out of `ignore`:");
    }
    for line in &lines {
        note(&format!("  {}: {}", line.pattern, line.why));
    }
    lines.into_iter().map(|line| line.pattern).collect()
}
