//! Says in older Sass what grass does not know of the newer, wherever the two mean the same.
//!
//! | Dart Sass | grass |
//! |-|-|
//! | `if(sass($on): red; else: blue)` | `if($on, red, blue)` |
//! | `color.adjust($c, $lightness: 5%, $space: hsl)` | `color.adjust($c, $lightness: 5%)` |
//! | `color.channel($c, "hue", $space: hsl)` | `hue($c)` |
//! | `meta.type-of($c)` | the same, but `color` for `oklch(…)`, which grass takes for text |

use crate::base::limits;
use crate::base::text::{Span, as_call, splice, split_parenthesized, split_top_level, unquote};
use crate::model::syntax::Dialect;
use crate::model::syntax::lexer::without_comments;

/// Every line keeps its number.
pub fn rewritten(text: &str) -> String {
    rewritten_at(text, 0)
}

fn rewritten_at(text: &str, depth: usize) -> String {
    let mut edits: Vec<(Span, String)> = Vec::new();
    for (open, _) in text.match_indices('(').filter(|_| depth < limits::VALUE_NESTING) {
        let is_name = |c: char| c.is_alphanumeric() || "-_.".contains(c);
        let before = text[..open].trim_end_matches(is_name);
        let name = &text[before.len()..open];
        let rewrite = match name.rsplit('.').next().unwrap_or(name) {
            "if" => css_if,
            "type-of" => type_of,
            "channel" if name.contains('.') => channel,
            "adjust" | "scale" | "change" if name.contains('.') => without_space,
            "adjust-color" | "scale-color" | "change-color" => without_space,
            _ => continue,
        };
        let is_defined = ["@", "$", "@function", "@mixin", "@include", "@else"]
            .iter()
            .any(|keyword| before.trim_end().ends_with(keyword));
        if is_defined || edits.last().is_some_and(|(done, _)| done.end > open) {
            continue;
        }
        let Some((inside, after)) = split_parenthesized(&text[open..]) else { continue };
        let plain = without_comments(inside, Dialect::Scss).replace(['\n', '\r'], " ");
        if let Some(mut call) = rewrite(name, &rewritten_at(&plain, depth + 1)) {
            // Inside the last bracket, the line breaks are safe in indented Sass too.
            call.insert_str(call.len() - 1, &"\n".repeat(inside.matches('\n').count()));
            edits.push((Span::new(before.len(), text.len() - after.len()), call));
        }
    }
    splice(text, edits).map_or_else(|| text.to_owned(), |spliced| spliced.text)
}

/// Only `sass()` conditions are decided when compiling. Any other is for the browser.
fn css_if(_: &str, clauses: &str) -> Option<String> {
    let mut result = "null".to_owned();
    let clauses = split_top_level(clauses, b';');
    for clause in clauses.iter().rev().filter(|clause| !clause.is_empty()) {
        let [condition, value] = split_top_level(clause, b':')[..] else { return None };
        let is_list = split_top_level(value, b',').len() > 1;
        let value = if is_list { format!("({value})") } else { value.to_owned() };
        result = match as_call(condition) {
            Some(("sass", test)) => format!("if({test}, {value}, {result})"),
            None if condition == "else" => value,
            _ => return None,
        };
    }
    result.starts_with("if(").then_some(result)
}

fn type_of(name: &str, value: &str) -> Option<String> {
    if value.trim().is_empty() || split_top_level(value, b':').len() > 1 {
        return None;
    }
    let (kind, text) = (format!("{name}({value})"), format!("inspect({value})"));
    let function = format!("str-slice({text}, 1, (str-index({text}, '(') or 1))");
    let is_color = format!(
        "{kind} == string and index(('hwb(', 'lab(', 'lch(', 'oklab(', 'oklch(', 'color('), {function}) \
         and not str-index({text}, 'var(') and not str-index({text}, '(from ')"
    );
    Some(format!("if({is_color}, color, {kind})"))
}

/// The space that has this channel, among those that grass computes in.
fn space_of(channel: &str) -> Option<&'static str> {
    match channel {
        "red" | "green" | "blue" => Some("rgb"),
        "hue" | "saturation" | "lightness" => Some("hsl"),
        _ => None,
    }
}

fn is_in(space: &str, channel: &str) -> bool {
    channel == "alpha" || space_of(channel) == Some(unquote(space.trim()))
}

fn channel(_: &str, arguments: &str) -> Option<String> {
    let arguments = split_top_level(arguments, b',');
    let [color, channel, rest @ ..] = &arguments[..] else { return None };
    let channel = unquote(channel);
    let is_known = match rest {
        // Without a space, Dart Sass knows only the channels of the colour's own.
        [] | [""] => channel == "alpha" || space_of(channel).is_some(),
        [space] | [space, ""] => is_in(space.trim_start_matches("$space:"), channel),
        _ => false,
    };
    is_known.then(|| format!("{channel}({color})"))
}

/// grass works out the space from the channels that are named.
fn without_space(name: &str, arguments: &str) -> Option<String> {
    let mut arguments = split_top_level(arguments, b',');
    let at = arguments.iter().position(|argument| argument.starts_with("$space:"))?;
    let space = &arguments.remove(at)["$space:".len()..];
    let names_own_channel = |argument: &&str| {
        let keyword = argument.strip_prefix('$').and_then(|rest| rest.split_once(':'));
        argument.is_empty() || keyword.is_some_and(|(channel, _)| is_in(space, channel.trim()))
    };
    let is_same = arguments.iter().skip(1).all(names_own_channel);
    is_same.then(|| format!("{name}({})", arguments.join(", ")))
}
