//! The source, and the offsets of the last token in it.
//!
//! **The invariant.** In every [`Place`], `start <= end <= source.len()`, and both lie between characters.
//! [`unchecked`](super::unchecked) relies on that. The fields are private to this file, which sets them in three ways:
//!
//! - [`Scanner::new`] puts them at 0, or after a byte order mark, which is a whole character.
//! - [`Scanner::try_set_span`] checks the offsets that it is given.
//! - [`Scanner::scan`] takes them from the grammar's automaton, which reads whole characters from
//!   the end of the last token on. Its window holds offsets too, so that is private as well, and stays with one source.
//!
//! The field `fallback` is public. What it holds can only end a scan early. The match then ends in an earlier accepting
//! state, or is an error for one character, so it ends between characters all the same.

use super::super::grammar::{Grammar, Parts};
use super::super::prelude::*;
use ::core::hash::Hash;
use ::core::marker::Unpin;
use ::core::panic::{RefUnwindSafe, UnwindSafe};

/// What can be scanned: `str` or `[u8]`.
pub trait Source: Sync + RefUnwindSafe + 'static {
    /// Whether it is UTF-8.
    const IS_TEXT: bool;
    /// The source of no bytes.
    const EMPTY: &'static Self;

    /// All its bytes.
    fn as_input(&self) -> &[u8];
    /// A piece of it, unless an end of `range` is outside it or inside a character.
    fn piece(&self, range: Range<usize>) -> Option<&Self>;
}

impl Source for str {
    const IS_TEXT: bool = true;
    const EMPTY: &'static Self = "";

    #[inline(always)]
    fn as_input(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn piece(&self, range: Range<usize>) -> Option<&Self> {
        self.get(range)
    }
}

impl Source for [u8] {
    const IS_TEXT: bool = false;
    const EMPTY: &'static Self = &[];

    #[inline(always)]
    fn as_input(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn piece(&self, range: Range<usize>) -> Option<&Self> {
        self.get(range)
    }
}

/// The byte order mark of UTF-8.
pub const BOM: &[u8] = b"\xEF\xBB\xBF";

/// The offset at which the text of `input` starts: after its byte order mark, if it has one and the grammar `skips_bom`.
#[inline(always)]
pub fn start_of_text(input: &[u8], skips_bom: bool) -> usize {
    if skips_bom && input.starts_with(BOM) { BOM.len() } else { 0 }
}

/// The width of the character that starts with `first`. In a source of bytes, each byte is a character.
#[inline(always)]
pub fn width_of(first: u8, is_text: bool) -> usize {
    if is_text && first >= 0x80 { first.leading_ones() as usize } else { 1 }
}

/// What a scan has found.
#[derive(Clone, Copy)]
pub struct Match {
    /// What to do with it.
    pub action: u32,
    /// The offset of its first byte.
    pub start: usize,
    /// The offset after its last byte.
    pub end: usize,
}

/// Tokens that have been found ahead of time.
pub trait Window: Copy + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {
    /// A window that holds no tokens.
    fn empty() -> Self;
    /// Makes the next scan start at the offset that it is given, and not with the token that was found ahead.
    #[inline(always)]
    fn drop_ahead(&mut self) {}
    /// The window for a clone of the scanner.
    #[inline(always)]
    fn for_clone(&self) -> Self {
        *self
    }
}

impl Window for () {
    #[inline(always)]
    fn empty() {}
}

/// Holds a bit for each of a grammar's flags. A grammar without flags has `()`.
pub trait Flags: Copy + Default + fmt::Debug + Eq + Hash + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {
    /// Whether the grammar has flags.
    const IS_ON: bool = false;

    /// The bits of the flags that are on.
    #[inline(always)]
    fn bits(self) -> u64 {
        0
    }

    /// Replaces those.
    #[inline(always)]
    fn set(&mut self, _bits: u64) {}
}

impl Flags for () {}

/// What failed scans have found out about the text ahead.
pub trait Fallback: Clone + Default + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {
    /// Is told that scanning goes on at `offset`, which may be anywhere.
    #[inline(always)]
    fn jump_to(&mut self, _offset: usize) {}
    /// Is told the flags of the next scan.
    #[inline(always)]
    fn follow(&mut self, _flags: u64) {}
}

impl Fallback for () {}

/// A way to cut a token's text from the source.
pub trait Cut<G: Parts> {
    /// The text between the place's offsets.
    fn text<'s>(place: &Place<'s, G>) -> &'s G::Source;
}

/// Checks the offsets once more, and so needs no `unsafe` code.
pub struct Checked;

impl<G: Parts> Cut<G> for Checked {
    #[inline(always)]
    fn text<'s>(place: &Place<'s, G>) -> &'s G::Source {
        let Some(text) = place.source.piece(place.start..place.end) else { ::core::unreachable!() };
        text
    }
}

/// A source, and a token's offsets in it.
// Side by side, the two offsets would be read as one vector just after being written singly, which stalls the processor.
#[repr(C)]
pub struct Place<'s, G: Parts> {
    start: usize,
    source: &'s G::Source,
    end: usize,
}

impl<'s, G: Parts> Place<'s, G> {
    /// The source and the offsets.
    #[inline(always)]
    pub fn parts(&self) -> (&'s G::Source, usize, usize) {
        (self.source, self.start, self.end)
    }

    /// The bytes of the source.
    #[inline(always)]
    pub fn input(&self) -> &'s [u8] {
        self.source.as_input()
    }

    /// The offset at which the next scan starts.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.end
    }
}

/// Finds one match after another in a source.
#[repr(C)]
pub struct Scanner<'s, G: Parts> {
    place: Place<'s, G>,
    window: G::Window,
    /// What failed scans have found out.
    pub fallback: G::Fallback,
}

impl<'s, G: Parts> Scanner<'s, G> {
    /// A scanner at the start of the text of `source`.
    #[inline]
    pub fn new(source: &'s G::Source) -> Self {
        let start = start_of_text(source.as_input(), G::SKIPS_BOM);
        Self {
            place: Place { start, source, end: start },
            window: G::Window::empty(),
            fallback: G::Fallback::default(),
        }
    }

    /// All that is being scanned.
    #[inline(always)]
    pub fn source(&self) -> &'s G::Source {
        self.place.source
    }

    /// The bytes of the source.
    #[inline(always)]
    pub fn input(&self) -> &'s [u8] {
        self.place.source.as_input()
    }

    /// The offset at which the last match starts.
    #[inline(always)]
    pub fn start(&self) -> usize {
        self.place.start
    }

    /// The offset at which the last match ends, and the next scan starts.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.place.end
    }

    /// The text of the last match.
    #[inline(always)]
    pub fn text(&self) -> &'s G::Source {
        G::Cut::text(&self.place)
    }

    /// Makes `span` the last match. Returns false, and changes nothing, if that is no piece of the source.
    #[inline]
    #[must_use]
    pub fn try_set_span(&mut self, span: Range<usize>) -> bool {
        let Range { start, end } = span;
        if self.place.source.piece(span).is_none() {
            return false;
        }
        (self.place.start, self.place.end) = (start, end);
        self.window.drop_ahead();
        true
    }

    /// Makes `span` the last match. Panics if that is no piece of the source.
    #[inline]
    #[track_caller]
    pub fn set_span(&mut self, span: Range<usize>) {
        ::core::assert!(self.try_set_span(span), "a token cannot end outside the source or inside a character");
    }

    /// Takes the last match back, so that its text is scanned again.
    #[inline(always)]
    pub fn rewind(&mut self) {
        self.place.end = self.place.start;
        self.window.drop_ahead();
    }

    /// Makes the last match an empty one, at its end.
    #[inline(always)]
    pub fn pass(&mut self) {
        self.place.start = self.place.end;
    }

    /// Drops the tokens that were found ahead of time, because the mode changes.
    #[inline(always)]
    pub fn drop_ahead(&mut self) {
        self.window.drop_ahead();
    }
}

impl<G: Parts> Clone for Scanner<'_, G> {
    #[inline]
    fn clone(&self) -> Self {
        Self { place: Place { ..self.place }, window: self.window.for_clone(), fallback: self.fallback.clone() }
    }
}

impl<'s, G: Grammar> Scanner<'s, G> {
    /// Moves to the next match that is not simply skipped, and gives its action.
    #[inline(always)]
    pub fn scan<const COPY: u8>(&mut self, entry: usize) -> u32 {
        let found = G::scan::<COPY>(&mut self.window, &mut self.fallback, &self.place, entry);
        self.place.start = found.start;
        self.place.end = found.end;
        found.action
    }
}
