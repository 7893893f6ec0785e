//! Tokens with payloads, read as a parser reads them.

use crate::contestants::mix;
use crate::inputs::Input;
use crate::table::{Table, Turn, best, turn};
use crate::{Fallible, heap, timed};
use std::hint::black_box;
use std::ops::Range;

pub trait Token: Copy {
    fn kind(&self) -> u8;
    /// Which of twelve arms a parser takes for it.
    fn way(&self) -> u8;
    /// A number that depends on its payload.
    fn value(&self) -> u64;
}

pub struct Parser<L, T, E> {
    lexer: L,
    pub token: Option<Result<T, E>>,
    pub span: Range<usize>,
}

impl<L: Iterator<Item = (Result<T, E>, Range<usize>)>, T, E> Parser<L, T, E> {
    #[inline(always)]
    pub fn new(lexer: L) -> Self {
        let mut parser = Self { lexer, token: None, span: 0..0 };
        parser.bump();
        parser
    }

    /// A real parser calls this from a hundred places.
    #[inline(never)]
    pub fn bump(&mut self) {
        match self.lexer.next() {
            Some((token, span)) => (self.token, self.span) = (Some(token), span),
            None => self.token = None,
        }
    }
}

#[inline(never)]
pub fn bumping<T: Token, E>(lexer: impl Iterator<Item = (Result<T, E>, Range<usize>)>) -> u64 {
    let (mut parser, mut sum) = (Parser::new(lexer), 0);
    while let Some(token) = &parser.token {
        sum = mix(sum, token.as_ref().map_or(255, T::kind), parser.span.clone());
        parser.bump();
    }
    sum
}

/// The arms differ, and the compiler can neither merge them nor run them all.
#[inline(always)]
fn branch<T: Token, E>(sum: u64, token: &Result<T, E>, span: Range<usize>) -> u64 {
    let Ok(token) = token else { return mix(sum, 255, span) };
    macro_rules! arms {
        ($($way:literal)*) => {
            match token.way() {
                $($way => black_box(sum.rotate_left(2 + $way)) ^ span.end as u64,)*
                _ => mix(sum, 0, span),
            }
        };
    }
    arms!(0 1 2 3 4 5 6 7 8 9 10)
}

#[inline(never)]
fn branching<T: Token, E>(lexer: impl Iterator<Item = (Result<T, E>, Range<usize>)>) -> u64 {
    let (mut parser, mut sum) = (Parser::new(lexer), 0);
    while let Some(token) = &parser.token {
        sum = branch(sum, token, parser.span.clone());
        parser.bump();
    }
    sum
}

/// Fills a buffer that is kept. Only that is timed.
fn filling<'a, T: Token + 'a, E: 'a>(mut fill: impl FnMut(&mut (Vec<Result<T, E>>, Vec<Range<u32>>)) + 'a) -> Turn<'a> {
    let mut buffer = (Vec::new(), Vec::new());
    Box::new(move || {
        buffer.0.clear();
        buffer.1.clear();
        let (seconds, ()) = timed(|| fill(&mut buffer));
        (seconds, bumping(buffer.0.drain(..).zip(buffer.1.iter().map(|span| span.start as usize..span.end as usize))))
    })
}

macro_rules! grammar {
    ($name:ident $(, $peer:ident)?) => {
        pub mod $name {
            use super::*;

            pub mod ours {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_payloads.rs"));
            }

            mod peeking {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_peek.rs"));
            }

            $(pub mod $peer {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_payloads_logos.rs"));

                pub mod replaced {
                    include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_replaced.rs"));
                }
            })?

            /// Like `branching`, by `peek` and `next`. Here the call that is not inlined is inside `peek`.
            #[inline(never)]
            fn by_peeking(text: &str) -> u64 {
                let (mut lexer, mut sum) = (peeking::Token::lexer(text), 0);
                while let Some(&token) = lexer.peek() {
                    sum = branch(sum, &token, lexer.peek_span());
                    lexer.next();
                }
                sum
            }

            #[allow(unused_mut, unused_assignments)]
            pub fn row(name: &str, text: &str, rounds: usize) -> Fallible<[f64; 7]> {
                let lexer = || ours::Token::lexer(black_box(text));
                if heap::measure(|| branching(lexer().spanned())).0 > 0 {
                    return Err(format!("scanning {name} allocates").into());
                }
                let made: Vec<_> = lexer().spanned().collect();
                $(if !lexer().flatten().map(|token| token.value()).eq(<$peer::Token as logos::Logos>::lexer(text).flatten().map(|token| token.value())) {
                    return Err(format!("logos finds other payloads in {name}").into());
                })?
                let absent = || -> (u8, Turn) { (9, Box::new(|| (f64::NAN, 0))) };
                let mut theirs = [absent(), absent(), absent()];
                $(let peer = || <$peer::Token as logos::Logos>::lexer(black_box(text)).spanned();
                let replaced = || <$peer::replaced::Token as lexgen_logos::Logos>::lexer(black_box(text)).spanned();
                theirs = [(0, turn(move || bumping(peer()))), (1, turn(move || branching(peer()))), (1, turn(move || branching(replaced())))];)?
                let [their_bump, their_branch, replaced] = theirs;
                let pushing = filling(|buffer| {
                    for (token, span) in lexer().spanned() {
                        buffer.0.push(token);
                        buffer.1.push(span.start as u32..span.end as u32);
                    }
                });
                let [their_bump, their_branch, replaced, bump, branch, limit, peek, fill, push] = best(name, rounds, [
                    their_bump,
                    their_branch,
                    replaced,
                    (0, turn(|| bumping(lexer().spanned()))),
                    (1, turn(|| branching(lexer().spanned()))),
                    (1, turn(|| branching(made.iter().cloned()))),
                    (1, turn(|| by_peeking(black_box(text)))),
                    (0, filling(|buffer| _ = lexer().fill(buffer))),
                    (0, pushing),
                ])?.map(|seconds| if seconds == f64::MAX { f64::NAN } else { seconds });
                Ok([text.len() as f64 / 1e6 / branch, their_bump / bump, their_branch / branch, their_branch / limit, push / fill, branch / peek, branch / replaced])
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/parsers.rs"));

pub fn run<'a>(inputs: impl Iterator<Item = &'a Input>, rounds: usize) -> Fallible<()> {
    let mut table = Table::new(&[
        "MB/s, branching",
        "`bump` / logos",
        "branching / logos",
        "the limit / logos",
        "`fill` / iterator",
        "`peek` / `next`",
        "lexgen-logos / lexgen",
    ]);
    for input in inputs.filter(|input| input.texts.len() == 1) {
        let row = match input.grammar.name {
            "c" => c::row,
            "rust" => rust::row,
            "js" => js::row,
            "python" => python::row,
            "sql" => sql::row,
            "scheme" => scheme::row,
            "json" => json::row,
            "html" => html::row,
            _ => continue,
        };
        table.row(&input.name, &row(&input.name, &input.texts[0], rounds)?);
    }
    table.finish();
    Ok(())
}
