//! Rows of punctuation and single digits, which a window looks up as it does keywords.

use super::{CASE, Words};
use crate::automata::dfa::DEAD;
use crate::ids::{ActionId, StateId};
use crate::plan::{ByteSet, View};

impl Words {
    /// Finds the digits that lie within words and are tokens alone. Most numbers in programs are such.
    pub(super) fn add_digits(&mut self, view: View, anchored: ByteSet) -> Vec<(Vec<u8>, ActionId)> {
        let mut keys: Vec<(Vec<u8>, ActionId)> = Vec::new();
        for byte in self.bytes.minus(anchored).bytes().filter(u8::is_ascii_digit) {
            let state = view.step(view.root, byte);
            let is_taken = self.simple.contains_key(&byte) || (self.fold && self.bytes.has(byte ^ CASE));
            if let Some(action) = view.token(state).filter(|_| !is_taken) {
                let continuing = view.continuing(state).minus(self.bytes);
                self.simple.insert(byte, (view.machine.actions.cold(), continuing));
                self.digits.add(byte);
                keys.push((vec![byte], action));
            }
        }
        keys
    }

    /// Finds the bytes that make up tokens of two to four signs, and gives all tokens made of them.
    /// Any other row of signs is several tokens, or the start of one, and is left to direct code.
    pub(super) fn add_signs(&mut self, view: View) -> Vec<(Vec<u8>, ActionId)> {
        const LONGEST: usize = 4;
        let dfa = &view.machine.minimal;
        // Folded, a sign must not look like another sign, or like a word.
        let clashes = |byte: u8| self.fold && (self.bytes.has(byte ^ CASE) || self.simple.contains_key(&(byte ^ CASE)));
        let singles = ByteSet::of(|byte| {
            byte.is_ascii_punctuation() && !self.bytes.has(byte) && self.simple.contains_key(&byte) && !clashes(byte)
        });
        // What can start a comment or a string is better found out early, by the byte after it.
        let opens_a_loop = |state: StateId| dfa.row(state).contains(&state);
        let is_brief = |&byte: &u8| {
            let state = view.step(view.root, byte);
            !opens_a_loop(state)
                && singles.bytes().all(|next| view.step(state, next) == DEAD || !opens_a_loop(view.step(state, next)))
        };
        let spell = |signs: ByteSet| -> Vec<(Vec<u8>, StateId)> {
            let mut rows: Vec<(Vec<u8>, StateId)> = vec![(Vec::new(), view.root)];
            let mut done: usize = 0;
            while let Some((row, state)) =
                rows.get(done).filter(|(row, _)| row.len() < LONGEST && rows.len() < 500).cloned()
            {
                let longer = signs.bytes().map(|byte| ([&row[..], &[byte]].concat(), view.step(state, byte)));
                rows.extend(longer.filter(|(_, next)| *next != DEAD));
                done += 1;
            }
            rows.retain(|(row, state)| !row.is_empty() && view.token(*state).is_some());
            rows
        };
        let candidates = singles.bytes().filter(is_brief).collect::<Vec<u8>>();
        let long: Vec<u8> = spell(ByteSet::of(|byte| candidates.contains(&byte)))
            .into_iter()
            .filter(|(row, _)| row.len() > 1)
            .flat_map(|(row, _)| row)
            .collect();
        self.signs = ByteSet::of(|byte| long.contains(&byte));
        let rows = spell(self.signs);
        for byte in self.signs.bytes() {
            let states: Vec<StateId> = rows.iter().filter(|(row, _)| row[0] == byte).map(|row| row.1).collect();
            let continuing =
                ByteSet::of(|next| states.iter().any(|&state| view.step(state, next) != DEAD)).minus(self.signs);
            self.simple.insert(byte, (view.machine.actions.cold(), continuing));
        }
        rows.into_iter().filter_map(|(row, state)| Some((row, view.action(state)?))).collect()
    }
}
