//! Where logos's meanings differ from ours, for the crate `lexgen-logos`.

use super::*;

impl Scanner<'_> {
    /// How far the automaton gets from `at`, and its state there.
    fn explore(&self, table: &Table<'_>, mut at: usize) -> (usize, usize) {
        let mut state = table.start(0, self.input, at);
        while let Some(next) = self.input.get(at).map(|&byte| table.step(state, byte)).filter(|&next| next != 0) {
            (state, at) = (next, at + 1);
        }
        (at, state)
    }

    /// An error takes all that was read in vain, up to the end of a character.
    #[cold]
    #[inline(never)]
    pub(crate) fn widen_error(&mut self, table: &Table<'_>) {
        let mut end = self.explore(table, self.start).0.max(self.end);
        while table.text && self.input.get(end).is_some_and(|byte| byte & 0xC0 == 0x80) {
            end += 1;
        }
        self.go_on(end);
    }

    /// Like `scan`, where the input is only the start of a text. A match that more of it could change is the end.
    #[cold]
    #[inline(never)]
    pub(crate) fn scan_prefix(&mut self) -> u32 {
        loop {
            let (start, length) = (self.end, self.input.len());
            let (action, end) = self.memo.longest(&TABLE, 0, self.input, start);
            self.start = start;
            if self.memo.horizon.max(end + SLACK) >= length {
                let (stop, state) = self.explore(&TABLE, start);
                let is_open = TABLE.verdict(state) >= FIRST_TEST || (0..=255).any(|byte| TABLE.step(state, byte) != 0);
                if stop == length && is_open {
                    self.restart(start);
                    return END;
                }
            }
            self.go_on(end);
            if action != SKIP {
                return action;
            }
        }
    }
}
