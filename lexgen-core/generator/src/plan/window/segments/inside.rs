//! Finds the states inside keywords that need no direct code, because the lookup serves their tokens.
//!
//! The state after `whi` is one: it only leads to `while` or to a name. The state after `b` is not, if `b"` starts a
//! string, since the lookup leaves that to direct code.

use super::{Node, Segments};
use crate::ids::StateId;
use crate::plan::ByteSet;
use lexgen_automata::dfa::{DEAD, reachable, reversed};

impl Segments<'_> {
    /// For each state: whether it is inside keywords that start with one of `served`, and nothing else needs it.
    pub(in crate::plan::window) fn inside_keywords(&self, served: ByteSet) -> Vec<bool> {
        // `reachable` takes a graph of states, so here the index of a node poses as a `StateId`.
        let node = |index: StateId| &self.nodes[index.index()];
        let graph: Vec<Vec<StateId>> = self.nodes.iter().map(|node| self.rare_successors(node)).collect();
        let (mut served_firsts, mut other_firsts) = (Vec::new(), Vec::new());
        for first in &self.firsts {
            let firsts = if first.bytes.minus(served).is_empty() { &mut served_firsts } else { &mut other_firsts };
            firsts.push(StateId::new(first.target));
        }
        let inside = reachable(&graph, &served_firsts);
        let exits: Vec<StateId> = inside.iter().copied().filter(|&index| self.has_own_exit(node(index))).collect();
        let before_exits = reachable(&reversed(&graph), &exits);
        let unserved = reachable(&graph, &other_firsts);

        let mut is_inside: Vec<bool> = vec![false; self.view.machine.minimal.len()];
        for index in inside {
            is_inside[node(index).state.index()] = true;
        }
        // Several nodes can share a state, which keeps its code if any of them needs it.
        let common = self.nodes.iter().filter(|node| node.is_common);
        for needed in before_exits.into_iter().chain(unserved).map(node).chain(common) {
            is_inside[needed.state.index()] = false;
        }
        is_inside
    }

    fn rare_successors(&self, node: &Node) -> Vec<StateId> {
        let targets = node.edges.iter().map(|edge| edge.target);
        targets.filter(|&target| !self.nodes[target].is_common).map(StateId::new).collect()
    }

    /// Whether some ASCII byte leads out of the keywords here, and to another state than it does after a name.
    fn has_own_exit(&self, node: &Node) -> bool {
        let mut leaving = node.end.map_or(ByteSet::default(), |end| end.unless);
        for edge in node.edges.iter().filter(|edge| self.nodes[edge.target].is_common) {
            leaving = leaving.or(edge.bytes);
        }
        leaving.minus(ByteSet::HIGH).bytes().any(|byte| {
            let next = self.view.step(node.state, byte);
            next != DEAD && next != self.view.step(self.looping, byte)
        })
    }
}
