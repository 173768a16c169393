//! The page for one decision.

use super::session::{Group, Session};
use crate::base::paint::{CAUTION, FAINT, Paint, STRONG};
use crate::base::text::counted;
use crate::base::text::escape::terminal;
use crate::output::report::human::values_by_theme;

const MOST_THEMES: usize = 6;

pub fn decision(
    session: &Session,
    group: &Group,
    shown: usize,
    groups_left: usize,
    paint: Paint,
) -> String {
    let (key, place) = (group.key, &group.places[shown]);
    let faint = |text: &str| paint.styled(FAINT, text);
    let title =
        format!("{} as {} in {}", key.color, key.role_name(), counted(group.places.len(), "place"));
    let mut page = format!(
        "{}{}  {}\n\n",
        paint.swatch(Some(key.color)),
        paint.styled(STRONG, &title),
        faint(&format!("{} left", counted(groups_left, "decision")))
    );

    let (excerpt, count) =
        (&place.excerpt, format!("place {} of {}", shown + 1, group.places.len()));
    page += &format!("{}:{}  {}\n", terminal(&place.file), place.line, faint(&count));
    if !place.selector.is_empty() {
        page += &format!("  {} {{\n", terminal(&place.selector));
    }
    page += &format!(
        "    {}{}{}\n\n",
        excerpt.before,
        paint.styled(CAUTION, &excerpt.marked),
        excerpt.after
    );

    if let Some(reason) = &place.withheld {
        page += &format!("{}\n\n", faint(&format!("No safe fix: {}.", terminal(reason))));
    }

    let theme = session.theme(key);
    let width = place
        .candidates
        .iter()
        .map(|candidate| candidate.name.chars().count())
        .max()
        .unwrap_or(0)
        .min(48);
    for ((digit, letter), candidate) in ('1'..='9').zip('a'..).zip(&place.candidates) {
        let values = theme
            .token(&candidate.name)
            .map(|token| values_by_theme(theme, token, paint, MOST_THEMES));
        let distance = if candidate.distance > 0.0 {
            format!("  near: ΔE {:.1}", candidate.distance)
        } else {
            String::new()
        };
        let keys = paint.styled(STRONG, &format!("{digit} {letter}"));
        page += &format!(
            "  {keys}  {:width$}  {}{distance}\n",
            terminal(&candidate.name),
            values.unwrap_or_default()
        );
        let candidates = group.places.iter().flat_map(|place| &place.candidates);
        let merged =
            candidates.filter(|own| own.name == candidate.name && own.merges_states).count();
        if merged > 0 {
            let warning = format!(
                "In {}, a hover or active state would look the same as its resting one.",
                counted(merged, "place")
            );
            page += &format!("       {}\n", paint.styled(CAUTION, &warning));
        }
    }
    page += if place.candidates.is_empty() {
        "  No token is near this colour.\n\n"
    } else {
        "\nA digit picks the token for every place, a letter for this place only.\n"
    };
    let new = if session.token_file(key).is_some() { "n new token   " } else { "" };
    page + &faint(&format!("←/→ other places   {new}m keep it here   M keep all   s skip   q quit"))
        + "\n"
}
