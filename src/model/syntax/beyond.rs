//! Adds what `--scripts` and `--tailwind` read to a file that has been parsed for its stylesheets.

use std::path::Path;

use super::classes::{self, ClassList, Route};
use super::embedded::{Embedded, Reading};
use super::markup::Tagged;
use super::script::{self, Code, Language};
use super::{Host, Kind, NodeId, PastLimit, Sheet, Syntax, property};
use crate::base::text::Span;

pub(super) fn add(
    sheet: &mut Sheet,
    syntax: Syntax,
    path: &Path,
    tags: &[Tagged],
    reading: &Reading,
) -> Result<(), PastLimit> {
    let (text, root) = (sheet.text, sheet.ids().end);
    sheet.tailwind = reading.tailwind.as_ref().map(|setups| setups.of(path));
    let whole = Span::new(0, text.len());
    sheet.open(Kind::Root, root, Span::default(), whole);
    let mut code = Vec::new();
    match syntax {
        Syntax::Script(language) if script::is_worth_parsing(sheet, reading) => {
            code.push((whole, Code::Program(language)))
        }
        Syntax::Markup(host) => {
            if host == Host::Astro
                && let Some(script) = super::markup::frontmatter(text)
            {
                code.push((script, Code::Program(Language::TypeScript)));
            }
            tags.iter().for_each(|tag| add_tag(sheet, tag, host, reading, root, &mut code));
            code.sort_by_key(|(_, code)| !matches!(code, Code::Program(_)));
            if !script::is_worth_parsing(sheet, reading) {
                code.clear();
            }
        }
        _ => {}
    }
    let joins =
        if code.is_empty() { Vec::new() } else { script::add(sheet, &code, reading, root)? };
    classes::rivals::find(sheet, &joins);
    if let Some((tailwind, setups)) = sheet.tailwind.clone().zip(reading.tailwind.as_deref()) {
        classes::add_applied(sheet, &tailwind, setups, path);
    }
    sheet.close(root);
    Ok(())
}

fn add_tag(
    sheet: &mut Sheet,
    tag: &Tagged,
    host: Host,
    reading: &Reading,
    root: NodeId,
    code: &mut Vec<(Span, Code)>,
) {
    let text = sheet.text;
    let (element, tailwind) = (tag.name.of(text), sheet.tailwind.clone());
    if let Some((content, language)) = tag.script.filter(|_| host.engine().is_none()) {
        code.push((content, Code::Program(language)));
    }
    // A component may do anything with its attributes.
    let is_dom = element.starts_with(|first: char| first.is_ascii_lowercase())
        && !element.contains(['-', ':', '.']);
    let route = Route {
        element: Some(tag.name),
        passed_to: (!is_dom).then_some(tag.name),
        // Vue adds a component's classes to its outermost element.
        open_in: (host == Host::Vue && is_first_in_template(text, tag.name)).then(Span::default),
        ..Route::default()
    };
    let block = sheet.open_named(root, tag.name);
    for attribute in &tag.attributes {
        let written = attribute.name.of(text);
        let bound = written
            .strip_prefix("v-bind")
            .unwrap_or(written)
            .strip_prefix(':')
            .filter(|_| host == Host::Vue);
        let is_expression = attribute.is_expression || bound.is_some();
        let name = bound.unwrap_or(written);
        let directive = name.strip_prefix("style:").and_then(|rest| rest.split('|').next());
        let property = directive.or(property::is_paint_attribute(element, name).then_some(name));
        let property =
            property.filter(|_| is_dom && reading.scripts).map(|name| Span::of_slice(text, name));
        let list = |span| [ClassList { span, comment_at: None, branches: Vec::new() }];
        let loose = Route { is_loose: true, ..route };
        match (name, property, &tailwind) {
            ("class" | "class:list", _, Some(_)) if is_expression => {
                code.push((attribute.value, Code::Classes(tag.name, route)))
            }
            ("class", _, Some(tailwind)) => {
                let mut route = route;
                // Svelte's `class="p-4 {className}"`.
                if attribute.value.of(text).split('{').skip(1).any(|code| code.contains("lass")) {
                    route.open_in = Some(Span::default());
                }
                classes::add(sheet, tailwind, &list(attribute.value), route, block);
            }
            // Alpine's and Angular's bindings.
            (":class" | "x-bind:class" | "[class]" | "[ngClass]", _, Some(_)) => {
                code.push((attribute.value, Code::Classes(tag.name, loose)))
            }
            // Svelte's `class:bg-white={on}`, and Angular's `[class.bg-white]="on"`.
            (_, _, Some(tailwind))
                if let Some(class) =
                    name.strip_prefix("class:").or(name.strip_prefix("[class.")) =>
            {
                let span = Span::of_slice(text, class.trim_end_matches(']'));
                classes::add(sheet, tailwind, &list(span), loose, block);
            }
            ("style", ..) if is_expression && is_dom && reading.scripts => {
                code.push((attribute.value, Code::Styles(tag.name)))
            }
            (_, Some(name), _) if is_expression => {
                code.push((attribute.value, Code::Value(tag.name, name)))
            }
            (_, Some(name), _) if !attribute.value.of(text).contains(['{', '<']) => {
                let embedded =
                    Embedded { property: name.of(text).to_owned(), ..Embedded::default() };
                sheet.declare(block, name, attribute.value, embedded);
            }
            _ => {}
        }
    }
    sheet.close(block);
}

fn is_first_in_template(text: &str, tag: Span) -> bool {
    text[..tag.start].trim_end_matches('<').trim_end().ends_with("<template>")
}
