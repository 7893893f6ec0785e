//! The whole automaton as compressed tables, and the loop that walks them.
//!
//! The rows of all states lie over each other in one array of 32-bit cells, so that the gaps of one row hold the entries
//! of others (row displacement; Tarjan and Yao, 1979). A state is the offset of its row, and 0 is the dead state. A cell
//! holds a value above a 9-bit check, which tells whose entry it is.
//!
//! | cell of a row | check | value |
//! |---|---|---|
//! | 0 | 0 | the default row |
//! | 1 | 0 | the verdict |
//! | 2 | 0 | the state's bit in the memo, if it has one |
//! | `3 + class` | `class + 1` | the next state. If the check differs, the default row has it, or else it is the dead state. |
//!
//! Unicode classes have hundreds of states inside characters, which the `match` back end seldom asks for. Their rows come
//! last, and have a shorter form: the bit, the verdict, and then one cell for each range of the bytes 80 to BF. The check
//! of such a cell is the last byte of its range.
//!
//! A *verdict* is the action of a state that accepts, or `COLD` for one that does not, or the number of a test if a
//! lookahead decides. If [flags](super::flags) decide, it is a choice between such verdicts.

use super::super::prelude::*;
use super::scanner::start_of_text;

/// How far a scan may read past its token before the memo takes over.
pub const SLACK: usize = 32;

const CHECK_BITS: u32 = 9;
const CHECK: u32 = (1 << CHECK_BITS) - 1;

/// A minimal DFA over bytes.
pub struct Table<'a> {
    /// The class of each byte.
    pub classes: &'a [u8; 256],
    /// Four bytes for each cell, the lowest first.
    pub cells: &'a [u8],
    /// Whether each byte of a cell holds only six bits. A large table is then printable, and so shorter as Rust text.
    pub is_packed: bool,
    /// The first state whose row lists ranges, or `usize::MAX`.
    pub first_ranged: usize,
    /// The start states for each entry and each outcome of the lookbehinds: within a line, at the start of a line, and
    /// at the start of the input.
    pub starts: &'a [[u32; 3]],
    /// For each lookbehind: its start state, and how many bytes before a token it has to read.
    pub behind: &'a [[u32; 2]],
    /// For each test: the start state of its lookahead, the verdict if that holds, and the verdict if it does not.
    pub tests: &'a [[u32; 3]],
    /// The verdict of the first test. Those below it are actions.
    pub first_test: u32,
    /// The action of the first choice. Choices are the last actions, and the first questions.
    pub first_choice: u32,
    /// For each question: the index of its flag, and what follows if that is off and if it is on. That is the index of another
    /// question, or an answer plus the number of all questions.
    pub questions: &'a [[u32; 3]],
    /// The states that flags can cut off, in ascending order, each with a question. Its answer is the state to go on in, or 0.
    pub gates: &'a [[u32; 2]],
    /// The state of each bit of the memo, in ascending order.
    pub tracked: &'a [u32],
    /// The state in which a lookahead holds whatever follows, or 0.
    pub holds: usize,
    /// The action for an error.
    pub error: u32,
    /// Whether the input is UTF-8.
    pub is_text: bool,
    /// Whether the input starts after its byte order mark.
    pub skips_bom: bool,
}

impl Table<'_> {
    /// The action at the end of the input.
    #[inline(always)]
    pub fn end(&self) -> u32 {
        self.error + 1
    }

    /// The action of a skip that does nothing else.
    #[inline(always)]
    pub fn skip(&self) -> u32 {
        self.error + 2
    }

    /// The verdict of a state that accepts nothing, and the action of a walk that gives up.
    #[inline(always)]
    pub fn cold(&self) -> u32 {
        self.error + 3
    }

    #[inline(always)]
    fn cell(&self, index: usize) -> u32 {
        let mut bytes = [0; 4];
        bytes.copy_from_slice(&self.cells[index * 4..index * 4 + 4]);
        let cell = u32::from_le_bytes(bytes);
        if !self.is_packed {
            return cell;
        }
        let pairs = (cell & 0x3F_003F) | ((cell >> 2) & 0xFC0_0FC0);
        (pairs & 0xFFF) | ((pairs >> 4) & 0xFF_F000)
    }

    #[inline(always)]
    fn value(&self, index: usize) -> usize {
        (self.cell(index) >> CHECK_BITS) as usize
    }

    /// The start state for a token at `at`.
    #[inline(always)]
    pub fn start(&self, entry: usize, input: &[u8], at: usize) -> usize {
        let (row, place) = self.situation(entry, input, at);
        self.starts[row][place] as usize
    }

    /// The two indexes into `starts` for a token at `at`.
    #[inline(always)]
    pub fn situation(&self, entry: usize, input: &[u8], at: usize) -> (usize, usize) {
        // A stream keeps so much before each token that a mark at the start of a later piece lies out of reach.
        let (mut row, mut lookbehinds, floor) = (entry, self.behind, start_of_text(input, self.skips_bom).min(at));
        while let [[first, reach], rest @ ..] = lookbehinds {
            let (mut state, mut from) = (*first as usize, at.saturating_sub(*reach as usize).max(floor));
            while self.is_text && from < at && input[from] & 0xC0 == 0x80 {
                from += 1;
            }
            for &byte in &input[from..at] {
                state = self.step(state, byte);
            }
            row = 2 * row + (self.verdict(state) != self.cold()) as usize;
            lookbehinds = rest;
        }
        (row, if at == floor { 2 } else { (input[at - 1] == b'\n') as usize })
    }

    /// The state that `byte` leads to.
    #[inline(always)]
    pub fn step(&self, state: usize, byte: u8) -> usize {
        if self.first_ranged != usize::MAX && state >= self.first_ranged {
            if byte & 0xC0 != 0x80 {
                return 0;
            }
            let mut range = state + 2;
            while self.cell(range) & CHECK < byte as u32 {
                range += 1;
            }
            return self.value(range);
        }
        let check = self.classes[byte as usize] as u32 + 1;
        let own = self.cell(state + 2 + check as usize);
        if own & CHECK == check {
            return (own >> CHECK_BITS) as usize;
        }
        let default = self.cell(self.value(state) + 2 + check as usize);
        if default & CHECK == check { (default >> CHECK_BITS) as usize } else { 0 }
    }

    /// Whether `byte` leads from `state` back to it. A state that loops has no default row.
    #[inline(always)]
    fn loops(&self, state: usize, byte: u8) -> bool {
        let check = self.classes[byte as usize] as u32 + 1;
        self.cell(state + 2 + check as usize) == ((state as u32) << CHECK_BITS) + check
    }

    /// What a match is that ends in `state`.
    #[inline(always)]
    pub fn verdict(&self, state: usize) -> u32 {
        self.cell(state + 1) >> CHECK_BITS
    }

    /// The test that a verdict stands for, unless it is an action.
    #[inline(always)]
    pub fn test(&self, verdict: u32) -> Option<&[u32; 3]> {
        if verdict < self.first_test { None } else { self.tests.get((verdict - self.first_test) as usize) }
    }

    /// Whether the flags decide what a verdict is.
    #[inline(always)]
    pub fn is_choice(&self, verdict: u32) -> bool {
        !self.questions.is_empty() && verdict >= self.first_choice && verdict < self.first_test
    }

    /// The answer to a question, and the bits of the flags that it has taken.
    #[inline(always)]
    fn answer(&self, mut question: u32, flags: u64) -> (u32, u64) {
        let mut asked = 0;
        while let Some(node) = self.questions.get(question as usize) {
            asked |= 1 << node[0];
            question = node[1 + ((flags >> node[0]) & 1) as usize];
        }
        (question - self.questions.len() as u32, asked)
    }

    /// What a verdict is with these flags, and the bits of those that decide it.
    #[inline(always)]
    pub fn choose(&self, verdict: u32, flags: u64) -> (u32, u64) {
        if self.is_choice(verdict) { self.answer(verdict - self.first_choice, flags) } else { (verdict, 0) }
    }

    /// What a state is with these flags, and the bits of those that decide it. It is 0 if only rules that are off could match from
    /// there. For `recover`, it may be a twin that has only the rules which are on.
    #[inline(always)]
    pub fn pass(&self, state: usize, flags: u64) -> (usize, u64) {
        if self.gates.is_empty() {
            return (state, 0);
        }
        let Ok(index) = self.gates.binary_search_by_key(&state, |gate| gate[0] as usize) else { return (state, 0) };
        let (passed, asked) = self.answer(self.gates[index][1], flags);
        (passed as usize, asked)
    }

    /// The bit that a state has in the memo.
    #[inline]
    pub fn bit(&self, state: usize) -> Option<usize> {
        // If the state has no bit, this cell belongs to another row, and the comparison fails.
        let bit = self.value(if state >= self.first_ranged { state } else { state + 2 });
        if bit < self.tracked.len() && self.tracked[bit] as usize == state { Some(bit) } else { None }
    }

    /// Whether a scan or a lookahead in this state has its answer, whatever follows.
    #[inline(always)]
    pub fn is_decided(&self, state: usize) -> bool {
        state == 0 || state == self.holds
    }

    /// Whether more input could still change the answer of a scan or a lookahead in this state.
    #[inline]
    pub fn is_open(&self, state: usize, flags: u64) -> bool {
        !self.is_decided(state) && (0..=255).any(|byte| self.pass(self.step(state, byte), flags).0 != 0)
    }

    /// The action and the end of the longest match. The action is `COLD` if there is no match, or if finding it takes more
    /// than [`SLACK`] bytes past its end.
    ///
    /// `BACK_UP` costs a branch for each byte. Without it, a match is found only if it ends where the automaton gets stuck.
    #[inline(always)]
    pub fn walk<const BACK_UP: bool>(&self, mut state: usize, input: &[u8], mut at: usize) -> (u32, usize) {
        let (mut verdict, mut end) = (self.cold(), at);
        while at < input.len() {
            let next = self.step(state, input[at]);
            if next == 0 {
                break;
            }
            at += 1;
            // In this inner loop the state is known, so one step need not wait for the one before.
            if next == state {
                while at < input.len() && self.loops(state, input[at]) {
                    at += 1;
                }
            }
            state = next;
            if BACK_UP && self.verdict(state) != self.cold() {
                (verdict, end) = (self.verdict(state), at);
            }
        }
        if !BACK_UP {
            (verdict, end) = (self.verdict(state), at);
        }
        (if at - end > SLACK { self.cold() } else { self.decide(verdict, input, end) }, end)
    }

    /// The action of a verdict for a match that ends at `at`. It is `COLD` if a lookahead takes more than [`SLACK`] bytes.
    #[inline(always)]
    pub fn decide(&self, mut verdict: u32, input: &[u8], at: usize) -> u32 {
        while let Some(&[look, yes, no]) = self.test(verdict) {
            let (mut state, mut ahead) = (look as usize, at);
            while !self.is_decided(state) && ahead < input.len() {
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
}
