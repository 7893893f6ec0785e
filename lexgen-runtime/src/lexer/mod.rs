//! The lexer that users hold.
//!
//! A generated `TokenLexer` is a [`host::Host`]: it has the user's extras and makes the user's tokens. All else is in the
//! [`base::Lexer`] inside it. The [`layers`] are the parts of that which only some grammars have.

pub mod base;
pub mod callbacks;
pub mod host;
pub mod kinds;
pub mod layers;
pub mod lines;
pub mod outcome;
#[cfg(feature = "alloc")]
pub mod owned;
pub mod peek;
#[cfg(feature = "alloc")]
pub mod rescan;
#[cfg(feature = "alloc")]
pub mod trail;
