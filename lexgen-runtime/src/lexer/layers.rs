//! What the lexer asks of the parts that only some grammars have.
//!
//! `()` implements each trait with the default methods, which do what a lexer without that part does. So this file is all
//! that a scanner has to carry of a part that it does not use.

use super::super::grammar::{Grammar, Parts};
use super::super::prelude::*;
use super::base::Lexer;
use super::host::Fault;
use ::core::hash::Hash;

/// The category of a token that conditions look past.
pub const TRIVIA: u8 = 255;

/// The place of the source in a stream, and what the lexer is waiting for.
pub trait Stream<G: Parts>: Clone + Default {
    /// Whether the grammar reads streams.
    const IS_ON: bool = false;

    /// The offset of the source in its stream.
    #[inline(always)]
    fn origin(&self) -> usize {
        0
    }

    /// The columns of the source's first byte, in characters and in UTF-16 code units.
    #[inline(always)]
    fn first_columns(&self) -> (usize, usize) {
        (0, 0)
    }

    /// What follows the source.
    #[inline(always)]
    fn ending(&self) -> Ending {
        Ending::Finished
    }

    /// Whether the source still has the text that conditions need to see before a token at `offset`.
    #[inline(always)]
    fn has_text_before(&self, _offset: usize) -> bool {
        true
    }

    /// Notes that nothing can be scanned at the lexer's offset until the stream has what is needed.
    #[inline(always)]
    fn wait(_lexer: &mut Lexer<'_, G>, _need: Need<'_>) {}

    /// Whether the lexer is still where it has started to wait, and in the same mode.
    #[inline(always)]
    fn is_waiting(_lexer: &mut Lexer<'_, G>) -> bool {
        false
    }

    /// Scans one match, but gives `END` in place of one that more input could change.
    #[inline(always)]
    fn scan<const COPY: u8>(lexer: &mut Lexer<'_, G>, entry: usize) -> u32
    where
        G: Grammar,
    {
        lexer.scanner.scan::<COPY>(entry)
    }
}

impl<G: Parts> Stream<G> for () {}

/// What follows a source.
#[derive(Clone, Copy)]
pub enum Ending {
    /// The end of the input.
    Finished,
    /// More input, which has not come yet.
    Open,
    /// A fault, such as bytes that are not UTF-8. No more comes, but this is no end of the input.
    Broken,
}

/// Hands on the bytes of the delimiter with an index, and returns whether there is one.
pub type Spelling<'a> = &'a dyn Fn(usize, &mut dyn FnMut(u8)) -> bool;

/// What a stream has to bring before a scan can go on.
pub enum Need<'a> {
    /// Bytes that decide a scan which is in this state at the end of the source. For the state 0, any byte will do.
    Decision(usize),
    /// More text for a callback, which does not say what it looks for.
    MoreText,
    /// These bytes, anywhere after the offset.
    Delimiter(usize, &'a mut dyn Iterator<Item = u8>),
    /// The end of a [search](super::super::scan::search::Search) from the offset.
    Search(usize, Spelling<'a>),
    /// These bytes right after the source, or one that differs from them.
    Rest(&'a [u8]),
}

/// Keeps track of how far the input was read for an item.
pub trait Trail<G: Parts>: Copy + Default {
    /// Whether the grammar has `rescan`.
    const IS_ON: bool = false;

    /// Is called before a scan from `entry`.
    #[inline(always)]
    fn begin_scan(_lexer: &mut Lexer<'_, G>, _entry: usize) {}

    /// Is called before the scanner is moved away from its last match.
    #[inline(always)]
    fn close_scan(_lexer: &mut Lexer<'_, G>) {}

    /// Notes that something besides the automaton has read up to `offset`.
    #[inline(always)]
    fn read_to(&mut self, _offset: usize) {}

    /// Is called before a stream drops the first `count` bytes of the source. No scan is open then.
    #[inline(always)]
    fn drop_prefix(&mut self, _count: usize) {}
}

impl<G: Parts> Trail<G> for () {}

/// What a lexer remembers from one token to the next.
pub trait Context: Clone + Default + fmt::Debug + Eq + Hash {
    /// The current mode alone, with what it keeps for `same_as`.
    type Innermost: Clone;

    /// The current mode, unless a new context would scan in the same way.
    #[inline(always)]
    fn innermost(&self) -> Option<Self::Innermost> {
        None
    }

    /// Makes this new context one for a place in the middle of a line, in that mode or else in the first.
    #[inline(always)]
    fn enter_mid_line(&mut self, _mode: Option<Self::Innermost>) {}

    /// The number of the current mode.
    #[inline(always)]
    fn mode(&self) -> usize {
        0
    }

    /// The category of the last token, as conditions see it.
    #[inline(always)]
    fn last_category(&self) -> u8 {
        0
    }

    /// The bits of the flags that are on.
    #[inline(always)]
    fn flags(&self) -> u64 {
        0
    }

    /// Replaces those.
    #[inline(always)]
    fn set_flags(&mut self, _flags: u64) {}

    /// Notes a token of this category.
    #[inline(always)]
    fn remember(&mut self, _category: u8) {}

    /// Notes an error that ends at `offset` in the stream.
    #[inline(always)]
    fn remember_error(&mut self, _offset: usize) {}

    /// Whether the layout may have an item to give before anything more is scanned, or does not see the next token.
    #[inline(always)]
    fn is_unsettled(&self) -> bool {
        false
    }

    /// Adapts a saved context to the place where scanning goes on, which an edit may have moved.
    #[inline(always)]
    fn resume_at(&mut self, _offset: usize, _is_at_the_end: bool) {}

    /// Whether the same text gives the same items after both contexts, if its tokens keep their columns.
    #[inline(always)]
    fn goes_on_like(&self, _other: &Self) -> bool {
        true
    }

    /// A hash of the modes, the layout and the last token, in constant time. The places of openers are not part of it.
    #[inline(always)]
    fn digest(&self) -> u64 {
        0
    }

    /// Whether the column of the next token may decide which items come.
    #[inline(always)]
    fn counts_column(&self) -> bool {
        false
    }

    /// Notes that an edit may have moved or replaced the tokens that have opened the modes and brackets.
    #[inline(always)]
    fn forget_openers(&mut self) {}

    /// Whether the places of those tokens can be relied on.
    #[inline(always)]
    fn knows_openers(&self) -> bool {
        true
    }

    /// Whether some mode is open or lined up.
    #[inline(always)]
    fn has_open_modes(&self) -> bool {
        false
    }

    /// With `recover`: the outermost bracket of the layout that is open.
    #[inline(always)]
    fn open_bracket(&self) -> Option<Range<usize>> {
        None
    }

    /// Whether this token is that bracket, or has opened a mode that is open or lined up.
    #[inline(always)]
    fn is_opened_by(&self, _opener: &Range<usize>) -> bool {
        false
    }
}

impl Context for () {
    type Innermost = ();
}

/// Something that has been worked out about the source, and is kept only to save time.
pub trait Notes: Clone + Default {
    /// Is called before a stream drops the first `count` bytes of `input`.
    #[inline(always)]
    fn drop_prefix(&mut self, _input: &[u8], _count: usize, _origin: usize, _tab: usize) {}
}

impl Notes for () {}

/// Tells when callbacks that give their whole match back would never end.
pub trait Stalls: Copy + Default {
    /// Whether the grammar has `give_back`.
    const IS_ON: bool = false;

    /// Counts such a callback at `offset`, and returns whether there have been too many.
    #[inline(always)]
    fn is_stuck(&mut self, _offset: usize) -> bool {
        false
    }
}

impl Stalls for () {}

/// What is wrong with a text whose value cannot be made, as the words that follow the text in a message.
pub struct Why(pub &'static str);

/// Why there is an error, as far as its text does not tell.
#[derive(Clone)]
pub struct Cause {
    /// What sort of error it is.
    pub fault: Fault,
    /// The index of the kind of token that was being read, if that is certain.
    pub kind: Option<u32>,
    /// Where no rule has matched: the entry of that scan.
    pub entry: usize,
    /// The flags of that scan.
    pub flags: u64,
    /// The index of a flag but for which a rule would have matched.
    pub missing_flag: Option<u8>,
    /// The bytes of the stream to point at: what is never closed, or what has no value. They are empty for other errors.
    pub place: Range<usize>,
    /// Where a value cannot be made: why not, if the runtime knows.
    pub why: Option<&'static Why>,
}

impl Cause {
    /// A cause with no entry and no place.
    #[inline(always)]
    pub fn new(fault: Fault, kind: Option<u32>) -> Self {
        Self { fault, kind, entry: 0, flags: 0, missing_flag: None, place: 0..0, why: None }
    }
}

/// Keeps the last error, for a diagnostic.
pub trait Errors: Clone + Default {
    /// Whether the grammar has diagnostics.
    const IS_ON: bool = false;

    /// Notes an error with this span in the stream.
    #[inline(always)]
    fn note(&mut self, _cause: &Cause, _span: Range<usize>) {}

    /// Notes the start of the token whose mode is reported as open. It lies at `offset` in the stream.
    #[inline(always)]
    fn note_opener(&mut self, _offset: usize, _text: &[u8]) {}

    /// Notes the text of the outermost open bracket, which lies at `offset` in the stream and is about to be dropped.
    #[inline(always)]
    fn note_bracket(&mut self, _offset: usize, _text: &[u8]) {}

    /// Is called before a stream drops the first `count` bytes of `input`. Conditions see `behind` bytes before a token.
    #[inline(always)]
    fn drop_prefix(&mut self, _input: &[u8], _count: usize, _origin: usize, _behind: usize) {}

    /// The cause and the span of the last error.
    #[inline(always)]
    fn last(&self) -> Option<(Cause, Range<usize>)> {
        None
    }
}

impl Errors for () {}

/// What a lexer was like before it scanned ahead for `peek`.
pub struct Before<G: Parts> {
    /// The span of the last item that was taken, in the stream.
    pub span: Range<usize>,
    /// The context after that item.
    pub context: G::Context,
    /// Its groups.
    pub captures: G::Captures,
    /// How far it has read.
    pub trail: G::Trail,
}

/// Lets a lexer that has scanned ahead appear as it was before.
pub trait Peek<G: Parts>: Clone + Default {
    /// Whether the grammar has `peek`.
    const IS_ON: bool = false;

    /// What the lexer was like, if it has scanned ahead.
    #[inline(always)]
    fn before(&self) -> Option<&Before<G>> {
        None
    }

    /// Puts the lexer back to what it was like, if it has scanned ahead.
    #[inline(always)]
    fn step_back(_lexer: &mut Lexer<'_, G>) {}

    /// Is called at the end of a stream's batch, after which the text of the last item is gone.
    #[inline(always)]
    fn end_batch(_lexer: &mut Lexer<'_, G>, _keeps_items: bool) {}

    /// If a peek has found no item: makes the skips that it has passed final, as if `next` had passed them. Returns whether it did.
    #[inline(always)]
    fn keep_skips(_lexer: &mut Lexer<'_, G>) -> bool {
        false
    }
}

impl<G: Parts> Peek<G> for () {}
