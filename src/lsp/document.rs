//! A file that is open in the editor.

use std::path::PathBuf;

use lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Uri};

use super::convert;
use crate::syntax::Syntax;
use crate::text::Lines;

pub struct Document {
    pub uri: Uri,
    pub path: PathBuf,
    pub syntax: Syntax,
    pub text: String,
    pub version: i32,
}

impl Document {
    /// `None` for a language that huelint does not read.
    pub fn new(item: TextDocumentItem, path: PathBuf) -> Option<Self> {
        let syntax = Syntax::of(&path).or_else(|| Syntax::named(&item.language_id))?;
        Some(Self { uri: item.uri, path, syntax, text: item.text, version: item.version })
    }

    pub fn apply(&mut self, changes: Vec<TextDocumentContentChangeEvent>, version: i32) {
        for change in changes {
            match change.range.map(|range| convert::span(&Lines::new(&self.text), range)) {
                Some(span) => self.text.replace_range(span.start..span.end, &change.text),
                None => self.text = change.text,
            }
        }
        self.version = version;
    }
}
