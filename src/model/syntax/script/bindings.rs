//! What each name in a script is bound to by its imports.

use oxc_ast::ast::{
    Argument, BindingIdentifier, BindingPattern, Expression, ImportDeclaration,
    ImportDeclarationSpecifier as Specifier, StaticMemberExpression, VariableDeclarator,
};
use oxc_ast_visit::{Visit, walk};
use rustc_hash::{FxHashMap, FxHashSet};

use super::dom;
use super::styles::css_property;

/// One export of one module. A default or a namespace import has the export `default`.
#[derive(Clone)]
pub struct Export {
    pub module: String,
    pub name: String,
}

#[derive(Default)]
pub struct Bindings {
    imported: FxHashMap<String, Export>,
    /// Scopes are not tracked: a name that is also declared anywhere else is bound to nothing.
    declared: FxHashSet<String>,
    pub modules: Vec<String>,
    /// The variables whose `style` has a property that CSS lacks, and that so are no elements.
    pub not_elements: FxHashSet<String>,
}

impl Bindings {
    pub fn named(&self, name: &str) -> Option<&Export> {
        self.imported.get(name).filter(|_| !self.declared.contains(name))
    }

    /// `css`, or `stylex.create` for a default or namespace import.
    pub fn of(&self, expression: &Expression) -> Option<Export> {
        match expression.get_inner_expression() {
            Expression::Identifier(identifier) => self.named(&identifier.name).cloned(),
            Expression::StaticMemberExpression(member) => {
                let Expression::Identifier(object) = &member.object else { return None };
                let whole = self.named(&object.name).filter(|export| export.name == "default")?;
                Some(Export {
                    module: whole.module.clone(),
                    name: member.property.name.to_string(),
                })
            }
            _ => None,
        }
    }

    pub fn draws_on_canvas(&self) -> bool {
        self.modules.iter().any(|module| super::libraries::draws_on_canvas(module))
    }

    fn bind(&mut self, local: &str, module: &str, name: &str) {
        self.imported
            .insert(local.to_owned(), Export { module: module.to_owned(), name: name.to_owned() });
    }
}

/// The module and the export in `require("module")` or `require("module").name`.
fn required<'a>(expression: &'a Expression) -> Option<(&'a str, &'a str)> {
    match expression {
        Expression::StaticMemberExpression(member) => {
            Some((required(&member.object)?.0, member.property.name.as_str()))
        }
        Expression::CallExpression(call) if call.callee.is_specific_id("require") => {
            match call.arguments.first()? {
                Argument::StringLiteral(module) => Some((module.value.as_str(), "default")),
                _ => None,
            }
        }
        _ => None,
    }
}

impl<'a> Visit<'a> for Bindings {
    fn visit_import_declaration(&mut self, import: &ImportDeclaration<'a>) {
        let module = import.source.value.as_str();
        self.modules.push(module.to_owned());
        for specifier in import.specifiers.iter().flatten() {
            match specifier {
                Specifier::ImportSpecifier(named) => {
                    self.bind(&named.local.name, module, &named.imported.name())
                }
                other => self.bind(&other.local().name, module, "default"),
            }
        }
    }

    fn visit_variable_declarator(&mut self, declarator: &VariableDeclarator<'a>) {
        let Some((module, export)) = declarator.init.as_ref().and_then(required) else {
            return walk::walk_variable_declarator(self, declarator);
        };
        self.modules.push(module.to_owned());
        match &declarator.id {
            BindingPattern::BindingIdentifier(local) => self.bind(&local.name, module, export),
            BindingPattern::ObjectPattern(pattern) => {
                for property in &pattern.properties {
                    if let Some((name, local)) =
                        property.key.static_name().zip(property.value.get_identifier_name())
                    {
                        self.bind(&local, module, &name);
                    }
                }
            }
            _ => {}
        }
    }

    fn visit_static_member_expression(&mut self, member: &StaticMemberExpression<'a>) {
        if let Expression::StaticMemberExpression(style) = &member.object
            && style.property.name == "style"
            && let Expression::Identifier(owner) = &style.object
            && dom::is_made_up(&css_property(&member.property.name))
        {
            self.not_elements.insert(owner.name.to_string());
        }
        walk::walk_static_member_expression(self, member);
    }

    fn visit_binding_identifier(&mut self, identifier: &BindingIdentifier<'a>) {
        // Imports come first in nearly every file, and this saves keeping every name.
        if self.imported.contains_key(identifier.name.as_str()) {
            self.declared.insert(identifier.name.to_string());
        }
    }
}
