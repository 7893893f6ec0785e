//! Finds the classes of tokens that have fewer bytes than words do, such as `%rax` or `42`.
//!
//! A window joins `42x` like any word, so the first byte `4` would not tell that a segment is a number. If the letters
//! are *stops* for segments that start with a digit, the lookup misses `42x`, and all the others are numbers. A stop
//! costs a little for each window and nothing for each token.

use super::Cut;
use super::segments::{BROKEN, Edge, Segments};
use crate::ids::Interner;
use crate::plan::ByteSet;
use lexgen_automata::order::Order;

/// Each set of stops costs two bit maps.
const MOST_STOPS: usize = 3;
/// A loop over fewer bytes is no class of names or numbers.
const FEWEST_BYTES: usize = 10;

/// First bytes that share a set of stops.
struct Group {
    firsts: Vec<Edge>,
    stops: ByteSet,
}

/// Pairs of first bytes and their stops.
pub(super) fn find(segments: &Segments, cut: &Cut) -> Vec<(ByteSet, ByteSet)> {
    let (infixes, _) = cut.infixes;
    let within_words = cut.words.or(cut.suffixes).or(infixes).or(ByteSet::HIGH);
    let mut groups: Vec<Group> = Vec::new();
    for &first in segments.firsts.iter().filter(|first| first.bytes.and(ByteSet::HIGH).is_empty()) {
        let Some(stops) = stops_for(segments, first.target, within_words) else { continue };
        match groups.iter_mut().find(|group| group.admits(segments, first.target, stops, within_words)) {
            Some(group) => {
                group.firsts.push(first);
                group.stops = group.stops.or(stops);
            }
            None => groups.push(Group { firsts: vec![first], stops }),
        }
    }
    groups.order_by_key(|group| std::cmp::Reverse(union(&group.firsts).len()));
    groups.iter().take(MOST_STOPS).map(|group| (union(&group.firsts), group.stops)).collect()
}

impl Group {
    /// Whether the node `first` with its `stops` can join, without any member's loops losing a byte.
    fn admits(&self, segments: &Segments, first: usize, stops: ByteSet, within_words: ByteSet) -> bool {
        let both = stops.or(self.stops);
        let loses_nothing = |node: usize, own: ByteSet| kept(segments, node, both) == kept(segments, node, own);
        stops.minus(within_words) == self.stops.minus(within_words)
            && loses_nothing(first, stops)
            && self.firsts.iter().all(|member| loses_nothing(member.target, self.stops))
    }
}

/// Stops that keep every segment from the node `first` unbroken, if it needs some and they leave a class of tokens.
fn stops_for(segments: &Segments, first: usize, within_words: ByteSet) -> Option<ByteSet> {
    let mut stops = union(edges_behind(segments, first, ByteSet::default()).filter(|edge| edge.target == BROKEN));
    // If the same bytes go on in one place and break in another, as in `1e5`, or if tokens often stand before one
    // of them, only the first loop is kept.
    if kept(segments, first, stops) < FEWEST_BYTES || !stops.minus(within_words).is_empty() {
        let run = first_loop(segments, first);
        stops = union(edges_behind(segments, first, run.complement())).minus(run);
    }
    let is_useful = !stops.is_empty() && kept(segments, first, stops) >= FEWEST_BYTES;
    (is_useful && !reach(segments, first, stops).contains(&BROKEN)).then_some(stops)
}

/// The bytes of the narrowest loop, one step after `first`, that is a class of tokens. Empty if there is none.
fn first_loop(segments: &Segments, first: usize) -> ByteSet {
    let loops = segments.nodes[first].edges.iter().map(|edge| loop_bytes(segments, edge.target));
    loops.filter(|run| run.len() >= FEWEST_BYTES).min_by_key(|run| run.len()).unwrap_or_default()
}

/// The bytes that lead from an unbroken node back to it.
fn loop_bytes(segments: &Segments, node: usize) -> ByteSet {
    union(segments.nodes[node].edges.iter().filter(|edge| edge.target == node && node != BROKEN))
}

/// How many bytes the loops behind `first` keep under these stops.
fn kept(segments: &Segments, first: usize, stops: ByteSet) -> usize {
    let mut bytes = ByteSet::default();
    for node in reach(segments, first, stops) {
        bytes = bytes.or(loop_bytes(segments, node));
    }
    bytes.minus(stops).len()
}

/// The nodes that a segment can be in if it starts in `first` and holds none of `stops`.
fn reach(segments: &Segments, first: usize, stops: ByteSet) -> Vec<usize> {
    let mut seen: Interner<usize> = Interner::with(first);
    let mut done: usize = 0;
    while let Some(&node) = seen.items.get(done) {
        for edge in &segments.nodes[node].edges {
            if !edge.bytes.minus(stops).is_empty() {
                seen.intern(&edge.target);
            }
        }
        done += 1;
    }
    seen.items
}

/// The edges that leave the unbroken nodes which `reach` gives.
fn edges_behind<'a>(segments: &'a Segments, first: usize, stops: ByteSet) -> impl Iterator<Item = &'a Edge> {
    let nodes = &segments.nodes;
    reach(segments, first, stops).into_iter().filter(|&node| node != BROKEN).flat_map(|node| &nodes[node].edges)
}

fn union<'a>(edges: impl IntoIterator<Item = &'a Edge>) -> ByteSet {
    edges.into_iter().fold(ByteSet::default(), |all, edge| all.or(edge.bytes))
}
