//! Calls to a project's own Sass functions, where the arguments alone decide the result.

use super::{Evaluator, Frame, Scope};
use crate::base::limits;
use crate::model::syntax::lexer::without_comments;
use crate::model::syntax::{Kind, NodeId};
use crate::model::variables::names;
use crate::model::variables::value::{Constant, normal_name};

impl Evaluator<'_> {
    pub(super) fn call(
        &mut self,
        frame: &Frame,
        written: &str,
        arguments: Vec<Constant>,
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
        let values = arguments.into_iter().chain(std::iter::repeat(Constant::Unknown));
        let variables = parameters.iter().map(|item| normal_name(item.name)).zip(values).collect();
        let scopes = vec![Scope { variables, is_uncertain: false }];
        let inner = Frame { scopes, in_mixin: frame.in_mixin, ..Frame::top(module, file) };
        self.depth += 1;
        let value = self.returned(&inner, id);
        self.depth -= 1;
        value
    }

    /// Follows `@if` and `@return` only. `None` if the block ends without returning.
    fn returned(&mut self, frame: &Frame, block: NodeId) -> Option<Constant> {
        let sheet = self.sheet(frame);
        let mut is_decided = false;
        for id in sheet.children(block) {
            let text = without_comments(sheet.value(id), sheet.node(id).dialect);
            let condition = match (sheet.node(id).kind, sheet.head(id)) {
                (Kind::Expression, "@return") => return Some(self.expression(frame, &text)),
                (Kind::Control, "@if") => &text,
                (Kind::Control, "@else") if is_decided => continue,
                (Kind::Control, "@else") => text.strip_prefix("if ").unwrap_or("true"),
                _ => return Some(Constant::Unknown),
            };
            let Some(holds) = self.holds(frame, condition) else { return Some(Constant::Unknown) };
            is_decided = holds;
            if holds && let Some(value) = self.returned(frame, id) {
                return Some(value);
            }
        }
        None
    }

    /// Decides a comparison of two words, such as `type-of($c) != "color"`.
    fn holds(&mut self, frame: &Frame, condition: &str) -> Option<bool> {
        if condition == "true" {
            return Some(true);
        }
        let (left, right) = condition.split_once("==").or(condition.split_once("!="))?;
        match [left, right].map(|side| self.expression(frame, side.trim())) {
            [Constant::Text(left), Constant::Text(right)] => {
                Some((left == right) == condition.contains("=="))
            }
            _ => None,
        }
    }
}
