//! Collects the blocks that set custom properties, through imports, layers and conditions.

use std::sync::Arc;

use cssparser::{Parser, ParserInput};
use rustc_hash::FxHashSet;

use super::tailwind;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::text::{counted, escape, split_top_level};
use crate::model::syntax::lexer::{self, Lexeme, Lexer};
use crate::model::syntax::selector::{BlockContext, Scope};
use crate::model::syntax::{self, Condition, Dialect, Import, Kind, NodeId, Sheet};
use crate::model::theme::Scheme;
use crate::model::theme::Tailwind;
use crate::model::theme::formats::{Content, Document, Opener};

pub struct Declaration {
    pub name: String,
    pub value: String,
    pub is_important: bool,
    /// It still holds a preprocessor's variable or function.
    pub is_unevaluated: bool,
}

/// A run of declarations in one rule.
pub struct Block {
    /// The position of the source that led here, among those that are read together.
    pub source: usize,
    pub origin: Arc<str>,
    /// Each with its text.
    pub selectors: Vec<(String, Scope)>,
    pub condition: Condition,
    /// Of two blocks, the one with the greater rank is in the stronger cascade layer.
    pub layer_rank: Vec<usize>,
    /// What its `color-scheme` says.
    pub scheme: Option<Scheme>,
    /// Its properties can be referred to, but are no tokens: a package defines them.
    pub is_foreign: bool,
    pub tailwind: Option<tailwind::Options>,
    pub declarations: Vec<Declaration>,
}

/// What an import hands on to the file that it brings in.
#[derive(Clone, Default)]
struct Inherited {
    condition: Condition,
    layer: Vec<usize>,
    is_foreign: bool,
}

#[derive(Default)]
pub struct Collected {
    pub blocks: Vec<Block>,
    pub tailwind: Option<Tailwind>,
    /// Registered with `@property` and `inherits: false`.
    pub not_inherited: FxHashSet<String>,
    pub warnings: Vec<String>,
}

struct Collector<'o> {
    opener: &'o mut dyn Opener,
    found: Collected,
    source: usize,
    seen: Vec<Arc<str>>,
    /// Each layer with its parent, in the order of their first mention.
    layers: Vec<(Option<usize>, String)>,
    mixin_calls: usize,
}

/// One file that is being walked.
struct Walk<'a> {
    document: &'a Document,
    sheet: &'a Sheet<'a>,
    inherited: Inherited,
    /// The blocks that are open, from the outermost inwards.
    chain: Vec<NodeId>,
    /// Custom properties in mixins, loops and conditions that were not evaluated.
    unread: FxHashSet<NodeId>,
}

pub fn collect(documents: &[&Document], opener: &mut dyn Opener) -> Result<Collected> {
    let (found, seen, layers) = Default::default();
    let mut collector = Collector { opener, found, source: 0, seen, layers, mixin_calls: 0 };
    for (source, document) in documents.iter().enumerate() {
        collector.source = source;
        collector.seen = vec![document.name.clone()];
        collector.document(document, Inherited::default())?;
    }
    Ok(collector.found)
}

impl Collector<'_> {
    fn document(&mut self, document: &Document, inherited: Inherited) -> Result<()> {
        let Content::Stylesheet(text, syntax) = &document.content else { return Ok(()) };
        let sheet =
            &syntax::parse(text, *syntax).map_err(|error| document.error(error.describe(text)))?;
        let is_foreign = inherited.is_foreign;
        let unread = sheet.definitions.iter().copied().collect();
        let layer = inherited.layer.clone();
        let mut walk = Walk { document, sheet, inherited, chain: Vec::new(), unread };
        for root in sheet.roots() {
            self.children(&mut walk, root, &layer)?;
        }
        if let Some(&first) = walk.unread.iter().min().filter(|_| !is_foreign) {
            self.found.warnings.push(format!(
                "{}: {} could not be evaluated, such as {}; compile the theme, and name the CSS as its source",
                document.name,
                counted(walk.unread.len(), "definition"),
                sheet.head(first),
            ));
        }
        Ok(())
    }

    fn children(&mut self, walk: &mut Walk, parent: NodeId, layer: &[usize]) -> Result<()> {
        let sheet = walk.sheet;
        let mut run = Vec::new();
        for id in sheet.children(parent) {
            if sheet.node(id).kind == Kind::Declaration {
                run.push(id);
                continue;
            }
            self.block(walk, &std::mem::take(&mut run), layer);
            self.statement(walk, id, layer)?;
        }
        self.block(walk, &run, layer);
        Ok(())
    }

    fn statement(&mut self, walk: &mut Walk, id: NodeId, layer: &[usize]) -> Result<()> {
        let sheet = walk.sheet;
        let is = |name: &str| sheet.head(id).eq_ignore_ascii_case(name);
        let mut layer = layer.to_vec();
        match sheet.node(id).kind {
            _ if is("@import") || is("@reference") => return self.import(walk, id, &layer),
            Kind::Include => return self.include(walk, id, &layer),
            Kind::AtRule if is("@custom-variant") && sheet.value(id).starts_with("dark") => {
                self.found.tailwind.get_or_insert_default().has_own_dark =
                    !sheet.value(id).contains("prefers-");
            }
            Kind::AtRule if is("@property") => self.registration(sheet, id),
            Kind::AtRule if is("@layer") => {
                let outer = std::mem::take(&mut layer);
                for name in split_top_level(sheet.value(id), b',') {
                    layer = self.layer(&outer, name);
                }
            }
            Kind::AtRule if is("@theme") => layer = self.layer(&layer, "theme"),
            Kind::Rule | Kind::AtRule => {}
            _ => return Ok(()),
        }
        walk.chain.push(id);
        self.children(walk, id, &layer)?;
        walk.chain.pop();
        Ok(())
    }

    /// The path to the layer `name` inside `outer`. A layer without a name is always a new one.
    fn layer(&mut self, outer: &[usize], name: &str) -> Vec<usize> {
        let mut path = outer.to_vec();
        for part in name.split('.').take(limits::NESTING) {
            let layer = (path.last().copied(), part.to_owned());
            let mut searched = self.layers.iter().take(limits::THEME_FILES);
            let known = searched.position(|known| *known == layer && !part.is_empty());
            path.push(known.unwrap_or(self.layers.len()));
            if known.is_none() {
                self.layers.push(layer);
            }
        }
        path
    }

    fn registration(&mut self, sheet: &Sheet, id: NodeId) {
        let denies = |child: NodeId| {
            sheet.property(child) == "inherits" && sheet.value(child).eq_ignore_ascii_case("false")
        };
        if sheet.children(id).any(denies) {
            self.found.not_inherited.insert(sheet.value(id).to_owned());
        }
    }

    /// Less and Stylus are not compiled, but a mixin without arguments is simply its content.
    fn include(&mut self, walk: &mut Walk, call: NodeId, layer: &[usize]) -> Result<()> {
        const MOST_CALLS: usize = 100;
        let sheet = walk.sheet;
        if !matches!(sheet.value(call), "" | "()") || self.mixin_calls >= MOST_CALLS {
            return Ok(());
        }
        let mut holders = sheet.definitions.iter().flat_map(|&id| sheet.ancestors(id));
        let Some(mixin) = holders.find(|&block| sheet.head(block) == sheet.head(call)) else {
            return Ok(());
        };
        self.mixin_calls += 1;
        self.children(walk, mixin, layer)
    }

    fn import(&mut self, walk: &Walk, id: NodeId, layer: &[usize]) -> Result<()> {
        let import = Import::parse(walk.sheet.value(id));
        if tailwind::is_import(import.target) {
            self.found.tailwind.get_or_insert_default().prefix = import.prefix.to_owned();
            for name in tailwind::LAYERS {
                self.layer(layer, name);
            }
        }
        let Some(imported) = self.opener.import(&walk.document.location, import.target)? else {
            return Ok(());
        };
        if self.seen.contains(&imported.name) {
            return Ok(());
        }
        self.seen.push(imported.name.clone());
        if self.seen.len() > limits::IMPORTS {
            return Err(walk
                .document
                .error("it imports too many files; name their folder instead"));
        }
        let is_reference = import.is_reference || walk.sheet.head(id) == "@reference";
        let inherited = Inherited {
            condition: walk.condition().and(import.condition),
            layer: import.layer.map_or_else(|| layer.to_vec(), |name| self.layer(layer, name)),
            is_foreign: walk.inherited.is_foreign
                || is_reference
                || (imported.is_installed()
                    && !import.target.starts_with('.')
                    && !walk.document.is_installed()),
        };
        self.document(&imported, inherited)
    }

    fn block(&mut self, walk: &mut Walk, run: &[NodeId], layer: &[usize]) {
        let sheet = walk.sheet;
        let (mut declarations, mut scheme) = (Vec::new(), None);
        for &id in run {
            let value = sheet.bare_value(id).0;
            if sheet.head(id).eq_ignore_ascii_case("color-scheme") && !value.contains("light dark")
            {
                scheme = Scheme::in_name(value);
            }
            let Some(declaration) = declaration(sheet, id) else { continue };
            if !declaration.is_unevaluated {
                walk.unread.remove(&id);
            }
            declarations.push(declaration);
        }
        if declarations.is_empty() && scheme.is_none() {
            return;
        }
        let mut context = sheet.context_of_chain(&walk.chain);
        if context.is_outside_rules() {
            let list = walk.chain.last().and_then(|&block| daisy_selectors(sheet, block));
            context = BlockContext::of_list(list.as_deref().unwrap_or(":root"));
        }
        if !context.is_known() && !walk.inherited.is_foreign {
            walk.unread.extend(run.iter().filter(|&&id| sheet.head(id).starts_with("--")));
        }
        let selectors = context.written_selectors().into_iter();
        let in_theme = walk.chain.iter().find(|&&block| sheet.head(block) == "@theme");
        self.found.blocks.push(Block {
            source: self.source,
            origin: walk.document.name.clone(),
            selectors: selectors.map(|(text, selector)| (text, selector.scope())).collect(),
            condition: walk.condition(),
            // What is in no inner layer is stronger than all that are.
            layer_rank: [layer, &[usize::MAX]].concat(),
            scheme,
            is_foreign: walk.inherited.is_foreign,
            tailwind: in_theme.map(|&block| tailwind::Options::parse(sheet.value(block))),
            declarations,
        });
    }
}

impl Walk<'_> {
    fn condition(&self) -> Condition {
        let mut condition = self.inherited.condition.clone();
        for &block in &self.chain {
            let is_theme = || daisy_selectors(self.sheet, block).is_some();
            if self.sheet.node(block).kind == Kind::AtRule && !is_theme() {
                condition = condition.and(self.sheet.condition(block));
            }
        }
        condition
    }
}

/// daisyUI makes `[data-theme="dim"] { … }` of `@plugin "daisyui/theme" { name: "dim"; … }`, and
/// with `default: true` it also puts the values on the root.
fn daisy_selectors(sheet: &Sheet, block: NodeId) -> Option<String> {
    if sheet.head(block) != "@plugin" || !sheet.value(block).contains("daisyui/theme") {
        return None;
    }
    let option = |name: &str| {
        let id = sheet.children(block).find(|&id| sheet.head(id) == name)?;
        Some(sheet.value(id).trim_matches(['"', '\'']))
    };
    let root = if option("default") == Some("true") { ":where(:root), " } else { "" };
    Some(format!("{root}[data-theme={}]", escape::css_string(option("name")?)))
}

fn declaration(sheet: &Sheet, id: NodeId) -> Option<Declaration> {
    let (written, dialect) = (sheet.head(id), sheet.node(id).dialect);
    if !written.starts_with("--") {
        return None;
    }
    // Tailwind resets a namespace with `--color-*: initial`.
    let name = if written.ends_with('*') { written.to_owned() } else { unescaped(written)? };
    let (value, is_important) = sheet.bare_value(id);
    let is_computed = matches!(dialect, Dialect::Less | Dialect::Stylus)
        && sheet.sites_of(id).iter().any(|site| site.obstacle.is_some());
    Some(Declaration {
        name,
        value: lexer::without_comments(value, dialect),
        is_important,
        is_unevaluated: is_computed || has_variable(value),
    })
}

fn unescaped(name: &str) -> Option<String> {
    let mut input = ParserInput::new(name);
    let read = |parser: &mut Parser| parser.expect_ident().map(ToString::to_string).ok();
    let mut parser = Parser::new(&mut input);
    read(&mut parser).filter(|_| parser.is_exhausted())
}

fn has_variable(value: &str) -> bool {
    value.contains(['$', '@', '{'])
        && (value.starts_with('~')
            || Lexer::whole(value, Dialect::Scss)
                .any(|token| matches!(token.lexeme, Lexeme::Variable | Lexeme::Interpolation)))
}
