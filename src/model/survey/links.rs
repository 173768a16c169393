//! The imports and `<link>` elements that bring one stylesheet into another file.

use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

use crate::base::paths;
use crate::model::syntax::{Audience, Condition, Import, NodeId, Sheet};
use crate::model::variables::imports::specifiers;

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Link {
    /// As written.
    pub target: String,
    pub audience: Option<Audience>,
}

impl Link {
    pub(super) fn in_statement(sheet: &Sheet, id: NodeId) -> Vec<Self> {
        let mut links = Vec::new();
        for target in specifiers(sheet, id) {
            links.push(Self { target: target.to_owned(), audience: sheet.audience(id) });
        }
        if sheet.head(id).eq_ignore_ascii_case("@import") && links.len() <= 1 {
            let import = Import::parse(sheet.value(id));
            let target = links.pop().map_or_else(|| import.target.to_owned(), |link| link.target);
            let audience = Audience::of_condition(&import.condition).or_else(|| sheet.audience(id));
            links.push(Self { target, audience });
        }
        links
    }

    pub(super) fn in_markup(sheet: &Sheet) -> Vec<Self> {
        let mut links = Vec::new();
        for element in &sheet.elements {
            let attribute = |name| element.attribute(name, sheet.text);
            let target = match element.name.as_str() {
                "link" => attribute("href"),
                "style" => attribute("src"),
                _ => None,
            };
            let media = Condition::of_media(attribute("media").unwrap_or_default());
            links.extend(target.map(|target| Self {
                target: target.to_owned(),
                audience: Audience::of_condition(&media),
            }));
        }
        links
    }

    pub(super) fn stem(&self) -> String {
        stem(Path::new(self.path()))
    }

    fn path(&self) -> &str {
        self.target.split(['?', '#']).next().unwrap_or_default()
    }

    /// Whether this link, in the file `from`, may mean `file`. Aliases and load paths are not
    /// known, so a target that is not relative means any file whose path ends like it.
    pub fn may_mean(&self, from: &Path, file: &Path) -> bool {
        let file = without_decoration(file);
        if self.target.starts_with('.') {
            return without_decoration(&paths::normalize(&from.with_file_name(self.path())))
                == file;
        }
        let is_plain = |part: &&str| part.starts_with(|c: char| c.is_alphanumeric() || c == '_');
        let ending: PathBuf = self.path().split('/').filter(is_plain).collect();
        file.ends_with(without_decoration(&ending))
    }
}

/// The name that an import would give for the file.
pub(super) fn stem(path: &Path) -> String {
    without_decoration(path).file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// `a/_b.scss` and `a/b/_index.scss` are both `a/b`.
fn without_decoration(path: &Path) -> PathBuf {
    let has_extension = crate::model::syntax::Syntax::is_known(path);
    let name = if has_extension { path.file_stem() } else { path.file_name() };
    match name.unwrap_or_default().to_string_lossy().trim_start_matches('_') {
        "index" => path.parent().unwrap_or(path).to_owned(),
        name => path.with_file_name(name),
    }
}
