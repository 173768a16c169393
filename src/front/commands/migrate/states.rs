//! A hover colour is often near its resting one, so the nearest token may make the two the same.

use rustc_hash::FxHashMap;

use crate::base::color::Color;
use crate::model::syntax::selector::Part;
use crate::model::syntax::{Kind, NodeId, Sheet};
use crate::model::theme::{REFERENCE, Theme};

const STATES: [&str; 7] =
    [":hover", ":active", ":focus-visible", ":focus-within", ":focus", ".active", ".is-active"];

/// For each element and property, its colours at rest (`false`) and in some state (`true`).
pub struct States(FxHashMap<(String, String), Vec<(bool, Color)>>);

/// The declaration's selectors without their states, each with whether it had one.
fn keys(sheet: &Sheet, id: NodeId) -> Vec<((String, String), bool)> {
    let property = sheet.property(id).trim_end_matches("-color").to_owned();
    let is_state = |part: &Part| STATES.iter().any(|state| part.is(state));
    let mut keys = Vec::new();
    for selector in sheet.context(id).selectors() {
        let mut resting = selector.clone();
        resting.compounds.iter_mut().for_each(|own| own.parts.retain(|part| !is_state(part)));
        keys.push(((resting.to_string(), property.clone()), resting != *selector));
    }
    keys
}

/// The literal colours and the `var()`s in a declaration, each as CSS.
fn colors_in(sheet: &Sheet, id: NodeId) -> Vec<String> {
    let literals =
        sheet.sites_of(id).iter().filter_map(|site| site.color()).filter(|color| color.alpha > 0);
    let variables = sheet
        .var_uses_of(id)
        .iter()
        .map(|usage| crate::base::text::var::write(usage.name.of(sheet.text)));
    literals.map(|color| color.to_string()).chain(variables).collect()
}

impl States {
    pub fn of(sheet: &Sheet, theme: &Theme) -> Self {
        let mut colors: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for id in sheet.ids().filter(|&id| sheet.node(id).kind == Kind::Declaration) {
            for color in
                colors_in(sheet, id).iter().filter_map(|value| theme.color_of(value, REFERENCE))
            {
                for (key, has_state) in keys(sheet, id) {
                    colors.entry(key).or_default().push((has_state, color));
                }
            }
        }
        Self(colors)
    }

    /// Whether this colour in the declaration would make a state look like rest.
    pub fn would_merge(&self, sheet: &Sheet, id: NodeId, color: Color) -> bool {
        keys(sheet, id).into_iter().any(|(key, has_state)| {
            self.0.get(&key).is_some_and(|known| known.contains(&(!has_state, color)))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::syntax::{Syntax, parse};

    #[test]
    fn a_state_is_compared_with_its_own_resting_rule() {
        let sheet = parse(
            "a { color: #111 } a:hover { color: #121212 } b:hover { color: #121212 }",
            Syntax::CSS,
        )
        .unwrap();
        let states = States::of(&sheet, &Theme::default());
        let merges = |id, color| states.would_merge(&sheet, id, Color::parse(color).unwrap());
        assert!(merges(4, "#111") && merges(2, "#121212"));
        assert!(!merges(6, "#111") && !merges(4, "#000"));
    }
}
