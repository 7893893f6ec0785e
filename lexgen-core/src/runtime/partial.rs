//! Scanning an input that may go on.
//!
//! Near the end of what has come, the tables take over, and tell exactly whether more could change a token.

use super::*;

#[derive(Clone)]
pub(crate) struct Partial {
    /// The offset of the input in its stream.
    pub(crate) origin: usize,
    /// Unless it is 0, nothing is scanned until the stream has this length.
    pub(crate) wanted: usize,
    /// Whether a fault has ended the stream, so that its end is no end of the input.
    pub(crate) broken: bool,
    /// Tokens that end here or before are sure to stay the same when more input comes.
    settled: usize,
    /// A state that has to come to an end, from this position on, before the next token is known.
    waiting: (usize, usize),
}

impl Partial {
    pub(crate) const WHOLE: Self = Self { origin: 0, wanted: 0, broken: false, settled: usize::MAX, waiting: (0, 0) };

    pub(crate) fn is_partial(&self) -> bool {
        self.settled != usize::MAX
    }

    pub(crate) fn is_complete(&self) -> bool {
        !self.is_partial() && !self.broken
    }

    #[inline(always)]
    pub(crate) fn stop_waiting(&mut self) {
        self.waiting.0 = 0;
    }

    #[inline(always)]
    pub(crate) fn notice(&mut self, memo: &Memo) {
        if memo.starved != 0 && self.is_partial() {
            self.settled = 0;
        }
    }
}

impl Scanner<'_> {
    /// Takes over from a scanner of the same stream, whose input has since grown.
    pub(crate) fn continue_from(&mut self, other: &Scanner<'_>) {
        self.restart(other.end);
        self.memo = other.memo.clone();
        self.memo.starved = 0;
        (self.partial.waiting, self.partial.wanted) = (other.partial.waiting, other.partial.wanted);
        #[cfg(not(without = "layout"))]
        self.columns.clone_from(&other.columns);
    }

    /// Says that more input may come. The fast paths look less than this far past a token.
    pub(crate) fn expect_more(&mut self) {
        self.partial.settled = if self.partial.waiting.0 == 0 { self.input.len().saturating_sub(4 * SLACK) } else { 0 };
    }

    /// Asks for a longer input before the last match is scanned again, if there can be one.
    pub(crate) fn need_more(&mut self) -> bool {
        if self.partial.is_partial() {
            // Waiting for a long token to grow by a part of its length keeps the retries linear.
            let pending = self.input.len() - self.start;
            self.partial.wanted = self.origin() + self.input.len() + if pending < 4096 { 1 } else { pending / 4 };
        }
        self.partial.is_partial()
    }

    /// Accounts for the first `count` bytes of `input` being dropped.
    pub(crate) fn forget(&mut self, input: &[u8], count: usize) {
        #[cfg(not(without = "layout"))]
        if let Some(rules) = &GRAMMAR.layout {
            let mut whole = Scanner { columns: self.columns, ..Scanner::new(input) };
            let first = whole.column(count, rules.tab);
            self.columns = [first, first, 0];
        }
        let waiting = self.partial.waiting;
        self.restart(self.end - count);
        self.partial.waiting = (waiting.0, waiting.1.saturating_sub(count));
    }

    /// Like `scan`, but gives `END` at a token that more input could change.
    #[inline(always)]
    pub(crate) fn scan_settled<const COPY: u8>(&mut self, entry: usize) -> u32 {
        loop {
            if self.partial.settled != 0 {
                let from = self.end;
                let action = scan_mode::<COPY>(self, entry);
                if self.end <= self.partial.settled {
                    return action;
                }
                self.restart(from);
                self.partial.settled = 0;
            }
            let action = self.settle(&TABLE, entry);
            if action != SKIP {
                return action;
            }
        }
    }

    /// One match, or the end if more input could change that, or a skip of nothing.
    #[cold]
    pub(crate) fn settle(&mut self, table: &Table<'_>, entry: usize) -> u32 {
        self.start = self.end;
        // Only the new bytes are read while a long token goes on, so that small chunks stay linear.
        let (mut state, mut at) = self.partial.waiting;
        let was_waiting = state != 0;
        while state != 0 && state != table.holds && at < self.input.len() {
            state = table.step(state, self.input[at]);
            at += 1;
        }
        self.partial.waiting = (if table.is_open(state) { state } else { 0 }, at);
        if self.partial.waiting.0 != 0 || self.start == self.input.len() {
            return table.error + 1;
        }
        if was_waiting {
            self.expect_more();
            return table.error + 2;
        }
        let (action, end) =
            self.memo.resolve(table, table.start(entry, self.input, self.start), self.input, self.start);
        let starved = self.memo.starved;
        if starved != 0 {
            self.restart(self.start);
            self.partial.waiting = (starved, self.input.len());
            return table.error + 1;
        }
        self.go_on(end);
        action
    }
}
