//! What a `package.json` says about the files that can be imported from its package.

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::base::document;

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
pub struct Manifest {
    pub name: String,
    /// The names of the packages that it needs, for any purpose.
    pub dependencies: Vec<String>,
    /// Its `exports`, and then the older fields such as `main` and `style`.
    exports: Vec<Export>,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
struct Export {
    /// `.` or `./theme.css`, with perhaps one `*`.
    subpath: String,
    /// The innermost of its conditions. Empty if it has none.
    condition: String,
    path: String,
}

impl Manifest {
    /// One that cannot be parsed names nothing.
    pub fn parse(text: &str) -> Self {
        let json: Json = document::parse_json(text).unwrap_or_default();
        let mut manifest = Self { name: document::text(&json["name"]).into(), ..Self::default() };
        for list in ["dependencies", "devDependencies", "peerDependencies"] {
            manifest
                .dependencies
                .extend(document::members(&json[list]).map(|(name, _)| name.to_owned()));
        }
        manifest.add(".", "", &json["exports"]);
        for field in ["sass", "style", "source", "module", "main"] {
            manifest.add(".", field, &json[field]);
        }
        manifest
    }

    fn add(&mut self, subpath: &str, condition: &str, value: &Json) {
        if let Some(path) = value.as_str() {
            let [subpath, condition, path] = [subpath, condition, path].map(String::from);
            self.exports.push(Export { subpath, condition, path });
        }
        for (key, inner) in document::members(value) {
            match key.starts_with('.') {
                true => self.add(key, condition, inner),
                false => self.add(subpath, key, inner),
            }
        }
    }

    /// The paths that it gives for `subpath`, in the order of `conditions`.
    pub fn paths(&self, subpath: &str, conditions: &[&str]) -> Vec<String> {
        let mut paths = Vec::new();
        for condition in conditions {
            for export in self.exports.iter().filter(|own| own.condition == *condition) {
                let starred = export.subpath.split_once('*');
                let middle =
                    starred.and_then(|(start, end)| subpath.strip_prefix(start)?.strip_suffix(end));
                if export.subpath == subpath || middle.is_some() {
                    paths.push(export.path.replace('*', middle.unwrap_or_default()));
                }
            }
        }
        paths
    }
}
