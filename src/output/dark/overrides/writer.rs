//! Writes overrides as CSS, each inside the at-rules that its original is in.

use std::fmt::Write;
use std::path::Path;

use rustc_hash::FxHashSet;

use crate::base::paths;
use crate::base::text::{as_call, escape, splice, unquote};
use crate::model::syntax::lexer::{self, Lexeme, Lexer};
use crate::model::syntax::{Dialect, Kind, Sheet};
use crate::output::dark::guard::Guard;
use crate::output::dark::rules::Rule;

/// At-rules that hold ordinary rules.
const GROUPING: [&str; 6] =
    ["@media", "@supports", "@layer", "@container", "@scope", "@starting-style"];

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Override {
    /// What stands before each `{` around it, from the outermost inwards.
    heads: Vec<String>,
    declarations: Vec<String>,
    /// It applies only on pages that have such an element.
    pub only_with: Option<String>,
}

impl Override {
    /// An empty block in the rule's place. `None` if no selector can limit it to one theme.
    pub fn around(sheet: &Sheet, rule: &Rule) -> Option<Self> {
        if !rule.context.is_known() || rule.context.is_outside_rules() {
            return None;
        }
        let plain = |text| lexer::without_comments(text, Dialect::Css).trim().to_owned();
        let mut heads = Vec::new();
        for block in std::iter::once(rule.block).chain(sheet.ancestors(rule.block)) {
            let head = sheet.head(block);
            match sheet.node(block).kind {
                Kind::Root => {}
                Kind::Rule => heads.push(plain(head)),
                Kind::AtRule if GROUPING.iter().any(|own| head.eq_ignore_ascii_case(own)) => {
                    let prelude = plain(sheet.value(block));
                    heads.push(format!("{head} {prelude}").trim_end().to_owned());
                }
                _ => return None,
            }
        }
        heads.reverse();
        Some(Self { heads, declarations: Vec::new(), only_with: None })
    }

    pub fn has_declarations(&self) -> bool {
        !self.declarations.is_empty()
    }

    pub fn push(&mut self, property: &str, value: &str, is_important: bool) {
        let flag = if is_important { " !important" } else { "" };
        self.declarations.push(format!("{property}: {value}{flag};"));
    }
}

#[derive(Default)]
pub struct Writer {
    sections: Vec<(String, Vec<Override>)>,
    /// Many pages repeat a `style` attribute.
    attributes: FxHashSet<Override>,
}

impl Writer {
    pub fn section(&mut self, title: &str, mut blocks: Vec<Override>) {
        blocks.retain(|block| {
            let is_attribute = block.heads[0].starts_with("[style=");
            block.has_declarations() && (!is_attribute || self.attributes.insert(block.clone()))
        });
        if !blocks.is_empty() {
            self.sections.push((title.to_owned(), blocks));
        }
    }

    pub fn finish(self, guards: &[Guard]) -> String {
        let mut css = String::new();
        for guard in guards {
            for (title, blocks) in &self.sections {
                css.push('\n');
                if !title.is_empty() {
                    let _ = writeln!(css, "/* {} */", escape::comment(title));
                }
                write_blocks(&mut css, blocks, guard);
            }
        }
        // Inside a string, `<\/` is the same text but cannot close a <style> element.
        css.replace("</", "<\\/")
    }
}

/// Neighbours share the at-rules that they have in common.
fn write_blocks(css: &mut String, blocks: &[Override], guard: &Guard) {
    let mut open: Vec<String> = Vec::new();
    let close_down_to = |css: &mut String, open: &mut Vec<String>, depth: usize| {
        while open.len() > depth {
            open.pop();
            let _ = writeln!(css, "{}}}", "  ".repeat(open.len()));
        }
    };
    for block in blocks {
        let mut heads = Vec::from_iter(guard.media.map(|query| format!("@media {query}")));
        heads.extend(block.heads.iter().cloned());
        let Some(outermost) = heads.iter_mut().find(|head| !head.starts_with('@')) else {
            continue;
        };
        *outermost = match &block.only_with {
            Some(element) => guard.with_element(element).selectors(outermost),
            None => guard.selectors(outermost),
        };
        let shared = open.iter().zip(&heads).take_while(|(a, b)| a == b).count();
        close_down_to(css, &mut open, shared);
        for head in heads.into_iter().skip(shared) {
            let indent = "  ".repeat(open.len());
            let _ = writeln!(css, "{indent}{} {{", head.replace('\n', &format!("\n{indent}")));
            open.push(head);
        }
        for declaration in &block.declarations {
            let _ = writeln!(css, "{}{declaration}", "  ".repeat(open.len()));
        }
    }
    close_down_to(css, &mut open, 0);
}

/// The value with each relative URL as seen from the built file. `base` leads from there to the
/// folder of the sheet that the value is from.
pub fn rebased(value: &str, base: &Path) -> String {
    let tokens = Lexer::whole(value, Dialect::Css).filter(|token| token.lexeme == Lexeme::Text);
    let edits = tokens.filter_map(|token| {
        let source = token.span.of(value);
        let call = as_call(source).map(|(_, inside)| inside.trim());
        let url = unquote(call.unwrap_or(source));
        if url.starts_with(['/', '#']) || url.contains(':') {
            return None;
        }
        let url = escape::css_string(&paths::slashed(&base.join(url)));
        Some((token.span, if call.is_some() { format!("url({url})") } else { url }))
    });
    splice(value, edits).map_or_else(|| value.to_owned(), |spliced| spliced.text)
}
