//! Jetpack Compose: an interface of tokens, and an object for each theme.

use super::identifiers::capitalized;
use super::native::{self, Native, Shadow, argb, number};
use super::{Export, Identifiers, NOTICE};
use crate::base::error::{Error, Result};
use crate::base::text::words::NameStyle;

/// With the members that a token's name would hide: `dp`, `sp` and `getClass`.
const KEYWORDS: &str = "as break class continue do else false for fun if in interface is null object package return super this \
    throw true try typealias typeof val var when while dp sp";

const IMPORTS: [&str; 10] = [
    "foundation.BorderStroke",
    "ui.geometry.Offset",
    "ui.graphics.Brush",
    "ui.graphics.Color",
    "ui.graphics.Shadow",
    "ui.text.TextStyle",
    "ui.text.font.FontWeight",
    "ui.unit.Dp",
    "ui.unit.dp",
    "ui.unit.sp",
];

pub fn write(export: &mut Export) -> Result<String> {
    let package = export.target.package.as_deref().unwrap_or("theme");
    let is_name = |part: &str| {
        part.starts_with(char::is_alphabetic)
            && part.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    if !package.split('.').all(is_name) {
        return Err(Error::usage(format!(
            "`{package}` is no Kotlin package; give one like com.example.theme"
        )));
    }
    let mut rows = native::rows(export, &mut Identifiers::new(NameStyle::Camel, KEYWORDS));
    rows.retain(|row| {
        let is_supported = row.values.iter().all(|value| expression(value).is_some());
        if !is_supported {
            export.skip(row.token, "a Compose brush cannot take a slanted angle without a size");
        }
        is_supported
    });

    let imports: String =
        IMPORTS.iter().map(|name| format!("import androidx.compose.{name}\n")).collect();
    let mut code =
        format!("// {NOTICE}\npackage {package}\n\n{imports}\ninterface ThemeTokens {{\n");
    for row in &rows {
        let (kind, _) = expression(&row.values[0]).unwrap_or_default();
        code += &format!(
            "{}    val {}: {kind}\n",
            export.comment(row.token, "    /**", " */"),
            row.name
        );
    }
    let mut themes = Identifiers::new(NameStyle::Camel, "theme");
    for (index, mode) in export.theme.modes.iter().enumerate() {
        code += &format!(
            "}}\n\nobject {}Tokens : ThemeTokens {{\n",
            capitalized(&themes.next(&mode.name))
        );
        for row in &rows {
            // Getters, since one initialiser for thousands of tokens is past the JVM's method size.
            code.extend(expression(&row.values[index]).map(|(kind, value)| {
                format!("    override val {}: {kind} get() = {value}\n", row.name)
            }));
        }
    }
    Ok(code + "}\n")
}

/// The Kotlin type and expression.
fn expression(value: &Native) -> Option<(&'static str, String)> {
    let color = |color| format!("Color(0x{})", argb(color));
    let sized = |value: f64, unit: &str| {
        if value < 0.0 {
            format!("({}).{unit}", number(value))
        } else {
            format!("{}.{unit}", number(value))
        }
    };
    Some(match value {
        Native::Color(own) => ("Color", color(*own)),
        Native::Length(length) => ("Dp", sized(*length, "dp")),
        Native::Number(value) => ("Float", number(*value) + "f"),
        Native::Milliseconds(duration) => ("Long", number(duration.round()) + "L"),
        Native::FontFamily(name) => ("String", native::string(name, native::utf16_escape)),
        Native::FontWeight(weight) => ("FontWeight", format!("FontWeight({weight})")),
        Native::Border { width, color: own } => {
            ("BorderStroke", format!("BorderStroke({}, {})", sized(*width, "dp"), color(*own)))
        }
        Native::Shadows(layers) => {
            let shadow = |s: &Shadow| {
                format!(
                    "Shadow({}, Offset({}f, {}f), {}f)",
                    color(s.color),
                    number(s.x),
                    number(s.y),
                    number(s.blur)
                )
            };
            (
                "List<Shadow>",
                format!("listOf({})", layers.iter().map(shadow).collect::<Vec<_>>().join(", ")),
            )
        }
        Native::Typography { size, weight, line_height, letter_spacing, .. } => {
            let line_height = line_height
                .map(|height| format!(", lineHeight = {}", sized(height, "sp")))
                .unwrap_or_default();
            let (size, spacing) = (sized(*size, "sp"), sized(*letter_spacing, "sp"));
            (
                "TextStyle",
                format!(
                    "TextStyle(fontSize = {size}, fontWeight = FontWeight({weight}), letterSpacing = {spacing}{line_height})"
                ),
            )
        }
        Native::Gradient { angle, stops } => {
            let (brush, is_reversed) = match angle {
                None => ("radialGradient", false),
                Some(angle @ (0.0 | 180.0)) => ("verticalGradient", *angle == 0.0),
                Some(angle @ (90.0 | 270.0)) => ("horizontalGradient", *angle == 270.0),
                Some(_) => return None,
            };
            let stop = |&(own, at): &(_, f64)| {
                format!("{}f to {}", number(if is_reversed { 1.0 - at } else { at }), color(own))
            };
            let mut stops: Vec<String> = stops.iter().map(stop).collect();
            if is_reversed {
                stops.reverse();
            }
            ("Brush", format!("Brush.{brush}({})", stops.join(", ")))
        }
    })
}
