//! The front end for `#[derive(Logos)]` of the crate `lexgen-logos`: logos's attributes, with logos's meanings.

use super::builder::Builder;
use super::cursor::{Cursor, Places};
use super::derive::{arguments, header};
use super::generics::with_source_lifetime;
use super::rule_options::callback_tokens;
use super::{Expr, ExprKind, Fold, Grammar, Logos, MAIN, Rule, Text, plain};
use crate::diagnostic::{Diagnostic, Fallible, Span, suggest};
use crate::ids::VariantId;
use crate::limits::Limits;
use proc_macro2::{Delimiter, TokenStream};
use quote::{ToTokens, quote};
use regex_syntax::hir::{Hir, HirKind};
use syn::{Data, DeriveInput, Fields};

const OPTIONS: [&str; 10] =
    ["crate", "error", "export_dir", "extras", "lifetime", "skip", "source", "subpattern", "type", "utf8"];

struct Reader {
    builder: Builder,
    logos: Logos,
    /// Each as the group that stands for it in a regex.
    subpatterns: Vec<(String, String)>,
    utf8: Option<bool>,
    /// Each with its priority, if that was given.
    rules: Vec<(Rule, Option<i32>)>,
}

pub(crate) fn read(input: &DeriveInput, places: &Places, limits: Limits) -> Fallible<(Grammar, Vec<Diagnostic>)> {
    let Data::Enum(data) = &input.data else {
        return Err(Diagnostic::syntax(places.of(input.ident.span()), "`Logos` can only be derived for an enum"));
    };
    let (builder, logos) = (Builder::new(header(input, places), limits), Logos { path: quote!(::logos), source: None });
    let mut reader = Reader { builder, logos, subpatterns: Vec::new(), utf8: None, rules: Vec::new() };
    for attribute in input.attrs.iter().filter(|attribute| attribute.path().is_ident("logos")) {
        let outcome = arguments(attribute, places).and_then(|mut cursor| reader.options(&mut cursor));
        reader.builder.report(outcome);
    }
    reader.generics(input, places);
    for variant in &data.variants {
        let span = places.of(variant.ident.span());
        let payload =
            variant.fields.iter().next().map(|field| reader.builder.choices.apply(field.ty.to_token_stream()));
        let is_opaque = !matches!(&variant.fields, Fields::Unit)
            && (variant.fields.len() != 1 || matches!(variant.fields, Fields::Named(_)));
        let id = reader.builder.variant(variant.ident.clone(), span, payload.filter(|_| !is_opaque))?;
        reader.builder.grammar.variants[id.index()].is_opaque = is_opaque;
        for attribute in &variant.attrs {
            let is_literal = attribute.path().is_ident("token");
            let outcome = match () {
                () if !is_literal && !attribute.path().is_ident("regex") => Ok(()),
                () if is_opaque => {
                    Err(Diagnostic::error("payload", span, "a token can have only one field, and that without a name"))
                }
                () => {
                    arguments(attribute, places).and_then(|mut cursor| reader.rule(&mut cursor, Some(id), is_literal))
                }
            };
            reader.builder.report(outcome);
        }
    }
    Ok(reader.finish())
}

/// logos's measure of how specific a pattern is: two for each character that a match must have.
fn priority(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => 0,
        HirKind::Literal(literal) => {
            2 * std::str::from_utf8(&literal.0).map_or(literal.0.len(), |text| text.chars().count())
        }
        HirKind::Class(_) => 2,
        HirKind::Repetition(repetition) => priority(&repetition.sub).saturating_mul(repetition.min as usize),
        HirKind::Capture(capture) => priority(&capture.sub),
        HirKind::Concat(parts) => parts.iter().map(priority).fold(0, usize::saturating_add),
        HirKind::Alternation(parts) => parts.iter().map(priority).min().unwrap_or(0),
    }
}

impl Reader {
    fn options(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        if !cursor.is_done() {
            cursor.separated(|cursor| self.option(cursor))?;
        }
        cursor.finish()
    }

    fn option(&mut self, cursor: &mut Cursor) -> Fallible<()> {
        let word = cursor.word(0).unwrap_or_default();
        if ["error", "extras", "lifetime", "type"].contains(&word.as_str()) {
            return self.builder.lexer_option(cursor);
        }
        let (_, span) = cursor.ident("an option")?;
        match word.as_str() {
            "utf8" => self.utf8 = Some(cursor.expect('=').and_then(|()| cursor.boolean())?),
            "crate" => self.logos.path = cursor.expect('=').and_then(|()| cursor.rust_type())?,
            "source" => self.logos.source = Some(cursor.expect('=').and_then(|()| cursor.rust_type())?),
            "export_dir" => _ = cursor.expect('=').and_then(|()| cursor.string())?,
            "skip" if cursor.is_group(0, Delimiter::Parenthesis) => {
                cursor.argument(|inner| self.rule(inner, None, false))?
            }
            "skip" => {
                let only = cursor.take_until("a regex", |cursor| cursor.is_punct(0, ','))?;
                self.rule(&mut Cursor::new(cursor.places, only, span), None, false)?;
            }
            "subpattern" => {
                let name = plain(&cursor.ident("a name")?.0);
                let (text, _) = cursor.expect('=').and_then(|()| cursor.string())?;
                let group =
                    format!("(?{}u:{})", if text.unicode { "" } else { "-" }, self.expand(&text, cursor.last_span())?);
                self.subpatterns.push((format!("(?&{name})"), group));
            }
            _ => {
                let help = suggest(&word, OPTIONS).unwrap_or_else(|| format!("the options are {}", OPTIONS.join(", ")));
                return Err(Diagnostic::syntax(span, format!("unknown option `{word}`")).help(help));
            }
        }
        Ok(())
    }

    /// A subpattern is put in as text, wherever it stands.
    fn expand(&self, text: &Text, span: Span) -> Fallible<String> {
        let escape = |&byte: &u8| if byte < 0x80 { char::from(byte).to_string() } else { format!("\\x{byte:02X}") };
        let written = if text.unicode {
            String::from_utf8_lossy(&text.bytes).into_owned()
        } else {
            text.bytes.iter().map(escape).collect()
        };
        self.subpatterns.iter().try_fold(written, |regex, (reference, group)| {
            let size = regex.len() + regex.matches(reference).count() * group.len();
            let too_long = || Diagnostic::error("limit", span, "with its subpatterns, this regex is too long");
            (size <= self.builder.grammar.options.limits.spec_size)
                .then(|| regex.replace(reference, group))
                .ok_or_else(too_long)
        })
    }

    fn rule(&mut self, cursor: &mut Cursor, variant: Option<VariantId>, is_literal: bool) -> Fallible<()> {
        let ((text, _), span) = (cursor.string()?, cursor.last_span());
        let kind = if is_literal { ExprKind::Literal(text) } else { ExprKind::Regex(text) };
        let (mut rule, mut priority) = (Rule::new(variant, span, Expr { kind, span }, &[MAIN]), None);
        while cursor.eat(',') && !cursor.is_done() {
            let word = cursor.word(0).filter(|word| {
                cursor.is_punct(1, '=') || (word == "ignore" && cursor.is_group(1, Delimiter::Parenthesis))
            });
            cursor.at += word.as_ref().map_or(0, |word| if word == "ignore" { 1 } else { 2 });
            match word.as_deref() {
                Some("priority") => priority = Some(cursor.number::<u64>()?.try_into().unwrap_or(i32::MAX)),
                Some("allow_greedy") => _ = cursor.boolean()?,
                Some("ignore") => {
                    for (what, span) in cursor.list(|inner| inner.ident("`case`"))? {
                        rule.fold = Fold::named(&what, span)?;
                    }
                }
                None | Some("callback") => rule.callback = Some(callback_tokens(cursor)?),
                Some(other) => {
                    return Err(Diagnostic::syntax(cursor.last_span(), format!("unknown option `{other}`"))
                        .help("the options are priority, callback, ignore and allow_greedy"));
                }
            }
        }
        // These callbacks are the usual way to skip, and as a plain skip the fast paths serve them.
        let callback = rule.callback.as_ref().map(|callback| callback.to_string().replace(' ', "")).unwrap_or_default();
        if ["logos::skip", "::logos::skip", "|_|logos::Skip"].contains(&callback.as_str())
            && variant.is_none_or(|variant| !self.builder.grammar.variants[variant.index()].has_data())
        {
            (rule.variant, rule.callback) = (None, None);
        }
        self.rules.push((rule, priority));
        cursor.finish()
    }

    /// Lifetimes that the enum does not declare, and references without one, are the source's.
    fn generics(&mut self, input: &DeriveInput, places: &Places) {
        let own: Vec<String> = input.generics.lifetimes().map(|param| param.lifetime.to_string()).collect();
        let (options, choices) = (&mut self.builder.grammar.options, &mut self.builder.choices);
        let named = choices.source.as_ref().map_or(own.first(), |source| source.0.as_ref());
        let source = named
            .cloned()
            .unwrap_or_else(|| if own.iter().any(|own| own == "'s") { "'__source" } else { "'s" }.to_owned());
        let types = choices.types.iter_mut().map(|chosen| &mut chosen.2);
        for kind in types.chain([&mut options.extras, &mut options.error, &mut self.logos.source].into_iter().flatten())
        {
            *kind = with_source_lifetime(std::mem::take(kind), &own, &source);
        }
        choices.source = Some((Some(source), Span::default()));
        let outcome = self.builder.generics(&input.generics, places);
        self.builder.report(outcome);
    }

    fn finish(mut self) -> (Grammar, Vec<Diagnostic>) {
        let mut has_bytes = self.logos.source.as_ref().is_some_and(|source| source.to_string().contains("u8"));
        for (mut rule, given) in std::mem::take(&mut self.rules) {
            let usual = match &mut rule.pattern.kind {
                ExprKind::Regex(text) => {
                    let regex = self
                        .expand(text, rule.span)
                        .map_err(|error| self.builder.errors.push(*error))
                        .unwrap_or_default();
                    let mut parser = regex_syntax::ParserBuilder::new();
                    let hir = parser
                        .utf8(false)
                        .unicode(text.unicode)
                        .case_insensitive(rule.fold == Fold::Unicode)
                        .build()
                        .parse(&regex)
                        .ok();
                    has_bytes |= hir.as_ref().is_some_and(|hir| !hir.properties().is_utf8());
                    (text.bytes, text.offset) = (format!("(?-m){regex}").into_bytes(), None);
                    hir.as_ref().map_or(0, priority)
                }
                ExprKind::Literal(text) => {
                    has_bytes |= std::str::from_utf8(&text.bytes).is_err();
                    2 * text.bytes.len()
                }
                _ => 0,
            };
            rule.priority = given.unwrap_or(usual.try_into().unwrap_or(i32::MAX));
            self.builder.grammar.rules.push(rule);
        }
        let Builder { mut grammar, errors, .. } = self.builder;
        // Before 0.16, a pattern that needs bytes was enough to get them.
        grammar.options.text = self.utf8.unwrap_or(!has_bytes);
        let usual: TokenStream = if grammar.options.text { quote!(str) } else { quote!([u8]) };
        self.logos.source.take_if(|source| source.to_string() == usual.to_string());
        grammar.options.logos = Some(self.logos);
        (grammar, errors)
    }
}
