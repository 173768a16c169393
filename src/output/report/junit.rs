//! JUnit XML: a suite for each file, and a failed case for each finding.

use super::FileReport;
use crate::base::text::Position;
use crate::base::text::escape::xml;

pub const OPENING: &str =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"huelint\">\n";
pub const CLOSING: &str = "</testsuites>\n";

pub fn suite(report: &FileReport) -> String {
    let path = (report.repository_path)(report.path);
    let path = xml(&path);
    let case = |name: &str, body: &str| {
        format!(
            "    <testcase name=\"{name}\" classname=\"{path}\" file=\"{path}\">{body}</testcase>\n"
        )
    };
    let failed = report.findings.iter().map(|finding| {
        let Position { line, column } = report.lines.position(finding.span.start);
        let (severity, message) = (finding.severity.name(), xml(&finding.message));
        let body = format!("<failure type=\"{severity}\" message=\"{message}\">{path}:{line}:{column}: {message}</failure>");
        case(&format!("{} at {line}:{column}", finding.rule.name()), &body)
    });
    let mut cases: Vec<String> = failed.collect();
    cases.extend(
        report
            .failure
            .map(|failure| case("huelint", &format!("<error message=\"{}\"/>", xml(failure)))),
    );
    if cases.is_empty() {
        cases.push(case("huelint", ""));
    }
    let (tests, failures, errors) =
        (cases.len(), report.findings.len(), usize::from(report.failure.is_some()));
    format!(
        "  <testsuite name=\"{path}\" tests=\"{tests}\" failures=\"{failures}\" errors=\"{errors}\">\n{}  </testsuite>\n",
        cases.concat()
    )
}
