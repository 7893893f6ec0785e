//! Leaves the window for a while where it serves too few tokens.
//!
//! The automaton does not tell whether a text is mostly names, or mostly dates, decimals and strings. Each of those costs
//! a window's lookup and a call on top of its direct code, so where they are dense, direct code alone is faster.

use super::*;

/// The bytes that a window has to serve to make up for one token that it misses.
const MISS: usize = 48;
/// A debt of this many bytes starts a pause.
const MOST_DEBT: usize = 20 * MISS;
/// The bytes of a first pause. One that follows closely on another is twice as long as that.
const SHORTEST: usize = 2048;
const LONGEST: usize = 1 << 16;

#[derive(Clone, Copy)]
pub(crate) struct Pause {
    /// Where the last pause started, and its length.
    start: usize,
    length: usize,
    /// The end of the last token that was missed, and the debt then.
    missed: usize,
    debt: usize,
}

impl Pause {
    pub(crate) const NONE: Self = Self { start: 0, length: 0, missed: 0, debt: 0 };

    /// Offsets may also go back, as in a stream's buffer. That ends a pause.
    #[inline(always)]
    fn holds(&self, at: usize) -> bool {
        at.wrapping_sub(self.start) < self.length
    }

    #[inline(always)]
    fn miss(&mut self, start: usize, end: usize) {
        (self.debt, self.missed) = (self.debt.saturating_sub(start.wrapping_sub(self.missed)) + MISS, end);
        if self.debt > MOST_DEBT {
            let follows = end.wrapping_sub(self.start) < self.length + 2 * SHORTEST;
            let length = if follows { (2 * self.length).clamp(SHORTEST, LONGEST) } else { SHORTEST };
            *self = Self { start: end, length, missed: end.wrapping_add(length), debt: MOST_DEBT / 2 };
        }
    }
}

impl Scanner<'_> {
    #[inline(always)]
    pub(crate) fn pausing<M: Segments, const COPY: u8>(&mut self, entry: usize, first: &[u32; 256]) -> u32 {
        if self.window.misses() && self.window.pause.holds(self.end) {
            self.window.drop_ahead();
            return self.bytewise::<M, COPY>(entry, first);
        }
        self.windowed::<M>(entry)
    }

    /// The action and the end of a token that the window does not know.
    #[inline(always)]
    pub(crate) fn missed<M: Segments>(&mut self, entry: usize, start: usize) -> (u32, usize) {
        let Some(first) = M::FIRST else { return self.token::<M, 0>(entry, start) };
        let (action, end) = match first[self.input[start] as usize] {
            COLD => self.token::<M, { u8::MAX }>(entry, start),
            action => (action, start + 1),
        };
        if action != SKIP {
            self.window.pause.miss(start, end);
        }
        (action, end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Scans a text that has a miss of four bytes after each gap, and gives the pauses.
    fn pauses(gap: usize, length: usize) -> Vec<usize> {
        let (mut pause, mut at, mut lengths) = (Pause::NONE, 0, Vec::new());
        while at < length {
            if !pause.holds(at) {
                pause.miss(at + gap, at + gap + 4);
                lengths.extend(pause.holds(at + gap + 4).then_some(pause.length));
            }
            at += gap + 4;
        }
        lengths
    }

    #[test]
    fn only_dense_misses_start_pauses_which_grow() {
        assert_eq!(pauses(MISS, 1 << 20), []);
        assert_eq!(pauses(8, 3 * LONGEST), [2048, 4096, 8192, 16384, 32768, LONGEST, LONGEST, LONGEST]);
    }
}
