//! A survey of every colour that a project uses: the facts behind `audit`, `init` and `migrate`.

mod broken;
pub mod classes;
pub mod html;
pub mod json;
pub mod proposal;
pub mod text;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::color::{Color, NearestColors};
use crate::base::text::{Lines, Position, collapse_whitespace, contains_ignore_case};
use crate::judging::backdrop::Paint;
use crate::judging::lint::{Linted, Linter};
use crate::judging::rules::reportable_sites;
use crate::model::finding::{Finding, Rule};
use crate::model::role::Role;
use crate::model::syntax::{Content, Kind, NodeId, Sheet, Site, property};
use crate::model::theme::REFERENCE;
use crate::model::theme::{Theme, Token};

/// Within this CIEDE2000 distance, two colours are hard to tell apart even side by side.
pub const NEARLY_EQUAL: f32 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Themed,
    Fixable,
    NeedsDecision,
    /// It equals a token, but `var()` cannot stand there.
    Blocked,
    NearToken,
    Undeclared,
}

impl Status {
    pub const ALL: [Self; 6] = [
        Self::Themed,
        Self::Fixable,
        Self::NeedsDecision,
        Self::Blocked,
        Self::NearToken,
        Self::Undeclared,
    ];

    /// The key in JSON, and the label for people.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Themed => ("themed", "already var()"),
            Self::Fixable => ("fixable", "safely fixable"),
            Self::NeedsDecision => ("needsDecision", "needs a decision"),
            Self::Blocked => ("blocked", "cannot be var()"),
            Self::NearToken => ("nearToken", "near a token"),
            Self::Undeclared => ("undeclared", "undeclared"),
        }
    }

    fn of(finding: &Finding) -> Self {
        match finding.rule {
            _ if finding.has_safe_fix() => Self::Fixable,
            Rule::PreferVariable | Rule::NoPaletteClass => match finding.fix {
                Some(_) => Self::NeedsDecision,
                None => Self::Blocked,
            },
            _ if finding
                .suggestions
                .iter()
                .any(|own| own.distance > 0.0 && own.distance <= NEARLY_EQUAL) =>
            {
                Self::NearToken
            }
            _ => Self::Undeclared,
        }
    }
}

/// One literal colour, one followed variable, or one class of Tailwind's palette.
pub struct Use {
    pub color: Color,
    pub spelling: String,
    pub status: Status,
    pub role: Option<Role>,
    pub position: Position,
    pub selector: String,
    pub property: String,
    /// It is the whole value of the preprocessor variable named in `property`.
    pub defines_variable: bool,
    /// Set if it is one of Tailwind's classes.
    pub class: Option<classes::ClassUse>,
}

impl Use {
    /// Whether it colours the whole page.
    pub fn is_on_page(&self) -> bool {
        matches!(&*self.selector, "body" | "html" | "html, body")
    }
}

#[derive(Default)]
pub struct FileSurvey {
    pub path: String,
    pub uses: Vec<Use>,
    pub broken: Vec<broken::Broken>,
    /// How many colours are `var()` already.
    pub themed: usize,
    /// The custom properties that it reads.
    pub read: FxHashSet<String>,
    pub defined: FxHashSet<String>,
    /// Each text colour with its background, as a literal or a `var()`.
    pub pairs: Vec<[String; 2]>,
    /// Each `var()` that stands in a property with a role.
    pub variable_roles: Vec<(String, Role)>,
    /// The lines whose declarations paint with an image.
    pub image_lines: Vec<usize>,
    pub classes: classes::ClassSurvey,
}

/// Each literal that is not silent, with the finding that covers it, if one does.
pub fn literals<'a>(
    linter: &'a Linter,
    linted: &'a Linted,
) -> impl Iterator<Item = (&'a Site<'a>, Color, Option<&'a Finding>)> {
    let is_about_literal =
        |finding: &&Finding| matches!(finding.rule, Rule::PreferVariable | Rule::NoUndeclaredColor);
    let is_theme_file = linter.project.is_theme_file(linter.file);
    reportable_sites(&linted.sheet, &linter.indexed.theme, linter.settings, is_theme_file)
        .filter_map(move |site| {
            let before = &linted.findings[..linted
                .findings
                .partition_point(|finding| finding.span.start <= site.span.start)];
            let finding = before
                .iter()
                .rfind(is_about_literal)
                .filter(|finding| finding.span.contains(site.span));
            // A literal without a finding is under a disable comment.
            (finding.is_some() || matches!(site.content, Content::Followed(_))).then_some((
                site,
                site.color()?,
                finding,
            ))
        })
}

impl FileSurvey {
    pub fn of(linter: &Linter, linted: &Linted) -> Self {
        let (sheet, theme) = (&linted.sheet, &linter.indexed.theme);
        let (lines, context) = (Lines::new(sheet.text), linter.context(sheet));
        let describe = |(site, color, status): (&Site, Color, Status)| {
            let property = site.final_property().to_owned();
            let written = site.span.of(sheet.text);
            let value = sheet
                .value(site.node)
                .trim_start_matches(['=', '?', ':', ' '])
                .trim_end_matches("!default")
                .trim_end();
            Use {
                color,
                spelling: collapse_whitespace(written),
                status,
                role: Role::of_property(&property),
                position: lines.position(site.span.start),
                selector: sheet.selector(site.node).chars().take(200).collect(),
                defines_variable: sheet.node(site.node).kind == Kind::Variable && value == written,
                class: classes::ClassUse::at(&context, site),
                property,
            }
        };
        let is_color =
            |usage: &&crate::model::syntax::VarUse| match theme.token(usage.name.of(sheet.text)) {
                Some(token) => {
                    token.color(REFERENCE).is_some()
                        || token.kind == crate::model::theme::TokenKind::Gradient
                }
                None => {
                    property::takes_color(&sheet.property(usage.node))
                        && sheet.bare_value(usage.node).0 == usage.span.of(sheet.text)
                }
            };
        let literals = literals(linter, linted).map(|(site, color, finding)| {
            (site, color, finding.map_or(Status::Undeclared, Status::of))
        });
        let var_uses = sheet.var_uses.iter().map(|usage| (usage.node, usage.name.of(sheet.text)));
        Self {
            path: crate::base::paths::display(linter.path),
            uses: literals.chain(classes::palette_uses(linter, linted)).map(describe).collect(),
            broken: broken::among(&linted.findings, &lines),
            pairs: written_pairs(linter, sheet),
            variable_roles: var_uses
                .chain(sheet.token_classes())
                .filter(|(id, _)| !sheet.head(*id).starts_with("--"))
                .filter_map(|(id, name)| {
                    Some((name.to_owned(), Role::of_property(&sheet.property(id))?))
                })
                .collect(),
            image_lines: sheet
                .ids()
                .filter(|&id| is_image(sheet, id))
                .map(|id| lines.line(sheet.node(id).head.start))
                .collect(),
            themed: sheet.var_uses.iter().filter(is_color).count() + sheet.token_classes().count(),
            classes: classes::ClassSurvey::of(sheet),
            read: variables_read(sheet, theme),
            defined: sheet.definitions.iter().map(|&id| sheet.head(id).to_owned()).collect(),
        }
    }
}

fn written_pairs(linter: &Linter, sheet: &Sheet) -> Vec<[String; 2]> {
    let written = |paint: &Paint| match paint {
        Paint::Literal { color, .. } => Some(color.to_string()),
        Paint::Variable { name, .. } => Some(crate::base::text::var::write(name)),
        _ => None,
    };
    let pairs = linter.context(sheet).backdrop().pairs();
    pairs
        .iter()
        .filter_map(|[text, background]| Some([written(text)?, written(background)?]))
        .collect()
}

/// The custom properties that a file uses, through `var()` or through Tailwind's classes.
fn variables_read(sheet: &Sheet, theme: &Theme) -> FxHashSet<String> {
    let mut read: FxHashSet<String> =
        sheet.var_uses.iter().map(|usage| usage.name.of(sheet.text).to_owned()).collect();
    if let Some(tailwind) = &sheet.tailwind {
        read.extend(tailwind.variables_in(sheet.text).cloned());
    } else if let Some(built) = &theme.provided.tailwind
        && sheet.text.contains("@theme")
    {
        // Classes are not read in this run, so any token that has one may be in use.
        read.extend(built.variables.values().flatten().cloned());
    }
    read
}

fn is_image(sheet: &Sheet, id: NodeId) -> bool {
    sheet.node(id).kind == Kind::Declaration
        && contains_ignore_case(sheet.value(id), "url(")
        && ["background", "content", "list-style", "border-image"]
            .iter()
            .any(|name| sheet.property(id).starts_with(name))
}

/// Counts in the order of `Status::ALL`.
pub type Coverage = [usize; Status::ALL.len()];

pub struct Swatch<'a> {
    pub color: Color,
    pub uses: Vec<(&'a FileSurvey, &'a Use)>,
}

impl<'a> Swatch<'a> {
    /// How often each value of `key` occurs, the commonest first.
    pub fn tally(&self, key: impl Fn(&'a FileSurvey, &'a Use) -> &'a str) -> Vec<(&'a str, usize)> {
        let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
        self.uses
            .iter()
            .for_each(|(file, usage)| *counts.entry(key(file, usage)).or_default() += 1);
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        counts
    }

    pub fn roles(&self) -> Vec<(&'a str, usize)> {
        self.tally(|_, usage| usage.role.map_or("other", Role::name))
    }
}

pub struct Audit<'a> {
    pub files: &'a [FileSurvey],
    /// The commonest first.
    pub swatches: Vec<Swatch<'a>>,
    /// Near-duplicates, as indexes into `swatches`; the largest first, each led by its commonest.
    pub clusters: Vec<Vec<usize>>,
    pub themes: Vec<&'a Theme>,
}

impl<'a> Audit<'a> {
    /// Each pair of text and background with the number of rules that have it, the commonest first.
    pub fn pairs(&self) -> Vec<(&'a [String; 2], usize)> {
        let mut counts: BTreeMap<&[String; 2], usize> = BTreeMap::new();
        for pair in self.files.iter().flat_map(|file| &file.pairs) {
            *counts.entry(pair).or_default() += 1;
        }
        let mut pairs = Vec::from_iter(counts);
        pairs.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        pairs
    }

    pub fn new(files: &'a [FileSurvey], themes: Vec<&'a Theme>) -> Self {
        let mut by_color: FxHashMap<Color, Vec<_>> = FxHashMap::default();
        for file in files {
            file.uses
                .iter()
                .for_each(|usage| by_color.entry(usage.color).or_default().push((file, usage)));
        }
        let mut swatches: Vec<Swatch> =
            by_color.into_iter().map(|(color, uses)| Swatch { color, uses }).collect();
        swatches.sort_by_key(|swatch| (std::cmp::Reverse(swatch.uses.len()), swatch.color));
        Self { files, clusters: clusters(&swatches), swatches, themes }
    }

    pub fn literal_count(&self) -> usize {
        self.files.iter().map(|file| file.uses.len()).sum()
    }

    pub fn coverage(&self) -> Coverage {
        let mut total = Coverage::default();
        self.files.iter().for_each(|file| add_coverage(&mut total, file));
        total
    }

    pub fn coverage_by_folder(&self) -> BTreeMap<&'a str, Coverage> {
        let mut folders = BTreeMap::new();
        for file in self.files.iter().filter(|file| file.themed + file.uses.len() > 0) {
            add_coverage(
                folders
                    .entry(file.path.rsplit_once('/').map_or(".", |(folder, _)| folder))
                    .or_default(),
                file,
            );
        }
        folders
    }

    pub fn tokens_with(&self, color: Color) -> Vec<&'a str> {
        let in_theme =
            |theme: &&'a Theme| theme.with_color(color).iter().map(|&id| &*theme.tokens[id].name);
        self.themes.iter().flat_map(in_theme).collect()
    }

    /// Colour tokens that no `var()`, alias or literal stands for.
    pub fn unused_tokens(&self) -> Vec<&'a Token> {
        let tokens = || self.themes.iter().flat_map(|theme| &theme.tokens);
        let mut used: FxHashSet<&str> =
            self.files.iter().flat_map(|file| &file.read).map(String::as_str).collect();
        used.extend(
            tokens()
                .flat_map(|token| token.values.iter().flatten())
                .filter_map(|value| value.alias.as_deref()),
        );
        used.extend(self.swatches.iter().flat_map(|swatch| self.tokens_with(swatch.color)));
        tokens()
            .filter(|token| token.color(REFERENCE).is_some() && !used.contains(&*token.name))
            .collect()
    }

    /// Such as `12 blues that are nearly one`.
    pub fn describe(&self, cluster: &[usize]) -> String {
        format!(
            "{} {}s that are nearly one",
            cluster.len(),
            self.swatches[cluster[0]].color.family()
        )
    }
}

fn add_coverage(coverage: &mut Coverage, file: &FileSurvey) {
    coverage[Status::Themed as usize] += file.themed;
    file.uses.iter().for_each(|usage| coverage[usage.status as usize] += 1);
}

/// Every member is near its cluster's leader, so a ramp does not chain into one cluster.
fn clusters(swatches: &[Swatch]) -> Vec<Vec<usize>> {
    const LARGEST: usize = 100;
    let nearest = NearestColors::new(swatches.iter().map(|swatch| swatch.color));
    let mut free: FxHashMap<Color, usize> =
        swatches.iter().enumerate().map(|(index, swatch)| (swatch.color, index)).collect();
    let mut clusters = Vec::new();
    for swatch in swatches {
        let Some(leader) = free.remove(&swatch.color) else { continue };
        let mut members = vec![leader];
        members.extend(
            nearest
                .around(swatch.color, NEARLY_EQUAL, LARGEST)
                .iter()
                .filter_map(|(color, _)| free.remove(color)),
        );
        members.sort_unstable();
        clusters.extend((members.len() > 1).then_some(members));
    }
    clusters.sort_by_key(|members| std::cmp::Reverse(members.len()));
    clusters
}
