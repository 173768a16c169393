//! What a file's path says about where it came from. A name is weaker than content: a shop has
//! pages about vendors, and a school has pages about tests.

use std::path::{Path, PathBuf};

use super::{Foreign, Origin, Scope};
use crate::base::paths;
use crate::model::lexicon::paths::{
    BUILT, FIXTURES, OF_FEATURES, PERHAPS_BUILT, PERHAPS_FIXTURES, TEST_INFIXES, VENDORED,
};

/// Whether the folders above a file are named after what the application does.
pub fn is_among_features(above: &[String], file: &Path) -> bool {
    let is_component = paths::has_extension(file, &["vue", "svelte", "astro", "jsx", "tsx"])
        || file.to_string_lossy().contains(".module.")
        || file.to_string_lossy().contains(".component.");
    above.iter().any(|name| {
        OF_FEATURES.contains(&name.as_str()) || (is_component && (name == "src" || name == "app"))
    })
}

/// The folders on a path, in lower case.
pub fn folders(path: &Path) -> Vec<String> {
    let parent = path.parent().unwrap_or(path);
    parent.iter().map(|name| name.to_string_lossy().to_lowercase()).collect()
}

/// By the outermost folder with a telling name, or else by the file's own.
pub fn judge(path: &Path) -> Option<Foreign> {
    let folders = folders(path);
    let is_output = paths::has_extension(path, &["css", "js", "mjs", "html", "json"]);
    for (depth, name) in folders.iter().enumerate() {
        let (name, above) = (name.as_str(), &folders[..depth]);
        let is_feature = is_among_features(above, path);
        let is_source = is_feature || !is_output || above.iter().any(|name| name == "src");
        let is_for_tests = PERHAPS_FIXTURES.contains(&name) || name.ends_with("-tests");
        let (origin, is_certain) = if VENDORED.contains(&name) && !is_feature {
            (Origin::Vendored, false)
        } else if BUILT.contains(&name) {
            (Origin::Built, true)
        } else if PERHAPS_BUILT.contains(&name) && !is_source {
            (Origin::Built, false)
        } else if FIXTURES.contains(&name) || (is_for_tests && !is_feature) {
            (Origin::Fixture, false)
        } else {
            continue;
        };
        let folder: PathBuf = path.iter().take(depth + 1).collect();
        let why = "by the folder's name".to_owned();
        return Some(Foreign { origin, why, scope: Scope::Folder(folder), is_certain });
    }
    let name = path.file_name()?.to_str()?;
    let infix = TEST_INFIXES.into_iter().find(|infix| name.contains(&format!(".{infix}.")))?;
    let why = "by the files' names".to_owned();
    Some(Foreign { origin: Origin::Fixture, why, scope: Scope::Infix(infix), is_certain: false })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_does_not_count_among_the_application_s_own_features() {
        for (path, expected) in [
            ("app/assets/Vendor/grid.css", Some(Origin::Vendored)),
            ("src/pages/vendor/list.css", None),
            ("app/vendors/page.tsx", None),
            ("build/app.css", Some(Origin::Built)),
            ("build/scss/app.scss", None),
            ("src/build/log.css", None),
            ("spec/fixtures/page.html", Some(Origin::Fixture)),
            ("src/routes/tests/+page.svelte", None),
            ("src/components/__tests__/a.tsx", Some(Origin::Fixture)),
            ("src/components/a.test.tsx", Some(Origin::Fixture)),
            ("src/latest.css", None),
        ] {
            assert_eq!(judge(Path::new(path)).map(|own| own.origin), expected, "{path}");
        }
    }
}
