//! What `no-broken-theme` finds, which the audit shows before anything else.

use serde_json::{Value as Json, json};

use super::Audit;
use crate::base::color::Color;
use crate::base::paint::Paint;
use crate::base::text::escape::terminal;
use crate::base::text::{Lines, Position};
use crate::model::finding::{Finding, Rule};

pub struct Broken {
    position: Position,
    message: String,
    /// The colour, and the one that it clashes with.
    colors: [Option<Color>; 2],
}

pub fn among(findings: &[Finding], lines: &Lines) -> Vec<Broken> {
    let describe = |finding: &Finding| Broken {
        position: lines.position(finding.span.start),
        message: finding.message.clone(),
        colors: [finding.color, finding.partner],
    };
    findings.iter().filter(|finding| finding.rule == Rule::NoBrokenTheme).map(describe).collect()
}

fn all<'a>(audit: &Audit<'a>) -> impl Iterator<Item = (&'a str, &'a Broken)> {
    audit.files.iter().flat_map(|file| file.broken.iter().map(|broken| (&*file.path, broken)))
}

pub fn lines(audit: &Audit, paint: Paint) -> Vec<String> {
    let line = |(path, Broken { position, message, colors }): (&str, &Broken)| {
        let swatches = colors.map(|color| paint.swatch(color)).concat();
        let (path, message) = (terminal(path), terminal(message));
        format!("  {swatches}{path}:{}:{}: {message}\n", position.line, position.column)
    };
    all(audit).map(line).collect()
}

pub fn json(audit: &Audit) -> Json {
    let entry = |(file, Broken { position, message, colors }): (&str, &Broken)| {
        let colors = Vec::from_iter(colors.iter().flatten().map(Color::to_string));
        json!({ "file": file, "line": position.line, "column": position.column, "text": message, "colors": colors })
    };
    all(audit).map(entry).collect()
}
