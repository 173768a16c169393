//! What CSS properties do with colours. Names are in lower case.

/// The property without a vendor prefix or an old `*` or `_` hack.
#[inline]
pub fn unprefixed(property: &str) -> &str {
    match property.as_bytes() {
        [b'*' | b'_', ..] => &property[1..],
        [b'-', second, ..] if *second != b'-' => {
            property[1..].split_once('-').map_or(property, |(_, rest)| rest)
        }
        _ => property,
    }
}

/// Whether a bare colour, and so a colour name, can stand in the property's value.
#[inline]
pub fn takes_color(property: &str) -> bool {
    let property = unprefixed(property);
    property.ends_with("color")
        || is_line_shorthand(property)
        || matches!(
            property,
            "background"
                | "box-shadow"
                | "text-shadow"
                | "text-decoration"
                | "text-emphasis"
                | "fill"
                | "stroke"
                | "caret"
        )
}

/// Shorthands of a width, a style and a colour.
pub fn is_line_shorthand(property: &str) -> bool {
    match property.strip_prefix("border") {
        Some("") => true,
        Some(side) => ["top", "right", "bottom", "left", "block", "inline", "start", "end", "}"]
            .iter()
            .any(|ending| side.ends_with(ending)),
        None => matches!(property, "outline" | "column-rule" | "row-rule" | "text-stroke"),
    }
}

/// Properties where a colour is only an opacity or a shape, and must not follow a theme.
pub fn is_mask(property: &str) -> bool {
    let property = unprefixed(property);
    property.starts_with("mask") || matches!(property, "shape-outside" | "box-reflect")
}

/// Functions that the browser evaluates and that take colours as they are.
pub fn is_runtime_function(name: &str) -> bool {
    name.ends_with("-gradient") && is_gradient(unprefixed(name))
        || matches!(
            name,
            "drop-shadow" | "color-mix" | "light-dark" | "contrast-color" | "cross-fade" | "image"
        )
}

fn is_gradient(name: &str) -> bool {
    let name = name.strip_prefix("repeating-").unwrap_or(name);
    matches!(name, "linear-gradient" | "radial-gradient" | "conic-gradient" | "gradient")
}

/// Whether an SVG element's attribute is the CSS property of the same name.
pub fn is_paint_attribute(element: &str, attribute: &str) -> bool {
    const ELEMENTS: [&str; 17] = [
        "svg",
        "g",
        "path",
        "rect",
        "circle",
        "ellipse",
        "line",
        "polyline",
        "polygon",
        "text",
        "tspan",
        "use",
        "symbol",
        "stop",
        "feFlood",
        "feDropShadow",
        "marker",
    ];
    ["fill", "stroke", "color", "stop-color", "flood-color"].contains(&attribute)
        && ELEMENTS.contains(&element)
}
