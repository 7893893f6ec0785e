#![doc = include_str!("../README.md")]
#![no_std]
#![warn(missing_docs)]

#[doc(hidden)]
pub mod internal;
mod lexer;
mod memos;
pub mod source;

pub use lexer::{Lexer, Span, SpannedIter};
#[cfg(feature = "export_derive")]
pub use lexgen_logos_derive::Logos;
pub use source::Source;

/// An enum of tokens. Only the derive implements this.
pub trait Logos<'source>: Sized {
    /// State for callbacks, as set by `#[logos(extras = ...)]`.
    type Extras;
    /// What is scanned: `str`, or `[u8]` with `#[logos(utf8 = false)]`.
    type Source: Source + ?Sized + 'source;
    /// What stands in place of a token, as set by `#[logos(error = ...)]`.
    type Error: Default + Clone + PartialEq + core::fmt::Debug + 'source;
    #[doc(hidden)]
    type __Grammar: lexgen_runtime::scan::memo::Tabled;

    #[doc(hidden)]
    fn __text(source: &'source Self::Source) -> internal::Text<'source, Self>;
    #[doc(hidden)]
    fn __plain(action: u32, text: internal::Text<'source, Self>) -> Self;
    #[doc(hidden)]
    fn __act(lexer: &mut Lexer<'source, Self>, action: u32) -> Option<Result<Self, Self::Error>>;

    /// The next item. [`Lexer::next`](Iterator::next) calls this.
    #[inline(always)]
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>> {
        internal::advance::<Self, false>(lexer)
    }

    /// Scans `source`.
    #[inline]
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// Scans `source`, starting with these extras.
    #[inline]
    fn lexer_with_extras(source: &'source Self::Source, extras: Self::Extras) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }
}

/// From a callback: there is no token here.
#[derive(Clone, Copy, Debug)]
pub struct Skip;

/// From a callback: a payload, or no token.
#[derive(Clone, Copy, Debug)]
pub enum Filter<T> {
    /// The token has this payload.
    Emit(T),
    /// There is no token here.
    Skip,
}

/// From a callback: a payload, no token, or an error.
#[derive(Clone, Copy, Debug)]
pub enum FilterResult<T, E> {
    /// The token has this payload.
    Emit(T),
    /// There is no token here.
    Skip,
    /// This error stands in place of the token.
    Error(E),
}

/// A callback that skips its match.
#[inline]
pub fn skip<'source, Token: Logos<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}
