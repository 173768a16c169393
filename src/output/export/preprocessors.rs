//! Sass and Less: a variable for each token in the reference theme, and a map for each theme.

use super::{Export, Identifiers, NOTICE, is_inert};
use crate::base::text::words::NameStyle;
use crate::model::theme::{Token, TokenKind, split_quantity};

/// A value that the compiler can compute with, or text that it must pass on untouched.
enum Literal {
    Plain(String),
    Opaque(String),
}

fn literal(export: &Export, token: &Token, mode: usize) -> Option<Literal> {
    let value = token.value(mode)?;
    let css = export.css(token, value);
    Some(match value.color {
        Some(color) if color.in_srgb() => {
            Literal::Plain(color.to_legacy_css(color.short_opacity()))
        }
        None if token.kind != TokenKind::Other
            && split_quantity(&css).is_some()
            && !css.contains(['e', 'E']) =>
        {
            Literal::Plain(css)
        }
        None if split_quantity(&css).is_some_and(|(_, unit)| unit.ends_with("em")) => {
            Literal::Plain(css)
        }
        _ => Literal::Opaque(css),
    })
}

/// Each token with its identifier and its value in each mode.
type Rows<'a> = Vec<(&'a Token, String, Vec<Option<String>>)>;

fn rows<'a>(
    export: &mut Export<'a>,
    names: &mut Identifiers,
    quote: impl Fn(&str) -> Option<String>,
) -> Rows<'a> {
    let mut rows = Vec::new();
    for token in export.tokens.clone() {
        let in_mode = |mode| match literal(export, token, mode) {
            None => Some(None),
            Some(Literal::Plain(css)) => Some(Some(css)),
            Some(Literal::Opaque(css)) => is_inert(&css).then(|| quote(&css))?.map(Some),
        };
        match (0..export.theme.modes.len()).map(in_mode).collect() {
            Some(values) => rows.push((token, names.next(&token.name), values)),
            None => export.skip(token, "its value cannot be written safely in this language"),
        }
    }
    rows
}

fn variables(export: &Export, rows: &Rows, sigil: char) -> String {
    let line = |(token, name, values): &(&Token, String, Vec<Option<String>>)| {
        Some(format!(
            "{}{sigil}{name}: {};\n",
            export.comment(token, "//", ""),
            values[0].as_ref()?
        ))
    };
    format!("// {NOTICE}\n\n{}", rows.iter().filter_map(line).collect::<String>())
}

fn members(rows: &Rows, mode: usize, line: impl Fn(&str, &str) -> String) -> String {
    rows.iter().filter_map(|(_, name, values)| Some(line(name, values[mode].as_ref()?))).collect()
}

pub fn scss(export: &mut Export) -> String {
    let quote = |css: &str| {
        Some(format!(
            "#{{\"{}\"}}",
            css.replace('\\', "\\\\").replace('"', "\\\"").replace("#{", "\\#{")
        ))
    };
    let rows = rows(export, &mut Identifiers::new(NameStyle::Kebab, "themes"), quote);
    let mut themes = Identifiers::new(NameStyle::Kebab, "");
    let mut scss = variables(export, &rows, '$') + "\n$themes: (\n";
    for (index, mode) in export.theme.modes.iter().enumerate() {
        let members = members(&rows, index, |name, value| format!("    \"{name}\": {value},\n"));
        scss += &format!("  \"{}\": (\n{members}  ),\n", themes.next(&mode.name));
    }
    scss + ");\n"
}

pub fn less(export: &mut Export) -> String {
    // Less has no escapes in `~"…"`, and interpolates inside it.
    let quote = |css: &str| {
        let quote = ['"', '\''].into_iter().find(|quote| !css.contains(*quote))?;
        (!css.contains("@{") && !css.contains("${") && !css.contains('`'))
            .then(|| format!("~{quote}{css}{quote}"))
    };
    let mut names = Identifiers::new(
        NameStyle::Kebab,
        "import plugin charset media supports namespace page arguments",
    );
    let themes: Vec<String> =
        export.theme.modes.iter().map(|mode| names.next(&format!("theme-{}", mode.name))).collect();
    let rows = rows(export, &mut names, quote);
    let map = |(mode, theme): (usize, &String)| {
        format!(
            "\n@{theme}: {{\n{}}}\n",
            members(&rows, mode, |name, value| format!("  @{name}: {value};\n"))
        )
    };
    variables(export, &rows, '@') + &themes.iter().enumerate().map(map).collect::<String>()
}
