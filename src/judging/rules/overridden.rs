//! A rule and its override for one theme are one finding, since one token can stand for both.

use super::{Context, quoted};
use crate::model::finding::{Finding, Rule};
use crate::model::syntax::Audience;

/// Drops the finding in `.dark .a { color: #eee }`, and names it in that of `.a { color: #111 }`.
/// One that has a safe fix stays.
pub fn join(context: &Context, findings: &mut Vec<Finding>) {
    let sheet = context.sheet;
    let is_for_literal =
        |finding: &Finding| matches!(finding.rule, Rule::PreferVariable | Rule::NoUndeclaredColor);
    let mut is_joined = vec![false; findings.len()];
    for index in 0..findings.len() {
        let own = &findings[index];
        let Some(id) = own.node.filter(|_| is_for_literal(own) && !own.has_safe_fix()) else {
            continue;
        };
        let theme = match sheet.audience(id).filter(|_| !sheet.is_in_variant(id)) {
            Some(Audience::Dark) => "dark",
            Some(Audience::Light) => "light",
            _ => continue,
        };
        let note =
            format!("; the {theme} theme overrides it with {}", quoted(own.span.of(sheet.text)));
        let finding_of = |&base| {
            let value = sheet.sites_of(base).first()?.span;
            let at = findings.binary_search_by_key(&value.start, |own| own.span.start).ok()?;
            is_for_literal(&findings[at]).then_some(at)
        };
        let Some(base) = context.backdrop().overridden_by(id).iter().find_map(finding_of) else {
            continue;
        };
        is_joined[index] = true;
        if !findings[base].message.contains(" theme overrides it with ") {
            findings[base].message.push_str(&note);
        }
    }
    let mut is_joined = is_joined.into_iter();
    findings.retain(|_| is_joined.next() == Some(false));
}
