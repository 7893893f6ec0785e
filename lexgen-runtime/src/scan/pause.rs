//! Finds tokens without the window for a while, where that would not pay for itself.
//!
//! Mapping a window costs as much as finding several tokens. Many scans are over before that: a query has ten bytes, a template
//! changes its mode every few tokens, and some parsers make a new lexer for each token. So each start is followed by a brief
//! pause, and the last few bytes of an input get no window of their own.
//!
//! A mode that may be for data pauses for a second reason. The automaton does not tell whether a text is mostly names, or mostly
//! dates, decimals and strings. Each of those costs a lookup and a call on top of its direct code. So each miss adds to a debt, and
//! each byte between misses pays some of it off. Too much debt starts a long pause.

use super::super::prelude::*;

/// The bytes of the pause after a start.
pub const BRIEF: u32 = 64;
/// The bytes that a window has to serve to make up for one token that it misses.
pub const MISS: u16 = 48;
/// More debt than this starts a pause.
const MOST_DEBT: u16 = 20 * MISS;
/// The bytes of a pause for debt. One that follows closely on another is twice as long as that one.
const SHORTEST: u32 = 2048;
/// The bytes of the longest pause.
pub const LONGEST: u32 = 1 << 16;

/// When the window was last left, and how it has done since. Offsets wrap around, which costs at most a needless pause.
#[derive(Clone, Copy)]
pub struct Pause {
    start: u32,
    /// The bytes of the last pause.
    pub length: u32,
    /// The end of the last token that was missed.
    missed: u32,
    debt: u16,
}

impl Pause {
    /// The pause at the start of an input.
    pub const FIRST: Self = Self { start: 0, length: BRIEF, missed: 0, debt: 0 };

    /// Starts the pause after a start at the offset `at`.
    #[inline(always)]
    pub fn start_briefly(&mut self, at: usize) {
        (self.start, self.length) = (at as u32, BRIEF);
    }

    /// Whether the offset `at` is within the last pause.
    #[inline(always)]
    pub fn lasts_at(&self, at: usize) -> bool {
        (at as u32).wrapping_sub(self.start) < self.length
    }

    /// Counts a token that the window has missed.
    #[inline(always)]
    pub fn count_miss(&mut self, start: usize, end: usize) {
        let (served, end) = ((start as u32).wrapping_sub(self.missed), end as u32);
        self.debt = (self.debt as u32).saturating_sub(served) as u16 + MISS;
        self.missed = end;
        if self.debt > MOST_DEBT {
            let follows_closely = end.wrapping_sub(self.start) < self.length + 2 * SHORTEST;
            let length = if follows_closely { (2 * self.length).clamp(SHORTEST, LONGEST) } else { SHORTEST };
            *self = Self { start: end, length, missed: end.wrapping_add(length), debt: MOST_DEBT / 2 };
        }
    }
}
