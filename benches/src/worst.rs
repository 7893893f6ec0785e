//! The uses that suit a window least: a parser that clones its lexer to look ahead, and inputs of a few bytes.

use crate::Fallible;
use crate::buffer::branch;
use crate::inputs::Input;
use crate::table::{Table, best, turn};
use std::hint::black_box;
use std::ops::Range;

/// An input of its own has fewer bytes than this.
const SHORT: usize = 40;
/// Fewer of those are scanned too soon to be timed.
const FEWEST_PIECES: usize = 1000;

#[inline(never)]
fn look_ahead<L: Clone + Iterator>(lexer: &L) -> Option<L::Item> {
    lexer.clone().next()
}

#[inline(never)]
fn bump(lexer: &mut impl Iterator) {
    black_box(lexer.next().is_some());
}

/// Looks at each token through a clone before it takes it.
#[inline(always)]
pub fn cloning<T, E>(
    mut lexer: impl Clone + Iterator<Item = (Result<T, E>, Range<usize>)>,
    kind: impl Fn(T) -> u8,
) -> u64 {
    let mut sum: u64 = 0;
    while let Some((token, span)) = look_ahead(&lexer) {
        sum = branch(sum, token.map_or(255, &kind), span.end);
        bump(&mut lexer);
    }
    sum
}

pub fn run<'a>(inputs: impl Iterator<Item = &'a Input>, rounds: usize) -> Fallible<()> {
    let mut table = Table::new(&["cloning / logos", "words / logos", "short lines / logos"]);
    for Input { name, grammar, texts } in inputs.filter(|input| input.texts.len() == 1) {
        let Some([ours, theirs]) = grammar.cloning else { continue };
        let text = &texts[0];
        let suits = |piece: &&str| piece.len() < SHORT && (grammar.is_tokens)(piece);
        let words: Vec<&str> = text.split_whitespace().filter(suits).take(100_000).collect();
        let lines: Vec<&str> = text.lines().map(str::trim).filter(suits).take(100_000).collect();
        let scan_all = |scan: fn(&str) -> u64, pieces: &[&str]| {
            pieces.iter().map(|piece| scan(black_box(piece))).fold(0, u64::wrapping_add)
        };
        let field = [
            (0, turn(|| ours(text))),
            (0, turn(|| theirs(text))),
            (1, turn(|| scan_all(grammar.lexgen, &words))),
            (1, turn(|| scan_all(grammar.logos, &words))),
            (2, turn(|| scan_all(grammar.lexgen, &lines))),
            (2, turn(|| scan_all(grammar.logos, &lines))),
        ];
        let [a, b, c, d, e, f] = best(name, rounds, field)?;
        let ratio = |pieces: &[&str], ratio: f64| if pieces.len() < FEWEST_PIECES { f64::NAN } else { ratio };
        table.row(name, &[b / a, ratio(&words, d / c), ratio(&lines, f / e)]);
    }
    table.finish();
    Ok(())
}
