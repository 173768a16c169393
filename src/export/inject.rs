//! Puts the theme's CSS into an HTML page, where Themeizer's marker is.

use crate::text::{Span, strip_prefix_ignore_case};

/// Replaces the marker, or the element that an earlier run put there. `None` if there is neither.
pub fn inject(html: &str, css: &str) -> Option<String> {
    let marker = find_marker(html)?;
    let css = if html.contains("\r\n") {
        format!("\n{css}").replace('\n', "\r\n")
    } else {
        format!("\n{css}")
    };
    Some(format!(
        "{}<style data-type=\"themeizer\">{css}</style>{}",
        &html[..marker.start],
        &html[marker.end..]
    ))
}

fn find_marker(html: &str) -> Option<Span> {
    let lower = html.to_ascii_lowercase();
    let past = |from: usize, ending: &str| Some(from + lower[from..].find(ending)? + ending.len());
    let mut index = 0;
    loop {
        let start = past(index, "<")? - 1;
        let is = |name: &str| strip_prefix_ignore_case(&lower[start + 1..], name).is_some();
        index = match () {
            () if is("!--") => past(start, "-->")?,
            () if is("script") => past(start, "</script")?,
            () if is("style") => past(past(start, "</style")?, ">")?,
            () if is("meta") => past(start, ">")?,
            () => start + 1,
        };
        let tag = lower[start..index].split('>').next()?.replace(['"', '\'', ' '], "");
        if (is("meta") || is("style")) && tag.contains("data-type=themeizer") {
            return Some(Span::new(start, index));
        }
    }
}
