//! The terminal in raw mode, put back as it was however the session ends.

use std::io::{self, Write};

use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
use crossterm::terminal::{
    self, Clear, ClearType, DisableLineWrap, EnableLineWrap, EnterAlternateScreen,
    LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue};

pub enum Key {
    Character(char),
    Next,
    Previous,
    Enter,
    Backspace,
    Escape,
    /// Ctrl-C or Ctrl-D. In raw mode they are keys, so they never interrupt a write.
    Quit,
    /// Anything else, such as a resize, which only needs a redraw.
    Other,
}

pub struct Screen(());

impl Screen {
    pub fn open() -> io::Result<Self> {
        terminal::enable_raw_mode()?;
        let screen = Self(());
        execute!(io::stdout(), EnterAlternateScreen, DisableLineWrap)?;
        Ok(screen)
    }

    pub fn draw(&self, page: &str) -> io::Result<()> {
        let mut stdout = io::stdout().lock();
        queue!(stdout, cursor::MoveTo(0, 0), Clear(ClearType::All))?;
        stdout.write_all(page.replace('\n', "\r\n").as_bytes())?;
        stdout.flush()
    }

    pub fn key(&self) -> io::Result<Key> {
        let Event::Key(key) = event::read()? else { return Ok(Key::Other) };
        let with_control = key.modifiers.contains(KeyModifiers::CONTROL);
        Ok(match key.code {
            _ if key.kind == KeyEventKind::Release => Key::Other,
            KeyCode::Char('c' | 'd') if with_control => Key::Quit,
            KeyCode::Char(character) if !with_control => Key::Character(character),
            KeyCode::Right | KeyCode::Down | KeyCode::Tab => Key::Next,
            KeyCode::Left | KeyCode::Up | KeyCode::BackTab => Key::Previous,
            KeyCode::Enter => Key::Enter,
            KeyCode::Backspace => Key::Backspace,
            KeyCode::Esc => Key::Escape,
            _ => Key::Other,
        })
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // If the terminal has gone, there is nothing to restore.
        let _ = execute!(io::stdout(), EnableLineWrap, LeaveAlternateScreen);
        let _ = terminal::disable_raw_mode();
    }
}
