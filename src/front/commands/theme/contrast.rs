//! `huelint theme contrast`

use serde_json::{Value as Json, json};

use crate::base::error::{Exit, Result};
use crate::base::paint::{BAD, CAUTION, GOOD, Paint};
use crate::base::text::counted;
use crate::base::text::escape::terminal as inert;
use crate::front::cli::{TextOrJson, ThemeArgs};
use crate::judging::choose::Chooser;
use crate::model::theme::Theme;
use crate::output::compare::contrast::Level;
use crate::output::compare::contrast::{Measurement, gaps, infer_pairs, measure};
use crate::platform::terminal;

pub fn run(arguments: &ThemeArgs, level: Option<Level>, format: TextOrJson) -> Result<Exit> {
    let (config, theme) = super::configured(arguments)?;
    let mut pairs = config.file.contrast.pairs.clone();
    if pairs.is_empty() {
        pairs = infer_pairs(&theme, &Chooser::new(&theme).prefix);
    }
    if pairs.is_empty() {
        terminal::warn(
            "no pairs can be told from the tokens' names; list them under `contrast` in huelint.json",
        );
    }
    let mut measured = Vec::new();
    for pair in &pairs {
        measured.extend(
            measure(&theme, pair, level.unwrap_or(config.file.contrast.level))
                .map_err(|cause| config.error(cause))?,
        );
    }
    terminal::print(match format {
        TextOrJson::String => text(&theme, &measured, terminal::stdout_paint()),
        TextOrJson::Json => json(&theme, &measured),
    })?;
    Ok(if measured.iter().all(Measurement::passes) { Exit::Clean } else { Exit::Problems })
}

fn text(theme: &Theme, measured: &[Measurement], paint: Paint) -> String {
    let mut output = String::new();
    for measurement in measured {
        let Measurement { pair, mode, text, background, ratio, required } = measurement;
        let verdict = if measurement.passes() {
            paint.styled(GOOD, "pass")
        } else {
            paint.styled(BAD, "FAIL")
        };
        let [text, background] = [(text, &pair.text), (background, &pair.background)]
            .map(|(color, name)| paint.swatch(Some(*color)) + &inert(name));
        output += &format!("{verdict} {ratio:5.2}  {text} on {background} in {}", inert(mode));
        if !measurement.passes() {
            output += &format!("; it needs {required}");
            output.extend(measurement.suggestion().map(|color| {
                format!(", which text in {}{color} reaches", paint.swatch(Some(color)))
            }));
        }
        output.push('\n');
    }
    for (token, modes) in gaps(theme) {
        output += &format!(
            "{} {} is missing in {}\n",
            paint.styled(CAUTION, "gap "),
            inert(&token.name),
            inert(&modes.join(", "))
        );
    }
    let failures = measured.iter().filter(|measurement| !measurement.passes()).count();
    output + &format!("\n{failures} of {} failed.\n", counted(measured.len(), "check"))
}

fn json(theme: &Theme, measured: &[Measurement]) -> String {
    let pair = |measurement: &Measurement| {
        json!({
            "theme": measurement.mode,
            "text": measurement.pair.text,
            "background": measurement.pair.background,
            "ratio": measurement.ratio,
            "required": measurement.required,
            "passes": measurement.passes(),
            "suggestion": measurement.suggestion().map(|color| color.to_string()),
        })
    };
    let missing: Json = gaps(theme)
        .map(|(token, modes)| json!({ "name": &*token.name, "themes": modes }))
        .collect();
    crate::base::document::pretty(
        &json!({ "pairs": measured.iter().map(pair).collect::<Json>(), "missing": missing }),
    )
}
