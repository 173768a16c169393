//! Pairs of Tailwind classes: `hover:bg-white` and `dark:hover:bg-gray-900` in one string.
//!
//! Tailwind puts a class with more variants after one with fewer. So of two classes, the one that
//! has all of the other's variants wins. Little more is certain.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::declarations::{Declarations, Declared};
use super::elements::{Meeting, pseudo_element};
use super::rank::CLASS;
use super::tags::{self, QUOTES, Tag};
use super::{Left, Paint, Pair, Scene};
use crate::base::color::Color;
use crate::base::limits;
use crate::base::text::{Span, split_top_level};
use crate::model::syntax::classes::{Class, Tailwind, Value, utilities};
use crate::model::syntax::selector::Part;
use crate::model::syntax::{NodeId, Sheet};
use crate::output::codemod::Edit;

const PSEUDO_ELEMENTS: [&str; 10] = [
    "after",
    "backdrop",
    "before",
    "details-content",
    "file",
    "first-letter",
    "first-line",
    "marker",
    "placeholder",
    "selection",
];
/// The beginnings of the variants that add to a selector's specificity. A media query does not.
const STATES: [&str; 16] = [
    "active", "aria-", "checked", "data-", "disabled", "enabled", "even", "first", "focus",
    "group-", "hover", "invalid", "last", "odd", "peer-", "visited",
];

struct Written<'a> {
    node: NodeId,
    class: &'a Class,
    /// Without `dark`.
    variants: BTreeSet<&'a str>,
    is_important: bool,
    /// The same for all classes that can compete: `border` for `border-t`.
    family: &'a str,
    /// The other half of its pair, by its index.
    partner: Option<usize>,
}

impl<'a> Written<'a> {
    fn new(sheet: &Sheet<'a>, tailwind: &Tailwind, node: NodeId, class: &'a Class) -> Self {
        let variants = split_top_level(class.variants.of(sheet.text), b':').into_iter();
        let utility = class.utility.as_deref().and_then(|name| tailwind.utility(name));
        Self {
            node,
            class,
            variants: variants.filter(|own| !["", "dark"].contains(own)).collect(),
            is_important: class.span.of(sheet.text).contains('!'),
            family: utility.map_or("", |utility| utility.name),
            partner: None,
        }
    }

    fn pseudo_element(&self) -> Option<&'a str> {
        PSEUDO_ELEMENTS
            .into_iter()
            .find(|name| self.variants.contains(name) || self.family == *name)
    }

    /// As with `*:` and `[&_a]:`.
    fn is_for_other_elements(&self) -> bool {
        let is_outward = |own: &&str| {
            own.starts_with('*')
                || own.starts_with("prose-")
                || (own.starts_with("[&") && own.contains(['_', '>', '+', '~']))
        };
        self.variants.iter().any(is_outward)
    }

    fn is_whole_color(&self) -> bool {
        self.class.utility.is_some() && self.class.value != Value::Keyword
    }

    fn paint(&self) -> Option<Paint<'a>> {
        self.class.color().map(Paint::Literal).or(self.class.variable().map(Paint::Token))
    }
}

/// The classes of one element, as far as they are seen.
struct Element<'a> {
    scene: &'a Scene<'a>,
    file: usize,
    sheet: &'a Sheet<'a>,
    tailwind: &'a Tailwind,
    tag: Option<&'a Tag>,
    classes: Vec<Written<'a>>,
    /// The theme's switch that `dark:` is, and the specificity that it adds.
    dark: Option<(usize, u32)>,
}

pub fn add_pairs(scene: &Scene, declarations: &Declarations, pairs: &mut Vec<Pair>) {
    for (file, source) in scene.sources.iter().enumerate().filter(|(_, own)| own.is_editable) {
        let sheet = &source.sheet;
        let Some(tailwind) =
            sheet.tailwind.as_deref().filter(|_| sheet.classes().any(|(_, own)| own.is_dark))
        else {
            continue;
        };
        let tags = tags::tags_in(&source.path, sheet.text);
        let mut groups: IndexMap<Span, (Option<&Tag>, Vec<Written>)> = IndexMap::new();
        for (id, class) in sheet.classes() {
            let tag = tags[..tags.partition_point(|tag| tag.span.start < class.span.start)].last();
            let tag = tag.filter(|tag| tag.span.contains(class.span));
            let group = groups
                .entry(tag.map_or(class.first_list, |tag| tag.span))
                .or_insert((tag, Vec::new()));
            group.1.push(Written::new(sheet, tailwind, id, class));
        }
        let all = groups.values().flat_map(|(_, classes)| classes);
        let outward = Vec::from_iter(
            all.filter(|own| own.is_for_other_elements())
                .map(|own| (own.family, own.class.span.start)),
        );
        let dark = scene.switches.of_dark_variant(tailwind);
        for (tag, classes) in
            groups.into_values().filter(|(_, classes)| classes.len() <= limits::CLASSES_COMPARED)
        {
            let mut element = Element { scene, file, sheet, tailwind, tag, classes, dark };
            element.match_up();
            element.add_pairs(declarations, &outward, pairs);
        }
    }
}

impl Element<'_> {
    fn match_up(&mut self) {
        for dark in 0..self.classes.len() {
            let own = &self.classes[dark];
            let is_base = |other: &Written| {
                !other.class.is_dark
                    && other.partner.is_none()
                    && (other.class.list, &other.class.utility, &other.variants, other.is_important)
                        == (own.class.list, &own.class.utility, &own.variants, own.is_important)
                    && other.is_whole_color()
            };
            if own.class.is_dark
                && own.is_whole_color()
                && let Some(base) = self.classes.iter().position(is_base)
            {
                (self.classes[base].partner, self.classes[dark].partner) = (Some(dark), Some(base));
            }
        }
    }

    fn colors_are_known(&self, own: &Written) -> bool {
        let has_color = |paint| {
            (0..self.scene.theme.modes.len()).all(|mode| self.scene.color(paint, mode).is_some())
        };
        own.paint().is_some_and(has_color) && own.class.opacity_in(self.sheet.text).is_some()
    }

    fn add_pairs(
        &self,
        declarations: &Declarations,
        outward: &[(&str, usize)],
        pairs: &mut Vec<Pair>,
    ) {
        let bases = Vec::from_iter((0..self.classes.len()).filter(|&own| {
            self.classes[own].partner.is_some() && !self.classes[own].class.is_dark
        }));
        let first = pairs.len();
        for &index in &bases {
            let base = &self.classes[index];
            let Some(dark) = base.partner.map(|dark| &self.classes[dark]) else { continue };
            let mut pair = self.pair(base, dark);
            for (other_index, other) in self.classes.iter().enumerate() {
                let is_own = other_index == index || other.partner == Some(index);
                if is_own
                    || (other.class.is_dark && other.partner.is_some())
                    || !self.competes(base, other)
                {
                    continue;
                }
                let other_pair = bases.iter().position(|&own| own == other_index);
                match (self.weigh(base, other), other_pair) {
                    (Outcome::Same, _) => {}
                    (Outcome::SameIfBothFold, Some(at)) => pair.needs.push(first + at),
                    _ => pair.leave(Left::OtherClass),
                }
            }
            if let Some(&(_, offset)) = outward.iter().find(|(family, _)| *family == base.family) {
                pair.leave(Left::PossibleRival(self.file, offset));
            }
            if self.has_unread_class(base) {
                pair.leave(Left::OtherClass);
            }
            self.weigh_rules(base, declarations, &mut pair);
            if let Some(name) = self.unread_rules(base) {
                pair.leave(Left::Unread(name));
            }
            pairs.push(pair);
        }
    }

    fn pair(&self, base: &Written, dark: &Written) -> Pair {
        let (scene, text) = (self.scene, self.sheet.text);
        let opacities = [base, dark].map(|own| own.class.opacity_in(text).unwrap_or(1.0));
        // Otherwise the opacity becomes part of the token. Version 3 cannot apply one to just any token.
        let keeps_opacity = opacities[0] == opacities[1]
            && (self.tailwind.is_modern || base.class.opacity.is_none());
        let end = base
            .class
            .opacity
            .filter(|_| !keeps_opacity)
            .map_or(base.class.name.end, |opacity| opacity.end);
        let mut pair =
            Pair::new(self.file, base.node, Span::new(base.class.name.start, end), self.sheet);
        pair.token = base.class.variable().filter(|_| end == base.class.name.end).map(String::from);
        pair.is_for_hover = base.variants.iter().any(|own| own.ends_with("hover"));
        pair.overrides.push((self.file, dark.node));

        if !self.colors_are_known(base) || !self.colors_are_known(dark) {
            pair.leave(Left::UnknownColor);
        } else if self.tailwind.dark_selector.as_deref() == Some("") {
            pair.leave(Left::UnknownVariant);
        }
        let modes = scene.theme.modes.len();
        let winners =
            self.dark.and_then(|(switch, _)| scene.switches.winners(modes, &[(switch, ())]));
        let color = |mode: usize| {
            let (own, opacity) = if winners.as_ref()?[mode].is_some() {
                (dark, opacities[1])
            } else {
                (base, opacities[0])
            };
            let color = scene.color(own.paint()?, mode)?;
            Some(if keeps_opacity {
                color
            } else {
                Color::from_unit(color.unit(), color.opacity() * opacity)
            })
        };
        match (0..modes).map(color).collect() {
            Some(colors) => pair.colors = colors,
            None => pair.leave(Left::OtherSwitch),
        }
        let list = self.tag.map_or(base.class.list, |tag| tag.span).of(text);
        // Version 3's `dark:bg-black` also undoes a `bg-opacity-50`.
        if base.class.has_rival
            || dark.class.has_rival
            || list.contains(&format!("{}-opacity-", base.family))
        {
            pair.leave(Left::OtherClass);
        }
        if scene.survey.selects_class(dark.class.span.of(text)) {
            pair.leave(Left::Borrowed);
        }
        if self.may_be_in_island() {
            pair.leave(Left::Island);
        }
        if !base.class.is_applied && !self.tag.is_some_and(|tag| tag.is_closed) {
            pair.leave(Left::OpenList);
        }
        pair
    }

    /// A token follows the nearest element that has a theme, and `dark:` follows any outer one.
    fn may_be_in_island(&self) -> bool {
        let Some((switch, added)) = self.dark else { return false };
        // `:is(.dark *)` does not hold on the element that has the theme, and a token would.
        let has_switch = |tag: &Tag| {
            let parts = &self.scene.switches.all[switch].parts;
            tag.name == "html"
                || parts.iter().any(|part| tag.words.iter().any(|own| own == part.name()))
        };
        if added > 0 && self.tag.is_some_and(has_switch) {
            return true;
        }
        self.scene.switches.all.iter().enumerate().any(|(index, own)| {
            let mut inner = own.parts.iter().filter(|part| matches!(part, Part::Class(name) if self.scene.elements.is_below_the_top(name)));
            let is_here = |name: &str| self.tag.is_some_and(|tag| tag.span.of(self.sheet.text).split([' ', '"', '\'']).any(|word| word == name));
            inner.any(|part| index != switch || own.depth.is_some() || is_here(part.name()))
        })
    }

    fn competes(&self, own: &Written, other: &Written) -> bool {
        let is_same_thing = match other.family {
            "" => super::overlap::overlaps(
                &self.sheet.property(own.node),
                &self.sheet.property(other.node),
            ),
            family => family == own.family,
        };
        // The two sides of `on ? '…' : '…'` never meet.
        let [first, second] =
            [own.class.list.min(other.class.list), own.class.list.max(other.class.list)];
        let between = Span::new(first.end, second.start).of(self.sheet.text);
        let is_other_branch =
            between.trim_matches(|c: char| c.is_whitespace() || QUOTES.contains(&c)) == ":";
        is_same_thing
            && own.is_important == other.is_important
            && own.pseudo_element() == other.pseudo_element()
            && !is_other_branch
    }

    /// Whether folding `own` leaves the same one of it and `other` on top, in the dark.
    fn weigh(&self, own: &Written, other: &Written) -> Outcome {
        let has_more = |a: &Written, b: &Written| {
            a.variants.len() > b.variants.len() && a.variants.is_superset(&b.variants)
        };
        // `hover:` beats a `dark:` that adds no specificity, although it comes before it.
        let beats_dark = |a: &Written, b: &Written| {
            let is_state = |own: &&str| STATES.iter().any(|start| own.starts_with(start));
            has_more(a, b)
                && self.dark.is_some_and(|(_, added)| added == 0)
                && a.variants.difference(&b.variants).any(is_state)
        };
        let is_same = match other.class.is_dark || other.partner.is_some() {
            true => has_more(other, own) || beats_dark(own, other),
            false => has_more(own, other) || beats_dark(other, own),
        };
        match is_same {
            true => Outcome::Same,
            false if other.partner.is_some() => Outcome::SameIfBothFold,
            false => Outcome::MayDiffer,
        }
    }

    /// Whether the tag has a colour for the same thing where classes are not read, as in Alpine's `:class`.
    fn has_unread_class(&self, base: &Written) -> bool {
        let is_rival = |word: &&str| {
            let class = word.strip_prefix(&self.tailwind.prefix).and_then(utilities::split);
            class.is_some_and(|(name, value)| {
                let utility = self.tailwind.utility(name).filter(|own| own.name == base.family);
                // Of `bg-[red]`, the word is `bg-`.
                let is_unnamed = ["", "transparent", "current", "inherit"].contains(&value);
                utility.is_some_and(|own| is_unnamed || self.tailwind.color(own, value).is_some())
            })
        };
        let written = self.tag.iter().flat_map(|tag| &tag.words).map(String::as_str);
        let read =
            self.classes.iter().flat_map(|own| tags::words(own.class.span.of(self.sheet.text)));
        written.filter(is_rival).count() > read.filter(is_rival).count()
    }

    /// Rules that cannot be read, and may rank between a class and its more specific `dark:` half.
    fn unread_rules(&self, base: &Written) -> Option<String> {
        self.dark.filter(|(_, added)| {
            *added > 0 && (base.class.is_applied || !self.tailwind.is_modern)
        })?;
        // The forms plugin has rules such as `[type=text]:focus`.
        let is_field =
            self.tag.is_some_and(|tag| ["input", "select", "textarea"].contains(&&*tag.name));
        let of_plugins = is_field.then(|| "the rules of Tailwind's plugins for forms".to_owned());
        self.scene.pages.unread_beside(self.file).cloned().or(of_plugins)
    }

    /// The project's own rules. Version 4's utilities are in a layer, and compete only there.
    fn weigh_rules(&self, base: &Written, declarations: &Declarations, pair: &mut Pair) {
        let (scene, property) = (self.scene, self.sheet.property(base.node));
        let added =
            self.dark.map_or(0, |(_, added)| added) + 2 * CLASS * base.variants.len() as u32;
        let rivals = || {
            declarations
                .competing(&property, base.is_important)
                .map(|(_, own)| own)
                .filter(|own| !own.is_utility)
        };
        let mut note = |meeting: Meeting, other: &Declared| match meeting {
            Meeting::Never => {}
            Meeting::Unknown => pair.leave(Left::PossibleRival(other.rank.file, other.rank.offset)),
            Meeting::Seen => pair.leave(Left::Rival(other.rank.file, other.rank.offset)),
        };
        if base.class.is_applied {
            let is_in_list = |other: &Declared| {
                other.rank.file == self.file
                    && base.class.list.contains(Span::new(other.rank.offset, other.rank.offset))
            };
            let all = || declarations.competing(&property, base.is_important).map(|(_, own)| own);
            // Both halves stand at the `@apply`, so only specificity can put a rule between them.
            let has_gap = self.dark.is_some_and(|(_, added)| added > 0);
            for own in
                all().filter(|own| has_gap && (own.rank.file, own.node) == (self.file, base.node))
            {
                for other in all().filter(|other| !is_in_list(other)) {
                    let is_between = other.rank.specificity <= own.rank.specificity + added
                        && !own.rank.surely_beats(&other.rank, scene.pages);
                    if is_between {
                        note(scene.elements.meet(&own.selector, &other.selector), other);
                    }
                }
            }
            return;
        }
        for other in rivals()
            .filter(|own| !self.tailwind.is_modern || own.rank.layer.starts_with("utilities"))
        {
            let subject = other.selector.subject();
            let is_between = other.rank.ceiling >= CLASS && other.rank.specificity <= CLASS + added;
            // Version 3 puts these two layers before all utilities.
            let is_earlier = other.rank.ceiling == CLASS
                && ["base.", "components."].contains(&&*other.rank.layer);
            // Version 4 builds no `@utility` that the project does not name.
            let is_unused = |part: &Part| matches!(part, Part::Class(name) if !part.is_computed() && !scene.elements.mentions(name));
            let is_built = !(self.tailwind.is_modern
                && other.block.is_partial
                && subject.iter().any(is_unused));
            if is_between
                && is_built
                && !is_earlier
                && pseudo_element(subject) == base.pseudo_element()
            {
                note(
                    self.tag.map_or(Meeting::Unknown, |tag| scene.elements.matches(tag, subject)),
                    other,
                );
            }
        }
    }
}

enum Outcome {
    Same,
    SameIfBothFold,
    MayDiffer,
}

/// Each class goes with the space before it, or at the start of a line or a list with the one after.
pub fn removals(sheet: &Sheet, nodes: &[NodeId]) -> Vec<Edit> {
    let text = sheet.text;
    let mut classes = Vec::from_iter(
        nodes.iter().filter_map(|&id| sheet.class(id)).map(|own| (own.span, own.list)),
    );
    classes.sort();
    let mut runs: Vec<(Span, Span)> = Vec::new();
    for (span, list) in classes {
        match runs.last_mut() {
            Some((run, _)) if Span::new(run.end, span.start).of(text).trim().is_empty() => {
                run.end = span.end
            }
            _ => runs.push((span, list)),
        }
    }
    let with_space = |(run, list): (Span, Span)| {
        let (before, after) =
            (Span::new(list.start, run.start).of(text), Span::new(run.end, list.end).of(text));
        let begins_line = before.trim_end_matches([' ', '\t']).ends_with('\n');
        let line_goes_on = !after.trim_start_matches([' ', '\t']).starts_with(['\r', '\n'])
            && !after.trim().is_empty();
        match before.trim().is_empty() || (begins_line && line_goes_on) {
            true => Span::new(run.start, list.end - after.trim_start().len()),
            false => Span::new(list.start + before.trim_end().len(), run.end),
        }
    };
    runs.into_iter().map(|run| (with_space(run), String::new())).collect()
}
