//! Colours that stay the same in every theme on purpose, or that something unseen takes care of.

use super::is_grey;
use super::shape::{Shape, is_white};
use crate::base::color::Color;
use crate::judging::backdrop::{Paint, Slot};
use crate::judging::choose;
use crate::judging::context::Context;
use crate::judging::lint::disable;
use crate::model::lexicon::{self, parts::Thing};
use crate::model::role::Role;
use crate::model::survey::Name;
use crate::model::survey::cascade::{Declared, Rule};
use crate::model::syntax::selector::Selector;
use crate::model::syntax::{Kind, NodeId, Sheet};
use crate::model::theme::REFERENCE;

pub fn applies(context: &Context, declared: &Declared, color: Color) -> bool {
    let (sheet, id) = (context.sheet, declared.node);
    let shape = Shape { sheet, id };
    let says_so = |comment| lexicon::says_it_is_meant(comment) || comment.contains(disable::KEPT);
    let is_of_its_kind = match declared.slot {
        Slot::Background => is_no_surface(shape, color) || is_artwork(context, id),
        // Beside `transparent`, a border draws an arrow or a spinner.
        Slot::Border => sheet.value(id).contains("transparent") || frames_a_fill(context, shape),
        Slot::Outline => shows_focus(shape),
        _ => false,
    };
    is_of_its_kind
        || has_no_place(sheet, id)
        || sheet.comments_about(id).into_iter().any(says_so)
        || is_left_to_a_mixin(sheet, declared)
        || is_left_to_the_theme(context, declared)
        || is_named_after_it(shape, color)
        || is_in_palette(context, declared, color)
}

/// A line around a picture or a label whose own fill stays as it is.
pub fn frames_a_fill(context: &Context, shape: Shape) -> bool {
    let Some(rule) = context.backdrop().rules_near(shape.id, 0).first() else { return false };
    let is_fixed = |slot| rule.winning(slot).iter().any(|own| own.paint.is_literal());
    is_fixed(Slot::Background)
        && (shape.is(Thing::Picture) || (is_fixed(Slot::Text) && shape.is_chip()))
}

/// An animation, a utility's definition or a loose string of classes may end up on anything.
fn has_no_place(sheet: &Sheet, id: NodeId) -> bool {
    let is_definition = || sheet.context(id).is_outside_rules();
    sheet.ancestors(id).any(|block| sheet.is_keyframes(block))
        || sheet
            .class(id)
            .is_some_and(|class| class.is_loose || (class.is_applied && is_definition()))
}

/// Mixins are not expanded. `@include light-dark(border-color, …)` may override the colour, and
/// `@include gradient-bg`, here or in a rule around this one, may paint what is behind it.
fn is_left_to_a_mixin(sheet: &Sheet, declared: &Declared) -> bool {
    const NEAREST_STATEMENTS: usize = 64;
    let is_text = matches!(declared.slot, Slot::Text | Slot::Fill | Slot::Stroke);
    let mut blocks = sheet.ancestors(declared.node).enumerate();
    blocks.any(|(level, block)| {
        let is_plain_call =
            |&id: &NodeId| sheet.node(id).kind == Kind::Include && sheet.node(id).end == id + 1;
        let mut calls = sheet.children(block).take(NEAREST_STATEMENTS).filter(is_plain_call);
        sheet.node(block).kind != Kind::Root
            && calls.any(|call| {
                let name = sheet.head(call);
                let first = sheet.value(call).trim_start_matches('(').split([',', ')']).next();
                let slot =
                    first.and_then(|own| Slot::of_property(own.trim_matches(['"', '\'', ' '])));
                let is_for_themes = lexicon::scheme(name).is_some() || lexicon::says_theme(name);
                let paints =
                    Role::in_name(name) == Some(Role::Background) || name.contains("gradient");
                (level == 0 && slot.map_or(is_for_themes, |slot| slot == declared.slot))
                    || (is_text && (paints || slot == Some(Slot::Background)))
            })
    })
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

/// `.text-black` and `.label.yellow` are asked for by their colour.
fn is_named_after_it(shape: Shape, color: Color) -> bool {
    let names_it = |word: &str| {
        Color::from_name(word).is_some_and(|named| match is_grey(color) {
            true => named.distance(color) < 10.0,
            false => !is_grey(named),
        })
    };
    shape.has_word(names_it)
}

/// A knob, a dot, an overlay, or the ground of a picture.
fn is_no_surface(shape: Shape, color: Color) -> bool {
    let is_shade = color.with_alpha(255) == Color::BLACK;
    shape.is_picture_or_knob(color)
        || shape.paints_its_text()
        || (color.alpha < 255 && (is_shade || shape.is(Thing::Overlay)))
        // A white dot or line on a white page would be invisible, so it lies on something else.
        || (is_white(color) && (shape.is_round() || shape.is_thin()))
}

/// A gradient with a strong colour or a wide range is a picture, of which one stop says nothing.
fn is_artwork(context: &Context, id: NodeId) -> bool {
    const PALEST_STRONG_CHROMA: f32 = 0.05;
    let stops = context.backdrop().declared_at(id).iter();
    let stops = Vec::from_iter(stops.filter_map(|own| own.paint.color(context.theme, REFERENCE)));
    let stands_out = |stop: &Color| {
        stop.oklch().c > PALEST_STRONG_CHROMA
            || stop.contrast_on(stops[0].with_alpha(255)) > super::SUBTLE
    };
    stops.len() > 1 && stops.iter().any(stands_out)
}

/// A ring that shows the focus is there to stand out.
fn shows_focus(shape: Shape) -> bool {
    let variants = shape.sheet.class(shape.id).map(|class| class.variants.of(shape.sheet.text));
    shape.has_word(|word| word == "focus") || variants.is_some_and(|own| own.contains("focus"))
}

/// One of many rules that differ in hue, as for tags, charts or syntax. A grey belongs to the
/// palette if its selector is like the others', as `.pen-0` is like `.pen-4`.
fn is_in_palette(context: &Context, declared: &Declared, color: Color) -> bool {
    const IN_A_ROW: usize = 6;
    const IN_A_FAMILY: usize = 48;
    const FEWEST_HUES: usize = 5;
    let hues = |rules: &mut dyn Iterator<Item = &Rule>| {
        let in_slot = rules.flat_map(|rule| rule.winning(declared.slot).first());
        let colors = in_slot.filter_map(|own| own.paint.color(context.theme, REFERENCE));
        let mut hues = Vec::from_iter(colors.filter(|&own| !is_grey(own)).map(Color::family));
        hues.sort_unstable();
        hues.dedup();
        hues.len()
    };
    let near = |count| context.backdrop().rules_near(declared.node, count).iter();
    let family = near(0).next().and_then(family_of);
    let has_hue = |rule: &&Rule| hues(&mut std::iter::once(*rule)) > 0;
    let is_kin = |rule: &&Rule| family.is_some() && has_hue(rule) && family_of(rule) == family;
    let mut kin = near(IN_A_FAMILY).filter(is_kin);
    (!is_grey(color) && hues(&mut near(IN_A_ROW)) >= FEWEST_HUES) || hues(&mut kin) >= FEWEST_HUES
}

fn family_of(rule: &Rule) -> Option<String> {
    rule.context.selectors().iter().filter_map(Selector::family).min()
}
