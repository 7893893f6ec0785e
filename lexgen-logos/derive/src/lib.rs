//! The derive of `lexgen-logos`. Depend on that crate instead, which exports it:
//!
//! ```
//! # extern crate lexgen_logos as logos;
//! #[derive(logos::Logos, Debug, PartialEq)]
//! enum Token {
//!     #[token("let")]
//!     Let,
//! }
//!
//! # fn main() {
//! assert_eq!(logos::Lexer::new("let").next(), Some(Ok(Token::Let)));
//! # }
//! ```

use proc_macro::TokenStream;

/// Implements the trait `Logos` from the attributes `logos`, `token` and `regex`.
#[proc_macro_derive(Logos, attributes(logos, token, regex, extras, error, end))]
pub fn derive_logos(input: TokenStream) -> TokenStream {
    let tokenize = |text: &str| text.parse::<TokenStream>().expect("generated code is made of Rust tokens").into();
    lexgen_generator::derive_logos(input.into(), cfg!(feature = "forbid_unsafe"), &tokenize).into()
}
