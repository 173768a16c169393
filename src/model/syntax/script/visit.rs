//! Walks a script for the places where text becomes CSS, and for colours that do not.

use oxc_ast::ast::{
    AssignmentExpression, AssignmentTarget, CallExpression, ConditionalExpression, Declaration,
    Expression, IfStatement, ImportDeclaration, JSXAttribute, JSXElement, LogicalExpression,
    ObjectProperty, StringLiteral, TSType, TaggedTemplateExpression, TemplateLiteral,
    VariableDeclarator,
};
use oxc_ast_visit::{Visit, walk};
use oxc_span::GetSpan;
use rustc_hash::FxHashSet;

use super::bindings::Bindings;
use super::detached::Exits;
use super::elements::is_like_color_name;
use super::libraries::{self, Purpose};
use super::styles::css_property;
use crate::base::color::Color;
use crate::base::text::{Span, unquote};
use crate::model::syntax::classes::Route;
use crate::model::syntax::classes::rivals::Join;
use crate::model::syntax::embedded::{Embedded, Reading};
use crate::model::syntax::{Audience, Content, Kind, NodeId, Obstacle, PastLimit, Sheet};

pub struct Finder<'s, 'a> {
    pub sheet: &'s mut Sheet<'a>,
    pub reading: &'s Reading,
    pub bindings: Bindings,
    pub root: NodeId,
    /// Where the script that is being walked begins in the file.
    pub offset: usize,
    /// It has a DOM element, so it is not for React Native.
    pub is_for_web: bool,
    /// It styles a native view, whatever it imports.
    pub is_for_native: bool,
    pub is_test: bool,
    pub exits: Exits,
    /// The walk is in MUI's `sx`, which looks a word up in its palette.
    pub is_in_sx: bool,
    pub past_limit: Option<PastLimit>,
    /// The innermost variable or function that the walk is in.
    pub variable: Span,
    /// The innermost of those whose name begins with a capital, as a component's does.
    pub component: Span,
    /// The value of each component's `className` so far, with its tag.
    pub passed: Vec<(Span, Span)>,
    pub joins: Vec<Join>,
    /// The strings, templates, objects and calls that have been read.
    claimed: FxHashSet<Span>,
    /// The variable or key that the walk is in the value of.
    name: Span,
    /// A test around it that tells light from dark.
    condition: Option<Span>,
}

impl<'s, 'a> Finder<'s, 'a> {
    pub fn new(sheet: &'s mut Sheet<'a>, reading: &'s Reading, root: NodeId) -> Self {
        let (bindings, claimed, name) = Default::default();
        Self {
            exits: Exits::of(sheet.text),
            is_test: false,
            is_in_sx: false,
            sheet,
            reading,
            bindings,
            root,
            offset: 0,
            is_for_web: false,
            is_for_native: false,
            past_limit: None,
            variable: Span::default(),
            component: Span::default(),
            passed: Vec::new(),
            joins: Vec::new(),
            claimed,
            name,
            condition: None,
        }
    }

    pub(super) fn span(&self, span: oxc_span::Span) -> Span {
        Span::new(self.offset + span.start as usize, self.offset + span.end as usize)
    }

    /// A string or a template without its quotes.
    pub(super) fn inside(&self, quoted: oxc_span::Span) -> Span {
        let Span { start, end } = self.span(quoted);
        Span::new(start + 1, end.saturating_sub(1).max(start + 1))
    }

    /// `false` if it has been read already.
    pub(super) fn claim(&mut self, span: oxc_span::Span) -> bool {
        self.claimed.insert(self.span(span))
    }

    pub(super) fn is_claimed(&self, span: oxc_span::Span) -> bool {
        self.claimed.contains(&self.span(span))
    }

    /// What a tag or a callee does with what it is given.
    pub(super) fn purpose(&self, callee: &Expression) -> Option<Purpose> {
        if let Some(purpose) = self.bindings.of(callee).as_ref().and_then(libraries::purpose) {
            return Some(purpose);
        }
        match callee.get_inner_expression() {
            // `styled.a`
            Expression::StaticMemberExpression(member) => (self.purpose_of_name(&member.object)
                == Some(Purpose::Styled))
            .then_some(Purpose::Styles),
            Expression::CallExpression(call) => match call.callee.get_inner_expression() {
                // `styled.a.attrs(…)`
                Expression::StaticMemberExpression(member)
                    if matches!(member.property.name.as_str(), "attrs" | "withConfig") =>
                {
                    self.purpose(&member.object).filter(|purpose| *purpose == Purpose::Styles)
                }
                // `styled(Link)`
                inner => (self.purpose_of_name(inner) == Some(Purpose::Styled))
                    .then_some(Purpose::Styles),
            },
            _ => None,
        }
    }

    fn purpose_of_name(&self, expression: &Expression) -> Option<Purpose> {
        libraries::purpose(&self.bindings.of(expression)?)
    }

    /// Runs `work` in a block of its own, with this name and under the walk's condition.
    pub(super) fn in_place(&mut self, name: Span, work: impl FnOnce(&mut Self, NodeId)) {
        let first = self.sheet.ids().end;
        let outer = match self.condition {
            Some(test) => {
                self.sheet.open(Kind::Control, self.root, Span::new(test.start, test.start), test)
            }
            None => self.root,
        };
        let block = self.sheet.open_named(outer, name);
        work(self, block);
        if self.sheet.ids().end == block + 1 {
            return self.sheet.nodes.truncate(first as usize);
        }
        self.sheet.close(block);
        self.sheet.close(first);
    }

    /// `styled.div` is for the web and `styled.View` is not, though both come from the same import.
    fn note_platform(&mut self, tag: &Expression) {
        let text = self.span(tag.span()).of(self.sheet.text);
        if let Some(element) = text.strip_prefix("styled.") {
            self.is_for_web |= element.starts_with(char::is_lowercase);
            self.is_for_native |= element.starts_with(char::is_uppercase);
        }
    }

    fn with_name(&mut self, name: oxc_span::Span, walk: impl FnOnce(&mut Self)) {
        let name = Span::of_slice(self.sheet.text, unquote(self.span(name).of(self.sheet.text)));
        let outer = std::mem::replace(&mut self.name, name);
        walk(self);
        self.name = outer;
    }

    fn in_variable(&mut self, name: oxc_span::Span, walk: impl FnOnce(&mut Self)) {
        let outer = (self.variable, self.component);
        self.variable = self.span(name);
        if self.variable.of(self.sheet.text).starts_with(char::is_uppercase) {
            self.component = self.variable;
        }
        walk(self);
        (self.variable, self.component) = outer;
    }

    fn with_test(&mut self, test: oxc_span::Span, walk: impl FnOnce(&mut Self)) {
        const LONGEST_TEST: u32 = 200;
        let outer = self.condition;
        if test.size() < LONGEST_TEST
            && Audience::in_name(self.span(test).of(self.sheet.text)).is_some()
        {
            self.condition = Some(self.span(test));
        }
        walk(self);
        self.condition = outer;
    }

    /// `el.style.NAME = value`, or `el.style.setProperty("NAME", value)`.
    fn inline_style(&mut self, object: &Expression, name: Span, value: &Expression) {
        let Expression::StaticMemberExpression(style) = object.get_inner_expression() else {
            return;
        };
        let (text, key) = (self.sheet.text, name.of(self.sheet.text));
        if style.property.name != "style"
            || !self.reading.scripts
            || self.bindings.draws_on_canvas()
            || self.bindings.not_elements.contains(self.span(style.object.span()).of(text))
        {
            return;
        }
        // Code that reads the style back would get the text of the `var()`.
        let is_read_back =
            [" ==", " !="].iter().any(|operator| text.contains(&format!(".style.{key}{operator}")));
        if self.exits.may_take(&style.object) {
            self.sheet.detached.push(self.span(value.span()));
        }
        if !is_read_back {
            self.in_place(self.span(style.object.span()), |finder, block| match key {
                "cssText" => finder.styles(value, block),
                _ => finder.value(&css_property(key), name, value, block),
            });
        }
    }

    fn component_styles(&mut self, options: &Expression, block: NodeId) {
        let Expression::ObjectExpression(options) = options else { return };
        let mut entries = options.properties.iter().filter_map(|entry| entry.as_property());
        if let Some(styles) = entries.find(|entry| entry.key.is_specific_static_name("styles")) {
            self.styles(&styles.value, block);
        }
    }
}

impl<'a> Visit<'a> for Finder<'_, '_> {
    fn visit_tagged_template_expression(&mut self, tagged: &TaggedTemplateExpression<'a>) {
        if self.reading.scripts && self.purpose(&tagged.tag) == Some(Purpose::Styles) {
            self.note_platform(&tagged.tag);
            self.in_place(self.name, |finder, block| finder.template(&tagged.quasi, block));
        }
        walk::walk_tagged_template_expression(self, tagged);
    }

    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        let arguments = || call.arguments.iter().filter_map(|argument| argument.as_expression());
        match self.purpose(&call.callee).filter(|_| self.claim(call.span)) {
            Some(Purpose::Classes { merges }) => {
                let route = Route { merges, ..Route::default() };
                self.in_place(self.name, |finder, block| {
                    finder.classes(&Vec::from_iter(arguments()), route, block)
                });
            }
            _ if !self.reading.scripts => {}
            Some(Purpose::Styles) => {
                self.note_platform(&call.callee);
                self.in_place(self.name, |finder, block| finder.style_arguments(call, block));
            }
            Some(Purpose::GlobalStyles) => {
                let selector =
                    arguments().next().map_or(self.name, |selector| self.span(selector.span()));
                self.in_place(selector, |finder, block| {
                    arguments().skip(1).for_each(|styles| finder.styles(styles, block))
                });
            }
            Some(Purpose::Component) => {
                self.in_place(self.name, |finder, block| {
                    arguments().for_each(|options| finder.component_styles(options, block))
                });
            }
            _ => {
                if let Expression::StaticMemberExpression(method) = &call.callee
                    && method.property.name == "setProperty"
                    && let [Expression::StringLiteral(name), value, ..] =
                        Vec::from_iter(arguments())[..]
                {
                    self.inline_style(&method.object, self.inside(name.span), value);
                }
            }
        }
        walk::walk_call_expression(self, call);
    }

    fn visit_assignment_expression(&mut self, assignment: &AssignmentExpression<'a>) {
        let mut name = assignment.left.span();
        if let AssignmentTarget::StaticMemberExpression(target) = &assignment.left {
            name = target.property.span;
            if assignment.operator.is_assign() {
                self.inline_style(&target.object, self.span(name), &assignment.right);
            }
        }
        self.with_name(name, |finder| walk::walk_assignment_expression(finder, assignment));
    }

    fn visit_jsx_element(&mut self, element: &JSXElement<'a>) {
        self.element(element);
        walk::walk_jsx_element(self, element);
    }

    fn visit_template_literal(&mut self, template: &TemplateLiteral<'a>) {
        self.loose_classes(template.span, self.name);
        walk::walk_template_literal(self, template);
    }

    /// A colour that nothing shows to be CSS is reported, and never fixed.
    fn visit_string_literal(&mut self, string: &StringLiteral<'a>) {
        self.loose_classes(string.span, self.name);
        let (text, name) = (string.value.as_str(), self.name.of(self.sheet.text));
        let is_notation = text.starts_with('#') || text.ends_with(')');
        let Some(color) = is_notation.then(|| Color::parse(text)).flatten() else { return };
        // `#123` may be an issue's number, and `#fade` an element's id.
        let is_certain = text.ends_with(')')
            || (text.len() >= "#123456".len() && text.contains(char::is_alphabetic));
        if self.reading.scripts
            && (is_certain || is_like_color_name(name))
            && self.claim(string.span)
        {
            let (head, span) = (self.name, self.inside(string.span));
            let embedded = Embedded {
                property: css_property(name),
                comment_at: Some(span.end + 1),
                ..Embedded::default()
            };
            self.in_place(head, |finder, block| {
                let id =
                    finder.sheet.declare(block, Span::new(span.start, span.start), span, embedded);
                finder.sheet.add_site(id, span, Content::Color(color), Some(Obstacle::NotCss));
            });
        }
    }

    fn visit_variable_declarator(&mut self, declarator: &VariableDeclarator<'a>) {
        self.with_name(declarator.id.span(), |finder| {
            finder.in_variable(declarator.id.span(), |finder| {
                walk::walk_variable_declarator(finder, declarator)
            });
        });
    }

    fn visit_declaration(&mut self, declaration: &Declaration<'a>) {
        match declaration.id() {
            Some(name) => {
                self.in_variable(name.span, |own| walk::walk_declaration(own, declaration))
            }
            None => walk::walk_declaration(self, declaration),
        }
    }

    fn visit_object_property(&mut self, entry: &ObjectProperty<'a>) {
        self.with_name(entry.key.span(), |finder| finder.visit_expression(&entry.value));
    }

    fn visit_jsx_attribute(&mut self, attribute: &JSXAttribute<'a>) {
        self.with_name(attribute.name.span(), |finder| walk::walk_jsx_attribute(finder, attribute));
    }

    fn visit_conditional_expression(&mut self, choice: &ConditionalExpression<'a>) {
        self.with_test(choice.test.span(), |finder| {
            walk::walk_conditional_expression(finder, choice)
        });
    }

    fn visit_logical_expression(&mut self, logical: &LogicalExpression<'a>) {
        self.with_test(logical.left.span(), |finder| {
            walk::walk_logical_expression(finder, logical)
        });
    }

    fn visit_if_statement(&mut self, choice: &IfStatement<'a>) {
        self.with_test(choice.test.span(), |finder| walk::walk_if_statement(finder, choice));
    }

    // Types and imports hold no values.
    fn visit_ts_type(&mut self, _: &TSType<'a>) {}

    fn visit_import_declaration(&mut self, _: &ImportDeclaration<'a>) {}
}
