//! A parser's place in a buffer.

use super::super::lexer::kinds::{Kind, Numbered};
use super::super::prelude::*;
use super::super::scan::scanner::Source;
use super::contents::Buffered;
use super::tokens::{SourceOf, Tokens};

type SetOf<'s, H> = <<H as Buffered<'s>>::Kind as Kind>::Set;

/// A place between two tokens. It steps over trivia, and copying it is all that backtracking takes.
///
/// A generated `TokenCursor` is an alias of this. Methods that take `kinds` take one `TokenKind` or a `TokenSet`.
pub struct Cursor<'b, 's, H: Buffered<'s>> {
    tokens: Tokens<'b, 's, H>,
    /// The next token that is not trivia, or the number of tokens.
    index: usize,
    /// After `eat_prefix`: the kind and the start of what is left of that token.
    rest: Option<(H::Kind, usize)>,
    /// The start and the end of the last token that was taken.
    last: (u32, u32),
    /// The kinds that have been asked for at this place.
    tried: SetOf<'s, H>,
}

/// A token that a cursor has taken. A generated `TokenTaken` is an alias of this.
#[non_exhaustive]
pub struct Taken<'b, 's, H: Buffered<'s>> {
    /// Its kind.
    pub kind: H::Kind,
    /// Its bytes.
    pub span: Range<usize>,
    /// Its text.
    pub text: &'s SourceOf<'s, H>,
    tokens: Tokens<'b, 's, H>,
    /// Its index, unless it is a piece of a token.
    index: Option<usize>,
}

/// The next token is none of those that a parser has asked for. A generated `TokenUnexpected` is an alias of this.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unexpected<K: Kind> {
    /// Every kind that was tried at this place.
    pub expected: K::Set,
    /// The next token, or `None` at the end of the input.
    pub found: Option<K>,
    /// Its bytes. At the end of the input, they are empty.
    pub span: Range<usize>,
    /// Whether the last token, this one or some text between them is a lexical error. That has a diagnostic of its own, and
    /// is the likely cause, so most parsers leave this message out.
    pub is_near_error: bool,
}

impl<'b, 's, H: Buffered<'s>> Cursor<'b, 's, H> {
    pub(crate) fn new(tokens: Tokens<'b, 's, H>) -> Self {
        Self { tokens, index: tokens.skip_trivia(0), rest: None, last: (0, 0), tried: Default::default() }
    }

    /// The kind of the next token.
    #[inline]
    pub fn peek(&self) -> Option<H::Kind> {
        if let Some((kind, _)) = self.rest { Some(kind) } else { self.tokens.kinds().get(self.index).copied() }
    }

    /// The kind of the token that is `count` after the next one.
    #[inline]
    pub fn nth(&self, count: usize) -> Option<H::Kind> {
        if count == 0 {
            return self.peek();
        }
        self.tokens.nth(self.index, count)
    }

    /// The bytes of the next token. At the end of the input, they are empty.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        if self.index == self.tokens.kinds().len() {
            let length = self.tokens.source.as_input().len();
            return length..length;
        }
        let whole = self.tokens.span(self.index);
        self.rest.map_or(whole.start, |(_, start)| start)..whole.end
    }

    /// The bytes of the last token that was taken, or `0..0`. That is where a missing `;` belongs.
    #[inline]
    pub fn last_span(&self) -> Range<usize> {
        self.last.0 as usize..self.last.1 as usize
    }

    /// The index of the next token in the buffer.
    #[inline]
    pub fn index(&self) -> usize {
        self.index
    }

    /// Whether the next token is one of `kinds`. If not, [`expect`](Self::expect) will name them.
    #[inline]
    pub fn at(&mut self, kinds: impl Into<SetOf<'s, H>>) -> bool {
        let kinds = kinds.into();
        self.tried = H::Kind::union(self.tried, kinds);
        self.peek().is_some_and(|kind| kind.is_in(kinds))
    }

    /// Takes the next token, whatever it is.
    #[inline]
    pub fn bump(&mut self) -> Option<Taken<'b, 's, H>> {
        let taken = self.take(self.peek()?, self.span(), self.rest.is_none());
        (self.index, self.rest) = (self.tokens.skip_trivia(self.index + 1), None);
        Some(taken)
    }

    /// Takes the next token if it is one of `kinds`.
    #[inline]
    pub fn eat(&mut self, kinds: impl Into<SetOf<'s, H>>) -> Option<Taken<'b, 's, H>> {
        if self.at(kinds) { self.bump() } else { None }
    }

    /// Like [`eat`](Self::eat), but gives an error that names every kind that was tried at this place.
    #[inline]
    pub fn expect(&mut self, kinds: impl Into<SetOf<'s, H>>) -> Result<Taken<'b, 's, H>, Unexpected<H::Kind>> {
        self.eat(kinds).ok_or_else(|| self.unexpected())
    }

    /// The error for the next token, after all that has been tried here.
    pub fn unexpected(&self) -> Unexpected<H::Kind> {
        let is_near_error = self.tokens.has_error_between(self.last_span().start, self.span().end);
        Unexpected { expected: self.tried, found: self.peek(), span: self.span(), is_near_error }
    }

    /// Whether the next token has this text, whatever its kind.
    #[inline]
    pub fn at_text(&self, text: impl AsRef<[u8]>) -> bool {
        self.peek().is_some() && self.tokens.source.as_input()[self.span()] == *text.as_ref()
    }

    /// Takes the next token if it has this text, whatever its kind. That makes a soft keyword.
    #[inline]
    pub fn eat_text(&mut self, text: impl AsRef<[u8]>) -> Option<Taken<'b, 's, H>> {
        if self.at_text(text) { self.bump() } else { None }
    }

    /// Like [`eat`](Self::eat), but also takes `>` off `>>` or `>=`. The rest is then the next token.
    ///
    /// A token is split only if it and both parts are literal texts of the spec. The rest gets the kind that a
    /// scan gives it at its place, in the mode of the whole token and after a token of `kind`.
    pub fn eat_prefix(&mut self, kind: H::Kind) -> Option<Taken<'b, 's, H>> {
        if self.at(kind) {
            return self.bump();
        }
        let (span, spellings) = (self.span(), H::Kind::SPELLINGS);
        let text = &self.tokens.source.as_input()[span.clone()];
        if !spellings.contains(&(self.peek()?, text)) {
            return None;
        }
        let rests = spellings.iter().filter(|own| own.0 == kind).filter_map(|own| text.strip_prefix(own.1));
        let (rest_kind, middle) =
            rests.filter(|rest| spellings.iter().any(|other| other.1 == *rest)).find_map(|rest| {
                let middle = span.end - rest.len();
                Some((self.tokens.kind_of_rest(self.index, middle..span.end, kind)?, middle))
            })?;
        let taken = self.take(kind, span.start..middle, false);
        if rest_kind.is_trivia() {
            (self.index, self.rest) = (self.tokens.skip_trivia(self.index + 1), None);
        } else {
            self.rest = Some((rest_kind, middle));
        }
        Some(taken)
    }

    /// Passes tokens until the next is one of `kinds`, or the input ends. That is for going on after a syntax error.
    pub fn skip_to(&mut self, kinds: impl Into<SetOf<'s, H>>) {
        let kinds = kinds.into();
        while self.peek().is_some_and(|kind| !kind.is_in(kinds)) {
            self.bump();
        }
        self.tried = Default::default();
    }

    /// Notes that the next token, or a piece of it, is taken.
    #[inline(always)]
    fn take(&mut self, kind: H::Kind, span: Range<usize>, is_whole: bool) -> Taken<'b, 's, H> {
        let text = self.tokens.text(span.clone());
        (self.last, self.tried) = ((span.start as u32, span.end as u32), Default::default());
        Taken { kind, span, text, tokens: self.tokens, index: is_whole.then_some(self.index) }
    }
}

impl<'s, H: Buffered<'s>> Taken<'_, 's, H> {
    /// The token with its payload. `None` if it is an error that stands for its kind, or a piece whose payload needs a callback.
    pub fn token(&self) -> Option<H::Token>
    where
        H::Token: Clone,
    {
        match self.index {
            Some(index) => self.tokens.token(index),
            None => (!H::is_kept(self.kind)).then(|| H::plain(self.kind.index() as u32, self.text)),
        }
    }
}

impl<'s, H: Buffered<'s>> Copy for Cursor<'_, 's, H> {}

impl<'s, H: Buffered<'s>> Clone for Cursor<'_, 's, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'s, H: Buffered<'s>> Clone for Taken<'_, 's, H> {
    fn clone(&self) -> Self {
        Self { span: self.span.clone(), ..*self }
    }
}

impl<'s, H: Buffered<'s>> fmt::Debug for Cursor<'_, 's, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cursor").field("next", &self.peek()).field("span", &self.span()).finish_non_exhaustive()
    }
}

impl<'s, H: Buffered<'s>> fmt::Debug for Taken<'_, 's, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Taken").field("kind", &self.kind).field("span", &self.span).finish_non_exhaustive()
    }
}

impl<K: Kind> fmt::Display for Unexpected<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let found: &dyn fmt::Display = if let Some(kind) = &self.found { kind } else { &"end of input" };
        if self.expected == Default::default() {
            ::core::write!(f, "unexpected {}", found)
        } else {
            ::core::write!(f, "expected {}, found {}", self.expected, found)
        }
    }
}

impl<K: Kind> ::core::error::Error for Unexpected<K> {}
