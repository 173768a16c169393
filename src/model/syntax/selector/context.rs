//! A block's context: the elements that its declarations are for.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock, PoisonError};

use serde::{Deserialize, Serialize};

use super::{Depth, Part, Selector, nesting, parse};
use crate::base::text::{collapse_whitespace, split_parenthesized};
use crate::model::syntax::{Audience, Kind, NodeId, Sheet, lexer};

/// The rules around a block. They are parsed on demand, so that a cached one costs nothing.
#[derive(Debug, Default, Deserialize, Serialize)]
pub struct BlockContext {
    /// Each rule's list of selectors as it is written, from the outermost inwards.
    lists: Vec<Box<str>>,
    /// The mixins, components and variables around it, which lend it their names.
    pub names: Vec<Box<str>>,
    #[serde(skip)]
    parsed: OnceLock<Parsed>,
    #[serde(skip)]
    audience: OnceLock<Option<Audience>>,
    #[serde(skip)]
    themes: OnceLock<Vec<String>>,
}

#[derive(Debug)]
struct Parsed {
    selectors: Vec<Selector>,
    is_known: bool,
}

impl PartialEq for BlockContext {
    fn eq(&self, other: &Self) -> bool {
        self.lists == other.lists
    }
}

impl Eq for BlockContext {}

impl Hash for BlockContext {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.lists.hash(state);
    }
}

impl BlockContext {
    /// That of a rule at the top of a stylesheet.
    pub fn of_list(list: &str) -> Self {
        Self { lists: vec![list.into()], ..Self::default() }
    }

    /// Whether it is in no rule at all, as a `style` attribute or the top of a mixin is.
    pub fn is_outside_rules(&self) -> bool {
        self.lists.is_empty()
    }

    /// Every selector that could be read, with nesting and alternatives written out.
    pub fn selectors(&self) -> &[Selector] {
        &self.parsed().selectors
    }

    /// False if some selector could not be read, so that it may be for any element.
    pub fn is_known(&self) -> bool {
        self.parsed().is_known
    }

    /// Whether every selector is for the whole page, as a theme's are.
    pub fn is_all_global(&self) -> bool {
        self.selectors().iter().all(|own| own.scope().is_global())
    }

    /// The same selectors, each with the text that it came from, to show to people.
    pub fn written_selectors(&self) -> Vec<(String, Selector)> {
        let mut all = Vec::new();
        for text in self.written_out().unwrap_or_default() {
            let selectors = parse::parse(&text).unwrap_or_default();
            all.extend(selectors.into_iter().map(|own| (collapse_whitespace(&text), own)));
        }
        all
    }

    fn written_out(&self) -> Option<Vec<String>> {
        self.lists.iter().try_fold(Vec::new(), |outer, list| nesting::nest(&outer, list))
    }

    fn parsed(&self) -> &Parsed {
        self.parsed.get_or_init(|| {
            let texts = self.written_out();
            let selectors = Vec::with_capacity(texts.as_ref().map_or(0, Vec::len));
            let mut parsed = Parsed { selectors, is_known: texts.is_some() };
            for text in texts.unwrap_or_default() {
                match parse::parse(&text) {
                    Some(selectors) => parsed.selectors.extend(selectors),
                    None => parsed.is_known = false,
                }
            }
            parsed
        })
    }

    /// Whether some selector is for the whole page, in one theme or in all.
    pub fn is_global(&self) -> bool {
        self.is_outside_rules() || self.selectors().iter().any(|own| own.scope().is_global())
    }

    /// Whether some selector is for the root element.
    pub fn selects_root(&self) -> bool {
        let is_root = |compound: &super::Compound| {
            compound.top_depth() == Some(Depth::Root)
                && !compound.parts.iter().any(|part| part.is(":host"))
        };
        self.selectors().iter().any(|own| own.compounds.last().is_some_and(is_root))
    }

    /// The class that the block belongs to: the first of its selector, else its first name of any
    /// kind. Of a list's selectors the alphabet decides, so that their order does not.
    pub fn component(&self) -> String {
        // The outermost of nested rules is often one class around the whole application.
        let is_nested = self.lists.get(1).is_some_and(|list| list.starts_with('.'));
        let of_selector = |selector: &'_ Selector| {
            let skipped = usize::from(is_nested && selector.compounds.len() > 1);
            let mut parts = selector.compounds[skipped..].iter().flat_map(|own| &own.parts);
            let class = parts.find(|part| matches!(part, Part::Class(_)));
            class.or_else(|| selector.parts().next()).map(|part| part.name().to_owned())
        };
        match self.names.first() {
            Some(name) if !is_nested && !self.lists.iter().any(|list| list.starts_with('.')) => {
                name.to_string()
            }
            _ => self.selectors().iter().filter_map(of_selector).min().unwrap_or_default(),
        }
    }

    /// The themes that any of its selectors names, in alphabetical order.
    pub fn themes(&self) -> &[String] {
        self.themes.get_or_init(|| {
            let scopes = self.selectors().iter().map(Selector::scope);
            let mut themes: Vec<String> =
                scopes.filter(|scope| scope.names_theme).flat_map(|scope| scope.names).collect();
            themes.sort();
            themes.dedup();
            themes
        })
    }

    /// Whom the words of its selectors say that it is for.
    pub fn audience(&self) -> Option<Audience> {
        *self
            .audience
            .get_or_init(|| self.selectors().iter().filter_map(Audience::of_selector).max())
    }
}

impl Sheet<'_> {
    /// The context of the block that a statement is in.
    pub fn context(&self, id: NodeId) -> Arc<BlockContext> {
        self.context_inside(self.node(id).parent)
    }

    pub fn context_inside(&self, block: NodeId) -> Arc<BlockContext> {
        let mut known = self.contexts.lock().unwrap_or_else(PoisonError::into_inner);
        let read = || {
            let mut chain = vec![block];
            chain.extend(self.ancestors(block));
            chain.reverse();
            Arc::new(self.context_of_chain(&chain))
        };
        known.entry(block).or_insert_with(read).clone()
    }

    /// Takes over the contexts of an earlier reading of this text, so that each is parsed only once.
    pub fn share_contexts(&self, earlier: impl Iterator<Item = (NodeId, Arc<BlockContext>)>) {
        self.contexts.lock().unwrap_or_else(PoisonError::into_inner).extend(earlier);
    }

    /// `chain` is a list of blocks from the outermost inwards.
    pub fn context_of_chain(&self, chain: &[NodeId]) -> BlockContext {
        let mut context = BlockContext::default();
        for &block in chain {
            let (node, head) = (self.node(block), self.head(block));
            match node.kind {
                Kind::Rule if head.contains('/') => {
                    context.lists.push(lexer::without_comments(head, node.dialect).into());
                }
                Kind::Rule => context.lists.push(head.into()),
                Kind::Mixin => context.names.push(head.into()),
                Kind::AtRule if head.eq_ignore_ascii_case("@scope") => {
                    let root = split_parenthesized(self.value(block));
                    context.lists.extend(root.map(|(root, _)| root.into()));
                }
                // The steps of an animation look like rules, and select nothing.
                Kind::AtRule if self.is_keyframes(block) => {
                    context.lists.clear();
                    break;
                }
                _ => {}
            }
        }
        context
    }

    pub fn is_keyframes(&self, block: NodeId) -> bool {
        self.node(block).kind == Kind::AtRule
            && self.head(block).to_ascii_lowercase().ends_with("keyframes")
    }

    /// Whether the statement is for the root element.
    pub fn is_on_root(&self, id: NodeId) -> bool {
        let context = self.context(id);
        match context.is_outside_rules() {
            // As in Tailwind's `@theme`.
            true => {
                context.names.is_empty() && self.node(self.node(id).parent).kind == Kind::AtRule
            }
            false => context.selects_root(),
        }
    }

    /// The themes that the enclosing selectors and media queries limit a statement to.
    pub fn named_themes(&self, id: NodeId) -> Vec<String> {
        let mut themes = self.context(id).themes().to_vec();
        for block in self.ancestors(id).filter(|&block| self.node(block).kind == Kind::AtRule) {
            themes.extend(self.condition(block).scheme.map(String::from));
        }
        themes
    }
}

/// What a rule selects, as far as names tell: the page is not known.
#[derive(Clone)]
pub struct Elements {
    /// Each selector, with the parts that tell its element best.
    selectors: Vec<(Selector, Vec<Part>)>,
    is_known: bool,
}

impl Elements {
    pub fn of(context: &BlockContext) -> Self {
        Self::besides(context, "")
    }

    /// Where every rule is inside `host`, only the rest of `.embed .host` tells the element.
    pub fn besides(context: &BlockContext, host: &str) -> Self {
        let with_parts = |selector: &Selector| {
            let mut marks = selector.scope().marks;
            if marks.iter().any(|mark| mark.text != host) {
                marks.retain(|mark| mark.text != host);
            }
            // `.promo *` has no mark of its own, and `li.promo` is told best by its class.
            if marks.iter().any(|mark| mark.is_on_subject) {
                marks.retain(|mark| mark.is_on_subject);
            }
            if marks.iter().any(|mark| matches!(mark.part, Part::Class(_))) {
                marks.retain(|mark| matches!(mark.part, Part::Class(_)));
            }
            (selector.clone(), marks.into_iter().map(|mark| mark.part).collect())
        };
        let selectors = context.selectors().iter().map(with_parts).collect();
        Self { selectors, is_known: context.is_known() }
    }

    /// Whether what `inner` selects may be, or lie inside, these elements:
    /// `.promo` holds `.promo a`, `.wide.promo` and `.promo__title`.
    pub fn may_hold(&self, inner: &BlockContext) -> bool {
        if !self.is_known || !inner.is_known() {
            return true;
        }
        let holds = |(selector, marks): &(Selector, Vec<Part>), own: &Selector| {
            let is_marked =
                |part: &Part| marks.iter().any(|mark| part.may_be(mark) || part.belongs_to(mark));
            own.compounds.starts_with(&selector.compounds) || own.parts().any(is_marked)
        };
        self.selectors.iter().any(|outer| inner.selectors().iter().any(|own| holds(outer, own)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::syntax::{self, Syntax};

    fn context(scss: &str) -> Arc<BlockContext> {
        let sheet = syntax::parse(scss, Syntax::named("scss").unwrap()).unwrap();
        sheet.context(sheet.ids().end - 1)
    }

    #[test]
    fn nesting_and_alternatives_are_written_out() {
        for (scss, expected) in [
            (".a, b { &__c:hover > d { top: 0 } }", ".a__c:hover > d | b__c:hover > d"),
            ("a:is(.b, .c .d)::after { top: 0 }", "a.b::after | .c a.d::after"),
            (".x:where(.dark, .dark *) { top: 0 }", ".x.dark | .dark .x"),
            (":global(.dark) .a :deep(b) { top: 0 }", ".dark .a * b"),
            (":host([dark]) A[href^='x' i] { top: 0 }", "[dark]:host a[href^=x]"),
            (".b-#{$size} /* c */ :not(.d, e) { top: 0 }", ".b--size :not(.d, e)"),
            ("@mixin m { &:focus > & { top: 0 } }", ":focus > *"),
            (r".text-\[\#fff\], écran { top: 0 }", ".text-[#fff] | écran"),
            ("a::-webkit-scrollbar-thumb:hover { top: 0 }", "a::-webkit-scrollbar-thumb:hover"),
            ("a { @keyframes k { 50% { top: 0 } } }", ""),
        ] {
            let context = context(scss);
            let shown = Vec::from_iter(context.selectors().iter().map(ToString::to_string));
            assert_eq!((&*shown.join(" | "), context.is_known()), (expected, true), "{scss}");
        }
    }

    #[test]
    fn what_cannot_be_read_may_be_anything() {
        let huge = format!("{}{{ top: 0 }}", ":is(.a, .b, .c, .d)".repeat(9));
        for scss in ["a[ { top: 0 }", ".1 { top: 0 }", &huge] {
            let unknown = context(scss);
            assert!(!unknown.is_known() || unknown.is_outside_rules(), "{scss}");
        }
        assert!(Elements::of(&context(&huge)).may_hold(&context("b { top: 0 }")));
    }

    #[test]
    fn elements_inside_others() {
        let holds = |outer: &str, inner: &str| {
            let [outer, inner] =
                [outer, inner].map(|list| context(&format!("{list} {{ top: 0 }}")));
            Elements::of(&outer).may_hold(&inner)
        };
        assert!(holds(":where(.sale, .promo)", ".promo a"));
        assert!(holds("li.promo", ".promo__title"));
        assert!(holds(".btn-#{$kind}", ".btn-small b"));
        assert!(!holds(".promo", ".promotion a"));
        assert!(!holds(".promo", "a:not(.promo)"));
    }
}
