//! The colours of a logo or an illustration belong together, and to no theme.

use super::Placement;
use crate::base::text::words;
use crate::judging::memo::LastAnswer;
use crate::model::lexicon;
use crate::model::syntax::Site;
use crate::model::theme::REFERENCE;
use crate::model::withheld::Withheld;

/// For a drawing: its number of colours, and whether it is a logo.
#[derive(Default)]
struct DrawingCache(LastAnswer<(usize, bool)>);

/// An icon has one colour or two.
const MOST_ICON_COLORS: usize = 2;

pub fn check(placement: &Placement) -> Option<Withheld> {
    let Placement { context, sheet, site, .. } = *placement;
    let mut drawings = sheet.elements.iter().filter(|element| element.name == "svg");
    let (index, svg) =
        drawings.by_ref().enumerate().find(|(_, svg)| svg.span.contains(site.span))?;
    let (colors, is_logo) = context.cache::<DrawingCache>().0.get(index as u32, || {
        let inside = sheet.sites.iter().filter(|other| svg.span.contains(other.span));
        let mut colors: Vec<_> = inside.filter_map(Site::color).collect();
        // A colour that has been fixed still counts, or a second run would fix the next one.
        let uses = sheet.var_uses.iter().filter(|usage| svg.span.contains(usage.span));
        let tokens = uses.filter_map(|usage| context.theme.token(usage.name.of(sheet.text)));
        colors.extend(tokens.filter_map(|token| token.paint(REFERENCE)));
        colors.sort_unstable();
        colors.dedup();
        let tag = svg.span.of(sheet.text).split('>').next().unwrap_or_default();
        let names = [tag, &context.file.to_string_lossy()].join(" ");
        (colors.len(), words::split(&names).any(lexicon::is_artwork))
    });
    // If one of two colours changed with the theme, it could vanish in the other.
    let most = if placement.varies() { 1 } else { MOST_ICON_COLORS };
    (is_logo || colors > most).then_some(Withheld::Drawing)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn icons_pass_and_drawings_do_not() {
        Case::named("a.jsx", "<svg><path fill='#111'/><path stroke='#111'/></svg>").passes(check);
        Case::named("a.jsx", "<svg><path fill='#111'/><path fill='tan'/></svg>")
            .gives(check, "drawing");
        Case::named("a.html", "<svg><style>.a{fill:tan}.b{fill:#111}</style></svg>")
            .gives(check, "drawing");
        Case::named("a.jsx", "<svg><path fill='#111'/><path fill='var(--page)'/></svg>")
            .gives(check, "drawing");
        Case::named("Logo.vue", "<template><svg><path fill='#111'/></svg></template>")
            .gives(check, "logo");
    }
}
