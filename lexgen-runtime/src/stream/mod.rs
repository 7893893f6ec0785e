//! Input that comes in pieces.
//!
//! [`feed`] holds the text that is still needed. [`chunks`] lends a lexer over that text for each batch of tokens, and keeps
//! the lexer's state in between. [`partial`] makes that lexer stop before a token that more input could change, and [`wait`]
//! tells when it is worth scanning that token again. [`quotes`] keeps the text that a diagnostic needs.

pub mod chunks;
pub mod feed;
pub mod partial;
pub mod quotes;
pub mod wait;
