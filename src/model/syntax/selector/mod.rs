//! Selectors, parsed once for each block, and what they say about elements and themes.
//!
//! ```text
//! .card { :where(.wide, .tall) &__title:hover { … } }
//! ```
//!
//! `nesting` writes that out as one list, `parse` reads it, and every alternative of an `:is()` or
//! a `:where()` becomes a selector of its own: `.wide .card__title:hover` and
//! `.tall .card__title:hover`. `scope` then tells the theme that a selector names from the rest.

mod context;
mod names;
mod nesting;
mod parse;
mod scope;
mod word;

use std::fmt;

pub use context::{BlockContext, Elements};
pub use scope::{Depth, Mark, Scope};
use word::Word;

use crate::model::lexicon;

/// In a name, this stands before and after a piece that a preprocessor or a script fills in.
const COMPUTED: char = '\u{e000}';

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Selector {
    /// From the outermost element to the one that is styled.
    pub compounds: Vec<Compound>,
    /// Ten bits each for ids, classes and elements, the ids highest.
    pub specificity: u32,
}

/// What one element has to be, such as `a.external:hover`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Compound {
    /// How it stands to the compound before it.
    pub combinator: Combinator,
    pub parts: Vec<Part>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Combinator {
    #[default]
    Descendant,
    Child,
    NextSibling,
    LaterSibling,
}

/// A simple selector. Names have no escapes, and those that ignore case are in lower case.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Element(Word),
    Class(Word),
    Id(Word),
    /// What stands between the brackets, without quotes: `data-theme=dark`.
    Attribute(Word),
    /// With its argument, if it has one: `nth-child(2n)`.
    PseudoClass(Word),
    PseudoElement(Word),
    Not(Box<[Selector]>),
    Has(Box<[Selector]>),
}

impl Selector {
    /// The compound of the element that is styled.
    pub fn subject(&self) -> &[Part] {
        self.compounds.last().map_or(&[], |compound| &compound.parts)
    }

    /// Those of every compound. What `:not()` and `:has()` hold is not among them.
    pub fn parts(&self) -> impl Iterator<Item = &Part> {
        self.compounds.iter().flat_map(|compound| &compound.parts)
    }

    /// The compounds of the styled element and of those around it, from the inside out.
    /// In `.a .b + .c` they are `.c` and `.a`.
    pub fn lineage(&self) -> impl Iterator<Item = &Compound> {
        let mut is_sibling = false;
        self.compounds.iter().rev().filter(move |compound| {
            let next =
                matches!(compound.combinator, Combinator::NextSibling | Combinator::LaterSibling);
            !std::mem::replace(&mut is_sibling, next)
        })
    }

    /// Without its last word: `.code .token.comment` gives `.code .token.`, and `.pen4` gives `.pen`.
    pub fn family(&self) -> Option<String> {
        let selector = self.to_string();
        let family = match selector.ends_with(|last: char| last.is_ascii_digit())
            && !selector.contains([' ', '-'])
        {
            true => selector.trim_end_matches(|last: char| last.is_ascii_digit()),
            false => selector.trim_end_matches(char::is_alphanumeric),
        };
        (family.len() > 1).then(|| family.to_owned())
    }

    /// Whether it has the class, id or element that is written as `text`, such as `.app`.
    pub fn has(&self, text: &str) -> bool {
        self.parts().any(|part| part.is(text))
    }
}

impl Compound {
    /// Its depth, if it is the root or the body.
    pub fn top_depth(&self) -> Option<Depth> {
        self.parts.iter().find_map(|part| match part {
            Part::Element(name) if &**name == "html" => Some(Depth::Root),
            Part::Element(name) if &**name == "body" => Some(Depth::Body),
            Part::PseudoClass(name) if matches!(&**name, "root" | "host") => Some(Depth::Root),
            _ => None,
        })
    }
}

impl Part {
    /// Empty for `:not()` and `:has()`.
    pub fn name(&self) -> &str {
        self.word().map_or("", |word| word)
    }

    pub fn is_class_or_id(&self) -> bool {
        matches!(self, Self::Class(_) | Self::Id(_))
    }

    /// Whether it is a name or a state of an element, and says nothing of themes or of print.
    pub fn is_plain(&self) -> bool {
        !matches!(self, Self::Attribute(_))
            && self.word().is_some_and(|name| !lexicon::may_limit(name))
    }

    fn word(&self) -> Option<&Word> {
        match self {
            Self::Element(name)
            | Self::Class(name)
            | Self::Id(name)
            | Self::Attribute(name)
            | Self::PseudoClass(name)
            | Self::PseudoElement(name) => Some(name),
            Self::Not(_) | Self::Has(_) => None,
        }
    }

    fn delimiters(&self) -> (&'static str, &'static str) {
        match self {
            Self::Element(_) => ("", ""),
            Self::Class(_) => (".", ""),
            Self::Id(_) => ("#", ""),
            Self::Attribute(_) => ("[", "]"),
            Self::PseudoClass(_) => (":", ""),
            Self::PseudoElement(_) => ("::", ""),
            Self::Not(_) => (":not(", ")"),
            Self::Has(_) => (":has(", ")"),
        }
    }

    /// Whether it is shown as `text`.
    pub fn is(&self, text: &str) -> bool {
        let (before, after) = self.delimiters();
        text.strip_prefix(before).and_then(|rest| rest.strip_suffix(after)) == Some(self.name())
    }

    /// Whether some of its name is filled in when the stylesheet is built.
    pub fn is_computed(&self) -> bool {
        self.word().is_some_and(Word::is_computed)
    }

    /// Whether the two may be the same once they are built: `.btn-#{$size}` may be `.btn-small`.
    pub fn may_be(&self, other: &Self) -> bool {
        let fits = |pattern: &Self, own: &Self| {
            let Some((start, rest)) = pattern.name().split_once(COMPUTED) else { return false };
            let end = rest.rsplit(COMPUTED).next().unwrap_or_default();
            // A whole selector that is computed is read as an element.
            let is_anything = matches!(pattern, Self::Element(_)) && start.is_empty();
            (is_anything || pattern.delimiters() == own.delimiters())
                && own.name().starts_with(start)
                && own.name().ends_with(end)
        };
        self == other
            || (self.is_computed() && fits(self, other))
            || (other.is_computed() && fits(other, self))
    }

    /// Whether this class is a piece or a variant of that one, as `.card__title` is of `.card`.
    pub fn belongs_to(&self, block: &Self) -> bool {
        let (Self::Class(own), Self::Class(block)) = (self, block) else { return false };
        own.strip_prefix(&**block)
            .is_some_and(|rest| rest.starts_with("__") || rest.starts_with("--"))
    }
}

/// In BEM, `card__title` and `card--wide` belong to the block `card`.
pub fn bem_block(class: &str) -> &str {
    let is_joint = |pair: &[u8]| pair == b"__" || pair == b"--";
    &class[..class.as_bytes().windows(2).position(is_joint).unwrap_or(class.len())]
}

/// For people and for comparing. It is not CSS, since names have lost their escapes.
impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (before, after) = self.delimiters();
        f.write_str(before)?;
        self.name().split(COMPUTED).try_for_each(|piece| f.write_str(piece))?;
        if let Self::Not(inner) | Self::Has(inner) = self {
            f.write_str(&Vec::from_iter(inner.iter().map(ToString::to_string)).join(", "))?;
        }
        f.write_str(after)
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, compound) in self.compounds.iter().enumerate() {
            f.write_str(match compound.combinator {
                _ if index == 0 => "",
                Combinator::Descendant => " ",
                Combinator::Child => " > ",
                Combinator::NextSibling => " + ",
                Combinator::LaterSibling => " ~ ",
            })?;
            if compound.parts.is_empty() {
                f.write_str("*")?;
            }
            compound.parts.iter().try_for_each(|part| part.fmt(f))?;
        }
        Ok(())
    }
}
