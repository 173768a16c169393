//! `huelint theme build`

use std::path::{Path, PathBuf};

use crate::base::error::{Error, Exit, Result};
use crate::base::limits;
use crate::base::paths;
use crate::base::text::{counted, encoding};
use crate::front::cli::BuildArgs;
use crate::loading::page_sheets;
use crate::model::theme::Theme;
use crate::output::dark::{outcome, overrides};
use crate::output::export::{self, Built, Format, Target};
use crate::platform::{files, terminal};

/// Everything is built before anything is written, so a bad target leaves no mix of old and new.
#[derive(Default)]
pub struct Outputs {
    /// Only those that differ from what is on disk.
    pub files: Vec<(PathBuf, Vec<u8>)>,
    printed: String,
    skipped: Vec<String>,
}

pub fn run(arguments: &BuildArgs) -> Result<Exit> {
    let (config, theme) = super::configured(&arguments.theme)?;
    let uses_config = arguments.target == Target::default() && !config.file.build.is_empty();
    let only_theme = arguments.target.template.as_ref().and(arguments.theme.theme.clone());
    let from_flags = [Target { only_theme, ..arguments.target.clone() }];
    let targets = if uses_config { &config.file.build[..] } else { &from_flags };
    let outputs = match uses_config {
        true => build(&theme, targets, &config.root).map_err(|error| {
            if error.exit == Exit::Failure { error } else { config.error(error) }
        })?,
        false => build(&theme, targets, paths::current_dir())?,
    };
    super::warn_skipped(&outputs.skipped);
    if arguments.check {
        return check(&outputs, targets.len());
    }
    terminal::print(outputs.printed)?;
    for (path, bytes) in &outputs.files {
        files::save(path, bytes)?;
        terminal::note(&format!("Wrote {}.", paths::display(path)));
    }
    Ok(Exit::Clean)
}

fn check(outputs: &Outputs, targets: usize) -> Result<Exit> {
    if !outputs.printed.is_empty() {
        return Err(Error::usage(
            "--check needs a file to compare with; pass -o, or set `build` in the config",
        ));
    }
    for (path, _) in &outputs.files {
        terminal::error(&format!(
            "{} is out of date; run `huelint theme build`",
            paths::display(path)
        ));
    }
    if !outputs.files.is_empty() {
        return Ok(Exit::Problems);
    }
    terminal::note(&format!("{} up to date.", counted(targets, "target")));
    Ok(Exit::Clean)
}

pub fn build(theme: &Theme, targets: &[Target], folder: &Path) -> Result<Outputs> {
    let mut outputs = Outputs::default();
    let place = |path: &PathBuf| paths::normalize(&folder.join(path));
    for target in targets {
        if let Some(template) = &target.template {
            fill_template(theme, target, &place(template), folder, &mut outputs)?;
            continue;
        }
        let built = text_of(theme, target, folder)?;
        outputs.skipped.extend(built.skipped);
        if let Some(page) = target.inject.as_ref().map(place) {
            if target.format.unwrap_or_default() != Format::Css {
                return Err(Error::usage("only the css format can be injected into a page"));
            }
            outputs.files.push((page.clone(), injected(&page, &built.text)?));
        }
        match target.output.as_ref().map(place) {
            Some(path) if theme.files.contains(&path) => {
                return Err(Error::usage(format!(
                    "{} is one of the theme's sources; build to another file",
                    paths::display(&path)
                )));
            }
            Some(path) => outputs.files.push((path, built.text.into_bytes())),
            None if target.inject.is_some() => {}
            None => outputs.printed += &built.text,
        }
    }
    outputs.files.retain(|(path, bytes)| !is_current(path, bytes));
    Ok(outputs)
}

/// A target's whole text. Its rules for the dark theme come last, and so beat the overrides.
pub fn text_of(theme: &Theme, target: &Target, root: &Path) -> Result<Built> {
    let mut built = with_overrides(theme, target, root)?;
    let Some(path) = &target.dark_rules else { return Ok(built) };
    if !target.is_css() {
        return Err(Error::usage("`darkRules` needs the css format"));
    }
    let rules = files::read_text(&root.join(path), limits::STYLESHEET_BYTES).map_err(|cause| {
        Error::config(format!("`darkRules`: {}: {cause}", paths::slashed(path)))
    })?;
    built.text += &overrides::guarded(theme, target, &rules)?;
    Ok(built)
}

/// With the overrides for the pages under `root`, if the target asks for them.
fn with_overrides(theme: &Theme, target: &Target, root: &Path) -> Result<Built> {
    let mut built = export::build(theme, target)?;
    let Some(wanted) = &target.overrides else { return Ok(built) };
    if !target.is_css() || target.inject.is_some() {
        return Err(Error::usage(
            "`overrides` needs the css format, and a file that pages load last",
        ));
    }
    let output = target.output.as_ref().map(|path| paths::normalize(&root.join(path)));
    let pages = page_sheets::read(root, wanted, output.as_slice())?;
    let folder = output.as_deref().and_then(Path::parent).unwrap_or(root);
    let overrides = overrides::build(theme, target, &pages, &paths::relative(folder, root))?;
    built.text += &overrides.css;
    built.skipped.extend(outcome::gaps(&pages, &overrides));
    Ok(built)
}

/// Once for each theme, whose name takes the place of `{theme}` in the output's.
fn fill_template(
    theme: &Theme,
    target: &Target,
    template: &Path,
    folder: &Path,
    outputs: &mut Outputs,
) -> Result<()> {
    if target.format.is_some_and(|format| format != Format::Template) {
        return Err(Error::usage("a template goes with the template format only"));
    }
    let bad = |cause: String| Error::failure(format!("{}: {cause}", paths::display(template)));
    let bytes = files::read(template, limits::STYLESHEET_BYTES).map_err(bad)?;
    let decoded = encoding::decode(&bytes).map_err(bad)?;
    let mut themes = export::switches(theme, &Target::default())?;
    if let Some(mode) = target.only_mode(theme)? {
        themes.retain(|own| own.mode == mode);
    }
    let pattern = target.output.as_ref().map(|path| path.to_string_lossy());
    if themes.len() > 1 && !pattern.as_ref().is_some_and(|pattern| pattern.contains("{theme}")) {
        return Err(Error::usage(
            "a template is filled once for each theme; give an output such as logo-{theme}.svg",
        ));
    }
    for own in themes {
        let path = pattern
            .as_ref()
            .map(|pattern| paths::normalize(&folder.join(pattern.replace("{theme}", &own.name))));
        let text = export::template::fill(
            &decoded.text,
            path.as_deref().unwrap_or(template),
            theme,
            own.mode,
        )
        .map_err(bad)?;
        match path {
            Some(path) if path == template || theme.files.contains(&path) => {
                return Err(Error::usage(format!(
                    "{} is a source; build to another file",
                    paths::display(&path)
                )));
            }
            Some(path) => outputs.files.push((path, decoded.encode(&text).map_err(bad)?)),
            None => outputs.printed += &text,
        }
    }
    Ok(())
}

/// A checkout on Windows may have turned the line ends into CRLF.
fn is_current(path: &Path, built: &[u8]) -> bool {
    let without_cr =
        |bytes: &[u8]| bytes.iter().copied().filter(|&byte| byte != b'\r').collect::<Vec<_>>();
    path.is_file()
        && std::fs::read(path).is_ok_and(|existing| without_cr(&existing) == without_cr(built))
}

fn injected(page: &Path, css: &str) -> Result<Vec<u8>> {
    let bad = |cause: String| Error::failure(format!("{}: {cause}", paths::display(page)));
    let bytes = files::read(page, limits::STYLESHEET_BYTES).map_err(bad)?;
    let decoded = encoding::decode(&bytes).map_err(bad)?;
    let html = export::inject(&decoded.text, css);
    let html = html.ok_or_else(|| {
        bad("it has no marker; put <meta data-type=\"themeizer\"> in its head".into())
    })?;
    decoded.encode(&html).map_err(bad)
}
