//! Resolved values as JSON and as TypeScript.

use serde_json::{Map, Value as Json};

use super::{Export, Identifiers, NOTICE};
use crate::base::document::pretty;
use crate::base::text::words::NameStyle;

/// `{"THEME": {"--name": "value"}}`, the reference theme first.
pub fn json(export: &Export) -> String {
    let values = |mode: usize| -> Map<String, Json> {
        let tokens = export.tokens.iter();
        tokens
            .filter_map(|token| {
                Some((token.name.to_string(), export.css(token, token.value(mode)?).into()))
            })
            .collect()
    };
    pretty(
        &export
            .theme
            .modes
            .iter()
            .enumerate()
            .map(|(index, mode)| (mode.name.clone(), Json::from(values(index))))
            .collect(),
    )
}

/// A string literal that is also safe inside a `<script>` element.
fn string(text: &str) -> String {
    Json::from(text)
        .to_string()
        .replace('<', "\\u003c")
        .replace('\u{2028}', "\\u2028")
        .replace('\u{2029}', "\\u2029")
}

pub fn typescript(export: &Export) -> String {
    let mut identifiers = Identifiers::new(NameStyle::Camel, "");
    let named: Vec<_> =
        export.tokens.iter().map(|token| (token, identifiers.next(&token.name))).collect();
    let mut code = format!(
        "// {NOTICE}\n\n/** Each token's variable, which follows the active theme. */\nexport const vars = {{\n"
    );
    for (token, name) in &named {
        code += &format!(
            "{}  {name}: {},\n",
            export.comment(token, "  /**", " */"),
            string(&token.var())
        );
    }
    code += "} as const;\n\n/** Each token's value in each theme. */\nexport const themes = {\n";
    for (index, mode) in export.theme.modes.iter().enumerate() {
        // Only a computed key makes a property called __proto__.
        let key = if mode.name == "__proto__" {
            format!("[{}]", string(&mode.name))
        } else {
            string(&mode.name)
        };
        code += &format!("  {key}: {{\n");
        for (token, name) in &named {
            code.extend(
                token
                    .value(index)
                    .map(|value| format!("    {name}: {},\n", string(&export.css(token, value)))),
            );
        }
        code += "  },\n";
    }
    code + "} as const;\n\nexport type ThemeName = keyof typeof themes;\nexport type TokenName = keyof typeof vars;\n"
}
