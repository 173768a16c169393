//! Grades putting a token in place of a literal: safe, unsafe or not possible.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Context;
use super::no_undeclared_color::Surroundings;
use crate::choose::{Choice, Usage, Verdict};
use crate::color::Color;
use crate::finding::{Finding, Fix, Suggestion};
use crate::syntax::{Dialect, NodeId, Obstacle, Site};
use crate::text::{escape, is_name_byte, split_top_level};
use crate::theme::{Mode, Scheme, Token, TokenId};

pub type Reason = Cow<'static, str>;

pub struct Rewriter<'a> {
    pub context: Context<'a>,
    pub surroundings: FxHashMap<Color, Rc<Surroundings>>,
    /// The sites of a statement come together, and share this answer.
    last_declaration: Option<(NodeId, Option<Obstacle>)>,
    /// Likewise for the statements of a block: whether it selects the root element,
    on_root: Option<(NodeId, bool)>,
    /// and the themes that it is for.
    themes: Option<(NodeId, Vec<String>)>,
    /// The stylesheet's own definitions of tokens.
    redefinitions: OnceCell<FxHashMap<TokenId, Vec<NodeId>>>,
}

/// The answer for `node`, worked out again only when the node changes.
fn remembered<T>(last: &mut Option<(NodeId, T)>, node: NodeId, answer: impl FnOnce() -> T) -> &T {
    last.take_if(|(known, _)| *known != node);
    &last.get_or_insert_with(|| (node, answer())).1
}

impl<'a> Rewriter<'a> {
    pub fn new(context: Context<'a>) -> Self {
        Self {
            context,
            surroundings: FxHashMap::default(),
            last_declaration: None,
            on_root: None,
            themes: None,
            redefinitions: OnceCell::new(),
        }
    }

    fn token(&self, id: TokenId) -> &'a Token {
        &self.context.palette.theme.tokens[id]
    }

    /// Runs `decide` for each property that the site ends up in. They have to agree.
    fn for_each_use(
        &self,
        site: &Site,
        decide: impl Fn(&Usage) -> Option<Choice>,
    ) -> Option<Choice> {
        let sheet = self.context.sheet;
        let Some((first, others)) = site.destinations.split_first() else {
            return decide(&Usage::at(sheet, site, &sheet.property(site.node)));
        };
        let mut choice = decide(&Usage::at(sheet, site, first))?;
        for other in others.iter().map(|property| decide(&Usage::at(sheet, site, property))) {
            let agrees = |other: &Choice| {
                other.verdict == Verdict::Clear
                    && self.token(other.best()).always_equals(self.token(choice.best()))
            };
            if choice.verdict == Verdict::Clear && !other.as_ref().is_some_and(agrees) {
                choice.verdict = Verdict::Tie;
            }
        }
        Some(choice)
    }

    pub fn choose(&self, site: &Site, candidates: &[TokenId]) -> Option<Choice> {
        let palette = self.context.palette;
        self.for_each_use(site, |usage| palette.chooser.choose(&palette.theme, candidates, usage))
    }

    /// The token that the config's `prefer` map gives this colour here.
    pub fn preferred(&self, site: &Site, color: Color) -> Option<Choice> {
        let preference = self.context.settings.prefer.get(&color)?;
        self.for_each_use(site, |usage| {
            let token = self.context.palette.theme.id(preference.token_for(usage)?)?;
            self.token(token).color(0)?;
            Some(Choice::settled(token, "the config prefers it"))
        })
    }

    /// Why `token` cannot stand at the site at all.
    fn obstacle(&mut self, site: &Site, token: TokenId) -> Option<Reason> {
        let sheet = self.context.sheet;
        let in_declaration = || {
            *remembered(&mut self.last_declaration, site.node, || {
                sheet.declaration_obstacle(site.node)
            })
        };
        if let Some(obstacle) = site.obstacle.or_else(in_declaration) {
            return Some(obstacle.reason().into());
        }
        // `--#{$prefix}brand` may be a token's own definition, where a fix would make a cycle.
        let ending =
            sheet.head(site.node).strip_prefix("--").and_then(|name| name.rsplit_once('}'));
        if ending.is_some_and(|(_, ending)| {
            self.context.theme().tokens.iter().any(|token| token.name.ends_with(ending))
        }) {
            return Some("this may be the definition of a token".into());
        }
        let name = &self.token(token).name;
        // Less and Stylus would read `--1` or `--é` as an expression.
        let is_plain = || {
            name[2..].starts_with(|c: char| c.is_ascii_alphabetic())
                && name.bytes().all(|byte| byte.is_ascii() && is_name_byte(byte))
        };
        if matches!(sheet.node(site.node).dialect, Dialect::Less | Dialect::Stylus) && !is_plain() {
            return Some("the preprocessor cannot write this variable's name".into());
        }
        self.is_redefined(site.node, token)
            .then(|| format!("{name} is given another value here").into())
    }

    /// Whether the stylesheet changes the token's value for the elements that the statement styles.
    pub fn is_redefined(&self, id: NodeId, token: TokenId) -> bool {
        const MOST_COMPARED: usize = 64;
        let (sheet, theme) = (self.context.sheet, self.context.theme());
        let redefinitions = self.redefinitions.get_or_init(|| {
            let mut all: FxHashMap<TokenId, Vec<NodeId>> = FxHashMap::default();
            for &node in &sheet.definitions {
                let Some(token) = theme.id(sheet.head(node)) else { continue };
                let written = sheet.bare_value(node).0;
                let is_same = |value: &crate::theme::Value| {
                    value.css == written
                        || (value.color.is_some() && value.color == Color::parse(written))
                };
                if !theme.tokens[token].value(0).is_some_and(is_same) {
                    all.entry(token).or_default().push(node);
                }
            }
            all
        });
        let Some(definitions) = redefinitions.get(&token) else { return false };
        let selector = sheet.selector(id);
        let applies = |&definition: &NodeId| {
            let block = sheet.node(definition).parent;
            let may_cycle =
                sheet.head(id).starts_with("--") && !sheet.var_uses_of(definition).is_empty();
            let is_global = || {
                sheet.is_on_root(definition)
                    && sheet.named_themes(definition).is_empty()
                    && Color::parse(sheet.bare_value(definition).0).is_some()
            };
            let selects_it = |scope: &&str| {
                !scope.is_empty()
                    && selector.match_indices(*scope).any(|(at, _)| {
                        !selector[at + scope.len()..].bytes().next().is_some_and(is_name_byte)
                    })
            };
            may_cycle
                || sheet.ancestors(id).any(|ancestor| ancestor == block)
                || is_global()
                || (!sheet.is_on_root(definition)
                    && split_top_level(&sheet.selector(definition), b',').iter().any(selects_it))
        };
        definitions.len() > MOST_COMPARED || definitions.iter().any(applies)
    }

    /// Why the choice is one for a person to make.
    fn doubt(&mut self, site: &Site, choice: &Choice) -> Option<Reason> {
        let (sheet, theme) = (self.context.sheet, &self.context.palette.theme);
        let (token, block) = (self.token(choice.best()), sheet.node(site.node).parent);
        match choice.verdict {
            Verdict::Clear => {}
            Verdict::Tie if choice.ranked.len() == 1 => {
                return Some("this value is used in more than one role".into());
            }
            Verdict::Tie => {
                return Some("several tokens have this value and differ in another theme".into());
            }
            Verdict::OtherRole => {
                return Some(format!("{} is meant for another role", token.name).into());
            }
            Verdict::Deprecated => return Some(format!("{} is deprecated", token.name).into()),
        }
        if escape::css_name(&token.name) != *token.name {
            return Some(
                "the name needs CSS escapes, which the tool that defines it may not write".into(),
            );
        }
        if theme.is_partial {
            return Some("a file of the theme could not be read".into());
        }
        if sheet.head(site.node).starts_with("--")
            && *remembered(&mut self.on_root, block, || sheet.is_on_root(site.node))
        {
            return Some("the theme may not be in scope on the root element".into());
        }
        if token.is_same_in_every_mode() {
            return None;
        }
        // In a rule for the dark theme, the token would take its dark value.
        let mut themes =
            remembered(&mut self.themes, block, || sheet.named_themes(site.node)).clone();
        themes.extend(site.in_dark_branch.then(|| "dark".into()));
        let differs = |name: &String| {
            let by_scheme = || {
                theme
                    .modes
                    .iter()
                    .position(|mode| mode.scheme.is_some() && mode.scheme == Scheme::in_name(name))
            };
            let mode = Mode::find(&theme.modes, name).or_else(by_scheme)?;
            let is_same = token.value(mode).zip(token.value(0)).is_some_and(|(a, b)| a.same_as(b));
            (!is_same).then(|| {
                format!(
                    "this is for the {} theme, where {} has another value",
                    theme.modes[mode].name, token.name
                )
            })
        };
        themes.iter().find_map(differs).map(Cow::Owned)
    }

    /// `var(--token)`, with the fallback and the space that the place needs.
    fn replacement(&self, site: &Site, token: TokenId, alpha: Option<f64>) -> String {
        let text = self.context.sheet.text;
        let joins_a_name = text.as_bytes()[..site.span.start]
            .last()
            .is_some_and(|&byte| is_name_byte(byte) || b"#@.".contains(&byte));
        let space = if joins_a_name { " " } else { "" };
        let name = escape::css_name(&self.token(token).name);
        match alpha {
            Some(percent) => {
                format!("{space}color-mix(in srgb, var({name}) {percent}%, transparent)")
            }
            None if self.context.settings.keep_fallback => {
                format!("{space}var({name}, {})", site.span.of(text))
            }
            None => [space, "var(", &name, ")"].concat(),
        }
    }

    /// Gives the finding the fix for `choice`, or the reason why there is none.
    ///
    /// `caveat` is the rule's own reason to call the fix unsafe; `alpha` thins the token to that percentage.
    pub fn fix(
        &mut self,
        finding: &mut Finding,
        site: &Site,
        choice: &Choice,
        caveat: Option<Reason>,
        alpha: Option<f64>,
    ) {
        finding.withheld = self.obstacle(site, choice.best());
        if finding.withheld.is_none() {
            finding.withheld = caveat.or_else(|| self.doubt(site, choice));
            let text = self.replacement(site, choice.best(), alpha);
            finding.fix = Some(Fix { text, is_safe: finding.withheld.is_none() });
        }
    }

    pub fn suggestion(
        &mut self,
        site: &Site,
        token: TokenId,
        distance: f32,
        reason: &'static str,
    ) -> Suggestion {
        let is_offered = self.context.offers_choices && self.obstacle(site, token).is_none();
        Suggestion {
            token,
            distance,
            reason,
            replacement: is_offered.then(|| self.replacement(site, token, None)),
        }
    }
}
