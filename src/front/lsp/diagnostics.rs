//! Findings as diagnostics.

use lsp_types::{Code, Diagnostic, DiagnosticSeverity, DiagnosticTag};

use super::convert;
use super::workspace::View;
use crate::model::finding::{Finding, Rule, Severity};

pub fn of(view: &View) -> Vec<Diagnostic> {
    match view.with_linter(false, |linter| linter.lint(&view.document.text)) {
        Ok(mut linted) => {
            view.hide_known(&mut linted);
            // Editors list diagnostics in the order given, within each severity.
            linted.findings.sort_by_key(|finding| finding.rule != Rule::NoBrokenTheme);
            linted.findings.iter().map(|finding| diagnostic(view, finding)).collect()
        }
        Err(cause) => vec![Diagnostic {
            source: Some("huelint".into()),
            message: cause.into(),
            ..Diagnostic::default()
        }],
    }
}

pub fn diagnostic(view: &View, finding: &Finding) -> Diagnostic {
    let reason = finding.withheld.as_ref().map(|reason| format!(" (no safe fix: {reason})"));
    Diagnostic {
        range: convert::range(&view.lines, finding.span),
        severity: Some(if finding.severity == Severity::Error {
            DiagnosticSeverity::Error
        } else {
            DiagnosticSeverity::Warning
        }),
        code: Some(Code::String(finding.rule.name().into())),
        source: Some("huelint".into()),
        message: (finding.message.clone() + reason.as_deref().unwrap_or("")).into(),
        tags: (finding.rule == Rule::NoDeprecatedToken).then(|| vec![DiagnosticTag::Deprecated]),
        ..Diagnostic::default()
    }
}
