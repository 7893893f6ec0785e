//! Turns a graph into nested loops and labelled blocks, so that a state is a place in the code.
//!
//! First every loop gets a single entry, by copying it for each state at which it is entered. The
//! result is laid out along its dominator tree (Ramsey, "Beyond Relooper", 2022): a node with one
//! way in goes where that edge is, and one with several follows a block that they all break out of.
//!
//! With the edges 0 → 1, 0 → 2, 1 → 2 and 2 → 2:
//!
//! ```text
//! 'two: {
//!     node 0: either { node 1: break 'two } or break 'two
//! }
//! 'again: loop { node 2: continue 'again }
//! ```

use crate::ids::{Interner, StateId};
use lexgen_automata::dfa::{reachable, reversed};

/// The code of one copy of a node.
#[derive(Debug)]
pub(crate) struct Block {
    pub(crate) node: usize,
    /// The number of the copy, by which jumps name it.
    pub(crate) label: usize,
    pub(crate) is_loop: bool,
    /// One for each successor of the node.
    pub(crate) jumps: Vec<Jump>,
    /// Blocks that follow this one, in order.
    pub(crate) followers: Vec<Block>,
}

#[derive(Debug)]
pub(crate) enum Jump {
    /// The target has no other way in, so its code goes here.
    Inline(Box<Block>),
    /// Forward, to the follower with this label.
    Break(usize),
    /// Back, to the loop with this label.
    Continue(usize),
    /// There was no room for another copy.
    Cold,
}

impl Block {
    /// Whether some edge has no code.
    pub(crate) fn is_cut_short(&self) -> bool {
        let is_cut = |jump: &Jump| match jump {
            Jump::Cold => true,
            Jump::Inline(inner) => inner.is_cut_short(),
            Jump::Break(_) | Jump::Continue(_) => false,
        };
        self.jumps.iter().any(is_cut) || self.followers.iter().any(Self::is_cut_short)
    }
}

/// Node 0 is the entry, and no edge leads to it. There will be at most `most` blocks.
pub(super) fn structure(graph: &[Vec<usize>], most: usize) -> Block {
    let (nodes, edges) = unfold(graph, most);
    Layout::new(nodes, edges).block(0)
}

/// The graph of copies, with its dominator tree. All but `order` are indexed by copy.
struct Layout {
    /// The node that each is a copy of.
    nodes: Vec<usize>,
    edges: Vec<Vec<Option<usize>>>,
    /// The copies in reverse postorder, in which only the edges that close a loop lead backward.
    order: Vec<usize>,
    /// The place of each copy in `order`.
    rank: Vec<usize>,
    /// The number of forward edges into each copy.
    entries: Vec<usize>,
    is_loop: Vec<bool>,
    /// The last copy that all paths to this one go through.
    dominator: Vec<usize>,
}

impl Layout {
    fn new(nodes: Vec<usize>, edges: Vec<Vec<Option<usize>>>) -> Self {
        let count = edges.len();
        let order = reverse_postorder(&edges);
        let mut rank: Vec<usize> = vec![0; count];
        for (index, &copy) in order.iter().enumerate() {
            rank[copy] = index;
        }
        let (mut entries, mut is_loop, mut dominator) = (vec![0; count], vec![false; count], vec![0; count]);
        // Back edges lead to dominators, so one pass over the forward edges finds the whole tree.
        for &from in &order {
            for &to in edges[from].iter().flatten() {
                if rank[to] <= rank[from] {
                    is_loop[to] = true;
                    continue;
                }
                dominator[to] =
                    if entries[to] == 0 { from } else { common_dominator(&dominator, &rank, from, dominator[to]) };
                entries[to] += 1;
            }
        }
        Self { nodes, edges, order, rank, entries, is_loop, dominator }
    }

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

/// The nearest copy that dominates both `a` and `b`.
fn common_dominator(dominator: &[usize], rank: &[usize], mut a: usize, mut b: usize) -> usize {
    while a != b {
        if rank[a] > rank[b] {
            a = dominator[a];
        } else {
            b = dominator[b];
        }
    }
    a
}

/// A loop, as entered at one of its nodes. Region 0 is the whole graph.
struct Region {
    /// The region around it.
    outer: usize,
    entry: usize,
    /// For each node, whether it is in the loop.
    members: Vec<bool>,
}

/// A node within one region. The entry of a loop counts as within the region around that loop.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct NodeCopy {
    node: usize,
    region: usize,
}

/// Copies nodes until each loop has one entry. Gives the node of each copy, and the edges between copies. An edge is
/// `None` if its target would be more than `most` allows.
fn unfold(graph: &[Vec<usize>], most: usize) -> (Vec<usize>, Vec<Vec<Option<usize>>>) {
    let mut regions: Vec<Region> = vec![Region { outer: 0, entry: 0, members: vec![true; graph.len()] }];
    let mut copies: Interner<NodeCopy> = Interner::with(NodeCopy { node: 0, region: 0 });
    let mut edges: Vec<Vec<Option<usize>>> = Vec::new();
    while let Some(&NodeCopy { node, mut region }) = copies.items.get(edges.len()) {
        if let Some(members) = cycle(graph, &regions[region], node) {
            regions.push(Region { outer: region, entry: node, members });
            region = regions.len() - 1;
        }
        let mut targets: Vec<Option<usize>> = Vec::new();
        for &target in &graph[node] {
            let copy = copy_seen_from(&regions, region, target);
            let has_room = copies.items.len() < most || copies.find(&copy).is_some();
            targets.push(if has_room { Some(copies.intern(&copy)) } else { None });
        }
        edges.push(targets);
    }
    (copies.items.into_iter().map(|copy| copy.node).collect(), edges)
}

/// The copy of `node` that an edge from within `region` leads to: the one in the innermost region that has the node.
fn copy_seen_from(regions: &[Region], mut region: usize, node: usize) -> NodeCopy {
    while !regions[region].members[node] {
        region = regions[region].outer;
    }
    if regions[region].entry == node {
        region = regions[region].outer;
    }
    NodeCopy { node, region }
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
        if seen[copy] {
            return;
        }
        seen[copy] = true;
        for &next in edges[copy].iter().rev().flatten() {
            visit(next, edges, seen, order);
        }
        order.push(copy);
    }
    let mut order: Vec<usize> = Vec::new();
    visit(0, edges, &mut vec![false; edges.len()], &mut order);
    order.reverse();
    order
}
