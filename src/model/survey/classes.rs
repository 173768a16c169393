//! What a file says about Tailwind's classes in others, which decides whether a fix can rename
//! them: those that it looks for on the page, and those that it shares an element with.

use std::path::Path;
use std::sync::LazyLock;

use aho_corasick::AhoCorasick;
use rustc_hash::FxHashSet;

use super::{Name, Note};
use crate::model::syntax::classes::Class;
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

/// The components on whose element the class meets classes from other files, each with whether it
/// is passed to that component or is the component's own.
pub fn components_of(class: &Class, text: &str, file: &Path) -> Vec<(String, bool)> {
    // `<BaseCard>`, `<base-card>` and base-card/index.vue are one component.
    let key = |name: &str| format!("<{}>", name.replace(['-', '_'], "").to_lowercase());
    let mut components = Vec::from_iter(class.passed_to.map(|tag| (key(tag.of(text)), true)));
    if let Some(name) = class.open_in {
        let is_index = file.file_stem().is_some_and(|stem| stem == "index");
        let stem =
            if is_index { file.parent().and_then(Path::file_name) } else { file.file_stem() };
        components.push((key(name.of(text)), false));
        components.push((key(&stem.unwrap_or_default().to_string_lossy()), false));
        components.dedup();
    }
    components
}

/// By component, the classes that are passed to it and those that it adds to them.
pub fn shared(sheet: &Sheet, file: &Path) -> Vec<(String, Note)> {
    let mut notes = Vec::new();
    for (_, class) in sheet.classes().filter(|(_, class)| class.utility.is_some()) {
        for (component, is_passed) in components_of(class, sheet.text, file) {
            let written = [class.variants, class.without_variants()].map(|own| own.of(sheet.text));
            let note = if is_passed { Note::PassedClass } else { Note::OwnClass };
            notes.push((component, note(written.concat())));
        }
    }
    notes
}
