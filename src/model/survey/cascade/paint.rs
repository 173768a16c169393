//! What a declaration paints, and with which colours.

use serde::{Deserialize, Serialize};

use super::Declared;
use crate::base::color::Color;
use crate::base::limits;
use crate::base::text::{Span, contains_ignore_case, split_top_level};
use crate::model::syntax::{Content, Kind, NodeId, Obstacle, Sheet, Site, VarUse};
use crate::model::theme::Theme;

/// The properties that compete for one part of an element, as `border` and `border-color` do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
pub enum Slot {
    Text,
    Background,
    Border,
    Outline,
    Fill,
    Stroke,
    /// `filter: invert()`, which changes every colour in the element.
    Inversion,
}

impl Slot {
    pub const ALL: [Self; 7] = [
        Self::Text,
        Self::Background,
        Self::Border,
        Self::Outline,
        Self::Fill,
        Self::Stroke,
        Self::Inversion,
    ];

    pub fn of_property(name: &str) -> Option<Self> {
        Some(match name {
            "color" => Self::Text,
            "background" | "background-color" | "background-image" => Self::Background,
            "outline" | "outline-color" => Self::Outline,
            "fill" => Self::Fill,
            "stroke" => Self::Stroke,
            "filter" => Self::Inversion,
            _ => {
                let last_word = name.strip_prefix("border")?.rsplit('-').next()?;
                let ends = ["", "color", "top", "right", "bottom", "left", "block", "inline"];
                let is_line = ends.contains(&last_word) || matches!(last_word, "start" | "end");
                return is_line.then_some(Self::Border);
            }
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
pub enum Paint {
    /// `start` is where its site begins in its file.
    Literal { color: Color, start: usize },
    /// `alpha` is less than 255 in `rgb(var(--x) / 50%)` and `bg-brand/50`.
    Variable { name: Box<str>, alpha: u8, start: usize },
    /// `transparent`, `inherit` and the like: what is around the element shows.
    Clear,
    /// An image, or a value that is fixed when the stylesheet is compiled.
    Fixed,
    /// It may well follow the theme, but its colours cannot be worked out.
    Unknown,
}

impl Paint {
    pub fn is_literal(&self) -> bool {
        matches!(self, Self::Literal { .. })
    }

    pub fn color(&self, theme: &Theme, mode: usize) -> Option<Color> {
        match self {
            Self::Literal { color, .. } => Some(*color),
            Self::Variable { name, alpha, .. } => {
                Some(faded(theme.token(name)?.paint(mode)?, *alpha))
            }
            Self::Clear => Some(Color::BLACK.with_alpha(0)),
            Self::Fixed | Self::Unknown => None,
        }
    }
}

fn faded(color: Color, alpha: u8) -> Color {
    color.with_alpha((u16::from(color.alpha) * u16::from(alpha) / 255) as u8)
}

/// Adds what a declaration paints, or a call of a mixin whose arguments end up in declarations.
pub(super) fn read(sheet: &Sheet, node: NodeId, all: &mut Vec<Declared>) {
    match sheet.node(node).kind {
        Kind::Declaration => {
            let property = sheet.property(node);
            let Some(slot) = Slot::of_property(&property) else { return };
            let (value, is_important) = sheet.bare_value(node);
            let is_beside_the_point = match slot {
                Slot::Inversion => !value.contains("invert"),
                _ => property == "background-image" && !contains_ignore_case(value, "gradient("),
            };
            if !is_beside_the_point {
                let paints = paints(sheet, node, value).into_iter();
                all.extend(paints.map(|paint| Declared { node, slot, is_important, paint }));
            }
        }
        Kind::Include => {
            for site in sheet.sites_of(node).iter().take(limits::GRADIENT_STOPS) {
                for slot in site.destinations.iter().filter_map(|own| Slot::of_property(own)) {
                    let paint = of_site(sheet, site);
                    all.extend(paint.map(|paint| Declared {
                        node,
                        slot,
                        is_important: false,
                        paint,
                    }));
                }
            }
        }
        _ => {}
    }
}

/// Never empty.
fn paints(sheet: &Sheet, id: NodeId, value: &str) -> Vec<Paint> {
    if value.contains("light-dark(") {
        return vec![Paint::Unknown];
    }
    let mut paints = Vec::new();
    let mut outer = Span::default();
    for usage in sheet.var_uses_of(id) {
        // A `var()` in the fallback of another one is not what the page shows.
        if !outer.contains(usage.span) {
            outer = usage.span;
            paints.push(of_variable(sheet, usage));
        }
    }
    let has_variable = !paints.is_empty();
    let literals = sheet.sites_of(id).iter().filter_map(|site| of_site(sheet, site));
    // `rgba(var(--x), .5)` is a call to a preprocessor too, which says nothing new.
    paints.extend(literals.filter(|paint| !has_variable || *paint != Paint::Fixed));
    if value.contains("color-mix(") && paints.len() > 1 || paints.len() > limits::GRADIENT_STOPS {
        return vec![Paint::Unknown];
    }
    if paints.is_empty() {
        paints.push(without_colors(sheet, id, value));
    }
    paints
}

fn of_site(sheet: &Sheet, site: &Site) -> Option<Paint> {
    let is_computed_with = matches!(
        site.obstacle,
        Some(Obstacle::FunctionArgument | Obstacle::Computed | Obstacle::NotCss)
    );
    Some(match site.content {
        Content::Gradient => return None,
        Content::Color(color) | Content::Followed(color) | Content::Palette(color)
            if !is_computed_with =>
        {
            match class_alpha(sheet, site.node) {
                Some(alpha) => {
                    Paint::Literal { color: faded(color, alpha), start: site.span.start }
                }
                None => Paint::Unknown,
            }
        }
        _ => Paint::Fixed,
    })
}

fn of_variable(sheet: &Sheet, usage: &VarUse) -> Paint {
    let value = sheet.node(usage.node).value;
    let before = sheet.text.get(value.start..usage.span.start).unwrap_or_default();
    let after = sheet.text.get(usage.span.end..value.end).unwrap_or_default();
    let alpha = match sheet.class(usage.node) {
        Some(_) => class_alpha(sheet, usage.node),
        None => alpha_around(before, after),
    };
    let (name, start) = (usage.name.of(sheet.text).into(), usage.span.start);
    alpha.map_or(Paint::Unknown, |alpha| Paint::Variable { name, alpha, start })
}

/// The opacity that the function around a `var()` gives it, from the text on either side.
/// `None` if the function makes another colour of it.
fn alpha_around(before: &str, after: &str) -> Option<u8> {
    let Some((start, earlier_arguments)) = before.rsplit_once('(') else { return Some(255) };
    let function = start.rsplit([' ', ',', '(']).next().unwrap_or_default();
    if earlier_arguments.contains(')') || function.ends_with("gradient") {
        return (!before.contains("color-mix(")).then_some(255);
    }
    let rest = after.split(')').next().unwrap_or_default().trim();
    if function == "color-mix" {
        return match split_top_level(rest, b',')[..] {
            [share, other] if other.trim() == "transparent" => alpha_of(share),
            _ => None,
        };
    }
    if !crate::base::color::is_notation(function) || !earlier_arguments.trim().is_empty() {
        return None;
    }
    if rest.is_empty() { Some(255) } else { alpha_of(rest.strip_prefix([',', '/'])?) }
}

/// `50%` and `.5` both give 128.
fn alpha_of(text: &str) -> Option<u8> {
    let opacity = match text.trim().strip_suffix('%') {
        Some(percent) => percent.parse::<f32>().ok()? / 100.0,
        None => text.trim().parse().ok()?,
    };
    Some((opacity * 255.0).round() as u8)
}

/// The opacity of a class such as `bg-white/50`. `None` if a class beside it sets one.
fn class_alpha(sheet: &Sheet, id: NodeId) -> Option<u8> {
    let Some(class) = sheet.class(id).filter(|class| class.has_opacity) else { return Some(255) };
    let opacity = class.opacity_in(sheet.text)?;
    (!class.list.of(sheet.text).contains("-opacity-")).then(|| (opacity * 255.0).round() as u8)
}

/// For a value with no literal and no `var()`: a keyword, an image, or a class such as `bg-card`.
fn without_colors(sheet: &Sheet, id: NodeId, value: &str) -> Paint {
    const CLEAR: [&str; 9] = [
        "none",
        "transparent",
        "inherit",
        "initial",
        "unset",
        "currentcolor",
        "current",
        "0",
        "0 0",
    ];
    if CLEAR.iter().any(|word| value.eq_ignore_ascii_case(word)) {
        return Paint::Clear;
    }
    if let Some(class) = sheet.class(id)
        && let Some((name, alpha)) = class.variable().zip(class_alpha(sheet, id))
    {
        return Paint::Variable { name: name.into(), alpha, start: class.name.start };
    }
    match contains_ignore_case(value, "url(") {
        // An icon in a corner leaves the rest of the box clear.
        true if value.contains("no-repeat") && !value.contains("cover") => Paint::Clear,
        true => Paint::Fixed,
        false => Paint::Unknown,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::syntax::{Syntax, parse};

    fn shown(value: &str) -> String {
        let scss = format!("a {{ background: {value} }}");
        let (sheet, mut all) = (parse(&scss, Syntax::named("scss").unwrap()).unwrap(), Vec::new());
        read(&sheet, 2, &mut all);
        let show = |own: &Declared| match &own.paint {
            Paint::Literal { color, .. } => color.to_string(),
            Paint::Variable { name, alpha, .. } => format!("{name}/{alpha}"),
            other => format!("{other:?}"),
        };
        Vec::from_iter(all.iter().map(show)).join(" ")
    }

    #[test]
    fn values() {
        for (value, expected) in [
            ("#fff url(a.png) !important", "#ffffff"),
            ("linear-gradient(var(--a), red)", "--a/255 #ff0000"),
            ("rgba(var(--a), .2)", "--a/51"),
            ("hsl(var(--a) / 20%)", "--a/51"),
            ("color-mix(in srgb, var(--a) 20%, transparent)", "--a/51"),
            ("color-mix(in srgb, var(--a), #fff)", "Unknown"),
            ("rgb(from var(--a) r g 0)", "Unknown"),
            ("light-dark(#fff, #000)", "Unknown"),
            ("darken(#fff, 80%)", "Fixed"),
            ("url(sky.jpg)", "Fixed"),
            ("url(icon.svg) no-repeat", "Clear"),
            ("None", "Clear"),
        ] {
            assert_eq!(shown(value), expected, "{value}");
        }
    }
}
