//! Chunks, batches and readers.
//!
//! A lexer borrows its source, and a stream's text changes with each chunk. So each batch gets a new lexer. Between batches,
//! the state is *parked* in a lexer whose source is empty.

use super::super::grammar::{Flagged, Grammar, Parts};
use super::super::heap::Vec;
use super::super::lexer::base::{Identity, Lexer};
use super::super::lexer::host::{Host, Item};
use super::super::lexer::layers::{Context, Ending, Errors, Notes, Peek, Trail};
use super::super::prelude::*;
use super::super::scan::scanner::{BOM, Source};
use super::feed::{Feed, Stored, io};
use super::partial::Streamed;

/// The `TokenLexer<'static>` of a grammar that reads streams.
pub trait Parked: Host<'static, Grammar: Streamed + Parts<Source: Stored>> {
    /// The same lexer, over a source that lives for `'s`.
    type Lent<'s>: Host<'s, Grammar = Self::Grammar>;
    /// Whether tokens do not borrow, so that one which has been made ahead of time can be kept for the next batch.
    const KEEPS_ITEMS: bool;

    /// A lexer with default extras.
    fn new_parked() -> Self;
    /// The same over `source`.
    fn new_lent(source: &<Self::Grammar as Parts>::Source) -> Self::Lent<'_>;
    /// Swaps the extras of the two, and the items that they have made ahead of time if those can be kept.
    fn trade(&mut self, lent: &mut Self::Lent<'_>);
}

type SourceOf<P> = <<P as Host<'static>>::Grammar as Parts>::Source;

/// What is kept between batches.
struct Parking<P> {
    host: P,
    /// The scanner's last match, in the stream. A parked lexer cannot hold that, as it is outside its source.
    scanned: Range<usize>,
    /// The end of the last item that was taken. After a `peek`, the scanner is further on.
    taken: usize,
    /// The start of the next item, as far as it is known: after the skips that a `peek` has passed. The limit counts from here.
    passed: usize,
    /// Whether a batch has ended with a lexer for another source, so that the place in the stream is lost.
    is_lost: bool,
}

/// Swaps all state that lasts from one batch to the next.
fn trade<P: Parked>(parked: &mut P, lent: &mut P::Lent<'_>) {
    parked.trade(lent);
    let Lexer {
        scanner,
        context,
        errors,
        trail,
        stream,
        columns,
        compared,
        captures,
        stalls,
        peek,
        lines,
        holds_item,
        // No callback is running when a batch starts or ends.
        requests: _,
    } = parked.lexer_mut();
    let theirs = lent.lexer_mut();
    // The rest of a scanner belongs to its source. `Parking` keeps the span.
    mem::swap(&mut scanner.fallback, &mut theirs.scanner.fallback);
    mem::swap(context, &mut theirs.context);
    mem::swap(errors, &mut theirs.errors);
    mem::swap(trail, &mut theirs.trail);
    mem::swap(stream, &mut theirs.stream);
    mem::swap(columns, &mut theirs.columns);
    mem::swap(compared, &mut theirs.compared);
    mem::swap(captures, &mut theirs.captures);
    mem::swap(stalls, &mut theirs.stalls);
    mem::swap(peek, &mut theirs.peek);
    mem::swap(lines, &mut theirs.lines);
    mem::swap(holds_item, &mut theirs.holds_item);
}

/// Scans input that comes in chunks. The tokens are the same wherever the chunks are cut.
pub struct Chunks<P: Parked> {
    feed: Feed<SourceOf<P>>,
    parking: Parking<P>,
}

/// A stream that has had no chunk yet.
pub fn chunks<P: Parked>() -> Chunks<P> {
    Chunks {
        feed: Feed::new(),
        parking: Parking { host: P::new_parked(), scanned: 0..0, taken: 0, passed: 0, is_lost: false },
    }
}

impl<P: Parked> Chunks<P> {
    /// Sets how many bytes one token may take together with its lookahead. The default is 16 MiB.
    pub fn set_limit(&mut self, bytes: usize) {
        self.feed.limit = bytes;
    }

    /// Scans with these flags from here on.
    #[must_use]
    pub fn with_flags(mut self, flags: <P::Grammar as Flagged>::Set) -> Self
    where
        P::Grammar: Flagged,
    {
        self.tokens().host.lexer_mut().set_flags(P::Grammar::bits(flags));
        self
    }

    /// Adds a chunk. Take the tokens of the chunks before it first.
    ///
    /// # Errors
    /// `InvalidData`, if what has not become tokens is over the limit or is not UTF-8. `InvalidInput`, if the input has been
    /// finished, or if the lexer of a batch has been replaced by one for another source.
    pub fn feed(&mut self, chunk: &[u8]) -> io::Result<()> {
        self.make_room()?;
        self.feed.append(chunk);
        Ok(())
    }

    /// Says that no more will come, so that the last tokens can be taken.
    ///
    /// # Errors
    /// `InvalidData`, if the text is not UTF-8 to its end. `InvalidInput`, if the lexer of a batch has been replaced.
    pub fn finish(&mut self) -> io::Result<()> {
        require_place(self)?;
        self.feed.finish()
    }

    /// Feeds one read of `reader`, or finishes at its end. An interrupted read is tried again.
    ///
    /// Returns true if there may be tokens to take, and false if the input had been finished before the call.
    ///
    /// # Errors
    /// Those of `reader`, after which it can be called again, and those of `feed` and `finish`.
    pub fn read_from(&mut self, reader: &mut impl io::Read) -> io::Result<bool> {
        require_place(self)?;
        if self.feed.is_finished {
            return Ok(false);
        }
        self.make_room()?;
        self.feed.read(reader, self.parking.passed).map(|()| true)
    }

    /// The tokens that no further input can change. Spans count from the start of the stream.
    pub fn tokens(&mut self) -> Batch<'_, P> {
        let (feed, parking) = (&self.feed, &mut self.parking);
        let is_hidden = parking.is_lost || may_become_bom::<P::Grammar>(feed);
        let mut host = P::new_lent(if is_hidden { Source::EMPTY } else { &feed.store });
        trade(&mut parking.host, &mut host);
        let lexer = host.lexer_mut();
        if parking.is_lost {
            *lexer = Lexer::new(Source::EMPTY);
            lexer.stream.set_ending(Ending::Broken, 0);
        } else {
            lexer.stream.origin = feed.origin;
            lexer.scanner.set_span(parking.scanned.start - feed.origin..parking.scanned.end - feed.origin);
            end_the_wait_if_over(lexer, feed, parking.passed);
            lexer.stream.set_ending(feed.ending(), lexer.scanner.input().len());
        }
        Batch { identity: host.lexer().identity(), host, parking }
    }

    /// Drops the text that is no longer needed, and fails if no more can be added.
    fn make_room(&mut self) -> io::Result<()> {
        require_place(self)?;
        if self.feed.is_finished {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "the input has been finished"));
        }
        let parking = &mut self.parking;
        self.feed.check(parking.passed)?;
        // Skips stay in the store so that a change of mode after a peek can scan them again, but not without bound.
        if parking.passed - parking.taken > self.feed.limit
            && <P::Grammar as Parts>::Peek::keep_skips(parking.host.lexer_mut())
        {
            parking.taken = parking.scanned.end;
            parking.passed = parking.taken;
        }
        let count = self.feed.droppable(self.parking.taken.saturating_sub(P::Grammar::BEHIND));
        // A byte order mark is dropped whole or not at all.
        if count >= if P::Grammar::SKIPS_BOM { BOM.len() } else { 1 } {
            drop_prefix(self.parking.host.lexer_mut(), self.feed.store.as_input(), count, self.feed.origin);
            self.feed.drop_prefix(count);
        }
        Ok(())
    }
}

/// Whether all that has come so far is the first part of a byte order mark, which must not be scanned yet.
fn may_become_bom<G: Streamed<Source: Stored>>(feed: &Feed<G::Source>) -> bool {
    let is_at_the_start = feed.origin == 0 && ::core::matches!(feed.ending(), Ending::Open);
    G::SKIPS_BOM && is_at_the_start && BOM[..BOM.len() - 1].starts_with(feed.store.as_input())
}

/// Prepares a parked lexer for the loss of the first `count` bytes of `input`, which starts at `origin` in the stream.
fn drop_prefix<G: Streamed>(lexer: &mut Lexer<'_, G>, input: &[u8], count: usize, origin: usize) {
    let counting = lexer.counting(input, origin);
    let bracket =
        lexer.saved_context().open_bracket().filter(|bracket| (origin..origin + count).contains(&bracket.start));
    let Lexer {
        scanner,
        trail,
        stream,
        columns,
        errors,
        lines,
        // The offsets in these count from the start of the stream.
        context: _,
        compared: _,
        captures: _,
        stalls: _,
        peek: _,
        // These hold no offsets.
        requests: _,
        holds_item: _,
    } = lexer;
    let first = lines.locate(input, count, counting);
    lines.drop_prefix();
    stream.first_columns = (first.column, first.utf16_column);
    trail.drop_prefix(count);
    columns.drop_prefix(input, count, origin, G::TAB);
    errors.drop_prefix(input, count, origin, G::BEHIND);
    if let Some(Range { start, end }) = bracket {
        errors.note_bracket(start, input.get(start - origin..end - origin).unwrap_or(&[]));
    }
    scanner.fallback = Default::default();
}

fn require_place<P: Parked>(chunks: &mut Chunks<P>) -> io::Result<()> {
    if !chunks.parking.is_lost {
        return Ok(());
    }
    chunks.feed.has_failed = true;
    Err(io::Error::new(
        io::ErrorKind::InvalidInput,
        "the lexer of a stream has been replaced by one for another source",
    ))
}

fn end_the_wait_if_over<G: Streamed<Source: Stored>>(lexer: &mut Lexer<'_, G>, feed: &Feed<G::Source>, passed: usize) {
    let offset = lexer.scanned_span().end;
    let Some((standpoint, wait)) = &mut lexer.stream.wait else { return };
    let is_at_limit = feed.length() - passed >= feed.limit;
    if !::core::matches!(feed.ending(), Ending::Open)
        || standpoint.offset != offset
        || wait.is_over::<G::Vector>(G::TABLE, standpoint.flags, feed.store.as_input(), feed.origin, is_at_limit)
    {
        lexer.stream.wait = None;
    }
}

/// An iterator over the tokens that a stream has ready, and their spans. It dereferences to a lexer.
pub struct Batch<'s, P: Parked> {
    host: P::Lent<'s>,
    identity: Identity,
    parking: &'s mut Parking<P>,
}

impl<'s, P: Parked<Lent<'s>: Iterator>> Iterator for Batch<'s, P> {
    type Item = (<P::Lent<'s> as Iterator>::Item, Range<usize>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let item = self.host.next()?;
        Some((item, self.host.lexer().span()))
    }
}

impl<'s, P: Parked> Deref for Batch<'s, P> {
    type Target = P::Lent<'s>;

    fn deref(&self) -> &Self::Target {
        &self.host
    }
}

impl<P: Parked> DerefMut for Batch<'_, P> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.host
    }
}

impl<P: Parked> Drop for Batch<'_, P> {
    fn drop(&mut self) {
        let lexer = self.host.lexer_mut();
        self.parking.is_lost |= lexer.identity() != self.identity;
        if !self.parking.is_lost {
            let (taken, scanned) = (lexer.span().end, lexer.scanned_span());
            let passed = if lexer.peek.before().is_some() { scanned.start.max(taken) } else { taken };
            // A batch that has not moved leaves passed what an earlier one has peeked past, even if the item is gone.
            self.parking.passed = if taken == self.parking.taken { passed.max(self.parking.passed) } else { passed };
            <P::Grammar as Parts>::Peek::end_batch(lexer, P::KEEPS_ITEMS);
            if lexer.peek.before().is_none() {
                lexer.scanner.pass();
                lexer.trail = Default::default();
            }
            // The next batch has a longer source, so it could not tell how far the scan of a peeked item has read.
            <P::Grammar as Parts>::Trail::close_scan(lexer);
            (self.parking.scanned, self.parking.taken) = (lexer.scanned_span(), taken);
        }
        trade(&mut self.parking.host, &mut self.host);
    }
}

/// A lexer whose tokens do not borrow, and so can be kept while more is read.
pub trait Owning: Parked {
    /// The next item of a batch.
    fn next_owned(lent: &mut Self::Lent<'_>) -> Option<Item<'static, Self>>;
}

type Queue<P> = <Vec<(Item<'static, P>, Range<usize>)> as IntoIterator>::IntoIter;

/// An iterator over the tokens of a reader, and their spans.
pub struct Reader<P: Parked, R> {
    reader: R,
    chunks: Chunks<P>,
    queue: Queue<P>,
    /// The span of the last token that was taken from the queue.
    span: Range<usize>,
}

/// Scans all that `reader` gives.
pub fn reader<P: Owning, R>(reader: R) -> Reader<P, R> {
    Reader { reader, chunks: chunks(), queue: Vec::new().into_iter(), span: 0..0 }
}

impl<P: Owning, R: io::Read> Reader<P, R> {
    /// Sets how many bytes one token may take together with its lookahead. The default is 16 MiB.
    #[must_use]
    pub fn with_limit(mut self, bytes: usize) -> Self {
        self.chunks.set_limit(bytes);
        self
    }

    /// Scans with these flags. Tokens that have been scanned ahead keep theirs.
    #[must_use]
    pub fn with_flags(mut self, flags: <P::Grammar as Flagged>::Set) -> Self
    where
        P::Grammar: Flagged,
    {
        self.chunks = self.chunks.with_flags(flags);
        self
    }

    /// The text of the last token.
    pub fn slice(&self) -> &SourceOf<P> {
        let Feed { store, origin, .. } = &self.chunks.feed;
        store.piece(self.span.start.wrapping_sub(*origin)..self.span.end.wrapping_sub(*origin)).unwrap_or(Source::EMPTY)
    }

    /// The lexer behind the reader: for the position of the last token, the extras and the mode.
    pub fn lexer(&mut self) -> Batch<'_, P> {
        self.chunks.tokens()
    }

    /// Fills the queue, and reads until there is something to fill it with.
    #[inline(never)]
    fn refill(&mut self) -> io::Result<()> {
        /// So few tokens stay in the nearest cache. A new vector for each batch measures faster than a deque that is kept.
        const BATCH: usize = 512;
        loop {
            let (mut batch, mut queue) = (self.chunks.tokens(), Vec::with_capacity(BATCH));
            while queue.len() < BATCH {
                let Some(item) = P::next_owned(&mut batch.host) else { break };
                queue.push((item, batch.host.lexer().span()));
            }
            mem::drop(batch);
            self.queue = queue.into_iter();
            let has_tokens = !self.queue.as_slice().is_empty();
            if has_tokens || self.chunks.feed.has_failed || !self.chunks.read_from(&mut self.reader)? {
                return Ok(());
            }
        }
    }
}

impl<P: Owning, R: io::Read> Iterator for Reader<P, R> {
    type Item = io::Result<(Item<'static, P>, Range<usize>)>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.queue.as_slice().is_empty() {
            if let Err(error) = self.refill() {
                return Some(Err(error));
            }
        }
        let (item, span) = self.queue.next()?;
        self.span = span.clone();
        Some(Ok((item, span)))
    }
}
