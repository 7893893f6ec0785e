//! The whole automaton as compressed tables, and the loop that walks them.
//!
//! Rows are laid over each other in one array of 32-bit cells, so that the gaps of one hold the
//! entries of others (row displacement; Tarjan and Yao, 1979). A state is the offset of its row,
//! and 0 is the dead state. A cell holds a value above a 9-bit check. A row starts with three cells
//! whose check is 0: its default row, its verdict and, if it has one, its bit in the memo. The
//! entry for class `c` follows at `3 + c` with the check `c + 1`. Where that is missing, the default
//! row has it, or else it is the dead state.
//!
//! Unicode classes have hundreds of states inside characters, which the `match` back end seldom asks for. Their rows come
//! last, and list ranges: after the bit and the verdict, a cell for each range of the bytes 80 to BF, with its last byte as the check.

/// How far a scan may look past its token before the memo takes over.
pub(crate) const SLACK: usize = 32;

/// A minimal DFA over bytes.
pub(crate) struct Table<'a> {
    pub(crate) classes: &'a [u8; 256],
    pub(crate) cells: &'a [u8],
    #[cfg(not(without = "packed"))]
    /// Whether each byte of a cell holds only six bits, so that a large table is printable and short.
    pub(crate) packed: bool,
    #[cfg(not(without = "ranges"))]
    /// The states from this one on list ranges.
    pub(crate) first_ranged: usize,
    /// For each entry and each outcome of `behind`: within a line, at the start of one, and at the start of the input.
    pub(crate) starts: &'a [[u32; 3]],
    #[cfg(not(without = "behind"))]
    /// For each lookbehind: a start state, and from how many bytes before a token it is run.
    pub(crate) behind: &'a [[u32; 2]],
    #[cfg(not(without = "lookahead"))]
    /// A lookahead's start state, and the verdicts for yes and no.
    pub(crate) tests: &'a [[u32; 3]],
    /// The state for each bit of the memo, in ascending order.
    pub(crate) tracked: &'a [u32],
    /// The state in which a lookahead is known to hold.
    pub(crate) holds: usize,
    /// The action for an error. The end, a skip and "ask the tables" are the next three.
    pub(crate) error: u32,
    #[cfg(not(without = "lookahead"))]
    /// Verdicts below this are actions; the others are tests.
    pub(crate) first_test: u32,
    pub(crate) text: bool,
}

impl Table<'_> {
    #[inline(always)]
    pub(crate) fn cell(&self, index: usize) -> usize {
        let mut bytes = [0; 4];
        bytes.copy_from_slice(&self.cells[index * 4..index * 4 + 4]);
        let cell = u32::from_le_bytes(bytes) as usize;
        #[cfg(not(without = "packed"))]
        if self.packed {
            let pairs = cell & 0x3F_003F | cell >> 2 & 0xFC0_0FC0;
            return pairs & 0xFFF | pairs >> 4 & 0xFF_F000;
        }
        cell
    }

    /// The verdict of a state that accepts nothing, and the action of a fast path that gives up.
    #[inline(always)]
    pub(crate) fn cold(&self) -> u32 {
        self.error + 3
    }

    #[inline(always)]
    pub(crate) fn start(&self, entry: usize, input: &[u8], at: usize) -> usize {
        let (row, place) = self.situation(entry, input, at);
        self.starts[row][place] as usize
    }

    /// The indexes into `starts` for a token at `at`.
    #[inline(always)]
    pub(crate) fn situation(&self, mut entry: usize, input: &[u8], at: usize) -> (usize, usize) {
        #[cfg(not(without = "behind"))]
        for &[look, reach] in self.behind {
            let (mut state, mut from) = (look as usize, at.saturating_sub(reach as usize));
            while self.text && from < at && input[from] & 0xC0 == 0x80 {
                from += 1;
            }
            for &byte in &input[from..at] {
                state = self.step(state, byte);
            }
            entry = 2 * entry + (self.verdict(state) != self.cold()) as usize;
        }
        (entry, if at == 0 { 2 } else { (input[at - 1] == b'\n') as usize })
    }

    #[inline(always)]
    pub(crate) fn step(&self, state: usize, byte: u8) -> usize {
        #[cfg(not(without = "ranges"))]
        if state >= self.first_ranged {
            let mut range = state + 2;
            while byte < 0xC0 && self.cell(range) & 511 < byte as usize {
                range += 1;
            }
            return if byte & 0xC0 == 0x80 { self.cell(range) >> 9 } else { 0 };
        }
        let check = self.classes[byte as usize] as usize + 1;
        let own = self.cell(state + 2 + check);
        if own & 511 == check {
            return own >> 9;
        }
        let default = self.cell((self.cell(state) >> 9) + 2 + check);
        if default & 511 == check { default >> 9 } else { 0 }
    }

    /// Whether `byte` leads from `state` back to it. A state that loops has no default row.
    #[inline(always)]
    fn loops(&self, state: usize, byte: u8) -> bool {
        let check = self.classes[byte as usize] as usize + 1;
        self.cell(state + 2 + check) == (state << 9) + check
    }

    #[inline(always)]
    pub(crate) fn verdict(&self, state: usize) -> u32 {
        (self.cell(state + 1) >> 9) as u32
    }

    /// The longest match, unless it is an error or takes a long way back or ahead. Without
    /// `BACK_UP`, which costs a branch for each byte, it must be where the automaton gets stuck.
    #[inline(always)]
    pub(crate) fn walk<const BACK_UP: bool>(&self, mut state: usize, input: &[u8], mut at: usize) -> (u32, usize) {
        let (mut verdict, mut end) = (self.cold(), at);
        while let Some(&byte) = input.get(at) {
            let next = self.step(state, byte);
            if next == 0 {
                break;
            }
            at += 1;
            // In a loop of its own, one step need not wait for the one before.
            if ::core::mem::replace(&mut state, next) == next {
                while input.get(at).is_some_and(|&byte| self.loops(state, byte)) {
                    at += 1;
                }
            }
            if BACK_UP && self.verdict(state) != self.cold() {
                (verdict, end) = (self.verdict(state), at);
            }
        }
        if !BACK_UP {
            (verdict, end) = (self.verdict(state), at);
        }
        #[cfg(not(without = "lookahead"))]
        let verdict = self.decide(verdict, input, end);
        (if at - end > SLACK { self.cold() } else { verdict }, end)
    }

    #[cfg(not(without = "lookahead"))]
    /// The action of a verdict at `at`, unless that takes a long look ahead.
    #[inline(always)]
    pub(crate) fn decide(&self, mut verdict: u32, input: &[u8], at: usize) -> u32 {
        while let Some(&[look, yes, no]) = self.tests.get(verdict.wrapping_sub(self.first_test) as usize) {
            let (mut state, mut ahead) = (look as usize, at);
            while state != 0 && state != self.holds && ahead < input.len() {
                if ahead > at + SLACK {
                    return self.cold();
                }
                state = self.step(state, input[ahead]);
                ahead += 1;
            }
            verdict = if self.verdict(state) == self.cold() { no } else { yes };
        }
        verdict
    }

    #[cfg(not(without = "stream"))]
    /// Whether more input could still change anything for a scan in this state.
    pub(crate) fn is_open(&self, state: usize) -> bool {
        state != 0 && state != self.holds && (0..=255).any(|byte| self.step(state, byte) != 0)
    }
}
