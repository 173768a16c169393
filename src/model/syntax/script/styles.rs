//! Turns the style templates and objects that `visit` finds into statements.

use oxc_ast::ast::{
    CallExpression, Expression, ObjectExpression, ObjectPropertyKind, TemplateLiteral,
};
use oxc_span::GetSpan;

use super::dom;
use super::libraries::Purpose;
use super::outcomes::{self, Outcome};
use super::visit::Finder;
use crate::base::color::Color;
use crate::base::limits;
use crate::base::text::words::kebab;
use crate::base::text::{Span, split_name, unquote};
use crate::model::syntax::embedded::Embedded;
use crate::model::syntax::lexer::{Lexeme, Lexer};
use crate::model::syntax::scanner::Scanner;
use crate::model::syntax::{Audience, Content, Dialect, Kind, NodeId, Obstacle, braces, property};

/// Keys whose values are a component's settings or a theme's variables, and not styles.
const NOT_STYLES: [&str; 5] =
    ["props", "vars", "defaultVariants", "compoundVariants", "defaultProps"];

/// `backgroundColor` is `background-color`.
pub fn css_property(key: &str) -> String {
    let name = match key {
        _ if key.starts_with("--") => return key.to_owned(),
        "bgcolor" => return "background-color".into(),
        _ => kebab(key),
    };
    let is_vendor = key.starts_with('-')
        || ["webkit-", "moz-", "ms-"].iter().any(|prefix| name.starts_with(prefix));
    if is_vendor { format!("-{name}") } else { name }
}

impl Finder<'_, '_> {
    /// Runs `work` inside a block for each test that tells light from dark, or else inside a plain one.
    fn in_branch(
        &mut self,
        outcome: &Outcome,
        parent: NodeId,
        work: impl FnOnce(&mut Self, NodeId),
    ) {
        if outcome.branches.is_empty() {
            return work(self, parent);
        }
        let mut tests = outcome.branches.iter().map(|(test, _)| self.span(*test));
        let start = self.span(outcome.value.span()).start;
        let test = tests.find(|test| Audience::in_name(test.of(self.sheet.text)).is_some());
        let block = self.sheet.open(
            Kind::Control,
            parent,
            Span::new(start, start),
            test.unwrap_or(Span::new(start, start)),
        );
        work(self, block);
        self.sheet.close(block);
    }

    /// An expression that stands for a list of declarations and rules.
    pub(super) fn styles(&mut self, expression: &Expression, parent: NodeId) {
        if self.sheet.ancestors(parent).count() > limits::NESTING {
            return;
        }
        for outcome in outcomes::of(expression) {
            self.in_branch(&outcome, parent, |finder, block| match outcome.value {
                Expression::ObjectExpression(object) => finder.object(object, block),
                Expression::ArrayExpression(list) => {
                    list.elements
                        .iter()
                        .filter_map(|item| item.as_expression())
                        .for_each(|item| finder.styles(item, block));
                }
                Expression::TemplateLiteral(template) => finder.template(template, block),
                Expression::StringLiteral(text)
                    if text.value.contains(':') && finder.claim(text.span) =>
                {
                    finder.region(finder.inside(text.span), block);
                }
                Expression::TaggedTemplateExpression(tagged)
                    if finder.purpose(&tagged.tag) == Some(Purpose::Styles) =>
                {
                    finder.template(&tagged.quasi, block);
                }
                Expression::CallExpression(call)
                    if finder.purpose(&call.callee) == Some(Purpose::Styles)
                        && finder.claim(call.span) =>
                {
                    finder.style_arguments(call, block);
                }
                _ => {}
            });
        }
    }

    /// In `styleVariants(data, (item) => styles)` only the function gives styles.
    pub(super) fn style_arguments(&mut self, call: &CallExpression, parent: NodeId) {
        let arguments = Vec::from_iter(call.arguments.iter().filter_map(|own| own.as_expression()));
        let begins_with_data = arguments.get(1).is_some_and(|second| !second.is_string_literal())
            && self.bindings.of(&call.callee).is_some_and(|export| export.name == "styleVariants");
        for styles in &arguments[usize::from(begins_with_data)..] {
            self.styles(styles, parent);
        }
    }

    /// Adds CSS text, and gives its root.
    fn region(&mut self, span: Span, parent: NodeId) -> Option<NodeId> {
        let root = self.sheet.ids().end;
        if let Err(limit) = braces::split(self.sheet, span, Dialect::Template) {
            self.past_limit = Some(limit);
            return None;
        }
        self.sheet.nodes[root as usize].parent = parent;
        Some(root)
    }

    /// The span of each `${…}`, if the CSS scanner sees them all where the parser does.
    fn holes(&self, template: &TemplateLiteral) -> Option<Vec<Span>> {
        let scanner = Scanner { bytes: self.sheet.text.as_bytes(), dialect: Dialect::Template };
        let mut holes = Vec::new();
        for pair in template.quasis.windows(2) {
            let hole = Span::new(self.span(pair[0].span).end, self.span(pair[1].span).start);
            // In TypeScript's tree the text's span takes in the delimiters.
            let is_bare = self.sheet.text[hole.start..].starts_with("${");
            let hole =
                if is_bare { hole } else { Span::new(hole.start.checked_sub(2)?, hole.end + 1) };
            if scanner.interpolation_end(hole.start + 1) != hole.end {
                return None;
            }
            holes.push(hole);
        }
        Some(holes)
    }

    pub(super) fn template(&mut self, template: &TemplateLiteral, parent: NodeId) {
        let Some(holes) = self.holes(template).filter(|_| self.claim(template.span)) else {
            return;
        };
        let Some(root) = self.region(self.inside(template.span), parent) else { return };
        let (mut statement, end) = (root, self.sheet.node(root).end);
        for (hole, expression) in holes.into_iter().zip(&template.expressions) {
            while statement + 1 < end && self.sheet.node(statement + 1).head.start <= hole.start {
                statement += 1;
            }
            let node = *self.sheet.node(statement);
            if node.kind == Kind::Unknown && node.head == hole {
                self.styles(expression, node.parent);
            } else if node.kind == Kind::Declaration && node.value.contains(hole) {
                self.interpolated_value(statement, hole, expression);
            }
        }
    }

    /// An interpolation in a declaration's value.
    fn interpolated_value(&mut self, declaration: NodeId, hole: Span, expression: &Expression) {
        let (node, property) =
            (*self.sheet.node(declaration), self.sheet.property(declaration).into_owned());
        let is_whole =
            Span::of_slice(self.sheet.text, self.sheet.bare_value(declaration).0) == hole;
        if !is_whole && !stands_free(self.sheet.text, node.value, hole) {
            return;
        }
        for outcome in outcomes::of(expression) {
            let Expression::StringLiteral(text) = outcome.value else { continue };
            let color = Color::parse(&text.value);
            self.in_branch(&outcome, node.parent, |finder, block| {
                // A block of its own keeps it from replacing the declaration that it is part of.
                let own = finder.sheet.open(
                    Kind::Control,
                    block,
                    Span::new(hole.start, hole.start),
                    Span::new(hole.start, hole.start),
                );
                if is_whole {
                    finder.string_value(&property, node.head, text.span, own);
                } else if let Some(color) = color
                    .filter(|_| property::takes_color(&property) || property.ends_with("image"))
                {
                    let id = finder.string_value(&property, node.head, text.span, own);
                    let obstacle = finder.sheet.declaration_obstacle(declaration);
                    finder.sheet.add_site(
                        id,
                        finder.inside(text.span),
                        Content::Color(color),
                        obstacle,
                    );
                }
                finder.sheet.close(own);
            });
        }
    }

    pub(super) fn string_value(
        &mut self,
        property: &str,
        head: Span,
        string: oxc_span::Span,
        parent: NodeId,
    ) -> NodeId {
        self.claim(string);
        let embedded = Embedded {
            property: property.to_owned(),
            comment_at: Some(self.span(string).end),
            ..Embedded::default()
        };
        let text = self.inside(string).of(self.sheet.text).trim();
        self.sheet.declare(parent, head, Span::of_slice(self.sheet.text, text), embedded)
    }

    fn object(&mut self, object: &ObjectExpression, parent: NodeId) {
        if !self.claim(object.span) {
            return;
        }
        for entry in &object.properties {
            let entry = match entry {
                ObjectPropertyKind::ObjectProperty(entry) => entry,
                ObjectPropertyKind::SpreadProperty(spread) => {
                    self.spread(&spread.argument, parent);
                    continue;
                }
            };
            let key = unquote(self.span(entry.key.span()).of(self.sheet.text));
            let head = Span::of_slice(self.sheet.text, key);
            let is_name = entry.key.static_name().is_some() && split_name(key).1.is_empty();
            if NOT_STYLES.contains(&key) {
                continue;
            }
            if is_name && !holds_rules(&entry.value, &css_property(key)) {
                self.value(&css_property(key), head, &entry.value, parent);
                continue;
            }
            let block = if is_name {
                self.sheet.open_named(parent, head)
            } else if let Some(rule) = key.strip_prefix('@') {
                let (name, prelude) = key.split_at(1 + split_name(rule).0.len());
                let [name, prelude] =
                    [name, prelude.trim()].map(|part| Span::of_slice(self.sheet.text, part));
                self.sheet.open(Kind::AtRule, parent, name, prelude)
            } else {
                self.sheet.open(Kind::Rule, parent, head, Span::new(head.end, head.end))
            };
            self.styles(&entry.value, block);
            self.sheet.close(block);
        }
    }

    /// `...(on && { color })` adds to the object. A call such as `...applyStyles('dark', {})` is not known to.
    fn spread(&mut self, argument: &Expression, parent: NodeId) {
        if outcomes::of(argument).iter().all(|outcome| !outcome.value.is_string_literal()) {
            self.styles(argument, parent);
        }
    }

    /// A path such as `grey.500`, or in `sx` a word such as `teal`, which a palette may define.
    fn is_palette_key(&self, property: &str, value: &str) -> bool {
        let is_key = value.starts_with(|c: char| c.is_ascii_alphabetic())
            && value.chars().all(|c| c.is_ascii_alphanumeric() || c == '.');
        let is_looked_up =
            self.is_in_sx && property.ends_with("color") && Color::from_name(value).is_some();
        is_key && (value.contains('.') || is_looked_up)
    }

    /// An expression that stands for one property's value.
    pub(super) fn value(
        &mut self,
        property: &str,
        head: Span,
        expression: &Expression,
        parent: NodeId,
    ) {
        if dom::is_made_up(property) {
            return;
        }
        let is_css = |value: &Expression| match value {
            Expression::StringLiteral(text) => !self.is_palette_key(property, &text.value),
            _ => false,
        };
        if !is_css(expression.get_inner_expression()) && property::takes_color(property) {
            // Whatever it yields, it is the partner of the other colours in the block.
            let span = self.span(expression.span());
            let id = self.sheet.declare(
                parent,
                head,
                span,
                Embedded { property: property.to_owned(), ..Embedded::default() },
            );
            self.sheet.add_site(id, span, Content::Reference, Some(Obstacle::Computed));
        }
        for outcome in outcomes::of(expression) {
            self.in_branch(&outcome, parent, |finder, block| match outcome.value {
                Expression::StringLiteral(text) if finder.is_palette_key(property, &text.value) => {
                }
                Expression::StringLiteral(text) => {
                    finder.string_value(property, head, text.span, block);
                }
                Expression::TemplateLiteral(template) if finder.holes(template).is_some() => {
                    finder.string_value(property, head, template.span, block);
                }
                // StyleX's conditions and MUI's breakpoints go under the property.
                Expression::ObjectExpression(object) => {
                    for entry in object.properties.iter().filter_map(|entry| entry.as_property()) {
                        let condition =
                            finder.sheet.open_named(block, finder.span(entry.key.span()));
                        finder.value(property, head, &entry.value, condition);
                        finder.sheet.close(condition);
                    }
                }
                _ => {}
            });
        }
    }
}

/// Whether a key's value is a block of styles, as under a class's or a variant's name.
fn holds_rules(value: &Expression, property: &str) -> bool {
    outcomes::of(value).iter().any(|outcome| match outcome.value {
        Expression::ObjectExpression(object) => {
            let mut values = object.properties.iter().filter_map(|entry| entry.as_property());
            let is_condition = |key: &str| {
                key.starts_with([':', '@'])
                    || ["default", "xs", "sm", "md", "lg", "xl"].contains(&key)
            };
            !property::takes_color(property)
                || !values.all(|entry| entry.key.static_name().is_none_or(|key| is_condition(&key)))
        }
        Expression::ArrayExpression(_) => !property::takes_color(property),
        _ => false,
    })
}

/// Whether the interpolation touches no other text, and is in no function but a gradient or the like.
fn stands_free(text: &str, value: Span, hole: Span) -> bool {
    let mut is_plain: Vec<bool> = Vec::new();
    for token in Lexer::new(text, value, Dialect::Template) {
        match token.lexeme {
            Lexeme::Interpolation if token.span == hole => {
                let is_apart = text[..hole.start]
                    .ends_with(|c: char| c.is_whitespace() || ":,(".contains(c))
                    && text[hole.end..]
                        .starts_with(|c: char| c.is_whitespace() || ";,)`}".contains(c));
                return is_apart && !is_plain.contains(&false);
            }
            Lexeme::Function | Lexeme::Open => {
                is_plain
                    .push(property::is_runtime_function(token.span.of(text).trim_end_matches('(')));
            }
            Lexeme::Close => drop(is_plain.pop()),
            _ => {}
        }
    }
    false
}
