//! One self-contained page that shows every token in every theme.

use super::{Export, NOTICE, is_inert};
use crate::base::text::counted;
use crate::base::text::escape::xml;
use crate::model::theme::{Token, TokenKind, Value};

const STYLE: &str = "body{font:15px/1.5 system-ui,sans-serif;margin:2rem}table{border-collapse:collapse;width:100%}\
th,td{padding:.5rem .75rem;text-align:left;vertical-align:top;border-bottom:1px solid #8884;overflow-wrap:anywhere}\
tbody th{font-weight:400}small{display:block;opacity:.75}.dark{background:#16181c;color:#eee}\
.sample{display:block;min-width:3rem;width:max-content;min-height:1.75rem;margin-bottom:.25rem;outline:1px solid #8884}";

pub fn write(export: &Export) -> String {
    let theme = export.theme;
    let class = |mode: usize| if theme.looks_dark(mode) { " class=\"dark\"" } else { "" };
    // The policy keeps a `url()` in a token from loading anything.
    let mut page = format!(
        "<!doctype html>\n<!-- huelint-disable -- {NOTICE} -->\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>Design tokens</title>\n<style>{STYLE}</style>\n<h1>Design tokens</h1>\n<p>{} in {}</p>\n",
        counted(export.tokens.len(), "token"),
        counted(theme.modes.len(), "theme")
    );
    for kind in TokenKind::ALL {
        let tokens: Vec<&&Token> =
            export.tokens.iter().filter(|token| token.kind == kind).collect();
        if tokens.is_empty() {
            continue;
        }
        page += &format!("<h2>{}</h2>\n<table>\n<thead><tr><th>Token</th>", kind.name());
        for (index, mode) in theme.modes.iter().enumerate() {
            page += &format!("<th{}>{}</th>", class(index), xml(&mode.name));
        }
        page += "</tr></thead>\n<tbody>\n";
        for token in tokens {
            page += &format!("<tr><th><code>{}</code>{}</th>", xml(&token.name), notes(token));
            for mode in 0..theme.modes.len() {
                let content = token
                    .value(mode)
                    .map_or_else(|| "missing".to_owned(), |value| cell(kind, value));
                page += &format!("<td{}>{content}</td>", class(mode));
            }
            page += "</tr>\n";
        }
        page += "</tbody>\n</table>\n";
    }
    page + "</html>\n"
}

fn notes(token: &Token) -> String {
    let deprecation =
        token.about.deprecation.as_ref().map(|reason| format!("Deprecated. {reason}"));
    let notes = std::iter::once(token.about.description.clone()).chain(deprecation);
    notes
        .filter(|note| !note.is_empty())
        .map(|note| format!("<small>{}</small>", xml(&note)))
        .collect()
}

fn cell(kind: TokenKind, value: &Value) -> String {
    let shown_by = match kind {
        TokenKind::Color | TokenKind::Gradient => Some(("background", "")),
        TokenKind::Shadow => Some(("box-shadow", "")),
        TokenKind::Border => Some(("border", "")),
        TokenKind::FontFamily => Some(("font-family", "Sample")),
        TokenKind::FontWeight => Some(("font-weight", "Sample")),
        TokenKind::Typography => Some(("font", "Sample")),
        _ => None,
    };
    let sample = shown_by.filter(|_| is_inert(&value.css)).map(|(property, text)| {
        format!("<span class=\"sample\" style=\"{property}:{}\">{text}</span>", xml(&value.css))
    });
    let alias = value.alias.as_ref().map(|alias| format!("<small>from {}</small>", xml(alias)));
    format!(
        "{}<code>{}</code>{}",
        sample.unwrap_or_default(),
        xml(&value.shown()),
        alias.unwrap_or_default()
    )
}
