//! Containment of panics, so that one odd input costs one value or one file and not the run.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

thread_local! {
    static CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, giving `None` if it panics. lightningcss does on a few malformed values.
pub fn contain<T>(work: impl FnOnce() -> T) -> Option<T> {
    let outer = CONTAINED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    CONTAINED.set(outer);
    result.ok()
}

/// Keeps contained panics off stderr; their callers say what happened in the user's terms.
pub fn silence_contained_panics() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if !CONTAINED.get() {
            report(info);
        }
    }));
}

/// Runs a file's work so that even a bug costs only that file.
pub fn for_one_file<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    contain(work).unwrap_or_else(|| {
        Err("huelint met a bug of its own and left the file alone; please report it".into())
    })
}
