//! The buffer that users hold.

use super::super::grammar::{Grammar, Parts};
use super::super::lexer::host::{Host, TokenTooLong};
use super::super::lexer::kinds::Kind;
use super::super::prelude::*;
use super::super::scan::scanner::Source;
use super::fill::{Buffered, Contents};

/// The source of a host's grammar.
pub type SourceOf<'s, H> = <<H as Host<'s>>::Grammar as Parts>::Source;

/// All tokens of a source. A generated `TokenBuffer` is an alias of this.
pub struct Buffer<'s, H: Buffered<'s>, X> {
    /// The user's own state, as the last callback has left it.
    pub extras: X,
    source: &'s SourceOf<'s, H>,
    contents: Contents<'s, H>,
}

/// A buffer of what has been found in `source`.
pub fn buffer<'s, H: Buffered<'s>, X>(
    source: &'s SourceOf<'s, H>,
    contents: Contents<'s, H>,
    extras: X,
) -> Buffer<'s, H, X> {
    Buffer { extras, source, contents }
}

/// The buffer, unless its source was too long.
#[track_caller]
pub fn or_panic<T>(outcome: Result<T, TokenTooLong>) -> T {
    ::core::assert!(outcome.is_ok(), "a buffer cannot hold a source of 4 GiB or more: use `try_buffer`");
    let Ok(buffer) = outcome else { ::core::unreachable!() };
    buffer
}

impl<'s, H: Buffered<'s>, X> Buffer<'s, H, X> {
    /// The number of tokens.
    #[inline]
    pub fn len(&self) -> usize {
        self.kinds().len()
    }

    /// Whether there are no tokens.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.kinds().is_empty()
    }

    /// The text that has been scanned.
    #[inline]
    pub fn source(&self) -> &'s SourceOf<'s, H> {
        self.source
    }

    /// The kind of each token.
    #[inline]
    pub fn kinds(&self) -> &[H::Kind] {
        &self.contents.columns.kinds
    }

    /// The bytes of the token with this index. Panics if there is none.
    #[inline]
    #[track_caller]
    pub fn span(&self, index: usize) -> Range<usize> {
        let columns = &self.contents.columns;
        columns.starts[index] as usize..columns.ends[index] as usize
    }

    /// The text of the token with this index. Panics if there is none.
    #[inline]
    #[track_caller]
    pub fn text(&self, index: usize) -> &'s SourceOf<'s, H> {
        let Some(text) = self.source.piece(self.span(index)) else { ::core::unreachable!() };
        text
    }

    /// The token with this index, with its payload. Panics if there is none.
    #[inline]
    #[track_caller]
    pub fn token(&self, index: usize) -> H::Token
    where
        H::Token: Clone,
    {
        let (kind, kept) = (self.kinds()[index], &self.contents.kept);
        if H::is_kept(kind) {
            if let Ok(found) = kept.binary_search_by_key(&index, |(index, _)| *index as usize) {
                return kept[found].1.clone();
            }
        }
        H::plain(kind.index() as u32, if H::Grammar::HAS_SLICES { self.text(index) } else { Source::EMPTY })
    }

    /// The errors and their spans.
    pub fn errors(&self) -> &[(H::Error, Range<usize>)] {
        &self.contents.errors
    }
}

impl<'s, H: Buffered<'s>, X> fmt::Debug for Buffer<'s, H, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries((0..self.len()).map(|index| (self.kinds()[index], self.span(index)))).finish()
    }
}
