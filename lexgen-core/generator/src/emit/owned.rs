//! `TokenOwned`, the lexer that owns its source.

use super::generics::UserType;
use super::{Emitter, when};
use crate::spec::lifetimes;

impl Emitter<'_> {
    /// The alias, for the user's scope.
    pub(super) fn owned_type(&self) -> String {
        let Self { name, engine, visibility, .. } = self;
        let usual = if self.options.text { format!("{engine}::String") } else { format!("{engine}::Vec<u8>") };
        format!(
            "
            /// A lexer that owns its source, and so has no lifetime.
            {visibility} type {name}Owned<S = {usual}> = {engine}::owned::Owned<{name}Lexer<'static>, S>;\n"
        )
    }

    /// The method `Token::owned`.
    pub(super) fn owned_constructor(&self) -> String {
        let Self { name, engine, lifetime, .. } = self;
        let extras = self.alias(UserType::Extras, false).replace(lifetime, "'any");
        let bound = when(self.options.extras.is_some(), format!("\nwhere for<'any> {extras}: {engine}::Default,\n"));
        format!(
            "
            /// Scans `source`, and keeps it.
            #[inline]
            pub fn owned<__S: {engine}::owned::Owner<{engine}::Source>>(source: __S) -> {name}Owned<__S> {bound}{{
                {engine}::owned::owned::<{name}Lexer<'static>, __S>(source, |text| {name}Lexer::start(text, {engine}::Default::default()))
            }}\n"
        )
    }

    /// The traits that the runtime asks of the lexer.
    pub(super) fn lending(&self) -> String {
        let name = &self.name;
        let borrows = self.grammar.header.lifetime.is_some()
            || self.options.error.as_ref().is_some_and(|error| !lifetimes(error).is_empty());
        let yielding = format!(
            "
            impl owned::Yielding for {name}Lexer<'static> {{
                type Item = host::Item<'static, Self>;

                #[inline(always)]
                fn next_of(lent: &mut {name}Lexer<'_>) -> Option<Self::Item> {{
                    Iterator::next(lent)
                }}
            }}\n"
        );
        format!(
            "
            impl owned::Lending for {name}Lexer<'static> {{
                type Grammar = Automaton;
                type Lent<'s> = {name}Lexer<'s>;
            }}
            {}",
            when(!borrows, yielding)
        )
    }
}
