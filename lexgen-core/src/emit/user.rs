//! The items that hold the user's own types and callbacks. Errors in those point at the user's text.

use super::template::Template;
use crate::machine::{Action, Actions};
use crate::spec::Grammar;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

fn first_span(tokens: &TokenStream) -> Span {
    tokens.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span())
}

pub(super) fn items(template: &Template, grammar: &Grammar, actions: &Actions) -> TokenStream {
    let value = |name: &str| -> TokenStream { template.get(name).parse().unwrap_or_default() };
    let (allow, lifetime, lexer, failure) = (value("allow"), value("s"), value("Lexer"), value("Failure"));
    let options = &grammar.options;
    let mut items = TokenStream::new();
    for (alias, user_type) in [("ExtrasAlias", &options.extras), ("ErrorAlias", &options.error)] {
        let alias = value(alias);
        items.extend(user_type.as_ref().map(|user_type| quote!(#allow type #alias<#lifetime> = #user_type;)));
    }
    let mut methods = TokenStream::new();
    if let Some(error) = &options.error {
        let span = first_span(options.on_error.as_ref().unwrap_or(error));
        let engine = Ident::new(template.get("engine"), span);
        let body = match &options.on_error {
            Some(callback) => quote_spanned!(span=> #engine::call(lex, #callback)),
            None => quote_spanned!(span=> { let _ = lex; <#error as ::core::default::Default>::default() }),
        };
        methods.extend(quote_spanned!(span=> fn own_error(lex: &mut Self) -> #failure { #body }));
    }
    let token = value("Token");
    for (index, action) in actions.active.iter().enumerate() {
        let name = Ident::new(&format!("action_{}", actions.nth_active(index).0), Span::call_site());
        let made = if action.variant.is_some() { token.clone() } else { quote!(()) };
        let (span, body) = action_body(template, grammar, action);
        methods.extend(quote_spanned! {span=>
            #[inline]
            fn #name(lex: &mut Self) -> ::core::result::Result<#made, ::core::option::Option<#failure>> { #body }
        });
    }
    if !methods.is_empty() {
        items.extend(quote!(#allow #[allow(unused_braces)] impl<#lifetime> #lexer<#lifetime> { #methods }));
    }
    items
}

fn action_body(template: &Template, grammar: &Grammar, action: &Action) -> (Span, TokenStream) {
    let token = &grammar.header.name;
    let variant = action.variant.map(|variant| &grammar.variants[variant.index()]);
    let payload = variant.and_then(|variant| variant.payload.as_ref());
    let callback = action.callback.and_then(|rule| grammar.rule(rule).callback.as_ref());
    let span = callback.or(payload).map_or_else(Span::call_site, first_span);
    let made = match variant.map(|variant| &variant.name) {
        Some(name) if payload.is_some() => quote_spanned!(span=> #token::#name(value)),
        Some(name) => quote!(#token::#name),
        None => quote!(()),
    };
    let engine = Ident::new(template.get("engine"), span);
    let failure: TokenStream = template.get("Failure").parse().unwrap_or_default();
    let find = match (callback, payload) {
        (Some(callback), Some(payload)) => {
            quote_spanned!(span=> let value = #engine::outcome::<_, #payload, #failure, _>(lex, #callback)?;)
        }
        (Some(callback), None) => quote_spanned!(span=> #engine::outcome::<_, (), #failure, _>(lex, #callback)?;),
        (None, Some(payload)) => quote_spanned!(span=> let value: #payload = #engine::from_slice(lex.slice());),
        (None, None) => quote_spanned!(span=> let _ = lex;),
    };
    (span, quote_spanned!(span=> #find ::core::result::Result::Ok(#made)))
}
