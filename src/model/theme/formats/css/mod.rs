//! Stylesheets of custom properties, read as a browser would.
//!
//! `blocks` collects the declarations, `classify` finds the themes among their selectors, and
//! `cascade` picks each theme's values. The winners become a shared layer, and one for each theme.

mod blocks;
mod cascade;
mod classify;
mod extras;
mod files;
mod tailwind;

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;
use serde_json::Value as Json;

use super::{Document, Opener};
use crate::base::error::Result;
use crate::base::limits;
use crate::base::text::{split_name, var};
use crate::model::syntax::selector::{Depth, Mark, Scope};
use crate::model::theme::provided::ThemeScope;
use crate::model::theme::raw::{Choice, Layer, Notation, RawToken, Reading};
use crate::model::theme::{Mode, Provided, Reach, Scheme};
use cascade::{Winner, Winners};
use classify::{Purpose, Target};
use extras::Extras;

/// Whether text of an unknown type declares a custom property in a block.
pub fn is_like(text: &str) -> bool {
    !text.trim_start().starts_with('{')
        && text.match_indices("--").any(|(at, _)| {
            text[..at].trim_end().ends_with(['{', ';', '/'])
                && split_name(&text[at..]).1.trim_start().starts_with(':')
        })
}

/// How the stylesheets that are read together were given.
#[derive(Clone, Copy, PartialEq)]
pub enum Given {
    /// One after another, so that a later one wins.
    InOrder,
    /// As the layers of a theme that the config names.
    AsOneTheme,
    /// By their folder, where a file's name may say which theme it is.
    AsFolder,
}

/// Each document comes with its name, or its path inside the folder.
pub fn read(
    documents: &[(&str, &Document)],
    given: Given,
    opener: &mut dyn Opener,
) -> Result<Reading> {
    let (names, documents): (Vec<&str>, Vec<&Document>) = documents.iter().copied().unzip();
    let mut found = blocks::collect(&documents, opener)?;
    tailwind::apply(&mut found);
    let from_packages = extras::keep_what_is_referred_to(&mut found.blocks);
    found.blocks.retain(|block| !block.is_foreign || !block.declarations.is_empty());
    let mut classified = classify::classify(&found.blocks);

    let mut reading = Reading { warnings: found.warnings, ..Reading::default() };
    reading.warnings.append(&mut classified.warnings);
    let schemes = files::schemes(&classified.targets, &names);
    let dark_file = schemes.iter().position(|scheme| *scheme == Some(Scheme::Dark));
    let mut order = Vec::from_iter(0..names.len());
    let mut has_merged_themes = false;
    match (given, dark_file) {
        (Given::AsFolder, Some(_)) => order = files::separate(&mut classified.targets, &schemes),
        (Given::AsFolder, None) => {
            order = files::separate(&mut classified.targets, &vec![None; names.len()])
        }
        (Given::InOrder, Some(dark)) => {
            has_merged_themes = true;
            reading.warnings.push(format!(
                "{}: it looks like a dark theme, but is merged with the other sources into one; list the files under `themes` in huelint.json, or run `huelint init` again",
                names[dark]
            ));
        }
        _ => {}
    }

    let counted = extras::counted(&classified.targets);
    let extras = extras::find(&classified.targets, &counted);
    reading.provided = Provided {
        names: from_packages,
        tailwind: found.tailwind,
        is_dark_by_class: is_dark_by_class(&classified.targets),
        scopes: scopes(&classified.targets),
    };
    reading.provided.names.extend(extras.provided.iter().map(|name| (*name).to_owned()));
    let targets = classified.targets.iter().zip(counted).filter(|(_, counts)| *counts);
    let layering = Layering {
        targets: targets.map(|(target, _)| target).collect(),
        host: classified.host,
        application: classified.application,
        not_inherited: &found.not_inherited,
        extras,
        has_merged_themes,
    };
    layering.add_to(&mut reading, &order, given == Given::AsFolder && dark_file.is_some());
    Ok(reading)
}

fn is_dark_by_class(targets: &[Target]) -> Option<bool> {
    let is_dark = |target: &&Target| matches!(&target.purpose, Purpose::Theme(names) if names.iter().any(|name| name == "dark"));
    let mut by_class =
        targets.iter().filter(is_dark).map(|target| target.block.condition.scheme.is_none());
    let first = by_class.next()?;
    by_class.all(|other| other == first).then_some(first)
}

/// Each theme's largest block comes first.
fn scopes(targets: &[Target]) -> Vec<ThemeScope> {
    let mut largest_first = Vec::from_iter(targets);
    largest_first.sort_by_key(|target| std::cmp::Reverse(target.block.declarations.len()));
    let mut scopes = IndexMap::new();
    for target in largest_first {
        let Purpose::Theme(names) = &target.purpose else { continue };
        let is_by_preference = target.block.condition.scheme.is_some();
        scopes.entry((names, is_by_preference, target.text)).or_insert_with(|| ThemeScope {
            theme: names.join("-"),
            selector: target.text.to_owned(),
            is_by_preference,
        });
    }
    scopes.into_values().collect()
}

struct Layering<'a> {
    targets: Vec<&'a Target<'a>>,
    host: Option<&'a Mark>,
    application: Option<&'a Mark>,
    not_inherited: &'a FxHashSet<String>,
    extras: Extras<'a>,
    /// Any token may then have another value in a theme that was lost.
    has_merged_themes: bool,
}

/// One theme's place on the axis, and its values.
struct Themed<'a> {
    names: &'a [String],
    when: Choice,
    winners: Winners<'a>,
    /// Empty unless the theme is set on an element below the root.
    on_root: Winners<'a>,
}

impl<'a> Layering<'a> {
    fn add_to(&self, reading: &mut Reading, order: &[usize], has_theme_files: bool) {
        let axis = reading.new_axis();
        let mut declarations = self.targets.iter().flat_map(|target| &target.block.declarations);
        if has_theme_files || declarations.any(|own| own.value.contains("light-dark(")) {
            for name in ["light", "dark"] {
                reading.choice(axis, Mode::named(name));
            }
        }
        let themes = self.themes(reading, axis);
        let base_targets =
            || self.targets.iter().copied().filter(|target| target.purpose == Purpose::Base);
        let base = cascade::winners(base_targets());
        let root_scheme = base_targets().find_map(|target| target.block.scheme);
        reading.root_mode = Some(Mode::named(root_scheme.unwrap_or(Scheme::Light).name()));
        // Tokens on one class alone make a theme that is called after it.
        let mut base_when = None;
        if let Some(host) = self.host.filter(|_| reading.axes[axis].is_empty())
            && base_targets().all(|target| target.is_hosted)
        {
            base_when = Some(reading.choice(axis, Mode::named(&host.label)));
        }

        self.add_stand_ins(reading);
        // Tokens keep the order of their files, which `theme build` writes them in.
        for &source in order {
            let own: Vec<&Target> = self
                .targets
                .iter()
                .copied()
                .filter(|target| target.block.source == source)
                .collect();
            let in_base =
                names_in(own.iter().copied().filter(|target| target.purpose == Purpose::Base));
            let tokens = in_base.iter().map(|name| self.token(base[name])).collect();
            let label =
                main_target(own.iter().copied().filter(|target| target.purpose == Purpose::Base));
            add_layer(reading, base_when, source, label, tokens);
            for theme in &themes {
                let is_own = |target: &&Target| {
                    target.purpose != Purpose::Base && target.applies_in(theme.names)
                };
                let mut names = names_in(own.iter().copied().filter(is_own));
                let mut tokens: Vec<RawToken> =
                    names.iter().map(|name| self.themed_token(theme, name)).collect();
                for &name in &in_base {
                    if self.differs_from_base(theme, base[name]) && names.insert(name) {
                        tokens.push(self.themed_token(theme, name));
                    }
                }
                add_layer(
                    reading,
                    Some(theme.when),
                    source,
                    main_target(own.iter().copied().filter(is_own)),
                    tokens,
                );
            }
        }
        reading.axes.retain(|options| !options.is_empty());
    }

    fn themes(&self, reading: &mut Reading, axis: usize) -> Vec<Themed<'a>> {
        let mut schemes: IndexMap<&[String], Option<Scheme>> = IndexMap::new();
        for target in self.targets.iter().filter(|target| !target.block.declarations.is_empty()) {
            if let Purpose::Theme(names) = &target.purpose {
                schemes.entry(names).or_insert(target.block.scheme);
            }
        }
        let mut themes = Vec::new();
        for (names, scheme) in schemes {
            let name = names.join("-");
            let when =
                reading.choice(axis, Mode { scheme: scheme.or(Scheme::in_name(&name)), name });
            // Past the limit the theme is refused, so its values are not needed.
            if themes.len() > limits::THEME_COMBINATIONS {
                continue;
            }
            let applying =
                || self.targets.iter().copied().filter(|target| target.applies_in(names));
            let is_below_root = |target: &Target| target.depth > Some(Depth::Root);
            let mut on_root = Winners::default();
            if applying().any(|target| target.purpose != Purpose::Base && is_below_root(target)) {
                on_root = cascade::winners(applying().filter(|target| !is_below_root(target)));
            }
            themes.push(Themed { names, when, winners: cascade::winners(applying()), on_root });
        }
        themes
    }

    fn differs_from_base(&self, theme: &Themed, base: Winner) -> bool {
        theme.winners.get(base.declaration.name.as_str()).is_none_or(|winner| {
            !std::ptr::eq(winner.declaration, base.declaration)
                || cascade::fixed_on_root(*winner, &theme.winners, &theme.on_root).is_some()
        })
    }

    fn themed_token(&self, theme: &Themed, name: &str) -> RawToken {
        let Some(&winner) = theme.winners.get(name) else {
            return RawToken {
                key: name.to_owned(),
                notation: Notation::Css,
                ..RawToken::default()
            };
        };
        let mut token = self.token(winner);
        if let Some(value) = cascade::fixed_on_root(winner, &theme.winners, &theme.on_root) {
            token.value = value.into();
        }
        token
    }

    fn token(&self, Winner { target, declaration }: Winner) -> RawToken {
        let name = &declaration.name;
        let value = if declaration.value == "initial" {
            Json::Null
        } else {
            declaration.value.as_str().into()
        };
        let mut token = RawToken {
            key: name.clone(),
            name: Some(name.clone()),
            notation: Notation::Css,
            is_hidden: target.block.is_foreign || declaration.is_unevaluated,
            caveats: self.extras.caveats.get(name.as_str()).cloned().unwrap_or_default(),
            ..RawToken::at(vec![name[2..].to_owned()], value, &target.block.origin)
        };
        token.caveats.is_redefined |= self.has_merged_themes;
        token.about_mut().is_inlined =
            target.block.tailwind.is_some_and(|options| options.is_inline);
        token.about_mut().reach = self.reach(name, target);
        if let Some(mark) = self.application.filter(|_| target.purpose == Purpose::Base) {
            token.about_mut().reach = Reach::Within(mark.text.as_str().into());
            token.about_mut().is_local = true;
        }
        token
    }

    fn reach(&self, name: &str, target: &Target) -> Reach {
        let is_on_root = |(_, selector): &(String, Scope)| selector.depth == Some(Depth::Root);
        match self.host {
            _ if self.not_inherited.contains(name) => Reach::OwnElement,
            _ if target.block.selectors.iter().any(is_on_root) => Reach::Page,
            Some(host) if target.is_hosted || target.purpose != Purpose::Base => {
                Reach::Within(host.text.as_str().into())
            }
            _ => Reach::Body,
        }
    }

    /// Hidden tokens for what the theme refers to but does not define itself.
    fn add_stand_ins(&self, reading: &mut Reading) {
        let mut tokens = Vec::new();
        for &winner in self.extras.stand_ins.values() {
            tokens.push(RawToken { is_hidden: true, ..self.token(winner) });
        }
        // Without Tailwind installed, its palette's values are unknown, but no mistake.
        for &name in self.extras.undefined.iter().filter(|name| reading.provided.has(name)) {
            tokens.push(RawToken {
                key: name.to_owned(),
                name: Some(name.to_owned()),
                value: var::write(name).into(),
                notation: Notation::Literal,
                is_hidden: true,
                ..RawToken::default()
            });
        }
        add_layer(reading, None, 0, None, tokens);
    }
}

fn names_in<'a>(targets: impl Iterator<Item = &'a Target<'a>>) -> IndexSet<&'a str> {
    let declarations = targets.flat_map(|target| &target.block.declarations);
    declarations.map(|declaration| declaration.name.as_str()).collect()
}

/// The one to show to people: the largest block's simplest selector.
fn main_target<'a>(targets: impl Iterator<Item = &'a Target<'a>>) -> Option<&'a Target<'a>> {
    targets.min_by_key(|target| {
        (std::cmp::Reverse(target.block.declarations.len()), target.text.len())
    })
}

fn add_layer(
    reading: &mut Reading,
    when: Option<Choice>,
    source: usize,
    first: Option<&Target>,
    tokens: Vec<RawToken>,
) {
    if tokens.is_empty() {
        return;
    }
    let place = first.map(|Target { block, text, .. }| match block.condition.scheme {
        Some(scheme) => format!("{} at {text} when {scheme} is preferred", block.origin),
        None => format!("{} at {text}", block.origin),
    });
    let content = Arc::new(tokens.into());
    reading.layers.push(Layer { when, content, source, figma_mode: None, place });
}
