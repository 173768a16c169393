//! What is worked out once for a file, however many entries load it.
//!
//! A Sass module comes out the same for everyone, unless it or a module that it loads is configured
//! or assigned to. Three thousand components that `@use` one file of variables share one
//! evaluation of it.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::sources::{FileId, Target};
use super::{Graph, flow, names, ordered};
use crate::base::limits;
use crate::model::syntax::{Kind, Sheet};

/// Each part is made when it is first asked for.
#[derive(Default)]
pub struct Shared {
    volatile: OnceLock<FxHashSet<String>>,
    module: OnceLock<Option<SharedModule>>,
}

pub struct SharedModule {
    pub loaded: ordered::Loaded,
    pub mentions: flow::Mentions,
}

impl Graph<'_> {
    /// The names that the file may assign at a time that cannot be told.
    pub(super) fn volatile_in(&self, file: FileId) -> &FxHashSet<String> {
        self.shared[file].volatile.get_or_init(|| ordered::volatile_names(&self.sheets[file]))
    }

    /// `None` if the result could depend on who loads the file.
    pub(super) fn shared_module(&self, file: FileId) -> Option<&SharedModule> {
        let work_out = || {
            let loaded = ordered::load_alone(self, file, self.modules_loaded_by(file)?)?;
            Some(SharedModule { loaded, mentions: flow::Mentions::of(self, &[(file, 0)]) })
        };
        self.shared[file].module.get_or_init(work_out).as_ref()
    }

    /// `None` if the file loads something in another way than by a plain `@use` or `@forward`, or
    /// is loaded by it in turn. Working out such a cycle would wait for itself.
    fn modules_loaded_by(&self, file: FileId) -> Option<Vec<FileId>> {
        let (sheet, mut direct) = (&self.sheets[file], FxHashSet::default());
        for (&id, targets) in &self.sources.files[file].imports {
            let is_plain =
                matches!(sheet.head(id), "@use" | "@forward") && !sheet.value(id).contains('(');
            for target in targets {
                match target {
                    Target::Inert => {}
                    Target::File(module) if is_plain => drop(direct.insert(*module)),
                    _ => return None,
                }
            }
        }
        let all = self.sources.with_imports(&direct);
        let is_sound =
            !sheet.nodes.is_empty() && !all.contains(&file) && all.len() < limits::IMPORTS;
        is_sound.then(|| Vec::from_iter(all))
    }
}

/// The variables that a file assigns, or binds in a loop or a mixin.
pub fn bound_in(sheet: &Sheet) -> FxHashSet<String> {
    let mut bound = FxHashSet::default();
    for id in sheet.ids() {
        let node = sheet.node(id);
        let assigned = (node.kind == Kind::Variable).then(|| sheet.head(id));
        let names = assigned.into_iter().chain(names::bound_names(sheet, id));
        bound.extend(names.map(|name| names::comparable(name, node.dialect)));
    }
    bound
}
