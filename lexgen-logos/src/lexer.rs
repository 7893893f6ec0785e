//! The lexer, which is the same type for all token enums.

use crate::memos::OtherMemos;
use crate::{Logos, Source};
use core::fmt::{self, Debug};
use core::ops::{Deref, DerefMut};
use lexgen_runtime::scan::scanner::Scanner;

/// Bytes of the source.
pub type Span = core::ops::Range<usize>;

type Slice<'source, Token> = <<Token as Logos<'source>>::Source as Source>::Slice<'source>;

/// An iterator over the tokens of a source.
pub struct Lexer<'source, Token: Logos<'source>> {
    /// The user's own state, for callbacks to keep.
    pub extras: Token::Extras,
    source: &'source Token::Source,
    /// It has the text that `source` has dereferenced to at the start, whatever a `Deref` may give later.
    pub(crate) scanner: Scanner<'source, Token::__Grammar>,
    pub(crate) is_prefix: bool,
    others: OtherMemos,
}

impl<'source, Token: Logos<'source>> Lexer<'source, Token> {
    /// Scans `source`.
    #[inline]
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Token::Extras::default())
    }

    /// Scans `source`, starting with these extras.
    #[inline]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self {
            extras,
            source,
            scanner: Scanner::new(Token::__text(source)),
            is_prefix: false,
            others: OtherMemos::NONE,
        }
    }

    /// Scans the start of a text. It ends before the first token that more text could change, with an empty span there.
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::partial_with_extras(source, Token::Extras::default())
    }

    /// Like [`Lexer::new_partial`], starting with these extras.
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self { is_prefix: true, ..Self::with_extras(source, extras) }
    }

    /// The text that is being scanned.
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.source
    }

    /// Yields each item with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'source, Token> {
        SpannedIter(self)
    }

    /// The bytes of the last token.
    #[inline]
    pub fn span(&self) -> Span {
        self.scanner.start()..self.scanner.end()
    }

    #[doc(hidden)]
    #[deprecated = "use `span`"]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The text of the last token.
    #[inline]
    pub fn slice(&self) -> Slice<'source, Token> {
        self.source.slice(self.span()).expect("a token lies between characters")
    }

    /// The text after the last token.
    #[inline]
    pub fn remainder(&self) -> Slice<'source, Token> {
        self.source.slice(self.span().end..self.source.len()).expect("a token ends between characters")
    }

    /// Makes the last token `n` bytes longer.
    ///
    /// # Panics
    /// Past the end of the source, or inside a character.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, n: usize) {
        let Span { start, end } = self.span();
        let end = end.checked_add(n).filter(|&end| self.source.is_boundary(end));
        assert!(end.is_some_and(|end| self.scanner.try_set_span(start..end)), "Invalid Lexer bump");
    }

    /// Goes on from here with the rules of another enum.
    #[inline]
    pub fn morph<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token::Extras: Into<Token2::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Like [`Lexer::morph`], with other extras.
    pub fn morph_with_extras<Token2>(self, extras: Token2::Extras) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// Like [`Lexer::morph`], with fresh extras.
    pub fn morph_default_extras<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token2::Extras: Default,
    {
        self.morph_with_extras(Token2::Extras::default())
    }

    /// Like [`Lexer::morph`], with the extras that `f` makes of these.
    #[inline]
    pub fn morph_map_extras<Token2, F>(self, f: F) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Token2::Extras,
    {
        let (mut scanner, mut others) = (Scanner::new(Token2::__text(self.source)), self.others);
        scanner.set_span(self.span());
        others.exchange(&self.scanner, &mut scanner);
        Lexer { extras: f(self.extras), source: self.source, scanner, is_prefix: self.is_prefix, others }
    }
}

impl<'source, Token: Logos<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Token::lex(self)
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for Lexer<'source, Token> {
    #[inline]
    fn clone(&self) -> Self {
        Self { extras: self.extras.clone(), scanner: self.scanner.clone(), ..*self }
    }
}

impl<'source, Token: Logos<'source, Source: Debug, Extras: Debug>> Debug for Lexer<'source, Token> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer").field("source", &self.source).field("extras", &self.extras).finish_non_exhaustive()
    }
}

/// An iterator over items and their spans. It dereferences to its lexer.
pub struct SpannedIter<'source, Token: Logos<'source>>(Lexer<'source, Token>);

impl<'source, Token: Logos<'source>> Iterator for SpannedIter<'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[inline(always)]
    #[allow(clippy::question_mark, reason = "`?` is a call in a debug build")]
    fn next(&mut self) -> Option<Self::Item> {
        let Some(item) = self.0.next() else { return None };
        Some((item, self.0.span()))
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for SpannedIter<'source, Token> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'source, Token: Logos<'source>> Deref for SpannedIter<'source, Token> {
    type Target = Lexer<'source, Token>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'source, Token: Logos<'source>> DerefMut for SpannedIter<'source, Token> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
