//! What `init --from-styles` does for a site that is built from Tailwind's classes: it gives the
//! new tokens classes of their own, so that `--fix` can write `text-muted` for `text-gray-600`.

use std::path::Path;

use rustc_hash::FxHashSet;
use serde_json::{Value as Json, json};

use super::free_name;
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::paths;
use crate::judging::choose::is_named_by_look;
use crate::loading::tailwind::{self, new_classes};
use crate::model::finding::Rule;
use crate::model::role::Role;
use crate::model::syntax::classes::utilities::Utility;
use crate::model::syntax::{self, Syntax};
use crate::model::theme::{Theme, Token};
use crate::output::audit::FileSurvey;
use crate::output::dark::rules;
use crate::platform::files;
use crate::platform::terminal;

/// Tailwind's own plugins that paint, each with what to do about it in a dark theme.
const PLUGINS: [(&str, &str); 2] = [
    ("@tailwindcss/forms", "keeps fields white; give them the class bg-default"),
    ("@tailwindcss/typography", "keeps `prose` dark; add `[.theme-dark_&]:prose-invert` beside it"),
];

#[derive(Default)]
pub struct Classes {
    plan: new_classes::Plan,
    /// The file for version 4's `@theme` block.
    name: String,
    is_used: bool,
}

impl Classes {
    /// `stylesheet` is the file that will define the theme's variables.
    pub fn plan(surveys: &[FileSurvey], theme: &Theme, stylesheet: &str) -> Self {
        let mut wanted = Vec::from_iter(surveys.iter().flat_map(|file| wanted_in(file, theme)));
        // Version 3's `bg-opacity-50` may come from any other file.
        let with_opacity: FxHashSet<&str> = taken_names(surveys)
            .filter_map(|class| Some(class.split_once("-opacity-")?.0))
            .collect();
        for own in &mut wanted {
            own.has_opacity |= with_opacity.contains(own.utility.name);
        }
        if wanted.is_empty() {
            return Self::default();
        }
        let name = free_name("theme", "tailwind.css");
        let (theme, classes) = (paths::absolute(stylesheet), paths::absolute(&name));
        let is_used = |class: &str| surveys.iter().any(|file| file.classes.words.contains(class));
        let new = new_classes::Files { theme: &theme, classes: &classes };
        let plan = new_classes::plan(paths::current_dir(), &wanted, &is_used, &new);
        terminal::warn_all(&plan.warnings);
        Self { plan, name, is_used: true }
    }

    pub fn add_settings(&self, config: &mut Json) {
        if self.is_used {
            config["rules"][Rule::NoPaletteClass.name()] = json!("error");
        }
    }

    /// Goes after the list of the other new files: `, with classes in tailwind.config.js`.
    pub fn describe(&self) -> String {
        let edited = self.plan.edits.iter().map(|edit| paths::display(&edit.path));
        let names = self.plan.classes.iter().map(|_| self.name.clone()).chain(edited);
        match Vec::from_iter(names).join(", ") {
            names if names.is_empty() => names,
            names => format!(", and for Tailwind {names}"),
        }
    }

    /// Whether Tailwind's own stylesheet now loads the theme.
    pub fn loads_theme(&self) -> bool {
        self.plan.imports_theme
    }

    pub fn write(&self) -> Result<()> {
        if let Some(text) = &self.plan.classes {
            files::create(Path::new(&self.name), text.as_bytes())?;
        }
        for edit in &self.plan.edits {
            files::replace(&edit.path, &edit.before, &edit.after)
                .map_err(|cause| Error::cannot_write(&edit.path, cause))?;
        }
        Ok(())
    }

    /// Names what Tailwind paints that no token reaches.
    pub fn list_gaps(&self, surveys: &[FileSurvey]) {
        for (plugin, advice) in PLUGINS.iter().filter(|_| self.is_used) {
            if tailwind::dependency(paths::current_dir(), plugin).is_some() {
                terminal::note(&format!("{plugin} {advice}."));
            }
        }
        if surveys.iter().any(|file| file.classes.has_dark_variant) {
            terminal::note(
                "Classes with `dark:` keep their own switch, and do not follow .theme-dark.",
            );
        }
    }
}

/// What version 3's own stylesheet paints, and its config can point at a token: every border.
pub fn base_rules(surveys: &[FileSurvey]) -> Vec<rules::Rule> {
    let Some(grey) = surveys.iter().find_map(|file| file.classes.default_border) else {
        return Vec::new();
    };
    let css = format!("* {{ border-color: {grey} }}");
    let Ok(sheet) = syntax::parse(&css, Syntax::CSS) else { return Vec::new() };
    rules::read(&sheet, &Vec::from_iter(sheet.sites.iter().map(|site| (site, grey))))
}

/// The names that a new token must not have, since a class of that name exists or is written.
pub fn taken_names(surveys: &[FileSurvey]) -> impl Iterator<Item = &str> {
    surveys.iter().flat_map(|file| &file.classes.words).map(String::as_str)
}

fn wanted_in<'a>(file: &'a FileSurvey, theme: &'a Theme) -> Vec<new_classes::Wanted<'a>> {
    let want = |utility: &'static Utility, token: &'a Token, has_opacity| new_classes::Wanted {
        file: paths::absolute(&file.path),
        utility,
        // `--text-muted` gives `muted`.
        name: token.name.trim_start_matches('-').split_once('-').map_or("", |(_, name)| name),
        variable: &token.name,
        has_opacity,
    };
    let mut wanted = Vec::new();
    for usage in &file.uses {
        if let Some(class) = &usage.class
            && let Some(token) = token_for(theme, usage.color, usage.role)
        {
            let own = want(class.utility, token, class.has_opacity);
            let name = class.order_keeping_name.as_deref().unwrap_or(own.name);
            wanted.push(new_classes::Wanted { name, ..own });
        }
    }
    wanted.retain(|own| !own.name.is_empty());
    let border =
        file.classes.default_border.and_then(|own| token_for(theme, own, Some(Role::Border)));
    for (utility, token) in Utility::named("border").into_iter().zip(border) {
        wanted.push(new_classes::Wanted { name: "", ..want(utility, token, false) });
    }
    wanted
}

fn token_for(theme: &Theme, color: Color, role: Option<Role>) -> Option<&Token> {
    let is_named_for_role = |id: &usize| {
        let token = &theme.tokens[*id];
        token.about.derived.is_none()
            && !is_named_by_look(&token.name)
            && Role::in_name(&token.name) == role
    };
    let by_name = || theme.with_color(color).iter().copied().find(is_named_for_role);
    Some(&theme.tokens[theme.derived_token(color, role, "").or_else(by_name)?])
}
