//! `no-deprecated-token`: a use of a token that its source marks as deprecated.

use super::{Context, quoted};
use crate::base::text::escape;
use crate::judging::safety::redefinition;
use crate::model::finding::{Finding, Fix, Reason, Rule, Suggestion};
use crate::model::theme::REFERENCE;
use crate::model::withheld::Withheld;

pub fn check(context: &Context) -> Vec<Finding> {
    let (sheet, theme) = (context.sheet, context.theme);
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
            color: token.color(REFERENCE),
            ..Finding::new(Rule::NoDeprecatedToken, usage.name, usage.node, message)
        };
        if let Some(successor) = token.successor {
            let next = &theme.tokens[successor];
            let is_redefined = [id, successor]
                .iter()
                .any(|&token| redefinition::applies(context, usage.node, token));
            if is_redefined || sheet.head(usage.node) == &*next.name {
                finding.withheld = Some(Withheld::EitherRedefined);
            } else {
                let is_safe = token
                    .value(REFERENCE)
                    .zip(next.value(REFERENCE))
                    .is_some_and(|(old, new)| old.same_as(new));
                finding.withheld = (!is_safe).then_some(Withheld::SuccessorDiffers);
                finding.fix = Some(Fix {
                    text: escape::css_name(&next.name).into_owned(),
                    token: successor,
                    is_safe,
                });
            }
            let replacement =
                finding.fix.as_ref().filter(|_| context.offers_choices).map(|fix| fix.text.clone());
            finding.suggestions.push(Suggestion {
                token: successor,
                distance: 0.0,
                reason: Reason::Because("it is the successor"),
                replacement,
            });
        }
        findings.push(finding);
    }
    findings
}
