//! The constant values of Sass and Stylus expressions.

use std::rc::Rc;

use crate::color::Color;
use crate::limits;
use crate::text::{as_call, is_name_byte, split_name, split_top_level, unquote};

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Unknown,
    Null,
    Color(Color),
    /// Quoted or not: Sass finds a map's key either way.
    Text(String),
    Number(String),
    Map(Rc<Vec<(Constant, Constant)>>),
}

/// Sass treats `-` and `_` in a name as the same.
pub fn normal_name(name: &str) -> String {
    name.replace('_', "-")
}

/// One literal colour. `color-mix()` is excluded: it has to stay for browsers to compute.
pub fn literal_color(text: &str) -> Option<Color> {
    let is_plain = as_call(text)
        .is_none_or(|(name, inside)| crate::color::is_notation(name) && !inside.contains("from"));
    Color::parse(text).filter(|_| is_plain)
}

/// `name` or `namespace.name`, where the name has a `$`.
pub fn is_variable(text: &str) -> bool {
    text.split_once('$').is_some_and(|(namespace, name)| {
        name.bytes().all(is_name_byte) && matches!(split_name(namespace), ("", "") | (_, "."))
    })
}

/// Evaluates Sass text without comments; `variable` looks a name up.
pub fn evaluate(text: &str, variable: &mut dyn FnMut(&str) -> Constant) -> Constant {
    if crate::text::nests_deeper_than(text, limits::VALUE_NESTING) {
        return Constant::Unknown;
    }
    term(text, variable).unwrap_or(Constant::Unknown)
}

fn term(text: &str, variable: &mut dyn FnMut(&str) -> Constant) -> Option<Constant> {
    if is_variable(text) {
        return Some(variable(text));
    }
    if let Some(color) = literal_color(text) {
        return Some(Constant::Color(color));
    }
    let Some((function, inside)) = as_call(text) else {
        let inner = unquote(text);
        return match text {
            "null" => Some(Constant::Null),
            _ if inner.is_empty() || !inner.bytes().all(is_name_byte) => None,
            _ if text.starts_with(|c: char| c.is_ascii_digit()) => {
                Some(Constant::Number(text.into()))
            }
            _ => Some(Constant::Text(inner.into())),
        };
    };
    let parts: Vec<&str> =
        split_top_level(inside, b',').into_iter().filter(|part| !part.is_empty()).collect();
    let mut known = |text: &str| term(text, variable).unwrap_or(Constant::Unknown);
    match (function.replace('.', "-").as_str(), &parts[..]) {
        ("", _) => {
            let pair = |part: &&str| match split_top_level(part, b':')[..] {
                [key, value] => Some((Some(known(key)).filter(is_key)?, known(value))),
                _ => None,
            };
            Some(Constant::Map(Rc::new(parts.iter().map(pair).collect::<Option<_>>()?)))
        }
        ("map-get", [map, keys @ ..]) if !keys.is_empty() => {
            let map = known(map);
            keys.iter().try_fold(map, |map, key| {
                let (Constant::Map(pairs), key) = (map, Some(known(key)).filter(is_key)?) else {
                    return None;
                };
                // A missing key gives null, but two spellings of a number may be one key.
                pairs.iter().rfind(|(known, _)| *known == key).map(|(_, value)| value.clone())
            })
        }
        ("map-merge", [first, second]) => match (known(first), known(second)) {
            (Constant::Map(first), Constant::Map(second)) => {
                let kept =
                    first.iter().filter(|(key, _)| second.iter().all(|(other, _)| other != key));
                Some(Constant::Map(Rc::new(kept.chain(second.iter()).cloned().collect())))
            }
            _ => None,
        },
        _ => None,
    }
}

fn is_key(value: &Constant) -> bool {
    matches!(value, Constant::Text(_) | Constant::Number(_) | Constant::Color(_))
}

impl Constant {
    /// Maps are never compared: nested ones can share parts and be exponentially large.
    pub fn is_certainly(&self, other: &Self) -> bool {
        !matches!(self, Self::Map(_) | Self::Unknown) && self == other
    }
}
