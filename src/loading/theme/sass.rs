//! Compiles a Sass theme with grass, as far as its custom properties go.
//!
//! Sass can loop for ever or fill the memory, and grass cannot be interrupted, so it runs in a
//! child process. A theme's file also holds styles that need the project's bundler. Whatever
//! statement fails is left out and the rest is compiled again.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use grass_compiler::{ErrorKind, Fs, InputSyntax, Options};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::base::text::{Lines, Span, escape, splice};
use crate::base::{limits, paths};
use crate::loading::imports;
use crate::model::syntax::selector::Selector;
use crate::model::syntax::{self, Dialect, Kind, NodeId, Sheet, Syntax};
use crate::model::variables::imports::specifiers;
use crate::platform::{child, files};

/// The hidden command that the child process runs.
pub const COMMAND: &str = "compile-sass-theme";
const MOST_LEFT_OUT: usize = 200;

#[derive(Deserialize, Serialize)]
pub struct Request {
    pub path: PathBuf,
    pub text: String,
    pub is_indented: bool,
}

#[derive(Default, Deserialize, Serialize)]
pub struct Compiled {
    pub css: String,
    /// The files that it imports.
    pub files: Vec<PathBuf>,
    /// The first failure that may have cost a token, with its place.
    pub problem: Option<String>,
    /// A loop or a mixin that defines tokens was left out.
    pub is_partial: bool,
}

pub fn compile(request: &Request) -> Result<Compiled, String> {
    let input = serde_json::to_vec(request).map_err(|cause| cause.to_string())?;
    let Some(output) = child::run_self(COMMAND, &input)? else {
        return Err(format!(
            "it recurses without end, or takes more than {} seconds or {} MiB",
            limits::SASS_SECONDS,
            limits::SASS_BYTES >> 20
        ));
    };
    serde_json::from_slice(&output).map_err(|cause| cause.to_string())?
}

/// The child's side: a request in, the result out.
pub fn serve(input: &[u8]) -> Vec<u8> {
    child::limit_self(Duration::from_secs(limits::SASS_SECONDS), limits::SASS_BYTES);
    let request = serde_json::from_slice(input).map_err(|cause| cause.to_string());
    serde_json::to_vec(&request.and_then(compile_here)).unwrap_or_default()
}

/// The files as grass sees them.
#[derive(Debug, Default)]
struct Prepared {
    texts: RefCell<IndexMap<PathBuf, (String, Dialect)>>,
    /// The first import that was not found.
    missing: RefCell<Option<String>>,
}

impl Fs for Prepared {
    fn is_dir(&self, _: &Path) -> bool {
        false
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if !self.texts.borrow().contains_key(path) {
            let text = files::read_text(path, limits::THEME_BYTES).map_err(io::Error::other)?;
            let dialect = match Syntax::of(path) {
                Some(Syntax::Stylesheet(dialect)) => dialect,
                _ => Dialect::Scss,
            };
            self.add(path, &text, dialect);
        }
        Ok(self.texts.borrow()[path].0.clone().into_bytes())
    }
}

fn compile_here(request: Request) -> Result<Compiled, String> {
    let (dialect, input_syntax) = match request.is_indented {
        true => (Dialect::Sass, InputSyntax::Sass),
        false => (Dialect::Scss, InputSyntax::Scss),
    };
    let prepared = Prepared::default();
    prepared.add(&request.path, &request.text, dialect);
    let options = Options::default()
        .fs(&prepared)
        .quiet(true)
        .allows_charset(false)
        .input_syntax(input_syntax);
    let mut compiled = Compiled::default();
    for _ in 0..MOST_LEFT_OUT {
        let error = match grass_compiler::from_path(&request.path, &options) {
            Ok(css) => {
                let files = prepared.texts.borrow().keys().skip(1).cloned().collect();
                return Ok(Compiled { css, files, ..compiled });
            }
            Err(error) => error,
        };
        let text = error.to_string();
        let ErrorKind::ParseError { message, loc, .. } = error.kind() else { return Err(text) };
        let (file, line) = (Path::new(loc.file.name()), loc.begin.line + 1);
        let mut problem =
            format!("{} line {line}: {}", paths::display(file), message.trim_end_matches('.'));
        if let Some(missing) = &*prepared.missing.borrow() {
            problem += &format!(" (the import `{missing}` was not found)");
        }
        match prepared.leave_out(file, line, loc.begin.column) {
            None => return Err(problem),
            Some(Loss::Nothing) => {}
            Some(loss) => {
                compiled.is_partial |= loss == Loss::Tokens;
                compiled.problem.get_or_insert(problem);
            }
        }
    }
    Err(compiled.problem.unwrap_or_else(|| "too many of its statements fail".into()))
}

#[derive(PartialEq)]
enum Loss {
    Nothing,
    /// A value, or a call that may have defined tokens.
    Something,
    Tokens,
}

impl Prepared {
    /// Points the imports at their files, and drops the declarations that cannot be tokens.
    fn add(&self, path: &Path, text: &str, dialect: Dialect) {
        let mut edits = Vec::new();
        if let Ok(sheet) = syntax::parse(text, Syntax::Stylesheet(dialect)) {
            for id in sheet.ids() {
                let (node, head) = (sheet.node(id), sheet.head(id));
                let may_be_token =
                    head.starts_with("--") || head.contains("#{") || head == "color-scheme";
                let is_ordinary =
                    node.kind == Kind::Declaration && !may_be_token && node.end == id + 1;
                if is_ordinary || head == "@extend" {
                    edits.push(blank(&sheet, id));
                } else {
                    edits.extend(self.resolved_imports(path, &sheet, id));
                }
            }
        }
        let text = splice(text, edits).map_or_else(|| text.to_owned(), |spliced| spliced.text);
        self.texts.borrow_mut().insert(path.to_owned(), (text, dialect));
    }

    /// grass knows no packages or aliases, and takes the `module` of `a.module` for an extension.
    fn resolved_imports(&self, path: &Path, sheet: &Sheet, id: NodeId) -> Vec<(Span, String)> {
        let mut edits = Vec::new();
        for specifier in specifiers(sheet, id).into_iter().filter(|own| !own.starts_with("sass:")) {
            let Some(found) = imports::resolve(path, specifier, sheet.node(id).dialect) else {
                self.missing.borrow_mut().get_or_insert_with(|| specifier.to_owned());
                continue;
            };
            let mut span = Span::of_slice(sheet.text, specifier);
            if sheet.text[..span.start].ends_with(['"', '\'']) {
                span = Span::new(span.start - 1, span.end + 1);
            }
            let mut text = escape::css_string(&paths::slashed(&found));
            if sheet.head(id) == "@use" && !sheet.text[span.end..].trim_start().starts_with("as ") {
                let file = specifier.rsplit(['/', ':', '~']).next().unwrap_or(specifier);
                text += &format!(
                    " as {}",
                    file.trim_start_matches('_').split('.').next().unwrap_or(file)
                );
            }
            edits.push((span, text));
        }
        edits
    }

    /// Removes the innermost statement at a position. `None` if that would not help.
    fn leave_out(&self, file: &Path, line: usize, column: usize) -> Option<Loss> {
        let mut texts = self.texts.borrow_mut();
        let (text, dialect) = texts.get_mut(file)?;
        let sheet = syntax::parse(text, Syntax::Stylesheet(*dialect)).ok()?;
        let line = Lines::new(text).span(line);
        let offset = line.start + line.of(text).char_indices().nth(column).map_or(0, |(at, _)| at);
        let id = sheet.ids().skip(1).take_while(|&id| start_of(&sheet, id) <= offset).last()?;

        // A function fails as a whole, so that its callers fail in turn.
        let id = sheet
            .ancestors(id)
            .find(|&block| sheet.node(block).kind == Kind::Function)
            .unwrap_or(id);
        let (node, head) = (*sheet.node(id), sheet.head(id));
        let defines = |other: NodeId| sheet.head(other).starts_with("--");
        let (edit, loss) = if node.kind == Kind::Declaration && defines(id) && !head.contains('{') {
            // The reader takes a variable that is left in a value for an unknown value.
            ((node.value, "$unknown".to_owned()), Loss::Something)
        } else if (id..node.end).any(defines) {
            (blank(&sheet, id), Loss::Tokens)
        } else {
            let is_global =
                sheet.full_selectors(id).iter().all(|text| Selector::parse(text).is_global());
            let may_define = node.kind == Kind::Include && is_global && node.end == id + 1;
            (blank(&sheet, id), if may_define { Loss::Something } else { Loss::Nothing })
        };
        let changed = splice(text, [edit])?.text;
        let helps = changed != *text;
        *text = changed;
        helps.then_some(loss)
    }
}

/// The head of `@include name` is the name, so the statement begins before it.
fn start_of(sheet: &Sheet, id: NodeId) -> usize {
    let node = sheet.node(id);
    let before = &sheet.text[..node.head.start];
    match node.kind {
        Kind::Include | Kind::Mixin | Kind::Function => before.rfind(['@', '+', '=']).unwrap_or(0),
        _ => node.head.start,
    }
}

/// An edit that removes a statement with its block, and keeps the numbers of the lines.
fn blank(sheet: &Sheet, id: NodeId) -> (Span, String) {
    let last = sheet.node(id).end - 1;
    let mut end = sheet.node(last).value.end;
    if sheet.node(id).dialect != Dialect::Sass {
        let has_empty_block = sheet.text[end..].trim_start().starts_with('{');
        let open_blocks = sheet.ancestors(last).take_while(|&block| block >= id).count();
        for _ in 0..open_blocks + usize::from(has_empty_block) {
            end += sheet.text[end..].find('}').map_or(0, |at| at + 1);
        }
    }
    let span = Span::new(start_of(sheet, id), end);
    (span, span.of(sheet.text).matches('\n').collect())
}
