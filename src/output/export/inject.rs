//! Puts the theme's CSS into an HTML page, where Themeizer's marker is.

use crate::base::text::Span;
use crate::model::syntax::{self, Host, Syntax};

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
    let page = syntax::parse(html, Syntax::Markup(Host::Html)).ok()?;
    let marker = page.elements.iter().find(|element| {
        let kind = element.attribute("data-type", html).unwrap_or_default();
        matches!(element.name.as_str(), "meta" | "style")
            && kind.trim_end_matches('/').eq_ignore_ascii_case("themeizer")
    })?;
    if marker.name == "meta" {
        return Some(marker.span);
    }
    let end_tag = html[marker.span.end..].find('>')? + 1;
    Some(Span::new(marker.span.start, marker.span.end + end_tag))
}
