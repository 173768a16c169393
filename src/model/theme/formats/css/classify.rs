//! Decides which blocks are the base, which are themes, and which only redefine a few tokens.
//!
//! ```text
//! .app             { 40 tokens }   the base, on the host `.app`
//! .app.theme--dark { 30 of them }  the theme `dark`, by its name
//! .nordic          { 28 of them }  the theme `nordic`, by its size
//! .accent-red      { 2 of them }   a redefinition
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::Block;
use crate::model::lexicon;
use crate::model::syntax::selector::{Depth, Mark, Scope};
use crate::model::theme::may_be_color;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Purpose {
    Base,
    /// It applies in each theme that has all of these names.
    Theme(Vec<String>),
    Redefinition,
}

/// One selector of one block.
pub struct Target<'a> {
    pub block: &'a Block,
    pub text: &'a str,
    pub selector: &'a Scope,
    pub purpose: Purpose,
    /// `None` where the selector could be on any element.
    pub depth: Option<Depth>,
    /// It is on the host.
    pub is_hosted: bool,
}

pub struct Classified<'a> {
    /// In the order of the source.
    pub targets: Vec<Target<'a>>,
    /// The class or id that holds the tokens, where the root does not.
    pub host: Option<&'a Mark>,
    /// The id of the application's element, where it has tokens beside the themes' classes.
    pub application: Option<&'a Mark>,
    pub warnings: Vec<String>,
}

type Names<'a> = FxHashSet<&'a str>;

/// All that the blocks with one selector and one scheme set.
#[derive(Default)]
struct Group<'a> {
    names: Names<'a>,
    has_colors: bool,
}

/// Blocks for one theme may be many and small, so they are weighed together.
type GroupKey<'a> = (Vec<&'a str>, &'a [String], Option<&'static str>);

fn key<'a>(block: &Block, selector: &'a Scope) -> GroupKey<'a> {
    let marks = selector.marks.iter().map(|mark| mark.text.as_str()).collect();
    (marks, &selector.names, block.condition.scheme)
}

fn is_themed(block: &Block, selector: &Scope) -> bool {
    selector.names_theme || block.condition.scheme.is_some()
}

/// Whether the selector is this class or id and no more, in every theme.
fn is_only(mark: Option<&Mark>, block: &Block, selector: &Scope) -> bool {
    matches!((&selector.marks[..], mark), ([own], Some(mark)) if own.text == mark.text)
        && !is_themed(block, selector)
}

/// Whether the block could be part of what people usually see.
fn is_usual(block: &Block, selector: &Scope) -> bool {
    !selector.is_state && !block.condition.is_print && !block.condition.is_preference
}

#[derive(Default)]
struct Classifier<'a> {
    groups: FxHashMap<GroupKey<'a>, Group<'a>>,
    /// What the base and the named themes set.
    known: Names<'a>,
    has_colors: bool,
    host: Option<&'a Mark>,
    /// The number of tokens that the largest named theme sets.
    largest_theme: usize,
    /// The themes that have a block of their own for the whole page or the host.
    whole_themes: FxHashSet<Vec<String>>,
}

pub fn classify(blocks: &[Block]) -> Classified<'_> {
    let mut classifier = Classifier::default();
    let mut all = Vec::new();
    for block in blocks {
        all.extend(block.selectors.iter().map(|(text, selector)| (block, text, selector)));
    }
    let usual: Vec<(&Block, &Scope)> = (all.iter())
        .map(|&(block, _, selector)| (block, selector))
        .filter(|(block, selector)| is_usual(block, selector))
        .collect();
    for &(block, selector) in &usual {
        let group = classifier.groups.entry(key(block, selector)).or_default();
        for declaration in &block.declarations {
            group.names.insert(&declaration.name);
            group.has_colors = group.has_colors || may_be_color(&declaration.value);
        }
    }
    classifier.find_host(&usual);
    classifier.learn_names(&usual);
    let application = classifier.find_application(&usual);

    let mut classified = Classified {
        targets: Vec::new(),
        host: classifier.host,
        application,
        warnings: Vec::new(),
    };
    let mut purposes: FxHashMap<GroupKey, Purpose> = FxHashMap::default();
    for (block, text, selector) in all {
        let mut purpose = Purpose::Redefinition;
        if is_usual(block, selector) {
            let decide = || classifier.purpose(block, text, selector, &mut classified.warnings);
            purpose = purposes.entry(key(block, selector)).or_insert_with(decide).clone();
        }
        if is_usual(block, selector) && is_only(application, block, selector) {
            purpose = Purpose::Base;
        }
        let is_hosted = selector.marks.iter().any(|mark| classifier.is_host(mark));
        let depth = if is_hosted { Some(Depth::Inner) } else { selector.depth };
        classified.targets.push(Target { block, text, selector, purpose, depth, is_hosted });
    }
    classified
}

impl<'a> Classifier<'a> {
    fn is_host(&self, mark: &Mark) -> bool {
        self.host.is_some_and(|host| host.text == mark.text)
    }

    /// The host is a class or id with more tokens of its own than the root has.
    fn find_host(&mut self, usual: &[(&'a Block, &'a Scope)]) {
        let mut on_root = Names::default();
        let mut lone: Vec<(&Mark, &Names)> = Vec::new();
        let mut seen = FxHashSet::default();
        for &(block, selector) in usual {
            if is_themed(block, selector) || !seen.insert(key(block, selector)) {
                continue;
            }
            let names = &self.groups[&key(block, selector)].names;
            match &selector.marks[..] {
                [] => on_root.extend(names),
                [mark] => lone.push((mark, names)),
                _ => {}
            }
        }
        // Of several that are as large, the first.
        let own_count = |names: &Names| names.difference(&on_root).count();
        let Some(&(mark, names)) = lone.iter().rev().max_by_key(|(_, names)| own_count(names))
        else {
            return;
        };
        if own_count(names) <= on_root.len() {
            return;
        }
        // `.sand` is a component beside `.light` and `.dark`, or one more theme like them.
        let mut named = Names::default();
        for ((marks, theme, _), group) in &self.groups {
            if marks.is_empty() && theme.iter().any(|name| name != "dark") {
                named.extend(&group.names);
            }
        }
        if names.difference(&named).count() <= named.len() {
            return;
        }
        // Classes that set nearly the same names are themes of one another, unless one is the
        // other's modifier, as `.app--dark` is.
        let is_sibling = |(other, others): &(&Mark, &Names)| {
            !other.text.starts_with(&mark.text)
                && 10 * names.intersection(others).count() >= 9 * names.len()
        };
        if lone.iter().any(is_sibling) {
            self.known.extend(names);
        } else {
            self.host = Some(mark);
        }
    }

    fn learn_names(&mut self, usual: &[(&'a Block, &'a Scope)]) {
        let mut seen = FxHashSet::default();
        for &(block, selector) in usual {
            let is_whole = selector.marks.iter().all(|mark| self.is_host(mark));
            if !is_whole || !seen.insert(key(block, selector)) {
                continue;
            }
            let group = &self.groups[&key(block, selector)];
            self.known.extend(&group.names);
            self.has_colors |= group.has_colors;
            if is_themed(block, selector) {
                self.largest_theme = self.largest_theme.max(group.names.len());
                self.whole_themes.insert(theme_names(block, selector));
            }
        }
    }

    /// With the themes on `.light` and `.dark` and nothing on the root, the colours that they share
    /// stand on the element that gets those classes, such as `#app`.
    fn find_application(&self, usual: &[(&'a Block, &'a Scope)]) -> Option<&'a Mark> {
        const FEWEST: usize = 3;
        let has_root =
            usual.iter().any(|(_, own)| matches!(own.depth, Some(Depth::Root | Depth::Body)));
        if self.host.is_some() || has_root || self.whole_themes.len() < 2 {
            return None;
        }
        let declarations = || usual.iter().flat_map(|(block, _)| &block.declarations);
        let is_referred_to = |name: &&str| declarations().any(|own| own.value.contains(name));
        let mut ids = usual.iter().filter_map(|&(block, selector)| {
            let mark = selector.marks.first().filter(|mark| mark.text.starts_with('#'));
            let group = &self.groups[&key(block, selector)];
            let is_new = group.has_colors && group.names.is_disjoint(&self.known);
            mark.filter(|_| is_only(mark, block, selector) && is_new && group.names.len() >= FEWEST)
                .map(|mark| (mark, group))
        });
        let (mark, group) = ids.next()?;
        let is_alone = ids.all(|(other, _)| other.text == mark.text);
        // What a theme refers to is already a hidden part of it.
        (is_alone && !group.names.iter().any(is_referred_to)).then_some(mark)
    }

    fn redefines(&self, names: &Names) -> bool {
        let again = names.intersection(&self.known).count();
        again > 0 && 2 * again >= names.len()
    }

    /// Whether a block that names no theme changes enough tokens to be one.
    fn is_substantial(&self, names: &Names) -> bool {
        const FEWEST: usize = 3;
        const FEWEST_OF_MANY: usize = 8;
        let known = self.known.len();
        let typical = if self.largest_theme > 0 { self.largest_theme / 2 } else { known / 4 };
        let needed = (known / 2).min(typical.max(FEWEST_OF_MANY)).max(FEWEST).min(known);
        self.redefines(names) && names.intersection(&self.known).count() >= needed
    }

    fn is_theme_class(&self, mark: &Mark) -> bool {
        let alone = self.groups.get(&(vec![mark.text.as_str()], &[][..], None));
        alone.is_some_and(|group| self.is_substantial(&group.names))
    }

    fn purpose(
        &self,
        block: &Block,
        text: &str,
        selector: &Scope,
        warnings: &mut Vec<String>,
    ) -> Purpose {
        let group = &self.groups[&key(block, selector)];
        let marks: Vec<&Mark> = selector.marks.iter().filter(|mark| !self.is_host(mark)).collect();
        if is_themed(block, selector) {
            let mut names = theme_names(block, selector);
            // `.compact-mode` is named like a theme, but only sets sizes.
            let is_density = self.has_colors
                && !group.has_colors
                && !names.iter().any(|name| lexicon::scheme(name).is_some());
            let is_its_only_block = !self.whole_themes.contains(&names)
                && (self.known.is_empty() || self.redefines(&group.names));
            if is_density
                || !(marks.is_empty() || is_its_only_block || self.is_substantial(&group.names))
            {
                return Purpose::Redefinition;
            }
            let classes = marks.iter().filter(|mark| self.is_theme_class(mark));
            names.splice(0..0, classes.map(|mark| mark.label.clone()));
            return Purpose::Theme(names);
        }
        let is_named_dark =
            |mark: &Mark| lexicon::scheme(&mark.label).is_some() && self.whole_themes.is_empty();
        match marks[..] {
            [] => Purpose::Base,
            [mark] if is_named_dark(mark) && self.redefines(&group.names) => {
                Purpose::Theme(vec![mark.label.clone()])
            }
            _ if !self.is_substantial(&group.names) || (self.has_colors && !group.has_colors) => {
                Purpose::Redefinition
            }
            [mark] => Purpose::Theme(vec![mark.label.clone()]),
            _ if marks.len() == selector.names.len() => Purpose::Theme(selector.names.clone()),
            _ => {
                warnings.push(format!(
                    "{}: `{text}` sets {} tokens, but was not read as a theme; if it is one, give it a single class or attribute",
                    block.origin,
                    group.names.len()
                ));
                Purpose::Redefinition
            }
        }
    }
}

/// A media query names the theme, unless the selector says more.
fn theme_names(block: &Block, selector: &Scope) -> Vec<String> {
    match block.condition.scheme {
        Some(scheme) if !selector.names.iter().any(|name| lexicon::scheme(name).is_some()) => {
            vec![scheme.to_owned()]
        }
        _ => selector.names.clone(),
    }
}
