//! Ranks all of the theme's tokens for a place, whatever their values.
//!
//! A token's rank is its score from names, plus what the project's uses add, less a share of its
//! distance from the colour. For `#2b2b2b` in `.price { color: #2b2b2b }`:
//!
//! ```text
//!                         names   uses   distance   rank
//! --text-body  #111111     1.0     3.0     -1.2      2.8
//! --bg-footer  #2a2a2a    -0.6     0       -0.1     -0.7
//! ```
//!
//! Weighing thousands of tokens at every place would be slow. So a shortlist is made once for each
//! colour and role, and only its tokens are weighed against the selector and the file.

use std::sync::{Arc, OnceLock};

use super::decide::Candidate;
use super::evidence::Evidence;
use super::profile::Look;
use super::weights::COST_OF_DISTANCE;
use super::{Chooser, Usage};
use crate::base::color::{Color, Lab};
use crate::judging::context::Context;
use crate::judging::fix;
use crate::judging::memo::Memo;
use crate::model::finding::{Reason, Suggestion};
use crate::model::role::Role;
use crate::model::syntax::Site;
use crate::model::theme::{REFERENCE, Theme, TokenId};

const SHORTLIST: usize = 8;
const MOST_SUGGESTED: usize = 3;

/// The colour at a place, in the reference theme.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Wanted {
    pub color: Color,
    /// The opaque colour behind it. Translucent colours are compared as they look on that.
    pub backdrop: Color,
}

impl Wanted {
    /// A literal, on what lies behind it. Finding that takes time, so only translucent text does:
    /// anything else is taken to lie on the page.
    pub fn at(context: &Context, site: &Site, color: Color) -> Self {
        let is_text = color.alpha < 255 && site.final_property() == "color";
        if context.theme.modes.is_empty() {
            return Self { color, backdrop: Color::WHITE };
        }
        let behind = is_text.then(|| context.backdrop().color_behind(site.node, REFERENCE));
        Self {
            color,
            backdrop: behind.flatten().unwrap_or_else(|| context.theme.backdrop(REFERENCE)),
        }
    }
}

/// A token with its rank in a role, in no place in particular, before any distance.
struct Prior {
    token: TokenId,
    look: Look,
    rank: f32,
    color: Color,
    /// For an opaque colour, which is the same on every backdrop.
    lab: OnceLock<Lab>,
}

/// Tokens with their distances, best first.
type Shortlist = Arc<[(TokenId, f32)]>;

#[derive(Default)]
pub struct Shortlists {
    /// Best first.
    priors: Memo<Option<Role>, Arc<[Prior]>>,
    lists: Memo<(Wanted, Option<Role>), Shortlist>,
}

/// The best few tokens that `accepts` lets through, one for each look. The site may hold a `var()`.
pub fn suggest(
    context: &Context,
    site: &Site,
    wanted: Wanted,
    accepts: Option<&dyn Fn(TokenId) -> bool>,
) -> Vec<Suggestion> {
    let (chooser, theme, survey) =
        (context.indexed.chooser(), context.theme, context.project.survey());
    let usage = Usage::at(context, site, site.final_property());
    let make = || shortlist(context, wanted, usage.role(), accepts.unwrap_or(&|_| true));
    let listed = match accepts {
        Some(_) => make(),
        None => chooser.shortlists.lists.get(survey, (wanted, usage.role()), make),
    };

    let evidence = Evidence::new(chooser, theme, &usage);
    let mut ranked = Vec::with_capacity(listed.len());
    for &(token, distance) in listed.iter() {
        let uses = chooser.uses(theme, survey, token, &usage);
        let rank =
            uses.rank_across_values(evidence.by_name(token).score()) - COST_OF_DISTANCE * distance;
        ranked.push((rank, token, distance, uses));
    }
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut suggestions: Vec<Suggestion> = Vec::with_capacity(MOST_SUGGESTED);
    for (_, token, distance, uses) in ranked {
        let look = |token| chooser.profile(theme, token).look;
        if suggestions.len() < MOST_SUGGESTED
            && suggestions.iter().all(|own| look(own.token) != look(token))
        {
            let reason = uses.reason(usage.role()).unwrap_or(Reason::Because("it is near"));
            suggestions.push(fix::suggestion(context, site, token, distance, reason));
        }
    }
    suggestions
}

fn shortlist(
    context: &Context,
    Wanted { color, backdrop }: Wanted,
    role: Option<Role>,
    accepts: &dyn Fn(TokenId) -> bool,
) -> Shortlist {
    const MOST_OF_ONE_LOOK: usize = 3;
    let shared = &context.indexed.chooser().shortlists.priors;
    let priors = shared.get(context.project.survey(), role, || priors(context, role));
    let target = Lab::from(color.over(backdrop));
    let mut found: Vec<(f32, &Prior, f32)> = Vec::with_capacity(SHORTLIST + 1);
    for prior in priors.iter() {
        // Once the list is full, a token has to be this near to get in.
        let last = found.get(SHORTLIST - 1).map_or(f32::NEG_INFINITY, |(rank, ..)| *rank);
        let reach = (prior.rank - last) / COST_OF_DISTANCE;
        if reach <= 0.0 {
            break;
        }
        let lab = match prior.color.alpha {
            255 => *prior.lab.get_or_init(|| prior.color.into()),
            _ => prior.color.over(backdrop).into(),
        };
        let alike = || found.iter().filter(|(_, own, _)| own.look == prior.look).count();
        if target.is_beyond(&lab, reach) || alike() >= MOST_OF_ONE_LOOK || !accepts(prior.token) {
            continue;
        }
        let distance = target.distance(&lab);
        let rank = prior.rank - COST_OF_DISTANCE * distance;
        found.insert(found.partition_point(|(other, ..)| *other >= rank), (rank, prior, distance));
        found.truncate(SHORTLIST);
    }
    found.into_iter().map(|(_, prior, distance)| (prior.token, distance)).collect()
}

fn priors(context: &Context, role: Option<Role>) -> Arc<[Prior]> {
    let (chooser, theme) = (context.indexed.chooser(), context.theme);
    let usage = Usage::nowhere(if role == Some(Role::Text) { "color" } else { "" }, role);
    let evidence = Evidence::new(chooser, theme, &usage);
    let mut priors = Vec::new();
    for (id, token) in theme.tokens.iter().enumerate() {
        let Some(color) = token.paint(REFERENCE) else { continue };
        if color.alpha > 0 && !token.is_deprecated() {
            let uses = chooser.uses(theme, context.project.survey(), id, &usage);
            let rank = uses.rank_across_values(evidence.by_name(id).score());
            let look = chooser.profile(theme, id).look;
            priors.push(Prior { token: id, look, rank, color, lab: OnceLock::new() });
        }
    }
    priors.sort_by(|a, b| b.rank.total_cmp(&a.rank));
    priors.into()
}

impl Chooser {
    /// For completion, where there is no colour yet: the most suitable first.
    pub fn rank_all(
        &self,
        theme: &Theme,
        tokens: impl Iterator<Item = TokenId>,
        usage: &Usage,
    ) -> Vec<Candidate> {
        let evidence = Evidence::new(self, theme, usage);
        let mut ranked = Vec::new();
        for id in tokens.filter(|&id| !theme.tokens[id].is_deprecated()) {
            let mut candidate =
                Candidate::new(id, self.profile(theme, id).look, evidence.by_name(id));
            if let Some(context) = usage.context {
                candidate.rank =
                    self.uses(theme, context.project.survey(), id, usage).rank(candidate.rank);
            }
            ranked.push(candidate);
        }
        ranked.sort_by(|a, b| b.rank.total_cmp(&a.rank));
        ranked
    }
}
