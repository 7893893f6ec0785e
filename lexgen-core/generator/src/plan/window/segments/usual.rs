//! Finds the usual action of each first byte, and the marks that give more segments one.
//!
//! A *mark* is a set of bytes. The marks that a segment holds after its first byte pick a *row* of the lookup, with one
//! bit for each mark. If `:` is a mark, `loop` is looked up in row 0 and `loop:` in row 1, so `l` can usually start a
//! name in the one and a label in the other.

use super::{BROKEN, Edge, Segments};
use crate::ids::{ActionId, Interner};
use crate::plan::ByteSet;
use crate::plan::window::Usual;
use lexgen_automata::order::Order;
use std::cmp::Reverse;

/// A set of bytes that tells a rare token has at most so many, and at most so many such sets are tried.
const MOST_TELLING_BYTES: usize = 2;
const MOST_TELLING_SETS: usize = 6;
/// Each mark doubles the rows of the lookup.
const MOST_MARKS: usize = 3;
/// What a mark has to add to the score. In source code that takes a class of names, and in data the digits will do.
const LEAST_GAIN_IN_CODE: usize = 16;
const LEAST_GAIN_IN_DATA: usize = 8;
/// A first byte starts a class of names if this many bytes lead on from it along one edge.
const FEWEST_NAME_BYTES: usize = 16;
/// One byte that starts a class of names, such as a sigil, counts as much as the ten digits.
const SIGIL_WEIGHT: usize = 10;

/// The rows of `bytes`: each combination of marks that one of them has.
pub(in crate::plan::window) fn rows(marks: &[ByteSet], bytes: ByteSet) -> impl Iterator<Item = usize> {
    (0..1 << marks.len()).filter(move |&row: &usize| {
        let mut in_row = bytes;
        for (bit, &mark) in marks.iter().enumerate() {
            in_row = if row & (1 << bit) != 0 { in_row.and(mark) } else { in_row.minus(mark) };
        }
        !in_row.is_empty()
    })
}

impl Segments<'_> {
    /// The usual actions, by row and first byte.
    pub(in crate::plan::window) fn usual(&self, marks: &[ByteSet]) -> Vec<[Usual; 256]> {
        let mut table: Vec<[Usual; 256]> = vec![[Usual::default(); 256]; 1 << marks.len()];
        for &first in &self.firsts {
            for (row, usual) in table.iter_mut().zip(self.usual_from(marks, first)) {
                for byte in first.bytes.bytes() {
                    row[usize::from(byte)] = usual;
                }
            }
        }
        table
    }

    /// The row of a segment that is just one of these first bytes. The later bytes of a character can be marked.
    pub(in crate::plan::window) fn first_row(&self, marks: &[ByteSet], bytes: ByteSet) -> usize {
        if self.are_wide(bytes) { rows(marks, ByteSet::HIGH).next().unwrap_or(0) } else { 0 }
    }

    /// For each row, what the segments that start along `first` usually are.
    fn usual_from(&self, marks: &[ByteSet], first: Edge) -> Vec<Usual> {
        let mut by_row: Vec<Option<Usual>> = vec![None; 1 << marks.len()];
        // A breadth-first search over pairs of a node and a row.
        let mut seen: Interner<(usize, usize)> = Interner::with((first.target, self.first_row(marks, first.bytes)));
        let mut done: usize = 0;
        while let Some(&(index, row)) = seen.items.get(done) {
            let node = &self.nodes[index];
            done += 1;
            if let (true, Some(end)) = (node.is_common, node.end) {
                let known = by_row[row].get_or_insert(end);
                known.unless = known.unless.or(end.unless);
                if known.action != end.action {
                    known.action = None;
                }
            }
            for edge in &node.edges {
                for more in rows(marks, edge.bytes) {
                    seen.intern(&(edge.target, row | more));
                }
            }
        }
        // A byte with no common node behind it, such as `(`, is usually the token that it is on its own.
        by_row[0] = by_row[0].or(self.nodes[first.target].end);
        by_row.into_iter().map(|usual| usual.filter(|usual| usual.action.is_some()).unwrap_or_default()).collect()
    }

    /// The few bytes by which some common segments leave the way of most others, as `~` does for `[a-z]+~[a-z]+~` among symbols
    /// that may hold any sign. A segment without one of those is no such rare token.
    pub(in crate::plan::window) fn telling_bytes(&self) -> Vec<ByteSet> {
        let common = self.nodes.iter().filter(|node| node.is_common).flat_map(|node| &node.edges);
        let narrow = common.filter(|edge| edge.target != BROKEN && edge.bytes.len() <= MOST_TELLING_BYTES);
        let mut distinct: Interner<ByteSet> = Interner::default();
        narrow.for_each(|edge| _ = distinct.intern(&edge.bytes));
        distinct.items.into_iter().take(MOST_TELLING_SETS).collect()
    }

    /// Picks marks greedily. Each costs every token a few instructions, so it has to serve a whole class of tokens.
    pub(in crate::plan::window) fn best_marks(&self, candidates: &[ByteSet]) -> Vec<ByteSet> {
        let least_gain = if self.may_be_data() { LEAST_GAIN_IN_DATA } else { LEAST_GAIN_IN_CODE };
        let mut marks: Vec<ByteSet> = Vec::new();
        let mut score = self.score(&marks);
        while marks.len() < MOST_MARKS {
            let score_with = |mark: ByteSet| self.score(&[&marks[..], &[mark]].concat());
            // The fewer bytes a mark has, the fewer segments it sends to a row that may not serve them.
            let ranked = candidates.iter().map(|&mark| (score_with(mark), Reverse(mark.len()), mark));
            let Some((best_score, _, mark)) = ranked.max() else { break };
            if best_score < score + least_gain {
                break;
            }
            score = best_score;
            marks.push(mark);
        }
        marks
    }

    /// How much the lookup serves with these marks: the distinct usual actions of each first byte, summed.
    fn score(&self, marks: &[ByteSet]) -> usize {
        let mut score = 0;
        for &first in &self.firsts {
            let mut actions: Vec<ActionId> =
                self.usual_from(marks, first).iter().filter_map(|usual| usual.action).collect();
            actions.order();
            actions.dedup();
            let is_for_names = |edge: &Edge| edge.target != BROKEN && edge.bytes.len() >= FEWEST_NAME_BYTES;
            let mut weight = first.bytes.minus(ByteSet::HIGH).len();
            if self.nodes[first.target].edges.iter().any(is_for_names) {
                weight = weight.max(SIGIL_WEIGHT);
            }
            score += actions.len() * weight;
        }
        score
    }
}
