//! The audit as one self-contained page. Its data goes in as JSON and is only ever shown as text.

use indexmap::IndexSet;
use serde_json::{Value as Json, json};

use super::{Audit, Status, Swatch};
use crate::base::color::Color;
use crate::model::theme::REFERENCE;
use crate::model::theme::Theme;

pub fn render(audit: &Audit) -> String {
    // Names repeat across tens of thousands of uses, so each is stored once.
    let mut strings: IndexSet<&str> = IndexSet::new();
    let mut uses = Vec::new();
    for (color, swatch) in audit.swatches.iter().enumerate() {
        for (file, usage) in &swatch.uses {
            let [path, selector, property, spelling] =
                [&file.path, &usage.selector, &usage.property, &usage.spelling]
                    .map(|text| strings.insert_full(text).0);
            uses.push([
                color,
                usage.status as usize,
                path,
                usage.position.line,
                usage.position.column,
                selector,
                property,
                spelling,
            ]);
        }
    }
    let color = |swatch: &Swatch| {
        let oklch = swatch.color.oklch();
        json!({
            "value": swatch.color.to_string(),
            "count": swatch.uses.len(),
            "family": swatch.color.family(),
            "hue": oklch.h.round(),
            "lightness": (oklch.l * 1000.0).round(),
            "tokens": audit.tokens_with(swatch.color),
        })
    };
    let theme = |theme: &&Theme| {
        let tokens =
            theme.tokens.iter().filter(|token| token.color(REFERENCE).is_some()).map(|token| {
                let values: Vec<_> = (0..theme.modes.len())
                    .map(|mode| token.color(mode).map(|color| color.to_string()))
                    .collect();
                json!({ "name": &*token.name, "values": values })
            });
        json!({ "modes": theme.modes.iter().map(|mode| mode.name.as_str()).collect::<Json>(), "tokens": tokens.collect::<Json>() })
    };
    let data = json!({
        "broken": super::broken::json(audit),
        "files": audit.files.len(),
        "statuses": Status::ALL.map(|status| status.names().1),
        "coverage": audit.coverage(),
        "folders": Vec::from_iter(audit.coverage_by_folder()),
        "colors": audit.swatches.iter().map(color).collect::<Json>(),
        "clusters": audit.clusters.iter().map(|members| json!({ "title": audit.describe(members), "members": members })).collect::<Json>(),
        "themes": audit.themes.iter().filter(|theme| !theme.tokens.is_empty()).map(theme).collect::<Json>(),
        "unused": audit.unused_tokens().iter().map(|token| &*token.name).collect::<Json>(),
        "pairs": pairs(audit),
        "strings": strings,
        "uses": uses,
    });
    include_str!("page/page.html")
        .replace("/* style */", include_str!("page/page.css"))
        .replace("/* script */", include_str!("page/page.js"))
        .replace("/* data */", &data.to_string().replace('<', "\\u003c"))
}

/// Each pair as it looks in each theme: text, background and their contrast.
fn pairs(audit: &Audit) -> Json {
    let plain = Theme::default();
    let theme =
        audit.themes.iter().copied().find(|theme| !theme.modes.is_empty()).unwrap_or(&plain);
    let mut modes: Vec<&str> = theme.modes.iter().map(|mode| mode.name.as_str()).collect();
    modes.extend(modes.is_empty().then_some("As written"));
    let mut rows = Vec::new();
    for ([text, background], count) in audit.pairs() {
        let sample = |mode: usize| {
            let canvas = if theme.modes.is_empty() { Color::WHITE } else { theme.backdrop(mode) };
            let (text, background) =
                (theme.color_of(text, mode)?, theme.color_of(background, mode)?.over(canvas));
            Some(json!([text.to_string(), background.to_string(), text.contrast_on(background)]))
        };
        if sample(REFERENCE).is_some() {
            let samples: Vec<Option<Json>> = (0..modes.len()).map(sample).collect();
            rows.push(json!({ "name": format!("{text} on {background}"), "count": count, "samples": samples }));
        }
    }
    json!({ "modes": modes, "rows": rows })
}
