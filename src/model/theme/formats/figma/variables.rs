//! Variables, their collections and modes.
//!
//! A collection's modes are an axis. Collections with the same modes, such as a palette and the
//! tokens that alias it, are switched together and share one. A collection that lacks one of its
//! axis's modes keeps its default there, as it does in Figma.

use std::sync::Arc;

use serde_json::{Value as Json, json};

use super::{key, path, reference, roles, web_name};
use crate::base::document::{items, members, text};
use crate::base::limits;
use crate::model::theme::formats::Document;
use crate::model::theme::raw::{Choice, RawToken, Reading};
use crate::model::theme::{Mode, arithmetic};

/// Scopes of a number that make it a length.
const LENGTH_SCOPES: [&str; 8] = [
    "GAP",
    "WIDTH_HEIGHT",
    "CORNER_RADIUS",
    "FONT_SIZE",
    "LINE_HEIGHT",
    "LETTER_SPACING",
    "STROKE_FLOAT",
    "EFFECT_FLOAT",
];

/// A mode of a collection, or of one of its extensions.
struct Variant<'a> {
    /// `Acme Dark` for the mode `Dark` of the extension `Acme`.
    name: String,
    owner: &'a Json,
    mode: &'a Json,
}

struct Collection<'a> {
    /// The default first.
    variants: Vec<Variant<'a>>,
    variables: Vec<(&'a String, &'a Json)>,
    axis: Option<usize>,
}

pub fn add(document: &Document, reading: &mut Reading) {
    let meta = &document.data()["meta"];
    let all = &meta["variableCollections"];
    let roots = members(all).filter(|(_, collection)| collection["isExtension"] != true);
    let mut collections: Vec<Collection> =
        roots.map(|(id, json)| Collection::new(id, json, meta)).collect();
    for collection in &mut collections {
        if collection.variants.len() > 1 && collection.adds_themes(meta) {
            let axis =
                reading.axis_like(&collection.own_modes()).unwrap_or_else(|| reading.new_axis());
            for mode in collection.own_modes() {
                reading.choice(axis, mode);
            }
            collection.axis = Some(axis);
        }
    }
    // An extension's modes come last, so that they do not keep like collections apart.
    for collection in &collections {
        for (axis, variant) in
            collection.variants.iter().filter_map(|own| Some((collection.axis?, own)))
        {
            reading.choice(axis, Mode::named(&variant.name));
        }
    }
    for collection in &collections {
        let Some(default) = collection.variants.first() else { continue };
        let layer = |variant: &Variant| {
            let token = |&(id, variable): &(&String, &Json)| {
                let value = value_in_mode(all, id, variable, variant.owner, variant.mode)?;
                Some(variable_token(id, variable, value, &document.name))
            };
            Arc::new(collection.variables.iter().filter_map(token).collect::<Vec<_>>().into())
        };
        let Some(axis) = collection.axis.or_else(|| reading.axis_like(&collection.own_modes()))
        else {
            reading.add(None, layer(default));
            continue;
        };
        for option in 0..reading.axes[axis].len().min(limits::THEME_COMBINATIONS + 1) {
            let variant =
                collection.variant_for(&reading.axes[axis][option].name).unwrap_or(default);
            reading.add(Some(Choice { axis, option }), layer(variant));
        }
    }
}

impl<'a> Collection<'a> {
    fn new(id: &str, json: &'a Json, meta: &'a Json) -> Self {
        let extensions =
            members(&meta["variableCollections"]).map(|(_, other)| other).filter(|other| {
                other["rootVariableCollectionId"] == id && other["isExtension"] == true
            });
        let mut variants = Vec::new();
        for owner in std::iter::once(json).chain(extensions) {
            let prefix = if owner["isExtension"] == true {
                format!("{} ", text(&owner["name"]))
            } else {
                String::new()
            };
            for mode in items(&owner["modes"]) {
                variants.push(Variant {
                    name: format!("{prefix}{}", text(&mode["name"])),
                    owner,
                    mode,
                });
            }
        }
        variants.sort_by_key(|variant| variant.mode["modeId"] != json["defaultModeId"]);
        variants.truncate(limits::THEME_COMBINATIONS + 1);
        let variables = members(&meta["variables"])
            .filter(|(_, variable)| variable["variableCollectionId"] == id);
        Self { variants, variables: variables.collect(), axis: None }
    }

    fn own_modes(&self) -> Vec<Mode> {
        let own = self.variants.iter().filter(|variant| variant.owner["isExtension"] != true);
        own.map(|variant| Mode::named(&variant.name)).collect()
    }

    /// A deleted collection adds none, and a library's only if the file's own variables alias it.
    fn adds_themes(&self, meta: &Json) -> bool {
        let is_living = |variable: &Json| variable["deletedButReferenced"] != true;
        if self.variables.iter().any(|(_, variable)| is_own(variable)) {
            return true;
        }
        let own = members(&meta["variables"])
            .map(|(_, variable)| variable)
            .filter(|variable| is_own(variable));
        let mut values = own.flat_map(|variable| members(&variable["valuesByMode"]));
        values.any(|(_, value)| {
            let target = text(&value.get("color").unwrap_or(value)["id"]);
            self.variables.iter().any(|(id, variable)| *id == target && is_living(variable))
        })
    }

    /// In another collection's `Acme Dark`, this one is in its `Dark`.
    fn variant_for(&self, name: &str) -> Option<&Variant<'a>> {
        let name = name.to_lowercase();
        let equal = self.variants.iter().find(|variant| variant.name.to_lowercase() == name);
        equal.or_else(|| {
            self.variants
                .iter()
                .find(|variant| name.ends_with(&format!(" {}", variant.name.to_lowercase())))
        })
    }
}

/// The reply also holds deleted variables and a library's, for the file's own to refer to.
fn is_own(variable: &Json) -> bool {
    variable["deletedButReferenced"] != true && variable["remote"] != true
}

/// An extended collection's override, else its parent's value.
fn value_in_mode<'a>(
    collections: &'a Json,
    id: &str,
    variable: &'a Json,
    mut collection: &'a Json,
    mut mode: &'a Json,
) -> Option<&'a Json> {
    for _ in 0..limits::ALIAS_DEPTH {
        let mode_id = text(&mode["modeId"]);
        let own = collection["variableOverrides"][id]
            .get(mode_id)
            .or(variable["valuesByMode"].get(mode_id));
        if own.is_some() {
            return own;
        }
        collection = &collections[text(&collection["parentVariableCollectionId"])];
        mode = items(&collection["modes"])
            .iter()
            .find(|parent| parent["modeId"] == mode["parentModeId"])?;
    }
    None
}

fn variable_token(id: &str, variable: &Json, value: &Json, origin: &Arc<str>) -> RawToken {
    let scopes = items(&variable["scopes"]);
    let is_length =
        !scopes.is_empty() && scopes.iter().all(|scope| LENGTH_SCOPES.contains(&text(scope)));
    // A colour may come with an opacity from 0 to 100, and either may be an alias.
    let (value, opacity) = (value.get("color").unwrap_or(value), value.get("opacity"));
    let opacity = opacity.map(|opacity| reference(opacity).unwrap_or_else(|| opacity.to_string()));
    let value = match value.as_f64() {
        Some(number) => {
            json!(arithmetic::rounded(number).to_string() + if is_length { "px" } else { "" })
        }
        None => reference(value).map_or_else(|| value.clone(), Json::from),
    };
    let own_type = match text(&variable["resolvedType"]) {
        "COLOR" => Some("color".into()),
        "STRING" => Some("string".into()),
        _ => None,
    };
    let mut token = RawToken {
        key: key(id),
        name: web_name(&variable["codeSyntax"]),
        own_type,
        is_hidden: !is_own(variable),
        modifier: opacity
            .map(|percent| Box::new(json!({ "type": "fade", "value": format!("{percent}%") }))),
        ..RawToken::at(path(text(&variable["name"])), value, origin)
    };
    let about = token.about_mut();
    about.description = text(&variable["description"]).into();
    super::set_native_names(about, &variable["codeSyntax"]);
    about.roles = roles(&variable["scopes"]);
    token
}
