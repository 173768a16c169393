//! A file that is open in the editor.

use std::path::PathBuf;

use lsp_types::{TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri};

use super::convert;
use crate::base::text::Lines;
use crate::model::syntax::Syntax;
use crate::model::syntax::script::Language;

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
        let language = item.language_id.as_str();
        let syntax = match Syntax::is_readable(&path) {
            true => Syntax::of_any(&path),
            false => {
                Syntax::named(language).or_else(|| Language::named(language).map(Syntax::Script))?
            }
        };
        Some(Self { uri: item.uri, path, syntax, text: item.text, version: item.version })
    }

    pub fn apply(&mut self, changes: Vec<Change>, version: i32) {
        for change in changes {
            match change {
                Change::TextDocumentContentChangePartial(part) => {
                    let span = convert::span(&Lines::new(&self.text), part.range);
                    self.text.replace_range(span.start..span.end, &part.text);
                }
                Change::TextDocumentContentChangeWholeDocument(whole) => self.text = whole.text,
            }
        }
        self.version = version;
    }
}
