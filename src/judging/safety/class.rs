//! Rewrites of a Tailwind class that would silently change what it means.

use super::Placement;
use crate::judging::write::named_color;
use crate::model::syntax::{Dialect, Syntax};
use crate::model::withheld::Withheld;

/// `.nav .bg-white { … }` and `classList.remove('bg-white')` miss an element whose class is renamed.
pub fn check_selected(placement: &Placement) -> Option<Withheld> {
    let Placement { context, sheet, site, .. } = *placement;
    let class = sheet.class(site.node)?;
    context
        .project
        .survey()
        .selects_class(class.span.of(sheet.text))
        .then_some(Withheld::SelectedClass)
}

/// Version 4 leaves a variable of `@theme` off the page unless it sees a use. It does not look
/// into a preprocessor's files, and misses `text-(--x)` in a stylesheet that is built on its own.
pub fn check_emitted(placement: &Placement) -> Option<Withheld> {
    let Placement { context, sheet, site, token, .. } = *placement;
    let is_on_demand = context.theme.provided.tailwind.as_ref()?.on_demand.contains(&*token.name);
    let class = sheet.class(site.node);
    if !is_on_demand || class.is_some_and(|class| named_color(context, class, token).is_some()) {
        return None;
    }
    let is_preprocessed = matches!(
        Syntax::of(context.file),
        Some(Syntax::Stylesheet(Dialect::Scss | Dialect::Sass | Dialect::Less | Dialect::Stylus))
    );
    let is_unseen = is_preprocessed || class.is_some_and(|class| class.is_applied);
    let is_renamed = context.tailwind.is_some_and(|tailwind| tailwind.renames_variables);
    ((is_unseen && !context.is_theme_file) || is_renamed)
        .then(|| Withheld::NotEmitted(token.name.clone()))
}

/// Version 3 applies an opacity by taking the colour apart, and reads `_` in a name as a space.
pub fn check_version_3(placement: &Placement) -> Option<Withheld> {
    let Placement { context, sheet, site, token, .. } = *placement;
    let (class, tailwind) = (sheet.class(site.node)?, context.tailwind?);
    if tailwind.is_modern {
        return None;
    }
    let named = named_color(context, class, token);
    // A token that is translucent itself takes the place of the opacity too.
    let keeps_opacity = class.opacity.is_none_or(|opacity| !site.span.contains(opacity));
    if class.has_opacity
        && keeps_opacity
        && !named.as_ref().is_some_and(|named| named.takes_opacity)
    {
        return Some(Withheld::ClassOpacity);
    }
    (named.is_none() && token.name.contains('_')).then_some(Withheld::UnwritableName)
}

/// With `dark:` on and the dark theme off, the token would have its light value.
pub fn check_dark(placement: &Placement) -> Option<Withheld> {
    let Placement { context, site, token, .. } = *placement;
    let tailwind = context.tailwind.filter(|_| site.is_for_dark)?;
    let theme = context.theme;
    let mut dark_modes = (0..theme.modes.len()).filter(|&mode| theme.looks_dark(mode));
    let is_in_step = theme.provided.is_dark_by_class == Some(tailwind.is_dark_by_class)
        && dark_modes.all(|mode| token.paint(mode) == site.color());
    (!is_in_step).then_some(Withheld::OtherDarkSwitch)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    use crate::model::syntax::classes::Tailwind;

    fn case(text: &'static str, tailwind: Tailwind) -> Case {
        let mut case = Case::named("a.jsx", text);
        case.reading.tailwind = Some(Box::new(std::sync::Arc::new(tailwind)));
        case
    }

    #[test]
    fn an_opacity_in_version_3() {
        for text in [
            "<a className='bg-[#111]/50'/>",
            "<a className='bg-[#111]'><b className='bg-opacity-50'/></a>",
        ] {
            case(text, Tailwind::default()).gives(check_version_3, "opacity");
            case(text, Tailwind { is_modern: true, ..Tailwind::default() }).passes(check_version_3);
        }
    }

    #[test]
    fn dark_classes_need_the_same_switch() {
        let (text, theme) =
            ("<a className='dark:bg-[#111]'/>", ":root { --a: #111 } .dark { --a: #111 }");
        case(text, Tailwind::default()).theme(theme).gives(check_dark, "together");
        case(text, Tailwind { is_dark_by_class: true, ..Tailwind::default() })
            .theme(theme)
            .passes(check_dark);
    }
}
