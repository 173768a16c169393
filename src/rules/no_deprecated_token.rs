//! `no-deprecated-token`: a use of a token that its source marks as deprecated.

use super::rewrite::Rewriter;
use super::{Context, quoted};
use crate::finding::{Finding, Fix, Rule, Suggestion};
use crate::text::escape;

pub fn check(context: Context) -> Vec<Finding> {
    let (sheet, theme) = (context.sheet, context.theme());
    let rewriter = Rewriter::new(context);
    let mut findings = Vec::new();
    for usage in &sheet.var_uses {
        let Some(id) = theme.id(usage.name.of(sheet.text)) else { continue };
        let token = &theme.tokens[id];
        let Some(reason) = &token.about.deprecation else { continue };
        let message = match token.successor {
            Some(successor) => {
                format!("{} is deprecated; use {}", token.name, theme.tokens[successor].name)
            }
            None if reason.is_empty() => format!("{} is deprecated", token.name),
            None => format!("{} is deprecated: {}", token.name, quoted(reason)),
        };
        let mut finding = Finding {
            color: token.color(0),
            ..Finding::new(Rule::NoDeprecatedToken, usage.name, usage.node, message)
        };
        if let Some(successor) = token.successor {
            let next = &theme.tokens[successor];
            let is_redefined =
                [id, successor].iter().any(|&token| rewriter.is_redefined(usage.node, token));
            if is_redefined || sheet.head(usage.node) == &*next.name {
                finding.withheld =
                    Some("this stylesheet gives one of the two its own value".into());
            } else {
                let is_safe =
                    token.value(0).zip(next.value(0)).is_some_and(|(old, new)| old.same_as(new));
                finding.withheld = (!is_safe).then(|| "the successor has another value".into());
                finding.fix =
                    Some(Fix { text: escape::css_name(&next.name).into_owned(), is_safe });
            }
            let replacement =
                finding.fix.as_ref().filter(|_| context.offers_choices).map(|fix| fix.text.clone());
            finding.suggestions.push(Suggestion {
                token: successor,
                distance: 0.0,
                reason: "it is the successor",
                replacement,
            });
        }
        findings.push(finding);
    }
    findings
}
