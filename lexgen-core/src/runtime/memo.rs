//! Backing up and lookahead, in linear time and constant space.
//!
//! Reps (1998) makes longest match linear by remembering the pairs of state and position from
//! which a scan has failed. We keep only the states that fail at the current position. The automaton
//! is deterministic, so the failures at the next position follow from these by one step each, and
//! are recomputed beside the scan instead of being stored. The same goes for lookahead states whose
//! answer is known. Only states that can start a scan of unbounded length have a bit here.
//!
//! A pair fails at most once, and a step costs at most one move for each such state.

use super::*;

/// What is known about the automaton's states at one position, as bit sets.
#[derive(Clone)]
struct Known {
    at: usize,
    /// States that accept nowhere further on, and lookahead states whose answer is no.
    fails: Bits,
    #[cfg(not(without = "lookahead"))]
    /// Lookahead states whose answer is yes.
    holds: Bits,
}

/// What long scans have found out about the input ahead.
#[derive(Clone)]
pub(crate) struct Memo {
    /// Tokens that start before this must go through `resolve`.
    pub(crate) horizon: usize,
    #[cfg(not(without = "stream"))]
    /// The last state that the end of the input has cut short, or 0.
    pub(crate) starved: usize,
    known: Known,
    #[cfg(not(without = "rewind"))]
    /// What is known at the start of the last scan.
    before: Known,
}

impl Memo {
    /// `zeros` has a bit for each tracked state.
    #[inline]
    pub(crate) fn new(zeros: Bits) -> Self {
        let known = Known {
            at: 0,
            #[cfg(not(without = "lookahead"))]
            holds: zeros.clone(),
            fails: zeros,
        };
        Self {
            horizon: 0,
            #[cfg(not(without = "stream"))]
            starved: 0,
            #[cfg(not(without = "rewind"))]
            before: known.clone(),
            known,
        }
    }

    pub(crate) fn forget(&mut self) {
        self.horizon = 0;
        #[cfg(not(without = "stream"))]
        {
            self.starved = 0;
        }
    }

    #[cfg(not(without = "rewind"))]
    /// Prepares for another scan from the last token's `start`, or from inside that token.
    pub(crate) fn rewind(&mut self, start: usize) {
        if self.known.at > start {
            self.known.clone_from(&self.before);
        }
        #[cfg(not(without = "stream"))]
        {
            self.starved = 0;
        }
    }

    /// The longest match at `start`, an error for one character, or the end.
    #[cold]
    #[inline(never)]
    pub(crate) fn longest(&mut self, table: &Table<'_>, entry: usize, input: &[u8], start: usize) -> (u32, usize) {
        if start >= input.len() {
            return (table.error + 1, start);
        }
        let state = table.start(entry, input, start);
        match if start < self.horizon { (table.cold(), 0) } else { table.walk::<true>(state, input, start) } {
            (action, _) if action == table.cold() => self.resolve(table, state, input, start),
            found => found,
        }
    }

    pub(crate) fn resolve(&mut self, table: &Table<'_>, first: usize, input: &[u8], start: usize) -> (u32, usize) {
        let mut known = self.known.clone();
        if start >= self.horizon {
            known.at = start;
            known.fails.fill(0);
            #[cfg(not(without = "lookahead"))]
            known.holds.fill(0);
        }
        while known.at < start {
            known.advance(table, input);
        }
        #[cfg(not(without = "rewind"))]
        self.before.clone_from(&known);
        // An error takes one character.
        let width = if table.text && input[start] >= 0x80 { input[start].leading_ones() as usize } else { 1 };
        let (mut state, mut best) = (first, (table.error, start + width));
        while known.at < best.1 || (state != 0 && !has(table, &known.fails, state)) {
            let Some(&byte) = input.get(known.at) else {
                #[cfg(not(without = "stream"))]
                if table.is_open(state) {
                    self.starved = state;
                }
                break;
            };
            state = table.step(state, byte);
            known.advance(table, input);
            let mut verdict = table.verdict(state);
            #[cfg(not(without = "lookahead"))]
            while let Some(&[look, yes, no]) = table.tests.get(verdict.wrapping_sub(table.first_test) as usize) {
                let holds = self.look(table, look as usize, known.clone(), input);
                insert(table, if holds { &mut known.holds } else { &mut known.fails }, look as usize);
                verdict = if holds { yes } else { no };
            }
            if verdict != table.cold() {
                best = (verdict, known.at);
            }
            if known.at == best.1 {
                self.known.clone_from(&known);
                insert(table, &mut self.known.fails, state);
            }
        }
        if known.at > best.1 + SLACK {
            self.horizon = self.horizon.max(known.at);
        }
        #[cfg(not(without = "rewind"))]
        if best.0 == table.error {
            insert(table, &mut self.before.fails, first);
        }
        best
    }

    #[cfg(not(without = "same_as"))]
    /// The action of a state at `at`, however far that has to look ahead.
    pub(crate) fn decide(&mut self, table: &Table<'_>, state: usize, input: &[u8], at: usize) -> u32 {
        let mut verdict = table.verdict(state);
        #[cfg(not(without = "lookahead"))]
        while let Some(&[look, yes, no]) = table.tests.get(verdict.wrapping_sub(table.first_test) as usize) {
            let (mut known, horizon) = (Known { at, ..self.known.clone() }, self.horizon);
            known.fails.fill(0);
            known.holds.fill(0);
            verdict = if self.look(table, look as usize, known, input) { yes } else { no };
            self.horizon = horizon;
        }
        verdict
    }

    #[cfg(not(without = "lookahead"))]
    /// Whether a lookahead holds where `known` is.
    fn look(&mut self, table: &Table<'_>, mut state: usize, mut known: Known, input: &[u8]) -> bool {
        let from = known.at;
        let holds = loop {
            if state == 0 || has(table, &known.fails, state) {
                break false;
            }
            if state == table.holds || has(table, &known.holds, state) {
                break true;
            }
            let Some(&byte) = input.get(known.at) else {
                #[cfg(not(without = "stream"))]
                {
                    self.starved = state;
                }
                break table.verdict(state) != table.cold();
            };
            state = table.step(state, byte);
            known.advance(table, input);
        };
        if known.at > from + SLACK {
            self.horizon = self.horizon.max(known.at);
        }
        holds
    }
}

impl Known {
    #[inline]
    fn advance(&mut self, table: &Table<'_>, input: &[u8]) {
        step_all(table, &mut self.fails, input[self.at]);
        #[cfg(not(without = "lookahead"))]
        step_all(table, &mut self.holds, input[self.at]);
        self.at += 1;
    }
}

#[inline]
fn step_all(table: &Table<'_>, states: &mut Bits, byte: u8) {
    let old = states.clone();
    states.fill(0);
    for index in 0..old.len() {
        let mut bits = old[index];
        while bits != 0 {
            let state = table.step(table.tracked[index * 64 + bits.trailing_zeros() as usize] as usize, byte);
            bits &= bits - 1;
            insert(table, states, state);
            // A failed scan accepted nowhere, so every lookahead on its way said no.
            #[cfg(not(without = "lookahead"))]
            let mut verdict = table.verdict(state);
            #[cfg(not(without = "lookahead"))]
            while let Some(&[look, _, no]) = table.tests.get(verdict.wrapping_sub(table.first_test) as usize) {
                insert(table, states, look as usize);
                verdict = no;
            }
        }
    }
}

#[inline]
fn bit(table: &Table<'_>, state: usize) -> Option<usize> {
    let mut cell = state + 2;
    #[cfg(not(without = "ranges"))]
    if state >= table.first_ranged {
        cell = state;
    }
    // For a state without a bit, that cell is another row's.
    let bit = table.cell(cell) >> 9;
    if bit < table.tracked.len() && table.tracked[bit] as usize == state { Some(bit) } else { None }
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
