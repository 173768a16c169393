//! What kind of thing a block paints, by its names and by its other declarations.

use crate::base::color::Color;
use crate::base::text::words;
use crate::model::lexicon::parts::{self, Thing};
use crate::model::syntax::selector::Part;
use crate::model::syntax::{Kind, NodeId, Sheet};

/// The element that one declaration is for.
#[derive(Clone, Copy)]
pub struct Shape<'a> {
    pub sheet: &'a Sheet<'a>,
    pub id: NodeId,
}

impl<'a> Shape<'a> {
    /// Looks in the names of the styled element: those in its selector, or else of its tag or its
    /// component. A pseudo-element has the names of all that is around it.
    pub fn has_word(self, is_wanted: impl Fn(&str) -> bool) -> bool {
        let has = |name: &str| words::split(name).any(|word| is_wanted(&word.to_ascii_lowercase()));
        let block = self.sheet.context(self.id);
        if block.is_outside_rules() {
            let tag = self.sheet.outline.tag_at(self.sheet.node(self.id).value);
            let tag = tag.map(|tag| self.sheet.outline.tags[tag].named(self.sheet.text));
            // Tailwind's classes say how an element looks, and not what it is.
            let is_named = self.sheet.tailwind.is_none();
            return block.names.first().is_some_and(|name| has(name))
                || tag.is_some_and(|tag| has(&tag.name) || (is_named && has(&tag.classes)));
        }
        block.selectors().iter().any(|selector| {
            match selector.subject().iter().any(|part| matches!(part, Part::PseudoElement(_))) {
                true => selector.parts().any(|part| has(part.name())),
                false => selector.subject().iter().any(|part| has(part.name())),
            }
        })
    }

    pub fn is(self, thing: Thing) -> bool {
        self.has_word(|word| parts::thing(word) == Some(thing))
    }

    /// With this background: the ground of a picture, or the white knob of a control.
    pub fn is_picture_or_knob(self, background: Color) -> bool {
        self.is(Thing::Picture)
            || (is_white(background) && self.is(Thing::Knob) && !self.is_scrollbar())
    }

    /// By its name, or by having corners and hardly any room above and below its text.
    pub fn is_chip(self) -> bool {
        const MOST_PADDING: f32 = 3.0;
        let above = self.value_of("padding").and_then(|all| pixels(all.split(' ').next()?));
        self.is(Thing::Chip)
            || (above.is_some_and(|own| own <= MOST_PADDING)
                && self.value_of("border-radius").is_some())
    }

    fn is_scrollbar(self) -> bool {
        self.has_word(|word| word == "scrollbar")
    }

    pub fn is_round(self) -> bool {
        self.value_of("border-radius").is_some_and(|radius| radius.ends_with("0%"))
            || self.classes().any(|class| class == "rounded-full")
    }

    /// Too low or too narrow for a line of text.
    pub fn is_thin(self) -> bool {
        const SMALLEST_LINE_OF_TEXT: f32 = 13.0;
        let declared = ["width", "height", "inline-size", "block-size"]
            .map(|side| self.value_of(side).and_then(pixels));
        // Tailwind counts in steps of four pixels.
        let of_class = |class: &str| match class.split_once('-')? {
            ("w" | "h" | "size", "px") => Some(1.0),
            ("w" | "h" | "size", steps) => Some(steps.parse::<f32>().ok()? * 4.0),
            _ => None,
        };
        let mut sizes = declared.into_iter().flatten().chain(self.classes().filter_map(of_class));
        sizes.any(|size| size < SMALLEST_LINE_OF_TEXT)
    }

    /// False for a line, a dot or a bar.
    pub fn may_hold_text(self) -> bool {
        // A state such as `.on::before` sets only the colour of a shape that another rule draws.
        let is_drawn = self.has_word(|word| matches!(word, "before" | "after"));
        let is_empty = match self.value_of("content") {
            Some(content) => content.trim_matches(['"', '\'', ' ']).is_empty(),
            None => is_drawn,
        };
        !(is_empty || self.is_thin() || self.is_scrollbar() || self.has_word(|word| word == "hr"))
    }

    /// The background is cut to the shape of the text.
    pub fn paints_its_text(self) -> bool {
        let clips = ["background-clip", "-webkit-background-clip"].map(|own| self.value_of(own));
        clips.contains(&Some("text")) || self.classes().any(|class| class == "bg-clip-text")
    }

    fn classes(self) -> impl Iterator<Item = &'a str> {
        let list = self.sheet.class(self.id).map_or("", |class| class.list.of(self.sheet.text));
        list.split_whitespace()
    }

    fn value_of(self, property: &str) -> Option<&'a str> {
        let sheet = self.sheet;
        let is_it = |&other: &NodeId| {
            sheet.node(other).kind == Kind::Declaration && sheet.property(other) == property
        };
        sheet.neighbours(self.id).filter(is_it).last().map(|found| sheet.bare_value(found).0)
    }
}

pub fn is_white(color: Color) -> bool {
    color.contrast_on(Color::WHITE) < 1.04
}

fn pixels(length: &str) -> Option<f32> {
    let units = [("px", 1.0), ("rem", 16.0), ("em", 16.0)];
    units
        .into_iter()
        .find_map(|(unit, size)| Some(length.strip_suffix(unit)?.parse::<f32>().ok()? * size))
}
