//! Tells what `init` found in the project, and settles between readings that are close.

use std::path::Path;

use crate::base::error::Result;
use crate::base::text::counted;
use crate::loading::discovery::{Discovery, Proposal, discover};
use crate::platform::terminal::{self, Progress, note};

/// The theme to use, if there is one, and the folders to ignore.
pub fn run(root: &Path, asks: bool) -> Result<Option<(Proposal, Vec<String>)>> {
    let progress = Progress::start();
    let Discovery { mut proposals, unrelated, color_uses, ignore } = discover(root);
    drop(progress);
    if proposals.is_empty() {
        return Ok(None);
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
    let others: Vec<&str> = (unrelated.iter().map(String::as_str))
        .filter(|other| proposal.reasons.iter().all(|(file, _)| file != other))
        .collect();
    if !others.is_empty() {
        terminal::warn(&format!(
            "other parts of this repository have unrelated themes: {}; run `huelint init` in each of those packages, or ignore them",
            others.join(", ")
        ));
    }
    if !ignore.is_empty() {
        note(&format!("These look vendored or built, and are ignored: {}", ignore.join(", ")));
    }
    Ok(Some((proposal, ignore)))
}
