//! All of a lexer that does not depend on the user's types.
//!
//! Offsets in the scanner count from the start of the source. Those that users see count from the start of the stream,
//! which differs by [`Lexer::origin`] once a stream has dropped some text.

use super::super::grammar::{Grammar, Parts};
use super::super::prelude::*;
use super::super::scan::scanner::{Fallback, Scanner, Source, start_of_text};
use super::layers::{Context, Ending, Peek, Stream, Trail};
use super::lines::{Counting, Lines, Position};

/// What the running callback has asked for.
#[derive(Clone, Copy)]
pub(crate) struct Requests {
    pub(crate) discard: bool,
    pub(crate) more_text: bool,
    /// The error for a value that cannot be made has been discarded. Its token still counts for the layout.
    pub(crate) counts_as_yielded: bool,
}

impl Requests {
    pub(crate) const NONE: Self = Self { discard: false, more_text: false, counts_as_yielded: false };
}

/// Differs between lexers whose offsets mean different things. It tells whether a callback has replaced its lexer.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Identity {
    address: usize,
    length: usize,
    origin: usize,
}

/// A scanner, and the [parts](Parts) that its grammar keeps around it.
///
/// Code that saves, restores or moves a lexer's state names every field, without `..`. A new field then does not compile
/// until `clone`, `resume`, `peek`, the layout's held item and a stream's batch have each been told what to do with it.
pub struct Lexer<'s, G: Parts> {
    /// After a `peek`, this and the context are past the peeked item.
    pub scanner: Scanner<'s, G>,
    /// The modes, the layout and the last token.
    pub context: G::Context,
    /// The last error.
    pub errors: G::Errors,
    /// How far the input was read for the last item.
    pub trail: G::Trail,
    pub(crate) stream: G::Stream,
    pub(crate) columns: G::Columns,
    pub(crate) compared: G::Compared,
    pub(crate) captures: G::Captures,
    pub(crate) stalls: G::Stalls,
    pub(crate) peek: G::Peek,
    pub(crate) lines: Lines,
    pub(crate) requests: Requests,
    /// Whether the layout holds an item for the next token, whose callback has already run.
    pub(crate) holds_item: bool,
}

impl<'s, G: Parts> Lexer<'s, G> {
    /// A lexer at the start of `source`.
    #[inline]
    pub fn new(source: &'s G::Source) -> Self {
        let mut context = G::Context::default();
        if G::FIRST_CATEGORY != 0 {
            context.remember(G::FIRST_CATEGORY);
        }
        if G::FIRST_FLAGS != 0 {
            context.set_flags(G::FIRST_FLAGS);
        }
        Self {
            scanner: Scanner::new(source),
            context,
            errors: Default::default(),
            stream: Default::default(),
            trail: Default::default(),
            columns: Default::default(),
            compared: Default::default(),
            captures: Default::default(),
            stalls: Default::default(),
            peek: Default::default(),
            lines: Lines::START,
            requests: Requests::NONE,
            holds_item: false,
        }
    }

    /// The offset in the source after a byte order mark that starts the stream and is passed over, or else 0.
    #[inline(always)]
    fn start_of_text(&self) -> usize {
        start_of_text(self.scanner.input(), G::SKIPS_BOM && self.origin() == 0)
    }

    /// How lines and columns are counted in `input`, which starts at `origin` in the stream.
    #[inline(always)]
    pub(crate) fn counting(&self, input: &[u8], origin: usize) -> Counting {
        Counting {
            is_text: G::Source::IS_TEXT,
            lone_cr_ends_line: G::LONE_CR_ENDS_LINE,
            first_offset: start_of_text(input, G::SKIPS_BOM && origin == 0),
            first_columns: self.stream.first_columns(),
        }
    }

    /// The offset of the source in its stream.
    #[inline(always)]
    pub fn origin(&self) -> usize {
        if G::Stream::IS_ON { self.stream.origin() } else { 0 }
    }

    /// Whether more input may come after the source.
    #[inline(always)]
    pub fn may_go_on(&self) -> bool {
        G::Stream::IS_ON && ::core::matches!(self.stream.ending(), Ending::Open)
    }

    #[inline(always)]
    pub(crate) fn identity(&self) -> Identity {
        let input = self.scanner.input();
        Identity { address: input.as_ptr() as usize, length: input.len(), origin: self.origin() }
    }

    /// The bytes of the last item, in the stream.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        if G::Peek::IS_ON {
            if let Some(before) = self.peek.before() {
                return before.span.start..before.span.end;
            }
        }
        self.scanned_span()
    }

    /// The bytes of the scanner's last match, in the stream.
    #[inline(always)]
    pub(crate) fn scanned_span(&self) -> Range<usize> {
        if G::Stream::IS_ON {
            self.origin() + self.scanner.start()..self.origin() + self.scanner.end()
        } else {
            self.scanner.start()..self.scanner.end()
        }
    }

    /// The same, and the text of that match.
    #[inline(always)]
    pub(crate) fn scanned_token(&self) -> (Range<usize>, &'s [u8]) {
        // Unlike an index, this cannot panic, so it costs nothing where the text is not used.
        (self.scanned_span(), self.scanner.input().get(self.scanner.start()..self.scanner.end()).unwrap_or(&[]))
    }

    /// The bytes of the last item, in the source.
    #[inline(always)]
    pub(crate) fn local_span(&self) -> Range<usize> {
        let span = self.span();
        span.start.wrapping_sub(self.origin())..span.end.wrapping_sub(self.origin())
    }

    /// The text of the last item.
    #[inline(always)]
    pub fn slice(&self) -> &'s G::Source {
        if G::Peek::IS_ON && self.peek.before().is_some() { self.piece(self.local_span()) } else { self.scanner.text() }
    }

    /// The text after the last item.
    #[inline]
    pub fn remainder(&self) -> &'s G::Source {
        self.piece(self.local_span().end..self.scanner.input().len())
    }

    #[inline]
    fn piece(&self, range: Range<usize>) -> &'s G::Source {
        let Some(piece) = self.scanner.source().piece(range) else { ::core::unreachable!() };
        piece
    }

    /// The context after the last item.
    #[inline(always)]
    pub fn saved_context(&self) -> &G::Context {
        if let Some(before) = self.peek.before() { &before.context } else { &self.context }
    }

    /// Drops what has been made ahead of time, before the user moves the lexer or changes its mode.
    #[inline(always)]
    pub(crate) fn drop_items_ahead(&mut self) {
        G::Peek::step_back(self);
        self.holds_item = false;
    }

    /// The flags after the last item.
    #[inline(always)]
    pub fn flags(&self) -> u64 {
        self.saved_context().flags()
    }

    /// Changes the flags for a callback or a parser. The window stays, since its tokens are looked up without them.
    #[inline]
    pub fn set_flags(&mut self, flags: u64) {
        if flags != self.flags() {
            self.drop_items_ahead();
            self.context.set_flags(flags);
        }
    }

    /// Is called before each scan from `entry`.
    #[inline(always)]
    pub fn begin_scan(&mut self, entry: usize) {
        if G::SKIPS_BOM && G::Stream::IS_ON && self.scanner.end() == 0 {
            // The mark may have come after the lexer was made.
            let start = self.start_of_text();
            self.scanner.set_span(start..start);
        }
        if G::Trail::IS_ON {
            G::Trail::begin_scan(self, entry);
        }
        self.scanner.fallback.follow(self.context.flags());
    }

    /// Takes the scanner's last match back, so that its text is scanned again.
    #[inline(always)]
    pub(crate) fn rewind(&mut self) {
        G::Trail::close_scan(self);
        self.scanner.rewind();
    }

    /// Makes the last item `count` bytes longer.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, count: usize) {
        let Range { start, end } = self.local_span();
        let fits = self.scanner.source().piece(end..end.wrapping_add(count)).is_some();
        ::core::assert!(fits, "cannot bump past the end or into a character");
        self.drop_items_ahead();
        self.scanner.set_span(start..end + count);
    }

    /// The line and the columns of an offset in the stream.
    #[inline]
    #[track_caller]
    pub fn locate(&mut self, offset: usize) -> Position {
        let (input, offset) = (self.scanner.input(), offset.wrapping_sub(self.origin()));
        ::core::assert!(offset <= input.len(), "the offset is outside the source");
        let counting = self.counting(input, self.origin());
        self.lines.locate(input, offset, counting)
    }

    /// Goes on at `offset` in the stream, with a saved context.
    ///
    /// Returns false, and changes nothing, if the offset is past the end, inside a character, or in text that the stream has
    /// dropped.
    #[inline]
    pub fn resume(&mut self, offset: usize, context: &G::Context) -> bool {
        let at = if G::SKIPS_BOM && offset == 0 && self.origin() == 0 {
            self.start_of_text()
        } else {
            offset.wrapping_sub(self.origin())
        };
        if self.scanner.source().piece(at..at).is_none() || !self.stream.has_text_before(at) {
            return false;
        }
        self.drop_items_ahead();
        let Self {
            scanner,
            context: own_context,
            trail,
            stalls,
            // `drop_items_ahead` has just reset these two.
            peek: _,
            holds_item: _,
            // These record the offsets that they are about, and so stay true wherever the lexer goes.
            errors: _,
            stream: _,
            columns: _,
            compared: _,
            captures: _,
            lines: _,
            // A callback that resumes keeps what it has asked for.
            requests: _,
        } = self;
        scanner.set_span(at..at);
        scanner.fallback.jump_to(at);
        own_context.clone_from(context);
        own_context.resume_at(offset, at == scanner.input().len());
        (*trail, *stalls) = Default::default();
        true
    }
}

impl<G: Grammar> Lexer<'_, G> {
    /// The action of the next match from `entry` that is not simply skipped.
    #[inline(always)]
    pub fn scan<const COPY: u8>(&mut self, entry: usize) -> u32 {
        self.begin_scan(entry);
        if G::Stream::IS_ON { G::Stream::scan::<COPY>(self, entry) } else { self.scanner.scan::<COPY>(entry) }
    }
}

impl<G: Parts> Clone for Lexer<'_, G> {
    #[inline]
    fn clone(&self) -> Self {
        Self {
            scanner: self.scanner.clone(),
            context: self.context.clone(),
            errors: self.errors.clone(),
            trail: self.trail,
            stream: self.stream.clone(),
            columns: self.columns.clone(),
            compared: self.compared.clone(),
            captures: self.captures,
            stalls: self.stalls,
            peek: self.peek.clone(),
            lines: self.lines,
            requests: self.requests,
            holds_item: self.holds_item,
        }
    }
}

impl<G: Grammar> fmt::Debug for Lexer<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(G::NAME)?;
        f.debug_struct("Lexer").field("span", &self.span()).finish_non_exhaustive()
    }
}
