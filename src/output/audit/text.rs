//! The audit for a terminal.

use super::{Audit, Status, Swatch};
use crate::base::paint::{FAINT, Paint, STRONG};
use crate::base::text::counted;
use crate::base::text::escape::terminal;
use crate::model::theme::REFERENCE;

/// The first few of a tally, and how many more there are.
fn leading(tally: &[(&str, usize)], most: usize) -> String {
    let names: Vec<_> = tally.iter().take(most).map(|(name, _)| terminal(name)).collect();
    let more =
        tally.len().checked_sub(most).filter(|more| *more > 0).map(|more| format!(" +{more}"));
    names.join(", ") + &more.unwrap_or_default()
}

fn row(audit: &Audit, swatch: &Swatch, paint: Paint) -> String {
    let roles: Vec<String> =
        swatch.roles().iter().map(|(role, count)| format!("{role} {count}")).collect();
    let tokens: Vec<_> =
        audit.tokens_with(swatch.color).into_iter().map(|name| (name, 0)).collect();
    let equals =
        if tokens.is_empty() { String::new() } else { format!(" = {}", leading(&tokens, 2)) };
    let places = format!(
        "as {} in {}",
        leading(&swatch.tally(|_, usage| &usage.spelling), 3),
        leading(&swatch.tally(|file, _| &file.path), 2)
    );
    let (block, color) = (paint.swatch(Some(swatch.color)), swatch.color.to_string());
    format!(
        "{:7}  {block}{color:9}  {}{equals}  {}\n",
        swatch.uses.len(),
        roles.join(", "),
        paint.styled(FAINT, &places)
    )
}

/// The summary comes last, where a long list leaves it on the screen.
pub fn render(audit: &Audit, paint: Paint) -> String {
    let heading = |title: &str| format!("\n{}\n", paint.styled(STRONG, title));
    let broken = super::broken::lines(audit, paint);
    let mut output = String::new();
    if !broken.is_empty() {
        output = heading("Broken in another theme") + &broken.concat();
    }
    output = (output + &heading("Colours")).trim_start().to_owned();
    output.extend(audit.swatches.iter().map(|swatch| row(audit, swatch, paint)));

    if !audit.clusters.is_empty() {
        output += &heading("Near-duplicates");
    }
    for cluster in &audit.clusters {
        let member = |&index: &usize| {
            let Swatch { color, uses } = &audit.swatches[index];
            format!("{}{color} ({})", paint.swatch(Some(*color)), uses.len())
        };
        output += &format!(
            "  {}: {}\n",
            audit.describe(cluster),
            cluster.iter().map(member).collect::<Vec<_>>().join(" ")
        );
    }

    let unused = audit.unused_tokens();
    if !unused.is_empty() {
        output += &heading("Unused tokens");
        output.extend(unused.iter().map(|token| {
            format!("  {}{}\n", paint.swatch(token.color(REFERENCE)), terminal(&token.name))
        }));
    }

    output += &heading("Coverage");
    let coverage = audit.coverage();
    let total = coverage.iter().sum::<usize>().max(1);
    for (status, count) in Status::ALL.into_iter().zip(coverage) {
        let bar = "■".repeat((30 * count).div_ceil(total));
        output += format!(
            "{count:7}  {:5.1}%  {:16}  {bar}",
            100.0 * count as f64 / total as f64,
            status.names().1
        )
        .trim_end();
        output.push('\n');
    }
    let (colors, literals) =
        (counted(audit.swatches.len(), "colour"), counted(audit.literal_count(), "literal"));
    output += &format!("\n{colors} in {literals} across {}.\n", counted(audit.files.len(), "file"));
    if !broken.is_empty() {
        output += &format!(
            "Broken in another theme: {}, listed first.\n",
            counted(broken.len(), "place")
        );
    }
    if audit.themes.iter().all(|theme| theme.tokens.is_empty()) {
        output += "There is no theme yet; `huelint init --from-styles` proposes one.\n";
    }
    output
}
