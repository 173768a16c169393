//! Groups the files that define the same names: they are themes of one another.

use std::path::Path;

use super::candidates::Candidate;
use crate::base::text::words;
use crate::model::theme::Scheme;

/// The files of one set of tokens.
#[derive(Default)]
pub struct Family<'a> {
    /// Those that hold for every theme, or have their themes inside.
    pub shared: Vec<&'a Candidate>,
    /// Those that are each one theme, with its name. The reference comes first.
    pub themes: Vec<(String, &'a Candidate)>,
}

impl Candidate {
    fn shared_with(&self, other: &Self) -> usize {
        self.colors.keys().filter(|name| other.colors.contains_key(*name)).count()
    }

    /// Whether most of its colours are the other's too.
    pub fn redefines(&self, other: &Self) -> bool {
        2 * self.shared_with(other) >= self.colors.len()
    }

    /// Whether it sets nearly all that the other does, and so needs no file beneath it.
    pub fn covers(&self, other: &Self) -> bool {
        10 * self.shared_with(other) >= 9 * other.colors.len()
    }

    fn repeats(&self, other: &Self) -> bool {
        self.colors
            .iter()
            .all(|(name, value)| other.colors.get(name).is_none_or(|own| own == value))
    }

    /// Whether it is this member of a theme, part of it, or a copy of it.
    pub fn adds_nothing_to(&self, member: &Self) -> bool {
        member.files.contains(&self.path)
            || self.files.contains(&member.path)
            || (self.redefines(member) && self.repeats(member))
    }

    fn is_one_theme(&self) -> bool {
        self.has_base && !self.has_themes
    }

    /// Two applications in one repository may use the same names, so the paths have a say.
    fn is_near(&self, other: &Self) -> bool {
        let differing = distinct_words(&self.path, &[other]).join("-")
            + "-"
            + &distinct_words(&other.path, &[self]).join("-");
        let folder_of_themes = |own: &Self| {
            own.path.ancestors().find(|above| above.ends_with("themes")).map(Path::to_owned)
        };
        self.is_vendored == other.is_vendored
            && (self.path.parent() == other.path.parent()
                || Scheme::in_name(&differing).is_some()
                || self.files.contains(&other.path)
                || folder_of_themes(self).is_some_and(|own| Some(own) == folder_of_themes(other)))
    }
}

fn words_of(path: &Path) -> Vec<String> {
    words::split(&path.with_extension("").to_string_lossy()).map(str::to_lowercase).collect()
}

/// The words of a path that not all of the others have.
fn distinct_words(path: &Path, others: &[&Candidate]) -> Vec<String> {
    let mut words = words_of(path);
    words.retain(|word| !others.iter().all(|other| words_of(&other.path).contains(word)));
    words.retain(|word| !["theme", "themes", "index"].contains(&word.as_str()));
    words.dedup();
    words
}

impl<'a> Family<'a> {
    pub fn around(first: &'a Candidate, all: &'a [Candidate]) -> Self {
        let alike = || all.iter().filter(|other| other.redefines(first) || first.redefines(other));
        // `dark` and `dark-contrast` are related through `light`.
        let near: Vec<&Candidate> = alike().filter(|other| other.is_near(first)).collect();
        let mut relatives: Vec<&Candidate> =
            alike().filter(|other| near.iter().any(|known| other.is_near(known))).collect();
        // Of two that repeat each other, the one that imports less is the source.
        relatives.sort_by_key(|own| (own.files.len(), own.path != first.path));

        let mut alternatives: Vec<&Candidate> = Vec::new();
        for &relative in relatives.iter().filter(|own| own.is_one_theme() && own.host == first.host)
        {
            let is_sizeable = 2 * relative.shared_with(first) >= first.colors.len()
                || Scheme::in_name(&relative.name()).is_some();
            if is_sizeable && !alternatives.iter().any(|known| relative.repeats(known)) {
                alternatives.push(relative);
            }
        }
        let with_base =
            |own: &&&Candidate| own.has_base && own.colors.len() >= first.colors.len() / 2;
        let mut family = Self::default();
        if alternatives.len() > 1 {
            family.themes = named(alternatives);
            return family;
        }
        // The best file may be the dark one, which only adds its theme to another.
        let main = if first.has_base {
            first
        } else {
            relatives.iter().find(with_base).copied().unwrap_or(first)
        };
        family.shared.push(main);
        for other in all {
            let adds_themes =
                other.has_themes && other.is_vendored == main.is_vendored && other.redefines(main);
            let is_known = family.members().any(|known| known.files.contains(&other.path));
            let is_kin = other.is_near(main) || (!other.has_base && other.covers_part_of(main));
            if adds_themes
                && !is_known
                && is_kin
                && (!other.has_base || (!main.has_themes && other.repeats(main)))
            {
                family.shared.retain(|known| !other.files.contains(&known.path));
                family.shared.push(other);
            }
        }
        // A theme may lie in a file of its own beside one that has others inside.
        let is_dark_file = |own: &&Candidate| {
            main.has_themes
                && !own.repeats(main)
                && Scheme::in_name(&own.name()) == Some(Scheme::Dark)
                && !main.files.contains(&own.path)
        };
        family.themes.extend(
            alternatives.into_iter().filter(is_dark_file).map(|own| ("dark".to_owned(), own)),
        );
        family
    }

    pub fn members(&self) -> impl Iterator<Item = &'a Candidate> {
        self.shared.iter().copied().chain(self.themes.iter().map(|(_, member)| *member))
    }
}

impl Candidate {
    /// A component that tints a token or two for dark mode is not part of the theme.
    fn covers_part_of(&self, main: &Self) -> bool {
        4 * self.shared_with(main) >= main.colors.len()
    }
}

/// Names each theme by what sets its path apart, and puts the light one first.
fn named(members: Vec<&Candidate>) -> Vec<(String, &Candidate)> {
    let mut themes: Vec<(String, &Candidate)> = Vec::new();
    for &member in &members {
        themes.push((distinct_words(&member.path, &members).join("-"), member));
    }
    themes.sort_by_cached_key(|(name, member)| {
        let is_dark = member.looks_dark || Scheme::in_name(name) == Some(Scheme::Dark);
        let is_plain = ["", "default", "base", "main", "variables"].contains(&name.as_str());
        (name != "light", is_dark, !is_plain, name.len(), name.clone())
    });
    let mut taken: Vec<String> = Vec::new();
    for (index, (name, member)) in themes.iter_mut().enumerate() {
        if index == 0 && !member.looks_dark && Scheme::in_name(name) != Some(Scheme::Dark) {
            "light".clone_into(name);
        } else if name.is_empty() {
            (if member.looks_dark { "dark" } else { "default" }).clone_into(name);
        }
        if taken.contains(name) {
            *name = format!("{name}-{}", index + 1);
        }
        taken.push(name.clone());
    }
    themes
}
