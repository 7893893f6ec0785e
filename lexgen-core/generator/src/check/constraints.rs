//! What the rest of the input has to be like for a token to end here.
//!
//! A token ends only if no longer match follows, and if its lookaheads come out a certain way.
//! These are constraints on text that is still to be read, and a search keeps them as it goes on.

use crate::ids::StateId;
use crate::machine::{Machine, Verdict};
use lexgen_automata::dfa::{DEAD, Dfa};
use lexgen_automata::order::Order;

/// What the rest of an input must not do, or has to do, for the tokens so far to end where they do.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Constraints {
    /// States of the minimal DFA that must accept nowhere further on, or whose lookahead must fail.
    fails: Vec<StateId>,
    /// States whose lookahead must hold.
    holds: Vec<StateId>,
}

impl Constraints {
    /// These constraints, and that a token ends in `state` with these answers to its lookaheads.
    pub fn and_end(&self, dfa: &Dfa, state: StateId, answers: &[(usize, bool)]) -> Self {
        let mut more = self.clone();
        more.fails.push(state);
        for &(look, answer) in answers {
            if answer { &mut more.holds } else { &mut more.fails }.push(dfa.starts[look]);
        }
        more.tidy()
    }

    fn tidy(mut self) -> Self {
        self.fails.retain(|&state| state != DEAD);
        for states in [&mut self.fails, &mut self.holds] {
            states.order();
            states.dedup();
        }
        self
    }

    /// `None` if `bytes` break one.
    pub fn after(&self, machine: &Machine, bytes: &[u8]) -> Option<Self> {
        let dfa = &machine.minimal;
        let is_sure = |state: StateId| machine.verdict(state) == Verdict::Holds && dfa.is_settled(state);
        let mut next = Self::default();
        for state in self.holds.iter().map(|&state| dfa.run(state, bytes)).filter(|&state| !is_sure(state)) {
            next.holds.push(Some(state).filter(|&state| state != DEAD)?);
        }
        for state in self.fails.iter().map(|&state| dfa.run(state, bytes)) {
            let mut verdict = machine.verdict(state);
            while let Verdict::Test { look, no, .. } = verdict {
                next.fails.push(dfa.starts[look]);
                verdict = machine.verdicts.get(no);
            }
            if matches!(verdict, Verdict::Win(_)) || is_sure(state) {
                return None;
            }
            next.fails.push(state);
        }
        Some(next.tidy())
    }

    /// Whether all are kept if the input ends here.
    pub fn kept_at_end(&self, machine: &Machine) -> bool {
        let holds = |&state: &StateId| machine.verdict(state) == Verdict::Holds;
        self.holds.iter().all(holds) && !self.fails.iter().any(holds)
    }
}
