//! The classes that a file looks for on the page, and that a fix therefore cannot rename.

use std::sync::LazyLock;

use aho_corasick::AhoCorasick;
use rustc_hash::FxHashSet;

use super::Name;
use crate::model::syntax::selector::{Part, Selector};
use crate::model::syntax::{Kind, Sheet};

/// The calls, in the DOM and in jQuery, whose result depends on the classes that an element has.
const LOOK_UPS: [&str; 14] = [
    "classList.remove(",
    "classList.toggle(",
    "classList.replace(",
    "classList.contains(",
    "className.replace(",
    "className.includes(",
    ".removeClass(",
    ".toggleClass(",
    ".hasClass(",
    ".querySelector(",
    ".querySelectorAll(",
    ".getElementsByClassName(",
    ".closest(",
    "$(",
];

pub fn looked_for(sheet: &Sheet) -> FxHashSet<Name> {
    let mut classes = FxHashSet::default();
    if !is_tailwinds_output(sheet) {
        add_from_selectors(sheet, &mut classes);
    }
    // A test looks at the page, and does not change it.
    if !sheet.lacks_variables {
        add_from_calls(sheet.text, &mut classes);
    }
    classes
}

/// It has a rule for every class that is in use, and the next build replaces it.
fn is_tailwinds_output(sheet: &Sheet) -> bool {
    let is_internal = |name: &str| name == "--tw-bg-opacity" || name == "--tw-text-opacity";
    sheet.text.contains("! tailwindcss v")
        || sheet.definitions.iter().any(|&id| is_internal(sheet.head(id)))
}

fn add_from_selectors(sheet: &Sheet, classes: &mut FxHashSet<Name>) {
    for rule in sheet.ids().filter(|&id| sheet.node(id).kind == Kind::Rule) {
        let context = sheet.context_inside(rule);
        let mut pending: Vec<&Selector> = context.selectors().iter().collect();
        while let Some(selector) = pending.pop() {
            for part in selector.parts() {
                match part {
                    Part::Class(name) => drop(classes.insert(Name::of(name))),
                    // `[class~="bg-[#fff]"]` saves escaping the class.
                    Part::Attribute(test) if test.starts_with("class") => {
                        classes.extend(test.split_once('=').map(|(_, name)| Name::of(name)));
                    }
                    Part::Not(inner) | Part::Has(inner) => pending.extend(inner),
                    _ => {}
                }
            }
        }
    }
}

/// `tab.classList.remove('bg-white', 'text-black')` gives both classes, and `$('a.on')` gives `on`.
fn add_from_calls(text: &str, classes: &mut FxHashSet<Name>) {
    static FINDER: LazyLock<Option<AhoCorasick>> =
        LazyLock::new(|| AhoCorasick::new(LOOK_UPS).ok());
    for call in FINDER.iter().flat_map(|finder| finder.find_iter(text)) {
        let arguments = text[call.end()..].split([')', '(']).next().unwrap_or_default();
        let words = arguments.split(|c: char| c.is_whitespace() || "'\"`,.>".contains(c));
        classes.extend(words.map(|word| Name::of(&word.replace('\\', ""))));
    }
}
