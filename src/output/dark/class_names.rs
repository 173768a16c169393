//! Names a token that stands for Tailwind's classes. Those say nothing of their place, so the name
//! tells how strongly the colour stands out from the page, which holds in both themes.
//!
//! | Class | Token and new class |
//! |-|-|
//! | `text-gray-600`, `bg-gray-50` | `text-muted`, `bg-subtle` |
//! | `text-red-700`, `bg-red-50` | `text-red-strong`, `bg-red-subtle` |
//! | `text-brand` | `text-brand-ink`, since `text-brand` is taken |

use super::rules::{InClass, Literal};
use crate::base::color::Color;
use crate::model::role::Role;

/// For each word, the last step of Tailwind's scale that gets it. White is 0, and black 1000.
type Ladder = [(u16, &'static str)];

const TEXT: &Ladder = &[
    (300, "faintest"),
    (400, "faint"),
    (500, "subtle"),
    (600, "muted"),
    (700, "body"),
    (800, "strong"),
    (900, "stronger"),
    (1000, "strongest"),
];
const COLORED_TEXT: &Ladder = &[
    (400, "faint"),
    (500, "subtle"),
    (600, ""),
    (700, "strong"),
    (800, "stronger"),
    (1000, "strongest"),
];
const FILL: &Ladder = &[
    (0, "surface"),
    (50, "subtle"),
    (100, "muted"),
    (200, "strong"),
    (300, "stronger"),
    (400, "strongest"),
    (500, "solid"),
    (700, "solid-strong"),
    (900, "inverse"),
    (1000, "inverse-strong"),
];
const LINE: &Ladder = &[
    (0, "surface"),
    (50, "faint"),
    (100, "subtle"),
    (200, "default"),
    (300, "strong"),
    (400, "stronger"),
    (1000, "strongest"),
];

/// The colour's name in its class. One in brackets gets the name that the palette would give it.
pub fn color_name(literal: &Literal) -> Option<String> {
    /// The least lightness of each step in Tailwind's greys.
    const STEPS: [(f32, u16); 10] = [
        (0.995, 0),
        (0.975, 50),
        (0.95, 100),
        (0.9, 200),
        (0.79, 300),
        (0.63, 400),
        (0.5, 500),
        (0.41, 600),
        (0.32, 700),
        (0.24, 800),
    ];
    if let InClass::Named(name) = literal.in_class.as_ref()? {
        return Some(name.clone());
    }
    let lightness = literal.color.oklch().l;
    let step = STEPS.iter().find(|(least, _)| lightness >= *least).map_or(900, |(_, step)| *step);
    Some(format!("{}-{step}", literal.color.family()))
}

/// The names without the role, best first. `name` is the colour's in the class, such as `gray-600`.
pub fn purposes(name: &str, color: Color, role: Role) -> Vec<String> {
    if color.alpha < 255 {
        return vec!["wash".into(), format!("wash-{}", (color.opacity() * 100.0).round())];
    }
    let (hue, step) = match name {
        "white" => (name, Some(0)),
        "black" => (name, Some(1000)),
        _ => name.rsplit_once('-').map_or((name, None), |(hue, step)| (hue, step.parse().ok())),
    };
    let is_grey =
        ["white", "black", "gray", "grey", "slate", "zinc", "neutral", "stone"].contains(&hue);
    let (ladder, noun) = match role {
        Role::Text | Role::Icon => (if is_grey { TEXT } else { COLORED_TEXT }, "ink"),
        Role::Background => (FILL, "fill"),
        Role::Border | Role::Shadow => (LINE, "line"),
    };
    let rung = step.and_then(|step: u16| ladder.iter().find(|(last, _)| step <= *last));
    let Some((_, word)) = rung else { return vec![format!("{name}-{noun}")] };
    let mut names = Vec::from_iter(is_grey.then(|| (*word).to_owned()));
    names.push(format!("{hue}-{word}").trim_end_matches('-').to_owned());
    names.push(format!("{name}-{noun}"));
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_never_that_of_the_class_it_replaces() {
        for (name, role, expected) in [
            ("gray-600", Role::Text, "muted gray-muted gray-600-ink"),
            ("red-600", Role::Text, "red red-600-ink"),
            ("red-50", Role::Background, "red-subtle red-50-fill"),
            ("sea-green", Role::Border, "sea-green-line"),
        ] {
            assert_eq!(purposes(name, Color::BLACK, role).join(" "), expected);
        }
    }
}
