//! Takes a statement that failed out of a theme, so that whatever depends on it fails in turn.
//!
//! Removing it would not do: the variable would keep its earlier value, or take a library's
//! `!default`. So the variable gets a value that stands for unknown, and reading that is an error.
//!
//! ```text
//! $ink: fails();                      $ink: huelint-unknown;
//! :root { --ink: #{$ink} }     →      :root { --ink: #{(if($ink == huelint-unknown, $huelint-unknown-0, $ink))} }
//! ```
//!
//! The number says which failure it was, so that a warning can name the first cause.

use indexmap::{IndexMap, IndexSet};

use super::{Texts, blank, start_of};
use crate::base::text::{
    Span, is_name_byte, splice, split_name, split_parenthesized, split_top_level,
};
use crate::model::syntax::{self, Dialect, Kind, NodeId, Sheet, Syntax};

pub const UNKNOWN: &str = "huelint-unknown";

#[derive(Clone, Copy, PartialEq)]
pub enum Loss {
    Nothing,
    /// A value, or a call that may have defined tokens.
    Something,
    /// Definitions of tokens, perhaps a whole theme's.
    Tokens,
}

/// The number of the earlier failure that a text names.
pub fn cause_in(text: &str) -> Option<usize> {
    text.split_once(UNKNOWN)?.1.split(['-', '.']).nth(1)?.parse().ok()
}

pub struct Removal {
    pub edit: (Span, String),
    pub loss: Loss,
    /// The variables that are now unknown, without their `$` and their namespace.
    pub variables: Vec<String>,
}

/// Sass treats `-` and `_` in a name as the same.
fn bare_name(written: &str) -> String {
    written.rsplit(['.', '$']).next().unwrap_or(written).replace('_', "-")
}

/// How to remove the innermost statement at `offset`, for the failure with the number `cause`.
pub fn removal(sheet: &Sheet, offset: usize, cause: usize, texts: &Texts) -> Option<Removal> {
    let id = sheet.ids().skip(1).take_while(|&id| start_of(sheet, id) <= offset).last()?;
    let mut outer = std::iter::once(id).chain(sheet.ancestors(id));
    if let Some(function) = outer.find(|&block| sheet.node(block).kind == Kind::Function) {
        let edit = uncallable(sheet, function, cause);
        return Some(Removal { edit, loss: Loss::Nothing, variables: Vec::new() });
    }
    let (node, head) = (sheet.node(id), sheet.head(id));
    if node.kind == Kind::Declaration && head.starts_with("--") && !head.contains('{') {
        // The reader takes a variable that is left in a value for an unknown value.
        let edit = in_place_of(sheet, node.value, "$unknown".into());
        return Some(Removal { edit, loss: Loss::Something, variables: Vec::new() });
    }
    if let Some((name, value)) = configured_at(sheet, id, offset) {
        let edit = in_place_of(sheet, value, format!("{UNKNOWN}{}", flags(value.of(sheet.text))));
        return Some(Removal { edit, loss: Loss::Nothing, variables: vec![bare_name(name)] });
    }
    Some(whole_statement(sheet, id, texts))
}

/// An edit that keeps the numbers of the lines.
fn in_place_of(sheet: &Sheet, span: Span, mut text: String) -> (Span, String) {
    let lines = span.of(sheet.text).matches('\n').count();
    text.push_str(&"\n".repeat(lines.saturating_sub(text.matches('\n').count())));
    (span, text)
}

fn flags(value: &str) -> String {
    let given = [" !default", " !global"].into_iter();
    given.filter(|flag| value.contains(flag.trim())).collect()
}

/// A call of a function that is gone would stay as text. One that lacks an argument fails.
fn uncallable(sheet: &Sheet, function: NodeId, cause: usize) -> (Span, String) {
    const MORE_THAN_ANY_CALL_HAS: usize = 64;
    let parameters: Vec<String> =
        (0..MORE_THAN_ANY_CALL_HAS).map(|index| format!("${UNKNOWN}-{cause}-{index}")).collect();
    let body = if sheet.node(function).dialect == Dialect::Sass { "" } else { " {}" };
    let text = format!("@function {}({}){body}", sheet.head(function), parameters.join(", "));
    in_place_of(sheet, blank(sheet, function).0, text)
}

/// The variable and its value in `@use "lib" with ($name: value)`, if the offset is in that value.
fn configured_at<'a>(sheet: &Sheet<'a>, id: NodeId, offset: usize) -> Option<(&'a str, Span)> {
    let prelude = Some(sheet.value(id)).filter(|_| sheet.node(id).kind == Kind::Import)?;
    let (pairs, _) = split_parenthesized(&prelude[prelude.find('(')?..])?;
    split_top_level(pairs, b',').into_iter().find_map(|pair| {
        let (name, value) = pair[pair.find('$')?..].split_once(':')?;
        let value = Span::of_slice(sheet.text, value);
        (value.start..=value.end).contains(&offset).then_some((name.trim(), value))
    })
}

/// What running some statements may have done.
#[derive(Default)]
struct Effects {
    defines_tokens: bool,
    /// The variables that are seen after them, as written, each with its flags.
    assigned: IndexMap<String, String>,
    /// By their names without a namespace.
    mixins: IndexSet<String>,
}

impl Effects {
    /// In a mixin only `!global` reaches the caller's variables.
    fn add(&mut self, sheet: &Sheet, statements: std::ops::Range<NodeId>, is_mixin: bool) {
        let first = statements.start;
        for id in statements {
            let (head, flags) = (sheet.head(id), flags(sheet.value(id)));
            let mut blocks = sheet.ancestors(id).take_while(|&block| block >= first);
            let is_seen = flags.contains("global")
                || head.contains('.')
                || (!is_mixin && blocks.all(|block| sheet.node(block).kind == Kind::Control));
            match sheet.node(id).kind {
                Kind::Variable if is_seen => {
                    let known = self.assigned.entry(head.to_owned()).or_insert(flags.clone());
                    // One assignment without `!default` may replace any value.
                    if !flags.contains("default") && !known.contains("global") {
                        *known = flags;
                    }
                }
                Kind::Declaration => self.defines_tokens |= head.starts_with(['-', '#']),
                Kind::Include => drop(self.mixins.insert(bare_name(head))),
                // The block that is passed in is written at the call, and may hold anything.
                Kind::Expression if head == "@content" => self.defines_tokens |= !is_mixin,
                _ => {}
            }
        }
    }

    /// Adds the bodies of the mixins that are included. Gives `false` if one is not defined.
    fn add_mixins(&mut self, texts: &Texts) -> bool {
        let (mut next, mut has_all) = (0, true);
        while let Some(name) = self.mixins.get_index(next).cloned() {
            let spellings = [name.clone(), name.replace('-', "_")];
            let mut is_defined = false;
            for (text, dialect) in texts.values() {
                if !spellings.iter().any(|spelling| text.contains(spelling)) {
                    continue;
                }
                let Ok(sheet) = syntax::parse(text, Syntax::Stylesheet(*dialect)) else { continue };
                for id in sheet.ids().filter(|&id| sheet.node(id).kind == Kind::Mixin) {
                    if bare_name(sheet.head(id)) == name {
                        is_defined = true;
                        self.add(&sheet, id + 1..sheet.node(id).end, true);
                    }
                }
            }
            has_all &= is_defined;
            next += 1;
        }
        has_all
    }
}

/// Puts unknown values for all that the statement assigns in its place.
fn whole_statement(sheet: &Sheet, id: NodeId, texts: &Texts) -> Removal {
    let node = sheet.node(id);
    // Without its `@if`, an `@else` would join the condition before it.
    let later = sheet.children(node.parent).skip_while(|&sibling| sibling <= id);
    let last = later.take_while(|&sibling| sheet.head(sibling) == "@else").last().unwrap_or(id);
    let mut effects = Effects::default();
    effects.add(sheet, id..sheet.node(last).end, false);
    let has_all_mixins = effects.add_mixins(texts);

    let span = Span::new(start_of(sheet, id), blank(sheet, last).0.end);
    let separator = match node.dialect {
        Dialect::Sass => {
            let line = &sheet.text[sheet.text[..span.start].rfind('\n').map_or(0, |at| at + 1)..];
            format!("\n{}", &line[..line.len() - line.trim_start_matches([' ', '\t']).len()])
        }
        _ => ";".to_owned(),
    };
    let assignments =
        effects.assigned.iter().map(|(name, flags)| format!("{name}: {UNKNOWN}{flags}"));
    let mut text = Vec::from_iter(assignments).join(&separator);
    if node.dialect != Dialect::Sass && !text.is_empty() {
        text.push(';');
    }

    let is_global = || sheet.context(id).is_all_global();
    // An import may set what a library would otherwise give its `!default`.
    let has_defaults = || texts.values().any(|(text, _)| text.contains("!default"));
    let loss = match node.kind {
        _ if effects.defines_tokens => Loss::Tokens,
        Kind::Import if sheet.head(id) == "@import" && has_defaults() => Loss::Something,
        Kind::Import if sheet.value(id).contains("with") => Loss::Something,
        Kind::Include if node.end > id + 1 => Loss::Nothing,
        Kind::Include | Kind::Control if !has_all_mixins && is_global() => Loss::Something,
        _ => Loss::Nothing,
    };
    let variables = effects.assigned.keys().map(|name| bare_name(name)).collect();
    Removal { edit: in_place_of(sheet, span, text), loss, variables }
}

/// Makes each read of these variables fail while it has the unknown value.
pub fn guarded(text: &str, dialect: Dialect, variables: &[String], cause: usize) -> Option<String> {
    let sheet = syntax::parse(text, Syntax::Stylesheet(dialect)).ok()?;
    let mut edits = Vec::new();
    for id in sheet.ids().filter(|&id| sheet.node(id).kind != Kind::Root) {
        for part in evaluated_parts(&sheet, id) {
            for read in reads(text, part) {
                let written = read.of(text);
                if variables.contains(&bare_name(written)) {
                    let guard =
                        format!("(if({written} == {UNKNOWN}, ${UNKNOWN}-{cause}, {written}))");
                    edits.push((read, guard));
                }
            }
        }
    }
    splice(text, edits).map(|spliced| spliced.text)
}

/// The parts of a statement in which a variable is read, and not named or declared.
fn evaluated_parts(sheet: &Sheet, id: NodeId) -> Vec<Span> {
    let (node, value) = (sheet.node(id), sheet.value(id));
    let part = |text: &str| Span::of_slice(sheet.text, text);
    let after = |word: &str| value.find(word).map(|at| part(&value[at..]));
    match (node.kind, sheet.head(id)) {
        (Kind::Variable, _) => vec![node.value],
        (Kind::Mixin | Kind::Function, _) => {
            let parameters = split_parenthesized(value).map_or("", |(inside, _)| inside);
            let parameters = split_top_level(parameters, b',').into_iter();
            parameters.filter_map(|own| Some(part(own.split_once(':')?.1))).collect()
        }
        (Kind::Include, _) => {
            vec![part(value.split_once(" using").map_or(value, |(call, _)| call))]
        }
        (_, "@each") => Vec::from_iter(after(" in")),
        (_, "@for") => Vec::from_iter(after(" from")),
        (_, "@forward") => Vec::from_iter(after("(")),
        _ => vec![node.head, node.value],
    }
}

/// Each `$name` or `module.$name` that is not the keyword of an argument.
fn reads(text: &str, part: Span) -> impl Iterator<Item = Span> {
    let own = part.of(text);
    own.match_indices('$').filter_map(move |(at, _)| {
        let (name, after) = split_name(&own[at + 1..]);
        let before = match own[..at].strip_suffix('.') {
            Some(module) => {
                module.trim_end_matches(|c: char| !c.is_ascii() || is_name_byte(c as u8))
            }
            None => &own[..at],
        };
        let span = Span::new(part.start + before.len(), part.start + at + 1 + name.len());
        (!after.trim_start().starts_with(':')).then_some(span)
    })
}
