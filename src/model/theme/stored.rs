//! What it takes to keep a resolved theme in the cache.

use std::sync::{Arc, LazyLock};

use super::{About, Theme};

/// What is said about the tokens, in their order, each with the number in a row that it is said of.
/// It is the same for most tokens of a file, and they share it once they are read back.
pub type Abouts = Vec<(Arc<About>, usize)>;

impl Theme {
    pub fn abouts(&self) -> Abouts {
        let runs = self.tokens.chunk_by(|a, b| a.about == b.about);
        runs.map(|run| (run[0].about.clone(), run.len())).collect()
    }

    /// Gives each token its `About` back, and makes again the look-up tables that are not stored.
    pub fn restored(mut self, abouts: &Abouts) -> Self {
        let each = abouts.iter().flat_map(|(about, count)| std::iter::repeat_n(about, *count));
        for (token, about) in self.tokens.iter_mut().zip(each) {
            token.about = about.clone();
        }
        self.by_name =
            self.tokens.iter().enumerate().map(|(id, token)| (token.name.clone(), id)).collect();
        self.index_colors();
        self
    }
}

/// Stands in until a token is restored, without an allocation for each.
pub fn no_about() -> Arc<About> {
    static NONE: LazyLock<Arc<About>> = LazyLock::new(Arc::default);
    NONE.clone()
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
