//! The front end for `#[derive(Lexer)]`.

use super::ahead::Ahead;
use super::builder::Builder;
use super::context::{WrittenEof, eof_condition};
use super::cursor::Cursor;
pub(crate) use super::cursor::Places;
use super::include::Includes;
use super::scope::Scope;
use super::{Expr, ExprKind, Field, Grammar, Header, MAIN};
use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::ids::VariantId;
use lexgen_automata::limits::Limits;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Attribute, Data, DeriveInput, Fields, Meta};

/// The grammar, as far as it could be read, and what was wrong with the rest.
pub(crate) fn read(
    input: &DeriveInput,
    places: &Places,
    scope: Scope,
    limits: Limits,
) -> Fallible<(Grammar, Vec<Diagnostic>)> {
    let span = places.of(input.ident.span());
    let Data::Enum(data) = &input.data else {
        return Err(Diagnostic::syntax(span, "`Lexer` can only be derived for an enum"));
    };
    let mut builder = Builder::new(header(input, places), limits);
    let mut includes = Includes::new(None, limits.spec_size);
    let included =
        included(input, places, &scope, &mut includes).map_err(|error| builder.errors.push(*error)).unwrap_or_default();
    builder.grammar.included = includes.paths;
    let attributes = input.attrs.iter().chain(data.variants.iter().flat_map(|variant| &variant.attrs));
    let tokens = attributes.map(ToTokens::to_token_stream).chain([included.clone()]).collect();
    builder.ahead = Ahead::of(tokens);
    builder.scope = Some(scope);
    for attribute in &input.attrs {
        let outcome = enum_attribute(&mut builder, attribute, places);
        builder.report(outcome);
    }
    let outcome = builder.generics(&input.generics, places).and_then(|other_bound| match other_bound {
        Some(span) => Err(Diagnostic::syntax(span, "a token enum can have bounds on its own parameters only")),
        None => Ok(()),
    });
    builder.report(outcome);
    for variant in &data.variants {
        let span = places.of(variant.ident.span());
        let kind = |field: &syn::Field| builder.choices.apply(field.ty.to_token_stream());
        let named = |field: &syn::Field| {
            field.ident.clone().map(|name| Builder::field(name.clone(), places.of(name.span()), kind(field)))
        };
        let fields: Vec<Field> = variant.fields.iter().filter_map(named).collect();
        let payload = variant.fields.iter().next().filter(|_| fields.is_empty() && variant.fields.len() == 1).map(kind);
        let is_opaque = payload.is_none() && fields.is_empty() && !matches!(variant.fields, Fields::Unit);
        let id = builder.variant(variant.ident.clone(), span, payload)?;
        let known = &mut builder.grammar.variants[id.index()];
        (known.fields, known.is_opaque) = (fields, is_opaque);
        for attribute in &variant.attrs {
            let outcome = variant_attribute(&mut builder, attribute, id, places);
            builder.report(outcome);
        }
        if is_opaque && builder.grammar.rules.iter().any(|rule| rule.variant == Some(id) && !rule.chooses) {
            let error = Diagnostic::error("payload", span, "a token can have only one field without a name");
            builder
                .report(Err(error.help("name the fields after groups of the regex, or put the values into one tuple")));
            builder.grammar.rules.retain(|rule| rule.variant != Some(id));
        }
    }
    builder.take_included(included, places, None);
    Ok(builder.finish(places))
}

/// The statements of all files that the enum's attributes include.
fn included(input: &DeriveInput, places: &Places, scope: &Scope, includes: &mut Includes) -> Fallible<TokenStream> {
    let mut all = TokenStream::new();
    for attribute in input.attrs.iter().filter(|attribute| attribute.path().is_ident("lexer")) {
        let Ok(mut cursor) = arguments(attribute, places) else { continue };
        while !cursor.is_done() {
            if cursor.word(0).is_some_and(|word| word == "include") {
                cursor.at += 1 + usize::from(cursor.is_punct(1, '='));
                all.extend(includes.for_derive(&mut cursor, &|written| scope.included(written))?);
            }
            while !cursor.is_done() && !cursor.eat(',') {
                cursor.at += 1;
            }
        }
    }
    Ok(all)
}

pub(super) fn header(input: &DeriveInput, places: &Places) -> Header {
    Header {
        name: input.ident.clone(),
        span: places.of(input.ident.span()),
        visibility: input.vis.to_token_stream(),
        is_file: false,
        lifetime: None,
        parameters: Default::default(),
        #[cfg(feature = "files")]
        attributes: Vec::new(),
        #[cfg(feature = "files")]
        uses: Vec::new(),
    }
}

fn name_of(attribute: &Attribute) -> Option<&syn::Ident> {
    attribute.path().get_ident()
}

pub(super) fn arguments<'a>(attribute: &Attribute, places: &'a Places) -> Fallible<Cursor<'a>> {
    let name = &attribute.path().segments[0].ident;
    let span = places.of(name.span());
    match &attribute.meta {
        Meta::List(list) => Ok(Cursor::new(places, list.tokens.clone(), span)),
        _ => Err(Diagnostic::syntax(span, format!("expected `#[{name}(...)]`"))),
    }
}

fn enum_attribute(builder: &mut Builder, attribute: &Attribute, places: &Places) -> Fallible<()> {
    let Some(name) = name_of(attribute) else { return Ok(()) };
    let span = places.of(name.span());
    match name.to_string().as_str() {
        "lexer" => {
            let mut cursor = arguments(attribute, places)?;
            builder.lexer_options(&mut cursor).and_then(|()| cursor.finish())
        }
        "logos" => Err(Diagnostic::syntax(span, "this attribute is named `lexer` here").help("write `#[lexer(...)]`")),
        "token" | "regex" | "pattern" | "eof" => {
            Err(Diagnostic::syntax(span, format!("`#[{name}]` belongs on a variant")))
        }
        _ => Ok(()),
    }
}

/// Reads `#[eof]`, which may have `mode(...)` and conditions on the last token.
fn eof(builder: &mut Builder, attribute: &Attribute, variant: VariantId, span: Span, places: &Places) -> Fallible<()> {
    let mut eof = WrittenEof { variant, span, modes: None, after: Vec::new() };
    if !matches!(attribute.meta, Meta::Path(_)) {
        arguments(attribute, places)?.separated(|cursor| {
            if cursor.word(0).as_deref() == Some("mode") {
                cursor.at += 1;
                eof.modes.get_or_insert_default().extend(cursor.list(|inner| builder.mode(inner))?);
            } else {
                eof.after.push(eof_condition(cursor, "`mode(...)`, `after(...)` or `not_after(...)`")?);
            }
            Ok(())
        })?;
    }
    builder.eof(eof)
}

fn variant_attribute(builder: &mut Builder, attribute: &Attribute, id: VariantId, places: &Places) -> Fallible<()> {
    let Some(name) = name_of(attribute) else { return Ok(()) };
    let span = places.of(name.span());
    let single: Option<fn(super::Text) -> ExprKind> = match name.to_string().as_str() {
        "token" => Some(ExprKind::Literal),
        "regex" => Some(ExprKind::Regex),
        "pattern" => None,
        "eof" => return eof(builder, attribute, id, span, places),
        "end" => return Err(Diagnostic::syntax(span, "this attribute is named `eof` here").help("write `#[eof]`")),
        "lexer" | "logos" => return Err(Diagnostic::syntax(span, "`#[lexer(...)]` belongs on the enum")),
        _ => return Ok(()),
    };
    let mut cursor = arguments(attribute, places)?;
    let pattern = match single {
        Some(kind) => Expr { kind: kind(cursor.string()?.0), span: cursor.last_span() },
        None => builder.pattern(&mut cursor, &format!("the rule `{}`", builder.grammar.variant_name(Some(id))))?,
    };
    builder.rule(&mut cursor, Some(id), pattern.span, pattern, &[MAIN])?;
    if cursor.is_done() { Ok(()) } else { Err(cursor.expected("`,`")) }
}
