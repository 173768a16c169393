//! The format is detected from the content, as it is for a fetched theme.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| huelint::invariants::check_theme("", text));
