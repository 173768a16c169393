//! The selector of a rule that mends one place.
//!
//! It is that of the declaration that wins there now, so it has the same specificity and wins by
//! coming last. A `:where()`, which adds none, narrows it to the fill that the text lies on:
//!
//! ```text
//! a { color: … }     on   .note { background: … }    →   a:where(.note *)
//! nothing, inherits  on   mark  { background: … }    →   :where(mark)
//! ```

use crate::base::text::is_name_byte;
use crate::judging::verify::{Holder, TracedText};

/// A selector in three parts: `a`, `.note *` and `::after` stand for `a:where(.note *)::after`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Narrowed {
    pub base: String,
    place: String,
    pseudo_element: String,
}

impl Narrowed {
    pub fn text(&self) -> String {
        match self.place == self.base {
            true => [&*self.base, &self.pseudo_element].concat(),
            false => format!("{}:where({}){}", self.base, self.place, self.pseudo_element),
        }
    }

    /// The same without its place.
    pub fn widened(&self) -> String {
        [&*self.base, &self.pseudo_element].concat()
    }
}

/// Gives the selector of a holder's winning declaration as its author wrote it.
pub type Written<'a> = &'a dyn Fn(&Holder) -> Option<String>;

pub fn of_fill(fill: &Holder, written: Written) -> Narrowed {
    let (base, pseudo_element) = split(fill, written);
    let place = if base.is_empty() { compound(fill) } else { with_classes(base.clone(), fill) };
    // What `base` says need not be said twice.
    let added = place.strip_prefix(&base).filter(|added| !added.is_empty()).map(str::to_owned);
    Narrowed { place: added.unwrap_or(place), base, pseudo_element }
}

pub fn of_text(text: &TracedText, fill: Option<&Holder>, written: Written) -> Option<Narrowed> {
    let (holder, outer) = (&text.holder, text.stand_in.as_ref().or(fill)?);
    let (base, pseudo_element) = split(holder, written);
    let mut place = match split(outer, written).0 {
        selector if selector.is_empty() => compound(outer),
        selector => with_classes(selector, outer),
    };
    if holder.depth > outer.depth {
        // One `.btn { color: var(--btn-color) }` serves many kinds of button.
        let is_general = holder.winner.as_ref().is_none_or(|own| own.value.contains("var("));
        place = format!("{place} {}", if is_general { compound(holder) } else { "*".to_owned() });
    }
    Some(Narrowed { base, place, pseudo_element })
}

/// The winner's selector, and apart from it its pseudo-element. Both are empty without a winner.
fn split(holder: &Holder, written: Written) -> (String, String) {
    let Some(selector) = written(holder) else { return Default::default() };
    let is_old_spelling = |name: &&str| selector.ends_with(*name);
    let old = [":before", ":after"].into_iter().find(is_old_spelling);
    let start = selector.find("::").or(old.map(|name| selector.len() - name.len()));
    let (base, pseudo_element) = selector.split_at(start.unwrap_or(selector.len()));
    let lacks_subject = base.is_empty() || base.ends_with([' ', '>', '+', '~']);
    ([base, if lacks_subject { "*" } else { "" }].concat(), pseudo_element.to_owned())
}

/// A page's names go into a stylesheet, so only those that need no escape are used.
fn is_plain(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.is_ascii()
        && name.bytes().all(is_name_byte)
}

fn compound(holder: &Holder) -> String {
    with_classes(if is_plain(&holder.tag) { holder.tag.clone() } else { "*".into() }, holder)
}

/// Adds the element's classes that the selector's last compound lacks.
fn with_classes(mut selector: String, holder: &Holder) -> String {
    let subject = selector.rsplit([' ', '>', '+', '~']).next().unwrap_or_default().to_owned();
    let named = Vec::from_iter(subject.split(':').flat_map(|part| part.split('.').skip(1)));
    for class in holder.class.split_whitespace() {
        if is_plain(class) && !named.contains(&class) {
            selector.extend([".", class]);
        }
    }
    selector
}

/// The selector that picks an element by a colour in its `style` attribute.
pub fn of_style_attribute(holder: &Holder, value: &str) -> String {
    let is_safe = |own: char| own.is_ascii_alphanumeric() || " #(),.%-/".contains(own);
    let tag = if is_plain(&holder.tag) { &holder.tag } else { "" };
    match value.chars().all(is_safe) {
        true => format!("{tag}[style*=\"{value}\"]"),
        false => format!("{tag}[style]"),
    }
}
