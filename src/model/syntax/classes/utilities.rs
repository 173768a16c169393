//! Tailwind's utilities that take a colour, and what else each of them takes.

pub struct Utility {
    pub name: &'static str,
    /// What it sets when its value is a colour.
    pub property: &'static str,
    /// The scale of colours that are for it alone. A scale is a namespace of version 4, or a
    /// section of version 3's config in the same spelling (`text-color` for `textColor`).
    colors: &'static str,
    /// The scales in which a name means something other than a colour.
    pub other_scales: &'static [&'static str],
    /// The first words of the values that are built in, as in `bg-cover` and `bg-clip-text`.
    keywords: &'static str,
}

const fn utility(
    name: &'static str,
    property: &'static str,
    colors: &'static str,
    other_scales: &'static [&'static str],
    keywords: &'static str,
) -> Utility {
    Utility { name, property, colors, other_scales, keywords }
}

const SIZES: &str = "xs sm md lg xl inner initial";
/// A gradient's stop, or the gap between an element and its ring, which shows what lies behind.
const STOP: &str = "background-stop-color";
const STOP_COLORS: &str = "gradient-color-stops";
const STOP_POSITIONS: &[&str] = &["gradient-color-stop-positions"];

pub const ALL: [Utility; 21] = [
    utility(
        "bg",
        "background-color",
        "background-color",
        &["background-image", "background-size", "background-position"],
        "auto blend bottom center clip conic contain cover fixed gradient left linear local no \
         opacity origin radial repeat right scroll top",
    ),
    utility(
        "text",
        "color",
        "text-color",
        &["text", "font-size"],
        "xs sm base lg xl balance center clip ellipsis end justify left nowrap opacity pretty \
         right shadow start wrap",
    ),
    utility("placeholder", "color", "placeholder-color", &[], "opacity"),
    utility(
        "border",
        "border-color",
        "border-color",
        &["border-width"],
        "x y t r b l s e bs be collapse dashed dotted double hidden opacity separate solid spacing",
    ),
    utility(
        "divide",
        "border-color",
        "divide-color",
        &["divide-width", "border-width"],
        "x y dashed dotted double opacity solid",
    ),
    utility(
        "outline",
        "outline-color",
        "outline-color",
        &["outline-width"],
        "dashed dotted double hidden offset solid",
    ),
    utility("ring", "outline-color", "ring-color", &["ring-width"], "inset offset opacity"),
    utility("inset-ring", "outline-color", "ring-color", &["ring-width"], ""),
    utility("ring-offset", STOP, "ring-offset-color", &["ring-offset-width"], ""),
    utility("from", STOP, STOP_COLORS, STOP_POSITIONS, ""),
    utility("via", STOP, STOP_COLORS, STOP_POSITIONS, ""),
    utility("to", STOP, STOP_COLORS, STOP_POSITIONS, ""),
    utility(
        "decoration",
        "text-decoration-color",
        "text-decoration-color",
        &["text-decoration-thickness"],
        "auto clone dashed dotted double from slice solid wavy",
    ),
    utility("fill", "fill", "fill", &[], ""),
    utility("stroke", "stroke", "stroke", &["stroke-width"], ""),
    utility("caret", "caret-color", "caret-color", &[], ""),
    utility("accent", "accent-color", "accent-color", &[], "auto"),
    utility("shadow", "box-shadow", "box-shadow-color", &["shadow", "box-shadow"], SIZES),
    utility("inset-shadow", "box-shadow", "box-shadow-color", &["inset-shadow"], SIZES),
    utility("text-shadow", "box-shadow", "text-shadow-color", &["text-shadow"], SIZES),
    utility("drop-shadow", "box-shadow", "drop-shadow-color", &["drop-shadow"], SIZES),
];

impl Utility {
    /// The sides of a border, such as `border-t`, are all the one utility.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = match name.strip_prefix("border-") {
            Some("x" | "y" | "t" | "r" | "b" | "l" | "s" | "e") => "border",
            _ => name,
        };
        ALL.iter().find(|utility| utility.name == name)
    }

    /// The scale whose colours it takes before any other. `None` where releases differ in that.
    pub fn own_colors(&self, is_modern: bool) -> Option<&'static str> {
        match self.name {
            "from" | "via" | "to" if is_modern => Some("background-color"),
            "placeholder" if is_modern => None,
            _ => Some(self.colors),
        }
    }

    /// The scales that only some releases ask before the general colours.
    pub fn doubtful_colors(&self, is_modern: bool) -> &'static [&'static str] {
        match self.name {
            "divide" => &["border-color"],
            "placeholder" if is_modern => &["placeholder-color", "background-color"],
            _ => &[],
        }
    }

    /// Whether Tailwind may read the value as a keyword or a size, whatever the theme says.
    pub fn has_built_in(&self, value: &str) -> bool {
        let first = value.split('-').next().unwrap_or_default();
        first.starts_with(|c: char| c.is_ascii_digit())
            || ["none", "current", "inherit", "transparent"].contains(&value)
            || self.keywords.split(' ').any(|keyword| keyword == first)
    }
}

/// The scales of colours that are for some utilities alone.
pub fn color_scales() -> impl Iterator<Item = &'static str> {
    ALL.iter().map(|utility| utility.colors)
}

/// A class's utility and value. The longest utility wins: `border-t-white` is not `border` with
/// `t-white`.
pub fn split(class: &str) -> Option<(&str, &str)> {
    let name = crate::base::text::split_name(class).0;
    let (at, _) =
        name.rmatch_indices('-').find(|(at, _)| Utility::named(&name[..*at]).is_some())?;
    Some((&class[..at], &class[at + 1..]))
}
