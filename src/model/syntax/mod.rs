//! Front ends: every stylesheet language becomes the same tree of statements and list of sites.
//!
//! `braces` and `indented` split text into statements, and `classify` says what each one is; `plain`
//! is a short cut through both. `sites` finds the colours, and `markup` the stylesheets inside HTML.
//!
//! ```text
//! a { color: #111; fill: darken(#222, 5%) }
//! ```
//!
//! gives a root, a rule and two declarations, and two sites: `#111` in `color`, and `#222` in
//! `fill` with the obstacle that a function needs it at build time.

mod audience;
mod beyond;
mod braces;
pub mod classes;
mod classify;
mod comments;
mod condition;
mod css_modules;
mod embedded;
mod import;
mod indented;
pub mod lexer;
mod markup;
mod obstacle;
pub mod outline;
mod plain;
pub mod property;
mod scanner;
pub mod script;
pub mod selector;
mod sites;
pub mod strictness;
pub mod template;
mod tree;
mod validity;

use std::borrow::Cow;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::base::color::Color;
use crate::base::limits;
use crate::base::text::{Lines, Span, is_name_byte};

pub use audience::Audience;
pub use condition::Condition;
pub use embedded::Reading;
pub use import::Import;
pub use markup::{Element, frontmatter};
pub use obstacle::Obstacle;
pub use tree::{Kind, Node, NodeId, Sheet};

/// The kind of a file, from its extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Stylesheet(Dialect),
    Markup(Host),
    Script(script::Language),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
pub enum Dialect {
    Css,
    PostCss,
    Scss,
    Sass,
    Less,
    Stylus,
    /// A `style` attribute, which may hold a template's `{expressions}`.
    Attribute,
    /// CSS in a script's template, with `${expressions}`.
    Template,
    /// One value in a script or an attribute, which reads like a template's.
    Script,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    Html,
    Vue,
    Svelte,
    Astro,
    Template(template::Engine),
}

impl Host {
    /// For a page or a server template, which unlike a component is HTML with code in it.
    pub fn engine(self) -> Option<template::Engine> {
        match self {
            Self::Html => Some(template::Engine::Tags),
            Self::Template(engine) => Some(engine),
            Self::Vue | Self::Svelte | Self::Astro => None,
        }
    }
}

impl Syntax {
    pub const CSS: Self = Self::Stylesheet(Dialect::Css);

    /// For a file that holds stylesheets.
    pub fn of(path: &Path) -> Option<Self> {
        Self::named(path.extension()?.to_str()?)
    }

    pub fn is_known(path: &Path) -> bool {
        Self::of(path).is_some()
    }

    pub fn is_script(path: &Path) -> bool {
        matches!(Self::of_any(path), Self::Script(_))
    }

    pub fn is_template(path: &Path) -> bool {
        template::Engine::of(path).is_some()
    }

    /// Whether some setting makes huelint read it: a stylesheet, markup, a script or a template.
    pub fn is_readable(path: &Path) -> bool {
        Self::is_known(path) || Self::is_script(path) || Self::is_template(path)
    }

    /// Also for a script or a server template. Any other file is taken for CSS.
    pub fn of_any(path: &Path) -> Self {
        let script = || Some(Self::Script(script::Language::named(path.extension()?.to_str()?)?));
        let template = || Some(Self::Markup(Host::Template(template::Engine::of(path)?)));
        Self::of(path).or_else(script).or_else(template).unwrap_or(Self::CSS)
    }

    /// From an extension, a `lang` attribute or an editor's language id.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "css" => Self::CSS,
            "pcss" | "postcss" => Self::Stylesheet(Dialect::PostCss),
            "scss" => Self::Stylesheet(Dialect::Scss),
            "sass" => Self::Stylesheet(Dialect::Sass),
            "less" => Self::Stylesheet(Dialect::Less),
            "styl" | "stylus" => Self::Stylesheet(Dialect::Stylus),
            "html" | "htm" => Self::Markup(Host::Html),
            "vue" => Self::Markup(Host::Vue),
            "svelte" => Self::Markup(Host::Svelte),
            "astro" => Self::Markup(Host::Astro),
            _ => return None,
        })
    }
}

impl Dialect {
    pub fn is_sass(self) -> bool {
        matches!(self, Self::Scss | Self::Sass)
    }

    /// Whether a compiler evaluates the values.
    pub fn is_preprocessed(self) -> bool {
        !matches!(self, Self::Css | Self::Attribute) && !self.is_in_script()
    }

    pub fn is_in_script(self) -> bool {
        matches!(self, Self::Template | Self::Script)
    }
}

/// A place in a stylesheet that holds, or may hold, a colour.
#[derive(Clone, Debug)]
pub struct Site<'a> {
    pub span: Span,
    /// The statement that it is part of.
    pub node: NodeId,
    /// As CSS spells it, in lower case. Outside a declaration, the variable's or mixin's name.
    pub property: Cow<'a, str>,
    pub writing: Writing,
    pub content: Content,
    /// Why `var()` may not stand here, as far as the surrounding tokens tell.
    /// `Sheet::declaration_obstacle` has the costlier reasons.
    pub obstacle: Option<Obstacle>,
    /// Set in the second argument of `light-dark()`.
    pub in_dark_branch: bool,
    /// It applies in the dark theme alone, and is matched against that theme's values.
    pub is_for_dark: bool,
    /// For a mixin's argument or a variable's value, the properties that it is proved to end up in.
    pub destinations: Box<[String]>,
}

/// How a token is written at a site.
#[derive(Clone, Copy, Debug)]
pub struct Writing {
    /// Without a space before it, `var` would join the word in front, as in `solid#fff`.
    pub needs_space: bool,
    /// The preprocessor reads the replacement as an expression of its own, as Less and Stylus do.
    pub is_evaluated: bool,
    /// An escape in the token's name would not reach the browser as it is written.
    pub needs_plain_name: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    Color(Color),
    /// A colour name where it could as well be a plain word, such as a mixin's argument.
    Word(Color),
    /// A whole gradient. The sites of its stops come next.
    Gradient,
    /// A preprocessor variable or map look-up, of unknown value until variables are followed.
    Reference,
    /// A `Reference` that is proved to be this colour.
    Followed(Color),
    /// A utility class for one of Tailwind's own colours, such as `bg-white`.
    Palette(Color),
}

impl<'a> Site<'a> {
    pub fn new(sheet: &Sheet<'a>, span: Span, node: NodeId, content: Content) -> Self {
        let dialect = sheet.node(node).dialect;
        let before = sheet.text.as_bytes()[..span.start].last().copied().unwrap_or(b' ');
        let writing = Writing {
            needs_space: is_name_byte(before) || b"#@.".contains(&before)
                // In indented Sass, `color:var(--x)` would be a selector.
                || (before == b':' && dialect == Dialect::Sass),
            is_evaluated: matches!(dialect, Dialect::Less | Dialect::Stylus),
            needs_plain_name: matches!(dialect, Dialect::Less | Dialect::Stylus)
                || dialect.is_in_script(),
        };
        Self {
            span,
            node,
            property: sheet.property(node),
            writing,
            content,
            obstacle: None,
            in_dark_branch: false,
            is_for_dark: false,
            destinations: Box::default(),
        }
    }

    /// The property that the value ends up in; of several, the first.
    pub fn final_property(&self) -> &str {
        self.destinations.first().map_or(&self.property, String::as_str)
    }

    /// The colour that is certainly here.
    pub fn color(&self) -> Option<Color> {
        match self.content {
            Content::Color(color) | Content::Followed(color) => Some(color),
            _ => None,
        }
    }
}

/// One `var(--name, fallback)`.
#[derive(Clone, Copy, Debug)]
pub struct VarUse {
    pub span: Span,
    pub name: Span,
    pub fallback: Option<Span>,
    pub node: NodeId,
}

/// A stylesheet past one of the limits.
#[derive(Debug)]
pub enum PastLimit {
    Nesting { offset: usize },
    Statements,
}

impl PastLimit {
    pub fn describe(&self, text: &str) -> String {
        match *self {
            Self::Nesting { offset } => format!(
                "line {}: blocks nest deeper than the limit of {}; look for a missing `}}`",
                Lines::new(text).line(offset),
                limits::NESTING
            ),
            Self::Statements => {
                format!("it has more than the limit of {} statements; split it", limits::STATEMENTS)
            }
        }
    }
}

/// Reads the stylesheets in a file.
pub fn parse(text: &str, syntax: Syntax) -> Result<Sheet<'_>, PastLimit> {
    parse_with(text, syntax, Path::new(""), &Reading::default())
}

pub fn parse_with<'a>(
    text: &'a str,
    syntax: Syntax,
    path: &Path,
    reading: &Reading,
) -> Result<Sheet<'a>, PastLimit> {
    let (mut sheet, mut tags) = (Sheet::new(text), Vec::new());
    match syntax {
        Syntax::Stylesheet(dialect) => add_region(&mut sheet, Span::new(0, text.len()), dialect)?,
        Syntax::Markup(host) => tags = markup::parse(&mut sheet, host, reading.is_on())?,
        Syntax::Script(_) => sheet.lacks_variables = script::is_not_for_pages(path),
    }
    sheet.written_as_css = sheet.nodes.len();
    if reading.is_on() {
        beyond::add(&mut sheet, syntax, path, &tags, reading)?;
    }
    sites::collect(&mut sheet);
    css_modules::drop_shadowed_sites(&mut sheet);
    if !sheet.code.is_empty() {
        template::restrict_sites(&mut sheet);
    }
    if reading.is_on() {
        script::mark_detached(&mut sheet);
    }
    Ok(sheet)
}

fn add_region(sheet: &mut Sheet, region: Span, dialect: Dialect) -> Result<(), PastLimit> {
    match dialect {
        Dialect::Sass | Dialect::Stylus => indented::split(sheet, region, dialect),
        _ => braces::split(sheet, region, dialect),
    }
}
