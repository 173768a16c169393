//! From an element to the declaration behind its colour.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::Value as Json;

use super::session::Session;
use crate::base::color::Color;
use crate::base::limits;
use crate::base::text::var;
use crate::judging::verify::Pair;
use crate::judging::verify::blame::{self, Side};
use crate::model::rendered::cascade::{Cascade, Declaration};
use crate::model::rendered::{Fill, Rendering};

/// The declarations behind both sides of a pair. Those of the browser's own styles are left out.
#[derive(Clone)]
pub struct Traced {
    pub side: Side,
    pub text: Option<Rc<Declaration>>,
    pub fill: Option<Rc<Declaration>>,
}

impl Traced {
    pub fn culprit(&self) -> Option<Rc<Declaration>> {
        if self.side == Side::Text { self.text.clone() } else { self.fill.clone() }
    }
}

/// Traces pairs while the page is in the theme and state in which they were seen.
pub struct Tracer<'a> {
    page: &'a Rendering,
    turns_dark: bool,
    /// By the elements' lineage.
    cascades: FxHashMap<u64, Option<Rc<Cascade>>>,
    alike: FxHashMap<(Vec<&'a str>, [Color; 4]), Traced>,
}

fn by_an_author(declaration: Option<&Declaration>) -> Option<Rc<Declaration>> {
    declaration.filter(|own| own.written.is_some()).cloned().map(Rc::new)
}

impl<'a> Tracer<'a> {
    pub fn new(page: &'a Rendering, turns_dark: bool) -> Self {
        Self { page, turns_dark, cascades: FxHashMap::default(), alike: FxHashMap::default() }
    }

    fn cascade(
        &mut self,
        session: &mut Session,
        index: usize,
    ) -> Result<Option<Rc<Cascade>>, String> {
        let element = &self.page.elements[index];
        if !self.cascades.contains_key(&element.lineage) {
            self.cascades.insert(element.lineage, session.cascade(element.id)?.map(Rc::new));
        }
        Ok(self.cascades[&element.lineage].clone())
    }

    pub fn trace(&mut self, session: &mut Session, pair: &Pair) -> Result<Traced, String> {
        let page = self.page;
        let fill_element = if pair.text.is_some() { pair.themed.fill } else { Some(pair.element) };
        // An id is left out of the name, since each row of a table may have its own.
        let name = page.elements[pair.element]
            .label
            .split('.')
            .map(|part| part.split('#').next().unwrap_or(part));
        let colors =
            [pair.reference.front, pair.reference.back, pair.themed.front, pair.themed.back];
        let likeness = (name.collect(), colors);
        if let Some(known) =
            self.alike.get(&likeness).filter(|_| self.cascades.len() >= limits::TRACED_ELEMENTS)
        {
            return Ok(known.clone());
        }

        let (mut text, mut fill, mut only_inherits) = (None, None, true);
        if let Some(property) = pair.text.map(|text| page.texts[text].property)
            && let Some(cascade) = self.cascade(session, pair.element)?
            && let Some((levels_up, declaration)) = cascade.inherited(property)
        {
            let to_fill = page.ancestry(pair.element).position(|own| Some(own) == fill_element);
            only_inherits =
                levels_up > to_fill.unwrap_or(if fill_element.is_some() { 0 } else { usize::MAX });
            text = by_an_author(Some(declaration));
        }
        if let Some(index) = fill_element
            && let Some(cascade) = self.cascade(session, index)?
        {
            let is_gradient = matches!(page.elements[index].fill, Fill::Gradient(_));
            fill = by_an_author(cascade.own(if is_gradient {
                "background-image"
            } else {
                "background-color"
            }));
        }
        let side = match (blame::side(pair, only_inherits, self.turns_dark), &text, &fill) {
            (Side::Text, None, Some(_)) => Side::Fill,
            (Side::Fill, Some(_), None) if !only_inherits => Side::Text,
            (side, ..) => side,
        };
        let traced = Traced { side, text, fill };
        self.alike.entry(likeness).or_insert_with(|| traced.clone());
        Ok(traced)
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
pub type Use = (Rc<Declaration>, String);

#[derive(Default)]
pub struct Variables {
    confirmed: FxHashMap<[String; 4], Use>,
}

impl Variables {
    pub fn undefined(&mut self, session: &mut Session) -> Result<Vec<(Suspects, Use)>, String> {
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
fn winning_use(cascade: &Cascade, property: &str, name: &str) -> Option<Use> {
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
