//! One class that sets a colour, as the rest of huelint sees it.

use super::Value;
use crate::base::color::Color;
use crate::base::text::Span;
use crate::model::syntax::{Content, NodeId, Sheet, Site};

/// In `dark:hover:bg-white/50`, the variants are `dark:hover:`, the name is `bg-white`, and the
/// opacity is `50`.
pub struct Class {
    /// All of it.
    pub span: Span,
    /// Empty, or with the last colon.
    pub variants: Span,
    pub name: Span,
    pub opacity: Option<Span>,
    pub value: Value,
    /// With its prefix. `None` where the colour is part of a longer value, and replaced in place.
    pub utility: Option<String>,
    /// The string that it is in.
    pub list: Span,
    /// The first of the strings that together give an element its classes.
    pub first_list: Span,
    /// The same for all classes that are written on one element: in markup its tag.
    pub element: Span,
    /// For a loose class, the variable or the function that gives its string.
    pub held_in: Option<Span>,
    /// The component that it is given to, as in `<Card className="bg-white">`.
    pub passed_to: Option<Span>,
    /// The component that puts it on an element together with the classes that it is given.
    pub open_in: Option<Span>,
    /// It is in `@apply`, and not on an element.
    pub is_applied: bool,
    /// It is in a string that looks like classes, and that is not seen to reach an element.
    pub is_loose: bool,
    /// `false` in an `@apply` that is built without the theme, where `bg-brand` stops the build.
    pub knows_theme: bool,
    /// It has `/50`, or a class such as `bg-opacity-50` may go with it.
    pub has_opacity: bool,
    /// Another class may set the same property, and which one wins depends on their names.
    pub has_rival: bool,
    /// Those in its own file, each without its variants.
    pub rivals: Vec<Span>,
    pub is_dark: bool,
}

impl Class {
    /// `white` for `bg-white`.
    pub fn color_name<'t>(&self, text: &'t str) -> Option<&'t str> {
        self.name.of(text).get(self.utility.as_ref()?.len() + 1..)
    }

    /// Its name with its opacity.
    pub fn without_variants(&self) -> Span {
        Span::new(self.name.start, self.opacity.unwrap_or(self.name).end)
    }

    /// The custom property that it paints with.
    pub fn variable(&self) -> Option<&str> {
        match &self.value {
            Value::Variable { name, .. } => Some(name),
            _ => None,
        }
    }

    /// Its colour before any opacity, if that is the same in every theme.
    pub fn color(&self) -> Option<Color> {
        match self.value {
            Value::BuiltIn(color) | Value::Fixed(color) => Some(color),
            _ => None,
        }
    }

    /// 0.5 for `/50`, `/[.5]` and `/[50%]`, and 1 if it has none. `None` if it is a variable.
    pub fn opacity_in(&self, text: &str) -> Option<f32> {
        let Some(written) = self.opacity.map(|span| span.of(text)) else { return Some(1.0) };
        let (number, whole) = match written.strip_prefix('[') {
            Some(rest) if rest.ends_with("%]") => (rest.trim_end_matches("%]"), 100.0),
            Some(rest) => (rest.trim_end_matches(']'), 1.0),
            None => (written, 100.0),
        };
        Some(number.parse::<f32>().ok()? / whole).filter(|opacity| (0.0..=1.0).contains(opacity))
    }

    /// The translucent colour of a class such as `bg-black/5`. That only shades what lies behind
    /// it, so in another theme it does not follow the opaque black, and needs a token of its own.
    pub fn wash(&self, text: &str) -> Option<Color> {
        let color = self.color().filter(|color| [Color::BLACK, Color::WHITE].contains(color))?;
        let opacity = self.opacity_in(text).filter(|opacity| *opacity < 0.5)?;
        Some(Color::from_unit(color.unit(), opacity))
    }
}

impl Site<'_> {
    /// The colour that is certainly here, or that a class such as `bg-white` names.
    /// A class's opacity is not applied to it.
    pub fn fixed_color(&self) -> Option<Color> {
        match self.content {
            Content::Palette(color) => Some(color),
            _ => self.color(),
        }
    }
}

impl Sheet<'_> {
    /// The classes that may set a colour, element by element.
    pub fn classes(&self) -> impl Iterator<Item = (NodeId, &Class)> {
        (self.written_as_css as NodeId..self.ids().end).filter_map(|id| Some((id, self.class(id)?)))
    }

    /// The classes that stand for a variable without writing its name, as `bg-card` does.
    /// The others are among `var_uses`.
    pub fn token_classes(&self) -> impl Iterator<Item = (NodeId, &str)> {
        let named = self.classes().filter(|(id, _)| self.var_uses_of(*id).is_empty());
        named.filter_map(|(id, class)| Some((id, class.variable()?)))
    }
}
