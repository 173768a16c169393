//! Three numbers are a colour only inside the right function, and the project shows which that is.

use super::Placement;
use crate::base::text::words;
use crate::judging::write::wrappers;
use crate::model::withheld::Withheld;

/// Less and Stylus have `rgb()` and `hsl()` functions of their own, which want numbers.
pub fn check_writable(placement: &Placement) -> Option<Withheld> {
    let is_unwritable = placement.token.channels.is_some() && placement.site.writing.is_evaluated;
    is_unwritable.then_some(Withheld::UnwritableChannels)
}

pub fn check(placement: &Placement) -> Option<Withheld> {
    let token = placement.token;
    let (form, _) = token.channels.as_ref()?;
    let seen: Vec<&str> = wrappers(placement.context, token).collect();
    let is_known = match seen[..] {
        // `0 0 0` could as well be a shadow's offsets.
        [] => {
            form.function == "hsl"
                || words::split(&token.name).any(|word| word.eq_ignore_ascii_case(form.function))
        }
        _ => seen.iter().all(|function| function.to_ascii_lowercase().starts_with(form.function)),
    };
    (!is_known).then(|| Withheld::UnknownChannels(token.name.clone()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn bare_numbers_need_a_use_or_a_name() {
        let case = || Case::css("a { color: #111 }").theme(":root { --ink: 17 17 17 }");
        case().gives(check, "which colour function");
        case().beside("b.css", "b { color: rgb(var(--ink) / 50%) }").passes(check);
        case()
            .beside("b.css", "b { color: lab(var(--ink)) }")
            .gives(check, "which colour function");
        Case::css("a { color: #111 }").theme(":root { --ink-rgb: 17 17 17 }").passes(check);
    }

    #[test]
    fn not_in_less() {
        Case::named("a.less", "a { color: #111 }")
            .theme(":root { --ink-rgb: 17 17 17 }")
            .gives(check_writable, "channels");
    }
}
