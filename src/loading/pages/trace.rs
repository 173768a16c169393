//! From an element to the declaration behind its colour.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::Value as Json;

use super::session::Session;
use crate::base::color::Color;
use crate::base::limits;
use crate::base::text::var;
use crate::judging::verify::blame::{self, Side};
use crate::judging::verify::{Holder, Pair, Traced, TracedText};
use crate::model::rendered::cascade::{Cascade, Declaration};
use crate::model::rendered::{Fill, Rendering, Text};

/// Asking for an element's rules can take the browser 30 ms. After this many elements of one kind
/// and colour had the same culprit, the rest are taken to have it too.
const ENOUGH_AGREEING: usize = 4;

/// Traces pairs while the page is in the theme and state in which they were seen.
pub struct Tracer<'a> {
    page: &'a Rendering,
    turns_dark: bool,
    /// By the elements' lineage. `:nth-child()` can still tell two apart, and then their colours do.
    cascades: FxHashMap<(u64, bool, [Color; 2]), Option<Rc<Cascade>>>,
    /// By the names of the text's and the fill's elements, and by the colours.
    alike: FxHashMap<([&'a str; 4], [Color; 4]), Rc<Traced>>,
    /// By the element's kind and the colours: a trace, and how many in a row had its culprit.
    agreed: FxHashMap<(u64, [Color; 4]), (Rc<Traced>, usize)>,
}

fn by_an_author(declaration: Option<&Declaration>) -> Option<Rc<Declaration>> {
    declaration.filter(|own| own.written.is_some()).cloned().map(Rc::new)
}

impl<'a> Tracer<'a> {
    pub fn new(page: &'a Rendering, turns_dark: bool) -> Self {
        Self {
            page,
            turns_dark,
            cascades: FxHashMap::default(),
            alike: FxHashMap::default(),
            agreed: FxHashMap::default(),
        }
    }

    fn cascade(
        &mut self,
        session: &mut Session,
        pair: &Pair,
        index: usize,
        of_placeholder: bool,
    ) -> Result<Option<Rc<Cascade>>, String> {
        let element = &self.page.elements[index];
        let key = (element.lineage, of_placeholder, [pair.themed.front, pair.themed.back]);
        if let Some(known) = self.cascades.get(&key) {
            return Ok(known.clone());
        }
        let cascade = match of_placeholder {
            true => session.cascade_of_placeholder(element.id)?.map(Rc::new),
            false => session.cascade(element.id)?.map(Rc::new),
        };
        self.cascades.insert(key, cascade.clone());
        Ok(cascade)
    }

    pub fn trace(&mut self, session: &mut Session, pair: &Pair) -> Result<Rc<Traced>, String> {
        let page = self.page;
        let fill_element = if pair.text.is_some() { pair.themed.fill } else { Some(pair.element) };
        let [own, behind] =
            [pair.element, fill_element.unwrap_or(0)].map(|index| &page.elements[index]);
        let names = [&own.tag, &own.class, &behind.tag, &behind.class].map(String::as_str);
        let colors =
            [pair.reference.front, pair.reference.back, pair.themed.front, pair.themed.back];
        let agreed = self.agreed.get(&(own.kind, colors)).cloned();
        if let Some((known, ENOUGH_AGREEING..)) = agreed {
            return Ok(known);
        }
        if self.cascades.len() >= limits::TRACED_ELEMENTS
            && let Some(known) = self.alike.get(&(names, colors))
        {
            return Ok(known.clone());
        }

        let mut fill = None;
        if let Some(index) = fill_element
            && let Some(cascade) = self.cascade(session, pair, index, false)?
        {
            let property = match page.elements[index].fill {
                Fill::Gradient(_) => "background-image",
                _ => "background-color",
            };
            fill = Some(self.holder(index, property, &cascade, 0));
        }
        let mut text = None;
        if let Some(own) = pair.text.map(|text| &page.texts[text]) {
            let cascade = self.cascade(session, pair, pair.element, own.is_placeholder)?;
            text = cascade.map(|cascade| self.text(own, fill_element, &cascade));
        }
        let only_inherits = text.as_ref().is_none_or(|text| text.only_inherits);
        let has_text = text.as_ref().is_some_and(|text| text.source.is_some());
        let has_fill = fill.as_ref().is_some_and(|fill| fill.winner.is_some());
        // A person can only change a line that somebody wrote.
        let side = match blame::side(pair, only_inherits, self.turns_dark) {
            Side::Text if !has_text && has_fill => Side::Fill,
            Side::Fill if has_text && !has_fill && !only_inherits => Side::Text,
            side => side,
        };
        let traced = Rc::new(Traced { side, text, fill });
        let same = agreed.filter(|(earlier, _)| earlier.culprit() == traced.culprit());
        self.agreed.insert((own.kind, colors), (traced.clone(), same.map_or(1, |own| own.1 + 1)));
        self.alike.entry((names, colors)).or_insert_with(|| traced.clone());
        Ok(traced)
    }

    fn text(&self, text: &Text, fill: Option<usize>, cascade: &Cascade) -> TracedText {
        let page = self.page;
        // The element of each of the cascade's levels. A placeholder has a level of its own.
        let own_level = text.is_placeholder.then_some(text.element);
        let levels = Vec::from_iter(own_level.into_iter().chain(page.ancestry(text.element)));
        let fill_level = levels.iter().rposition(|&own| Some(own) == fill);
        let source = cascade.inherited(text.property);
        let source_level = source.map_or(usize::MAX, |(level, _)| level);
        // For a fill that is no ancestor, the nearest ancestor with a class stands in.
        let stand_in = levels.iter().position(|&own| !page.elements[own].class.is_empty());
        let outer_level = fill_level.or(stand_in).unwrap_or(0);
        let level = source_level.min(outer_level);
        let fill_opacity = fill.map_or(1.0, |fill| page.elements[fill].opacity);
        TracedText {
            source: by_an_author(source.map(|(_, declaration)| declaration)),
            original: by_an_author(cascade.original_at(source_level, text.property)),
            only_inherits: source.is_none()
                || (fill.is_some() && source_level > fill_level.unwrap_or(0)),
            holder: self.holder(levels[level], text.property, cascade, level),
            stand_in: fill_level
                .is_none()
                .then(|| self.holder(levels[outer_level], "", cascade, outer_level)),
            opacity: (page.elements[text.element].opacity / fill_opacity).min(1.0),
        }
    }

    fn holder(
        &self,
        index: usize,
        property: &'static str,
        cascade: &Cascade,
        level: usize,
    ) -> Holder {
        let mut ancestry = self.page.ancestry(index).map(|own| &self.page.elements[own]);
        let element = ancestry.find(|own| !own.is_pseudo).unwrap_or(&self.page.elements[index]);
        Holder {
            tag: element.tag.clone(),
            class: element.class.clone(),
            depth: ancestry.count(),
            property,
            winner: by_an_author(cascade.winner_at(level, property)),
            original: by_an_author(cascade.original_at(level, property)),
        }
    }
}

/// Elements of one kind on which one rule uses a variable that has no value, as page.js gives them.
#[derive(Deserialize)]
pub struct Suspects {
    rule: String,
    property: String,
    name: String,
    pseudo: String,
    pub label: String,
    /// Each one's number and bounds.
    pub elements: Vec<(u64, [f32; 4])>,
}

/// The declaration that uses an undefined variable, and the variable.
pub type UndefinedUse = (Rc<Declaration>, String);

#[derive(Default)]
pub struct Variables {
    confirmed: FxHashMap<[String; 4], UndefinedUse>,
}

impl Variables {
    pub fn undefined(
        &mut self,
        session: &mut Session,
    ) -> Result<Vec<(Suspects, UndefinedUse)>, String> {
        let all: Vec<Suspects> = session.ask("undefinedVariables", Json::Null)?;
        let (mut found, mut asked) = (Vec::new(), FxHashMap::<[String; 3], usize>::default());
        for suspects in all {
            let Suspects { rule, property, name, label, .. } = &suspects;
            let of_rule = [rule, property, name].map(String::clone);
            let key = [rule, property, name, label].map(String::clone);
            // A rule such as `*` meets hundreds of kinds of element, and a few tell enough.
            let count = asked.entry(of_rule).or_default();
            *count += 1;
            if *count <= limits::TRACED_PER_RULE
                && !self.confirmed.contains_key(&key)
                && let Some((number, _)) = suspects.elements.first()
                && let Some(cascade) = session.cascade_by_number(*number, &suspects.pseudo)?
            {
                self.confirmed
                    .extend(winning_use(&cascade, property, name).map(|own| (key.clone(), own)));
            }
            let of_same_rule =
                || self.confirmed.iter().find(|(own, _)| own[..3] == key[..3]).map(|(_, own)| own);
            let usage = if *count <= limits::TRACED_PER_RULE {
                self.confirmed.get(&key)
            } else {
                of_same_rule()
            };
            found.extend(usage.cloned().map(|usage| (suspects, usage)));
        }
        Ok(found)
    }
}

/// With `color: var(--ink)` and `--ink: var(--txet)`, the fault is in the second.
fn winning_use(cascade: &Cascade, property: &str, name: &str) -> Option<UndefinedUse> {
    let uses = |own: &&Declaration| var::references(&own.value).any(|usage| usage.name == name);
    let (mut declaration, mut name) = (cascade.own(property).filter(uses)?, name);
    for _ in 0..limits::ALIAS_DEPTH {
        let Some((_, definition)) = cascade.inherited(name) else { break };
        let needed = var::references(&definition.value).filter(|usage| !usage.has_fallback);
        let needed: Vec<&str> = needed.map(|usage| usage.name).collect();
        // Without any, it is set to `initial`, which takes its value away on purpose.
        let missing =
            needed.iter().find(|own| cascade.inherited(own).is_none()).or(needed.first())?;
        (declaration, name) = (definition, missing);
    }
    Some((by_an_author(Some(declaration))?, name.to_owned()))
}

/// The declaration behind any colour property of an element that page.js gave a number.
pub fn property(
    session: &mut Session,
    number: u64,
    pseudo: &str,
    property: &str,
) -> Result<Option<Rc<Declaration>>, String> {
    let Some(cascade) = session.cascade_by_number(number, pseudo)? else { return Ok(None) };
    let is_inherited = matches!(
        property,
        "color" | "fill" | "stroke" | "caret-color" | "accent-color" | "text-shadow"
    );
    Ok(by_an_author(if is_inherited {
        cascade.inherited(property).map(|own| own.1)
    } else {
        cascade.own(property)
    }))
}
