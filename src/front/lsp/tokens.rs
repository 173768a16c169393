//! What the editor shows about tokens: completion, hover and colour swatches.

use lsp_types::{
    ColorInformation, ColorPresentation, ColorPresentationParams, CompletionItem,
    CompletionItemKind, CompletionParams, CompletionResponse, Contents, DocumentColorParams,
    Documentation, Hover, HoverParams, MarkupContent, MarkupKind, Position, TextEdit,
};

use super::convert;
use super::workspace::View;
use crate::base::paint::Paint;
use crate::base::text::escape::{css_name, markdown};
use crate::base::text::var;
use crate::base::text::{Span, is_name_byte, split_name};
use crate::judging::choose::Usage;
use crate::model::syntax::{self, Content, Kind, Sheet, Site, VarUse, property};
use crate::model::theme::REFERENCE;
use crate::model::theme::Token;
use crate::output::report::human::values_by_theme;

fn sheet<'a>(view: &View<'a>) -> Option<Sheet<'a>> {
    syntax::parse_with(
        &view.document.text,
        view.document.syntax,
        &view.document.path,
        &view.project.reading,
    )
    .ok()
}

/// The innermost `var()` of a token at the cursor.
pub fn token_at<'a>(view: &View<'a>, position: Position) -> Option<(VarUse, &'a Token)> {
    let offset = convert::offset(&view.lines, position);
    let usage = sheet(view)?
        .var_uses
        .into_iter()
        .rfind(|usage| usage.span.contains(Span::new(offset, offset)))?;
    Some((usage, view.project.theme().token(usage.name.of(&view.document.text))?))
}

pub fn hover(view: &View, parameters: HoverParams) -> Option<Hover> {
    let (usage, token) = token_at(view, parameters.text_document_position_params.position)?;
    let mut value = format!("**{}**\n\n", markdown(&token.name));
    if let Some(reason) = &token.about.deprecation {
        value += &format!("*Deprecated.* {}\n\n", markdown(reason));
    }
    if !token.about.description.is_empty() {
        value += &format!("{}\n\n", markdown(&token.about.description));
    }
    for (mode, own) in view.project.theme().modes.iter().zip(&token.values) {
        let shown =
            own.as_ref().map_or("not defined".into(), |own| markdown(&own.shown()).into_owned());
        let alias = own
            .as_ref()
            .and_then(|own| own.alias.as_ref())
            .map(|alias| format!(" ({})", markdown(alias)));
        value += &format!("- {}: {shown}{}\n", markdown(&mode.name), alias.unwrap_or_default());
    }
    let contents = Contents::MarkupContent(MarkupContent { kind: MarkupKind::Markdown, value });
    Some(Hover { contents, range: Some(convert::range(&view.lines, usage.span)) })
}

pub fn colors(view: &View, _: DocumentColorParams) -> Vec<ColorInformation> {
    let swatch = |usage: VarUse| {
        let color =
            view.project.theme().token(usage.name.of(&view.document.text))?.color(REFERENCE)?;
        let [red, green, blue] = color.unit().map(|channel| channel.clamp(0.0, 1.0));
        Some(ColorInformation {
            range: convert::range(&view.lines, usage.span),
            color: lsp_types::Color { red, green, blue, alpha: color.opacity() },
        })
    };
    sheet(view).into_iter().flat_map(|sheet| sheet.var_uses).filter_map(swatch).collect()
}

/// The text as it is, so that a colour picker cannot turn a variable back into a literal.
pub fn presentation(view: &View, parameters: ColorPresentationParams) -> Vec<ColorPresentation> {
    let label = convert::span(&view.lines, parameters.range).of(&view.document.text).to_owned();
    vec![ColorPresentation { label, ..ColorPresentation::default() }]
}

pub fn completion(view: &View, parameters: CompletionParams) -> Option<CompletionResponse> {
    let (text, sheet) = (&view.document.text, sheet(view)?);
    let offset = convert::offset(&view.lines, parameters.text_document_position_params.position);
    let start = text.as_bytes()[..offset]
        .iter()
        .rposition(|&byte| !is_name_byte(byte))
        .map_or(0, |before| before + 1);
    let typed = Span::new(start, offset + split_name(&text[offset..]).0.len());
    let in_var = var::is_open_at_end(&text[..start]);
    let holds_it = |&id: &u32| {
        sheet.node(id).kind != Kind::Root && sheet.node(id).value.contains(Span::new(start, start))
    };
    let node = sheet.ids().rfind(holds_it).filter(|&id| {
        in_var || (sheet.node(id).kind == Kind::Declaration && typed.of(text).starts_with("--"))
    })?;

    let (indexed, name) = (&view.project.indexed, sheet.property(node));
    let site = Site::new(&sheet, typed, node, Content::Reference);
    let mut ranked = view.with_linter(false, |linter| {
        let (theme, context) = (&indexed.theme, linter.context(&sheet));
        indexed.chooser().rank_all(theme, 0..theme.tokens.len(), &Usage::at(&context, &site, &name))
    });
    let wants_color =
        property::takes_color(&name) || name.starts_with("--") || name.ends_with("image");
    ranked.sort_by_key(|ranked| {
        indexed.theme.tokens[ranked.token].color(REFERENCE).is_some() != wants_color
    });

    let range = convert::range(&view.lines, typed);
    let item = |(rank, id): (usize, usize)| {
        let token = &indexed.theme.tokens[id];
        let inserted = if in_var { css_name(&token.name).into_owned() } else { token.var() };
        CompletionItem {
            label: token.name.to_string(),
            kind: Some(if token.color(REFERENCE).is_some() {
                CompletionItemKind::Color
            } else {
                CompletionItemKind::Variable
            }),
            detail: Some(values_by_theme(&indexed.theme, token, Paint::Plain, 4)),
            // Editors draw the swatch from a colour item's documentation.
            documentation: Some(Documentation::String(
                token
                    .color(REFERENCE)
                    .map_or_else(|| token.about.description.clone(), |color| color.to_string()),
            )),
            sort_text: Some(format!("{rank:06}")),
            text_edit: Some(TextEdit::new(range, inserted).into()),
            ..CompletionItem::default()
        }
    };
    Some(CompletionResponse::CompletionItemList(
        ranked.iter().map(|ranked| ranked.token).enumerate().map(item).collect(),
    ))
}
