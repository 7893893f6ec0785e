//! The derive of `lexgen-logos`. Depend on that crate instead.

use proc_macro::TokenStream;

/// Implements the trait `Logos` from the attributes `logos`, `token` and `regex`.
#[proc_macro_derive(Logos, attributes(logos, token, regex, extras, error, end))]
pub fn derive_logos(input: TokenStream) -> TokenStream {
    let (tokens, text) = lexgen_core::derive_logos(input.into(), cfg!(feature = "forbid_unsafe"));
    let generated: TokenStream = text.parse().expect("generated code is made of Rust tokens");
    [tokens.into(), generated].into_iter().collect()
}
