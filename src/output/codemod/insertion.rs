//! Adds declarations to a stylesheet, laid out like those that it has.

use super::{Edit, removal};
use crate::base::text::Span;
use crate::model::syntax::{Dialect, NodeId, Sheet};

fn line_end(text: &str) -> &'static str {
    if text.contains("\r\n") { "\r\n" } else { "\n" }
}

/// After the block's last custom property. The declarations have no semicolons.
pub fn after_last_property(sheet: &Sheet, block: NodeId, declarations: &[String]) -> Option<Edit> {
    let last = sheet.children(block).filter(|&id| sheet.head(id).starts_with("--")).last()?;
    let (text, node, whole) = (sheet.text, sheet.node(last), removal::extent(sheet, last)?);
    let before = &text[..whole.start];
    let indentation = &before[before.trim_end_matches([' ', '\t']).len()..];
    let begins_line = before.trim_end_matches([' ', '\t']).ends_with('\n');
    let gap = [if begins_line { line_end(text) } else { "" }, indentation].concat();

    let is_closed = text[node.value.end..].trim_start().starts_with(';');
    let is_indented = matches!(node.dialect, Dialect::Sass | Dialect::Stylus);
    let (at, opening, closing) = match (is_closed, is_indented) {
        (true, _) => (whole.end, "", ";"),
        (false, true) => (whole.end, "", ""),
        (false, false) => (node.value.end, ";", ""),
    };
    let added = declarations.iter().map(|own| [opening, &gap, own, closing].concat());
    Some((Span::new(at, at), added.collect()))
}

/// `heads` are the blocks around the declarations, from the outermost inwards.
pub fn block_at_end(text: &str, heads: &[&str], declarations: &[String]) -> Edit {
    let first = text.lines().find(|line| line.starts_with([' ', '\t']) && line.ends_with(';'));
    let step = first.map_or("  ", |line| &line[..line.len() - line.trim_start().len()]);
    let step = if step.starts_with('\t') { "\t" } else { &step[..step.len().min(4)] };
    let mut lines = Vec::from_iter(
        heads.iter().enumerate().map(|(depth, head)| format!("{}{head} {{", step.repeat(depth))),
    );
    lines.extend(declarations.iter().map(|own| format!("{}{own};", step.repeat(heads.len()))));
    lines.extend((0..heads.len()).rev().map(|depth| step.repeat(depth) + "}"));
    // A file that lacks its last line end keeps lacking it, so that several blocks can be added.
    let block = if text.ends_with('\n') {
        format!("\n{}\n", lines.join("\n"))
    } else {
        format!("\n\n{}", lines.join("\n"))
    };
    (Span::new(text.len(), text.len()), block.replace('\n', line_end(text)))
}
