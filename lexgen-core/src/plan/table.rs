//! Compresses the minimal DFA into the format that `lexgen_runtime::scan::table` reads.

use crate::automata::dfa::{DEAD, Dfa, reachable, reaches_cycle};
use crate::ids::{Interner, StateId};
use crate::machine::{Machine, Verdict};
use crate::order::Order;
use crate::spec::{Backend, Grammar};

/// Values share a cell with a 9-bit check.
const MOST_CELLS: usize = 1 << 23;

pub(crate) struct Tables {
    pub(crate) classes: [u8; 256],
    pub(crate) cells: Vec<u8>,
    pub(crate) first_ranged: Option<usize>,
    pub(crate) starts: Vec<[u32; 3]>,
    pub(crate) tests: Vec<[u32; 3]>,
    pub(crate) tracked: Vec<u32>,
    pub(crate) holds: usize,
    pub(crate) behind: Vec<[u32; 2]>,
    pub(crate) first_test: u32,
    /// Where the row of each state is.
    pub(crate) offsets: Vec<u32>,
    /// The number of each of the machine's verdicts.
    pub(crate) verdicts: Vec<u32>,
}

/// The row of a state: its default row, and the entries in which it differs from that.
type Row = (StateId, Vec<(usize, StateId)>);

/// The last byte of each range, and where the range leads.
type Ranges = Vec<(u8, StateId)>;

impl Tables {
    /// `None` if they would be too large for their format.
    pub(crate) fn new(grammar: &Grammar, machine: &Machine) -> Option<Self> {
        let dfa = &machine.minimal;
        let (columns, classes) = distinct_columns(dfa);
        let holds = dfa.states().find(|&state| {
            machine.verdict(state) == Verdict::Holds && dfa.row(state).iter().all(|&next| next == state)
        });
        let is_tracked = unbounded(machine, holds);
        let is_hot = grammar.options.backend == Backend::Table;
        let ranged = if is_hot { Vec::new() } else { ranged_rows(dfa) };
        let mut is_placed: Vec<bool> = vec![true; dfa.len()];
        ranged.iter().for_each(|(state, _)| is_placed[state.index()] = false);
        let rows = sparse_rows(dfa, &columns, &is_placed, is_hot);
        let mut offsets = place(&rows, &is_placed, &is_tracked)?;
        // A row may be asked for any class.
        let last_asked = offsets.iter().max().map_or(0, |&last| last as usize) + 3 + columns.len();
        let mut top = last_asked;
        for (state, ranges) in &ranged {
            // The first cell is the last of the row before, unless it has a bit to hold.
            top += usize::from(is_tracked[state.index()]);
            offsets[state.index()] = top as u32;
            top += 1 + ranges.len();
        }
        let mut tracked: Vec<u32> =
            dfa.states().filter(|state| is_tracked[state.index()]).map(|state| offsets[state.index()]).collect();
        tracked.order();

        let first_test = machine.actions.len() as u32;
        if top.max(machine.actions.len() + machine.verdicts.all().len()) >= MOST_CELLS {
            return None;
        }
        let (mut verdicts, mut tests): (Vec<u32>, Vec<[u32; 3]>) = (Vec::new(), Vec::new());
        for &verdict in machine.verdicts.all() {
            verdicts.push(match verdict {
                Verdict::Nothing => machine.actions.cold().0,
                Verdict::Holds => machine.actions.end().0,
                Verdict::Win(action) => action,
                Verdict::Test { look, yes, no } => {
                    tests.push([offsets[dfa.starts[look].index()], verdicts[yes as usize], verdicts[no as usize]]);
                    first_test + tests.len() as u32 - 1
                }
            });
        }

        let mut cells: Vec<u32> = Vec::new();
        let mut put = |at: usize, value: u32, check: usize| {
            cells.resize(cells.len().max(at + 1), 0);
            cells[at] = value << 9 | check as u32;
        };
        for (state, (default, entries)) in dfa.states().zip(&rows).filter(|(state, _)| is_placed[state.index()]) {
            let offset = offsets[state.index()];
            put(offset as usize, offsets[default.index()], 0);
            put(offset as usize + 1, verdicts[dfa.label(state) as usize], 0);
            if let Ok(bit) = tracked.binary_search(&offset) {
                put(offset as usize + 2, bit as u32, 0);
            }
            entries
                .iter()
                .for_each(|&(class, next)| put(offset as usize + 3 + class, offsets[next.index()], class + 1));
        }
        put(last_asked, 0, 0);
        for (state, ranges) in &ranged {
            let offset = offsets[state.index()] as usize;
            if let Ok(bit) = tracked.binary_search(&(offset as u32)) {
                put(offset, bit as u32, 0);
            }
            put(offset + 1, verdicts[dfa.label(*state) as usize], 0);
            for (index, &(last, next)) in ranges.iter().enumerate() {
                put(offset + 2 + index, offsets[next.index()], last.into());
            }
        }
        let start = |mode: &[StateId]| -> [u32; 3] { std::array::from_fn(|context| offsets[mode[context].index()]) };
        Some(Self {
            classes,
            cells: cells.into_iter().flat_map(u32::to_le_bytes).collect(),
            first_ranged: (!ranged.is_empty()).then_some(last_asked),
            starts: dfa.starts.chunks(3).take(machine.token_starts() / 3).map(start).collect(),
            tests,
            tracked,
            holds: holds.map_or(0, |state| offsets[state.index()] as usize),
            behind: machine
                .situations
                .behind
                .iter()
                .map(|&(look, reach)| [offsets[dfa.starts[look].index()], reach])
                .collect(),
            first_test,
            offsets,
            verdicts,
        })
    }

    /// The tables as the runtime reads them.
    #[cfg(any(test, feature = "toolbox"))]
    pub(crate) fn for_runtime(&self, error: u32, is_text: bool) -> lexgen_runtime::scan::table::Table<'_> {
        let Self { classes, cells, starts, behind, tests, tracked, .. } = self;
        lexgen_runtime::scan::table::Table {
            classes,
            cells,
            is_packed: false,
            first_ranged: self.first_ranged.unwrap_or(usize::MAX),
            starts,
            behind,
            tests,
            first_test: self.first_test,
            tracked,
            holds: self.holds,
            error,
            is_text,
        }
    }

    /// The words of the memo's set of bits.
    pub(crate) fn memo_words(&self) -> usize {
        // With lookaheads, a state has a second bit for those that are known to hold.
        (self.tracked.len() * if self.tests.is_empty() { 1 } else { 2 }).div_ceil(64)
    }
}

/// The states from which a scan can go on without bound and yet accept nothing, and the states of
/// lookaheads that can go on without bound.
fn unbounded(machine: &Machine, holds: Option<StateId>) -> Vec<bool> {
    let dfa = &machine.minimal;
    // For each verdict: the lookaheads that it may run, and whether it always finds a winner.
    let mut summaries: Vec<(Vec<StateId>, bool)> = Vec::new();
    for &verdict in machine.verdicts.all() {
        summaries.push(match verdict {
            Verdict::Test { look, yes, no } => {
                let (yes, no) = (&summaries[yes as usize], &summaries[no as usize]);
                let mut looks = [&[dfa.starts[look]], &yes.0[..], &no.0[..]].concat();
                looks.order();
                looks.dedup();
                (looks, no.1)
            }
            other => (Vec::new(), matches!(other, Verdict::Win(_))),
        });
    }
    let mut graph = dfa.successors();
    for (state, nexts) in dfa.states().zip(&mut graph) {
        nexts.extend(&summaries[dfa.label(state) as usize].0);
        nexts.retain(|&next| Some(next) != holds && !summaries[dfa.label(next) as usize].1);
    }
    // The states of lookbehinds run in circles too, but never beside a scan.
    let is_ahead = |&(index, _): &(usize, &StateId)| machine.situations.behind.iter().all(|behind| behind.0 != index);
    let roots: Vec<StateId> = dfa.starts.iter().enumerate().filter(is_ahead).map(|start| *start.1).collect();
    let (cyclic, mut tracked) = (reaches_cycle(&graph), vec![false; dfa.len()]);
    reachable(&dfa.successors(), &roots).iter().for_each(|state| tracked[state.index()] = cyclic[state.index()]);
    tracked
}

/// Minimization can make classes equal. Gives one of each kind, and the kind of each byte.
fn distinct_columns(dfa: &Dfa) -> (Vec<usize>, [u8; 256]) {
    let width = dfa.classes.len();
    let mut sums: Vec<u64> = vec![0; width];
    for row in dfa.table.chunks(width) {
        let mut class = 0;
        while class < width {
            sums[class] = sums[class].wrapping_mul(0x0100_0000_01B3).wrapping_add(row[class].0 as u64);
            class += 1;
        }
    }
    let same = |a: usize, b: usize| sums[a] == sums[b] && dfa.table.chunks(width).all(|row| row[a] == row[b]);
    let mut columns: Interner<usize> = Interner::default();
    let kinds: Vec<usize> = (0..width)
        .map(|class| columns.intern(&(0..class).find(|&other| same(other, class)).unwrap_or(class)))
        .collect();
    (columns.items, std::array::from_fn(|byte| kinds[dfa.class_of(byte as u8).index()] as u8))
}

/// The states inside characters that do not loop, if there are enough to pay for the code that reads them.
fn ranged_rows(dfa: &Dfa) -> Vec<(StateId, Ranges)> {
    const FEWEST: usize = 32;
    let mut outer: Vec<usize> = (0..0x80).chain(0xC0..=0xFF).map(|byte| dfa.class_of(byte).index()).collect();
    outer.dedup();
    let mut rows: Vec<(StateId, Ranges)> = Vec::new();
    for state in dfa.states().skip(1) {
        if outer.iter().all(|&class| dfa.row(state)[class] == DEAD) {
            let is_last = |&byte: &u8| byte == 0xBF || dfa.step(state, byte) != dfa.step(state, byte + 1);
            let ranges: Ranges = (0x80..=0xBF).filter(is_last).map(|last| (last, dfa.step(state, last))).collect();
            if ranges.iter().any(|range| range.1 != DEAD) && ranges.iter().all(|range| range.1 != state) {
                rows.push((state, ranges));
            }
        }
    }
    if rows.len() < FEWEST { Vec::new() } else { rows }
}

/// Writes each row as its difference from a similar full row, as keywords differ from the identifier.
/// That costs a second lookup, so where the tables are `hot`, the states inside a character do without.
fn sparse_rows(dfa: &Dfa, columns: &[usize], is_placed: &[bool], hot: bool) -> Vec<Row> {
    const CANDIDATES: usize = 12;
    let differences = |a: StateId, b: StateId, most: usize| -> Option<Vec<(usize, StateId)>> {
        let (a, b) = (dfa.row(a), dfa.row(b));
        let mut found: Vec<(usize, StateId)> = Vec::new();
        let mut class = 0;
        while class < columns.len() {
            if a[columns[class]].0 != b[columns[class]].0 {
                if found.len() >= most {
                    return None;
                }
                found.push((class, a[columns[class]]));
            }
            class += 1;
        }
        Some(found)
    };
    let mut order: Vec<StateId> = dfa.states().skip(1).filter(|state| is_placed[state.index()]).collect();
    // Loops come first, and keep their own rows: they are hot, and what other rows resemble.
    let loops: Vec<bool> = dfa.states().map(|state| dfa.row(state).contains(&state)).collect();
    order.order_by_key(|state| !loops[state.index()]);
    let mut rows: Vec<Row> = vec![(DEAD, Vec::new()); dfa.len()];
    let mut is_full: Vec<bool> = vec![false; dfa.len()];
    let mut recent: Vec<StateId> = Vec::new();
    for state in order {
        let mut best: Row = (DEAD, differences(state, DEAD, usize::MAX).unwrap_or_default());
        let size = best.1.len();
        let is_inside = || (0..0x80).all(|byte| dfa.step(state, byte) == DEAD);
        if size > 3 && !dfa.row(state).contains(&state) && !(hot && dfa.len() < 4000 && is_inside()) {
            let usual = [best.1[size / 3].1, best.1[size / 8].1].into_iter().filter(|next| is_full[next.index()]);
            for other in usual.chain(recent.iter().rev().copied()) {
                if best.1.len() > 2 {
                    best = differences(state, other, (best.1.len() - 1).min(size * 2 / 3))
                        .map_or(best, |found| (other, found));
                }
            }
        }
        is_full[state.index()] = best.0 == DEAD;
        if size > 3 {
            let used = if best.0 == DEAD { state } else { best.0 };
            recent.retain(|&other| other != used);
            recent.push(used);
            recent.drain(..recent.len().saturating_sub(CANDIDATES));
        }
        rows[state.index()] = best;
    }
    rows
}

/// Gives each row the first offset where it fits, the fuller first.
fn place(rows: &[Row], is_placed: &[bool], is_tracked: &[bool]) -> Option<Vec<u32>> {
    /// How far below the top a gap is looked for. This keeps the cost linear.
    const REACH: usize = 320;
    let mut order: Vec<usize> = (1..rows.len()).filter(|&state| is_placed[state]).collect();
    order.order_by_key(|&state| std::cmp::Reverse(rows[state].1.len()));
    let mut offsets: Vec<u32> = vec![0; rows.len()];
    let mut taken: Vec<bool> = vec![true; 2];
    let mut lowest_gap: usize = 0;
    for state in order {
        let header = 0..2 + usize::from(is_tracked[state]);
        let needed: Vec<usize> = header.chain(rows[state].1.iter().map(|entry| entry.0 + 3)).collect();
        let top = taken.len();
        taken.resize(top + 260, false);
        while lowest_gap < top && (taken[lowest_gap] || taken[lowest_gap + 1]) {
            lowest_gap += 1;
        }
        let mut offset = lowest_gap;
        if needed.len() > 4 {
            offset = offset.max(top.saturating_sub(REACH));
        }
        let mut tries: usize = 0;
        while taken[offset] || taken[offset + 1] || needed.iter().any(|&cell| taken[offset + cell]) {
            tries += 1;
            offset = if tries == REACH { (offset + 1).max(top.saturating_sub(REACH)) } else { offset + 1 };
        }
        needed.iter().for_each(|&cell| taken[offset + cell] = true);
        taken.truncate(top.max(offset + needed[needed.len() - 1] + 1));
        if tries >= REACH && needed.len() <= 4 {
            lowest_gap += 1;
        }
        offsets[state] = offset as u32;
        if taken.len() >= MOST_CELLS {
            return None;
        }
    }
    Some(offsets)
}
