//! Ways in which other code can consume what looks like a plain declaration.
//!
//! In Less, `a { color: red; fill: darken($color, 5%) }` reads the first declaration back, and
//! would not compile with `var()` in it. In Stylus, `border: 1px red` is a call if the project has
//! a mixin called `border`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names;

use crate::base::text::split_name;
use crate::model::syntax::lexer::{Lexeme, Lexer};
use crate::model::syntax::{Content, Dialect, Kind, NodeId, Obstacle, Sheet, Site, property};

/// A block with more statements than this is assumed to read its own properties.
const LARGEST_SEARCHED_BLOCK: NodeId = 500;

/// Collected by name over the whole project, which errs on the safe side.
#[derive(Default)]
pub struct Hazards {
    /// In Stylus `red` may be a variable.
    stylus_variables: FxHashSet<String>,
    /// In Stylus `border: …` may be a call.
    stylus_mixins: FxHashSet<String>,
    /// CSS functions, such as `linear-gradient`, that the project defines for itself.
    redefined_functions: FxHashSet<String>,
    /// Properties read from the enclosing rule: Stylus's `@color`, Less's `$color`.
    read_nearby: FxHashSet<String>,
    /// Properties read from any Less ruleset with `[color]`; an empty key reads the last one.
    read_by_key: FxHashSet<String>,
    /// Less's `each()`, or a computed key, hands any of a ruleset's values to code.
    iterates_rulesets: bool,
    /// For each Less mixin, whether all that bear its name do nothing but call their parameters.
    only_calls_arguments: FxHashMap<String, bool>,
}

/// The names that a Stylus statement binds besides the one it assigns to.
pub fn stylus_bindings<'a>(sheet: &Sheet<'a>, id: NodeId) -> impl Iterator<Item = &'a str> {
    let value = sheet.value(id);
    let tokens: Vec<&str> =
        Lexer::whole(value, Dialect::Stylus).map(|token| token.span.of(value)).collect();
    let mut in_loop = sheet.head(id) == "for";
    let is_mixin = sheet.node(id).kind == Kind::Mixin;
    (0..tokens.len()).filter_map(move |index| {
        let token = tokens[index];
        in_loop = (in_loop || token == "for") && token != "in";
        let is_parameter = is_mixin && index > 0 && matches!(tokens[index - 1], "(" | ",");
        let is_assigned =
            tokens.get(index + 1) == Some(&"=") && tokens.get(index + 2) != Some(&"=");
        (in_loop || is_parameter || is_assigned).then_some(token)
    })
}

/// The properties that a statement reads from its surroundings.
fn properties_read<'a>(sheet: &Sheet<'a>, id: NodeId) -> impl Iterator<Item = &'a str> {
    let (node, value) = (sheet.node(id), sheet.value(id));
    let sigil = if node.dialect == Dialect::Stylus { '@' } else { '$' };
    let text = if node.kind == Kind::Unknown { sheet.head(id) } else { value };
    text.split(sigil).skip(1).map(|rest| split_name(rest.trim_start_matches('{')).0)
}

/// Whether a Less mixin uses its parameters only as in `@rules();`.
fn only_calls_arguments(sheet: &Sheet, mixin: NodeId) -> bool {
    let parameters = names::items(sheet, mixin);
    let is_argument = |name: &str| {
        matches!(name, "@arguments" | "@") || parameters.iter().any(|item| item.name == name)
    };
    (mixin + 1..sheet.node(mixin).end).all(|id| {
        let is_call = sheet.node(id).kind == Kind::Include && sheet.head(id).starts_with('@');
        is_call || !names::occurrences(sheet, id).any(|(_, name)| is_argument(&name))
    })
}

impl Hazards {
    pub fn collect(&mut self, sheet: &Sheet) {
        for id in sheet.ids() {
            let (node, head) = (sheet.node(id), sheet.head(id));
            let defines = node.kind == Kind::Function
                || (node.kind, node.dialect) == (Kind::Mixin, Dialect::Stylus);
            if defines && property::is_runtime_function(head) {
                self.redefined_functions.insert(format!("{head}("));
            }
            if node.kind == Kind::Root || !matches!(node.dialect, Dialect::Stylus | Dialect::Less) {
                continue;
            }
            self.read_nearby.extend(properties_read(sheet, id).map(String::from));
            if (node.kind, node.dialect) == (Kind::Mixin, Dialect::Less) {
                *self.only_calls_arguments.entry(head.to_owned()).or_insert(true) &=
                    only_calls_arguments(sheet, id);
            }
            if node.dialect == Dialect::Less {
                let keys =
                    sheet.value(id).split('[').skip(1).filter_map(|rest| rest.split_once(']'));
                self.read_by_key
                    .extend(keys.map(|(key, _)| key.trim().trim_start_matches('$').to_owned()));
                // With `[$@key]` the property that is read is only known when compiling.
                self.iterates_rulesets |= head == "each" || sheet.value(id).contains("[$@");
                continue;
            }
            self.stylus_variables.extend(stylus_bindings(sheet, id).map(String::from));
            match node.kind {
                Kind::Mixin => {
                    self.stylus_mixins.insert(head.to_owned());
                }
                Kind::Variable => {
                    // A mixin can be given a second name by assignment.
                    let value = sheet.value(id);
                    if let Some(last) = Lexer::whole(value, node.dialect).last()
                        && last.lexeme == Lexeme::Ident
                        && self.stylus_mixins.contains(last.span.of(value))
                    {
                        self.stylus_mixins.insert(head.to_owned());
                    }
                    self.stylus_variables.insert(head.to_owned());
                }
                _ => {}
            }
        }
    }

    pub fn is_stylus_variable(&self, name: &str) -> bool {
        self.stylus_variables.contains(name)
    }

    pub fn apply(&self, sheet: &mut Sheet) {
        for index in 0..sheet.sites.len() {
            let site = &sheet.sites[index];
            let is_variable = sheet.node(site.node).dialect == Dialect::Stylus
                && self.is_stylus_variable(site.span.of(sheet.text));
            let can_be_fixed =
                matches!(site.obstacle, None | Some(Obstacle::MixinArgument | Obstacle::Variable));
            let obstacle = can_be_fixed.then(|| self.obstacle(sheet, site)).flatten();
            let site = &mut sheet.sites[index];
            site.obstacle = obstacle.or(site.obstacle);
            if is_variable {
                site.content = Content::Reference;
            }
        }
    }

    pub fn obstacle(&self, sheet: &Sheet, site: &Site) -> Option<Obstacle> {
        let (id, node) = (site.node, sheet.node(site.node));
        if self.redefined_functions.iter().any(|call| sheet.value(id).contains(call)) {
            return Some(Obstacle::FunctionArgument);
        }
        let is_consumed = |block: NodeId| {
            sheet.node(block).kind == Kind::Include
                && self.only_calls_arguments.get(names::called_name(sheet, block)) != Some(&true)
        };
        if node.dialect == Dialect::Less && sheet.ancestors(id).any(is_consumed) {
            return Some(Obstacle::MixinArgument);
        }
        if node.kind != Kind::Declaration
            || !matches!(node.dialect, Dialect::Stylus | Dialect::Less)
        {
            return None;
        }
        let (name, block) = (sheet.head(id), sheet.node(node.parent));
        if node.dialect == Dialect::Stylus && self.stylus_mixins.contains(name) {
            return Some(Obstacle::MixinArgument);
        }
        let reads_it = |other: NodeId| {
            let calls = sheet.node(other).kind == Kind::Include
                || self.stylus_mixins.contains(sheet.head(other))
                || sheet.value(other).split('(').any(|before| {
                    self.stylus_mixins.contains(before.rsplit(' ').next().unwrap_or(before))
                });
            calls || properties_read(sheet, other).any(|read| read == name)
        };
        let is_ruleset = sheet
            .ancestors(id)
            .any(|block| matches!(sheet.node(block).kind, Kind::Mixin | Kind::Variable));
        // Any Less class can be called as a mixin, and be read by its caller.
        let is_callable = is_ruleset
            || (node.dialect == Dialect::Less && block.kind == Kind::Include)
            || (node.dialect == Dialect::Less && sheet.head(node.parent).starts_with(['.', '#']));
        let is_read = self.read_by_key.contains(name)
            || (is_ruleset
                && (self.iterates_rulesets
                    || (self.read_by_key.contains("") && node.end == block.end)))
            || (self.read_nearby.contains(name)
                && (is_callable
                    || block.end - node.parent > LARGEST_SEARCHED_BLOCK
                    || (node.parent + 1..block.end).any(reads_it)));
        is_read.then_some(Obstacle::LookedUp)
    }
}
