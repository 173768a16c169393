//! The tokens that `init --dark` made, each of which says which literals it replaces.
//!
//! ```json
//! "org.huelint": { "roles": ["text"], "replaces": { "places": [".tag { color }"], "elsewhere": false } }
//! ```

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use super::{REFERENCE, Theme, TokenId};
use crate::base::color::Color;
use crate::base::document::{items, text};
use crate::model::role::Role;

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
pub struct Derived {
    /// Each is `selector { property }`. There it replaces its colour, whatever the role.
    pub places: Vec<String>,
    /// It also replaces its colour wherever that has its role.
    pub elsewhere: bool,
    /// Near colours that count as its own.
    pub merged: Vec<Color>,
}

impl Derived {
    pub fn read(json: &Json) -> Option<Self> {
        json.is_object().then(|| Self {
            places: items(&json["places"]).iter().map(|place| text(place).to_owned()).collect(),
            elsewhere: json["elsewhere"] != false,
            merged: items(&json["merged"])
                .iter()
                .filter_map(|own| Color::parse(text(own)))
                .collect(),
        })
    }
}

impl Theme {
    /// The derived tokens that replace this colour in some place.
    pub fn derived_with(&self, color: Color) -> &[TokenId] {
        let index = self.derived.get_or_init(|| {
            let mut index: FxHashMap<Color, Vec<TokenId>> = FxHashMap::default();
            for (id, token) in self.tokens.iter().enumerate() {
                let Some(derived) = &token.about.derived else { continue };
                for color in token.color(REFERENCE).iter().chain(&derived.merged) {
                    index.entry(*color).or_default().push(id);
                }
            }
            index
        });
        index.get(&color).map_or(&[], Vec::as_slice)
    }

    /// The token that was made for this colour at this place, or else for its role anywhere.
    pub fn derived_token(&self, color: Color, role: Option<Role>, place: &str) -> Option<TokenId> {
        let mut general = None;
        for &id in self.derived_with(color) {
            let about = &self.tokens[id].about;
            let derived = about.derived.as_ref()?;
            if derived.places.iter().any(|own| own == place) {
                return Some(id);
            }
            let has_role = about.roles.iter().flatten().any(|own| Some(*own) == role);
            if derived.elsewhere && has_role {
                general = general.or(Some(id));
            }
        }
        general
    }
}
