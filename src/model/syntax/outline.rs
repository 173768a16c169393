//! Which element of a file's markup lies in which, with their classes.

use serde::{Deserialize, Serialize};

use crate::base::limits;
use crate::base::text::{Span, is_name_byte};

/// These have no end tag.
const VOID: [&str; 13] = [
    "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track",
    "wbr",
];

#[derive(Default)]
pub struct Outline {
    /// In source order.
    pub tags: Vec<Tag>,
    /// The elements whose end has not been seen, outermost first.
    open: Vec<usize>,
}

pub struct Tag {
    pub name: Span,
    /// From `<` to `>`.
    pub start_tag: Span,
    pub parent: Option<usize>,
    /// Where the element ends, if that is known from the start, as it is in JSX.
    end: usize,
}

/// An element without its file's text, for the survey.
#[derive(Deserialize, Serialize)]
pub struct Named {
    pub name: Box<str>,
    pub id: Box<str>,
    /// Every word that may be one of its classes, with spaces between.
    pub classes: Box<str>,
    pub parent: Option<usize>,
}

impl Outline {
    /// For a start tag in HTML or a component's template.
    pub(super) fn open(&mut self, text: &str, name: Span, start_tag: Span) {
        let is_void = VOID.iter().any(|void| name.of(text).eq_ignore_ascii_case(void));
        let is_empty = is_void || start_tag.of(text).ends_with("/>");
        // `<li>` and `<p>` end where the next one begins.
        let ends_twin = |&last: &usize| {
            let own = name.of(text);
            matches!(own, "li" | "p" | "td" | "tr" | "option")
                && self.tags[last].name.of(text) == own
        };
        if self.open.last().is_some_and(ends_twin) {
            self.open.pop();
        }
        self.add(name, start_tag, if is_empty { start_tag.end } else { usize::MAX });
    }

    pub(super) fn close(&mut self, text: &str, name: &str) {
        let is_it = |&tag: &usize| self.tags[tag].name.of(text).eq_ignore_ascii_case(name);
        if let Some(position) = self.open.iter().rposition(is_it) {
            self.open.truncate(position);
        }
    }

    /// For an element whose end is known. One that comes out of source order is left out.
    pub(super) fn add(&mut self, name: Span, start_tag: Span, end: usize) {
        if self.tags.last().is_some_and(|last| last.start_tag.start >= start_tag.start) {
            return;
        }
        while self.open.last().is_some_and(|&last| self.tags[last].end <= start_tag.start) {
            self.open.pop();
        }
        self.tags.push(Tag { name, start_tag, parent: self.open.last().copied(), end });
        if self.open.len() < limits::NESTING {
            self.open.push(self.tags.len() - 1);
        }
    }

    /// The element in whose start tag this is written.
    pub fn tag_at(&self, span: Span) -> Option<usize> {
        let last =
            self.tags.partition_point(|tag| tag.start_tag.start <= span.start).checked_sub(1);
        let mut outwards = std::iter::successors(last, |&tag| self.tags[tag].parent);
        outwards.find(|&tag| self.tags[tag].start_tag.contains(span))
    }
}

impl Tag {
    pub fn named(&self, text: &str) -> Named {
        let start_tag = self.start_tag.of(text);
        let (mut id, mut classes) = ("", String::new());
        for (equals, _) in start_tag.match_indices('=') {
            let (name, rest) = (&start_tag[..equals], &start_tag[equals + 1..]);
            if name.ends_with(" id") {
                id = words(value_at(rest)).next().unwrap_or_default();
            } else if name.ends_with("class") || name.ends_with("className") {
                words(value_at(rest)).for_each(|word| classes.extend([word, " "]));
            }
        }
        Named {
            name: self.name.of(text).into(),
            id: id.into(),
            classes: classes.into(),
            parent: self.parent,
        }
    }
}

/// The attribute's value that the text begins with, in quotes, in braces or bare.
fn value_at(text: &str) -> &str {
    let (inside, closer) = match text.as_bytes().first() {
        Some(&quote @ (b'"' | b'\'')) => (&text[1..], char::from(quote)),
        Some(b'{') => (&text[1..], '}'),
        _ => (text, ' '),
    };
    inside.split(closer).next().unwrap_or_default()
}

/// `{ open: isOpen }` and `styles.open` both give `open`, among words that are no classes.
fn words(value: &str) -> impl Iterator<Item = &str> {
    value.split(|c: char| c.is_ascii() && !is_name_byte(c as u8)).filter(|word| !word.is_empty())
}

#[cfg(test)]
mod tests {
    use crate::model::syntax::{Reading, Syntax, parse_with};

    fn paths(name: &str, text: &str) -> Vec<String> {
        let reading = Reading { scripts: true, ..Reading::default() };
        let sheet =
            parse_with(text, Syntax::of_any(name.as_ref()), name.as_ref(), &reading).unwrap();
        let tags = &sheet.outline.tags;
        let path = |tag: usize| {
            let outwards = std::iter::successors(Some(tag), |&tag| tags[tag].parent);
            let named = outwards.map(|tag| tags[tag].named(text));
            Vec::from_iter(named.map(|own| format!("{}{}", own.name, own.classes.trim()))).join(" ")
        };
        (0..tags.len()).map(path).collect()
    }

    #[test]
    fn html_with_its_optional_end_tags() {
        let html = "<ul class='X'><li><img><b></b><li></ul><p>";
        assert_eq!(
            paths("a.html", html),
            ["ulX", "li ulX", "img li ulX", "b li ulX", "li ulX", "p"]
        );
    }

    #[test]
    fn jsx() {
        let jsx = "<p className={X} style={{ color: '#111' }}><i/><b/></p>";
        assert_eq!(paths("a.jsx", jsx), ["pX", "i pX", "b pX"]);
    }
}
