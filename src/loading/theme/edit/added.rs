//! Adds colour tokens to a theme's own source, each with a value for every mode.
//!
//! A source can keep its modes in blocks, files, mixins or `light-dark()`. So the new tokens go
//! wherever one existing token, the *anchor*, is defined:
//!
//! ```text
//! :root { --page: #fff }            :root { --page: #fff; --surface: #eee }
//! .dark { --page: #000 }     ─▶     .dark { --page: #000; --surface: #222 }
//! ```

use std::path::{Path, PathBuf};

use jsonc_parser::cst::{CstObjectProp, CstRootNode};
use rustc_hash::FxHashSet;
use serde_json::{Value as Json, json};

use super::keys::{self, Keys, Paths};
use crate::base::color::Color;
use crate::base::text::{Span, var};
use crate::base::{document, paths};
use crate::loading::config::edit;
use crate::loading::theme::is_data_file;
use crate::model::syntax::{self, NodeId, Sheet, Syntax};
use crate::model::theme::{Mode, Naming, REFERENCE, Scheme, Theme, Token, channels};
use crate::output::codemod::{Edit, insertion};
use crate::output::export::dtcg_color;

pub struct NewToken {
    pub name: String,
    /// One for each mode.
    pub colors: Vec<Color>,
    /// The same as CSS, where a colour may be a `var()` of Tailwind's palette.
    pub values: Vec<String>,
    /// Whether some class uses it.
    pub is_for_classes: bool,
}

/// The tokens that tell the modes apart best, and so show where each mode's values go.
pub fn anchors(theme: &Theme) -> Vec<&Token> {
    let colors = |token: &Token| {
        (0..theme.modes.len()).map(|mode| token.paint(mode)).collect::<Option<FxHashSet<Color>>>()
    };
    let is_plain = |token: &&Token| {
        !token.about.is_inlined && !token.caveats.is_redefined && token.caveats.condition.is_none()
    };
    let mut all = Vec::from_iter(
        theme
            .tokens
            .iter()
            .filter(is_plain)
            .filter_map(|token| Some((colors(token)?.len(), token))),
    );
    all.retain(|(count, _)| *count > 1);
    all.sort_by_key(|(count, _)| std::cmp::Reverse(*count));
    all.into_iter().map(|(_, token)| token).collect()
}

pub struct Addition<'a> {
    pub theme: &'a Theme,
    pub naming: &'a Naming,
    pub anchor: &'a Token,
    pub tokens: &'a [NewToken],
}

impl Addition<'_> {
    /// The edits to one of the theme's files.
    pub fn edits(&self, path: &Path, text: &str) -> Vec<Edit> {
        if is_data_file(path) {
            let changed = self.in_token_file(path, text).filter(|changed| changed != text);
            return Vec::from_iter(changed.map(|changed| (Span::new(0, text.len()), changed)));
        }
        let Ok(sheet) = syntax::parse(text, Syntax::of_any(path)) else { return Vec::new() };
        let mut edits = Vec::new();
        for &id in sheet.definitions.iter().filter(|&&id| sheet.head(id) == &*self.anchor.name) {
            let mode = self.mode_of(sheet.bare_value(id).0, &hints(&sheet, id), path);
            let value = |token: &NewToken| match sheet.value(id).starts_with("light-dark(") {
                true => {
                    let in_scheme = |dark| {
                        (0..token.values.len()).find(|&own| self.theme.looks_dark(own) == dark)
                    };
                    let [light, dark] =
                        [false, true].map(|dark| &token.values[in_scheme(dark).unwrap_or(mode)]);
                    format!("light-dark({light}, {dark})")
                }
                false => token.values[mode].clone(),
            };
            let lines = self.tokens.iter().map(|token| format!("{}: {}", token.name, value(token)));
            edits.extend(insertion::after_last_property(
                &sheet,
                sheet.node(id).parent,
                &Vec::from_iter(lines),
            ));
        }
        edits
    }

    /// The mode that one of the anchor's definitions is for: by its value, or else by the names around it.
    fn mode_of(&self, value: &str, hints: &[String], path: &Path) -> usize {
        let theme = self.theme;
        let color = |mode: usize| {
            let by_path = || {
                theme
                    .tokens
                    .iter()
                    .find(|own| format!("{{{}}}", own.path().join(".")) == value)?
                    .paint(mode)
            };
            let by_name = || theme.token(var::name_in(value)?)?.paint(mode);
            Color::parse(value)
                .or_else(|| Some(channels::parse(value)?.1))
                .or_else(by_name)
                .or_else(by_path)
        };
        let fitting = Vec::from_iter(
            (0..theme.modes.len())
                .filter(|&mode| color(mode).is_some() && color(mode) == self.anchor.paint(mode)),
        );
        let file = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let named = hints.iter().chain([&file]).find_map(|name| {
            Mode::find(&theme.modes, name)
                .or_else(|| Mode::find(&theme.modes, Scheme::in_name(name)?.name()))
        });
        named
            .filter(|own| fitting.is_empty() || fitting.contains(own))
            .or(fitting.first().copied())
            .unwrap_or(REFERENCE)
    }

    fn in_token_file(&self, path: &Path, text: &str) -> Option<String> {
        let root = CstRootNode::parse(text, &document::json_options()).ok()?;
        let (paths, anchor) = (Paths::of(self.theme), self.anchor.path());
        for (keys, entry) in
            keys::entries(&root).into_iter().filter(|(keys, _)| paths.is_token_at(keys, &anchor))
        {
            let top = keys::groups_around(&entry).into_iter().nth(anchor.len() - 1)?;
            for token in self.tokens {
                let own = paths.for_name(&token.name, self.anchor, self.naming)?;
                let (key, groups) = own.split_last()?;
                let group =
                    groups.iter().fold(top.clone(), |group, name| group.object_value_or_set(name));
                group.append(key, edit::input(&self.entry_like(&entry, &keys, path, token)?));
            }
        }
        Some(root.to_string())
    }

    /// The new token in the anchor's spelling: `"#eee"`, `{ "value": … }` or `{ "$value": … }`.
    fn entry_like(
        &self,
        anchor: &CstObjectProp,
        keys: &Keys,
        path: &Path,
        token: &NewToken,
    ) -> Option<Json> {
        let written = anchor.value()?.to_serde_value()?;
        let like = |value: &Json, mode: usize| match value.is_object() {
            true => dtcg_color(token.colors[mode]),
            false => token.colors[mode].to_string().into(),
        };
        let mode_of = |value: &Json| {
            self.mode_of(value.as_str().unwrap_or(document::text(&value["hex"])), keys, path)
        };
        let Some(key) = ["$value", "value"].into_iter().find(|key| written.get(key).is_some())
        else {
            return Some(like(&written, mode_of(&written)));
        };
        let mut entry = json!({ key.replace("value", "type"): "color", key: like(&written[key], mode_of(&written[key])) });
        for (name, value) in document::members(&written["$extensions"]["mode"]) {
            entry["$extensions"]["mode"][name] = like(value, Mode::find(&self.theme.modes, name)?);
        }
        Some(entry)
    }
}

/// The themes and the mixins that a statement is in.
fn hints(sheet: &Sheet, id: NodeId) -> Vec<String> {
    let mut names = sheet.named_themes(id);
    names.extend(sheet.context(id).names.iter().map(ToString::to_string));
    names
}

/// Gives tokens their classes in version 4: `--color-surface: var(--surface)`, in the file's own
/// `@theme inline` block or in a new one. `None` if the file has no part in Tailwind's theme.
pub fn class_entries(text: &str, tokens: &[NewToken]) -> Option<Vec<Edit>> {
    let sheet = syntax::parse(text, Syntax::CSS).ok()?;
    let is_entry =
        |id: NodeId| sheet.head(id) == "@import" && sheet.value(id).contains("tailwindcss");
    sheet.children(0).find(|&id| sheet.head(id) == "@theme" || is_entry(id))?;
    let wanted = tokens.iter().filter(|token| token.is_for_classes);
    let lines =
        Vec::from_iter(wanted.map(|token| {
            format!("--color-{}: {}", class_name(&token.name), var::write(&token.name))
        }));
    let has_colors =
        |id: NodeId| sheet.children(id).any(|own| sheet.head(own).starts_with("--color-"));
    let block = sheet
        .children(0)
        .filter(|&id| sheet.head(id) == "@theme" && sheet.value(id) == "inline" && has_colors(id))
        .last();
    Some(match block {
        _ if lines.is_empty() => Vec::new(),
        Some(block) => Vec::from_iter(insertion::after_last_property(&sheet, block, &lines)),
        None => vec![insertion::block_at_end(text, &["@theme inline"], &lines)],
    })
}

/// `surface`, as in `bg-surface`.
pub fn class_name(token: &str) -> &str {
    token.strip_prefix("--color-").unwrap_or(token.trim_start_matches('-'))
}

/// Where the first themed tokens go, in a project whose dark theme is only `dark:` classes.
pub struct FirstBlocks {
    pub file: PathBuf,
    /// The blocks around the dark values, from the outermost inwards.
    pub dark: Vec<String>,
}

impl FirstBlocks {
    /// The values are those for the light mode and the dark one.
    pub fn edits(&self, text: &str, tokens: &[NewToken]) -> Vec<Edit> {
        let lines = |mode: usize| {
            Vec::from_iter(
                tokens.iter().map(|token| format!("{}: {}", token.name, token.values[mode])),
            )
        };
        let dark = Vec::from_iter(self.dark.iter().map(String::as_str));
        vec![
            insertion::block_at_end(text, &[":root"], &lines(0)),
            insertion::block_at_end(text, &dark, &lines(1)),
        ]
    }

    pub fn can_hold(file: &Path) -> bool {
        paths::has_extension(file, &["css", "pcss", "scss"]) && file.is_file()
    }
}
