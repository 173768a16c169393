//! A stylesheet of custom properties.

use std::sync::Arc;

use cssparser::{Parser, ParserInput};
use rustc_hash::FxHashSet;

use super::{Content, Document, Opener};
use crate::base::error::Result;
use crate::base::limits;
use crate::base::text::{as_call, split_name, split_top_level, unquote};
use crate::model::syntax::selector::{self, Scope};
use crate::model::syntax::{self, Kind, NodeId, Sheet, lexer};
use crate::model::theme::compose::redefines;
use crate::model::theme::raw::{Notation, RawToken, Reading, Tokens};
use crate::model::theme::{Mode, Scheme};

/// Whether text of an unknown type declares a custom property in a block.
pub fn is_like(text: &str) -> bool {
    !text.trim_start().starts_with('{')
        && text.match_indices("--").any(|(at, _)| {
            text[..at].trim_end().ends_with(['{', ';', '/'])
                && split_name(&text[at..]).1.trim_start().starts_with(':')
        })
}

struct Block {
    scopes: Vec<Scope>,
    scheme: Option<Scheme>,
    tokens: Arc<Tokens>,
}

pub fn read(document: &Document, opener: &mut dyn Opener) -> Result<Reading> {
    let mut blocks = Vec::new();
    collect(document, opener, &mut vec![document.name.clone()], &mut blocks)?;

    let mut reading = Reading::default();
    let roots = || blocks.iter().filter(|block| block.scopes.contains(&Scope::Root));
    roots().for_each(|block| reading.add(None, block.tokens.clone()));
    let root_scheme = roots().find_map(|block| block.scheme).unwrap_or(Scheme::Light);
    reading.root_mode = Some(Mode::named(root_scheme.name()));

    let is_known = |scope: &Scope| matches!(scope, Scope::Root | Scope::Theme(_));
    let known_keys: FxHashSet<&str> =
        (blocks.iter().filter(|block| block.scopes.iter().any(is_known)))
            .flat_map(|block| &block.tokens.tokens)
            .map(|token| token.key.as_str())
            .collect();
    let axis = reading.new_axis();
    let mut tokens = blocks.iter().flat_map(|block| &block.tokens.tokens);
    if tokens.any(|token| crate::base::document::text(&token.value).contains("light-dark(")) {
        for name in ["light", "dark"] {
            reading.choice(axis, Mode::named(name));
        }
    }
    for block in &blocks {
        for scope in &block.scopes {
            let name = match scope {
                Scope::Theme(name) => name,
                // A class that adds variables of its own, or sets one of many, is a component.
                Scope::Class(name)
                    if known_keys.is_empty()
                        || (redefines(&block.tokens, &known_keys)
                            && block.tokens.tokens.len() >= (known_keys.len() / 4).min(8)) =>
                {
                    name
                }
                _ => continue,
            };
            let mode = Mode { name: name.clone(), scheme: block.scheme.or(Scheme::in_name(name)) };
            let when = reading.choice(axis, mode);
            reading.add(Some(when), block.tokens.clone());
        }
    }
    reading.axes.retain(|options| !options.is_empty());
    Ok(reading)
}

fn collect(
    document: &Document,
    opener: &mut dyn Opener,
    seen: &mut Vec<Arc<str>>,
    blocks: &mut Vec<Block>,
) -> Result<()> {
    let Content::Stylesheet(text, syntax) = &document.content else { return Ok(()) };
    let sheet =
        syntax::parse(text, *syntax).map_err(|error| document.error(error.describe(text)))?;
    for id in sheet.ids() {
        if let Some(reference) = imported_file(&sheet, id) {
            let imported = opener.open(&document.location, reference)?;
            if !seen.contains(&imported.name) {
                seen.push(imported.name.clone());
                if seen.len() > limits::ALIAS_DEPTH * 4 {
                    return Err(
                        document.error("it imports too many files; name their folder instead")
                    );
                }
                collect(&imported, opener, seen, blocks)?;
            }
        }
        blocks.extend(block(&sheet, id, &document.name));
    }
    Ok(())
}

/// A plain `@import` of a relative `.css` file; packages and web fonts are not the theme.
fn imported_file<'a>(sheet: &Sheet<'a>, id: NodeId) -> Option<&'a str> {
    let target = sheet.head(id).eq_ignore_ascii_case("@import").then(|| sheet.value(id))?;
    let path = unquote(as_call(target).map_or(target, |(_, inside)| inside.trim()));
    let is_relative = path.starts_with('.') || !path.contains('/');
    (is_relative && path.ends_with(".css")).then_some(path)
}

fn block(sheet: &Sheet, id: NodeId, origin: &Arc<str>) -> Option<Block> {
    let (mut tokens, mut scheme) = (Vec::new(), None);
    for child in sheet.children(id).filter(|&child| sheet.node(child).kind == Kind::Declaration) {
        let (written, value) = (sheet.head(child), sheet.bare_value(child).0);
        if written.eq_ignore_ascii_case("color-scheme") && !value.contains("light dark") {
            scheme = Scheme::in_name(value);
        }
        if !written.starts_with("--") || value == "initial" {
            continue;
        }
        let mut input = ParserInput::new(written);
        let Ok(name) = Parser::new(&mut input).parse_entirely(|parser| {
            Ok::<_, cssparser::ParseError<()>>(parser.expect_ident()?.to_string())
        }) else {
            continue;
        };
        let value = lexer::without_comments(value, sheet.node(child).dialect);
        let token = RawToken::at(vec![name[2..].to_owned()], value.into(), origin);
        tokens.push(RawToken {
            key: name.clone(),
            name: Some(name),
            notation: Notation::Css,
            ..token
        });
    }
    if tokens.is_empty() {
        return None;
    }
    Some(Block { scopes: scopes(sheet, id)?, scheme, tokens: Arc::new(tokens.into()) })
}

/// What a block applies to; `None` under a condition that is no theme, such as a breakpoint.
fn scopes(sheet: &Sheet, block: NodeId) -> Option<Vec<Scope>> {
    let (mut scopes, mut scheme) = (vec![Scope::Root], None);
    for id in std::iter::once(block).chain(sheet.ancestors(block)) {
        match (sheet.node(id).kind, sheet.head(id).to_ascii_lowercase().as_str()) {
            (Kind::Root, _) | (Kind::AtRule, "@layer" | "@theme") => {}
            (Kind::AtRule, "@media") => scheme = Some(selector::preferred_scheme(sheet.value(id))?),
            (Kind::AtRule, "@variant") => scheme = Some(Scheme::in_name(sheet.value(id))?.name()),
            (Kind::Rule, _) => {
                let own = split_top_level(sheet.head(id), b',').into_iter().map(selector::scope);
                let own: Vec<Scope> = own.filter(|scope| *scope != Scope::Other).collect();
                if scopes == [Scope::Root] {
                    scopes = own;
                } else if !own.contains(&Scope::Root) {
                    return None;
                }
            }
            _ => return None,
        }
    }
    if let Some(scheme) = scheme {
        for scope in &mut scopes {
            if !matches!(scope, Scope::Theme(name) if Scheme::in_name(name).is_some()) {
                *scope = Scope::Theme(scheme.into());
            }
        }
    }
    scopes.dedup();
    Some(scopes)
}
