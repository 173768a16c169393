//! The strings of Tailwind's classes in a script, and what is joined to them.

use oxc_ast::ast::{Expression, ObjectPropertyKind};
use oxc_span::GetSpan;

use super::outcomes;
use super::visit::Finder;
use crate::base::text::{Span, contains_ignore_case};
use crate::model::syntax::NodeId;
use crate::model::syntax::classes::rivals::Join;
use crate::model::syntax::classes::{self, ClassList, Route};

/// What some expressions give an element.
#[derive(Default)]
struct Gathered {
    lists: Vec<ClassList>,
    /// The parts that are not written out, such as `tones[status]`.
    others: Vec<Span>,
}

impl Finder<'_, '_> {
    /// Expressions that together give an element's classes.
    pub(super) fn classes(
        &mut self,
        expressions: &[&Expression],
        mut route: Route,
        parent: NodeId,
    ) {
        let (Some(_), Some(first)) = (&self.reading.tailwind, expressions.first()) else { return };
        let mut gathered = Gathered::default();
        expressions.iter().for_each(|own| self.gather_classes(own, &[], &mut gathered));
        let element = *route.element.get_or_insert(self.span(first.span()));
        for other in gathered.others.into_iter().filter(|_| !route.merges) {
            let (text, code) = (self.sheet.text, other.of(self.sheet.text));
            let name = code.split(['.', '[', '(', '?']).next().unwrap_or(code);
            self.joins.push(Join { element, name: Span::of_slice(text, name) });
            if contains_ignore_case(code.split('(').next().unwrap_or(code), "class") {
                route.open_in = Some(self.component);
            }
        }
        self.add_classes(gathered.lists, route, parent);
    }

    /// A string that nothing else has read, as in a table of classes by status.
    pub(super) fn loose_classes(&mut self, string: oxc_span::Span, name: Span) {
        let Some(tailwind) = self.sheet.tailwind.clone() else { return };
        let (text, span) = (self.sheet.text, self.inside(string));
        if self.is_claimed(string) || !classes::may_have_named(span.of(text)) {
            return;
        }
        let whole = ClassList { span, comment_at: Some(span.end + 1), branches: Vec::new() };
        let mut lists = whole.without_interpolations(text);
        lists.retain(|list| classes::is_like_list(list.span.of(text), &tailwind));
        if !lists.is_empty() && self.claim(string) {
            let route = Route { is_loose: true, held_in: Some(self.variable), ..Route::default() };
            self.in_place(name, |finder, block| finder.add_classes(lists, route, block));
        }
    }

    pub(super) fn add_classes(&mut self, lists: Vec<ClassList>, mut route: Route, parent: NodeId) {
        let (Some(tailwind), Some(first)) = (self.sheet.tailwind.clone(), lists.first()) else {
            return;
        };
        // A helper's call is visited after the element, and before any element that follows it.
        let recent = self.passed.iter().rev().take_while(|(value, _)| value.end > first.span.start);
        let mut around = recent.filter(|(value, _)| value.contains(first.span));
        route.passed_to = route.passed_to.or(around.next().map(|(_, tag)| *tag));
        classes::add(self.sheet, &tailwind, &lists, route, parent);
    }

    pub(super) fn class_list(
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
        gathered: &mut Gathered,
    ) {
        for outcome in outcomes::of(expression) {
            let own = outcome.branches.iter().map(|(test, branch)| (test.start as usize, *branch));
            let branches: Vec<_> = outer.iter().copied().chain(own).collect();
            match outcome.value {
                Expression::StringLiteral(string) => {
                    gathered.lists.extend(self.class_list(string.span, branches))
                }
                Expression::TemplateLiteral(template) => {
                    let whole = self.class_list(template.span, branches.clone());
                    gathered.lists.extend(
                        whole
                            .into_iter()
                            .flat_map(|whole| whole.without_interpolations(self.sheet.text)),
                    );
                    template
                        .expressions
                        .iter()
                        .for_each(|inner| self.gather_classes(inner, &branches, gathered));
                }
                Expression::ArrayExpression(list) => {
                    for item in list.elements.iter().filter_map(|item| item.as_expression()) {
                        self.gather_classes(item, &branches, gathered);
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
                            gathered.lists.extend(self.class_list(key.span, branches.clone()));
                        }
                        self.gather_classes(&entry.value, &inner, gathered);
                    }
                }
                other => gathered.others.push(self.span(other.span())),
            }
        }
    }
}
