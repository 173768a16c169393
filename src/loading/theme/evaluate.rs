//! Turns a theme's Sass, Less, Stylus or component into text that the CSS reader can read.

use std::path::{Path, PathBuf};

use super::sass;
use crate::base::text::{Span, splice};
use crate::base::{guard, limits, paths};
use crate::loading::imports;
use crate::loading::stylesheets::{self, Overlays};
use crate::model::syntax::{self, Content, Dialect, Host, Kind, Sheet, Syntax};
use crate::model::variables::Index;
use crate::model::variables::imports::specifiers;

pub struct Evaluated {
    pub text: String,
    pub dialect: Dialect,
    /// The other files that went into it.
    pub files: Vec<PathBuf>,
    pub warning: Option<String>,
    pub is_partial: bool,
}

/// `overlays` stand in for the files that it imports.
pub fn evaluate(path: &Path, text: &str, syntax: Syntax, overlays: &Overlays) -> Evaluated {
    let (text, dialect) = match syntax {
        Syntax::Stylesheet(dialect) => (text.to_owned(), dialect),
        Syntax::Script(_) => (String::new(), Dialect::Css),
        Syntax::Markup(host) => global_styles(text, host),
    };
    let mut evaluated =
        Evaluated { text, dialect, files: Vec::new(), warning: None, is_partial: false };
    match dialect {
        Dialect::Scss | Dialect::Sass => compile_sass(path, overlays, &mut evaluated),
        Dialect::Less | Dialect::Stylus => fill_in_variables(path, overlays, &mut evaluated),
        _ => {}
    }
    evaluated
}

/// A component's `<style>` elements that reach the whole page, and their language.
fn global_styles(text: &str, host: Host) -> (String, Dialect) {
    let (mut styles, mut dialect) = (String::new(), Dialect::Css);
    let Ok(sheet) = syntax::parse(text, Syntax::Markup(host)) else { return (styles, dialect) };
    for element in sheet.elements.iter().filter(|element| element.name == "style") {
        if ["scoped", "module"].iter().any(|name| element.attribute(name, text).is_some()) {
            continue;
        }
        let mut roots = sheet.roots().map(|root| sheet.node(root));
        if let Some(root) = roots
            .find(|root| root.dialect != Dialect::Attribute && element.span.contains(root.value))
        {
            styles.extend([root.value.of(text), "\n"]);
            dialect = if root.dialect == Dialect::Css { dialect } else { root.dialect };
        }
    }
    (styles, dialect)
}

fn compile_sass(path: &Path, overlays: &Overlays, evaluated: &mut Evaluated) {
    let Ok(sheet) = syntax::parse(&evaluated.text, Syntax::Stylesheet(evaluated.dialect)) else {
        return;
    };
    let mut kinds = sheet.nodes.iter().map(|node| node.kind);
    let is_plain = !evaluated.text.contains("#{")
        && !kinds
            .any(|kind| matches!(kind, Kind::Import | Kind::Include | Kind::Control | Kind::Mixin));
    if is_plain {
        return;
    }
    let request = sass::Request {
        path: path.to_owned(),
        text: evaluated.text.clone(),
        is_indented: evaluated.dialect == Dialect::Sass,
        keeps_styles: false,
    };
    let problem = match sass::compile(&request, overlays) {
        Ok(compiled) => {
            (evaluated.text, evaluated.dialect) = (compiled.css, Dialect::Css);
            (evaluated.files, evaluated.is_partial) = (compiled.files, compiled.is_partial);
            compiled.problem
        }
        Err(cause) => {
            evaluated.is_partial = true;
            Some(cause)
        }
    };
    evaluated.warning = problem.map(|problem| {
        format!(
            "{}: part of it could not be compiled: {problem}; name a file that compiles on its own, or the built CSS",
            paths::display(path)
        )
    });
}

/// Puts in each import, and each value that its variables and Less's functions are proved to give.
fn fill_in_variables(path: &Path, overlays: &Overlays, evaluated: &mut Evaluated) {
    // The index tells a file's language by its name, and a component's is not its styles'.
    let entry = match Syntax::of(path) {
        Some(Syntax::Stylesheet(_)) => path.to_owned(),
        _ => path.with_extension(if evaluated.dialect == Dialect::Less { "less" } else { "styl" }),
    };
    let text = std::mem::take(&mut evaluated.text);
    let read = |other: &Path| match other == entry {
        true => Some(text.clone()),
        false => stylesheets::read(other, overlays),
    };
    let build = || Index::build(std::slice::from_ref(&entry), &read, &imports::resolve, true, None);
    let index = guard::contain(build).unwrap_or_else(Index::failed);
    evaluated.text = filled(&entry, &text, &index, overlays, evaluated);
}

fn filled(
    path: &Path,
    text: &str,
    index: &Index,
    overlays: &Overlays,
    evaluated: &mut Evaluated,
) -> String {
    let Ok(mut sheet) = syntax::parse(text, Syntax::Stylesheet(evaluated.dialect)) else {
        return text.to_owned();
    };
    index.annotate(path, &mut sheet);
    let mut edits = Vec::new();
    for id in sheet.ids() {
        if sheet.node(id).kind == Kind::Import {
            let statement = Span::new(sheet.node(id).head.start, sheet.node(id).value.end);
            edits.extend(
                imported(path, &sheet, id, index, overlays, evaluated)
                    .map(|text| (statement, text)),
            );
        }
        let written = sheet.bare_value(id).0;
        if let Some(value) = index.computed(path, id).filter(|_| needs_computing(&sheet, id)) {
            edits.push((Span::of_slice(text, written), value.to_owned()));
            continue;
        }
        for site in sheet.sites_of(id).iter().filter(|_| sheet.head(id).starts_with("--")) {
            if let Content::Followed(color) = site.content {
                edits.push((site.span, color.to_legacy_css(color.short_opacity())));
            }
        }
    }
    splice(text, edits).map_or_else(|| text.to_owned(), |spliced| spliced.text)
}

/// Whether a value has more for Less to do than to put in the colours of variables.
fn needs_computing(sheet: &Sheet, id: syntax::NodeId) -> bool {
    let (sites, value) = (sheet.sites_of(id), sheet.value(id));
    let followed = sites.iter().filter(|site| matches!(site.content, Content::Followed(_)));
    sites.iter().any(|site| site.obstacle.is_some())
        || value.contains('~')
        || value.matches('@').count() > followed.count()
}

fn imported(
    path: &Path,
    sheet: &Sheet,
    id: syntax::NodeId,
    index: &Index,
    overlays: &Overlays,
    evaluated: &mut Evaluated,
) -> Option<String> {
    let file = imports::resolve(path, specifiers(sheet, id).first()?, evaluated.dialect)?;
    if evaluated.files.contains(&file) || evaluated.files.len() >= limits::IMPORTS {
        return Some(String::new());
    }
    let text = stylesheets::read(&file, overlays)?;
    evaluated.files.push(file.clone());
    Some(filled(&file, &text, index, overlays, evaluated) + "\n")
}
