//! The engine behind the trait `Logos` of the crate `lexgen-logos`.

use super::user::{first_span, tokens};
use super::{Emitter, Tokenize};
use crate::machine::Action;
use crate::spec::Logos;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

/// The names of the engine's variables, except for bit maps.
/// A constant of the user's would turn one of its name into a pattern.
const ENGINE_BINDINGS: [&str; 22] = [
    "arms", "at", "base", "block", "byte", "column", "end", "entry", "fallback", "first", "found", "from", "hashing",
    "infixes", "input", "joined", "place", "row", "start", "v", "window", "words",
];

/// Runs a callback on the lexer. A function is called as it is, so that it can take a shared reference too.
fn call(path: &TokenStream, callback: &TokenStream) -> TokenStream {
    let span = first_span(callback);
    let lex = Ident::new("__lex", Span::call_site().located_at(span));
    let is_path = |token: TokenTree| match token {
        TokenTree::Punct(punct) => punct.as_char() != '|',
        TokenTree::Group(group) => !group.stream().to_string().contains('|'),
        _ => true,
    };
    if callback.clone().into_iter().all(is_path) {
        quote_spanned!(lex.span()=> #callback(&mut *#lex))
    } else {
        quote_spanned!(span=> #path::internal::call(#lex, #callback))
    }
}

impl Emitter<'_> {
    /// The engine is in a block and not in a module, because the path of `#[logos(crate = ...)]` may be local to a function.
    pub(super) fn for_logos(&self, logos: &Logos, tokenize: Tokenize) -> TokenStream {
        let maps = (0..self.most_maps()).map(|index| format!("map_{index}"));
        let names = ENGINE_BINDINGS.into_iter().map(str::to_owned).chain(maps);
        let bindings: String = names.map(|name| format!("fn {name}() {{}}\n")).collect();
        let engine = tokenize(&format!("{}{bindings}{}", self.imports(), self.engine()));
        let (path, logos_impl) = (&logos.path, self.logos_impl(logos));
        quote! {
            const _: () = {
                use #path::internal::runtime as __runtime;
                pub struct __Automaton;
                const _: () = {
                    type Automaton = __Automaton;
                    #engine
                };
                #logos_impl
            };
        }
    }

    fn logos_impl(&self, Logos { path, source, has_implied_bytes, .. }: &Logos) -> TokenStream {
        let (options, actions) = (self.options, &self.machine.actions);
        let (s, declared) = (tokens(&self.lifetime), tokens(&self.declared()));
        let (name, arguments) = (&self.grammar.header.name, &self.grammar.header.parameters.arguments);
        let [extras, error] = [&options.extras, &options.error].map(|kind| kind.clone().unwrap_or(quote!(())));
        let text = if options.text { quote!(::core::primitive::str) } else { quote!([::core::primitive::u8]) };
        let scanned = if options.text { quote!(__source) } else { quote!(#path::internal::bytes(__source)) };
        let source = source.as_ref().unwrap_or(&text);
        let own_error = quote!(<Self as #path::Logos<#s>>::Error);
        let visibility = &self.grammar.header.visibility;
        // logos 0.16 reads such an enum as a lexer of text, and older versions as one of bytes. This takes both.
        let either_source = has_implied_bytes.then(|| {
            quote! {
                impl<#declared> #name<#(#arguments),*> {
                    /// Scans bytes or text.
                    #visibility fn lexer(
                        __source: &#s (impl ::core::convert::AsRef<#text> + ?::core::marker::Sized),
                    ) -> #path::Lexer<#s, Self>
                    where
                        for<'__any> #extras: ::core::default::Default,
                    {
                        #path::Lexer::new(::core::convert::AsRef::as_ref(__source))
                    }
                }
            }
        });
        let failure = match &options.on_error {
            Some(callback) => {
                let returned = call(path, callback);
                quote_spanned!(first_span(callback)=> ::core::convert::Into::into(#returned))
            }
            None => quote!(::core::default::Default::default()),
        };
        let plain = tokens(&self.plain_body("Self", "__action", "__text"));
        let active = actions.active.iter().enumerate().map(|(index, action)| {
            let (number, body) = (actions.nth_active(index).0, self.logos_action(path, &own_error, action));
            quote!(#number => #body,)
        });
        quote! {
            #either_source

            impl<#declared> #path::Logos<#s> for #name<#(#arguments),*> {
                type Extras = #extras;
                type Source = #source;
                type Error = #error;
                type __Grammar = __Automaton;

                #[inline(always)]
                fn __text(__source: &#s #source) -> &#s #text {
                    #scanned
                }

                #[inline(always)]
                fn __plain(__action: ::core::primitive::u32, __text: &#s #text) -> Self {
                    #plain
                }

                #[inline(always)]
                fn __act(
                    __lex: &mut #path::Lexer<#s, Self>,
                    __action: ::core::primitive::u32,
                ) -> ::core::option::Option<::core::result::Result<Self, #own_error>> {
                    // In logos, a callback can use the methods of these without importing them.
                    use #path::{Logos as _, internal::LexerInternal as _};
                    let __outcome: #path::internal::Outcome<Self, #own_error> = match __action {
                        #(#active)*
                        _ => #path::internal::no_match(__lex),
                    };
                    ::core::option::Option::Some(match __outcome {
                        #path::internal::Outcome::Token(__token) => ::core::result::Result::Ok(__token),
                        #path::internal::Outcome::Error(__error) => ::core::result::Result::Err(__error),
                        #path::internal::Outcome::Rejected => ::core::result::Result::Err(#failure),
                        #path::internal::Outcome::Skipped => return ::core::option::Option::None,
                    })
                }
            }
        }
    }

    fn logos_action(&self, path: &TokenStream, error: &TokenStream, action: &Action) -> TokenStream {
        let variant = action.variant.map(|variant| &self.grammar.variants[variant.index()]);
        let callback = action.rule.and_then(|rule| self.grammar.rule(rule).callback.as_ref());
        let (name, payload) =
            (variant.map(|variant| &variant.name), variant.and_then(|variant| variant.payload.as_ref()));
        let (span, lex) =
            (callback.or(payload).map_or_else(Span::call_site, first_span), Ident::new("__lex", Span::call_site()));
        let returned = callback.map(|callback| call(path, callback));
        let value = Ident::new("__returned", Span::call_site().located_at(span));
        // With the user's span, clippy would blame the user for binding or passing a `()`.
        let with_value = |outcome: TokenStream| quote!({ let #value = #returned; #outcome });
        match (name, payload, callback) {
            (None, ..) => with_value(quote_spanned!(span=> #path::internal::Skipping::<Self>::outcome(#value))),
            (_, Some(_), None) => quote_spanned!(span=> #path::internal::Outcome::Token(Self::#name(#lex.slice()))),
            (_, Some(payload), _) => {
                quote_spanned!(span=> #path::internal::Returned::<#payload, Self>::outcome(#returned, Self::#name))
            }
            (_, None, _) => with_value(quote_spanned! {span=>
                #path::internal::Open::<Self, #error, _>::of(&#value).infer();
                #path::internal::Returned::<(), Self>::outcome(#value, |()| Self::#name)
            }),
        }
    }
}
