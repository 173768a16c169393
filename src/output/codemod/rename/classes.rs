//! Finds the Tailwind classes for one colour. Like Tailwind, it takes any word for a class.

use super::{Language, Mention, may_become};
use crate::base::text::{Span, is_name_byte};
use crate::model::syntax::classes::{Tailwind, utilities};

/// A colour's old and new name in classes: `brand`, as in `hover:bg-brand/50`.
pub struct ClassRename {
    pub old: String,
    pub new: String,
}

impl ClassRename {
    /// Each mention is the colour's name alone. A class that has another meaning with either name,
    /// as `text-base` has, is doubtful.
    pub fn find(&self, text: &str, language: Language, tailwind: &Tailwind) -> Vec<Mention> {
        let mut mentions = Vec::new();
        for word in text.split(|c: char| c.is_ascii() && !is_name_byte(c as u8)) {
            let span = Span::of_slice(text, word);
            let (before, after) = (&text[..span.start], &text[span.end..]);
            let name = Span::new(span.end.saturating_sub(self.old.len()), span.end);
            if word == self.old && is_in_theme_call(before) && !after.starts_with('.') {
                mentions.push(Mention { span, is_certain: true });
            }
            let class = word.strip_prefix(&tailwind.prefix).and_then(utilities::split);
            let Some((utility, value)) = class else { continue };
            let Some(utility) = tailwind.utility(utility) else { continue };
            if let Some(length) = may_become(value, after, &self.old) {
                mentions.push(Mention {
                    span: Span::new(span.start, span.end + length),
                    is_certain: false,
                });
            } else if value == self.old && may_be_class(before, after, language) {
                let is_plain = |name: &str| !tailwind.has_other_meaning(utility, name);
                let is_certain = is_plain(&self.old) && is_plain(&self.new);
                mentions.push(Mention { span: if is_certain { name } else { span }, is_certain });
            }
        }
        mentions
    }

    /// The key of version 3's `brand: 'var(--brand)'` in its config, if it is written just once.
    pub fn key_in_config(&self, config: &str, variable: &str) -> Option<Span> {
        let mut keys = config.match_indices(&self.old).filter_map(|(start, key)| {
            let (before, after) = (&config[..start], &config[start + key.len()..]);
            let quotes = usize::from(before.ends_with(['"', '\'']));
            let value = after.get(quotes..)?.trim_start().strip_prefix(':')?.trim_start();
            let string = value.strip_prefix(['"', '\''])?.split(['"', '\'']).next()?;
            let begins_entry = before[..start - quotes].ends_with([' ', '\t', '\n', '{', ',']);
            let is_it = begins_entry && string.contains(&format!("({variable})"));
            is_it.then(|| Span::new(start - quotes, start + key.len() + quotes))
        });
        keys.next().filter(|_| keys.next().is_none())
    }
}

/// As in `theme('colors.brand')`.
fn is_in_theme_call(before: &str) -> bool {
    let call = before.strip_suffix("colors.").map(|call| call.trim_end_matches(['"', '\'']));
    call.is_some_and(|call| call.ends_with("theme("))
}

/// Not a path (`./bg-brand.png`), a preprocessor's name (`$bg-brand`), or an id.
fn may_be_class(before: &str, after: &str, language: Language) -> bool {
    const LONGEST_STATEMENT: usize = 2000;
    if language == Language::Stylesheet {
        let near =
            &before[before.floor_char_boundary(before.len().saturating_sub(LONGEST_STATEMENT))..];
        let statement = near.rsplit([';', '{', '}']).next().unwrap_or_default();
        return before.ends_with('.')
            || before.ends_with("\\:")
            || statement.contains("@apply")
            || statement.contains("@source inline");
    }
    let is_file = after.strip_prefix('.').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    let is_other_name = ["id=", "for=", "name="]
        .iter()
        .any(|attribute| before.trim_end_matches(['"', '\'']).ends_with(attribute));
    !is_file && !is_other_name && !before.ends_with(['/', '$', '@', '#'])
}
