//! The scanners of each grammar, behind one interface. Each consumes every kind and span.

use crate::buffer::Buffers;
use std::ops::Range;

/// Adds a token to a checksum.
#[inline(always)]
pub fn mix(sum: u64, kind: u8, span: Range<usize>) -> u64 {
    sum.rotate_left(5) ^ (u64::from(kind) + ((span.start as u64) << 8)).wrapping_add((span.end as u64) << 32)
}

/// Takes a text with two zero bytes after it, which it may change for a while, and its length.
pub type CScanner = unsafe extern "C" fn(*mut u8, usize) -> u64;

/// Scans into a buffer that is kept from call to call. Gives the seconds taken and the checksum.
pub type Filler = Box<dyn FnMut(&[String]) -> (f64, u64)>;

#[derive(Clone, Copy)]
pub struct Contestants {
    pub name: &'static str,
    pub lexgen: fn(&str) -> u64,
    pub safe: fn(&str) -> u64,
    pub table: fn(&str) -> u64,
    pub logos: fn(&str) -> u64,
    pub lexgen_fill: fn() -> Filler,
    pub logos_fill: fn() -> Filler,
    pub buffers: Buffers,
    pub flex: Option<CScanner>,
    pub re2c: Option<CScanner>,
    pub table_bytes: usize,
    pub flex_table_bytes: Option<usize>,
    /// Whether a text has tokens, and no error.
    pub is_tokens: fn(&str) -> bool,
}

type Buffer<T> = (Vec<T>, Vec<Range<u32>>);

/// Only the filling is timed. The sum is then taken text by text, as the others take it.
fn filler<T: Copy + 'static>(fill: impl Fn(&str, &mut Buffer<T>) + 'static, kind: fn(T) -> u8) -> Filler {
    let (mut buffer, mut ends): (Buffer<T>, Vec<usize>) = Default::default();
    Box::new(move |texts| {
        buffer.0.clear();
        buffer.1.clear();
        ends.resize(texts.len() + 1, 0);
        let (seconds, ()) = crate::timed(|| {
            for (text, end) in texts.iter().zip(&mut ends[1..]) {
                fill(text, &mut buffer);
                *end = buffer.0.len();
            }
        });
        let add =
            |sum: u64, at: usize| mix(sum, kind(buffer.0[at]), buffer.1[at].start as usize..buffer.1[at].end as usize);
        (seconds, ends.windows(2).map(|text| (text[0]..text[1]).fold(0, add)).fold(0, u64::wrapping_add))
    })
}

macro_rules! scanner {
    ($module:ident, $name:ident, $file:literal, $errors:literal) => {
        pub mod $module {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), $file));

            #[inline(never)]
            pub fn sum(text: &str) -> u64 {
                let mut sum: u64 = 0;
                for (token, span) in Token::lexer(text).spanned() {
                    sum = super::mix(sum, token.map_or($errors, |token| token as u8), span);
                }
                sum
            }
        }
    };
}

macro_rules! grammar {
    ($name:ident, errors: $errors:literal, table_bytes: $bytes:literal, flex: [$($flex:ident, $flex_bytes:ident)?], re2c: [$($re2c:ident)?]) => {
        pub mod $name {
            use super::{Buffers, Contestants, filler, mix};
            use crate::buffer::{branch, buffering, two_vectors};

            scanner!(direct, $name, "_match.rs", $errors);
            scanner!(safe, $name, "_safe.rs", $errors);
            scanner!(table, $name, "_table.rs", $errors);

            #[allow(dead_code, clippy::all)]
            mod peer {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_logos.rs"));
            }

            #[inline(never)]
            fn logos(text: &str) -> u64 {
                let mut sum: u64 = 0;
                for (token, span) in peer::tokens(text) {
                    sum = mix(sum, token.unwrap_or($errors), span);
                }
                sum
            }

            #[inline(never)]
            fn then_branching(text: &str) -> u64 {
                let buffer = direct::Token::buffer(text);
                (0..buffer.len()).fold(0, |sum, at| branch(sum, buffer.kinds()[at] as u8, buffer.span(at).end))
            }

            #[inline(never)]
            fn logos_branching(text: &str) -> u64 {
                let (mut parser, mut sum) = (crate::parser::Parser::new(peer::tokens(text)), 0);
                while let Some(token) = parser.token {
                    sum = token.map_or(sum, |kind| branch(sum, kind, parser.span.end));
                    parser.bump();
                }
                sum
            }

            unsafe extern "C" {
                $(fn $flex(text: *mut u8, length: usize) -> u64; safe static $flex_bytes: usize;)?
                $(fn $re2c(text: *mut u8, length: usize) -> u64;)?
            }

            pub fn all() -> Contestants {
                Contestants {
                    name: stringify!($name),
                    lexgen: direct::sum,
                    safe: safe::sum,
                    table: table::sum,
                    logos,
                    lexgen_fill: || {
                        filler(|text, buffer| _ = direct::Token::lexer(text).fill(buffer), |token| token.map_or($errors, |token| token as u8))
                    },
                    logos_fill: || {
                        let fill = |text: &str, buffer: &mut super::Buffer<u8>| {
                            for (token, span) in peer::tokens(text) {
                                buffer.0.push(token.unwrap_or($errors));
                                buffer.1.push(span.start as u32..span.end as u32);
                            }
                        };
                        filler(fill, |kind| kind)
                    },
                    buffers: Buffers {
                        lexgen: buffering!(direct::Token),
                        safe: buffering!(safe::Token),
                        logos: |text| two_vectors(text, peer::tokens(text).map(|(token, span)| (token.ok(), span))),
                        then_branching,
                        logos_branching,
                    },
                    flex: [$($flex as super::CScanner)?].first().copied(),
                    re2c: [$($re2c as super::CScanner)?].first().copied(),
                    table_bytes: $bytes,
                    flex_table_bytes: [$($flex_bytes)?].first().copied(),
                    is_tokens: |text| table::Token::lexer(text).map(|token| token.is_ok()).min() == Some(true),
                }
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));
