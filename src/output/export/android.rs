//! Android resources. A file holds one theme, since Android picks among themes by folder.

use super::native::{self, Native, argb, number};
use super::{Export, Identifiers, NOTICE};
use crate::base::error::Result;
use crate::base::text::words::NameStyle;
use crate::model::theme::REFERENCE;

/// A resource's name becomes a Java field.
const KEYWORDS: &str = "abstract assert boolean break byte case catch char class const continue default do double else enum \
    extends false final finally float for goto if implements import instanceof int interface long native new null package \
    private protected public return short static strictfp super switch synchronized this throw throws transient true try void \
    volatile while";

pub fn write(export: &mut Export) -> Result<String> {
    let mode = export.target.only_mode(export.theme)?.unwrap_or(REFERENCE);
    let mut names = Identifiers::new(NameStyle::Snake, KEYWORDS);
    let mut xml =
        format!("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<!-- {NOTICE} -->\n<resources>\n");
    for mut row in native::rows(export, &mut names) {
        let Some(members) = members(row.values.swap_remove(mode)) else {
            export.skip(row.token, "Android has gradients and layered shadows only as drawables");
            continue;
        };
        // An XML comment cannot hold two hyphens in a row.
        let comment = export
            .comment(row.token, "", "")
            .replace("--", "‐‐")
            .replace(['\u{fffe}', '\u{ffff}'], "");
        xml.extend((!comment.is_empty()).then(|| format!("    <!--{} -->\n", comment.trim_end())));
        for (suffix, (element, attributes, content)) in members {
            let name = if suffix.is_empty() {
                row.name.clone()
            } else {
                names.next(&format!("{} {suffix}", row.name))
            };
            xml += &format!("    <{element} name=\"{name}\"{attributes}>{content}</{element}>\n");
        }
    }
    Ok(xml + "</resources>\n")
}

/// An element's name, its other attributes and its content.
type Resource = (&'static str, &'static str, String);

/// A composite becomes one resource for each member.
fn members(value: Native) -> Option<Vec<(&'static str, Resource)>> {
    let color = |color| ("color", "", format!("#{}", argb(color)));
    let size = |value: f64, unit: &str| ("dimen", "", number(value) + unit);
    let integer = |value: f64| ("integer", "", number(value.round()));
    let family = |name: &str| {
        ("string", " translatable=\"false\"", native::string(name, native::utf16_escape))
    };
    Some(match value {
        Native::Color(own) => vec![("", color(own))],
        Native::Length(length) => vec![("", size(length, "dp"))],
        Native::Number(value) => {
            vec![("", ("item", " type=\"dimen\" format=\"float\"", number(value)))]
        }
        Native::Milliseconds(duration) => vec![("", integer(duration))],
        Native::FontWeight(weight) => vec![("", integer(weight.into()))],
        Native::FontFamily(name) => vec![("", family(&name))],
        Native::Border { width, color: own } => {
            vec![("width", size(width, "dp")), ("color", color(own))]
        }
        Native::Shadows(layers) => {
            let [shadow] = &layers[..] else { return None };
            vec![
                ("color", color(shadow.color)),
                ("x", size(shadow.x, "dp")),
                ("y", size(shadow.y, "dp")),
                ("blur", size(shadow.blur, "dp")),
            ]
        }
        Native::Typography {
            family: name,
            size: font_size,
            weight,
            line_height,
            letter_spacing,
        } => {
            let mut all = vec![
                ("family", family(&name)),
                ("size", size(font_size, "sp")),
                ("weight", integer(weight.into())),
            ];
            all.extend(line_height.map(|height| ("line height", size(height, "sp"))));
            all.push(("letter spacing", size(letter_spacing, "sp")));
            all
        }
        Native::Gradient { .. } => return None,
    })
}
