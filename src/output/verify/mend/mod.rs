//! What `theme verify --fix` changes in a derived dark theme.
//!
//! A text token is made a little lighter if that helps everywhere it was seen. Anything else gets a
//! rule for its place: a light patch is darkened, and text gets a colour that suits its fill.
//!
//! The mends are tried in the browser, and `improve` is called again with what was seen then.

mod selectors;

use std::fmt::Write;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::color::Color;
use crate::base::text::{collapse_whitespace, var};
use crate::judging::verify::{Fault, Holder, Pair, Seen, Traced, TracedText};
use crate::model::rendered::cascade::Declaration;
use crate::model::theme::{REFERENCE, Theme, TokenId};
use crate::output::dark::{needed, shades};
use selectors::Narrowed;

/// In CIEDE2000. A token is also used on pages that were not opened, so it may not move far.
const FARTHEST_ADJUSTMENT: f32 = 10.0;

/// What the pages showed in the dark theme.
#[derive(Default)]
pub struct Observed {
    pub flaws: Vec<(Pair, Rc<Traced>)>,
    /// Every text's colours, in the reference theme and in the dark one.
    pub texts: FxHashSet<[Seen; 2]>,
}

/// Besides the faults, text that has lost some of the contrast that it needs.
pub fn is_flawed(pair: &Pair) -> bool {
    let needed = needed(pair.reference.front, pair.reference.back);
    pair.fault.is_some() || needed.is_some_and(|ratio| pair.themed.contrast() < 0.97 * ratio)
}

/// What may be changed, and what is a person's.
pub struct Scope<'a> {
    pub theme: &'a Theme,
    pub mode: usize,
    /// The dark theme's selector.
    pub selector: &'a str,
    /// The tokens whose dark value is still the one that huelint derived.
    pub derived: FxHashSet<TokenId>,
    /// The selectors in the file of rules. `None` if no build target could take rules.
    pub saved: Option<FxHashSet<String>>,
}

#[derive(Clone, Default, PartialEq)]
pub struct Mends {
    pub values: IndexMap<TokenId, Color>,
    rules: IndexMap<Key, Rule>,
    /// The rules that were tried and changed nothing, as for text in a shadow root.
    useless: FxHashSet<Key>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    conditions: Vec<String>,
    selector: Narrowed,
    property: &'static str,
}

#[derive(Clone, PartialEq)]
struct Rule {
    color: Color,
    is_important: bool,
    /// That of the fill's element. A rule for an inner fill comes later, and so wins.
    depth: usize,
    needs: Vec<Need>,
}

/// Text of this opacity has to reach this ratio on this background.
#[derive(Clone, Copy, PartialEq)]
struct Need {
    back: Color,
    opacity: f32,
    ratio: f64,
}

impl Need {
    fn of(reference: Seen, themed: Seen, opacity: f32) -> Option<Self> {
        Some(Self { back: themed.back, opacity, ratio: needed(reference.front, reference.back)? })
    }

    fn is_met(&self, color: Color) -> bool {
        Color::from_unit(color.unit(), self.opacity).contrast_on(self.back) >= self.ratio
    }
}

/// The nearest colour of the same hue that meets all the needs, in one of these directions.
fn nearest_meeting(start: Color, needs: &[Need], directions: &[f32]) -> Option<Color> {
    let lightness = start.oklch().l;
    for step in 0..=200_u8 {
        for direction in directions {
            let color =
                shades::with_lightness(start, lightness + direction * f32::from(step) / 200.0);
            if needs.iter().all(|need| need.is_met(color)) {
                return Some(color);
            }
        }
    }
    None
}

impl Scope<'_> {
    fn token_in(&self, declaration: &Declaration) -> Option<TokenId> {
        self.theme.id(var::name_in(&declaration.value)?)
    }

    /// Whether somebody chose this colour for the dark theme, as a token's value or in a rule.
    fn is_a_persons(&self, declaration: &Declaration) -> bool {
        let is_chosen = |id: TokenId| {
            let token = &self.theme.tokens[id];
            token.value(self.mode) != token.value(REFERENCE) && !self.derived.contains(&id)
        };
        let selector = declaration.unguarded().unwrap_or_else(|| declaration.matching.clone());
        let is_saved = self.saved.iter().any(|all| all.contains(&collapse_whitespace(&selector)));
        var::references(&declaration.value).filter_map(|own| self.theme.id(own.name)).any(is_chosen)
            || (is_saved && selector != declaration.matching)
            || selector.contains(self.selector)
            || declaration.conditions.iter().any(|own| own.contains("prefers-color-scheme"))
    }
}

impl Mends {
    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    /// These mends, and more for what is still wrong with them in place.
    pub fn improve(&self, scope: &Scope, observed: &Observed) -> Self {
        let mut next = self.clone();
        if self.values.is_empty() && self.rules.is_empty() {
            next.adjust_tokens(scope, observed);
        }
        if scope.saved.is_none() {
            return next;
        }
        let is_light =
            |pair: &Pair| matches!(pair.fault, Some(Fault::LightPage | Fault::LightPatch));
        let (mut darkened, mut met) = (FxHashSet::default(), FxHashSet::default());
        for (pair, traced) in observed.flaws.iter().filter(|(pair, _)| is_light(pair)) {
            if let Some(key) = next.darken(scope, pair, traced) {
                darkened.extend((!self.rules.contains_key(&key)).then_some(pair.themed.front));
                met.insert(key);
            }
        }
        // Text on a fill that is about to change is looked at again afterwards.
        for (pair, traced) in &observed.flaws {
            let Some(text) = traced.text.as_ref() else { continue };
            let token = text.source.as_ref().and_then(|source| scope.token_in(source));
            let is_adjusted = |id| next.values.contains_key(&id) && !self.values.contains_key(&id);
            if !darkened.contains(&pair.themed.back) && !token.is_some_and(is_adjusted) {
                met.extend(next.recolor(scope, pair, text, traced.fill.as_ref()));
            }
        }
        for key in met {
            let color = |mends: &Self| mends.rules.get(&key).map(|rule| rule.color);
            if color(self) == color(&next) {
                next.rules.shift_remove(&key);
                next.useless.insert(key);
            }
        }
        next
    }

    fn adjust_tokens(&mut self, scope: &Scope, observed: &Observed) {
        let mut flawed: FxHashMap<TokenId, Vec<Need>> = FxHashMap::default();
        for (pair, traced) in &observed.flaws {
            let Some(text) = &traced.text else { continue };
            let token = text.source.as_ref().and_then(|source| scope.token_in(source));
            if let Some(id) = token.filter(|id| scope.derived.contains(id)) {
                let need = Need::of(pair.reference, pair.themed, text.opacity);
                flawed.entry(id).or_default().extend(need);
            }
        }
        for (id, mut needs) in flawed {
            let color = scope.theme.tokens[id].color(scope.mode);
            let Some(now) = color.filter(|color| color.alpha == 255) else { continue };
            let in_use = observed.texts.iter().filter(|[_, themed]| themed.front == now);
            needs
                .extend(in_use.filter_map(|&[reference, themed]| Need::of(reference, themed, 1.0)));
            let is_also_a_fill = observed.texts.iter().any(|[_, themed]| themed.back == now);
            if let Some(lighter) = nearest_meeting(now, &needs, &[1.0])
                && !is_also_a_fill
                && lighter != now
                && lighter.distance(now) <= FARTHEST_ADJUSTMENT
            {
                self.values.insert(id, lighter);
            }
        }
        self.values.sort_keys();
    }

    /// The selector of the declaration that wins on an element, without what huelint added to it.
    fn written(&self, holder: &Holder) -> Option<String> {
        let winner = holder.winner.as_ref()?;
        if winner.matching.is_empty() {
            return Some(selectors::of_style_attribute(holder, &winner.value));
        }
        let selector = winner.unguarded().unwrap_or_else(|| winner.matching.clone());
        let own = self.rules.keys().find(|key| key.selector.text() == selector);
        Some(own.map_or(selector, |key| key.selector.widened())).filter(|own| !own.is_empty())
    }

    /// `None` if such a rule has been tried, or could not be written safely.
    fn key(&self, selector: Narrowed, holder: &Holder, property: &'static str) -> Option<Key> {
        let conditions = holder.winner.as_ref().map_or(Vec::new(), |own| own.conditions.clone());
        let heads = conditions.concat() + &selector.text();
        let ends_early = heads.contains(['{', '}', ';']) || heads.contains("/*");
        let key = Key { conditions, selector, property };
        (!ends_early && !self.useless.contains(&key)).then_some(key)
    }

    fn darken(&mut self, scope: &Scope, pair: &Pair, traced: &Traced) -> Option<Key> {
        let fill = traced.fill.as_ref()?;
        if fill.winner.as_ref().is_some_and(|own| scope.is_a_persons(own)) {
            return None;
        }
        let selector = selectors::of_fill(fill, &|holder| self.written(holder));
        let property =
            if fill.property == "background-image" { "background" } else { fill.property };
        let key = self.key(selector, fill, property)?;
        let (color, depth) = (shades::surface(pair.themed.front), fill.depth);
        let rule = Rule { color, is_important: needs_importance(fill), depth, needs: Vec::new() };
        self.rules.entry(key.clone()).or_insert(rule);
        Some(key)
    }

    fn recolor(
        &mut self,
        scope: &Scope,
        pair: &Pair,
        text: &TracedText,
        fill: Option<&Holder>,
    ) -> Option<Key> {
        // A person chose the page's text for the page, and not for each fill that inherits it.
        if !text.only_inherits && text.source.as_ref().is_some_and(|own| scope.is_a_persons(own)) {
            return None;
        }
        let selector = selectors::of_text(text, fill, &|holder| self.written(holder))?;
        let key = self.key(selector, &text.holder, text.holder.property)?;
        let mut needs = self.rules.get(&key).map_or(Vec::new(), |rule| rule.needs.clone());
        let need = Need::of(pair.reference, pair.themed, text.opacity)?;
        if needs.contains(&need) {
            return Some(key);
        }
        needs.push(need);
        // On a fill that has kept its colour, the text keeps its own.
        let color = match pair.reference.front {
            before if needs.iter().all(|need| need.is_met(before)) => before,
            _ => nearest_meeting(pair.themed.front, &needs, &[1.0, -1.0])?,
        };
        let depth = text.stand_in.as_ref().or(fill)?.depth;
        let is_important = needs_importance(&text.holder);
        self.rules.insert(key.clone(), Rule { color, is_important, depth, needs });
        Some(key)
    }

    /// The rules, as plain CSS that names no theme.
    pub fn rules(&self) -> String {
        let mut rules = Vec::from_iter(&self.rules);
        rules.sort_by_key(|(_, rule)| rule.depth);
        let mut css = String::new();
        for (Key { conditions, selector, property }, rule) in rules {
            let flag = if rule.is_important { " !important" } else { "" };
            let mut line = format!("{} {{ {property}: {}{flag}; }}", selector.text(), rule.color);
            for condition in conditions.iter().rev() {
                line = format!("{condition} {{ {line} }}");
            }
            let _ = writeln!(css, "{line}");
        }
        css
    }

    /// The same, after a rule that sets the adjusted tokens.
    pub fn to_try(&self, theme: &Theme) -> String {
        let mut css = String::new();
        for (&id, color) in &self.values {
            let name = crate::base::text::escape::css_name(&theme.tokens[id].name);
            let _ = writeln!(css, ":root {{ {name}: {color} !important; }}");
        }
        css + &self.rules()
    }
}

/// Only that beats a `style` attribute, or another important declaration.
fn needs_importance(holder: &Holder) -> bool {
    holder.winner.as_ref().is_some_and(|own| own.is_important || own.matching.is_empty())
}

#[cfg(test)]
mod tests;
