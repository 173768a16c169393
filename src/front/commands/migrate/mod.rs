//! `huelint migrate`: the safe fixes, then one key for each decision that is left.

mod places;
mod screen;
mod session;
mod states;
mod view;

use std::io::IsTerminal;

use crate::base::error::{Error, Exit, Result};
use crate::base::text::counted;
use crate::base::text::var;
use crate::base::text::words::kebab;
use crate::front::cli::MigrateArgs;
use crate::loading::config::Flags;
use crate::model::settings::Preferred;
use crate::platform::files::git;
use crate::platform::terminal;
use screen::{Key, Screen};
use session::{Group, Session};

pub fn run(arguments: &MigrateArgs) -> Result<Exit> {
    if !terminal::is_interactive() || !std::io::stdout().is_terminal() {
        return Err(Error::usage(
            "migrate asks questions, and needs a terminal; run `huelint --fix` for the safe fixes and saved decisions, and `huelint audit` to see the rest",
        ));
    }
    let flags = Flags {
        follow_variables: arguments.follow_variables,
        reports_all_literals: true,
        ..arguments.files.flags(arguments.theme.flags())
    };
    let mut session = Session::open(arguments.files.find()?, &flags)?;
    if git::has_uncommitted_changes() {
        terminal::warn(
            "the git tree has uncommitted changes, which would mix with these; commit or stash them to be able to undo",
        );
        if !terminal::confirm("Go on anyway?")? {
            return Ok(Exit::Clean);
        }
    }
    session.fix_all();
    let safe_fixes = session.fixed;
    let asked = if session.groups().is_empty() { Ok(()) } else { ask(&mut session, safe_fixes) };

    session.failures.iter().for_each(|failure| terminal::error(failure));
    let (decided, left) = (session.fixed - safe_fixes, counted(session.open_places(), "place"));
    terminal::note(&format!(
        "Fixed {} safely and {decided} by your decisions; {left} left to decide.",
        counted(safe_fixes, "literal")
    ));
    if session.has_decisions {
        terminal::note(
            "Your decisions are under `prefer` in the config: `huelint --fix` repeats them, and `huelint migrate` goes on from here.",
        );
    }
    super::init::mention_secrets(&session.secrets);
    session.unbuilt.iter().for_each(|name| {
        terminal::warn(&format!(
            "{name} is new; build your theme's CSS again so that it is defined"
        ))
    });
    asked.map(|()| {
        if session.failures.is_empty() && !session.has_missing_inputs {
            Exit::Clean
        } else {
            Exit::Failure
        }
    })
}

fn ask(session: &mut Session, safe_fixes: usize) -> Result<()> {
    let screen = Screen::open()?;
    let (mut shown, mut message) = (0, format!("Applied {safe_fixes} safe fixes."));
    loop {
        let groups = session.groups();
        let Some(group) = groups.first() else { return Ok(()) };
        shown %= group.places.len();
        let page = view::decision(session, group, shown, groups.len(), terminal::stdout_paint());
        screen.draw(&format!("{page}\n{}", crate::base::text::escape::terminal(&message)))?;

        let place = &group.places[shown];
        let candidate = |first: char, key: char| {
            place.candidates.get((key as usize).checked_sub(first as usize)?)
        };
        let (key, token) = match screen.key()? {
            Key::Quit | Key::Escape | Key::Character('q') => return Ok(()),
            Key::Next | Key::Character('j') => {
                shown += 1;
                continue;
            }
            Key::Previous | Key::Character('k') => {
                shown += group.places.len() - 1;
                continue;
            }
            Key::Character('s' | ' ') => {
                (shown, message) = (0, format!("Skipped {}.", group.key.color));
                session.close(group.key);
                continue;
            }
            Key::Character(key @ ('m' | 'M')) => {
                let kept =
                    if key == 'M' { &group.places[..] } else { &group.places[shown..=shown] };
                session.keep(kept)?;
                message = format!("Kept {} in {}.", group.key.color, counted(kept.len(), "place"));
                continue;
            }
            Key::Character('n') if session.token_file(group.key).is_some() => {
                match new_token(session, group, &screen, &page)? {
                    Naming::Added(token) => (None, token),
                    Naming::Refused(reason) => {
                        message = reason;
                        continue;
                    }
                    Naming::Quit => return Ok(()),
                }
            }
            Key::Character(digit @ '1'..='9') if let Some(picked) = candidate('1', digit) => {
                (None, picked.name.clone())
            }
            Key::Character(letter @ 'a'..='i') if let Some(picked) = candidate('a', letter) => {
                (Some(Preferred::place(&place.selector, &place.property)), picked.name.clone())
            }
            _ => continue,
        };
        shown = if key.is_some() { shown } else { 0 };
        message = format!(
            "Wrote {} in {}.",
            var::shown(&token),
            counted(session.decide(group, key, &token)?, "place")
        );
    }
}

enum Naming {
    Added(String),
    Refused(String),
    Quit,
}

fn new_token(session: &mut Session, group: &Group, screen: &Screen, page: &str) -> Result<Naming> {
    let proposed = group.key.color.palette_name();
    let mut typed = String::new();
    loop {
        screen.draw(&format!(
            "{page}\nName of the new token (Enter takes {proposed}, Esc cancels): --{typed}"
        ))?;
        match screen.key()? {
            Key::Quit => return Ok(Naming::Quit),
            Key::Escape => return Ok(Naming::Refused(String::new())),
            Key::Backspace => drop(typed.pop()),
            Key::Character(character) if character.is_ascii_alphanumeric() || character == '-' => {
                typed.push(character)
            }
            Key::Enter => break,
            _ => {}
        }
    }
    let name = Some(kebab(&typed)).filter(|name| !name.is_empty()).unwrap_or(proposed);
    Ok(session
        .add_token(group.key, &name)
        .map_or_else(|error| Naming::Refused(error.message), Naming::Added))
}
