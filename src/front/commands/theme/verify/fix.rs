//! `theme verify --fix`: tries mends in the browser, and saves those that left the fewest flaws.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use serde_json::Value as Json;

use super::{Outcome, visit_all};
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::text::{collapse_whitespace, counted, encoding, split_top_level};
use crate::base::{document, limits, paths};
use crate::judging::verify::Fault;
use crate::loading::config::{Config, edit};
use crate::loading::pages::{Page, Plan, Task};
use crate::model::syntax::{self, Kind, Syntax};
use crate::model::theme::{DTCG_EXTENSION, Mode, Theme, TokenId};
use crate::output::dark::{derived_value, overrides};
use crate::output::export::{self, Target};
use crate::output::verify::mend::{Mends, Observed, Scope};
use crate::platform::browser::Browser;
use crate::platform::{files, terminal};

/// A mend can uncover or cause another flaw, so the pages are looked at again, this often.
const MOST_PASSES: usize = 4;
const RULES_FILE: &str = "dark.rules.css";
const RULES_HEADER: &str = "/* `huelint theme build` adds these rules to the dark theme alone. Edit them as you like:\n   `huelint theme verify --fix` only ever adds more. */\n";

/// A derived dark theme, and the files that it is kept in.
pub struct Mendable<'a> {
    config: &'a Config,
    theme: &'a Theme,
    mode: usize,
    /// Each token that has its derived value, with its file and its keys there.
    derived: Vec<(TokenId, &'a Path, Vec<String>)>,
    /// The index of the build target that takes the rules.
    target: Option<usize>,
}

impl<'a> Mendable<'a> {
    /// `None` if huelint derived none of the theme's dark values.
    pub fn find(config: &'a Config, theme: &'a Theme) -> Option<Self> {
        let mode = Mode::find(&theme.modes, "dark")?;
        let (mut derived, mut has_marks) = (Vec::new(), false);
        for file in theme.files.iter().filter(|file| paths::has_extension(file, &["json"])) {
            let text = files::read_text(file, limits::THEME_BYTES);
            let Ok(json) = text.and_then(|text| document::parse_json::<Json>(&text)) else {
                continue;
            };
            for (id, token) in theme.tokens.iter().enumerate() {
                for keys in [token.path().into_owned(), vec![token.name.to_string()]] {
                    let node = document::descend(&json, &keys).unwrap_or(&Json::Null);
                    let mark = node["$extensions"][DTCG_EXTENSION]["derived"].as_str();
                    has_marks |= mark.is_some();
                    if mark.and_then(Color::parse).is_some_and(|own| Some(own) == token.color(mode))
                    {
                        derived.push((id, file.as_path(), keys));
                    }
                }
            }
        }
        let is_written =
            |own: &Target| own.is_css() && (own.output.is_some() || own.inject.is_some());
        let target = config.file.build.iter().position(is_written);
        has_marks.then_some(Self { config, theme, mode, derived, target })
    }

    fn target(&self) -> Target {
        self.target.map_or_else(Target::default, |index| self.config.file.build[index].clone())
    }

    fn rules_file(&self) -> PathBuf {
        let name = self.target().dark_rules.unwrap_or_else(|| RULES_FILE.into());
        paths::normalize(&self.config.root.join(name))
    }

    fn saved_selectors(&self) -> Option<FxHashSet<String>> {
        self.target?;
        let css =
            files::read_text(&self.rules_file(), limits::STYLESHEET_BYTES).unwrap_or_default();
        let sheet = syntax::parse(&css, Syntax::CSS).ok()?;
        let rules = sheet.ids().filter(|&id| sheet.node(id).kind == Kind::Rule);
        Some(
            rules
                .flat_map(|id| split_top_level(sheet.head(id), b','))
                .map(collapse_whitespace)
                .collect(),
        )
    }

    /// Gives the best mends, and the pages as they are with them.
    pub fn search<'p>(
        &self,
        browser: &mut Browser,
        pages: &'p [Page],
        plan: &Plan,
    ) -> Result<(Mends, Vec<Outcome<'p>>)> {
        let (theme, mode, target) = (self.theme, self.mode, self.target());
        let dark = export::switches(theme, &target)?.into_iter().find(|own| own.mode == mode);
        let selector =
            &dark.ok_or_else(|| Error::config("the dark theme has no selector"))?.selector;
        let derived = self.derived.iter().map(|(id, ..)| *id).collect();
        let scope = Scope { theme, mode, selector, derived, saved: self.saved_selectors() };
        let mut look = |mends: &Mends| {
            let trial = &overrides::guarded(theme, &target, &mends.to_try(theme))?;
            let plan = Plan { task: Task::Mend { mode, trial }, ..*plan };
            let mut outcomes = visit_all(browser, pages, &plan);
            let mut observed = Observed::default();
            for visit in outcomes.iter_mut().filter_map(|(_, visit)| visit.as_mut().ok()) {
                observed.flaws.append(&mut visit.observed.flaws);
                observed.texts.extend(visit.observed.texts.drain());
            }
            Ok::<_, Error>((outcomes, observed))
        };
        let checked =
            |outcomes: &[Outcome]| Vec::from_iter(outcomes.iter().map(|own| own.1.is_ok()));

        let mut mends = Mends::default();
        let (mut best_outcomes, mut observed) = look(&mends)?;
        let (mut best, mut best_badness) = (mends.clone(), badness(&observed, &mends));
        for _ in 0..MOST_PASSES {
            let next = mends.improve(&scope, &observed);
            if next.to_try(theme) == mends.to_try(theme) {
                break;
            }
            let outcomes;
            (outcomes, observed) = look(&next)?;
            mends = next;
            // A page that failed this time shows no flaws, which proves nothing.
            if checked(&outcomes) != checked(&best_outcomes) {
                break;
            }
            if badness(&observed, &mends) < best_badness {
                best_badness = badness(&observed, &mends);
                (best, best_outcomes) = (mends.clone(), outcomes);
            }
        }
        Ok((best, best_outcomes))
    }

    /// Says whether there was anything to save.
    pub fn save(&self, mends: &Mends) -> Result<bool> {
        for (id, file, keys) in &self.derived {
            let Some(&color) = mends.values.get(id) else { continue };
            edit::update(file, "", |root| {
                let node =
                    keys.iter().fold(root.clone(), |group, key| group.object_value_or_set(key));
                edit::set(&node, "$value", edit::input(&derived_value(color)["$value"]));
                let own =
                    node.object_value_or_set("$extensions").object_value_or_set(DTCG_EXTENSION);
                edit::set(&own, "derived", color.to_string().into());
            })?;
            let name = &self.theme.tokens[*id].name;
            terminal::note(&format!("Lightened {name} to {color} in {}.", paths::display(file)));
        }
        if mends.rule_count() > 0 {
            let file = self.rules_file();
            append(&file, &mends.rules()).map_err(|cause| Error::cannot_write(&file, cause))?;
            self.name_rules_in_config()?;
            let count = counted(mends.rule_count(), "rule");
            terminal::note(&format!("Added {count} to {}.", paths::display(&file)));
        }
        Ok(mends.rule_count() + mends.values.len() > 0)
    }

    fn name_rules_in_config(&self) -> Result<()> {
        let (Some(path), Some(index)) = (&self.config.path, self.target) else { return Ok(()) };
        if self.target().dark_rules.is_some() {
            return Ok(());
        }
        edit::update(path, "", |root| {
            let targets = root.array_value_or_set("build").elements();
            if let Some(target) = targets.get(index).and_then(|own| own.as_object()) {
                edit::set(&target, "darkRules", RULES_FILE.into());
            }
        })
    }
}

/// The errors, then all flaws, then the rules that it took.
fn badness(observed: &Observed, mends: &Mends) -> [usize; 3] {
    let faults = observed.flaws.iter().filter_map(|(pair, _)| pair.fault);
    let errors = faults.filter(|fault| *fault != Fault::BelowAa).count();
    [errors, observed.flaws.len(), mends.rule_count()]
}

/// Keeps the file's text, its encoding and its line ends.
fn append(file: &Path, rules: &str) -> Result<(), String> {
    if !file.exists() {
        let text = format!("{RULES_HEADER}\n{rules}");
        return files::create(file, text.as_bytes()).map_err(|error| error.message);
    }
    let bytes = files::read(file, limits::STYLESHEET_BYTES)?;
    let decoded = encoding::decode(&bytes)?;
    let line_end = if decoded.text.contains("\r\n") { "\r\n" } else { "\n" };
    let text = [&decoded.text, line_end, &rules.replace('\n', line_end)].concat();
    files::replace(file, &bytes, &decoded.encode(&text)?)
}
