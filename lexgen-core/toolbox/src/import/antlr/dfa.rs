//! A deterministic automaton that is found by a search, and patterns for the texts that lead to its states.

use super::expr::{Count, Expr};
use super::simulate::Symbol;
use lexgen_automata::classes::Classes;
use lexgen_automata::dfa::{self, DEAD};
use lexgen_automata::eliminate::{END, Edges, Expression, START, eliminate};
use lexgen_automata::ids::StateId;
use lexgen_automata::minimize::minimize;
use lexgen_automata::pattern::Set;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A search gives up after this many states.
const MOST_STATES: usize = 5000;
/// A pattern that is larger than this, or comes from more states, is of no use to a reader.
const MOST_SIZE: usize = 3000;
const MOST_WRITTEN_STATES: usize = 150;

pub(super) struct Dfa<S> {
    /// The states that the search has met, with the start first.
    pub(super) states: Vec<S>,
    /// The edges between those states. The dead state comes first here, so each number is one more than the index in `states`.
    automaton: dfa::Dfa,
}

impl<S: Clone + Ord> Dfa<S> {
    /// `step` may tell characters apart only by `sets`, and gives `None` where the search should not go on. The result is
    /// `None` if there are too many states.
    pub(super) fn search(sets: &[Set], start: S, mut step: impl FnMut(&S, Symbol) -> Option<S>) -> Option<Self> {
        let classes = Rc::new(Classes::new(&Set::all_chars(), sets));
        let mut automaton = dfa::Dfa::new(Rc::clone(&classes));
        (automaton.table, automaton.labels, automaton.starts) = (vec![DEAD; classes.len()], vec![0], vec![StateId(1)]);
        let mut numbers: BTreeMap<S, StateId> = BTreeMap::from([(start.clone(), StateId(1))]);
        let mut states: Vec<S> = vec![start];
        while let Some(state) = states.get(automaton.len() - 1).cloned() {
            for class in &classes.members {
                automaton.table.push(step(&state, Symbol::Char(class.ranges()[0].0)).map_or(DEAD, |target| {
                    *numbers.entry(target).or_insert_with_key(|target| {
                        states.push(target.clone());
                        StateId::new(states.len())
                    })
                }));
            }
            automaton.labels.push(0);
            if states.len() > MOST_STATES {
                return None;
            }
        }
        Some(Self { states, automaton })
    }

    /// A pattern for the texts that lead to a state that `accepts`, or `None` if it is too large.
    pub(super) fn pattern(&self, accepts: impl Fn(&S) -> bool) -> Option<Expr> {
        let labels: Vec<u32> = [0].into_iter().chain(self.states.iter().map(|state| accepts(state).into())).collect();
        let minimal = minimize(&self.automaton, &labels);
        if minimal.starts[0] == DEAD {
            return Some(Expr::NOTHING);
        }
        if minimal.len() - 1 > MOST_WRITTEN_STATES {
            return None;
        }
        let mut edges = Edges::from([((START, minimal.starts[0].index()), Expr::EMPTY)]);
        for state in minimal.states() {
            let edge = |(set, target): (Set, StateId)| ((state.index(), target.index()), Expr::set(set));
            edges.extend(minimal.edges(state).into_iter().map(edge));
            if minimal.label(state) != 0 {
                edges.insert((state.index(), END), Expr::EMPTY);
            }
        }
        eliminate(edges, MOST_SIZE)
    }
}

impl Expression for Expr {
    fn size(&self) -> usize {
        Expr::size(self)
    }

    fn through(before: &Self, round: Option<&Self>, after: &Self) -> Self {
        let rounds = round.map_or(Expr::EMPTY, |round| round.clone().repeat(Count::Star, false));
        then(then(before.clone(), &rounds), after)
    }

    fn or(direct: Self, detour: Self) -> Self {
        if direct == Expr::EMPTY {
            detour.repeat(Count::Optional, false)
        } else if detour == Expr::EMPTY {
            direct.repeat(Count::Optional, false)
        } else {
            Expr::alt([direct, detour])
        }
    }
}

/// One after the other, with neighbouring texts joined and with `x x*` as `x+`.
fn then(first: Expr, second: &Expr) -> Expr {
    let mut parts: Vec<Expr> = first.sequence().to_vec();
    for part in second.sequence() {
        match (parts.last_mut(), part) {
            (Some(Expr::Text { text, .. }), Expr::Text { text: more, .. }) => *text += more,
            (Some(last), Expr::Repeat { body, count: Count::Star, .. }) if *last == **body => {
                *last = last.clone().repeat(Count::Plus, false);
            }
            _ => parts.push(part.clone()),
        }
    }
    Expr::seq(parts)
}
