//! What mixins and `@extend` add to the rules that use them, by name and across all files.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Source;
use super::tags::words;
use crate::base::limits;
use crate::model::syntax::selector::{Part, Selector};
use crate::model::syntax::{Kind, NodeId, Sheet};

pub struct Mixins<'a> {
    by_name: FxHashMap<String, Vec<(&'a Sheet<'a>, NodeId)>>,
    /// The classes whose rules `@extend`, `composes` or a Less call give to other elements.
    borrowed: FxHashSet<&'a str>,
}

/// `theme.dark-mode` and `dark_mode` are both `dark-mode`.
fn name_of(sheet: &Sheet, id: NodeId) -> String {
    let head = sheet.head(id).split('(').next().unwrap_or_default();
    words(head).last().unwrap_or_default().replace('_', "-")
}

impl<'a> Mixins<'a> {
    pub fn of(sources: &'a [Source<'a>]) -> Self {
        let mut mixins = Self { by_name: FxHashMap::default(), borrowed: FxHashSet::default() };
        for Source { sheet, .. } in sources {
            for id in 0..sheet.written_as_css as NodeId {
                let (head, value) = (sheet.head(id), sheet.value(id));
                match sheet.node(id).kind {
                    Kind::Mixin => {
                        mixins.by_name.entry(name_of(sheet, id)).or_default().push((sheet, id))
                    }
                    Kind::Include if head.starts_with('.') => mixins.borrowed.extend(words(head)),
                    _ if ["@extend", "@extends", "@apply", "composes"].contains(&head) => {
                        mixins.borrowed.extend(words(value))
                    }
                    _ => {}
                }
                for text in [head, value] {
                    mixins.borrowed.extend(
                        text.split_once("extend(").into_iter().flat_map(|(_, list)| words(list)),
                    );
                }
            }
        }
        mixins
    }

    pub fn is_borrowed(&self, selector: &Selector) -> bool {
        selector
            .parts()
            .any(|part| matches!(part, Part::Class(name) if self.borrowed.contains(&**name)))
    }

    /// The properties that an include sets on the rule's own element, each with whether that is
    /// in a nested rule such as `&:hover`.
    pub fn properties(&self, sheet: &Sheet, include: NodeId) -> FxHashSet<(String, bool)> {
        let (mut found, mut seen) = (FxHashSet::default(), FxHashSet::default());
        let mut pending = vec![(name_of(sheet, include), false)];
        while let Some((name, is_nested)) = pending.pop() {
            if !seen.insert((name.clone(), is_nested)) {
                continue;
            }
            if seen.len() > limits::IMPORTS {
                found.insert(("all".to_owned(), true));
                break;
            }
            for &(sheet, mixin) in self.by_name.get(&name).into_iter().flatten() {
                for id in
                    (mixin + 1..sheet.node(mixin).end).filter(|&id| is_for_includer(sheet, id))
                {
                    let is_nested = is_nested || !sheet.context(id).is_outside_rules();
                    match sheet.node(id).kind {
                        Kind::Declaration => {
                            found.insert((sheet.property(id).into_owned(), is_nested));
                        }
                        Kind::Include => pending.push((name_of(sheet, id), is_nested)),
                        _ => {}
                    }
                }
            }
        }
        found
    }

    /// The one block that a mixin puts around its `@content`, if it does nothing else.
    pub fn wrapper(&self, sheet: &Sheet, include: NodeId) -> Option<(&'a Sheet<'a>, NodeId)> {
        let [(sheet, mixin)] = self.by_name.get(&name_of(sheet, include))?[..] else { return None };
        let is_whole =
            sheet.node(mixin).end == mixin + 3 && sheet.node(mixin + 2).parent == mixin + 1;
        (is_whole && sheet.head(mixin + 2) == "@content").then_some((sheet, mixin + 1))
    }

    /// Whether the mixin may put its content under a selector, which adds to its specificity.
    pub fn may_nest(&self, sheet: &Sheet, include: NodeId) -> bool {
        let has_rules = |&(sheet, mixin): &(&Sheet, NodeId)| {
            (mixin..sheet.node(mixin).end)
                .any(|id| matches!(sheet.node(id).kind, Kind::Rule | Kind::Include))
        };
        self.by_name.get(&name_of(sheet, include)).is_none_or(|all| all.iter().any(has_rules))
    }
}

/// Whether a statement of a mixin is for the element of the rule that includes it.
pub fn is_for_includer(sheet: &Sheet, id: NodeId) -> bool {
    let is_own = |selector: &Selector| {
        selector.subject().iter().any(|part| part.is(":scope"))
            || selector.compounds.len() == 1 && selector.subject().is_empty()
    };
    let is_pseudo =
        |selector: &Selector| super::elements::pseudo_element(selector.subject()).is_some();
    let context = sheet.context(id);
    context.is_known() && context.selectors().iter().all(|own| is_own(own) && !is_pseudo(own))
}
