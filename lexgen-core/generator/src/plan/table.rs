//! Compresses the minimal DFA into the format that `lexgen_runtime::scan::table` reads.
//!
//! 1. Classes of bytes that no state tells apart are merged into one column.
//! 2. Each row is written as its difference from a similar one. The state after the `i` of `if` is like that of a name,
//!    so its row has that default and a single entry, for `f`.
//! 3. The rows are laid over each other, so that the entries of one fill the gaps of others.
//!
//! States inside characters may instead get *ranged* rows, which come after all the others.

use super::questions::Questions;
use crate::ids::{Interner, StateId};
use crate::machine::{Machine, Verdict};
use crate::spec::{Backend, Grammar};
use lexgen_automata::dfa::{DEAD, Dfa, reachable, reaches_cycle};
use lexgen_automata::order::Order;
use lexgen_runtime::errors::recover::Unfinished;

/// A cell holds a value above a check of this many bits.
const CHECK_BITS: u32 = 9;
/// An offset has to fit into the value of a cell.
const MOST_CELLS: usize = 1 << (u32::BITS - CHECK_BITS);
/// The cells of a row after the first, which holds its default.
const VERDICT_CELL: usize = 1;
const MEMO_CELL: usize = 2;
const FIRST_ENTRY_CELL: usize = 3;
/// No row has more cells than this.
const WIDEST_ROW: usize = FIRST_ENTRY_CELL + 257;

/// The data of `lexgen_runtime::scan::table::Table`, which describes the fields.
pub struct Tables {
    pub(crate) classes: [u8; 256],
    pub(crate) cells: Vec<u8>,
    pub(crate) first_ranged: Option<usize>,
    pub(crate) starts: Vec<[u32; 3]>,
    pub(crate) tests: Vec<[u32; 3]>,
    pub(crate) tracked: Vec<u32>,
    pub(crate) holds: usize,
    pub(crate) behind: Vec<[u32; 2]>,
    pub(crate) first_test: u32,
    pub(crate) first_choice: u32,
    pub(crate) questions: Questions,
    pub(crate) skips_bom: bool,
    /// Where the row of each state is.
    pub(crate) offsets: Vec<u32>,
    /// The number of each of the machine's verdicts.
    pub(crate) verdicts: Vec<u32>,
}

/// The row of a state.
#[derive(Clone)]
struct Row {
    /// The state whose row is asked for the columns that have no entry here.
    default: StateId,
    /// Each column in which the row differs from its default, and the next state there.
    entries: Vec<(usize, StateId)>,
}

/// The last byte of each range, and where the range leads.
type Ranges = Vec<(u8, StateId)>;

impl Tables {
    /// `None` if they would be too large for their format.
    pub fn new(grammar: &Grammar, machine: &Machine) -> Option<Self> {
        let dfa = &machine.minimal;
        let (columns, classes) = distinct_columns(dfa);
        let holds = dfa.states().find(|&state| {
            machine.verdict(state) == Verdict::Holds && dfa.row(state).iter().all(|&next| next == state)
        });
        let is_tracked = unbounded(machine, holds);
        let is_hot = grammar.options.backend == Backend::Table;
        let ranged = if is_hot { Vec::new() } else { ranged_rows(dfa) };
        let mut is_placed: Vec<bool> = vec![true; dfa.len()];
        for (state, _) in &ranged {
            is_placed[state.index()] = false;
        }
        let rows = sparse_rows(dfa, &columns, &is_placed, is_hot);
        let mut offsets = place(&rows, &is_placed, &is_tracked)?;
        // A row may be asked for any column, so the cells have to reach this far past the last row.
        let last_asked = offsets.iter().max().map_or(0, |&last| last as usize) + FIRST_ENTRY_CELL + columns.len();
        let mut top = last_asked;
        for (state, ranges) in &ranged {
            // A ranged row only uses its first cell for a bit of the memo. Without one, it overlaps the row before.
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
        let (verdicts, tests) = number_verdicts(machine, &offsets, first_test);

        let mut cells: Vec<u32> = Vec::new();
        let mut put = |at: usize, value: u32, check: usize| {
            cells.resize(cells.len().max(at + 1), 0);
            cells[at] = (value << CHECK_BITS) | check as u32;
        };
        for (state, row) in dfa.states().zip(&rows).filter(|(state, _)| is_placed[state.index()]) {
            let offset = offsets[state.index()] as usize;
            put(offset, offsets[row.default.index()], 0);
            put(offset + VERDICT_CELL, verdicts[dfa.label(state) as usize], 0);
            if let Ok(bit) = tracked.binary_search(&(offset as u32)) {
                put(offset + MEMO_CELL, bit as u32, 0);
            }
            for &(column, next) in &row.entries {
                put(offset + FIRST_ENTRY_CELL + column, offsets[next.index()], column + 1);
            }
        }
        put(last_asked, 0, 0);
        for (state, ranges) in &ranged {
            let offset = offsets[state.index()] as usize;
            if let Ok(bit) = tracked.binary_search(&(offset as u32)) {
                put(offset, bit as u32, 0);
            }
            put(offset + VERDICT_CELL, verdicts[dfa.label(*state) as usize], 0);
            for (index, &(last, next)) in ranges.iter().enumerate() {
                put(offset + VERDICT_CELL + 1 + index, offsets[next.index()], last.into());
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
            skips_bom: grammar.options.skips_bom,
            first_choice: machine.actions.nth_choice(0).0,
            questions: Questions::new(machine, &verdicts, &offsets),
            offsets,
            verdicts,
        })
    }

    /// The tables as the runtime reads them.
    pub fn for_runtime(&self, error: u32, is_text: bool) -> lexgen_runtime::scan::table::Table<'_> {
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
            first_choice: self.first_choice,
            questions: &self.questions.nodes,
            gates: &self.questions.gates,
            tracked,
            holds: self.holds,
            error,
            is_text,
            skips_bom: self.skips_bom,
        }
    }

    /// The unfinished states as the runtime reads them.
    pub fn unfinished<'a>(&self, states: &'a [super::recovery::Unfinished]) -> Vec<Unfinished<'a>> {
        let offset = |state: StateId| self.offsets[state.index()];
        let mut all: Vec<Unfinished> = Vec::new();
        for known in states {
            let kind = known.kind.map(|kind| kind.0);
            all.push(Unfinished {
                state: offset(known.state),
                round: offset(known.round),
                kind,
                closer: &known.closer,
                ending: &known.ending,
            });
        }
        all.order_by_key(|known| known.state);
        all
    }

    /// How many 64-bit words the memo needs for a bit per tracked state.
    pub(crate) fn memo_words(&self) -> usize {
        // With lookaheads, a state has a second bit for those that are known to hold.
        (self.tracked.len() * if self.tests.is_empty() { 1 } else { 2 }).div_ceil(64)
    }
}

/// The number that the tables have for each verdict, and the tests among them.
fn number_verdicts(machine: &Machine, offsets: &[u32], first_test: u32) -> (Vec<u32>, Vec<[u32; 3]>) {
    let dfa = &machine.minimal;
    let (mut verdicts, mut tests): (Vec<u32>, Vec<[u32; 3]>) = (Vec::new(), Vec::new());
    for &verdict in machine.verdicts.all() {
        verdicts.push(match verdict {
            // Those that are the verdict of a state get the numbers of their choices below.
            Verdict::Nothing | Verdict::Flag { .. } => machine.actions.cold().0,
            Verdict::Holds => machine.actions.end().0,
            Verdict::Win(action) => action,
            Verdict::Test { look, yes, no } => {
                tests.push([offsets[dfa.starts[look].index()], verdicts[yes as usize], verdicts[no as usize]]);
                first_test + tests.len() as u32 - 1
            }
        });
    }
    for (index, choice) in machine.actions.choices.iter().enumerate() {
        verdicts[choice.verdict as usize] = machine.actions.nth_choice(index).0;
    }
    (verdicts, tests)
}

/// What a verdict means for how far a scan can go.
struct Summary {
    /// The start states of the lookaheads that it may run.
    looks: Vec<StateId>,
    always_wins: bool,
}

impl Summary {
    /// For a verdict that becomes one of two others, perhaps by a lookahead.
    fn either(look: Option<StateId>, first: &Self, second: &Self) -> Self {
        let mut looks = [look.as_slice(), &first.looks, &second.looks].concat();
        looks.order();
        looks.dedup();
        Self { looks, always_wins: first.always_wins && second.always_wins }
    }
}

/// The states that the memo has to track: those from which a scan can go on without bound and yet accept nothing, and
/// the states of lookaheads that can go on without bound.
fn unbounded(machine: &Machine, holds: Option<StateId>) -> Vec<bool> {
    let dfa = &machine.minimal;
    let mut summaries: Vec<Summary> = Vec::new();
    for &verdict in machine.verdicts.all() {
        summaries.push(match verdict {
            Verdict::Test { look, yes, no } => {
                Summary::either(Some(dfa.starts[look]), &summaries[yes as usize], &summaries[no as usize])
            }
            Verdict::Flag { off, on, .. } => Summary::either(None, &summaries[off as usize], &summaries[on as usize]),
            other => Summary { looks: Vec::new(), always_wins: matches!(other, Verdict::Win(_)) },
        });
    }
    // The steps that a scan or its lookaheads can take without coming to a result.
    let mut graph = dfa.successors();
    for (state, nexts) in dfa.states().zip(&mut graph) {
        nexts.extend(&summaries[dfa.label(state) as usize].looks);
        nexts.retain(|&next| Some(next) != holds && !summaries[dfa.label(next) as usize].always_wins);
    }
    // The states of lookbehinds have cycles too, but only ever read a few bytes.
    let mut roots: Vec<StateId> = Vec::new();
    for (index, &start) in dfa.starts.iter().enumerate() {
        if machine.situations.behind.iter().all(|&(look, _)| look != index) {
            roots.push(start);
        }
    }
    let cyclic = reaches_cycle(&graph);
    let mut tracked = vec![false; dfa.len()];
    for state in reachable(&dfa.successors(), &roots) {
        tracked[state.index()] = cyclic[state.index()];
    }
    tracked
}

/// Minimization can make classes equal. Gives one class for each distinct column, and the column of each byte.
fn distinct_columns(dfa: &Dfa) -> (Vec<usize>, [u8; 256]) {
    let width = dfa.classes.len();
    // A checksum of each column spares most comparisons.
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
    let mut column_of: Vec<u8> = Vec::new();
    for class in 0..width {
        let first_equal = (0..class).find(|&other| same(other, class)).unwrap_or(class);
        column_of.push(columns.intern(&first_equal) as u8);
    }
    (columns.items, std::array::from_fn(|byte| column_of[dfa.class_of(byte as u8).index()]))
}

/// The states inside characters that do not loop, if there are enough to pay for the code that reads them.
fn ranged_rows(dfa: &Dfa) -> Vec<(StateId, Ranges)> {
    const FEWEST: usize = 32;
    // The classes of the bytes that cannot go on with a character.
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

/// The entries in which the row of `state` differs from that of `other`, unless there are more than `most`.
fn differences(
    dfa: &Dfa,
    columns: &[usize],
    state: StateId,
    other: StateId,
    most: usize,
) -> Option<Vec<(usize, StateId)>> {
    let (own, others) = (dfa.row(state), dfa.row(other));
    let mut found: Vec<(usize, StateId)> = Vec::new();
    // This loop is hot, and an iterator would be slow in an unoptimized macro.
    let mut column = 0;
    while column < columns.len() {
        let class = columns[column];
        if own[class].0 != others[class].0 {
            if found.len() >= most {
                return None;
            }
            found.push((column, own[class]));
        }
        column += 1;
    }
    Some(found)
}

/// Writes each row as its difference from a similar full row, as keywords differ from the identifier.
/// That costs a second lookup, so where the tables are `hot`, the states inside a character do without.
fn sparse_rows(dfa: &Dfa, columns: &[usize], is_placed: &[bool], hot: bool) -> Vec<Row> {
    /// How many of the full rows last used are tried as defaults.
    const CANDIDATES: usize = 12;
    /// A row with no more entries than this neither gets a default nor is remembered as one.
    const SMALL_ROW: usize = 3;
    /// The search for a default ends once it leaves no more entries than this.
    const GOOD_ENOUGH: usize = 2;
    /// From this many states on, size matters more than speed even in hot tables.
    const MANY_STATES: usize = 4000;
    let mut order: Vec<StateId> = dfa.states().skip(1).filter(|state| is_placed[state.index()]).collect();
    // Loops come first, and keep their own rows: they are hot, and what other rows resemble.
    let loops: Vec<bool> = dfa.states().map(|state| dfa.row(state).contains(&state)).collect();
    order.order_by_key(|state| !loops[state.index()]);
    let mut rows: Vec<Row> = vec![Row { default: DEAD, entries: Vec::new() }; dfa.len()];
    let mut is_full: Vec<bool> = vec![false; dfa.len()];
    let mut recent: Vec<StateId> = Vec::new();
    for state in order {
        let entries = differences(dfa, columns, state, DEAD, usize::MAX).unwrap_or_default();
        let size = entries.len();
        let mut best = Row { default: DEAD, entries };
        let stays_full = || {
            loops[state.index()]
                || (hot && dfa.len() < MANY_STATES && (0..0x80).all(|byte| dfa.step(state, byte) == DEAD))
        };
        if size > SMALL_ROW && !stays_full() {
            // A row is often like that of the state which most of its entries lead to. Two samples likely hit that.
            let samples = [size / 3, size / 8].map(|at| best.entries[at].1);
            let full_samples = samples.into_iter().filter(|next| is_full[next.index()]);
            for default in full_samples.chain(recent.iter().rev().copied()) {
                if best.entries.len() <= GOOD_ENOUGH {
                    break;
                }
                // A default has to beat the best so far, and to save a third of the entries.
                let most = (best.entries.len() - 1).min(size * 2 / 3);
                if let Some(entries) = differences(dfa, columns, state, default, most) {
                    best = Row { default, entries };
                }
            }
        }
        is_full[state.index()] = best.default == DEAD;
        if size > SMALL_ROW {
            let used = if best.default == DEAD { state } else { best.default };
            recent.retain(|&other| other != used);
            recent.push(used);
            recent.drain(..recent.len().saturating_sub(CANDIDATES));
        }
        rows[state.index()] = best;
    }
    rows
}

/// Gives each row the first offset where it fits, the fullest row first. `None` if that takes too many cells.
fn place(rows: &[Row], is_placed: &[bool], is_tracked: &[bool]) -> Option<Vec<u32>> {
    /// How far below the top a gap is looked for. This keeps the cost linear.
    const REACH: usize = 320;
    /// A row with no more cells than this may also fill the gaps further down.
    const FEW_CELLS: usize = 4;
    let mut order: Vec<usize> = (1..rows.len()).filter(|&state| is_placed[state]).collect();
    order.order_by_key(|&state| std::cmp::Reverse(rows[state].entries.len()));
    let mut offsets: Vec<u32> = vec![0; rows.len()];
    // The dead state has offset 0, and the cells for its default and its verdict.
    let mut taken: Vec<bool> = vec![true; 2];
    let mut lowest_gap: usize = 0;
    for state in order {
        let header = 0..=if is_tracked[state] { MEMO_CELL } else { VERDICT_CELL };
        let needed: Vec<usize> =
            header.chain(rows[state].entries.iter().map(|&(column, _)| FIRST_ENTRY_CELL + column)).collect();
        let top = taken.len();
        taken.resize(top + WIDEST_ROW, false);
        while lowest_gap < top && (taken[lowest_gap] || taken[lowest_gap + 1]) {
            lowest_gap += 1;
        }
        let mut offset = lowest_gap;
        if needed.len() > FEW_CELLS {
            offset = offset.max(top.saturating_sub(REACH));
        }
        let mut tries: usize = 0;
        while taken[offset] || taken[offset + 1] || needed.iter().any(|&cell| taken[offset + cell]) {
            tries += 1;
            offset = if tries == REACH { (offset + 1).max(top.saturating_sub(REACH)) } else { offset + 1 };
        }
        for &cell in &needed {
            taken[offset + cell] = true;
        }
        taken.truncate(top.max(offset + needed[needed.len() - 1] + 1));
        // Even a small row found no room near the lowest gap, so later rows start above it.
        if tries >= REACH && needed.len() <= FEW_CELLS {
            lowest_gap += 1;
        }
        offsets[state] = offset as u32;
        if taken.len() >= MOST_CELLS {
            return None;
        }
    }
    Some(offsets)
}
