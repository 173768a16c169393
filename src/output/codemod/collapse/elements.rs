//! What a project's markup shows about which classes can meet on one element.
//!
//! It reads text of any language, since a class can come from a template that huelint cannot parse.
//! `.tab` and `.on` never meet if every mention of either is in a plain `class="…"`, and no such
//! attribute has both. One `classList.add('on')` makes that unknown.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tags::{QUOTES, Tag, tags_in, words};
use crate::base::paths;
use crate::base::text::Span;
use crate::model::syntax::Syntax;
use crate::model::syntax::selector::{Part, Selector};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Meeting {
    Never,
    Unknown,
    /// Some element is seen to match both, or the selectors themselves say that one can.
    Seen,
}

#[derive(Default)]
pub struct Elements {
    tags: Vec<Tag>,
    by_word: FxHashMap<String, Vec<usize>>,
    /// The words in strings that are no class attribute. A script may put them on any element.
    loose: FxHashSet<String>,
    /// `btn-` for `btn-${size}`.
    beginnings: FxHashSet<String>,
    has_scripts: bool,
}

impl Elements {
    /// Adds a file that is no stylesheet.
    pub fn add(&mut self, path: &Path, text: &str) {
        self.has_scripts |= Syntax::is_script(path) || text.contains("<script");
        // These write `div.tab.on`, and have no tags.
        let is_terse = paths::has_extension(path, &["pug", "jade", "haml", "slim"])
            || text.contains("lang=\"pug\"");
        let tags = tags_in(path, text);
        let plain = Vec::from_iter(tags.iter().filter(|tag| tag.is_plain));
        for line in text.lines() {
            let quoted = line.find(QUOTES).unwrap_or(line.len())..line.rfind(QUOTES).unwrap_or(0);
            for word in words(line) {
                let (span, at) = (Span::of_slice(text, word), Span::of_slice(line, word).start);
                let around =
                    plain[..plain.partition_point(|tag| tag.span.start < span.start)].last();
                if !word.ends_with(['-', '_'])
                    && around.is_some_and(|tag| {
                        tag.span.contains(span) && tag.words.iter().any(|own| own == word)
                    })
                {
                    continue;
                }
                // `'.tab'` only looks for the class, and `'./tab'` is a path.
                let is_string = quoted.contains(&at) && !line[..at].ends_with(['.', '/']);
                if is_terse
                    || is_string
                    || line[..at].ends_with("class:")
                    || line[..at].ends_with("class=")
                    || line[..at].ends_with("class.")
                {
                    let set = if word.ends_with(['-', '_']) {
                        &mut self.beginnings
                    } else {
                        &mut self.loose
                    };
                    if word.len() > 2 || !word.ends_with(['-', '_']) {
                        set.insert(word.to_owned());
                    }
                }
            }
        }
        for tag in tags {
            for word in &tag.words {
                self.by_word.entry(word.clone()).or_default().push(self.tags.len());
            }
            self.tags.push(tag);
        }
    }

    /// Whether a class attribute or a string has the word.
    pub fn mentions(&self, word: &str) -> bool {
        self.by_word.contains_key(word) || self.loose.contains(word)
    }

    fn tags_with(&self, class: &str) -> impl Iterator<Item = &Tag> {
        self.by_word.get(class).into_iter().flatten().map(|&index| &self.tags[index])
    }

    /// Whether a script or a template may put the class on an element whose tag does not name it.
    fn may_be_added(&self, class: &str) -> bool {
        let is_unmentioned = !self.by_word.contains_key(class);
        // With no markup at all nothing is known, and a library's script has classes of its own.
        (is_unmentioned && (self.has_scripts || self.tags.is_empty()))
            || self.loose.contains(class)
            || class
                .match_indices(['-', '_'])
                .any(|(at, _)| self.beginnings.contains(&class[..=at]))
    }

    /// Whether the class is on an element inside the body, where it makes a theme of its own.
    pub fn is_below_the_top(&self, class: &str) -> bool {
        self.tags_with(class).any(|tag| !["html", "body"].contains(&&*tag.name.to_lowercase()))
    }

    pub fn is_seen_with(&self, class: &str, subject: &[Part]) -> bool {
        self.tags_with(class).any(|tag| self.matches(tag, subject) == Meeting::Seen)
    }

    /// Whether the element of this tag matches a selector's last compound.
    pub fn matches(&self, tag: &Tag, subject: &[Part]) -> Meeting {
        let of_part = |part: &Part| match part {
            _ if part.is_computed() => Meeting::Unknown,
            Part::Class(name) if tag.words.iter().any(|own| **own == **name) => Meeting::Seen,
            Part::Class(name) if tag.is_closed && !self.may_be_added(name) => Meeting::Never,
            Part::Element(name) if name.eq_ignore_ascii_case(&tag.name) => Meeting::Seen,
            Part::Element(_) if tag.name.starts_with(char::is_lowercase) => Meeting::Never,
            Part::Class(_) | Part::Element(_) | Part::Id(_) | Part::Attribute(_) => {
                Meeting::Unknown
            }
            _ => Meeting::Seen,
        };
        subject.iter().map(of_part).min().unwrap_or(Meeting::Seen)
    }

    /// Whether one element can match both selectors.
    pub fn meet(&self, a: &Selector, b: &Selector) -> Meeting {
        let (a, b) = (a.subject(), b.subject());
        if pseudo_element(a) != pseudo_element(b) || excludes(a, b) || excludes(b, a) {
            return Meeting::Never;
        }
        let mut is_apart = false;
        for (own, other) in [(a, b), (b, a)] {
            for class in classes(own) {
                let both = |tag: &Tag| self.matches(tag, own).min(self.matches(tag, other));
                let best = self.tags_with(class).map(both).max();
                if best == Some(Meeting::Seen) {
                    return Meeting::Seen;
                }
                is_apart |= best == Some(Meeting::Never) && !self.may_be_added(class);
            }
        }
        let is_variant = |own: &str, other: &str| {
            own.strip_prefix(other).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
        };
        let are_related = classes(a)
            .any(|own| classes(b).any(|other| is_variant(own, other) || is_variant(other, own)));
        let names_nothing = |parts: &[Part]| classes(parts).next().is_none();
        match is_apart {
            true => Meeting::Never,
            false
                if are_related
                    || (names_nothing(a) && names_nothing(b) && element(a) == element(b)) =>
            {
                Meeting::Seen
            }
            false => Meeting::Unknown,
        }
    }
}

fn classes(parts: &[Part]) -> impl Iterator<Item = &str> {
    parts.iter().filter(|part| matches!(part, Part::Class(_))).map(Part::name)
}

fn element(parts: &[Part]) -> Option<&str> {
    let named = parts.iter().find(|part| matches!(part, Part::Element(_)) && !part.is_computed());
    named.map(Part::name).or_else(|| parts.iter().any(|part| part.is(":root")).then_some("html"))
}

/// `before` for `::before` and `:before`, and `placeholder` for every browser's spelling of it.
pub fn pseudo_element(parts: &[Part]) -> Option<&str> {
    let is_it = |part: &&Part| {
        matches!(part, Part::PseudoElement(_)) || part.is(":before") || part.is(":after")
    };
    let name = parts.iter().find(is_it)?.name();
    Some(if name.ends_with("placeholder") {
        "placeholder"
    } else {
        name.trim_start_matches("-moz-")
    })
}

/// Whether `a` asks for another element or id than `b`, or has a `:not()` of what `b` asks for.
fn excludes(a: &[Part], b: &[Part]) -> bool {
    let is_asked = |option: &Selector| {
        option.compounds.len() == 1 && option.subject().iter().all(|part| b.contains(part))
    };
    let is_other_id =
        |own: &Part| b.iter().any(|other| matches!(other, Part::Id(_)) && !other.may_be(own));
    element(a).zip(element(b)).is_some_and(|(own, other)| own != other)
        || a.iter().any(|part| match part {
            Part::Id(_) => is_other_id(part),
            Part::Not(options) => options.iter().any(is_asked),
            _ => false,
        })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::syntax::selector::BlockContext;

    fn meet(markup: &str, a: &str, b: &str) -> Meeting {
        let mut elements = Elements::default();
        elements.add(Path::new("a.html"), markup);
        let [a, b] = [a, b].map(|list| BlockContext::of_list(list).selectors()[0].clone());
        elements.meet(&a, &b)
    }

    #[test]
    fn the_selectors_alone() {
        for (a, b) in [("a", "b"), (".a", ".a::after"), ("#a", "#b"), (".a:not(.b)", ".b")] {
            assert_eq!(meet("", a, b), Meeting::Never, "{a} {b}");
        }
        for (a, b) in
            [(".a", ".x .a:hover"), (".btn", ".btn-big"), (".a:after", ".a::after"), ("a", "nav a")]
        {
            assert_eq!(meet("", a, b), Meeting::Seen, "{a} {b}");
        }
        assert_eq!(meet("", ".a", ".b"), Meeting::Unknown);
    }

    #[test]
    fn the_markup() {
        let apart = "<p class=\"tab\">\n<b class='on-top'>";
        assert_eq!(meet(apart, ".tab", ".on-top"), Meeting::Never);
        assert_eq!(meet(apart, ".tab", "nav a"), Meeting::Never);
        assert_eq!(meet("<p class=\"tab on\">", ".tab", ".on"), Meeting::Seen);
        for more in [
            "<script>e.classList.add('on-top')</script>",
            "<script>x = `on-${y}`</script>",
            "<p class=\"tab {{ x }}\"><b class=\"on-top {{ y }}\">",
        ] {
            assert_eq!(
                meet(&format!("{apart}\n{more}"), ".tab", ".on-top"),
                Meeting::Unknown,
                "{more}"
            );
        }
    }
}
