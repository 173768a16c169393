//! Dark values for the tokens of a theme that a team already has.

use rustc_hash::FxHashMap;

use super::{ColorInRole, derive};
use crate::base::color::Color;
use crate::judging::choose::{is_named_by_look, words_of};
use crate::model::role::Role;
use crate::model::theme::{REFERENCE, Theme, Token};
use crate::output::audit::FileSurvey;

pub struct Derived<'a> {
    /// Only the tokens whose dark value differs from what they would have anyway.
    pub values: Vec<(&'a Token, Color)>,
    /// Colours with no role in their source, their uses or their name.
    pub without_role: Vec<&'a Token>,
}

/// `dark` is the index of the dark theme, if there is one already. `pairs` are text and background.
pub fn derive_missing<'a>(
    theme: &'a Theme,
    dark: Option<usize>,
    files: &[FileSurvey],
    pairs: &[[String; 2]],
) -> Derived<'a> {
    let mut roles_in_use: FxHashMap<&str, Vec<Role>> = FxHashMap::default();
    for (name, role) in files.iter().flat_map(|file| &file.variable_roles) {
        roles_in_use.entry(name).or_default().push(*role);
    }
    let is_set =
        |token: &Token| dark.is_some_and(|dark| token.value(dark).is_some() && !token.is_shared);
    let (mut tokens, mut paints, mut without_role) = (Vec::new(), Vec::new(), Vec::new());
    for token in theme.tokens.iter().filter(|token| !is_set(token)) {
        let Some(light) = token.color(REFERENCE) else { continue };
        let used_as = roles_in_use.get(&*token.name).map_or(&[][..], Vec::as_slice);
        let Some(role) = role_of(token, used_as) else {
            without_role.extend((!is_named_by_look(&token.name)).then_some(token));
            continue;
        };
        let (own, side) = (token.var(), usize::from(role == Role::Background));
        let with_it = pairs.iter().filter(|pair| pair[side] == own);
        let partners: Vec<Color> =
            with_it.filter_map(|pair| theme.color_of(&pair[1 - side], REFERENCE)).collect();
        let is_on_something = words_of(&token.name).any(|word| word == "on");
        let is_also_alone =
            partners.is_empty() || (!is_on_something && partners.len() < used_as.len());
        paints.push(ColorInRole { light, role, uses: used_as.len(), partners, is_also_alone });
        tokens.push(token);
    }
    let mut values: Vec<(&Token, Color)> = tokens.into_iter().zip(derive(&paints)).collect();
    // An alias is given its own value even if that is the light one, since its target may change.
    values.retain(|(token, value)| {
        let is_alias = token.value(REFERENCE).is_some_and(|value| value.alias.is_some());
        is_alias || token.color(dark.unwrap_or(REFERENCE)) != Some(*value)
    });
    Derived { values, without_role }
}

/// A palette's step keeps its value, unless the stylesheets use it in one role alone.
fn role_of(token: &Token, used_as: &[Role]) -> Option<Role> {
    if let Some([role]) = token.about.roles.as_deref() {
        return Some(*role);
    }
    let count = |role: &Role| used_as.iter().filter(|own| *own == role).count();
    let commonest = Role::ALL.into_iter().max_by_key(count).filter(|role| count(role) > 0);
    let is_trusted = |role: &Role| !is_named_by_look(&token.name) || count(role) == used_as.len();
    Role::in_name(&token.name).or(commonest.filter(is_trusted))
}
