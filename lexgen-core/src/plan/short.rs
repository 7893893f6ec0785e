//! Tokens that their first two bytes decide, in a table in place of a tree of branches.

use super::{ByteSet, View};
use crate::automata::dfa::DEAD;
use crate::ids::Interner;

/// An entry is an action times 4 plus the token's length, or 0 if two bytes do not decide it.
pub(crate) struct Short {
    /// The row for each first byte. Row 0 is all zeros.
    pub(crate) row_of: [u8; 256],
    /// The column for each second byte, and last for the end of the input.
    pub(crate) column_of: [u8; 257],
    pub(crate) rows: Vec<Vec<u32>>,
    /// First bytes that need nothing else.
    pub(super) complete: ByteSet,
}

impl Short {
    pub(super) fn find(view: View, taken: ByteSet) -> Option<Self> {
        let mut rows: Interner<Vec<u32>> = Interner::with(vec![0; 257]);
        let (mut row_of, mut complete) = ([0; 256], ByteSet::default());
        for first in taken.or(ByteSet::HIGH).complement().bytes() {
            let state = view.step(view.root, first);
            let alone = view.action(state).map_or(0, |action| action.0 * 4 + 1);
            let entry = |second: u8| -> u32 {
                match view.step(state, second) {
                    DEAD => alone,
                    _ if second >= 0x80 => 0,
                    next => view.last_action(next).map_or(0, |action| action.0 * 4 + 2),
                }
            };
            let row: Vec<u32> = if state == DEAD { continue } else { (0..=255).map(entry).chain([alone]).collect() };
            // A byte that mostly starts longer tokens, as a digit does, is better left to the code.
            let open =
                (0..=255).filter(|&second| row[usize::from(second)] == 0 && view.step(state, second) != DEAD).count();
            if (open == 0 || (open <= 12 && row.iter().any(|entry| entry % 4 == 2)))
                && !view.machine.minimal.row(state).contains(&state)
            {
                row_of[usize::from(first)] = rows.intern(&row) as u8;
                if !row.contains(&0) {
                    complete.add(first);
                }
            }
        }
        let mut columns: Interner<Vec<u32>> = Interner::default();
        let column_of =
            std::array::from_fn(|second| columns.intern(&rows.items.iter().map(|row| row[second]).collect()) as u8);
        let rows: Vec<Vec<u32>> =
            (0..rows.items.len()).map(|row| columns.items.iter().map(|column| column[row]).collect()).collect();
        (rows.len() > 2 && columns.items.len() <= 256).then_some(Self { row_of, column_of, rows, complete })
    }
}
