//! The theme is made of several files, and a page loads some of them but none that has the token.
//!
//! ```text
//! popup.html ─▶ popup.css (--accent), shared.css
//! help.html  ─▶ help.css (--title), shared.css       neither token can go into shared.css
//! ```

use std::cell::OnceCell;
use std::sync::Arc;

use super::Placement;
use crate::base::paths;
use crate::judging::context::Context;
use crate::judging::memo::Memo;
use crate::model::graph::Ground;
use crate::model::survey::File;
use crate::model::theme::TokenId;
use crate::model::withheld::Withheld;

/// The pages that load the file that is checked.
#[derive(Default)]
struct PagesCache(OnceCell<Vec<File>>);

/// The pages that load any of the theme's files.
#[derive(Default)]
struct ThemedPagesCache(Memo<(), Arc<[File]>>);

/// For each token, those of them that lack it.
#[derive(Default)]
struct LackingCache(Memo<TokenId, Arc<[File]>>);

pub fn check(placement: &Placement) -> Option<Withheld> {
    let Placement { context, id, token, .. } = *placement;
    let survey = context.project.survey();
    let work_out = || pages_without(context, &token.name);
    let lacking = context.indexed.cache::<LackingCache>().0.get(survey, id, work_out);
    let ground = || context.project.reach().ground(context.file);
    if lacking.is_empty() || matches!(ground(), Some((_, Ground::Stated))) {
        return None;
    }
    let find_pages = || context.project.reach().pages([context.file].into_iter());
    let pages = context.cache::<PagesCache>().0.get_or_init(find_pages);
    let page = pages.iter().find(|page| lacking.contains(page))?;
    Some(Withheld::NotOnPage { token: token.name.clone(), page: paths::slashed(page) })
}

fn pages_without(context: &Context, token: &str) -> Arc<[File]> {
    let (project, survey) = (context.project, context.project.survey());
    let definers = || survey.definitions(token).map(|(file, _)| &**file);
    // A token from a package, from JSON or with a computed name is in no file that the graph has.
    if context.theme.files.len() < 2 || !definers().any(|file| project.is_theme_file(file)) {
        return Arc::default();
    }
    let find_themed = || {
        let files = survey.files().map(|(file, _)| &**file);
        project.reach().pages(files.filter(|file| project.is_theme_file(file))).into()
    };
    let themed = context.indexed.cache::<ThemedPagesCache>().0.get(survey, (), find_themed);
    let with_token = project.reach().pages(definers());
    // If no page is seen to load it, it comes in another way, as by a link that the server computes.
    if with_token.is_empty() {
        return Arc::default();
    }
    let lacks_it = |page: &&File| with_token.binary_search(page).is_err();
    themed.iter().filter(lacks_it).cloned().collect()
}
