//! The four scanners of each language, behind one interface.

use crate::consumers::{checksum, parse};
use crate::table::timed;
use std::hint::black_box;

/// Scans texts into new arrays, with one interner for all. Gives the seconds that this took, and then a checksum of the arrays.
pub type Buffering = fn(&[String]) -> (f64, u64);

#[derive(Clone, Copy)]
pub struct Iterating {
    pub parse: fn(&str) -> u64,
    pub checksum: fn(&str) -> u64,
}

/// Each list has lexgen with values, the same with keywords as values, lexgen with callbacks, and logos.
#[derive(Clone, Copy)]
pub struct Language {
    pub is_data: bool,
    pub buffers: [Buffering; 4],
    pub iterators: [Iterating; 4],
}

/// A module with a scanner, and its `Iterating`.
macro_rules! scanner {
    ($language:ident, $scanner:ident, $($more:item)*) => {
        #[allow(unused_imports, reason = "not every language needs every callback")]
        mod $scanner {
            use super::{Iterating, black_box, checksum, parse, timed};
            include!(concat!(env!("OUT_DIR"), "/", stringify!($language), "_", stringify!($scanner), ".rs"));

            pub const ITERATING: Iterating = Iterating {
                parse: |text| parse(Token::lexer(black_box(text)).spanned()),
                checksum: |text| checksum(Token::lexer(text).spanned().map(|(item, span)| (item.ok(), span))),
            };

            $($more)*
        }
    };
}

macro_rules! buffering {
    () => {
        pub fn buffering(texts: &[String]) -> (f64, u64) {
            let (mut extras, mut seconds, mut sum) = (Default::default(), 0.0, 0);
            for text in texts {
                let (time, buffer) = timed(|| Token::buffer_with_extras(black_box(text), extras));
                sum ^= checksum((0..buffer.len()).map(|index| (buffer.token(index), buffer.span(index))));
                (extras, seconds) = (buffer.extras, seconds + time);
            }
            (seconds, sum)
        }
    };
}

/// logos fills two vectors, which start with as much room as a buffer does.
macro_rules! filling_vectors {
    () => {
        pub fn buffering(texts: &[String]) -> (f64, u64) {
            let (mut extras, mut seconds, mut sum) = (Default::default(), 0.0, 0);
            for text in texts {
                let mut lexer = Token::lexer_with_extras(black_box(text), extras);
                let (time, (tokens, spans)) = timed(|| {
                    let (mut tokens, mut spans) =
                        (Vec::with_capacity(text.len() / 3), Vec::with_capacity(text.len() / 3));
                    while let Some(item) = lexer.next() {
                        tokens.push(item.ok());
                        spans.push(lexer.span().start as u32..lexer.span().end as u32);
                    }
                    (tokens, spans)
                });
                sum ^=
                    checksum(tokens.into_iter().zip(spans.iter().map(|span| span.start as usize..span.end as usize)));
                (extras, seconds) = (lexer.extras, seconds + time);
            }
            (seconds, sum)
        }
    };
}

macro_rules! languages {
    ($($language:ident: $is_data:literal),*) => {$(
        pub mod $language {
            use super::*;

            scanner!($language, values, buffering!(););
            scanner!($language, nested, buffering!(););
            scanner!($language, callbacks, use crate::callbacks::*; buffering!(););
            scanner!($language, logos, use crate::callbacks::*; use ::logos::Logos as _; filling_vectors!(););

            pub const ALL: Language = Language {
                is_data: $is_data,
                buffers: [values::buffering, nested::buffering, callbacks::buffering, logos::buffering],
                iterators: [values::ITERATING, nested::ITERATING, callbacks::ITERATING, logos::ITERATING],
            };
        }
    )*};
}

languages!(c: false, rust: false, js: false, python: false, json: true);
