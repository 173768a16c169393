//! The formats with one line for each finding: compact, unix and GitHub's annotations.

use super::{FileReport, Summary, text_with_rule};
use crate::base::text::escape::{terminal, workflow_command};
use crate::base::text::{Position, counted};

fn each_line(report: &FileReport, line: impl Fn(&str, Position, &str, &str) -> String) -> String {
    let path = report.path.to_string_lossy();
    let path = terminal(&path);
    let lines = report.findings.iter().map(|finding| {
        line(
            &path,
            report.lines.position(finding.span.start),
            finding.severity.name(),
            &terminal(&text_with_rule(finding)),
        )
    });
    lines.collect()
}

pub fn compact(report: &FileReport) -> String {
    each_line(report, |path, Position { line, column }, severity, text| {
        format!("{path}: line {line}, col {column}, {severity} - {text}\n")
    })
}

pub fn unix(report: &FileReport) -> String {
    each_line(report, |path, Position { line, column }, severity, text| {
        format!("{path}:{line}:{column}: {text} [{severity}]\n")
    })
}

pub fn unix_total(&Summary { errors, warnings, .. }: &Summary) -> String {
    match errors + warnings {
        0 => String::new(),
        total => format!(
            "\n{} ({}, {})\n",
            counted(total, "problem"),
            counted(errors, "error"),
            counted(warnings, "warning")
        ),
    }
}

pub fn github(report: &FileReport) -> String {
    let path = (report.repository_path)(report.path);
    let file = workflow_command(&path, true);
    let failure = report.failure.map(|failure| {
        format!("::error file={file},title=huelint::{}\n", workflow_command(failure, false))
    });
    let annotations = report.findings.iter().map(|finding| {
        let (start, end) = report.lines.range(finding.span);
        // GitHub takes columns only for a range on one line.
        let columns = if start.line == end.line {
            format!(",col={},endColumn={}", start.column, end.column)
        } else {
            String::new()
        };
        format!(
            "::{} file={file},line={},endLine={}{columns},title=huelint ({})::{}\n",
            finding.severity.name(),
            start.line,
            end.line,
            finding.rule.name(),
            workflow_command(&finding.message, false)
        )
    });
    failure.into_iter().chain(annotations).collect()
}
