//! The automaton, restricted to the texts that can be segments.
//!
//! A node is *common* if many texts lead to it, as to the state of a name. Where the common nodes behind a first byte
//! agree, theirs is that byte's usual action. The texts of the other nodes are few enough to be listed as keywords.

use super::cut::Cut;
use super::representatives::{self, WORD};
use super::{CASE, Usual};
use crate::automata::dfa::{DEAD, reachable, reversed};
use crate::ids::{ActionId, Interner, Map, StateId};
use crate::order::Order;
use crate::plan::wide::after_lead;
use crate::plan::{ByteSet, View};

/// A node is common if one path to it spells more texts than this.
const FEW: usize = 64;
/// The node of all segments that hold more than a token.
pub(super) const BROKEN: usize = 0;

/// How the last byte of a text is joined to the next.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Joint {
    surely: ByteSet,
    maybe: ByteSet,
    is_word: bool,
    /// An infix is only joined if the next byte is, so no segment ends here.
    is_pending: bool,
}

pub(super) struct Node {
    state: StateId,
    /// `ByteSet::HIGH` stands for whole characters in text.
    pub(super) edges: Vec<(ByteSet, usize)>,
    /// What a segment is that ends here. `None` if none does.
    pub(super) end: Option<Usual>,
    pub(super) is_common: bool,
}

pub(super) struct Segments<'a> {
    view: View<'a>,
    looping: StateId,
    pub(super) nodes: Vec<Node>,
    /// The first bytes of segments, and their nodes.
    pub(super) firsts: Vec<(ByteSet, usize)>,
    pub(super) fold: bool,
    /// As in `Cut`.
    pub(super) stops: Vec<(ByteSet, ByteSet)>,
}

/// The marks that some bytes have, each as a row of the lookup and the bytes that have it.
pub(super) fn rows(marks: &[ByteSet], bytes: ByteSet) -> impl Iterator<Item = usize> {
    let part = move |row: usize| {
        (0..marks.len())
            .fold(bytes, |part, at| if row >> at & 1 != 0 { part.and(marks[at]) } else { part.minus(marks[at]) })
    };
    (0..1 << marks.len()).filter(move |&row| !part(row).is_empty())
}

impl<'a> Segments<'a> {
    pub(super) fn explore(view: View<'a>, cut: &Cut, contextual: ByteSet) -> Self {
        let mut joints: Interner<Joint> = Interner::with(Joint::default());
        let mut joint = |byte: u8| {
            let (surely, maybe) = cut.joined_to(byte);
            joints.intern(&Joint { surely, maybe, is_word: cut.words.has(byte), is_pending: false })
        };
        let joint_of: Vec<usize> = (0..=255).map(&mut joint).collect();
        let word = Joint { surely: cut.words.or(cut.suffixes), is_word: true, ..Joint::default() };
        let wide = joints.intern(&Joint { maybe: word.surely.or(cut.infixes.0), ..word });
        let pending = joints.intern(&Joint { maybe: cut.infixes.1, is_pending: true, ..Joint::default() });
        let joins_wide = !cut.wide.is_empty() || cut.representatives.is_some();

        // A node is a state, a joint, and whether it is after the first byte.
        let mut keys: Interner<(StateId, usize, bool)> = Interner::with((DEAD, 0, false));
        let key = |keys: &mut Interner<_>, state: StateId, joint: usize, is_first: bool| -> usize {
            if state == DEAD { BROKEN } else { keys.intern(&(state, joint, is_first)) }
        };
        let mut firsts: Vec<(ByteSet, usize)> = Vec::new();
        let starts_a_word = |byte: u8| match byte {
            WORD => cut.representatives.is_some(),
            _ => {
                (0xC2..=0xF4).contains(&byte)
                    && cut.wide.has(byte)
                    && after_lead(view, view.root, byte) == Some(cut.looping)
            }
        };
        for byte in cut.blanks.or(ByteSet::single(0)).complement().bytes() {
            if view.text && byte >= 0x80 {
                if starts_a_word(byte) && (byte == WORD || !contextual.has(byte)) {
                    add_edge(&mut firsts, byte, key(&mut keys, cut.looping, wide, false));
                }
            } else if !contextual.has(byte) && view.step(view.root, byte) != DEAD {
                add_edge(
                    &mut firsts,
                    byte,
                    key(&mut keys, view.step(view.root, byte), joint_of[usize::from(byte)], true),
                );
            }
        }

        let broken = Node {
            state: DEAD,
            edges: vec![(ByteSet::default().complement(), BROKEN)],
            end: Some(Usual::default()),
            is_common: true,
        };
        let mut nodes: Vec<Node> = vec![broken];
        let mut ends: Map<u32, Usual> = Map::default();
        while let Some(&(state, joint, _)) = keys.items.get(nodes.len()) {
            let Joint { surely, maybe, is_word, is_pending } = joints.items[joint];
            let (mut edges, mut last): (Vec<(ByteSet, usize)>, _) = (Vec::new(), (DEAD, 0, BROKEN));
            for byte in maybe.bytes() {
                let is_infix = is_word && !surely.has(byte) && cut.infixes.0.has(byte);
                let (next, joint) =
                    (view.step(state, byte), if is_infix { pending } else { joint_of[usize::from(byte)] });
                if (next.0, joint) != (last.0.0, last.1) {
                    last = (next, joint, key(&mut keys, next, joint, false));
                }
                add_edge(&mut edges, byte, last.2);
            }
            let is_like_a_word = is_word
                && joins_wide
                && (0xC2..=0xF4).all(|lead| view.step(state, lead) == view.step(cut.looping, lead));
            if is_word && joins_wide {
                edges.push((
                    ByteSet::HIGH,
                    key(&mut keys, if is_like_a_word { cut.looping } else { DEAD }, wide, false),
                ));
            }
            let mut end = *ends.entry(view.machine.minimal.label(state)).or_insert_with(|| {
                let (action, unless) = view.token_unless(state);
                Usual { action, unless }
            });
            let mut continuing = view.continuing(state);
            if cut.representatives.is_some() {
                let is_open = |set: ByteSet| !set.and(ByteSet::HIGH).is_empty();
                if is_open(end.unless) || (is_open(continuing) && !is_like_a_word) {
                    continuing = continuing.or(representatives::all());
                }
                continuing.add(representatives::UNKNOWN);
            }
            end.unless = end.unless.or(continuing).minus(surely);
            nodes.push(Node { state, edges, end: (!is_pending).then_some(end), is_common: false });
        }
        let mut segments = Self { view, looping: cut.looping, nodes, firsts, fold: false, stops: Vec::new() };
        segments.fold = segments.mostly_ignores_case();
        segments.find_common();
        segments
    }

    /// Whether most letters that lead on inside a keyword may have either case.
    fn mostly_ignores_case(&self) -> bool {
        let narrow = self.nodes.iter().flat_map(|node| &node.edges).filter(|edge| edge.0.len() <= 2);
        let letters = narrow.filter(|edge| edge.0.bytes().all(|byte| byte.is_ascii_alphabetic()));
        let is_both = |bytes: ByteSet| bytes.bytes().all(|byte| bytes.has(byte ^ CASE));
        letters.map(|edge| if is_both(edge.0) { 1 } else { -1 }).sum::<isize>() > 0
    }

    /// Visits nodes in topological order. Those on or after a cycle are never ready.
    fn find_common(&mut self) {
        let mut waiting: Vec<usize> = vec![0; self.nodes.len()];
        self.nodes.iter().flat_map(|node| &node.edges).for_each(|edge| waiting[edge.1] += 1);
        let width = |bytes: ByteSet| match bytes {
            _ if self.view.text && bytes.has(0xC2) => FEW + 1,
            _ if self.fold => bytes.bytes().filter(|byte| byte & CASE != 0 || !bytes.has(byte | CASE)).count(),
            _ => bytes.len(),
        };
        let mut texts: Vec<usize> = vec![0; self.nodes.len()];
        for &(bytes, node) in &self.firsts {
            texts[node] =
                if self.view.text && bytes.minus(ByteSet::HIGH).is_empty() { FEW + 1 } else { width(bytes).min(FEW) };
        }
        let mut ready: Vec<usize> = (0..self.nodes.len()).filter(|&node| waiting[node] == 0).collect();
        while let Some(node) = ready.pop() {
            for &(bytes, next) in &self.nodes[node].edges {
                texts[next] = texts[next].max(texts[node].saturating_mul(width(bytes)));
                waiting[next] -= 1;
                ready.extend((waiting[next] == 0).then_some(next));
            }
        }
        for (index, node) in self.nodes.iter_mut().enumerate() {
            node.is_common = waiting[index] > 0 || texts[index] > FEW;
        }
    }

    /// The row of a segment that is just its first byte, or its first character.
    pub(super) fn first_row(&self, marks: &[ByteSet], bytes: ByteSet) -> usize {
        let is_wide = self.view.text && bytes.minus(ByteSet::HIGH).is_empty();
        rows(marks, ByteSet::HIGH).next().filter(|_| is_wide).unwrap_or(0)
    }

    /// For each row, what the segments that start at `first` usually are.
    fn usual_from(&self, marks: &[ByteSet], (bytes, first): (ByteSet, usize)) -> Vec<Usual> {
        let mut found: Vec<Option<Usual>> = vec![None; 1 << marks.len()];
        let mut seen: Interner<(usize, usize)> = Interner::with((first, self.first_row(marks, bytes)));
        let stops =
            self.stops.iter().find(|stop| bytes.minus(stop.0).is_empty()).map(|stop| stop.1).unwrap_or_default();
        let mut done: usize = 0;
        while let Some(&(index, row)) = seen.items.get(done) {
            let node = &self.nodes[index];
            done += 1;
            if let Some(end) = node.end.filter(|_| node.is_common) {
                let known = found[row].get_or_insert(end);
                *known = Usual {
                    action: end.action.filter(|_| known.action == end.action),
                    unless: known.unless.or(end.unless),
                };
            }
            for &(bytes, next) in &node.edges {
                rows(marks, bytes.minus(stops)).for_each(|more| _ = seen.intern(&(next, row | more)));
            }
        }
        found[0] = found[0].or(self.nodes[first].end);
        found.into_iter().map(|usual| usual.filter(|usual| usual.action.is_some()).unwrap_or_default()).collect()
    }

    pub(super) fn usual(&self, marks: &[ByteSet]) -> Vec<[Usual; 256]> {
        let mut table: Vec<[Usual; 256]> = vec![[Usual::default(); 256]; 1 << marks.len()];
        for &first in &self.firsts {
            for (row, usual) in table.iter_mut().zip(self.usual_from(marks, first)) {
                first.0.bytes().for_each(|byte| row[usize::from(byte)] = usual);
            }
        }
        table
    }

    /// A mode with few keywords is likely one for data, where numbers are as common as names.
    pub(super) fn is_for_data(&self) -> bool {
        self.nodes.len() < 100
    }

    /// Each mark costs every token a few instructions, so it has to serve a whole class of names, or numbers in data.
    pub(super) fn best_marks(&self, candidates: &[ByteSet]) -> Vec<ByteSet> {
        let tokens = |marks: &[ByteSet]| -> usize {
            let kinds = |&first: &(ByteSet, usize)| -> usize {
                let mut actions: Vec<ActionId> =
                    self.usual_from(marks, first).iter().filter_map(|usual| usual.action).collect();
                actions.order();
                actions.dedup();
                // One byte that starts a class of names, such as a sigil, counts like the digits.
                let starts_names = self.nodes[first.1].edges.iter().any(|edge| edge.1 != BROKEN && edge.0.len() >= 16);
                actions.len() * first.0.minus(ByteSet::HIGH).len().max(if starts_names { 10 } else { 0 })
            };
            self.firsts.iter().map(kinds).sum()
        };
        let least_gain = if self.is_for_data() { 8 } else { 16 };
        let (mut marks, mut score): (Vec<ByteSet>, usize) = (Vec::new(), tokens(&[]));
        while marks.len() < 3 {
            let scored = candidates.iter().map(|&mark| (tokens(&[&marks[..], &[mark]].concat()), mark));
            let Some((better, mark)) = scored.max().filter(|best| best.0 >= score + least_gain) else { break };
            score = better;
            marks.push(mark);
        }
        marks
    }

    /// The states of keywords that start with one of `served`, where they go on in no other way than names do.
    pub(super) fn inside_keywords(&self, served: ByteSet) -> Vec<bool> {
        let (view, nodes) = (self.view, &self.nodes);
        let rare = |node: &Node| {
            node.edges.iter().filter(|edge| !nodes[edge.1].is_common).map(|edge| StateId::new(edge.1)).collect()
        };
        let graph: Vec<Vec<StateId>> = nodes.iter().map(rare).collect();
        let firsts = |is_served: bool| -> Vec<StateId> {
            let chosen = self.firsts.iter().filter(|first| first.0.minus(served).is_empty() == is_served);
            chosen.map(|first| StateId::new(first.1)).collect()
        };
        let inside = reachable(&graph, &firsts(true));
        let has_own_exit = |index: &StateId| {
            let Node { state, end, ref edges, .. } = nodes[index.index()];
            let is_own = |byte: u8| ![DEAD, view.step(self.looping, byte)].contains(&view.step(state, byte));
            let onward = edges.iter().filter(|edge| nodes[edge.1].is_common).map(|edge| edge.0);
            onward.chain(end.map(|end| end.unless)).any(|bytes| bytes.minus(ByteSet::HIGH).bytes().any(is_own))
        };
        let exits: Vec<StateId> = inside.iter().copied().filter(has_own_exit).collect();
        let mut found: Vec<bool> = vec![false; view.machine.minimal.len()];
        inside.iter().for_each(|index| found[nodes[index.index()].state.index()] = true);
        let needed = reachable(&reversed(&graph), &exits).into_iter().chain(reachable(&graph, &firsts(false)));
        for node in needed.map(|index| &nodes[index.index()]).chain(nodes.iter().filter(|node| node.is_common)) {
            found[node.state.index()] = false;
        }
        found
    }
}

fn add_edge(edges: &mut Vec<(ByteSet, usize)>, byte: u8, node: usize) {
    match edges.iter_mut().find(|edge| edge.1 == node) {
        Some(edge) => edge.0.add(byte),
        None => edges.push((ByteSet::single(byte), node)),
    }
}
