//! Reads import statements, and lists the paths that each could mean.

use std::path::{Path, PathBuf};

use crate::base::paths::normalize;
use crate::base::text::{as_call, split_parenthesized, split_top_level, unquote};
use crate::model::syntax::lexer::{Lexed, Lexeme, Lexer};
use crate::model::syntax::{Dialect, Kind, NodeId, Sheet};

/// Splits `"path" as x with (…)` after the path.
pub fn split_path(text: &str) -> (&str, &str) {
    let path = split_top_level(text.trim_start(), b' ')[0];
    let path = path.split(['\n', '\r']).next().unwrap_or(path);
    (unquote(path), text.trim_start()[path.len()..].trim())
}

/// The items of a list of imports, each without the comments around it.
fn listed(prelude: &str, dialect: Dialect) -> Vec<&str> {
    let tokens: Vec<Lexed> = Lexer::whole(prelude, dialect).collect();
    let mut items = Vec::new();
    for item in tokens.split(|token| token.lexeme == Lexeme::Punctuation(b',')) {
        let (Some(first), Some(last)) = (item.first(), item.last()) else { continue };
        // Without quotes, as indented Sass allows, a path is many tokens.
        let end = if first.lexeme == Lexeme::Text { first.span.end } else { last.span.end };
        items.push(&prelude[first.span.start..end]);
    }
    items
}

/// The stylesheets that a statement compiles in, as written. Plain CSS imports are left out.
pub fn specifiers<'a>(sheet: &Sheet<'a>, id: NodeId) -> Vec<&'a str> {
    let (node, prelude) = (sheet.node(id), sheet.value(id));
    let written = match (node.kind, sheet.head(id)) {
        (Kind::Import, "@use" | "@forward") => return vec![split_path(prelude).0],
        (Kind::Import, _) if node.dialect == Dialect::Less => {
            let (options, rest) = split_parenthesized(prelude).unwrap_or(("", prelude));
            let path = split_path(rest).0;
            let path = as_call(path).map_or(path, |(_, inside)| unquote(inside.trim()));
            if options.contains("less") {
                return vec![path];
            }
            if options.contains("css") || options.contains("inline") {
                Vec::new()
            } else {
                vec![path]
            }
        }
        (Kind::Import, _) => {
            listed(prelude, node.dialect).into_iter().map(|part| split_path(part).0).collect()
        }
        (Kind::Include, name) if name.ends_with("load-css") => {
            let arguments = split_parenthesized(prelude).map_or("", |(inside, _)| inside);
            vec![unquote(split_top_level(arguments, b',')[0])]
        }
        _ => Vec::new(),
    };
    let is_css =
        |path: &str| path.ends_with(".css") || path.starts_with("url(") || path.contains("//");
    written.into_iter().filter(|path| !is_css(path)).collect()
}

/// The files that `specifier` may name inside `folder`, in the compiler's order of preference.
pub fn candidates(folder: &Path, specifier: &str, dialect: Dialect) -> Vec<PathBuf> {
    let path = normalize(&folder.join(specifier));
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let (extensions, prefixes): (&[&str], &[&str]) = match dialect {
        Dialect::Less => (&["less"], &[""]),
        Dialect::Stylus => (&["styl"], &[""]),
        _ => (&["scss", "sass"], &["", "_"]),
    };
    let has_extension = crate::base::paths::has_extension(&path, extensions);
    let mut all = Vec::new();
    for prefix in prefixes {
        match has_extension {
            true => all.push(path.with_file_name(format!("{prefix}{name}"))),
            false => all.extend(
                extensions
                    .iter()
                    .map(|ending| path.with_file_name(format!("{prefix}{name}.{ending}"))),
            ),
        }
    }
    for prefix in prefixes {
        all.extend(extensions.iter().map(|ending| path.join(format!("{prefix}index.{ending}"))));
    }
    all
}
