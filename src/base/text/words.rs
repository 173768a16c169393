//! Splits names into words, by Style Dictionary's rules.

use serde::Deserialize;

/// `XMLHttp h1Title` gives `XML`, `Http`, `h1`, `Title`.
pub fn split(name: &str) -> impl Iterator<Item = &str> {
    name.split(|character: char| !character.is_alphanumeric()).flat_map(|mut run| {
        std::iter::from_fn(move || {
            let (word, rest) = run.split_at(first_word_length(run));
            run = rest;
            (!word.is_empty()).then_some(word)
        })
    })
}

fn first_word_length(run: &str) -> usize {
    if run.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit()) {
        return run.len();
    }
    let mut characters = run.char_indices().peekable();
    let Some((_, mut previous)) = characters.next() else { return 0 };
    while let Some((index, character)) = characters.next() {
        let lower_follows = characters.peek().is_some_and(|(_, next)| next.is_lowercase());
        if character.is_uppercase() && (!previous.is_uppercase() || lower_follows) {
            return index;
        }
        previous = character;
    }
    run.len()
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
            ("a_b c", "a-b-c"),
            ("COLOR_BLUE500", "color-blue500"),
        ] {
            assert_eq!(kebab(written), built);
        }
        assert_eq!(NameStyle::Camel.join(["color", "brand-primary"]), "colorBrandPrimary");
    }
}
