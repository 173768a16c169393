//! `huelint theme verify`

mod arguments;
mod fix;
mod report;

use std::path::{Path, PathBuf};

use crate::base::error::{Error, Exit, Result};
use crate::base::text::counted;
use crate::base::{limits, paths};
use crate::front::cli::{BuildArgs, ThemeArgs};
use crate::loading::config::Config;
use crate::loading::pages::themes::{self, Switch};
use crate::loading::pages::{self, Page, Plan, Requested, Task, Visit};
use crate::loading::project::Project;
use crate::model::theme::Theme;
use crate::output::export::Target;
use crate::output::verify::mend::Mends;
use crate::output::verify::record::Record;
use crate::platform::browser::Browser;
use crate::platform::files;
use crate::platform::terminal::{self, Progress};
use arguments::Formatter;
pub use arguments::VerifyArgs;
use fix::Mendable;

/// A page, and what was seen there or why nothing was.
type Outcome<'a> = (&'a Page, Result<Visit, String>);

pub fn run(arguments: &VerifyArgs) -> Result<Exit> {
    let config = Config::here(&arguments.theme.flags())?;
    let requested = Requested {
        pages: &arguments.pages,
        headers: &arguments.header,
        cookies: &arguments.cookie,
        output: arguments.output_file.as_deref(),
    };
    let (pages, unmatched) = pages::list(&config, &requested)?;
    unmatched.iter().for_each(|problem| terminal::error(problem));
    if pages.is_empty() {
        return Ok(Exit::Failure);
    }
    let earlier = arguments.against.as_deref().map(read_record).transpose()?;
    if let Some(path) =
        arguments.save.as_deref().filter(|path| path.metadata().is_ok_and(|own| own.len() > 0))
    {
        // `--save index.html about.html` is an easy slip.
        read_record(path).map_err(|error| {
            Error::usage(format!("{error}; remove it, or save to another file"))
        })?;
    }
    let records = arguments.save.is_some() || earlier.is_some();
    // A record is often made before there is any theme.
    let (theme, switches) = if records && !config.has_theme() && !arguments.add_theme {
        (Theme::default(), vec![Switch::as_it_loads()])
    } else {
        let theme = super::load_whole(&config.theme_spec()?)?;
        let switches = themes::switches(&config, &theme, arguments.add_theme)?;
        (theme, switches)
    };
    let project = Project::new(config, theme);
    let (config, theme) = (&project.config, project.theme());
    if switches.len() == 1 && !records {
        terminal::warn(
            "there is only one theme, so only variables are checked; `huelint theme derive dark` adds another",
        );
    }
    let mendable = Mendable::find(config, theme);
    if arguments.fix && mendable.is_none() {
        return Err(Error::usage(
            "--fix mends only a dark theme that huelint derived, and this one is your own; run it without --fix for the lines to change",
        ));
    }
    let added_theme = arguments.add_theme.then(|| built_theme(config, theme)).transpose()?;
    let plan = Plan {
        switches: &switches,
        added_theme: added_theme.as_ref(),
        timeout: arguments.timeout,
        takes_screenshots: arguments.formatter == Formatter::Html,
        task: if records { Task::Record(earlier.as_ref()) } else { Task::Judge },
    };

    let sites: Vec<_> = pages.iter().map(|page| &page.site).collect();
    let mut browser = Browser::start(arguments.browser.as_deref(), &sites)?;
    let (mends, mut outcomes) = match mendable.as_ref().filter(|_| arguments.fix) {
        Some(mendable) => mendable.search(&mut browser, &pages, &plan)?,
        None => (Mends::default(), visit_all(&mut browser, &pages, &plan)),
    };
    // After Ctrl-C this ends the command, before anything is written.
    drop(browser);

    let exit = report::print(arguments, &project, &switches, &outcomes)?;
    match &mendable {
        Some(mendable) if arguments.fix && mendable.save(&mends)? => build_again(arguments)?,
        Some(_) if arguments.fix => terminal::note("Nothing was changed."),
        Some(_) if exit == Exit::Problems && !records => {
            terminal::note(
                "`huelint theme verify --fix` mends what it can in the derived dark theme.",
            );
        }
        _ => {}
    }
    if let Some(path) = &arguments.save {
        save_record(path, &mut outcomes)?;
    }
    Ok(if unmatched.is_empty() { exit } else { Exit::Failure })
}

fn visit_all<'a>(browser: &mut Browser, pages: &'a [Page], plan: &Plan) -> Vec<Outcome<'a>> {
    let progress = Progress::start();
    progress.expect(pages.len(), "pages");
    let mut outcomes = Vec::new();
    for page in pages {
        let scrub = |text: &str| page.site.credentials.scrub(text);
        let mut outcome = pages::visit(browser, page, plan).map_err(|cause| scrub(&cause));
        if browser.was_interrupted() {
            break;
        }
        if let Ok(visit) = &mut outcome {
            visit.warnings.iter_mut().for_each(|warning| *warning = scrub(warning));
        }
        outcomes.push((page, outcome));
        progress.file_done();
    }
    outcomes
}

/// The CSS that `theme build` would write, and its file if that is up to date.
fn built_theme(config: &Config, theme: &Theme) -> Result<(String, Option<PathBuf>)> {
    let target =
        config.file.build.iter().find(|target| target.is_css()).cloned().unwrap_or_default();
    let css = super::build::text_of(theme, &target, &config.root)?.text;
    let file = target.output.map(|path| paths::normalize(&config.root.join(path)));
    let is_current =
        |file: &PathBuf| files::read_text(file, limits::STYLESHEET_BYTES).as_ref() == Ok(&css);
    let file = file.filter(is_current);
    Ok((css, file))
}

fn build_again(arguments: &VerifyArgs) -> Result<()> {
    let config = arguments.theme.config.clone();
    let theme = ThemeArgs { config, offline: arguments.theme.offline, ..ThemeArgs::default() };
    if Config::here(&theme.flags())?.file.build.is_empty() {
        terminal::note("Next: `huelint theme build` writes the CSS.");
        return Ok(());
    }
    super::build::run(&BuildArgs { target: Target::default(), check: false, theme }).map(drop)
}

fn read_record(path: &Path) -> Result<Record> {
    let record = files::read_text(path, limits::RECORD_BYTES).and_then(|text| Record::parse(&text));
    record.map_err(|cause| Error::failure(format!("{}: {cause}", paths::display(path))))
}

fn save_record(path: &Path, outcomes: &mut [Outcome]) -> Result<()> {
    let recorded = outcomes
        .iter_mut()
        .filter_map(|(page, visit)| Some((page.key.clone(), visit.as_mut().ok()?.record.take()?)));
    let record = Record::new(recorded.collect());
    // An earlier record must not give way to one that lacks pages.
    if record.pages.len() < outcomes.len() && (record.pages.is_empty() || path.exists()) {
        terminal::note(&format!("{} was not written, since a page failed.", paths::display(path)));
        return Ok(());
    }
    files::save(path, record.to_text().as_bytes())?;
    let elements = record.pages.values().map(|page| page.elements.len()).sum();
    terminal::note(&format!(
        "Recorded {} of {} in {}.",
        counted(elements, "element"),
        counted(record.pages.len(), "page"),
        paths::display(path)
    ));
    Ok(())
}
