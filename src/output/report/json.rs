//! Stylelint's JSON, plus each finding's suggestions and fix. It is the report that tools read
//! over whole codebases, so it is written straight into one buffer.

use std::fmt::Write;

use super::FileReport;
use crate::base::text::window::{Search, Window};
use crate::model::finding::{Finding, Severity};

fn push_escaped(json: &mut String, text: &str) {
    let needs_escape = |window: Window| window.find(b"\"\\").or(window.find_between(0, 0x1f));
    // The zeros that fill up the last window are hits too.
    if Search::new(text.as_bytes(), needs_escape).next_from(0).is_none_or(|at| at >= text.len()) {
        return json.push_str(text);
    }
    let quoted = serde_json::Value::from(text).to_string();
    json.push_str(&quoted[1..quoted.len() - 1]);
}

// These two are inlined so that the length of `before` is known, and copying it needs no call.
#[inline(always)]
fn push_string(json: &mut String, before: &str, text: &str) {
    json.push_str(before);
    json.push('"');
    push_escaped(json, text);
    json.push('"');
}

#[inline(always)]
fn push_number(json: &mut String, before: &str, number: usize) {
    json.push_str(before);
    json.push_str(itoa::Buffer::new().format(number));
}

pub fn file(report: &FileReport) -> String {
    let mut json = String::with_capacity(256 + 400 * report.findings.len());
    push_string(&mut json, r#"{"source":"#, &report.path.to_string_lossy());
    json.push_str(r#","deprecations":[],"invalidOptionWarnings":[],"parseErrors":["#);
    if let Some(failure) = report.failure {
        push_string(&mut json, r#"{"line":1,"column":1,"text":"#, failure);
        json.push('}');
    }
    let errored = report.failure.is_some()
        || report.findings.iter().any(|finding| finding.severity == Severity::Error);
    json.extend([r#"],"errored":"#, if errored { "true" } else { "false" }, r#","warnings":["#]);
    for (index, finding) in report.findings.iter().enumerate() {
        json.push_str(if index == 0 { "" } else { "," });
        push_warning(&mut json, report, finding);
    }
    json + "]}"
}

fn push_warning(json: &mut String, report: &FileReport, finding: &Finding) {
    let ((start, end), rule) = (report.lines.range(finding.span), finding.rule.name());
    push_number(json, r#"{"line":"#, start.line);
    push_number(json, r#","column":"#, start.column);
    push_number(json, r#","endLine":"#, end.line);
    push_number(json, r#","endColumn":"#, end.column);
    json.extend([
        r#","rule":""#,
        rule,
        r#"","severity":""#,
        finding.severity.name(),
        r#"","text":""#,
    ]);
    push_escaped(json, &finding.message);
    json.extend([" (", rule, r#")","suggestions":["#]);
    for (index, suggestion) in finding.suggestions.iter().enumerate() {
        let opening = if index == 0 { r#"{"variable":"# } else { r#",{"variable":"# };
        push_string(json, opening, &report.theme.tokens[suggestion.token].name);
        let hundredths = (suggestion.distance * 100.0).round() as usize;
        push_number(json, r#","distance":"#, hundredths / 100);
        if hundredths > 0 {
            push_number(json, if hundredths % 100 < 10 { ".0" } else { "." }, hundredths % 100);
        }
        // A reason is huelint's own text, and writing to a string cannot fail.
        let _ = write!(json, r#","reason":"{}"}}"#, suggestion.reason);
    }
    json.push(']');
    if let Some(fix) = &finding.fix {
        push_string(json, r#","fix":{"text":"#, &fix.text);
        push_string(json, r#","replaces":"#, finding.span.of(report.sheet.text));
        json.push_str(if fix.is_safe { r#","safe":true}"# } else { r#","safe":false}"# });
    }
    if let Some(reason) = &finding.withheld {
        push_string(json, r#","withheld":"#, &reason.to_string());
    }
    json.push('}');
}
