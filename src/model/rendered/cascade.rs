//! Which declaration gives an element a property, from the protocol's `CSS.getMatchedStylesForNode`.
//!
//! The browser lists the rules that match, weakest first, for the element and for each ancestor.
//! That order has the layers, the specificity and the source order in it; what is left to do here
//! is `!important`, shorthands and inheritance.
//!
//! ```text
//! <p class=a><b>…</b></p>   p { color: red !important }   .a { color: blue }   b { color: inherit }
//! ```
//!
//! gives `color: red` for the `b`, one level up.

use serde_json::Value as Json;

use crate::base::document::{items, text};
use crate::base::text::{Position, is_name_byte, lowercase, split_parenthesized, split_top_level};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Declaration {
    pub property: String,
    /// Without `!important`.
    pub value: String,
    pub is_important: bool,
    /// With nesting resolved. Empty in a `style` attribute.
    pub selector: String,
    /// The one of that list which selects the element; of several, the most specific.
    pub matching: String,
    /// The `@media` and like rules around it, from the outermost inwards.
    pub conditions: Vec<String>,
    /// `None` for the browser's own styles, and for attributes such as `bgcolor`.
    pub written: Option<Written>,
    is_layered: bool,
}

/// A place in a stylesheet, or in a `style` attribute.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Written {
    /// The browser's id for it.
    pub sheet: String,
    line: usize,
    column: usize,
}

impl Written {
    pub fn position(&self) -> Position {
        Position { line: self.line + 1, column: self.column + 1 }
    }
}

impl Declaration {
    #[cfg(test)]
    pub fn of(selector: &str, property: &str, value: &str) -> Self {
        Self {
            property: property.into(),
            value: value.into(),
            is_important: false,
            selector: selector.into(),
            matching: selector.into(),
            conditions: Vec::new(),
            written: None,
            is_layered: false,
        }
    }

    /// Whether it is the property, or a shorthand for it such as `border-color` for `border-top-color`.
    fn sets(&self, longhand: &str) -> bool {
        if longhand.starts_with("--") || self.property.starts_with("--") {
            return self.property == longhand;
        }
        let (mut own, mut words) = (self.property.split('-'), longhand.split('-'));
        self.property == "all"
            || (own.next() == words.next() && own.all(|word| words.any(|other| other == word)))
    }

    /// For a rule that `theme build` has limited to the dark theme, its selector without that:
    /// `a:where(.dark, .dark *).more` gives `a.more`.
    pub fn unguarded(&self) -> Option<String> {
        let (element, rest) = self.matching.split_once(":where")?;
        let (inside, after) = split_parenthesized(rest)?;
        let is_guard = matches!(split_top_level(inside, b',')[..], [root, below] if below.strip_suffix(" *") == Some(root));
        let is_element = element.bytes().all(|byte| is_name_byte(byte) || byte == b'*');
        let selector = [element, after].concat();
        (is_guard && is_element && !selector.starts_with(' ')).then_some(selector)
    }

    fn takes_the_parents(&self) -> bool {
        let value = lowercase(&self.value);
        matches!(&*value, "inherit" | "unset")
            || (value == "currentcolor" && self.property == "color")
    }
}

/// The declarations of the element, of its parent, and so on; each list has the weakest first.
pub struct Cascade(Vec<Vec<Declaration>>);

impl Cascade {
    pub fn read(answer: &Json) -> Self {
        let levels = std::iter::once(answer).chain(items(&answer["inherited"]));
        Self(levels.map(level).collect())
    }

    /// That of the element's `::before` or the like, which inherits from the element.
    pub fn of_pseudo(answer: &Json, name: &str) -> Self {
        let own = items(&answer["pseudoElements"]).iter().filter(|one| one["pseudoType"] == name);
        let rules = own.flat_map(|pseudo| items(&pseudo["matches"]));
        let mut cascade = Self::read(answer);
        cascade.0.insert(0, rules.flat_map(in_rule).collect());
        cascade
    }

    /// Level 0 is the element, 1 its parent, and so on.
    pub fn winner_at(&self, level: usize, property: &str) -> Option<&Declaration> {
        // Among important declarations, one in a layer beats one in none.
        let strength = |own: &&Declaration| (own.is_important, own.is_important && own.is_layered);
        self.0.get(level)?.iter().filter(|own| own.sets(property)).max_by_key(strength)
    }

    /// The winner, unless that is an override in the built theme: then the line that it was made from.
    pub fn original_at(&self, level: usize, property: &str) -> Option<&Declaration> {
        let winner = self.winner_at(level, property)?;
        let Some(selector) = winner.unguarded() else { return Some(winner) };
        let is_original = |own: &&Declaration| own.sets(property) && own.matching == selector;
        self.0[level].iter().rfind(is_original).or(Some(winner))
    }

    /// The declaration that wins on the element itself.
    pub fn own(&self, property: &str) -> Option<&Declaration> {
        self.winner_at(0, property)
    }

    /// For a property that is inherited: the declaration, and how many levels up it applies.
    pub fn inherited(&self, property: &str) -> Option<(usize, &Declaration)> {
        let at = |level| Some((level, self.winner_at(level, property)?));
        (0..self.0.len()).filter_map(at).find(|(_, winner)| !winner.takes_the_parents())
    }
}

fn level(styles: &Json) -> Vec<Declaration> {
    let rules = items(&styles["matchedCSSRules"]).iter();
    let (browsers, authors): (Vec<&Json>, Vec<&Json>) =
        rules.partition(|matched| matched["rule"]["origin"] == "user-agent");
    let mut declarations: Vec<Declaration> = browsers.into_iter().flat_map(in_rule).collect();
    declarations.extend(in_style(&styles["attributesStyle"]));
    declarations.extend(authors.into_iter().flat_map(in_rule));
    declarations.extend(in_style(&styles["inlineStyle"]));
    declarations
}

/// `&:hover` inside `.a .b` gives `:is(.a .b):hover`.
fn unnested(selector: &str, rule: &Json) -> String {
    let mut selector = selector.to_owned();
    // The protocol lists what is around a rule from the innermost outwards.
    for outer in items(&rule["nestingSelectors"]).iter().map(text) {
        let outer =
            if outer.contains([',', ' ']) { format!(":is({outer})") } else { outer.to_owned() };
        selector = if selector.is_empty() { outer } else { selector.replace('&', &outer) };
        selector.truncate(selector.floor_char_boundary(crate::base::limits::TOKEN_VALUE_BYTES));
    }
    selector
}

fn in_rule(matched: &Json) -> Vec<Declaration> {
    let rule = &matched["rule"];
    let list = &rule["selectorList"];
    let indexes = items(&matched["matchingSelectors"]).iter().filter_map(Json::as_u64);
    let strongest = (indexes.map(|index| &list["selectors"][index as usize]))
        .max_by_key(|own| ["a", "b", "c"].map(|part| own["specificity"][part].as_u64()));
    let [selector, matching] =
        [list, strongest.unwrap_or(list)].map(|own| unnested(text(&own["text"]), rule));
    let mut conditions = Vec::new();
    for (key, name) in
        [("media", "@media"), ("supports", "@supports"), ("containerQueries", "@container")]
    {
        let queries = items(&rule[key]).iter().rev().map(|query| text(&query["text"]));
        conditions.extend(queries.map(|query| format!("{name} {query}")));
    }
    let is_layered = !items(&rule["layers"]).is_empty();
    let in_context = |own| Declaration {
        selector: selector.clone(),
        matching: matching.clone(),
        conditions: conditions.clone(),
        is_layered,
        ..own
    };
    in_style(&rule["style"]).map(in_context).collect()
}

fn in_style(style: &Json) -> impl Iterator<Item = Declaration> {
    // After the declarations as written come their longhands again, without a range.
    let sheet = style["styleSheetId"].as_str().filter(|_| style.get("range").is_some());
    let counts = move |own: &&Json| {
        own["disabled"] != true
            && own["parsedOk"] != false
            && (sheet.is_none() || own.get("range").is_some())
    };
    items(&style["cssProperties"]).iter().filter(counts).map(move |own| {
        let number = |key: &str| own["range"][key].as_u64().unwrap_or_default() as usize;
        let (name, value) = (text(&own["name"]), text(&own["value"]));
        let is_important = own["important"] == true;
        let bare = value.rsplit_once('!').filter(|_| is_important).map_or(value, |(bare, _)| bare);
        Declaration {
            property: if name.starts_with("--") {
                name.to_owned()
            } else {
                name.to_ascii_lowercase()
            },
            value: bare.trim().to_owned(),
            is_important,
            selector: String::new(),
            matching: String::new(),
            conditions: Vec::new(),
            written: sheet.map(|sheet| Written {
                sheet: sheet.to_owned(),
                line: number("startLine"),
                column: number("startColumn"),
            }),
            is_layered: false,
        }
    })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn rules(declarations: &[(&str, &str)]) -> Json {
        let rule = |(name, value): &(&str, &str)| {
            let own = json!({ "name": name, "value": value, "important": value.contains('!'), "range": {} });
            json!({ "rule": { "style": { "styleSheetId": "1", "range": {}, "cssProperties": [own] } } })
        };
        json!({ "matchedCSSRules": declarations.iter().map(rule).collect::<Json>() })
    }

    #[test]
    fn an_override_leads_to_its_original() {
        let original_of = |selector| {
            let both = [("a.more", "red"), (selector, "pink")];
            let level = both.map(|(selector, value)| Declaration::of(selector, "color", value));
            Cascade(vec![level.into()]).original_at(0, "color").unwrap().value.clone()
        };
        assert_eq!(original_of("a:where(.dark, .dark *).more"), "red");
        assert_eq!(original_of(":where(.dark, .dark *) a.more"), "pink");
    }

    #[test]
    fn follows_importance_shorthands_and_inheritance() {
        let mut answer = rules(&[
            ("background-color", "red"),
            ("BACKGROUND", "blue"),
            ("background-size", "cover"),
            ("color", "inherit"),
            ("color-scheme", "dark"),
        ]);
        answer["inherited"] =
            json!([rules(&[]), rules(&[("color", "red !important"), ("color", "blue")])]);
        let cascade = Cascade::read(&answer);
        assert_eq!(cascade.own("background-color").unwrap().value, "blue");
        assert_eq!(cascade.inherited("color").map(|(up, own)| (up, &*own.value)), Some((2, "red")));
        assert!(cascade.own("border-top-color").is_none());
    }
}
