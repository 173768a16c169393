//! Text and its background are themed together or not at all.
//!
//! In `.ticket { background: #fff; color: #223 }`, `#fff` equals a token that turns dark, while
//! `#223` equals none. Fixing one alone would leave dark text on a dark ground. So this check sees
//! all of a file's fixes at once, and withholds those of each pair that some theme would harm.

use crate::base::color::Color;
use crate::judging::context::Context;
use crate::model::finding::{Finding, Rule};
use crate::model::syntax::pairs::{self, Pair};
use crate::model::syntax::{Content, NodeId, Site};
use crate::model::theme::{REFERENCE, TokenId};
use crate::model::withheld::Withheld;

/// WCAG's lowest bar, for large text.
const READABLE: f64 = 3.0;
/// A pair that is faint already, as a disabled control is, may lose this much of its contrast.
const TOLERATED_SHARE: f64 = 0.8;
/// Withholding one fix can harm the next pair, so the check repeats.
const MOST_ROUNDS: usize = 16;
const MOST_STOPS: usize = 8;

#[derive(Clone, Copy)]
enum Paint {
    /// With the finding whose fix would replace it, if there is one.
    Literal(Color, Option<usize>),
    Token(TokenId),
    /// An image, or a value that is fixed when the stylesheet is compiled.
    Unknown,
}

struct Judge<'a> {
    context: &'a Context<'a>,
    findings: &'a mut [Finding],
}

/// The findings are in source order.
pub fn withhold_unreadable(context: &Context, findings: &mut [Finding]) {
    let mut judge = Judge { context, findings };
    if !(0..judge.findings.len()).any(|index| judge.varying_fix(index).is_some()) {
        return;
    }
    let mut pairs = Vec::new();
    for Pair { text, background } in pairs::find(context.sheet) {
        // A class for the dark theme is given the value that it has there, so nothing changes.
        if [text, background]
            .iter()
            .any(|&id| context.sheet.class(id).is_some_and(|class| class.is_dark))
        {
            continue;
        }
        let is_one_rule = context.sheet.node(text).parent == context.sheet.node(background).parent;
        let backgrounds = judge.paints(background, "background");
        for text in judge.paints(text, "color") {
            // Two rules whose colours cannot be read together are seldom on one element.
            let is_real = |&&background: &&Paint| is_one_rule || !judge.is_faint(text, background);
            pairs.extend(backgrounds.iter().filter(is_real).map(|&background| (text, background)));
        }
    }
    for _ in 0..MOST_ROUNDS {
        let mut has_changed = false;
        for &(text, background) in &pairs {
            if let Some(reason) = judge.harm(text, background) {
                has_changed |= judge.withhold(text, &reason) | judge.withhold(background, &reason);
            }
        }
        if !has_changed {
            break;
        }
    }
}

impl Judge<'_> {
    fn varying_fix(&self, index: usize) -> Option<TokenId> {
        let finding = &self.findings[index];
        let is_for_literal = matches!(
            finding.rule,
            Rule::PreferVariable | Rule::NoUndeclaredColor | Rule::NoPaletteClass
        );
        let token = finding.fix.as_ref().filter(|fix| fix.is_safe && is_for_literal)?.token;
        self.context.indexed.chooser.varies(self.context.theme, token).then_some(token)
    }

    /// The colours that a declaration, or a mixin's arguments, give to this property.
    fn paints(&self, id: NodeId, property: &str) -> Vec<Paint> {
        let (sheet, theme) = (self.context.sheet, self.context.theme);
        let mut paints = Vec::new();
        for usage in sheet.var_uses_of(id) {
            paints.extend(theme.id(usage.name.of(sheet.text)).map(Paint::Token));
        }
        let is_for_it = |site: &&Site| {
            site.destinations.is_empty()
                || site.destinations.iter().any(|own| own.starts_with(property))
        };
        for site in sheet.sites_of(id).iter().filter(is_for_it) {
            match (site.color(), site.content) {
                (Some(color), _) if site.obstacle.is_none() => {
                    let index =
                        self.findings.binary_search_by_key(&site.span.start, |own| own.span.start);
                    paints.push(Paint::Literal(color, index.ok()));
                }
                (_, Content::Gradient) => {}
                (_, Content::Palette(color)) => {
                    let index =
                        self.findings.binary_search_by_key(&site.span.start, |own| own.span.start);
                    paints.push(Paint::Literal(color, index.ok()));
                }
                // A variable may hold a `var()`, but then the project would have themed this too.
                _ if sheet.var_uses_of(id).is_empty() => paints.push(Paint::Unknown),
                _ => {}
            }
        }
        if paints.is_empty() && pairs::has_picture(sheet, id) {
            paints.push(Paint::Unknown);
        }
        paints.truncate(MOST_STOPS);
        paints
    }

    fn fix_of(&self, paint: Paint) -> Option<(usize, TokenId)> {
        let Paint::Literal(_, Some(index)) = paint else { return None };
        Some((index, self.varying_fix(index)?))
    }

    fn before(&self, paint: Paint, mode: usize) -> Option<Color> {
        match paint {
            Paint::Literal(color, _) => Some(color),
            Paint::Token(token) => self.context.theme.tokens[token].paint(mode),
            Paint::Unknown => None,
        }
    }

    fn after(&self, paint: Paint, mode: usize) -> Option<Color> {
        let Some((_, token)) = self.fix_of(paint) else { return self.before(paint, mode) };
        let (token, literal) = (&self.context.theme.tokens[token], self.before(paint, mode)?);
        let is_tint = token.paint(REFERENCE)?.alpha != literal.alpha;
        token.paint(mode).map(|color| if is_tint { color.with_alpha(literal.alpha) } else { color })
    }

    /// Whether the pair is hard to read in every theme as it stands.
    fn is_faint(&self, text: Paint, background: Paint) -> bool {
        (0..self.context.theme.modes.len()).all(|mode| {
            let colors = self.before(text, mode).zip(self.before(background, mode));
            colors.is_some_and(|(text, background)| {
                background.alpha == 255 && text.contrast_on(background) < READABLE
            })
        })
    }

    fn harm(&self, text: Paint, background: Paint) -> Option<Withheld> {
        self.fix_of(text).or(self.fix_of(background))?;
        let theme = self.context.theme;
        for (mode, about) in theme.modes.iter().enumerate() {
            let ratio = |text: Option<Color>, background: Option<Color>| {
                Some(text?.contrast_on(background?.over(theme.backdrop(mode))))
            };
            let is_harmed = match (text, background) {
                // Against a partner that stays as it is, a colour must not swap light for dark.
                (Paint::Unknown, own) | (own, Paint::Unknown) => {
                    ratio(self.after(own, mode), self.before(own, mode))
                        .is_some_and(|own| own >= READABLE)
                }
                _ => {
                    let before = ratio(self.before(text, mode), self.before(background, mode));
                    let after = ratio(self.after(text, mode), self.after(background, mode));
                    before.zip(after).is_some_and(|(before, after)| {
                        after < READABLE.min(before * TOLERATED_SHARE)
                    })
                }
            };
            if is_harmed {
                return Some(Withheld::Unreadable { theme: about.name.clone() });
            }
        }
        None
    }

    fn withhold(&mut self, paint: Paint, reason: &Withheld) -> bool {
        let Some((index, _)) = self.fix_of(paint) else { return false };
        let finding = &mut self.findings[index];
        finding.withheld = Some(reason.clone());
        finding.fix.iter_mut().for_each(|fix| fix.is_safe = false);
        true
    }
}

#[cfg(test)]
mod tests {
    use crate::judging::safety::testing::Case;

    fn safe_fixes(scss: &'static str) -> usize {
        let theme = ":root { --text: #111; --bg: #fff } .dark { --text: #eee; --bg: #111 }";
        let findings =
            Case::scss(scss).theme(theme).with_linter(|linter| linter.lint(scss).unwrap().findings);
        findings.iter().filter(|finding| finding.has_safe_fix()).count()
    }

    #[test]
    fn both_or_neither() {
        assert_eq!(safe_fixes("a { background: #fff; color: #111 }"), 2);
        assert_eq!(safe_fixes("a { background: #fff; color: var(--text) }"), 1);
        for scss in [
            "a { background: #fe6; color: #111 }",
            "a { background: #fff; color: #223 }",
            "a { background: linear-gradient(#fe6, #fc0); color: #111 }",
            "a { background: $paper; color: #111 }",
            "a { background: url(sky.jpg); color: #111 }",
            "a {\n  background: #fff; // huelint-disable-line\n  color: #111;\n}",
        ] {
            assert_eq!(safe_fixes(scss), 0, "{scss}");
        }
    }

    #[test]
    fn through_nesting_and_through_selectors() {
        for scss in [
            ".note { background: #fe6; .title { color: #111 } }",
            ".note { background: #fe6 } .note > .title:hover { color: #111 }",
            ".note { background: #fe6 } .note__title { color: #111 }",
            ".note { color: #223 } .note:hover { background: #fff }",
            ".note { background: #fff; color: #111; b { color: #223 } }",
        ] {
            assert_eq!(safe_fixes(scss), 0, "{scss}");
        }
        assert_eq!(safe_fixes(".note { background: #fe6 } .notes { color: #111 }"), 1);
    }
}
