//! Says how a derived theme turned out, and where it falls short.

use indexmap::IndexMap;

use super::custom_properties::CustomProperties;
use super::overrides::Overrides;
use super::pages::{Page, PageColors, Pages, Parsed, Unread};
use super::rules::Rule;
use super::shades;
use crate::base::paths;
use crate::base::text::{contains_ignore_case, counted};
use crate::model::role::Role;

/// Such as `index.html and 3 other pages`.
fn named(pages: &[&Page]) -> String {
    let first = pages.first().map(|page| paths::slashed(&page.path)).unwrap_or_default();
    match pages.len() {
        _ if first.is_empty() => "the site".into(),
        1 => first,
        count => format!("{first} and {}", counted(count - 1, "other page")),
    }
}

/// A font service's stylesheet, or an icon font's, has no colours to miss.
fn may_have_colors(sheet: &Unread) -> bool {
    !["font", "typekit", "icon"].iter().any(|word| contains_ignore_case(&sheet.name, word))
}

/// The sheets and the rules that the overrides do not cover.
pub fn gaps(pages: &Pages, overrides: &Overrides) -> Vec<String> {
    let mut unread: IndexMap<&str, (&Unread, Vec<&Page>)> = IndexMap::new();
    for page in &pages.pages {
        for sheet in page.unread.iter().filter(|sheet| may_have_colors(sheet)) {
            unread.entry(&sheet.name).or_insert((sheet, Vec::new())).1.push(page);
        }
    }
    let mut gaps = Vec::new();
    for (Unread { name, why }, pages) in unread.values() {
        gaps.push(format!("{name} gets no overrides, on {}: {why}", named(pages)));
    }
    let is_early = |page: &&Page| page.after_theme.iter().any(|own| overrides.sheets.contains(own));
    let early = Vec::from_iter(pages.pages.iter().filter(is_early));
    if !early.is_empty() {
        gaps.push(format!(
            "the theme is loaded before a stylesheet that it overrides, on {}; load it last",
            named(&early)
        ));
    }
    for &(sheet, count) in &overrides.left_out {
        let (path, rules) = (paths::slashed(&pages.sheets[sheet].path), counted(count, "rule"));
        gaps.push(format!(
            "{path}: no override for {rules}, whose selectors cannot be read or also match on other pages"
        ));
    }
    gaps
}

/// Each page's own colours.
pub fn page_colors(
    pages: &Pages,
    parsed: &[Parsed],
    properties: &CustomProperties,
) -> Vec<PageColors> {
    let for_page: Vec<Vec<&Rule>> = parsed
        .iter()
        .map(|own| own.rules.iter().filter(|rule| rule.is_for_page()).collect())
        .collect();
    let of_page = |page: &Page| {
        PageColors::of(page.sheets.iter().flat_map(|&sheet| &for_page[sheet]).copied(), properties)
    };
    pages.pages.iter().map(of_page).collect()
}

/// Whether both its background and its text are those of a dark page.
pub fn is_dark_already(colors: PageColors) -> bool {
    colors.background.is_some_and(shades::is_ink) && colors.text.is_some_and(shades::is_pale_text)
}

/// The pages whose own background or text does not change, or is not known to.
/// `colors` has those of each page, and `own` the rules of the project's sources.
pub fn unchanged_pages(pages: &Pages, colors: &[PageColors], own: &[&Rule]) -> Vec<String> {
    // What `--fix` does for the page where no override can.
    let in_sources = |role: Role| {
        let declarations =
            own.iter().filter(|rule| rule.is_for_page()).flat_map(|rule| &rule.declarations);
        let mut setting = declarations.filter(|own| match role {
            Role::Text => own.property == "color",
            _ => matches!(&*own.property, "background" | "background-color"),
        });
        let last = setting.next_back()?;
        Some(last.literals.iter().any(|own| own.wants_token) || last.reads().next().is_some())
    };
    let mut problems: IndexMap<String, Vec<&Page>> = IndexMap::new();
    let mut lines = Vec::new();
    for role in [Role::Background, Role::Text] {
        let (name, is_fixed) = (role.name(), in_sources(role));
        if pages.pages.is_empty() && is_fixed == Some(false) {
            lines.push(format!("The page's {name} does not change: `--fix` cannot rewrite it."));
        }
        for (page, colors) in pages.pages.iter().zip(colors) {
            let light = if role == Role::Text { colors.text } else { colors.background };
            let problem = match light {
                Some(light) if shades::turned(light, role) == light => {
                    format!("The page's {name} stays {light}")
                }
                None if page.unread.iter().any(may_have_colors) && is_fixed != Some(true) => {
                    format!(
                        "The page's {name} may not change, since a stylesheet that was not read may set it"
                    )
                }
                _ => continue,
            };
            problems.entry(problem).or_default().push(page);
        }
    }
    lines
        .extend(problems.iter().map(|(problem, pages)| format!("{problem}, on {}.", named(pages))));
    lines
}

/// A browser paints white behind a light document in a dark page.
pub fn frames(pages: &Pages) -> Option<String> {
    let with_frames = Vec::from_iter(pages.pages.iter().filter(|page| page.has_iframe));
    (!with_frames.is_empty()).then(|| {
        format!(
            "An <iframe> keeps its own colours, and a transparent one turns white unless you give it `color-scheme: light`: see {}.",
            named(&with_frames)
        )
    })
}
