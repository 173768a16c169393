//! Turns the candidates' scores into probabilities, and those into a verdict.
//!
//! A candidate's odds are e to its score, and keeping the literal scores 0. Tokens that are equal in
//! every theme have one *look*, and pool their odds. For `#fff` in `p { background: #fff }`:
//!
//! ```text
//!                 score   odds   probability
//! --bg-surface     3.0    20.1    \ 95%, as both turn #111 in the dark theme
//! --card-bg        0.5     1.6    /
//! --text-inverse  -2.0     0.1      1%
//! keep #fff        0       1        4%
//! ```
//!
//! The best look reaches the threshold, so `--bg-surface` is a safe fix.

use super::evidence::{self, Evidence};
use super::features::Features;
use super::precedent::Precedents;
use super::profile::Look;
use super::weights::{Feature, SHARE_OF_KEEP, SUITS_FROM, THRESHOLD};
use super::{Chooser, Usage};
use crate::judging::context::Context;
use crate::model::finding::Reason;
use crate::model::theme::{Theme, TokenId};
use crate::model::withheld::Withheld;

pub struct Candidate {
    pub token: TokenId,
    pub reason: Reason,
    pub(super) look: Look,
    pub(super) features: Features,
    /// Its place among the suggestions, where every use in the project counts.
    pub(super) rank: f32,
    /// The probability of its look, which it shares with the tokens that equal it in every theme.
    probability: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Clear,
    /// Another look is what keeps the best one below the threshold.
    Tie,
    /// Keeping the literal is too likely for the best look to reach the threshold.
    Unsure,
    /// No token suits the place, so the literal is likely to stay.
    Keep,
    Deprecated,
}

pub struct Choice {
    /// Best first, with one token for each look. Never empty.
    pub ranked: Vec<Candidate>,
    pub verdict: Verdict,
    /// The probability of the literal.
    keep: f32,
    /// How often the project writes the literal in this role.
    repeats: u32,
}

/// The tokens of one value at one place.
pub(super) struct Weighed {
    pub candidates: Vec<Candidate>,
    /// The look that may be a safe fix.
    pub best: Look,
    /// Writing the token here would change the evidence for other places, so it is no safe fix,
    /// however likely.
    pub would_be_evidence: bool,
    keep: f32,
}

impl Candidate {
    pub(super) fn new(token: TokenId, look: Look, features: Features) -> Self {
        let reason = Reason::Because("the only token with this value");
        Self { token, reason, look, features, rank: features.score(), probability: 0.0 }
    }
}

impl Weighed {
    /// By names and values alone.
    pub fn by_names(chooser: &Chooser, theme: &Theme, tokens: &[TokenId], usage: &Usage) -> Self {
        // Deprecated tokens count only if there are no others.
        let is_living = |token: &&TokenId| !theme.tokens[**token].is_deprecated();
        let living = tokens.iter().filter(is_living).count();
        let evidence = Evidence::new(chooser, theme, usage);
        let mut candidates = Vec::with_capacity(living);
        for &token in tokens.iter().filter(|token| living == 0 || is_living(token)) {
            let features = evidence.features(token, living > 1);
            candidates.push(Candidate::new(token, chooser.profile(theme, token).look, features));
        }
        evidence::compare(&mut candidates);
        candidates.iter_mut().for_each(|own| own.rank = own.features.score());
        candidates.sort_by_key(|candidate| candidate.look);
        let mut weighed = Self { candidates, best: 0, would_be_evidence: false, keep: 1.0 };
        weighed.pick_best();
        weighed
    }

    /// A token that never changes looks as the literal does. So it only has to be likelier than
    /// that, and the threshold is for its share among the tokens.
    pub fn safe_look(&self) -> Option<Look> {
        let best = self.candidates.iter().find(|own| own.look == self.best)?;
        let counted = if best.features.has(Feature::Varies) { SHARE_OF_KEEP } else { 0.0 };
        let whole = 1.0 - (1.0 - counted) * self.keep;
        let is_likely = self.suits() && best.probability / whole >= THRESHOLD;
        (is_likely && !self.would_be_evidence).then_some(self.best)
    }

    /// Many tokens that each fit badly must not add up to a reason.
    fn suits(&self) -> bool {
        // A colour that is no grey and never changes only has to be likelier than the literal.
        let least =
            |own: &Candidate| if own.features.has(Feature::SteadyHue) { 0.0 } else { SUITS_FROM };
        // No word in a name makes a background fit for text. Only the authors' own choices can.
        let has_role = |own: Features| !own.has(Feature::RoleWrong) || own.has(Feature::Chosen);
        let is_enough = |own: &Candidate| {
            own.features.score() >= least(own)
                && has_role(own.features)
                && !own.features.has(Feature::PlainUnsupported)
        };
        self.candidates.iter().filter(|own| own.look == self.best).any(is_enough)
    }

    fn pick_best(&mut self) {
        self.share_out();
        let best = self.candidates.iter().max_by(|a, b| a.probability.total_cmp(&b.probability));
        self.best = best.map_or(0, |best| best.look);
    }

    fn share_out(&mut self) {
        let mut total = 1.0;
        for look in self.candidates.chunk_by_mut(|a, b| a.look == b.look) {
            let odds: f32 = look.iter().map(|own| own.features.score().exp()).sum();
            look.iter_mut().for_each(|own| own.probability = odds);
            total += odds;
        }
        self.candidates.iter_mut().for_each(|own| own.probability /= total);
        self.keep = 1.0 / total;
    }

    /// `precedent.rs` says why it goes in these steps. Gives the number of literals like this one.
    fn add_precedents(&mut self, context: &Context, tokens: &[TokenId], usage: &Usage) -> u32 {
        let (Some(place), Some(&first)) = (usage.place, tokens.first()) else { return 0 };
        let (precedents, by_names) = (Precedents::of(context, tokens), self.safe_look());
        for candidate in &mut self.candidates {
            precedents.support(candidate.look, place.role, &mut candidate.features);
        }
        self.pick_best();

        let color = context.indexed.chooser().profile(context.theme, first).color;
        let literals = color.map_or(0, |own| context.project.survey().literals(own, place.role));
        let places = literals + precedents.in_role(place.role);
        let best = self.candidates.iter().find(|own| own.look == self.best);
        let best = best.map(|own| context.indexed.chooser().profile(context.theme, own.token));
        let varying = best.filter(|best| best.varies);
        let doubts = varying.map(|best| precedents.doubt(context, best, usage, literals));
        for Candidate { look, features, .. } in &mut self.candidates {
            if *look != self.best {
                precedents.rivalry(*look, place, places, features);
                continue;
            }
            features.add(doubts.unwrap_or_default());
            // A fix here would add to the support, or lift one of these two doubts.
            self.would_be_evidence = (by_names != Some(*look) && !features.has(Feature::Chosen))
                || features.has(Feature::DoubtHabitual)
                || features.has(Feature::DoubtOtherRoles);
        }
        self.share_out();
        literals
    }
}

/// Scores the tokens by their names and by the project's uses. Also gives how often the project
/// writes their value as a literal in this role.
pub(super) fn weigh(context: &Context, tokens: &[TokenId], usage: &Usage) -> (Weighed, u32) {
    let mut weighed = Weighed::by_names(context.indexed.chooser(), context.theme, tokens, usage);
    let literals = weighed.add_precedents(context, tokens, usage);
    (weighed, literals)
}

/// `None` if there are no tokens.
pub(super) fn choose(context: &Context, tokens: &[TokenId], usage: &Usage) -> Option<Choice> {
    const MOST_LISTED: usize = 9;
    let (theme, survey) = (context.theme, context.project.survey());
    let (weighed, repeats) = weigh(context, tokens, usage);
    let suits = weighed.suits();
    let (safe_look, Weighed { mut candidates, keep, .. }) = (weighed.safe_look(), weighed);
    let has_rivals = candidates.len() > 1;
    let aliases = candidates.iter().filter(|own| own.features.has(Feature::Alias));
    let aliased = Vec::from_iter(aliases.map(|own| own.look));
    for candidate in &mut candidates {
        let uses = context.indexed.chooser().uses(theme, survey, candidate.token, usage);
        // A build puts the value of an inlined token in its place, so the one it aliases is better.
        let is_inlined = theme.tokens[candidate.token].about.is_inlined;
        // So is `--alarm: var(--red)`, since a palette is there for its aliases.
        let is_palette =
            candidate.features.has(Feature::NamedByLook) && aliased.contains(&candidate.look);
        candidate.rank = uses.rank(candidate.rank) - f32::from(is_inlined || is_palette);
        let by_names = || has_rivals.then(|| candidate.features.reason());
        candidate.reason = uses.reason(usage.role()).or_else(by_names).unwrap_or(candidate.reason);
    }
    let is_fix = |own: &Candidate| safe_look == Some(own.look);
    candidates.sort_by(|a, b| {
        is_fix(b).cmp(&is_fix(a)).then(b.rank.total_cmp(&a.rank)).then(a.token.cmp(&b.token))
    });
    let mut ranked: Vec<Candidate> = Vec::new();
    for candidate in candidates {
        if ranked.len() < MOST_LISTED && ranked.iter().all(|own| own.look != candidate.look) {
            ranked.push(candidate);
        }
    }

    let first = ranked.first()?;
    let token = &theme.tokens[first.token];
    let verdict = if token.is_deprecated() {
        Verdict::Deprecated
    } else if safe_look.is_some() {
        Verdict::Clear
    } else if !suits {
        Verdict::Keep
    } else if ranked.len() > 1 && 1.0 - first.probability - keep > keep {
        Verdict::Tie
    } else {
        Verdict::Unsure
    };
    Some(Choice { ranked, verdict, keep, repeats })
}

impl Choice {
    pub fn settled(token: TokenId, reason: &'static str) -> Self {
        let candidate = Candidate::new(token, 0, Features::default());
        let only = Candidate { reason: Reason::Because(reason), probability: 1.0, ..candidate };
        Self { ranked: vec![only], verdict: Verdict::Clear, keep: 0.0, repeats: 0 }
    }

    pub fn best(&self) -> TokenId {
        self.ranked[0].token
    }

    /// By names alone, so that no fix changes the answer.
    pub fn is_for_another_role(&self) -> bool {
        use Feature::{RoleBorrowed, RoleWrong, StatedOther};
        let is_wrong = |own: &Candidate| {
            [StatedOther, RoleWrong, RoleBorrowed].into_iter().any(|role| own.features.has(role))
        };
        self.verdict != Verdict::Clear && self.ranked.iter().all(is_wrong)
    }

    /// Why the choice is one for a person to make. The features only pick the words.
    pub fn withheld(&self, theme: &Theme) -> Option<Withheld> {
        use Feature::*;
        let name = || theme.tokens[self.best()].name.clone();
        let has = |any: &[Feature]| any.iter().any(|&own| self.ranked[0].features.has(own));
        Some(match self.verdict {
            Verdict::Clear => return None,
            Verdict::Deprecated => Withheld::Deprecated(name()),
            Verdict::Tie if self.ranked.len() == 1 => Withheld::SeveralRoles,
            Verdict::Tie => Withheld::Tie,
            _ if has(&[DoubtHabitual]) => Withheld::Habitual(self.repeats),
            _ if has(&[StatedOther, RoleWrong, RoleBorrowed, DoubtOtherRoles]) => {
                Withheld::OtherRole(name())
            }
            _ if has(&[ComponentForeign, StateUnmatched]) || !has(&[Varies]) => {
                Withheld::OtherComponent(name())
            }
            _ => Withheld::OnlyEqual(name()),
        })
    }

    /// For `--verbose`: a line for each candidate with its features, and one for the literal.
    pub fn explain(&self, theme: &Theme) -> Vec<String> {
        let percent = |probability: f32| format!("{:.0}%", 100.0 * probability);
        let mut lines = Vec::new();
        for candidate in &self.ranked {
            let mut rows = Vec::from_iter(candidate.features.rows());
            rows.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
            let mut parts =
                Vec::from_iter(rows.iter().map(|(_, weight, text)| format!("{text} {weight:+.1}")));
            if parts.is_empty() {
                parts.push(candidate.reason.to_string());
            }
            let name = &theme.tokens[candidate.token].name;
            lines.push(format!("{name} {}: {}", percent(candidate.probability), parts.join("; ")));
        }
        lines.push(format!("keep the literal {}", percent(self.keep)));
        lines
    }
}
