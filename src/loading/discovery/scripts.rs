//! What a project's scripts hold: styles, or a theme that huelint cannot read.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::base::color::Color;
use crate::base::{guard, limits};
use crate::model::syntax::{self, Obstacle, Reading, Sheet, Syntax, script};
use crate::platform::files;

/// Whether the file can be parsed, with its scripts, and passes the test.
fn passes(path: &Path, test: impl Fn(&Sheet) -> bool) -> bool {
    let reading = Reading { scripts: true, templates: true, ..Reading::default() };
    let limit =
        if Syntax::is_script(path) { limits::SCRIPT_BYTES } else { limits::STYLESHEET_BYTES };
    let text = files::read_text(path, limit).unwrap_or_default();
    let parsed =
        guard::contain(|| syntax::parse_with(&text, Syntax::of_any(path), path, &reading).ok());
    parsed.flatten().is_some_and(|sheet| test(&sheet))
}

/// Whether a check could have anything to say about the file.
pub fn has_colors(path: &Path) -> bool {
    Syntax::is_readable(path)
        && passes(path, |sheet| {
            sheet.sites.iter().any(|site| site.color().is_some()) || !sheet.var_uses.is_empty()
        })
}

pub fn has_styles_in_scripts(files: &[PathBuf]) -> bool {
    let has_styles = |sheet: &Sheet| {
        let is_embedded = |node: syntax::NodeId| node as usize >= sheet.written_as_css;
        let mut colors =
            sheet.sites.iter().filter(|site| is_embedded(site.node) && site.color().is_some());
        colors.any(|site| !matches!(site.obstacle, Some(Obstacle::NotCss | Obstacle::NoVariables)))
            || sheet.var_uses.iter().any(|usage| is_embedded(usage.node))
    };
    let may_have = |path: &&PathBuf| {
        Syntax::is_readable(path) && !matches!(Syntax::of_any(path), Syntax::Stylesheet(_))
    };
    files.par_iter().filter(may_have).any(|path| passes(path, has_styles))
}

/// Version 3's config, or a preset for it.
pub fn is_tailwind_config(path: &Path) -> bool {
    Syntax::is_script(path) && path.to_string_lossy().contains("tailwind")
}

/// The script named like a theme that has the most colours in its objects.
pub fn theme_object(root: &Path, files: &[PathBuf]) -> Option<PathBuf> {
    const FEWEST_COLORS: usize = 3;
    let count = |path: &PathBuf| {
        let text = files::read_text(&root.join(path), limits::SCRIPT_BYTES).unwrap_or_default();
        script::entries(&text).iter().filter_map(|entry| Color::parse(entry.text.as_ref()?)).count()
    };
    let is_named =
        |path: &Path| super::token_files::has_telling_name(path) || is_tailwind_config(path);
    let named = files.iter().filter(|path| Syntax::is_script(path) && is_named(path));
    let (most, path) = named.map(|path| (count(path), path)).max()?;
    (most >= FEWEST_COLORS).then(|| path.clone())
}
