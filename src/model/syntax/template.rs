//! Server templates: markup with another language's code in it.
//!
//! The code is blanked out before the markup is read, so that nothing in it is taken for a tag, and
//! every offset stays the same:
//!
//! ```text
//! <p {% if a > b %}style="color: #111; top: {{ y }}"{% endif %}>
//! <p               style="color: #111; top: _______"           >
//! ```

use std::path::Path;

use super::{Obstacle, Sheet};
use crate::base::paths;
use crate::base::text::{Span, split_name};

/// A family of template languages that mark their code alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Twig, Jinja, Liquid, Handlebars, Go, ERB, EEx and PHP. A plain `.html` may be any of them.
    Tags,
    /// EEx with `{…}` for expressions too.
    Heex,
    Blade,
    Razor,
}

const WITH_TAGS: [&str; 19] = [
    "erb",
    "ejs",
    "eex",
    "leex",
    "php",
    "phtml",
    "twig",
    "jinja",
    "jinja2",
    "j2",
    "njk",
    "liquid",
    "hbs",
    "handlebars",
    "mustache",
    "gohtml",
    "gotmpl",
    "tmpl",
    "tpl",
];
/// A template such as `feed.xml.erb` makes something that is no page.
const OTHER_OUTPUT: [&str; 18] = [
    "js", "ts", "json", "xml", "svg", "rss", "atom", "txt", "text", "md", "yml", "yaml", "csv",
    "conf", "sh", "css", "scss", "less",
];
/// In Blade and Razor these are left to the browser.
const AT_RULES: [&str; 12] = [
    "media",
    "supports",
    "import",
    "container",
    "layer",
    "keyframes",
    "font-face",
    "page",
    "scope",
    "property",
    "charset",
    "apply",
];
/// The text between `{% trans %}` and `{% endtrans %}` is the key of its translations.
const TRANSLATING: [&str; 4] = ["trans", "translate", "blocktrans", "blocktranslate"];

impl Engine {
    /// For a file whose name says that it is a template.
    pub fn of(path: &Path) -> Option<Self> {
        let inner = Path::new(path.file_stem()?);
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            _ if paths::has_extension(inner, &OTHER_OUTPUT) => None,
            "php" if paths::has_extension(inner, &["blade"]) => Some(Self::Blade),
            "heex" => Some(Self::Heex),
            "cshtml" | "razor" => Some(Self::Razor),
            other => WITH_TAGS.contains(&other).then_some(Self::Tags),
        }
    }
}

/// One piece of a template's own language, with its delimiters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Code {
    pub span: Span,
    pub effect: Effect,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Effect {
    /// It puts text in its place.
    Output,
    Statement,
    Comment,
}

/// The code in a template, in source order.
pub fn code(text: &str, engine: Engine) -> Vec<Code> {
    let mut finder = Finder { text, engine, missing: Vec::new() };
    let (mut found, mut index) = (Vec::new(), 0);
    while let Some(offset) = memchr::memchr3(b'<', b'{', b'@', &text.as_bytes()[index..]) {
        let start = index + offset;
        index = start + 1;
        if let Some((length, effect)) = finder.at(start) {
            index = start + length;
            found.push(Code { span: Span::new(start, index), effect });
        }
    }
    found
}

struct Finder<'a> {
    text: &'a str,
    engine: Engine,
    /// The closers that the rest of the text lacks. Searching again would take quadratic time.
    missing: Vec<&'static str>,
}

impl Finder<'_> {
    /// The length and the effect of the code that begins here, if any does.
    fn at(&mut self, start: usize) -> Option<(usize, Effect)> {
        let rest = &self.text[start..];
        let (closer, effect) = match (rest.as_bytes(), self.engine) {
            ([b'@', b'*', ..], Engine::Razor) => ("*@", Effect::Comment),
            ([b'@', ..], Engine::Blade | Engine::Razor) => return self.directive(start),
            (_, Engine::Razor) => return None,
            ([b'<', b'?', ..], _) => return Some(php(rest)),
            ([b'<', b'%', b'#' | b'!', ..], _) => ("%>", Effect::Comment),
            ([b'<', b'%', b'=' | b'-', ..], _) => ("%>", Effect::Output),
            ([b'<', b'%', ..], _) => ("%>", Effect::Statement),
            ([b'{', ..], Engine::Heex) if self.text[..start].ends_with(['=', '>']) => {
                return Some((self.balanced(rest)?, Effect::Output));
            }
            ([b'{', b'{', b'-', b'-', ..], _) | ([b'{', b'{', b'!', b'-', b'-', ..], _) => {
                ("--}}", Effect::Comment)
            }
            ([b'{', b'{', b'!', ..] | [b'{', b'{', b'/', b'*', ..], _) => ("}}", Effect::Comment),
            ([b'{', b'{', b'#' | b'/', ..], _) => ("}}", Effect::Statement),
            ([b'{', b'{', b'{', ..], _) => ("}}}", Effect::Output),
            ([b'{', b'{', ..], _) => ("}}", Effect::Output),
            ([b'{', b'!', b'!', ..], Engine::Blade) => ("!!}", Effect::Output),
            ([b'{', b'%', ..], _) => ("%}", Effect::Statement),
            // Without the space it is as likely `@media print{#menu{…}}`.
            ([b'{', b'#', b' ' | b'-' | b'\r' | b'\n', ..], _) => ("#}", Effect::Comment),
            _ => return None,
        };
        Some((self.until(rest, closer)?, effect))
    }

    fn until(&mut self, rest: &str, closer: &'static str) -> Option<usize> {
        const OPENER: usize = 2;
        if self.missing.contains(&closer) {
            return None;
        }
        let found = memchr::memmem::find(&rest.as_bytes()[OPENER..], closer.as_bytes());
        self.missing.extend(found.is_none().then_some(closer));
        Some(OPENER + found? + closer.len())
    }

    /// The length of the brackets that `rest` begins with. Those in strings do not count.
    fn balanced(&mut self, rest: &str) -> Option<usize> {
        if self.missing.contains(&")") {
            return None;
        }
        let (mut depth, mut quote, mut is_escaped) = (0usize, None, false);
        for (index, byte) in rest.bytes().enumerate() {
            match (byte, quote) {
                _ if std::mem::take(&mut is_escaped) => {}
                (b'\\', Some(_)) => is_escaped = true,
                // An apostrophe in prose must not hide the rest of the file.
                (_, Some(open)) if byte == open || byte == b'\n' => quote = None,
                (_, Some(_)) => {}
                (b'"' | b'\'', None) => quote = Some(byte),
                (b'(' | b'[' | b'{', None) => depth += 1,
                (b')' | b']' | b'}', None) if depth <= 1 => return Some(index + 1),
                (b')' | b']' | b'}', None) => depth -= 1,
                _ => {}
            }
        }
        self.missing.push(")");
        None
    }

    /// Blade's `@include('a')` and `@php … @endphp`; Razor's `@Model.Name`, `@(…)` and `@{ … }`.
    fn directive(&mut self, start: usize) -> Option<(usize, Effect)> {
        let (before, rest) = self.text.split_at(start);
        let name = split_name(&rest[1..]).0;
        let is_address = before.ends_with(|last: char| last.is_alphanumeric() || last == '@');
        if is_address || AT_RULES.contains(&name) {
            return None;
        }
        let mut length = 1 + name.len();
        let after = rest[length..].trim_start_matches(' ');
        if self.engine == Engine::Blade {
            if name == "php" && !after.starts_with('(') {
                return Some((
                    self.until(rest, "@endphp").unwrap_or(rest.len()),
                    Effect::Statement,
                ));
            }
            if after.starts_with('(') {
                length = rest.len() - after.len() + self.balanced(after)?;
            }
            return (!name.is_empty()).then_some((length, Effect::Statement));
        }
        let opens = match name {
            "" | "code" | "functions" => Some('{'),
            "if" | "for" | "foreach" | "while" | "switch" | "using" => Some('('),
            _ => None,
        };
        let block = rest[length..].trim_start();
        if opens.is_some_and(|bracket| block.starts_with(bracket)) {
            return Some((rest.len() - block.len() + self.balanced(block)?, Effect::Statement));
        }
        if name == "await" {
            length = rest.len() - split_name(after).1.len();
        }
        loop {
            length += match rest.as_bytes()[length..] {
                [b'(' | b'[', ..] => self.balanced(&rest[length..])?,
                [b'.', first, ..] if first.is_ascii_alphabetic() => {
                    1 + split_name(&rest[length + 1..]).0.len()
                }
                _ => return (length > 1).then_some((length, Effect::Output)),
            };
        }
    }
}

/// PHP's code ends at a `?>` outside its strings and block comments, or with the file.
fn php(rest: &str) -> (usize, Effect) {
    let (bytes, mut index) = (rest.as_bytes(), "<?".len());
    let skip_past = |from: usize, closer: &[u8]| {
        let found = memchr::memmem::find(&bytes[from..], closer);
        found.map_or(bytes.len(), |at| from + at + closer.len())
    };
    let mut quote = None;
    while index < bytes.len() {
        index = match (&bytes[index..], quote) {
            ([b'\\', ..], Some(_)) => index + 2,
            ([byte, ..], Some(open)) => {
                quote = quote.filter(|_| *byte != open);
                index + 1
            }
            ([b'?', b'>', ..], None) => {
                index += 2;
                break;
            }
            ([b'/', b'*', ..], None) => skip_past(index + 2, b"*/"),
            // A line comment may hold an apostrophe, and a `?>` still ends it.
            ([b'/', b'/', ..] | [b'#', ..], None) => {
                let line = &bytes[index..skip_past(index, b"\n")];
                index + memchr::memmem::find(line, b"?>").unwrap_or(line.len())
            }
            ([byte @ (b'"' | b'\''), ..], None) => {
                quote = Some(*byte);
                index + 1
            }
            _ => index + 1,
        };
    }
    let code = rest.get(..index).unwrap_or(rest);
    let prints = code.starts_with("<?=") || code.contains("echo") || code.contains("print");
    (code.len(), if prints { Effect::Output } else { Effect::Statement })
}

pub(super) fn blanked(text: &str, code: &[Code]) -> String {
    let mut copy = String::with_capacity(text.len());
    for Code { span, effect } in code {
        copy.push_str(&text[copy.len()..span.start]);
        let filler = if *effect == Effect::Output { '_' } else { ' ' };
        copy.extend(std::iter::repeat_n(filler, span.end - span.start));
    }
    copy.push_str(&text[copy.len()..]);
    copy
}

/// Drops the sites that lie in code, and gives an obstacle to those that code has a say in.
pub(super) fn restrict_sites(sheet: &mut Sheet) {
    let (code, translated) = (&sheet.code, translated(sheet.text, &sheet.code));
    let touching = |span: Span| {
        let first = code.partition_point(|own| own.span.end < span.start);
        code[first..].iter().take_while(move |own| own.span.start <= span.end)
    };
    let overlaps = |span: Span, own: &Code| own.span.start < span.end && span.start < own.span.end;
    // `#fff{{ alpha }}` is another colour than white.
    let is_clear =
        |span| touching(span).all(|own| !overlaps(span, own) && own.effect != Effect::Output);
    sheet.sites.retain(|site| is_clear(site.span));
    sheet.var_uses.retain(|usage| is_clear(usage.name));
    for site in &mut sheet.sites {
        let node = &sheet.nodes[site.node as usize];
        let statement = Span::new(node.head.start.min(site.span.start), node.value.end);
        let last_begun = translated.partition_point(|block| block.start <= site.span.start);
        if translated[..last_begun].last().is_some_and(|block| block.contains(site.span)) {
            site.obstacle = Some(Obstacle::Translated);
        } else if touching(statement).any(|own| overlaps(statement, own)) {
            site.obstacle = site.obstacle.or(Some(Obstacle::TemplateCode));
        }
    }
}

fn translated(text: &str, code: &[Code]) -> Vec<Span> {
    let (mut blocks, mut start) = (Vec::new(), None);
    for Code { span, .. } in code.iter().filter(|own| own.effect == Effect::Statement) {
        let inside = span.of(text).trim_start_matches(['{', '%', '-', '~', ' ']);
        let name = split_name(inside).0;
        if TRANSLATING.contains(&name) {
            start = Some(span.end);
        } else if name.strip_prefix("end").is_some_and(|name| TRANSLATING.contains(&name)) {
            blocks.extend(start.take().map(|start| Span::new(start, span.start)));
        }
    }
    blocks
}

#[cfg(test)]
mod tests {
    use crate::model::syntax::{self, Syntax};

    /// Each site's text, with a `!` if something stands in the way of a fix.
    fn sites(name: &str, text: &str) -> String {
        let sheet = syntax::parse(text, Syntax::of_any(name.as_ref())).unwrap();
        let show = |site: &syntax::Site| {
            format!("{}{}", site.span.of(text), if site.obstacle.is_some() { "!" } else { "" })
        };
        Vec::from_iter(sheet.sites.iter().map(show)).join(" ")
    }

    #[test]
    fn styles_are_found_and_code_is_left() {
        for (name, text, expected) in [
            ("a.html.erb", r#"<p style="color: #111"><%= a style: "color: #222" %>"#, "#111"),
            ("a.erb", r#"<p style="color: <%= a ? white : "x" %>; fill: #111">"#, "#111"),
            ("a.twig", r#"<p {% if a > b %}style="color: #111"{% endif %}>"#, "#111"),
            ("a.twig", r#"{# <p style="color: #111"> #}<b style="color: #fff{{ a }}">"#, ""),
            ("a.liquid", r#"<p style="border: {{ width }} solid #111">"#, "#111!"),
            ("a.j2", r#"<p style="{% if a %}color: #111{% endif %}">"#, "#111"),
            ("a.hbs", "<style>{{#if a}} b { color: #111 } {{/if}}</style>", "#111"),
            (
                "a.php",
                r#"<?php $a = '?> <p style="color: #222">'; ?><p style="color: #111">"#,
                "#111",
            ),
            (
                "a.php",
                r#"<?php // it's ?><p style="color: #111"><?php '<p style="top: red">'"#,
                "#111",
            ),
            (
                "a.blade.php",
                r#"@php <p style="color: red"> @endphp @a('<p style="color: red">')"#,
                "",
            ),
            ("a.blade.php", "<style>@media (hover) { a { color: #111 } }</style>", "#111"),
            ("a.heex", r#"<p style={"color: #222"} id={a > b} style="color: #111">"#, "#111"),
            (
                "a.cshtml",
                r#"@{ a = "<p style='color: red'>"; }<p style="top: @A.B("x"); color: #111">"#,
                "#111",
            ),
            (
                "a.html",
                r#"{% trans %}<b style="color: #111">{% endtrans %}<b style="fill: red">"#,
                "#111! red",
            ),
            ("a.html", "<style>@media print{#menu{color:#111}}</style> {{ é", "#111"),
        ] {
            assert_eq!(sites(name, text), expected, "{text}");
        }
    }

    #[test]
    fn a_template_for_something_else_is_no_page() {
        assert!(Syntax::is_template("a.HTML.Twig".as_ref()));
        assert!(!Syntax::is_template("feed.xml.erb".as_ref()));
    }
}
