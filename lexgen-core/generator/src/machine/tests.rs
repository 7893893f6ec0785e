//! The stages against each other, and against slow, plain versions of them.

// The file is a link to that of `lexgen-tests`, so that `cargo package` puts a copy into the crate.
#[path = "rng.rs"]
#[allow(dead_code)]
mod rng;

use crate::Spec;
use crate::ids::{NfaId, StateId};
use crate::machine::Verdict;
use lexgen_automata::dfa::Dfa;
use lexgen_automata::nfa::Nfa;
use rng::{Rng, seeds};
use std::collections::{BTreeMap, BTreeSet};

impl Rng {
    fn pattern(&mut self, depth: usize) -> String {
        if depth == 0 {
            return self.pick(&["\"a\"", "\"b\"", "\"ab\"", "\"é\"", "r\"[^a]\"", "r\"[b-ê]\"", "any"]).to_owned();
        }
        let (a, b) = (self.pattern(depth - 1), self.pattern(depth - 1));
        self.pick(&["(A B)", "(A B)", "(A | B)", "(A*)", "(A+ B)", "(A?)", "(A{2,3})", "(A - B)", "(A & !B)"])
            .replace('A', &a)
            .replace('B', &b)
    }

    fn spec(&mut self) -> Spec {
        let rules: String =
            (0..3).map(|rule| format!("T{rule} = {} {};\n", self.pattern(0), self.pattern(3))).collect();
        Spec::parse("random.lex", &rules).unwrap()
    }
}

fn close(nfa: &Nfa, mut states: BTreeSet<NfaId>) -> BTreeSet<NfaId> {
    loop {
        let more: BTreeSet<NfaId> = states.iter().flat_map(|state| nfa.states[state.index()].epsilon.clone()).collect();
        if more.is_subset(&states) {
            return states;
        }
        states.extend(more);
    }
}

#[test]
fn nfa_dfa_and_minimal_dfa_agree() {
    let mut accepted = 0;
    for seed in seeds(200) {
        let mut rng = Rng(seed);
        let machine = rng.spec().compiled.machine;
        let (nfa, subsets) = (&machine.nfa, &machine.subsets);
        for _ in 0..20 {
            let text: String = (0..8).map(|_| rng.pick(&['a', 'a', 'b', 'b', 'é', '€'])).collect();
            let mut states = close(nfa, [machine.nfa_starts[0]].into());
            let (mut subset, mut minimal) = (subsets.dfa.starts[0], machine.minimal.starts[0]);
            for byte in text.bytes() {
                let edges = states.iter().flat_map(|state| &nfa.states[state.index()].edges);
                states = close(
                    nfa,
                    edges
                        .filter(|edge| nfa.sets.items[edge.0.index()].contains(byte.into()))
                        .map(|edge| edge.1)
                        .collect(),
                );
                (subset, minimal) = (subsets.dfa.step(subset, byte), machine.minimal.step(minimal, byte));
                let tags: Vec<u32> = states.iter().filter_map(|state| nfa.states[state.index()].accept).collect();
                assert_eq!(subsets.tags(subset), tags, "seed {seed} on {text}");
                assert_eq!(
                    machine.verdict(minimal),
                    machine.ties.winner(&tags).map_or(Verdict::Nothing, Verdict::Win),
                    "seed {seed} on {text}"
                );
                accepted += usize::from(!tags.is_empty());
            }
        }
    }
    assert!(accepted > 1000);
}

/// Moore's algorithm: refine by whole rows until nothing changes.
fn count_naively(dfa: &Dfa, mut blocks: Vec<usize>) -> usize {
    let mut count = 0;
    loop {
        let mut numbers: BTreeMap<Vec<usize>, usize> = BTreeMap::new();
        let number = |state: StateId| {
            let next = numbers.len();
            *numbers
                .entry([state].iter().chain(dfa.row(state)).map(|state| blocks[state.index()]).collect())
                .or_insert(next)
        };
        blocks = dfa.states().map(number).collect();
        if std::mem::replace(&mut count, numbers.len()) == numbers.len() {
            return count;
        }
    }
}

#[test]
fn as_many_states_as_a_naive_minimizer_finds() {
    let mut merged = 0;
    for seed in seeds(300).map(|seed| 1000 + seed) {
        let machine = Rng(seed).spec().compiled.machine;
        let dfa = &machine.subsets.dfa;
        let winners = dfa
            .states()
            .map(|state| machine.ties.winner(machine.subsets.tags(state)).map_or(0, |arm| arm as usize + 1));
        assert_eq!(machine.minimal.len(), count_naively(dfa, winners.collect()), "seed {seed}");
        merged += dfa.len() - machine.minimal.len();
    }
    assert!(merged > 1000);
}

#[test]
fn fragments_have_no_edge_into_their_start_or_out_of_their_end() {
    for seed in seeds(100).map(|seed| 2000 + seed) {
        let machine = Rng(seed).spec().compiled.machine;
        for (index, state) in
            machine.nfa.states.iter().enumerate().filter(|(index, _)| !machine.nfa_starts.contains(&NfaId::new(*index)))
        {
            let mut targets = state.epsilon.iter().chain(state.edges.iter().map(|edge| &edge.1)).peekable();
            assert!(state.accept.is_none() || targets.peek().is_none(), "seed {seed}, state {index}");
            assert!(targets.all(|target| !machine.arm_starts.contains(target)), "seed {seed}, state {index}");
        }
    }
}
