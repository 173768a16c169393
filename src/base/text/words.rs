//! Splits names into words, by Style Dictionary's rules.

use serde::Deserialize;

/// `XMLHttp h1Title` gives `XML`, `Http`, `h1`, `Title`.
pub fn split(name: &str) -> impl Iterator<Item = &str> {
    let mut rest = name;
    std::iter::from_fn(move || {
        let (word, after) = first_word(rest);
        rest = after;
        (!word.is_empty()).then_some(word)
    })
}

/// The first word, and the text after it.
fn first_word(text: &str) -> (&str, &str) {
    // Most words are lower-case ASCII between hyphens, which their bytes alone show.
    let bytes = text.as_bytes();
    let mut start = 0;
    while start < bytes.len() && matches!(bytes[start], b'-' | b'.' | b' ' | b'_' | b':') {
        start += 1;
    }
    let mut end = start;
    while end < bytes.len() && matches!(bytes[end], b'a'..=b'z' | b'0'..=b'9') {
        end += 1;
    }
    if end > start && bytes.get(end).is_none_or(u8::is_ascii) {
        return (&text[start..end], &text[end..]);
    }
    let text = text.trim_start_matches(|character: char| !character.is_alphanumeric());
    text.split_at(first_word_length(text))
}

fn first_word_length(text: &str) -> usize {
    let mut characters = text.char_indices().peekable();
    let Some((_, mut previous)) = characters.next() else { return 0 };
    while let Some((index, character)) = characters.next() {
        let mut lower_follows = || characters.peek().is_some_and(|(_, next)| next.is_lowercase());
        let starts_word = character.is_uppercase() && (!previous.is_uppercase() || lower_follows());
        if starts_word || !character.is_alphanumeric() {
            return index;
        }
        previous = character;
    }
    text.len()
}

/// How the words of a token's path are joined into its CSS name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum NameStyle {
    /// `--color-brand-primary`
    #[default]
    Kebab,
    /// `--colorBrandPrimary`
    Camel,
    /// `--color_brand_primary`
    Snake,
    /// `--color-brandPrimary`: each part of the path as written.
    Preserve,
}

impl NameStyle {
    pub fn join<'a>(self, parts: impl IntoIterator<Item = &'a str>) -> String {
        let mut name = String::new();
        let separator = match self {
            Self::Kebab | Self::Preserve => "-",
            Self::Snake => "_",
            Self::Camel => "",
        };
        for part in parts {
            let mut push = |word: &str| {
                let is_first = name.is_empty();
                name.push_str(if is_first { "" } else { separator });
                for (index, character) in word.chars().enumerate() {
                    match self {
                        Self::Preserve => name.push(character),
                        Self::Camel if index == 0 && !is_first => {
                            name.extend(character.to_uppercase());
                        }
                        _ => name.extend(character.to_lowercase()),
                    }
                }
            };
            match self {
                Self::Preserve => part
                    .split(|c: char| !c.is_alphanumeric() && c != '_')
                    .filter(|word| !word.is_empty())
                    .for_each(&mut push),
                _ => split(part).for_each(&mut push),
            }
        }
        name
    }
}

pub fn kebab(name: &str) -> String {
    NameStyle::Kebab.join([name])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_match_style_dictionary() {
        for (written, built) in [
            ("brandPrimary", "brand-primary"),
            ("XMLHttp", "xml-http"),
            ("A100", "a100"),
            ("h1Title", "h1-title"),
            ("2xl", "2xl"),
            ("2XL", "2-xl"),
            ("1.5", "1-5"),
            ("myDS", "my-ds"),
            ("grünÄpfel·Öl", "grün-äpfel-öl"),
            ("a_b c", "a-b-c"),
            ("COLOR_BLUE500", "color-blue500"),
        ] {
            assert_eq!(kebab(written), built);
        }
        assert_eq!(NameStyle::Camel.join(["color", "brand-primary"]), "colorBrandPrimary");
    }
}
