//! `huelint-baseline.json`: the problems that a team has agreed to live with for now.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::base::document;
use crate::base::error::{Error, Result};
use crate::base::paths;
use crate::base::text::collapse_whitespace;
use crate::model::finding::Finding;
use crate::model::syntax::Sheet;

pub const FILE_NAME: &str = "huelint-baseline.json";
const VERSION: u64 = 1;

/// What a finding is, apart from where it stands: moved or reformatted code keeps it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Identity {
    pub rule: String,
    pub selector: String,
    pub property: String,
    pub value: String,
}

impl Identity {
    pub fn of(finding: &Finding, sheet: &Sheet) -> Self {
        let written = finding.span.of(sheet.text);
        let color = crate::base::color::Color::parse(written);
        Self {
            rule: finding.rule.name().into(),
            selector: finding.node.map(|node| sheet.selector(node)).unwrap_or_default(),
            property: finding
                .node
                .map(|node| sheet.property(node).into_owned())
                .unwrap_or_default(),
            value: color.map_or_else(|| collapse_whitespace(written), |color| color.to_string()),
        }
    }
}

pub type Counts = BTreeMap<Identity, usize>;

/// A literal passes from one of these rules to another when the theme changes, or huelint does.
const LITERAL_RULES: [&str; 3] = ["prefer-variable", "no-undeclared-color", "no-broken-theme"];

/// Removes the findings that `known` allows for, and gives the counts of all of them. A finding is
/// counted under the entry that hides it, so that pruning keeps that entry.
pub fn hide_known(findings: &mut Vec<Finding>, sheet: &Sheet, known: Option<&Counts>) -> Counts {
    let mut counts = Counts::new();
    findings.retain(|finding| {
        let own = Identity::of(finding, sheet);
        let has_room = |identity: &Identity| {
            known.and_then(|known| known.get(identity)) > Some(counts.get(identity).unwrap_or(&0))
        };
        let others = LITERAL_RULES.iter().filter(|_| LITERAL_RULES.contains(&&*own.rule));
        let others = others.map(|&rule| Identity { rule: rule.into(), ..own.clone() });
        let entry = known.and_then(|_| std::iter::once(own.clone()).chain(others).find(has_room));
        let is_new = entry.is_none();
        *counts.entry(entry.unwrap_or(own)).or_default() += 1;
        is_new
    });
    counts
}

#[derive(Serialize, Deserialize)]
struct Entry {
    #[serde(flatten)]
    identity: Identity,
    count: usize,
}

#[derive(Deserialize)]
struct Stored {
    files: BTreeMap<String, Vec<Entry>>,
}

#[derive(Clone)]
pub struct Baseline {
    pub path: PathBuf,
    /// By path relative to the baseline, with forward slashes.
    files: BTreeMap<String, Counts>,
}

impl Baseline {
    pub fn empty(path: PathBuf) -> Self {
        Self { path, files: BTreeMap::new() }
    }

    pub fn parse(path: PathBuf, text: &str) -> Result<Self> {
        let mut baseline = Self::empty(path);
        let bad =
            |cause: String| Error::config(format!("{}: {cause}", paths::display(&baseline.path)));
        let damaged =
            |cause: String| bad(format!("{cause}; mend it, or delete it and run --write-baseline"));
        let json: Json = document::parse(text, FILE_NAME).map_err(damaged)?;
        match json["version"].as_u64() {
            Some(VERSION) => {}
            Some(other) => {
                return Err(bad(format!(
                    "its version is {other}, and this huelint reads version {VERSION}; upgrade huelint"
                )));
            }
            None => return Err(damaged("it has no `version`".into())),
        }
        let stored: Stored =
            serde_json::from_value(json).map_err(|cause| damaged(cause.to_string()))?;
        for (file, entries) in stored.files {
            let counts = baseline.files.entry(file).or_default();
            for Entry { identity, count } in entries {
                // A merge can leave an entry twice; that must not double the allowance.
                let known = counts.entry(identity).or_default();
                *known = count.max(*known);
            }
        }
        Ok(baseline)
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    fn key(&self, file: &Path) -> String {
        paths::slashed(&paths::relative(file, self.folder()))
    }

    pub fn of_file(&self, file: &Path) -> Option<&Counts> {
        (!self.files.is_empty()).then(|| self.files.get(&self.key(file))).flatten()
    }

    pub fn total(&self) -> usize {
        self.files
            .values()
            .flat_map(Counts::values)
            .fold(0, |total, count| total.saturating_add(*count))
    }

    pub fn record(&mut self, file: &Path, counts: Counts) {
        self.files.insert(self.key(file), counts);
    }

    /// Lowers a file's entries to what it still has. Nothing is added.
    pub fn prune(&mut self, file: &Path, current: &Counts) {
        let key = self.key(file);
        for (identity, count) in self.files.get_mut(&key).into_iter().flatten() {
            *count = (*count).min(current.get(identity).copied().unwrap_or(0));
        }
    }

    /// Drops the entries of deleted files, but only inside the folders that were walked.
    pub fn drop_deleted(&mut self, walked: &[PathBuf], exists: impl Fn(&Path) -> bool) {
        let folder = self.folder().to_owned();
        self.files.retain(|key, _| {
            let path = paths::normalize(&folder.join(key));
            // A name that is not UTF-8 cannot be found again from its key.
            exists(&path)
                || key.contains('\u{fffd}')
                || !walked.iter().any(|walked| path.starts_with(walked))
        });
    }

    /// One entry on each line, sorted, so that diffs are small and merges rarely clash.
    pub fn to_text(&self) -> String {
        let line = |(identity, &count): (&Identity, &usize)| {
            format!("      {}", serde_json::json!(Entry { identity: identity.clone(), count }))
        };
        let block = |(file, counts): (&String, &Counts)| {
            let lines: Vec<String> =
                counts.iter().filter(|(_, count)| **count > 0).map(line).collect();
            (!lines.is_empty()).then(|| {
                format!("\n    {}: [\n{}\n    ]", Json::from(file.as_str()), lines.join(",\n"))
            })
        };
        let blocks: Vec<String> = self.files.iter().filter_map(block).collect();
        format!("{{\n  \"version\": {VERSION},\n  \"files\": {{{}\n  }}\n}}\n", blocks.join(","))
    }
}
