//! CIEDE2000 and a search for the nearest colours under it.

use lightningcss::values::color::{SRGBLinear, XYZd65};
use palette::Srgb;
use palette::color_difference::Ciede2000;
use palette::white_point::D65;

use super::Color;

/// CIELAB under D65, the white point of sRGB.
#[derive(Clone, Copy, Debug)]
pub struct Lab {
    l: f32,
    a: f32,
    b: f32,
    chroma: f32,
}

impl From<Color> for Lab {
    fn from(color: Color) -> Self {
        let linear = match color.in_srgb() {
            // From bytes, palette looks the linear values up in a table.
            true => {
                let (r, g, b) = Srgb::<u8>::from(color.bytes()).into_linear().into_components();
                SRGBLinear { r, g, b, alpha: 1.0 }
            }
            false => SRGBLinear::from(color.srgb()),
        };
        let xyz = XYZd65::from(linear);
        let [x, y, z] = [xyz.x / 0.950_456, xyz.y, xyz.z / 1.089_058].map(|ratio| {
            if ratio > 216.0 / 24389.0 { ratio.cbrt() } else { (903.296_3 * ratio + 16.0) / 116.0 }
        });
        Self::new(116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z))
    }
}

fn length(x: f32, y: f32) -> f32 {
    (x * x + y * y).sqrt()
}

fn lightness_weight(mean: f32) -> f32 {
    let offset = (mean - 50.0).powi(2);
    1.0 + 0.015 * offset / (20.0 + offset).sqrt()
}

fn saturation(chroma: f32) -> f32 {
    let power = chroma.powi(7);
    (power / (power + 25f32.powi(7))).sqrt()
}

impl Lab {
    fn new(l: f32, a: f32, b: f32) -> Self {
        Self { l, a, b, chroma: length(a, b) }
    }

    /// CIEDE2000 with all three parametric weights at 1.
    pub fn distance(&self, other: &Self) -> f32 {
        let [own, other] = [self, other].map(|lab| palette::Lab::<D65>::new(lab.l, lab.a, lab.b));
        own.difference(other)
    }

    /// Whether the distance is certainly over `reach`, told without trigonometry.
    pub fn is_beyond(&self, other: &Self, reach: f32) -> bool {
        // The rotation term acts only on blues, and is at most 2 sin(60°) times chroma and hue.
        let rotation = if self.b >= 0.0 && other.b >= 0.0 { 0.01 } else { 1.74 };
        let plane = (self.a - other.a).powi(2) + (self.b - other.b).powi(2);
        let largest_weight = 1.0 + 0.045 * 0.75 * (self.chroma + other.chroma);
        if (1.0 - rotation / 2.0) * plane > (reach * largest_weight).powi(2) {
            return true;
        }
        let stretch = self.stretch(other);
        let [c1, c2] = [self, other].map(|lab| length(lab.a * stretch, lab.b));
        let turned =
            length((self.a - other.a) * stretch, self.b - other.b).powi(2) - (c2 - c1).powi(2);
        let chroma = (c2 - c1).abs() / (1.0 + 0.045 * (c1 + c2) / 2.0);
        // The weight of hue is below 1.6 at every angle.
        let hue = (turned.max(0.0).sqrt() / (1.0 + 0.015 * 1.6 * (c1 + c2) / 2.0))
            .max(rotation * chroma / 2.0);
        let lightness = (other.l - self.l) / lightness_weight((self.l + other.l) / 2.0);
        lightness.powi(2) + chroma.powi(2) + hue.powi(2) - rotation * chroma * hue
            > (reach + 0.01).powi(2)
    }

    fn stretch(&self, other: &Self) -> f32 {
        1.5 - 0.5 * saturation((self.chroma + other.chroma) / 2.0)
    }
}

/// Colours ordered by alpha and lightness, so that a search visits only a narrow band.
#[derive(Default)]
pub struct NearestColors(Vec<(Color, Lab)>);

impl NearestColors {
    pub fn new(colors: impl Iterator<Item = Color>) -> Self {
        let mut entries: Vec<_> = colors.map(|color| (color, Lab::from(color))).collect();
        // One integer compares fastest; the channels make the order the same on every run.
        entries.sort_by_cached_key(|(color, lab)| {
            let [red, green, blue] = color.bytes();
            u64::from(color.alpha) << 56
                | ((lab.l.max(0.0) * 1e6) as u32 as u64) << 24
                | u64::from(u32::from_be_bytes([0, red, green, blue]))
        });
        Self(entries)
    }

    /// Up to `count` colours of the same alpha within `radius`, nearest first.
    pub fn around(&self, color: Color, radius: f32, count: usize) -> Vec<(Color, f32)> {
        let from = self.0.partition_point(|(entry, _)| entry.alpha < color.alpha);
        let to = self.0.partition_point(|(entry, _)| entry.alpha <= color.alpha);
        let target = Lab::from(color);
        let peers = &self.0[from..to];
        let (darker, lighter) = peers.split_at(peers.partition_point(|(_, lab)| lab.l < target.l));

        let mut found: Vec<(Color, f32)> = Vec::new();
        let mut reach = radius;
        // A colour within the radius is under twice that away in lightness, so their mean is within it.
        let weight = lightness_weight(50.0 + (target.l - 50.0).abs() + radius).min(1.75);
        for step in 0..darker.len().max(lighter.len()) {
            let below = darker.len().checked_sub(step + 1).map(|index| &darker[index]);
            let mut in_band = false;
            for (entry, lab) in below.into_iter().chain(lighter.get(step)) {
                if (lab.l - target.l).abs() > reach * weight {
                    continue;
                }
                in_band = true;
                if target.is_beyond(lab, reach) {
                    continue;
                }
                let distance = target.distance(lab);
                if distance <= reach {
                    let place = found.partition_point(|&(_, other)| other <= distance);
                    found.insert(place, (*entry, distance));
                    found.truncate(count);
                    reach = found.get(count - 1).map_or(radius, |&(_, worst)| worst);
                }
            }
            if !in_band {
                break;
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Pairs from the test data of Sharma, Wu and Dalal (2005).
    #[test]
    fn matches_published_distances() {
        for ([l1, a1, b1], [l2, a2, b2], expected) in [
            ([50.0, 2.6772, -79.7751], [50.0, 0.0, -82.7485], 2.0425),
            ([50.0, 0.0, 0.0], [50.0, -1.0, 2.0], 2.3669),
            ([50.0, 2.5, 0.0], [73.0, 25.0, -18.0], 27.1492),
            ([60.2574, -34.0099, 36.2677], [60.4626, -34.1751, 39.4387], 1.2644),
        ] {
            let distance = Lab::new(l1, a1, b1).distance(&Lab::new(l2, a2, b2));
            assert!((distance - expected).abs() < 1e-3, "{distance} is not {expected}");
        }
    }

    #[test]
    fn the_search_agrees_with_trying_every_colour() {
        let scattered = |index: u32| {
            let [_, rgb @ ..] = index.wrapping_mul(2_654_435_761).to_be_bytes();
            Color { rgb: rgb.map(i16::from), alpha: 255 }
        };
        let nearest = NearestColors::new((0..500).map(scattered));
        for color in (500..700).map(scattered) {
            let best = (0..500).map(|index| color.distance(scattered(index))).fold(1e9, f32::min);
            assert_eq!(nearest.around(color, 100.0, 3)[0].1, best);
        }
    }
}
