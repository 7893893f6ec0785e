//! How far the input was read for an item. The fast paths do not keep count, so the tables go over it again if asked.

use super::*;

#[derive(Clone, Copy, Default)]
pub(crate) struct Trail {
    /// For the scans before the last.
    looked: usize,
    /// The entry and the offset of the last scan.
    last: Option<(usize, usize)>,
}

impl Scanner<'_> {
    #[inline(always)]
    pub(crate) fn begin_scan(&mut self, entry: usize) {
        self.close_scan();
        self.trail.last = Some((entry, self.end)).filter(|_| KEEPS_TRAIL);
    }

    #[inline(always)]
    pub(crate) fn close_scan(&mut self) {
        if self.trail.last.is_some() {
            self.trail = Trail { looked: self.looked_to(), last: None };
        }
    }

    pub(crate) fn read_to(&mut self, offset: usize) {
        self.trail.looked = self.trail.looked.max(offset);
    }

    pub(crate) fn looked_to(&self) -> usize {
        let (mut most, input) = (self.trail.looked.max(self.end), self.input);
        if let Some((entry, mut at)) = self.trail.last {
            most = most.max(self.end + 1);
            // A scan that the memo has cut short rests on the long one that has filled the memo. A short scan goes at
            // most `SLACK` past its token, and a short lookahead that far past either kind of scan.
            if at < self.memo.horizon {
                return most.max(self.memo.horizon.max(self.end + SLACK + 1) + SLACK + 1).min(input.len());
            }
            while at <= self.start && at < input.len() {
                let (action, end) = Memo::new(NO_BITS).longest(&TABLE, entry, input, at);
                most = most.max(reach(&TABLE, TABLE.start(entry, input, at), input, at, end));
                at = if action == SKIP { end } else { input.len() };
            }
        }
        most.min(input.len())
    }
}

/// How far a scan from `at` reads, with the lookaheads that it runs from `end` on.
pub(crate) fn reach(table: &Table<'_>, mut state: usize, input: &[u8], mut at: usize, end: usize) -> usize {
    let mut most = at;
    while state != 0 && state != table.holds {
        #[cfg(not(without = "lookahead"))]
        let mut verdict = if at >= end { table.verdict(state) } else { 0 };
        #[cfg(not(without = "lookahead"))]
        while let Some(&[look, yes, no]) = table.tests.get(verdict.wrapping_sub(table.first_test) as usize) {
            let read = reach(table, look as usize, input, at, usize::MAX);
            let last = input[at..read].iter().fold(look as usize, |state, &byte| table.step(state, byte));
            (most, verdict) = (most.max(read), if table.verdict(last) == table.cold() { no } else { yes });
        }
        let Some(&byte) = input.get(at) else { break };
        (state, at) = (table.step(state, byte), at + 1);
    }
    most.max(at)
}
