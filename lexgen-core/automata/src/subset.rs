//! Subset construction (Rabin and Scott, 1959): a DFA state for each reachable set of NFA states.
//!
//! Each set is visited once, and its moves are gathered for all symbol classes in one pass over its
//! edges. The number of sets can be exponential in the size of the NFA, so it runs under a budget.

use crate::classes::Classes;
use crate::dfa::{DEAD, Dfa};
use crate::ids::{ClassId, Interner, Map, NfaId, StateId};
use crate::limits::{Budget, Excess};
use crate::nfa::{Closure, Nfa};
use crate::order::Order;
use std::rc::Rc;

/// What makes two sets the same state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Identity {
    /// The same members, as in the textbook.
    Members,
    /// The same members among those that read or accept. The others cannot make a difference.
    Important,
    /// The same important members in the same order of preference, cut after the first that
    /// accepts. The last match of such a DFA is the one that a backtracking matcher finds first.
    Preferred,
}

#[derive(Clone, Debug)]
pub struct Subsets {
    /// Its labels index `accepts`.
    pub dfa: Dfa,
    /// The NFA states that each DFA state stands for.
    pub sets: Vec<Rc<[NfaId]>>,
    /// Sorted lists of accept tags. The first is empty.
    pub accepts: Vec<Vec<u32>>,
}

impl Subsets {
    pub fn tags(&self, state: StateId) -> &[u32] {
        &self.accepts[self.dfa.label(state) as usize]
    }
}

/// A construction that was given up.
#[derive(Debug)]
pub struct Blowup {
    pub excess: Excess,
    /// The sets found until then, from which to tell who is to blame.
    pub sets: Vec<Rc<[NfaId]>>,
}

impl From<Blowup> for Excess {
    fn from(blowup: Blowup) -> Excess {
        blowup.excess
    }
}

/// The DFA has one start state for each list in `starts`.
pub fn determinize(
    nfa: &Nfa,
    starts: &[Vec<NfaId>],
    identity: Identity,
    budget: &mut Budget,
) -> Result<Subsets, Blowup> {
    let mut builder = Builder {
        nfa,
        identity,
        budget,
        closure: Closure::new(nfa),
        sets: Interner::with(Rc::from([])),
        by_seeds: Map::default(),
    };
    let mut dfa = Dfa::new(Rc::new(Classes::new(&nfa.alphabet.all(), &nfa.sets.items)));
    let outcome = builder.explore(starts, &mut dfa);
    let sets = builder.sets.items;
    if let Err(excess) = outcome {
        return Err(Blowup { excess, sets });
    }
    let mut accepts: Interner<Vec<u32>> = Interner::with(Vec::new());
    for set in &sets {
        let mut tags: Vec<u32> = set.iter().filter_map(|state| nfa.states[state.index()].accept).collect();
        tags.order();
        tags.dedup();
        dfa.labels.push(accepts.intern(&tags) as u32);
    }
    Ok(Subsets { dfa, sets, accepts: accepts.items })
}

struct Builder<'a> {
    nfa: &'a Nfa,
    identity: Identity,
    budget: &'a mut Budget,
    closure: Closure,
    sets: Interner<Rc<[NfaId]>>,
    /// Saves computing the closure of the same targets again.
    by_seeds: Map<Vec<NfaId>, StateId>,
}

impl Builder<'_> {
    fn explore(&mut self, starts: &[Vec<NfaId>], dfa: &mut Dfa) -> Result<(), Excess> {
        let classes_in: Vec<Vec<ClassId>> = self.nfa.sets.items.iter().map(|set| dfa.classes.within(set)).collect();
        for seeds in starts {
            dfa.starts.push(self.state(seeds)?);
        }
        let mut moves: Vec<Vec<NfaId>> = vec![Vec::new(); dfa.classes.len()];
        let mut done: usize = 0;
        while let Some(set) = self.sets.items.get(done).cloned() {
            done += 1;
            for state in set.iter() {
                for &(label, target) in &self.nfa.states[state.index()].edges {
                    self.budget.spend(classes_in[label.index()].len().div_ceil(2))?;
                    for class in &classes_in[label.index()] {
                        moves[class.index()].push(target);
                    }
                }
            }
            self.budget.spend(moves.len() / 2)?;
            let mut last: (&[NfaId], StateId) = (&[], DEAD);
            for seeds in &moves {
                if !seeds.is_empty() && seeds != last.0 {
                    last = (seeds, self.state(seeds)?);
                }
                dfa.table.push(if seeds.is_empty() { DEAD } else { last.1 });
            }
            moves.iter_mut().for_each(Vec::clear);
        }
        Ok(())
    }

    fn state(&mut self, seeds: &[NfaId]) -> Result<StateId, Excess> {
        if let Some(&state) = self.by_seeds.get(seeds) {
            return Ok(state);
        }
        let states = &self.nfa.states;
        let mut set = self.closure.of(self.nfa, seeds);
        self.budget.spend(set.len() * 2)?;
        if self.identity != Identity::Members {
            set.retain(|state| !states[state.index()].edges.is_empty() || states[state.index()].accept.is_some());
        }
        if self.identity != Identity::Preferred {
            set.sort_unstable();
        } else if let Some(first) = set.iter().position(|state| states[state.index()].accept.is_some()) {
            set.truncate(first + 1);
        }
        let state = StateId::new(self.sets.intern(&Rc::from(set)));
        self.budget.allow_states(state.index())?;
        self.by_seeds.insert(seeds.to_vec(), state);
        Ok(state)
    }
}
