//! Quick fixes, disable comments and fix-all.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, TextEdit, WorkspaceEdit,
};

use super::workspace::View;
use super::{convert, diagnostics};
use crate::base::text::Span;
use crate::judging::lint::disable;
use crate::model::finding::{Finding, Rule};
use crate::model::syntax::Sheet;

pub const FIX_ALL: &str = "source.fixAll.huelint";
/// A selection of a whole file should not offer thousands of actions.
const MOST_FINDINGS: usize = 50;

pub fn of(view: &View, parameters: CodeActionParams) -> Option<Vec<CodeActionResponse>> {
    let only = parameters.context.only.as_deref();
    let wants = |kind: &str| {
        only.is_none_or(|kinds| {
            kinds
                .iter()
                .any(|wanted| format!("{kind}.").starts_with(&format!("{}.", wanted.as_str())))
        })
    };
    let selection = convert::span(&view.lines, parameters.range);
    view.with_linter(true, |linter| {
        let mut linted = linter.lint(&view.document.text).ok()?;
        let fixed = wants(FIX_ALL).then(|| linter.fix(&linted, false).ok()?).flatten();
        view.hide_known(&mut linted);
        linted.findings.sort_by_key(|finding| finding.rule != Rule::NoBrokenTheme);
        let selected = linted.findings.iter().filter(|finding| {
            wants("quickfix")
                && finding.span.start <= selection.end
                && selection.start <= finding.span.end
        });
        let mut actions: Vec<CodeAction> = selected
            .take(MOST_FINDINGS)
            .flat_map(|finding| quick_fixes(view, &linted.sheet, finding))
            .collect();
        actions.extend(fixed.map(|fixed| {
            let edits = changed_lines(view, &fixed.text);
            action(
                view,
                "Apply all of huelint's safe fixes".into(),
                CodeActionKind::new(FIX_ALL),
                edits,
            )
        }));
        Some(actions.into_iter().map(Into::into).collect())
    })
}

fn action(
    view: &View,
    title: String,
    kind: CodeActionKind,
    edits: Vec<(Span, String)>,
) -> CodeAction {
    let edits = edits
        .into_iter()
        .map(|(span, text)| TextEdit::new(convert::range(&view.lines, span), text));
    let edit = WorkspaceEdit {
        changes: Some([(view.document.uri.clone(), edits.collect())].into()),
        ..WorkspaceEdit::default()
    };
    CodeAction { title, kind: Some(kind), edit: Some(edit), ..CodeAction::default() }
}

fn quick_fixes(view: &View, sheet: &Sheet, finding: &Finding) -> Vec<CodeAction> {
    let quick_fix = |title, edit, is_preferred| CodeAction {
        diagnostics: Some(vec![diagnostics::diagnostic(view, finding)]),
        is_preferred: Some(is_preferred),
        ..action(view, title, CodeActionKind::QuickFix, vec![edit])
    };
    let best = finding.fix.as_ref().map(|fix| (&fix.text, 0.0));
    let others = finding
        .suggestions
        .iter()
        .filter_map(|suggestion| Some((suggestion.replacement.as_ref()?, suggestion.distance)));
    let choices = best
        .into_iter()
        .chain(others.filter(|(text, _)| best.is_none_or(|(best, _)| best != *text)));
    let mut actions = Vec::new();
    for (index, (text, distance)) in choices.enumerate() {
        let near = if distance > 0.0 { format!(" (ΔE {distance:.1})") } else { String::new() };
        actions.push(quick_fix(
            format!("Replace with {}{near}", text.trim()),
            (finding.span, text.clone()),
            index == 0,
        ));
    }
    if matches!(finding.rule, Rule::PreferVariable | Rule::NoUndeclaredColor | Rule::NoBrokenTheme)
    {
        let keep = disable::comment(sheet, &view.lines, finding, true);
        actions.extend(
            keep.map(|edit| {
                quick_fix("Keep it: the same colour in every theme".into(), edit, false)
            }),
        );
    }
    let rule = finding.rule.name();
    actions.extend(
        disable::comment(sheet, &view.lines, finding, false)
            .map(|edit| quick_fix(format!("Disable {rule} for this line"), edit, false)),
    );
    actions
}

/// Edits that leave untouched lines alone, so that the cursor and folds stay where they are.
fn changed_lines(view: &View, fixed: &str) -> Vec<(Span, String)> {
    let text = &view.document.text;
    let [old, new] = [text, fixed]
        .map(|text| text.split('\n').map(|line| line.trim_end_matches('\r')).collect::<Vec<_>>());
    if old.len() != new.len() {
        return vec![(Span::new(0, text.len()), fixed.to_owned())];
    }
    old.into_iter()
        .zip(new)
        .filter(|(old, new)| old != new)
        .map(|(old, new)| (Span::of_slice(text, old), new.to_owned()))
        .collect()
}
