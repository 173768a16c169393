//! What a file's path says about where it came from. A name is weaker than content: a shop has
//! pages about vendors, and a school has pages about tests.

use std::path::{Path, PathBuf};

use super::{Foreign, Origin, Scope};
use crate::base::paths;

const VENDORED: [&str; 10] = [
    "vendor",
    "vendors",
    "vendored",
    "third_party",
    "third-party",
    "thirdparty",
    "3rdparty",
    "bower_components",
    "site-packages",
    "node_modules",
];
const BUILT: [&str; 7] =
    ["dist", "storybook-static", "_site", ".next", ".nuxt", ".svelte-kit", ".output"];
/// These may also hold a build's scripts, or its sources.
const PERHAPS_BUILT: [&str; 3] = ["build", "out", "coverage"];
const FIXTURES: [&str; 7] =
    ["__tests__", "__fixtures__", "__mocks__", "__snapshots__", "testdata", "cypress", "e2e"];
/// These may also be what an application is about.
const PERHAPS_FIXTURES: [&str; 5] = ["test", "tests", "spec", "specs", "fixtures"];
const TEST_INFIXES: [&str; 6] = ["test", "spec", "cy", "e2e", "stories", "story"];
/// Below these, folders are named after the application's own pages and parts.
const OF_FEATURES: [&str; 8] =
    ["routes", "pages", "views", "components", "features", "screens", "templates", "layouts"];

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
