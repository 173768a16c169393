//! Fills references such as `{{color.brand}}` or `{{--color-brand}}` in any text file.

use std::path::Path;

use super::is_inert;
use crate::base::paths::has_extension;
use crate::base::text::{Lines, closest, escape, is_name_byte};
use crate::model::settings::variable_name;
use crate::model::theme::{Theme, Token};

/// `path` tells the kind of file, and so how a value has to be escaped in it.
pub fn fill(template: &str, path: &Path, theme: &Theme, mode: usize) -> Result<String, String> {
    let (mut filled, mut rest) = (String::new(), template);
    while let Some((before, after)) = rest.split_once("{{") {
        filled.push_str(before);
        let length =
            after.bytes().take_while(|&byte| is_name_byte(byte) || b"./ ".contains(&byte)).count();
        let reference = after[..length].trim();
        // Other double braces, as in `style={{ top: 0 }}`, are the file's own.
        if reference.is_empty() || !after[length..].starts_with("}}") {
            filled.push('{');
            rest = &rest[before.len() + 1..];
            continue;
        }
        let at = |cause: String| {
            format!("line {}: {cause}", Lines::new(template).line(template.len() - after.len()))
        };
        let token = find(theme, reference).map_err(at)?;
        let value = token.value(mode).ok_or_else(|| {
            at(format!(
                "{} has no value in the {} theme; give it one",
                token.name, theme.modes[mode].name
            ))
        })?;
        let text = escaped(&value.shown(), path).ok_or_else(|| {
            at(format!("the value of {} cannot be written safely in this kind of file", token.name))
        })?;
        filled.push_str(&text);
        rest = &after[length + 2..];
    }
    Ok(filled + rest)
}

fn find<'a>(theme: &'a Theme, reference: &str) -> Result<&'a Token, String> {
    let by_path = || {
        theme
            .tokens
            .iter()
            .find(|token| token.path().iter().map(String::as_str).eq(reference.split(['.', '/'])))
    };
    by_path().or_else(|| theme.token(&variable_name(reference))).ok_or_else(|| {
        match closest(
            &variable_name(&reference.replace('.', "-")),
            theme.tokens.iter().map(|token| &*token.name),
        ) {
            Some(name) => format!("there is no token `{reference}`; did you mean `{name}`?"),
            None => format!("there is no token `{reference}`; `huelint theme list` shows them"),
        }
    })
}

fn escaped(value: &str, path: &Path) -> Option<String> {
    const MARKUP: [&str; 9] =
        ["svg", "xml", "html", "htm", "xhtml", "plist", "xaml", "storyboard", "mjml"];
    const WITH_STRINGS: [&str; 14] = [
        "json",
        "jsonc",
        "json5",
        "webmanifest",
        "js",
        "mjs",
        "cjs",
        "jsx",
        "ts",
        "tsx",
        "yaml",
        "yml",
        "toml",
        "kt",
    ];
    // Such a value, like every colour, means the same in any language's string.
    let is_plain = |c: char| c.is_alphanumeric() || " #%(),./-_".contains(c);
    if value.chars().all(is_plain) {
        Some(value.to_owned())
    } else if has_extension(path, &MARKUP) {
        // It may stand in a `style`, which it must not end.
        is_inert(value).then(|| escape::xml(value).replace('\'', "&#39;"))
    } else if has_extension(path, &WITH_STRINGS) {
        Some(
            value
                .chars()
                .map(|c| if is_plain(c) { c.to_string() } else { super::native::utf16_escape(c) })
                .collect(),
        )
    } else if has_extension(path, &["css", "scss", "less"]) {
        (is_inert(value) && !value.contains('{')).then(|| value.replace("</", "<\\/"))
    } else {
        (has_extension(path, &["txt", "md"]) && !value.contains(char::is_control)).then(|| {
            if has_extension(path, &["md"]) {
                escape::markdown(value).into_owned()
            } else {
                value.to_owned()
            }
        })
    }
}
