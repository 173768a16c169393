//! Brings a colour into sRGB, by <https://www.w3.org/TR/css-color-4/#binsearch>.
//!
//! lightningcss has an earlier draft of this search, which stops several steps too soon.

use lightningcss::values::color::{ColorSpace, OKLAB, OKLCH, SRGB};

use super::Color;

/// The difference in Oklab that can just be seen.
const NOTICEABLE: f32 = 0.02;
const PRECISION: f32 = 0.0001;

impl Color {
    /// Keeps lightness and hue, and lowers the chroma until clipping can no longer be seen.
    pub fn within_srgb(color: SRGB) -> Self {
        let origin = OKLCH::from(color).resolve_missing();
        let clip = |own: SRGB| SRGB {
            r: own.r.clamp(0.0, 1.0),
            g: own.g.clamp(0.0, 1.0),
            b: own.b.clamp(0.0, 1.0),
            ..own
        };
        let error = |own: SRGB| {
            let [a, b] = [own, clip(own)].map(OKLAB::from);
            ((a.l - b.l).powi(2) + (a.a - b.a).powi(2) + (a.b - b.b).powi(2)).sqrt()
        };
        let mut current = color;
        let (mut low, mut high) = (0.0, if error(color) < NOTICEABLE { 0.0 } else { origin.c });
        while high - low > PRECISION {
            let chroma = (low + high) / 2.0;
            current = OKLCH { c: chroma, ..origin }.into();
            match error(current) {
                error if error >= NOTICEABLE => high = chroma,
                error if NOTICEABLE - error < PRECISION => break,
                _ => low = chroma,
            }
        }
        Self::from_srgb(clip(current))
    }
}
