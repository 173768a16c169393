//! Groups the files that define the same names: they are themes of one another.
//!
//! ```text
//! light.css  :root { … }     dark.css  :root { … }     a theme for each file
//! vars.css   :root { … }     dark.css  .dark { … }     shared: read together, they are two themes
//! vars.css   .dark { … }     moss.css  .dark { … }     a skin: read together, one would be lost
//! ```

use super::candidates::{BASE, Candidate};
use super::skins::{distinct_name, named, short_name};
use crate::model::theme::Scheme;

/// The files of one set of tokens.
#[derive(Default)]
pub struct Family<'a> {
    /// Those that hold for every theme, or have their themes inside.
    pub shared: Vec<&'a Candidate>,
    /// Those that are each one theme, with its name. If none are shared, the reference comes first.
    pub themes: Vec<(String, &'a Candidate)>,
}

impl Candidate {
    fn is_one_theme(&self) -> bool {
        self.has_base && !self.has_themes
    }

    pub fn is_among_themes(&self) -> bool {
        self.path.iter().any(|part| ["themes", "skins", "schemes"].iter().any(|own| part == *own))
    }

    /// Whether its path or its values say that it is another look for the other's pages.
    fn is_skin_of(&self, other: &Self) -> bool {
        let differing =
            distinct_name(&self.path, &[other]) + "-" + &distinct_name(&other.path, &[self]);
        Scheme::in_name(&differing).is_some()
            || (self.package == other.package
                && (self.is_among_themes() || other.is_among_themes() || self.inverts(other)))
    }

    /// Two applications in one repository may use the same names, so the paths have a say.
    fn is_near(&self, other: &Self) -> bool {
        let folder_of_themes = |own: &Self| {
            own.path.ancestors().find(|above| above.ends_with("themes")).map(ToOwned::to_owned)
        };
        self.is_secondary == other.is_secondary
            && (self.path.parent() == other.path.parent()
                || self.imports(other)
                || self.is_skin_of(other)
                || folder_of_themes(self).is_some_and(|own| Some(own) == folder_of_themes(other)))
    }

    /// A component that tints a token or two for dark mode is not part of the theme.
    pub fn covers_part_of(&self, main: &Self) -> bool {
        4 * self.shared_with(main) >= main.colors.len()
    }

    /// Whether it sets at least half as many of the other's colours as that has literals, and a
    /// quarter of all. Aliases are not counted, since they follow the colours that they refer to.
    fn sets_much_of(&self, other: &Self) -> bool {
        let literals = other.colors.values().filter(|value| !value.starts_with("var(")).count();
        2 * self.shared_with(other) >= literals && self.covers_part_of(other)
    }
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
        let alternatives = alternatives(first, &relatives);

        // An `auto.css` only repeats `light.css` and `dark.css` under a media query.
        let is_main = |own: &&Candidate| {
            own.has_base
                && own.has_themes
                && own.covers(first)
                && !alternatives.iter().any(|other| other.resembles(own))
        };
        let with_themes = [first].into_iter().chain(relatives.iter().copied()).find(is_main);
        if alternatives.len() > 1 && with_themes.is_none() {
            return Self { shared: Vec::new(), themes: named(&alternatives) };
        }
        // The best file may be the dark one, which only adds its theme to another.
        let with_base =
            |own: &&Candidate| own.has_base && own.colors.len() >= first.colors.len() / 2;
        let entry = alternatives.iter().copied().find(|own| own.imports(first));
        let with_base = [first].into_iter().chain(relatives.iter().copied()).find(with_base);
        let plainest = relatives
            .iter()
            .copied()
            .filter(|own| own.covers(first))
            .min_by_key(|own| own.theme_depth());
        let main = with_themes
            .filter(|_| !alternatives.is_empty())
            .or(entry)
            .or(with_base)
            .or(plainest)
            .unwrap_or(first);

        let mut family = Self { shared: vec![main], themes: Vec::new() };
        for other in all
            .iter()
            .filter(|other| other.is_secondary == main.is_secondary && other.redefines(main))
        {
            let has_it = |known: &Candidate| {
                known.files.contains(&other.path) || other.is_copy_in_page_of(known)
            };
            if !family.members().any(has_it) {
                family.admit(other, main, &alternatives);
            }
        }
        family.shared.sort_by_key(|own| own.theme_depth());
        family
    }

    fn admit(&mut self, other: &'a Candidate, main: &Candidate, alternatives: &[&Candidate]) {
        let is_near = other.is_near(main);
        let adds_themes = other.has_themes
            && (is_near
                || (!other.has_base
                    && other.package == main.package
                    && other.covers_part_of(main)))
            && (!other.has_base || (!main.has_themes && other.repeats(main)));
        let is_class_skin = other.is_one_theme()
            && other.host.is_some()
            && other.host != main.host
            && other.is_skin_of(main)
            && other.covers_part_of(main);
        let is_alternative = alternatives.iter().any(|own| own.path == other.path);
        let is_whole_skin =
            other.has_themes && other.is_among_themes() && is_near && other.sets_much_of(main);
        let clashes =
            self.shared.iter().any(|known| !other.imports(known) && other.clashes_with(known));
        if clashes && (adds_themes || is_whole_skin || (is_alternative && main.has_themes)) {
            self.add_skin(other, main);
        } else if adds_themes || is_class_skin {
            self.shared.retain(|known| !other.imports(known));
            self.shared.push(other);
        }
    }

    /// A theme for each of the main file's that the skin changes.
    fn add_skin(&mut self, skin: &'a Candidate, main: &Candidate) {
        let name = short_name(skin, &[skin, main]);
        for theme in skin.by_theme.keys() {
            let full = match Scheme::in_name(&name) {
                None if theme == BASE => name.clone(),
                None if theme == "light" || theme == "dark" => format!("{theme}-{name}"),
                // The name would also pick the main file's own theme of that scheme.
                Some(scheme) if theme == BASE && !main.by_theme.contains_key(scheme.name()) => {
                    name.clone()
                }
                Some(scheme) if theme == scheme.name() && name != *theme => name.clone(),
                _ => continue,
            };
            if !name.is_empty() && self.themes.iter().all(|(known, _)| *known != full) {
                self.themes.push((full, skin));
            }
        }
    }

    pub fn members(&self) -> impl Iterator<Item = &'a Candidate> {
        self.shared.iter().copied().chain(self.themes.iter().map(|(_, member)| *member))
    }
}

/// The files that each give the tokens one set of values, none of them twice.
fn alternatives<'a>(first: &Candidate, relatives: &[&'a Candidate]) -> Vec<&'a Candidate> {
    let mut found: Vec<&Candidate> = Vec::new();
    for &relative in relatives.iter().filter(|own| own.is_one_theme() && own.host == first.host) {
        if !relative.sets_much_of(first) && Scheme::in_name(&relative.name()).is_none() {
            continue;
        }
        // `light.css` stands for the `variables.css` that it imports, if `dark.css` builds on it.
        let is_built_on =
            relatives.iter().any(|own| own.imports(relative) && !own.repeats(relative));
        let stands_for = |known: &Candidate| match relative.repeats(known) {
            true => is_built_on && relative.colors.len() > known.colors.len(),
            // An entry that adjusts what it imports has the values that people see.
            false => !relative.is_skin_of(known),
        };
        // Of `custom.css` and `dark.css` with the same values, the one that says what it is counts.
        let names_it_better = |known: &Candidate| {
            let scheme = |own: &Candidate| Scheme::in_name(&own.name());
            relative.repeats(known)
                && scheme(relative) == Some(Scheme::Dark)
                && scheme(known).is_none()
        };
        let replaces = |known: &&Candidate| match relative.imports(known) {
            true => stands_for(known),
            false => names_it_better(known),
        };
        match found.iter().position(replaces) {
            Some(at) => found[at] = relative,
            None if found.iter().any(|known| relative.repeats(known)) => {}
            None => found.push(relative),
        }
    }
    found
}
