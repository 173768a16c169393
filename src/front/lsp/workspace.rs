//! The open documents and their projects, kept current as files and servers change.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use crossbeam_channel::{Receiver, Sender};
use lsp_types::Uri;
use rustc_hash::FxHashMap;

use super::document::Document;
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::Lines;
use crate::judging::lint::{Linted, Linter};
use crate::loading;
use crate::loading::config::{self, Config, Flags};
use crate::loading::project::Project;
use crate::loading::theme::{self, ThemeSpec};
use crate::model::syntax::Syntax;
use crate::model::theme::Theme;
use crate::output::baseline::{self, Baseline};
use crate::platform::files::Ignores;
use crate::platform::remote::DEFAULT_REVALIDATE;

/// How long after a failure a server is asked again. It doubles with each further one.
const RETRY_INTERVAL: Duration = Duration::from_secs(5);
const MOST_DOUBLINGS: u32 = 6;

/// A config file, if there is one, and the workspace folder that stands for the working folder.
type Key = (Option<PathBuf>, PathBuf);
type Stamps = Vec<(PathBuf, Option<(SystemTime, u64)>)>;

/// The result of a fetch in the background.
pub struct Loaded {
    key: Key,
    spec: ThemeSpec,
    theme: Result<Theme>,
}

struct Ready {
    project: Project,
    baseline: Baseline,
    ignores: Ignores,
}

#[derive(Default)]
struct Slot {
    ready: Option<Ready>,
    spec: Option<ThemeSpec>,
    stamps: Stamps,
    /// The error last shown; it is not shown again until it changes.
    error: Option<String>,
    next_fetch: Option<Instant>,
    /// Fetches that have failed in a row.
    failures: u32,
    needs_index: bool,
}

struct Open {
    document: Document,
    key: Key,
    is_stale: bool,
}

pub struct Workspace {
    folders: Vec<PathBuf>,
    documents: FxHashMap<String, Open>,
    slots: FxHashMap<Key, Slot>,
    channel: (Sender<Loaded>, Receiver<Loaded>),
    errors: Vec<String>,
    warnings: Vec<String>,
}

/// A document with what it takes to answer questions about it.
pub struct View<'a> {
    pub document: &'a Document,
    pub project: &'a Project,
    pub lines: Lines<'a>,
    baseline: &'a Baseline,
}

impl View<'_> {
    pub fn with_linter<T>(&self, offers_choices: bool, work: impl FnOnce(&Linter) -> T) -> T {
        self.project.with_linter(&self.document.path, self.document.syntax, offers_choices, work)
    }

    /// Hides what the baseline knows, as the command line does.
    pub fn hide_known(&self, linted: &mut Linted) {
        if let Some(known) = self.baseline.of_file(&self.document.path) {
            baseline::hide_known(&mut linted.findings, &linted.sheet, Some(known));
        }
    }
}

fn stamp(path: PathBuf) -> (PathBuf, Option<(SystemTime, u64)>) {
    let metadata =
        path.metadata().ok().and_then(|metadata| Some((metadata.modified().ok()?, metadata.len())));
    (path, metadata)
}

fn needs_network(spec: &ThemeSpec) -> bool {
    spec.all_sources().any(|source| source.url().is_some())
}

impl Workspace {
    pub fn new(folders: Vec<PathBuf>) -> Self {
        let (documents, slots, errors, warnings) = Default::default();
        Self {
            folders,
            documents,
            slots,
            channel: crossbeam_channel::unbounded(),
            errors,
            warnings,
        }
    }

    pub fn loaded(&self) -> Receiver<Loaded> {
        self.channel.1.clone()
    }

    pub fn untitled_path(&self) -> PathBuf {
        self.folders.first().map_or(paths::current_dir(), PathBuf::as_path).join("untitled")
    }

    fn key_of(&self, path: &Path) -> Key {
        let parent = path.parent().unwrap_or(path);
        let folder = self
            .folders
            .iter()
            .filter(|folder| path.starts_with(folder))
            .max()
            .map_or(parent, PathBuf::as_path);
        (config::find(parent), folder.to_owned())
    }

    pub fn view(&self, uri: &Uri) -> Option<View<'_>> {
        let Open { document, key, .. } = self.documents.get(uri.as_ref())?;
        let Ready { project, baseline, ignores } = self.slots.get(key)?.ready.as_ref()?;
        let is_skipped = project.config.skips(&document.path)
            || !project.config.checks_kind(&document.path)
            || ignores.covers_named(&document.path)
            || document.text.len() > crate::base::limits::STYLESHEET_BYTES;
        (!is_skipped).then(|| View {
            document,
            project,
            baseline,
            lines: Lines::new(&document.text),
        })
    }

    pub fn open(&mut self, document: Document) {
        let key = self.key_of(&document.path);
        self.documents.insert(
            document.uri.as_ref().into(),
            Open { document, key: key.clone(), is_stale: true },
        );
        if !self.slots.contains_key(&key) {
            self.load(&key);
        }
        self.slots.entry(key).or_default().needs_index = true;
    }

    pub fn edit(&mut self, uri: &Uri, change: impl FnOnce(&mut Document)) {
        let Some(open) = self.documents.get_mut(uri.as_ref()) else { return };
        change(&mut open.document);
        open.is_stale = true;
        // What is proved about variables depends on the text as it is now.
        let follows = |slot: &&mut Slot| {
            slot.ready.as_ref().is_some_and(|ready| ready.project.config.follows_variables())
        };
        if let Some(slot) = self
            .slots
            .get_mut(&open.key)
            .filter(follows)
            .filter(|_| open.document.syntax != Syntax::CSS)
        {
            slot.needs_index = true;
            let key = open.key.clone();
            self.mark_stale(&key);
        }
    }

    pub fn close(&mut self, uri: &Uri) {
        let Some(Open { document, key, .. }) = self.documents.remove(uri.as_ref()) else { return };
        if let Some(ready) = self.slots.get_mut(&key).and_then(|slot| slot.ready.as_mut()) {
            ready.project.set_text(&document.path, None);
        }
    }

    pub fn change_folders(&mut self, added: Vec<PathBuf>, removed: Vec<PathBuf>) {
        self.folders.retain(|folder| !removed.contains(folder));
        self.folders.extend(added);
        self.poll();
    }

    pub fn files_changed(&mut self) {
        for slot in self.slots.values_mut() {
            slot.needs_index = true;
            slot.ready.iter_mut().for_each(|ready| ready.project.forget_files());
        }
        self.documents.values_mut().for_each(|open| open.is_stale = true);
        self.poll();
    }

    /// Reloads what has changed on disk, and starts the fetches that are due.
    pub fn poll(&mut self) {
        let keys: Vec<Key> =
            self.documents.values().map(|open| self.key_of(&open.document.path)).collect();
        for (open, key) in self.documents.values_mut().zip(&keys) {
            open.is_stale |= open.key != *key;
            open.key = key.clone();
        }
        let mut keys = keys;
        keys.sort();
        keys.dedup();
        for key in &keys {
            let is_current = |slot: &Slot| {
                // The file that broke a local theme may be one that was never reached, and so has no stamp.
                let is_broken = slot.error.is_some()
                    && slot.spec.as_ref().is_some_and(|spec| !needs_network(spec))
                    && slot.next_fetch.is_none();
                !is_broken && slot.stamps.iter().all(|known| *known == stamp(known.0.clone()))
            };
            if !self.slots.get(key).is_some_and(is_current) {
                self.load(key);
            }
            self.fetch_if_due(key);
        }
    }

    /// Loads from disk and the cache at once; the network is left to the background.
    fn load(&mut self, key: &Key) {
        let mut watched: Vec<PathBuf> = key
            .0
            .iter()
            .cloned()
            .chain([".huelintignore", ".stylelintignore"].map(|name| key.1.join(name)))
            .collect();
        let mut stamps: Stamps = watched.drain(..).map(stamp).collect();
        let spec = Config::load(key.0.clone(), &key.1, &Flags::default()).and_then(|config| {
            watched.push(loading::baseline::locate(&config.root));
            config.has_theme().then(|| config.theme_spec()).transpose()
        });
        for source in spec
            .iter()
            .flatten()
            .flat_map(ThemeSpec::all_sources)
            .filter(|source| source.url().is_none())
        {
            watched.push(source.path());
        }
        stamps.extend(watched.into_iter().map(stamp));
        let slot = self.slots.entry(key.clone()).or_default();
        (slot.stamps, slot.spec, slot.next_fetch) = (stamps, spec.clone().ok().flatten(), None);

        let theme = spec.transpose().map(|spec| {
            let mut cached = spec?;
            cached.fetching.offline = true;
            theme::load(&cached)
        });
        let lacks_copy = matches!(&theme, Some(Err(error)) if error.needs_network);
        if lacks_copy || slot.spec.as_ref().is_some_and(needs_network) {
            slot.next_fetch = Some(Instant::now());
        }
        self.install(key, theme.filter(|_| !lacks_copy));
        self.fetch_if_due(key);
    }

    fn fetch_if_due(&mut self, key: &Key) {
        let Some(slot) = self
            .slots
            .get_mut(key)
            .filter(|slot| slot.next_fetch.is_some_and(|due| due <= Instant::now()))
        else {
            return;
        };
        let Some(spec) = slot.spec.clone() else { return };
        // Far enough that no second fetch starts before this one reports.
        slot.next_fetch = Some(Instant::now() + Duration::from_secs(3600));
        let (key, sender) = (key.clone(), self.channel.0.clone());
        std::thread::spawn(move || {
            sender.send(Loaded { key, theme: theme::load(&spec), spec }).is_ok()
        });
    }

    pub fn finish_loading(&mut self, Loaded { key, spec, theme }: Loaded) {
        let Some(slot) = self.slots.get_mut(&key).filter(|slot| slot.spec.as_ref() == Some(&spec))
        else {
            return;
        };
        let interval = spec
            .fetching
            .revalidate
            .unwrap_or(DEFAULT_REVALIDATE)
            .clamp(Duration::from_secs(1), Duration::from_secs(86_400));
        slot.failures = if theme.is_ok() { 0 } else { slot.failures + 1 };
        let retry = RETRY_INTERVAL * (1 << slot.failures.saturating_sub(1).min(MOST_DOUBLINGS));
        slot.next_fetch = Some(Instant::now() + if theme.is_ok() { interval } else { retry });
        self.install(&key, Some(theme));
    }

    /// `None` is a project without a theme, or one whose first fetch is under way.
    fn install(&mut self, key: &Key, theme: Option<Result<Theme>>) {
        let ready = theme.map(|theme| {
            let project =
                Project::new(Config::load(key.0.clone(), &key.1, &Flags::default())?, theme?);
            Ok(Ready {
                baseline: loading::baseline::load(loading::baseline::locate(&project.config.root))?,
                ignores: Ignores::new(&key.1, &[], &[])?,
                project,
            })
        });
        let (ready, error) = match ready.transpose() {
            Ok(ready) => (ready, None),
            Err(crate::base::error::Error { message, .. }) => (None, Some(message)),
        };
        let slot = self.slots.entry(key.clone()).or_default();
        if ready.is_none() && slot.ready.is_none() && error == slot.error {
            return;
        }
        self.errors.extend(error.clone().filter(|_| error != slot.error));
        if let Some(theme) = ready.as_ref().map(|ready| ready.project.theme()) {
            let known = slot.ready.as_ref().map_or(&[][..], |old| &old.project.theme().warnings);
            self.warnings
                .extend(theme.warnings.iter().filter(|warning| !known.contains(warning)).cloned());
            // A folder's own stamp shows a file being added to it.
            let read = theme.files.iter().flat_map(|file| [file.clone(), file.with_file_name("")]);
            let unwatched: Vec<PathBuf> = read
                .filter(|path| *path != key.1 && slot.stamps.iter().all(|(known, _)| known != path))
                .collect();
            slot.stamps.extend(unwatched.into_iter().map(stamp));
        }
        (slot.ready, slot.error, slot.needs_index) = (ready, error, true);
        self.mark_stale(key);
    }

    fn mark_stale(&mut self, key: &Key) {
        self.documents
            .values_mut()
            .filter(|open| open.key == *key)
            .for_each(|open| open.is_stale = true);
    }

    pub fn reindex(&mut self) {
        for Open { document, key, .. } in self.documents.values().filter(|open| open.is_stale) {
            if let Some(ready) = self.slots.get_mut(key).and_then(|slot| slot.ready.as_mut()) {
                ready.project.set_text(&document.path, Some(document.text.clone()));
            }
        }
        for (key, slot) in self.slots.iter_mut().filter(|(_, slot)| slot.needs_index) {
            slot.needs_index = false;
            let documents = || {
                self.documents.values().filter(|open| open.key == *key).map(|open| &open.document)
            };
            let overlays = documents()
                .map(|document| (document.path.clone(), document.text.clone()))
                .collect();
            if let Some(ready) = &mut slot.ready {
                ready.project.index_variables(
                    documents().map(|document| document.path.as_path()),
                    &overlays,
                );
            }
        }
    }

    /// The documents whose diagnostics are out of date, with their versions.
    pub fn take_stale(&mut self) -> Vec<(Uri, i32)> {
        self.reindex();
        let stale = self
            .documents
            .values_mut()
            .filter_map(|open| std::mem::take(&mut open.is_stale).then_some(&open.document));
        stale.map(|document| (document.uri.clone(), document.version)).collect()
    }

    pub fn take_errors(&mut self) -> Vec<String> {
        std::mem::take(&mut self.errors)
    }

    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }
}
