//! The front end for `.lex` files.

use super::ahead::Ahead;
use super::builder::{Builder, lifetimes};
use super::context::is_allow;
use super::cursor::{Cursor, Places};
use super::escapes::is_escapes;
use super::expr::starts_statement;
use super::include::{Includes, is_include};
use super::scope::Scope;
use super::splice::with_includes;
use super::{Field, Grammar, Header, MAIN};
use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::ids::{ModeId, VariantId};
use lexgen_automata::limits::Limits;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::path::Path;
use syn::Attribute;
use syn::parse::{Parse, ParseStream};

/// The types that are values on their own, and cannot be made from text without a callback.
pub(crate) const SCALARS: [&str; 16] = [
    "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize", "bool", "char", "f32",
    "f64",
];

/// The grammar, as far as it could be read, and what was wrong with the rest.
///
/// The files that the spec at `path` includes are [added](crate::files::parts) to its `text`.
pub(crate) fn read(
    path: &Path,
    text: &mut String,
    limits: Limits,
) -> Result<(Grammar, Vec<Diagnostic>), Vec<Diagnostic>> {
    let header = Header {
        name: Ident::new("Token", proc_macro2::Span::call_site()),
        span: Span::default(),
        visibility: quote!(pub),
        is_file: true,
        lifetime: None,
        parameters: Default::default(),
        attributes: Vec::new(),
        uses: Vec::new(),
    };
    let mut builder = Builder::new(header, limits);
    let mut includes = Includes::new(Some(path), limits.spec_size.saturating_sub(text.len()));
    let tokens = with_includes(path, text, &mut includes, limits.nesting)?;
    builder.grammar.included = includes.paths;
    builder.ahead = Ahead::of(tokens.clone());
    builder.scope = Some(Scope::of_spec(path, tokens.clone()));
    let mut cursor = Cursor::new(&Places::File, tokens, Span::default());
    statements(&mut builder, &mut cursor, None);
    let header = &mut builder.grammar.header;
    header.parameters.arguments.extend(header.lifetime.as_ref().map(|_| quote!('s)));
    Ok(builder.finish(&Places::File))
}

fn statements(builder: &mut Builder, cursor: &mut Cursor, modes: Option<&[ModeId]>) {
    while !cursor.is_done() {
        let first = cursor.at;
        if let Err(error) = statement(builder, cursor, modes) {
            builder.errors.push(*error);
            cursor.at = cursor.at.max(first + 1);
            while !cursor.is_done() && !cursor.eat(';') {
                cursor.at += 1;
            }
        }
    }
}

fn statement(builder: &mut Builder, cursor: &mut Cursor, modes: Option<&[ModeId]>) -> Fallible<()> {
    let attributes = attributes(cursor)?;
    if cursor.is_done() || cursor.eat(';') {
        return Ok(());
    }
    if is_include(cursor) {
        return Err(Diagnostic::syntax(cursor.span(), "`include` cannot stand inside a mode")
            .help("let the file have its own `mode` block"));
    }
    if is_escapes(cursor) {
        cursor.at += 1;
        return builder.escapes(cursor);
    }
    let first = cursor.span();
    let word = cursor.word(0).filter(|_| !cursor.is_punct(1, '=')).unwrap_or_default();
    // These words may also name a token.
    let is_keyword = !["tokens", "token", "trivia", "otherwise", "error", "flags"].contains(&word.as_str())
        || cursor.word(1).is_some();
    let word = if is_keyword { word } else { String::new() };
    let here = modes.unwrap_or(&[MAIN]);
    if let Some(other) = attributes.iter().find(|attribute| !attribute.path().is_ident("doc")) {
        if ["let", "skip", "option", "use", "mode", "tokens", "trivia", "otherwise", "error", "flags"]
            .contains(&word.as_str())
        {
            let span = cursor.places.of(other.bracket_token.span.join());
            return Err(Diagnostic::syntax(span, "attributes belong on the `enum` line or on a token's rule"));
        }
    }
    match word.as_str() {
        "allow" if is_allow(cursor) => builder.allow_unused(cursor, here)?,
        "let" => {
            cursor.at += 1;
            builder.named(cursor, |builder, cursor, subject| builder.pattern(cursor, subject))?;
        }
        "skip" => {
            cursor.at += 1;
            let pattern = builder.pattern(cursor, "the rule `skip`")?;
            builder.rule(cursor, None, first, pattern, here)?;
        }
        "error" => {
            cursor.at += 1;
            builder.error_rule(cursor, here)?;
        }
        "option" => {
            cursor.at += 1;
            builder.lexer_options(cursor)?;
        }
        "tokens" => {
            cursor.at += 1;
            builder.token_set(cursor)?;
        }
        "flags" => {
            cursor.at += 1;
            builder.flags(cursor)?;
        }
        "trivia" => {
            cursor.at += 1;
            builder.trivia(cursor)?;
        }
        "token" => {
            cursor.at += 1;
            variant(builder, cursor, attributes)?;
        }
        "otherwise" => builder.otherwise(cursor, here)?,
        "eof" => {
            cursor.at += 1;
            let (name, span) = cursor.name("the name of a token")?;
            let id = builder.variant(name, span, None)?;
            builder.grammar.variants[id.index()].attributes.extend(attributes);
            builder.eof_statement(cursor, id, span, modes)?;
        }
        "use" => {
            let path = cursor.take_until("a path", |cursor| cursor.is_punct(0, ';'))?;
            builder.grammar.header.uses.push(cursor.validate(&quote!(#path;), "a `use` line")?);
        }
        "enum" | "pub" => header(&mut builder.grammar.header, cursor, attributes)?,
        "mode" => return mode_block(builder, cursor, modes.is_some()),
        _ => rule(builder, cursor, attributes, here)?,
    }
    if cursor.eat(';') {
        return Ok(());
    }
    if !cursor.is_done() && !starts_statement(cursor) {
        return Err(cursor.expected("`;`"));
    }
    builder.errors.push(*Diagnostic::syntax(cursor.last_span(), "a `;` is missing after this"));
    Ok(())
}

struct Attributes(Vec<Attribute>);

impl Parse for Attributes {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        Attribute::parse_outer(input).map(Self)
    }
}

fn attributes(cursor: &mut Cursor) -> Fallible<Vec<Attribute>> {
    let mut found: Vec<Attribute> = Vec::new();
    while cursor.eat('#') {
        // `//!` comments are about the file.
        let inner = cursor.eat('!');
        let span = cursor.span();
        let Some(TokenTree::Group(group)) = cursor.peek(0).cloned().filter(|_| cursor.is_group(0, Delimiter::Bracket))
        else {
            return Err(
                Diagnostic::syntax(cursor.last_span(), "expected an attribute").help("a comment starts with `//`")
            );
        };
        cursor.at += 1;
        for attribute in cursor.validate::<Attributes>(&quote!(# #group), "an attribute")?.0 {
            let path = attribute.path();
            if path.is_ident("cfg") || (inner && !path.is_ident("doc")) {
                return Err(Diagnostic::syntax(span, "this attribute cannot be honoured in a `.lex` file")
                    .help("lexer options are set with `option ...;`, and `cfg` works in the derive"));
            }
            found.extend((!inner).then_some(attribute));
        }
    }
    Ok(found)
}

/// `pub(crate) enum Name;`
fn header(header: &mut Header, cursor: &mut Cursor, attributes: Vec<Attribute>) -> Fallible<()> {
    let at_enum = |cursor: &Cursor| cursor.word(0).is_some_and(|word| word == "enum");
    if !at_enum(cursor) {
        let tokens = cursor.take_until("`enum`", |cursor| at_enum(cursor) || cursor.is_punct(0, ';'))?;
        header.visibility = cursor.validate::<syn::Visibility>(&tokens, "a visibility")?.to_token_stream();
    }
    cursor.ident("`enum`")?;
    let (name, span) = cursor.name("the name of the enum")?;
    if header.span != Span::default() {
        return Err(Diagnostic::error("duplicate", span, "the enum is named twice").label(header.span, "first here"));
    }
    if cursor.is_punct(0, '<') {
        return Err(
            Diagnostic::syntax(cursor.span(), "leave the lifetime out").help("the enum gets `'s` if a payload uses it")
        );
    }
    (header.name, header.span, header.attributes) = (name, span, attributes);
    Ok(())
}

/// `mode A, B: Parent { ... }`
fn mode_block(builder: &mut Builder, cursor: &mut Cursor, nested: bool) -> Fallible<()> {
    if nested {
        return Err(
            Diagnostic::syntax(cursor.span(), "modes do not nest").help("to share rules, write `mode A, B { ... }`")
        );
    }
    cursor.at += 1;
    let modes = cursor.separated(|cursor| builder.defined_mode(cursor))?;
    builder.parents(cursor, &modes)?;
    builder.excused.extend(&modes);
    statements(builder, &mut cursor.enter(Delimiter::Brace, "`{`")?, Some(&modes));
    Ok(())
}

/// The type of a payload or of a field.
fn data_type(header: &mut Header, cursor: &mut Cursor) -> Fallible<TokenStream> {
    let first = cursor.span();
    let written = cursor.rust_type()?;
    let span = first.to(cursor.last_span());
    for lifetime in lifetimes(&written) {
        if lifetime != "'s" {
            let message = format!("the lifetime of the source is `'s`, not `{lifetime}`");
            return Err(Diagnostic::error("payload", span, message));
        }
        header.lifetime = Some(lifetime);
    }
    if written.to_string().split('&').skip(1).any(|rest| !rest.trim_start().starts_with('\'')) {
        return Err(Diagnostic::error("payload", span, "this reference needs a lifetime")
            .help("text borrowed from the source is `&'s str`"));
    }
    Ok(written)
}

/// `Name`, `Name(Payload)` or `Name { field: Type }`
fn variant(builder: &mut Builder, cursor: &mut Cursor, attributes: Vec<Attribute>) -> Fallible<(VariantId, Span)> {
    let (name, span) = cursor.name("the name of a token")?;
    let (header, mut payload, mut fields) = (&mut builder.grammar.header, None, Vec::<Field>::new());
    if cursor.is_group(0, Delimiter::Parenthesis) {
        payload = Some(cursor.argument(|inner| data_type(header, inner))?);
    } else if cursor.is_group(0, Delimiter::Brace) {
        let mut inner = cursor.enter(Delimiter::Brace, "`{`")?;
        inner.separated(|inner| {
            let (name, span) = inner.name("the name of a field")?;
            if fields.iter().any(|field| field.name == name) {
                return Err(Diagnostic::error("duplicate", span, format!("there are two fields named `{name}`")));
            }
            fields.push(Builder::field(name, span, inner.expect(':').and_then(|()| data_type(header, inner))?));
            Ok(())
        })?;
        inner.finish()?;
    }
    let count = builder.grammar.variants.len();
    let id = builder.variant(name, span, payload)?;
    let variant = &mut builder.grammar.variants[id.index()];
    variant.attributes.extend(attributes);
    let spelling = |field: &Field| (field.name.to_string(), field.kind.to_string(), field.is_optional);
    if id.index() == count {
        variant.fields = fields;
    } else if !fields.is_empty() && !fields.iter().map(spelling).eq(variant.fields.iter().map(spelling)) {
        let message = format!("`{}` has other fields here", variant.name);
        return Err(Diagnostic::error("payload", span, message)
            .help("its first rule decides them, and later ones may leave them out"));
    }
    Ok((id, span))
}

/// `Name(Payload) = pattern, options`
fn rule(builder: &mut Builder, cursor: &mut Cursor, attributes: Vec<Attribute>, modes: &[ModeId]) -> Fallible<()> {
    if cursor.word(0).is_none() {
        return Err(cursor.expected("a rule").help("a rule reads `Name = \"text\";` or `skip r\"regex\";`"));
    }
    let (id, span) = variant(builder, cursor, attributes)?;
    let subject = format!("the rule `{}`", builder.grammar.variant_name(Some(id)));
    cursor.expect('=')?;
    let pattern = builder.pattern(cursor, &subject)?;
    builder.rule(cursor, Some(id), span, pattern, modes)?;
    // In the derive, rustc says this at the payload. Here it would say it inside generated code.
    let payload = builder.grammar.variants[id.index()].payload.as_ref().map(ToString::to_string).unwrap_or_default();
    if SCALARS.contains(&payload.as_str())
        && builder.grammar.rules.last().is_some_and(|rule| rule.callback.is_none() && rule.value.is_none())
    {
        return Err(Diagnostic::error("payload", span, format!("a payload of type `{payload}` needs a callback"))
            .help("add `radix = 10` to the rule for a number, or `map = f` or a callback for anything else"));
    }
    Ok(())
}
