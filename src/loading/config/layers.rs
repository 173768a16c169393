//! Lays the config's top level, or one of its overrides, over the settings.

use super::file::{Override, Preference};
use crate::base::color::Color;
use crate::model::settings::{LARGEST_TOLERANCE, Preferred, Settings};

pub fn apply(settings: &mut Settings, layer: &Override) -> Result<(), String> {
    let color = |key: &str, written: &str| {
        Color::parse(written).ok_or_else(|| format!("`{key}`: `{written}` is not a colour"))
    };
    layer.rules.iter().for_each(|(&rule, &severity)| settings.set_severity(rule, severity));
    for written in layer.allow_colors.all() {
        settings.allowed_colors.push(color("allowColors", written)?);
    }
    if !layer.allow_properties.all().is_empty() {
        let lower = |name: &String| {
            if name.starts_with("--") { name.clone() } else { name.to_lowercase() }
        };
        let names: Vec<String> = layer.allow_properties.all().iter().map(lower).collect();
        let globs = crate::base::paths::glob_set(names.iter().map(String::as_str));
        settings
            .allowed_properties
            .push(globs.map_err(|cause| format!("`allowProperties`: {cause}"))?);
    }
    for (written, preference) in &layer.prefer {
        let preferred = settings.prefer.entry(color("prefer", written)?).or_default();
        match preference {
            Preference::Always(token) => preferred.insert(Preferred::ANY, token)?,
            Preference::ByUse(tokens) => {
                tokens.iter().try_for_each(|(key, token)| preferred.insert(key, token))?
            }
        }
    }
    settings.tolerance = layer.tolerance.unwrap_or(settings.tolerance);
    settings.keep_fallback = layer.keep_fallback.unwrap_or(settings.keep_fallback);
    if !(0.0..=LARGEST_TOLERANCE).contains(&settings.tolerance) {
        return Err(format!("`tolerance` must be from 0 to {LARGEST_TOLERANCE}"));
    }
    Ok(())
}
