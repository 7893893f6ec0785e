//! Backing up and lookahead, in linear time and constant space.
//!
//! With the rules `a` and `a+b`, each scan of `aaaa…` reads to the end, finds no `b`, and backs up to one `a`. That is
//! quadratic. Reps (1998) makes it linear by storing each pair of state and offset from which a scan has failed.
//!
//! We store only the states that fail at *one* offset. The automaton is deterministic, so those that fail at the next
//! offset follow by one step each, and are worked out beside the scan:
//!
//! ```text
//! input     a  a  a  a  a
//! scan 1    A  L  L  L  L  end    yields the first `a`. Known: from A at offset 1, nothing accepts.
//! known        L  L               the same fact, stepped along
//! scan 2       A  L  stop         L at offset 3 is known to fail, so the scan ends there.
//! ```
//!
//! The same is done for lookaheads whose answer is known. Only a state from which a scan can go on without bound has a
//! bit here. A pair fails at most once, and a byte costs at most one step for each such state.
//!
//! The facts cannot be stepped backwards. After `resume` or a dropped `peek`, a scan starts before their offset, and
//! simply runs without them until it gets there.
//!
//! A scan may fail only because some [flags](super::flags) are as they are. Its fact then holds until one of those changes.

use super::super::grammar::{Direct, Grammar, Parts, rarely};
use super::super::prelude::*;
use super::scanner::{Fallback, Flags, Match, width_of};
use super::table::{SLACK, Table};
use ::core::marker::Unpin;
use ::core::panic::{RefUnwindSafe, UnwindSafe};

/// A grammar whose scanner carries its tables.
pub trait Tabled: Grammar + Parts<Fallback = Memo<<Self as Tabled>::Bits, <Self as Tabled>::Flags>> {
    /// Has a bit for each tracked state, or two if the grammar has lookaheads.
    type Bits: Bits;
    /// `u64` if the grammar has flags, and else `()`.
    type Flags: Flags;
    /// The whole automaton.
    const TABLE: &'static Table<'static>;
}

/// A set of small numbers.
pub trait Bits: Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {
    /// The empty set.
    fn empty() -> Self;
    /// Its bits, 64 to a word. Words at the end that are zero may be missing.
    fn words(&self) -> &[u64];
    /// Adds a number.
    fn insert(&mut self, bit: usize);
}

impl<const WORDS: usize> Bits for [u64; WORDS] {
    #[inline(always)]
    fn empty() -> Self {
        [0; WORDS]
    }

    #[inline(always)]
    fn words(&self) -> &[u64] {
        self
    }

    #[inline(always)]
    fn insert(&mut self, bit: usize) {
        self[bit / 64] |= 1 << (bit % 64);
    }
}

/// [`Table::choose`], which costs nothing in a grammar without flags even where the table is no constant.
#[inline(always)]
fn choose<F: Flags>(table: &Table<'_>, verdict: u32, flags: F) -> (u32, u64) {
    if F::IS_ON { table.choose(verdict, flags.bits()) } else { (verdict, 0) }
}

/// What is known about the automaton's states at one offset.
#[derive(Clone)]
pub struct Facts<B> {
    /// The offset.
    pub at: usize,
    /// A state's own bit says that it accepts nowhere further on, or that its lookahead fails. The bit that is
    /// `tracked.len()` higher says that its lookahead holds.
    pub bits: B,
}

impl<B: Bits> Facts<B> {
    #[inline(always)]
    fn none(at: usize) -> Self {
        Self { at, bits: B::empty() }
    }

    #[inline]
    fn bit(table: &Table<'_>, state: usize, holds: bool) -> Option<usize> {
        Some(table.bit(state)? + if holds { table.tracked.len() } else { 0 })
    }

    #[inline]
    fn has(&self, table: &Table<'_>, state: usize, holds: bool) -> bool {
        let Some(bit) = Self::bit(table, state, holds) else { return false };
        let words = self.bits.words();
        bit / 64 < words.len() && (words[bit / 64] >> (bit % 64)) & 1 != 0
    }

    #[inline]
    fn add(&mut self, table: &Table<'_>, state: usize, holds: bool) {
        if let Some(bit) = Self::bit(table, state, holds) {
            self.bits.insert(bit);
        }
    }

    /// Moves the facts on by one byte.
    #[inline]
    fn advance(&mut self, table: &Table<'_>, flags: impl Flags, input: &[u8]) {
        let (byte, mut next) = (input[self.at], Self::none(self.at + 1));
        for (index, &word) in self.bits.words().iter().enumerate() {
            let mut rest = word;
            while rest != 0 {
                let bit = index * 64 + rest.trailing_zeros() as usize;
                rest &= rest - 1;
                let holds = bit >= table.tracked.len();
                let state =
                    table.step(table.tracked[if holds { bit - table.tracked.len() } else { bit }] as usize, byte);
                next.add(table, state, holds);
                // A scan that has failed accepted nowhere, so each lookahead on its way has failed too.
                let mut verdict = choose(table, table.verdict(state), flags).0;
                while let Some(&[look, _, no]) = table.test(verdict) {
                    next.add(table, look as usize, false);
                    verdict = no;
                }
            }
        }
        *self = next;
    }
}

/// What long scans have found out about the input ahead.
#[derive(Clone)]
pub struct Memo<B, F = ()> {
    /// How far the longest of those scans has read. Tokens that start before this have to consult the memo.
    pub horizon: usize,
    /// What is known.
    pub facts: Facts<B>,
    /// The bytes that scans have had to go without the facts, because they started before them.
    detours: u32,
    /// The last state that was still undecided when its scan or lookahead met the end of the input, or 0.
    cut_short: u32,
    /// The flags of the last scan.
    pub flags: F,
    /// The flags that the facts rest on.
    premises: F,
}

impl<B: Bits, F: Flags> Default for Memo<B, F> {
    #[inline(always)]
    fn default() -> Self {
        Self {
            horizon: 0,
            facts: Facts::none(0),
            detours: 0,
            cut_short: 0,
            flags: F::default(),
            premises: F::default(),
        }
    }
}

impl<B: Bits, F: Flags> Fallback for Memo<B, F> {
    /// Tokens before the horizon are scanned slowly. After a long way back, it is quicker to find the facts again.
    #[inline]
    fn jump_to(&mut self, offset: usize) {
        if self.facts.at.saturating_sub(offset) > self.horizon.saturating_sub(self.facts.at) {
            *self = self.blank();
        }
    }

    /// The horizon stays, since the fast paths would read as far with any flags.
    #[inline(always)]
    fn follow(&mut self, flags: u64) {
        if self.flags.bits() != flags {
            rarely();
            if (self.flags.bits() ^ flags) & self.premises.bits() != 0 {
                (self.facts.bits, self.premises) = (B::empty(), F::default());
            }
            self.flags.set(flags);
        }
    }
}

impl<B: Bits, F: Flags> Memo<B, F> {
    /// A memo for the same flags that knows nothing.
    #[inline]
    pub fn blank(&self) -> Self {
        Self { flags: self.flags, ..Self::default() }
    }

    /// The action and the end of the token at `start`: by direct code, or by the tables where that gives up.
    #[inline(always)]
    pub fn token<M: Direct>(&mut self, table: &Table<'_>, input: &[u8], start: usize, entry: usize) -> (u32, usize) {
        let found = if start < self.horizon { (table.cold(), start) } else { M::direct(input, start, entry) };
        if found.0 == table.cold() { self.longest_on_a_copy(table, entry, input, start) } else { found }
    }

    /// Scans a mode of the `table` back end. `blanks` has 1 for each byte that is always skipped.
    #[inline(always)]
    pub fn scan(
        &mut self,
        table: &Table<'_>,
        blanks: &[u32; 256],
        input: &[u8],
        mut from: usize,
        entry: usize,
    ) -> Match {
        let blank = |at: usize| if at < input.len() { blanks[input[at] as usize] as usize } else { 0 };
        loop {
            // Whether there is one blank or none is hard to predict, so the first takes no branch.
            let mut start = from + blank(from);
            while blank(start) != 0 {
                start += 1;
            }
            let (mut action, mut end) = (table.cold(), start);
            if start >= self.horizon {
                (action, end) = table.walk::<false>(table.start(entry, input, start), input, start);
            }
            if action == table.cold() {
                (action, end) = self.longest_on_a_copy(table, entry, input, start);
            }
            if action != table.skip() {
                return Match { action, start, end };
            }
            from = end;
        }
    }

    /// If a call got a pointer into the lexer, the compiler could keep none of the lexer's fields in registers.
    #[inline(always)]
    pub fn longest_on_a_copy(&mut self, table: &Table<'_>, entry: usize, input: &[u8], start: usize) -> (u32, usize) {
        let mut copy = self.clone();
        let found = copy.longest(table, entry, input, start);
        *self = copy;
        found
    }

    /// The action and the end of the longest match at `start`, of an error for one character, or of the end.
    #[cold]
    #[inline(never)]
    pub fn longest(&mut self, table: &Table<'_>, entry: usize, input: &[u8], start: usize) -> (u32, usize) {
        self.longest_inline(table, entry, input, start)
    }

    /// [`longest`](Self::longest) for a caller that has no faster way, and whose table is a constant.
    #[inline(always)]
    pub fn longest_inline(&mut self, table: &Table<'_>, entry: usize, input: &[u8], start: usize) -> (u32, usize) {
        if start >= input.len() {
            return (table.end(), start);
        }
        let state = table.start(entry, input, start);
        if start >= self.horizon {
            let (mut action, end) = table.walk::<true>(state, input, start);
            if F::IS_ON {
                action = table.decide(table.choose(action, self.flags.bits()).0, input, end);
            }
            if action != table.cold() {
                return (action, end);
            }
        }
        self.longest_with_facts(table, state, input, start)
    }

    /// Like [`longest`](Self::longest), for an input that may go on.
    ///
    /// # Errors
    /// If more input could change the match: a state that has to be decided first, or 0 if any byte may do.
    pub fn longest_so_far(
        &mut self,
        table: &Table<'_>,
        entry: usize,
        input: &[u8],
        start: usize,
    ) -> Result<(u32, usize), usize> {
        if start >= input.len() {
            return Err(0);
        }
        let mut found = self.longest(table, entry, input, start);
        // A plain walk does not note that it has met the end, and reads a little past its token.
        if self.cut_short == 0 && input.len() - found.1 <= 2 * SLACK {
            found = self.longest_with_facts(table, table.start(entry, input, start), input, start);
        }
        self.take_cut_short().map_or(Ok(found), Err)
    }

    /// Whether a scan has met the end of the input while it was undecided.
    #[inline(always)]
    pub fn is_cut_short(&self) -> bool {
        self.cut_short != 0
    }

    /// For an input that may go on: the state of such a scan. It has not really failed, so all facts are dropped.
    pub fn take_cut_short(&mut self) -> Option<usize> {
        if self.cut_short == 0 { None } else { Some(mem::replace(self, self.blank()).cut_short as usize) }
    }

    /// An offset past all that was read for a token that ends at `end`, if its scan has consulted the memo.
    ///
    /// The facts rest on long scans, which end by the horizon, and on short ones. Either may have run a short lookahead.
    pub fn reach(&self, end: usize) -> usize {
        self.horizon.max(self.facts.at.max(end) + SLACK + 1) + SLACK + 1
    }

    /// Brings the facts to `start`, unless they are further on.
    fn catch_up(&mut self, table: &Table<'_>, input: &[u8], start: usize) {
        let detour = self.facts.at.saturating_sub(start).min(u32::MAX as usize);
        self.detours = self.detours.saturating_add(detour as u32);
        // Once the detours have cost as much as one more long scan, that scan is the cheaper way.
        if start >= self.horizon || self.detours as u64 > (self.horizon - start) as u64 {
            (self.facts, self.detours, self.premises) = (Facts::none(start), 0, F::default());
        }
        while self.facts.at < start {
            self.facts.advance(table, self.flags, input);
        }
    }

    fn longest_with_facts(&mut self, table: &Table<'_>, mut state: usize, input: &[u8], start: usize) -> (u32, usize) {
        self.catch_up(table, input, start);
        let mut facts = self.facts.clone();
        let first_known = facts.at;
        let (mut action, mut end) = (table.error, start + width_of(input[start], table.is_text));
        // The state at the end of the match, and the flags but for which the match might have been longer.
        let (mut at, mut failing, mut premises, flags) = (start, 0, 0, self.flags);
        loop {
            // A scan past the horizon follows even the rules that are off, to find out how far the fast paths have read.
            if F::IS_ON && start < self.horizon {
                if let (0, asked) = table.pass(state, flags.bits()) {
                    (state, premises) = (0, premises | asked);
                }
            }
            let fails = state == 0 || (at == facts.at && facts.has(table, state, false));
            if fails && at >= end {
                break;
            }
            if at == input.len() {
                if table.is_open(state, flags.bits()) {
                    self.cut_short = state as u32;
                }
                break;
            }
            state = table.step(state, input[at]);
            at += 1;
            if facts.at < at {
                facts.advance(table, flags, input);
            }
            let (verdict, asked) = choose(table, table.verdict(state), flags);
            let verdict = self.run_tests(table, verdict, &mut facts, input, at);
            premises |= asked;
            if verdict != table.cold() {
                (action, end, premises) = (verdict, at, 0);
            }
            // If the match gets no longer, this state fails from here on. If it does, these facts are replaced.
            if at == end.max(first_known) {
                self.facts.clone_from(&facts);
                failing = state;
            }
        }
        if at < first_known {
            self.facts = facts;
        } else if failing != 0 && (premises == 0 || at > end + SLACK) {
            // A short scan is cheap to repeat. Its premises would make a change of flags drop the facts of the long ones.
            self.facts.add(table, failing, false);
            self.premises.set(self.premises.bits() | premises);
        }
        if at > end + SLACK {
            self.horizon = self.horizon.max(at);
        }
        (action, end)
    }

    /// The action of a verdict for a match that ends at `at`, however far its lookaheads have to read.
    pub fn decide(&mut self, table: &Table<'_>, verdict: u32, input: &[u8], at: usize) -> u32 {
        let verdict = choose(table, verdict, self.flags).0;
        if table.test(verdict).is_none() {
            return verdict;
        }
        self.catch_up(table, input, at);
        let mut facts = self.facts.clone();
        let action = self.run_tests(table, verdict, &mut facts, input, at);
        self.facts = facts;
        action
    }

    /// Like `decide`, with facts that are at `at` or further on. The answers of the lookaheads are added to them.
    #[inline]
    fn run_tests(&mut self, table: &Table<'_>, mut verdict: u32, facts: &mut Facts<B>, input: &[u8], at: usize) -> u32 {
        while let Some(&[look, yes, no]) = table.test(verdict) {
            let (mut state, mut ahead) = (look as usize, at);
            while ahead < facts.at && !table.is_decided(state) {
                state = table.step(state, input[ahead]);
                ahead += 1;
            }
            let holds = self.look(table, state, facts.clone(), input);
            facts.add(table, state, holds);
            verdict = if holds { yes } else { no };
        }
        verdict
    }

    /// Whether a lookahead holds that is in `state` at the offset of the facts.
    fn look(&mut self, table: &Table<'_>, mut state: usize, mut facts: Facts<B>, input: &[u8]) -> bool {
        let from = facts.at;
        let holds = loop {
            if state == 0 || facts.has(table, state, false) {
                break false;
            }
            if state == table.holds || facts.has(table, state, true) {
                break true;
            }
            if facts.at == input.len() {
                self.cut_short = state as u32;
                break table.verdict(state) != table.cold();
            }
            state = table.step(state, input[facts.at]);
            facts.advance(table, self.flags, input);
        };
        if facts.at > from + SLACK {
            self.horizon = self.horizon.max(facts.at);
        }
        holds
    }
}
