//! A deterministic automaton that is found by a search, and patterns for the texts that lead to its states.

use super::expr::{Count, Expr};
use super::simulate::Symbol;
use lexgen_automata::eliminate::{END, Edges, Expression, START, eliminate};
use lexgen_automata::pattern::Set;
use std::collections::{BTreeMap, BTreeSet};

/// A search gives up after this many states.
const MOST_STATES: usize = 5000;
/// A pattern that is larger than this, or comes from more states, is of no use to a reader.
const MOST_SIZE: usize = 3000;
const MOST_WRITTEN_STATES: usize = 150;

pub(super) struct Dfa<'a, S> {
    classes: &'a [Set],
    /// The first is the start.
    pub(super) states: Vec<S>,
    /// By state and class.
    next: Vec<Vec<Option<usize>>>,
}

impl<'a, S: Clone + Ord> Dfa<'a, S> {
    /// `step` gives `None` where the search should not go on. The result is `None` if there are too many states.
    pub(super) fn search(classes: &'a [Set], start: S, mut step: impl FnMut(&S, Symbol) -> Option<S>) -> Option<Self> {
        let mut indexes: BTreeMap<S, usize> = BTreeMap::from([(start.clone(), 0)]);
        let mut dfa = Self { classes, states: vec![start], next: Vec::new() };
        while let Some(state) = dfa.states.get(dfa.next.len()).cloned() {
            let mut row: Vec<Option<usize>> = Vec::new();
            for class in classes {
                row.push(step(&state, Symbol::Char(class.ranges()[0].0)).map(|target| {
                    *indexes.entry(target).or_insert_with_key(|target| {
                        dfa.states.push(target.clone());
                        dfa.states.len() - 1
                    })
                }));
            }
            dfa.next.push(row);
            if dfa.states.len() > MOST_STATES {
                return None;
            }
        }
        Some(dfa)
    }

    /// A pattern for the texts that lead to a state that `accepts`, or `None` if it is too large.
    pub(super) fn pattern(&self, accepts: impl Fn(&S) -> bool) -> Option<Expr> {
        let accepts: Vec<bool> = self.states.iter().map(accepts).collect();
        let blocks = self.blocks(&accepts)?;
        let Some(first) = blocks[0] else { return Some(Expr::NOTHING) };
        let mut edges = Edges::from([((START, first), Expr::EMPTY)]);
        let mut inner: BTreeSet<usize> = BTreeSet::new();
        for (state, block) in blocks.iter().enumerate() {
            let Some(block) = block.filter(|&block| inner.insert(block)) else { continue };
            let mut sets: BTreeMap<usize, Vec<(u32, u32)>> = BTreeMap::new();
            for (class, target) in self.classes.iter().zip(&self.next[state]) {
                if let Some(target) = target.and_then(|target| blocks[target]) {
                    sets.entry(target).or_default().extend(class.ranges());
                }
            }
            edges.extend(sets.into_iter().map(|(target, ranges)| ((block, target), Expr::set(Set::new(ranges)))));
            if accepts[state] {
                edges.insert((block, END), Expr::EMPTY);
            }
        }
        eliminate(edges, MOST_SIZE)
    }

    /// Numbers the states so that equivalent ones are alike, by Moore's method. One that leads to no match has no number.
    fn blocks(&self, accepts: &[bool]) -> Option<Vec<Option<usize>>> {
        let mut blocks: Vec<Option<usize>> = accepts.iter().map(|accepts| accepts.then_some(0)).collect();
        loop {
            let mut numbers: BTreeMap<(bool, Vec<Option<usize>>), usize> = BTreeMap::new();
            let mut finer: Vec<Option<usize>> = Vec::new();
            for (row, &accepts) in self.next.iter().zip(accepts) {
                let targets: Vec<Option<usize>> = row.iter().map(|target| blocks[(*target)?]).collect();
                let (is_live, fresh) = (accepts || targets.iter().any(Option::is_some), numbers.len());
                finer.push(is_live.then(|| *numbers.entry((accepts, targets)).or_insert(fresh)));
            }
            if numbers.len() > MOST_WRITTEN_STATES {
                return None;
            }
            if finer == blocks {
                return Some(blocks);
            }
            blocks = finer;
        }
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
