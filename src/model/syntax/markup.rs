//! Finds the `<style>` elements and static `style` attributes in HTML and component files.

use super::scanner::Scanner;
use super::script::Language;
use super::{Dialect, Host, PastLimit, Sheet, Syntax, add_region, template};
use crate::base::text::{Span, strip_prefix_ignore_case};

/// The elements that say something about a page's styles.
const NOTED_ELEMENTS: [&str; 8] =
    ["meta", "style", "link", "script", "html", "head", "mask", "svg"];

pub struct Element {
    /// In lower case, as the names of the attributes are.
    pub name: String,
    /// The start tag, and for `<style>`, `<script>`, `<svg>` and `<mask>` also the content.
    pub span: Span,
    attributes: Vec<(String, Span)>,
}

impl Element {
    pub(super) fn plain(name: &str, span: Span) -> Self {
        Self { name: name.to_owned(), span, attributes: Vec::new() }
    }

    pub fn attribute<'a>(&self, name: &str, text: &'a str) -> Option<&'a str> {
        self.attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value.of(text))
    }
}

/// An element as it is written, for the scripts and classes in it.
pub(super) struct Tagged {
    pub name: Span,
    pub attributes: Vec<Attribute>,
    /// The content of a `<script>`.
    pub script: Option<(Span, Language)>,
}

pub(super) struct Attribute {
    pub name: Span,
    /// Without its quotes or braces.
    pub value: Span,
    pub is_expression: bool,
}

/// With `keeps_tags`, it gives every element that has attributes or a script.
pub(super) fn parse(
    sheet: &mut Sheet,
    host: Host,
    keeps_tags: bool,
) -> Result<Vec<Tagged>, PastLimit> {
    let code = host.engine().map_or_else(Vec::new, |engine| template::code(sheet.text, engine));
    if code.is_empty() {
        return parse_plain(sheet, host, keeps_tags);
    }
    let blanked = template::blanked(sheet.text, &code);
    let mut copy = Sheet::new(&blanked);
    let tags = parse_plain(&mut copy, host, keeps_tags)?;
    (sheet.nodes, sheet.comments, sheet.elements) = (copy.nodes, copy.comments, copy.elements);
    (sheet.code, sheet.outline) = (code, copy.outline);
    Ok(tags)
}

fn parse_plain(sheet: &mut Sheet, host: Host, keeps_tags: bool) -> Result<Vec<Tagged>, PastLimit> {
    let text = sheet.text;
    let script = frontmatter(text).filter(|_| host == Host::Astro);
    let index = script.map_or(0, |script| script.end + "---".len());
    let tags = keeps_tags.then(Vec::new);
    let mut markup = Markup {
        sheet,
        text,
        host,
        index,
        open_templates: 0,
        has_unclosed_expression: false,
        tags,
    };
    markup.run()?;
    Ok(markup.tags.unwrap_or_default())
}

/// What stands between the `---` at the top: Astro's script, or a static site's settings.
pub fn frontmatter(text: &str) -> Option<Span> {
    let script = text.trim_start().strip_prefix("---")?;
    let (end, _) =
        script.match_indices("---").find(|(at, _)| script[..*at].ends_with(['\n', '\r']))?;
    Some(Span::of_slice(text, &script[..end]))
}

struct Markup<'s, 'a> {
    sheet: &'s mut Sheet<'a>,
    text: &'a str,
    host: Host,
    index: usize,
    /// In Vue, anything outside a `<template>` is a block in another language.
    open_templates: usize,
    /// Searching for the end of each of many unclosed braces would take quadratic time.
    has_unclosed_expression: bool,
    tags: Option<Vec<Tagged>>,
}

#[derive(Default)]
struct Tag<'a> {
    name: &'a str,
    language: Option<&'a str>,
    attributes: Vec<(String, Span)>,
    written: Vec<Attribute>,
    is_self_closing: bool,
}

impl<'a> Markup<'_, 'a> {
    fn rest(&self) -> &'a str {
        self.text.get(self.index..).unwrap_or_default()
    }

    fn scanner(&self) -> Scanner<'a> {
        Scanner { bytes: self.text.as_bytes(), dialect: Dialect::Scss }
    }

    fn has_expressions(&self) -> bool {
        matches!(self.host, Host::Svelte | Host::Astro)
    }

    /// Moves past `marker` and returns what came before it.
    fn take_until(&mut self, marker: &str) -> Span {
        let start = self.index;
        let end = self.rest().find(marker).map_or(self.text.len(), |at| start + at);
        self.index = self.text.len().min(end + marker.len());
        Span::new(start, end)
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|character| !keep(character)).unwrap_or(rest.len())];
        self.index += taken.len();
        taken
    }

    fn run(&mut self) -> Result<(), PastLimit> {
        while let Some(offset) = memchr::memchr2(b'<', b'{', self.rest().as_bytes()) {
            self.index += offset;
            match self.rest().as_bytes() {
                [b'<', b'!', b'-', b'-', ..] => self.comment("<!--", "-->"),
                [b'{', b'/', b'*', ..] if self.has_expressions() => self.comment("{/*", "*/"),
                [b'<', b'/', ..] => {
                    if strip_prefix_ignore_case(self.rest(), "</template").is_some() {
                        self.open_templates = self.open_templates.saturating_sub(1);
                    }
                    self.close_drawing();
                    let name = self.rest()[2..].split(['>', '<', ' ', '\n', '\r']).next();
                    self.sheet.outline.close(self.text, name.unwrap_or_default());
                    self.index += 2;
                }
                [b'<', first, ..] if first.is_ascii_alphabetic() => self.element()?,
                [b'{', b'{', ..] if self.host == Host::Vue => {
                    self.take_until("}}");
                }
                [b'{', ..] if self.host == Host::Svelte => self.skip_expression(),
                // Astro's expressions hold markup, so only a leading string is skipped.
                [b'{', b'"' | b'\'' | b'`', ..] if self.host == Host::Astro => {
                    self.skip_expression()
                }
                _ => self.index += 1,
            }
        }
        Ok(())
    }

    /// Stretches an `<svg>` or a `<mask>` over its content, if this is its end tag.
    fn close_drawing(&mut self) {
        const MOST_SEARCHED: usize = 1000;
        let name = crate::base::text::split_name(&self.rest()[2..]).0;
        if name != "svg" && name != "mask" {
            return;
        }
        let mut open = self.sheet.elements.iter_mut().rev().take(MOST_SEARCHED);
        if let Some(element) = open.find(|element| element.name == name) {
            element.span.end = self.index;
        }
    }

    fn comment(&mut self, opener: &str, closer: &str) {
        self.index += opener.len();
        let inside = self.take_until(closer);
        self.scanner().note_comment(inside, &mut self.sheet.comments);
    }

    /// Skips a JavaScript `{…}`, or only its brace if it never closes.
    fn skip_expression(&mut self) {
        let (bytes, start) = (self.text.as_bytes(), self.index);
        self.index += 1;
        let (mut at, mut depth) = (start, 0usize);
        while at < bytes.len() && !self.has_unclosed_expression {
            match bytes[at] {
                b'{' => depth += 1,
                b'}' if depth == 1 => {
                    self.index = at + 1;
                    return;
                }
                b'}' => depth -= 1,
                quote @ (b'"' | b'\'' | b'`') => {
                    let dialect = if quote == b'`' { Dialect::Less } else { Dialect::Css };
                    at = Scanner { bytes, dialect }.string_end(at) - 1;
                }
                _ => {}
            }
            at += 1;
        }
        self.has_unclosed_expression = true;
    }

    fn element(&mut self) -> Result<(), PastLimit> {
        let start = self.index;
        let tag = self.tag();
        let name = Span::of_slice(self.text, tag.name);
        self.sheet.outline.open(self.text, name, Span::new(start, self.index));
        for (_, style) in tag.attributes.iter().filter(|(name, _)| name == "style") {
            add_region(self.sheet, *style, Dialect::Attribute)?;
        }
        let content = self.index;
        self.content(&tag)?;
        let language = match tag.language {
            None | Some("module") if self.host == Host::Astro => Some(Language::TypeScript),
            None | Some("module") => Some(Language::JavaScript),
            Some(name) => Language::named(name),
        };
        let script = language
            .filter(|_| tag.name == "script")
            .map(|language| (Span::new(content, self.index), language));
        if let Some(tags) =
            self.tags.as_mut().filter(|_| script.is_some() || !tag.written.is_empty())
        {
            tags.push(Tagged {
                name: Span::of_slice(self.text, tag.name),
                attributes: tag.written,
                script,
            });
        }
        let name = tag.name.to_ascii_lowercase();
        if NOTED_ELEMENTS.contains(&name.as_str()) {
            let span = Span::new(start, self.index);
            self.sheet.elements.push(Element { name, span, attributes: tag.attributes });
        }
        Ok(())
    }

    /// Reads or skips the content of an element that holds no markup.
    fn content(&mut self, tag: &Tag) -> Result<(), PastLimit> {
        let is_page = self.host.engine().is_some();
        if tag.is_self_closing && !is_page {
            return Ok(());
        }
        // In components `<Style>` and `<Title>` are other components.
        let name = if is_page { tag.name.to_ascii_lowercase() } else { tag.name.into() };
        let is_html = tag.language.is_none_or(|language| language == "html");
        match name.as_str() {
            "style" => {
                let content = self.raw_text(&name);
                let syntax = tag.language.map_or(Some(Syntax::CSS), Syntax::named);
                if let Some(Syntax::Stylesheet(dialect)) = syntax {
                    add_region(self.sheet, content, dialect)?;
                }
            }
            "template" if is_html => self.open_templates += 1,
            "script" | "textarea" | "title" | "template" => {
                self.raw_text(&name);
            }
            _ if self.host == Host::Vue && self.open_templates == 0 => {
                self.raw_text(&name);
            }
            _ => {}
        }
        Ok(())
    }

    fn raw_text(&mut self, name: &str) -> Span {
        let (start, rest) = (self.index, self.rest());
        let closes = |at: &usize| strip_prefix_ignore_case(&rest[at + 2..], name).is_some();
        let length = rest.match_indices("</").map(|(at, _)| at).find(closes).unwrap_or(rest.len());
        self.index += length;
        Span::new(start, self.index)
    }

    fn tag(&mut self) -> Tag<'a> {
        self.index += 1;
        let ends_name = |character: char| character.is_whitespace() || "/>=".contains(character);
        let mut tag = Tag { name: self.take_while(|c| !ends_name(c)), ..Tag::default() };
        loop {
            tag.is_self_closing = self.take_while(|c| c.is_whitespace() || c == '/').ends_with('/');
            match self.rest().as_bytes() {
                [] => return tag,
                [b'>', ..] => {
                    self.index += 1;
                    return tag;
                }
                [b'{', ..] => self.skip_expression(),
                _ => {
                    let written = self.take_while(|c| !ends_name(c));
                    let (name, after_name) = (written.to_ascii_lowercase(), self.index);
                    let value = self.attribute_value();
                    if self.tags.is_some() {
                        let rest = self.text[after_name..self.index]
                            .trim_start_matches(|c: char| c.is_whitespace() || c == '=');
                        let expression = rest
                            .strip_prefix('{')
                            .and_then(|rest| rest.strip_suffix('}'))
                            .filter(|_| value.is_none());
                        let expression = expression.map(|text| Span::of_slice(self.text, text));
                        let name = Span::of_slice(self.text, written);
                        tag.written.extend(value.or(expression).map(|value| Attribute {
                            name,
                            value,
                            is_expression: expression.is_some(),
                        }));
                    }
                    let Some(value) = value else {
                        // A flag such as `scoped`. An expression's value is not known.
                        if name != "style" {
                            tag.attributes.push((name, Span::default()));
                        }
                        continue;
                    };
                    let text = value.of(self.text);
                    match name.as_str() {
                        "lang" if !text.is_empty() => tag.language = Some(text),
                        "type" => tag.language = tag.language.or(text.rsplit('/').next()),
                        _ => {}
                    }
                    tag.attributes.push((name, value));
                }
            }
        }
    }

    /// The value after an attribute's name, unless it has none or is an expression.
    fn attribute_value(&mut self) -> Option<Span> {
        self.take_while(char::is_whitespace);
        self.rest().strip_prefix('=')?;
        self.index += 1;
        self.take_while(char::is_whitespace);
        let quote = match self.rest().chars().next()? {
            '{' if self.has_expressions() => {
                self.skip_expression();
                return None;
            }
            quote @ ('"' | '\'') => quote,
            _ => {
                let bare = self.take_while(|c| !c.is_whitespace() && c != '>');
                return Some(Span::of_slice(self.text, bare));
            }
        };
        self.index += 1;
        let start = self.index;
        loop {
            let nests = self.host == Host::Svelte;
            self.take_while(|character| character != quote && !(nests && character == '{'));
            if !self.rest().starts_with('{') {
                let value = Span::new(start, self.index);
                self.index = self.text.len().min(self.index + 1);
                return Some(value);
            }
            self.skip_expression();
        }
    }
}
