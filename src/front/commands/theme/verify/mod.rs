//! `huelint theme verify`

mod arguments;
mod report;

use std::path::{Path, PathBuf};

use crate::base::error::{Error, Exit, Result};
use crate::base::text::counted;
use crate::base::{limits, paths};
use crate::loading::config::Config;
use crate::loading::pages::themes::{self, Switch};
use crate::loading::pages::{self, Page, Plan, Requested, Task, Visit};
use crate::model::theme::Theme;
use crate::output::export::{self, Target};
use crate::output::verify::record::Record;
use crate::platform::browser::Browser;
use crate::platform::files;
use crate::platform::terminal::{self, Progress};
use arguments::Formatter;
pub use arguments::VerifyArgs;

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
    if switches.len() == 1 && !records {
        terminal::warn(
            "there is only one theme, so only variables are checked; `huelint theme derive dark` adds another",
        );
    }
    let plan = Plan {
        switches: &switches,
        added_theme: arguments.add_theme.then(|| built_theme(&config, &theme)).transpose()?,
        timeout: arguments.timeout,
        takes_screenshots: arguments.formatter == Formatter::Html,
        task: if records { Task::Record(earlier.as_ref()) } else { Task::Judge },
    };

    let sites: Vec<_> = pages.iter().map(|page| &page.site).collect();
    let mut browser = Browser::start(arguments.browser.as_deref(), &sites)?;
    let mut outcomes = visit_all(&mut browser, &pages, &plan);
    drop(browser);

    let exit = report::print(arguments, &config, &theme, &switches, &outcomes)?;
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

/// The file that `theme build` has written, or else the CSS that it would write.
fn built_theme(config: &Config, theme: &Theme) -> Result<(String, Option<PathBuf>)> {
    let target = config.file.build.iter().find(|target| target.is_css());
    let file = target
        .and_then(|target| target.output.as_ref())
        .map(|path| paths::normalize(&config.root.join(path)));
    if let Some(css) =
        file.as_ref().and_then(|file| files::read_text(file, limits::STYLESHEET_BYTES).ok())
    {
        return Ok((css, file));
    }
    Ok((export::build(theme, target.unwrap_or(&Target::default()))?.text, None))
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
