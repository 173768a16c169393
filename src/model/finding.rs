//! The one result type. Reporters, the fixer and the language server all consume it.

use serde::Deserialize;

use crate::base::color::Color;
use crate::base::text::{Span, counted};
use crate::model::role::Role;
use crate::model::syntax::NodeId;
use crate::model::theme::TokenId;
use crate::model::withheld::Withheld;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    PreferVariable,
    NoUndeclaredColor,
    NoUnknownVariable,
    NoDeprecatedToken,
    NoStaleFallback,
    NoLowContrast,
    NoPaletteClass,
    NoBrokenTheme,
    /// Turned on by `--report-needless-disables`, not by config.
    #[serde(skip)]
    NeedlessDisable,
    /// Reported by `theme verify --against` alone.
    #[serde(skip)]
    ChangedColor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Off,
    #[serde(alias = "warn")]
    Warning,
    Error,
}

impl Rule {
    pub const ALL: [Self; 10] = [
        Self::PreferVariable,
        Self::NoUndeclaredColor,
        Self::NoUnknownVariable,
        Self::NoDeprecatedToken,
        Self::NoStaleFallback,
        Self::NoLowContrast,
        Self::NoPaletteClass,
        Self::NoBrokenTheme,
        Self::NeedlessDisable,
        Self::ChangedColor,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::PreferVariable => "prefer-variable",
            Self::NoUndeclaredColor => "no-undeclared-color",
            Self::NoUnknownVariable => "no-unknown-variable",
            Self::NoDeprecatedToken => "no-deprecated-token",
            Self::NoStaleFallback => "no-stale-fallback",
            Self::NoLowContrast => "no-low-contrast",
            Self::NoPaletteClass => "no-palette-class",
            Self::NoBrokenTheme => "no-broken-theme",
            Self::NeedlessDisable => "needless-disable",
            Self::ChangedColor => "changed-color",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|rule| rule.name() == name)
    }

    pub fn summary(self) -> &'static str {
        match self {
            Self::PreferVariable => "A colour that equals a token should be that token's variable.",
            Self::NoUndeclaredColor => "A colour should come from the theme.",
            Self::NoUnknownVariable => "A variable that looks like a token should be defined.",
            Self::NoDeprecatedToken => "A deprecated token should be replaced.",
            Self::NoStaleFallback => "A fallback colour should be one of the token's values.",
            Self::NoLowContrast => "Text should meet WCAG AA on its background in every theme.",
            Self::NoPaletteClass => {
                "A Tailwind palette class that equals a token should be that token's class."
            }
            Self::NoBrokenTheme => "A colour should be readable, and not glare, in every theme.",
            Self::NeedlessDisable => "A disable comment that hides nothing should be removed.",
            Self::ChangedColor => "An element should keep the colours that were recorded for it.",
        }
    }

    pub fn default_severity(self) -> Severity {
        match self {
            Self::PreferVariable => Severity::Error,
            Self::NoLowContrast
            | Self::NoBrokenTheme
            | Self::NoPaletteClass
            | Self::NeedlessDisable => Severity::Off,
            _ => Severity::Warning,
        }
    }
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Off => "off",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub rule: Rule,
    /// Another rule whose disable comments also hide it.
    pub also_known_as: Option<Rule>,
    pub severity: Severity,
    pub span: Span,
    /// The statement that it is in; a comment is in none.
    pub node: Option<NodeId>,
    pub message: String,
    pub color: Option<Color>,
    /// The colour behind `color`, or on it, in the theme where the two clash.
    pub partner: Option<Color>,
    pub fix: Option<Fix>,
    /// Why there is no fix, or why it is unsafe.
    pub withheld: Option<Withheld>,
    /// Best first.
    pub suggestions: Vec<Suggestion>,
    /// With `--verbose`, a line for each candidate.
    pub evidence: Vec<String>,
}

/// Text to put in place of the finding's span.
#[derive(Clone, Debug)]
pub struct Fix {
    pub text: String,
    pub token: TokenId,
    pub is_safe: bool,
}

#[derive(Clone, Debug)]
pub struct Suggestion {
    pub token: TokenId,
    /// CIEDE2000 from the literal; 0 for an equal token.
    pub distance: f32,
    pub reason: Reason,
    /// The text that puts this token in, if the caller asked for it and `var()` works there.
    pub replacement: Option<String>,
}

/// The evidence that counts most for a token.
#[derive(Clone, Copy, Debug)]
pub enum Reason {
    Because(&'static str),
    /// The project uses it in this role, this many times.
    UsedAs(Role, u32),
}

impl std::fmt::Display for Reason {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Because(text) => f.write_str(text),
            Self::UsedAs(role, count) => {
                write!(f, "used as {} in {}", role.as_noun(), counted(count as usize, "place"))
            }
        }
    }
}

impl Finding {
    /// The linter sets the severity from the config.
    pub fn new(rule: Rule, span: Span, node: NodeId, message: String) -> Self {
        Self {
            rule,
            also_known_as: None,
            severity: rule.default_severity(),
            span,
            node: Some(node),
            message,
            color: None,
            partner: None,
            fix: None,
            withheld: None,
            suggestions: Vec::new(),
            evidence: Vec::new(),
        }
    }

    /// Makes its fix unsafe.
    pub fn withhold(&mut self, reason: Withheld) {
        self.withheld = Some(reason);
        self.fix.iter_mut().for_each(|fix| fix.is_safe = false);
    }

    pub fn has_safe_fix(&self) -> bool {
        self.fix.as_ref().is_some_and(|fix| fix.is_safe)
    }
}
