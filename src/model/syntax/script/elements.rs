//! The attributes of a JSX element, and the expressions that a component's markup binds.

use oxc_ast::ast::{JSXAttributeItem, JSXAttributeValue, JSXChild, JSXElement, JSXElementName};
use oxc_span::GetSpan;

use super::styles::css_property;
use super::visit::Finder;
use super::{dom, libraries};
use crate::model::syntax::classes::Route;
use crate::model::syntax::{Element, property};

impl Finder<'_, '_> {
    pub(super) fn element(&mut self, element: &JSXElement) {
        let text = self.sheet.text;
        let opening = &element.opening_element;
        let tag = self.span(opening.name.span());
        let (start_tag, end) = (self.span(opening.span), self.span(element.span).end);
        self.sheet.outline.add(tag, start_tag, end);
        // Renderers for a canvas have a `<text>` and a `<line>` of their own.
        let is_drawn = dom::is_inside_svg(tag.of(text)) && !self.bindings.draws_on_canvas();
        let is_dom = matches!(opening.name, JSXElementName::Identifier(_))
            && (is_drawn || dom::is_html(tag.of(text)));
        if self.exits.renders_there || (is_drawn && self.exits.exports_drawing) {
            self.sheet.detached.push(self.span(element.span));
        }
        let library = self.bindings.named(tag.of(text)).map(|export| export.module.as_str());
        let takes_sx = library.is_some_and(libraries::takes_sx);
        self.is_for_web |= is_dom;
        if matches!(tag.of(text), "svg" | "mask") {
            self.sheet.elements.push(Element::plain(tag.of(text), self.span(element.span)));
        }

        let mut attributes = Vec::new();
        for item in &opening.attributes {
            if let JSXAttributeItem::Attribute(attribute) = item {
                attributes.extend(
                    attribute.value.as_ref().map(|value| (self.span(attribute.name.span()), value)),
                );
            }
        }
        if attributes.is_empty() && tag.of(text) != "style" {
            return;
        }
        // Without Tailwind, the classes are the best name that the element has.
        let class = attributes.iter().find_map(|(name, value)| match value {
            JSXAttributeValue::StringLiteral(classes) if name.of(text) == "className" => {
                Some(self.inside(classes.span))
            }
            _ => None,
        });
        let name = class.filter(|_| self.reading.tailwind.is_none()).unwrap_or(tag);
        self.in_place(name, |finder, block| {
            for &(head, value) in &attributes {
                let name = head.of(text);
                let is_paint = is_dom
                    && finder.reading.scripts
                    && property::is_paint_attribute(tag.of(text), &css_property(name));
                let is_class = matches!(name, "className" | "class") || name.ends_with("ClassName");
                if matches!(name, "className" | "class") && !is_dom {
                    finder.passed.push((finder.span(value.span()), tag));
                }
                let is_styles = match name {
                    "style" => is_dom || takes_sx,
                    "sx" => takes_sx,
                    "css" => is_dom,
                    _ => false,
                };
                match value {
                    JSXAttributeValue::StringLiteral(string) if is_class => {
                        let list = finder.class_list(string.span, Vec::new());
                        finder.add_classes(Vec::from_iter(list), Route::default(), block);
                    }
                    JSXAttributeValue::StringLiteral(string) if is_paint => {
                        finder.string_value(&css_property(name), head, string.span, block);
                    }
                    JSXAttributeValue::StringLiteral(string) if !is_like_color_name(name) => {
                        finder.claim(string.span);
                    }
                    JSXAttributeValue::ExpressionContainer(container) => {
                        match container.expression.as_expression() {
                            Some(value) if is_class => {
                                finder.classes(&[value], Route::default(), block)
                            }
                            Some(value) if is_paint => {
                                finder.value(&css_property(name), head, value, block)
                            }
                            Some(value) if is_styles && finder.reading.scripts => {
                                finder.is_in_sx = name == "sx";
                                finder.styles(value, block);
                                finder.is_in_sx = false;
                            }
                            _ => {}
                        }
                    }
                    _ => {}
                }
            }
            for child in element.children.iter().filter(|_| tag.of(text) == "style") {
                if let JSXChild::ExpressionContainer(container) = child
                    && let Some(styles) =
                        container.expression.as_expression().filter(|_| finder.reading.scripts)
                {
                    finder.styles(styles, block);
                }
            }
        });
    }
}

/// Whether a key, an attribute or a variable is named as if it held a colour.
pub fn is_like_color_name(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    ["color", "colour", "fill", "stroke", "background", "border", "tint", "bg"]
        .iter()
        .any(|word| name.contains(word))
}
