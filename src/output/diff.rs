//! Unified diffs that `git apply` takes. They are made of bytes, so any code page survives.

use std::path::Path;

use similar::{Algorithm, DiffOp, DiffTag};

use crate::base::paint::{BAD, FAINT, GOOD, Paint, STRONG};
use crate::base::text::escape;

const CONTEXT_LINES: usize = 3;

pub fn unified(path: &Path, old: &[u8], new: &[u8]) -> Vec<u8> {
    let [old, new] = [old, new].map(lines);
    let mut diff = format!("--- {}\n+++ {}\n", label("a", path), label("b", path)).into_bytes();
    for hunk in similar::group_diff_ops(operations(&old, &new), CONTEXT_LINES) {
        diff.extend(format!("{}\n", similar::udiff::UnifiedHunkHeader::new(&hunk)).bytes());
        for (tag, old_range, new_range) in hunk.iter().map(DiffOp::as_tag_tuple) {
            match tag {
                DiffTag::Equal => push_lines(&mut diff, b' ', &old[old_range]),
                _ => {
                    push_lines(&mut diff, b'-', &old[old_range]);
                    push_lines(&mut diff, b'+', &new[new_range]);
                }
            }
        }
    }
    diff
}

fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    let mut start = 0;
    let ends = memchr::memchr_iter(b'\n', bytes).map(|at| at + 1).chain([bytes.len()]);
    ends.map(|end| &bytes[std::mem::replace(&mut start, end)..end])
        .filter(|line| !line.is_empty())
        .collect()
}

/// Fixes seldom join lines, and then line n is still line n: no search is needed.
fn operations(old: &[&[u8]], new: &[&[u8]]) -> Vec<DiffOp> {
    if old.len() != new.len() {
        return similar::capture_diff_slices(Algorithm::Patience, old, new);
    }
    let is_same: Vec<bool> = old.iter().zip(new).map(|(a, b)| a == b).collect();
    let mut next = 0;
    let operation = |run: &[bool]| {
        let (index, len) = (next, run.len());
        next += len;
        match run[0] {
            true => DiffOp::Equal { old_index: index, new_index: index, len },
            false => {
                DiffOp::Replace { old_index: index, old_len: len, new_index: index, new_len: len }
            }
        }
    };
    is_same.chunk_by(bool::eq).map(operation).collect()
}

fn push_lines(diff: &mut Vec<u8>, sign: u8, lines: &[&[u8]]) {
    for line in lines {
        diff.push(sign);
        diff.extend_from_slice(line);
        if !line.ends_with(b"\n") {
            diff.extend_from_slice(b"\n\\ No newline at end of file\n");
        }
    }
}

/// A file's name as git writes it, quoted if it has to be.
fn label(side: &str, path: &Path) -> String {
    let name = format!("{side}/{}", crate::base::paths::slashed(path));
    if path.to_str().is_some() && !name.contains(['"', '\\']) && escape::terminal(&name) == name {
        return if name.contains(' ') { name + "\t" } else { name };
    }
    let byte = |&byte: &u8| match byte {
        b'\\' if cfg!(windows) => "/".to_owned(),
        b' '..=b'~' if byte != b'"' && byte != b'\\' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!(
        "\"{side}/{}\"",
        path.as_os_str().as_encoded_bytes().iter().map(byte).collect::<String>()
    )
}

/// The diff for a person: coloured, escaped, and with a minified file's lines cut short.
pub fn for_terminal(diff: &[u8], paint: Paint) -> Vec<u8> {
    const WIDEST: usize = 400;
    let mut shown = String::new();
    for (index, line) in String::from_utf8_lossy(diff).lines().enumerate() {
        let style = match line.as_bytes().first() {
            _ if index < 2 => STRONG,
            Some(b'-') => BAD.effects(anstyle::Effects::new()),
            Some(b'+') => GOOD,
            Some(b'@' | b'\\') => FAINT,
            _ => anstyle::Style::new(),
        };
        let cut = line.char_indices().nth(WIDEST).map(|(at, _)| at);
        paint.push(
            &mut shown,
            style,
            [&*escape::terminal(&line[..cut.unwrap_or(line.len())].replace('\t', "    "))],
        );
        shown.push_str(if cut.is_some() { "…\n" } else { "\n" });
    }
    shown.into_bytes()
}
