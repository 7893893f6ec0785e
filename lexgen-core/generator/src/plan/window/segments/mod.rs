//! The automaton, restricted to the texts that can be segments.
//!
//! A node of this graph is *common* if many texts lead to it, and otherwise *rare*. With names and the keyword `if`:
//!
//! ```text
//! text             node     action
//! i                rare     name
//! if               rare     `if`
//! x, in, ifs, ...  common   name
//! ```
//!
//! If the common nodes behind a first byte agree on an action, that is the byte's *usual* action: here `i` usually
//! starts a name. The texts of the rare nodes are few enough to be listed, and those with another action are keywords.
//!
//! `explore` builds the graph, and `common` finds its common nodes. `usual` and `inside` answer questions about it.

mod common;
mod explore;
mod inside;
mod usual;

pub(super) use usual::rows;

use super::{Cut, Usual};
use crate::ids::StateId;
use crate::plan::{ByteSet, View};

/// The node of all segments that hold more than one token, and so lead the automaton to its dead state.
pub(super) const BROKEN: usize = 0;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// In text, `ByteSet::HIGH` stands for whole characters.
    pub(super) bytes: ByteSet,
    /// The index of the node that the bytes lead to.
    pub(super) target: usize,
}

pub struct Node {
    state: StateId,
    pub edges: Vec<Edge>,
    /// The token of a segment that ends here. `None` if no segment can end here.
    pub(super) end: Option<Usual>,
    pub(super) is_common: bool,
}

pub(super) struct Segments<'a> {
    view: View<'a>,
    /// The state in which names loop.
    looping: StateId,
    pub(super) nodes: Vec<Node>,
    /// The edges for the first byte of a segment.
    pub(super) firsts: Vec<Edge>,
    /// Whether keywords are looked up without regard to case.
    pub(super) fold: bool,
}

impl<'a> Segments<'a> {
    /// The graph of the segments that `cut` makes. It leaves out those that start with a `contextual` byte.
    pub(super) fn explore(view: View<'a>, cut: &Cut, contextual: ByteSet) -> Self {
        let (firsts, nodes) = explore::graph(view, cut, contextual);
        let mut segments = Self { view, looping: cut.looping, nodes, firsts, fold: true };
        // Which nodes are rare depends on folding, and the rare nodes decide on it. So folding is tried first.
        segments.find_common();
        segments.fold = segments.mostly_ignores_case();
        segments.find_common();
        segments
    }

    /// Whether these first bytes all start characters beyond ASCII.
    fn are_wide(&self, bytes: ByteSet) -> bool {
        self.view.text && bytes.minus(ByteSet::HIGH).is_empty()
    }
}
