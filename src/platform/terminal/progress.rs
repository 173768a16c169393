//! A progress bar that appears only on a terminal, and only once a run has lasted a second.

use std::io::{self, IsTerminal};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const PATIENCE: Duration = Duration::from_secs(1);

static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn bar() -> MutexGuard<'static, Option<ProgressBar>> {
    BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes the bar off the screen while `write` prints.
pub fn suspend<T>(write: impl FnOnce() -> T) -> T {
    match &*bar() {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

/// The bar goes away when this is dropped.
pub struct Progress(());

impl Progress {
    pub fn start() -> Self {
        if io::stderr().is_terminal() {
            let hidden = ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden());
            *bar() = Some(hidden.with_style(style("{spinner} Loading the theme")));
            std::thread::spawn(|| {
                std::thread::sleep(PATIENCE);
                if let Some(bar) = &*bar() {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(Duration::from_millis(100));
                }
            });
        }
        Self(())
    }

    pub fn expect_files(&self, count: usize) {
        self.expect(count, "files");
    }

    pub fn expect(&self, count: usize, things: &str) {
        if let Some(bar) = &*bar() {
            bar.set_length(count as u64);
            bar.set_style(style(&["{spinner} Checking {bar:30} {pos}/{len} ", things].concat()));
        }
    }

    pub fn file_done(&self) {
        bar().iter().for_each(|bar| bar.inc(1));
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner())
}

impl Drop for Progress {
    fn drop(&mut self) {
        bar().take().iter().for_each(ProgressBar::finish_and_clear);
    }
}
