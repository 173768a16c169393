//! Makes a short `ignore` out of the files that are not the project's own.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::scripts::has_colors;
use super::uses::Uses;
use crate::base::paths;
use crate::loading::ownership::{Foreign, Origin, Ownership, Scope, spells_out};
use crate::model::graph::{How, Link};
use crate::model::lexicon::paths::EXAMPLES;
use crate::model::survey::Name;
use crate::model::theme::Theme;

/// Fewer files than this are named one by one, since their folder may get own files later.
const FEWEST_IN_FOLDER: usize = 3;

/// One line of the config's `ignore`.
pub struct Ignored {
    /// In .gitignore syntax.
    pub pattern: String,
    pub why: String,
}

/// Marks each package that has a theme of its own, the docs that do without this one, and examples.
/// `rivals` are the files of the other themes.
pub fn mark_other_apps(
    ownership: &mut Ownership,
    root: &Path,
    theme: &Theme,
    rivals: &[PathBuf],
    uses: &Uses,
) {
    let sources: Vec<PathBuf> =
        theme.files.iter().map(|file| paths::relative(file, root)).collect();
    let tokens: FxHashSet<Name> = theme.tokens.iter().map(|token| Name::of(&token.name)).collect();
    let files = || uses.by_file.keys().map(PathBuf::as_path);
    let mut parts: Vec<&Path> = files().filter_map(super::packages::aside).collect();
    parts.extend(rivals.iter().map(|file| uses.packages.of(file)));
    parts.sort();
    parts.dedup();
    for part in parts {
        if sources.iter().any(|file| file.starts_with(part)) || is_needed(part, uses, ownership) {
            continue;
        }
        let why = if takes_theme(part, &sources, &tokens, uses) {
            if !is_showcase(part, uses) {
                continue;
            }
            "which only shows the project off".to_owned()
        } else {
            match rivals.iter().find(|file| uses.packages.of(file) == part) {
                Some(rival) => format!("with its own theme in {}", paths::slashed(rival)),
                None => "which neither loads nor uses the theme".to_owned(),
            }
        };
        let scope = Scope::Folder(part.to_owned());
        let foreign = Foreign { origin: Origin::OtherApp, why, scope, is_certain: true };
        ownership.set_folder(part, files(), &foreign);
    }
}

/// Whether the part loads one of the theme's files, or uses a token that it does not define.
fn takes_theme(part: &Path, sources: &[PathBuf], tokens: &FxHashSet<Name>, uses: &Uses) -> bool {
    let inside = uses.survey.files().filter(|(file, _)| file.starts_with(part));
    let defined: FxHashSet<Name> =
        inside.flat_map(|(_, facts)| facts.definitions.names()).collect();
    let counts = uses.by_file.iter().filter(|(file, _)| file.starts_with(part));
    let mut used = counts.flat_map(|(_, counts)| counts.keys());
    let mut importers = sources.iter().flat_map(|file| uses.survey.importers(file));
    used.any(|name| tokens.contains(name) && !defined.contains(name))
        || importers.any(|(importer, _)| importer.starts_with(part))
}

/// A folder of examples, with under a tenth of the project's uses of colour variables.
fn is_showcase(part: &Path, uses: &Uses) -> bool {
    let inside = uses.by_file.iter().filter(|(file, _)| file.starts_with(part));
    let count: u32 = inside.flat_map(|(_, counts)| counts.values()).sum();
    EXAMPLES.iter().any(|name| part.ends_with(name)) && 10 * count < uses.total()
}

/// Whether the rest of the project loads something from the part.
fn is_needed(part: &Path, uses: &Uses, ownership: &Ownership) -> bool {
    let is_outside = |file: &Path| !file.starts_with(part) && ownership.is_own(file);
    // Which file a page means by `/css/site.css` is only a guess.
    let is_meant =
        |link: &Link| matches!(link.how, How::Import(_) | How::Module) || spells_out(link, part);
    let is_library = uses.packages.folders().any(|package| {
        !package.starts_with(part)
            && uses.packages.dependencies_of(package).iter().any(|own| own == part)
    });
    let mut inside =
        uses.survey.files().map(|(file, _)| file).filter(|file| file.starts_with(part));
    is_library
        || inside.any(|file| {
            uses.survey.importers(file).any(|(own, link)| is_outside(own) && is_meant(link))
        })
}

/// `all` holds the project's files, from its root. Only those with a colour to report need a line.
pub fn lines(root: &Path, all: &[PathBuf], ownership: &Ownership) -> Vec<Ignored> {
    let (own, foreign): (Vec<&PathBuf>, Vec<&PathBuf>) =
        all.iter().partition(|file| ownership.is_own(file));
    let with_own: FxHashSet<&Path> = own.iter().flat_map(|file| file.ancestors()).collect();
    let is_free = |folder: &Path| !with_own.contains(folder) && folder != "";
    let is_crowded = |folder: &Path| {
        foreign.iter().filter(|file| file.parent() == Some(folder)).count() >= FEWEST_IN_FOLDER
    };

    let mut groups: BTreeMap<String, Vec<&PathBuf>> = BTreeMap::new();
    for &file in foreign.iter().filter(|file| !paths::is_minified(file)) {
        let Some(Foreign { scope, .. }) = ownership.whose(file) else { continue };
        let mut free = file.ancestors().skip(1).take_while(|folder| is_free(folder));
        let folder = match scope {
            // Beside an own file, the largest folder inside that has none.
            Scope::Folder(named) => free.filter(|folder| folder.starts_with(named)).last(),
            _ => free.next().filter(|folder| is_crowded(folder)),
        };
        let pattern = match (scope, folder) {
            (Scope::Infix(infix), _)
                if own.iter().all(|own| !paths::slashed(own).contains(&format!(".{infix}."))) =>
            {
                format!("*.{infix}.*")
            }
            (_, Some(folder)) => anchored(folder) + "/",
            (_, None) => anchored(file),
        };
        groups.entry(pattern).or_default().push(file);
    }
    let mut folders: Vec<String> =
        groups.keys().filter(|own| own.ends_with('/')).cloned().collect();
    folders.retain(|folder| groups[folder].par_iter().any(|file| has_colors(&root.join(file))));
    let mut lines = Vec::new();
    for (pattern, files) in groups {
        let is_covered =
            folders.iter().any(|folder| pattern.starts_with(folder) && pattern != *folder);
        let is_needed = || {
            folders.contains(&pattern) || files.par_iter().any(|file| has_colors(&root.join(file)))
        };
        if let Some(foreign) = ownership.whose(files[0]).filter(|_| !is_covered && is_needed()) {
            lines.push(Ignored { pattern, why: format!("{}, {}", foreign.origin, foreign.why) });
        }
    }
    lines
}

fn anchored(path: &Path) -> String {
    format!("/{}", globset::escape(&paths::slashed(path)))
}
