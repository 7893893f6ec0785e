//! Puts the tokens that their first two bytes decide into a table, in place of a tree of branches.
//!
//! With the tokens `<`, `<=`, `<<` and `<<=`, the row for `<` has `<=` in the column for `=`. It is undecided in the
//! column for `<`, where a third byte matters, and has `<` in all others.

use super::{ByteSet, View};
use crate::ids::{ActionId, Interner, StateId};
use lexgen_automata::dfa::DEAD;

/// The entry for two bytes that do not decide the token.
const UNDECIDED: u32 = 0;
/// An entry is an action times this, plus the token's length.
const LENGTHS: u32 = 4;
/// One column for each second byte, and a last one for the end of the input.
const COLUMNS: usize = 257;
/// A byte that starts longer tokens with more second bytes than this, as a letter does, is better left to direct code.
const MOST_OPEN: usize = 12;
/// With fewer rows than this, counting the undecided one, a table is no better than branches.
const FEWEST_ROWS: usize = 3;

pub struct Short {
    /// The row for each first byte. Row 0 is all `UNDECIDED`.
    pub row_of: [u8; 256],
    /// The column for each second byte, and last for the end of the input.
    pub(crate) column_of: [u8; COLUMNS],
    pub rows: Vec<Vec<u32>>,
    /// The first bytes whose rows decide every token, and which therefore need no direct code.
    pub(super) complete: ByteSet,
}

impl Short {
    /// The table for the ASCII first bytes that are not `taken`, if it is worth having.
    pub(super) fn find(view: View, taken: ByteSet) -> Option<Self> {
        let mut rows: Interner<Vec<u32>> = Interner::with(vec![UNDECIDED; COLUMNS]);
        let (mut row_of, mut complete) = ([0; 256], ByteSet::default());
        for first in taken.or(ByteSet::HIGH).complement().bytes() {
            let Some(row) = row_for(view, view.step(view.root, first)) else { continue };
            row_of[usize::from(first)] = rows.intern(&row) as u8;
            if !row.contains(&UNDECIDED) {
                complete.add(first);
            }
        }
        // Equal columns are stored once.
        let mut columns: Interner<Vec<u32>> = Interner::default();
        let mut column_of = [0; COLUMNS];
        for (second, column) in column_of.iter_mut().enumerate() {
            *column = columns.intern(&rows.items.iter().map(|row| row[second]).collect()) as u8;
        }
        if rows.items.len() < FEWEST_ROWS || columns.items.len() > 256 {
            return None;
        }
        let rows = (0..rows.items.len()).map(|row| columns.items.iter().map(|column| column[row]).collect()).collect();
        Some(Self { row_of, column_of, rows, complete })
    }
}

/// The row for a first byte that leads to `state`, unless it would decide too little.
fn row_for(view: View, state: StateId) -> Option<Vec<u32>> {
    if state == DEAD || view.machine.minimal.row(state).contains(&state) {
        return None;
    }
    let alone = entry(view.action(state), 1);
    let mut row: Vec<u32> = vec![alone; COLUMNS];
    let (mut open, mut has_pair) = (0, false);
    for second in view.continuing(state).bytes() {
        let action = if second.is_ascii() { view.last_action(view.step(state, second)) } else { None };
        row[usize::from(second)] = entry(action, 2);
        match action {
            Some(_) => has_pair = true,
            None => open += 1,
        }
    }
    (open == 0 || (open <= MOST_OPEN && has_pair)).then_some(row)
}

fn entry(action: Option<ActionId>, length: u32) -> u32 {
    action.map_or(UNDECIDED, |action| action.0 * LENGTHS + length)
}
