//! The token buffer, against logos filling two vectors.

use crate::contestants::mix;
use crate::inputs::{self, Input};
use crate::table::{Table, Turn, best, turn};
use crate::{Fallible, timed};
use std::hint::black_box;
use std::ops::Range;
use std::path::PathBuf;

/// Lexes a text into new arrays. Gives the seconds that this took, and then a checksum of the arrays.
pub type Buffering = fn(&str) -> (f64, u64);

/// The ways to buffer the tokens of one grammar.
#[derive(Clone, Copy)]
pub struct Buffers {
    pub lexgen: Buffering,
    pub safe: Buffering,
    pub logos: Buffering,
    /// Both feed a branching consumer: from a buffer, and straight from logos's iterator.
    pub then_branching: fn(&str) -> u64,
    pub logos_branching: fn(&str) -> u64,
}

/// A [`Buffering`] for a generated `Token`.
macro_rules! buffering {
    ($token:ty) => {
        |text: &str| {
            let (seconds, buffer) = $crate::timed(|| <$token>::buffer(std::hint::black_box(text)));
            let add = |sum: u64, at: usize| $crate::contestants::mix(sum, buffer.kinds()[at] as u8, buffer.span(at));
            (seconds, (0..buffer.len()).fold(0, add))
        }
    };
}
pub(crate) use buffering;

/// Pushes kinds and spans into two vectors. They start with as much room as a buffer does, and errors are left out.
#[inline(always)]
pub fn two_vectors(text: &str, tokens: impl Iterator<Item = (Option<u8>, Range<usize>)>) -> (f64, u64) {
    let (seconds, (kinds, spans)) = timed(|| {
        let (mut kinds, mut spans) = (Vec::with_capacity(text.len() / 3), Vec::with_capacity(text.len() / 3));
        for (kind, span) in tokens {
            if let Some(kind) = kind {
                kinds.push(kind);
                spans.push(span.start as u32..span.end as u32);
            }
        }
        (kinds, spans)
    });
    let add = |sum: u64, (&kind, span): (&u8, &Range<u32>)| mix(sum, kind, span.start as usize..span.end as usize);
    (seconds, kinds.iter().zip(&spans).fold(0, add))
}

/// Sends a kind one of twelve ways, through arms that the compiler can neither merge nor run all at once.
#[inline(always)]
pub fn branch(sum: u64, kind: u8, end: usize) -> u64 {
    macro_rules! arms {
        ($($way:literal)*) => {
            match kind % 12 {
                $($way => black_box(sum.rotate_left(2 + $way)) ^ end as u64,)*
                _ => sum.wrapping_add(1),
            }
        };
    }
    arms!(0 1 2 3 4 5 6 7 8 9 10)
}

pub fn each<'a>(texts: &'a [String], buffering: Buffering) -> Turn<'a> {
    Box::new(move || {
        texts.iter().map(|text| buffering(text)).fold((0.0, 0), |all, one| (all.0 + one.0, one.1.wrapping_add(all.1)))
    })
}

fn table<'a>(inputs: impl Iterator<Item = &'a Input>, rounds: usize) -> Fallible<()> {
    let mut table = Table::new(&["MB/s", "/ logos", "`safe` / logos", "then branching / logos"]);
    for Input { name, grammar, texts } in inputs {
        let Buffers { lexgen, safe, logos, then_branching, logos_branching } = grammar.buffers;
        let consume =
            |scan: fn(&str) -> u64| turn(move || texts.iter().map(|text| scan(text)).fold(0, u64::wrapping_add));
        let field = [
            (0, each(texts, logos)),
            (0, each(texts, lexgen)),
            (0, each(texts, safe)),
            (1, consume(then_branching)),
            (1, consume(logos_branching)),
        ];
        let [logos, lexgen, safe, ours, theirs] = best(name, rounds, field)?;
        let megabytes = texts.iter().map(String::len).sum::<usize>() as f64 / 1e6;
        table.row(name, &[megabytes / lexgen, logos / lexgen, logos / safe, theirs / ours]);
    }
    table.finish();
    Ok(())
}

pub fn run(inputs: &[Input], folders: &[PathBuf], rounds: usize) -> Fallible<()> {
    let is_code = |input: &Input| ["c", "rust", "js", "python", "sql", "scheme", "ruby"].contains(&input.grammar.name);
    let large = || inputs.iter().filter(|input| input.texts.len() == 1);
    table(large().filter(|input| is_code(input)), rounds)?;
    table(large().filter(|input| !is_code(input)), rounds)?;
    table(inputs::file_by_file()?.iter(), rounds)?;
    crate::context::buffers(folders, rounds)
}
