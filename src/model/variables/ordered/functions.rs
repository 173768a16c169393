//! Calls to a project's own Sass functions, where the arguments alone decide the result.

use super::{Evaluator, Frame, Scope};
use crate::base::limits;
use crate::model::syntax::lexer::without_comments;
use crate::model::syntax::{Kind, NodeId};
use crate::model::variables::names;
use crate::model::variables::value::{Arguments, Constant, normal_name};

impl Evaluator<'_> {
    pub(super) fn call(
        &mut self,
        frame: &Frame,
        written: &str,
        arguments: Arguments,
    ) -> Option<Constant> {
        let (module, file, id) =
            (*self.functions.get(&normal_name(written.rsplit('.').next()?))?)?;
        let is_visible = match written.split_once('.') {
            Some((namespace, _)) => {
                self.namespaces.contains_key(&(frame.module, frame.file, namespace.to_owned()))
            }
            None => module == frame.module || !self.modules[frame.module].merged.is_empty(),
        };
        let parameters = names::items(&self.graph.sheets[file], id);
        self.count_step();
        let has_room = self.depth < limits::ALIAS_DEPTH && !self.has_given_up;
        if !is_visible
            || !has_room
            || self.run.has_unresolved_import
            || parameters.iter().any(|item| item.is_rest)
        {
            return None;
        }
        let mut inner = Frame {
            scopes: vec![Scope::default()],
            in_mixin: frame.in_mixin,
            ..Frame::top(module, file)
        };
        self.depth += 1;
        for (position, parameter) in parameters.iter().enumerate() {
            let name = normal_name(parameter.name);
            let by_position = arguments.get(position).filter(|(keyword, _)| keyword.is_empty());
            let given =
                by_position.or_else(|| arguments.iter().find(|(keyword, _)| *keyword == name));
            let sheet = &self.graph.sheets[file];
            let written = without_comments(parameter.span.of(sheet.text), sheet.node(id).dialect);
            // A default may use the parameters before it.
            let value = match (given, written.split_once(':')) {
                (Some((_, value)), _) => value.clone(),
                (None, Some((_, default))) => self.expression(&inner, default),
                (None, None) => Constant::Unknown,
            };
            inner.scopes[0].variables.insert(name, value);
        }
        let value = self.returned(&mut inner, id);
        self.depth -= 1;
        value
    }

    /// Follows assignments, `@if` and `@return`. `None` if the block ends without returning.
    fn returned(&mut self, frame: &mut Frame, block: NodeId) -> Option<Constant> {
        let sheet = self.sheet(frame);
        let mut is_decided = false;
        for id in sheet.children(block) {
            self.count_step();
            let text = without_comments(sheet.value(id), sheet.node(id).dialect);
            let condition = match (sheet.node(id).kind, sheet.head(id)) {
                (Kind::Expression, "@return") => return Some(self.expression(frame, &text)),
                (Kind::Variable, name) if !name.contains('.') => {
                    self.assignment(frame, id);
                    continue;
                }
                (Kind::AtRule, "@warn" | "@debug") => continue,
                (Kind::Control, "@if") => &text,
                (Kind::Control, "@else") if is_decided => continue,
                (Kind::Control, "@else") if text.trim().is_empty() => "true",
                (Kind::Control, "@else") => text.strip_prefix("if").unwrap_or_default(),
                _ => return Some(Constant::Unknown),
            };
            let holds = self.expression(frame, condition).is_true();
            // A guard that stops the build cannot have held in a stylesheet that compiles.
            let is_guard =
                || sheet.children(id).next().is_some_and(|first| sheet.head(first) == "@error");
            let Some(holds) = holds.or_else(|| is_guard().then_some(false)) else {
                return Some(Constant::Unknown);
            };
            is_decided = holds;
            if holds && let Some(value) = self.branch(frame, id) {
                return Some(value);
            }
        }
        None
    }

    fn branch(&mut self, frame: &mut Frame, id: NodeId) -> Option<Constant> {
        frame.scopes.push(Scope::default());
        let value = self.returned(frame, id);
        // Compilers disagree on whether a name that a branch declares outlives it.
        let declared = frame.scopes.pop().unwrap_or_default().variables.into_keys();
        if let Some(outer) = frame.scopes.last_mut() {
            outer.variables.extend(declared.map(|name| (name, Constant::Unknown)));
        }
        value
    }
}
