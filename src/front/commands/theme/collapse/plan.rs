//! Gives each pair its token.
//!
//! A new token has to stand for enough pairs, and whether a pair can be folded may depend on another
//! getting a token. So pairs are left, round by round, until those that remain support one another.

use std::path::Path;

use super::new_tokens::{Added, Adder};
use crate::base::error::Result;
use crate::judging::lint::Directives;
use crate::loading::project::Project;
use crate::model::finding::Rule;
use crate::model::syntax::Syntax;
use crate::output::codemod::collapse::tokens::{self, Kind, Written};
use crate::output::codemod::collapse::{Left, Pair, Source, settle};

pub struct Plan {
    pub pairs: Vec<Pair>,
    /// One for each pair.
    written: Vec<Option<Written>>,
    pub addition: Option<Added>,
    /// Why common pairs got no new token.
    pub problem: Option<String>,
    /// The uses that a new token needs.
    pub fewest: usize,
}

impl Plan {
    pub fn folded(&self) -> impl Iterator<Item = (&Pair, &Written)> {
        let all = self.pairs.iter().zip(&self.written).filter(|(pair, _)| pair.left.is_none());
        all.filter_map(|(pair, written)| Some((pair, written.as_ref()?)))
    }

    /// Asks this project's theme for the tokens of these pairs. Gives those that it has none for.
    fn write(
        &mut self,
        project: &Project,
        sources: &mut [Source],
        mut indexes: Vec<usize>,
    ) -> Vec<usize> {
        let mut lacking = Vec::new();
        indexes.sort_by_key(|&index| (self.pairs[index].file, index));
        let files = Vec::from_iter(self.pairs.iter().map(|pair| pair.file));
        for own in indexes.chunk_by(|a, b| files[*a] == files[*b]) {
            let source = &mut sources[files[own[0]]];
            let path: &Path = &project.config.root.join(&source.path);
            source.sheet.tailwind = project.reading.tailwind.as_ref().map(|setups| setups.of(path));
            project.with_linter(path, Syntax::of_any(path), false, |linter| {
                let context = linter.context(&source.sheet);
                let directives = Directives::of(&source.sheet);
                for &index in own {
                    if directives
                        .around(Rule::PreferVariable, self.pairs[index].span.start)
                        .is_some()
                    {
                        self.pairs[index].left = Some(Left::Disabled);
                        continue;
                    }
                    match tokens::write(&context, &self.pairs[index]) {
                        Ok(written) => self.written[index] = Some(written),
                        Err(Left::NoToken) => lacking.push(index),
                        Err(reason) => self.pairs[index].left = Some(reason),
                    }
                }
            });
        }
        lacking
    }

    /// Leaves the rare ones among these pairs, and gives the kinds of the others.
    fn common_kinds(&mut self, lacking: &[usize], fewest: usize) -> Vec<Kind> {
        loop {
            settle(&mut self.pairs);
            let kinds = tokens::kinds(
                &self.pairs,
                lacking.iter().copied().filter(|&own| self.pairs[own].left.is_none()),
            );
            let rare = Vec::from_iter(
                kinds.iter().filter(|kind| kind.pairs.len() < fewest).flat_map(|kind| &kind.pairs),
            );
            if rare.is_empty() {
                return kinds;
            }
            rare.into_iter().for_each(|&index| self.pairs[index].left = Some(Left::NoToken));
        }
    }
}

pub fn make(
    project: &Project,
    adder: &Adder,
    sources: &mut [Source],
    pairs: Vec<Pair>,
    fewest: usize,
) -> Result<Plan> {
    let open = Vec::from_iter((0..pairs.len()).filter(|&index| pairs[index].left.is_none()));
    let mut plan = Plan {
        written: pairs.iter().map(|_| None).collect(),
        pairs,
        addition: None,
        problem: None,
        fewest,
    };
    let lacking = plan.write(project, sources, open);
    loop {
        let kinds = plan.common_kinds(&lacking, fewest);
        let waiting = Vec::from_iter(kinds.iter().flat_map(|kind| &kind.pairs).copied());
        if waiting.is_empty() {
            return Ok(plan);
        }
        let still_lacking = match adder.add(&kinds, &plan.pairs, sources)? {
            Ok(added) => {
                let still_lacking = plan.write(&added.project, sources, waiting.clone());
                if still_lacking.is_empty()
                    && waiting.iter().all(|&index| plan.pairs[index].left.is_none())
                {
                    for index in waiting {
                        let (pair, written) = (&plan.pairs[index], plan.written[index].as_mut());
                        written
                            .into_iter()
                            .for_each(|own| added.name_class(&sources[pair.file].sheet, pair, own));
                    }
                    return Ok(Plan { addition: Some(added), ..plan });
                }
                still_lacking
            }
            Err(problem) => {
                plan.problem = Some(problem);
                waiting
            }
        };
        still_lacking.into_iter().for_each(|index| plan.pairs[index].left = Some(Left::NoToken));
    }
}
