//! A set of characters as a trie over their UTF-8 bytes, with equal subtrees shared.

use crate::ids::Interner;
use crate::order::Order;
use crate::pattern::Set;
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

/// The edges of each node. Node 0 is the end, and the last is the root.
pub(super) type Trie = Vec<Vec<(Set, usize)>>;

pub(super) fn trie(set: &Set) -> Trie {
    let chars = set.ranges().iter().filter_map(|&(low, high)| char::from_u32(low).zip(char::from_u32(high)));
    let sequences: Vec<Utf8Sequence> = chars.flat_map(|(low, high)| Utf8Sequences::new(low, high)).collect();
    let mut nodes: Interner<Vec<(Set, usize)>> = Interner::with(Vec::new());
    node(&sequences, 0, &mut nodes);
    nodes.items
}

/// `sequences` are sorted and agree on their first `depth` ranges.
fn node(sequences: &[Utf8Sequence], depth: usize, nodes: &mut Interner<Vec<(Set, usize)>>) -> usize {
    if sequences[0].len() == depth {
        return 0;
    }
    let mut edges: Vec<(usize, (u32, u32))> = Vec::new();
    for same in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
        let range = same[0].as_slice()[depth];
        edges.push((node(same, depth + 1, nodes), (range.start.into(), range.end.into())));
    }
    edges.order();
    let merge = |same: &[(usize, (u32, u32))]| (Set::new(same.iter().map(|edge| edge.1).collect()), same[0].0);
    nodes.intern(&edges.chunk_by(|a, b| a.0 == b.0).map(merge).collect())
}
