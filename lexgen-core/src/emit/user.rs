//! The items that hold the user's own types and callbacks. Errors in those point at the user's text.

use super::Emitter;
use crate::machine::Action;
use crate::spec::{Field, plain};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

pub(super) fn first_span(tokens: &TokenStream) -> Span {
    tokens.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span())
}

pub(super) fn tokens(text: &str) -> TokenStream {
    text.parse().unwrap_or_default()
}

impl Emitter<'_> {
    pub(super) fn user_items(&self) -> TokenStream {
        let (options, header) = (&self.grammar.options, &self.grammar.header);
        let (allow, engine) = (tokens(self.allow()), Ident::new(&self.engine, Span::call_site()));
        let (name, arguments) = (&header.name, &header.parameters.arguments);
        let token = if arguments.is_empty() { quote!(#name) } else { quote!(#name<#(#arguments),*>) };
        let own_error = tokens(&format!("{engine}::{}Error", self.name));
        let mut items = TokenStream::new();
        let made = (!self.is_file).then_some(&token);
        for (kind, user_type) in
            [("Token", made), ("Extras", options.extras.as_ref()), ("Error", options.error.as_ref())]
        {
            let alias = tokens(&self.alias(kind, true));
            items.extend(user_type.map(|user_type| quote!(#allow type #alias = #user_type;)));
        }
        let (failure, mut methods) = (tokens(&self.alias("Error", false)), TokenStream::new());
        if let Some(error) = &options.error {
            let span = first_span(options.on_error.as_ref().unwrap_or(error));
            let engine = Ident::new(&self.engine, span);
            let body = match &options.on_error {
                Some(callback) => quote_spanned!(span=> #engine::call(self, #callback)),
                None => quote_spanned!(span=> <#error as ::core::default::Default>::default()),
            };
            methods = quote_spanned!(span=> #[inline] fn failure(&mut self, _error: #own_error) -> #failure { #body });
        }
        for (index, action) in self.machine.actions.active.iter().enumerate() {
            let name = Ident::new(&format!("action_{index}"), Span::call_site());
            let (span, body) = self.action_body(action, &token);
            methods.extend(
                quote_spanned!(span=> #[inline] fn #name(lex: &mut Self) -> #engine::Acted<#token, #failure> { #body }),
            );
        }
        let head = tokens(&format!(
            "impl<{}> {}Lexer<{}>",
            self.parameters(true, None),
            self.name,
            self.parameters(false, None)
        ));
        if methods.is_empty() { items } else { quote!(#items #allow #head { #methods }) }
    }

    fn action_body(&self, action: &Action, token_type: &TokenStream) -> (Span, TokenStream) {
        let (grammar, token) = (self.grammar, &self.grammar.header.name);
        let variant = action.variant.map(|variant| &grammar.variants[variant.index()]);
        let rule = action.rule.map(|rule| grammar.rule(rule));
        let (payload, callback) =
            (variant.and_then(|variant| variant.payload.as_ref()), rule.and_then(|rule| rule.callback.as_ref()));
        let span = callback.or(payload).map_or_else(Span::call_site, first_span);
        let (engine, failure) = (Ident::new(&self.engine, span), tokens(&self.alias("Error", false)));
        let call =
            |kind: &TokenStream| quote_spanned!(span=> #engine::outcome::<_, #kind, #failure, _>(lex, #callback)?);
        let check = callback.map(|_| call(&quote!(()))).into_iter();
        let Some(name) = variant.map(|variant| &variant.name) else {
            return (span, quote_spanned!(span=> #(#check;)* #engine::Ok(#engine::None)));
        };
        let fields = rule.map_or(&[][..], |rule| grammar.fields(rule));
        let (before, made) = match (payload, callback) {
            _ if rule.is_some_and(|rule| rule.chooses) => (quote!(), call(token_type)),
            (Some(payload), Some(_)) => {
                let value = call(payload);
                (quote_spanned!(span=> let value = #value;), quote_spanned!(span=> #token::#name(value)))
            }
            (Some(payload), None) => (
                quote_spanned!(span=> let value: #payload = #engine::from_slice(lex.slice());),
                quote_spanned!(span=> #token::#name(value)),
            ),
            (None, _) if fields.is_empty() => (quote_spanned!(span=> #(#check;)*), quote!(#token::#name)),
            (None, _) => {
                let names = action
                    .rule
                    .and_then(|rule| self.groups[rule.index()].as_ref())
                    .map_or(&[][..], |groups| &groups.names);
                let fields = fields.iter().map(|field| self.field(field, names, span));
                let before = quote_spanned!(span=> let text = #engine::texts(lex.source, lex.groups); let token = #token::#name { #(#fields),* }; #(#check;)*);
                (before, quote_spanned!(span=> token))
            }
        };
        (span, quote_spanned!(span=> #before #engine::Ok(#engine::Some(#made))))
    }

    /// `scope` is the span of the local variables.
    fn field(&self, Field { name, kind, is_optional, .. }: &Field, groups: &[String], scope: Span) -> TokenStream {
        let group =
            proc_macro2::Literal::usize_unsuffixed(groups.iter().position(|group| *group == plain(name)).unwrap_or(0));
        let (span, text) = (first_span(kind), quote_spanned!(scope=> text(#group)));
        let engine = Ident::new(&self.engine, span);
        match (self.grammar.is_slice(kind), is_optional) {
            (true, true) => quote!(#name: #text),
            (true, false) => quote!(#name: #text.unwrap_or_default()),
            (false, true) => {
                quote_spanned!(span=> #name: #text.map(|text| #engine::parsed::<#kind>(text).ok_or(#engine::None)).transpose()?)
            }
            (false, false) => {
                quote_spanned!(span=> #name: #text.and_then(#engine::parsed::<#kind>).ok_or(#engine::None)?)
            }
        }
    }
}
