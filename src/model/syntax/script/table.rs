//! Reads a nested table of strings out of a script without running it, such as a config's colours.

use oxc_allocator::Allocator;
use oxc_ast::ast::{Expression, ObjectExpression, ObjectPropertyKind};
use oxc_ast_visit::{Visit, walk};

use super::bindings::Bindings;
use super::{Language, quick};

/// A value in an object literal that is no object literal itself.
pub struct Entry {
    /// From the outermost literal on. A spread or a computed key, which may be any key, is `*`.
    pub keys: Vec<String>,
    /// The string, or a list's first string. `None` if it takes running the script to know.
    pub text: Option<String>,
}

#[derive(Default)]
pub struct Table {
    pub entries: Vec<Entry>,
    /// For an entry, by its index, that is a part of an import: the module, and the keys in it.
    /// `colors.slate[500]` has the keys `slate` and `500`.
    pub imports: Vec<(usize, String, Vec<String>)>,
    /// For an entry, by its index, that is a list of several: the second item, if that is a string.
    pub second_items: Vec<(usize, Option<String>)>,
    /// Each object literal's keys, with the offset just after its `{`.
    pub objects: Vec<(Vec<String>, usize)>,
}

#[derive(Default)]
struct Reader {
    bindings: Bindings,
    path: Vec<String>,
    table: Table,
}

pub fn entries(text: &str) -> Vec<Entry> {
    Table::of(text).entries
}

impl Table {
    /// What cannot be parsed gives nothing.
    pub fn of(text: &str) -> Self {
        let mut reader = Reader::default();
        if !quick::is_bundle(text) && !quick::nests_too_deeply(text) {
            super::with_stack_for(text, || {
                let (allocator, language) = (Allocator::default(), Language::TypeScript);
                let parsed =
                    oxc_parser::Parser::new(&allocator, text, language.source_type()).parse();
                reader.bindings.visit_program(&parsed.program);
                reader.visit_program(&parsed.program);
            });
        }
        reader.table
    }
}

fn string_in(value: Option<&Expression>) -> Option<String> {
    match value? {
        Expression::StringLiteral(text) => Some(text.value.to_string()),
        _ => None,
    }
}

impl Reader {
    fn imported(&self, value: &Expression) -> Option<(String, Vec<String>)> {
        let Some(member) = value.as_member_expression() else {
            let export = self.bindings.of(value)?;
            let keys = Some(export.name).filter(|name| name != "default");
            return Some((export.module, Vec::from_iter(keys)));
        };
        let key = match value {
            Expression::ComputedMemberExpression(member) => match &member.expression {
                Expression::NumericLiteral(number) => number.value.to_string(),
                _ => member.static_property_name()?.to_string(),
            },
            _ => member.static_property_name()?.to_string(),
        };
        let (module, mut keys) = self.imported(member.object())?;
        keys.push(key);
        Some((module, keys))
    }
}

impl<'a> Visit<'a> for Reader {
    fn visit_object_expression(&mut self, object: &ObjectExpression<'a>) {
        self.table.objects.push((self.path.clone(), object.span.start as usize + 1));
        for entry in &object.properties {
            let (key, source) = match entry {
                ObjectPropertyKind::ObjectProperty(entry) => {
                    (entry.key.static_name(), &entry.value)
                }
                ObjectPropertyKind::SpreadProperty(spread) => (None, &spread.argument),
            };
            let is_spread = entry.as_property().is_none();
            if (key.is_some() || is_spread)
                && let Some((module, keys)) = self.imported(source.get_inner_expression())
            {
                self.table.imports.push((self.table.entries.len(), module, keys));
            }
            self.path.push(key.map_or("*".into(), |key| key.into_owned()));
            let value = (!is_spread).then(|| source.get_inner_expression());
            let first = match value {
                Some(Expression::ArrayExpression(list)) => {
                    if let Some(second) = list.elements.get(1) {
                        let index = self.table.entries.len();
                        self.table.second_items.push((index, string_in(second.as_expression())));
                    }
                    list.elements.first().and_then(|item| item.as_expression())
                }
                _ => value,
            };
            let text = string_in(first);
            let is_string = text.is_some();
            if !matches!(value, Some(Expression::ObjectExpression(_))) {
                self.table.entries.push(Entry { keys: self.path.clone(), text });
            }
            if let Some(value) = value.filter(|_| !is_string) {
                walk::walk_expression(self, value);
            }
            self.path.pop();
        }
    }
}
