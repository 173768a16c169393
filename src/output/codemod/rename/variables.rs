//! Finds a custom property in text of any language.
//!
//! For `--brand`, `var(--brand)` and `'--brand'` are certain, `--#{$name}` and a word in a comment
//! of a script are doubtful, and `.card--brand` and `--brand-dark` are something else.

use super::{Language, Mention, may_become};
use crate::base::text::{Span, escape, is_name_byte, split_name, var};

/// A script with one of these has a command line, so that `'--brand'` may be a flag.
const SIGNS_OF_FLAGS: [&str; 5] = ["argv", "child_process", "commander", "execa", "yargs"];
/// The statements in which a name with two dashes is no custom property.
const OTHER_DASHED_NAMES: [&str; 14] = [
    "@custom-media",
    "@font-palette-values",
    "@function",
    "@keyframes",
    "@media",
    "@position-try",
    "anchor-name",
    "anchor-scope",
    "animation",
    "font-palette",
    "position-",
    "scroll-timeline",
    "timeline-scope",
    "view-",
];

pub fn find(text: &str, language: Language, name: &str) -> Vec<Mention> {
    let escaped = escape::css_name(name);
    let has_flags = || SIGNS_OF_FLAGS.iter().any(|sign| text.contains(sign));
    let mut mentions = Vec::new();
    for start in memchr::memmem::find_iter(text.as_bytes(), b"--") {
        let (before, here) = text.split_at(start);
        // `.card--wide`, `&--wide` and `#{$card}--wide` are classes.
        let is_interpolated = before.ends_with('}') && language != Language::Stylesheet
            || before.ends_with('}') && !split_name(here).1.trim_start().starts_with(':');
        if is_interpolated
            || before
                .bytes()
                .last()
                .is_some_and(|last| is_name_byte(last) || b"&.#!".contains(&last))
        {
            continue;
        }
        let spelling = [&*escaped, name].into_iter().find(|own| here.starts_with(own));
        let (written, after) = match spelling {
            Some(own) if split_name(&here[own.len()..]).0.is_empty() => here.split_at(own.len()),
            _ => split_name(here),
        };
        let opens_block = after.starts_with('{') && before.trim_end().ends_with("@property");
        if let Some(length) = may_become(written, after, name).filter(|_| !opens_block) {
            let span = Span::new(start, start + written.len() + length);
            mentions.push(Mention { span, is_certain: false });
            continue;
        }
        // An escape goes on with the name, unless it is the quote that ends a string in a string.
        let goes_on = after.starts_with('\\') && !after[1..].starts_with(['"', '\'']);
        if spelling != Some(written) || goes_on {
            continue;
        }
        let is_certain = match language {
            _ if var::is_open_at_end(before) => true,
            Language::Stylesheet if is_another_kind_of_name(before, after) => continue,
            Language::Stylesheet => true,
            _ if is_declared(before, after) || is_in_class(before) => true,
            Language::Code if is_whole_string(before, after) => {
                before.trim_end_matches(['"', '\'', '`']).ends_with("Property(") || !has_flags()
            }
            // Svelte's `style:--brand={x}` and `<Card --brand="red">`.
            Language::Code => {
                before.ends_with("style:") || after.starts_with("=\"") || after.starts_with("={")
            }
            Language::Other => false,
        };
        mentions.push(Mention { span: Span::new(start, start + written.len()), is_certain });
    }
    mentions
}

/// Whether the mention gives the property a value.
pub fn is_set(text: &str, span: Span) -> bool {
    let (before, after) = (&text[..span.start], &text[span.end..]);
    before.trim_end_matches(['"', '\'', '`']).ends_with("setProperty(")
        || after.trim_start_matches(['"', '\'', '`', ']']).starts_with([':', '='])
        || is_declared(before, after)
}

fn is_declared(before: &str, after: &str) -> bool {
    let before = before.trim_end_matches([' ', '\t']);
    let begins_statement = before.is_empty()
        || before.ends_with(['{', ';', '\n', '\r', '"', '\'', '`', '[', '(', '/']);
    (begins_statement && after.trim_start_matches(' ').starts_with(':'))
        || before.ends_with("@property")
}

/// As in Tailwind's `bg-(--brand)`, `bg-[--brand]`, `text-(color:--brand)` and `theme(--brand)`.
fn is_in_class(before: &str) -> bool {
    ["-(", "-[", "(color:", "[color:", "theme("].iter().any(|opening| before.ends_with(opening))
}

fn is_whole_string(before: &str, after: &str) -> bool {
    ['"', '\'', '`'].into_iter().any(|quote| before.ends_with(quote) && after.starts_with(quote))
}

fn is_another_kind_of_name(before: &str, after: &str) -> bool {
    const LONGEST_STATEMENT: usize = 400;
    let near =
        &before[before.floor_char_boundary(before.len().saturating_sub(LONGEST_STATEMENT))..];
    let statement = near.rsplit([';', '{', '}', '\n']).next().unwrap_or_default().trim_start();
    after.starts_with('(')
        || near.ends_with("anchor(")
        || OTHER_DASHED_NAMES.iter().any(|start| statement.starts_with(start))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `+` for each certain mention of `--a-b`, and `?` for each doubtful one.
    fn found(language: Language, text: &str) -> String {
        let all = find(text, language, "--a-b").into_iter();
        all.map(|mention| if mention.is_certain { '+' } else { '?' }).collect()
    }

    #[test]
    fn in_stylesheets() {
        for (text, expected) in [
            ("a{--a-b:red;top:VAR( --a-b,var(--a-b))}@property --a-b{}", "++++"),
            ("@container style(--a-b: red) { a { transition: --a-b 1s } }", "++"),
            (
                r".x--a-b, &--a-b, #{$x}--a-b { top: var(--a-bc) var(--a-b-c) var(--A-B) var(--a-b\.5) }",
                "",
            ),
            ("@media (--a-b) { a { anchor-name: --a-b; top: anchor(--a-b top) } }", ""),
            (
                "a { --#{$x}: 0; top: var(--a-@{x}) var(--#{$p}b) var(--a-b#{$x}) var(--c-#{$x}) }",
                "????",
            ),
        ] {
            assert_eq!(found(Language::Stylesheet, text), expected, "{text}");
        }
    }

    #[test]
    fn in_other_files() {
        for (text, expected) in [
            ("s.getPropertyValue('--a-b'); x = { '--a-b': 1 }; css`--a-b: red`", "+++"),
            (r#"<a style="--a-b:red" style:--a-b={x} class="bg-(--a-b) [--a-b:red]">"#, "++++"),
            ("`var(--a-${x})`; 'var(--' + name + ')'; var(--{{ x }}-b) // or --a-b", "????"),
            ("process.argv.includes('--a-b'); s.setProperty('--a-b', 1)", "?+"),
            ("`${block}--a-b`; i--; <!--{x}-->", ""),
        ] {
            assert_eq!(found(Language::Code, text), expected, "{text}");
        }
        assert_eq!(found(Language::Other, "run '--a-b', or write var(--a-b)"), "?+");
    }
}
