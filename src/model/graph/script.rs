//! Finds a script's imports by searching its text.
//!
//! An application has many more scripts than stylesheets, and parsing them all would take longer
//! than the rest of a run. An import that is missed leaves its file without an importer.

use std::path::Path;

use memchr::memmem;

use crate::base::paths;
use crate::base::text::{Span, is_name_byte};

/// Each specifier with its offset, in source order.
pub(super) fn imports(text: &str) -> Vec<(usize, &str)> {
    let mut found = Vec::new();
    for keyword in ["import", "from", "require"] {
        for start in memmem::find_iter(text.as_bytes(), keyword) {
            found.extend(specifier_after(text, start, keyword).map(|own| (start, own)));
        }
    }
    if found.is_empty() {
        return found;
    }
    found.sort_unstable();
    let comments = block_comments(text);
    found.retain(|&(start, _)| {
        let begun = comments.partition_point(|comment| comment.start <= start);
        let line = line_before(text, start).trim_start();
        comments[..begun].last().is_none_or(|comment| comment.end <= start)
            && !["//", "import type ", "export type "].iter().any(|own| line.starts_with(own))
    });
    found
}

/// The string in `import "a"`, `import("a")`, `from "a"` or `require("a")`.
fn specifier_after<'a>(text: &'a str, start: usize, keyword: &str) -> Option<&'a str> {
    const LONGEST: usize = 300;
    let before = text.as_bytes()[..start].last();
    if before.is_some_and(|&byte| is_name_byte(byte) || b".@$\"'".contains(&byte)) {
        return None;
    }
    let rest = text[start + keyword.len()..].trim_start();
    let rest = match (keyword, rest.strip_prefix('(')) {
        ("from", Some(_)) | ("require", None) => return None,
        // A bundler's hint comes first: `import(/* webpackChunkName: "a" */ "./a")`.
        (_, Some(call)) if call.trim_start().starts_with("/*") => {
            let end = call.as_bytes().windows(2).take(LONGEST).position(|own| own == b"*/")?;
            call[end + 2..].trim_start()
        }
        (_, Some(call)) => call.trim_start(),
        (_, None) => rest,
    };
    let quote = *rest.as_bytes().first().filter(|first| b"\"'`".contains(first))?;
    let length = rest.bytes().skip(1).take(LONGEST).position(|byte| byte == quote)?;
    // Webpack's loaders come before the path, as in `!style-loader!./a.css`.
    let specifier = rest[1..=length].rsplit('!').next()?;
    (!specifier.is_empty() && !specifier.contains(['\n', '{'])).then_some(specifier)
}

/// The part of the line before `offset`. A long one, as in a bundle, is cut.
fn line_before(text: &str, offset: usize) -> &str {
    const LONGEST: usize = 200;
    let near = &text[text.ceil_char_boundary(offset.saturating_sub(LONGEST))..offset];
    near.rsplit(['\n', '\r']).next().unwrap_or(near)
}

/// Those that begin a line. Elsewhere `/*` is as likely in a glob.
fn block_comments(text: &str) -> Vec<Span> {
    let mut comments: Vec<Span> = Vec::new();
    for start in memmem::find_iter(text.as_bytes(), "/*") {
        let is_inside = comments.last().is_some_and(|last| start < last.end);
        if !is_inside && line_before(text, start).trim().is_empty() {
            let length = memmem::find(&text.as_bytes()[start..], b"*/");
            comments.push(Span::new(start, length.map_or(text.len(), |length| start + length)));
        }
    }
    comments
}

/// Whether it has `<html>` as JSX, like the root layout or the error page of a Next.js app.
pub(super) fn renders_document(text: &str, path: &Path) -> bool {
    let is_element = |start: usize| {
        let before = line_before(text, start).trim();
        (before.is_empty() || before.ends_with("return") || before.ends_with('('))
            && text[start + "<html".len()..].starts_with(['>', ' ', '\r', '\n'])
    };
    paths::has_extension(path, &["jsx", "tsx"])
        && memmem::find_iter(text.as_bytes(), "<html").any(is_element)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_to_import() {
        let script = r#"
            import './a.css'; import B, {
              c } from "b"
            export * from './c'; const glob = 'src/**/*.js'
            const d = () => import(/* webpackChunkName: "d" */ `./d.vue`), e = require('!raw!./e.css')
            // import './no.css'
            /*
            import './no.css'
            */
            import type { F } from './no'
            Array.from('no'); import(`./${no}.css`); css`@import "no";`; a = { 'from': 'no' }
        "#;
        let found = Vec::from_iter(imports(script).into_iter().map(|(_, own)| own));
        assert_eq!(found, ["./a.css", "b", "./c", "./d.vue", "./e.css"]);
        assert_eq!(imports("import 'a'\r// import 'no'\rimport 'b'").len(), 2);
    }

    #[test]
    fn html_as_an_element_and_not_in_a_string() {
        assert!(renders_document("return (\n  <html lang='en'>", "a.tsx".as_ref()));
        assert!(!renders_document("// Goes on <html>.\nwrite('<html>')", "a.tsx".as_ref()));
    }
}
