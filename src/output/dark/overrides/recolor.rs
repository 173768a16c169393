//! Rewrites one value for the dark theme.
//!
//! ```text
//! 1px solid #ddd                  1px solid var(--border-default, #313131), if that token exists
//! rgb(255 255 255 / var(--a))     rgb(25 25 25 / var(--a))
//! 13, 110, 253                    112, 167, 255, in a custom property that is read as text
//! var(--main)                     var(--main--text, var(--main)), if it has other roles too
//! ```

use lightningcss::values::color::{ColorSpace, HSL};

use crate::base::color::{self, Color};
use crate::base::limits;
use crate::base::text::{Span, lowercase, nests_deeper_than, splice, split_top_level, var};
use crate::model::role::Role;
use crate::model::syntax::Dialect;
use crate::model::syntax::lexer::{Lexed, Lexeme, Lexer, closer};
use crate::model::theme::{REFERENCE, Theme, channels};
use crate::output::dark::custom_properties::CustomProperties;
use crate::output::dark::pairing::Shading;
use crate::output::dark::shades;

#[derive(Clone, Copy)]
pub struct Recolor<'a> {
    pub theme: &'a Theme,
    pub properties: &'a CustomProperties<'a>,
    pub shading: Shading,
    pub role: Role,
    /// False where browsers may drop the declaration, since `var()` would make them accept it.
    pub writes_tokens: bool,
}

impl Recolor<'_> {
    /// The value of a custom property, which may also be a colour's bare channels.
    pub fn definition(&self, value: &str) -> String {
        // A token is for one role, so in another its light colour counts as a literal.
        let token = var::name_in(value).and_then(|name| self.theme.token(name));
        let is_for_another = |roles: &Vec<Role>| !roles.contains(&self.role);
        let token = token.filter(|token| token.about.roles.as_ref().is_some_and(is_for_another));
        if let Some(light) = token.and_then(|token| token.color(REFERENCE)) {
            return self.color(light).unwrap_or_else(|| written(light));
        }
        self.channels(value).unwrap_or_else(|| self.value(value))
    }

    pub fn value(&self, value: &str) -> String {
        if nests_deeper_than(value, limits::VALUE_NESTING) {
            return value.to_owned();
        }
        let tokens: Vec<Lexed> = Lexer::whole(value, Dialect::Css).collect();
        let (mut edits, mut index) = (Vec::new(), 0);
        while let Some(token) = tokens.get(index) {
            let (mut span, source) = (token.span, token.span.of(value));
            let dark = match token.lexeme {
                Lexeme::Hash => Color::from_hex(&source[1..]).and_then(|own| self.color(own)),
                Lexeme::Ident => Color::from_name(source).and_then(|own| self.color(own)),
                Lexeme::Text if source.contains("data:image/svg") => self.drawing(source),
                Lexeme::Function => {
                    let close = closer(&tokens, index).min(tokens.len() - 1);
                    span = Span::new(span.start, tokens[close].span.end);
                    let dark = self.call(&lowercase(source.trim_end_matches('(')), span.of(value));
                    // Otherwise the walk goes on into the arguments.
                    index = if dark.is_some() { close } else { index };
                    dark
                }
                _ => None,
            };
            edits.extend(dark.map(|dark| (span, dark)));
            index += 1;
        }
        splice(value, edits).map_or_else(|| value.to_owned(), |spliced| spliced.text)
    }

    /// `None` if it stays. A token for the same colour and role lets its owner change this too.
    fn color(&self, light: Color) -> Option<String> {
        let (role, dark) =
            (self.shading.role(light, self.role), self.shading.dark(light, self.role));
        let is_usual = !self.shading.keeps_all() && dark == shades::turned(light, role);
        let token =
            self.theme.derived_token(light, Some(role), "").map(|id| &self.theme.tokens[id]);
        match token.filter(|token| is_usual && self.writes_tokens && token.varies()) {
            // The fallback holds where the target's filters leave the token out.
            Some(token) => Some(var::write_with_fallback(&token.name, &written(dark))),
            None => (dark != light).then(|| written(dark)),
        }
    }

    /// `None` for a call whose arguments are to be looked at one by one.
    fn call(&self, function: &str, call: &str) -> Option<String> {
        if function == "var" {
            let twin = self.properties.twin(var::name_in(call)?, self.role)?;
            let (_, arguments) = call.split_once('(')?;
            let (twin, original) = (var::write(&twin), self.value(arguments));
            return Some(format!("{}, var({original})", twin.strip_suffix(')')?));
        }
        if function == "light-dark" {
            return Some(call.to_owned());
        }
        if !color::is_notation(function) {
            return None;
        }
        if let Some(light) = Color::parse(call) {
            return Some(self.color(light).unwrap_or_else(|| call.to_owned()));
        }
        let arguments = call.split_once('(')?.1.strip_suffix(')')?;
        if let Some(light) = self.properties.filled_in(call).and_then(|own| Color::parse(&own)) {
            // Channels alone cannot tell faint black, which turns white, from black, which stays.
            if light.alpha < 255
                || var::references(arguments).count() > 2
                || !arguments.starts_with("var")
            {
                return Some(self.color(light).unwrap_or_else(|| written(light)));
            }
        }
        let opacity = match split_top_level(arguments, b'/')[..] {
            [_, opacity] => opacity,
            _ => split_top_level(arguments, b',').get(3)?,
        };
        let before = arguments[..Span::of_slice(arguments, opacity).start].trim_end();
        let (light, separator) = before.split_at_checked(before.len().checked_sub(1)?)?;
        let dark = self.channels(light.trim())?;
        let space = if separator == "/" { " " } else { "" };
        Some(format!("{function}({dark}{space}{separator} {opacity})"))
    }

    /// Three channels, in the form in which they are written. `None` if they are none, or stay.
    fn channels(&self, value: &str) -> Option<String> {
        let (form, light) = channels::parse(value)?;
        let dark = Some(self.shading.dark(light, self.role)).filter(|dark| *dark != light)?;
        let parts = match form.function {
            "hsl" => {
                let HSL { h, s, l, .. } = HSL::from(dark.srgb()).resolve_missing();
                [format!("{h:.0}"), format!("{s:.1}%"), format!("{l:.1}%")]
            }
            "oklch" => {
                let own = dark.oklch();
                [format!("{:.3}", own.l), format!("{:.3}", own.c), format!("{:.1}", own.h)]
            }
            _ => dark.bytes().map(|byte| byte.to_string()),
        };
        Some(parts.join(if form.has_commas { ", " } else { " " }))
    }

    /// An icon in a `data:` URL, such as a menu's arrow. Its dark greys turn light, like text.
    fn drawing(&self, url: &str) -> Option<String> {
        let mut edits = Vec::new();
        let starts = url.match_indices("%23").chain(url.match_indices("rgba%28"));
        for (start, opening) in starts.chain(url.match_indices("rgba(")) {
            let rest = &url[start + opening.len()..];
            let (length, light) = if opening == "%23" {
                let digits = rest.bytes().take_while(u8::is_ascii_hexdigit).count();
                (digits, Color::from_hex(&rest[..digits]))
            } else {
                let closing = if opening == "rgba(" { ")" } else { "%29" };
                let (arguments, _) = rest.split_once(closing)?;
                (arguments.len() + closing.len(), Color::parse(&format!("rgba({arguments})")))
            };
            let Some(light) = light.filter(|own| own.is_neutral() && shades::is_ink(*own)) else {
                continue;
            };
            let dark = self.shading.dark(light, Role::Icon).to_string().replace('#', "%23");
            edits.push((Span::new(start, start + opening.len() + length), dark));
        }
        edits.sort_by_key(|(span, _)| span.start);
        splice(url, edits).map(|spliced| spliced.text)
    }
}

fn written(color: Color) -> String {
    color.to_legacy_css(color.short_opacity())
}
