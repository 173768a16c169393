//! Custom properties under a selector for each theme, as the Themeizer runtime defines them.

use rustc_hash::FxHashSet;

use super::{Export, NOTICE, is_inert};
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::text::var;
use crate::base::text::{as_call, escape, is_name_byte, split_top_level, words};
use crate::model::theme::{Mode, Scheme, Token, TokenKind};

pub fn write(export: &mut Export) -> Result<String> {
    let (theme, selectors) = (export.theme, selectors(export)?);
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

    let mut css = format!("/* {NOTICE} */\n") + &block(":root", lines(&shared, 0));
    css += &block(&format!(":root,\n{}", selectors[0]), body(0));
    for (mode, selector) in selectors.iter().enumerate().skip(1) {
        css += &block(selector, body(mode));
    }
    let unchosen: String = selectors.iter().map(|selector| format!(":not({selector})")).collect();
    for scheme in
        [Scheme::Light, Scheme::Dark].into_iter().filter(|_| export.target.prefers_color_scheme)
    {
        if let Some(mode) =
            theme.modes.iter().position(|mode| mode.scheme == Some(scheme)).filter(|&mode| mode > 0)
        {
            let inner: String = block(&format!(":root{unchosen}"), body(mode))
                .trim_start()
                .lines()
                .map(|line| format!("  {line}\n"))
                .collect();
            css += &block(&format!("@media (prefers-color-scheme: {})", scheme.name()), inner);
        }
    }
    Ok(css)
}

fn selectors(export: &Export) -> Result<Vec<String>> {
    let pattern =
        export.target.selector.as_deref().unwrap_or(".theme-{name}").replace("{theme}", "{name}");
    if !pattern.contains("{name}") {
        return Err(Error::usage("the selector needs {name} in it, as in [data-theme={name}]"));
    }
    let mut taken = FxHashSet::default();
    let selector = |(index, mode): (usize, &Mode)| {
        let mut name = if mode.name.bytes().all(is_name_byte) {
            mode.name.clone()
        } else {
            words::kebab(&mode.name)
        };
        while name.is_empty() || !taken.insert(name.clone()) {
            name += &format!("-{index}");
        }
        let name = escape::css_name(&name);
        // A leading digit would make an unquoted attribute value or a bare class invalid.
        let name = match name.as_bytes() {
            [digit @ b'0'..=b'9', ..] if !pattern.contains("-{name}") => {
                format!("\\{digit:06x}{}", &name[1..])
            }
            _ => name.into_owned(),
        };
        pattern.replace("{name}", &name)
    };
    Ok(export.theme.modes.iter().enumerate().map(selector).collect())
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
