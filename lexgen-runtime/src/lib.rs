#![doc = include_str!("../README.md")]
//!
//! # What to read
//!
//! The module `example` is a generated scanner with every option, so its page shows the API that a user gets.
//!
//! | module | holds |
//! |---|---|
//! | [`grammar`] | the traits through which generated code describes a grammar |
//! | [`storage`] | where the description of a rule keeps its lists |
//! | [`scan`] | the longest match, and the one module that owns the source and the offsets into it |
//! | [`lexer`] | the lexer around that: items, callbacks, positions, `peek` and `rescan` |
//! | [`context`] | what depends on earlier tokens: modes, layout, delimiters and captures |
//! | [`values`] | the symbols, numbers and decoded strings that rules make |
//! | [`errors`] | how much text an error covers, and what to say about it |
//! | [`buffer`] | all tokens of a source at once, in arrays |
//! | `stream` | input that comes in pieces |
//! | [`simd`] | vector instructions, by processor |
//!
//! # Rules for this code
//!
//! A standalone scanner carries files of this crate as they are, less the lines that hold only a comment. They are then
//! compiled inside the user's crate. So in each file that [`sources`] lists:
//!
//! - Paths start with `super` or `::core`, and never with `crate`. Macros are named by their whole path.
//! - Names of the standard prelude come from [`prelude`], since the user may have switched the standard one off.
//! - The code has to build in the editions from 2018 on.
//! - `pub(crate)` is open to the user. Whatever `unsafe` code relies on must be private to its file.
//! - Only files that `safe` scanners leave out may contain `unsafe`.
//! - Each `unsafe` has a `// SAFETY:` comment or a section `# Safety`. Only those comments are carried, so each must stand alone.
//! - Code that runs for each token uses plain loops and comparisons. In a debug build, each adaptor would be a call.
#![no_std]
#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]

#[cfg(test)]
extern crate std;

#[no_implicit_prelude]
pub mod buffer;
#[no_implicit_prelude]
pub mod context;
#[no_implicit_prelude]
pub mod errors;
/// A scanner as lexgen generates it. Its spec is:
///
/// ```text
#[doc = include_str!("example.lex")]
/// ```
#[cfg(all(any(doc, test), feature = "std"))]
pub mod example;
pub mod explained;
#[no_implicit_prelude]
pub mod grammar;
#[cfg(feature = "alloc")]
#[no_implicit_prelude]
pub mod heap;
#[no_implicit_prelude]
pub mod lexer;
#[no_implicit_prelude]
pub mod prelude;
mod require;
#[no_implicit_prelude]
pub mod scan;
#[no_implicit_prelude]
pub mod simd;
pub mod sources;
#[no_implicit_prelude]
pub mod storage;
#[cfg(feature = "std")]
#[no_implicit_prelude]
pub mod stream;
#[cfg(test)]
mod tests;
#[no_implicit_prelude]
pub mod values;

pub use require::INTERFACE;
