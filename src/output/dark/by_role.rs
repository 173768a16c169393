//! Proposes a token for each colour in each role, with its dark value.

use indexmap::IndexMap;
use serde_json::{Value as Json, json};

use super::{AA, Paint, derive, is_fill, naming, needed, page, shades};
use crate::base::color::Color;
use crate::model::role::Role;
use crate::model::theme::DTCG_EXTENSION;
use crate::output::audit::proposal::Palette;
use crate::output::audit::{Audit, Use};
use crate::output::export::dtcg_color;

pub struct Proposal {
    /// DTCG documents: the palette with the tokens for roles, and the values that differ in the dark.
    pub light: Json,
    pub dark: Json,
    /// For the config's `contrast`.
    pub pairs: Vec<Json>,
    /// Pairs that lose their contrast, as `text on background`: one declaration lies on both a fill and the page.
    pub conflicts: Vec<String>,
    pub roles: usize,
}

struct Planned<'a> {
    light: Color,
    dark: Color,
    role: Role,
    uses: Vec<&'a Use>,
    /// Set for the second token of a colour and role, which is for these partners alone.
    partners: Vec<Color>,
    name: String,
}

pub fn propose(audit: &Audit, mut palette: Palette) -> Proposal {
    let mut planned = plan(audit, &palette);
    split_off_fills(&mut planned);
    planned.sort_by_key(|token| std::cmp::Reverse(token.uses.len()));
    for token in &mut planned {
        let name = names(token).into_iter().find(|name| !palette.names.has(name));
        token.name = palette.names.next(&name.unwrap_or_else(|| plain_name(token)));
    }
    planned.sort_by(|a, b| (a.role, &a.name).cmp(&(b.role, &b.name)));

    let (mut light, mut dark) = (json!({ "color": palette.group }), json!({}));
    for token in &planned {
        let mut about = json!({ "roles": [token.role.name()] });
        if !token.partners.is_empty() {
            about["pairsWith"] = token.partners.iter().map(ToString::to_string).collect();
        }
        if token.dark != token.light && token.uses.iter().any(|usage| usage.is_in_variant) {
            about["variants"] = true.into();
        }
        let alias = format!("{{color.{}}}", palette.keys[&token.light]);
        light[&token.name] =
            json!({ "$type": "color", "$value": alias, "$extensions": { DTCG_EXTENSION: about } });
        if token.dark != token.light {
            dark[&token.name] = json!({ "$type": "color", "$value": dtcg_color(token.dark) });
        }
    }
    let (mut kept, mut conflicts) = (Vec::new(), Vec::new());
    for (text, background) in pairs(&planned) {
        match text.dark.contrast_on(background.dark) >= AA {
            true => kept.push(json!({ "text": text.name, "background": background.name })),
            false => conflicts.push(format!("--{} on --{}", text.name, background.name)),
        }
    }
    Proposal { light, dark, pairs: kept, conflicts, roles: planned.len() }
}

fn plan<'a>(audit: &Audit<'a>, palette: &Palette) -> Vec<Planned<'a>> {
    let mut groups: IndexMap<(Color, Role), Vec<&Use>> = IndexMap::new();
    for swatch in audit.swatches.iter().filter(|swatch| palette.keys.contains_key(&swatch.color)) {
        for (_, usage) in &swatch.uses {
            if let Some(role) = usage.role.filter(|_| !usage.defines_variable && !usage.is_limited)
            {
                groups.entry((swatch.color, role)).or_default().push(usage);
            }
        }
    }
    let paint = |(&(light, role), uses): (&(Color, Role), &Vec<&Use>)| Paint {
        light,
        role,
        uses: uses.len(),
        partners: partners_of(uses),
        is_also_alone: uses.iter().any(|usage| usage.partners.is_empty()),
    };
    let darks = derive(&groups.iter().map(paint).collect::<Vec<_>>());
    let planned = |(((light, role), uses), dark)| Planned {
        light,
        dark,
        role,
        uses,
        partners: Vec::new(),
        name: String::new(),
    };
    groups.into_iter().zip(darks).map(planned).collect()
}

fn partners_of(uses: &[&Use]) -> Vec<Color> {
    let mut partners: Vec<Color> = uses.iter().flat_map(|usage| &usage.partners).copied().collect();
    partners.sort();
    partners.dedup();
    partners
}

/// Text on a fill keeps its colour where the same colour on the page turns light. So does a dark
/// wash under light text. Each gets a token of its own.
fn split_off_fills(planned: &mut Vec<Planned>) {
    let mut split = Vec::new();
    for token in planned.iter_mut().filter(|token| token.dark != token.light) {
        let (light, dark) = (token.light, token.dark);
        let is_harmed_on = |fill: &Color| {
            needed(light, *fill).is_some_and(|ratio| dark.contrast_on(fill.over(page())) < ratio)
        };
        let has_to_stay = |usage: &&Use| match token.role {
            Role::Text => {
                usage.partners.iter().all(|&partner| is_fill(partner))
                    && usage.partners.iter().any(is_harmed_on)
            }
            Role::Background => {
                shades::is_wash(light)
                    && !usage.partners.is_empty()
                    && usage.partners.iter().all(|&text| shades::is_light_text(text))
            }
            _ => false,
        };
        let (staying, changing): (Vec<&Use>, Vec<&Use>) =
            token.uses.iter().copied().partition(has_to_stay);
        if !staying.is_empty() {
            token.uses = changing;
            let partners = partners_of(&staying);
            split.push(Planned {
                light,
                dark: light,
                role: token.role,
                uses: staying,
                partners,
                name: String::new(),
            });
        }
    }
    planned.retain(|token| !token.uses.is_empty());
    planned.extend(split);
}

fn is_on_fill(token: &Planned) -> bool {
    let has_fill = || partners_of(&token.uses).into_iter().any(is_fill);
    token.role == Role::Text
        && token.dark == token.light
        && (shades::is_light_text(token.light) || (has_fill() && token.light.is_neutral()))
}

fn stem(token: &Planned) -> String {
    let is_on_fill = is_on_fill(token) || !token.partners.is_empty();
    format!("{}{}", naming::prefix(token.role), if is_on_fill { "-on-fill" } else { "" })
}

fn plain_name(token: &Planned) -> String {
    format!("{}-{}", stem(token), token.light.palette_name())
}

/// The names that it could have, best first.
fn names(token: &Planned) -> Vec<String> {
    let stem = stem(token);
    if stem.ends_with("-on-fill") {
        return vec![if token.light.oklch().l < 0.5 { format!("{stem}-inverse") } else { stem }];
    }
    let mut purposes = naming::purposes(&token.uses);
    // The commonest grey line or shadow is the ordinary one.
    if matches!(token.role, Role::Border | Role::Shadow)
        && token.light.is_neutral()
        && token.light != Color::WHITE
    {
        purposes.insert(0, "default".to_owned());
    }
    purposes.iter().map(|purpose| format!("{stem}-{purpose}")).collect()
}

/// The pairs of text and background that reach AA in the light theme.
fn pairs<'a>(planned: &'a [Planned<'a>]) -> Vec<(&'a Planned<'a>, &'a Planned<'a>)> {
    let mut pairs = Vec::new();
    for text in planned.iter().filter(|token| token.role == Role::Text) {
        for partner in partners_of(&text.uses).into_iter().filter(|partner| partner.alpha == 255) {
            let is_it = |token: &&Planned| (token.role, token.light) == (Role::Background, partner);
            if let Some(background) =
                planned.iter().find(is_it).filter(|_| needed(text.light, partner) == Some(AA))
            {
                pairs.push((text, background));
            }
        }
    }
    pairs
}
