//! Reads a nested table of strings out of a script without running it, such as a config's colours.

use oxc_allocator::Allocator;
use oxc_ast::ast::{Expression, ObjectExpression};
use oxc_ast_visit::{Visit, walk};

use super::{Language, quick};

/// A value in an object literal that is no object literal itself.
pub struct Entry {
    /// From the outermost literal on. A spread or a computed key, which may be any key, is `*`.
    pub keys: Vec<String>,
    /// The string, or a list's first string. `None` if it takes running the script to know.
    pub text: Option<String>,
}

#[derive(Default)]
struct Reader {
    path: Vec<String>,
    table: Vec<Entry>,
}

/// What cannot be parsed gives nothing.
pub fn entries(text: &str) -> Vec<Entry> {
    let mut reader = Reader::default();
    if !quick::is_bundle(text) && !quick::nests_too_deeply(text) {
        super::with_stack_for(text, || {
            let allocator = Allocator::default();
            reader.visit_program(
                &oxc_parser::Parser::new(&allocator, text, Language::TypeScript.source_type())
                    .parse()
                    .program,
            );
        });
    }
    reader.table
}

impl<'a> Visit<'a> for Reader {
    fn visit_object_expression(&mut self, object: &ObjectExpression<'a>) {
        for entry in &object.properties {
            let entry = entry.as_property();
            let key = entry.and_then(|entry| entry.key.static_name());
            self.path.push(key.map_or("*".into(), |key| key.into_owned()));
            let value = entry.map(|entry| entry.value.get_inner_expression());
            let first = match value {
                Some(Expression::ArrayExpression(list)) => {
                    list.elements.first().and_then(|item| item.as_expression())
                }
                _ => value,
            };
            let text = match first {
                Some(Expression::StringLiteral(text)) => Some(text.value.to_string()),
                _ => None,
            };
            let is_string = text.is_some();
            if !matches!(value, Some(Expression::ObjectExpression(_))) {
                self.table.push(Entry { keys: self.path.clone(), text });
            }
            if let Some(value) = value.filter(|_| !is_string) {
                walk::walk_expression(self, value);
            }
            self.path.pop();
        }
    }
}
