//! The loop around a mode's direct code.

use super::*;

/// The part of the automaton that is code.
pub(crate) trait Direct {
    /// The action and the end of the token at `start`, which is inside the input, or `COLD`.
    fn direct(input: &[u8], start: usize, entry: usize) -> (u32, usize);
}

#[cfg(not(without = "take"))]
/// The byte at `at`, which moves on even at the end of the input.
#[inline(always)]
pub(crate) fn take<'s>(input: &'s [u8], at: &mut usize) -> Option<&'s u8> {
    *at += 1;
    input.get(*at - 1)
}

/// An error takes one character.
#[inline(always)]
pub(crate) fn no_match(first: u8, start: usize) -> (u32, usize) {
    (ERROR, start + if TEXT && first >= 0x80 { first.leading_ones() as usize } else { 1 })
}

#[cfg(not(without = "bytewise"))]
#[inline(always)]
fn action_at(first: &[u32; 256], input: &[u8], at: usize) -> u32 {
    if at < input.len() { first[input[at] as usize] } else { COLD }
}

impl Scanner<'_> {
    #[cfg(not(without = "bytewise"))]
    /// In `first`, a blank has the action `SKIP`, and a byte that is no token on its own `COLD`.
    #[inline(always)]
    pub(crate) fn bytewise<M: Direct, const COPY: u8>(&mut self, entry: usize, first: &[u32; 256]) -> u32 {
        let input = self.input;
        loop {
            let mut start = self.end;
            let mut action = action_at(first, input, start);
            #[cfg(not(without = "blanks"))]
            if action == SKIP {
                start += 1;
                action = action_at(first, input, start);
                if action == SKIP {
                    // Indentation follows the structure of a text, which branches can predict.
                    #[cfg(not(without = "indent"))]
                    while first[b' ' as usize] == SKIP && input.get(start..start + 4) == Some(b"    ") {
                        start += 4;
                    }
                    while action_at(first, input, start) == SKIP {
                        start += 1;
                    }
                    action = action_at(first, input, start);
                }
            }
            // Tests for single numbers alone would be merged into one jump, which is hard to predict.
            if action < ERROR {
                (self.start, self.end) = (start, start + 1);
                return action;
            }
            #[cfg(not(without = "active"))]
            if action > COLD {
                (self.start, self.end) = (start, start + 1);
                return action;
            }
            (action, self.end) = if start < input.len() { self.token::<M, COPY>(entry, start) } else { (END, start) };
            self.start = start;
            if action != SKIP {
                return action;
            }
        }
    }

    #[inline]
    pub(crate) fn token<M: Direct, const COPY: u8>(&mut self, entry: usize, start: usize) -> (u32, usize) {
        #[cfg(without = "tables")]
        #[cfg(without = "unclosed")]
        return M::direct(self.input, start, entry);
        #[cfg(without = "tables")]
        #[cfg(not(without = "unclosed"))]
        return self.token_or_unclosed::<M>(entry, start);
        #[cfg(not(without = "tables"))]
        match if start < self.memo.horizon { (COLD, start) } else { M::direct(self.input, start, entry) } {
            (COLD, _) => self.resolve(entry, start),
            found => found,
        }
    }

    #[cfg(not(without = "unclosed"))]
    /// For direct code that only gives up on a string that is not closed.
    #[inline(always)]
    fn token_or_unclosed<M: Direct>(&mut self, entry: usize, start: usize) -> (u32, usize) {
        if start < self.unclosed.end {
            rarely();
            if start >= self.unclosed.start && self.input[start] == OPENER {
                return (ERROR, start + 1);
            }
        }
        match M::direct(self.input, start, entry) {
            (COLD, at) => self.unclosed = start..at - 1,
            found => return found,
        }
        rarely();
        (ERROR, start + 1)
    }
}
