//! Proposes a token for each of the site's own colours in each role, with its dark value.

use std::cmp::Reverse;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;
use serde_json::{Value as Json, json};

use super::custom_properties::CustomProperties;
use super::pages::PageColors;
use super::pairing::Pairing;
use super::rules::{Declaration, InClass, Literal, Rule};
use super::{derived_value, naming, needed, shades};
use crate::base::color::{AA, Color};
use crate::model::role::Role;
use crate::model::settings::Preferred;
use crate::model::theme::DTCG_EXTENSION;
use crate::output::audit::proposal;
use crate::output::export::Identifiers;

/// With more than these, a theme is hard to keep in mind.
pub const MANY_TOKENS: usize = 50;

pub struct Request<'a> {
    /// Those of the project's own sources.
    pub rules: &'a [&'a Rule],
    pub properties: &'a CustomProperties<'a>,
    pub pairing: &'a Pairing<'a>,
    pub page: PageColors,
    /// The rules of the CSS that pages load, whose literals the overrides recolour.
    pub overridden: &'a [&'a Rule],
    /// The share of uses that get a token, in percent.
    pub coverage: Option<f32>,
    /// Colours within this CIEDE2000 distance share a token.
    pub merge: f32,
}

pub struct Proposal {
    /// DTCG documents: every token, and the values that differ in the dark.
    pub light: Json,
    pub dark: Json,
    /// For the config's `contrast`.
    pub pairs: Vec<Json>,
    pub uses: usize,
    /// How many colours get no token, since they are rare.
    pub rare: usize,
    /// For each colour that gave way to a near one, the distance between the two.
    pub merged: Vec<f32>,
}

#[derive(Clone, Copy)]
pub struct LiteralUse<'a> {
    pub rule: &'a Rule,
    pub declaration: &'a Declaration,
    pub literal: &'a Literal,
}

pub struct Planned<'a> {
    pub light: Color,
    pub dark: Color,
    pub role: Role,
    pub uses: Vec<LiteralUse<'a>>,
    /// It is the page's own background or text.
    pub is_for_page: bool,
    merged: Vec<Color>,
    pub name: String,
}

impl Planned<'_> {
    /// Whether it must stay, however rare. If the token for the `#222` that stays dark on a yellow
    /// button were dropped, `--fix` would put the token for `#222` that turns light there.
    fn is_needed(&self) -> bool {
        self.is_for_page || !self.is_usual()
    }

    /// Whether its dark value is the one that its colour has in its role anywhere.
    pub fn is_usual(&self) -> bool {
        self.dark == shades::turned(self.light, self.role)
    }
}

/// `names` has those that the project, its frameworks and its tools have taken.
pub fn propose(request: &Request, names: Identifiers) -> Proposal {
    let mut planned = plan(request);
    planned.sort_by_key(|token| (!token.is_for_page, Reverse(token.uses.len())));
    let merged = merge(&mut planned, request.merge);
    let before = planned.len();
    match request.coverage {
        Some(percent) => keep_commonest(&mut planned, percent),
        None if before > MANY_TOKENS => drop_those_used_once(&mut planned, request.overridden),
        None => {}
    }
    naming::name_all(&mut planned, names);
    planned.sort_by(|a, b| (a.role, &a.name).cmp(&(b.role, &b.name)));

    let (mut light, mut dark) = (json!({}), json!({}));
    for token in &planned {
        let spellings = token.uses.iter().map(|usage| usage.literal.spelling.as_str());
        let value = proposal::value(token.light, spellings);
        let about = json!({ DTCG_EXTENSION: about(token) });
        light[&token.name] = json!({ "$type": "color", "$value": value, "$extensions": about });
        if token.dark != token.light {
            dark[&token.name] = derived_value(token.dark);
        }
    }
    let uses = planned.iter().map(|token| token.uses.len()).sum();
    Proposal { light, dark, pairs: pairs(&planned), uses, rare: before - planned.len(), merged }
}

fn plan<'a>(request: &Request<'a>) -> Vec<Planned<'a>> {
    let mut groups: IndexMap<(Color, Role, Color), Vec<LiteralUse>> = IndexMap::new();
    // These two exist even if they are a framework's, since the overrides follow them.
    let background = request.page.background.filter(|own| own.alpha == 255);
    let text = request.page.text.unwrap_or(Color::BLACK);
    for (color, role) in
        [(background.unwrap_or(Color::WHITE), Role::Background), (text, Role::Text)]
    {
        groups.insert((color, role, shades::turned(color, role)), Vec::new());
    }
    for &rule in request.rules.iter().filter(|rule| rule.audience.is_none()) {
        let shading = request.pairing.shading(rule);
        for declaration in &rule.declarations {
            for literal in declaration.literals.iter().filter(|literal| literal.wants_token) {
                let by_uses = || request.properties.main_role(&declaration.property);
                let Some(role) = literal.role.or_else(by_uses) else { continue };
                let light = literal.color;
                // A class is the same class on every element, so its neighbours have no say.
                let key = match literal.in_class {
                    Some(_) => (light, role, shades::turned(light, role)),
                    None => (light, shading.role(light, role), shading.dark(light, role)),
                };
                // `bg-blue-600` is as good a name as any for a colour that does not change.
                if matches!(literal.in_class, Some(InClass::Named(_))) && key.2 == light {
                    continue;
                }
                groups.entry(key).or_default().push(LiteralUse { rule, declaration, literal });
            }
        }
    }
    let planned = |(index, ((light, role, dark), uses))| Planned {
        light,
        dark,
        role,
        uses,
        is_for_page: index < 2,
        merged: Vec::new(),
        name: String::new(),
    };
    groups.into_iter().enumerate().map(planned).collect()
}

/// Folds each colour into the commonest near one of its role. Gives the distances.
fn merge(planned: &mut Vec<Planned>, limit: f32) -> Vec<f32> {
    let (mut kept, mut distances): (Vec<Planned>, Vec<f32>) = (Vec::new(), Vec::new());
    for token in planned.drain(..) {
        let is_near = |own: &&mut Planned| {
            (own.role, own.light.alpha, own.is_usual()) == (token.role, token.light.alpha, token.is_usual())
                && own.light.distance(token.light) <= limit
                // Two near colours on either side of a threshold go different ways.
                && own.dark.contrast_on(token.dark.with_alpha(255)) < 1.5
        };
        match kept.iter_mut().filter(|_| limit > 0.0).find(is_near) {
            Some(near) => {
                distances.push(near.light.distance(token.light));
                near.merged.push(token.light);
                near.uses.extend(token.uses);
            }
            None => kept.push(token),
        }
    }
    *planned = kept;
    distances
}

fn keep_commonest(planned: &mut Vec<Planned>, percent: f32) {
    let all: usize = planned.iter().map(|token| token.uses.len()).sum();
    let (wanted, mut covered) = ((all as f64 * f64::from(percent) / 100.0).ceil() as usize, 0);
    planned.retain(|token| {
        let is_kept = token.is_needed() || covered < wanted;
        covered += token.uses.len();
        is_kept
    });
}

/// A colour with one use gets no token if it is the same in the dark, or if an override recolours
/// it.
fn drop_those_used_once(planned: &mut Vec<Planned>, overridden: &[&Rule]) {
    let mut covered = FxHashSet::default();
    for rule in overridden {
        let selector = rule.context.selectors().first();
        for declaration in &rule.declarations {
            let colors = declaration.literals.iter().map(|literal| literal.color);
            covered.extend(colors.map(|color| (selector, &declaration.property, color)));
        }
    }
    planned.retain(|token| {
        let [LiteralUse { rule, declaration, .. }] = token.uses[..] else { return true };
        let place = (rule.context.selectors().first(), &declaration.property, token.light);
        token.is_needed() || (token.dark != token.light && !covered.contains(&place))
    });
}

/// What the linter needs to know to put the token back in its places.
fn about(token: &Planned) -> Json {
    let is_usual = token.is_usual();
    let special =
        token.uses.iter().filter(|usage| !is_usual || usage.literal.role != Some(token.role));
    let places: IndexSet<String> = special
        .map(|usage| Preferred::place(&usage.rule.selector, &usage.declaration.property))
        .collect();
    let mut replaces = json!({});
    if !places.is_empty() {
        replaces["places"] = json!(places);
    }
    if !is_usual {
        replaces["elsewhere"] = false.into();
    }
    if !token.merged.is_empty() {
        replaces["merged"] = token.merged.iter().map(ToString::to_string).collect();
    }
    let mut about = json!({ "roles": [token.role.name()], "replaces": replaces });
    if token.dark != token.light && token.uses.iter().any(|usage| usage.rule.is_variant) {
        about["variants"] = true.into();
    }
    about
}

/// The texts and backgrounds of one rule, or of the page, that reach AA in both themes.
fn pairs(planned: &[Planned]) -> Vec<Json> {
    let in_role = |role: Role| planned.iter().filter(move |token| token.role == role);
    let mut pairs = Vec::new();
    for text in in_role(Role::Text) {
        for background in in_role(Role::Background).filter(|own| own.light.alpha == 255) {
            let shares_rule = |usage: &LiteralUse| {
                background.uses.iter().any(|other| std::ptr::eq(other.rule, usage.rule))
            };
            if needed(text.light, background.light) == Some(AA)
                && text.dark.contrast_on(background.dark) >= AA
                && ((text.is_for_page && background.is_for_page)
                    || text.uses.iter().any(shares_rule))
            {
                pairs.push(json!({ "text": text.name, "background": background.name }));
            }
        }
    }
    pairs
}
