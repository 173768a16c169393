//! Writes the theme model out, with one small writer for each format.

mod android;
mod breakpoints;
mod compose;
mod css;
mod data;
mod dtcg;
mod html;
mod identifiers;
mod inject;
mod native;
mod plist;
mod preprocessors;
mod swiftui;
pub mod template;
mod themeizer;

use indexmap::IndexMap;
use std::path::PathBuf;

use serde::Deserialize;

use crate::base::error::{Error, Result};
use crate::model::syntax::Dialect;
use crate::model::syntax::lexer::{Lexeme, Lexer};
use crate::model::theme::{Mode, Theme, Token, TokenKind, Value, split_quantity};
pub use breakpoints::switches;
pub use dtcg::color as dtcg_color;
pub use identifiers::Identifiers;
pub use inject::inject;

const NOTICE: &str = "Built by huelint from the design tokens. Edit those, not this file.";

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, clap::ValueEnum)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Format {
    #[default]
    Css,
    Scss,
    Less,
    Ts,
    Json,
    Dtcg,
    Themeizer,
    Android,
    Compose,
    Swiftui,
    Plist,
    Html,
    Template,
}

/// One output of `huelint theme build`.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, clap::Args)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Target {
    /// The output's format [default: css]
    #[arg(long, short, value_enum)]
    pub format: Option<Format>,
    /// The file to write [default: standard output]
    #[arg(long = "output-file", short, alias = "output", value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// An HTML file whose <meta data-type="themeizer"> becomes the theme's <style>
    #[arg(long, value_name = "FILE")]
    pub inject: Option<PathBuf>,
    /// Only tokens of these types, such as color or dimension
    #[arg(long = "type", value_name = "TYPE", value_delimiter = ',')]
    pub types: Vec<String>,
    /// Only tokens under these paths, such as color.brand; * is a wildcard
    #[arg(long = "path", value_name = "PATH")]
    pub paths: Vec<String>,
    /// The selector of each theme in CSS [default: .theme-{name}]
    #[arg(long, value_name = "PATTERN")]
    pub selector: Option<String>,
    /// In CSS, also follow the system's light or dark setting
    #[arg(long)]
    pub prefers_color_scheme: bool,
    /// Write an alias's value, not a reference to its target
    #[arg(long)]
    pub resolve_aliases: bool,
    /// Write the tokens' descriptions as comments
    #[arg(long)]
    pub descriptions: bool,
    /// Write pixel sizes as rem, with this many pixels to one [default: 16]
    #[arg(long, value_name = "PIXELS", num_args = 0..=1, default_missing_value = "16")]
    pub px_to_rem: Option<f64>,
    /// The one theme that Android's XML or a template is built for
    #[arg(skip)]
    #[serde(rename = "theme")]
    pub only_theme: Option<String>,
    /// The Kotlin package [default: theme]
    #[arg(long, value_name = "NAME")]
    pub package: Option<String>,
    /// In native formats, name a token by its iOS or Android code syntax from Figma
    #[arg(long)]
    pub code_syntax: bool,
    /// For the template format: a text file with references such as {{color.brand}}
    #[arg(long, value_name = "FILE")]
    pub template: Option<PathBuf>,
    /// In CSS, the media query for each mode that stands for a breakpoint; "all" for the default
    #[arg(skip)]
    pub media: IndexMap<String, String>,
    /// In CSS, also recolour in the dark theme the literals in the stylesheets that pages load
    #[arg(skip)]
    pub overrides: Option<Overrides>,
    /// In CSS, a stylesheet whose rules are added for the dark theme alone
    #[arg(skip)]
    pub dark_rules: Option<PathBuf>,
}

/// The pages whose stylesheets get overrides.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Overrides {
    /// Globs for the pages. By default all, except those of libraries and tests.
    pub pages: Vec<String>,
    /// Stylesheets that every page loads first, and that huelint cannot see: a copy of one from a CDN, or compiled Less.
    pub sheets: Vec<PathBuf>,
}

impl Target {
    /// Such as `.theme-{name}`.
    pub fn selector_pattern(&self) -> String {
        self.selector.as_deref().unwrap_or(".theme-{name}").replace("{theme}", "{name}")
    }

    /// The one mode that it is limited to, if it names one.
    pub fn only_mode(&self, theme: &Theme) -> Result<Option<usize>> {
        let Some(name) = &self.only_theme else { return Ok(None) };
        match Mode::find(&theme.modes, name) {
            None => Err(Error::config(format!("there is no theme `{name}` to build"))),
            found => Ok(found),
        }
    }

    pub fn is_css(&self) -> bool {
        self.template.is_none() && self.format.unwrap_or_default() == Format::Css
    }
}

pub struct Built {
    pub text: String,
    /// Each token that was left out or changed, with the reason.
    pub skipped: Vec<String>,
}

/// What a writer works with.
struct Export<'a> {
    theme: &'a Theme,
    target: &'a Target,
    /// The tokens that pass the filters.
    tokens: Vec<&'a Token>,
    skipped: Vec<String>,
}

pub fn build(theme: &Theme, target: &Target) -> Result<Built> {
    if target.px_to_rem.is_some_and(|pixels| !pixels.is_normal() || pixels < 0.0) {
        return Err(Error::usage("the pixels to a rem must be a number above 0"));
    }
    let mut export = Export { theme, target, tokens: select(theme, target)?, skipped: Vec::new() };
    let text = match target.format.unwrap_or_default() {
        Format::Css => css::write(&mut export)?,
        Format::Scss => preprocessors::scss(&mut export),
        Format::Less => preprocessors::less(&mut export),
        Format::Ts => data::typescript(&export),
        Format::Json => data::json(&export),
        Format::Dtcg => dtcg::write(&mut export),
        Format::Themeizer => themeizer::write(&mut export),
        Format::Android => android::write(&mut export)?,
        Format::Compose => compose::write(&mut export)?,
        Format::Swiftui => swiftui::write(&mut export),
        Format::Plist => plist::write(&mut export),
        Format::Html => html::write(&export),
        Format::Template => return Err(Error::usage("the template format needs --template FILE")),
    };
    export.skipped.sort();
    export.skipped.dedup();
    Ok(Built { text, skipped: export.skipped })
}

pub fn build_as(theme: &Theme, format: Format) -> Result<Built> {
    build(theme, &Target { format: Some(format), ..Target::default() })
}

/// The JSON format with every token, also those that a build leaves to their application.
pub fn list_as_json(theme: &Theme) -> String {
    let (target, tokens) = (&Target::default(), Vec::from_iter(&theme.tokens));
    data::json(&Export { theme, target, tokens, skipped: Vec::new() })
}

fn select<'a>(theme: &'a Theme, target: &Target) -> Result<Vec<&'a Token>> {
    let kind = |name: &String| {
        TokenKind::named(name).ok_or_else(|| {
            let closest = crate::base::text::closest(name, TokenKind::ALL.map(TokenKind::name))
                .unwrap_or_default();
            Error::usage(format!("`{name}` is no token type; did you mean `{closest}`?"))
        })
    };
    let kinds = target.types.iter().map(kind).collect::<Result<Vec<_>>>()?;
    let patterns: Vec<String> = target
        .paths
        .iter()
        .map(|path| path.replace('.', "/"))
        .flat_map(|path| [format!("{path}/**"), path])
        .collect();
    let paths =
        crate::base::paths::glob_set(patterns.iter().map(String::as_str)).map_err(Error::usage)?;
    let is_wanted = |token: &&Token| {
        (kinds.is_empty() || kinds.contains(&token.kind))
            && (paths.is_empty() || paths.is_match(token.path().join("/")))
    };
    let tokens: Vec<&Token> =
        theme.tokens.iter().filter(|token| !token.about.is_local).filter(is_wanted).collect();
    if tokens.is_empty() {
        return Err(Error::config(
            "no token passes the filters; `huelint theme list` shows the tokens",
        ));
    }
    Ok(tokens)
}

impl Export<'_> {
    fn skip(&mut self, token: &Token, reason: &str) {
        self.skipped.push(format!("skipped {}: {reason}", token.name));
    }

    /// For a token that is written, but not as it should be.
    fn warn(&mut self, token: &Token, problem: &str) {
        self.skipped.push(format!("{}: {problem}", token.name));
    }

    /// The value as CSS, in rem if that was asked for.
    fn css(&self, token: &Token, value: &Value) -> String {
        let scales = matches!(token.kind, TokenKind::Dimension | TokenKind::Typography);
        let Some(base) = self.target.px_to_rem.filter(|_| scales) else { return value.css.clone() };
        let sizes: Vec<_> = Lexer::whole(&value.css, Dialect::Css)
            .filter_map(|token| match split_quantity(token.span.of(&value.css))? {
                (pixels, "px") => {
                    Some((token.span, format!("{}rem", (pixels / base * 1e4).round() / 1e4)))
                }
                _ => None,
            })
            .collect();
        let converted = crate::base::text::splice(
            &value.css,
            sizes.iter().map(|(span, size)| (*span, size.as_str())),
        );
        converted.map_or_else(|| value.css.clone(), |converted| converted.text)
    }

    /// The description between a language's comment marks, on a line of its own; or nothing.
    fn comment(&self, token: &Token, open: &str, close: &str) -> String {
        match token.about.description.as_str() {
            description if description.is_empty() || !self.target.descriptions => String::new(),
            description => {
                format!("{open} {}{close}\n", crate::base::text::escape::comment(description))
            }
        }
    }
}

/// Whether a value stays inside its declaration: nothing in it is left open or ends it early.
pub fn is_inert(css: &str) -> bool {
    let (mut depth, mut end) = (Vec::new(), 0);
    let tokens_are_inert = Lexer::whole(css, Dialect::Css).all(|token| {
        let (source, gap) = (token.span.of(css), &css[end..token.span.start]);
        end = token.span.end;
        let is_closed = |closer: char| {
            source.len() > 1
                && source.ends_with(closer)
                && !source[..source.len() - 1].ends_with('\\')
        };
        gap.trim().is_empty()
            && match token.lexeme {
                Lexeme::Function | Lexeme::Open if source.ends_with(['(', '[']) => {
                    depth.push(if source.ends_with('(') { ")" } else { "]" });
                    !source.contains('\\')
                }
                Lexeme::Close => depth.pop() == Some(source),
                Lexeme::Text if source.starts_with(['"', '\'']) => {
                    source.chars().next().is_some_and(is_closed)
                }
                Lexeme::Text => is_closed(')') && !source[4..].contains(['"', '\'', '(', '\\']),
                Lexeme::Punctuation(mark) => b",/+-*.:%".contains(&mark) && source.len() == 1,
                Lexeme::Open => false,
                _ => !source.contains('\\'),
            }
    });
    tokens_are_inert
        && depth.is_empty()
        && end == css.len()
        && end > 0
        && !css.contains(char::is_control)
}

#[cfg(test)]
mod tests {
    use super::is_inert;

    #[test]
    fn only_self_contained_values_are_inert() {
        for value in
            ["#fff", "0 1px rgb(0 0 0 / 20%)", "\"A; B\", serif", "url(data:image/png;base64,AA==)"]
        {
            assert!(is_inert(value), "{value}");
        }
        for value in [
            "red; top: 0",
            "red } a {",
            "red /*",
            "\"open",
            "rgb(0",
            "red !important",
            "a\\",
            "url(a",
            "</style>",
            "",
        ] {
            assert!(!is_inert(value), "{value}");
        }
    }
}
