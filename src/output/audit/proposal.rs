//! Proposes a first theme from the colours that a project uses most.

use indexmap::IndexMap;
use serde_json::{Value as Json, json};

use super::{Audit, Swatch};
use crate::base::color::Color;
use crate::base::text::counted;
use crate::base::text::words::NameStyle;
use crate::judging::choose::{is_named_by_look, is_status, words_of};
use crate::model::role::Role;
use crate::output::export::{Identifiers, dtcg_color};

/// The share of a colour's uses that must agree before it is named for them.
const CONSISTENT: f64 = 0.85;
const FEWEST_USES_FOR_A_ROLE: usize = 3;
const MOST_VARIABLE_NAMES: usize = 3;

/// The audit's commonest colours. None is merged into another.
pub struct Palette {
    /// A DTCG group.
    pub group: Json,
    /// Each colour's key in the group, the commonest first.
    pub keys: IndexMap<Color, String>,
    pub covered_uses: usize,
    /// The names that are taken, by the palette or by the project.
    pub names: Identifiers,
}

pub fn palette(audit: &Audit, percent: f32) -> Palette {
    let needed = (audit.literal_count() as f64 * f64::from(percent) / 100.0).ceil() as usize;
    // A token must not take over a custom property that the project already has.
    let taken = audit
        .files
        .iter()
        .flat_map(|file| file.read.iter().chain(&file.defined))
        .map(|name| name.trim_start_matches('-'));
    let mut names =
        Identifiers::new(NameStyle::Kebab, &taken.chain(["color"]).collect::<Vec<_>>().join(" "));
    let (mut keys, mut tokens, mut covered_uses) = (IndexMap::new(), Vec::new(), 0);
    for swatch in &audit.swatches {
        if covered_uses >= needed {
            break;
        }
        covered_uses += swatch.uses.len();
        let name = names.next(&format!("color {}", swatch.color.palette_name()));
        let key = name.trim_start_matches("color-").to_owned();
        let token = json!({ "$value": value(swatch), "$description": format!("Proposed from {}", counted(swatch.uses.len(), "use")) });
        keys.insert(swatch.color, key.clone());
        tokens.push((swatch.color, key, token));
    }
    tokens.sort_by_key(|(color, ..)| {
        (color.family(), color.alpha < 255, -(color.oklch().l * 1e4) as i32, color.alpha)
    });
    let group = std::iter::once(("$type".to_owned(), json!("color")))
        .chain(tokens.into_iter().map(|(_, key, token)| (key, token)));
    Palette { group: group.collect(), keys, covered_uses, names }
}

/// A DTCG document with the palette, and an alias for each colour whose purpose is plain.
/// Also gives the number of those aliases.
pub fn with_aliases(audit: &Audit, mut palette: Palette) -> (Json, usize) {
    let mut aliases = Vec::new();
    for (swatch, key) in audit.swatches.iter().zip(palette.keys.values()) {
        let mut purposes = variable_names(swatch);
        if purposes.is_empty() {
            purposes = role_names(swatch);
        }
        let alias = json!({ "$type": "color", "$value": format!("{{color.{key}}}") });
        aliases.extend(purposes.iter().map(|purpose| (palette.names.next(purpose), alias.clone())));
    }
    aliases.sort_by(|a, b| a.0.cmp(&b.0));
    let count = aliases.len();
    (std::iter::once(("color".to_owned(), palette.group)).chain(aliases).collect(), count)
}

/// The colour with its opacity as it is most often written, so that it blends to the same pixels.
fn value(swatch: &Swatch) -> Json {
    let mut value = dtcg_color(swatch.color);
    let spellings = swatch.tally(|_, usage| &usage.spelling);
    let written = spellings.first().and_then(|(spelling, _)| {
        spelling.strip_suffix(')')?.rsplit([',', '/']).next()?.trim().parse::<f64>().ok()
    });
    if let Some(opacity) = written.filter(|opacity| {
        *opacity < 1.0 && (opacity * 255.0).round() == f64::from(swatch.color.alpha)
    }) {
        value["alpha"] = opacity.into();
    }
    value
}

/// The preprocessor variables that hold the colour and say what it is for, as `$gray-200` does not.
fn variable_names(swatch: &Swatch) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for (_, usage) in swatch.uses.iter().filter(|(_, usage)| usage.defines_variable) {
        let name = crate::base::text::words::kebab(&usage.property);
        if !is_named_by_look(&name) && !names.contains(&name) && names.len() < MOST_VARIABLE_NAMES {
            names.push(name);
        }
    }
    names
}

/// The page's own colours, and a name such as `border-danger` for one that keeps to one role.
fn role_names(swatch: &Swatch) -> Vec<String> {
    let uses = || swatch.uses.iter().map(|(_, usage)| usage);
    let is_on_page =
        |role: &Role| uses().any(|usage| usage.role == Some(*role) && usage.is_on_page());
    let defaults: Vec<String> = [Role::Text, Role::Background]
        .into_iter()
        .filter(is_on_page)
        .map(|role| format!("{}-default", role.name()))
        .collect();
    let is_consistent = |count: usize| {
        count >= FEWEST_USES_FOR_A_ROLE && count as f64 >= CONSISTENT * swatch.uses.len() as f64
    };
    let role = Role::ALL
        .into_iter()
        .find(|&role| is_consistent(uses().filter(|usage| usage.role == Some(role)).count()));
    let Some(role) = role.filter(|_| defaults.is_empty()) else { return defaults };
    let statuses: Vec<_> =
        uses().filter_map(|usage| words_of(&usage.selector).find(|word| is_status(word))).collect();
    let status = statuses
        .first()
        .filter(|first| is_consistent(statuses.iter().filter(|status| status == first).count()));
    vec![format!(
        "{}-{}",
        role.name(),
        status.map_or_else(|| swatch.color.palette_name(), ToString::to_string)
    )]
}
