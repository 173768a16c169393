//! What a page, a component or a server template loads.
//!
//! Every framework has its own helpers, so a template's code is searched for paths and not run:
//!
//! ```text
//! <link rel="stylesheet" href="{% static 'css/a.css' %}">    the stylesheet css/a.css
//! <%= stylesheet_link_tag "application" %>                   the stylesheet application
//! {% extends "base.html" %}                                  the template base.html
//! <link rel="stylesheet" href="{{ url }}">                   a stylesheet that is unknown
//! ```

use std::path::Path;

use super::links::{How, Link, is_url};
use super::script;
use crate::base::paths;
use crate::base::text::{Span, contains_ignore_case, split_name, unquote, words};
use crate::model::syntax::template::{Code, Effect};
use crate::model::syntax::{self, Audience, Condition, Element, Host, Sheet, Syntax};

/// The first string after one of these is the name of a template.
const INCLUDING: [&str; 14] = [
    "extends",
    "extend",
    "layout",
    "include",
    "include_once",
    "require",
    "require_once",
    "render",
    "partial",
    "partialasync",
    "template",
    "embed",
    "includeif",
    "component",
];

/// Each link with its offset.
pub(super) fn links(sheet: &Sheet, host: Host) -> Vec<(usize, Link)> {
    let (text, mut found) = (sheet.text, Vec::new());
    let mut in_attributes = Vec::new();
    for element in &sheet.elements {
        let attribute = |name| element.attribute(name, text);
        if let Some((written, how)) = source_of(element, text, host) {
            in_attributes.push(element.span);
            let audience = Audience::of_condition(&Condition::of_media(
                attribute("media").unwrap_or_default(),
            ));
            found.push((element.span.start, Link { audience, ..Link::new(path_in(written), how) }));
        } else if element.name == "script" {
            found.extend(in_script(text, element.span, host));
        }
    }
    if let Some(matter) = syntax::frontmatter(text) {
        match host {
            Host::Astro => found.extend(in_script(text, matter, host)),
            _ => found.extend(layout_in(matter.of(text)).map(|link| (0, link))),
        }
    }
    for code in sheet.code.iter().filter(|code| code.effect != Effect::Comment) {
        let begun = in_attributes.partition_point(|tag| tag.start <= code.span.start);
        if in_attributes[..begun].last().is_none_or(|tag| !tag.contains(code.span)) {
            found.extend(in_code(text, code).into_iter().map(|link| (code.span.start, link)));
        }
    }
    found
}

pub(super) fn is_document(sheet: &Sheet, host: Host) -> bool {
    let has = |name: &str| sheet.elements.iter().any(|element| element.name == name);
    let start = sheet.text.trim_start();
    let has_doctype = crate::base::text::strip_prefix_ignore_case(start, "<!doctype").is_some();
    !matches!(host, Host::Vue | Host::Svelte)
        && (has("html") || has_doctype || (has("head") && contains_ignore_case(start, "<body")))
}

/// A PHP file that declares a class is no template, though a method may print some markup.
pub(super) fn is_program(text: &str, path: &Path) -> bool {
    let declares_class = |line: &str| {
        let mut words =
            line.split_whitespace().skip_while(|own| matches!(*own, "final" | "abstract"));
        words.next() == Some("class")
            && words.next().is_some_and(|name| name.starts_with(char::is_alphabetic))
    };
    paths::has_extension(path, &["php"]) && text.lines().any(declares_class)
}

/// The attribute that names what the element loads.
fn source_of<'a>(element: &Element, text: &'a str, host: Host) -> Option<(&'a str, How)> {
    let attribute = |name| element.attribute(name, text);
    match element.name.as_str() {
        "link" => {
            let rel = attribute("rel").unwrap_or("stylesheet");
            let applies =
                contains_ignore_case(rel, "stylesheet") || attribute("as") == Some("style");
            Some((attribute("href").filter(|_| applies)?, How::Stylesheet))
        }
        "style" => Some((attribute("src")?, How::Module)),
        "script" if host.engine().is_some() => Some((attribute("src")?, How::Script)),
        "script" => Some((attribute("src")?, How::Module)),
        _ => None,
    }
}

/// The path in an attribute that may have code in it. Empty if there is none to be seen.
fn path_in(written: &str) -> &str {
    let has_code = written.contains(['{', '<', '@', '%', '$']);
    if !has_code || is_url(written) {
        return written;
    }
    assets(written).next().map_or("", |(path, _)| path)
}

/// The words in code that end like a stylesheet's or a script's name.
fn assets(code: &str) -> impl Iterator<Item = (&str, How)> {
    let words = code.split(|own: char| !own.is_alphanumeric() && !"/._-@:~+".contains(own));
    words.filter_map(|word| match Syntax::of_any(Path::new(word)) {
        Syntax::Script(_) => Some((word, How::Script)),
        Syntax::Stylesheet(_) if Syntax::is_known(Path::new(word)) => Some((word, How::Stylesheet)),
        _ => None,
    })
}

fn in_script(text: &str, script: Span, host: Host) -> Vec<(usize, Link)> {
    let link = |(offset, specifier): (usize, &str)| {
        let how = match host {
            Host::Html | Host::Template(_) => How::Script,
            // An Astro page is rendered into the layout that it imports.
            Host::Astro if paths::has_extension(Path::new(specifier), &["astro"]) => How::Template,
            _ => How::Module,
        };
        (script.start + offset, Link::new(specifier, how))
    };
    script::imports(script.of(text)).into_iter().map(link).collect()
}

/// `layout: post`, as Jekyll and Eleventy have it.
fn layout_in(front_matter: &str) -> Option<Link> {
    let name = front_matter.lines().find_map(|line| line.strip_prefix("layout:"))?;
    Some(Link::new(unquote(name.trim()), How::Template))
}

fn in_code(text: &str, code: &Code) -> Vec<Link> {
    let code = code.span.of(text);
    // Handlebars has `{{> header}}`.
    if let Some(name) = code.trim_start_matches(['{', '#', '~']).strip_prefix('>') {
        let name = name.split([' ', '}', '~']).find(|word| !word.is_empty());
        return Vec::from_iter(name.map(|name| Link::new(unquote(name), How::Template)));
    }
    let mut links = Vec::new();
    let mut pieces = code.split(['"', '\'']);
    while let Some((before, string)) = pieces.next().zip(pieces.next()) {
        if let Some((path, how)) = assets(string).next() {
            links.push(Link::new(path, how));
        } else if let Some(how) = loader_in(before).filter(|_| is_plain_name(string)) {
            links.push(Link::new(string, how));
        }
    }
    // As in `stylesheet_link_tag :all`, where only the framework knows which are meant.
    let mut calls = code.split([' ', '(']).filter_map(loader_in);
    if links.is_empty() && calls.any(|how| how == How::Stylesheet) {
        links.push(Link::new("", How::Stylesheet));
    }
    links
}

/// What the call that `before` ends with does with its first string.
fn loader_in(before: &str) -> Option<How> {
    let call = before.trim_end_matches([' ', '(', '[', ':', '=', '>']);
    let name = call.rsplit(|own: char| !own.is_alphanumeric() && own != '_').next()?;
    let name = name.to_ascii_lowercase();
    let has = |word| words::split(&name).any(|own| own == word);
    if INCLUDING.contains(&name.as_str()) {
        Some(How::Template)
    } else if !has("tag") && !has("tags") {
        None
    } else if has("stylesheet") || name == "encore_entry_link_tags" {
        Some(How::Stylesheet)
    } else {
        (has("javascript") || has("script")).then_some(How::Script)
    }
}

fn is_plain_name(string: &str) -> bool {
    !string.is_empty()
        && string.split(['/', '.', ':', '@', '!']).all(|part| split_name(part).1.is_empty())
}

#[cfg(test)]
mod tests {
    use super::super::Loads;
    use super::*;

    fn loads(name: &str, text: &str) -> Loads {
        Loads::of(&syntax::parse(text, Syntax::of_any(name.as_ref())).unwrap(), name.as_ref())
    }

    #[test]
    fn paths_in_attributes_and_in_code() {
        for (name, text, expected) in [
            (
                "a.html",
                "<link rel=icon href=a.png><LINK REL=Stylesheet HREF='a.css?2'>",
                "Stylesheet a.css",
            ),
            (
                "a.html",
                r#"<link rel="stylesheet" href="{% static "css/a.css" %}">"#,
                "Stylesheet css/a.css",
            ),
            (
                "a.hbs",
                "<link rel=stylesheet href='{{ root }}css/a.css'>{{> head}}",
                "Stylesheet css/a.css, Template head",
            ),
            ("a.html", "<link rel=stylesheet href='{{ url }}'>", "Stylesheet "),
            (
                "a.html",
                "{% extends 'base.html' %}{# {% include 'no' %} #}<!-- <script src=no.js> -->",
                "Template base.html",
            ),
            (
                "a.html",
                "---\nlayout: post\n---\n<script type=module>import './a.js'</script>",
                "Template post, Script ./a.js",
            ),
            (
                "a.erb",
                "<%= stylesheet_link_tag 'app', media: 'all' %><%= render partial: 'a/b' %>",
                "Stylesheet app, Template a/b",
            ),
            (
                "a.blade.php",
                "@extends('layouts.app') @vite(['css/a.css', 'a.ts'])",
                "Template layouts.app, Stylesheet css/a.css, Script a.ts",
            ),
            ("a.erb", "<%= stylesheet_link_tag :all, 'data-a': 'b' %>", "Stylesheet "),
            ("a.cshtml", "@{ Layout = \"_Bare\"; }", "Template _Bare"),
            (
                "a.vue",
                "<script>import B from './B.vue'</script><style>@import 'c.css';</style>",
                "Module ./B.vue, Import(Css) c.css",
            ),
        ] {
            let links = loads(name, text).links;
            let shown =
                Vec::from_iter(links.iter().map(|own| format!("{:?} {}", own.how, own.target)));
            assert_eq!(shown.join(", "), expected, "{text}");
        }
    }

    #[test]
    fn a_whole_document() {
        assert!(loads("a.twig", "{% set a = 1 %}<HTML>").is_document);
        assert!(loads("a.html", "<!DOCTYPE html><p>").is_document);
        assert!(!loads("a.php", "<?php echo '<html>' ?><head></head>").is_document);
    }
}
