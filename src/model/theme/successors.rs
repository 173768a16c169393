//! The token to use in place of a deprecated one.

use rustc_hash::FxHashMap;

use super::{REFERENCE, Theme, Token};

/// A successor is the one living token that the reason names, else the one that it aliases.
pub fn find_successors(theme: &mut Theme) {
    if !theme.tokens.iter().any(Token::is_deprecated) {
        return;
    }
    let by_path: FxHashMap<String, usize> =
        theme.tokens.iter().enumerate().map(|(id, token)| (token.path().join("."), id)).collect();
    let is_living = |id: &usize| !theme.tokens[*id].is_deprecated();
    let successor = |token: &Token| {
        let reason = token.about.deprecation.as_ref()?;
        // A bare word such as "primary" may be prose, so a name needs a dot, dashes or braces.
        let mut named: Vec<usize> = reason
            .split(|c: char| c.is_whitespace() || "`'\"(),;".contains(c))
            .map(|word| word.trim_end_matches('.'))
            .filter(|word| word.contains(['.', '-', '{']) || *word == reason)
            .map(|word| word.trim_matches(['{', '}']))
            .filter_map(|word| {
                by_path
                    .get(word)
                    .copied()
                    .or_else(|| theme.id(&format!("--{}", word.trim_start_matches('-'))))
            })
            .filter(is_living)
            .collect();
        named.dedup();
        match named[..] {
            [only] => Some(only),
            [] => theme.id(token.value(REFERENCE)?.alias.as_ref()?).filter(is_living),
            _ => None,
        }
    };
    let successors: Vec<_> = theme.tokens.iter().map(successor).collect();
    for (token, successor) in theme.tokens.iter_mut().zip(successors) {
        token.successor = successor;
    }
}
