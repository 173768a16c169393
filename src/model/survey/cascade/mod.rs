//! The rules of one file that set colours, in the form that the backdrop compares.
//!
//! `.note a { margin: 0; color: var(--link) }` becomes one `Rule`, whose `Target` is an `a` inside
//! a `.note`, with one `Declared`: the `Slot` for text gets the `Paint` of `--link`.

mod key;
mod paint;
mod target;

use std::hash::BuildHasher;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};

use super::facts::mixin_name;
use super::habits::Name;
use crate::model::syntax::outline::Named;
use crate::model::syntax::selector::{BlockContext, Part};
use crate::model::syntax::{Audience, Host, Kind, NodeId, Sheet, Syntax};
pub use key::{Filed, Key, stems};
pub use paint::{Paint, Slot};
pub use target::{Fit, NameSet, Step, Target};

#[derive(Default, Deserialize, Serialize)]
pub struct Cascade {
    /// In the order of their blocks.
    pub rules: Vec<Rule>,
    /// Each selector under each of its keys.
    pub filed: Vec<Filed>,
    /// The elements of its markup.
    pub tags: Vec<Named>,
    /// Each block that is written on an element, after that element. It is sorted.
    inline: Vec<(usize, NodeId)>,
    /// What `is_of` compares.
    source: u64,
    #[serde(skip)]
    by_name: OnceLock<FxHashMap<Name, Vec<usize>>>,
}

/// A block with at least one declaration that can hold a colour.
#[derive(Deserialize, Serialize)]
pub struct Rule {
    pub block: NodeId,
    pub context: Arc<BlockContext>,
    /// Whom the queries and mixins around it are for. Its selectors may say more.
    pub audience: Option<Audience>,
    /// The mixin whose content block it is in, which may put it under a query.
    pub wrapper: Option<Box<str>>,
    /// It styles only its own file's markup, as in a CSS module or a scoped `<style>`.
    pub is_scoped: bool,
    /// In source order. A gradient has one for each stop.
    pub declared: Vec<Declared>,
    /// For each slot, where the colours of the declaration that wins it begin and end.
    winners: [[u32; 2]; Slot::ALL.len()],
    #[serde(skip)]
    targets: OnceLock<Vec<Target>>,
}

#[derive(Deserialize, Serialize)]
pub struct Declared {
    pub node: NodeId,
    pub slot: Slot,
    pub is_important: bool,
    pub paint: Paint,
}

impl Cascade {
    pub fn of(sheet: &Sheet, path: &Path) -> Self {
        let mut declared = Vec::new();
        for id in sheet.ids() {
            paint::read(sheet, id, &mut declared);
        }
        let block_of = |own: &Declared| sheet.node(own.node).parent;
        // A nested rule may stand between two declarations of one block.
        declared.sort_by_key(block_of);
        let scoping = Scoping::of(path);
        let mut rules: Vec<Rule> = Vec::new();
        for own in declared {
            match rules.last_mut().filter(|rule| rule.block == block_of(&own)) {
                Some(rule) => rule.push(own),
                None => rules.push(Rule::starting_with(sheet, own, scoping)),
            }
        }
        let tags = sheet.outline.tags.iter().map(|tag| tag.named(sheet.text)).collect();
        let on_tag = |rule: &Rule| {
            let value = sheet.node(rule.declared[0].node).value;
            Some((sheet.outline.tag_at(value)?, rule.block))
        };
        let mut inline = Vec::from_iter(rules.iter().filter_map(on_tag));
        inline.sort_unstable();
        let filed = key::file_all(&rules);
        Self { rules, filed, tags, inline, source: fingerprint(sheet), by_name: OnceLock::new() }
    }

    /// Whether it was made from this very text. An editor's may be newer than the survey's.
    pub fn is_of(&self, sheet: &Sheet) -> bool {
        self.source == fingerprint(sheet)
    }

    /// The elements that have this class or id.
    pub fn tags_with(&self, part: &Part) -> &[usize] {
        let index = || {
            let mut by_name: FxHashMap<Name, Vec<usize>> = FxHashMap::default();
            for (number, tag) in self.tags.iter().enumerate() {
                for name in tag.classes.split(' ').chain([&*tag.id]).filter(|own| !own.is_empty()) {
                    by_name.entry(Name::of(name)).or_default().push(number);
                }
            }
            by_name
        };
        self.by_name.get_or_init(index).get(&Name::of(part.name())).map_or(&[], Vec::as_slice)
    }

    /// The blocks of an element's `style` attribute and classes.
    pub fn blocks_on(&self, tag: usize) -> impl Iterator<Item = NodeId> {
        let rest = &self.inline[self.inline.partition_point(|&(own, _)| own < tag)..];
        rest.iter().take_while(move |&&(own, _)| own == tag).map(|&(_, block)| block)
    }

    pub fn rule_of(&self, block: NodeId) -> Option<&Rule> {
        let position = self.rules.binary_search_by_key(&block, |rule| rule.block).ok()?;
        Some(&self.rules[position])
    }
}

fn fingerprint(sheet: &Sheet) -> u64 {
    FxBuildHasher.hash_one((sheet.text, sheet.ids().len(), sheet.sites.len()))
}

impl Rule {
    fn starting_with(sheet: &Sheet, first: Declared, scoping: Scoping) -> Self {
        let id = first.node;
        let include = sheet.ancestors(id).find(|&block| sheet.node(block).kind == Kind::Include);
        let mut rule = Self {
            block: sheet.node(id).parent,
            context: sheet.context(id),
            audience: sheet.audience_around(id),
            wrapper: include.map(|block| mixin_name(sheet.head(block)).into()),
            is_scoped: scoping.holds_for(sheet, id),
            declared: Vec::new(),
            winners: Default::default(),
            targets: OnceLock::new(),
        };
        rule.push(first);
        rule
    }

    fn push(&mut self, own: Declared) {
        let (position, slot) = (self.declared.len() as u32, own.slot as usize);
        match self.winning(own.slot).first().map(|best| (best.node, best.is_important)) {
            Some((node, _)) if node == own.node && self.winners[slot][1] == position => {
                self.winners[slot][1] += 1;
            }
            Some((_, true)) if !own.is_important => {}
            _ => self.winners[slot] = [position, position + 1],
        }
        self.declared.push(own);
    }

    /// One for each of its selectors. Those for every theme come first, and the order in which they
    /// are written does not count, since it means nothing.
    pub fn targets(&self) -> &[Target] {
        self.targets.get_or_init(|| {
            let mut all = Vec::from_iter(self.context.selectors().iter().map(Target::of));
            all.sort_by_cached_key(|own| {
                (own.audience, own.specificity, FxBuildHasher.hash_one(own))
            });
            all
        })
    }

    /// The colours of the declaration that wins the slot within this block.
    pub fn winning(&self, slot: Slot) -> &[Declared] {
        let [start, end] = self.winners[slot as usize];
        &self.declared[start as usize..end as usize]
    }

    pub fn sets(&self, slot: Slot) -> bool {
        !self.winning(slot).is_empty()
    }
}

/// Whether a kind of file keeps its rules to itself.
#[derive(Clone, Copy)]
enum Scoping {
    Never,
    /// As in Vue, where each `<style>` says so.
    ByAttribute,
    Always,
}

impl Scoping {
    fn of(path: &Path) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        match Syntax::of_any(path) {
            Syntax::Stylesheet(_)
                if !name.contains(".module.") && !name.contains(".component.") =>
            {
                Self::Never
            }
            Syntax::Markup(Host::Vue) => Self::ByAttribute,
            _ => Self::Always,
        }
    }

    fn holds_for(self, sheet: &Sheet, id: NodeId) -> bool {
        let Self::ByAttribute = self else { return matches!(self, Self::Always) };
        let mut styles = sheet.elements.iter().filter(|element| element.name == "style");
        styles.find(|style| style.span.contains(sheet.node(id).value)).is_none_or(|style| {
            ["scoped", "module"].iter().any(|flag| style.attribute(flag, sheet.text).is_some())
        })
    }
}
