//! Whether a project writes styles in its scripts.

use std::path::Path;

use rayon::prelude::*;

use super::vendored;
use crate::base::{guard, limits, paths};
use crate::model::syntax::{self, Obstacle, Reading, Syntax};
use crate::platform::files;

pub fn has_styles_in_scripts(root: &Path) -> bool {
    let reading = Reading { scripts: true, ..Reading::default() };
    let may_have = |path: &Path| {
        !matches!(Syntax::of_any(path), Syntax::Stylesheet(_))
            && vendored::folder_of(&paths::relative(path, root)).is_none()
    };
    files::project_files(root, may_have).par_iter().any(|path| {
        let text = files::read_text(path, limits::SCRIPT_BYTES).unwrap_or_default();
        let parsed =
            guard::contain(|| syntax::parse_with(&text, Syntax::of_any(path), path, &reading).ok());
        parsed.flatten().is_some_and(|sheet| {
            let is_embedded = |node: syntax::NodeId| node as usize >= sheet.written_as_css;
            let mut colors =
                sheet.sites.iter().filter(|site| is_embedded(site.node) && site.color().is_some());
            colors.any(|site| {
                !matches!(site.obstacle, Some(Obstacle::NotCss | Obstacle::NoVariables))
            }) || sheet.var_uses.iter().any(|usage| is_embedded(usage.node))
        })
    })
}
