//! Names the new tokens, adds them to the theme's source in memory, and reads the theme again.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::project::{self, PLACEHOLDER};
use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::text::{encoding, var};
use crate::front::cli::CollapseArgs;
use crate::judging::choose;
use crate::judging::context::ProjectFacts;
use crate::loading::changes::{self, Changes};
use crate::loading::project::Project;
use crate::loading::stylesheets::Overlays;
use crate::loading::tailwind::new_classes::{self, Wanted};
use crate::loading::theme::edit::added::{self, Addition, FirstBlocks, NewToken, class_name};
use crate::loading::theme::{self, ThemeSpec};
use crate::model::syntax::classes::{Tailwind, Value, utilities};
use crate::model::syntax::{Sheet, Syntax};
use crate::model::theme::{REFERENCE, Theme, Token};
use crate::output::codemod::collapse::tokens::{Kind, Written};
use crate::output::codemod::collapse::{Elements, Pair, Source};
use crate::output::codemod::{Edit, edited};

/// Each costs a reading of the theme.
const MOST_ANCHORS: usize = 4;

pub struct Adder<'a> {
    arguments: &'a CollapseArgs,
    project: &'a Project,
    spec: ThemeSpec,
    first_blocks: Option<FirstBlocks>,
    elements: &'a Elements,
    /// The theme's own files.
    texts: BTreeMap<PathBuf, String>,
}

pub struct Added {
    pub tokens: Vec<NewToken>,
    pub edits: BTreeMap<PathBuf, Vec<Edit>>,
    /// With the theme as it will be.
    pub project: Project,
    /// Version 3's configs with names for the new tokens, which `project` does not know of.
    pub configs: Vec<(PathBuf, String)>,
}

impl Added {
    pub fn name_class(&self, sheet: &Sheet, pair: &Pair, written: &mut Written) {
        let variable = var::write(&written.token);
        let is_new = self.tokens.iter().any(|token| token.name == written.token);
        let is_named = self.configs.iter().any(|(_, text)| text.contains(&variable));
        if let Some(utility) = sheet.class(pair.node).and_then(|class| class.utility.as_ref())
            && is_new
            && is_named
        {
            written.text = format!("{utility}-{}", class_name(&written.token));
        }
    }
}

impl<'a> Adder<'a> {
    pub fn new(
        arguments: &'a CollapseArgs,
        project: &'a Project,
        first_blocks: Option<FirstBlocks>,
        elements: &'a Elements,
    ) -> Result<Self> {
        let mut texts = BTreeMap::new();
        for path in changes::editable_files(project.theme()) {
            texts.insert(path.clone(), Changes::default().read(&path)?);
        }
        Ok(Self {
            arguments,
            project,
            spec: project.config.theme_spec()?,
            first_blocks,
            elements,
            texts,
        })
    }

    pub fn text_of(&self, path: &Path) -> Option<&str> {
        self.texts.get(path).map(String::as_str)
    }

    /// The inner error says why the source cannot take them.
    pub fn add(
        &self,
        kinds: &[Kind],
        pairs: &[Pair],
        sources: &[Source],
    ) -> Result<Result<Added, String>> {
        let before = self.project.theme();
        let sheet_of = |index: &usize| &sources[pairs[*index].file].sheet;
        let has_class = |index: &&usize| sheet_of(index).class(pairs[**index].node).is_some();
        let with_class = kinds.iter().flat_map(|kind| &kind.pairs).find(has_class);
        let file =
            with_class.map(|&own| self.project.config.root.join(&sources[pairs[own].file].path));
        let tailwind =
            self.project.reading.tailwind.as_ref().zip(file).map(|(setups, file)| setups.of(&file));
        let tailwind = tailwind.as_deref();
        for anchor in added::anchors(before).into_iter().take(MOST_ANCHORS) {
            // The palette's names for its colours are easier to read, where the theme can use them.
            for palette in [tailwind, None] {
                let mut tokens: Vec<NewToken> = Vec::new();
                for kind in kinds {
                    tokens.push(NewToken {
                        name: self.name(kind, anchor, &tokens, tailwind),
                        colors: kind.colors.clone(),
                        values: kind
                            .colors
                            .iter()
                            .map(|&color| css(color, palette, before))
                            .collect(),
                        is_for_classes: kind.pairs.iter().any(|own| has_class(&own)),
                    });
                }
                let edits = self.edits(anchor, &tokens, tailwind);
                let overlays = Overlays::from_iter(
                    edits
                        .iter()
                        .map(|(path, own)| (path.clone(), edited(&self.texts[path], own.clone()))),
                );
                if let Ok(after) = theme::load_changed(&self.spec, &overlays)
                    && is_as_meant(before, &after, &tokens)
                {
                    let project = Project::new(project::config(self.arguments)?, after);
                    let mut added = Added { tokens, edits, project, configs: Vec::new() };
                    self.name_in_configs(&mut added, kinds, pairs, sources);
                    return Ok(Ok(added));
                }
            }
        }
        Ok(Err(match self.texts.is_empty() {
            true => "the theme's source is remote or in a package, and cannot be edited".into(),
            false => {
                "huelint found no place in the theme's source for a value in each theme".into()
            }
        }))
    }

    fn edits(
        &self,
        anchor: &Token,
        tokens: &[NewToken],
        tailwind: Option<&Tailwind>,
    ) -> BTreeMap<PathBuf, Vec<Edit>> {
        let addition =
            Addition { theme: self.project.theme(), naming: &self.spec.naming, anchor, tokens };
        let mut needs_classes =
            tailwind.is_some_and(|own| own.is_modern) && !self.is_in_tailwind_theme(anchor);
        let mut all = BTreeMap::new();
        for (path, text) in &self.texts {
            let mut edits = match &self.first_blocks {
                Some(blocks) if blocks.file == *path => blocks.edits(text, tokens),
                _ => addition.edits(path, text),
            };
            // A file that has `@theme` is a better place than one that only imports Tailwind.
            let is_best =
                text.contains("@theme") || !self.texts.values().any(|own| own.contains("@theme"));
            if let Some(entries) =
                added::class_entries(text, tokens).filter(|_| needs_classes && is_best)
            {
                edits.extend(entries);
                needs_classes = false;
            }
            if !edits.is_empty() {
                all.insert(path.clone(), edits);
            }
        }
        all
    }

    /// Gives the new tokens their classes in version 3, if every config can take them.
    fn name_in_configs(
        &self,
        added: &mut Added,
        kinds: &[Kind],
        pairs: &[Pair],
        sources: &[Source],
    ) {
        let (root, mut wanted) = (&self.project.config.root, Vec::new());
        for (kind, token) in kinds.iter().zip(&added.tokens) {
            for pair in kind.pairs.iter().map(|&index| &pairs[index]) {
                let Source { path, sheet, .. } = &sources[pair.file];
                let tailwind = sheet.tailwind.as_ref().filter(|own| !own.is_modern);
                let utility = || tailwind?.utility(sheet.class(pair.node)?.utility.as_ref()?);
                wanted.extend(utility().map(|utility| Wanted {
                    file: root.join(path),
                    utility,
                    name: class_name(&token.name),
                    variable: &token.name,
                    has_opacity: false,
                }));
            }
        }
        // The theme is loaded already, so the imports that this also plans are not wanted.
        let files = new_classes::Files { theme: root, classes: root };
        let plan = new_classes::plan(root, &wanted, &|class| self.elements.mentions(class), &files);
        let configs = plan
            .edits
            .iter()
            .filter(|edit| Syntax::is_script(&edit.path) && plan.warnings.is_empty());
        let text = |edit: &new_classes::Edit| {
            Some((edit.path.clone(), encoding::decode(&edit.after).ok()?.text.into_owned()))
        };
        added.configs = configs.filter_map(text).collect();
    }

    fn is_in_tailwind_theme(&self, token: &Token) -> bool {
        self.project
            .theme()
            .provided
            .tailwind
            .as_ref()
            .is_some_and(|css| css.variables.contains_key(&*token.name))
    }

    /// A name that nothing in the project has yet, also as a class.
    fn name(
        &self,
        kind: &Kind,
        anchor: &Token,
        earlier: &[NewToken],
        tailwind: Option<&Tailwind>,
    ) -> String {
        let theme = self.project.theme();
        let in_palette = tailwind.and_then(|own| palette_entry(kind.colors[REFERENCE], own, theme));
        let hue = in_palette.and_then(|(name, _)| {
            Some(name.rsplit_once('-').filter(|(_, step)| step.parse::<u16>().is_ok())?.0)
        });
        let purpose = kind.purpose(hue, theme.looks_dark(REFERENCE));
        let named = |number: usize| {
            let number = if number > 1 { number.to_string() } else { String::new() };
            let joined = |words: &[&str]| {
                Vec::from_iter(words.iter().copied().filter(|word| !word.is_empty())).join("-")
            };
            let own = joined(&[if purpose.is_empty() { "default" } else { &purpose }, &number]);
            let prefix = self.project.indexed.chooser().prefix.trim_matches('-');
            let name = choose::in_pattern(theme, kind.role, &own);
            let name = name.unwrap_or_else(|| {
                format!("--{}", joined(&[prefix, kind.noun(), &purpose, &number]))
            });
            if self.is_in_tailwind_theme(anchor) {
                format!("--color-{}", class_name(&name))
            } else {
                name
            }
        };
        let is_free = |name: &String| {
            let class = class_name(name);
            let is_class = |utility: &utilities::Utility| {
                self.elements.mentions(&format!("{}-{class}", utility.name))
                    || tailwind.is_some_and(|own| matches!(own.color(utility, class), Some(value) if *value != Value::Unknown))
            };
            theme.token(name).is_none()
                && theme.token(&format!("--color-{class}")).is_none()
                && !self.project.defines(name)
                && !self.elements.mentions(name)
                && earlier.iter().all(|own| own.name != *name)
                && (tailwind.is_none() || !utilities::ALL.iter().any(is_class))
        };
        // The project may define names by a pattern that covers them all.
        (1..=earlier.len() + crate::base::limits::ALIAS_DEPTH)
            .map(named)
            .find(is_free)
            .unwrap_or_else(|| named(earlier.len() + 2))
    }
}

/// The colour's name in classes, and its variable if it has one. The project's own palette comes
/// first, so that the new token follows a change to it.
fn palette_entry<'a>(
    color: Color,
    tailwind: &'a Tailwind,
    theme: &Theme,
) -> Option<(&'a str, Option<String>)> {
    let is_it = |token: &Token| {
        token.color(REFERENCE) == Some(color) && !token.varies() && !token.about.is_inlined
    };
    let own = tailwind.colors.iter().filter_map(|(class, value)| match value {
        Value::Variable { name, .. } if theme.token(name).is_some_and(is_it) => {
            Some((class, Some(name.to_string())))
        }
        _ => None,
    });
    // Of `black` and `gray-900` with one value, the step is more likely what was written.
    own.min_by_key(|(class, _)| !class.ends_with('0')).or_else(|| {
        let (class, _) = tailwind.colors.iter().find(
            |(_, value)| matches!(value, Value::BuiltIn(own) | Value::Fixed(own) if *own == color),
        )?;
        Some((class, tailwind.is_modern.then(|| format!("--color-{class}"))))
    })
}

fn css(color: Color, palette: Option<&Tailwind>, theme: &Theme) -> String {
    let variable = palette.and_then(|own| palette_entry(color, own, theme)?.1);
    variable.map_or_else(|| color.to_string(), |name| var::write(&name))
}

/// The new tokens have their colours, and the others are what they were.
fn is_as_meant(before: &Theme, after: &Theme, added: &[NewToken]) -> bool {
    let is_kept = |token: &Token| {
        *token.name == *PLACEHOLDER
            || after.token(&token.name).is_some_and(|now| now.always_equals(token))
    };
    let has_colors = |new: &NewToken| {
        let token = after.token(&new.name).filter(|_| before.token(&new.name).is_none());
        token.is_some_and(|token| {
            new.colors.iter().enumerate().all(|(mode, &color)| token.color(mode) == Some(color))
        })
    };
    before.modes == after.modes
        && !after.is_partial
        && before.tokens.iter().all(is_kept)
        && added.iter().all(has_colors)
}
