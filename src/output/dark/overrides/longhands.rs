//! Takes the colour out of a shorthand, so that an override changes no width and no position.
//!
//! `border-top: 1px solid #ddd` gives `border-top-color: #ddd`, and `background: url(a.png)` gives
//! `background-color: transparent` and `background-image: url(a.png)`.

use crate::base::text::{as_call, contains_ignore_case, split_top_level};
use crate::model::syntax::property;
use crate::output::dark::custom_properties::CustomProperties;
use crate::output::dark::rules::Declaration;

const GLOBAL_KEYWORDS: [&str; 5] = ["inherit", "initial", "unset", "revert", "revert-layer"];

pub struct Longhand {
    pub property: String,
    pub value: String,
}

/// `None` where a `var()` may stand for any part, so that the shorthand has to stay whole.
pub fn split(declaration: &Declaration, properties: &CustomProperties) -> Option<Vec<Longhand>> {
    let (name, value) = (declaration.property.as_str(), declaration.value.as_str());
    let longhand = |property: &str, value: &str| Longhand {
        property: property.to_owned(),
        value: value.to_owned(),
    };
    let has_color_part =
        property::is_line_shorthand(property::unprefixed(name)) || name == "text-decoration";
    let names: Vec<String> = match name {
        "all" => ["color", "background-color", "background-image", "border-color", "box-shadow"]
            .map(String::from)
            .into(),
        "background" => vec!["background-color".into(), "background-image".into()],
        _ if has_color_part && !declaration.is_custom() => vec![format!("{name}-color")],
        _ => return Some(vec![longhand(name, value)]),
    };
    if GLOBAL_KEYWORDS.iter().any(|keyword| value.eq_ignore_ascii_case(keyword)) {
        return Some(names.iter().map(|name| longhand(name, value)).collect());
    }
    let (mut color, mut images, mut has_unknown) = (None, Vec::new(), false);
    for layer in split_top_level(value, b',') {
        let mut image = "none";
        for piece in pieces(layer) {
            match as_call(piece).map(|(function, _)| function) {
                _ if properties.is_color(piece) => color = Some(piece),
                Some("var") => has_unknown = true,
                Some(function) if is_image(function) => image = piece,
                _ => {}
            }
        }
        images.push(image);
    }
    match name {
        "all" => None,
        "background" if has_unknown => None,
        "background" => Some(vec![
            longhand(&names[0], color.unwrap_or("transparent")),
            longhand(&names[1], &images.join(", ")),
        ]),
        _ if has_unknown && color.is_none() => None,
        _ => Some(vec![longhand(&names[0], color.unwrap_or("currentcolor"))]),
    }
}

/// Minifiers leave out the space in `url(a.png)no-repeat` and `solid#fff`.
fn pieces(layer: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    for mut word in split_top_level(layer, b' ') {
        while !word.is_empty() {
            let end = match word.find(['(', '#']) {
                Some(at) if word[at..].starts_with('(') => {
                    let rest = crate::base::text::split_parenthesized(&word[at..]);
                    word.len() - rest.map_or(0, |(_, after)| after.len())
                }
                Some(at) if at > 0 => at,
                _ => word.len(),
            };
            pieces.push(&word[..end]);
            word = &word[end..];
        }
    }
    pieces
}

fn is_image(function: &str) -> bool {
    ["url", "gradient", "image", "cross-fade", "paint"]
        .iter()
        .any(|name| contains_ignore_case(function, name))
}

/// The groups of properties that a declaration may override, or be overridden by.
///
/// All of a border's colours count as one group, which can only make for a needless override.
pub fn groups(property: &str) -> Vec<&str> {
    if property.starts_with("--") {
        return vec![property];
    }
    let property = property::unprefixed(property);
    let families = [
        ["border", "border-color", "border-*"],
        ["outline", "outline-color", "outline-*"],
        ["column-rule", "column-rule-color", "column-rule-*"],
        ["text-decoration", "text-decoration-color", "text-decoration-*"],
    ];
    if let Some([_, color, rest]) = families.into_iter().find(|own| property.starts_with(own[0])) {
        return match property {
            _ if property.ends_with("-color") => vec![color],
            _ if property::is_line_shorthand(property) || property == "text-decoration" => {
                vec![color, rest]
            }
            _ => vec![rest],
        };
    }
    match property {
        "background" => vec!["background-color", "background-image", "background-*"],
        "background-color" | "background-image" => vec![property],
        _ if property.starts_with("background-") => vec!["background-*"],
        _ => vec![property],
    }
}
