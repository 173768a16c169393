//! Text and its background are themed together or not at all.
//!
//! In `.ticket { background: #fff; color: #223 }`, `#fff` equals a token that turns dark, while
//! `#223` equals none. Fixing one alone would leave dark text on a dark ground. So this check sees
//! all of a file's fixes at once, and withholds those of each pair that some theme would harm.

use crate::base::color::{Color, READABLE};
use crate::judging::backdrop::{Paint, Partner, Relation, Slot, blended};
use crate::judging::broken::lowest_readable;
use crate::judging::context::Context;
use crate::model::finding::Finding;
use crate::model::survey::cascade::Declared;
use crate::model::theme::{REFERENCE, TokenId};
use crate::model::withheld::Withheld;

/// A text colour on a background, in one theme.
struct Pair {
    text: PairColor,
    background: PairColor,
    /// What shows through the background.
    under: Color,
    mode: usize,
}

#[derive(Clone, Copy)]
struct PairColor {
    /// `None` for an image, or a value that is fixed when the stylesheet is compiled.
    color: Option<Color>,
    /// The finding whose fix would replace it.
    finding: Option<usize>,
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
    for declared in context.backdrop().declared() {
        judge.add_pairs(declared, &mut pairs);
    }
    // Withholding one fix can harm the next pair, so the check repeats. Each round but the last
    // withholds at least one.
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for pair in &pairs {
            if judge.is_harmed(pair) {
                has_changed |=
                    judge.withhold(pair.text, pair) | judge.withhold(pair.background, pair);
            }
        }
    }
}

impl Judge<'_> {
    fn varying_fix(&self, index: usize) -> Option<TokenId> {
        let finding = &self.findings[index];
        let token =
            finding.fix.as_ref().filter(|fix| fix.is_safe && finding.color.is_some())?.token;
        // A token that huelint derived was made for its place, together with its partners.
        let is_derived = self.context.theme.tokens[token].about.derived.is_some();
        (self.context.indexed.chooser().varies(self.context.theme, token) && !is_derived)
            .then_some(token)
    }

    /// Adds the pairs that a colour is in, if a fix would change either side.
    fn add_pairs(&self, declared: &Declared, pairs: &mut Vec<Pair>) {
        let (context, backdrop, id) = (self.context, self.context.backdrop(), declared.node);
        let is_text = declared.slot == Slot::Text;
        // A class for the dark theme is given the value that it has there, so nothing changes.
        let is_for_dark = |id| context.sheet.class(id).is_some_and(|class| class.is_dark);
        if !(is_text || declared.slot == Slot::Background)
            || matches!(declared.paint, Paint::Clear | Paint::Unknown)
            || is_for_dark(id)
        {
            return;
        }
        let has_fix = |paint: &Paint| self.finding_at(paint).is_some();
        let is_fixed = has_fix(&declared.paint);
        let may_change = |partner: &Paint, is_here| is_fixed || (is_here && has_fix(partner));
        let partners = |mode| {
            let mut all =
                if is_text { backdrop.behind(id, mode) } else { backdrop.text_on(id, mode) };
            if !is_text {
                all.extend(
                    backdrop.text_inside(id, mode, |own, is_here| may_change(&own.paint, is_here)),
                );
            }
            // Many fills hold no text, so the page's text is not taken to lie on them.
            all.retain(|own| is_text || own.relation != Relation::Page);
            all.retain(|own| {
                own.relation != Relation::Perhaps && !own.node.is_some_and(is_for_dark)
            });
            all.retain(|own| may_change(&own.paint, own.node.is_some()));
            all
        };
        let usual = partners(REFERENCE);
        let block = |id| context.sheet.node(id).parent;
        let has_own_partner = usual.iter().any(|own| own.node.map(block) == Some(block(id)));
        // A search that was cut short may have missed a partner that stays as it is.
        let may_miss_one = !has_own_partner && !backdrop.is_complete(id);
        if usual.is_empty() && !is_fixed && !backdrop.is_for_some_themes(id) {
            return;
        }
        let is_skin = |mode| context.theme.looks_dark(mode) == context.theme.looks_dark(REFERENCE);
        let unlikely = Vec::from_iter(usual.iter().filter(|own| self.is_unlikely(declared, own)));
        for mode in (0..context.theme.modes.len()).filter(|&mode| backdrop.holds_in(id, mode)) {
            let Some(own) = self.side(&declared.paint, true, mode) else { continue };
            if may_miss_one {
                let (background, under) =
                    (PairColor { color: None, finding: None }, backdrop.page(mode).background);
                pairs.push(Pair { text: own, background, under, mode });
            }
            for partner in partners(mode) {
                let other = match partner.relation {
                    // A skin that is as light as the reference has matched its text to its page.
                    Relation::Page if is_skin(mode) => None,
                    Relation::Page => Some(PairColor { color: partner.color, finding: None }),
                    _ => self.side(&partner.paint, partner.node.is_some(), mode),
                };
                let is_likely = unlikely.iter().all(|own| own.paint != partner.paint);
                let Some(other) = other.filter(|_| is_likely) else { continue };
                let under = if is_text { partner.under } else { backdrop.color_behind(id, mode) };
                let under = under.unwrap_or_else(|| backdrop.page(mode).background);
                let (text, background) = if is_text { (own, other) } else { (other, own) };
                pairs.push(Pair { text, background, under, mode });
            }
        }
    }

    /// Two rules whose colours cannot be read together today are seldom on one element.
    fn is_unlikely(&self, declared: &Declared, partner: &Partner) -> bool {
        let block = |id| self.context.sheet.node(id).parent;
        let colors = declared.paint.color(self.context.theme, REFERENCE).zip(partner.color);
        let contrast = colors.and_then(|(own, other)| match declared.slot {
            Slot::Text => Some(own.contrast_on(other)),
            _ => Some(other.contrast_on(blended(own, None)?)),
        });
        partner.node.map(block) != Some(block(declared.node))
            && contrast.is_some_and(|contrast| contrast < READABLE)
    }

    /// For a literal of this file, the finding whose safe fix would make it vary.
    fn finding_at(&self, paint: &Paint) -> Option<usize> {
        let Paint::Literal { start, .. } = paint else { return None };
        let index = self.findings.partition_point(|own| own.span.start < *start);
        self.findings.get(index).filter(|own| own.span.start == *start)?;
        self.varying_fix(index).map(|_| index)
    }

    /// `None` for a colour that may well follow the theme, such as a variable that is no token.
    fn side(&self, paint: &Paint, is_in_this_file: bool, mode: usize) -> Option<PairColor> {
        let color = paint.color(self.context.theme, mode);
        let finding = self.finding_at(paint).filter(|_| is_in_this_file);
        (color.is_some() || *paint == Paint::Fixed).then_some(PairColor { color, finding })
    }

    fn after_fix(&self, side: PairColor, mode: usize) -> Option<Color> {
        let Some(token) = side.finding.and_then(|index| self.varying_fix(index)) else {
            return side.color;
        };
        let (token, literal) = (&self.context.theme.tokens[token], side.color?);
        let is_tint = token.paint(REFERENCE)?.alpha != literal.alpha;
        token.paint(mode).map(|color| if is_tint { color.with_alpha(literal.alpha) } else { color })
    }

    fn is_harmed(&self, &Pair { text, background, under, mode }: &Pair) -> bool {
        let ratio = |text: Option<Color>, background: Option<Color>| {
            Some(text?.contrast_on(background?.over(under)))
        };
        if text.color.is_none() || background.color.is_none() {
            // Against a partner that stays as it is, a colour must not swap light for dark.
            let own = if text.color.is_some() { text } else { background };
            return ratio(self.after_fix(own, mode), own.color).is_some_and(|own| own >= READABLE);
        }
        let before = ratio(text.color, background.color);
        let Some((before, new_text)) = before.zip(self.after_fix(text, mode)) else { return false };
        ratio(Some(new_text), self.after_fix(background, mode))
            .is_some_and(|after| after < lowest_readable(new_text, before))
    }

    fn withhold(&mut self, side: PairColor, pair: &Pair) -> bool {
        let Some(index) = side.finding.filter(|&index| self.varying_fix(index).is_some()) else {
            return false;
        };
        let theme = self.context.theme.modes[pair.mode].name.clone();
        self.findings[index].withhold(Withheld::Unreadable { theme });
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
    fn a_skin_may_have_faint_text_on_its_own_page() {
        let theme =
            ":root { --link: #2457d6; --bg: #fff } .theme-candy { --link: #f6c; --bg: #fef }";
        let case = Case::css("a { color: #2457d6 }").theme(theme);
        let findings = case.with_linter(|linter| linter.lint(case.text).unwrap().findings);
        assert!(findings[0].has_safe_fix());
    }

    #[test]
    fn through_other_files_even_past_a_cap() {
        let theme = ":root { --text: #111; --bg: #fff } .dark { --text: #eee; --bg: #111 }";
        let crowd =
            String::from_iter((0..700).map(|n| format!(".x{n} .m {{ border-color: red }}")));
        for others in ["", &crowd] {
            let case = Case::css(".m .t { color: #111 }").theme(theme);
            let case = case.beside("m.css", ".m { background: #fe6 }").beside("n.css", others);
            let findings = case.with_linter(|linter| linter.lint(case.text).unwrap().findings);
            assert!(findings[0].fix.is_some() && !findings[0].has_safe_fix());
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
