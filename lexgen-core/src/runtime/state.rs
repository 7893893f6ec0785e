//! Places in a source.

use super::*;

/// A point between two tokens, from which a lexer can resume.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TokenState {
    /// The byte at which to go on. Move it to follow an edit.
    pub offset: usize,
    #[cfg(not(without = "context"))]
    pub(crate) context: Context,
}

/// A place in the source. All three count from 1. A line ends with LF, CRLF or a lone CR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TokenPosition {
    /// The line.
    pub line: usize,
    /// The column in characters.
    pub column: usize,
    /// The column in UTF-16 code units.
    pub utf16_column: usize,
}
