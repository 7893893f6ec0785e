//! The items that hold the user's own types and callbacks. Errors in those point at the user's text.

use super::Emitter;
use super::generics::UserType;
use crate::machine::Action;
use crate::machine::groups::Groups;
use crate::spec::editions::names_for_any_edition;
use crate::spec::{Field, plain};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

pub(super) fn first_span(tokens: &TokenStream) -> Span {
    tokens.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span())
}

pub(super) fn tokens(text: &str) -> TokenStream {
    names_for_any_edition(text.parse().unwrap_or_default())
}

/// Imports the runtime at the user's `path`, in a module that is `depth` levels below the user's.
pub(super) fn runtime_import(path: &TokenStream, depth: usize) -> TokenStream {
    let up: TokenStream = (0..depth).map(|_| quote!(super::)).collect();
    let path = match path.clone().into_iter().next() {
        Some(TokenTree::Ident(first)) if first == "super" => quote!(#up #path),
        // This leaves out `self` and the two colons.
        Some(TokenTree::Ident(first)) if first == "self" => {
            up.clone().into_iter().chain(path.clone().into_iter().skip(3)).collect()
        }
        _ => path.clone(),
    };
    quote!(use #up*; pub(super) use #path as __runtime;)
}

impl Emitter<'_> {
    pub(super) fn user_items(&self) -> TokenStream {
        let (options, header) = (self.options, &self.grammar.header);
        let engine = Ident::new(&self.engine, Span::call_site());
        let (name, arguments) = (&header.name, &header.parameters.arguments);
        let token = if arguments.is_empty() { quote!(#name) } else { quote!(#name<#(#arguments),*>) };
        let mut items = TokenStream::new();
        for (of, user_type) in [
            (UserType::Token, (!self.is_file).then_some(&token)),
            (UserType::Extras, options.extras.as_ref()),
            (UserType::Error, options.error.as_ref()),
        ] {
            let alias = tokens(&self.alias(of, true));
            items.extend(user_type.map(|user_type| quote!(type #alias = #user_type;)));
        }
        let (failure, mut methods) = (tokens(&self.alias(UserType::Error, false)), TokenStream::new());
        if let Some(error) = &options.error {
            let span = first_span(options.on_error.as_ref().unwrap_or(error));
            let (engine, this) = (Ident::new(&self.engine, span), Ident::new("self", Span::call_site()));
            let body = match &options.on_error {
                Some(callback) => quote_spanned!(span=> #engine::call(#this, #callback)),
                None => quote_spanned!(span=> <#error as ::core::default::Default>::default()),
            };
            methods = quote!(#[inline] fn failure(&mut #this) -> #failure { #body });
        }
        for (index, action) in self.machine.actions.active.iter().enumerate() {
            if action.error(self.grammar).is_some() {
                continue;
            }
            if let Some(valued) = self.value_of(action) {
                methods.extend(self.value_methods(index, &valued, &token));
                continue;
            }
            let name = Ident::new(&format!("action_{index}"), Span::call_site());
            let body = self.action_body(action, &token);
            methods.extend(
                quote!(#[inline] fn #name(__lex: &mut Self) -> #engine::callbacks::Made<#token, #failure> { #body }),
            );
        }
        methods.extend(self.decoding_methods());
        let head = tokens(&format!("impl<{}> {}", self.declared(), self.lexer_type()));
        if methods.is_empty() { items } else { quote!(#items #head { #methods }) }
    }

    /// The variables start with two underscores, since a constant of the user's would turn one of its name into a pattern.
    /// Only what can have a wrong type gets the user's span. Lints take the rest for a macro's code, and leave it alone.
    fn action_body(&self, action: &Action, token_type: &TokenStream) -> TokenStream {
        let (grammar, token) = (self.grammar, &self.grammar.header.name);
        let variant = action.variant.map(|variant| &grammar.variants[variant.index()]);
        let rule = action.rule.map(|rule| grammar.rule(rule));
        let payload = variant.and_then(|variant| variant.payload.as_ref());
        let callback = rule.and_then(|rule| rule.callback.as_ref());
        let span = callback.or(payload).map_or_else(Span::call_site, first_span);
        let (engine, lex) =
            (Ident::new(&self.engine, Span::call_site()), Ident::new("__lex", Span::call_site().located_at(span)));
        let (at_user, failure) = (Ident::new(&self.engine, span), tokens(&self.alias(UserType::Error, false)));
        let how = if self.options.error.is_some() { quote!(#engine::Converted) } else { quote!(#engine::Dropped) };
        let call = |kind: &TokenStream| {
            let outcome = quote_spanned!(span=> #at_user::outcome::<_, #kind, #failure, #how, _>(#lex, #callback));
            quote!(#outcome?)
        };
        let check = callback.map(|_| call(&quote!(()))).into_iter();
        let Some(name) = variant.map(|variant| &variant.name) else {
            return quote!(#(#check;)* #engine::Ok(#engine::None));
        };
        let fields = rule.map_or(&[][..], |rule| grammar.fields(rule));
        let given =
            variant.and_then(|variant| variant.fields.first()).filter(|_| rule.is_some_and(|rule| rule.gives_field));
        if let Some(Field { name: field, kind, is_optional, .. }) = given {
            let value = call(&if *is_optional { quote!(#engine::Option<#kind>) } else { kind.clone() });
            return quote!(let __value = #value; #engine::Ok(#engine::Some(#token::#name { #field: __value })));
        }
        let (before, made) = match (payload, callback) {
            _ if rule.is_some_and(|rule| rule.chooses) => (quote!(), call(token_type)),
            (Some(payload), Some(_)) => {
                let value = call(payload);
                (quote!(let __value = #value;), quote!(#token::#name(__value)))
            }
            (Some(payload), None) => {
                let value = quote_spanned!(span=> #at_user::from_slice(#lex.slice()));
                (quote!(let __value: #payload = #value;), quote!(#token::#name(__value)))
            }
            (None, _) if fields.is_empty() => (quote!(#(#check;)*), quote!(#token::#name)),
            (None, _) => {
                let groups = action.rule.and_then(|rule| self.groups[rule.index()].as_ref());
                let fields = fields.iter().map(|field| self.field(field, groups));
                let before = quote! {
                    let __texts = #engine::Texts::<_, <#engine::Automaton as #engine::Contextual>::Registers>::of(&#lex.__lexer);
                    let __token = #token::#name { #(#fields),* };
                    #(#check;)*
                };
                (before, quote!(__token))
            }
        };
        quote!(#before #engine::Ok(#engine::Some(#made)))
    }

    fn field(&self, Field { name, kind, is_optional, .. }: &Field, groups: Option<&Groups>) -> TokenStream {
        let group = groups.and_then(|groups| groups.index_of(&plain(name))).unwrap_or(0);
        let group = proc_macro2::Literal::usize_unsuffixed(group);
        let (span, text) = (first_span(kind), quote!(__texts.get(#group)));
        let (engine, at_user) = (Ident::new(&self.engine, Span::call_site()), Ident::new(&self.engine, span));
        let parse = quote_spanned!(span=> #at_user::Parse::parsed::<#kind>);
        match (self.grammar.is_slice(kind), is_optional) {
            (true, true) => quote!(#name: #text),
            (true, false) => quote!(#name: #text.unwrap_or_default()),
            (false, true) => quote!(#name: #text.map(|__text| #parse(__text).ok_or(#engine::None)).transpose()?),
            (false, false) => quote!(#name: #text.and_then(#parse).ok_or(#engine::None)?),
        }
    }
}
