//! The budget of an export.
//!
//! Ordering the kinds of a mode takes a pass over its automaton for each, and each token that opens a mode repeats the ways
//! out of it. A spec for which that grows too far gets an error, as it would for an automaton that is too large.

use lexgen_automata::limits::{Budget, Excess, Limits};
use std::cell::{Cell, RefCell};

/// A step of the budget is worth this many entries of a table, or bytes of a regex.
const ENTRIES_PER_STEP: usize = 8;

pub(super) struct Work {
    budget: RefCell<Budget>,
    excess: Cell<Option<Excess>>,
}

impl Work {
    pub(super) fn new(limits: Limits) -> Self {
        Self { budget: RefCell::new(Budget::new(limits)), excess: Cell::new(None) }
    }

    /// Pays for going through this many entries or bytes. False once the budget is spent: the result no longer matters then.
    pub(super) fn spend(&self, entries: usize) -> bool {
        if let Err(excess) = self.budget.borrow_mut().spend(entries.div_ceil(ENTRIES_PER_STEP)) {
            self.excess.set(Some(excess));
        }
        self.excess().is_none()
    }

    pub(super) fn excess(&self) -> Option<Excess> {
        self.excess.get()
    }
}
