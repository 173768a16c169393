//! Takes one page through every state and theme.
//!
//! The page is loaded once and switched in place, so that an element is the same one in each theme.

use std::path::PathBuf;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Page;
use super::changes::Recorder;
use super::session::Session;
use super::sources::{self, BrowserSheet};
use super::themes::Switch;
use super::trace::{Tracer, Variables};
use crate::base::color::Color;
use crate::base::text::collapse_whitespace;
use crate::judging::verify::{self, Pair, Problem, Sighting, Traced};
use crate::model::rendered::{NodeId, Rect, Rendering, State};
use crate::output::verify::Screenshot;
use crate::output::verify::mend::{self, Observed};
use crate::output::verify::record::{Record, RecordedPage};
use crate::platform::browser::Browser;
use crate::platform::remote;

#[derive(Clone, Copy)]
pub struct Plan<'a> {
    /// The reference theme comes first.
    pub switches: &'a [Switch],
    /// With `--add-theme`: the CSS, and its file if it has one.
    pub added_theme: Option<&'a (String, Option<PathBuf>)>,
    pub timeout: Duration,
    pub takes_screenshots: bool,
    pub task: Task<'a>,
}

#[derive(Clone, Copy)]
pub enum Task<'a> {
    Judge,
    /// Judges with this CSS added, and keeps what `--fix` has to know about this mode.
    Mend {
        mode: usize,
        trial: &'a str,
    },
    /// Records the colours, and compares them with an earlier record if there is one.
    Record(Option<&'a Record>),
}

#[derive(Default)]
pub struct Visit {
    pub sightings: Vec<Sighting>,
    /// The stylesheets that the culprits are in, by the browser's ids.
    pub sheets: FxHashMap<String, BrowserSheet>,
    /// The texts that were judged, and those that could not be.
    pub judged: FxHashSet<NodeId>,
    pub unknown: FxHashSet<NodeId>,
    pub screenshots: Vec<Screenshot>,
    pub record: Option<RecordedPage>,
    pub observed: Observed,
    pub warnings: Vec<String>,
}

struct Visitor<'a> {
    session: Session<'a>,
    page: &'a Page,
    plan: &'a Plan<'a>,
    recorder: Option<Recorder<'a>>,
    variables: Variables,
    /// A fault at rest shows in every state, and is traced once.
    seen: FxHashSet<(usize, NodeId, bool, [Color; 2])>,
    visit: Visit,
}

pub fn visit(browser: &mut Browser, page: &Page, plan: &Plan) -> Result<Visit, String> {
    let tab = browser.open(&page.site, plan.timeout)?;
    let added = plan.added_theme.as_ref().map(|(css, _)| css.as_str());
    let mut session = Session::start(tab, plan.switches, added)?;
    let recorder = match plan.task {
        Task::Judge => None,
        Task::Mend { trial, .. } => session.ask::<()>("addStyles", trial.into()).map(|()| None)?,
        Task::Record(None) => Some(Recorder::start(&mut session, None)?),
        Task::Record(Some(record)) => {
            let earlier = record
                .pages
                .get(&page.key)
                .ok_or("it is not in the record; run with --save first")?;
            Some(Recorder::start(&mut session, Some(earlier))?)
        }
    };
    let mut visitor = Visitor {
        session,
        page,
        plan,
        recorder,
        variables: Variables::default(),
        seen: FxHashSet::default(),
        visit: Visit::default(),
    };
    visitor.run()?;
    Ok(visitor.visit)
}

impl Visitor<'_> {
    fn run(&mut self) -> Result<(), String> {
        self.warn_about_loading();
        if self.recorder.is_none() && self.plan.switches.len() > 1 && !self.session.facts.has_tokens
        {
            return Err(
                "it does not load the theme; link the theme's CSS, or pass --add-theme".into()
            );
        }
        let at_rest = self.in_each_theme(State::Rest)?;
        if at_rest.texts.is_empty() {
            self.visit.warnings.push("it shows no text; its scripts may need their server".into());
        }
        for state in [State::Focus, State::Hover] {
            if self.session.force(state, &at_rest)? || self.recorder.is_some() {
                self.in_each_theme(state)?;
            }
        }
        if let Some(recorder) = self.recorder.take() {
            self.visit.warnings.extend(recorder.gaps(self.plan.switches));
            self.visit.record = Some(recorder.page);
        }
        self.visit.unknown.retain(|id| !self.visit.judged.contains(id));
        for sighting in &mut self.visit.sightings {
            sighting.label = shortened(&self.page.site.credentials.scrub(&sighting.label));
            let Some(written) = sighting.culprit.as_ref().and_then(|own| own.written.as_ref())
            else {
                continue;
            };
            if !self.visit.sheets.contains_key(&written.sheet) {
                let loaded =
                    sources::load(&mut self.session, &written.sheet, self.page, self.plan)?;
                self.visit.sheets.insert(written.sheet.clone(), loaded);
            }
        }
        Ok(())
    }

    fn warn_about_loading(&mut self) {
        let (tab, asked) = (&self.session.tab, &self.page.site.url);
        let place =
            |url| remote::shown(url).trim_end_matches(".html").trim_end_matches('/').to_owned();
        let shown = |url: &url::Url| match self.page.site.folder.is_some()
            && url.origin() == asked.origin()
        {
            true => url.path().trim_start_matches("/~/").to_owned(),
            false => remote::shown(url),
        };
        if place(&tab.url) != place(asked) {
            self.visit
                .warnings
                .push(format!("it leads to {}, which was checked in its place", shown(&tab.url)));
        }
        if !tab.missing_sheets.is_empty() {
            let names: Vec<String> = tab.missing_sheets.iter().map(shown).collect();
            self.visit
                .warnings
                .push(format!("checked without what did not load: {}", names.join(", ")));
        }
    }

    /// Gives the page as the reference theme draws it.
    fn in_each_theme(&mut self, state: State) -> Result<Rendering, String> {
        self.session.switch_to(self.plan.switches, 0)?;
        let reference = self.session.render()?;
        for (index, switch) in self.plan.switches.iter().enumerate() {
            let is_forced = index > 0 && self.session.switch_to(self.plan.switches, index)?;
            if is_forced && state == State::Rest {
                self.visit.warnings.push(format!(
                    "it does not answer to the selector of `{}`, so only the tokens were changed; state its own under `verify.switch`",
                    switch.name
                ));
            }
            if let Some(recorder) = &mut self.recorder {
                self.visit.sightings.extend(recorder.take(&mut self.session, switch, state)?);
            } else {
                self.find_undefined(switch, state)?;
                if index > 0 {
                    self.judge(&reference, switch, state)?;
                }
            }
            if self.plan.takes_screenshots && state == State::Rest {
                self.visit.screenshots.push(self.session.screenshot(switch.mode, reference.size)?);
            }
        }
        Ok(reference)
    }

    fn judge(
        &mut self,
        reference: &Rendering,
        switch: &Switch,
        state: State,
    ) -> Result<(), String> {
        let themed = self.session.render()?;
        let comparison = verify::compare(reference, &themed, switch.turns_dark);
        self.visit.unknown.extend(comparison.unknown);
        let mut tracer = Tracer::new(&themed, switch.turns_dark);
        for pair in comparison.pairs {
            self.visit.judged.extend(pair.text.map(|text| themed.texts[text].id));
            let mends = matches!(self.plan.task, Task::Mend { mode, .. } if mode == switch.mode);
            if mends && pair.text.is_some() {
                self.visit.observed.texts.insert([pair.reference, pair.themed]);
            }
            if pair.fault.is_none() && !(mends && mend::is_flawed(&pair)) {
                continue;
            }
            let element = themed.elements[pair.element].id;
            let colors = [pair.themed.front, pair.themed.back];
            if !self.seen.insert((switch.mode, element, pair.text.is_some(), colors)) {
                continue;
            }
            let traced = tracer.trace(&mut self.session, &pair)?;
            if mends && !self.shows_a_secret(&traced) {
                self.visit.observed.flaws.push((pair.clone(), traced.clone()));
            }
            let Some(fault) = pair.fault else { continue };
            self.visit.sightings.push(Sighting {
                mode: switch.mode,
                state,
                element,
                label: label_of(&pair, &themed),
                rect: Some(pair.rect),
                culprit: traced.culprit(),
                problem: Problem::Colors { fault, pair, side: traced.side },
            });
        }
        Ok(())
    }

    /// `--fix` saves rules that are made of the page's selectors and classes, so those must hold no
    /// secret.
    fn shows_a_secret(&self, traced: &Traced) -> bool {
        let all = format!("{traced:?}");
        self.page.site.credentials.scrub(&all) != all
    }

    fn find_undefined(&mut self, switch: &Switch, state: State) -> Result<(), String> {
        for (suspects, (culprit, name)) in self.variables.undefined(&mut self.session)? {
            self.visit.sightings.extend(suspects.elements.iter().map(|&(element, bounds)| {
                Sighting {
                    problem: Problem::Undefined { name: name.clone() },
                    mode: switch.mode,
                    state,
                    element,
                    label: suspects.label.clone(),
                    rect: Some(Rect::new(bounds)),
                    culprit: Some(culprit.clone()),
                }
            }));
        }
        Ok(())
    }
}

/// The element's name, and on a second line its text.
fn label_of(pair: &Pair, page: &Rendering) -> String {
    let text = pair.text.map(|text| &page.texts[text]);
    let content = text.map_or("", |text| &text.content);
    let pseudo = if text.is_some_and(|text| text.is_placeholder) { "::placeholder" } else { "" };
    let has_words = content.contains(char::is_alphanumeric);
    format!(
        "{}{pseudo}\n{}",
        page.elements[pair.element].label,
        if has_words { content } else { "" }
    )
}

/// Such as `p.price "12.00"`. It is cut only now, since half of a secret would not be scrubbed.
fn shortened(label: &str) -> String {
    let cut = |text: &str, most: usize| match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    };
    match label.split_once('\n').unwrap_or((label, "")) {
        (name, "") => cut(name, 48),
        (name, content) => {
            format!("{} \"{}\"", cut(name, 48), cut(&collapse_whitespace(content), 24))
        }
    }
}
