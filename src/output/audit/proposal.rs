//! Proposes a first theme from the colours that a project uses most.

use indexmap::IndexMap;
use serde_json::{Value as Json, json};

use super::{Audit, FileSurvey, Swatch};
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

/// Tailwind's own variables, which are defined only once it has run.
const TAILWINDS: &str = "text-xs text-sm text-base text-lg text-xl text-shadow shadow-xs shadow-sm \
    shadow-md shadow-lg shadow-xl shadow-inner";

/// A token must not take over a custom property that the project has, or one of `others`.
pub fn free_names<'a>(
    files: &'a [FileSurvey],
    others: impl Iterator<Item = &'a str>,
) -> Identifiers {
    let own = files.iter().flat_map(|file| file.read.iter().chain(&file.defined));
    let taken = own.map(String::as_str).chain(others).map(|name| name.trim_start_matches('-'));
    Identifiers::new(NameStyle::Kebab, &Vec::from_iter(taken.chain(["color", TAILWINDS])).join(" "))
}

/// Tailwind has `--color-gray-50`, `-100` and so on to `-950`, so the palette's steps keep off those.
fn palette_name(color: Color) -> String {
    let name = color.palette_name();
    let step =
        name.rsplit_once('-').and_then(|(family, step)| Some((family, step.parse::<u32>().ok()?)));
    match step {
        Some((family, step)) if step % 100 == 0 || step == 50 || step == 950 => {
            format!("{family}-{}", step + 5)
        }
        _ => name,
    }
}

pub fn palette(audit: &Audit, percent: f32) -> Palette {
    let needed = (audit.literal_count() as f64 * f64::from(percent) / 100.0).ceil() as usize;
    let mut names = free_names(audit.files, std::iter::empty());
    let (mut keys, mut tokens, mut covered_uses) = (IndexMap::new(), Vec::new(), 0);
    for swatch in &audit.swatches {
        if covered_uses >= needed {
            break;
        }
        covered_uses += swatch.uses.len();
        let name = names.next(&format!("color {}", palette_name(swatch.color)));
        let key = name.trim_start_matches("color-").to_owned();
        let token = json!({ "$value": value(swatch.color, swatch.uses.iter().map(|(_, usage)| usage.spelling.as_str())), "$description": format!("Proposed from {}", counted(swatch.uses.len(), "use")) });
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
pub fn value<'a>(color: Color, spellings: impl Iterator<Item = &'a str>) -> Json {
    let mut counts: IndexMap<&str, usize> = IndexMap::new();
    for spelling in spellings {
        let last = spelling.strip_suffix(')').and_then(|call| call.rsplit([',', '/']).next());
        *counts.entry(last.unwrap_or_default().trim()).or_default() += 1;
    }
    let written = counts.into_iter().max_by_key(|(_, count)| *count);
    let mut value = dtcg_color(color);
    if let Some(opacity) = written.and_then(|(text, _)| text.parse::<f64>().ok())
        && opacity < 1.0
        && (opacity * 255.0).round() == f64::from(color.alpha)
    {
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
