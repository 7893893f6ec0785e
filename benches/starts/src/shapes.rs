//! The ways in which a scan stops and starts, for each scanner. Each gives a checksum of its tokens.

use std::hint::black_box;
use std::ops::Range;

pub type Shape = fn(&str) -> u64;

#[derive(Clone, Copy)]
pub struct Scanner {
    /// One lexer for the text, behind a call for each token.
    pub whole: Shape,
    /// One lexer for a short text, in one loop.
    pub short: Shape,
    /// A new lexer on the rest of the text for each token.
    pub rest: Shape,
    /// A new lexer for each token, which goes on from the state of the one before.
    pub resumed: Shape,
    /// Looks at each token through a clone before it takes it.
    pub cloning: Shape,
    /// Whether a text has tokens, and no error.
    pub is_tokens: fn(&str) -> bool,
}

/// A token's kind, or `u8::MAX` for an error, and its span.
type Found = (u8, Range<usize>);

/// The arms differ, and the compiler can neither merge them nor run them all.
#[inline(always)]
fn branch(sum: u64, (kind, span): Found) -> u64 {
    macro_rules! arms {
        ($($way:literal)*) => {
            match kind % 12 {
                $($way => black_box(sum.rotate_left(2 + $way)) ^ span.end as u64,)*
                _ => sum.wrapping_add(span.start as u64),
            }
        };
    }
    arms!(0 1 2 3 4 5 6 7 8 9 10)
}

#[inline(never)]
fn called<S>(state: &mut S, next: &impl Fn(&mut S) -> Option<Found>) -> Option<Found> {
    next(state)
}

/// Takes tokens as a parser does: by a call for each, and with a branch on its kind.
#[inline(always)]
fn parse<S>(mut state: S, next: impl Fn(&mut S) -> Option<Found>) -> u64 {
    let mut sum: u64 = 0;
    while let Some(found) = called(&mut state, &next) {
        sum = branch(sum, found);
    }
    sum
}

/// `tokens` gives an iterator over a text, and `resumed` is the shape of that name.
macro_rules! shapes {
    ($tokens:expr, $resumed:expr) => {
        pub const ALL: Scanner = Scanner {
            whole: |text| parse($tokens(text), |tokens| tokens.next()),
            short: |text| {
                $tokens(text).fold(0, |sum: u64, (kind, span)| sum.rotate_left(5) ^ (u64::from(kind) + span.end as u64))
            },
            rest: |text| {
                parse(text, |rest| {
                    let (kind, span) = $tokens(*rest).next()?;
                    *rest = &rest[span.end..];
                    Some((kind, span))
                })
            },
            resumed: $resumed,
            cloning: |text| {
                parse($tokens(text), |tokens| {
                    let ahead = called(&mut &*tokens, &|tokens| Clone::clone(*tokens).next());
                    tokens.next().and(ahead)
                })
            },
            is_tokens: |text| $tokens(text).map(|(kind, _)| kind).max().is_some_and(|kind| kind != u8::MAX),
        };
    };
}

macro_rules! ours {
    ($language:ident, $strategy:ident) => {
        mod $strategy {
            use super::super::{Found, Scanner, called, parse};
            include!(concat!(env!("OUT_DIR"), "/", stringify!($language), "_", stringify!($strategy), ".rs"));

            #[inline(always)]
            fn found(text: &str) -> impl Iterator<Item = Found> + Clone {
                Token::lexer(text).spanned().map(|(token, span)| (token.map_or(u8::MAX, |token| token as u8), span))
            }

            shapes!(found, |text| {
                parse(Token::lexer(text).state(), |state| {
                    let mut lexer = Token::lexer(text);
                    let token = lexer.resume(state).then(|| lexer.next())??;
                    *state = lexer.state();
                    Some((token.map_or(u8::MAX, |token| token as u8), lexer.span()))
                })
            });
        }
    };
}

macro_rules! languages {
    ($($language:ident)*) => {$(
        pub mod $language {
            ours!($language, auto);
            ours!($language, direct);
            ours!($language, window);

            #[allow(dead_code, reason = "the enum of each mode has the variants of all")]
            mod peer {
                use super::super::{Found, Scanner, called, parse};
                include!(concat!(env!("OUT_DIR"), "/", stringify!($language), "_logos.rs"));

                #[inline(always)]
                fn found(text: &str) -> impl Iterator<Item = Found> + Clone {
                    tokens(text).map(|(token, span)| (token.unwrap_or(u8::MAX), span))
                }

                // The state of a lexer of logos is its offset.
                shapes!(found, |text| {
                    parse(0, |offset| {
                        let mut lexer = <Main as logos::Logos>::lexer(text);
                        lexer.bump(*offset);
                        let token = lexer.next()?;
                        *offset = lexer.span().end;
                        Some((token.map_or(u8::MAX, |token| token as u8), lexer.span()))
                    })
                });
            }

            /// logos, and lexgen by default, with direct code, and with a window.
            pub const ALL: [super::Scanner; 4] = [peer::ALL, auto::ALL, direct::ALL, window::ALL];
        }
    )*};
}

languages!(c rust js scheme template);
