//! What `--verbose` says before the report: the config, the theme, where that reaches, and the
//! files that are left out.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::counted;
use crate::front::cli::CheckArgs;
use crate::front::commands::inputs::unread_kind;
use crate::front::commands::theme::list::describe_origin;
use crate::judging::broken;
use crate::judging::context::ProjectFacts;
use crate::loading::config::{self, Config};
use crate::loading::project::Workload;
use crate::model::finding::Rule;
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
        let is_off = !project.config.settings_for(&project.config.root).is_on(Rule::NoBrokenTheme);
        if let Some(mode) = broken::opposite_modes(theme).next().filter(|_| is_off) {
            note(&format!(
                "The rule no-broken-theme is off; turn it on to find what is wrong in the {} theme",
                theme.modes[mode].name
            ));
        }
    }
}

/// The chain of links for each file that is named, and each stylesheet or page that is not reached.
pub fn describe_reach(arguments: &CheckArgs, workload: &Workload) {
    let named: FxHashSet<PathBuf> = arguments.files.paths.iter().map(paths::absolute).collect();
    for (path, project) in &workload.files {
        let project = &workload.projects[*project];
        let (reach, file) = (project.reach(), paths::relative(path, &project.config.root));
        let Some(((_, ground), chain)) = reach.ground(&file).zip(reach.explain(&file)) else {
            continue;
        };
        // Most scripts have no styles, and many are for no page.
        if Syntax::is_script(path) && !named.contains(path) {
            continue;
        }
        if !ground.has_theme() {
            note(&format!("The theme does not reach {}: {chain}", paths::display(path)));
        } else if named.contains(path) {
            note(&format!("The theme reaches {}: {chain}", paths::display(path)));
        }
    }
}

/// The usual walk does not say what it leaves out, so this walks again without ignoring anything.
pub fn list_skipped(arguments: &CheckArgs, workload: &Workload) -> Result<()> {
    let checked: FxHashSet<&PathBuf> = workload.files.iter().map(|(path, _)| path).collect();
    let (ignores, here) = (arguments.files.ignores()?, Config::here(&arguments.flags())?);
    let mut unread: BTreeMap<&str, usize> = BTreeMap::new();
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
                *unread.entry(unread_kind(path)).or_default() += 1;
            } else if Syntax::is_readable(path) || *path == root {
                note(&format!(
                    "Skipped {}: {}",
                    paths::display(path),
                    reason(path, config, &ignores)
                ));
            }
        }
    }
    for (why, count) in unread {
        note(&format!("Skipped {}: {why}", counted(count, "file")));
    }
    Ok(())
}

fn reason(path: &Path, config: &Config, ignores: &Ignores) -> &'static str {
    if !Syntax::is_readable(path) {
        unread_kind(path)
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
