//! Colours that stay the same in every theme on purpose.

use super::is_grey;
use crate::base::color::Color;
use crate::base::text::words;
use crate::judging::backdrop::{Paint, Slot};
use crate::judging::choose;
use crate::judging::context::Context;
use crate::judging::lint::disable;
use crate::model::lexicon;
use crate::model::role::Role;
use crate::model::survey::Name;
use crate::model::survey::cascade::Declared;
use crate::model::syntax::{Kind, NodeId, Sheet};

/// These show a picture or another document, which was made for a white ground.
const PICTURES: [&str; 14] = [
    "img", "image", "iframe", "canvas", "video", "embed", "qr", "qrcode", "barcode", "captcha",
    "logo", "favicon", "swatch", "picture",
];
/// The white part of these controls is white in every theme.
const KNOBS: [&str; 9] =
    ["knob", "thumb", "handle", "slider", "switch", "toggle", "dot", "checkmark", "tick"];

pub fn applies(context: &Context, declared: &Declared, color: Color) -> bool {
    let (sheet, id) = (context.sheet, declared.node);
    sheet.ancestors(id).any(|block| sheet.is_keyframes(block))
        || sheet
            .comments_about(id)
            .into_iter()
            .any(|comment| lexicon::says_it_is_meant(comment) || comment.contains(disable::KEPT))
        || is_left_to_the_theme(context, declared)
        || is_named_after_it(context, id, color)
        || (declared.slot == Slot::Background && is_no_surface(context, id, color))
        || is_in_palette(context, declared, color)
}

/// The token has other values than the themes show; or it is named for its purpose and used for it
/// all over the project, so that its authors have seen it in every theme.
fn is_left_to_the_theme(context: &Context, declared: &Declared) -> bool {
    const ESTABLISHED_USES: u32 = 6;
    let Paint::Variable { name, .. } = &declared.paint else { return false };
    let survey = context.project.survey();
    let role = Role::of_property(&context.sheet.property(declared.node));
    let uses = survey.tally(Name::of(name)).zip(role).map_or(0, |(all, role)| all.in_role(role));
    context.theme.token(name).is_some_and(|token| token.caveats.is_redefined)
        || survey.definitions(name).any(|(_, own)| own.is_limited || !own.is_global())
        || (uses >= ESTABLISHED_USES && !choose::is_named_by_look(name))
}

/// The words in the names of the styled element, or of the component that the block makes.
fn has_word(context: &Context, id: NodeId, is_wanted: impl Fn(&str) -> bool) -> bool {
    let has = |name: &str| words::split(name).any(|word| is_wanted(&word.to_ascii_lowercase()));
    let block = context.sheet.context(id);
    let mut subjects = block.selectors().iter().flat_map(|selector| selector.subject());
    subjects.any(|part| has(part.name()))
        || (block.is_outside_rules() && block.names.first().is_some_and(|name| has(name)))
}

/// `.text-black` and `.label.yellow` are asked for by their colour.
fn is_named_after_it(context: &Context, id: NodeId, color: Color) -> bool {
    let names_it = |word: &str| {
        Color::from_name(word).is_some_and(|named| match is_grey(color) {
            true => named.distance(color) < 10.0,
            false => !is_grey(named),
        })
    };
    has_word(context, id, names_it)
}

/// A knob, a dot, or the ground of a picture.
fn is_no_surface(context: &Context, id: NodeId, color: Color) -> bool {
    let sheet = context.sheet;
    let is_white = color.contrast_on(Color::WHITE) < 1.04;
    let is_scrollbar = has_word(context, id, |word| word == "scrollbar");
    let is_round = value_of(sheet, id, "border-radius").is_some_and(|own| own.ends_with("0%"));
    // A white line on a white page would be invisible, so it lies on something else.
    let is_bar = is_thin(sheet, id);
    let is_part = has_word(context, id, |word| KNOBS.contains(&word)) && !is_scrollbar;
    has_word(context, id, |word| PICTURES.contains(&word))
        || ["background-clip", "-webkit-background-clip"]
            .iter()
            .any(|own| value_of(sheet, id, own) == Some("text"))
        || (is_white && (is_part || is_round || is_bar))
}

/// Whether the block draws a line, a dot or a bar.
pub fn holds_no_text(sheet: &Sheet, id: NodeId) -> bool {
    let is_empty = matches!(value_of(sheet, id, "content"), Some("''" | "\"\"" | "' '" | "\" \""));
    let is_line = sheet.context(id).selectors().iter().any(|own| {
        own.subject().iter().any(|part| part.is("hr") || part.name().contains("scrollbar"))
    });
    is_empty || is_line || is_thin(sheet, id)
}

fn is_thin(sheet: &Sheet, id: NodeId) -> bool {
    const SMALLEST_LINE_OF_TEXT: f32 = 13.0;
    let pixels = |value: &str| match value.strip_suffix("px") {
        Some(number) => number.parse::<f32>().ok(),
        None => {
            Some(value.trim_end_matches("em").trim_end_matches('r').parse::<f32>().ok()? * 16.0)
        }
    };
    let sizes = ["width", "height"].map(|side| value_of(sheet, id, side).and_then(pixels));
    sizes.into_iter().flatten().any(|size| size < SMALLEST_LINE_OF_TEXT)
}

fn value_of<'a>(sheet: &Sheet<'a>, id: NodeId, property: &str) -> Option<&'a str> {
    let is_it = |&other: &NodeId| {
        sheet.node(other).kind == Kind::Declaration && sheet.property(other) == property
    };
    sheet.neighbours(id).filter(is_it).last().map(|found| sheet.bare_value(found).0)
}

/// One of a run of short rules that differ in hue, as for tags, charts or syntax.
fn is_in_palette(context: &Context, declared: &Declared, color: Color) -> bool {
    const NEIGHBOURS: usize = 6;
    const FEWEST_HUES: usize = 5;
    let rules = context.backdrop().rules_near(declared.node, NEIGHBOURS);
    let in_slot = rules.iter().flat_map(|rule| rule.winning(declared.slot).first());
    let literals = in_slot.filter_map(|own| match own.paint {
        Paint::Literal { color, .. } if !is_grey(color) => Some(color.family()),
        _ => None,
    });
    let mut hues = Vec::from_iter(literals);
    hues.sort_unstable();
    hues.dedup();
    !is_grey(color) && hues.len() >= FEWEST_HUES
}
