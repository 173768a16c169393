//! Finds a token in YAML by its lines' indentation, so that comments and layout stay as they are.

use super::keys::{Keys, Paths};
use crate::base::text::{Span, unquote};
use crate::output::codemod::edited;

/// `key: …`, with the deeper lines that follow it.
struct Member {
    keys: Keys,
    key: Span,
    lines: Span,
    indent: usize,
}

fn entries(text: &str) -> Vec<Member> {
    let mut all: Vec<Member> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    for line in text.split_inclusive('\n') {
        let content = line.trim_start();
        if content.is_empty() || content.starts_with('#') {
            continue;
        }
        let (indent, lines) = (line.len() - content.len(), Span::of_slice(text, line));
        open.retain(|&outer| all[outer].indent < indent);
        open.iter().for_each(|&outer| all[outer].lines.end = lines.end);
        let Some((key, _)) = content.split_once(':') else { continue };
        let mut keys = open.last().map(|&outer| all[outer].keys.clone()).unwrap_or_default();
        let key = unquote(key.trim_end());
        keys.push(key.to_owned());
        open.push(all.len());
        all.push(Member { keys, key: Span::of_slice(text, key), lines, indent });
    }
    all
}

pub fn change(
    text: &str,
    paths: &Paths,
    old: &[String],
    new: Option<&[String]>,
) -> Result<String, String> {
    let mut edits = Vec::new();
    for entry in entries(text).into_iter().filter(|entry| paths.is_token_at(&entry.keys, old)) {
        edits.push(match new.and_then(<[String]>::split_last) {
            None => (entry.lines, String::new()),
            Some((key, groups)) if *groups == old[..old.len() - 1] => (entry.key, key.clone()),
            Some(_) => {
                return Err("a token in YAML cannot be moved to another group; move it by hand, and run this again for its uses".into());
            }
        });
    }
    Ok(edited(text, edits))
}
