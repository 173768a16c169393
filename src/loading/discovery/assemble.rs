//! Makes whole themes out of families: with the other tokens that are used beside theirs, and
//! with the palettes that they refer to.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::Proposal;
use super::arrange::arrange;
use super::candidates::Candidate;
use super::family::Family;
use super::pages;
use super::uses::Uses;
use crate::base::text::counted;
use crate::model::survey::Name;
use crate::model::theme::Scheme;

/// A stylesheet with fewer colours than this, none of them used, is no theme.
const FEWEST_COLORS: usize = 3;
const MOST_RIVALS: usize = 3;

#[derive(Default)]
struct Assembly<'a> {
    proposal: Proposal,
    members: Vec<&'a Candidate>,
}

/// The best reading and its close rivals.
pub fn readings(root: &Path, all: &[Candidate], uses: &Uses) -> Vec<Proposal> {
    let could_lead = |own: &&Candidate| match own.uses {
        0 => own.colors.len() >= FEWEST_COLORS && !own.is_installed(),
        _ => own.colors.len() >= FEWEST_COLORS || own.host.is_none(),
    };
    let mut leaders = all.iter().filter(could_lead);
    let Some(first) = leaders.next() else { return Vec::new() };
    let mut assemblies = vec![Assembly::around(first, all, uses)];
    for other in leaders.filter(|own| own.has_base && !own.is_secondary) {
        let is_close =
            5 * other.uses >= 4 * first.uses && 2 * other.colors.len() >= first.colors.len();
        // A palette for one widget may be used more than the application's light and dark theme.
        let is_fuller = other.has_themes
            && other.package == first.package
            && 3 * other.uses > first.uses
            && assemblies[0].members.len() == 1
            && !first.has_themes;
        if (is_close || is_fuller)
            && assemblies.len() <= MOST_RIVALS
            && !assemblies.iter().any(|own| own.has(other))
        {
            assemblies.push(Assembly::around(other, all, uses));
        }
    }
    let finish = |mut assembly: Assembly| {
        assembly.note_the_rest(all);
        arrange(&mut assembly.proposal, &assembly.members, root);
        assembly.proposal
    };
    let mut readings: Vec<Proposal> = Vec::new();
    for next in assemblies.into_iter().map(finish) {
        if readings.iter().all(|own| (&own.tokens, &own.themes) != (&next.tokens, &next.themes)) {
            readings.push(next);
        }
    }
    readings
}

impl<'a> Assembly<'a> {
    fn around(first: &'a Candidate, all: &'a [Candidate], uses: &Uses) -> Self {
        let mut assembly = Self::default();
        let why = match first.uses {
            0 => "it defines the most colours",
            _ => "it defines the colour variables that are used most",
        };
        assembly.add(Family::around(first, all), why);
        for other in all.iter().filter(|own| !own.is_secondary) {
            if assembly.goes_with(other, first, uses) {
                let mut family = Family::around(other, all);
                // Variants of a few extra tokens, such as an accent, would multiply the themes.
                if family.themes.iter().all(|(name, _)| Scheme::in_name(name) != Some(Scheme::Dark))
                {
                    let usual = family.members().next();
                    family.shared.extend(usual.filter(|_| family.shared.is_empty()));
                    family.themes.clear();
                }
                assembly.add(family, "it defines more variables that are used with those");
            }
        }
        while let Some((palette, count)) = assembly.best_palette(all) {
            let why = format!("it defines {} that the others refer to", counted(count, "variable"));
            assembly.proposal.tokens.insert(0, palette.name());
            assembly.proposal.reasons.push((palette.name(), why));
            assembly.members.push(palette);
        }
        // A file that another one imports need not be named.
        let is_imported = |name: &String| {
            let importers = assembly.members.iter().filter(|own| {
                own.name() != *name && assembly.proposal.tokens.contains(&own.name())
            });
            importers.flat_map(|own| &own.files).any(|file| file.as_os_str() == name.as_str())
        };
        let needed: Vec<String> =
            assembly.proposal.tokens.iter().filter(|name| !is_imported(name)).cloned().collect();
        if !needed.is_empty() {
            assembly.proposal.tokens = needed;
        }
        assembly
    }

    fn has(&self, other: &Candidate) -> bool {
        self.members.iter().any(|member| other.adds_nothing_to(member))
    }

    /// Lists the files that look like a theme and are no part of this one.
    fn note_the_rest(&mut self, all: &[Candidate]) {
        let is_member =
            |other: &Candidate| self.members.iter().any(|own| own.files.contains(&other.path));
        let could_be_theme =
            |own: &&Candidate| own.colors.len() >= FEWEST_COLORS && !own.is_installed();
        let rest: Vec<&Candidate> =
            all.iter().filter(could_be_theme).filter(|own| !is_member(own)).collect();
        for other in rest {
            let is_apart = self.members.iter().all(|member| member.package != other.package);
            let builds_on_it = other.missing.iter().any(|name| self.defines(name));
            let is_theme = other.host.is_none() && (other.has_themes || other.uses > 0);
            let is_copy = self.members.iter().any(|own| {
                other.is_copy_in_page_of(own) || (other.redefines(own) && other.resembles(own))
            });
            let is_skin = (is_theme && other.is_among_themes())
                || self.members.iter().any(|own| other.redefines(own) && other.covers_part_of(own));
            if is_apart && is_theme && !builds_on_it {
                self.proposal.unrelated.push(other.path.clone());
            } else if is_skin && !is_copy && !other.is_secondary {
                self.proposal.left_out.push(other.name());
            }
        }
        let mut referred_to = self.members.iter().flat_map(|member| &member.missing);
        self.proposal.lacks_palette = referred_to.any(|name| !self.defines(name));
    }

    fn defines(&self, name: &str) -> bool {
        self.members.iter().any(|member| member.names.contains(name))
    }

    fn add(&mut self, family: Family<'a>, why: &str) {
        let Proposal { tokens, themes, reasons, .. } = &mut self.proposal;
        for (index, member) in family.members().enumerate() {
            let why = if index == 0 { why } else { "it gives the same variables other values" };
            if self.members.iter().all(|known| known.path != member.path) {
                reasons.push((member.name(), why.to_owned()));
                self.members.push(member);
            }
        }
        tokens.extend(family.shared.iter().map(|member| member.name()));
        let Some(&(_, reference)) = family.themes.first() else { return };
        if !family.shared.is_empty() {
            themes.entry("light".into()).or_default();
        }
        for (name, member) in &family.themes {
            let layers = themes.entry(name.clone()).or_default();
            // A theme that sets only some tokens is loaded on top of the reference.
            if family.shared.is_empty() && !member.covers(reference) {
                layers.push(reference.name());
            }
            layers.push(member.name());
        }
    }

    /// Whether a file's colours are new, and belong to the same pages as the theme's.
    fn goes_with(&self, other: &Candidate, first: &Candidate, uses: &Uses) -> bool {
        let new: Vec<&String> = other.colors.keys().filter(|name| !self.defines(name)).collect();
        let is_in_reach = other.host.is_none() || other.host == first.host;
        if !is_in_reach || !other.has_base || 2 * new.len() <= other.colors.len() {
            return false;
        }
        if pages::are_apart(&other.path, &first.path, uses.survey.graph()) {
            return false;
        }
        let count: u32 = new.iter().map(|name| uses.of(name)).sum();
        let builds_on_it = other.missing.iter().any(|name| self.defines(name));
        if other.path.parent() == first.path.parent() {
            return count > 0 || builds_on_it;
        }
        // A component's own variables are defined only on the pages that load it, and a skin's
        // only with that skin.
        let home = other.path.parent().filter(|_| other.is_among_themes()).unwrap_or(&other.path);
        let count = count.saturating_sub(new.iter().map(|name| uses.inside(home, name)).sum());
        let is_major = new.len() >= FEWEST_COLORS && count > 0 && 10 * count >= first.uses;
        is_major && (builds_on_it || are_used_together(&new, first, uses))
    }

    fn best_palette(&self, all: &'a [Candidate]) -> Option<(&'a Candidate, usize)> {
        let missing = self.members.iter().flat_map(|member| &member.missing);
        let missing: FxHashSet<&String> = missing.filter(|name| !self.defines(name)).collect();
        let supplies =
            |own: &Candidate| missing.iter().filter(|name| own.names.contains(**name)).count();
        let is_palette = |own: &&Candidate| {
            own.has_base
                && own.host.is_none()
                && supplies(own) > 0
                && !self.members.iter().any(|member| own.redefines(member))
        };
        let best = all
            .iter()
            .rev()
            .filter(is_palette)
            .max_by_key(|own| (supplies(own), !own.is_secondary))?;
        Some((best, supplies(best)))
    }
}

/// Whether some file uses both one of these names and one of the candidate's.
fn are_used_together(names: &[&String], candidate: &Candidate, uses: &Uses) -> bool {
    let own: FxHashSet<Name> = names.iter().map(|name| Name::of(name)).collect();
    let others: FxHashSet<Name> = candidate.colors.keys().map(|name| Name::of(name)).collect();
    uses.by_file.iter().any(|(_, counts)| {
        let uses_one = |names: &FxHashSet<Name>| counts.keys().any(|name| names.contains(name));
        uses_one(&own) && uses_one(&others)
    })
}
