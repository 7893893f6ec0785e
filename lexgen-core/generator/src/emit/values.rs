//! The values that rules make: their descriptions as constants, and the methods that run their steps.
//!
//! The action with the number N among the active ones gets some of these methods of the lexer:
//!
//! | method | from | to |
//! |---|---|---|
//! | `action_N` | the part of the token that `from` takes | the token, or a flaw |
//! | `symbol_N` | that part, if the rule interns | the symbol, or a flaw |
//! | `constant_N` | nothing | the payload that `value` gives |
//! | `token_N` | nothing, the symbol, or a part that is only borrowed | the token |
//!
//! A buffer stores what `token_N` takes, where there is such a method, and else the whole token.

use super::generics::UserType;
use super::text::{array, lines};
use super::user::{first_span, tokens};
use super::{Emitter, when};
use crate::ids::{ActionId, RuleId};
use crate::machine::{Action, Urgency};
use crate::plan::terms::Described;
use crate::spec::{EscapeResult, Step, Value, Variant, head_of, holds_bytes};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use std::collections::{BTreeMap, BTreeSet};

/// An action whose rule has a value.
pub(super) struct Valued<'a> {
    rule: RuleId,
    value: &'a Value,
    /// The index of its `escapes` block, if it has `decode`.
    block: Option<usize>,
    is_unescaped: bool,
    storing: Storing,
}

/// What a buffer stores of a value.
#[derive(Clone, Copy, PartialEq)]
enum Storing {
    /// Nothing, since it is a constant.
    Constant,
    /// Nothing, since it only borrows a part that is found at once.
    Borrowed,
    Symbol,
    Token,
}

/// Whether an expression is made of paths, literals and constructors, and so calls no function and no macro.
fn only_constructs(expression: &TokenStream) -> bool {
    let mut follows_a_type = false;
    expression.clone().into_iter().all(|token| {
        let is_harmless = match &token {
            TokenTree::Group(group) => follows_a_type && only_constructs(&group.stream()),
            TokenTree::Punct(punct) => ":,-".contains(punct.as_char()),
            TokenTree::Ident(_) | TokenTree::Literal(_) => true,
        };
        follows_a_type = matches!(&token, TokenTree::Ident(name) if name.to_string().starts_with(char::is_uppercase));
        is_harmless
    })
}

impl<'a> Emitter<'a> {
    pub(super) fn value_of(&self, action: &Action) -> Option<Valued<'a>> {
        let (grammar, id) = (self.grammar, action.rule?);
        let (value, payload) = (grammar.rule(id).value.as_ref()?, grammar.payload_of(grammar.rule(id))?);
        let block = value.decode.as_ref().and_then(|(name, _)| grammar.escapes_named(name));
        let only_borrows = (grammar.is_slice(&payload) || head_of(&payload) == "Cow")
            && (block.is_none() || action.is_unescaped)
            && !self.values.needs_groups(id);
        let storing = match value.step() {
            Some(Step::Constant(_)) => Storing::Constant,
            Some(Step::Intern(_)) => Storing::Symbol,
            None if only_borrows => Storing::Borrowed,
            _ => Storing::Token,
        };
        Some(Valued { rule: id, value, block, is_unescaped: action.is_unescaped, storing })
    }

    /// The actions that have a value, each with its number among the active ones.
    fn all_valued(&self) -> impl Iterator<Item = (usize, Valued<'a>)> {
        self.machine
            .actions
            .active
            .iter()
            .enumerate()
            .filter_map(|(index, action)| Some((index, self.value_of(action)?)))
    }

    /// The `escapes` blocks that some rule decodes by.
    fn used_blocks(&self) -> BTreeSet<usize> {
        self.all_valued().filter_map(|(_, valued)| valued.block).collect()
    }

    /// Whether there is a buffer, and some action whose value it makes afterwards.
    pub(super) fn buffers_values(&self) -> bool {
        self.options.buffer && self.machine.actions.count_up_to(Urgency::Later) > 0
    }

    /// The engine's part.
    pub(super) fn value_constants(&self) -> String {
        let mut out = when(
            self.has.values,
            format!(
                "\n// Room for finding the group of a value.\npub type Room = [usize; {}];\n",
                self.values.registers
            ),
        );
        for (index, valued) in self.all_valued().skip(self.machine.actions.count_up_to(Urgency::Constant)) {
            out += &format!(
                "pub const PART_{index}: &Part = &{};\n",
                self.printed(&self.values.parts[valued.rule.index()].term())
            );
        }
        for index in self.used_blocks() {
            let (block, decoder) = (&self.grammar.escapes[index], &self.values.decoders[index]);
            out += &format!(
                "
                // The escapes `{}`.
                pub type Decoded{index} = {};
                pub type Memo{index} = [u64; {}];
                pub const ESCAPES_{index}: &Escapes = &{};
                pub {}",
                block.name,
                if self.options.text && !block.gives_bytes() { "str" } else { "[u8]" },
                decoder.tables.memo_words(),
                self.printed(&decoder.escapes.term()),
                self.table_constants(&decoder.tables, &format!("_{index}"), &block.escapes.len().to_string(), false),
            );
        }
        out
    }

    /// The type of a part of a token, and that of a flaw.
    fn part_and_flaw_types(&self) -> (TokenStream, TokenStream) {
        let Self { engine, lifetime, .. } = self;
        (
            tokens(&format!("{engine}::Stretch<{lifetime}, {engine}::Source>")),
            tokens(&format!("{engine}::Flaw<{}>", self.alias(UserType::Error, false))),
        )
    }

    /// The type of a text that the block with this index has decoded.
    fn decoded_type(&self, block: usize) -> TokenStream {
        tokens(&format!("{0}::Cow<{1}, {0}::Decoded{block}>", self.engine, self.lifetime))
    }

    /// A method `decode_N` for each block. They are not inlined, since most strings have no escapes.
    pub(super) fn decoding_methods(&self) -> TokenStream {
        let (engine, (part, flaw)) = (Ident::new(&self.engine, Span::call_site()), self.part_and_flaw_types());
        let method = |block: usize| {
            let escapes = self.grammar.escapes[block].escapes.iter().enumerate();
            let maps = escapes.filter_map(|(index, escape)| {
                let EscapeResult::Map(function) = &escape.result else { return None };
                let (index, method) =
                    (Literal::usize_unsuffixed(index), Ident::new("push_mapped", first_span(function)));
                Some(quote!(if __index == #index { return __out.#method(__text, #function); }))
            });
            let [name, escapes, table, memo] =
                ["decode_", "ESCAPES_", "TABLE_", "Memo"].map(|stem| format_ident!("{stem}{block}"));
            let decoded = self.decoded_type(block);
            quote! {
                #[inline(never)]
                fn #name(__part: #part) -> #engine::Result<#decoded, #flaw> {
                    #engine::#escapes.decode::<_, _, #engine::#memo, #engine::Room, _>(&#engine::#table, __part, |__index, __text, __out| {
                        #(#maps)*
                        false
                    })
                }
            }
        };
        self.used_blocks().into_iter().map(method).collect()
    }

    /// The methods of one action. As with callbacks, only what can have a wrong type gets the user's span.
    pub(super) fn value_methods(&self, index: usize, valued: &Valued, token_type: &TokenStream) -> TokenStream {
        let (engine, (part, flaw)) = (Ident::new(&self.engine, Span::call_site()), self.part_and_flaw_types());
        let [action, symbol, token] = ["action", "symbol", "token"].map(|stem| format_ident!("{stem}_{index}"));
        let (decoding, made) = (self.decoding(valued), self.token_with(valued, self.last_step(valued)));
        let (helpers, body) = match valued.storing {
            Storing::Constant => {
                let (constant, payload) = (format_ident!("constant_{index}"), self.payload(valued));
                let (value, made) = (self.last_step(valued), self.token_with(valued, quote!(Self::#constant())));
                let helpers = quote! {
                    #[inline(always)]
                    fn #constant() -> #payload { #value }
                    #[inline(always)]
                    fn #token() -> #token_type { #made }
                };
                (helpers, quote!(#engine::Ok(Self::#token())))
            }
            Storing::Borrowed => (
                quote!(#[inline(always)] fn #token(__part: #part) -> #token_type { #decoding #made }),
                quote!(#engine::Ok(Self::#token(__part))),
            ),
            Storing::Symbol => {
                let (text, folds) =
                    (self.text_for_last_step(valued), matches!(valued.value.step(), Some(Step::Intern(true))));
                let span = self.options.extras.as_ref().map_or_else(Span::call_site, first_span);
                let (lex, at_user) =
                    (Ident::new("__lex", Span::call_site().located_at(span)), Ident::new(&self.engine, span));
                let symbols = quote_spanned!(span=> #at_user::symbols::of_extras(&mut #lex.extras));
                let helpers = quote! {
                    #[inline(always)]
                    fn #symbol(__lex: &mut Self, __part: #part) -> #engine::Result<#engine::symbols::TokenSymbol, #flaw> {
                        #decoding
                        #engine::Ok(#engine::symbols::intern(#symbols, #text, #folds))
                    }
                    #[inline(always)]
                    fn #token(__symbol: #engine::symbols::TokenSymbol) -> #token_type { #made }
                };
                (helpers, quote!(#engine::Ok(Self::#token(Self::#symbol(__lex, __part)?))))
            }
            Storing::Token => (quote!(), quote!(#decoding let __token = { #made }; #engine::Ok(__token))),
        };
        if self.machine.actions.active[index].urgency == Urgency::Constant {
            return helpers;
        }
        quote! {
            #helpers
            #[inline(always)]
            fn #action(__lex: &mut Self, __part: #part) -> #engine::Result<#token_type, #flaw> { #body }
        }
    }

    /// The statement that decodes `__part` into `__text`, if the rule has `decode`.
    fn decoding(&self, valued: &Valued) -> TokenStream {
        let Some(block) = valued.block else { return quote!() };
        let (engine, method, decoded) =
            (Ident::new(&self.engine, Span::call_site()), format_ident!("decode_{block}"), self.decoded_type(block));
        let text = if valued.is_unescaped {
            quote!(#engine::escapes::unescaped(__part))
        } else {
            quote!(Self::#method(__part)?)
        };
        quote!(let __text: #decoded = #text;)
    }

    /// The stretch that `intern`, `radix` or `map` reads. Where it can be, that is in the source, which has room for whole words.
    fn text_for_last_step(&self, valued: &Valued) -> TokenStream {
        let engine = Ident::new(&self.engine, Span::call_site());
        let is_in_source = valued.is_unescaped && !matches!(valued.value.step(), Some(Step::Map(_)));
        if valued.block.is_none() || is_in_source { quote!(__part) } else { quote!(#engine::Stretch::whole(&*__text)) }
    }

    fn payload(&self, valued: &Valued) -> TokenStream {
        self.grammar.payload_of(self.grammar.rule(valued.rule)).unwrap_or_default()
    }

    fn variant(&self, valued: &Valued) -> &'a Variant {
        &self.grammar.variants[self.grammar.rule(valued.rule).variant.unwrap_or_default().index()]
    }

    /// The expression that runs the last step, and gives the payload.
    fn last_step(&self, valued: &Valued) -> TokenStream {
        let engine = Ident::new(&self.engine, Span::call_site());
        let (payload, text) = (self.payload(valued), self.text_for_last_step(valued));
        let span = if let Some(Step::Map(function)) = valued.value.step() {
            first_span(function)
        } else {
            first_span(&payload)
        };
        let at_user = Ident::new(&self.engine, span);
        let local = |name: &str| Ident::new(name, Span::call_site().located_at(span));
        match valued.value.step() {
            Some(Step::Constant(constant)) => constant.clone(),
            Some(Step::Intern(_)) => {
                let symbol = local("__symbol");
                quote_spanned!(span=> #at_user::symbols::payload(#symbol))
            }
            Some(Step::Radix(radix)) => {
                let radix = Literal::u32_unsuffixed(*radix);
                quote!(#engine::numbers::number::<#payload, _>(#text, #radix, __part)?)
            }
            Some(Step::Map(function)) => {
                let failure = tokens(&self.alias(UserType::Error, false));
                let how =
                    if self.options.error.is_some() { quote!(#engine::Converted) } else { quote!(#engine::Dropped) };
                let (argument, apply) = (quote!(#text.text()), quote!(#engine::apply));
                let outcome = quote_spanned!(span=> #at_user::outcome::<_, #payload, #failure, #how, _>(&mut (), |_| #apply(#argument, #function)));
                quote!(#outcome.map_err(|__error| #engine::Flaw::refusal(__part, __error))?)
            }
            None => {
                let (part, decoded) = (local("__part"), local("__text"));
                let text = match (valued.block.is_some(), holds_bytes(&payload)) {
                    (true, true) => quote!(#engine::escapes::IntoBytes::into_bytes(#decoded)),
                    (true, false) => quote!(#decoded),
                    (false, true) => quote!(#part.bytes()),
                    (false, false) => quote!(#part.text()),
                };
                quote_spanned!(span=> #at_user::from_slice(#text))
            }
        }
    }

    /// Statements that end in the token whose payload is `value`.
    fn token_with(&self, valued: &Valued, value: TokenStream) -> TokenStream {
        let (token, variant, payload) = (&self.grammar.header.name, self.variant(valued), self.payload(valued));
        let (name, field) = (&variant.name, variant.fields.first().map(|field| &field.name));
        let made = field.map_or(quote!(#token::#name(__value)), |field| quote!(#token::#name { #field: __value }));
        quote!(let __value: #payload = #value; #made)
    }

    /// For making the token of an action with a constant `value`: statements, and then arms of a `match` on `action`.
    ///
    /// An arm for each constant would become a jump, which is mispredicted. So the statements look up a payload for each variant
    /// whatever the action is, and the arms differ only in the tag. That is for constants which cost nothing to make in vain.
    pub(super) fn constants_by_action(&self, path: &str, action: &str) -> (String, Vec<(String, String)>) {
        let (mut statements, mut arms) = (String::new(), Vec::<(String, String)>::new());
        let mut by_variant: BTreeMap<String, (&Variant, Vec<usize>)> = BTreeMap::new();
        let number = |index: usize| self.action(self.machine.actions.nth_active(index));
        for (index, valued) in self.all_valued().take(self.machine.actions.count_up_to(Urgency::Constant)) {
            let variant = self.variant(&valued);
            match valued.value.step() {
                Some(Step::Constant(constant)) if only_constructs(constant) => {
                    by_variant.entry(variant.name.to_string()).or_insert((variant, Vec::new())).1.push(index);
                }
                _ => arms.push((number(index), format!("Self::token_{index}()"))),
            }
        }
        for (name, (variant, indexes)) in by_variant {
            let (first, payload) = (indexes[0], format!("__payload_{}", indexes[0]));
            let arm = |&index: &usize| format!("{} => Self::constant_{index}(),\n", number(index));
            let others: String = indexes[1..].iter().map(arm).collect();
            statements += &format!("let {payload} = match {action} {{\n{others}_ => Self::constant_{first}(),\n}};\n");
            let field = variant.fields.first().map(|field| format!(" {{ {}: {payload} }}", field.name));
            let numbers: Vec<String> = indexes.into_iter().map(number).collect();
            arms.push((numbers.join(" | "), format!("{path}::{name}{}", field.unwrap_or(format!("({payload})")))));
        }
        (statements, arms)
    }

    /// The items that values add to the `impl` of `Buffered`, and the `impl` of `Valued`.
    pub(super) fn values_of_a_buffer(&self) -> (String, String) {
        let Self { name, lifetime: s, .. } = self;
        let (actions, count) = (&self.machine.actions, self.machine.actions.count_up_to(Urgency::Later));
        let (declared, lexer) = (self.declared(), self.lexer_type());
        let (token, error) = (self.in_api(UserType::Token), self.in_api(UserType::Error));
        let (mut remade, mut symbols, mut made, mut kept) =
            (String::new(), String::new(), String::new(), Vec::<String>::new());
        let mut bits: Vec<&str> = vec!["0"; actions.nth_active(count).index()];
        for (index, valued) in self.all_valued().take(count) {
            let (id, part) = (actions.nth_active(index), format!("PART_{index}.of::<_, Room>(text)"));
            let action = self.action(id);
            match valued.storing {
                Storing::Constant => {}
                Storing::Borrowed => remade += &format!("{action} => Some(Self::token_{index}({part})),\n"),
                Storing::Symbol => {
                    bits[id.index()] = "INTERNED";
                    remade += &format!("{action} => Some(Self::token_{index}(symbols::symbol_at(datum))),\n");
                    symbols += &format!("{action} => Ok(Self::symbol_{index}(self, {part})?.index() as u32),\n");
                }
                Storing::Token => {
                    bits[id.index()] = "KEPT";
                    made += &format!("{action} => Self::action_{index}(self, {part}),\n");
                    kept.push(action);
                }
            }
        }
        let treatment = |(action, bits): (usize, &&str)| {
            let variant = actions.settled_variant(ActionId::new(action)).unwrap_or_default();
            format!("({name}Kind::{}, {bits})", self.grammar.variants[variant.index()].name)
        };
        let interns_at_once = self.all_valued().skip(count).any(|(_, valued)| valued.storing == Storing::Symbol);
        let runs_callbacks = self.has.callbacks || self.options.on_error.is_some();
        let buffered = format!(
            "const VALUES: u32 = {count};
            const NEEDS_EARLIER_VALUES: bool = {};

            #[inline(always)]
            fn make_values(&mut self, buffer: &mut Contents<{s}, Self>, index: &mut Vec<u16>) {{
                make_values(self, buffer, index);
            }}

            #[inline(always)]
            fn remade(action: u32, datum: u32, source: &{s} Source, span: Range<usize>) -> Option<{token}> {{
                let text = Stretch {{ source, start: span.start, end: span.end }};
                match action {{
                {remade}_ => None,
                }}
            }}\n",
            interns_at_once || runs_callbacks,
        );
        let valued = format!(
            "
            impl<{declared}> Valued<{s}> for {lexer} {{
                const TREATMENTS: &'static [Treatment<{name}Kind>] = &treatments::<_, {}>(&{});
                const KEPT_ACTIONS: &'static [u32] = &{};
                const INTERNS: bool = {};

                #[inline(always)]
                fn symbol(&mut self, action: u32, text: Stretch<{s}, Source>) -> Result<u32, Flaw<{error}>> {{
                    match action {{
                    {symbols}_ => ::core::unreachable!(),
                    }}
                }}

                #[inline(always)]
                fn made(&mut self, action: u32, text: Stretch<{s}, Source>) -> Result<{token}, Flaw<{error}>> {{
                    match action {{
                    {made}_ => ::core::unreachable!(),
                    }}
                }}
            }}\n",
            bits.len().max(256),
            lines(bits.iter().enumerate().map(treatment)),
            array(&kept),
            !symbols.is_empty(),
        );
        (buffered, valued)
    }
}
