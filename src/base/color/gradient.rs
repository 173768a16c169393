//! Gradients reduced to what decides whether two of them paint the same.

use lightningcss::printer::PrinterOptions;
use lightningcss::traits::ToCss;
use lightningcss::values::gradient::{self as css, GradientItem, LineDirection};
use lightningcss::values::length::LengthPercentage;
use lightningcss::values::position::{HorizontalPositionKeyword, VerticalPositionKeyword};
use lightningcss::vendor_prefix::VendorPrefix;

use super::{Color, parse_value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Linear,
    Radial,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Gradient {
    pub shape: Shape,
    /// The angle, or the radial shape and centre, in one spelling.
    pub direction: String,
    /// Colours with their positions in hundredths of a percent.
    pub stops: Vec<(Color, i32)>,
}

impl Gradient {
    /// A standard linear or radial gradient of fixed colours at percentages.
    pub fn parse(text: &str) -> Option<Self> {
        let (shape, direction, items) = match parse_value(text)? {
            css::Gradient::Linear(linear) if linear.vendor_prefix == VendorPrefix::None => {
                (Shape::Linear, angle(&linear.direction)?, linear.items)
            }
            css::Gradient::Radial(radial) if radial.vendor_prefix == VendorPrefix::None => {
                let direction =
                    format!("{} at {}", print(&radial.shape)?, print(&radial.position)?);
                (Shape::Radial, direction, radial.items)
            }
            _ => return None,
        };
        Some(Self { shape, direction, stops: stops(&items)? })
    }
}

fn print(value: &impl ToCss) -> Option<String> {
    value.to_css_string(PrinterOptions { minify: true, ..PrinterOptions::default() }).ok()
}

fn angle(direction: &LineDirection) -> Option<String> {
    let degrees = match direction {
        LineDirection::Angle(angle) => angle.to_degrees(),
        LineDirection::Vertical(VerticalPositionKeyword::Top) => 0.0,
        LineDirection::Horizontal(HorizontalPositionKeyword::Right) => 90.0,
        LineDirection::Vertical(VerticalPositionKeyword::Bottom) => 180.0,
        LineDirection::Horizontal(HorizontalPositionKeyword::Left) => 270.0,
        LineDirection::Corner { horizontal, vertical } => {
            return Some(format!("to {} {}", print(vertical)?, print(horizontal)?));
        }
    };
    Some(format!("{}deg", (degrees.rem_euclid(360.0) * 100.0).round().abs() / 100.0))
}

fn stops(items: &[GradientItem<LengthPercentage>]) -> Option<Vec<(Color, i32)>> {
    let mut written = Vec::with_capacity(items.len());
    for item in items {
        let GradientItem::ColorStop(stop) = item else { return None };
        let position = match &stop.position {
            None => None,
            Some(LengthPercentage::Percentage(share)) => Some(share.0),
            Some(LengthPercentage::Dimension(length)) if length.to_px() == Some(0.0) => Some(0.0),
            Some(_) => return None,
        };
        written.push((Color::from_css(&stop.color)?, position));
    }
    written.first_mut()?.1.get_or_insert(0.0);
    written.last_mut()?.1.get_or_insert(1.0);

    // Stops without a position are spread evenly between their placed neighbours.
    let placed: Vec<(usize, f32)> =
        written.iter().enumerate().filter_map(|(i, stop)| Some((i, stop.1?))).collect();
    for pair in placed.windows(2) {
        let [(from, start), (to, end)] = [pair[0], pair[1]];
        for (offset, stop) in written[from..to].iter_mut().enumerate() {
            stop.1 = Some(start + (end - start) * offset as f32 / (to - from) as f32);
        }
    }
    written.into_iter().map(|(color, at)| Some((color, (at? * 1e4).round() as i32))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_gradient_are_equal() {
        let short = Gradient::parse("linear-gradient(red, #0f0, blue)").unwrap();
        let long = Gradient::parse("linear-gradient(.5turn, #f00 0, lime 50%, #00f 100%)").unwrap();
        assert_eq!(short, long);
        let upward = Gradient::parse("linear-gradient(0, red, #0f0, blue)").unwrap();
        assert_eq!(upward.stops, short.stops);
        assert_ne!(upward.direction, short.direction);
    }
}
