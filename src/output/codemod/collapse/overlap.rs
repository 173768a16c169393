//! Whether two properties set some of the same things.

use crate::model::syntax::property;

/// The shorthands that can hold a colour, and the properties that are a colour alone.
const FAMILIES: [&str; 8] = [
    "background",
    "border",
    "outline",
    "column-rule",
    "text-decoration",
    "text-emphasis",
    "text-stroke",
    "caret",
];
const SIDES: [&str; 4] = ["top", "right", "bottom", "left"];

/// `border` for `border-top-color`. Empty for `all` and a computed name, which may be anything.
pub fn family(name: &str) -> &str {
    let name = property::unprefixed(name);
    let is_in = |family: &&str| {
        name.strip_prefix(family).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
    };
    match FAMILIES.into_iter().find(is_in) {
        Some(family) => family,
        None if name == "all" || name.contains('{') => "",
        None => name,
    }
}

/// Whether `other` sets something that `own`, which holds a colour, sets too.
pub fn overlaps(own: &str, other: &str) -> bool {
    let (own, other) = (property::unprefixed(own), property::unprefixed(other));
    if family(other).is_empty() || own == other {
        return true;
    }
    let side = |name: &str| SIDES.into_iter().find(|side| name.contains(side));
    let is_apart =
        ["radius", "collapse", "spacing", "offset"].iter().any(|word| other.contains(word));
    family(own) == family(other)
        && !is_apart
        && side(own).zip(side(other)).is_none_or(|(a, b)| a == b)
        // `border-color` leaves `border-width` alone, and `border` does not.
        && (!own.ends_with("color") || property::takes_color(other) || other.contains('{'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shorthands_and_sides() {
        for (own, other) in [
            ("border-top-color", "border"),
            ("background", "background-size"),
            ("color", "all"),
            ("border-color", "border-inline-start"),
        ] {
            assert!(overlaps(own, other), "{own} {other}");
        }
        for (own, other) in [
            ("border-top-color", "border-left"),
            ("border", "border-radius"),
            ("background-color", "background-size"),
            ("color", "caret-color"),
        ] {
            assert!(!overlaps(own, other), "{own} {other}");
        }
    }
}
