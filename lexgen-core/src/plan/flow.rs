//! Turns a graph into nested loops and labelled blocks, so that a state is a place in the code.
//!
//! First every loop gets a single entry, by copying it for each state at which it is entered. The
//! result is laid out along its dominator tree (Ramsey, "Beyond Relooper", 2022): a node with one
//! way in goes where that edge is, and one with several follows a block that they all break out of.

use crate::automata::dfa::{reachable, reversed};
use crate::ids::{Interner, StateId};

/// The code of one copy of a node.
#[derive(Debug)]
pub(crate) struct Block {
    pub(crate) node: usize,
    pub(crate) label: usize,
    pub(crate) is_loop: bool,
    /// One for each successor of the node.
    pub(crate) jumps: Vec<Jump>,
    /// Blocks that follow this one, in order.
    pub(crate) followers: Vec<Block>,
}

#[derive(Debug)]
pub(crate) enum Jump {
    Inline(Box<Block>),
    Break(usize),
    Continue(usize),
    /// There was no room for another copy.
    Cold,
}

impl Block {
    /// Whether some edge has no code.
    pub(crate) fn is_cut_short(&self) -> bool {
        let is_cut =
            |jump: &Jump| matches!(jump, Jump::Cold) || matches!(jump, Jump::Inline(inner) if inner.is_cut_short());
        self.jumps.iter().any(is_cut) || self.followers.iter().any(Self::is_cut_short)
    }
}

/// Node 0 is the entry, and no edge leads to it. There will be at most `most` blocks.
pub(super) fn structure(graph: &[Vec<usize>], most: usize) -> Block {
    let (nodes, edges) = unfold(graph, most);
    let order = reverse_postorder(&edges);
    let mut rank: Vec<usize> = vec![0; edges.len()];
    order.iter().enumerate().for_each(|(index, &copy)| rank[copy] = index);

    let mut layout = Layout {
        nodes,
        entries: vec![0; edges.len()],
        is_loop: vec![false; edges.len()],
        dominator: vec![0; edges.len()],
        edges,
        order,
        rank,
    };
    // Back edges lead to dominators, so one pass over the forward edges finds them all.
    for &from in &layout.order {
        for &to in layout.edges[from].iter().flatten() {
            if layout.rank[to] <= layout.rank[from] {
                layout.is_loop[to] = true;
                continue;
            }
            let (mut a, mut b) = (from, if layout.entries[to] == 0 { from } else { layout.dominator[to] });
            while a != b {
                if layout.rank[a] > layout.rank[b] { a = layout.dominator[a] } else { b = layout.dominator[b] }
            }
            layout.dominator[to] = a;
            layout.entries[to] += 1;
        }
    }
    layout.block(0)
}

struct Layout {
    nodes: Vec<usize>,
    edges: Vec<Vec<Option<usize>>>,
    order: Vec<usize>,
    rank: Vec<usize>,
    /// The number of forward edges into each copy.
    entries: Vec<usize>,
    is_loop: Vec<bool>,
    dominator: Vec<usize>,
}

impl Layout {
    fn block(&self, copy: usize) -> Block {
        let jump = |target: &Option<usize>| match *target {
            None => Jump::Cold,
            Some(to) if self.rank[to] <= self.rank[copy] => Jump::Continue(to),
            Some(to) if self.entries[to] > 1 => Jump::Break(to),
            Some(to) => Jump::Inline(Box::new(self.block(to))),
        };
        let follows = |&&other: &&usize| self.entries[other] > 1 && self.dominator[other] == copy;
        Block {
            node: self.nodes[copy],
            label: copy,
            is_loop: self.is_loop[copy],
            jumps: self.edges[copy].iter().map(jump).collect(),
            followers: self.order.iter().filter(follows).map(|&other| self.block(other)).collect(),
        }
    }
}

/// A loop as it was entered: the loop around it, its entry, and its nodes.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Region {
    outer: usize,
    entry: usize,
    members: Vec<bool>,
}

/// The node of each copy, and the edges between copies.
fn unfold(graph: &[Vec<usize>], most: usize) -> (Vec<usize>, Vec<Vec<Option<usize>>>) {
    let mut regions: Vec<Region> = vec![Region { outer: 0, entry: 0, members: vec![true; graph.len()] }];
    // A copy is a node within the loop around it. If it enters a loop, that is its own region.
    let mut copies: Interner<(usize, usize)> = Interner::with((0, 0));
    let mut edges: Vec<Vec<Option<usize>>> = Vec::new();
    while let Some(&(node, mut region)) = copies.items.get(edges.len()) {
        if let Some(members) = cycle(graph, &regions[region], node) {
            regions.push(Region { outer: region, entry: node, members });
            region = regions.len() - 1;
        }
        let mut copy_of = |&target: &usize| -> Option<usize> {
            let mut around = region;
            while !regions[around].members[target] {
                around = regions[around].outer;
            }
            let key = (target, if regions[around].entry == target { regions[around].outer } else { around });
            (copies.items.len() < most || copies.find(&key).is_some()).then(|| copies.intern(&key))
        };
        edges.push(graph[node].iter().map(&mut copy_of).collect());
    }
    (copies.items.into_iter().map(|copy| copy.0).collect(), edges)
}

/// The nodes that lie on a cycle with `node` inside `region`, not through its entry.
fn cycle(graph: &[Vec<usize>], region: &Region, node: usize) -> Option<Vec<bool>> {
    let inside = |&&target: &&usize| region.members[target] && target != region.entry;
    let within: Vec<Vec<StateId>> =
        graph.iter().map(|targets| targets.iter().filter(inside).map(|&to| StateId::new(to)).collect()).collect();
    let ahead = reachable(&within, &within[node]);
    if !ahead.contains(&StateId::new(node)) {
        return None;
    }
    let behind = reachable(&reversed(&within), &[StateId::new(node)]);
    Some((0..graph.len()).map(StateId::new).map(|other| ahead.contains(&other) && behind.contains(&other)).collect())
}

fn reverse_postorder(edges: &[Vec<Option<usize>>]) -> Vec<usize> {
    fn visit(copy: usize, edges: &[Vec<Option<usize>>], seen: &mut [bool], order: &mut Vec<usize>) {
        if !std::mem::replace(&mut seen[copy], true) {
            edges[copy].iter().rev().flatten().for_each(|&next| visit(next, edges, seen, order));
            order.push(copy);
        }
    }
    let mut order: Vec<usize> = Vec::new();
    visit(0, edges, &mut vec![false; edges.len()], &mut order);
    order.reverse();
    order
}
