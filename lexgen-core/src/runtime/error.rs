//! Why there is no token.

use super::*;

/// Why there is no token. The lexer's span tells where.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
// A smaller error would lie over part of a payload's pointer, which would then be copied in pieces.
#[cfg_attr(not(without = "slices"), repr(usize))]
pub enum TokenError {
    /// No rule matches here.
    #[default]
    NoMatch,
    #[cfg(not(without = "rejects"))]
    /// A callback refused the text, or a field could not be made from it.
    Rejected,
    #[cfg(not(without = "modes"))]
    /// A rule pops, but there is no mode to return to.
    NoModeToPop,
    #[cfg(not(without = "modes"))]
    /// A rule pushes, but too many modes are open.
    TooDeep,
    #[cfg(not(without = "delimiters"))]
    /// The delimiter that ends this token never comes.
    Unclosed,
    #[cfg(not(without = "layout"))]
    /// A line is indented as no enclosing block is.
    BadDedent,
}

impl fmt::Display for TokenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            #[cfg(not(without = "text"))]
            Self::NoMatch => "unexpected character",
            #[cfg(without = "text")]
            Self::NoMatch => "unexpected byte",
            #[cfg(not(without = "rejects"))]
            Self::Rejected => "invalid token",
            #[cfg(not(without = "modes"))]
            Self::NoModeToPop => "this closes nothing",
            #[cfg(not(without = "modes"))]
            Self::TooDeep => "nested too deeply",
            #[cfg(not(without = "delimiters"))]
            Self::Unclosed => "this is never closed",
            #[cfg(not(without = "layout"))]
            Self::BadDedent => "this line is indented as no enclosing block is",
        })
    }
}

impl ::core::error::Error for TokenError {}

/// The source is too long for the 32-bit offsets of `fill`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TokenTooLong(pub(crate) ());

impl fmt::Display for TokenTooLong {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the source is too long for 32-bit offsets")
    }
}

impl ::core::error::Error for TokenTooLong {}
