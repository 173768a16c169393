//! Keeps text from stylesheets and themes as text in each kind of output.

use std::borrow::Cow;

use super::is_name_byte;

fn replace_each<'a>(
    text: &'a str,
    replacement: impl Fn(char) -> Option<Cow<'static, str>>,
) -> Cow<'a, str> {
    if text.chars().all(|character| replacement(character).is_none()) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        match replacement(character) {
            Some(other) => escaped.push_str(&other),
            None => escaped.push(character),
        }
    }
    Cow::Owned(escaped)
}

/// Control characters, line separators and the marks that reorder text.
fn is_invisible(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// One line that cannot move the cursor or set colours.
pub fn terminal(text: &str) -> Cow<'_, str> {
    // In UTF-8, each invisible character begins with one of these bytes.
    if !text.bytes().any(|byte| matches!(byte, ..b' ' | 0x7f | 0xc2 | 0xe2)) {
        return Cow::Borrowed(text);
    }
    replace_each(text, |character| match character {
        '\t' | '\n' | '\r' => Some(" ".into()),
        _ => is_invisible(character).then_some("\u{fffd}".into()),
    })
}

/// The start of a line in a log, which a CI runner must not take for a command of its own.
pub fn log_line(text: &str) -> Cow<'_, str> {
    let line = terminal(text);
    if line.trim_start().starts_with("::") { line.replacen("::", "\\::", 1).into() } else { line }
}

/// Content or a quoted attribute of XML or HTML.
pub fn xml(text: &str) -> Cow<'_, str> {
    replace_each(text, |character| match character {
        '&' | '<' | '>' | '"' | '\'' | '\n' | '\r' | '\t' => {
            Some(format!("&#{};", u32::from(character)).into())
        }
        '\u{fffe}' | '\u{ffff}' => Some("\u{fffd}".into()),
        _ => is_invisible(character).then_some("\u{fffd}".into()),
    })
}

/// Inline Markdown, also inside a table cell.
pub fn markdown(text: &str) -> Cow<'_, str> {
    replace_each(text, |character| match character {
        '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '!' | '@' | '$' => {
            Some(format!("\\{character}").into())
        }
        _ => is_invisible(character).then_some(" ".into()),
    })
}

/// The message of a GitHub workflow command, or one of its properties.
pub fn workflow_command(text: &str, is_property: bool) -> Cow<'_, str> {
    replace_each(text, |character| match character {
        ':' | ',' if !is_property => None,
        '%' | '\r' | '\n' | ':' | ',' => Some(format!("%{:02X}", u32::from(character)).into()),
        _ => is_invisible(character).then_some("\u{fffd}".into()),
    })
}

/// A custom property's name, with its dashes, as a CSS identifier.
pub fn css_name(name: &str) -> Cow<'_, str> {
    if name.bytes().all(|byte| byte.is_ascii() && is_name_byte(byte)) {
        return Cow::Borrowed(name);
    }
    // Hex escapes also keep quotes and angle brackets out of an enclosing HTML file.
    replace_each(name, |character| {
        let plain = u8::try_from(character).map_or(true, is_name_byte) && !is_invisible(character);
        (!plain).then(|| format!("\\{:06x}", u32::from(character)).into())
    })
}

/// A quoted CSS string that is also inert in Sass, Less and a `<style>` element.
pub fn css_string(text: &str) -> String {
    let body = replace_each(text, |character| {
        (is_invisible(character) || "\"\\<{}@$".contains(character))
            .then(|| format!("\\{:06x}", u32::from(character)).into())
    });
    format!("\"{body}\"")
}

/// One line that cannot end, nest or interpolate in a comment of any language we write.
pub fn comment(text: &str) -> String {
    let line = terminal(text).replace("*/", "* /").replace("/*", "/ *").replace("#{", "# {");
    // Sass takes a replacement character for damaged UTF-8.
    line.replace('\u{fffd}', " ").replace('<', "‹").replace('\\', "∖")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hostile_text_stays_text() {
        assert_eq!(terminal("a\x1b[2Jb\n"), "a\u{fffd}[2Jb ");
        assert_eq!(terminal("ΔE\u{9b}"), "ΔE\u{fffd}");
        assert_eq!(terminal("ΔE\u{202e}"), "ΔE\u{fffd}");
        assert_eq!(workflow_command("a:b,%\n", true), "a%3Ab%2C%25%0A");
        assert_eq!(css_name("--a)b"), "--a\\000029b");
        assert_eq!(comment("*/*/</style>"), "* / * /‹/style>");
    }
}
