//! The constant values of Sass and Stylus expressions.

use super::logic;
use std::sync::Arc;

use crate::base::color::Color;
use crate::base::limits;
use crate::base::text::{
    as_call, collapse_whitespace, is_name_byte, split_name, split_top_level, unquote,
};

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Unknown,
    Null,
    Bool(bool),
    Color(Color),
    /// Quoted or not: Sass finds a map's key either way.
    Text(String),
    Number(String),
    Map(Arc<Vec<(Constant, Constant)>>),
}

/// Sass treats `-` and `_` in a name as the same.
pub fn normal_name(name: &str) -> String {
    name.replace('_', "-")
}

/// One literal colour. `color-mix()` is excluded: it has to stay for browsers to compute.
pub fn literal_color(text: &str) -> Option<Color> {
    let is_plain = as_call(text).is_none_or(|(name, inside)| {
        crate::base::color::is_notation(name) && !inside.contains("from")
    });
    Color::parse(text).filter(|_| is_plain)
}

/// `name` or `namespace.name`, where the name has a `$`.
pub fn is_variable(text: &str) -> bool {
    text.split_once('$').is_some_and(|(namespace, name)| {
        name.bytes().all(is_name_byte) && matches!(split_name(namespace), ("", "") | (_, "."))
    })
}

/// Gives the value of a variable, or with arguments, of a call to one of the project's functions.
pub type Names<'a> = dyn FnMut(&str, Option<Arguments>) -> Constant + 'a;

/// Each with its keyword, which is empty for one that goes by position.
pub type Arguments = Vec<(String, Constant)>;

/// Evaluates Sass text without comments.
pub fn evaluate(text: &str, names: &mut Names) -> Constant {
    if crate::base::text::nests_deeper_than(text, limits::VALUE_NESTING) {
        return Constant::Unknown;
    }
    let spaced = collapse_whitespace(&text.replace("==", " == ").replace("!=", " != "));
    logic::expression(&spaced, names).unwrap_or(Constant::Unknown)
}

pub(super) fn term(text: &str, names: &mut Names) -> Option<Constant> {
    if is_variable(text) {
        return Some(names(text, None));
    }
    if let Some(color) = literal_color(text) {
        return Some(Constant::Color(color));
    }
    let Some((function, inside)) = as_call(text) else {
        let inner = unquote(text);
        return match text {
            "null" => Some(Constant::Null),
            _ if text.parse::<f32>().is_ok_and(f32::is_finite) => {
                Some(Constant::Number(text.into()))
            }
            "true" | "false" => Some(Constant::Bool(text == "true")),
            _ if inner.is_empty() || !inner.bytes().all(is_name_byte) => None,
            _ if text.starts_with(|c: char| c.is_ascii_digit()) => {
                Some(Constant::Number(text.into()))
            }
            _ => Some(Constant::Text(inner.into())),
        };
    };
    let parts: Vec<&str> =
        split_top_level(inside, b',').into_iter().filter(|part| !part.is_empty()).collect();
    let mut known = |text: &str| logic::expression(text, names).unwrap_or(Constant::Unknown);
    match (function.replace(['.', '_'], "-").as_str(), &parts[..]) {
        ("", [only]) if split_top_level(only, b':').len() == 1 => {
            (!inside.trim_end().ends_with(',')).then(|| known(only))
        }
        ("if", [condition, then, otherwise]) => {
            let chosen = if known(condition).is_true()? { then } else { otherwise };
            Some(known(chosen))
        }
        ("map-has-key", [map, key]) => match (known(map), known(key)) {
            (Constant::Map(pairs), key) => Some(Constant::Bool(find(&pairs, &key)?.is_some())),
            _ => None,
        },
        ("", _) => {
            let pair = |part: &&str| match split_top_level(part, b':')[..] {
                [key, value] => Some((Some(known(key)).filter(is_key)?, known(value))),
                _ => None,
            };
            Some(Constant::Map(Arc::new(parts.iter().map(pair).collect::<Option<_>>()?)))
        }
        ("map-get", [map, keys @ ..]) if !keys.is_empty() => {
            let map = known(map);
            keys.iter().try_fold(map, |map, key| {
                let (Constant::Map(pairs), key) = (map, Some(known(key)).filter(is_key)?) else {
                    return None;
                };
                Some(find(&pairs, &key)?.cloned().unwrap_or(Constant::Null))
            })
        }
        ("map-merge", [first, second]) => match (known(first), known(second)) {
            (Constant::Map(first), Constant::Map(second)) => {
                let kept =
                    first.iter().filter(|(key, _)| second.iter().all(|(other, _)| other != key));
                Some(Constant::Map(Arc::new(kept.chain(second.iter()).cloned().collect())))
            }
            _ => None,
        },
        ("rgba" | "rgb", [color, alpha]) => match (known(color), known(alpha)) {
            (Constant::Color(color), Constant::Number(alpha)) => {
                with_opacity(color, &alpha).map(Constant::Color)
            }
            _ => None,
        },
        ("type-of" | "meta-type-of", [value]) => {
            Some(Constant::Text(known(value).type_name()?.into()))
        }
        _ if inside.contains("...") => None,
        _ => {
            let argument = |part: &str| match split_top_level(part, b':')[..] {
                [keyword, value] => (normal_name(keyword), known(value)),
                _ => (String::new(), known(part)),
            };
            let arguments = parts.into_iter().map(argument).collect();
            Some(names(function, Some(arguments)))
        }
    }
}

/// `rgba($color, 0.5)` is how Sass writes a translucent colour, rather than a derived one.
fn with_opacity(color: Color, alpha: &str) -> Option<Color> {
    let alpha: f32 = alpha.parse().ok()?;
    (color.in_srgb() && (0.0..=1.0).contains(&alpha)).then(|| Color::from_unit(color.unit(), alpha))
}

/// The key's value, or that there is none. `None` if that cannot be told: two spellings of a
/// number may be one key.
fn find<'a>(pairs: &'a [(Constant, Constant)], key: &Constant) -> Option<Option<&'a Constant>> {
    match pairs.iter().rfind(|(known, _)| known == key) {
        Some((_, value)) => Some(Some(value)),
        None => pairs.iter().all(|(known, _)| known.equals(key) == Some(false)).then_some(None),
    }
}

fn is_key(value: &Constant) -> bool {
    matches!(value, Constant::Text(_) | Constant::Number(_) | Constant::Color(_))
}

impl Constant {
    /// Sass takes every value but `false` and `null` as true.
    pub fn is_true(&self) -> Option<bool> {
        (*self != Self::Unknown).then_some(!matches!(self, Self::Null | Self::Bool(false)))
    }

    fn type_name(&self) -> Option<&'static str> {
        Some(match self {
            Self::Null => "null",
            Self::Bool(_) => "bool",
            Self::Color(_) => "color",
            Self::Number(_) => "number",
            // `-2px` is read as text here, and `()` is a list as much as a map.
            Self::Text(text) if !text.starts_with('-') => "string",
            Self::Map(pairs) if !pairs.is_empty() => "map",
            _ => return None,
        })
    }

    /// Sass's `==`, where that is certain.
    pub fn equals(&self, other: &Self) -> Option<bool> {
        if self.type_name()? != other.type_name()? {
            return Some(false);
        }
        match (self, other) {
            (Self::Map(_), _) => None,
            // `1.0` equals `1`, and colours that agree as bytes may differ in a fraction.
            (Self::Number(_), _) => (self == other).then_some(true),
            (Self::Color(_), _) => (self != other).then_some(false),
            _ => Some(self == other),
        }
    }

    /// Maps are never compared: nested ones can share parts and be exponentially large.
    pub fn is_certainly(&self, other: &Self) -> bool {
        !matches!(self, Self::Map(_) | Self::Unknown) && self == other
    }
}
