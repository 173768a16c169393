//! The rule is for paper or for one theme, so its colour must not change with the theme.

use std::cell::OnceCell;

use super::Placement;
use crate::judging::backdrop;
use crate::judging::context::Context;
use crate::judging::memo::LastAnswer;
use crate::model::lexicon;
use crate::model::survey::{Note, mixin_name};
use crate::model::syntax::{Audience, Kind, NodeId};
use crate::model::withheld::Withheld;

#[derive(Default)]
struct LimitCache(LastAnswer<Option<OnlyFor>>);

#[derive(Default)]
struct AudienceCache(OnceCell<Option<Audience>>);

pub fn check(placement: &Placement) -> Option<Withheld> {
    let Placement { context, site, token, .. } = *placement;
    if site.is_for_dark {
        return None;
    }
    // The token's source says that it is meant for such classes, which are then no theme's switch.
    if token.about.is_for_variants && !site.in_dark_branch && context.sheet.is_in_variant(site.node)
    {
        return None;
    }
    let limit = match site.in_dark_branch {
        true => OnlyFor::Audience(Audience::Dark),
        false => context
            .cache::<LimitCache>()
            .0
            .get(placement.block(), || limit_of(context, site.node))?,
    };
    let theme = match limit {
        OnlyFor::Audience(Audience::Print) => return Some(Withheld::ForPrint(token.name.clone())),
        OnlyFor::Audience(Audience::Dark) => "dark".to_owned(),
        OnlyFor::Audience(Audience::Light) => "light".to_owned(),
        OnlyFor::Theme(name) => name,
        OnlyFor::Unknown => return Some(Withheld::UnknownSelector),
    };
    Some(Withheld::ForTheme { theme, token: token.name.clone() })
}

#[derive(Clone)]
enum OnlyFor {
    Audience(Audience),
    Theme(String),
    /// A selector could not be read.
    Unknown,
}

fn limit_of(context: &Context, id: NodeId) -> Option<OnlyFor> {
    let sheet = context.sheet;
    let audience = (sheet.audience(id)).or_else(|| by_mixin(context, id)).or_else(|| {
        *context
            .cache::<AudienceCache>()
            .0
            .get_or_init(|| backdrop::file_audience(context.project.survey(), context.file))
    });
    if let Some(audience) = audience {
        return Some(OnlyFor::Audience(audience));
    }
    // A theme need not be called one, as `.nordic` is not.
    let modes = &context.theme.modes;
    let is_mode = |name: &String| modes.len() > 1 && modes.iter().any(|mode| mode.name == *name);
    let mut themes = Vec::new();
    let block = sheet.context(id);
    for selector in block.selectors() {
        let scope = selector.scope();
        // `.edit-mode` is named like a theme too, while `.theme-sea` leaves no doubt.
        let says_theme = || selector.parts().any(|part| lexicon::says_theme(part.name()));
        let is_theme = |name: &String| scope.names_theme && (is_mode(name) || says_theme());
        themes.extend(scope.names.iter().filter(|name| is_theme(name)).cloned());
        themes.extend(scope.marks.into_iter().map(|mark| mark.label).filter(is_mode));
    }
    let unknown = (!block.is_known()).then_some(OnlyFor::Unknown);
    themes.into_iter().min().map(OnlyFor::Theme).or(unknown)
}

/// The content block of a mixin that wraps it in a query, or a mixin that such a rule includes.
fn by_mixin(context: &Context, id: NodeId) -> Option<Audience> {
    let sheet = context.sheet;
    for block in sheet.ancestors(id) {
        let kind = sheet.node(block).kind;
        if !matches!(kind, Kind::Include | Kind::Mixin) {
            continue;
        }
        for note in context.project.survey().notes(mixin_name(sheet.head(block))) {
            if let (Note::WrapsFor(audience), Kind::Include)
            | (Note::IncludedFor(audience), Kind::Mixin) = (note, kind)
            {
                return Some(*audience);
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn by_the_blocks_around() {
        for css in [
            ".dark a { color: #111 }",
            ".spinner--dark { color: #111 }",
            "@scope (.dark) { a { color: #111 } }",
            "a { @variant dark { color: #111 } }",
            "a { color: light-dark(red, #111) }",
        ] {
            Case::css(css).gives(check, "for the dark theme");
        }
        Case::css("@media (prefers-color-scheme: light) { a { color: #111 } }")
            .gives(check, "light");
        Case::css(".theme-sea a { color: #111 }").gives(check, "for the sea theme");
        Case::named("A.vue", "<style media='print'>a { color: #111 }</style>")
            .gives(check, "print");
        Case::css("a, .theme-sea a { color: #111 }").gives(check, "for the sea theme");
        Case::scss("a:nth-child(#{$n}) { color: #111 }").gives(check, "could not be read");
        Case::css(".highlight, .edit-mode { color: #111 }").passes(check);
    }

    #[test]
    fn by_a_mixin() {
        let mixins = "@mixin dim { @media (prefers-color-scheme: dark) { @content } } .dark { @include inks }";
        Case::scss("a { @include m.dim { color: #111 } }")
            .beside("m.scss", mixins)
            .gives(check, "dark");
        Case::scss("@mixin inks { color: #111 }").beside("m.scss", mixins).gives(check, "dark");
        Case::scss("a { @include wide { color: #111 } }").beside("m.scss", mixins).passes(check);
    }

    #[test]
    fn by_the_file_or_its_importers() {
        let case = |name| Case::named(name, "a { color: #111 }");
        case("css/print.css").gives(check, "print");
        case("css/a.css").beside("css/b.css", "@import url(a.css) print;").gives(check, "print");
        case("css/a.css")
            .beside("i.html", "<link href='/css/a.css?2' media=print>")
            .gives(check, "print");
        case("_a.scss").beside("b.scss", ".dark { @import 'a'; }").gives(check, "dark");
        case("_a.scss").beside("dark.scss", "@use 'a';").gives(check, "dark");
        case("_a.scss")
            .beside("dark.scss", "@use 'a';")
            .beside("main.scss", "@use 'a';")
            .passes(check);
    }
}
