//! A theme's changes for a terminal, for tools and for a pull request.

use serde_json::{Value as Json, json};

use super::changes::{Change, Changes, Difference, Kind};
use crate::base::paint::{BAD, CAUTION, FAINT, GOOD, Paint, STRONG};
use crate::base::text::escape::{log_line, markdown as inert, terminal};
use crate::base::text::{Position, counted};
use crate::model::theme::Value;

/// A `var()` of a token that is going away.
pub struct BrokenUse {
    pub file: String,
    pub position: Position,
    pub name: String,
}

impl BrokenUse {
    fn place(&self) -> String {
        format!("{}:{}:{}", self.file, self.position.line, self.position.column)
    }
}

fn mode_changes<'a>(changes: &'a Changes) -> impl Iterator<Item = (Kind, &'a str)> {
    let removed = changes.removed_modes.iter().map(|mode| (Kind::Removed, *mode));
    removed.chain(changes.added_modes.iter().map(|mode| (Kind::Added, *mode)))
}

/// `old → new` for a change, else the one value that there is.
fn transition(change: &Change, difference: &Difference, show: impl Fn(&Value) -> String) -> String {
    let sides = [difference.old, difference.new]
        .into_iter()
        .filter(|side| side.is_some() || change.kind == Kind::Changed);
    sides.map(|side| side.map_or("none".into(), &show)).collect::<Vec<_>>().join(" → ")
}

pub fn text(changes: &Changes, broken: &[BrokenUse], paint: Paint) -> String {
    let label = |kind: Kind| {
        let style = match kind {
            Kind::Removed | Kind::Renamed => BAD,
            Kind::Changed => CAUTION,
            Kind::Added => GOOD,
        };
        paint.styled(style, &format!("{:7}", kind.name()))
    };
    let mut output: String = mode_changes(changes)
        .map(|(kind, mode)| format!("{} the theme {}\n", label(kind), terminal(mode)))
        .collect();
    for change in &changes.tokens {
        output +=
            &format!("{} {}", label(change.kind), paint.styled(STRONG, &terminal(change.name)));
        output.extend(change.renamed_to.map(|name| format!(" → {} (probably)", terminal(name))));
        for difference in &change.differences {
            let values = transition(change, difference, |value| {
                paint.swatch(value.color) + &terminal(&value.shown())
            });
            output += &format!("  {} {values}", paint.styled(FAINT, &terminal(difference.mode)));
        }
        output.push('\n');
    }
    if !broken.is_empty() {
        output += &format!("\n{} would break:\n", counted(broken.len(), "use"));
        output.extend(
            broken.iter().map(|usage| {
                format!("  {}  {}\n", log_line(&usage.place()), terminal(&usage.name))
            }),
        );
    }
    output
        + if changes.is_empty() { "No changes. " } else { "\n" }
        + &format!("Version bump: {}\n", changes.bump())
}

pub fn json(changes: &Changes, broken: &[BrokenUse]) -> String {
    let entry = |change: &Change| {
        let values = change.differences.iter().map(|d| {
            (d.mode, json!({ "old": d.old.map(Value::shown), "new": d.new.map(Value::shown) }))
        });
        let mut entry = json!({ "name": change.name, "values": values.collect::<Json>() });
        change.renamed_to.into_iter().for_each(|name| entry["to"] = name.into());
        entry
    };
    let mut json = json!({ "bump": changes.bump(), "addedThemes": changes.added_modes, "removedThemes": changes.removed_modes });
    for kind in [Kind::Added, Kind::Changed, Kind::Removed, Kind::Renamed] {
        json[kind.name()] =
            changes.tokens.iter().filter(|change| change.kind == kind).map(entry).collect();
    }
    let usage = |usage: &BrokenUse| json!({ "file": usage.file, "line": usage.position.line, "column": usage.position.column, "name": usage.name });
    json["brokenUses"] = broken.iter().map(usage).collect();
    crate::base::document::pretty(&json)
}

pub fn markdown(changes: &Changes, broken: &[BrokenUse]) -> String {
    let mut output = format!("### Theme changes\n\nVersion bump: **{}**\n", changes.bump());
    output.extend(
        mode_changes(changes)
            .map(|(kind, mode)| format!("\nThe theme {} is {}.\n", inert(mode), kind.name())),
    );
    if !changes.tokens.is_empty() {
        output += "\n| Change | Token | Values |\n|-|-|-|\n";
    }
    // GitHub and GitLab put a swatch beside a colour in backticks.
    let show = |value: &Value| {
        value.color.map_or_else(|| inert(&value.css).into_owned(), |color| format!("`{color}`"))
    };
    for change in &changes.tokens {
        let values: Vec<String> = change
            .differences
            .iter()
            .map(|d| format!("{}: {}", inert(d.mode), transition(change, d, show)))
            .collect();
        let renamed = change
            .renamed_to
            .map(|name| format!(" → {} (probably)", inert(name)))
            .unwrap_or_default();
        output += &format!(
            "| {} | {}{renamed} | {} |\n",
            change.kind.name(),
            inert(change.name),
            values.join("<br>")
        );
    }
    if !broken.is_empty() {
        output += &format!("\n{} would break:\n\n", counted(broken.len(), "use"));
        output.extend(
            broken
                .iter()
                .map(|usage| format!("- {} in {}\n", inert(&usage.name), inert(&usage.place()))),
        );
    }
    output
}
