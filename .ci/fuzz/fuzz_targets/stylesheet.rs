//! The first byte picks the syntax, markup included.
#![no_main]

use huelint::invariants::{EXTENSIONS, check_stylesheet};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let [syntax, bytes @ ..] = input {
        check_stylesheet(EXTENSIONS[usize::from(*syntax) % EXTENSIONS.len()], bytes);
    }
});
