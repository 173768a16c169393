//! Whether the best token is one that the author would certainly write.

use super::habit::Habit;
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

/// `habit` counts all uses of the best token, also where they did not count for the ranking.
pub fn on(
    best: &Ranked,
    profile: &Profile,
    rival: Option<(&Ranked, &Profile)>,
    habit: Habit,
    usage: &Usage,
) -> Verdict {
    if best.fit < Fit::Unknown {
        return Verdict::OtherRole;
    }
    if rival.is_some_and(|(second, rival)| is_tie(best, profile, second, rival)) {
        return Verdict::Tie;
    }
    if best.is_scoped {
        return Verdict::Clear;
    }
    if best.is_foreign && (profile.varies || profile.is_neutral) {
        return Verdict::OtherComponent;
    }
    if !profile.varies {
        return Verdict::Clear;
    }
    // From here on the token changes what people see in another theme, so it needs a reason.
    if habit.is_for_other_roles() && !usage.is_ring {
        return Verdict::OtherRole;
    }
    // Where everything else is a token, black and white are what authors leave on purpose.
    let is_suspect = profile.is_black_or_white && habit.in_file == 0 && uses_tokens_widely(usage);
    if let Some(repeats) =
        repeats(usage).filter(|&repeats| is_suspect || (repeats > habit.in_role && !best.is_named))
    {
        return Verdict::Habitual(repeats);
    }
    let is_artwork = profile.is_black_or_white && shows_artwork(usage);
    if (is_artwork || (is_suspect && habit.in_role == 0)) && !best.is_named {
        return Verdict::OnlyEqual;
    }
    // A step of a scale belongs to no component, and nobody writes its exact value by chance.
    let is_telling_value = !profile.is_neutral || (profile.is_palette && !profile.is_commonplace);
    let has_reason =
        best.is_named || best.fit >= Fit::Related || best.habit.in_file > 0 || is_telling_value;
    if has_reason { Verdict::Clear } else { Verdict::OnlyEqual }
}

/// `second` is the next token that differs from the best in some theme.
fn is_tie(best: &Ranked, profile: &Profile, second: &Ranked, rival: &Profile) -> bool {
    // A palette is what the tokens for a role are made from, and no rival to them.
    if best.is_scoped
        && best.fit == Fit::Exact
        && second.fit < Fit::Exact
        && (second.is_scoped || rival.is_palette)
    {
        return false;
    }
    // `--focus` has no role in its name, but may well be the one meant beside `--border-accent`.
    let wins_by_role = best.fit > Fit::Unknown
        && second.fit == Fit::Unknown
        && !second.is_foreign
        && !rival.is_palette;
    let needed = if best.habit.has_role() {
        weights::CLEAR_LEAD
    } else if wins_by_role && !profile.meanings.is_empty() {
        weights::LEAD_BY_ROLE_ALONE
    } else if !best.is_named && !profile.states.is_empty() && second.fit == Fit::Exact {
        weights::LEAD_BY_STATE_ALONE
    } else {
        weights::CLEAR_LEAD
    };
    let is_stray_status = |word: &Word| word.is_status && !rival.meanings.contains(word);
    best.score - second.score < needed
        || (best.is_foreign && second.fit != Fit::Wrong)
        // Nothing speaks for a status colour such as `info`, and its rival is merely of another role.
        || (best.score < 0.0 && profile.meanings.iter().any(is_stray_status))
}

/// A video's black, a barcode's white and the gloss in a gradient are the same in every theme.
fn shows_artwork(usage: &Usage) -> bool {
    const WORDS: [&str; 6] = ["video", "player", "qr", "qrcode", "barcode", "captcha"];
    usage.property == "background-image" || WORDS.iter().any(|word| usage.mentions(Word::of(word)))
}

fn uses_tokens_widely(usage: &Usage) -> bool {
    const FEWEST_USES: u32 = 50;
    usage.token_uses.iter().sum::<u32>() >= FEWEST_USES
}

/// How often the project writes this literal in this role, if that is often enough to be meant.
fn repeats(usage: &Usage) -> Option<u32> {
    let (survey, role) = (usage.survey?, usage.role()?);
    let repeats = survey.literals(usage.color?, role);
    let is_migrated = usage.token_uses[role as usize] >= TOKEN_USES_PER_REPEAT * repeats;
    (repeats >= FEWEST_REPEATS && is_migrated).then_some(repeats)
}
