//! The lexer that users hold.

use super::*;

pub(crate) type Item<'s> = Result<Made<'s>, Failure<'s>>;
#[cfg(not(without = "peek"))]
type Peeked<'s> = Option<Item<'s>>;
#[cfg(not(without = "bounds"))]
#[cfg(without = "peek")]
type Peeked<'s> = ::core::marker::PhantomData<Item<'s>>;

/// Only a short common path is forced into a caller. The rest follows if there is just one caller, so each names a
/// copy of its own.
pub(crate) struct Site<const COPY: u8>;

#[inline(always)]
pub(crate) fn advance<'s, const COPY: u8>(lex: &mut TokenLexer<'s>, _: Site<COPY>) -> Option<Item<'s>> {
    #[cfg(not(without = "peek"))]
    if COPY < PEEKING && lex.peeked.is_some() {
        return take_peeked(lex);
    }
    #[cfg(not(without = "rescan"))]
    if COPY != AGAIN {
        mem::take(&mut lex.scanner.trail);
    }
    loop {
        #[cfg(not(without = "stream"))]
        if lex.scanner.partial.wanted != 0 {
            return None;
        }
        #[cfg(not(without = "context"))]
        let action = lex.context.next(
            &mut lex.scanner,
            &GRAMMAR,
            #[inline(always)]
            |scanner, entry| scan::<COPY>(scanner, entry),
        );
        #[cfg(without = "context")]
        let action = scan::<COPY>(&mut lex.scanner, 0);
        if action < ERROR {
            #[cfg(not(without = "slices"))]
            return Some(Ok(TokenLexer::plain(action, lex.slice())));
            #[cfg(without = "slices")]
            return Some(Ok(TokenLexer::plain(action)));
        }
        // Without this hint, the compiler may compute an error and the end for every token, and choose.
        #[cfg(without = "active")]
        rarely();
        if action == END {
            return None;
        }
        #[cfg(without = "dispatch")]
        return Some(Err(TokenError::NoMatch));
        #[cfg(not(without = "dispatch"))]
        if let item @ Some(_) = dispatch(lex, action) {
            return item;
        }
        #[cfg(not(without = "straight"))]
        if COPY != AGAIN {
            return again(lex).0;
        }
    }
}

#[cfg(not(without = "peek"))]
pub(crate) const PEEKING: u8 = 3;
#[cfg(not(without = "again"))]
const AGAIN: u8 = 4;

#[cfg(not(without = "straight"))]
/// Goes on after an action that has yielded nothing. Out of a loop, the compiler would lift the constants of the common
/// path into registers, which each call then has to save. The pair keeps that path's item out of memory.
#[cold]
#[inline(never)]
fn again<'s>(lex: &mut TokenLexer<'s>) -> (Option<Item<'s>>, u8) {
    (advance(lex, Site::<AGAIN>), 0)
}

impl<'s> Iterator for TokenLexer<'s> {
    type Item = Item<'s>;

    #[cfg(not(without = "compact"))]
    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        advance(self, Site::<0>)
    }

    #[cfg(without = "compact")]
    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        advance(self, Site::<0>)
    }
}

impl<'s> TokenLexer<'s> {
    #[inline]
    pub(crate) fn start(source: &'s Source, extras: Extras<'s>) -> Self {
        Self {
            extras,
            source,
            scanner: Scanner::new(source.as_ref()),
            lines: Lines::default(),
            #[cfg(not(without = "context"))]
            context: Context::default(),
            #[cfg(not(without = "callbacks"))]
            discarded: false,
            #[cfg(not(without = "groups"))]
            groups: None,
            #[cfg(not(without = "peek"))]
            peeked: None,
            #[cfg(not(without = "peek"))]
            ahead: Ahead::default(),
            #[cfg(without = "concrete")]
            parameters: ::core::marker::PhantomData,
        }
    }

    #[cfg(not(without = "context"))]
    /// The context after the last item that was taken.
    #[inline(always)]
    pub(crate) fn settled_context(&self) -> &Context {
        #[cfg(not(without = "peek"))]
        if self.peeked.is_some() {
            return &self.ahead.before;
        }
        &self.context
    }

    /// The bytes of the last token.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        #[cfg(not(without = "stream"))]
        return self.scanner.origin() + self.scanner.start..self.scanner.origin() + self.scanner.end;
        #[cfg(without = "stream")]
        return self.scanner.start..self.scanner.end;
    }

    /// The text of the last token.
    #[inline(always)]
    pub fn slice(&self) -> &'s Source {
        // SAFETY: the automaton takes whole characters of the source, and each method that is given an offset checks it.
        #[cfg(not(without = "unchecked"))]
        return unsafe { self.source.get_unchecked(self.scanner.start..self.scanner.end) };
        #[cfg(without = "unchecked")]
        return &self.source[self.scanner.start..self.scanner.end];
    }

    /// The text after the last token.
    pub fn remainder(&self) -> &'s Source {
        &self.source[self.scanner.end..]
    }

    /// The text that is being scanned.
    pub fn source(&self) -> &'s Source {
        self.source
    }

    /// Makes the last token `count` bytes longer. Panics past the end, or inside a character.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, count: usize) {
        let fits = self.remainder().get(count..).is_some();
        ::core::assert!(fits, "cannot bump past the end or into a character");
        #[cfg(not(without = "peek"))]
        drop_peeked(self);
        self.scanner.go_on(self.scanner.end + count);
    }

    #[cfg(not(without = "give_back"))]
    /// Makes the last token `count` bytes shorter, and scans them again. Panics past its start, or inside a character.
    #[track_caller]
    pub fn give_back(&mut self, count: usize) {
        let length = self.slice().len().wrapping_sub(count);
        ::core::assert!(
            self.slice().get(length..).is_some(),
            "cannot give back more than the token, or part of a character"
        );
        #[cfg(not(without = "peek"))]
        drop_peeked(self);
        self.scanner.rewind();
        self.scanner.go_on(self.scanner.start + length);
    }

    /// Yields each token with its span.
    pub fn spanned(self) -> TokenSpanned<'s> {
        TokenSpanned { 0: self }
    }

    /// The line and column of a byte offset. Panics if that is outside the source.
    #[track_caller]
    pub fn locate(&mut self, offset: usize) -> TokenPosition {
        #[cfg(not(without = "stream"))]
        let offset = offset.wrapping_sub(self.scanner.origin());
        ::core::assert!(offset <= self.source.len(), "the offset is outside the source");
        let Place { line, column, utf16, .. } = self.lines.locate(self.scanner.input, offset, TEXT);
        TokenPosition { line: line + 1, column: column + 1, utf16_column: utf16 + 1 }
    }

    /// What it takes to go on after the last token, but for the extras.
    pub fn state(&self) -> TokenState {
        TokenState {
            offset: self.span().end,
            #[cfg(not(without = "context"))]
            context: self.settled_context().clone(),
        }
    }

    /// Goes on from a saved state. False, with nothing changed, if its offset is between no two characters.
    #[must_use]
    pub fn resume(&mut self, state: &TokenState) -> bool {
        let offset = state.offset;
        #[cfg(not(without = "stream"))]
        let offset = offset.wrapping_sub(self.scanner.origin());
        let fits = self.source.get(offset..).is_some();
        if fits {
            #[cfg(not(without = "peek"))]
            drop_peeked(self);
            self.scanner.restart(offset);
            #[cfg(not(without = "context"))]
            self.context.resume(&state.context, &self.scanner);
        }
        fits
    }
}

#[cfg(not(without = "bounds"))]
impl<'s> Clone for TokenLexer<'s>
where
    for<'any> Extras<'s>: Clone,
    for<'any> Peeked<'s>: Clone,
{
    fn clone(&self) -> Self {
        Self {
            extras: Clone::clone(&self.extras),
            scanner: self.scanner.clone(),
            #[cfg(not(without = "context"))]
            context: self.context.clone(),
            #[cfg(not(without = "peek"))]
            peeked: Clone::clone(&self.peeked),
            #[cfg(not(without = "peek"))]
            ahead: self.ahead.clone(),
            ..*self
        }
    }
}

impl<'s> fmt::Debug for TokenLexer<'s> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(::core::stringify!(TokenLexer)).field("span", &self.span()).finish_non_exhaustive()
    }
}

impl<'s> Iterator for TokenSpanned<'s> {
    type Item = (Item<'s>, Range<usize>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let Some(item) = Iterator::next(&mut self.0) else { return None };
        Some((item, self.0.span()))
    }
}

impl<'s> Deref for TokenSpanned<'s> {
    type Target = TokenLexer<'s>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'s> DerefMut for TokenSpanned<'s> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

#[cfg(not(without = "bounds"))]
impl<'s> fmt::Debug for TokenSpanned<'s> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple(::core::stringify!(TokenSpanned)).field(&self.0).finish()
    }
}

#[cfg(not(without = "bounds"))]
impl<'s> Clone for TokenSpanned<'s>
where
    for<'any> TokenLexer<'s>: Clone,
{
    fn clone(&self) -> Self {
        Self(Clone::clone(&self.0))
    }
}
