//! `no-broken-theme`: a colour that is fine in the reference theme and wrong in another.

use std::collections::BTreeMap;

use super::{Context, IsDisabled, quoted};
use crate::base::text::var;
use crate::judging::backdrop::Paint;
use crate::judging::broken::{self, Breakage, Fault, PaintedPlace};
use crate::judging::choose::{self, Wanted};
use crate::judging::{safety, write};
use crate::model::finding::{Finding, Rule, Suggestion};
use crate::model::survey::cascade::Declared;
use crate::model::syntax::{Content, Host, Site, Syntax};

/// A place gets one finding, so this takes the place of what other rules have in `findings`.
pub fn check(context: &Context, is_disabled: IsDisabled, findings: &mut Vec<Finding>) {
    let (sheet, settings) = (context.sheet, context.settings);
    if broken::opposite_modes(context.theme).next().is_none() || sheet.lacks_variables {
        return;
    }
    let mut broken: BTreeMap<usize, (Finding, Site, PaintedPlace)> = BTreeMap::new();
    for declared in context.backdrop().declared() {
        let rules = [Rule::NoBrokenTheme, Rule::PreferVariable, Rule::NoUndeclaredColor];
        let is_silenced = |start| rules.iter().all(|&rule| is_disabled(rule, start));
        if matches!(declared.paint, Paint::Literal { start, .. } if is_silenced(start)) {
            continue;
        }
        let Some((place, breakage)) = PaintedPlace::if_broken(context, declared) else { continue };
        let Some(site) = site_of(context, declared) else { continue };
        if settings.allows_property(&site.property)
            || site.color().is_some_and(|color| settings.allowed_colors.contains(&color))
            || is_recoloured(context, declared)
            || !safety::follows_theme(context, &site)
        {
            continue;
        }
        broken.insert(site.span.start, (report(context, &site, &place, &breakage), site, place));
    }
    // The audit and `migrate` go by what the other rules say of each literal.
    if !settings.counts_every_literal {
        findings.retain_mut(|other| {
            let is_about_color = other.color.is_some() || other.rule == Rule::NoLowContrast;
            let here = broken.get_mut(&other.span.start).filter(|_| is_about_color);
            let Some((finding, _, place)) = here else { return true };
            if other.color.is_some() && settings.is_on(other.rule) {
                // A comment that keeps the literal from the other rule's fix still does.
                finding.also_known_as = other.also_known_as.or(Some(other.rule));
                if other.also_known_as.is_none() {
                    take_fix(finding, other, place);
                }
            }
            false
        });
    }
    findings.extend(broken.into_values().map(|(own, site, _)| with_advice(context, &site, own)));
}

/// The overrides that `theme build` writes give each literal of the pages' stylesheets its dark value.
fn is_recoloured(context: &Context, declared: &Declared) -> bool {
    let is_reached = match Syntax::of(context.file) {
        Some(Syntax::Stylesheet(_)) => !context.file.to_string_lossy().contains(".module."),
        syntax => syntax == Some(Syntax::Markup(Host::Html)),
    };
    let is_literal = matches!(declared.paint, Paint::Literal { .. });
    context.settings.has_overrides
        && is_reached
        && is_literal
        && context.sheet.class(declared.node).is_none()
}

/// A `var()`, or a class for a token, is no site of the sheet's, and is given one here.
fn site_of<'a>(context: &Context<'a>, declared: &Declared) -> Option<Site<'a>> {
    let (sheet, id) = (context.sheet, declared.node);
    match declared.paint {
        Paint::Literal { start, .. } => {
            let mut sites = sheet.sites_of(id).iter();
            sites
                .find(|site| site.span.start == start && site.content != Content::Gradient)
                .cloned()
        }
        Paint::Variable { start, .. } => {
            let usage = sheet.var_uses_of(id).iter().find(|usage| usage.span.start == start);
            let span = sheet.class(id).map(|class| class.name).or(usage.map(|usage| usage.span))?;
            Some(Site::new(sheet, span, id, Content::Reference))
        }
        _ => None,
    }
}

fn report(context: &Context, site: &Site, place: &PaintedPlace, breakage: &Breakage) -> Finding {
    let Breakage { mode, fault, color, partner, contrast } = *breakage;
    let (written, theme) =
        (quoted(site.span.of(context.sheet.text)), &context.theme.modes[mode].name);
    let message = match fault {
        Fault::Unreadable => {
            format!("{written} is unreadable in the {theme} theme: {color} on {partner}")
        }
        Fault::HidesText => {
            format!("{written} hides its text in the {theme} theme: {partner} on {color}")
        }
        Fault::Glares => format!("{written} glares in the {theme} theme: {color} on {partner}"),
    };
    let message = format!("{message} has a contrast of {:.1}", (contrast * 10.0).floor() / 10.0);
    Finding {
        color: Some(color),
        partner: Some(partner),
        suggestions: cures(context, site, place, breakage),
        ..Finding::new(Rule::NoBrokenTheme, site.span, site.node, message)
    }
}

fn cures(
    context: &Context,
    site: &Site,
    place: &PaintedPlace,
    breakage: &Breakage,
) -> Vec<Suggestion> {
    let wanted = Wanted::at(context, site, breakage.color);
    let mut cures = choose::suggest(context, site, wanted, Some(&|id| place.is_cured_by(id)));
    // In `rgb(var(--x))` the function has to go too, which replacing the `var()` would not do.
    let written = var::name_in(site.span.of(context.sheet.text));
    if written.and_then(|name| context.theme.token(name)).is_some_and(|own| own.channels.is_some())
    {
        cures.iter_mut().for_each(|cure| cure.replacement = None);
    }
    cures
}

/// The other rule's fix stays, with its verdict on safety, if its token is a cure.
fn take_fix(finding: &mut Finding, other: &mut Finding, place: &PaintedPlace) {
    let token = other.fix.as_ref().map(|fix| fix.token);
    let Some(token) = token.filter(|&token| place.is_cured_by(token)) else { return };
    (finding.fix, finding.withheld) = (other.fix.take(), other.withheld.take());
    finding.evidence = std::mem::take(&mut other.evidence);
    if let Some(chosen) = other.suggestions.drain(..).find(|own| own.token == token) {
        finding.suggestions.retain(|own| own.token != token);
        finding.suggestions.insert(0, chosen);
    }
}

fn with_advice(context: &Context, site: &Site, mut finding: Finding) -> Finding {
    if let Some(best) = finding.suggestions.first() {
        let token = &context.theme.tokens[best.token];
        let mut advice = format!("; use {}", token.shown());
        write::name_class(context, site, token, &mut advice);
        finding.message.push_str(&advice);
    }
    finding
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    const LIGHT_FIRST: &str = ":root { --text: #111; --bg: #fff; --gray-50: #f6f7f8 }
        .dark { --text: #eee; --bg: #111 }";

    fn messages(case: Case) -> Vec<String> {
        case.with_linter(|linter| {
            let sheet = crate::model::syntax::parse_with(
                case.text,
                linter.syntax,
                linter.path,
                linter.reading,
            );
            let mut findings = Vec::new();
            check(&linter.context(&sheet.unwrap()), &|_, _| false, &mut findings);
            findings.into_iter().map(|finding| finding.message).collect()
        })
    }

    fn count(name: &'static str, text: &'static str) -> usize {
        messages(Case::named(name, text).theme(LIGHT_FIRST)).len()
    }

    #[test]
    fn names_the_theme_both_colours_and_a_cure() {
        assert_eq!(
            messages(Case::css("a { color: #333 }").theme(LIGHT_FIRST)),
            [
                "#333 is unreadable in the dark theme: #333333 on #111111 has a contrast of 1.4; use var(--text)"
            ]
        );
    }

    #[test]
    fn reported() {
        for scss in [
            ".hint { color: rgba(0, 0, 0, .6) }",
            ".icon { fill: #222 }",
            ".row:hover { background: #f7f7fa }",
            ".alert { background: #fee }",
            ".well { background: var(--gray-50) }",
            ".menu { background: #fff; color: #333 }",
            ".list li { border-bottom: 1px solid #e9e9ec }",
            ".tag { background: gold; color: var(--text) }",
            ".dark .card { color: #eee } .card b { color: #333 }",
        ] {
            assert_eq!(count("a.scss", scss), 1, "{scss}");
        }
    }

    #[test]
    fn quiet() {
        for scss in [
            ".pop { box-shadow: 0 2px 6px #0003 }",
            ".veil { background: #0008 }",
            ".tag { background: gold; color: #333; b { color: #000 } }",
            ".btn { background: #fff; color: #333 }",
            ".hero { background: #ffe9c0 } .dark .hero { background: #430 }",
            ".hero { background: url(sky.jpg); h1 { color: #000 } }",
            ".label { color: #333 } .label.hot { background: gold }",
            ".switch::after { background: #fff }",
            ".status::before { content: ''; width: 8px } .status.on::before { background: #9e8 }",
            ".qr-code { background: #fff }",
            ".text-black { color: #000 }",
            ".tabs { border: 1px solid #ddd; @include by-theme(border-color, #ddd, #444) }",
            "a { color: #000; /* always black */ }",
            "@media print { a { color: #000 } }",
            ".pen-0 { color: #000 } .pen-1 { color: navy } .pen-2 { color: green } .pen-3 { color: red }
             .pen-4 { color: purple } .pen-5 { color: orange } .pen-6 { color: teal }",
        ] {
            assert_eq!(count("a.scss", scss), 0, "{scss}");
        }
    }

    #[test]
    fn by_the_markup_around() {
        let inline =
            "<template><p style='background: gold'><b style='color: #000'/></p></template>";
        let by_class = "<template><p class='hero'><b class='hint'/></p></template>
            <style scoped>.hero { background: gold } .hint { color: #000 }</style>";
        assert_eq!([inline, by_class].map(|text| count("A.vue", text)), [0, 0]);
        assert_eq!(count("A.vue", "<template><p><b style='color: #000'/></p></template>"), 1);
        let case = Case::css(".hero { background: gold } .hint { color: #000 }").theme(LIGHT_FIRST);
        assert!(messages(case.beside("a.html", "<p class='hero'><b class='hint'>")).is_empty());
    }

    #[test]
    fn lines_may_glare_in_a_high_contrast_theme() {
        let theme = ":root { --text: #111; --bg: #fff; --edge: #ddd }
            .dark { --text: #eee; --bg: #111; --edge: #444 }
            .theme-dark-high-contrast { --text: #fff; --bg: #000; --edge: #fff }";
        let found = messages(Case::css("li { border: 1px solid #dcdcdc }").theme(theme));
        assert!(found[0].ends_with("use var(--edge)"), "{found:?}");
    }

    #[test]
    fn a_token_whose_dark_value_is_unknown_may_be_the_cure() {
        let theme = ":root { --muted-text: #444; --bg: #fff }
            .dark { --muted-text: var(--from-a-package); --bg: #111 }";
        let found = messages(Case::css("a { color: #333 }").theme(theme));
        assert!(found[0].ends_with("use var(--muted-text)"), "{found:?}");
    }

    #[test]
    fn a_theme_with_the_reference_s_values_breaks_nothing_whatever_its_name() {
        let theme = ".theme-night, .theme-light { --text: #eee; --bg: #111; --note-bg: #def }";
        let mut case = Case::css("h1 { color: #fafafa }").theme(theme);
        case.indexed.theme.modes.sort_by_key(|mode| mode.name != "night");
        assert_eq!(case.indexed.theme.modes.len(), 2);
        assert_eq!(messages(case), [""; 0]);
    }

    #[test]
    fn the_reverse_for_a_dark_first_theme() {
        let theme =
            ".theme-night { --text: #eee; --bg: #111 } .theme-day { --text: #111; --bg: #fff }";
        let case = |css| Case::css(css).theme(theme);
        for css in [
            "h1 { color: #fafafa }",
            ".menu { background: #1b1b1b }",
            "li { border: 1px solid #333 }",
        ] {
            assert!(messages(case(css))[0].contains("in the day theme"), "{css}");
        }
        assert!(messages(case("h1 { color: #000 }")).is_empty());
    }
}
