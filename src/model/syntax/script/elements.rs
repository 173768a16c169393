//! The attributes of a JSX element, and the expressions that a component's markup binds.

use oxc_ast::ast::{
    Expression, JSXAttributeItem, JSXAttributeValue, JSXChild, JSXElement, JSXElementName,
    ObjectPropertyKind,
};
use oxc_span::GetSpan;

use super::styles::css_property;
use super::visit::Finder;
use super::{dom, libraries, outcomes};
use crate::base::text::Span;
use crate::model::syntax::classes::{self, ClassList, Joined};
use crate::model::syntax::{Element, NodeId, property};

impl Finder<'_, '_> {
    pub(super) fn element(&mut self, element: &JSXElement) {
        let text = self.sheet.text;
        let opening = &element.opening_element;
        let tag = self.span(opening.name.span());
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
                let is_styles = match name {
                    "style" => is_dom || takes_sx,
                    "sx" => takes_sx,
                    "css" => is_dom,
                    _ => false,
                };
                match value {
                    JSXAttributeValue::StringLiteral(string) if is_class => {
                        let list = finder.class_list(string.span, Vec::new());
                        finder.add_classes(Vec::from_iter(list), Joined::Plainly, block);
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
                                finder.classes(&[value], Joined::Plainly, block)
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

    /// Expressions that together give an element's classes.
    pub(super) fn classes(&mut self, expressions: &[&Expression], joined: Joined, parent: NodeId) {
        if self.reading.tailwind.is_none() {
            return;
        }
        let mut lists = Vec::new();
        expressions.iter().for_each(|expression| self.gather_classes(expression, &[], &mut lists));
        self.add_classes(lists, joined, parent);
    }

    /// A string that nothing else has read, as in a table of classes by status.
    pub(super) fn loose_classes(&mut self, string: oxc_span::Span, name: Span) {
        let Some(tailwind) = self.sheet.tailwind.clone() else { return };
        let text = self.sheet.text;
        let whole = ClassList { span: self.inside(string), comment_at: None, branches: Vec::new() };
        if self.is_claimed(string) || !whole.span.of(text).contains('-') {
            return;
        }
        let whole = ClassList { comment_at: Some(self.span(string).end), ..whole };
        let mut lists = whole.without_interpolations(text);
        lists.retain(|list| classes::is_like_list(list.span.of(text), &tailwind));
        if !lists.is_empty() && self.claim(string) {
            self.in_place(name, |finder, block| finder.add_classes(lists, Joined::Unseen, block));
        }
    }

    fn add_classes(&mut self, lists: Vec<ClassList>, joined: Joined, parent: NodeId) {
        if let Some(tailwind) = self.sheet.tailwind.clone() {
            classes::add(self.sheet, &tailwind, &lists, joined, parent);
        }
    }

    fn class_list(
        &mut self,
        string: oxc_span::Span,
        branches: Vec<(usize, usize)>,
    ) -> Option<ClassList> {
        let comment_at = Some(self.span(string).end);
        self.claim(string).then(|| ClassList { span: self.inside(string), comment_at, branches })
    }

    fn gather_classes(
        &mut self,
        expression: &Expression,
        outer: &[(usize, usize)],
        lists: &mut Vec<ClassList>,
    ) {
        for outcome in outcomes::of(expression) {
            let own = outcome.branches.iter().map(|(test, branch)| (test.start as usize, *branch));
            let branches: Vec<_> = outer.iter().copied().chain(own).collect();
            match outcome.value {
                Expression::StringLiteral(string) => {
                    lists.extend(self.class_list(string.span, branches))
                }
                Expression::TemplateLiteral(template) => {
                    let whole = self.class_list(template.span, branches.clone());
                    lists.extend(
                        whole
                            .into_iter()
                            .flat_map(|whole| whole.without_interpolations(self.sheet.text)),
                    );
                    template
                        .expressions
                        .iter()
                        .for_each(|inner| self.gather_classes(inner, &branches, lists));
                }
                Expression::ArrayExpression(list) => {
                    for item in list.elements.iter().filter_map(|item| item.as_expression()) {
                        self.gather_classes(item, &branches, lists);
                    }
                }
                // In `{ 'bg-…': on }` the keys are classes. In a table of variants the values are, one at a time.
                Expression::ObjectExpression(object) => {
                    for (index, entry) in object.properties.iter().enumerate() {
                        let ObjectPropertyKind::ObjectProperty(entry) = entry else { continue };
                        let mut inner = branches.clone();
                        if !matches!(entry.value, Expression::ObjectExpression(_)) {
                            inner.push((object.span.start as usize, index));
                        }
                        if let Some(Expression::StringLiteral(key)) = entry.key.as_expression() {
                            lists.extend(self.class_list(key.span, branches.clone()));
                        }
                        self.gather_classes(&entry.value, &inner, lists);
                    }
                }
                _ => {}
            }
        }
    }
}

/// Whether a key, an attribute or a variable is named as if it held a colour.
pub fn is_like_color_name(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    ["color", "colour", "fill", "stroke", "background", "border", "tint", "bg"]
        .iter()
        .any(|word| name.contains(word))
}
