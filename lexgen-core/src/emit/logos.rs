//! The engine behind the trait `Logos` of the crate `lexgen-logos`.

use super::Emitter;
use super::user::{first_span, tokens};
use crate::machine::Action;
use crate::spec::Logos;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    pub(super) fn for_logos(&self, logos: &Logos) -> (TokenStream, String) {
        let (grammar, runtime) = (self.grammar_part(), self.runtime());
        let text = if self.has("unchecked") {
            "unsafe { source.get_unchecked(self.0.start..self.0.end) }"
        } else {
            "&source[self.0.start..self.0.end]"
        };
        // SAFETY, of `text`: as for `slice` in `runtime::api`. The scanner was made for this very source.
        let module = format!(
            "{}mod {} {{\n{grammar}{runtime}const FIRST_TEST: u32 = {};\n#[derive(Clone)]\npub struct State<'s>(pub(crate) Scanner<'s>);\n\
             impl State<'_> {{\n#[inline(always)]\npub(crate) fn text<'s>(&self, source: &'s Source) -> &'s Source {{ {text} }}\n}}\n}}\n",
            self.allow(),
            self.engine,
            self.plan.tables.first_test,
        );
        (self.logos_impls(logos), module)
    }

    fn logos_impls(&self, Logos { path, source }: &Logos) -> TokenStream {
        let (options, actions) = (&self.grammar.options, &self.machine.actions);
        let [allow, engine, s, declared] =
            [self.allow(), &self.engine, &self.lifetime, &self.parameters(true, None)].map(tokens);
        let (name, arguments) = (&self.grammar.header.name, &self.grammar.header.parameters.arguments);
        let [extras, error] = [&options.extras, &options.error].map(|kind| kind.clone().unwrap_or(quote!(())));
        let source = source.clone().unwrap_or(quote!(#engine::Source));
        let failure = match &options.on_error {
            Some(callback) => {
                quote_spanned!(first_span(callback)=> #engine::Into::into(#path::internal::call(lex, #callback)))
            }
            None => quote!(#engine::Default::default()),
        };
        let (plain, has_window) = (tokens(&self.plain_body("Self")), self.has("window"));
        let active = actions.active.iter().enumerate().map(|(index, action)| {
            let (number, body) = (actions.nth_active(index).0, self.logos_action(path, &error, action));
            quote!(#number => #body,)
        });
        quote! {
            #allow
            impl<#s> #path::internal::Scanner<#s> for #engine::State<#s> {
                type Text = #engine::Source;
                const ERROR: u32 = #engine::ERROR;
                const END: u32 = #engine::END;
                const HAS_WINDOW: bool = #has_window;

                #[inline]
                fn new(input: &#s [u8], span: #path::Span) -> Self {
                    Self(#engine::Scanner { start: span.start, end: span.end, ..#engine::Scanner::new(input) })
                }

                #[inline(always)]
                fn span(&self) -> #path::Span {
                    self.0.start..self.0.end
                }

                #[inline]
                fn go_on(&mut self, end: usize) {
                    self.0.go_on(end)
                }

                #[inline(always)]
                fn scan(&mut self, is_prefix: bool) -> u32 {
                    if is_prefix { self.0.scan_prefix() } else { #engine::scan::<0>(&mut self.0, 0) }
                }
            }

            #allow
            impl<#declared> #path::Logos<#s> for #name<#(#arguments),*> {
                type Extras = #extras;
                type Source = #source;
                type Error = #error;
                type Scanner = #engine::State<#s>;

                #[inline(always)]
                fn __text(lex: &mut #path::Lexer<#s, Self>) -> &#s #engine::Source {
                    let source = lex.source();
                    #path::internal::scanner(lex).text(source)
                }

                #[inline(always)]
                fn __plain(action: u32, text: &#s #engine::Source) -> Self {
                    #plain
                }

                #[inline(always)]
                fn __act(lex: &mut #path::Lexer<#s, Self>, action: u32) -> #engine::Option<#engine::Result<Self, #error>> {
                    let outcome: #path::internal::Outcome<Self, #error> = match action {
                        #(#active)*
                        _ => {
                            #path::internal::scanner(lex).0.widen_error(&#engine::TABLE);
                            #path::internal::Outcome::Rejected
                        }
                    };
                    #engine::Some(match outcome {
                        #path::internal::Outcome::Token(token) => #engine::Ok(token),
                        #path::internal::Outcome::Error(error) => #engine::Err(error),
                        #path::internal::Outcome::Rejected => #engine::Err(#failure),
                        #path::internal::Outcome::Skipped => return #engine::None,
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
            (callback.or(payload).map_or_else(Span::call_site, first_span), Ident::new("lex", Span::call_site()));
        let returned = quote_spanned!(span=> #path::internal::call(#lex, #callback));
        match (name, payload, callback) {
            (None, ..) => quote_spanned!(span=> #path::internal::Skipping::<Self>::outcome(#returned)),
            (_, Some(_), None) => quote_spanned!(span=> #path::internal::Outcome::Token(Self::#name(#lex.slice()))),
            (_, Some(payload), _) => {
                quote_spanned!(span=> #path::internal::Returned::<#payload, Self>::outcome(#returned, Self::#name))
            }
            (_, None, _) => quote_spanned! {span=> {
                let __returned = #returned;
                #path::internal::Open::<Self, #error, _>::of(&__returned).infer();
                #path::internal::Returned::<(), Self>::outcome(__returned, |()| Self::#name)
            }},
        }
    }
}
