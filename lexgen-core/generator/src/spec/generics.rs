//! The generic parameters of a derive's enum.

use super::builder::{Builder, lifetimes};
use super::cursor::Places;
use super::editions::names_for_any_edition;
use super::{Parameter, Parameters, is_punct, words};
use crate::diagnostic::{Diagnostic, Fallible, Span};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, WherePredicate};

/// The words that start the type of a function.
const FUNCTIONS: [&str; 4] = ["fn", "Fn", "FnMut", "FnOnce"];

/// What the lexer options say about parameters.
#[derive(Default)]
pub(super) struct Choices {
    /// `lifetime = 'a`, or `None` within for `lifetime = none`.
    pub(super) source: Option<(Option<String>, Span)>,
    /// `type T = u8`
    pub(super) types: Vec<(Ident, Span, TokenStream)>,
}

impl Choices {
    /// `tokens`, with the chosen types in place of their parameters.
    pub(super) fn apply(&self, tokens: TokenStream) -> TokenStream {
        let mut after_colon = false;
        let replace = |token: TokenTree| -> TokenTree {
            let in_path = std::mem::replace(&mut after_colon, is_punct(Some(&token), ':'));
            match &token {
                TokenTree::Ident(name) if !in_path => match self.types.iter().find(|chosen| chosen.0 == *name) {
                    Some(chosen) => Group::new(Delimiter::None, chosen.2.clone()).into(),
                    None => token,
                },
                TokenTree::Group(group) => Group::new(group.delimiter(), self.apply(group.stream())).into(),
                _ => token,
            }
        };
        if self.types.is_empty() { tokens } else { tokens.into_iter().map(replace).collect() }
    }
}

/// A type in which each lifetime that is not declared anywhere, and each reference without one, has `source`.
///
/// `own` are the lifetimes of the enum. In the type of a function, a reference without one stays as it is.
pub(super) fn with_source_lifetime(kind: TokenStream, own: &[String], source: &str) -> TokenStream {
    let has_function = words(kind.clone()).iter().any(|word| FUNCTIONS.contains(&word.as_str()));
    let is_undeclared = |name: &String| !(own.contains(name) || (has_function && name == "'_"));
    let undeclared: Vec<String> = lifetimes(&kind).into_iter().filter(is_undeclared).collect();
    let kind = undeclared.iter().fold(kind, |kind, name| rename_lifetime(kind, &name[1..], &source[1..]));
    with_named_references(kind, &names_for_any_edition(source.parse().unwrap_or_default()))
}

/// Gives `lifetime` to the references that have none, up to the first type of a function.
fn with_named_references(kind: TokenStream, lifetime: &TokenStream) -> TokenStream {
    let (mut out, mut tokens) = (TokenStream::new(), kind.into_iter().peekable());
    while let Some(token) = tokens.next() {
        match &token {
            TokenTree::Ident(word) if FUNCTIONS.iter().any(|known| word == known) => {
                out.extend([token].into_iter().chain(tokens.by_ref()));
            }
            TokenTree::Group(group) => out.extend([TokenTree::from(Group::new(
                group.delimiter(),
                with_named_references(group.stream(), lifetime),
            ))]),
            _ if is_punct(Some(&token), '&') && !is_punct(tokens.peek(), '\'') => out.extend([quote!(& #lifetime)]),
            _ => out.extend([token]),
        }
    }
    out
}

/// `code` with one lifetime in place of another. Their names have no `'`.
pub(super) fn rename_lifetime(code: TokenStream, old: &str, new: &str) -> TokenStream {
    let mut is_after_quote = false;
    let rename = |token: TokenTree| -> TokenTree {
        let is_lifetime = std::mem::replace(&mut is_after_quote, is_punct(Some(&token), '\''));
        match token {
            TokenTree::Ident(name) if is_lifetime && name == old => Ident::new(new, name.span()).into(),
            TokenTree::Group(group) => {
                let mut renamed = Group::new(group.delimiter(), rename_lifetime(group.stream(), old, new));
                renamed.set_span(group.span());
                renamed.into()
            }
            other => other,
        }
    };
    code.into_iter().map(rename).collect()
}

impl Builder {
    /// Gives the place of the first bound that is on another type than a parameter, if there is one.
    pub(super) fn generics(&mut self, generics: &Generics, places: &Places) -> Fallible<Option<Span>> {
        let (choices, header) = (&self.choices, &mut self.grammar.header);
        let own: Vec<String> = generics.lifetimes().map(|param| param.lifetime.to_string()).collect();
        let chosen = choices.types.iter().flat_map(|chosen| lifetimes(&chosen.2));
        header.lifetime = match (&choices.source, &own[..]) {
            (Some((source, _)), _) => source.clone(),
            (None, []) => chosen.into_iter().next(),
            (None, [only]) => Some(only.clone()),
            (None, _) => own.iter().find(|lifetime| *lifetime == "'s").cloned(),
        };
        if choices.source.is_none() && own.len() > 1 && header.lifetime.is_none() {
            header.lifetime = Some(own[0].clone());
            self.errors.push(
                *Diagnostic::syntax(header.span, "which of these lifetimes is the source's?")
                    .help(format!("write `#[lexer(lifetime = {})]`, or `lifetime = none`", own[0])),
            );
        }
        let (mut others, mut arguments): (Vec<Parameter>, Vec<TokenStream>) = (Vec::new(), Vec::new());
        let mut predicates: Vec<&WherePredicate> =
            generics.where_clause.iter().flat_map(|clause| &clause.predicates).collect();
        let mut source_bounds = TokenStream::new();
        for param in &generics.params {
            let (name, mut bounds): (TokenStream, Vec<TokenStream>) = match param {
                GenericParam::Lifetime(param) => {
                    (param.lifetime.to_token_stream(), param.bounds.iter().map(|bound| quote!(#bound)).collect())
                }
                GenericParam::Type(param) => {
                    (param.ident.to_token_stream(), param.bounds.iter().map(|bound| quote!(#bound)).collect())
                }
                GenericParam::Const(param) => (param.ident.to_token_stream(), vec![param.ty.to_token_stream()]),
            };
            predicates.retain(|predicate| {
                let (bounded, more) = match predicate {
                    WherePredicate::Type(known) => (known.bounded_ty.to_token_stream(), known.bounds.to_token_stream()),
                    WherePredicate::Lifetime(known) => {
                        (known.lifetime.to_token_stream(), known.bounds.to_token_stream())
                    }
                    _ => return true,
                };
                let is_own = bounded.to_string() == name.to_string();
                bounds.extend(is_own.then_some(more));
                !is_own
            });
            let prefix = matches!(param, GenericParam::Const(_)).then(|| quote!(const));
            let bounds = if bounds.is_empty() { quote!() } else { choices.apply(quote!(: #(#bounds)+*)) };
            arguments.push(choices.apply(name.clone()));
            if header.lifetime == Some(name.to_string()) {
                source_bounds = bounds;
            } else if !choices.types.iter().any(|chosen| chosen.0 == name.to_string()) {
                others.push(Parameter { name: name.to_string(), declaration: quote!(#prefix #name #bounds) });
            }
        }
        header.parameters = Parameters { arguments, others, source_bounds };
        if let Some((name, span, _)) =
            choices.types.iter().find(|chosen| generics.type_params().all(|param| param.ident != chosen.0))
        {
            return Err(Diagnostic::error("unknown_name", *span, format!("the enum has no type parameter `{name}`")));
        }
        let first = predicates.first().and_then(|predicate| predicate.to_token_stream().into_iter().next());
        Ok(first.map(|first| places.of(first.span())))
    }
}
