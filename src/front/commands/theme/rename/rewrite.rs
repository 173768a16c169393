//! Renames a token in the text of every file.

use std::path::Path;

use jsonc_parser::cst::CstRootNode;
use rayon::prelude::*;
use serde_json::Value as Json;

use super::request::Request;
use crate::base::error::Result;
use crate::base::text::{Lines, Span, is_name_byte};
use crate::base::{document, paths};
use crate::front::commands::theme::codemod::place;
use crate::loading::changes::{self, Changes, refusal};
use crate::loading::config::{self, Config};
use crate::loading::theme::edit::keys::{self, Paths};
use crate::loading::theme::is_data_file;
use crate::model::settings::variable_name;
use crate::model::syntax::{self, Syntax};
use crate::model::theme::Theme;
use crate::output::baseline;
use crate::output::codemod::rename::definitions::{self, Dropped};
use crate::output::codemod::rename::{Language, Mention, variables};
use crate::output::codemod::{Edit, edited};

#[derive(Default)]
pub struct Rewritten {
    pub changes: Changes,
    /// Each place that may mean the token, with its text.
    pub doubts: Vec<String>,
    /// Why some page may look different afterwards.
    pub hazards: Vec<String>,
}

struct Job<'a> {
    request: &'a Request,
    config: &'a Config,
    theme: &'a Theme,
    paths: Paths,
    dropped: Dropped,
}

pub fn project(
    request: &Request,
    config: &Config,
    theme: &Theme,
    dropped: Dropped,
) -> Result<Rewritten> {
    let job = Job { request, config, theme, paths: Paths::of(theme), dropped };
    let files = changes::files_using(config, theme);
    let each: Vec<Rewritten> =
        files.par_iter().map(|path| job.file(path)).collect::<Result<_>>()?;
    let mut all = Rewritten::default();
    for name in [&request.token.old, &request.token.new] {
        if theme.provided.has(name) && !(request.merges && *name == request.token.new) {
            all.hazards.push(format!(
                "a package that the theme imports defines {name} too, and may use it"
            ));
        }
    }
    for file in changes::installed_stylesheets(config) {
        let (name, css) = (&request.token.old, changes::text_of(&file).ok().flatten());
        if variables::find(&css.unwrap_or_default(), Language::Stylesheet, name)
            .iter()
            .any(|own| own.is_certain)
        {
            all.hazards
                .push(format!("{}, which cannot be edited, uses {name}", paths::display(&file)));
        }
    }
    for own in each {
        all.changes.extend(own.changes);
        all.doubts.extend(own.doubts);
        all.hazards.extend(own.hazards);
    }
    Ok(all)
}

/// Renames in a piece of this file that stands alone, such as a baseline's entry.
pub fn snippet(request: &Request, file: &Path, text: &str) -> String {
    edited(text, find(request, file, text, [Language::Stylesheet, Language::Code]).0)
}

/// The edits, and the doubtful places. The languages are those for variables and for classes.
fn find(
    request: &Request,
    file: &Path,
    text: &str,
    languages: [Language; 2],
) -> (Vec<Edit>, Vec<Span>) {
    let (mut edits, mut doubts) = (Vec::new(), Vec::new());
    let mut add = |mentions: Vec<Mention>, new: &str| {
        for Mention { span, is_certain } in mentions {
            if is_certain { edits.push((span, new.to_owned())) } else { doubts.push(span) }
        }
    };
    for rename in request.variables() {
        add(variables::find(text, languages[0], &rename.old), &rename.new);
    }
    if let Some((class, setups)) = request.class.as_ref().zip(request.setups.as_ref()) {
        add(class.find(text, languages[1], &setups.of(file)), &class.new);
    }
    doubts.sort();
    doubts.dedup();
    (edits, doubts)
}

/// A record of the past, or what a tool made from other files.
fn is_never_edited(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.starts_with("changelog")
        || name == baseline::FILE_NAME
        || paths::has_extension(path, &["map", "lock", "patch", "diff"])
}

impl Job<'_> {
    fn file(&self, path: &Path) -> Result<Rewritten> {
        let mut rewritten = Rewritten::default();
        let is_source = self.theme.files.iter().any(|own| own == path);
        let original = match is_source {
            true => rewritten.changes.read(path)?,
            false if is_never_edited(path) => return Ok(rewritten),
            false => changes::text_of(path)?.unwrap_or_default(),
        };
        let is_config =
            path.ends_with(config::FILE_NAME) || self.config.path.as_deref() == Some(path);
        let language = if is_config || (is_source && is_data_file(path)) {
            Language::Code
        } else {
            Language::of(path)
        };

        // An ignored file with a definition of its own may be another application's theme.
        if !is_source && self.config.skips(path) && !self.is_built(path) {
            let name = &self.request.token.old;
            let mut mentions = variables::find(&original, language, name).into_iter();
            if let Some(own) =
                mentions.find(|own| own.is_certain && variables::is_set(&original, own.span))
            {
                let at = place(path, &Lines::new(&original), own.span);
                rewritten
                    .doubts
                    .push(format!("{at}: {name}, in an ignored file that defines it too"));
                return Ok(rewritten);
            }
        }
        let text = self.with_definitions_changed(path, &original, is_source, is_config);
        let text = text.map_err(|cause| refusal(path, cause))?;
        let (mut edits, _) = find(self.request, path, &text, [language; 2]);
        if let Some(class) = self
            .request
            .class
            .as_ref()
            .filter(|_| self.request.class_config.as_deref() == Some(path))
        {
            let is_word = class.new.chars().all(|c| c.is_ascii_alphabetic());
            let quote = if text.contains('\'') { "'" } else { "\"" };
            let key = if is_word { class.new.clone() } else { [quote, &class.new, quote].concat() };
            edits.extend(
                class.key_in_config(&text, &self.request.token.old).map(|span| (span, key)),
            );
        }
        if !self.is_built(path) {
            rewritten.hazards.extend(self.hazard(path, &original, language, is_source));
        }
        let after = edited(&text, edits);
        // These are places in the file as it will be.
        let lines = Lines::new(&after);
        for span in find(self.request, path, &after, [language; 2]).1 {
            let written = span
                .of(&after)
                .trim_end_matches(|c: char| c.is_ascii() && !is_name_byte(c as u8) && c != '}');
            rewritten.doubts.push(format!("{}: {written}", place(path, &lines, span)));
            if paths::is_minified(path) {
                break;
            }
        }
        rewritten.changes.set(path, &original, after);
        Ok(rewritten)
    }

    fn is_built(&self, path: &Path) -> bool {
        let mut outputs = self
            .config
            .file
            .build
            .iter()
            .flat_map(|target| target.output.iter().chain(&target.inject));
        outputs.any(|output| paths::normalize(&self.config.root.join(output)) == path)
    }

    /// What is more than one name for another: paths in token files, and definitions that go.
    fn with_definitions_changed(
        &self,
        path: &Path,
        text: &str,
        is_source: bool,
        is_config: bool,
    ) -> Result<String, String> {
        let Self { request, config, theme, .. } = self;
        let mut text = text.to_owned();
        if is_config {
            return Ok(in_config(request, &text));
        }
        let mut templates = config.file.build.iter().filter_map(|target| target.template.as_ref());
        let is_template = templates.any(|own| paths::normalize(&config.root.join(own)) == path);
        if is_source && is_data_file(path) {
            text = self.in_token_file(path, text)?;
        } else if is_source {
            for rename in request.variables().filter(|rename| self.is_defined(&rename.new)) {
                let sheet = syntax::parse(&text, Syntax::of_any(path))
                    .map_err(|cause| cause.describe(&text))?;
                let is_redefined =
                    theme.token(&rename.old).is_some_and(|token| token.caveats.is_redefined);
                let dropped =
                    if rename.old == request.token.old { self.dropped } else { Dropped::Old };
                text = edited(&text, definitions::drop(&sheet, rename, dropped, is_redefined));
            }
        }
        if let Some((old, new)) =
            request.path.as_ref().filter(|_| is_template || is_source && is_data_file(path))
        {
            text = keys::with_references_renamed(&text, old, new);
        }
        if is_template {
            text = text.replace(
                &format!("{{{{{}}}}}", request.token.old),
                &format!("{{{{{}}}}}", request.token.new),
            );
        }
        Ok(text)
    }

    fn is_defined(&self, name: &str) -> bool {
        let css = self.theme.provided.tailwind.as_ref();
        self.theme.token(name).is_some() || css.is_some_and(|css| css.variables.contains_key(name))
    }

    fn in_token_file(&self, path: &Path, mut text: String) -> Result<String, String> {
        let change = |text: &str, old: &[String], new: Option<&[String]>| {
            keys::change(path, text, &self.paths, old, new)
        };
        let is_merged_away = self.request.merges && self.dropped == Dropped::Old;
        // A token file overrides a stylesheet's token under the key `--name`.
        if is_merged_away {
            text = change(&text, std::slice::from_ref(&self.request.token.old), None)?;
        }
        let Some((old, new)) = &self.request.path else { return Ok(text) };
        if is_merged_away {
            return change(&text, old, None);
        }
        if self.request.merges {
            text = change(&text, new, None)?;
        }
        change(&text, old, Some(new))
    }

    /// Two properties that become one may have been given different values somewhere.
    fn hazard(
        &self,
        path: &Path,
        text: &str,
        language: Language,
        is_source: bool,
    ) -> Option<String> {
        let (token, theme) = (&self.request.token, self.theme);
        let at = |mention: &Mention| place(path, &Lines::new(text), mention.span);
        let certain = |name: &str| {
            variables::find(text, language, name).into_iter().filter(|own| own.is_certain)
        };
        if !self.request.merges {
            let mention = certain(&token.new).next().filter(|_| language != Language::Other)?;
            return Some(format!(
                "{}: {} is no token, but is in use here",
                at(&mention),
                token.new
            ));
        }
        for name in [&token.old, &token.new] {
            let is_only_defined =
                is_source && theme.token(name).is_some_and(|own| !own.caveats.is_redefined);
            let set = certain(name).find(|mention| variables::is_set(text, mention.span));
            // The new token's own values are nothing new, unless both are tokens.
            let matters = *name == token.old || theme.token(&token.old).is_some();
            if let Some(mention) =
                set.filter(|_| matters && !is_only_defined && language != Language::Other)
            {
                return Some(format!(
                    "{}: {name} gets another value here, which after a merge the uses of both tokens would have",
                    at(&mention)
                ));
            }
        }
        None
    }
}

/// `prefer` and `contrast` may name a token without its dashes, and a target's `paths` by its path.
fn in_config(request: &Request, text: &str) -> String {
    let Ok(root) = CstRootNode::parse(text, &document::json_options()) else {
        return text.to_owned();
    };
    for (keys, entry) in keys::entries(&root) {
        let written = keys::string_of(&entry);
        let names_token = keys.iter().any(|key| key == "prefer" || key == "pairs");
        if names_token && !written.contains("--") && variable_name(&written) == request.token.old {
            entry.set_value(request.token.new[2..].into());
        }
        let Some((old, new)) = request.path.as_ref().filter(|_| keys == ["build", "paths"]) else {
            continue;
        };
        let listed = entry.array_value().map(|list| list.elements()).unwrap_or_default();
        for item in listed.iter().filter_map(|item| item.as_string_lit()) {
            if item.decoded_value().is_ok_and(|own| own == old.join(".")) {
                item.set_raw_value(Json::from(new.join(".")).to_string());
            }
        }
    }
    root.to_string()
}
