//! SwiftUI: a protocol of tokens, and a struct for each theme.

use super::identifiers::capitalized;
use super::native::{self, Native, Shadow, number};
use super::{Export, Identifiers, NOTICE};
use crate::base::color::Color;
use crate::base::text::words::NameStyle;

const KEYWORDS: &str = "as associatedtype await break case catch class continue default defer deinit do else enum extension \
    fallthrough false fileprivate for func guard if import in init inout internal is let nil operator precedencegroup private \
    protocol public repeat rethrows return self static struct subscript super switch throw throws true try typealias var where while";

const SUPPORT_TYPES: &str = "public struct TokenShadow { public let color: Color; public let x, y, radius: CGFloat }
public struct TokenBorder { public let color: Color; public let width: CGFloat }
public struct TokenTypography { public let font: Font; public let lineHeight: CGFloat?; public let tracking: CGFloat }
";

const WEIGHTS: [&str; 9] =
    ["ultraLight", "thin", "light", "regular", "medium", "semibold", "bold", "heavy", "black"];

pub fn write(export: &mut Export) -> String {
    let rows = native::rows(export, &mut Identifiers::new(NameStyle::Camel, KEYWORDS));
    let mut code =
        format!("// {NOTICE}\nimport SwiftUI\n\n{SUPPORT_TYPES}\npublic protocol ThemeTokens {{\n");
    for row in &rows {
        code += &format!(
            "{}    var {}: {} {{ get }}\n",
            export.comment(row.token, "    ///", ""),
            row.name,
            expression(&row.values[0]).0
        );
    }
    let mut themes = Identifiers::new(NameStyle::Camel, "theme");
    for (index, mode) in export.theme.modes.iter().enumerate() {
        code += &format!(
            "}}\n\npublic struct {}Tokens: ThemeTokens {{\n    public init() {{}}\n",
            capitalized(&themes.next(&mode.name))
        );
        for row in &rows {
            let (kind, value) = expression(&row.values[index]);
            code += &format!("    public var {}: {kind} {{ {value} }}\n", row.name);
        }
    }
    code + "}\n"
}

/// SwiftUI's sRGB is extended, so a wide-gamut colour needs no clipping.
fn color(color: Color) -> String {
    let [red, green, blue] = color.unit().map(|channel| number(channel.into()));
    format!(
        "Color(.sRGB, red: {red}, green: {green}, blue: {blue}, opacity: {})",
        color.short_opacity()
    )
}

/// The Swift type and expression.
fn expression(value: &Native) -> (&'static str, String) {
    let string =
        |text: &str| native::string(text, |character| character.escape_unicode().to_string());
    let weight = |weight: u16| WEIGHTS[usize::from((weight + 50) / 100).clamp(1, 9) - 1];
    match value {
        Native::Color(own) => ("Color", color(*own)),
        Native::Length(length) => ("CGFloat", number(*length)),
        Native::Number(value) => ("Double", number(*value)),
        Native::Milliseconds(duration) => ("TimeInterval", number(duration / 1000.0)),
        Native::FontFamily(name) => ("String", string(name)),
        Native::FontWeight(own) => ("Font.Weight", format!(".{}", weight(*own))),
        Native::Border { width, color: own } => (
            "TokenBorder",
            format!("TokenBorder(color: {}, width: {})", color(*own), number(*width)),
        ),
        Native::Shadows(layers) => {
            // A SwiftUI radius is half of a CSS blur.
            let shadow = |s: &Shadow| {
                format!(
                    "TokenShadow(color: {}, x: {}, y: {}, radius: {})",
                    color(s.color),
                    number(s.x),
                    number(s.y),
                    number(s.blur / 2.0)
                )
            };
            (
                "[TokenShadow]",
                format!("[{}]", layers.iter().map(shadow).collect::<Vec<_>>().join(", ")),
            )
        }
        Native::Typography { family, size, weight: own, line_height, letter_spacing } => {
            let font = format!(
                "Font.custom({}, size: {}).weight(.{})",
                string(family),
                number(*size),
                weight(*own)
            );
            let line_height = line_height.map_or("nil".into(), number);
            (
                "TokenTypography",
                format!(
                    "TokenTypography(font: {font}, lineHeight: {line_height}, tracking: {})",
                    number(*letter_spacing)
                ),
            )
        }
        Native::Gradient { angle, stops } => {
            let stop = |&(own, at): &(Color, f64)| {
                format!(".init(color: {}, location: {})", color(own), number(at))
            };
            let stops = stops.iter().map(stop).collect::<Vec<_>>().join(", ");
            let gradient = match angle.map(|degrees| degrees.to_radians().sin_cos()) {
                None => format!("EllipticalGradient(stops: [{stops}])"),
                Some((sin, cos)) => {
                    let point = |side: f64| {
                        format!(
                            "UnitPoint(x: {}, y: {})",
                            number(0.5 + side * sin),
                            number(0.5 - side * cos)
                        )
                    };
                    format!(
                        "LinearGradient(stops: [{stops}], startPoint: {}, endPoint: {})",
                        point(-0.5),
                        point(0.5)
                    )
                }
            };
            ("AnyShapeStyle", format!("AnyShapeStyle({gradient})"))
        }
    }
}
