//! One self-contained page: each page's themes side by side, with the faults marked and numbered.
//!
//! The pages are pictures and this one has no script, so nothing of theirs can run in it.

use super::{Group, Names, Screenshot};
use crate::base::paths;
use crate::base::text::escape::xml;
use crate::base::text::{Lines, counted};
use crate::judging::verify::{Fault, Problem, Sighting};
use crate::model::finding::{Finding, Severity};
use crate::model::rendered::{Rect, State};

/// More would hide the page under its marks.
const MOST_MARKS: usize = 40;

pub struct Shown<'a> {
    pub screenshots: &'a [Screenshot],
    pub warnings: &'a [String],
    pub failure: Option<&'a str>,
}

pub fn render(
    pages: &[Shown],
    found: &[(&Group, Finding)],
    names: &Names,
    summary: &str,
) -> String {
    let mut html = format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n\
         <title>Theme check</title>\n\
         <!-- huelint-disable -- this page may lie in the project that it describes -->\n\
         <style>\n{}</style>\n<header><h1>Theme check</h1><p>{}</p></header>\n",
        include_str!("page.css"),
        xml(summary)
    );
    for (index, page) in pages.iter().enumerate() {
        let is_here = |(_, (group, _)): &(usize, &(&Group, Finding))| {
            group.sightings.iter().any(|own| own.0 == index)
        };
        let here: Vec<_> = (1..).zip(found).filter(is_here).collect();
        let verdict = match (page.failure, here.len()) {
            (Some(_), _) => "not checked".to_owned(),
            (None, 0) => "no problems".to_owned(),
            (None, count) => counted(count, "problem"),
        };
        html +=
            &format!("<section>\n<h2>{} <small>{verdict}</small></h2>\n", xml(names.pages[index]));
        for note in page.failure.into_iter().chain(page.warnings.iter().map(String::as_str)) {
            html += &format!("<p class=\"note\">{}</p>\n", xml(note));
        }
        html += "<div class=\"page\"><ol>\n";
        html.extend(
            here.iter().map(|&(number, (group, finding))| item(index, number, group, finding)),
        );
        html += "</ol><div class=\"themes\">\n";
        for shot in page.screenshots {
            let name = xml(names.modes[shot.mode]);
            let (width, height) = (shot.area.width(), shot.area.height());
            html += &format!(
                "<figure><figcaption>{name}</figcaption><div><img alt=\"The page in {name}\" width=\"{width}\" height=\"{height}\" src=\"data:image/webp;base64,{}\">\n",
                xml(&shot.webp)
            );
            html.extend(
                here.iter()
                    .map(|&(number, (group, finding))| marks(index, number, group, finding, shot)),
            );
            html += "</div></figure>\n";
        }
        html += "</div></div></section>\n";
    }
    html
}

fn class_of(finding: &Finding) -> &'static str {
    if finding.severity == Severity::Error { "error" } else { "warning" }
}

fn item(page: usize, number: usize, group: &Group, finding: &Finding) -> String {
    let place = &group.place;
    let line = Lines::new(&place.text).line(place.span.start);
    let code = place.span.of(&place.text);
    let mut samples = String::new();
    if let Problem::Colors { pair, .. } = &group.example().1.problem {
        for seen in [pair.reference, pair.themed] {
            let content = if pair.text.is_some() { "Aa" } else { "■" };
            samples += &format!(
                "<samp style=\"color:{};background:{}\">{content}</samp>",
                seen.front, seen.back
            );
        }
    }
    format!(
        "<li id=\"f{page}-{number}\" class=\"{}\"><b>{number}</b><div><strong>{}:{line}</strong>{samples}<code>{}</code>{}</div></li>\n",
        class_of(finding),
        xml(&paths::display(&place.path)),
        xml(&code[..code.floor_char_boundary(160)]),
        xml(&finding.message),
    )
}

fn marks(
    page: usize,
    number: usize,
    group: &Group,
    finding: &Finding,
    shot: &Screenshot,
) -> String {
    let is_shown = |(own_page, sighting): &&(usize, Sighting)| {
        let is_whole_page =
            matches!(sighting.problem, Problem::Colors { fault: Fault::LightPage, .. });
        *own_page == page && sighting.mode == shot.mode && !is_whole_page
    };
    let (mut html, mut marked) = (String::new(), Vec::<Rect>::new());
    for (_, sighting) in group.sightings.iter().filter(is_shown) {
        let Some(rect) = sighting.rect.map(|rect| rect.within(shot.area)) else { continue };
        if rect.area() == 0.0 || marked.len() == MOST_MARKS || marked.contains(&rect) {
            continue;
        }
        let (width, height) = (shot.area.width() / 100.0, shot.area.height() / 100.0);
        html += &format!(
            "<a href=\"#f{page}-{number}\" class=\"{}{}\" title=\"{number}: {}\" style=\"left:{:.3}%;top:{:.3}%;width:{:.3}%;height:{:.3}%\">{}</a>\n",
            class_of(finding),
            if sighting.state == State::Rest { "" } else { " state" },
            xml(&sighting.label),
            rect.left / width,
            rect.top / height,
            rect.width() / width,
            rect.height() / height,
            if marked.is_empty() { format!("<b>{number}</b>") } else { String::new() },
        );
        marked.push(rect);
    }
    html
}
