//! `huelint theme collapse`
//!
//! `project` reads all that is on the pages, `plan` gives each pair its token, with `new_tokens` for
//! the common pairs that have none, and `report` says what is left.

mod new_tokens;
mod plan;
mod project;
mod report;

use rustc_hash::{FxHashMap, FxHashSet};

use super::codemod;
use crate::base::error::{Exit, Result};
use crate::front::cli::CollapseArgs;
use crate::judging::context::ProjectFacts;
use crate::loading::changes::Changes;
use crate::output::codemod::collapse::{self, Scene};
use crate::output::codemod::edited;

/// A new token needs this many uses, and in a large project one for so many of its colours, since
/// a long tail of tokens is worse than the pairs.
const FEWEST_USES: usize = 3;
const COLORS_FOR_ONE_USE: usize = 300;

pub fn run(arguments: &CollapseArgs) -> Result<Exit> {
    let (mut project, first_blocks) = project::open(arguments)?;
    let inputs = arguments.files.find()?;
    let texts = project::read(&mut project, &inputs.paths)?;
    let mut sources = texts.parse(&project)?;
    let switches = project::switches(&project)?;
    let scene = Scene {
        sources: &sources,
        theme: project.theme(),
        survey: project.survey(),
        switches: &switches,
        elements: &texts.elements,
        pages: &texts.pages,
    };
    let pairs = scene.pairs(arguments.unsafe_fixes);
    let fewest = arguments.min_uses.unwrap_or(FEWEST_USES.max(scene.size() / COLORS_FOR_ONE_USE));
    let adder = new_tokens::Adder::new(arguments, &project, first_blocks, &texts.elements)?;
    let plan = plan::make(&project, &adder, &mut sources, pairs, fewest)?;

    let mut edits = plan.addition.as_ref().map(|own| own.edits.clone()).unwrap_or_default();
    let mut overrides: FxHashMap<usize, FxHashSet<_>> = FxHashMap::default();
    let path_of = |file: usize| texts.path(file).to_owned();
    for (pair, written) in plan.folded() {
        edits.entry(path_of(pair.file)).or_default().push((pair.span, written.text.clone()));
        for &(file, node) in &pair.overrides {
            overrides.entry(file).or_default().insert(node);
        }
    }
    for (file, nodes) in &overrides {
        edits
            .entry(path_of(*file))
            .or_default()
            .extend(collapse::remove(&sources[*file].sheet, nodes));
    }
    let mut changes = Changes::default();
    for (path, edits) in edits {
        let before = match texts.text_of(&path).or(adder.text_of(&path)) {
            Some(text) => text.to_owned(),
            None => changes.read(&path)?,
        };
        changes.set(&path, &before, edited(&before, edits));
    }
    let mut stale = Vec::new();
    if let Some(addition) = &plan.addition {
        for (path, text) in &addition.configs {
            changes.edit(path, |_| Ok(text.clone()))?;
        }
        stale = codemod::rebuild(
            &project.config,
            project.theme(),
            addition.project.theme(),
            &mut changes,
        )?;
    }
    if let Some(file) = stale.first() {
        return Err(codemod::refused(format!(
            "{file} is out of date, and would lack the new tokens; run `huelint theme build` first"
        )));
    }
    codemod::finish(&changes, arguments.diff)?;
    report::print(arguments, &plan, &sources, &texts, changes.paths().len());
    Ok(if inputs.has_failures { Exit::Failure } else { Exit::Clean })
}
