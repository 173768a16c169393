//! The names that a browser knows. A script's look-alikes, such as a diagram's `style.fillColor`
//! or Pixi's `<pixiText>`, are read by code that has no `var()`.

const HTML: &str = "a abbr address area article aside audio b bdi bdo big blockquote body br \
    button canvas caption center cite code col colgroup data datalist dd del details dfn dialog \
    div dl dt em embed fieldset figcaption figure font footer form h1 h2 h3 h4 h5 h6 header hgroup \
    hr html i iframe img input ins kbd label legend li main map mark math menu meter nav object ol \
    optgroup option output p picture pre progress q rp rt ruby s samp search section select slot \
    small span strong sub summary sup svg table tbody td textarea tfoot th thead time tr u ul var \
    video";

const INSIDE_SVG: &str = "circle clipPath defs ellipse feDropShadow feFlood filter foreignObject g \
    image line linearGradient marker mask path pattern polygon polyline radialGradient rect stop \
    symbol text textPath tspan use";

/// What comes before `-color` in CSS's properties, apart from the sides of a border.
const COLORED: &str = "accent background border caret column-rule flood lighting outline row-rule \
    scrollbar stop tap-highlight text-decoration text-emphasis text-fill text-stroke";

fn is_in(list: &str, name: &str) -> bool {
    list.split(' ').any(|known| known == name)
}

/// An HTML element, or a custom one.
pub fn is_html(tag: &str) -> bool {
    is_in(HTML, tag) || tag.contains('-')
}

pub fn is_inside_svg(tag: &str) -> bool {
    is_in(INSIDE_SVG, tag)
}

/// Whether a name ends like a property for a colour, and CSS has no such property.
pub fn is_made_up(property: &str) -> bool {
    use crate::model::syntax::property::{is_line_shorthand, unprefixed};
    let Some(start) = unprefixed(property).strip_suffix("-color") else { return false };
    !property.starts_with("--") && !is_in(COLORED, start) && !is_line_shorthand(start)
}
