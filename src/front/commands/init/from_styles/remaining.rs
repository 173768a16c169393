//! What `no-broken-theme` will find once `--fix` has run. Nothing is written.

use std::path::{Path, PathBuf};

use crate::base::error::Result;
use crate::base::text::{Lines, counted};
use crate::base::{guard, limits, paths};
use crate::judging::lint::Linter;
use crate::loading::config::Flags;
use crate::loading::project::Workload;
use crate::loading::stylesheets::Overlays;
use crate::model::finding::Rule;
use crate::model::settings::Settings;
use crate::model::syntax::Syntax;
use crate::output::dark::pages::Pages;
use crate::platform::files;
use crate::platform::terminal::note;

/// Lists the places, by the config that was just written, and says whether there are any.
pub fn list(own: Vec<PathBuf>, pages: &Pages) -> Result<bool> {
    const MOST_PLACES: usize = 10;
    let mut workload = Workload::load(own, &Flags::default(), true)?;
    workload.use_overlays(Overlays::default());
    let fixed = each_file(&workload, |linter, text| {
        let fixed = linter.fix(&linter.lint(&text)?, false)?;
        Ok(fixed.map(|fixed| (linter.path.to_owned(), fixed.text)))
    });
    let fixed: Overlays = fixed.into_iter().flatten().collect();
    workload.use_overlays(fixed.clone());
    let found = each_file(&workload, |linter, text| {
        let text = fixed.get(linter.path).unwrap_or(&text);
        let has_overrides = is_overridden(linter.file, pages);
        let mut settings: Settings = linter.settings.clone();
        settings.has_overrides = has_overrides;
        let (lines, path) = (Lines::new(text), paths::display(linter.path));
        let findings = Linter { settings: &settings, ..*linter }.lint(text)?.findings;
        let broken = findings.iter().filter(|finding| finding.rule == Rule::NoBrokenTheme);
        let places =
            broken.map(|own| format!("{path}:{}: {}", lines.line(own.span.start), own.message));
        Ok(Vec::from_iter(places))
    });
    let places = found.concat();
    if !places.is_empty() {
        let count = counted(places.len(), "place");
        note(&format!("After `--fix`, {count} will still look wrong (no-broken-theme):"));
    }
    places.iter().take(MOST_PLACES).for_each(|place| note(&format!("  {place}")));
    Ok(!places.is_empty())
}

/// A source is taken to be part of the pages' CSS, unless some of that could not be compiled.
pub fn is_overridden(file: &Path, pages: &Pages) -> bool {
    let mut unread = pages.pages.iter().flat_map(|page| &page.unread);
    let is_same_language = |name: &str| Path::new(name).extension() == file.extension();
    match pages.sheets.iter().any(|sheet| sheet.path == file) {
        true => true,
        false if !paths::has_extension(file, &["scss", "sass", "less", "styl"]) => false,
        false if file.to_string_lossy().contains(".module.") => false,
        false => !pages.sheets.is_empty() && !unread.any(|sheet| is_same_language(&sheet.name)),
    }
}

/// A file that fails is left out, since the survey has reported it.
fn each_file<T: Send>(
    workload: &Workload,
    work: impl Fn(&Linter, String) -> Result<T, String> + Sync,
) -> Vec<T> {
    let one = |(path, project): &(PathBuf, usize)| {
        let result = guard::for_one_file(|| {
            let text = files::read_text(path, limits::STYLESHEET_BYTES)?;
            let project = &workload.projects[*project];
            project.with_linter(path, Syntax::of_any(path), false, |linter| work(linter, text))
        });
        result.ok()
    };
    workload.files.iter().filter_map(one).collect()
}
