//! Looks for the files that hold a project's tokens.

use std::path::{Path, PathBuf};

use crate::base::paths;
use crate::loading::config;
use crate::loading::theme::{self, Source, ThemeSpec};
use crate::model::theme::REFERENCE;
use crate::model::theme::Theme;
use crate::platform::files;

const TELLING_WORDS: [&str; 7] =
    ["token", "theme", "color", "colour", "palette", "variables", "vars"];
const BUILT_FOLDERS: [&str; 5] = ["dist", "build", "out", "vendor", "coverage"];
/// A stylesheet with fewer colour variables than this is a component.
const FEWEST_CSS_COLORS: usize = 3;

fn load_alone(path: &Path) -> Option<Theme> {
    let mut spec = ThemeSpec {
        sources: vec![Source { text: path.to_str()?.into(), base: PathBuf::new() }],
        ..ThemeSpec::default()
    };
    spec.fetching.offline = true;
    theme::load(&spec).ok()
}

fn colors_in(path: &Path) -> usize {
    load_alone(path).map_or(0, |theme| {
        theme.tokens.iter().filter(|token| token.color(REFERENCE).is_some()).count()
    })
}

/// The best sources under `root`: a resolver, else token files, else stylesheets of variables.
pub fn token_sources(root: &Path) -> Vec<String> {
    let name_of = |path: &Path| paths::slashed(&paths::relative(path, root));
    let is_source = |path: &Path| {
        let name = name_of(path);
        !name.split('/').any(|part| BUILT_FOLDERS.contains(&part) || part.starts_with('.'))
            && !paths::is_minified(path)
            && !path.ends_with(config::FILE_NAME)
    };
    let is_telling =
        |path: &Path| TELLING_WORDS.iter().any(|word| name_of(path).to_lowercase().contains(word));
    let all = files::project_files(root, |path| {
        is_source(path) && (theme::is_data_file(path) || paths::has_extension(path, &["css"]))
    });

    if let Some(resolver) =
        all.iter().find(|path| name_of(path).ends_with(".resolver.json") && colors_in(path) > 0)
    {
        return vec![name_of(resolver)];
    }
    let (data, stylesheets): (Vec<&PathBuf>, Vec<&PathBuf>) =
        all.iter().partition(|path| theme::is_data_file(path));
    let mut found: Vec<&Path> = data
        .into_iter()
        .filter(|path| is_telling(path) && colors_in(path) > 0)
        .map(|path| whole_source(path, root))
        .collect();
    if found.is_empty() {
        let (named, others): (Vec<&PathBuf>, Vec<&PathBuf>) =
            stylesheets.into_iter().partition(|path| is_telling(path));
        found.extend(
            named
                .into_iter()
                .filter(|path| colors_in(path) >= FEWEST_CSS_COLORS)
                .map(PathBuf::as_path),
        );
        // A theme's own file is not linted, so a stylesheet of another name is only a last resort.
        let richest = others
            .into_iter()
            .filter(|_| found.is_empty())
            .map(|path| (colors_in(path), path))
            .max();
        found.extend(
            richest
                .filter(|(colors, _)| *colors >= FEWEST_CSS_COLORS)
                .map(|(_, path)| path.as_path()),
        );
    }
    found.dedup();
    found.into_iter().map(name_of).collect()
}

/// The folder that a file belongs with: its siblings may hold only aliases, or another mode.
fn whole_source<'a>(file: &'a Path, root: &Path) -> &'a Path {
    let holds_tokens = |folder: &&Path| {
        folder.join("$themes.json").exists()
            || folder
                .file_name()
                .is_some_and(|name| name.to_string_lossy().to_lowercase().contains("tokens"))
    };
    file.ancestors()
        .skip(1)
        .take_while(|folder| *folder != root)
        .filter(holds_tokens)
        .last()
        .unwrap_or(file)
}
