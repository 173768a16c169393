//! `@import`, `@use` and `@forward`: which file's variables a name means.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Evaluator, Frame, Module, ModuleId, Variables};
use crate::base::text::{split_parenthesized, split_top_level};
use crate::model::syntax::NodeId;
use crate::model::syntax::lexer::without_comments;
use crate::model::variables::imports::split_path;
use crate::model::variables::sources::Target;
use crate::model::variables::value::{Constant, normal_name};

impl Evaluator<'_> {
    /// The modules that hold the global `written`, each with its name there.
    pub(super) fn owners(&self, frame: &Frame, written: &str) -> Vec<(ModuleId, String)> {
        let mut pending = match written.split_once('.') {
            Some((namespace, name)) => {
                let module = self.namespaces.get(&(frame.module, frame.file, namespace.to_owned()));
                module.map(|&module| (module, self.name(name))).into_iter().collect()
            }
            None => {
                let (module, name) = (&self.modules[frame.module], self.name(written));
                if module.variables.contains_key(&name) {
                    return vec![(frame.module, name)];
                }
                members_of(&module.merged, &name)
            }
        };
        let (mut owners, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some((id, name)) = pending.pop() {
            if seen.insert((id, name.clone())) {
                // Both count: assigning to a name that is defined and forwarded changes the latter.
                pending.extend(members_of(&self.modules[id].forwarded, &name));
                owners.extend(self.modules[id].variables.contains_key(&name).then_some((id, name)));
            }
        }
        owners
    }

    pub(super) fn import(&mut self, frame: &mut Frame, id: NodeId) {
        let keyword = self.sheet(frame).head(id);
        for &target in self.graph.targets(frame.file, id) {
            let is_uncertain =
                frame.in_mixin || frame.scopes.iter().any(|scope| scope.is_uncertain);
            match (keyword, target) {
                (_, Target::Inert) => {}
                ("@use" | "@forward", _) => self.module_rule(frame, id, target),
                ("@require", Target::File(file)) if self.run.reached.contains(&(file, 0)) => {}
                (_, Target::File(file)) if !is_uncertain => {
                    let outer = std::mem::replace(&mut frame.is_imported, true);
                    self.enter(frame, file, 0);
                    frame.is_imported = outer;
                }
                (_, Target::File(file)) => {
                    self.run.facts.unprovable.insert(file);
                    self.lose_track(frame);
                }
                (_, Target::Unknown) => self.lose_track(frame),
            }
        }
    }

    fn lose_track(&mut self, frame: &mut Frame) {
        self.run.has_unresolved_import = true;
        self.modules[frame.module].is_opaque = true;
        let globals = self.modules.iter_mut().map(|module| Arc::make_mut(&mut module.variables));
        for variables in globals.chain(frame.scopes.iter_mut().map(|scope| &mut scope.variables)) {
            variables.values_mut().for_each(|value| *value = Constant::Unknown);
        }
    }

    /// `@use` or `@forward`.
    fn module_rule(&mut self, frame: &mut Frame, id: NodeId, target: Target) {
        let sheet = self.sheet(frame);
        let prelude = without_comments(sheet.value(id), sheet.node(id).dialect);
        let (path, clauses) = split_path(&prelude);
        let (clauses, with) = clauses.split_at(clauses.find('(').unwrap_or(clauses.len()));
        let alias = clauses.strip_prefix("as ").and_then(|rest| rest.split_whitespace().next());
        let is_forward = sheet.head(id) == "@forward";
        let Target::File(file) = target else {
            self.run.has_unresolved_import = true;
            if alias == Some("*") || (is_forward && frame.is_imported) {
                self.modules[frame.module].is_opaque = true;
            }
            return;
        };
        let prefix = normal_name(alias.filter(|_| is_forward).unwrap_or("").trim_end_matches('*'));

        let mut configuration = Variables::default();
        if is_forward {
            let outer = &self.modules[frame.module];
            // An `@import` configures what the imported file forwards with the importer's globals.
            let implicit = outer.variables.iter().filter(|_| frame.is_imported);
            let is_filtered = clauses.contains("show ") || clauses.contains("hide ");
            for (name, value) in outer.configuration.iter().chain(implicit) {
                let value = if is_filtered { Constant::Unknown } else { value.clone() };
                configuration.extend(
                    name[1..].strip_prefix(&prefix).map(|inner| (format!("${inner}"), value)),
                );
            }
        }
        for pair in
            split_top_level(split_parenthesized(with).map_or("", |(inside, _)| inside), b',')
        {
            let Some((name, text)) = pair.split_once(':') else { continue };
            let name = normal_name(name.trim());
            let is_overridden =
                configuration.get(&name).is_some_and(|value| *value != Constant::Null);
            if name.starts_with('$') && !(text.ends_with("!default") && is_overridden) {
                configuration
                    .insert(name, self.expression(frame, text.trim_end_matches("!default").trim()));
            }
        }

        let module = self.loaded.get(&file).copied().unwrap_or_else(|| {
            let is_opaque = is_forward
                && frame.is_imported
                && (self.modules[frame.module].is_opaque || !frame.scopes.is_empty());
            self.load(file, Module { configuration, is_opaque, ..Module::default() })
        });
        if is_forward && frame.is_imported {
            // The forwarded members now stand in for the importer's globals of the same name.
            let names: Vec<String> = self.modules[frame.module].variables.keys().cloned().collect();
            let kept = std::mem::take(&mut self.modules[frame.module].variables);
            self.modules[frame.module].merged.push((module, prefix));
            let (replaced, own): (Vec<_>, Vec<_>) =
                names.into_iter().partition(|name| !self.owners(frame, name).is_empty());
            self.modules[frame.module].variables =
                Arc::new(own.into_iter().map(|name| (name.clone(), kept[&name].clone())).collect());
            if clauses.contains("show ") || clauses.contains("hide ") {
                self.lose_track(frame);
            }
            self.reassigned.extend(replaced);
        } else if is_forward {
            self.modules[frame.module].forwarded.push((module, prefix));
        } else if alias == Some("*") {
            self.modules[frame.module].merged.push((module, String::new()));
        } else {
            let file_name = path.rsplit(['/', ':']).next().unwrap_or(path).trim_start_matches('_');
            let namespace = alias.unwrap_or(file_name.split('.').next().unwrap_or(file_name));
            self.namespaces.insert((frame.module, frame.file, namespace.to_owned()), module);
        }
    }
}

/// What `name` is called in each of the modules, less the prefix that they are given.
fn members_of(modules: &[(ModuleId, String)], name: &str) -> Vec<(ModuleId, String)> {
    let inner = |(id, prefix): &(ModuleId, String)| {
        Some((*id, format!("${}", name.strip_prefix('$')?.strip_prefix(prefix)?)))
    };
    modules.iter().filter_map(inner).collect()
}
