//! What changed between two versions of a theme.

use rustc_hash::FxHashMap;

use crate::model::theme::{Theme, Token, Value};

/// A token's value in one theme, before and after.
pub struct Difference<'a> {
    pub mode: &'a str,
    pub old: Option<&'a Value>,
    pub new: Option<&'a Value>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Removed,
    Renamed,
    Changed,
    Added,
}

pub struct Change<'a> {
    pub kind: Kind,
    /// The old name, unless the token is new.
    pub name: &'a str,
    pub renamed_to: Option<&'a str>,
    pub differences: Vec<Difference<'a>>,
}

pub struct Changes<'a> {
    /// The most disruptive first.
    pub tokens: Vec<Change<'a>>,
    pub added_modes: Vec<&'a str>,
    pub removed_modes: Vec<&'a str>,
}

/// A theme's name with its index in the old and the new version.
type SharedMode<'a> = (&'a str, usize, usize);

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Removed => "removed",
            Self::Renamed => "renamed",
            Self::Changed => "changed",
            Self::Added => "added",
        }
    }
}

impl Change<'_> {
    /// Whether a `var()` of the old name stops working in some theme.
    pub fn breaks_uses(&self) -> bool {
        self.kind == Kind::Renamed
            || self.differences.iter().any(|difference| difference.new.is_none())
    }
}

impl<'a> Changes<'a> {
    pub fn between(old: &'a Theme, new: &'a Theme) -> Self {
        let in_old =
            |name: &str| old.modes.iter().position(|mode| mode.name.eq_ignore_ascii_case(name));
        let mut shared: Vec<SharedMode> = new
            .modes
            .iter()
            .enumerate()
            .filter_map(|(index, mode)| Some((mode.name.as_str(), in_old(&mode.name)?, index)))
            .collect();
        // A lone theme is the same theme under any name.
        if let ([], [_], [only]) = (&shared[..], &old.modes[..], &new.modes[..]) {
            shared.push((&only.name, 0, 0));
        }
        let unshared = |theme: &'a Theme, index_in: fn(&SharedMode) -> usize| {
            let modes = theme.modes.iter().enumerate();
            modes
                .filter(|(index, _)| shared.iter().all(|mode| index_in(mode) != *index))
                .map(|(_, mode)| mode.name.as_str())
                .collect()
        };
        let (removed_modes, added_modes) =
            (unshared(old, |mode| mode.1), unshared(new, |mode| mode.2));
        Self { tokens: token_changes(old, new, &shared), added_modes, removed_modes }
    }

    pub fn is_empty(&self) -> bool {
        self.tokens.is_empty() && self.added_modes.is_empty() && self.removed_modes.is_empty()
    }

    /// The part of a semantic version that has to go up.
    pub fn bump(&self) -> &'static str {
        if !self.removed_modes.is_empty() || self.tokens.iter().any(Change::breaks_uses) {
            "major"
        } else if self.is_empty() {
            "none"
        } else {
            "minor"
        }
    }
}

fn token_changes<'a>(old: &'a Theme, new: &'a Theme, shared: &[SharedMode<'a>]) -> Vec<Change<'a>> {
    let fingerprint = |token: &Token, index_in: fn(&SharedMode) -> usize| -> Vec<Option<String>> {
        shared.iter().map(|mode| token.value(index_in(mode)).map(Value::shown)).collect()
    };
    let mut added: FxHashMap<_, Vec<&Token>> = FxHashMap::default();
    let is_new = |token: &&Token| old.id(&token.name).is_none();
    new.tokens
        .iter()
        .filter(is_new)
        .for_each(|token| added.entry(fingerprint(token, |mode| mode.2)).or_default().push(token));

    let one_sided = |theme: &'a Theme, token: &'a Token, is_old: bool| {
        let values = theme
            .modes
            .iter()
            .zip(&token.values)
            .filter_map(|(mode, value)| Some((mode.name.as_str(), value.as_ref()?)));
        values
            .map(|(mode, value)| Difference {
                mode,
                old: is_old.then_some(value),
                new: (!is_old).then_some(value),
            })
            .collect()
    };
    let mut changes = Vec::new();
    for token in &old.tokens {
        let change = |kind, renamed_to, differences| Change {
            kind,
            name: &token.name,
            renamed_to,
            differences,
        };
        if let Some(later) = new.token(&token.name) {
            let all = shared.iter().map(|&(mode, before, after)| Difference {
                mode,
                old: token.value(before),
                new: later.value(after),
            });
            let differs = |d: &Difference| {
                d.old
                    .zip(d.new)
                    .map_or(d.old.is_some() != d.new.is_some(), |(old, new)| !old.same_as(new))
            };
            let differences: Vec<_> = all.filter(differs).collect();
            changes.extend(
                (!differences.is_empty()).then(|| change(Kind::Changed, None, differences)),
            );
        } else if let Some(later) = added
            .get_mut(&fingerprint(token, |mode| mode.1))
            .and_then(|equal| take_likest(equal, &token.name))
        {
            changes.push(change(Kind::Renamed, Some(&*later.name), one_sided(new, later, false)));
        } else {
            changes.push(change(Kind::Removed, None, one_sided(old, token, true)));
        }
    }
    let mut left: Vec<&Token> = added.into_values().flatten().collect();
    left.sort_by_key(|token| new.id(&token.name));
    let addition = |token: &'a Token| Change {
        kind: Kind::Added,
        name: &token.name,
        renamed_to: None,
        differences: one_sided(new, token, false),
    };
    changes.extend(left.into_iter().map(addition));
    changes.sort_by_key(|change| change.kind as u8);
    changes
}

/// Of the new tokens with the same values, the one whose name is most like the old one.
fn take_likest<'a>(equal: &mut Vec<&'a Token>, name: &str) -> Option<&'a Token> {
    const MOST_COMPARED: usize = 64;
    let likest = crate::base::text::closest(
        name,
        equal.iter().take(MOST_COMPARED).map(|token| &*token.name),
    )?;
    let position = equal.iter().position(|token| &*token.name == likest)?;
    Some(equal.remove(position))
}
