//! Reads a nested table of strings out of a script without running it, such as a config's colours.

use oxc_allocator::Allocator;
use oxc_ast::ast::{Expression, ObjectExpression};
use oxc_ast_visit::{Visit, walk};

use super::{Language, quick};

/// Each string in an object literal with the keys that lead to it, from the outermost literal on.
pub type Table = Vec<(Vec<String>, String)>;

#[derive(Default)]
struct Reader {
    path: Vec<String>,
    table: Table,
}

/// What cannot be parsed gives nothing.
pub fn strings_by_key(text: &str) -> Table {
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
        for entry in object.properties.iter().filter_map(|entry| entry.as_property()) {
            self.path.push(entry.key.static_name().unwrap_or_default().into_owned());
            let first = match &entry.value {
                Expression::ArrayExpression(list) => {
                    list.elements.first().and_then(|item| item.as_expression())
                }
                value => Some(value),
            };
            match first {
                Some(Expression::StringLiteral(text)) => {
                    self.table.push((self.path.clone(), text.value.to_string()))
                }
                _ => walk::walk_expression(self, &entry.value),
            }
            self.path.pop();
        }
    }
}
