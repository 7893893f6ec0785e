//! All tokens of a source at once, in arrays.
//!
//! [`tokens`] has the buffer that users hold, [`cursor`] a parser's place in it, and [`fill`] fills it. Where the text suits
//! them, [`lanes`] find the tokens of a block without a branch. [`compact`] turns what they leave into kinds and spans, and
//! [`layout`] adds indents to those, and [`values`] makes their values. The result is in [`contents`].
//! [`choices`] applies the flags to what the lanes leave. [`split`] and [`trivia`] serve the cursor's `eat_prefix` and `nth`.

#[cfg(feature = "alloc")]
pub mod arrays;
#[cfg(feature = "alloc")]
pub mod choices;
#[cfg(feature = "alloc")]
pub mod compact;
#[cfg(feature = "alloc")]
pub mod contents;
#[cfg(feature = "alloc")]
pub mod cursor;
#[cfg(feature = "alloc")]
pub mod fill;
pub mod lanes;
#[cfg(feature = "alloc")]
pub mod layout;
#[cfg(feature = "alloc")]
pub mod split;
#[cfg(feature = "alloc")]
pub mod tokens;
#[cfg(feature = "alloc")]
pub mod trivia;
#[cfg(feature = "alloc")]
pub mod values;
