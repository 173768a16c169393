//! What a project's Tailwind makes of a class.

use rustc_hash::FxHashMap;

use crate::base::color::Color;

#[derive(Default)]
pub struct Tailwind {
    /// Version 4 or later. Where the version is unknown, only what 3 and 4 both read is written.
    pub is_modern: bool,
    /// Version 3's `tw-`. Version 4's prefix is written like a variant.
    pub prefix: String,
    /// The theme's own colour for each variable that has one.
    pub named: FxHashMap<String, Named>,
    /// The values of the built-in colours that are in use, such as `gray-500`.
    pub palette: FxHashMap<String, Color>,
    /// Whether the palette's classes are to be checked.
    pub checks_palette: bool,
    /// `dark:` follows a class or an attribute, and not the system's setting.
    pub is_dark_by_class: bool,
}

pub struct Named {
    /// `brand`, as in `bg-brand`.
    pub color: String,
    /// In version 3, whether `/50` works on it.
    pub takes_opacity: bool,
}

impl Tailwind {
    /// Whether a script is worth parsing for its classes.
    pub fn may_be_in(&self, text: &str) -> bool {
        let has = |sign: &str| memchr::memmem::find(text.as_bytes(), sign.as_bytes()).is_some();
        ["-[", "-(", ":#", ":rgb"].into_iter().any(has)
            || (self.checks_palette && ["bg-", "text-", "border-", "fill-"].into_iter().any(has))
    }

    /// Whether a class's value, as in `bg-VALUE`, is a colour that has a name.
    pub(super) fn names_color(&self, value: &str) -> bool {
        let has_step = value.rsplit_once('-').is_some_and(|(_, step)| {
            step.parse::<u16>().is_ok_and(|step| step >= 50 && step % 50 == 0)
        });
        (has_step && !value.starts_with("opacity-"))
            || ["black", "white", "transparent", "current", "inherit"].contains(&value)
            || self.named.values().any(|named| named.color == value)
    }
}

/// The property that a utility sets when its value is a colour.
pub(super) fn color_property(utility: &str) -> Option<&'static str> {
    Some(match utility {
        "bg" => "background-color",
        "text" | "placeholder" => "color",
        "divide" => "border-color",
        "outline" | "ring" | "inset-ring" => "outline-color",
        // It fills the gap between an element and its ring with what lies behind.
        "ring-offset" | "from" | "via" | "to" => "background-stop-color",
        "decoration" => "text-decoration-color",
        "fill" => "fill",
        "stroke" => "stroke",
        "caret" => "caret-color",
        "accent" => "accent-color",
        "shadow" | "inset-shadow" | "text-shadow" | "drop-shadow" => "box-shadow",
        _ => match utility.strip_prefix("border")? {
            "" | "-x" | "-y" | "-t" | "-r" | "-b" | "-l" | "-s" | "-e" => "border-color",
            _ => return None,
        },
    })
}
