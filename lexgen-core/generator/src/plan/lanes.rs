//! Turns the first mode's automaton into the transducer of `lexgen_runtime::buffer::lanes`.
//!
//! A row of the transducer is a state of the automaton. Conditions such as `after` choose the start state by the last token,
//! so a state that may yet end as a skip has a row for each category of token before it.

use super::wide::uniform;
use super::{ByteSet, Tuning, View};
use crate::ids::{ActionId, Interner, Map, StateId};
use crate::machine::Machine;
use crate::machine::situations::TRIVIA;
use crate::spec::{Grammar, MAIN};
use lexgen_automata::dfa::{DEAD, reachable, reversed};
use lexgen_runtime::buffer::lanes::{FIRST_ACTION, SKIPPED, STUCK};

/// A row takes a kilobyte. The states that are furthest from the start go without one.
const MOST_ROWS: usize = 768;

/// By byte: the number of the next row times 256, plus a code.
pub(crate) type Row = [u32; 256];

pub struct Transducer {
    pub rows: Vec<Row>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    state: StateId,
    /// The category of the last token, if this one may turn out to be a skip or trivia. Otherwise 0.
    category: u8,
}

/// The row of a token that the transducer cannot follow. It ends at the next byte, as `STUCK`. Lanes start in it.
const LOST: Key = Key { state: DEAD, category: 0 };

struct Builder<'a> {
    view: View<'a>,
    keys: Interner<Key>,
    /// By state: whether a token that is in it may leave the category of the last token as it is.
    may_keep_category: Vec<bool>,
    /// By state: where characters beyond ASCII lead, if the transducer can follow them byte by byte.
    wide_targets: Map<StateId, Option<StateId>>,
    /// By category: the row that each first byte of a token leads to.
    first_rows: Vec<Row>,
}

impl Transducer {
    pub(super) fn new(grammar: &Grammar, machine: &Machine, tuning: &Tuning) -> Self {
        let view = View { machine, tuning, text: grammar.options.text, root: machine.minimal.starts[0] };
        let mut builder = Builder {
            view,
            keys: Interner::with(LOST),
            may_keep_category: states_that_may_keep_the_category(view),
            wide_targets: Map::default(),
            first_rows: Vec::new(),
        };
        for category in 0..machine.situations.examples.len() {
            let row = builder.first_row(category as u8);
            builder.first_rows.push(row);
        }
        let mut rows: Vec<Row> = Vec::new();
        while let Some(&key) = builder.keys.items.get(rows.len()) {
            rows.push(builder.row(key));
        }
        Self { rows }
    }
}

fn states_that_may_keep_the_category(view: View) -> Vec<bool> {
    let (machine, dfa) = (view.machine, &view.machine.minimal);
    let mut found: Vec<bool> = vec![false; dfa.len()];
    if machine.situations.examples.len() == 1 {
        return found;
    }
    let states = || (0..dfa.len()).map(StateId::new);
    let keeps_category = |&state: &StateId| {
        let winners = machine.verdicts.paths(dfa.label(state));
        winners
            .iter()
            .filter_map(|(_, winner)| *winner)
            .any(|action| machine.category_after(ActionId(action)) == TRIVIA)
    };
    let graph: Vec<Vec<StateId>> = states().map(|state| dfa.row(state).to_vec()).collect();
    for state in reachable(&reversed(&graph), &states().filter(keeps_category).collect::<Vec<_>>()) {
        found[state.index()] = true;
    }
    found
}

impl Builder<'_> {
    /// The state after a byte, which is dead if the token has ended. `None` if the transducer cannot tell.
    fn step(&mut self, state: StateId, byte: u8) -> Option<StateId> {
        let view = self.view;
        if !view.text || byte.is_ascii() {
            return Some(view.step(state, byte));
        }
        // If all such characters lead to a state that loops on them, as in a string, each of their bytes may lead there.
        let find = || uniform(view, state).filter(|&target| target == DEAD || uniform(view, target) == Some(target));
        *self.wide_targets.entry(state).or_insert_with(find)
    }

    /// The entry that leads to a state, without a code.
    fn entry(&mut self, state: Option<StateId>, category: u8) -> u32 {
        let Some(state) = state.filter(|&state| state != DEAD) else { return 0 };
        let key = Key { state, category: if self.may_keep_category[state.index()] { category } else { 0 } };
        let row = if self.keys.items.len() < MOST_ROWS { Some(self.keys.intern(&key)) } else { self.keys.find(&key) };
        (row.unwrap_or(0) as u32) << 8
    }

    /// Where each byte leads at the start of a token. It is lost if that depends on the text before it.
    fn first_row(&mut self, category: u8) -> Row {
        let machine = self.view.machine;
        let applies = |&start: &usize| {
            let situation = machine.situations.get(start);
            situation.category == category && !situation.is_same
        };
        let starts: Vec<StateId> =
            machine.starts(MAIN).filter(applies).map(|start| machine.minimal.starts[start]).collect();
        let mut row: Row = [0; 256];
        for byte in 0..=255 {
            let next = self.step(starts[0], byte);
            if starts.iter().all(|&start| self.step(start, byte) == next) {
                row[usize::from(byte)] = self.entry(next, category);
            }
        }
        row
    }

    fn row(&mut self, Key { state, category }: Key) -> Row {
        let machine = self.view.machine;
        let (action, doubts) = match self.view.action(state) {
            None if state != DEAD => self.view.token_unless(state),
            action => (action, ByteSet::default()),
        };
        // The code, and the category from which the next token starts.
        let stuck = (STUCK, category);
        let ended = match action {
            None => stuck,
            Some(action) if action == machine.actions.skip() => (SKIPPED, category),
            Some(action) => {
                let own = machine.category_after(action);
                (action.0 as u8 + FIRST_ACTION, if own == TRIVIA { category } else { own })
            }
        };
        let mut row: Row = [0; 256];
        // Neighbouring bytes mostly lead to the same state, so remembering the last one saves hashing.
        let (mut last_next, mut last_entry) = (None, 0);
        for byte in 0..=255 {
            let next = self.step(state, byte);
            row[usize::from(byte)] = if next == Some(DEAD) {
                let (code, category) = if doubts.has(byte) { stuck } else { ended };
                self.first_rows[usize::from(category)][usize::from(byte)] | u32::from(code)
            } else {
                if next != last_next {
                    (last_next, last_entry) = (next, self.entry(next, category));
                }
                last_entry
            };
        }
        row
    }
}
