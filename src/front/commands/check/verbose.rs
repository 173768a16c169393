//! What `--verbose` says before the report: the config, the theme, and the files that are left out.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::counted;
use crate::front::cli::CheckArgs;
use crate::front::commands::theme::list::describe_origin;
use crate::loading::config::{self, Config};
use crate::loading::project::Workload;
use crate::model::syntax::Syntax;
use crate::platform::files::{self, Ignores};
use crate::platform::terminal::note;

pub fn describe_projects(workload: &Workload) {
    for project in &workload.projects {
        let (path, theme) = (project.config.path.as_deref(), project.theme());
        note(&format!(
            "Config: {}",
            path.map_or_else(|| "none was found".to_owned(), paths::display)
        ));
        let Some(reference) = theme.modes.first() else { continue };
        note(&format!(
            "Theme: {}; colours are compared with `{}`",
            counted(theme.tokens.len(), "token"),
            reference.name
        ));
        for (mode, origins) in theme.modes.iter().zip(&theme.origins) {
            note(&format!("  {}", describe_origin(&mode.name, origins)));
        }
    }
}

/// The usual walk does not say what it leaves out, so this walks again without ignoring anything.
pub fn list_skipped(arguments: &CheckArgs, workload: &Workload) -> Result<()> {
    let checked: FxHashSet<&PathBuf> = workload.files.iter().map(|(path, _)| path).collect();
    let (ignores, here) = (arguments.files.ignores()?, Config::here(&arguments.flags())?);
    let mut scripts = 0;
    for root in arguments.files.roots().iter().map(paths::absolute) {
        for path in files::every_file(&root).iter().filter(|path| !checked.contains(path)) {
            let nearest = path.parent().and_then(config::find);
            let own = workload
                .projects
                .iter()
                .map(|project| &project.config)
                .find(|own| own.path == nearest);
            let config = own.unwrap_or(&here);
            if !config.checks_kind(path) {
                scripts += 1;
            } else if Syntax::is_known_or_script(path) || *path == root {
                note(&format!(
                    "Skipped {}: {}",
                    paths::display(path),
                    reason(path, config, &ignores)
                ));
            }
        }
    }
    if scripts > 0 {
        note(&format!(
            "Skipped {}: scripts are read only with --scripts or --tailwind",
            counted(scripts, "script")
        ));
    }
    Ok(())
}

fn reason(path: &Path, config: &Config, ignores: &Ignores) -> &'static str {
    if !Syntax::is_known_or_script(path) {
        "huelint does not read this kind of file"
    } else if config.skips(path) {
        "the config ignores it, or `theme build` writes it"
    } else if ignores.covers_named(path) {
        "an ignore file or --ignore-pattern covers it"
    } else if paths::is_minified(path) {
        "its name says that it is minified"
    } else if path.is_symlink() {
        "it is a symbolic link"
    } else {
        "git ignores it, or a `!` pattern leaves it out"
    }
}
