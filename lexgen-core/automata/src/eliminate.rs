//! From a deterministic automaton to an expression, by taking out one state after the other (Brzozowski and McCluskey, 1963).
//!
//! Each edge carries an expression. The paths through a state are replaced by edges that go round it, until only the
//! edge from [`START`] to [`END`] is left. The state that adds the least goes first. The result can still be exponentially large.

use std::collections::{BTreeMap, BTreeSet};

/// The ends of all paths. No edge leads to the first, and none leaves the second.
pub const START: usize = usize::MAX;
pub const END: usize = usize::MAX - 1;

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

/// The expression for all paths, or `None` if there is no path or a part would be larger than `most_size`.
pub fn eliminate<E: Expression>(mut edges: Edges<E>, most_size: usize) -> Option<E> {
    let mut left: BTreeSet<usize> = edges.keys().map(|&(from, _)| from).filter(|&from| from != START).collect();
    while let Some(state) = cheapest(&edges, &left) {
        left.remove(&state);
        let round = edges.remove(&(state, state));
        let sources: Vec<usize> = edges.keys().filter(|(_, to)| *to == state).map(|&(from, _)| from).collect();
        let targets: Vec<usize> = edges.range((state, 0)..(state + 1, 0)).map(|(&(_, to), _)| to).collect();
        let outs: Vec<(usize, E)> =
            targets.into_iter().filter_map(|to| Some((to, edges.remove(&(state, to))?))).collect();
        for from in sources {
            let before = edges.remove(&(from, state))?;
            for (to, after) in &outs {
                let detour = E::through(&before, round.as_ref(), after);
                let joined = match edges.remove(&(from, *to)) {
                    Some(direct) => E::or(direct, detour),
                    None => detour,
                };
                if joined.size() > most_size {
                    return None;
                }
                edges.insert((from, *to), joined);
            }
        }
    }
    edges.remove(&(START, END))
}

/// The number and the size of some edges.
#[derive(Clone, Copy, Default)]
struct Sum {
    count: usize,
    size: usize,
}

/// The edges of a state.
#[derive(Clone, Copy, Default)]
struct Around {
    ins: Sum,
    outs: Sum,
    round: Sum,
}

/// The state among `left` by whose removal the expressions grow the least.
fn cheapest<E: Expression>(edges: &Edges<E>, left: &BTreeSet<usize>) -> Option<usize> {
    let mut around: Vec<Around> = vec![Around::default(); left.last()? + 1];
    for (&(from, to), expression) in edges {
        let size = expression.size();
        let add = |sum: &mut Sum| *sum = Sum { count: sum.count + 1, size: sum.size + size };
        if let Some(source) = around.get_mut(from) {
            add(if from == to { &mut source.round } else { &mut source.outs });
        }
        if let Some(target) = around.get_mut(to).filter(|_| from != to) {
            add(&mut target.ins);
        }
    }
    left.iter().copied().min_by_key(|&state| {
        let Around { ins, outs, round } = around[state];
        let new = ins.size * outs.count + outs.size * ins.count + round.size * ins.count * outs.count;
        new.saturating_sub(ins.size + outs.size + round.size)
    })
}
