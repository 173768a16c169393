//! Finds the colours and `var()` uses in each statement, and what stands in the way of a fix.
//!
//! The walk goes into each function with a `Context` that says what a word means there. In
//! `background: linear-gradient(red, mix(#000, tan)) url(#fff)`, `red` is a plain site, `#000` and
//! `tan` are sites with an obstacle, and `#fff` is none.

use rustc_hash::FxHashMap;

use super::lexer::{Lexed, Lexeme, Lexer, closer};
use super::tree::Marks;
use super::{Content, Dialect, Kind, NodeId, Obstacle, Sheet, Site, VarUse, property};
use crate::base::color::{self, Color};
use crate::base::limits;
use crate::base::text::{Span, contains_ignore_case, lowercase, words};

pub(super) fn collect(sheet: &mut Sheet) {
    let nodes: Vec<NodeId> = sheet.ids().filter(|&id| !is_of_no_interest(sheet, id)).collect();
    // Few statements have more than one site, and a list that grows is copied to fresh memory.
    let mut sites = Vec::with_capacity(nodes.len());
    let (mut var_uses, mut tokens) = (Vec::new(), Vec::new());
    let mut notations = Notations::default();
    let in_classes = std::mem::take(&mut sheet.var_uses);
    for node in nodes {
        if node as usize >= sheet.written_as_css
            && let Some(found) =
                sheet.embedded.get(&node).and_then(|embedded| embedded.sites.as_ref())
        {
            sites.extend_from_slice(found);
            continue;
        }
        if sheet.node(node).kind == Kind::Declaration && sheet.head(node).starts_with("--") {
            sheet.definitions.push(node);
        }
        let Some(context) = context_of(sheet, node) else { continue };
        let dialect = sheet.node(node).dialect;
        tokens.clear();
        tokens.extend(Lexer::new(sheet.text, sheet.node(node).value, dialect));
        let (sites, var_uses, notations) = (&mut sites, &mut var_uses, &mut notations);
        Walk { sheet, text: sheet.text, dialect, node, sites, var_uses, notations }
            .statement(&tokens, context);
    }
    if !in_classes.is_empty() {
        var_uses.extend(in_classes);
        var_uses.sort_by_key(|usage| usage.node);
    }
    for site in sites.iter_mut().filter(|_| sheet.lacks_variables) {
        site.obstacle = Some(Obstacle::NoVariables);
    }
    (sheet.sites, sheet.var_uses) = (sites, var_uses);
}

/// A quick way past most of a stylesheet: its rules, and declarations such as `margin: 0`.
fn is_of_no_interest(sheet: &Sheet, id: NodeId) -> bool {
    let node = sheet.node(id);
    if node.marks != Marks::Nowhere {
        return node.kind == Kind::Rule && node.dialect == Dialect::Css;
    }
    let name = sheet.head(id);
    !name.starts_with("--") && !property::takes_color(name)
}

/// When an identifier such as `red` is a colour.
#[derive(Clone, Copy, PartialEq)]
enum Names {
    Never,
    /// Only as a whole value, as in `$accent: red`.
    Alone,
    /// Perhaps: it takes following the mixin to know.
    Unproved,
    Always,
}

#[derive(Clone, Copy)]
struct Context {
    names: Names,
    obstacle: Option<Obstacle>,
    /// Only `var()` uses are of interest, as in a mask or a fallback.
    silent: bool,
    /// Whether the preprocessor evaluates this text; Sass leaves custom properties alone.
    evaluated: bool,
    in_dark_branch: bool,
    depth: usize,
}

impl Context {
    /// What happens inside an argument or a definition is the better reason to give.
    fn with_obstacle(self, obstacle: Obstacle) -> Self {
        let outer = self
            .obstacle
            .filter(|&outer| !matches!(outer, Obstacle::MixinArgument | Obstacle::Variable));
        Self { obstacle: outer.or(Some(obstacle)), ..self }
    }
}

fn context_of(sheet: &Sheet, id: NodeId) -> Option<Context> {
    let node = sheet.node(id);
    let evaluated = node.dialect.is_preprocessed();
    if node.dialect.is_in_script() && node.kind != Kind::Declaration {
        return None;
    }
    let context = |names, obstacle| Context {
        names,
        obstacle,
        silent: false,
        evaluated,
        in_dark_branch: false,
        depth: 0,
    };
    Some(match node.kind {
        Kind::Declaration => {
            let (name, value) = (sheet.property(id), sheet.value(id));
            let takes_color = property::takes_color(&name);
            let is_marked = || memchr::memchr2(b'#', b'(', value.as_bytes()).is_some();
            if !takes_color && !evaluated && !is_marked() {
                return None;
            }
            let is_custom = name.starts_with("--");
            let names = if takes_color && !is_custom { Names::Always } else { Names::Never };
            Context {
                silent: property::is_mask(&name)
                    || (name.ends_with("filter") && contains_ignore_case(value, "progid:"))
                    || (is_custom
                        && name.contains("mask")
                        && words::split(&name).any(|word| word == "mask")),
                evaluated: evaluated && !(is_custom && node.dialect.is_sass()),
                ..context(names, None)
            }
        }
        Kind::Variable => context(Names::Alone, Some(Obstacle::Variable)),
        Kind::Include => context(Names::Unproved, Some(Obstacle::MixinArgument)),
        Kind::Mixin | Kind::Function => context(Names::Never, Some(Obstacle::Variable)),
        Kind::Import if node.dialect.is_sass() => context(Names::Never, Some(Obstacle::Variable)),
        Kind::Control | Kind::Expression => context(Names::Never, Some(Obstacle::Computed)),
        _ => return None,
    })
}

/// Preprocessor functions whose unquoted words are colours rather than keys.
const COLOR_FUNCTIONS: [&str; 20] = [
    "darken",
    "lighten",
    "saturate",
    "desaturate",
    "mix",
    "tint",
    "shade",
    "fade",
    "fadein",
    "fadeout",
    "fade-in",
    "fade-out",
    "opacify",
    "transparentize",
    "adjust",
    "adjust-hue",
    "adjust-color",
    "scale",
    "scale-color",
    "spin",
];

const STYLUS_OPERATORS: [&str; 7] = ["if", "unless", "for", "in", "is", "isnt", "?"];

/// The colour of each `rgb(…)` and the like so far. They are slow to parse, and a file repeats them.
type Notations<'a> = FxHashMap<&'a str, Option<Color>>;

struct Walk<'a, 'o> {
    sheet: &'o Sheet<'a>,
    text: &'a str,
    dialect: Dialect,
    node: NodeId,
    sites: &'o mut Vec<Site<'a>>,
    var_uses: &'o mut Vec<VarUse>,
    notations: &'o mut Notations<'a>,
}

impl<'a> Walk<'a, '_> {
    fn source(&self, token: &Lexed) -> &'a str {
        token.span.of(self.text)
    }

    fn statement(&mut self, tokens: &[Lexed], mut context: Context) {
        if self.dialect == Dialect::Stylus
            && tokens.iter().any(|token| STYLUS_OPERATORS.contains(&self.source(token)))
        {
            context = context.with_obstacle(Obstacle::Computed);
        }
        let opens = tokens.first().is_some_and(|token| token.lexeme == Lexeme::Open);
        if self.sheet.node(self.node).kind == Kind::Include && opens {
            // These parentheses hold the arguments; they are no arithmetic.
            return self.list(&tokens[1..closer(tokens, 0)], context);
        }
        self.list(tokens, context);
    }

    fn list(&mut self, tokens: &[Lexed], context: Context) {
        if context.depth > limits::VALUE_NESTING {
            return;
        }
        let mut index = 0;
        while let Some(token) = tokens.get(index) {
            let is_group = matches!(token.lexeme, Lexeme::Function | Lexeme::Open);
            // Less reads from a map with `@map[key]`.
            let is_look_up = self.dialect == Dialect::Less
                && token.lexeme == Lexeme::Variable
                && self.text[token.span.end..].starts_with('[');
            let close = if is_group || is_look_up {
                closer(tokens, index + usize::from(is_look_up))
            } else {
                index
            };
            let span = Span::new(token.span.start, tokens[close.min(tokens.len() - 1)].span.end);
            let (before, after) = (&tokens[..index], tokens.get(close + 1));
            let here = if self.is_operand(before.last(), span, after, context) {
                context.with_obstacle(Obstacle::Computed)
            } else {
                context
            };
            let is_key = after.is_some_and(|next| next.lexeme == Lexeme::Punctuation(b':'));
            match token.lexeme {
                Lexeme::Hash => self.hash(token, after, here),
                Lexeme::Ident if !is_key => self.word(token, before.last(), after, here),
                Lexeme::Variable if context.evaluated && !is_key => {
                    self.push(span, Content::Reference, here);
                }
                Lexeme::Interpolation => self.interpolation(span, here),
                Lexeme::Function => self.function(token, &tokens[index + 1..close], span, here),
                Lexeme::Open => {
                    let inner = Context { depth: context.depth + 1, ..here };
                    self.list(&tokens[index + 1..close], inner.with_obstacle(Obstacle::Computed));
                }
                _ => {}
            }
            index = close + 1;
        }
    }

    /// Whether the preprocessor combines the term at `span` with a neighbour.
    fn is_operand(
        &self,
        before: Option<&Lexed>,
        span: Span,
        after: Option<&Lexed>,
        context: Context,
    ) -> bool {
        if self.dialect == Dialect::Css {
            return false;
        }
        let joins = |token: &Lexed| {
            let is_text = matches!(token.lexeme, Lexeme::Interpolation | Lexeme::Ident);
            (context.evaluated || is_text) && token.combines_with(span, self.text)
        };
        before.is_some_and(joins) || after.is_some_and(joins)
    }

    fn push(&mut self, span: Span, content: Content, context: Context) {
        if !context.silent {
            let Context { obstacle, in_dark_branch, .. } = context;
            self.sites.push(Site {
                obstacle,
                in_dark_branch,
                ..Site::new(self.sheet, span, self.node, content)
            });
        }
    }

    fn hash(&mut self, token: &Lexed, after: Option<&Lexed>, context: Context) {
        // In Less, `#abc.mixin()` and `#abc[key]` name a namespace.
        let is_namespace = self.dialect == Dialect::Less
            && after.is_some_and(|next| self.source(next).starts_with(['.', '[', '>']))
            && after.is_some_and(|next| next.lexeme != Lexeme::Number);
        // In markup, `&#039;` is a quotation mark.
        let is_entity = self.text[..token.span.start].ends_with('&');
        if let Some(color) =
            Color::from_hex(&self.source(token)[1..]).filter(|_| !is_namespace && !is_entity)
        {
            self.push(token.span, Content::Color(color), context);
        }
    }

    fn word(
        &mut self,
        token: &Lexed,
        before: Option<&Lexed>,
        after: Option<&Lexed>,
        context: Context,
    ) {
        let is_member = before.is_some_and(|previous| {
            previous.span.end == token.span.start
                && matches!(
                    previous.lexeme,
                    Lexeme::Interpolation | Lexeme::Punctuation(b'.' | b'-')
                )
        }) || after.is_some_and(|next| {
            next.span.start == token.span.end && next.lexeme == Lexeme::Interpolation
        });
        if is_member || context.names == Names::Never {
            return;
        }
        let Some(color) = Color::from_name(self.source(token)) else {
            if self.dialect == Dialect::Stylus {
                self.push(token.span, Content::Reference, context);
            }
            return;
        };
        let is_one_of = |token: &Lexed, marks: &[u8]| matches!(token.lexeme, Lexeme::Punctuation(mark) if marks.contains(&mark));
        let is_alone = before.is_none_or(|previous| is_one_of(previous, b":="))
            && after
                .is_none_or(|next| is_one_of(next, if before.is_some() { b",!" } else { b"!" }));
        match context.names {
            Names::Alone if !is_alone => {}
            Names::Unproved => self.push(token.span, Content::Word(color), context),
            _ => self.push(token.span, Content::Color(color), context),
        }
    }

    fn interpolation(&mut self, span: Span, context: Context) {
        let source = span.of(self.text);
        if self.dialect.is_in_script() {
            return self.push(span, Content::Reference, context);
        }
        let Some(inside) = source.strip_prefix("#{").and_then(|rest| rest.strip_suffix('}')) else {
            return;
        };
        let tokens: Vec<Lexed> =
            Lexer::new(self.text, Span::of_slice(self.text, inside), self.dialect).collect();
        if matches!(tokens[..], [Lexed { lexeme: Lexeme::Variable, .. }]) {
            return self.push(span, Content::Reference, context);
        }
        let inner =
            Context { names: Names::Never, evaluated: true, depth: context.depth + 1, ..context };
        self.list(&tokens, inner.with_obstacle(Obstacle::Computed));
    }

    fn function(&mut self, token: &Lexed, arguments: &[Lexed], span: Span, context: Context) {
        let written = self.source(token).trim_end_matches('(');
        let name = lowercase(written);
        let inner = Context { depth: context.depth + 1, ..context };
        let of_colors = Context { names: Names::Always, ..inner };
        match &*name {
            "var" => self.var(arguments, span, inner),
            "url" | "env" | "attr" | "v-bind" | "theme" | "expression" | "element" | "selector" => {
                self.list(arguments, Context { silent: true, ..inner });
            }
            "map-get" | "map.get" if context.evaluated => {
                self.push(span, Content::Reference, context)
            }
            "light-dark" => {
                let (light, dark) = arguments.split_at(first_comma(arguments));
                self.list(light, of_colors);
                self.list(dark, Context { in_dark_branch: true, ..of_colors });
            }
            _ if color::is_notation(&name) => self.notation(arguments, span, context),
            _ if name.starts_with('-') && name.ends_with("gradient") => {
                self.list(arguments, of_colors.with_obstacle(Obstacle::VendorValue));
            }
            _ if property::is_runtime_function(&name) => {
                if matches!(&*name, "linear-gradient" | "radial-gradient") {
                    self.push(span, Content::Gradient, context);
                }
                self.list(arguments, of_colors);
            }
            _ => {
                let member = name.rsplit('.').next().unwrap_or_default();
                let is_choice = member == "if" && context.names == Names::Always;
                let of_colors = is_choice
                    || COLOR_FUNCTIONS.contains(&member)
                    || context.obstacle == Some(Obstacle::VendorValue);
                let names = if of_colors { Names::Always } else { Names::Never };
                self.call(arguments, span, Context { names, ..context });
            }
        }
    }

    /// A function that the preprocessor evaluates. In Sass the result may be a constant, as that
    /// of `palette("brand")` is. A literal among the arguments is reported as itself instead.
    fn call(&mut self, arguments: &[Lexed], span: Span, context: Context) {
        let before = self.sites.len();
        let inner = Context { depth: context.depth + 1, ..context };
        self.list(arguments, inner.with_obstacle(Obstacle::FunctionArgument));
        let has_literal = self.sites[before..].iter().any(|site| site.color().is_some());
        if self.dialect.is_sass() && context.evaluated && !has_literal {
            self.push(span, Content::Reference, context);
        }
    }

    /// `rgb(…)` and its kin: a literal, a relative colour, or a preprocessor's function.
    fn notation(&mut self, arguments: &[Lexed], span: Span, context: Context) {
        let inner = Context { names: Names::Always, depth: context.depth + 1, ..context };
        match arguments {
            [from, origin @ ..] if self.source(from).eq_ignore_ascii_case("from") => {
                // Less and Stylus have functions of these names that reject `from var(…)`.
                let rejects = matches!(self.dialect, Dialect::Less | Dialect::Stylus);
                let inner =
                    if rejects { inner.with_obstacle(Obstacle::FunctionArgument) } else { inner };
                self.list(origin, inner);
            }
            _ => match self.color_of(span.of(self.text)) {
                Some(color) => self.push(span, Content::Color(color), context),
                None => self.call(arguments, span, Context { names: Names::Always, ..context }),
            },
        }
    }

    fn color_of(&mut self, call: &'a str) -> Option<Color> {
        let parse = || Color::parse(call).filter(|_| call.ends_with(')'));
        *self.notations.entry(call).or_insert_with(parse)
    }

    fn var(&mut self, arguments: &[Lexed], span: Span, context: Context) {
        let (name, fallback) = arguments.split_at(first_comma(arguments));
        let fallback = fallback.get(1..).unwrap_or_default();
        if let [Lexed { lexeme: Lexeme::Ident, span: name }] = *name {
            let ends = fallback.first().zip(fallback.last());
            let fallback = ends.map(|(first, last)| Span::new(first.span.start, last.span.end));
            self.var_uses.push(VarUse { span, name, fallback, node: self.node });
        }
        self.list(fallback, Context { silent: true, ..context });
    }
}

fn first_comma(tokens: &[Lexed]) -> usize {
    let mut depth = 0;
    let separates = |token: &Lexed| {
        depth += token.nesting_step();
        depth == 0 && token.lexeme == Lexeme::Punctuation(b',')
    };
    tokens.iter().position(separates).unwrap_or(tokens.len())
}
