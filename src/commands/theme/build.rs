//! `huelint theme build`

use std::path::{Path, PathBuf};

use crate::cli::BuildArgs;
use crate::error::{Error, Exit, Result};
use crate::export::{self, Format, Target};
use crate::text::{counted, encoding};
use crate::{files, limits, terminal};

pub fn run(arguments: &BuildArgs) -> Result<Exit> {
    let (config, theme) = super::configured(&arguments.theme)?;
    let uses_config = arguments.target == Target::default() && !config.file.build.is_empty();
    let (targets, folder) = match uses_config {
        true => (&config.file.build[..], config.root.as_path()),
        false => (std::slice::from_ref(&arguments.target), files::current_dir()),
    };
    // Everything is built before anything is written, so a bad target leaves no mix of old and new.
    let mut outputs: Vec<(PathBuf, Vec<u8>)> = Vec::new();
    for target in targets {
        let built = export::build(&theme, target)
            .map_err(|error| if uses_config { config.error(error) } else { error })?;
        built.skipped.iter().for_each(|skipped| terminal::warn(&format!("skipped {skipped}")));
        let place = |path: &PathBuf| files::normalize(&folder.join(path));
        if let Some(page) = target.inject.as_ref().map(place) {
            if target.format.unwrap_or_default() != Format::Css {
                return Err(Error::usage("only the css format can be injected into a page"));
            }
            outputs.push((page.clone(), injected(&page, &built.text)?));
        }
        match target.output.as_ref().map(place) {
            Some(path) if theme.files.contains(&path) => {
                return Err(Error::usage(format!(
                    "{} is one of the theme's sources; build to another file",
                    files::display(&path)
                )));
            }
            Some(path) => outputs.push((path, built.text.into_bytes())),
            None if target.inject.is_some() => {}
            None if arguments.check => {
                return Err(Error::usage(
                    "--check needs a file to compare with; pass -o, or set `build` in the config",
                ));
            }
            None => terminal::print(built.text)?,
        }
    }

    outputs.retain(|(path, bytes)| !is_current(path, bytes));
    for (path, bytes) in &outputs {
        if arguments.check {
            terminal::error(&format!(
                "{} is out of date; run `huelint theme build`",
                files::display(path)
            ));
        } else {
            files::save(path, bytes)?;
            terminal::note(&format!("Wrote {}.", files::display(path)));
        }
    }
    if arguments.check && outputs.is_empty() {
        terminal::note(&format!("{} up to date.", counted(targets.len(), "target")));
    }
    Ok(if arguments.check && !outputs.is_empty() { Exit::Problems } else { Exit::Clean })
}

/// A checkout on Windows may have turned the line ends into CRLF.
fn is_current(path: &Path, built: &[u8]) -> bool {
    let without_cr =
        |bytes: &[u8]| bytes.iter().copied().filter(|&byte| byte != b'\r').collect::<Vec<_>>();
    path.is_file()
        && std::fs::read(path).is_ok_and(|existing| without_cr(&existing) == without_cr(built))
}

fn injected(page: &Path, css: &str) -> Result<Vec<u8>> {
    let bad = |cause: String| Error::failure(format!("{}: {cause}", files::display(page)));
    let bytes = files::read(page, limits::STYLESHEET_BYTES).map_err(bad)?;
    let decoded = encoding::decode(&bytes).map_err(bad)?;
    let html = export::inject(&decoded.text, css);
    let html = html.ok_or_else(|| {
        bad("it has no marker; put <meta data-type=\"themeizer\"> in its head".into())
    })?;
    decoded.encode(&html).map_err(bad)
}
