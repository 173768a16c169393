//! Reporters. Each renders one file at a time, so a report streams and memory stays flat.

mod gitlab;
pub mod human;
mod json;
mod junit;
mod lines;
mod sarif;

use std::path::Path;

use rustc_hash::FxHashMap;

use crate::base::color::Color;
use crate::base::paint::Paint;
use crate::base::text::{Lines, digest};
use crate::model::finding::{Finding, Rule, Severity};
use crate::model::syntax::{Kind, Sheet};
use crate::model::theme::Theme;
use crate::output::baseline::Identity;

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    #[default]
    #[value(alias = "verbose", alias = "text")]
    String,
    Json,
    Compact,
    Unix,
    Github,
    Sarif,
    Gitlab,
    Junit,
}

pub struct FileReport<'a> {
    /// Absolute.
    pub path: &'a Path,
    /// Gives the path as CI services want it: relative to the repository, with links resolved.
    pub repository_path: fn(&Path) -> String,
    pub sheet: &'a Sheet<'a>,
    pub lines: Lines<'a>,
    pub theme: &'a Theme,
    pub findings: &'a [Finding],
    /// Why the file could not be checked or written.
    pub failure: Option<&'a str>,
}

impl FileReport<'_> {
    /// Each finding with a name that survives edits elsewhere, and that no other finding has.
    fn with_fingerprints(&self, path: &str) -> impl Iterator<Item = (&Finding, String)> {
        let mut seen: FxHashMap<Identity, usize> = FxHashMap::default();
        self.findings.iter().map(move |finding| {
            let identity = Identity::of(finding, self.sheet);
            let Identity { rule, selector, property, value } = &identity;
            let hash = digest([path, rule, selector, property, value]);
            let occurrence = seen.entry(identity).or_default();
            *occurrence += 1;
            (finding, format!("{hash}:{occurrence}"))
        })
    }
}

/// The message as Stylelint ends it.
fn text_with_rule(finding: &Finding) -> String {
    [&finding.message, " (", finding.rule.name(), ")"].concat()
}

#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// How many findings each literal colour has.
    pub colors: FxHashMap<Color, usize>,
    pub files: usize,
    pub files_with_problems: usize,
    pub failures: usize,
    pub errors: usize,
    pub warnings: usize,
    /// Warnings that `--quiet` left out.
    pub quieted: usize,
    pub safe_fixes: usize,
    pub unsafe_fixes: usize,
    pub fixed: usize,
    pub fixed_files: usize,
    pub baselined: usize,
    /// Theme colours in preprocessor variables, when those are not followed.
    pub in_variables: usize,
}

impl Summary {
    pub fn of(findings: &[Finding], sheet: &Sheet, follows_variables: bool) -> Self {
        let count = |test: &dyn Fn(&Finding) -> bool| {
            findings.iter().filter(|finding| test(finding)).count()
        };
        let is_in_variable = |finding: &Finding| {
            let is_variable = |node: &crate::model::syntax::Node| {
                node.kind == Kind::Variable && node.dialect.is_preprocessed()
            };
            finding.rule == Rule::PreferVariable
                && finding.node.is_some_and(|id| is_variable(sheet.node(id)))
        };
        let mut colors = FxHashMap::default();
        for color in findings.iter().filter_map(|finding| finding.color) {
            *colors.entry(color).or_default() += 1;
        }
        Self {
            colors,
            files: 1,
            files_with_problems: usize::from(!findings.is_empty()),
            errors: count(&|finding| finding.severity == Severity::Error),
            warnings: count(&|finding| finding.severity == Severity::Warning),
            safe_fixes: count(&Finding::has_safe_fix),
            unsafe_fixes: count(&|finding| finding.fix.is_some() && !finding.has_safe_fix()),
            in_variables: if follows_variables { 0 } else { count(&is_in_variable) },
            ..Self::default()
        }
    }

    pub fn add(&mut self, other: &Self) {
        for (&color, count) in &other.colors {
            *self.colors.entry(color).or_default() += count;
        }
        self.files += other.files;
        self.files_with_problems += other.files_with_problems;
        self.failures += other.failures;
        self.errors += other.errors;
        self.warnings += other.warnings;
        self.quieted += other.quieted;
        self.safe_fixes += other.safe_fixes;
        self.unsafe_fixes += other.unsafe_fixes;
        self.fixed += other.fixed;
        self.fixed_files += other.fixed_files;
        self.baselined += other.baselined;
        self.in_variables += other.in_variables;
    }
}

impl Format {
    pub fn opening(self) -> String {
        match self {
            Self::Json | Self::Gitlab => "[".into(),
            Self::Sarif => sarif::opening(),
            Self::Junit => junit::OPENING.into(),
            Self::String | Self::Compact | Self::Unix | Self::Github => String::new(),
        }
    }

    /// What goes between two files' parts, where neither is empty.
    pub fn separator(self) -> &'static str {
        if matches!(self, Self::Json | Self::Gitlab | Self::Sarif) { "," } else { "" }
    }

    pub fn file(self, report: &FileReport, paint: Paint) -> String {
        match self {
            Self::String => human::file(report, paint),
            Self::Json => json::file(report),
            Self::Compact => lines::compact(report),
            Self::Unix => lines::unix(report),
            Self::Github => lines::github(report),
            Self::Sarif => sarif::results(report),
            Self::Gitlab => gitlab::issues(report),
            Self::Junit => junit::suite(report),
        }
    }

    pub fn closing(self, summary: &Summary, paint: Paint) -> String {
        match self {
            Self::String => human::summary(summary, paint),
            Self::Unix => lines::unix_total(summary),
            Self::Json | Self::Gitlab => "]\n".into(),
            Self::Sarif => sarif::CLOSING.into(),
            Self::Junit => junit::CLOSING.into(),
            Self::Compact | Self::Github => String::new(),
        }
    }
}
