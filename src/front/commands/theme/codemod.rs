//! What `theme rename` and `theme collapse` share: keeping built files current, and finishing.

use std::io::IsTerminal;
use std::path::Path;

use crate::base::error::{Error, Result};
use crate::base::paint::Paint;
use crate::base::paths;
use crate::base::text::{Lines, Span};
use crate::loading::changes::Changes;
use crate::loading::config::Config;
use crate::model::theme::Theme;
use crate::output::{diff, export};
use crate::platform::{files, terminal};

pub fn refused(cause: String) -> Error {
    Error::failure(format!("{cause}. No file was changed."))
}

/// `src/a.css:3:14`
pub fn place(path: &Path, lines: &Lines, span: Span) -> String {
    let start = lines.position(span.start);
    format!("{}:{}:{}", paths::display(path), start.line, start.column)
}

/// Builds each of the config's targets again, unless it was out of date already or edited by hand.
/// Gives the files that it left for `theme build`.
pub fn rebuild(
    config: &Config,
    before: &Theme,
    after: &Theme,
    changes: &mut Changes,
) -> Result<Vec<String>> {
    let mut left = Vec::new();
    for target in config.file.build.iter().filter(|target| target.template.is_none()) {
        let (old, new) = (export::build(before, target)?.text, export::build(after, target)?.text);
        let mut outputs = Vec::from_iter(target.output.iter().map(|path| (path, false)));
        outputs.extend(target.inject.iter().map(|path| (path, true)));
        for (path, is_page) in outputs.into_iter().filter(|_| old != new) {
            let path = paths::normalize(&config.root.join(path));
            let Ok(text) = files::read_text(&path, crate::base::limits::STYLESHEET_BYTES) else {
                continue;
            };
            if is_page && export::inject(&text, &old).is_some_and(|again| again == text) {
                changes
                    .edit(&path, |page| Ok(export::inject(page, &new).unwrap_or(page.into())))?;
            } else if text == old {
                changes.set(&path, &text, new.clone());
            } else if text.replace("\r\n", "\n") == old {
                changes.set(&path, &text, new.replace('\n', "\r\n"));
            } else {
                left.push(paths::display(&path));
            }
        }
    }
    Ok(left)
}

/// Writes the changes unless only the diff is wanted, and prints the diff.
pub fn finish(changes: &Changes, only_diff: bool) -> Result<()> {
    let paint = terminal::stdout_paint();
    for diff in changes.finish(!only_diff)? {
        // Anything but a terminal gets the exact bytes, for `git apply`.
        match std::io::stdout().is_terminal() || paint != Paint::Plain {
            true => terminal::print(diff::for_terminal(&diff, paint))?,
            false => terminal::print(diff)?,
        }
    }
    Ok(())
}
