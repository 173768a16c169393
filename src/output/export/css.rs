//! Custom properties under a selector for each theme, as the Themeizer runtime defines them.

use rustc_hash::FxHashSet;

use super::breakpoints::{self, Breakpoint, Switch};
use super::{Export, NOTICE, is_inert};
use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::text::var;
use crate::base::text::{as_call, escape, split_top_level};
use crate::model::theme::{Scheme, Token, TokenKind};

pub fn write(export: &mut Export) -> Result<String> {
    let (theme, breakpoints) = (export.theme, breakpoints::of(export.theme, export.target)?);
    for token in std::mem::take(&mut export.tokens) {
        match token.values.iter().flatten().all(|value| is_inert(&value.css)) {
            true => export.tokens.push(token),
            false => export.skip(token, "its value is not a single CSS value"),
        }
    }
    let written: FxHashSet<&str> = export.tokens.iter().map(|token| &*token.name).collect();
    let lines = |tokens: &[&Token], mode: usize| -> String {
        tokens.iter().filter_map(|token| declaration(export, token, mode, &written)).collect()
    };
    // An alias of a themed token is repeated in each theme: var() is filled in where it is declared.
    let (shared, themed): (Vec<&Token>, Vec<&Token>) =
        export.tokens.iter().partition(|token| token.is_shared && token.is_same_in_every_mode());
    let body = |mode: usize| {
        let scheme =
            theme.modes[mode].scheme.map(|scheme| format!("  color-scheme: {};\n", scheme.name()));
        scheme.unwrap_or_default() + &lines(&themed, mode)
    };
    let block = |selector: &str, body: String| {
        if body.is_empty() { body } else { format!("\n{selector} {{\n{body}}}\n") }
    };

    let roots = Root::all_for(&export.target.selector_pattern());
    let root = roots.iter().map(|root| root.selector()).collect::<Vec<_>>().join(",\n");
    let mut css = format!("/* {NOTICE} */\n") + &block(&root, lines(&shared, 0));
    let indented = |text: String| -> String {
        text.trim_start()
            .lines()
            .map(|line| format!("  {line}").trim_end().to_owned() + "\n")
            .collect()
    };
    for Breakpoint { query, themes } in &breakpoints {
        let mut rules = String::new();
        for (index, own) in themes.iter().enumerate() {
            let selector = match (index, own.name.is_empty()) {
                (_, true) => root.clone(),
                (0, false) => format!("{root},\n{}", own.selector),
                _ => own.selector.clone(),
            };
            rules += &block(&selector, body(own.mode));
        }
        let unchosen: Vec<String> = roots.iter().map(|root| root.without_any(themes)).collect();
        for scheme in
            [Scheme::Light, Scheme::Dark].into_iter().filter(|_| export.target.prefers_color_scheme)
        {
            let position =
                themes.iter().position(|own| theme.modes[own.mode].scheme == Some(scheme));
            if let Some(position) = position.filter(|&position| position > 0) {
                let inner = indented(block(&unchosen.join(",\n"), body(themes[position].mode)));
                rules +=
                    &block(&format!("@media (prefers-color-scheme: {})", scheme.name()), inner);
            }
        }
        css += &match query {
            Some(query) => block(&format!("@media {query}"), indented(rules)),
            None => rules,
        };
    }
    Ok(css)
}

/// The element that holds the shared tokens and the default theme.
#[derive(Clone, Copy, PartialEq)]
enum Root {
    Document,
    /// Inside a shadow root, `:root` matches nothing.
    Host,
}

impl Root {
    fn of(selector: &str) -> Self {
        if selector.starts_with(":host") { Self::Host } else { Self::Document }
    }

    /// A list such as `.theme-{name}, :host(.theme-{name})` is for both.
    fn all_for(pattern: &str) -> Vec<Self> {
        let used: Vec<Self> = split_top_level(pattern, b',').into_iter().map(Self::of).collect();
        [Self::Document, Self::Host].into_iter().filter(|root| used.contains(root)).collect()
    }

    fn selector(self) -> &'static str {
        match self {
            Self::Document => ":root",
            Self::Host => ":host",
        }
    }

    /// Selects it while none of the themes is chosen.
    fn without_any(self, themes: &[Switch]) -> String {
        let mut selector = self.selector().to_owned();
        for theme in themes {
            if self == Self::Document {
                selector += &format!(":not({})", theme.selector);
                continue;
            }
            for alternative in split_top_level(&theme.selector, b',') {
                // The host's own classes and attributes can be tested only inside `:host()`.
                match alternative.strip_prefix(':').and_then(as_call) {
                    Some(("host", test)) => selector += &format!(":host(:not({test}))"),
                    Some(("host-context", _)) => selector += &format!(":not({alternative})"),
                    _ => {}
                }
            }
        }
        selector
    }
}

fn declaration(
    export: &Export,
    token: &Token,
    mode: usize,
    written: &FxHashSet<&str>,
) -> Option<String> {
    let value = token.value(mode)?;
    let name = escape::css_name(&token.name);
    let alias = value.alias.as_deref().filter(|alias| {
        !export.target.resolve_aliases && written.contains(alias) && **alias != *token.name
    });
    let css = match alias {
        Some(alias) => var::write(alias),
        None if token.kind == TokenKind::Gradient => {
            with_setting(&value.css, &token.name).unwrap_or_else(|| value.css.clone())
        }
        None => export.css(token, value),
    };
    // Inside a string, `<\/` is the same text but cannot close a <style> element.
    Some(format!(
        "{}  {name}: {};\n",
        export.comment(token, "  /*", " */"),
        css.replace("</", "<\\/")
    ))
}

/// A gradient's function, its direction if it has one, and its stops.
pub fn split_gradient(css: &str) -> Option<(&str, Option<&str>, String)> {
    let (function, arguments) =
        as_call(css).filter(|(name, _)| matches!(*name, "linear-gradient" | "radial-gradient"))?;
    let parts = split_top_level(arguments, b',');
    let is_stop = split_top_level(parts[0], b' ')
        .iter()
        .any(|word| Color::parse(word).is_some() || word.contains('('));
    Some((function, (!is_stop).then_some(parts[0]), parts[usize::from(!is_stop)..].join(", ")))
}

/// Lets `--NAME-setting` turn the gradient.
fn with_setting(css: &str, name: &str) -> Option<String> {
    let (function, direction, stops) = split_gradient(css)?;
    let default = if function == "linear-gradient" { "180deg" } else { "ellipse" };
    let setting =
        var::write_with_fallback(&format!("{name}-setting"), direction.unwrap_or(default));
    Some(format!("{function}({setting}, {stops})"))
}
