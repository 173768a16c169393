//! The evidence behind a choice, in words, for `--verbose`.

use super::{Choice, Ranked};
use crate::base::text::counted;
use crate::model::role::Fit;
use crate::model::theme::Theme;

/// One line for each candidate, best first.
pub fn explain(choice: &Choice, theme: &Theme) -> Vec<String> {
    let line = |ranked: &Ranked| {
        let token = &theme.tokens[ranked.token];
        let mut facts =
            Vec::from_iter((ranked.token == choice.best()).then(|| ranked.reason.to_string()));
        let source = if ranked.is_scoped { "scope" } else { "name or use" };
        facts.extend(match ranked.fit {
            Fit::Exact | Fit::Related => Some(format!("by its {source} it has this role")),
            Fit::Wrong | Fit::Borrowed => Some(format!("by its {source} it has another role")),
            Fit::Unknown => None,
        });
        let habit = ranked.habit;
        if habit.total > 0 {
            facts.push(format!(
                "{} in the project, {} in this role, {} of those in this file",
                counted(habit.total as usize, "use"),
                habit.in_role,
                habit.in_file
            ));
        }
        facts.extend(
            ranked.is_foreign.then(|| "it belongs to another component or state".to_owned()),
        );
        facts.push(
            if token.varies() {
                "it changes with the theme"
            } else {
                "it is the same in every theme"
            }
            .to_owned(),
        );
        let score = if choice.ranked.len() > 1 {
            format!(" scores {:.1}", ranked.score)
        } else {
            String::new()
        };
        format!("{}{score}: {}", token.name, facts.join("; "))
    };
    choice.ranked.iter().map(line).collect()
}
