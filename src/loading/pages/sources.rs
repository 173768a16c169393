//! From a declaration in the browser to its line in the project.
//!
//! The first of these that holds such a declaration is taken:
//!
//! 1. the source that the stylesheet's source map names;
//! 2. the stylesheet's own file, unless it is minified or ignored;
//! 3. the one file of the project with the same selector, property and value;
//! 4. the stylesheet's own file, or else its URL.
//!
//! A URL finds its file by name: `/assets/site.css` is the `site.css` that has the same text, or
//! else the one whose path ends most like it.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;
use serde_json::json;
use sourcemap::DecodedMap;
use url::Url;

use super::session::Session;
use super::{Page, Plan};
use crate::base::document::text;
use crate::base::text::{Lines, Position, Span};
use crate::base::{guard, limits, paths};
use crate::loading::config::Config;
use crate::model::rendered::cascade::Declaration;
use crate::model::syntax::selector::BlockContext;
use crate::model::syntax::{self, Kind, NodeId, Sheet, Syntax};
use crate::output::verify::Place;
use crate::platform::files::{self, Ignores};
use crate::platform::remote;

/// A stylesheet, a `<style>` element or a `style` attribute, as the browser has it.
pub struct BrowserSheet {
    /// Without its query; for styles in a page, the page's.
    address: String,
    file: Option<PathBuf>,
    text: Rc<str>,
    /// The lines of its page that come before it.
    lines_before: usize,
    /// With the folder that its sources are relative to, if that is known.
    map: Option<(DecodedMap, Option<PathBuf>)>,
}

pub fn load(
    session: &mut Session,
    id: &str,
    page: &Page,
    plan: &Plan,
) -> Result<BrowserSheet, String> {
    let header = session.tab.sheets.get(id).cloned().unwrap_or_default();
    let answers =
        session.tab.call_each("CSS.getStyleSheetText", vec![json!({ "styleSheetId": id })])?;
    let answer = answers.into_iter().flatten().next().unwrap_or_default();
    let css = text(&answer["text"]);
    let url = Url::parse(text(&header["sourceURL"])).ok().filter(|url| url.has_host());
    let url = url.unwrap_or_else(|| session.tab.url.clone());
    let on_disk = |url: &Url| page.site.folder.as_ref()?.file(url);
    let added = plan.added_theme.as_ref().filter(|(added, _)| added == css);

    let map_url = header["sourceMapURL"]
        .as_str()
        .filter(|own| !own.is_empty())
        .and_then(|own| url.join(own).ok());
    let map = map_url.and_then(|map_url| {
        let bytes = match (map_url.scheme(), on_disk(&map_url)) {
            ("data", _) => embedded(&map_url)?,
            (_, Some(file)) => files::read(&file, limits::STYLESHEET_BYTES).ok()?,
            _ => session.fetch(&map_url)?.into_bytes(),
        };
        let map = guard::contain(|| sourcemap::decode_slice(&bytes).ok())??;
        let file = on_disk(&map_url).or_else(|| on_disk(&url));
        Some((map, file.and_then(|file| Some(file.parent()?.to_owned()))))
    });
    Ok(BrowserSheet {
        address: match &page.site.folder {
            _ if added.is_some() => "the added theme".into(),
            Some(folder) if folder.file(&url).is_some() => page.name.clone(),
            _ => page.site.credentials.scrub(&remote::shown(&url)),
        },
        file: added.map_or_else(|| on_disk(&url), |(_, file)| file.clone()),
        text: page.site.credentials.scrub(css).into(),
        lines_before: header["startLine"].as_f64().unwrap_or_default() as usize,
        map,
    })
}

/// The content of a `data:` URL.
fn embedded(url: &Url) -> Option<Vec<u8>> {
    use base64::prelude::{BASE64_STANDARD, Engine};
    let (kind, content) = url.as_str().split_once(',')?;
    let bytes: Vec<u8> = percent_decode_str(content).collect();
    if kind.ends_with(";base64") { BASE64_STANDARD.decode(bytes).ok() } else { Some(bytes) }
}

/// The project's declarations by selector, property and value; `None` where there are several.
type Index = FxHashMap<[String; 3], Option<Place>>;

pub struct Sources<'a> {
    config: &'a Config,
    all: OnceCell<Vec<PathBuf>>,
    own: OnceCell<Vec<PathBuf>>,
    index: OnceCell<Index>,
}

impl<'a> Sources<'a> {
    pub fn new(config: &'a Config) -> Self {
        Self { config, all: OnceCell::new(), own: OnceCell::new(), index: OnceCell::new() }
    }

    /// For a colour that nobody wrote: the top of the page.
    pub fn of_page(&self, page: &Page) -> Place {
        let file = page.site.folder.as_ref().and_then(|folder| self.open(&folder.page));
        file.unwrap_or_else(|| remote_place(&page.name, "".into()))
    }

    pub fn locate(&self, declaration: &Declaration, sheet: &BrowserSheet) -> Place {
        let position = declaration
            .written
            .as_ref()
            .map_or(Position { line: 1, column: 1 }, |own| own.position());
        if let Some(place) = self.through_map(declaration, position, sheet) {
            return place;
        }
        let files = sheet
            .file
            .clone()
            .map_or_else(|| self.named_like(&sheet.address, Some(&sheet.text)), |file| vec![file]);
        let in_file = |file: &PathBuf| {
            let place = self.open(file)?;
            let line = sheet.lines_before + position.line;
            match *place.text == *sheet.text {
                true => at(place, position, declaration),
                false => nearest_alike(place, line, declaration),
            }
        };
        let served = files.iter().find_map(in_file);
        if let Some(place) = served.clone().filter(|place| place.is_own) {
            return place;
        }
        let elsewhere = self.index().get(&key_in_browser(declaration)).cloned().flatten();
        elsewhere.or(served).unwrap_or_else(|| {
            let text = "\n".repeat(sheet.lines_before) + &sheet.text;
            let place = remote_place(&sheet.address, text.into());
            let position = Position { line: sheet.lines_before + position.line, ..position };
            at(place.clone(), position, declaration).unwrap_or(place)
        })
    }

    fn through_map(
        &self,
        declaration: &Declaration,
        position: Position,
        sheet: &BrowserSheet,
    ) -> Option<Place> {
        let (map, folder) = sheet.map.as_ref()?;
        let token = map.lookup_token(position.line as u32 - 1, position.column as u32 - 1)?;
        let source = percent_decode_str(token.get_source()?).decode_utf8_lossy();
        let source = source.split('?').next()?.trim_start_matches("file://");
        let original = Position {
            line: token.get_src_line() as usize + 1,
            column: token.get_src_col() as usize + 1,
        };
        let beside_map = folder.as_ref().map(|folder| paths::normalize(&folder.join(source)));
        let installed = source
            .find("node_modules/")
            .map(|at| paths::normalize(&self.config.root.join(&source[at..])));
        // A map is the page's word, and must not make a report quote any file of the machine.
        let is_source =
            |file: &PathBuf| Syntax::is_readable(file) && file.starts_with(&self.config.root);
        let content = token.get_source_view().map(|view| view.source());
        let files = beside_map.into_iter().chain(installed).chain(self.named_like(source, content));
        files.filter(is_source).find_map(|file| at(self.open(&file)?, original, declaration))
    }

    /// The project's files with the name that a URL or a path ends in, the likeliest first.
    fn named_like(&self, address: &str, content: Option<&str>) -> Vec<PathBuf> {
        let address = percent_decode_str(address).decode_utf8_lossy();
        let spellings = match Path::new(&*address).extension() {
            _ if address.ends_with('/') => vec![format!("{address}index.html")],
            None => vec![format!("{address}.html"), format!("{address}/index.html")],
            Some(_) => vec![address.into_owned()],
        };
        let shared_end = |file: &Path| {
            let with = |own: &String| {
                own.rsplit(['/', '\\']).zip(file.iter().rev()).take_while(|(a, b)| a == b).count()
            };
            spellings.iter().map(with).max().unwrap_or(0)
        };
        let all = self.all.get_or_init(|| files::every_file(&self.config.root));
        let mut found: Vec<PathBuf> =
            all.iter().filter(|file| shared_end(file) > 0).cloned().collect();
        found.sort_by_cached_key(|file| {
            let has_content = content.is_some() && read(file).as_deref() == content;
            (
                std::cmp::Reverse((has_content, self.is_own(file), shared_end(file))),
                file.iter().count(),
            )
        });
        found
    }

    fn own_files(&self) -> &[PathBuf] {
        self.own.get_or_init(|| {
            let ignores = Ignores::new(&self.config.root, &[], &[]).ok();
            files::project_files(&self.config.root, |path| {
                Syntax::is_readable(path)
                    && !paths::is_minified(path)
                    && !self.config.skips(path)
                    && !ignores.as_ref().is_some_and(|own| own.covers(path))
            })
        })
    }

    fn is_own(&self, file: &Path) -> bool {
        self.own_files().iter().any(|own| own == file)
    }

    fn open(&self, file: &Path) -> Option<Place> {
        let (text, is_own) = (read(file)?.into(), self.is_own(file));
        Some(Place { path: file.to_owned(), text, span: Span::new(0, 0), is_own })
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let mut index = Index::default();
            let stylesheets = self.own_files().iter().filter(|file| Syntax::is_known(file));
            for place in stylesheets.filter_map(|file| self.open(file)) {
                let Some(sheet) = parse(&place) else { continue };
                for id in sheet.ids().filter(|&id| sheet.node(id).kind == Kind::Declaration) {
                    let found = Place { span: span_of(&sheet, id), ..place.clone() };
                    index
                        .entry(key_of(&sheet, id))
                        .and_modify(|own| *own = None)
                        .or_insert(Some(found));
                }
            }
            index
        })
    }
}

fn read(file: &Path) -> Option<String> {
    files::read_text(file, limits::STYLESHEET_BYTES).ok()
}

fn remote_place(address: &str, text: Rc<str>) -> Place {
    Place { path: address.into(), text, span: Span::new(0, 0), is_own: false }
}

fn parse(place: &Place) -> Option<Sheet<'_>> {
    syntax::parse(&place.text, place.syntax()).ok()
}

fn span_of(sheet: &Sheet, id: NodeId) -> Span {
    let node = sheet.node(id);
    Span::new(node.head.start, node.value.end.max(node.head.end))
}

/// Without what a minifier or the browser's own printing changes most.
fn plain(css: &str) -> String {
    let kept = css.chars().filter(|&own| !own.is_whitespace() && !matches!(own, '"' | '\''));
    let plain = kept.collect::<String>().to_lowercase().replace("::", ":");
    crate::base::color::Color::parse(css).map_or(plain, |color| color.to_string())
}

/// What tells one declaration from the others, however it is nested or spaced.
fn key(context: &BlockContext, property: &str, value: &str) -> [String; 3] {
    let mut selectors: Vec<String> = context.selectors().iter().map(ToString::to_string).collect();
    selectors.sort();
    [&selectors.join(","), property, value].map(plain)
}

fn key_of(sheet: &Sheet, id: NodeId) -> [String; 3] {
    key(&sheet.context(id), &sheet.property(id), sheet.bare_value(id).0)
}

fn key_in_browser(declaration: &Declaration) -> [String; 3] {
    let context = match declaration.selector.as_str() {
        "" => BlockContext::default(),
        list => BlockContext::of_list(list),
    };
    key(&context, &declaration.property, &declaration.value)
}

/// The statement at a position. Some source maps point only at the rule.
fn at(place: Place, position: Position, declaration: &Declaration) -> Option<Place> {
    let lines = Lines::new(&place.text);
    let (offset, line) = (lines.offset(position), lines.span(position.line));
    if Syntax::is_script(&place.path) {
        let span = Span::new(offset, line.end);
        return Some(Place { span, ..place });
    }
    let sheet = parse(&place)?;
    let is_statement = |&id: &NodeId| sheet.node(id).kind != Kind::Root;
    let id = sheet.ids().filter(is_statement).find(|&id| span_of(&sheet, id).end > offset)?;
    let has_property = |&id: &NodeId| {
        sheet.node(id).kind == Kind::Declaration && sheet.property(id) == declaration.property
    };
    let found = match sheet.node(id).kind {
        _ if sheet.node(id).head.start > line.end => return None,
        Kind::Rule => sheet.children(id).filter(has_property).last().unwrap_or(id),
        Kind::Declaration if !has_property(&id) && !sheet.head(id).contains('{') => return None,
        _ => id,
    };
    let span = span_of(&sheet, found);
    drop(sheet);
    Some(Place { span, ..place })
}

/// In a file that is not the very text that the browser has, such as a page with a `<style>`.
fn nearest_alike(place: Place, line: usize, declaration: &Declaration) -> Option<Place> {
    let (sheet, lines) = (parse(&place)?, Lines::new(&place.text));
    let wanted = key_in_browser(declaration);
    let is_alike =
        |&id: &NodeId| sheet.property(id) == declaration.property && key_of(&sheet, id) == wanted;
    let distance = |&id: &NodeId| lines.line(sheet.node(id).head.start).abs_diff(line);
    let span = span_of(&sheet, sheet.ids().filter(is_alike).min_by_key(distance)?);
    drop(sheet);
    Some(Place { span, ..place })
}
