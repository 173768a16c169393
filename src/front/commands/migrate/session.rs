//! The state of a migration: what is left to decide, and the writes that a decision makes.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use indexmap::IndexMap;

use super::places::{self, Place};
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::paths;
use crate::base::{document, guard, limits};
use crate::front::commands::inputs::{Inputs, in_order};
use crate::front::commands::theme::build::build;
use crate::judging::context::IndexedTheme;
use crate::judging::context::ProjectFacts;
use crate::loading::config::{self, Config, Flags, edit};
use crate::loading::project::Workload;
use crate::loading::settle::{settle, take_as_written};
use crate::loading::stylesheets::Overlays;
use crate::loading::theme::{self, extend};
use crate::model::role::Role;
use crate::model::theme::Theme;
use crate::platform::files;
use crate::platform::terminal::{self, Progress};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct GroupKey {
    project: usize,
    pub color: Color,
    role: Option<Role>,
}

impl GroupKey {
    pub fn role_name(self) -> &'static str {
        self.role.map_or("other", Role::name)
    }
}

pub struct Group {
    pub key: GroupKey,
    pub places: Vec<Rc<Place>>,
    files: Vec<usize>,
}

#[derive(Default)]
pub struct Session {
    workload: Workload,
    /// For each file, its places that wait for a decision.
    places: Vec<Vec<Rc<Place>>>,
    /// Skipped, or decided as far as they can be.
    closed: Vec<GroupKey>,
    pub fixed: usize,
    pub has_decisions: bool,
    pub has_missing_inputs: bool,
    pub failures: Vec<String>,
    /// The environment variables that a newly written config needs.
    pub secrets: Vec<String>,
    /// New tokens that no configured build has put into CSS.
    pub unbuilt: Vec<String>,
}

impl Session {
    pub fn open(inputs: Inputs, flags: &Flags) -> Result<Self> {
        let _progress = Progress::start();
        let mut workload = Workload::load(inputs.paths, flags, true)?;
        terminal::warn_all(workload.warnings());
        terminal::warn_all(&workload.use_overlays(Overlays::default()));
        Ok(Self {
            places: vec![Vec::new(); workload.files.len()],
            workload,
            has_missing_inputs: inputs.has_failures,
            ..Self::default()
        })
    }

    pub fn theme(&self, key: GroupKey) -> &Theme {
        self.workload.projects[key.project].theme()
    }

    pub fn open_places(&self) -> usize {
        self.places.iter().map(Vec::len).sum()
    }

    pub fn fix_all(&mut self) {
        let progress = Progress::start();
        progress.expect_files(self.workload.files.len());
        self.fix(&Vec::from_iter(0..self.workload.files.len()), || progress.file_done());
    }

    /// Applies what is safe now, and finds what is left.
    fn fix(&mut self, indexes: &[usize], on_file: impl Fn() + Send) {
        let read = |path: &Path| files::read(path, limits::STYLESHEET_BYTES).map(Cow::Owned);
        let settled = settle(&mut self.workload, indexes, &read, false);
        take_as_written(&mut self.workload, &settled);
        let (workload, mut results) = (&self.workload, Vec::new());
        let work = |&index: &usize| {
            let (path, project) = &workload.files[index];
            let fixed = settled.get(path).map(Result::as_ref).transpose().map_err(String::clone)?;
            let left = guard::for_one_file(|| {
                places::save_and_find(path, index, &workload.projects[*project], fixed)
            })?;
            Ok((fixed.map_or(0, |fixed| fixed.count), left))
        };
        let collected = &mut results;
        in_order(indexes, work, move |&index, result| {
            on_file();
            collected.push((index, result));
        });
        for (index, result) in results {
            let failed = |cause: String| {
                self.failures.push(format!("{}: {cause}", paths::display(&workload.files[index].0)))
            };
            let (fixed, places) = result.map_err(failed).unwrap_or_default();
            self.fixed += fixed;
            self.places[index] = places.into_iter().map(Rc::new).collect();
        }
    }

    /// Marks these literals as meant, with a comment beside each.
    pub fn keep(&mut self, kept: &[Rc<Place>]) -> Result<()> {
        for in_file in kept.chunk_by(|a, b| a.file_index == b.file_index) {
            let index = in_file[0].file_index;
            let (path, project) = &self.workload.files[index];
            let spans: Vec<_> = in_file.iter().map(|place| place.span).collect();
            let project = &mut self.workload.projects[*project];
            let text = places::keep(path, project, &spans)
                .map_err(|cause| Error::cannot_write(path, cause))?;
            project.set_text(path, Some(text));
            self.fix(&[index], || {});
        }
        Ok(())
    }

    /// The open decisions, the commonest first.
    pub fn groups(&self) -> Vec<Group> {
        let mut groups: IndexMap<GroupKey, Group> = IndexMap::new();
        for (file, places) in self.places.iter().enumerate() {
            for place in places {
                let key = GroupKey {
                    project: self.workload.files[file].1,
                    color: place.color,
                    role: Role::of_property(&place.property),
                };
                let group = groups.entry(key).or_insert_with(|| Group {
                    key,
                    places: Vec::new(),
                    files: Vec::new(),
                });
                group.places.push(place.clone());
                group.files.extend((group.files.last() != Some(&file)).then_some(file));
            }
        }
        let mut groups: Vec<Group> =
            groups.into_values().filter(|group| !self.closed.contains(&group.key)).collect();
        groups.sort_by_key(|group| std::cmp::Reverse(group.places.len()));
        groups
    }

    pub fn close(&mut self, key: GroupKey) {
        self.closed.push(key);
    }

    /// Saves a decision for the group, or for one place in it, and gives the number of fixes.
    pub fn decide(&mut self, group: &Group, place: Option<String>, token: &str) -> Result<usize> {
        let config = &mut self.workload.projects[group.key.project].config;
        let path = config
            .path
            .clone()
            .filter(|_| config.is_own)
            .unwrap_or_else(|| config.root.join(config::FILE_NAME));
        let (starter, secrets) = edit::starter(config);
        if !path.exists() {
            self.secrets = secrets;
        }
        let key = place.as_deref().unwrap_or(group.key.role_name());
        edit::update(&path, &document::pretty(&starter), |root| {
            edit::prefer(root, group.key.color, key, token)
        })?;
        config.prefer(group.key.color, key, token);
        self.has_decisions = true;
        if place.is_none() {
            self.close(group.key);
        }
        let before = self.fixed;
        self.fix(&group.files, || {});
        Ok(self.fixed - before)
    }

    pub fn token_file(&self, key: GroupKey) -> Option<PathBuf> {
        extend::target(&self.workload.projects[key.project].config.theme_spec().ok()?)
    }

    /// Adds the group's colour to the local theme, and gives the variable's name.
    pub fn add_token(&mut self, key: GroupKey, name: &str) -> Result<String> {
        let path = self
            .token_file(key)
            .ok_or_else(|| Error::failure("The theme has no local file to add to."))?;
        let project = &mut self.workload.projects[key.project];
        let is_taken =
            |variable: &str| project.theme().id(variable).is_some() || project.defines(variable);
        let prefix = &project.config.file.prefix;
        if [["", name], [prefix, name]]
            .iter()
            .any(|parts| is_taken(&format!("--{}", project.config.file.name_style.join(*parts))))
        {
            return Err(Error::failure(format!("--{name} exists already; choose another name.")));
        }
        extend::add(&path, name, key.color)?;
        let theme = theme::load(&project.config.theme_spec()?)?;
        let added = theme
            .with_color(key.color)
            .iter()
            .map(|&id| theme.tokens[id].name.to_string())
            .find(|name| project.theme().id(name).is_none());
        let added = added.ok_or_else(|| {
            Error::failure(format!(
                "{} has the token now, but the theme does not read it.",
                paths::display(&path)
            ))
        })?;
        rebuild(&theme, &project.config)?;
        self.unbuilt.extend(
            (project.config.file.build.is_empty() && !paths::has_extension(&path, &["css"]))
                .then(|| added.clone()),
        );
        project.indexed = IndexedTheme::new(theme);
        project.forget_files();
        Ok(added)
    }
}

fn rebuild(theme: &Theme, config: &Config) -> Result<()> {
    build(theme, &config.file.build, &config.root)?
        .files
        .iter()
        .try_for_each(|(path, bytes)| files::save(path, bytes))
}
