//! Reads the answer to the protocol's `DOMSnapshot.captureSnapshot`.
//!
//! It is three tables, stored by column: the nodes, the boxes that they are laid out in, and the
//! lines of text in those. Each string is an index into one list. Shadow roots are flattened.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::Deserialize;
use serde_json::Value as Json;

use super::{Element, Fill, NodeId, Rect, Rendering, Text};
use crate::base::color::Color;
use crate::base::text::{as_call, split_top_level};

/// The computed styles to ask for, in the order in which `Style::of` takes them.
pub const STYLES: [&str; 13] = [
    "display",
    "visibility",
    "opacity",
    "overflow-y",
    "filter",
    "mix-blend-mode",
    "background-color",
    "background-image",
    "background-clip",
    "color",
    "-webkit-text-fill-color",
    "fill",
    "font-size",
];

const ELEMENT_NODE: u8 = 1;
const TEXT_NODE: u8 = 3;
const IMAGES: [&str; 7] = ["img", "svg", "canvas", "video", "iframe", "embed", "object"];
const CONTROLS: [&str; 3] = ["input", "textarea", "select"];
const INPUTS_WITHOUT_TEXT: [&str; 5] = ["checkbox", "radio", "range", "color", "image"];

#[derive(Deserialize)]
struct Snapshot {
    documents: Vec<Document>,
    strings: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Document {
    nodes: Nodes,
    layout: Boxes,
    text_boxes: TextLines,
    content_width: f32,
    content_height: f32,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Nodes {
    parent_index: Vec<i64>,
    node_type: Vec<u8>,
    node_name: Vec<i64>,
    backend_node_id: Vec<NodeId>,
    /// Names and values in turn.
    attributes: Vec<Vec<i64>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Boxes {
    node_index: Vec<usize>,
    styles: Vec<Vec<i64>>,
    bounds: Vec<[f32; 4]>,
    text: Vec<i64>,
    paint_orders: Vec<u32>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct TextLines {
    layout_index: Vec<usize>,
    bounds: Vec<[f32; 4]>,
}

struct Style<'a> {
    is_inline: bool,
    is_visible: bool,
    opacity: f32,
    clips: bool,
    is_filtered: bool,
    background: &'a str,
    image: &'a str,
    /// The background is cut to the shape of the letters.
    fills_text: bool,
    color: &'a str,
    text_fill: &'a str,
    svg_fill: &'a str,
    is_large: bool,
}

impl<'a> Style<'a> {
    fn of(values: [&'a str; STYLES.len()]) -> Self {
        let [display, visibility, opacity, overflow, filter, blend, rest @ ..] = values;
        let [background, image, clip, color, text_fill, svg_fill, font_size] = rest;
        let keeps_colors = |filter: &str| {
            filter == "none" || filter.starts_with("drop-shadow(") || filter.starts_with("blur(")
        };
        Self {
            is_inline: display == "inline",
            is_visible: visibility == "visible",
            opacity: opacity.parse().unwrap_or(1.0),
            clips: overflow != "visible" && display != "inline",
            is_filtered: blend != "normal"
                || !split_top_level(filter, b' ').into_iter().all(keeps_colors),
            background,
            image,
            fills_text: clip.contains("text"),
            color,
            text_fill,
            svg_fill,
            is_large: font_size.trim_end_matches("px").parse().is_ok_and(|size: f32| size >= 24.0),
        }
    }
}

struct Reader<'a> {
    strings: &'a [String],
    document: &'a Document,
    colors: FxHashMap<&'a str, Option<Color>>,
    /// For each node, the element that it is, or that holds it.
    element_of: Vec<Option<usize>>,
    rendering: Rendering,
}

impl Rendering {
    /// `None` if the answer is not what the protocol promises.
    pub fn read(answer: Json, canvas: Color) -> Option<Self> {
        let Snapshot { documents, strings } = serde_json::from_value(answer).ok()?;
        let document = documents.first()?;
        let size = Rect::new([0.0, 0.0, document.content_width, document.content_height]);
        let mut reader = Reader {
            strings: &strings,
            document,
            colors: FxHashMap::default(),
            element_of: Vec::new(),
            rendering: Self { elements: Vec::new(), texts: Vec::new(), canvas, size },
        };
        (0..document.nodes.node_type.len()).try_for_each(|node| reader.add_node(node))?;
        let lines = document.text_boxes.layout_index.iter().zip(&document.text_boxes.bounds);
        let mut first_lines = FxHashMap::default();
        // A line that holds only a collapsed space has no width.
        for (&index, &bounds) in lines.filter(|(_, [_, _, width, _])| *width > 0.0) {
            first_lines.entry(index).or_insert(Rect::new(bounds));
        }
        for index in 0..document.layout.node_index.len() {
            reader.add_box(index, first_lines.get(&index).copied());
        }
        reader.rendering.pass_effects_down();
        Some(reader.rendering)
    }

    fn pass_effects_down(&mut self) {
        for index in 0..self.elements.len() {
            let Some(parent) = self.elements[index].parent else { continue };
            let Element { opacity, is_filtered, layer, .. } = self.elements[parent];
            let element = &mut self.elements[index];
            element.opacity *= opacity;
            element.is_filtered |= is_filtered;
            if element.rect.is_none() {
                element.layer = layer;
            }
        }
    }
}

impl<'a> Reader<'a> {
    /// The index of no string is -1.
    fn string(&self, index: i64) -> &'a str {
        usize::try_from(index)
            .ok()
            .and_then(|index| self.strings.get(index))
            .map_or("", |text| text)
    }

    fn color(&mut self, text: &'a str) -> Option<Color> {
        *self.colors.entry(text).or_insert_with(|| Color::parse(text))
    }

    fn tag(&self, node: usize) -> String {
        let name = self.document.nodes.node_name.get(node);
        name.map_or("", |&name| self.string(name)).to_ascii_lowercase()
    }

    fn attribute(&self, node: usize, name: &str) -> Option<&'a str> {
        let mut pairs = self.document.nodes.attributes.get(node)?.chunks_exact(2);
        pairs.find(|pair| self.string(pair[0]) == name).map(|pair| self.string(pair[1]))
    }

    fn add_node(&mut self, node: usize) -> Option<()> {
        let nodes = &self.document.nodes;
        let parent_node = usize::try_from(*nodes.parent_index.get(node)?).ok();
        let parent = parent_node.and_then(|parent| *self.element_of.get(parent)?);
        if nodes.node_type[node] != ELEMENT_NODE {
            self.element_of.push(parent);
            return Some(());
        }
        let (tag, above) = (self.tag(node), parent.map(|parent| &self.rendering.elements[parent]));
        let is_pseudo = tag.starts_with("::");
        let mut label = match above {
            Some(above) if is_pseudo => above.label.clone() + &tag,
            _ => tag.clone(),
        };
        label.extend(self.attribute(node, "id").into_iter().flat_map(|id| ["#", id]));
        let class = self.attribute(node, "class").unwrap_or_default();
        label.extend(class.split_whitespace().flat_map(|class| [".", class]));

        let attributes = nodes.attributes.get(node);
        let lineage = FxBuildHasher.hash_one((above.map(|own| own.lineage), &tag, attributes));
        let kind = FxBuildHasher.hash_one((above.map(|own| own.kind), &tag, class));
        let takes_focus = CONTROLS.contains(&&*tag)
            || matches!(&*tag, "a" | "button" | "summary")
            || ["tabindex", "contenteditable"]
                .iter()
                .any(|name| self.attribute(node, name).is_some());
        self.element_of.push(Some(self.rendering.elements.len()));
        self.rendering.elements.push(Element {
            id: *nodes.backend_node_id.get(node)?,
            parent,
            label,
            tag,
            class: class.to_owned(),
            lineage,
            kind,
            is_pseudo,
            takes_focus,
            opacity: 1.0,
            ..Element::default()
        });
        Some(())
    }

    fn add_box(&mut self, index: usize, first_line: Option<Rect>) -> Option<()> {
        let Document { nodes, layout, .. } = self.document;
        let node = layout.node_index[index];
        let (element, tag) = ((*self.element_of.get(node)?)?, self.tag(node));
        let values: [i64; STYLES.len()] = layout.styles.get(index)?[..].try_into().ok()?;
        let style = Style::of(values.map(|value| self.string(value)));
        let (mut content, mut line) = (self.string(*layout.text.get(index)?).trim(), first_line);

        // A pseudo-element has one box for itself, and after it one for its text.
        if nodes.node_type[node] != TEXT_NODE && self.rendering.elements[element].rect.is_none() {
            let rect = Rect::new(*layout.bounds.get(index)?);
            self.shape(element, &tag, &style, rect, *layout.paint_orders.get(index)?);
            let kind = self.attribute(node, "type").unwrap_or_default().to_ascii_lowercase();
            if CONTROLS.contains(&&*tag) && !INPUTS_WITHOUT_TEXT.contains(&&*kind) {
                // What is typed into it stays unread: it may be a password.
                (content, line) = ("…", Some(rect));
            }
        }
        let rect = line.filter(|_| style.is_visible && !content.is_empty() && tag != "::marker")?;
        let (property, value) = match self.rendering.elements[element].tag.as_str() {
            "text" | "tspan" | "textpath" => ("fill", style.svg_fill),
            _ if style.text_fill != style.color => ("-webkit-text-fill-color", style.text_fill),
            _ => ("color", style.color),
        };
        let color = self.color(value).filter(|color| color.alpha > 0 && !style.fills_text);
        self.rendering.texts.push(Text {
            id: *nodes.backend_node_id.get(node)?,
            element,
            content: content.to_owned(),
            rect,
            color,
            property,
            is_large: style.is_large,
            is_placeholder: false,
        });
        Some(())
    }

    fn shape(&mut self, index: usize, tag: &str, style: &Style<'a>, rect: Rect, layer: u32) {
        let fill = self.fill(tag, style);
        let elements = &mut self.rendering.elements;
        let is_root = elements[index].parent.is_none();
        let is_body = tag == "body" && elements[index].parent == Some(0);
        // The root's background covers the whole canvas, and the body's does if the root has none.
        let is_canvas = is_root || (is_body && elements[0].fill == Fill::None);
        let element = &mut elements[index];
        (element.rect, element.layer) =
            if is_canvas { (Some(Rect::EVERYWHERE), 0) } else { (Some(rect), layer) };
        element.fill = fill;
        element.opacity = style.opacity;
        element.is_inline = style.is_inline && fill != Fill::Image;
        element.clips = style.clips && !is_root && !is_body;
        element.is_filtered = style.is_filtered;
    }

    fn fill(&mut self, tag: &str, style: &Style<'a>) -> Fill {
        if !style.is_visible || style.fills_text {
            return Fill::None;
        }
        let color = self.color(style.background).filter(|color| color.alpha > 0);
        // The image of a control is its arrow or its icon, which lies beside the text.
        let is_icon = CONTROLS.contains(&tag) && !style.image.contains("gradient(");
        match style.image {
            _ if IMAGES.contains(&tag) => Fill::Image,
            image if image == "none" || is_icon => color.map_or(Fill::None, Fill::Color),
            image => mean_of_gradient(image, color).map_or(Fill::Image, Fill::Gradient),
        }
    }
}

/// The mean colour of one gradient over a background colour, if its stops are alike.
fn mean_of_gradient(image: &str, background: Option<Color>) -> Option<Color> {
    const MOST_CONTRAST: f64 = 2.0;
    let (_, arguments) = as_call(image).filter(|(name, _)| name.ends_with("gradient"))?;
    let words =
        split_top_level(arguments, b',').into_iter().flat_map(|stop| split_top_level(stop, b' '));
    let mut stops: Vec<Color> = words.filter_map(Color::parse).collect();
    if let Some(below) = background {
        // Over a translucent colour, what shows depends on more than this element.
        Some(()).filter(|()| below.alpha == 255)?;
        stops.iter_mut().for_each(|stop| *stop = stop.over(below));
    }
    let first = *stops.first()?;
    let is_alike = |stop: &Color| {
        let on = |page| stop.over(page).contrast_on(first.over(page)) <= MOST_CONTRAST;
        on(Color::WHITE) && on(Color::BLACK)
    };
    let weight: f32 = stops.iter().map(|stop| stop.opacity()).sum();
    let mean = [0, 1, 2].map(|channel| {
        let sum: f32 = stops.iter().map(|stop| stop.unit()[channel] * stop.opacity()).sum();
        sum / weight.max(f32::EPSILON)
    });
    stops.iter().all(is_alike).then(|| Color::from_unit(mean, weight / stops.len() as f32))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gentle_gradient_is_its_mean_and_any_other_image_is_unknown() {
        let mean = |image| mean_of_gradient(image, None).map(|color| color.to_string());
        let gentle = "linear-gradient(to top, rgb(250, 250, 250) 0%, rgb(240, 240, 240) 100%)";
        assert_eq!(mean(gentle).as_deref(), Some("#f5f5f5"));
        assert_eq!(mean("linear-gradient(rgb(0, 0, 0), rgb(255, 255, 255))"), None);
        assert_eq!(mean("linear-gradient(rgb(0, 0, 0), rgb(0, 0, 0)), url(\"a.png\")"), None);
        assert_eq!(mean("url(\"a.png\")"), None);
    }
}
