//! What the rest of the project makes of a preprocessed value: its functions, and its variables.

use crate::base::color;
use crate::base::text::collapse_whitespace;
use crate::judging::context::Context;
use crate::model::survey::Note;
use crate::model::syntax::lexer::{Lexeme, Lexer};
use crate::model::syntax::{NodeId, Obstacle, property, strictness};

pub fn obstacle(context: &Context, id: NodeId) -> Option<Obstacle> {
    let (sheet, node) = (context.sheet, context.sheet.node(id));
    let value = sheet.bare_value(id).0;
    // Each variable is tried in a copy of the value, which would be slow in a very long one.
    const LONGEST_VALUE: usize = 4096;
    if !node.dialect.is_preprocessed() || !value.contains(['(', '$', '@']) {
        return None;
    }
    let survey = context.project.survey();
    let tokens: Vec<_> = Lexer::whole(value, node.dialect).collect();
    for (index, token) in tokens.iter().enumerate() {
        let source = token.span.of(value);
        if token.lexeme == Lexeme::Function {
            let name = source.trim_end_matches('(');
            let is_css = property::is_runtime_function(name) || color::is_notation(name);
            if is_css && survey.notes(name).any(|note| *note == Note::Function) {
                return Some(Obstacle::FunctionArgument);
            }
        }
        let neighbours =
            [index.checked_sub(1).and_then(|before| tokens.get(before)), tokens.get(index + 1)];
        let is_operand = neighbours
            .into_iter()
            .flatten()
            .any(|other| matches!(other.lexeme, Lexeme::Punctuation(mark) if mark != b','));
        if token.lexeme != Lexeme::Variable || is_operand {
            continue;
        }
        for note in survey.notes(source.rsplit('.').next().unwrap_or(source)) {
            let Note::OddValue(odd) = note else { continue };
            if value.len() > LONGEST_VALUE {
                return Some(Obstacle::Invalid);
            }
            let filled = [&value[..token.span.start], odd, &value[token.span.end..]].concat();
            if strictness::browsers_drop(&sheet.property(id), &collapse_whitespace(&filled)) {
                return Some(Obstacle::Invalid);
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::judging::safety::testing::Case;

    use crate::judging::safety::syntax::check;

    #[test]
    fn a_variable_that_makes_the_declaration_invalid() {
        let case = |variables| {
            Case::scss("a { box-shadow: v.$lift, 0 0 2px #111 }").beside("_v.scss", variables)
        };
        case("$lift: none !default;").gives(check, "browsers may drop");
        case("$lift: 0 1px red;").passes(check);
        Case::scss("$w: 2; a { border: $w * 1px solid #111 }").passes(check);
    }

    #[test]
    fn a_function_with_a_css_name() {
        let case = Case::scss("a { color: contrast-color(#111) }");
        case.beside("_f.scss", "@function contrast-color($c) { @return invert($c) }")
            .gives(check, "build time");
    }
}
