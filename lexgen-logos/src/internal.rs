//! What the derive's code calls. Not a stable interface.

use crate::source::Chunk;
use crate::{Filter, FilterResult, Lexer, Logos, Skip, Source, Span};
use core::marker::PhantomData;
use core::ops::Deref;
pub use lexgen_runtime as runtime;
use lexgen_runtime::grammar::{Grammar, Parts};
use lexgen_runtime::scan::logos::end_of_error;
use lexgen_runtime::scan::memo::Tabled;
use lexgen_runtime::scan::scanner::{self, Scanner};

/// logos hides this trait from its manual, but published crates call it to move a token's bounds.
pub trait LexerInternal<'source> {
    type Token: Logos<'source>;

    /// The start of the last token.
    fn offset(&self) -> usize;
    fn read<C: Chunk<'source>>(&self, offset: usize) -> Option<C>;
    /// Empties the last token, at its end.
    fn trivia(&mut self);
    /// Ends the last token at `offset`. Panics if that is before its start, past the source or inside a character.
    fn end(&mut self, offset: usize);
    /// Like `end`, at the first place from `offset` on that is between characters.
    fn end_to_boundary(&mut self, offset: usize);
    fn is_prefix(&self) -> bool;
}

impl<'source, T: Logos<'source>> LexerInternal<'source> for Lexer<'source, T> {
    type Token = T;

    fn offset(&self) -> usize {
        self.span().start
    }

    fn read<C: Chunk<'source>>(&self, offset: usize) -> Option<C> {
        self.source().read(offset)
    }

    fn trivia(&mut self) {
        self.scanner.pass();
    }

    #[track_caller]
    fn end(&mut self, offset: usize) {
        assert!(self.scanner.try_set_span(self.span().start..offset), "a token cannot end at {offset}");
    }

    #[track_caller]
    fn end_to_boundary(&mut self, offset: usize) {
        self.end(self.source().find_boundary(offset));
    }

    fn is_prefix(&self) -> bool {
        self.is_prefix
    }
}

/// `str` or `[u8]`: what the scanner of `T` reads.
pub type Text<'s, T> = &'s <<T as Logos<'s>>::__Grammar as Parts>::Source;

/// The bytes of any source.
#[inline(always)]
pub fn bytes<S: Source + ?Sized>(source: &S) -> &[u8] {
    source.scanned_bytes()
}

#[inline(always)]
pub(crate) fn advance<'s, T: Logos<'s>, const IS_RETRY: bool>(lexer: &mut Lexer<'s, T>) -> Option<Result<T, T::Error>> {
    loop {
        let action = if lexer.is_prefix { scan_prefix(&mut lexer.scanner) } else { lexer.scanner.scan::<0>(0) };
        if action < T::__Grammar::ERROR {
            // The compiler would keep the checks of a cut that no variant uses.
            let text = if T::__Grammar::HAS_SLICES { lexer.scanner.text() } else { scanner::Source::EMPTY };
            return Some(Ok(T::__plain(action, text)));
        }
        if action == T::__Grammar::END {
            return None;
        }
        if let item @ Some(_) = T::__act(lexer, action) {
            return item;
        }
        if T::__Grammar::RETRIES_OUT_OF_LINE && !IS_RETRY {
            return retry(lexer).0;
        }
    }
}

/// Goes on after a callback has skipped. `lexgen_runtime::lexer::host` has its twin, and says why it has this shape.
#[cold]
#[inline(never)]
fn retry<'s, T: Logos<'s>>(lexer: &mut Lexer<'s, T>) -> (Option<Result<T, T::Error>>, u8) {
    (advance::<T, true>(lexer), 0)
}

/// Scans a source that is only the start of a text. In place of a match that more of it could change, it gives the end.
#[cold]
#[inline(never)]
fn scan_prefix<G: Tabled>(scanner: &mut Scanner<'_, G>) -> u32 {
    loop {
        let (input, start) = (scanner.input(), scanner.end());
        let (action, end) = scanner.fallback.longest_so_far(G::TABLE, 0, input, start).unwrap_or((G::END, start));
        scanner.set_span(start..end);
        if action != G::SKIP {
            return action;
        }
    }
}

/// Makes the error at the last match as long as logos does.
#[inline]
pub fn no_match<'s, T: Logos<'s>>(lexer: &mut Lexer<'s, T>) -> Outcome<T, T::Error> {
    let Span { start, end } = lexer.span();
    let end = end_of_error(T::__Grammar::TABLE, lexer.scanner.input(), start, end);
    lexer.scanner.set_span(start..lexer.source().find_boundary(end).min(lexer.scanner.input().len()));
    Outcome::Rejected
}

/// Gives a closure the type of its argument.
#[inline(always)]
pub fn call<'a, L, R>(lexer: &'a mut L, callback: impl FnOnce(&'a mut L) -> R) -> R {
    callback(lexer)
}

pub enum Outcome<T, E> {
    Token(T),
    Error(E),
    /// The enum's usual error.
    Rejected,
    Skipped,
}

/// What a callback may return for a variant of `T` with the payload `P`.
#[diagnostic::on_unimplemented(message = "this callback returns `{Self}`, but the token needs `{P}`")]
pub trait Returned<'s, P, T: Logos<'s>> {
    fn outcome(self, variant: impl FnOnce(P) -> T) -> Outcome<T, T::Error>;
}

/// What the callback of a skip may return.
#[diagnostic::on_unimplemented(message = "the callback of a skip returns `()` or `Skip`, or a `Result` of them")]
pub trait Skipping<'s, T: Logos<'s>> {
    fn outcome(self) -> Outcome<T, T::Error>;
}

/// Each line has the generic parameters, the payload, the returned type, and what that comes to.
macro_rules! returned {
    ($([$($generics:tt)*] $payload:ty, $returned:ty, |$value:pat_param, $variant:pat_param| $outcome:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'s, T: Logos<'s>, $($generics)*> Returned<'s, $payload, T> for $returned {
            #[inline(always)]
            fn outcome(self, $variant: impl FnOnce($payload) -> T) -> Outcome<T, T::Error> {
                let $value = self;
                $outcome
            }
        }
    )*};
}

#[inline(always)]
fn filtered<P, T, E>(value: FilterResult<P, impl Into<E>>, variant: impl FnOnce(P) -> T) -> Outcome<T, E> {
    match value {
        FilterResult::Emit(payload) => Outcome::Token(variant(payload)),
        FilterResult::Skip => Outcome::Skipped,
        FilterResult::Error(error) => Outcome::Error(error.into()),
    }
}

#[inline(always)]
fn fallible<P, T, E>(value: Result<P, impl Into<E>>, then: impl FnOnce(P) -> Outcome<T, E>) -> Outcome<T, E> {
    value.map_or_else(|error| Outcome::Error(error.into()), then)
}

// One more line here can leave the type of a bare `None` or `Err(…)` open, where logos infers it.
returned! {
    [P] P, P, |value, variant| Outcome::Token(variant(value));
    [P] P, Option<P>, |value, variant| value.map(variant).map_or(Outcome::Rejected, Outcome::Token);
    [P, E: Into<T::Error>] P, Result<P, E>, |value, variant| fallible(value.map(variant), Outcome::Token);
    [P] P, Filter<P>, |value, variant| if let Filter::Emit(payload) = value { Outcome::Token(variant(payload)) } else { Outcome::Skipped };
    [P, E: Into<T::Error>] P, FilterResult<P, E>, |value, variant| filtered(value, variant);

    [] (), bool, |value, variant| if value { Outcome::Token(variant(())) } else { Outcome::Rejected };
    [] (), Skip, |_, _| Outcome::Skipped;
    [E: Into<T::Error>] (), Result<Skip, E>, |value, _| fallible(value, |_| Outcome::Skipped);

    [] (), T, |token, _| Outcome::Token(token);
    [E: Into<T::Error>] (), Result<T, E>, |value, _| fallible(value, Outcome::Token);
    [] (), Filter<T>, |value, _| if let Filter::Emit(token) = value { Outcome::Token(token) } else { Outcome::Skipped };
    [E: Into<T::Error>] (), FilterResult<T, E>, |value, _| filtered(value, |token| token);
}

/// The type `R` that a callback returns for a variant without a payload. If that has a token, and leaves the type of its
/// error open as logos 0.14 and 0.15 allow, `infer` makes that `E`. Any other type gets the `infer` of `Known`.
pub struct Open<T, E, R>(PhantomData<(T, E, R)>);

pub struct Known;

impl<T, E, R> Open<T, E, R> {
    #[inline(always)]
    pub fn of(_: &R) -> Self {
        Self(PhantomData)
    }
}

impl<T, E> Open<T, E, Result<T, E>> {
    #[inline(always)]
    pub fn infer(&self) {}
}

impl<T, E> Open<T, E, FilterResult<T, E>> {
    #[inline(always)]
    pub fn infer(&self) {}
}

impl Known {
    #[inline(always)]
    pub fn infer(&self) {}
}

impl<T, E, R> Deref for Open<T, E, R> {
    type Target = Known;

    #[inline(always)]
    fn deref(&self) -> &Known {
        &Known
    }
}

macro_rules! skipping {
    ($($returned:ty),*) => {$(
        impl<'s, T: Logos<'s>> Skipping<'s, T> for $returned {
            #[inline(always)]
            fn outcome(self) -> Outcome<T, T::Error> {
                Outcome::Skipped
            }
        }

        impl<'s, T: Logos<'s>, E: Into<T::Error>> Skipping<'s, T> for Result<$returned, E> {
            #[inline(always)]
            fn outcome(self) -> Outcome<T, T::Error> {
                fallible(self, |_| Outcome::Skipped)
            }
        }
    )*};
}

skipping!((), Skip);
