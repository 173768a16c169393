//! SARIF 2.1.0, with what GitHub's code scanning requires.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::json;

use super::FileReport;
use crate::model::finding::Rule;

pub const CLOSING: &str = "]}]}\n";

const ESCAPED_IN_URI: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

pub fn opening() -> String {
    let describe = |rule: Rule| {
        json!({
            "id": rule.name(),
            "shortDescription": { "text": rule.summary() },
            "fullDescription": { "text": rule.summary() },
            "help": { "text": format!("{} See {} in huelint's docs/rules.md.", rule.summary(), rule.name()) },
        })
    };
    let tool = json!({ "driver": { "name": "huelint", "version": env!("CARGO_PKG_VERSION"), "rules": Rule::ALL.map(describe) } });
    let schema = "https://json.schemastore.org/sarif-2.1.0.json";
    format!(
        r#"{{"$schema":"{schema}","version":"2.1.0","runs":[{{"tool":{tool},"columnKind":"utf16CodeUnits","results":["#
    )
}

pub fn results(report: &FileReport) -> String {
    let path = (report.repository_path)(report.path);
    let artifact = json!({ "uri": utf8_percent_encode(&path, ESCAPED_IN_URI).to_string() });
    let results = report.with_fingerprints(&path).map(|(finding, fingerprint)| {
        let (start, end) = report.lines.range(finding.span);
        let region = json!({ "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column });
        let mut result = json!({
            "ruleId": finding.rule.name(),
            "ruleIndex": finding.rule as usize,
            "level": finding.severity.name(),
            // In a SARIF message, brackets would make a link.
            "message": { "text": finding.message.replace('[', "\\[").replace(']', "\\]") },
            "locations": [{ "physicalLocation": { "artifactLocation": artifact, "region": region } }],
            "partialFingerprints": { "primaryLocationLineHash": fingerprint },
        });
        // SARIF cannot mark a fix as unsafe, so only safe ones are offered.
        if let Some(fix) = finding.fix.as_ref().filter(|fix| fix.is_safe) {
            let replacement = json!({ "deletedRegion": region, "insertedContent": { "text": fix.text } });
            result["fixes"] = json!([{
                "description": { "text": format!("Replace with {}", fix.text.trim()) },
                "artifactChanges": [{ "artifactLocation": artifact, "replacements": [replacement] }],
            }]);
        }
        result.to_string()
    });
    results.collect::<Vec<_>>().join(",")
}
