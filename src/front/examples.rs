//! With `HUELINT_EXAMPLES=1`, a check gives `benches/fit.js` the choices to fit to, and no report.
//!
//! In memory, some of the project's `var()`s are replaced by their values, and each literal that
//! equals a token is printed as a line of JSON: its candidates with their features, and the token
//! that was there. A literal that was there all along is an example of keeping one.

use rustc_hash::FxHashMap;
use serde_json::json;

use crate::base::error::{Exit, Result};
use crate::base::limits;
use crate::base::text::{Span, splice};
use crate::front::cli::{CheckArgs, Cli};
use crate::judging::lint::Linter;
use crate::judging::safety::{self, Placement};
use crate::judging::{choose, rules};
use crate::loading::project::Workload;
use crate::loading::stylesheets::Overlays;
use crate::model::syntax::{self, Kind, Sheet, Syntax};
use crate::model::theme::{REFERENCE, TokenId};
use crate::platform::{files, terminal};

/// Each with its name, and a test that says by its number whether a use is replaced.
type Stage = (&'static str, fn(usize) -> bool);
const STAGES: [Stage; 3] =
    [("new", |_| true), ("begun", |use_| use_ % 4 != 0), ("mature", |use_| use_ % 4 == 0)];

/// A file with some uses replaced.
struct Planted {
    text: String,
    /// The token that was at each offset.
    tokens: FxHashMap<usize, TokenId>,
    has_tokens: bool,
}

/// The child process that compiles a Sass theme inherits the variable, and has a command.
pub fn are_wanted(cli: &Cli) -> bool {
    cli.command.is_none() && std::env::var_os("HUELINT_EXAMPLES").is_some()
}

pub fn dump(arguments: &CheckArgs) -> Result<Exit> {
    let mut workload = Workload::load(arguments.files.find()?.paths, &arguments.flags(), true)?;
    terminal::warn_all(&workload.use_overlays(Overlays::default()));
    let mut originals = Vec::new();
    for (path, project) in std::mem::take(&mut workload.files) {
        let text = files::read_text(&path, limits::STYLESHEET_BYTES);
        originals.extend(text.ok().map(|text| (path, project, text)));
    }
    for (stage, is_replaced) in STAGES {
        let (mut seen, mut planted) = (0, Vec::new());
        let mut takes_next = || {
            seen += 1;
            is_replaced(seen)
        };
        for (path, project, text) in &originals {
            let project = &mut workload.projects[*project];
            let own = project.with_linter(path, Syntax::of_any(path), false, |linter| {
                plant(linter, text, &mut takes_next)
            });
            project.set_text(path, Some(own.text.clone()));
            planted.push(own);
        }
        for ((path, project, _), planted) in originals.iter().zip(&planted) {
            let describe = |linter: &Linter| examples(linter, planted, stage);
            let project = &workload.projects[*project];
            terminal::print(project.with_linter(path, Syntax::of_any(path), false, describe))?;
        }
    }
    Ok(Exit::Clean)
}

fn parse<'a>(linter: &Linter, text: &'a str) -> Sheet<'a> {
    syntax::parse_with(text, linter.syntax, linter.path, linter.reading)
        .unwrap_or_else(|_| Sheet::new(text))
}

fn plant(linter: &Linter, text: &str, takes_next: &mut dyn FnMut() -> bool) -> Planted {
    let (sheet, theme) = (parse(linter, text), &linter.indexed.theme);
    let (mut edits, mut tokens) = (Vec::new(), FxHashMap::default());
    // Where the last edit ends, in the old text and in the new.
    let (mut old_end, mut new_end) = (0, 0);
    for usage in &sheet.var_uses {
        let Some(id) = theme.id(usage.name.of(text)) else { continue };
        let Some(color) = theme.tokens[id].paint(REFERENCE).filter(|own| own.in_srgb()) else {
            continue;
        };
        let is_plain = sheet.node(usage.node).kind == Kind::Declaration
            && !sheet.head(usage.node).starts_with("--");
        let span = with_wrapper(text, usage.span);
        if is_plain && span.start >= old_end && takes_next() {
            let (literal, start) = (color.to_string(), new_end + span.start - old_end);
            tokens.insert(start, id);
            (old_end, new_end) = (span.end, start + literal.len());
            edits.push((span, literal));
        }
    }
    let has_tokens = sheet.var_uses.iter().any(|own| theme.id(own.name.of(text)).is_some());
    Planted {
        text: splice(text, edits).map_or_else(|| text.to_owned(), |own| own.text),
        tokens,
        has_tokens,
    }
}

/// All of `hsl(var(--x))`, where the token holds a colour's numbers.
fn with_wrapper(text: &str, span: Span) -> Span {
    let is_wrapped = text[span.end..].starts_with(')')
        && ["rgb(", "hsl("].iter().any(|opening| text[..span.start].ends_with(opening));
    if is_wrapped { Span::new(span.start - "rgb(".len(), span.end + 1) } else { span }
}

fn examples(linter: &Linter, planted: &Planted, stage: &str) -> String {
    let (sheet, theme) = (parse(linter, &planted.text), &linter.indexed.theme);
    let (context, mut lines) = (linter.context(&sheet), String::new());
    for site in rules::reportable_sites(&sheet, theme, linter.settings, context.is_theme_file) {
        let tokens = site.color().map_or(&[][..], |color| theme.with_color(color));
        let was = planted.tokens.get(&site.span.start).copied();
        let varying = tokens.iter().find(|&&id| theme.tokens[id].varies());
        let Some(token) = was.or(varying.or(tokens.first()).copied()) else { continue };
        let placement = Placement::new(&context, site, token);
        let obstacle = safety::forbids(&placement).or_else(|| safety::needs_review(&placement));
        // A file without any token may never have been themed, so it kept nothing on purpose.
        let is_choice = was.is_some() || planted.has_tokens;
        if is_choice && !tokens.is_empty() && !site.is_for_dark && !site.property.starts_with("--")
        {
            let mut example = choose::example(&context, site, tokens);
            example["stage"] = stage.into();
            example["was"] = json!(was.map(|id| &*theme.tokens[id].name));
            example["obstacle"] = json!(obstacle.map(|own| own.to_string()));
            example["place"] = format!(
                "{} {{ {}: {} }}",
                sheet.selector(site.node),
                site.property,
                site.span.of(sheet.text)
            )
            .into();
            lines += &format!("{example}\n");
        }
    }
    lines
}
