//! Whether the best token is one that the author would certainly write.

use super::profile::Profile;
use super::usage::Usage;
use super::vocabulary::Word;
use super::{Ranked, weights};
use crate::model::role::Fit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Clear,
    Tie,
    OtherRole,
    OtherComponent,
    /// It changes with the theme, and nothing but its value speaks for it.
    OnlyEqual,
    /// The authors write this literal this many times, though they know the tokens.
    Habitual(u32),
    Deprecated,
}

/// A literal that is written this often in one role may be meant.
const FEWEST_REPEATS: u32 = 3;
/// Unless tokens are used this many times as often, the project is simply not migrated yet.
const TOKEN_USES_PER_REPEAT: u32 = 3;

/// Compares the best token with the next that differs from it in some theme.
pub fn against_rival(best: (&Ranked, &Profile), second: (&Ranked, &Profile)) -> Option<Verdict> {
    let ((best, profile), (second, rival)) = (best, second);
    let is_stray_status = |word: &Word| word.is_status && !rival.meanings.contains(word);
    let is_tie = best.score - second.score < weights::CLEAR_LEAD
        || (best.is_foreign && second.fit != Fit::Wrong)
        // Nothing speaks for a status colour such as `info`, and its rival is merely of another role.
        || (best.score < 0.0 && profile.meanings.iter().any(is_stray_status));
    is_tie.then_some(Verdict::Tie)
}

/// Equal values are no evidence for a token that changes what people see in another theme.
pub fn on_its_own(best: &Ranked, profile: &Profile) -> Verdict {
    if best.is_scoped {
        return Verdict::Clear;
    }
    if best.is_foreign && (profile.varies || profile.is_neutral) {
        return Verdict::OtherComponent;
    }
    if !profile.varies {
        return Verdict::Clear;
    }
    let has_reason = best.is_named
        || best.fit >= Fit::Related
        || best.habit.in_file > 0
        || !profile.is_neutral;
    if has_reason { Verdict::Clear } else { Verdict::OnlyEqual }
}

/// What speaks against a token that changes with the theme, by all of its uses.
pub fn against_habit(best: &Ranked, usage: &Usage) -> Option<Verdict> {
    if best.fit < Fit::Unknown {
        return Some(Verdict::OtherRole);
    }
    repeats(usage).filter(|&repeats| repeats > best.habit.in_role).map(Verdict::Habitual)
}

/// How often the project writes this literal in this role, if that is often enough to be meant.
fn repeats(usage: &Usage) -> Option<u32> {
    let (survey, role) = (usage.survey?, usage.role()?);
    let repeats = survey.literals(usage.color?, role);
    let is_migrated = survey.uses_in_role(role) >= TOKEN_USES_PER_REPEAT * repeats;
    (repeats >= FEWEST_REPEATS && is_migrated).then_some(repeats)
}
