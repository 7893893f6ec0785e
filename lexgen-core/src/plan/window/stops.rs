//! Finds the classes of tokens that have fewer bytes than words do, such as `%rax` or `42`.
//!
//! A window joins `%rax.b` or `42x` like any word, so their first byte would not tell what a segment is. A stop takes
//! the segments that hold a wrong byte out, at a cost for each window and none for each token.

use super::Cut;
use super::segments::{BROKEN, Segments};
use crate::ids::Interner;
use crate::order::Order;
use crate::plan::ByteSet;

/// Each costs two maps.
const MOST_STOPS: usize = 3;
/// A loop over fewer bytes is no class of names or numbers.
const FEWEST_BYTES: usize = 10;

/// The nodes that a segment can be in if it starts in `first` and holds none of `stops`.
fn reach(segments: &Segments, first: usize, stops: ByteSet) -> Vec<usize> {
    let (mut seen, mut done): (Interner<usize>, usize) = (Interner::with(first), 0);
    while let Some(&node) = seen.items.get(done) {
        let open = segments.nodes[node].edges.iter().filter(|edge| !edge.0.minus(stops).is_empty());
        open.for_each(|edge| _ = seen.intern(&edge.1));
        done += 1;
    }
    seen.items
}

/// How many bytes the loops behind `first` keep under these stops.
fn kept(segments: &Segments, first: usize, stops: ByteSet) -> usize {
    let loops = |node: usize| segments.nodes[node].edges.iter().filter(move |edge| edge.1 == node && node != BROKEN);
    let bytes = reach(segments, first, stops).into_iter().flat_map(loops);
    union(bytes).minus(stops).len()
}

fn union<'a>(edges: impl Iterator<Item = &'a (ByteSet, usize)>) -> ByteSet {
    edges.fold(ByteSet::default(), |all, edge| all.or(edge.0))
}

/// Pairs of first bytes and their stops.
pub(super) fn find(segments: &Segments, cut: &Cut) -> Vec<(ByteSet, ByteSet)> {
    let within_words = cut.words.or(cut.suffixes).or(cut.infixes.0).or(ByteSet::HIGH);
    let mut found: Vec<(Vec<(ByteSet, usize)>, ByteSet)> = Vec::new();
    for &(bytes, first) in &segments.firsts {
        if bytes.minus(ByteSet::HIGH) != bytes {
            continue;
        }
        let edges = |stops: ByteSet| {
            let nodes = reach(segments, first, stops).into_iter().filter(|&node| node != BROKEN);
            nodes.flat_map(|node| &segments.nodes[node].edges)
        };
        let mut stops = union(edges(ByteSet::default()).filter(|edge| edge.1 == BROKEN));
        // If the same bytes go on in one place and break in another, as in `1e5`, or if tokens often stand before one
        // of them, only the first loop is kept.
        if kept(segments, first, stops) < FEWEST_BYTES || !stops.minus(within_words).is_empty() {
            let nexts = segments.nodes[first].edges.iter().filter(|edge| edge.1 != BROKEN);
            let loops = nexts.map(|next| union(segments.nodes[next.1].edges.iter().filter(|edge| edge.1 == next.1)));
            let run = loops.filter(|run| run.len() >= FEWEST_BYTES).min_by_key(|run| run.len()).unwrap_or_default();
            stops = union(edges(run.complement())).minus(run);
        }
        let own = kept(segments, first, stops);
        if stops.is_empty() || own < FEWEST_BYTES || reach(segments, first, stops).contains(&BROKEN) {
            continue;
        }
        let shares = |(members, known): &&mut (Vec<(ByteSet, usize)>, ByteSet)| {
            let both = stops.or(*known);
            stops.minus(within_words) == known.minus(within_words)
                && kept(segments, first, both) == own
                && members.iter().all(|member| kept(segments, member.1, both) == kept(segments, member.1, *known))
        };
        match found.iter_mut().find(shares) {
            Some((members, known)) => {
                members.push((bytes, first));
                *known = known.or(stops);
            }
            None => found.push((vec![(bytes, first)], stops)),
        }
    }
    let firsts = |members: &[(ByteSet, usize)]| members.iter().fold(ByteSet::default(), |all, first| all.or(first.0));
    found.order_by_key(|(members, _)| std::cmp::Reverse(firsts(members).len()));
    found.iter().take(MOST_STOPS).map(|(members, stops)| (firsts(members), *stops)).collect()
}
