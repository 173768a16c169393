//! `huelint theme diff`

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::base::error::{Exit, Result};
use crate::base::guard;
use crate::base::limits;
use crate::base::paths;
use crate::base::text::Lines;
use crate::front::cli::{DiffArgs, DiffFormat, FileArgs};
use crate::front::commands::inputs::{in_order, report_failure};
use crate::loading::config::{Config, Flags};
use crate::loading::theme::ThemeSpec;
use crate::model::syntax::{self, Syntax};
use crate::output::compare::changes::Changes;
use crate::output::compare::render::{self, BrokenUse};
use crate::platform::files;
use crate::platform::terminal;

pub fn run(arguments: &DiffArgs) -> Result<Exit> {
    let tokens = vec![arguments.old.clone(), arguments.new.clone()];
    let config = Config::here(&Flags {
        config: arguments.config.clone(),
        headers: arguments.headers.clone(),
        tokens,
        ..Flags::default()
    })?;
    let load = |source: &String| {
        super::load_whole(&ThemeSpec {
            reference: None,
            ..config.spec_of(std::slice::from_ref(source))?
        })
    };
    let (old, new) = (load(&arguments.old)?, load(&arguments.new)?);
    let changes = Changes::between(&old, &new);

    let (mut broken, mut has_failures) = (Vec::new(), false);
    if !arguments.paths.is_empty() {
        let mut inputs =
            FileArgs { paths: arguments.paths.clone(), ..FileArgs::default() }.find()?;
        inputs.paths.retain(|path| {
            Syntax::is_known(path)
                && !old.files.contains(path)
                && !new.files.contains(path)
                && !config.skips(path)
        });
        let going: FxHashSet<&str> = changes
            .tokens
            .iter()
            .filter(|change| change.breaks_uses())
            .map(|change| change.name)
            .collect();
        has_failures = inputs.has_failures;
        in_order(
            &inputs.paths,
            |path| guard::for_one_file(|| uses_in(path, &going)),
            |path: &PathBuf, found| match found {
                Ok(uses) => broken.extend(uses),
                Err(cause) => {
                    report_failure(path, &cause);
                    has_failures = true;
                }
            },
        );
    }
    terminal::print(match arguments.formatter {
        DiffFormat::String => render::text(&changes, &broken, terminal::stdout_paint()),
        DiffFormat::Json => render::json(&changes, &broken),
        DiffFormat::Markdown => render::markdown(&changes, &broken),
    })?;
    Ok(if has_failures {
        Exit::Failure
    } else if !broken.is_empty() {
        Exit::Problems
    } else {
        Exit::Clean
    })
}

fn uses_in(path: &Path, names: &FxHashSet<&str>) -> Result<Vec<BrokenUse>, String> {
    let text = files::read_text(path, limits::STYLESHEET_BYTES)?;
    let sheet =
        syntax::parse(&text, Syntax::of_any(path)).map_err(|error| error.describe(&text))?;
    let lines = Lines::new(&text);
    let spans =
        sheet.var_uses.iter().map(|usage| usage.name).filter(|name| names.contains(name.of(&text)));
    Ok(spans
        .map(|name| BrokenUse {
            file: paths::display(path),
            position: lines.position(name.start),
            name: name.of(&text).into(),
        })
        .collect())
}
