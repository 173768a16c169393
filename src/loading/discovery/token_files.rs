//! Looks for design tokens in JSON and YAML.

use std::path::Path;

use super::{Proposal, packages};
use crate::base::{limits, paths};
use crate::loading::ownership::names;
use crate::loading::{config, theme};
use crate::model::lexicon::paths::TELLING_WORDS;
use crate::model::theme::REFERENCE;
use crate::platform::files;

pub fn has_telling_name(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    TELLING_WORDS.iter().any(|word| name.contains(word))
}

/// Much data has a colour or two: a label, a manifest, a chart's settings. An editor's theme has many.
fn is_theme(path: &Path, name: &str, colors: usize) -> bool {
    const FEWEST_COLORS: usize = 3;
    let text = files::read_text(path, limits::THEME_BYTES).unwrap_or_default();
    let is_marked = text.contains("$value") || name.to_lowercase().contains("token");
    colors >= if is_marked { 1 } else { FEWEST_COLORS } && !text.contains("\"tokenColors\"")
}

/// A resolver if there is one, else every file with colour tokens.
pub fn find(root: &Path) -> Option<Proposal> {
    let name_of = |path: &Path| paths::slashed(&paths::relative(path, root));
    let has_colors = |path: &Path| {
        let alone = Proposal { tokens: vec![name_of(path)], ..Proposal::default() };
        theme::load(&alone.spec(root)).is_ok_and(|theme| {
            let colors = theme.tokens.iter().filter(|token| token.color(REFERENCE).is_some());
            is_theme(path, &name_of(path), colors.count())
        })
    };
    let all = files::project_files(root, |path| {
        theme::is_data_file(path)
            && !path.ends_with(config::FILE_NAME)
            && names::judge(&paths::relative(path, root)).is_none()
            && packages::aside(&paths::relative(path, root)).is_none()
            && !name_of(path).split('/').any(|part| part.starts_with('.'))
    });
    let mut tokens = Vec::new();
    for path in &all {
        let name = name_of(path);
        if name.ends_with(".resolver.json") && has_colors(path) {
            tokens = vec![name];
            break;
        }
        if has_telling_name(Path::new(&name)) && has_colors(path) {
            tokens.push(name_of(whole_source(path, root)));
        }
    }
    tokens.dedup();
    let reasons =
        tokens.iter().map(|name| (name.clone(), "it holds design tokens".to_owned())).collect();
    (!tokens.is_empty()).then(|| Proposal { tokens, reasons, ..Proposal::default() })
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
