//! An XML property list for iOS, with one dictionary of tokens for each theme.

use super::native::{self, Native, number};
use super::{Export, Identifiers, NOTICE};
use crate::base::color::Color;
use crate::base::text::escape;
use crate::base::text::words::NameStyle;

pub fn write(export: &mut Export) -> String {
    let rows = native::rows(export, &mut Identifiers::new(NameStyle::Camel, ""));
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!DOCTYPE plist PUBLIC \"-//Apple//DTD PLIST 1.0//EN\" \"http://www.apple.com/DTDs/PropertyList-1.0.dtd\">\n<!-- {NOTICE} -->\n<plist version=\"1.0\">\n<dict>\n"
    );
    for (index, mode) in export.theme.modes.iter().enumerate() {
        xml += &format!("  <key>{}</key>\n  <dict>\n", escape::xml(&mode.name));
        for row in &rows {
            xml += &format!("    <key>{}</key>{}\n", row.name, value(&row.values[index]));
        }
        xml += "  </dict>\n";
    }
    xml + "</dict>\n</plist>\n"
}

fn real(value: f64) -> String {
    format!("<real>{}</real>", number(value))
}

fn string(text: &str) -> String {
    format!("<string>{}</string>", escape::xml(text))
}

fn dict<'a>(members: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let members: String =
        members.into_iter().map(|(key, value)| format!("<key>{key}</key>{value}")).collect();
    format!("<dict>{members}</dict>")
}

fn array(items: impl Iterator<Item = String>) -> String {
    format!("<array>{}</array>", items.collect::<String>())
}

/// The arguments of `UIColor(red:green:blue:alpha:)`.
fn color(color: Color) -> String {
    let [red, green, blue] = color.bytes().map(|byte| real(f64::from(byte) / 255.0));
    dict([("red", red), ("green", green), ("blue", blue), ("alpha", real(color.short_opacity()))])
}

fn value(native: &Native) -> String {
    match native {
        Native::Color(own) => color(*own),
        Native::Length(value) | Native::Number(value) => real(*value),
        // iOS counts time in seconds.
        Native::Milliseconds(duration) => real(duration / 1000.0),
        Native::FontFamily(name) => string(name),
        Native::FontWeight(weight) => format!("<integer>{weight}</integer>"),
        Native::Gradient { angle, stops } => {
            let stops = stops
                .iter()
                .map(|&(own, at)| dict([("color", color(own)), ("location", real(at))]));
            dict(
                angle
                    .map(|angle| ("angle", real(angle)))
                    .into_iter()
                    .chain([("stops", array(stops))]),
            )
        }
        Native::Shadows(layers) => array(layers.iter().map(|layer| {
            dict([
                ("color", color(layer.color)),
                ("x", real(layer.x)),
                ("y", real(layer.y)),
                ("blur", real(layer.blur)),
            ])
        })),
        Native::Border { width, color: own } => {
            dict([("width", real(*width)), ("color", color(*own))])
        }
        Native::Typography { family, size, weight, line_height, letter_spacing } => {
            let members = [
                ("family", string(family)),
                ("size", real(*size)),
                ("weight", value(&Native::FontWeight(*weight))),
                ("letterSpacing", real(*letter_spacing)),
            ];
            dict(members.into_iter().chain(line_height.map(|height| ("lineHeight", real(height)))))
        }
    }
}
