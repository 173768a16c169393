//! What the words in an element's name say about the thing that it paints.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Thing {
    /// It shows an image, a colour or another document, which has a ground of its own.
    Picture,
    /// The moving part of a control, which is white in every theme.
    Knob,
    /// It dims what lies under it.
    Overlay,
    /// A small fill with a label, and not a part of the page.
    Chip,
}

/// `word` is in lower case.
pub fn thing(word: &str) -> Option<Thing> {
    Some(match word {
        "img" | "image" | "picture" | "svg" | "avatar" | "logo" | "favicon" | "barcode"
        | "captcha" | "iframe" | "canvas" | "video" | "player" | "embed" | "swatch"
        | "colorpicker" | "hue" | "saturation" => Thing::Picture,
        // No other word begins so, and the rest is often joined on, as in `qrcode`.
        _ if word.starts_with("qr") => Thing::Picture,
        "knob" | "thumb" | "handle" | "slider" | "switch" | "toggle" | "dot" | "checkmark"
        | "tick" | "ripple" => Thing::Knob,
        "overlay" | "backdrop" | "scrim" | "veil" | "mask" => Thing::Overlay,
        "button" | "btn" | "badge" | "label" | "tag" | "chip" | "pill" | "kbd" | "key"
        | "tooltip" | "toast" | "counter" => Thing::Chip,
        _ => return None,
    })
}
