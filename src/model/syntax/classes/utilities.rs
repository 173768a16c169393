//! Tailwind's utilities that take a colour, and what else each of them takes.

pub struct Utility {
    pub name: &'static str,
    /// What it sets when its value is a colour.
    pub property: &'static str,
    /// Where it looks for a name besides the theme's colours: version 4's namespaces, and version
    /// 3's sections in the same spelling (`text-color` for `textColor`).
    pub scales: &'static [&'static str],
    /// The first words of the values that are built in, as in `bg-cover` and `bg-clip-text`.
    keywords: &'static str,
}

const fn utility(
    name: &'static str,
    property: &'static str,
    scales: &'static [&'static str],
    keywords: &'static str,
) -> Utility {
    Utility { name, property, scales, keywords }
}

const BACKGROUNDS: &[&str] =
    &["background-color", "background-image", "background-size", "background-position"];
const DIVIDERS: &[&str] = &["divide-color", "divide-width", "border-color", "border-width"];
const STOPS: &[&str] =
    &["background-color", "gradient-color-stops", "gradient-color-stop-positions"];
const DECORATIONS: &[&str] = &["text-decoration-color", "text-decoration-thickness"];
const SIZES: &str = "xs sm md lg xl inner initial";
/// A gradient's stop, or the gap between an element and its ring, which shows what lies behind.
const STOP: &str = "background-stop-color";

pub const ALL: [Utility; 21] = [
    utility(
        "bg",
        "background-color",
        BACKGROUNDS,
        "auto blend bottom center clip conic contain cover fixed gradient left linear local no \
         opacity origin radial repeat right scroll top",
    ),
    utility(
        "text",
        "color",
        &["text-color", "text", "font-size"],
        "xs sm base lg xl balance center clip ellipsis end justify left nowrap opacity pretty \
         right shadow start wrap",
    ),
    utility("placeholder", "color", &["placeholder-color", "background-color"], "opacity"),
    utility(
        "border",
        "border-color",
        &["border-color", "border-width"],
        "x y t r b l s e bs be collapse dashed dotted double hidden opacity separate solid spacing",
    ),
    utility("divide", "border-color", DIVIDERS, "x y dashed dotted double opacity solid"),
    utility(
        "outline",
        "outline-color",
        &["outline-color", "outline-width"],
        "dashed dotted double hidden offset solid",
    ),
    utility("ring", "outline-color", &["ring-color", "ring-width"], "inset offset opacity"),
    utility("inset-ring", "outline-color", &["ring-color", "ring-width"], ""),
    utility("ring-offset", STOP, &["ring-offset-color", "ring-offset-width"], ""),
    utility("from", STOP, STOPS, ""),
    utility("via", STOP, STOPS, ""),
    utility("to", STOP, STOPS, ""),
    utility(
        "decoration",
        "text-decoration-color",
        DECORATIONS,
        "auto clone dashed dotted double from slice solid wavy",
    ),
    utility("fill", "fill", &["fill"], ""),
    utility("stroke", "stroke", &["stroke", "stroke-width"], ""),
    utility("caret", "caret-color", &["caret-color"], ""),
    utility("accent", "accent-color", &["accent-color"], "auto"),
    utility("shadow", "box-shadow", &["shadow", "box-shadow", "box-shadow-color"], SIZES),
    utility("inset-shadow", "box-shadow", &["inset-shadow", "box-shadow-color"], SIZES),
    utility("text-shadow", "box-shadow", &["text-shadow", "text-shadow-color"], SIZES),
    utility("drop-shadow", "box-shadow", &["drop-shadow", "drop-shadow-color"], SIZES),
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

    /// Whether Tailwind may read the value as a keyword or a size, whatever the theme says.
    pub fn has_built_in(&self, value: &str) -> bool {
        let first = value.split('-').next().unwrap_or_default();
        first.starts_with(|c: char| c.is_ascii_digit())
            || ["none", "current", "inherit", "transparent"].contains(&value)
            || self.keywords.split(' ').any(|keyword| keyword == first)
    }
}

/// A class's utility and value. The longest utility wins: `border-t-white` is not `border` with
/// `t-white`.
pub fn split(class: &str) -> Option<(&str, &str)> {
    let name = crate::base::text::split_name(class).0;
    let (at, _) =
        name.rmatch_indices('-').find(|(at, _)| Utility::named(&name[..*at]).is_some())?;
    Some((&class[..at], &class[at + 1..]))
}
