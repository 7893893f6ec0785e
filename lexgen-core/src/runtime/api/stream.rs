//! Chunks and readers.

use super::*;

impl TokenChunks {
    pub(crate) fn start() -> Self {
        let mut feed = Feed::default();
        feed.limit = 16 << 20;
        Self { feed, parked: TokenLexer::start(Default::default(), Default::default()) }
    }

    /// Sets how many bytes one token may take together with its lookahead. The default is 16 MiB.
    pub fn set_limit(&mut self, bytes: usize) {
        self.feed.limit = bytes;
    }

    /// Adds a chunk. Take the tokens of the chunks before it first.
    ///
    /// # Errors
    /// `InvalidData`, if what has not become tokens is over the limit or is not UTF-8.
    pub fn feed(&mut self, chunk: &[u8]) -> io::Result<()> {
        self.make_room()?;
        self.feed.append(chunk);
        Ok(())
    }

    /// Says that no more will come, so that the last tokens can be taken.
    ///
    /// # Errors
    /// `InvalidData`, if text is not UTF-8 to its end.
    pub fn finish(&mut self) -> io::Result<()> {
        self.feed.finish()
    }

    /// Feeds one read of `reader`, or finishes at its end. True if there may be tokens to take,
    /// false once the input was finished before the call. An interrupted read is tried again.
    ///
    /// # Errors
    /// Those of `reader`, after which it can be called again, and those of `feed` and `finish`.
    pub fn read_from(&mut self, reader: &mut impl io::Read) -> io::Result<bool> {
        if self.feed.finished {
            return Ok(false);
        }
        self.make_room()?;
        self.feed.read(reader, self.parked.scanner.end).map(|()| true)
    }

    /// The tokens that no further input can change. Spans count from the start of the stream.
    pub fn tokens(&mut self) -> TokenBatch<'_> {
        let (mut lexer, feed) = (TokenLexer::start(&self.feed.store[..], Default::default()), &self.feed);
        trade(&mut lexer, &mut self.parked);
        let (partial, is_over) = (&mut lexer.scanner.partial, feed.finished || feed.invalid);
        (partial.origin, partial.broken) = (feed.origin, feed.invalid);
        if is_over || feed.origin + feed.store.len() >= partial.wanted {
            partial.wanted = 0;
        }
        if !is_over {
            lexer.scanner.expect_more();
        }
        TokenBatch { lexer, parked: &mut self.parked }
    }

    fn make_room(&mut self) -> io::Result<()> {
        let parked = &mut self.parked;
        if self.feed.finished {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "the input has been finished"));
        }
        self.feed.check(parked.scanner.end)?;
        self.feed.compact(&mut parked.scanner, &mut parked.lines);
        Ok(())
    }
}

impl TokenLexer<'_> {
    /// For a callback that has not found what it needs in `remainder`. True if more input may come:
    /// the callback should then return at once. Its result is dropped, and it runs again later.
    pub fn need_more(&mut self) -> bool {
        self.scanner.need_more()
    }
}

fn trade(to: &mut TokenLexer<'_>, from: &mut TokenLexer<'_>) {
    to.scanner.continue_from(&from.scanner);
    to.lines = from.lines;
    mem::swap(&mut to.extras, &mut from.extras);
    #[cfg(not(without = "context"))]
    mem::swap(&mut to.context, &mut from.context);
}

impl<'s> Iterator for TokenBatch<'s> {
    type Item = (Item<'s>, Range<usize>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let token = Iterator::next(&mut self.lexer)?;
        Some((token, self.lexer.span()))
    }
}

impl<'s> Deref for TokenBatch<'s> {
    type Target = TokenLexer<'s>;

    fn deref(&self) -> &TokenLexer<'s> {
        &self.lexer
    }
}

impl<'s> DerefMut for TokenBatch<'s> {
    fn deref_mut(&mut self) -> &mut TokenLexer<'s> {
        &mut self.lexer
    }
}

impl Drop for TokenBatch<'_> {
    fn drop(&mut self) {
        #[cfg(not(without = "peek"))]
        drop_peeked(&mut self.lexer);
        trade(self.parked, &mut self.lexer);
    }
}

#[cfg(not(without = "reader"))]
impl<R: io::Read> TokenReader<R> {
    /// Sets how many bytes one token may take together with its lookahead. The default is 16 MiB.
    #[must_use]
    pub fn with_limit(mut self, bytes: usize) -> Self {
        self.chunks.set_limit(bytes);
        self
    }

    /// The text of the last token.
    pub fn slice(&self) -> &Source {
        let origin = self.chunks.feed.origin;
        let within = self.span.start.wrapping_sub(origin)..self.span.end.wrapping_sub(origin);
        self.chunks.feed.store.get(within).unwrap_or_default()
    }

    /// The lexer behind the reader: for the position of the last token, the extras and the mode.
    pub fn lexer(&mut self) -> TokenBatch<'_> {
        self.chunks.tokens()
    }

    #[inline(never)]
    fn refill(&mut self) -> io::Result<()> {
        loop {
            // Few enough to stay in the nearest cache. A new vector each time is quicker than a deque that is kept.
            let (mut batch, mut queue) = (self.chunks.tokens(), Vec::with_capacity(512));
            while queue.len() < queue.capacity() {
                let Some(token) = advance(&mut batch.lexer, Site::<2>) else { break };
                queue.push((token, batch.lexer.span()));
            }
            mem::drop(batch);
            self.queue = ::core::iter::IntoIterator::into_iter(queue);
            // After an error of the reader, the caller may try again. After one of ours there is no way on.
            if !self.queue.as_slice().is_empty()
                || self.chunks.feed.broken
                || !self.chunks.read_from(&mut self.reader)?
            {
                break;
            }
        }
        Ok(())
    }
}

#[cfg(not(without = "reader"))]
impl<R: io::Read> Iterator for TokenReader<R> {
    type Item = io::Result<<TokenBatch<'static> as Iterator>::Item>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.queue.as_slice().is_empty() {
            if let Err(error) = self.refill() {
                return Some(Err(error));
            }
        }
        let token = Iterator::next(&mut self.queue)?;
        self.span = Clone::clone(&token.1);
        Some(Ok(token))
    }
}
