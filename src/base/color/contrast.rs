//! WCAG 2 contrast: <https://www.w3.org/TR/WCAG22/#dfn-contrast-ratio>.

use lightningcss::values::color::{ColorSpace, OKLCH, SRGB};
use palette::color_difference::Wcag21RelativeContrast;
use palette::{LinSrgb, Srgb};

use super::Color;

/// WCAG's lowest bar: level AA for large text and for icons.
pub const READABLE: f64 = 3.0;
/// Level AA for text of ordinary size.
pub const AA: f64 = 4.5;

impl Color {
    /// This colour painted over an opaque backdrop.
    pub fn over(self, backdrop: Self) -> Self {
        let (top, below, opacity) = (self.unit(), backdrop.unit(), self.opacity());
        Self::from_unit([0, 1, 2].map(|i| top[i] * opacity + below[i] * (1.0 - opacity)), 1.0)
    }

    /// The ratio of this text colour on an opaque background, cut (never rounded up) to 2 decimals.
    pub fn contrast_on(self, background: Self) -> f64 {
        let text = if self.alpha == 255 { self } else { self.over(background) };
        let [text, back] = [text, background].map(|color| color.luminance() + 0.05);
        (text.max(back) / text.min(back) * 100.0 + 1e-9).floor() / 100.0
    }

    fn luminance(self) -> f64 {
        // From bytes, palette looks the linear values up in a table.
        let linear: LinSrgb<f64> = Srgb::<u8>::from(self.bytes()).into_linear();
        linear.relative_luminance().luma
    }

    /// The closest colour of the same hue that reaches `ratio` on `background`.
    pub fn nearest_passing(self, background: Self, ratio: f64) -> Option<Self> {
        const STEPS: u16 = 1000;
        let start = self.over(background).oklch();
        (1..=STEPS)
            .flat_map(|step| [-1.0, 1.0].map(|way| way * f32::from(step) / f32::from(STEPS)))
            .map(|shift| OKLCH { l: (start.l + shift).clamp(0.0, 1.0), ..start })
            .map(|shifted| Self::from_srgb(SRGB::from(shifted).resolve()))
            .find(|candidate| candidate.contrast_on(background) >= ratio)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lightest_grey_that_passes_on_white() {
        let grey = |hex| Color::from_hex(hex).unwrap();
        assert_eq!(grey("767676").contrast_on(Color::WHITE), 4.54);
        assert_eq!(Color::BLACK.contrast_on(Color::WHITE), 21.0);
        assert_eq!(grey("999").nearest_passing(Color::WHITE, 4.5), Some(grey("767676")));
    }
}
