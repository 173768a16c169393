//! The default report, for people.

use std::iter::repeat_n;

use unicode_width::UnicodeWidthStr;

use super::{FileReport, Summary};
use crate::base::paint::{BAD, CAUTION, FAINT, GOOD, Paint, STRONG};
use crate::base::text::escape::{log_line, terminal};
use crate::base::text::{Lines, Span, counted};
use crate::model::finding::{Finding, Rule, Severity};
use crate::model::theme::{Theme, Token, Value};

/// A span with what surrounds it on its line, short enough to read in a minified file.
pub struct Excerpt {
    pub before: String,
    pub marked: String,
    pub after: String,
}

impl Excerpt {
    pub fn of(text: &str, lines: &Lines, span: Span) -> Self {
        const AROUND: usize = 44;
        let line = lines.span(lines.line(span.start));
        let end = span.end.min(line.end).max(span.start);
        let from = text.ceil_char_boundary(span.start.saturating_sub(AROUND).max(line.start));
        let marked_end = text.floor_char_boundary(end.min(span.start + 2 * AROUND));
        let to = text.floor_char_boundary((marked_end + AROUND).min(line.end)).max(marked_end);
        let is_cut = from > line.start && !text[line.start..from].trim_ascii_start().is_empty();
        let ellipsis = |is_cut| if is_cut { "…" } else { "" };
        Self {
            before: [ellipsis(is_cut), &terminal(text[from..span.start].trim_start())].concat(),
            marked: terminal(&text[span.start..marked_end]).into_owned(),
            after: [&terminal(text[marked_end..to].trim_end()), ellipsis(to < line.end)].concat(),
        }
    }
}

/// A token's value in each theme, such as `light ██ #ffffff  dark ██ #14161a`.
pub fn values_by_theme(theme: &Theme, token: &Token, paint: Paint, most: usize) -> String {
    let in_mode = |(index, mode): (usize, &crate::model::theme::Mode)| {
        let value = token.value(index).map_or("(none)".into(), Value::shown);
        format!(
            "{} {}{}",
            paint.styled(FAINT, &terminal(&mode.name)),
            paint.swatch(token.color(index)),
            terminal(&value)
        )
    };
    theme.modes.iter().enumerate().take(most).map(in_mode).collect::<Vec<_>>().join("  ")
}

pub fn file(report: &FileReport, paint: Paint) -> String {
    let path = crate::base::paths::display(report.path);
    let path = paint.styled(STRONG, &log_line(&path));
    let mut output = String::with_capacity(320 * report.findings.len());
    for finding in report.findings {
        push_finding(&mut output, report, &path, finding, paint);
    }
    output
}

fn push_finding(
    output: &mut String,
    report: &FileReport,
    path: &str,
    finding: &Finding,
    paint: Paint,
) {
    const MOST_CANDIDATES: usize = 4;
    const MOST_THEMES: usize = 3;
    let start = report.lines.position(finding.span.start);
    let (mut line, mut column) = (itoa::Buffer::new(), itoa::Buffer::new());
    let line = line.format(start.line);
    let style = if finding.severity == Severity::Error { BAD } else { CAUTION };
    output.extend([path, ":", line, ":", column.format(start.column), ": "]);
    paint.push(output, style, [finding.severity.name()]);
    output.extend([": ", &terminal(&finding.message), " "]);
    paint.push(output, FAINT, ["(", finding.rule.name(), ")"]);

    let Excerpt { before, marked, after } =
        Excerpt::of(report.sheet.text, &report.lines, finding.span);
    let push_margin = |output: &mut String| {
        let blank = repeat_n(" ", line.len());
        paint.push(output, FAINT, ["\n  "].into_iter().chain(blank).chain([" │ "]));
    };
    paint.push(output, FAINT, ["\n  ", line, " │ "]);
    output.extend([&*before, &marked, &after]);
    push_margin(output);
    output.extend(repeat_n(' ', before.width()));
    paint.push(output, style, repeat_n("^", marked.width().max(1)));
    let (label, label_style, explanation) = match (&finding.fix, &finding.withheld) {
        (None, None) => ("", FAINT, String::new()),
        (None, Some(reason)) => ("no fix: ", FAINT, reason.to_string()),
        (Some(_), Some(reason)) => ("unsafe fix: ", CAUTION, reason.to_string()),
        (Some(_), None) => (
            "fixable: ",
            GOOD,
            finding.suggestions.first().map(|best| best.reason.to_string()).unwrap_or_default(),
        ),
    };
    output.extend([" ", &paint.swatch(finding.color), &paint.swatch(finding.partner)]);
    paint.push(output, label_style, [label]);
    output.push_str(&terminal(&explanation));
    output.truncate(output.trim_end_matches(' ').len());

    if finding.rule == Rule::PreferVariable
        && finding.suggestions.len() > 1
        && finding.fix.as_ref().is_some_and(|fix| !fix.is_safe)
    {
        let tokens = || {
            finding
                .suggestions
                .iter()
                .take(MOST_CANDIDATES)
                .map(|suggestion| &report.theme.tokens[suggestion.token])
        };
        let width = tokens().map(|token| token.name.chars().count()).max().unwrap_or(0).min(80);
        for token in tokens() {
            let values = values_by_theme(report.theme, token, paint, MOST_THEMES);
            push_margin(output);
            output.push_str(&format!("{:width$}  {values}", terminal(&token.name)));
        }
    }
    for line in &finding.evidence {
        push_margin(output);
        output.push_str(&terminal(line));
    }
    output.push_str("\n\n");
}

pub fn summary(summary: &Summary, paint: Paint) -> String {
    let Summary { errors, warnings, safe_fixes, unsafe_fixes, .. } = *summary;
    let mut lines = Vec::new();
    if summary.fixed > 0 {
        let fixed = format!(
            "Fixed {} in {}.",
            counted(summary.fixed, "problem"),
            counted(summary.fixed_files, "file")
        );
        lines.push(paint.styled(GOOD, &fixed));
    }
    lines.push(match errors + warnings {
        0 if summary.failures > 0 => {
            format!("{} could not be checked or written.", counted(summary.failures, "file"))
        }
        0 => {
            let kind = if summary.quieted > 0 {
                "errors"
            } else if summary.baselined > 0 {
                "new problems"
            } else {
                "problems"
            };
            paint.styled(GOOD, &format!("No {kind} in {}.", counted(summary.files, "file")))
        }
        total => {
            let counts = format!(
                "{} ({}, {})",
                counted(total, "problem"),
                counted(errors, "error"),
                counted(warnings, "warning")
            );
            let counts = paint.styled(if errors > 0 { BAD } else { CAUTION }, &counts);
            format!(
                "{counts} in {} of {}.",
                summary.files_with_problems,
                counted(summary.files, "file")
            )
        }
    });
    match (safe_fixes, unsafe_fixes) {
        (0, 0) => {}
        (_, 0) => lines.push(format!("{safe_fixes} fixable with --fix.")),
        (0, _) => lines.push(format!(
            "{unsafe_fixes} fixable with --fix --unsafe-fixes, or by choice with `huelint migrate`."
        )),
        _ => lines.push(format!(
            "{safe_fixes} fixable with --fix, and {unsafe_fixes} more with --unsafe-fixes."
        )),
    }
    if summary.in_variables > 0 {
        let colors = counted(summary.in_variables, "theme colour");
        lines.push(format!(
            "{colors} left in preprocessor variables; --follow-variables rewrites their uses."
        ));
    }
    if summary.baselined > 0 {
        lines.push(format!(
            "{} hidden by the baseline; --no-baseline shows them.",
            counted(summary.baselined, "known problem")
        ));
    }
    lines.extend(overview(summary, paint));
    lines.join("\n") + "\n"
}

/// A long report is not read from top to bottom, so its end says where to begin.
fn overview(summary: &Summary, paint: Paint) -> Vec<String> {
    const FEWEST_PROBLEMS: usize = 20;
    const MOST_COLORS: usize = 5;
    if summary.errors + summary.warnings < FEWEST_PROBLEMS || summary.colors.is_empty() {
        return Vec::new();
    }
    let mut colors = Vec::from_iter(&summary.colors);
    colors.sort_by_key(|&(color, count)| (std::cmp::Reverse(count), color));
    let mut lines = vec![String::new(), paint.styled(STRONG, "The commonest colours")];
    for (color, count) in colors.into_iter().take(MOST_COLORS) {
        lines.push(format!("{count:7}  {}{color}", paint.swatch(Some(*color))));
    }
    let next = if summary.safe_fixes > 0 {
        "`huelint --fix` makes the safe fixes; `huelint --diff` shows them first."
    } else {
        "`huelint migrate` asks about the rest, one colour at a time; `huelint --write-baseline` accepts it for now."
    };
    lines.push(format!("\nNext: {next}"));
    lines
}
