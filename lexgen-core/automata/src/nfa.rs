//! Nondeterministic automata with ε-moves.

use crate::ids::{Interner, NfaId, SetId};
use crate::pattern::Set;

/// What the edges of an automaton read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// Bytes, with characters spelled in UTF-8. Scanners run on this.
    Bytes,
    /// Whole characters. People read this.
    Chars,
}

impl Alphabet {
    pub fn all(self) -> Set {
        match self {
            Alphabet::Bytes => Set::all_bytes(),
            Alphabet::Chars => Set::all_chars(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct State {
    /// ε-moves, the preferred one first.
    pub epsilon: Vec<NfaId>,
    pub edges: Vec<(SetId, NfaId)>,
    /// The tag of what is accepted here.
    pub accept: Option<u32>,
}

#[derive(Clone, Debug)]
pub struct Nfa {
    pub alphabet: Alphabet,
    pub states: Vec<State>,
    pub sets: Interner<Set>,
}

impl Nfa {
    pub fn new(alphabet: Alphabet) -> Self {
        Self { alphabet, states: Vec::new(), sets: Interner::default() }
    }

    /// The states that `symbol` leads to from `states`, before any ε-move.
    pub fn moves(&self, states: &[NfaId], symbol: u32) -> Vec<NfaId> {
        let edges = states.iter().flat_map(|state| &self.states[state.index()].edges);
        let mut targets: Vec<NfaId> =
            edges.filter(|(set, _)| self.sets.items[set.index()].contains(symbol)).map(|edge| edge.1).collect();
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    pub fn add_state(&mut self) -> NfaId {
        self.states.push(State::default());
        NfaId::new(self.states.len() - 1)
    }

    pub fn add_epsilon(&mut self, from: NfaId, to: NfaId) {
        self.states[from.index()].epsilon.push(to);
    }

    pub fn add_edge(&mut self, from: NfaId, set: &Set, to: NfaId) {
        let set = SetId::new(self.sets.intern(set));
        self.states[from.index()].edges.push((set, to));
    }
}

/// Computes ε-closures, each in time proportional to its size.
pub struct Closure {
    /// For each state, the last round that reached it.
    seen: Vec<u32>,
    round: u32,
    stack: Vec<NfaId>,
}

impl Closure {
    pub fn new(nfa: &Nfa) -> Self {
        Self { seen: vec![0; nfa.states.len()], round: 0, stack: Vec::new() }
    }

    /// The states that ε-moves reach from `seeds`, in order of preference.
    pub fn of(&mut self, nfa: &Nfa, seeds: &[NfaId]) -> Vec<NfaId> {
        self.round += 1;
        let mut reached: Vec<NfaId> = Vec::new();
        self.stack.extend(seeds.iter().rev());
        while let Some(state) = self.stack.pop() {
            if std::mem::replace(&mut self.seen[state.index()], self.round) != self.round {
                reached.push(state);
                self.stack.extend(nfa.states[state.index()].epsilon.iter().rev());
            }
        }
        reached
    }
}
