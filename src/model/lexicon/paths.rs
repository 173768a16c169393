//! The words that `init` reads a meaning into in the names of files and folders. They are in lower
//! case, and weigh less than a file's content and the load graph.

/// Folders of code that others wrote.
pub const VENDORED: [&str; 10] = [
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
/// Folders of a build's output.
pub const BUILT: [&str; 7] =
    ["dist", "storybook-static", "_site", ".next", ".nuxt", ".svelte-kit", ".output"];
/// These may also hold a build's scripts, or its sources.
pub const PERHAPS_BUILT: [&str; 3] = ["build", "out", "coverage"];
/// Folders of tests.
pub const FIXTURES: [&str; 7] =
    ["__tests__", "__fixtures__", "__mocks__", "__snapshots__", "testdata", "cypress", "e2e"];
/// These may also be what an application is about.
pub const PERHAPS_FIXTURES: [&str; 5] = ["test", "tests", "spec", "specs", "fixtures"];
/// As in `menu.test.ts`.
pub const TEST_INFIXES: [&str; 6] = ["test", "spec", "cy", "e2e", "stories", "story"];
/// Below these, folders are named after the application's own pages and parts.
pub const OF_FEATURES: [&str; 8] =
    ["routes", "pages", "views", "components", "features", "screens", "templates", "layouts"];

/// Folders for what is about the application, and no part of it.
pub const DOCS: [&str; 6] = ["docs", "doc", "documentation", "website", "tutorial", "tutorials"];
/// The same, for small programs that show it off. They seldom offer all of its themes.
pub const EXAMPLES: [&str; 6] = ["example", "examples", "demo", "demos", "samples", "playground"];

/// Words for the file that holds the usual values.
pub const PLAIN: [&str; 17] = [
    "default",
    "normal",
    "standard",
    "base",
    "main",
    "variables",
    "vars",
    "tokens",
    "colors",
    "root",
    "style",
    "styles",
    "app",
    "site",
    "global",
    "globals",
    "common",
];
/// Words for a theme that only some people need.
pub const SPECIAL: [&str; 9] = [
    "high",
    "contrast",
    "highcontrast",
    "hc",
    "colorblind",
    "tritanopia",
    "deuteranopia",
    "protanopia",
    "print",
];

/// A project has thousands of data files, so only those with such a word in their path are read.
pub const TELLING_WORDS: [&str; 7] =
    ["token", "theme", "color", "colour", "palette", "variables", "vars"];
