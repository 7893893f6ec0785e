//! The buffer that users hold.

use super::super::grammar::{Grammar, Parts};
use super::super::lexer::host::{Host, TokenTooLong};
use super::super::lexer::kinds::{Kind, Numbered};
use super::super::prelude::*;
use super::super::scan::scanner::Source;
use super::contents::{Buffered, Contents};
use super::cursor::Cursor;
use super::split::kind_of_rest;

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
        H::kinds(&self.contents)
    }

    /// The bytes of the token with this index. Panics if there is none.
    #[inline]
    #[track_caller]
    pub fn span(&self, index: usize) -> Range<usize> {
        self.tokens().span(index)
    }

    /// The text of the token with this index. Panics if there is none.
    #[inline]
    #[track_caller]
    pub fn text(&self, index: usize) -> &'s SourceOf<'s, H> {
        self.tokens().text(self.span(index))
    }

    /// The token with this index, with its payload. `None` if it is an error that stands for its kind. Panics if there is none.
    #[inline]
    #[track_caller]
    pub fn token(&self, index: usize) -> Option<H::Token>
    where
        H::Token: Clone,
    {
        self.tokens().token(index)
    }

    /// A diagnostic for each error. An error is not among the tokens, unless it stands for a known kind.
    pub fn diagnostics(&self) -> &[H::Diagnostic] {
        &self.contents.diagnostics
    }

    /// The same errors, as the iterator gives them.
    pub fn errors(&self) -> &[H::Error] {
        &self.contents.errors
    }

    /// A cursor before the first token.
    pub fn cursor(&self) -> Cursor<'_, 's, H> {
        Cursor::new(self.tokens())
    }

    #[inline(always)]
    fn tokens(&self) -> Tokens<'_, 's, H> {
        Tokens { source: self.source, contents: &self.contents }
    }
}

/// A view of a buffer without its extras.
pub(crate) struct Tokens<'b, 's, H: Buffered<'s>> {
    pub(crate) source: &'s SourceOf<'s, H>,
    contents: &'b Contents<'s, H>,
}

impl<'s, H: Buffered<'s>> Copy for Tokens<'_, 's, H> {}

impl<'s, H: Buffered<'s>> Clone for Tokens<'_, 's, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'b, 's, H: Buffered<'s>> Tokens<'b, 's, H> {
    #[inline(always)]
    pub(crate) fn kinds(self) -> &'b [H::Kind] {
        H::kinds(self.contents)
    }

    /// The index of the first token from `index` on that is not trivia, or the number of tokens.
    #[inline(always)]
    pub(crate) fn skip_trivia(self, mut index: usize) -> usize {
        while index < self.kinds().len() && self.kinds()[index].is_trivia() {
            index += 1;
        }
        index
    }

    /// The kind of the token that is `count` after the one at `index`. Trivia do not count.
    #[inline(always)]
    pub(crate) fn nth(self, index: usize, count: usize) -> Option<H::Kind> {
        self.contents.counts.nth(self.kinds(), index, count)
    }

    #[inline(always)]
    #[track_caller]
    pub(crate) fn span(self, index: usize) -> Range<usize> {
        let arrays = &self.contents.arrays;
        arrays.starts[index] as usize..arrays.ends[index] as usize
    }

    /// The kind of the text at `span`, which is what is left of the token at `index` after one of the kind `prefix`.
    pub(crate) fn kind_of_rest(self, index: usize, span: Range<usize>, prefix: H::Kind) -> Option<H::Kind> {
        let modes = &self.contents.modes;
        let mode = modes.binary_search_by_key(&(index as u32), |noted| noted.0).ok().map(|found| &modes[found].1);
        let flags = &self.contents.flags[..self.contents.flags.partition_point(|noted| noted.0 as usize <= index)];
        kind_of_rest::<H>(self.source, span, prefix, mode, flags.last().map_or(0, |noted| noted.1))
    }

    /// Whether some error ends after the offset `after`, and at `until` or before.
    pub(crate) fn has_error_between(self, after: usize, until: usize) -> bool {
        let ends = &self.contents.error_ends;
        ends.get(ends.partition_point(|&end| end as usize <= after)).is_some_and(|&end| end as usize <= until)
    }

    #[inline(always)]
    pub(crate) fn text(self, span: Range<usize>) -> &'s SourceOf<'s, H> {
        let Some(text) = self.source.piece(span) else { ::core::unreachable!() };
        text
    }

    #[inline]
    #[track_caller]
    pub(crate) fn token(self, index: usize) -> Option<H::Token>
    where
        H::Token: Clone,
    {
        let Contents { arrays, kept, .. } = self.contents;
        let (action, datum) = (arrays.kinds[index].index() as u32, if H::HAS_DATA { arrays.data[index] } else { 0 });
        if self.contents.is_stand_in(index) {
            return None;
        }
        if H::VALUES > 0 {
            if let token @ Some(_) = H::remade(action, datum, self.source, self.span(index)) {
                return token;
            }
        }
        if datum != 0 {
            return Some(kept[datum as usize - 1].clone());
        }
        let text = if H::Grammar::HAS_SLICES { self.text(self.span(index)) } else { Source::EMPTY };
        Some(H::plain(action, text))
    }
}

impl<'s, H: Buffered<'s>, X> fmt::Debug for Buffer<'s, H, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries((0..self.len()).map(|index| (self.kinds()[index], self.span(index)))).finish()
    }
}
