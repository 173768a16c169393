//! Loads a Sass module, by running it or by taking the result that all entries share.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Evaluator, Frame, Module, ModuleId, Variables};
use crate::model::syntax::NodeId;
use crate::model::variables::sources::FileId;
use crate::model::variables::{Facts, Graph};

/// A module as it is once its own statements have run.
pub struct Loaded {
    pub facts: Facts,
    /// The modules that it loads, directly or not.
    needs: Vec<FileId>,
    variables: Arc<Variables>,
    reassigned: FxHashSet<String>,
    /// Their bodies depend on what happens later, so each entry evaluates them.
    mixins: Vec<(NodeId, bool)>,
    functions: Vec<(String, Option<NodeId>)>,
}

/// `None` if the module reads what it does not define, changes another, or is past a limit.
pub fn load_alone(graph: &Graph, file: FileId, needs: Vec<FileId>) -> Option<Loaded> {
    let mut alone = Evaluator::new(graph, file, 0);
    alone.enter(&mut Frame::top(0, file), file, 0);
    if alone.has_given_up || alone.run.uses_undefined || !alone.are_untouched(&needs) {
        return None;
    }
    alone.mixins.retain(|(module, ..)| *module == 0);
    alone.functions.retain(|_, place| place.is_none_or(|(module, ..)| module == 0));
    let functions = alone.functions.into_iter();
    Some(Loaded {
        facts: alone.run.facts,
        needs,
        variables: alone.modules.swap_remove(0).variables,
        reassigned: alone.reassigned,
        mixins: alone.mixins.into_iter().map(|(.., id, is_top_level)| (id, is_top_level)).collect(),
        functions: functions.map(|(name, place)| (name, place.map(|(.., id)| id))).collect(),
    })
}

impl Evaluator<'_> {
    pub(super) fn load(&mut self, file: FileId, new: Module) -> ModuleId {
        let is_as_alone = new.configuration.is_empty() && !new.is_opaque;
        let module = self.modules.len();
        self.modules.push(new);
        self.loaded.insert(file, module);
        let mut frame = Frame::top(module, file);
        let shared = is_as_alone.then(|| self.graph.shared_module(file)).flatten();
        match shared.filter(|shared| self.are_untouched(&shared.loaded.needs)) {
            Some(shared) => self.take_over(&mut frame, &shared.loaded),
            None => self.enter(&mut frame, file, 0),
        }
        module
    }

    /// Whether none of these modules has been configured or assigned to by this entry.
    fn are_untouched(&self, files: &[FileId]) -> bool {
        files.iter().all(|file| {
            let Some(shared) = self.graph.shared_module(*file) else { return false };
            self.loaded.get(file).is_none_or(|&module| {
                Arc::ptr_eq(&self.modules[module].variables, &shared.loaded.variables)
            })
        })
    }

    fn take_over(&mut self, frame: &mut Frame, loaded: &Loaded) {
        let (module, file) = (frame.module, frame.file);
        // Its `@use` and `@forward` rules still have to link it to this entry's modules.
        let mut rules = Vec::from_iter(self.graph.sources.files[file].imports.keys().copied());
        rules.sort_unstable();
        for id in rules {
            self.import(frame, id);
        }
        self.run.facts.modules.insert(file);
        self.modules[module].variables = loaded.variables.clone();
        self.reassigned.extend(loaded.reassigned.iter().cloned());
        for &(id, is_top_level) in &loaded.mixins {
            self.mixins.push((module, file, id, is_top_level));
        }
        for (name, id) in &loaded.functions {
            self.define_function(name.clone(), id.map(|id| (module, file, id)));
        }
    }
}
