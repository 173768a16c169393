//! What one file says that it loads, as it is written.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::manifest::Manifest;
use super::{markup, script};
use crate::model::syntax::{Audience, Dialect, Import, Kind, NodeId, Sheet, Syntax};
use crate::model::variables::imports::specifiers;

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
pub struct Loads {
    /// In source order.
    pub links: Vec<Link>,
    /// It has `<html>`, so that it makes a page of its own.
    pub is_document: bool,
    /// It is a class of a server's program, whose markup is printed wherever it is called.
    pub is_program: bool,
    /// For a `package.json`.
    pub manifest: Option<Box<Manifest>>,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Link {
    /// A path, a package or a URL. It is empty where a template computes all of it.
    pub target: String,
    pub how: How,
    /// Set if it applies only on paper or in one colour scheme.
    pub audience: Option<Audience>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
pub enum How {
    /// A stylesheet's `@import`, `@use` or `@forward`.
    Import(Dialect),
    /// `<link rel="stylesheet">`, or a template's helper that writes one.
    Stylesheet,
    /// A page's `<script>`. The page is painted before what that brings in arrives.
    Script,
    /// An `import` in a script or a component.
    Module,
    /// `import css from './a.css?raw'`. Nothing shows which document gets the text.
    Text,
    /// A template's layout or partial, which becomes part of the same page.
    Template,
    /// No file says this: built CSS stands for the source that it is compiled from.
    Source,
}

impl Link {
    /// Leaves out a URL's password and query, since links are kept in the cache.
    pub(super) fn new(written: &str, how: How) -> Self {
        let written = written.trim();
        let (path, query) = written.split_once('?').unwrap_or((written, ""));
        // `#styles/a.css` is an alias, and `a.css#b` has a fragment.
        let path = &path[..path.rfind('#').filter(|&at| at > 0).unwrap_or(path.len())];
        let target = match path.split_once("//").filter(|_| is_url(path)) {
            Some((scheme, rest)) => {
                let host_end = rest.find('/').unwrap_or(rest.len());
                let host_start = rest[..host_end].rfind('@').map_or(0, |at| at + 1);
                format!("{scheme}//{}", &rest[host_start..])
            }
            None => path.to_owned(),
        };
        let is_text = how == How::Module && matches!(query, "raw" | "inline");
        Self { target, how: if is_text { How::Text } else { how }, audience: None }
    }

    pub fn is_url(&self) -> bool {
        is_url(&self.target)
    }
}

pub(super) fn is_url(target: &str) -> bool {
    target.starts_with("//") || target.contains("://") || target.starts_with("data:")
}

impl Loads {
    pub fn of(sheet: &Sheet, path: &Path) -> Self {
        let mut found = Vec::new();
        for id in sheet.ids().take(sheet.written_as_css) {
            if matches!(sheet.node(id).kind, Kind::Import | Kind::Include | Kind::AtRule) {
                let offset = sheet.node(id).head.start;
                found.extend(in_statement(sheet, id).into_iter().map(|link| (offset, link)));
            }
        }
        let mut is_document = false;
        match Syntax::of_any(path) {
            Syntax::Stylesheet(_) => {}
            Syntax::Script(_) => return Self::of_script(sheet.text, path),
            Syntax::Markup(host) => {
                found.extend(markup::links(sheet, host));
                found.sort_by_key(|(offset, _)| *offset);
                is_document = markup::is_document(sheet, host);
            }
        }
        let links = found.into_iter().map(|(_, link)| link).collect();
        Self {
            links,
            is_document,
            is_program: markup::is_program(sheet.text, path),
            manifest: None,
        }
    }

    /// A script's imports are found without parsing it.
    pub fn of_script(text: &str, path: &Path) -> Self {
        let links = script::imports(text).into_iter().map(|(_, own)| Link::new(own, How::Module));
        let is_document = script::renders_document(text, path);
        Self { links: links.collect(), is_document, ..Self::default() }
    }

    pub fn of_manifest(text: &str) -> Self {
        Self { manifest: Some(Box::new(Manifest::parse(text))), ..Self::default() }
    }
}

fn in_statement(sheet: &Sheet, id: NodeId) -> Vec<Link> {
    let (dialect, prelude) = (sheet.node(id).dialect, sheet.value(id));
    let mut targets = specifiers(sheet, id);
    let mut audience = None;
    if sheet.head(id).eq_ignore_ascii_case("@import") && targets.len() <= 1 {
        // Less's options come first, as in `@import (reference, less) "a.css"`.
        let options = crate::base::text::split_parenthesized(prelude);
        let (options, prelude) = options.unwrap_or(("", prelude));
        let import = Import::parse(prelude.trim_start());
        if import.is_reference || options.contains("reference") {
            return Vec::new();
        }
        audience = Audience::of_condition(&import.condition);
        if targets.is_empty() {
            targets.push(import.target);
        }
    }
    let link = |target| Link {
        audience: audience.or_else(|| sheet.audience(id)),
        ..Link::new(target, How::Import(dialect))
    };
    targets.into_iter().filter(|target| !target.starts_with("sass:")).map(link).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_secret_in_a_url_is_not_kept() {
        let target = |written| Link::new(written, How::Stylesheet).target;
        assert_eq!(
            target("https://me:pw@cdn.example/a@1/b.css?key=1"),
            "https://cdn.example/a@1/b.css"
        );
        assert_eq!(target("#styles/a.css#b"), "#styles/a.css");
    }
}
