//! From a deterministic automaton to an expression, by taking out one state after the other (Brzozowski and McCluskey, 1963).
//!
//! Each edge carries an expression. The paths through a state are replaced by edges that go round it, until only the
//! edge from [`START`] to [`END`] is left. The state that adds the least goes first. The result can still be exponentially
//! large, so both its size and the work are bounded.

use crate::ids::Map;
use std::collections::{BTreeMap, BTreeSet};

/// The ends of all paths. No edge leads to the first, and none leaves the second.
pub const START: usize = usize::MAX;
pub const END: usize = usize::MAX - 1;

/// The budget of work: how many times the largest allowed size all expressions that are made may have together.
const MOST_COPIES: usize = 200;
/// Expressions count as equally short if their sizes differ by less than this.
const GRAIN: usize = 256;

/// What stands on an edge.
pub trait Expression: Sized {
    fn size(&self) -> usize;

    /// `before`, then `round` any number of times, then `after`.
    fn through(before: &Self, round: Option<&Self>, after: &Self) -> Self;

    /// Either. Where both match at one place of a text, the match of `detour` is the longer one.
    fn or(direct: Self, detour: Self) -> Self;
}

/// By source and target.
pub type Edges<E> = BTreeMap<(usize, usize), E>;

/// The expression for all paths. It is `None` if there is no path, if the expression would be larger than `most_size`, or if
/// the work would be out of proportion to that size. Each state has to lie on a path.
pub fn eliminate<E: Expression>(edges: Edges<E>, most_size: usize) -> Option<E> {
    let mut graph = Graph { edges: Edges::new(), around: Map::default(), size: 0 };
    edges.into_iter().for_each(|((from, to), expression)| graph.add(from, to, expression));
    // Each edge ends up in the result, so their sum tells early that it will be too large.
    let most_at_once = most_size.saturating_add(graph.size);
    let mut work_left = most_at_once.saturating_mul(MOST_COPIES);
    let mut queue: BTreeSet<Rank> = graph.around.keys().filter_map(|&state| graph.rank(state)).collect();
    while let Some(Rank { state, .. }) = queue.pop_first() {
        let round = graph.remove(state, state);
        let sources: Vec<usize> = graph.around[&state].sources.iter().copied().collect();
        let targets: Vec<usize> = graph.edges.range((state, 0)..(state + 1, 0)).map(|(&(_, to), _)| to).collect();
        let neighbours = [&sources[..], &targets].concat();
        neighbours.iter().filter_map(|&other| graph.rank(other)).for_each(|rank| _ = queue.remove(&rank));
        let outs: Vec<(usize, E)> = targets.into_iter().filter_map(|to| Some((to, graph.remove(state, to)?))).collect();
        for from in sources {
            let before = graph.remove(from, state)?;
            for (to, after) in &outs {
                let detour = E::through(&before, round.as_ref(), after);
                let joined = match graph.remove(from, *to) {
                    Some(direct) => E::or(direct, detour),
                    None => detour,
                };
                if joined.size() > most_size || graph.size > most_at_once {
                    return None;
                }
                work_left = work_left.checked_sub(1 + joined.size())?;
                graph.add(from, *to, joined);
            }
        }
        queue.extend(neighbours.iter().filter_map(|&other| graph.rank(other)));
    }
    graph.remove(START, END)
}

/// The number and the size of some edges.
#[derive(Clone, Copy, Default)]
struct Sum {
    count: usize,
    size: usize,
}

/// The edges of a state.
#[derive(Default)]
struct Around {
    ins: Sum,
    outs: Sum,
    round: Sum,
    /// The other states that have an edge to it.
    sources: BTreeSet<usize>,
}

/// The state with the lowest rank is taken out next.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// By how much the expressions grow.
    growth: usize,
    /// Short expressions are joined first. Else one long chain would be copied for each of its links.
    length: usize,
    state: usize,
}

struct Graph<E> {
    edges: Edges<E>,
    around: Map<usize, Around>,
    /// Of all edges together.
    size: usize,
}

impl<E: Expression> Graph<E> {
    /// Changes each sum that counts the edge between these states.
    fn count(&mut self, from: usize, to: usize, change: impl Fn(&mut Sum)) {
        if from == to {
            change(&mut self.around.entry(from).or_default().round);
        } else {
            change(&mut self.around.entry(from).or_default().outs);
            change(&mut self.around.entry(to).or_default().ins);
        }
    }

    fn add(&mut self, from: usize, to: usize, expression: E) {
        let size = expression.size();
        self.count(from, to, |sum| *sum = Sum { count: sum.count + 1, size: sum.size + size });
        self.around.entry(to).or_default().sources.extend((from != to).then_some(from));
        self.size += size;
        self.edges.insert((from, to), expression);
    }

    fn remove(&mut self, from: usize, to: usize) -> Option<E> {
        let expression = self.edges.remove(&(from, to))?;
        let size = expression.size();
        self.count(from, to, |sum| *sum = Sum { count: sum.count - 1, size: sum.size - size });
        self.around.entry(to).or_default().sources.remove(&from);
        self.size -= size;
        Some(expression)
    }

    /// `None` for the ends of all paths, which stay.
    fn rank(&self, state: usize) -> Option<Rank> {
        let Around { ins, outs, round, .. } = self.around.get(&state).filter(|_| state != START && state != END)?;
        let old = ins.size + outs.size + round.size;
        let new = ins.size * outs.count + outs.size * ins.count + round.size * ins.count * outs.count;
        Some(Rank { growth: new.saturating_sub(old), length: old / GRAIN, state })
    }
}
