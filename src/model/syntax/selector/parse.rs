//! Reads one selector with `parcel_selectors`, and writes out its alternatives.
//!
//! `a:is(.b, .c .d)` gives `a.b` and `.c a.d`. Any pseudo-class or pseudo-element is accepted,
//! since frameworks add their own.

use std::fmt;

use cssparser::{CowRcStr, ParseError, Parser, ParserInput, SourceLocation, ToCss};
use parcel_selectors::attr::ParsedAttrSelectorOperation;
use parcel_selectors::parser::{
    self, Component, NestingRequirement, ParseErrorRecovery, SelectorList, SelectorParseErrorKind,
};

use super::{Combinator, Compound, Part, Selector};
use crate::base::limits;
use crate::base::text::{lowercase, nests_deeper_than};

/// `None` if the text is no selector list, or is past a limit.
pub fn parse(text: &str) -> Option<Vec<Selector>> {
    if text.len() > limits::SELECTOR_BYTES || nests_deeper_than(text, limits::SELECTOR_NESTING) {
        return None;
    }
    // A nested rule in a mixin may begin with a combinator, and one around others may end with it.
    const COMBINATORS: [char; 3] = ['>', '+', '~'];
    let text = text.trim();
    if text.starts_with(COMBINATORS) {
        return parse(&format!("* {text}"));
    }
    let mut input = ParserInput::new(text.trim_end_matches(COMBINATORS));
    let (recovery, nesting) = (ParseErrorRecovery::DiscardList, NestingRequirement::None);
    let list = SelectorList::parse(&Grammar, &mut Parser::new(&mut input), recovery, nesting);
    alternatives_of_all(&list.ok()?.0)
}

type Parsed<'i> = parser::Selector<'i, Grammar>;

fn alternatives_of_all(list: &[Parsed]) -> Option<Vec<Selector>> {
    let mut all = Vec::new();
    for parsed in list {
        all.extend(alternatives(parsed)?);
        if all.len() > limits::SELECTOR_ALTERNATIVES {
            return None;
        }
    }
    Some(all)
}

fn alternatives(parsed: &Parsed) -> Option<Vec<Selector>> {
    // A project's selectors stay in memory, so their lists get no more room than they need.
    let components = parsed.iter_raw_match_order().as_slice();
    let mut first =
        Vec::with_capacity(1 + components.iter().filter(|own| own.is_combinator()).count());
    first.push(Compound::default());
    let mut all = vec![Selector { compounds: first, specificity: parsed.specificity() }];
    // The crate keeps compounds from right to left, and the parts of each from left to right.
    for compound in components.split_inclusive(Component::is_combinator).rev() {
        let (parts, combinator) = match compound {
            [parts @ .., Component::Combinator(combinator)] => (parts, combinator_of(*combinator)),
            parts => (parts, None),
        };
        if let Some(combinator) = combinator {
            for selector in &mut all {
                selector.compounds.push(Compound { combinator, parts: Vec::new() });
            }
        }
        for compound in all.iter_mut().filter_map(|own| own.compounds.last_mut()) {
            compound.parts.reserve_exact(parts.len());
        }
        for component in parts {
            match meaning(component)? {
                Meaning::Nothing => {}
                Meaning::Part(part) => add(&mut all, part),
                Meaning::OneOf(options) => all = combined(&all, &options)?,
            }
        }
    }
    Some(all)
}

fn add(all: &mut [Selector], part: Part) {
    let Some((last, others)) = all.split_last_mut() else { return };
    for compound in others.iter_mut().filter_map(|selector| selector.compounds.last_mut()) {
        compound.parts.push(part.clone());
    }
    if let Some(compound) = last.compounds.last_mut() {
        compound.parts.push(part);
    }
}

/// Each option's own element joins the compound that is being read, and its ancestors go before.
fn combined(all: &[Selector], options: &[Selector]) -> Option<Vec<Selector>> {
    if all.len() * options.len() > limits::SELECTOR_ALTERNATIVES {
        return None;
    }
    let mut combined = Vec::new();
    for selector in all {
        for option in options {
            let mut compounds = selector.compounds.clone();
            let mut own = compounds.pop()?;
            let (subject, ancestors) = option.compounds.split_last()?;
            own.parts.extend(subject.parts.iter().cloned());
            if !ancestors.is_empty() {
                own.combinator = subject.combinator;
            }
            compounds.extend(ancestors.iter().cloned());
            compounds.push(own);
            combined.push(Selector { compounds, specificity: selector.specificity });
        }
    }
    Some(combined)
}

/// `None` before a pseudo-element, which stays in the compound of its element.
fn combinator_of(combinator: parser::Combinator) -> Option<Combinator> {
    use parser::Combinator as Parsed;
    match combinator {
        Parsed::Child => Some(Combinator::Child),
        Parsed::NextSibling => Some(Combinator::NextSibling),
        Parsed::LaterSibling => Some(Combinator::LaterSibling),
        Parsed::Descendant | Parsed::Deep | Parsed::DeepDescendant => Some(Combinator::Descendant),
        Parsed::PseudoElement | Parsed::SlotAssignment | Parsed::Part => None,
    }
}

enum Meaning {
    Nothing,
    Part(Part),
    OneOf(Vec<Selector>),
}

fn meaning(component: &Component<Grammar>) -> Option<Meaning> {
    let attribute = |name: &Name, operator: String, value: &str| {
        Part::Attribute([&lowercase(&name.0), &*operator, value].concat().into())
    };
    Some(Meaning::Part(match component {
        Component::LocalName(name) => Part::Element((*name.lower_name.0).into()),
        Component::Class(name) => Part::Class((*name.0).into()),
        Component::ID(name) => Part::Id((*name.0).into()),
        Component::AttributeInNoNamespaceExists { local_name, .. } => {
            attribute(local_name, String::new(), "")
        }
        Component::AttributeInNoNamespace { local_name, operator, value, .. } => {
            attribute(local_name, operator.to_css_string(), &value.0)
        }
        Component::AttributeOther(other) => match &other.operation {
            ParsedAttrSelectorOperation::Exists => attribute(&other.local_name, String::new(), ""),
            ParsedAttrSelectorOperation::WithValue { operator, expected_value, .. } => {
                attribute(&other.local_name, operator.to_css_string(), &expected_value.0)
            }
        },
        Component::Is(list) | Component::Where(list) | Component::Any(_, list) => {
            return Some(Meaning::OneOf(alternatives_of_all(list)?));
        }
        Component::Negation(list) => Part::Not(alternatives_of_all(list)?.into()),
        Component::Has(list) => Part::Has(alternatives_of_all(list)?.into()),
        Component::NonTSPseudoClass(pseudo) => return pseudo_class(pseudo),
        Component::PseudoElement(pseudo) => Part::PseudoElement(pseudo.to_css_string().into()),
        Component::Root | Component::Empty | Component::Nth(_) | Component::NthOf(_) => {
            Part::PseudoClass(component.to_css_string().trim_start_matches(':').into())
        }
        Component::Host(inner) => {
            let mut options = match inner {
                Some(inner) => alternatives(inner)?,
                None => parse("*")?,
            };
            add(&mut options, Part::PseudoClass("host".into()));
            return Some(Meaning::OneOf(options));
        }
        _ => return Some(Meaning::Nothing),
    }))
}

/// Scoped styles wrap a selector in these, which changes nothing about the element.
fn pseudo_class(pseudo: &Pseudo) -> Option<Meaning> {
    Some(match (&*pseudo.name, pseudo.argument) {
        ("global" | "local", None) => Meaning::Nothing,
        ("global" | "local" | "matches", Some(inner)) => Meaning::OneOf(parse(inner)?),
        ("deep" | "slotted", Some(inner)) => {
            let mut options = parse(inner)?;
            options.iter_mut().for_each(|own| own.compounds.insert(0, Compound::default()));
            Meaning::OneOf(options)
        }
        ("host-context", Some(inner)) => {
            let mut options = parse(inner)?;
            add(&mut options, Part::PseudoClass("host".into()));
            Meaning::OneOf(options)
        }
        ("extend", Some(_)) => Meaning::Nothing,
        _ => Meaning::Part(Part::PseudoClass(pseudo.to_css_string().into())),
    })
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Grammar;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Name<'i>(CowRcStr<'i>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Pseudo<'i> {
    name: String,
    argument: Option<&'i str>,
}

impl<'i> From<CowRcStr<'i>> for Name<'i> {
    fn from(text: CowRcStr<'i>) -> Self {
        Self(text)
    }
}

impl ToCss for Name<'_> {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl ToCss for Pseudo<'_> {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        out.write_str(&self.name)?;
        self.argument.map_or(Ok(()), |argument| write!(out, "({argument})"))
    }
}

impl<'i> Pseudo<'i> {
    fn new(name: &str, arguments: Option<&mut Parser<'i, '_>>) -> Self {
        let argument = arguments.map(|parser| {
            let start = parser.position();
            while parser.next().is_ok() {}
            parser.slice_from(start).trim()
        });
        Self { name: name.to_ascii_lowercase(), argument }
    }
}

impl<'i> parser::SelectorImpl<'i> for Grammar {
    type ExtraMatchingData = ();
    type AttrValue = Name<'i>;
    type Identifier = Name<'i>;
    type LocalName = Name<'i>;
    type NamespaceUrl = Name<'i>;
    type NamespacePrefix = Name<'i>;
    type BorrowedNamespaceUrl = Name<'i>;
    type BorrowedLocalName = Name<'i>;
    type NonTSPseudoClass = Pseudo<'i>;
    type VendorPrefix = Name<'i>;
    type PseudoElement = Pseudo<'i>;
}

impl<'i> parser::NonTSPseudoClass<'i> for Pseudo<'i> {
    type Impl = Grammar;

    fn is_active_or_hover(&self) -> bool {
        false
    }

    /// That lets it follow a pseudo-element.
    fn is_user_action_state(&self) -> bool {
        true
    }
}

impl<'i> parser::PseudoElement<'i> for Pseudo<'i> {
    type Impl = Grammar;

    fn accepts_state_pseudo_classes(&self) -> bool {
        true
    }

    /// That lets anything follow it.
    fn is_unknown(&self) -> bool {
        true
    }
}

type Outcome<'i> = Result<Pseudo<'i>, ParseError<'i, SelectorParseErrorKind<'i>>>;

impl<'i> parser::Parser<'i> for Grammar {
    type Impl = Self;
    type Error = SelectorParseErrorKind<'i>;

    fn parse_is_and_where(&self) -> bool {
        true
    }

    fn is_and_where_error_recovery(&self) -> ParseErrorRecovery {
        ParseErrorRecovery::DiscardList
    }

    fn parse_host(&self) -> bool {
        true
    }

    fn namespace_for_prefix(&self, prefix: &Name<'i>) -> Option<Name<'i>> {
        Some(prefix.clone())
    }

    fn parse_non_ts_pseudo_class(&self, _: SourceLocation, name: CowRcStr<'i>) -> Outcome<'i> {
        Ok(Pseudo::new(&name, None))
    }

    fn parse_pseudo_element(&self, _: SourceLocation, name: CowRcStr<'i>) -> Outcome<'i> {
        Ok(Pseudo::new(&name, None))
    }

    fn parse_non_ts_functional_pseudo_class(
        &self,
        name: CowRcStr<'i>,
        arguments: &mut Parser<'i, '_>,
    ) -> Outcome<'i> {
        Ok(Pseudo::new(&name, Some(arguments)))
    }

    fn parse_functional_pseudo_element(
        &self,
        name: CowRcStr<'i>,
        arguments: &mut Parser<'i, '_>,
    ) -> Outcome<'i> {
        Ok(Pseudo::new(&name, Some(arguments)))
    }
}
