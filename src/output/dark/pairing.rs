//! Decides, for text and its fill together, whether they change.
//!
//! As a rule every fill ends up dark and all text light, so that any text is readable on any fill,
//! whichever the markup puts together. The exception is a control that sets both itself:
//!
//! ```text
//! .bg-warning { background: #fc0 }                  darkens, since it inherits its text
//! .btn-warning { background: #fc0; color: #222 }    keeps both
//! .btn-warning:hover { background: #eb0 }           keeps it too, since that text lies on it
//! ```

use rustc_hash::FxHashMap;

use super::custom_properties::CustomProperties;
use super::rules::{Declaration, Rule};
use super::shades;
use crate::base::color::Color;
use crate::base::text::{contains_ignore_case, var, words};
use crate::model::lexicon;
use crate::model::role::Role;
use crate::model::syntax::Audience;
use crate::model::syntax::selector::{Part, Selector};
use crate::model::theme::{Mode, REFERENCE, Theme};

/// What one rule's colours become.
#[derive(Clone, Copy, Default)]
pub struct Shading {
    keeps_all: bool,
    /// Its text and its fill stay as they are.
    keeps_pair: bool,
    /// Its own background, if that is one opaque colour.
    fill: Option<Color>,
    has_light_text: bool,
    is_highlight: bool,
    is_thin: bool,
}

impl Shading {
    /// For a declaration whose comment says that it is the same in every theme.
    pub fn kept(self) -> Self {
        Self { keeps_all: true, ..self }
    }

    pub fn keeps_all(self) -> bool {
        self.keeps_all
    }

    /// A border or text in the colour of its own background cannot be seen, and stays so.
    pub fn role(self, color: Color, role: Role) -> Role {
        match role {
            Role::Text | Role::Border if self.fill == Some(color) && !self.is_thin => {
                Role::Background
            }
            Role::Background if self.is_thin => Role::Border,
            _ => role,
        }
    }

    pub fn dark(self, color: Color, role: Role) -> Color {
        match self.role(color, role) {
            _ if self.keeps_all => color,
            Role::Text | Role::Icon if self.keeps_pair => color,
            Role::Background if self.keeps_pair && !shades::is_surface(color) => color,
            // Under light text, a translucent background lies on a fill and not on the page.
            Role::Background if self.has_light_text && color.opacity() < 0.6 => color,
            Role::Background if self.is_highlight && color.family() == "yellow" => {
                shades::highlight(color)
            }
            role => shades::turned(color, role),
        }
    }
}

/// What a rule says of its text or of its fill.
#[derive(Clone, Copy, PartialEq)]
enum Layer {
    Literal(Color),
    /// A token that is the same in both themes.
    Steady(Color),
    /// A token that changes, a variable, or nothing at all, as `transparent` is.
    Other,
}

impl Layer {
    fn color(self) -> Option<Color> {
        match self {
            Self::Literal(color) | Self::Steady(color) => Some(color),
            Self::Other => None,
        }
    }

    /// Whether it is an opaque colour that need not turn dark, as a surface has to.
    fn is_fill(self) -> bool {
        self.color().is_some_and(|color| color.opacity() > 0.5 && !shades::is_surface(color))
    }
}

/// A selector whose text and fill stay.
struct Island<'a> {
    selector: &'a Selector,
    has_dark_text: bool,
}

pub struct Pairing<'a> {
    theme: &'a Theme,
    properties: &'a CustomProperties<'a>,
    /// By the name of the first part of the element that they style.
    islands: FxHashMap<&'a str, Vec<Island<'a>>>,
}

impl<'a> Pairing<'a> {
    pub fn of(rules: &[&'a Rule], properties: &'a CustomProperties, theme: &'a Theme) -> Self {
        let mut pairing = Self { theme, properties, islands: FxHashMap::default() };
        for rule in rules.iter().filter(|rule| rule.audience.is_none()) {
            let (texts, fills) = pairing.layers(rule);
            if !is_kept_pair(rule, &texts, &fills) {
                continue;
            }
            let has_dark_text = texts.iter().any(|text| text.color().is_some_and(shades::is_ink));
            for selector in rule.context.selectors() {
                let Some(first) = selector.subject().first() else { continue };
                let island = Island { selector, has_dark_text };
                pairing.islands.entry(first.name()).or_default().push(island);
            }
        }
        // With `.btn-plain { background: none }`, the dark text of `.btn` also lies on the page.
        let mut opened: Vec<&Selector> = Vec::new();
        for rule in rules.iter().filter(|rule| rule.audience.is_none()) {
            let (texts, fills) = pairing.layers(rule);
            if texts.is_empty() && !fills.iter().all(|fill| fill.is_fill()) {
                let around = rule.context.selectors().iter().flat_map(|own| pairing.around(own));
                opened.extend(around.filter(|own| own.has_dark_text).map(|own| own.selector));
            }
        }
        for islands in pairing.islands.values_mut() {
            islands.retain(|island| !opened.contains(&island.selector));
        }
        pairing
    }

    pub fn shading(&self, rule: &Rule) -> Shading {
        let (texts, fills) = self.layers(rule);
        let selectors = rule.context.selectors();
        let is_inside = !selectors.is_empty()
            && selectors.iter().all(|selector| !self.around(selector).is_empty());
        let sets_both = !texts.is_empty() && !fills.is_empty();
        let words: Vec<String> = rule.words().collect();
        let backgrounds = rule.declarations.iter().filter(|own| is_background(own));
        let backgrounds: Vec<&Declaration> = backgrounds.collect();
        let fill = match backgrounds.last().map(|last| self.layers_of(last)).as_deref() {
            Some([Layer::Literal(color)]) if color.alpha == 255 => Some(*color),
            _ => None,
        };
        let is_on_picture = !texts.is_empty()
            && !rule.is_for_page()
            && backgrounds.iter().any(|own| is_photograph(&own.value));
        Shading {
            keeps_all: matches!(rule.audience, Some(Audience::Print | Audience::Dark))
                || (!selectors.is_empty() && selectors.iter().all(is_for_qr_code)),
            keeps_pair: is_on_picture
                || (is_inside && (!sets_both || is_kept_pair(rule, &texts, &fills))),
            fill,
            has_light_text: !texts.is_empty()
                && texts.iter().all(|text| text.color().is_some_and(shades::is_light_text)),
            is_highlight: words.iter().any(|word| lexicon::is_highlight(word)),
            is_thin: rule.is_thin,
        }
    }

    /// The islands that this selector is inside of or a variant of: that of `.btn` for
    /// `.btn:hover`, `.btn .icon` and `.btn-large`.
    fn around(&self, selector: &Selector) -> Vec<&Island<'a>> {
        let is_variant = |own: &Part, base: &Part| match (own, base) {
            (Part::Class(own), Part::Class(base)) => {
                own.strip_prefix(&**base).is_some_and(|rest| rest.starts_with(['-', '_']))
            }
            _ => false,
        };
        let has = |wanted: &Part| {
            let mut parts = selector.lineage().flat_map(|compound| &compound.parts);
            parts.any(|own| own == wanted || is_variant(own, wanted))
        };
        let mut found = Vec::new();
        for name in selector.parts().map(Part::name) {
            let stems = name.match_indices(['-', '_']).map(|(at, _)| &name[..at]).chain([name]);
            let islands = stems.filter_map(|stem| self.islands.get(stem)).flatten();
            found.extend(islands.filter(|island| island.selector.parts().all(has)));
        }
        found
    }

    /// The rule's texts and its fills, with those that it puts in custom properties.
    fn layers(&self, rule: &Rule) -> (Vec<Layer>, Vec<Layer>) {
        let (mut texts, mut fills) = (Vec::new(), Vec::new());
        for declaration in &rule.declarations {
            let role = self.properties.main_role(&declaration.property);
            if declaration.property == "color" || role == Some(Role::Text) {
                texts.extend(self.layers_of(declaration));
            } else if is_background(declaration) || role == Some(Role::Background) {
                fills.extend(self.layers_of(declaration));
            }
        }
        (texts, fills)
    }

    fn layers_of(&self, declaration: &Declaration) -> Vec<Layer> {
        let dark = Mode::find(&self.theme.modes, "dark").unwrap_or(REFERENCE);
        let of_variable = |name: &str| {
            let token = self.theme.token(name)?;
            token.color(REFERENCE).filter(|light| token.color(dark) == Some(*light))
        };
        let literals = declaration.literals.iter().map(|literal| Layer::Literal(literal.color));
        let variables = var::references(&declaration.value)
            .map(|reference| of_variable(reference.name).map_or(Layer::Other, Layer::Steady));
        let mut layers: Vec<Layer> = literals.chain(variables).collect();
        if layers.is_empty() {
            layers.push(Color::parse(&declaration.value).map_or(Layer::Other, Layer::Literal));
        }
        layers
    }
}

fn is_background(declaration: &Declaration) -> bool {
    match declaration.property.as_str() {
        "background" | "background-color" => true,
        "background-image" => declaration.value != "none" && !declaration.value.starts_with("var"),
        _ => false,
    }
}

/// A picture that fills its box, as opposed to an icon or a tile.
fn is_photograph(value: &str) -> bool {
    contains_ignore_case(value, "url(") && contains_ignore_case(value, "cover")
}

/// A bright fill stays only on a control: a larger box holds text of every colour, and would glare.
/// Dark text also stays on a fill that is neither bright nor dark, where light text would be faint.
fn is_kept_pair(rule: &Rule, texts: &[Layer], fills: &[Layer]) -> bool {
    let is_known = !texts.is_empty() && texts.iter().all(|text| text.color().is_some());
    if !is_known || fills.is_empty() || !fills.iter().all(|fill| fill.is_fill()) {
        return false;
    }
    let has_bright = fills.iter().any(|fill| match *fill {
        Layer::Literal(color) => shades::is_bright(color),
        _ => false,
    });
    let is_steady_and_bright = |fill: &Layer| match *fill {
        Layer::Steady(color) => shades::is_bright(color),
        _ => false,
    };
    let is_legible_ink = |text: Color| {
        let is_legible = |fill: Color| text.contrast_on(fill.with_alpha(255)) >= 3.0;
        shades::is_ink(text) && fills.iter().filter_map(|fill| fill.color()).all(is_legible)
    };
    match has_bright {
        true => rule.context.selectors().iter().all(is_for_control),
        false => {
            fills.iter().any(is_steady_and_bright)
                || texts.iter().filter_map(|text| text.color()).any(is_legible_ink)
        }
    }
}

fn is_for_control(selector: &Selector) -> bool {
    let names = selector.subject().iter().map(Part::name);
    let mut words = names.flat_map(words::split);
    words.any(lexicon::is_control) || selector.subject().iter().any(|part| part.is("a"))
}

fn is_for_qr_code(selector: &Selector) -> bool {
    selector.subject().iter().flat_map(|part| words::split(part.name())).any(lexicon::is_qr_code)
        || (selector
            .subject()
            .iter()
            .any(|part| ["img", "canvas", "svg"].iter().any(|own| part.is(own)))
            && selector.parts().flat_map(|part| words::split(part.name())).any(lexicon::is_qr_code))
}
