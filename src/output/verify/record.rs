//! The file of `--save`: every element's computed colours, in each theme and state.
//!
//! ```text
//! { "version": 1, "pages": { "index.html": {
//!     "elements": ["html", "html>body", "html>body>p"],
//!     "colors":   [["rgb(0, 0, 0)", …], ["rgb(27, 31, 36)", …]],
//!     "themes":   { "light": { "rest": [0, 1, 1], "focus": […], "hover": […] } } } } }
//! ```
//!
//! Each list under `colors` has the values of `PROPERTIES`. The reference theme comes first.

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::base::color::Color;
use crate::model::rendered::State;
use crate::model::theme::REFERENCE;

const VERSION: u64 = 1;

/// A record names them by position, so a new one goes at the end.
pub const PROPERTIES: [&str; 18] = [
    "color",
    "background-color",
    "background-image",
    "border-top-color",
    "border-right-color",
    "border-bottom-color",
    "border-left-color",
    "outline-color",
    "column-rule-color",
    "text-decoration-color",
    "-webkit-text-fill-color",
    "caret-color",
    "accent-color",
    "box-shadow",
    "text-shadow",
    "fill",
    "stroke",
    "stop-color",
];

#[derive(Deserialize, Serialize)]
pub struct Record {
    version: u64,
    pub pages: IndexMap<String, RecordedPage>,
}

#[derive(Deserialize, Serialize)]
pub struct RecordedPage {
    pub elements: Vec<String>,
    colors: IndexSet<Vec<String>>,
    pub themes: IndexMap<String, IndexMap<String, Vec<usize>>>,
}

impl Record {
    pub fn new(pages: IndexMap<String, RecordedPage>) -> Self {
        Self { version: VERSION, pages }
    }

    pub fn parse(text: &str) -> Result<Self, String> {
        const FOREIGN: &str = "it is no record of `huelint theme verify --save`";
        let json: Json = serde_json::from_str(text).map_err(|_| FOREIGN)?;
        if json["version"].as_u64().is_some_and(|version| version > VERSION)
            && json["pages"].is_object()
        {
            return Err(format!(
                "its version is {}, and this huelint reads version {VERSION}; upgrade huelint",
                json["version"]
            ));
        }
        let record: Self = serde_json::from_value(json).map_err(|_| FOREIGN)?;
        match record.pages.values().all(RecordedPage::is_whole) {
            true => Ok(record),
            false => Err("it is damaged; save it again".into()),
        }
    }

    pub fn to_text(&self) -> String {
        serde_json::to_string(self).unwrap_or_default() + "\n"
    }
}

impl RecordedPage {
    pub fn new(elements: Vec<String>) -> Self {
        Self { elements, colors: IndexSet::new(), themes: IndexMap::new() }
    }

    /// A record with holes would pass for proof that nothing changed.
    fn is_whole(&self) -> bool {
        let is_complete = |indexes: &Vec<usize>| {
            indexes.len() == self.elements.len()
                && indexes.iter().all(|&index| index < self.colors.len())
        };
        !self.themes.is_empty() && self.themes.values().flat_map(IndexMap::values).all(is_complete)
    }

    /// `indexes` says which of the `lists` each element has.
    pub fn add(&mut self, theme: &str, state: State, lists: &[Vec<String>], indexes: &[usize]) {
        let stored: Vec<usize> =
            lists.iter().map(|list| self.colors.insert_full(list.clone()).0).collect();
        let indexes = indexes.iter().filter_map(|&index| stored.get(index).copied()).collect();
        self.themes.entry(theme.to_owned()).or_default().insert(state.name().to_owned(), indexes);
    }

    /// The reference theme may have got its name only since the record was made.
    pub fn colors_of(
        &self,
        mode: usize,
        theme: &str,
        state: State,
        element: usize,
    ) -> Option<&Vec<String>> {
        let by_name = self.themes.get(theme);
        let states =
            by_name.or(self.themes.first().map(|first| first.1).filter(|_| mode == REFERENCE))?;
        self.colors.get_index(*states.get(state.name())?.get(element)?)
    }
}

/// Each property that differs, with both values. Borders and the like follow `color` unless they
/// are set, so a change that is the same as that of `color` is left out.
pub fn differences(before: &[String], after: &[String]) -> Vec<(&'static str, String, String)> {
    let shown = |value: &String| {
        Color::parse(value).map_or_else(|| value.clone(), |color| color.to_string())
    };
    let mut found: Vec<(&str, String, String)> = Vec::new();
    for ((property, before), after) in
        PROPERTIES.into_iter().zip(before).zip(after).filter(|((_, a), b)| a != b)
    {
        let (before, after) = (shown(before), shown(after));
        let follows_color =
            found.first().is_some_and(|own| (own.0, &own.1, &own.2) == ("color", &before, &after));
        if before != after && (!follows_color || property == "background-color") {
            found.push((property, before, after));
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_told_once_and_another_notation_is_none() {
        let before =
            ["rgb(0, 0, 0)", "rgb(255, 255, 255)", "none", "rgb(0, 0, 0)"].map(String::from);
        let after = ["rgb(1, 1, 1)", "color(srgb 1 1 1)", "none", "rgb(1, 1, 1)"].map(String::from);
        assert_eq!(differences(&before, &after), [("color", "#000000".into(), "#010101".into())]);
    }

    #[test]
    fn the_first_version_opens_and_a_damaged_or_later_one_is_refused() {
        let stored = r#"{"version":1,"pages":{"/":{"elements":["html"],"colors":[["red"]],"themes":{"default":{"rest":[0]}}}}}"#;
        let record = Record::parse(stored).unwrap();
        assert_eq!(
            record.pages["/"].colors_of(REFERENCE, "light", State::Rest, 0).unwrap(),
            &["red"]
        );
        assert_eq!(record.pages["/"].colors_of(1, "dark", State::Rest, 0), None);
        for (from, to, cause) in
            [("[0]", "[1]", "damaged"), (":1,", ":2,", "upgrade"), ("pages", "x", "no record")]
        {
            assert!(Record::parse(&stored.replace(from, to)).err().unwrap().contains(cause));
        }
    }
}
