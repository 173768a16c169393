//! Says what was folded, which tokens are new, and what was left and why.

use indexmap::IndexMap;

use super::plan::Plan;
use super::project::Texts;
use crate::base::text::{Lines, Span, counted};
use crate::front::cli::CollapseArgs;
use crate::front::commands::theme::codemod::place;
use crate::output::codemod::collapse::{Left, Pair, Source};
use crate::platform::terminal::note;

/// For each reason, unless all are asked for.
const MOST_LISTED: usize = 3;

pub fn print(
    arguments: &CollapseArgs,
    plan: &Plan,
    sources: &[Source],
    texts: &Texts,
    files: usize,
) {
    let [collapsed, added] =
        if arguments.diff { ["Would collapse", "Would add"] } else { ["Collapsed", "Added"] };
    match (plan.folded().count(), plan.pairs.len()) {
        (_, 0) => return note("No colour was found together with its override for another theme."),
        (count, all) => note(&format!(
            "{collapsed} {count} of {} in {}.",
            counted(all, "pair"),
            counted(files, "file")
        )),
    }
    if let Some(addition) = &plan.addition {
        note(&format!(
            "{added} {}; `huelint theme rename OLD NEW` changes a name:",
            counted(addition.tokens.len(), "token")
        ));
        let width = addition.tokens.iter().map(|token| token.name.len()).max().unwrap_or(0);
        for token in &addition.tokens {
            let uses = plan.folded().filter(|(_, written)| written.token == token.name).count();
            note(&format!(
                "  {:width$}  {}  ({})",
                token.name,
                token.values.join(" / "),
                counted(uses, "use")
            ));
        }
    }
    let mut by_reason: IndexMap<String, Vec<(&Pair, &Left)>> = IndexMap::new();
    for pair in &plan.pairs {
        if let Some(left) = &pair.left {
            by_reason.entry(left.describe()).or_default().push((pair, left));
        }
    }
    by_reason.sort_by(|_, a, _, b| b.len().cmp(&a.len()));
    let at = |file: usize, offset: usize| {
        place(texts.path(file), &Lines::new(sources[file].sheet.text), Span::new(offset, offset))
    };
    for (reason, pairs) in &by_reason {
        let remedy = match (pairs[0].1, &plan.problem) {
            (Left::NoToken, Some(problem)) => format!(" ({problem})"),
            (Left::NoToken, None) => {
                format!(" (a new one needs {}; see --min-uses)", counted(plan.fewest, "use"))
            }
            _ => String::new(),
        };
        note(&format!("Left {} {reason}{remedy}:", counted(pairs.len(), "pair")));
        for (pair, left) in
            pairs.iter().take(if arguments.verbose { usize::MAX } else { MOST_LISTED })
        {
            let rival = match left {
                Left::Rival(file, offset) | Left::PossibleRival(file, offset) => {
                    format!(", for {}", at(*file, *offset))
                }
                _ => String::new(),
            };
            note(&format!(
                "  {}: {}{rival}",
                at(pair.file, pair.span.start),
                pair.span.of(sources[pair.file].sheet.text)
            ));
        }
    }
    if !arguments.verbose && by_reason.values().any(|pairs| pairs.len() > MOST_LISTED) {
        note("--verbose lists them all.");
    }
    if plan.pairs.iter().any(|pair| pair.left.as_ref().is_some_and(Left::is_doubt)) {
        note(
            "--unsafe-fixes also takes the pairs that are only in doubt; check those with `huelint theme verify --against`.",
        );
    }
}
