//! The values that rules make of their tokens: symbols, numbers and decoded strings.
//!
//! A value is made in up to three steps. [`part`] picks the text that `from` names, [`escapes`] decodes it, and [`symbols`],
//! [`numbers`] or the user's own function turns it into the payload. [`make`] runs the steps for the lexer's last match.
//!
//! A value never changes how the scan goes on, even if it cannot be made. So a buffer finds its tokens first, and makes their
//! values [afterwards](crate::buffer::values).

#[cfg(feature = "alloc")]
pub mod escapes;
pub mod floats;
pub mod make;
pub mod numbers;
pub mod part;
#[cfg(feature = "alloc")]
pub mod symbols;
