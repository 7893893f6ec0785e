//! Builds the graph of segments, by running the automaton and the cut side by side.
//!
//! A node stands for a state of the automaton together with the bytes that the cut would join next. Only those bytes
//! get edges: after `a`, there is one for `b` but none for `+`, which would start a new segment.

use super::{BROKEN, Edge, Node};
use crate::ids::{Interner, Map, StateId};
use crate::plan::wide::{LEADS, after_lead, treats_wide_alike};
use crate::plan::window::{Cut, Usual, representatives};
use crate::plan::{ByteSet, View};
use lexgen_automata::dfa::DEAD;

/// How the last byte of a text is joined to the next.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Joint {
    /// The bytes that are joined to it whatever else is around.
    surely: ByteSet,
    /// Those, and the bytes that are joined to it in some surroundings.
    maybe: ByteSet,
    /// Whether the last byte is a word byte.
    is_word: bool,
    /// Whether the last byte is an infix. An infix is only joined if the next byte is, so no segment ends with one.
    is_pending: bool,
}

/// The distinct joints of a cut. The other fields are indexes into `all`.
struct Joints {
    all: Vec<Joint>,
    after_byte: Vec<usize>,
    /// After a word character beyond ASCII.
    after_wide: usize,
    after_infix: usize,
}

impl Joints {
    fn new(cut: &Cut) -> Self {
        let mut all: Interner<Joint> = Interner::with(Joint::default());
        let mut after_byte: Vec<usize> = Vec::new();
        for byte in 0..=255 {
            let (surely, maybe) = cut.joined_to(byte);
            after_byte.push(all.intern(&Joint { surely, maybe, is_word: cut.words.has(byte), is_pending: false }));
        }
        let (infixes, after_infixes) = cut.infixes;
        let surely = cut.words.or(cut.suffixes);
        let after_wide = all.intern(&Joint { surely, maybe: surely.or(infixes), is_word: true, is_pending: false });
        let after_infix = all.intern(&Joint { maybe: after_infixes, is_pending: true, ..Joint::default() });
        Self { all: all.items, after_byte, after_wide, after_infix }
    }
}

/// What tells one node from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    state: StateId,
    joint: usize,
    /// Whether the text is a single byte. Such texts get nodes of their own.
    is_first: bool,
}

const BROKEN_KEY: Key = Key { state: DEAD, joint: 0, is_first: false };

struct Explorer<'a> {
    view: View<'a>,
    cut: &'a Cut,
    joints: Joints,
    /// The key of each node found so far.
    keys: Interner<Key>,
    /// The answers of `View::token_unless`, by the label of the state.
    tokens: Map<u32, Usual>,
}

/// The edges for first bytes, and the nodes. Only `BROKEN` is marked as common yet.
pub(super) fn graph(view: View, cut: &Cut, contextual: ByteSet) -> (Vec<Edge>, Vec<Node>) {
    let keys = Interner::with(BROKEN_KEY);
    let mut explorer = Explorer { view, cut, joints: Joints::new(cut), keys, tokens: Map::default() };
    let firsts = explorer.first_edges(contextual);
    let any_byte = Edge { bytes: ByteSet::default().complement(), target: BROKEN };
    let mut nodes = vec![Node { state: DEAD, edges: vec![any_byte], end: Some(Usual::default()), is_common: true }];
    // Building a node adds the keys of its successors, so `keys` is also the queue.
    while let Some(&key) = explorer.keys.items.get(nodes.len()) {
        nodes.push(explorer.node(key));
    }
    (firsts, nodes)
}

impl Explorer<'_> {
    fn index_of(&mut self, key: Key) -> usize {
        if key.state == DEAD { BROKEN } else { self.keys.intern(&key) }
    }

    /// The node for `state` just after a word character beyond ASCII.
    fn after_wide(&mut self, state: StateId) -> usize {
        self.index_of(Key { state, joint: self.joints.after_wide, is_first: false })
    }

    fn first_edges(&mut self, contextual: ByteSet) -> Vec<Edge> {
        let (view, cut) = (self.view, self.cut);
        let mut firsts: Vec<Edge> = Vec::new();
        for byte in cut.blanks.or(ByteSet::single(0)).complement().bytes() {
            let state = view.step(view.root, byte);
            if view.text && !byte.is_ascii() {
                if self.starts_wide_word(byte, contextual) {
                    add_edge(&mut firsts, byte, self.after_wide(cut.looping));
                }
            } else if !contextual.has(byte) && state != DEAD {
                let joint = self.joints.after_byte[usize::from(byte)];
                add_edge(&mut firsts, byte, self.index_of(Key { state, joint, is_first: true }));
            }
        }
        firsts
    }

    /// Whether every character with this first byte, or this representative, starts a name.
    fn starts_wide_word(&self, byte: u8, contextual: ByteSet) -> bool {
        if byte == representatives::WORD {
            return self.cut.representatives.is_some();
        }
        LEADS.contains(&byte)
            && self.cut.wide.has(byte)
            && !contextual.has(byte)
            && after_lead(self.view, self.view.root, byte) == Some(self.cut.looping)
    }

    fn node(&mut self, Key { state, joint, .. }: Key) -> Node {
        let (cut, joint) = (self.cut, self.joints.all[joint]);
        let mut edges = self.byte_edges(state, joint);
        let joins_wide = joint.is_word && (!cut.wide.is_empty() || cut.representatives.is_some());
        let wide_makes_a_name = joins_wide && treats_wide_alike(self.view, state, cut.looping);
        if joins_wide {
            let target = if wide_makes_a_name { self.after_wide(cut.looping) } else { BROKEN };
            edges.push(Edge { bytes: ByteSet::HIGH, target });
        }
        let end = self.token_at_end(state, joint, wide_makes_a_name);
        Node { state, edges, end: (!joint.is_pending).then_some(end), is_common: false }
    }

    /// The edges for the single bytes that may be joined.
    fn byte_edges(&mut self, state: StateId, joint: Joint) -> Vec<Edge> {
        let (infixes, _) = self.cut.infixes;
        let mut edges: Vec<Edge> = Vec::new();
        // Neighbouring bytes mostly lead to the same node, so remembering the last one saves hashing.
        let (mut last_key, mut target) = (BROKEN_KEY, BROKEN);
        for byte in joint.maybe.bytes() {
            let is_infix = joint.is_word && !joint.surely.has(byte) && infixes.has(byte);
            let next_joint = if is_infix { self.joints.after_infix } else { self.joints.after_byte[usize::from(byte)] };
            let key = Key { state: self.view.step(state, byte), joint: next_joint, is_first: false };
            if key != last_key {
                last_key = key;
                target = self.index_of(key);
            }
            add_edge(&mut edges, byte, target);
        }
        edges
    }

    /// The token of a segment that ends in `state`, and the next bytes that would cast doubt on it.
    fn token_at_end(&mut self, state: StateId, joint: Joint, wide_makes_a_name: bool) -> Usual {
        let view = self.view;
        let token = *self.tokens.entry(view.machine.minimal.label(state)).or_insert_with(|| {
            let (action, unless) = view.token_unless(state);
            Usual { action, unless }
        });
        let mut continuing = view.continuing(state);
        if self.cut.representatives.is_some() {
            // The lookup sees a representative in place of the first byte of the next character.
            let has_wide = |set: ByteSet| !set.and(ByteSet::HIGH).is_empty();
            if has_wide(token.unless) || (has_wide(continuing) && !wide_makes_a_name) {
                continuing = continuing.or(representatives::all());
            }
            continuing.add(representatives::UNKNOWN);
        }
        // A byte that is surely joined never follows the end of a segment, so it needs no test.
        Usual { action: token.action, unless: token.unless.or(continuing).minus(joint.surely) }
    }
}

fn add_edge(edges: &mut Vec<Edge>, byte: u8, target: usize) {
    match edges.iter_mut().find(|edge| edge.target == target) {
        Some(edge) => edge.bytes.add(byte),
        None => edges.push(Edge { bytes: ByteSet::single(byte), target }),
    }
}
