//! Identifiers that are valid and distinct, whatever the tokens are called.

use rustc_hash::FxHashSet;

use crate::base::text::words::NameStyle;

pub struct Identifiers {
    style: NameStyle,
    /// In lower case, since some tools and file systems do not tell cases apart.
    taken: FxHashSet<String>,
}

impl Identifiers {
    /// `reserved` holds the language's keywords, separated by spaces.
    pub fn new(style: NameStyle, reserved: &str) -> Self {
        Self { style, taken: reserved.split_whitespace().map(str::to_lowercase).collect() }
    }

    pub fn has(&self, identifier: &str) -> bool {
        self.taken.contains(&identifier.to_lowercase())
    }

    /// Keeps the spelling of a name that is valid and free.
    pub fn exactly(&mut self, name: &str) -> String {
        let is_valid = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if is_valid && self.taken.insert(name.to_lowercase()) {
            name.to_owned()
        } else {
            self.next(name)
        }
    }

    pub fn next(&mut self, name: &str) -> String {
        let ascii = name.replace(|character: char| !character.is_ascii(), " ");
        let starts_with_letter = ascii
            .trim_start_matches(|c: char| !c.is_ascii_alphanumeric())
            .starts_with(char::is_alphabetic);
        let lead = if starts_with_letter { "" } else { "token" };
        let mut identifier = self.style.join([lead, &ascii]);
        for number in 2.. {
            if self.taken.insert(identifier.to_lowercase()) {
                break;
            }
            // Many equal names skip ahead, so that they do not each try every number.
            let number = if number > 9 { self.taken.len() + number } else { number };
            identifier = self.style.join([lead, &ascii, &number.to_string()]);
        }
        identifier
    }
}

pub fn capitalized(identifier: &str) -> String {
    let (first, rest) = identifier.split_at_checked(1).unwrap_or_default();
    first.to_uppercase() + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keywords_digits_and_clashes_get_valid_names() {
        let mut names = Identifiers::new(NameStyle::Camel, "class");
        let all = ["--class", "--2xl", "--a-b", "--a_b", "--色"].map(|name| names.next(name));
        assert_eq!(all, ["class2", "token2xl", "aB", "aB2", "token"]);
    }
}
