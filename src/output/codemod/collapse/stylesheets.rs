//! Pairs in stylesheets: a declaration, and the same one under a theme's selector or media query.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::declarations::{Declarations, Declared};
use super::elements::Meeting;
use super::switches::key;
use super::{Left, Paint, Pair, Scene};
use crate::base::color::Color;
use crate::base::text::{Span, collapse_whitespace};
use crate::model::syntax::selector::{Compound, Part};
use crate::model::syntax::{Kind, NodeId, Sheet};

/// A statement with its file.
type Statement = (usize, NodeId);

/// One selector of a pair. The numbers are indexes of declarations.
struct Unit {
    base: usize,
    /// Each with its switch, weakest first.
    overrides: Vec<(usize, usize)>,
    /// An earlier override under the same switch, which would come to light.
    repeated: Option<usize>,
    pair: usize,
}

/// The one colour in a declaration's value.
fn paint_in<'a>(sheet: &Sheet<'a>, id: NodeId) -> Option<(Span, Paint<'a>)> {
    match (sheet.sites_of(id), sheet.var_uses_of(id)) {
        ([site], []) => Some((site.span, Paint::Literal(site.color()?))),
        ([], [used]) => Some((used.span, Paint::Token(used.name.of(sheet.text)))),
        _ => None,
    }
}

/// The value around its colour: `1px solid ` and nothing, for `1px solid #ddd`.
fn around(sheet: &Sheet, id: NodeId, color: Span) -> [String; 2] {
    let value = Span::of_slice(sheet.text, sheet.bare_value(id).0);
    [Span::new(value.start, color.start), Span::new(color.end, value.end)]
        .map(|span| collapse_whitespace(span.of(sheet.text)))
}

struct Finder<'a> {
    scene: &'a Scene<'a>,
    declarations: &'a Declarations,
}

pub fn pairs(scene: &Scene, declarations: &Declarations) -> Vec<Pair> {
    let finder = Finder { scene, declarations };
    let (mut units, strays) = finder.units();
    let mut by_statement: IndexMap<Statement, Vec<usize>> = IndexMap::new();
    for (index, unit) in units.iter().enumerate() {
        by_statement.entry(finder.statement(unit.base)).or_default().push(index);
    }
    let mut selectors: FxHashMap<Statement, usize> = FxHashMap::default();
    for index in 0..declarations.all.len() {
        *selectors.entry(finder.statement(index)).or_default() += 1;
    }
    let mut pairs = Vec::new();
    for (statement, own) in &by_statement {
        own.iter().for_each(|&unit| units[unit].pair = pairs.len());
        let mut pair =
            finder.pair(*statement, &Vec::from_iter(own.iter().map(|&unit| &units[unit])));
        if own.len() < selectors[statement] {
            pair.leave(Left::SomeSelectors);
        }
        pairs.push(pair);
    }
    // An override goes as a whole, so each of its selectors needs a pair, and those need one another.
    let mut users: FxHashMap<Statement, Vec<usize>> = FxHashMap::default();
    let mut unit_of = FxHashMap::default();
    for unit in &units {
        unit_of.insert(unit.base, unit);
        for &(_, index) in &unit.overrides {
            users.entry(finder.statement(index)).or_default().push(unit.pair);
            unit_of.insert(index, unit);
        }
    }
    for (statement, own) in &users {
        for &pair in own {
            pairs[pair].needs.extend(own);
            if own.len() < selectors[statement] {
                pairs[pair].leave(Left::SomeSelectors);
            }
        }
    }
    for unit in &units {
        finder.weigh_rivals(unit, &unit_of, &mut pairs[unit.pair]);
    }
    pairs.extend(strays);
    pairs
}

impl<'a> Finder<'a> {
    fn get(&self, index: usize) -> &'a Declared {
        &self.declarations.all[index]
    }

    fn statement(&self, index: usize) -> Statement {
        (self.get(index).rank.file, self.get(index).node)
    }

    fn sheet(&self, declared: &Declared) -> &'a Sheet<'a> {
        &self.scene.sources[declared.rank.file].sheet
    }

    fn paint(&self, declared: &Declared) -> Option<(Span, Paint<'a>)> {
        let (span, paint) = paint_in(self.sheet(declared), declared.node)?;
        // Channels are not a colour by themselves, and the text around them would have to go too.
        let is_whole = match paint {
            Paint::Token(name) => self.scene.theme.token(name)?.channels.is_none(),
            Paint::Literal(_) => true,
        };
        is_whole.then_some((span, paint))
    }

    fn is_candidate(&self, declared: &Declared) -> bool {
        let sheet = self.sheet(declared);
        self.scene.sources[declared.rank.file].is_editable
            && (declared.node as usize) < sheet.written_as_css
            && sheet.node(declared.node).kind == Kind::Declaration
            && !declared.block.is_partial
            && declared.block.context.is_known()
            && self.paint(declared).is_some()
    }

    /// Also gives the overrides that are for a theme by their look, but not by its own switch.
    fn units(&self) -> (Vec<Unit>, Vec<Pair>) {
        let mut bases: FxHashMap<Vec<Compound>, Vec<usize>> = FxHashMap::default();
        let (mut overrides, mut strays) = (Vec::new(), Vec::new());
        for (index, declared) in
            self.declarations.all.iter().enumerate().filter(|(_, own)| self.is_candidate(own))
        {
            let preference = declared.block.preference;
            match self.scene.switches.split(&declared.selector, preference) {
                Some(found) if self.reaches_the_top(declared, found.0) => {
                    overrides.push((index, found))
                }
                None if preference.is_none() && !declared.selector.scope().names_theme => {
                    bases.entry(key(&declared.selector.compounds)).or_default().push(index);
                }
                _ => strays.push(index),
            }
        }
        let mut units: IndexMap<usize, Unit> = IndexMap::new();
        for (index, (switch, keys)) in overrides {
            let found = keys.iter().filter_map(|key| bases.get(key)).flatten().copied();
            let fitting =
                found.filter(|&base| self.only_changes_color(self.get(base), self.get(index)));
            // Of several, the last in the override's own file. Any other is then a rival.
            let nearest = fitting
                .max_by_key(|&base| (self.get(base).rank.file == self.get(index).rank.file, base));
            let Some(base) = nearest else { continue };
            let unit = units.entry(base).or_insert(Unit {
                base,
                overrides: Vec::new(),
                repeated: None,
                pair: 0,
            });
            if let Some(at) = unit.overrides.iter().position(|(own, _)| *own == switch) {
                unit.repeated = Some(unit.overrides.remove(at).1);
            }
            unit.overrides.push((switch, index));
            unit.overrides.sort_by_key(|&(_, own)| (self.get(own).rank.specificity, own));
        }
        strays.dedup_by_key(|index| self.statement(*index));
        let stray = |index: usize| {
            let declared = self.get(index);
            let inner = declared.selector.compounds.get(1..).unwrap_or_default();
            let mut all = [inner, &declared.selector.compounds]
                .into_iter()
                .filter_map(|key| bases.get(key))
                .flatten();
            all.find(|&&base| self.only_changes_color(self.get(base), declared))?;
            let pair = Pair::new(
                declared.rank.file,
                declared.node,
                self.paint(declared)?.0,
                self.sheet(declared),
            );
            Some(Pair { left: Some(Left::OtherSwitch), ..pair })
        };
        (units.into_values().collect(), strays.into_iter().filter_map(stray).collect())
    }

    /// Where styles are local, `.dark` is the component's own class unless it is in `:global()`.
    fn reaches_the_top(&self, declared: &Declared, switch: usize) -> bool {
        let name = self.scene.sources[declared.rank.file].path.to_string_lossy();
        let is_local =
            name.contains(".module.") || name.ends_with(".svelte") || name.ends_with(".astro");
        let is_global = || self.sheet(declared).selector(declared.node).contains(":global");
        // Vue takes all of a selector for global if some of it is.
        self.scene.switches.all[switch].parts.is_empty()
            || (is_local == is_global() || declared.block.scope.is_none() && !is_local)
    }

    /// Whether the override is the base with another colour, or sets just the base's colour.
    fn only_changes_color(&self, base: &Declared, other: &Declared) -> bool {
        let rest = |own: &Declared| Some(around(self.sheet(own), own.node, self.paint(own)?.0));
        let (Some(base_rest), Some(other_rest)) = (rest(base), rest(other)) else { return false };
        let is_alone = other_rest.concat().is_empty();
        let sets_its_color = other.property.strip_suffix("-color") == Some(&base.property)
            && is_alone
            && base_rest[0].matches('(').count() == base_rest[0].matches(')').count();
        // In two files, a preprocessor's variable may have two values.
        let is_same = base.property == other.property
            && base_rest == other_rest
            && (base.rank.file == other.rank.file || !base_rest.concat().contains(['$', '@']));
        let place = |own: &'_ Declared| {
            (own.block.scope.map(|root| (own.rank.file, root)), own.rank.layer.clone())
        };
        (is_same || sets_its_color)
            && base.block.conditions == other.block.conditions
            && place(base) == place(other)
    }

    fn pair(&self, (file, node): Statement, units: &[&Unit]) -> Pair {
        let (scene, first) = (self.scene, self.get(units[0].base));
        let (span, paint) = self.paint(first).unwrap_or((Span::default(), Paint::Token("")));
        let mut pair = Pair::new(file, node, span, self.sheet(first));
        if let Paint::Token(name) = paint {
            pair.token = Some(name.to_owned());
        }
        pair.is_for_hover = units.iter().all(|unit| self.get(unit.base).selector.has(":hover"));
        for unit in units {
            let base = self.get(unit.base);
            if let Some(other) = unit.repeated.map(|index| self.get(index)) {
                pair.leave(Left::Rival(other.rank.file, other.rank.offset));
            }
            match self.colors(unit, paint) {
                None => pair.leave(Left::OtherSwitch),
                Some(colors) if pair.colors.is_empty() => pair.colors = colors,
                Some(colors) if colors != pair.colors => pair.leave(Left::SomeSelectors),
                Some(_) => {}
            }
            for &(switch, index) in &unit.overrides {
                let other = self.get(index);
                pair.overrides.push(self.statement(index));
                if base.is_borrowed {
                    pair.leave(Left::Borrowed);
                } else if other.is_important != base.is_important || !self.wins(other, base) {
                    pair.leave(Left::DoesNotWin);
                } else if !scene.pages.are_always_together(file, other.rank.file) {
                    pair.leave(Left::OtherPages);
                } else if self.may_be_in_island(switch, other) {
                    pair.leave(Left::Island);
                }
            }
        }
        pair
    }

    fn wins(&self, other: &Declared, base: &Declared) -> bool {
        let is_below = other.rank.file == base.rank.file && other.rank.offset > base.rank.offset;
        other.rank.surely_beats(&base.rank, self.scene.pages)
            || (is_below && other.rank.specificity >= base.rank.specificity)
    }

    fn colors(&self, unit: &Unit, base: Paint) -> Option<Vec<Color>> {
        let scene = self.scene;
        let in_mode = |mode: usize| {
            let own = unit.overrides.iter().map(|&(switch, index)| {
                Some((switch, scene.color(self.paint(self.get(index))?.1, mode)?))
            });
            let winners = scene
                .switches
                .winners(scene.theme.modes.len(), &own.collect::<Option<Vec<_>>>()?)?;
            winners[mode].or_else(|| scene.color(base, mode))
        };
        (0..scene.theme.modes.len()).map(in_mode).collect()
    }

    /// A token follows the nearest element that has a theme, and the override follows any.
    fn may_be_in_island(&self, switch: usize, declared: &Declared) -> bool {
        let (elements, all) = (self.scene.elements, &self.scene.switches.all);
        let depth = declared.selector.compounds.first().and_then(Compound::top_depth);
        all.iter().enumerate().any(|(index, own)| {
            let mut inner = own.parts.iter().filter(
                |part| matches!(part, Part::Class(name) if elements.is_below_the_top(name)),
            );
            inner.any(|part| {
                index != switch
                    || depth != own.depth
                    || elements.is_seen_with(part.name(), declared.selector.subject())
            })
        })
    }

    fn weigh_rivals(&self, unit: &Unit, unit_of: &FxHashMap<usize, &Unit>, pair: &mut Pair) {
        let (scene, base) = (self.scene, self.get(unit.base));
        for &(switch, index) in &unit.overrides {
            let own = self.get(index);
            let is_next = base.rank.is_next_to(&own.rank);
            if let Some(name) = scene.pages.unread_beside(base.rank.file).filter(|_| !is_next) {
                pair.leave(Left::Unread(name.clone()));
            }
            for (other_index, other) in self.declarations.competing(&own.property, own.is_important)
            {
                // Of another pair, only its override shows in this theme.
                let partner = unit_of
                    .get(&other_index)
                    .filter(|other| other.overrides.iter().any(|(own, _)| *own == switch));
                if partner.is_some_and(|other| !other.overrides.contains(&(switch, other_index)))
                    || other_index == index
                {
                    continue;
                }
                let is_elsewhere = other.rank.file != base.rank.file
                    && (other.rank.is_in_place || other.is_utility);
                if (is_next && is_elsewhere)
                    || other.rank.surely_beats(&own.rank, scene.pages)
                    || base.rank.surely_beats(&other.rank, scene.pages)
                    || self.has_same_value(own, other)
                {
                    continue;
                }
                let meeting = match scene.elements.meet(&base.selector, &other.selector) {
                    Meeting::Never if other.is_borrowed => Meeting::Unknown,
                    meeting => meeting,
                };
                match (meeting, partner) {
                    (Meeting::Never, _) => {}
                    (_, Some(partner))
                        if self.keeps_order((base, own), (self.get(partner.base), other)) =>
                    {
                        pair.needs.push(partner.pair)
                    }
                    (Meeting::Seen, _) => {
                        pair.leave(Left::Rival(other.rank.file, other.rank.offset))
                    }
                    (Meeting::Unknown, _) => {
                        pair.leave(Left::PossibleRival(other.rank.file, other.rank.offset))
                    }
                }
            }
        }
    }

    fn has_same_value(&self, a: &Declared, b: &Declared) -> bool {
        let value = |own: &Declared| self.sheet(own).bare_value(own.node).0;
        a.property == b.property
            && !b.is_utility
            && value(a) == value(b)
            && !value(a).contains(['$', '@'])
    }

    /// Whether the first base beats the second whenever the first override beats the second.
    fn keeps_order(&self, first: (&Declared, &Declared), second: (&Declared, &Declared)) -> bool {
        let ((a, a_over), (b, b_over)) = (first, second);
        // If each pair lies in one file, either order of the two files does for both.
        let is_by_file = a.rank.file == a_over.rank.file
            && b.rank.file == b_over.rank.file
            && a.rank.file != b.rank.file
            && [a, b].iter().all(|own| own.rank.is_in_place && own.rank.scope.is_none())
            && a_over.rank.specificity == b_over.rank.specificity
            && a.rank.specificity == b.rank.specificity;
        is_by_file || a.rank.surely_beats(&b.rank, self.scene.pages)
    }
}
