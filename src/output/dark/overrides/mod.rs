//! Recolours, in the dark theme alone, the literals that are left in the CSS that pages load.
//!
//! ```text
//! .card { border: 1px solid #ddd }      :where(…).card { border-color: #383838 }
//! .flat { border-color: transparent }   :where(…).flat { border-color: transparent }
//! ```
//!
//! An override has the specificity of its original, and comes after all the originals. So it would
//! also beat a later rule of equal specificity, such as `.flat`. `cascade` has those repeated.

mod cascade;
mod longhands;
mod recolor;
mod writer;

use std::path::Path;

use super::custom_properties::CustomProperties;
use super::guard::Guard;
use super::pages::{OtherPages, PageColors, Pages, Parsed, SheetKind};
use super::pairing::{Pairing, Shading};
use super::rules::{self, Declaration, Rule};
use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{contains_ignore_case, escape};
use crate::judging::lint::disable;
use crate::model::role::Role;
use crate::model::syntax::{self, Kind, Obstacle, Sheet, Syntax, property};
use crate::model::theme::Theme;
use crate::output::export::{Target, is_inert};
use cascade::EarlierOverrides;
use longhands::Longhand;
use recolor::Recolor;
use writer::{Override, Writer};

/// With no specificity, so that any rule of the site's wins.
const DEFAULTS: &str = r#":where(svg:not([fill], svg svg)) { fill: currentcolor }
:where([class*="qrcode" i], [class*="qr-code" i], [id*="qrcode" i], [id*="qr-code" i], .qr) :where(img, canvas, svg),
:where(img, canvas, svg):where([class*="qrcode" i], [class*="qr-code" i], [id*="qrcode" i], [id*="qr-code" i], .qr) { background-color: #fff; color: #000 }"#;

#[derive(Default)]
pub struct Overrides {
    pub css: String,
    /// The declarations that have a colour, and those of them whose colour changes.
    pub colors: usize,
    pub changed: usize,
    /// The sheets that have overrides.
    pub sheets: Vec<usize>,
    /// For each sheet, how many rules with a colour that should change cannot be overridden.
    pub left_out: Vec<(usize, usize)>,
}

struct Builder<'a> {
    theme: &'a Theme,
    properties: &'a CustomProperties<'a>,
    pairing: Pairing<'a>,
    cascade: EarlierOverrides,
    result: Overrides,
}

/// `folder` is where the built file goes, from the project's root.
pub fn build(theme: &Theme, target: &Target, pages: &Pages, folder: &Path) -> Result<Overrides> {
    let guards = Guard::all(theme, target)?;
    let (parsed, order) = (pages.parse(), pages.order());
    let all: Vec<&Rule> = order.iter().flat_map(|&sheet| &parsed[sheet].rules).collect();
    let properties = CustomProperties::of(&all, theme);
    let other_pages = OtherPages::of(pages, &parsed);
    let mut builder = Builder {
        theme,
        properties: &properties,
        pairing: Pairing::of(&all, &properties, theme),
        cascade: EarlierOverrides::default(),
        result: Overrides::default(),
    };
    let mut writer = Writer::default();
    let layer = order.iter().find_map(|&sheet| first_layer(&parsed[sheet].sheet));
    writer.section("What browsers would paint by default", builder.defaults(&all, layer));
    for index in order {
        let (own, Parsed { sheet, rules }) = (&pages.sheets[index], &parsed[index]);
        let (others, mut blocks, mut left_out) = (other_pages.sheets_without(index), Vec::new(), 0);
        let base = paths::relative(own.path.parent().unwrap_or(&own.path), folder);
        for rule in rules {
            let is_shared =
                own.origin != SheetKind::Attributes && other_pages.may_match(rule, &others);
            let block = Override::around(sheet, rule)
                .filter(|_| !is_shared || own.origin != SheetKind::StyleElement);
            let Some(mut block) = block else {
                left_out += usize::from(builder.count_as_left(sheet, rule));
                continue;
            };
            if let (SheetKind::Linked(href), true) = (&own.origin, is_shared) {
                block.only_with = Some(format!("link[href*={}]", escape::css_string(href)));
            }
            for (longhand, is_important) in builder.rule(sheet, rule, &own.origin) {
                block.push(
                    &longhand.property,
                    &writer::rebased(&longhand.value, &base),
                    is_important,
                );
            }
            blocks.push(block);
        }
        builder
            .result
            .sheets
            .extend(blocks.iter().any(Override::has_declarations).then_some(index));
        writer.section(&paths::slashed(&own.path), blocks);
        builder.result.left_out.extend((left_out > 0).then_some((index, left_out)));
    }
    Ok(Overrides { css: writer.finish(&guards), ..builder.result })
}

/// Plain rules, limited to the dark theme and otherwise as they are.
pub fn guarded(theme: &Theme, target: &Target, css: &str) -> Result<String> {
    let mut writer = Writer::default();
    writer.section("", copied(css));
    Ok(writer.finish(&Guard::all(theme, target)?))
}

fn copied(css: &str) -> Vec<Override> {
    let Ok(sheet) = syntax::parse(css, Syntax::CSS) else { return Vec::new() };
    let copy = |rule: &Rule| {
        let mut block = Override::around(&sheet, rule)?;
        for own in rule.declarations.iter().filter(|own| is_inert(&own.value)) {
            block.push(&own.property, &own.value, own.is_important);
        }
        Some(block)
    };
    rules::read(&sheet, &[]).iter().filter_map(copy).collect()
}

/// Whether the comment before it is the one with which `migrate` keeps a colour.
fn is_kept(sheet: &Sheet, declaration: &Declaration) -> bool {
    let start = sheet.node(declaration.node).head.start;
    let before = sheet.comments.partition_point(|comment| comment.end <= start);
    sheet.comments[..before].last().is_some_and(|comment| {
        comment.of(sheet.text).contains(disable::KEPT)
            && sheet.text[comment.end..start].trim() == "*/"
    })
}

/// Rules outside any layer beat all those in one, so the defaults go below the site's lowest.
fn first_layer<'a>(sheet: &Sheet<'a>) -> Option<&'a str> {
    let is_layer = |&id: &_| {
        sheet.node(id).kind == Kind::AtRule && sheet.head(id).eq_ignore_ascii_case("@layer")
    };
    let name = sheet.value(sheet.ids().find(is_layer)?).split(',').next()?.trim();
    Some(name).filter(|name| is_inert(name))
}

impl Builder<'_> {
    fn recolor(&self, shading: Shading, role: Role, writes_tokens: bool) -> Recolor<'_> {
        Recolor { theme: self.theme, properties: self.properties, shading, role, writes_tokens }
    }

    fn page_color(&self, light: &str, role: Role) -> String {
        self.recolor(Shading::default(), role, true).value(light)
    }

    fn defaults(&self, rules: &[&Rule], layer: Option<&str>) -> Vec<Override> {
        let mut root = format!("color: {}", self.page_color("#000", Role::Text));
        // A background on the root would keep the body's from filling the window.
        let has_background = |rule: &&Rule| {
            let mut properties = rule.declarations.iter().map(|own| &own.property);
            rule.is_for_page() && properties.any(|name| name.starts_with("background"))
        };
        if !rules.iter().any(has_background) {
            root += &format!("; background-color: {}", self.page_color("#fff", Role::Background));
        }
        let css = format!(":where(:root) {{ {root} }}\n{DEFAULTS}");
        copied(&layer.map_or(css.clone(), |name| format!("@layer {name}.huelint {{ {css} }}")))
    }

    /// Counts the colours of a rule that gets no override, and says whether it needs one.
    fn count_as_left(&mut self, sheet: &Sheet, rule: &Rule) -> bool {
        let shading = self.pairing.shading(rule);
        let mut needs_one = false;
        for declaration in &rule.declarations {
            self.count(declaration, false);
            let changes = |own: &rules::Literal| {
                own.role.is_some_and(|role| {
                    role != Role::Shadow && shading.dark(own.color, role) != own.color
                })
            };
            needs_one |= declaration.literals.iter().any(changes);
        }
        // An animation's colours pass, and no selector can limit them to one theme.
        needs_one && !sheet.ancestors(rule.block).any(|block| sheet.is_keyframes(block))
    }

    fn count(&mut self, declaration: &Declaration, is_changed: bool) {
        let tokens = Vec::from_iter(declaration.reads().filter_map(|name| self.theme.token(name)));
        if is_changed || !tokens.is_empty() || !declaration.literals.is_empty() {
            self.result.colors += 1;
            self.result.changed += usize::from(is_changed || tokens.iter().any(|own| own.varies()));
        }
    }

    /// What the rule's override declares, each with whether it is `!important`.
    fn rule(&mut self, sheet: &Sheet, rule: &Rule, origin: &SheetKind) -> Vec<(Longhand, bool)> {
        let (shading, mut declared) = (self.pairing.shading(rule), Vec::new());
        for declaration in &rule.declarations {
            let Some(writes_tokens) = self.applies(sheet, rule, declaration) else { continue };
            let shading = if is_kept(sheet, declaration) { shading.kept() } else { shading };
            let whole = || Longhand {
                property: declaration.property.clone(),
                value: declaration.value.clone(),
            };
            let is_important = declaration.is_important || *origin == SheetKind::Attributes;
            let longhands = longhands::split(declaration, self.properties)
                .filter(|_| !self.cascade.needs_whole(rule, declaration));
            let mut is_changed = false;
            for light in longhands.unwrap_or_else(|| vec![whole()]) {
                let mut darks = self.darks(&light, shading, writes_tokens);
                is_changed |= !darks.is_empty();
                // `darks` may hold only twins, such as `--main--text`. Then `--main` itself is not
                // overridden, and may have to be repeated.
                let is_overridden = darks.iter().any(|dark| dark.property == light.property);
                let is_beaten = self.cascade.beats(rule, &light, declaration.is_important);
                if !is_overridden && is_beaten && *origin != SheetKind::Attributes {
                    darks.push(light);
                }
                for dark in darks {
                    if *origin != SheetKind::Attributes {
                        self.cascade.add(rule, &dark, is_important);
                    }
                    declared.push((dark, is_important));
                }
            }
            let darkening = self.darkened_tile(rule, declaration, is_changed);
            declared.extend(darkening.into_iter().map(|own| (own, is_important)));
            self.count(declaration, is_changed);
        }
        declared
    }

    /// `None` if the declaration does nothing in today's browsers, else whether `var()` may go in it.
    fn applies(&self, sheet: &Sheet, rule: &Rule, declaration: &Declaration) -> Option<bool> {
        let (name, value) = (declaration.property.as_str(), declaration.value.as_str());
        if declaration.is_custom() {
            let is_token = self.theme.id(name).is_some();
            return (!is_token && is_inert(value) && is_inert(name)).then_some(true);
        }
        let plain = property::unprefixed(name);
        let is_twin = || rule.declarations.iter().any(|own| own.property == plain);
        let is_for_others = (plain != name && (!name.starts_with("-webkit-") || is_twin()))
            || ["-moz-", "-ms-", "-o-", "progid:"]
                .iter()
                .any(|own| contains_ignore_case(value, own));
        if is_for_others || !is_inert(value) {
            return None;
        }
        match sheet.declaration_obstacle(declaration.node) {
            Some(Obstacle::Hack | Obstacle::Invalid | Obstacle::UnknownProperty) => None,
            obstacle => Some(obstacle.is_none()),
        }
    }

    /// What differs in the dark theme: the declaration itself, and the twins of a custom property.
    fn darks(&self, light: &Longhand, shading: Shading, writes_tokens: bool) -> Vec<Longhand> {
        let (name, mut darks) = (light.property.as_str(), Vec::new());
        let mut add = |property: &str, value: String| {
            if property != name || value != light.value {
                darks.push(Longhand { property: property.to_owned(), value });
            }
        };
        if name.starts_with("--") {
            for role in self.properties.roles(name) {
                let value = self.recolor(shading, role, true).definition(&light.value);
                add(self.properties.twin(name, role).as_deref().unwrap_or(name), value);
            }
        } else if name == "mix-blend-mode" {
            // These only ever darken, so that on a dark page nothing would be left to see.
            if matches!(light.value.as_str(), "multiply" | "darken" | "color-burn") {
                add(name, "normal".into());
            }
        } else if let Some(role) = Role::of_property(name) {
            add(name, self.recolor(shading, role, writes_tokens).value(&light.value));
        }
        darks
    }

    /// A light texture or gradient strip would cover its dark background, so it is multiplied with that.
    fn darkened_tile(
        &self,
        rule: &Rule,
        declaration: &Declaration,
        is_changed: bool,
    ) -> Vec<Longhand> {
        let backgrounds =
            || rule.declarations.iter().filter(|own| own.property.starts_with("background"));
        let says = |word: &str| backgrounds().any(|own| contains_ignore_case(&own.value, word));
        let is_tile = declaration.property.starts_with("background")
            && contains_ignore_case(&declaration.value, "url(")
            && !["no-repeat", "cover", "data:image/svg"].into_iter().any(says);
        let longhand =
            |property: &str, value: String| Longhand { property: property.into(), value };
        let mut added = vec![longhand("background-blend-mode", "multiply".into())];
        if !is_tile || !(is_changed || rule.is_for_page()) {
            return Vec::new();
        }
        let colors = PageColors::of(std::iter::once(rule), self.properties);
        match colors.background.filter(|_| !is_changed) {
            Some(color) if color.contrast_on(Color::WHITE) > 2.0 => return Vec::new(),
            None if !is_changed => {
                added.push(longhand("background-color", self.page_color("#fff", Role::Background)));
            }
            _ => {}
        }
        added
    }
}
