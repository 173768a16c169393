//! `--save` and `--against` on one page: its computed colours, and how they differ from a record.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::session::Session;
use super::themes::Switch;
use super::trace;
use crate::base::text::counted;
use crate::judging::verify::{Problem, Sighting};
use crate::model::rendered::State;
use crate::output::verify::record::{self, PROPERTIES, RecordedPage};

/// As page.js lists it.
#[derive(Deserialize)]
struct Listed {
    number: u64,
    pseudo: String,
    path: String,
    label: String,
}

#[derive(Deserialize)]
struct Colors {
    lists: Vec<Vec<String>>,
    indexes: Vec<usize>,
}

pub struct Recorder<'a> {
    listed: Vec<Listed>,
    pub page: RecordedPage,
    earlier: Option<&'a RecordedPage>,
    /// For each listed element, its index in the earlier record.
    earlier_indexes: Vec<Option<usize>>,
    /// A change at rest shows in every state, and is told once.
    told: FxHashSet<(usize, usize, &'static str, String)>,
}

impl<'a> Recorder<'a> {
    pub fn start(session: &mut Session, earlier: Option<&'a RecordedPage>) -> Result<Self, String> {
        let listed: Vec<Listed> = session.ask("listElements", Json::Null)?;
        let paths = earlier.iter().flat_map(|page| &page.elements);
        let by_path: FxHashMap<&String, usize> =
            paths.enumerate().map(|(index, path)| (path, index)).collect();
        Ok(Self {
            page: RecordedPage::new(listed.iter().map(|own| own.path.clone()).collect()),
            earlier_indexes: listed.iter().map(|own| by_path.get(&own.path).copied()).collect(),
            listed,
            earlier,
            told: FxHashSet::default(),
        })
    }

    /// What could not be compared.
    pub fn gaps(&self, switches: &[Switch]) -> Vec<String> {
        let Some(earlier) = self.earlier else { return Vec::new() };
        let lacking = switches.iter().skip(1).filter(|own| !earlier.themes.contains_key(&own.name));
        let mut gaps: Vec<String> =
            lacking.map(|own| format!("the record has no theme `{}`", own.name)).collect();
        let shared = self.earlier_indexes.iter().flatten().count();
        let (new, gone) =
            (self.listed.len() - shared, earlier.elements.len().saturating_sub(shared));
        if new + gone > 0 {
            gaps.push(format!(
                "not compared: {} that the record lacks, and {gone} that the page lacks",
                counted(new, "element")
            ));
        }
        gaps
    }

    /// Records the page as it is now, and gives the changes.
    pub fn take(
        &mut self,
        session: &mut Session,
        switch: &Switch,
        state: State,
    ) -> Result<Vec<Sighting>, String> {
        let Colors { lists, indexes } = session.ask("colors", json!(PROPERTIES))?;
        self.page.add(&switch.name, state, &lists, &indexes);
        let Some(earlier) = self.earlier else { return Ok(Vec::new()) };
        let (mut sightings, mut culprits) = (Vec::new(), FxHashMap::default());
        for (at, (listed, list)) in self.listed.iter().zip(indexes).enumerate() {
            let before = self.earlier_indexes[at]
                .and_then(|index| earlier.colors_of(switch.mode, &switch.name, state, index));
            let Some((before, after)) = before.zip(lists.get(list)) else { continue };
            for (property, before, after) in record::differences(before, after) {
                if !self.told.insert((switch.mode, at, property, format!("{before} {after}"))) {
                    continue;
                }
                let likeness = (&listed.label, property, before.clone(), after.clone());
                if !culprits.contains_key(&likeness) {
                    let pseudo = listed.pseudo.trim_start_matches(':');
                    culprits.insert(
                        likeness.clone(),
                        trace::property(session, listed.number, pseudo, property)?,
                    );
                }
                sightings.push(Sighting {
                    problem: Problem::Changed { property, before, after },
                    mode: switch.mode,
                    state,
                    element: at as u64,
                    label: listed.label.clone(),
                    rect: None,
                    culprit: culprits[&likeness].clone(),
                });
            }
        }
        Ok(sightings)
    }
}
