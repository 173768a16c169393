//! Compiles a Sass theme with grass, as far as its custom properties go.
//!
//! Sass can loop for ever or fill the memory, and grass cannot be interrupted, so it runs in a
//! child process. A theme's file also holds styles that need the project's bundler. Whatever
//! statement fails is left out, with all that depends on it, and the rest is compiled again.

mod newer;
mod recover;

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use grass_compiler::{ErrorKind, Fs, InputSyntax, Options};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::base::text::{Lines, Span, escape, splice, split_name};
use crate::base::{limits, paths};
use crate::loading::imports;
use crate::loading::stylesheets::Overlays;
use crate::model::syntax::{self, Dialect, Kind, NodeId, Sheet, Syntax};
use crate::model::variables::imports::specifiers;
use crate::platform::{child, files};
use recover::Loss;

/// The hidden command that the child process runs.
pub const COMMAND: &str = "compile-sass-theme";
const MOST_LEFT_OUT: usize = 200;
/// Sass leaves `@import "a.css"` to the browser, so a CSS file that it takes in gets this ending.
const AS_SASS: &str = ".huelint.scss";

#[derive(Deserialize, Serialize)]
pub struct Request {
    pub path: PathBuf,
    pub text: String,
    pub is_indented: bool,
    /// Whether all of its CSS is wanted, and not only its custom properties.
    pub keeps_styles: bool,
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

/// `overlays` stand in for the files that it imports.
pub fn compile(request: &Request, overlays: &Overlays) -> Result<Compiled, String> {
    let input = serde_json::to_vec(&(request, overlays)).map_err(|cause| cause.to_string())?;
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

type Texts = IndexMap<PathBuf, (String, Dialect)>;

/// The files as grass sees them.
#[derive(Debug, Default)]
struct Prepared {
    texts: RefCell<Texts>,
    overlays: Overlays,
    keeps_styles: bool,
    /// The first import that was not found.
    missing: RefCell<Option<String>>,
    /// The variables that each failure has made unknown, with the failure's number.
    unknown: RefCell<Vec<(Vec<String>, usize)>>,
}

fn on_disk(path: &Path) -> &Path {
    path.to_str().and_then(|name| name.strip_suffix(AS_SASS)).map_or(path, Path::new)
}

impl Fs for Prepared {
    fn is_dir(&self, _: &Path) -> bool {
        false
    }

    fn is_file(&self, path: &Path) -> bool {
        on_disk(path).is_file()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if !self.texts.borrow().contains_key(path) {
            let text = match self.overlays.get(&paths::normalize(on_disk(path))) {
                Some(text) => text.clone(),
                None => files::read_text(on_disk(path), limits::THEME_BYTES)
                    .map_err(io::Error::other)?,
            };
            let dialect = match Syntax::of(path) {
                Some(Syntax::Stylesheet(dialect)) => dialect,
                _ => Dialect::Scss,
            };
            self.add(path, &text, dialect);
        }
        Ok(self.texts.borrow()[path].0.clone().into_bytes())
    }
}

fn compile_here((request, overlays): (Request, Overlays)) -> Result<Compiled, String> {
    let (dialect, input_syntax) = match request.is_indented {
        true => (Dialect::Sass, InputSyntax::Sass),
        false => (Dialect::Scss, InputSyntax::Scss),
    };
    let prepared = Prepared { overlays, keeps_styles: request.keeps_styles, ..Prepared::default() };
    prepared.add(&request.path, &request.text, dialect);
    let options = Options::default()
        .fs(&prepared)
        .quiet(true)
        .allows_charset(false)
        .input_syntax(input_syntax);
    let mut compiled = Compiled::default();
    let mut causes: Vec<String> = Vec::new();
    for _ in 0..MOST_LEFT_OUT {
        let error = match grass_compiler::from_path(&request.path, &options) {
            Ok(css) => {
                // An unknown value can get past its guards, as a map's key does.
                if css.contains(recover::UNKNOWN) {
                    break;
                }
                let texts = prepared.texts.borrow();
                let files = texts.keys().skip(1).map(|path| on_disk(path).to_owned()).collect();
                return Ok(Compiled { css, files, ..compiled });
            }
            Err(error) => error,
        };
        let text = error.to_string();
        let ErrorKind::ParseError { message, loc, .. } = error.kind() else { return Err(text) };
        let (file, line) = (Path::new(loc.file.name()), loc.begin.line + 1);
        let at_fault: String =
            loc.file.source_line(loc.begin.line).chars().skip(loc.begin.column).collect();
        let earlier = recover::cause_in(&message)
            .or_else(|| recover::cause_in(split_name(at_fault.trim_start_matches('$')).0));
        let cause = earlier.filter(|&cause| cause < causes.len()).unwrap_or(causes.len());
        if cause == causes.len() {
            let (file, message) = (paths::display(on_disk(file)), message.trim_end_matches('.'));
            let mut problem = format!("{file} line {line}: {message}");
            if let Some(missing) = &*prepared.missing.borrow() {
                problem += &format!(" (the import `{missing}` was not found)");
            }
            causes.push(problem);
        }
        match prepared.leave_out(file, line, loc.begin.column, cause) {
            None => return Err(causes.swap_remove(cause)),
            Some(Loss::Nothing) => {}
            Some(loss) => {
                compiled.is_partial |= loss == Loss::Tokens;
                compiled.problem.get_or_insert_with(|| causes[cause].clone());
            }
        }
    }
    let first = compiled.problem.or(causes.into_iter().next());
    Err(first.unwrap_or_else(|| "too many of its statements fail".into()))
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
                if !self.keeps_styles && (is_ordinary || head == "@extend") {
                    edits.push(blank(&sheet, id));
                } else {
                    edits.extend(self.resolved_imports(path, &sheet, id));
                }
            }
        }
        let text = splice(text, edits).map_or_else(|| text.to_owned(), |spliced| spliced.text);
        let mut text = newer::rewritten(&text);
        for (variables, cause) in self.unknown.borrow().iter() {
            text = recover::guarded(&text, dialect, variables, *cause).unwrap_or(text);
        }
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
            let is_css = sheet.head(id) == "@import" && paths::has_extension(&found, &["css"]);
            let ending = if is_css { AS_SASS } else { "" };
            let mut text = escape::css_string(&format!("{}{ending}", paths::slashed(&found)));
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
    fn leave_out(&self, file: &Path, line: usize, column: usize, cause: usize) -> Option<Loss> {
        let mut texts = self.texts.borrow_mut();
        let (text, dialect) = texts.get(file)?;
        let sheet = syntax::parse(text, Syntax::Stylesheet(*dialect)).ok()?;
        let line = Lines::new(text).span(line);
        let offset = line.start + line.of(text).char_indices().nth(column).map_or(0, |(at, _)| at);
        let recover::Removal { edit, loss, mut variables } =
            recover::removal(&sheet, offset, cause, &texts)?;
        let changed = Some(splice(text, [edit])?.text).filter(|changed| changed != text)?;
        drop(sheet);
        texts.get_mut(file)?.0 = changed;

        let mut unknown = self.unknown.borrow_mut();
        variables.retain(|name| unknown.iter().all(|(guarded, _)| !guarded.contains(name)));
        if !variables.is_empty() {
            for (text, dialect) in texts.values_mut() {
                if let Some(guarded) = recover::guarded(text, *dialect, &variables, cause) {
                    *text = guarded;
                }
            }
            unknown.push((variables, cause));
        }
        Some(loss)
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
