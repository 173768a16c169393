//! GitLab's Code Quality report.

use serde_json::json;

use super::FileReport;
use crate::model::finding::Severity;

pub fn issues(report: &FileReport) -> String {
    let path = (report.repository_path)(report.path);
    let issues = report.with_fingerprints(&path).map(|(finding, fingerprint)| {
        let issue = json!({
            "description": finding.message,
            "check_name": finding.rule.name(),
            "fingerprint": fingerprint,
            "severity": if finding.severity == Severity::Error { "major" } else { "minor" },
            "location": { "path": path, "lines": { "begin": report.lines.line(finding.span.start) } },
        });
        issue.to_string()
    });
    issues.collect::<Vec<_>>().join(",")
}
