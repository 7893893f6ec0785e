//! Deterministic automata, as dense tables over symbol classes.

use crate::classes::Classes;
use crate::ids::{ClassId, StateId};
use crate::order::Order;
use crate::pattern::Set;
use std::collections::BTreeMap;
use std::rc::Rc;

/// The state that accepts nothing and that nothing leaves.
pub const DEAD: StateId = StateId(0);

#[derive(Clone, Debug)]
pub struct Dfa {
    pub classes: Rc<Classes>,
    /// The class of each of the first 256 symbols.
    byte_classes: [ClassId; 256],
    width: usize,
    /// The rows, one after the other.
    pub table: Vec<StateId>,
    /// What each state accepts. 0 is nothing; the owner gives the others their meaning.
    pub labels: Vec<u32>,
    pub starts: Vec<StateId>,
}

impl Dfa {
    /// An automaton without states.
    pub fn new(classes: Rc<Classes>) -> Self {
        let byte_classes = std::array::from_fn(|byte| classes.of(byte as u32));
        Self { width: classes.len(), classes, byte_classes, table: Vec::new(), labels: Vec::new(), starts: Vec::new() }
    }

    /// The number of states, the dead one included.
    #[allow(clippy::len_without_is_empty, reason = "an automaton has at least its dead state")]
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + use<> {
        (0..self.len()).map(StateId::new)
    }

    #[inline(always)]
    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.table[state.index() * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn label(&self, state: StateId) -> u32 {
        self.labels[state.index()]
    }

    #[inline(always)]
    pub fn class_of(&self, byte: u8) -> ClassId {
        self.byte_classes[byte as usize]
    }

    #[inline(always)]
    pub fn step(&self, state: StateId, byte: u8) -> StateId {
        self.table[state.index() * self.width + self.class_of(byte).index()]
    }

    /// Like `step`, for a character as well as a byte.
    pub fn step_symbol(&self, state: StateId, symbol: u32) -> StateId {
        self.row(state)[self.classes.of(symbol).index()]
    }

    /// Whether no input leaves this state. That is so for the dead state, and for a lookahead that is sure to hold.
    pub fn is_settled(&self, state: StateId) -> bool {
        self.row(state).iter().all(|&next| next == state)
    }

    pub fn run(&self, state: StateId, bytes: &[u8]) -> StateId {
        bytes.iter().fold(state, |state, &byte| self.step(state, byte))
    }

    /// The edges of `state` to live states, one for each target, in the order of their symbols.
    pub fn edges(&self, state: StateId) -> Vec<(Set, StateId)> {
        let mut ranges: BTreeMap<StateId, Vec<(u32, u32)>> = BTreeMap::new();
        for (members, &target) in self.classes.members.iter().zip(self.row(state)) {
            if target != DEAD {
                ranges.entry(target).or_default().extend(members.ranges());
            }
        }
        let mut edges: Vec<(Set, StateId)> = ranges.into_iter().map(|(to, ranges)| (Set::new(ranges), to)).collect();
        edges.order();
        edges
    }

    /// For each state, the distinct live states that follow it.
    pub fn successors(&self) -> Vec<Vec<StateId>> {
        let mut last_source: Vec<u32> = vec![0; self.len()];
        let of = |state: StateId| -> Vec<StateId> {
            let mut found: Vec<StateId> = Vec::new();
            for &target in self.row(state) {
                if target.0 != 0 && last_source[target.index()] != state.0 {
                    last_source[target.index()] = state.0;
                    found.push(target);
                }
            }
            found
        };
        self.states().map(of).collect()
    }
}

/// The nodes that `graph` reaches from `roots`, those included, breadth first.
pub fn reachable(graph: &[Vec<StateId>], roots: &[StateId]) -> Vec<StateId> {
    let mut seen: Vec<bool> = vec![false; graph.len()];
    let mut order: Vec<StateId> = Vec::new();
    let (mut batch, mut done): (&[StateId], usize) = (roots, 0);
    loop {
        order.extend(batch.iter().filter(|state| !std::mem::replace(&mut seen[state.index()], true)));
        let Some(state) = order.get(done) else { return order };
        (batch, done) = (&graph[state.index()], done + 1);
    }
}

pub fn reversed(graph: &[Vec<StateId>]) -> Vec<Vec<StateId>> {
    let mut sources: Vec<Vec<StateId>> = vec![Vec::new(); graph.len()];
    for (source, targets) in graph.iter().enumerate() {
        for target in targets {
            sources[target.index()].push(StateId::new(source));
        }
    }
    sources
}

/// For each node, whether a path without end starts there. Peels off nodes with no way on.
pub fn reaches_cycle(graph: &[Vec<StateId>]) -> Vec<bool> {
    let sources = reversed(graph);
    let mut ways_on: Vec<usize> = graph.iter().map(Vec::len).collect();
    let mut finite: Vec<usize> = (0..graph.len()).filter(|&node| ways_on[node] == 0).collect();
    while let Some(node) = finite.pop() {
        for source in &sources[node] {
            ways_on[source.index()] -= 1;
            if ways_on[source.index()] == 0 {
                finite.push(source.index());
            }
        }
    }
    ways_on.into_iter().map(|ways| ways > 0).collect()
}
