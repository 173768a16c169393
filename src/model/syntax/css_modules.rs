//! In a CSS module, `@value white: #fafafa` makes `white` a name of the author's own.

use rustc_hash::FxHashSet;

use super::{Kind, Sheet};
use crate::base::text::split_name;

pub(super) fn drop_shadowed_sites(sheet: &mut Sheet) {
    if memchr::memmem::find(sheet.text.as_bytes(), b"@value").is_none() {
        return;
    }
    let mut defined = FxHashSet::default();
    for node in sheet.nodes.iter().filter(|node| node.kind == Kind::Variable) {
        if sheet.text[..node.head.start].trim_end().ends_with("@value") {
            defined.extend(names(&sheet.text[node.head.start..node.value.end.max(node.head.end)]));
        }
    }
    sheet.sites.retain(|site| !defined.contains(site.span.of(sheet.text)));
}

/// `red: #f00` gives `red`, and `tan, a as navy from "./b.css"` gives `tan` and `navy`.
fn names(prelude: &str) -> Vec<&str> {
    match prelude.rsplit_once(" from ") {
        Some((list, _)) => {
            let list = list.trim_matches(['(', ')']).split(',');
            list.filter_map(|item| item.split_whitespace().next_back()).collect()
        }
        None => vec![split_name(prelude).0],
    }
}

#[cfg(test)]
mod tests {
    use crate::model::syntax::{self, Syntax};

    #[test]
    fn a_defined_or_imported_word_is_no_colour() {
        let css = "@value red: 1px; @value tan, blue as navy from './b.css';
            a { border-color: red tan navy blue }";
        let sheet = syntax::parse(css, Syntax::CSS).unwrap();
        assert_eq!(Vec::from_iter(sheet.sites.iter().map(|site| site.span.of(css))), ["blue"]);
    }
}
