//! Looks for design tokens in JSON and YAML.

use std::path::Path;

use super::{Proposal, vendored};
use crate::base::paths;
use crate::loading::{config, theme};
use crate::model::theme::REFERENCE;
use crate::platform::files;

/// A project has thousands of data files, so only those with such a word in their path are read.
const TELLING_WORDS: [&str; 7] =
    ["token", "theme", "color", "colour", "palette", "variables", "vars"];

/// A resolver if there is one, else every file with colour tokens.
pub fn find(root: &Path) -> Option<Proposal> {
    let name_of = |path: &Path| paths::slashed(&paths::relative(path, root));
    let has_colors = |path: &Path| {
        let alone = Proposal { tokens: vec![name_of(path)], ..Proposal::default() };
        theme::load(&alone.spec(root))
            .is_ok_and(|theme| theme.tokens.iter().any(|token| token.color(REFERENCE).is_some()))
    };
    let all = files::project_files(root, |path| {
        theme::is_data_file(path)
            && !path.ends_with(config::FILE_NAME)
            && vendored::folder_of(&paths::relative(path, root)).is_none()
            && !name_of(path).split('/').any(|part| part.starts_with('.'))
    });
    let mut tokens = Vec::new();
    for path in &all {
        let name = name_of(path);
        if name.ends_with(".resolver.json") && has_colors(path) {
            tokens = vec![name];
            break;
        }
        if TELLING_WORDS.iter().any(|word| name.to_lowercase().contains(word)) && has_colors(path) {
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
