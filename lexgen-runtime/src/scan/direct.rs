//! The loop around a mode's direct code, and what that code calls.

use super::super::grammar::{Direct, Grammar, rarely};
use super::super::prelude::*;
use super::scanner::{Fallback, Match, Source, width_of};

/// The byte at `at`. The offset moves on even at the end of the input, so that direct code can back up alike in both cases.
#[inline(always)]
pub fn take<'s>(input: &'s [u8], at: &mut usize) -> Option<&'s u8> {
    *at += 1;
    input.get(*at - 1)
}

/// The action and the end of an error at `start`. It covers one character.
#[inline(always)]
pub fn no_match<G: Grammar>(first: u8, start: usize) -> (u32, usize) {
    (G::ERROR, start + width_of(first, G::Source::IS_TEXT))
}

/// The furthest that direct code backs up, which keeps time linear. Streams count on it being below the memo's slack.
pub const MOST_BACKUP: usize = 16;

/// The `last` match that a scan has passed, if that is near the offset `at` where it is stuck. Otherwise the code gives up.
#[inline(always)]
pub fn back_up<G: Grammar>(last: (u32, usize), at: usize) -> (u32, usize) {
    if at - last.1 <= MOST_BACKUP { last } else { (G::COLD, at) }
}

/// [`Grammar::token`], as a function that the compiler may keep out of line.
#[inline]
pub fn token<G: Grammar, M: Direct, const COPY: u8>(
    fallback: &mut G::Fallback,
    input: &[u8],
    start: usize,
    entry: usize,
) -> (u32, usize) {
    G::token::<M>(fallback, input, start, entry)
}

/// Stands in the table of [`bytewise`] for a byte that starts a word. From `word`, this or more says that the lookup has missed.
pub const WORD: u32 = 1 << 16;

/// The `word` of a mode that leaves its words to direct code.
#[inline(always)]
pub fn no_word(_input: &[u8], start: usize) -> (u32, usize) {
    (WORD, start)
}

/// Scans a mode without a window.
///
/// `first` gives the action of each byte that is a token whatever follows it. It has `SKIP` for a blank, [`WORD`] for the
/// bytes that the function `word` may know, and `COLD` for those that direct code has to look at.
#[inline(always)]
pub fn bytewise<G: Grammar, M: Direct, const COPY: u8>(
    fallback: &mut G::Fallback,
    input: &[u8],
    mut start: usize,
    entry: usize,
    first: &[u32; 256],
    word: impl Fn(&[u8], usize) -> (u32, usize),
) -> Match {
    loop {
        let mut action = action_at::<G>(first, input, start);
        if M::HAS_BLANKS && action == G::SKIP {
            start += 1;
            action = action_at::<G>(first, input, start);
            if action == G::SKIP {
                // Indentation follows the structure of a text, so these branches are predicted well.
                while M::PASSES_INDENTATION && input.get(start..start + 4) == Some(b"    ") {
                    start += 4;
                }
                while action_at::<G>(first, input, start) == G::SKIP {
                    start += 1;
                }
                action = action_at::<G>(first, input, start);
            }
        }
        if M::HAS_WORDS && action == WORD {
            let (found, end) = word(input, start);
            if found < WORD {
                return Match { action: found, start, end };
            }
            action = G::COLD;
        }
        // These are two tests of ranges. The compiler would merge tests for single actions into one jump table, and that
        // jump is hard to predict.
        if G::is_among_first(action, G::CONSTANTS) {
            return Match { action, start, end: start + 1 };
        }
        if G::HAS_ACTIONS && action > G::COLD {
            return Match { action, start, end: start + 1 };
        }
        let (action, end) =
            if start < input.len() { token::<G, M, COPY>(fallback, input, start, entry) } else { (G::END, start) };
        if action != G::SKIP {
            return Match { action, start, end };
        }
        start = end;
    }
}

#[inline(always)]
fn action_at<G: Grammar>(first: &[u32; 256], input: &[u8], at: usize) -> u32 {
    if at < input.len() { first[input[at] as usize] } else { G::COLD }
}

/// The fallback of a grammar whose direct code gives up only on one kind of string that is not closed.
///
/// It holds the bytes that the last such string has covered. The planner has proved that a string which starts among
/// them is not closed either. So `"\"\"\"…` is read once, and the scanner needs no tables.
#[derive(Clone, Default)]
pub struct Unclosed(Range<usize>);

impl Fallback for Unclosed {}

impl Unclosed {
    /// The action and the end of the token at `start`. Strings start with the ASCII byte `quote`.
    #[inline(always)]
    pub fn token<G: Grammar, M: Direct>(
        &mut self,
        quote: u8,
        input: &[u8],
        start: usize,
        entry: usize,
    ) -> (u32, usize) {
        if start < self.0.end {
            rarely();
            if start >= self.0.start && input[start] == quote {
                return (G::ERROR, start + 1);
            }
        }
        let (action, end) = M::direct(input, start, entry);
        if action != G::COLD {
            return (action, end);
        }
        rarely();
        ::core::debug_assert!(input[start] == quote);
        self.0 = start..end - 1;
        (G::ERROR, start + 1)
    }
}
