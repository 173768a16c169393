//! Tokens that hold a colour's channels, for use as `hsl(var(--primary))` or with an opacity.

use crate::base::color::Color;

/// How the channels are written, and so the function that they need.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Form {
    /// `rgb`, `hsl` or `oklch`.
    pub function: &'static str,
    pub has_commas: bool,
}

/// Reads `240 100% 50%`, `0, 170, 119` or `0.6 0.2 250`.
pub fn parse(value: &str) -> Option<(Form, Color)> {
    if !value.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        return None;
    }
    let parts: Vec<&str> =
        value.split([' ', ',']).filter(|part| !part.is_empty()).take(4).collect();
    let [first, second, third] = parts[..] else { return None };
    let is_below = |part: &str, limit: f32| part.parse().is_ok_and(|number: f32| number <= limit);
    let function = if second.ends_with('%') && third.ends_with('%') && !first.ends_with('%') {
        "hsl"
    } else if first.contains(['%', '.']) && is_below(second, 0.5) {
        "oklch"
    } else if parts.iter().all(|part| is_below(part, 255.0)) {
        "rgb"
    } else {
        return None;
    };
    let form = Form { function, has_commas: value.contains(',') };
    Some((form, Color::parse(&format!("{function}({value})"))?))
}

impl Form {
    /// `function` is the function as the project spells it, and `opacity` is from 0 to 1.
    pub fn wrap(self, function: &str, channels: &str, opacity: Option<f64>) -> String {
        match opacity {
            None => format!("{function}({channels})"),
            Some(opacity) if self.has_commas => {
                format!("{}a({channels}, {opacity})", self.function)
            }
            Some(opacity) => format!("{function}({channels} / {opacity})"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_form_tells_the_function() {
        let function = |value| parse(value).map(|(form, color)| (form.function, color.to_string()));
        assert_eq!(function("240 100% 50%"), Some(("hsl", "#0000ff".into())));
        assert_eq!(function("0, 170, 119"), Some(("rgb", "#00aa77".into())));
        assert_eq!(function("100% 0 0"), Some(("oklch", "#ffffff".into())));
        for other in ["0 1px 2px", "1 2", "1 2 3 4", "300 400 500"] {
            assert_eq!(function(other), None, "{other}");
        }
    }
}
