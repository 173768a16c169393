//! The name in a simple selector. The backdrop compares millions of them, so each keeps its hash.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;

use rustc_hash::FxBuildHasher;

use super::COMPUTED;

#[derive(Clone, Debug, Eq)]
pub struct Word {
    text: Box<str>,
    hash: u32,
    is_computed: bool,
}

impl Word {
    /// Whether some of it is filled in when the stylesheet is built.
    pub fn is_computed(&self) -> bool {
        self.is_computed
    }
}

impl<T: Into<Box<str>>> From<T> for Word {
    fn from(text: T) -> Self {
        let text: Box<str> = text.into();
        let is_computed = !text.is_ascii() && text.contains(COMPUTED);
        Self { hash: FxBuildHasher.hash_one(&text) as u32, is_computed, text }
    }
}

impl Deref for Word {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash && self.text == other.text
    }
}

impl Hash for Word {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.hash);
    }
}
