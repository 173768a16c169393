//! A stylesheet's rules, as far as their colours go. They outlive the sheet's text, since what a
//! colour becomes depends on the rules of all the other sheets.

use std::sync::Arc;

use crate::base::color::Color;
use crate::base::text::{lowercase, var};
use crate::judging::rules::site_role;
use crate::model::role::Role;
use crate::model::syntax::selector::BlockContext;
use crate::model::syntax::{Audience, Content, Kind, NodeId, Sheet, Site, lexer};
use crate::model::theme::split_quantity;

/// A run of declarations in one block. A nested block begins a new run.
pub struct Rule {
    pub block: NodeId,
    pub context: Arc<BlockContext>,
    /// As in the config's `prefer`.
    pub selector: String,
    /// Set if it is for paper or for one theme alone.
    pub audience: Option<Audience>,
    /// It is for a class such as `.btn-light`, which only sounds like a theme.
    pub is_variant: bool,
    /// It is at most a few pixels high or wide, so its background draws a line.
    pub is_thin: bool,
    /// It stands for the classes of `<html>` or `<body>`.
    pub is_on_top_element: bool,
    pub declarations: Vec<Declaration>,
}

pub struct Declaration {
    pub node: NodeId,
    /// For a mixin's argument, the property that it ends up in.
    pub property: String,
    /// Without `!important` and comments.
    pub value: String,
    pub is_important: bool,
    pub literals: Vec<Literal>,
}

pub struct Literal {
    pub color: Color,
    /// The literal, or the preprocessor's variable that holds it.
    pub spelling: String,
    /// `None` in a custom property, whose role comes from its uses.
    pub role: Option<Role>,
    /// `--fix` may put a token in its place.
    pub wants_token: bool,
    /// Set if it is the whole value of one of Tailwind's classes.
    pub in_class: Option<InClass>,
}

#[derive(PartialEq)]
pub enum InClass {
    /// `gray-600` in `text-gray-600`.
    Named(String),
    InBrackets,
}

impl Declaration {
    pub fn is_custom(&self) -> bool {
        self.property.starts_with("--")
    }

    /// The custom properties that it reads.
    pub fn reads(&self) -> impl Iterator<Item = &str> {
        var::references(&self.value).map(|reference| reference.name)
    }
}

impl Rule {
    /// The words of its selectors, in lower case.
    pub fn words(&self) -> impl Iterator<Item = String> {
        let parts = self.context.selectors().iter().flat_map(|selector| selector.parts());
        parts.flat_map(|part| crate::base::text::words::split(part.name())).map(str::to_lowercase)
    }

    /// Whether it colours the whole page, whatever its classes.
    pub fn is_for_page(&self) -> bool {
        let is_page = |selector: &crate::model::syntax::selector::Selector| {
            selector.compounds.iter().all(|own| own.parts.len() == 1 && own.top_depth().is_some())
        };
        self.audience.is_none()
            && (self.is_on_top_element || self.context.selectors().iter().any(is_page))
    }
}

/// The rules that have a colour or may have one. `fixable` are the sites that could get a token,
/// with their colours, in the sheet's order.
pub fn read(sheet: &Sheet, fixable: &[(&Site, Color)]) -> Vec<Rule> {
    let mut rules: Vec<Rule> = Vec::new();
    for id in sheet.ids() {
        let declarations = declarations_of(sheet, id, fixable);
        if declarations.is_empty() {
            continue;
        }
        let block = sheet.node(id).parent;
        match rules.last_mut().filter(|rule| rule.block == block) {
            Some(rule) => rule.declarations.extend(declarations),
            None => {
                let is_variant = sheet.is_in_variant(id);
                rules.push(Rule {
                    block,
                    context: sheet.context(id),
                    selector: sheet.selector(id),
                    audience: sheet.audience(id).filter(|_| !is_variant),
                    is_variant,
                    is_thin: sheet.neighbours(id).any(|other| makes_thin(sheet, other)),
                    is_on_top_element: sheet.class(id).is_some()
                        && matches!(sheet.head(block), "html" | "body"),
                    declarations,
                });
            }
        }
    }
    rules
}

/// One for a declaration, and for a mixin's call one for each property that its arguments reach.
fn declarations_of(sheet: &Sheet, id: NodeId, fixable: &[(&Site, Color)]) -> Vec<Declaration> {
    let literal = |site: &Site| {
        let known = fixable.binary_search_by_key(&(site.node, site.span.start), |(own, _)| {
            (own.node, own.span.start)
        });
        let color = known.map_or(site.color(), |index| Some(fixable[index].1))?;
        Some(Literal {
            color,
            spelling: site.span.of(sheet.text).to_owned(),
            role: site_role(site),
            wants_token: known.is_ok(),
            in_class: sheet.class(id).and_then(|class| {
                class.utility.as_ref().map(|_| match site.content {
                    Content::Palette(_) => InClass::Named(sheet.value(id).to_owned()),
                    _ => InClass::InBrackets,
                })
            }),
        })
    };
    let (node, sites) = (sheet.node(id), sheet.sites_of(id));
    match node.kind {
        Kind::Declaration if may_paint(&sheet.property(id)) => {
            let (value, is_important) = sheet.bare_value(id);
            vec![Declaration {
                node: id,
                property: sheet.property(id).into_owned(),
                value: lexer::without_comments(value, node.dialect).trim().to_owned(),
                is_important,
                literals: sites.iter().filter_map(literal).collect(),
            }]
        }
        Kind::Include | Kind::Variable => {
            let passed_on = sites.iter().filter(|site| !site.destinations.is_empty());
            let declaration = |site: &Site| Declaration {
                node: id,
                property: site.final_property().to_owned(),
                value: site.span.of(sheet.text).to_owned(),
                is_important: false,
                literals: Vec::from_iter(literal(site)),
            };
            passed_on.map(declaration).collect()
        }
        _ => Vec::new(),
    }
}

fn may_paint(property: &str) -> bool {
    const NO_COLOR: [&str; 3] = ["radius", "collapse", "spacing"];
    let is_text_style = property.starts_with("text-")
        && !["shadow", "decoration", "color", "emphasis"].iter().any(|own| property.contains(own));
    property.starts_with("--")
        || matches!(property, "all" | "mix-blend-mode")
        || (Role::of_property(property).is_some()
            && !is_text_style
            && !NO_COLOR.iter().any(|ending| property.ends_with(ending)))
}

fn makes_thin(sheet: &Sheet, id: NodeId) -> bool {
    const THICKEST_LINE: f64 = 3.0;
    matches!(&*sheet.property(id), "height" | "width")
        && matches!(split_quantity(&lowercase(sheet.bare_value(id).0)),
            Some((pixels, "px")) if pixels > 0.0 && pixels <= THICKEST_LINE)
}
