//! What it takes to keep a resolved theme in the cache.

use super::Theme;

impl Theme {
    /// Makes again the look-up tables that are not stored.
    pub fn indexed_again(mut self) -> Self {
        self.by_name =
            self.tokens.iter().enumerate().map(|(id, token)| (token.name.clone(), id)).collect();
        self.index_colors();
        self
    }
}

/// The cache's format cannot hold JSON of any shape, so that goes in as text.
pub mod as_text {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};
    use serde_json::Value as Json;

    pub fn serialize<S: Serializer>(
        json: &Option<Box<Json>>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        json.as_ref().map(ToString::to_string).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<Box<Json>>, D::Error> {
        let text = Option::<String>::deserialize(deserializer)?;
        text.map(|text| serde_json::from_str(&text).map_err(serde::de::Error::custom)).transpose()
    }
}
