//! Backing up and lookahead, in linear time and constant space.
//!
//! Reps (1998) makes longest match linear by remembering the pairs of state and position from
//! which a scan has failed. We keep only the states that fail at the current position. The automaton
//! is deterministic, so the failures at the next position follow from these by one step each, and
//! are recomputed beside the scan instead of being stored. The same goes for lookahead states whose
//! answer is known. Only states that can start a scan of unbounded length have a bit here.
//!
//! A pair fails at most once, and a step costs at most one move for each such state.

use super::Bits;
use super::table::{SLACK, Table};

/// What is known about the automaton's states at one position, as bit sets.
#[derive(Clone)]
pub(crate) struct Known {
    /// States that accept nowhere further on, and lookahead states whose answer is no.
    fails: Bits,
    /// Lookahead states whose answer is yes.
    holds: Bits,
}

/// What long scans have found out about the input ahead.
#[derive(Clone)]
pub(crate) struct Memo {
    /// Tokens that start before this must go through `resolve`.
    pub(crate) horizon: usize,
    /// The last state that the end of the input has cut short, or 0.
    pub(crate) starved: usize,
    at: usize,
    known: Known,
}

impl Memo {
    /// `zeros` has a bit for each tracked state.
    #[inline]
    pub(crate) fn new(zeros: Bits) -> Self {
        Self { horizon: 0, starved: 0, at: 0, known: Known { fails: zeros.clone(), holds: zeros } }
    }

    /// The longest match at `start`, or an error for one character.
    pub(crate) fn resolve(&mut self, table: &Table<'_>, mode: usize, input: &[u8], start: usize) -> (u32, usize) {
        let mut known = self.known.clone();
        if start < self.horizon {
            while self.at < start {
                known.advance(table, input[self.at]);
                self.at += 1;
            }
        } else {
            known.fails.fill(0);
            known.holds.fill(0);
        }
        let mut best = (table.error, start + table.width(input[start]));
        let (mut state, mut at, mut furthest) = (table.start(mode, input, start), start, start);
        while at < best.1 || (state != 0 && !has(table, &known.fails, state)) {
            let Some(&byte) = input.get(at) else {
                //#if stream
                self.starve(table, state);
                //#end
                break;
            };
            state = table.step(state, byte);
            known.advance(table, byte);
            at += 1;
            let mut verdict = table.verdict(state);
            //#if lookahead
            while let Some(&[look, yes, no]) = table.tests.get(verdict.wrapping_sub(table.first_test) as usize) {
                let (holds, reached) = self.look(table, look as usize, known.clone(), input, at);
                insert(table, if holds { &mut known.holds } else { &mut known.fails }, look as usize);
                furthest = furthest.max(reached);
                verdict = if holds { yes } else { no };
            }
            //#end
            if verdict != table.cold() {
                best = (verdict, at);
            }
            if at == best.1 {
                self.known.clone_from(&known);
                insert(table, &mut self.known.fails, state);
            }
        }
        self.at = best.1;
        if furthest.max(at) > best.1 + SLACK {
            self.horizon = self.horizon.max(furthest).max(at);
        }
        best
    }

    //#if lookahead
    /// Whether a lookahead holds at `at`, and how far that took.
    fn look(
        &mut self,
        table: &Table<'_>,
        mut state: usize,
        mut known: Known,
        input: &[u8],
        mut at: usize,
    ) -> (bool, usize) {
        while state != 0 && !has(table, &known.fails, state) {
            if state == table.holds || has(table, &known.holds, state) {
                return (true, at);
            }
            let Some(&byte) = input.get(at) else {
                self.starved = state;
                return (table.verdict(state) != table.cold(), at);
            };
            state = table.step(state, byte);
            known.advance(table, byte);
            at += 1;
        }
        (false, at)
    }
    //#end

    //#if stream
    fn starve(&mut self, table: &Table<'_>, state: usize) {
        if table.is_open(state) {
            self.starved = state;
        }
    }
    //#end
}

impl Known {
    #[inline]
    fn advance(&mut self, table: &Table<'_>, byte: u8) {
        if !is_empty(&self.fails) || !is_empty(&self.holds) {
            self.fails = moved(table, &self.fails, byte);
            //#if lookahead
            self.holds = moved(table, &self.holds, byte);
            //#end
        }
    }
}

fn moved(table: &Table<'_>, states: &Bits, byte: u8) -> Bits {
    let mut next = states.clone();
    next.fill(0);
    for index in 0..states.len() {
        let mut bits = states[index];
        while bits != 0 {
            let state = table.step(table.tracked[index * 64 + bits.trailing_zeros() as usize] as usize, byte);
            bits &= bits - 1;
            insert(table, &mut next, state);
            //#if lookahead
            // A failed scan accepted nowhere, so every lookahead on its way said no.
            let mut verdict = table.verdict(state);
            while let Some(&[look, _, no]) = table.tests.get(verdict.wrapping_sub(table.first_test) as usize) {
                insert(table, &mut next, look as usize);
                verdict = no;
            }
            //#end
        }
    }
    next
}

#[inline]
fn is_empty(mut states: &[u64]) -> bool {
    while let [0, rest @ ..] = states {
        states = rest;
    }
    states.is_empty()
}

#[inline]
fn bit(table: &Table<'_>, state: usize) -> Option<usize> {
    match *table.tracked {
        [.., last] if state != 0 && state <= last as usize => Some(table.cell(state + 2) >> 9),
        _ => None,
    }
}

#[inline]
fn has(table: &Table<'_>, states: &Bits, state: usize) -> bool {
    ::core::matches!(bit(table, state), Some(bit) if states[bit / 64] >> (bit % 64) & 1 != 0)
}

#[inline]
fn insert(table: &Table<'_>, states: &mut Bits, state: usize) {
    if let Some(bit) = bit(table, state) {
        states[bit / 64] |= 1 << (bit % 64);
    }
}
