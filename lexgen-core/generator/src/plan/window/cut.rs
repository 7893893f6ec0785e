//! Guesses which neighbouring bytes a window should join into one segment.
//!
//! ```text
//! word     count    word bytes are joined to each other
//! suffix   loop:    `:` is joined to the word before it
//! infix    a-b      `-` is joined both ways, but not in `a- b`
//! pair     $x  >=   a sigil is joined to its name, and an operator's bytes to each other
//! ```
//!
//! The guess comes from the loops and short paths of the automaton. A bad one costs speed, never a wrong token.

use super::FEWEST_BYTES;
use super::representatives::Representatives;
use crate::ids::StateId;
use crate::plan::wide::{looping_bytes, uniform};
use crate::plan::{ByteSet, View};
use lexgen_automata::dfa::DEAD;
use lexgen_automata::order::Order;
use std::collections::BTreeMap;

/// The longest operator that is kept in one segment.
const LONGEST_OPERATOR: usize = 4;
/// The search for operators gives up after this many paths.
const MOST_OPERATOR_PATHS: usize = 500;
/// An edge with more bytes is for a class of characters, not for an operator.
const WIDEST_OPERATOR_EDGE: usize = 8;
/// A state that goes on with this many bytes is inside a comment or a string.
const FEWEST_BYTES_IN_STRING: usize = 64;
/// How many loops outside words are joined. Each costs two bit maps.
const MOST_RUNS: usize = 2;
/// How many loops, and how many single suffixes or infixes, are tried as marks.
const MOST_LOOP_MARKS: usize = 6;
const MOST_ENDING_MARKS: usize = 4;

/// Neither a blank nor the byte 0, which pads the last window, is joined to anything.
#[derive(Default)]
pub struct Cut {
    pub(crate) blanks: ByteSet,
    /// The bytes on which names loop. Any two of them are joined. In text, they are ASCII.
    pub words: ByteSet,
    /// The bytes of characters beyond ASCII that count as word bytes too.
    pub wide: ByteSet,
    /// Bytes that are joined to a word before them, as in `label:`.
    pub suffixes: ByteSet,
    /// A byte of the first set is joined both ways if it is between a word and a byte of the second, as in `a-b`.
    pub infixes: (ByteSet, ByteSet),
    /// A byte of a second set is joined to a byte of its first set before it: for sigils, operators and other runs.
    pub pairs: Vec<(ByteSet, ByteSet)>,
    /// Sets whose presence in a segment, after its first byte, picks the row of the lookup.
    pub marks: Vec<ByteSet>,
    pub representatives: Option<Representatives>,
    /// The sets from which `marks` are chosen.
    pub(super) mark_candidates: Vec<ByteSet>,
    /// A state that loops on `words`.
    pub(super) looping: StateId,
}

/// The states near the start that loop on the same bytes.
struct Loop {
    bytes: ByteSet,
    /// The one of those states that the most first bytes lead to.
    state: StateId,
    /// The first bytes that lead to any of them.
    firsts: ByteSet,
}

impl Loop {
    fn suits_names(&self, view: View, can_be_left: bool) -> bool {
        // Where a word is nearly any text, few tokens share a window.
        let is_free_text = view.step(self.state, b' ') == self.state && (can_be_left || self.bytes.has(b'\n'));
        self.bytes.len() >= FEWEST_BYTES && self.firsts.len() >= FEWEST_BYTES && !is_free_text
    }
}

/// The loops that tokens are in after a byte or two, ordered by their bytes.
fn loops_near_the_start(view: View, joinable: ByteSet) -> Vec<Loop> {
    let mut firsts_by_state: BTreeMap<StateId, ByteSet> = BTreeMap::new();
    for (state, firsts) in view.edges(view.root, joinable) {
        for near in [state].into_iter().chain(view.edges(state, joinable).into_keys()) {
            let known = firsts_by_state.entry(near).or_default();
            *known = known.or(firsts);
        }
    }
    let mut ranked: Vec<(StateId, ByteSet)> = firsts_by_state.into_iter().collect();
    ranked.order_by_key(|(_, firsts)| std::cmp::Reverse(firsts.len()));
    let mut loops: BTreeMap<ByteSet, Loop> = BTreeMap::new();
    for (state, firsts) in ranked {
        if !view.may_be_token(state) || !view.machine.minimal.row(state).contains(&state) {
            continue;
        }
        let bytes = ByteSet::of(|byte| view.step(state, byte) == state).and(joinable);
        if !bytes.is_empty() {
            let known = loops.entry(bytes).or_insert(Loop { bytes, state, firsts });
            known.firsts = known.firsts.or(firsts);
        }
    }
    loops.into_values().collect()
}

impl Cut {
    /// All the sets that the window needs bit maps of.
    pub(crate) fn sets(&self) -> impl Iterator<Item = ByteSet> {
        let pairs = self.pairs.iter().chain([&self.infixes]).flat_map(|pair| [pair.0, pair.1]);
        [self.blanks, self.words, self.wide, self.suffixes].into_iter().chain(pairs).chain(self.marks.iter().copied())
    }

    /// Whether both make the same segments, so that their modes can share a mapped window.
    pub(crate) fn cuts_like(&self, other: &Self) -> bool {
        self.sets().eq(other.sets())
            && self.pairs.len() == other.pairs.len()
            && self.representatives == other.representatives
    }

    /// A cut without marks or representatives. `None` if the mode has nothing like names.
    pub(super) fn guess(view: View, blanks: ByteSet, can_be_left: bool) -> Option<Self> {
        let joinable = ByteSet::of(|byte| byte != 0 && (byte.is_ascii() || !view.text)).minus(blanks);
        let loops = loops_near_the_start(view, joinable);
        let candidates = loops.iter().filter(|candidate| candidate.suits_names(view, can_be_left));
        let names = candidates.max_by_key(|candidate| (candidate.firsts.len(), candidate.bytes.len()))?;
        let (words, looping) = (names.bytes, names.state);
        let takes_all_wide = view.text && uniform(view, looping) == Some(looping);
        let wide = if takes_all_wide { ByteSet::HIGH } else { looping_bytes(view, looping) };

        let mut cut = Self { blanks, words, wide, looping, ..Self::default() };
        let mut others = joinable.minus(words).minus(ByteSet::HIGH);
        if view.tuning.on("affixes") {
            cut.add_endings(view, others);
            cut.add_sigils(view, others);
            cut.add_runs(&loops, others);
            // Bytes that are already joined to each other take no part in operators.
            for &(left, right) in &cut.pairs {
                if right.minus(left).is_empty() {
                    others = others.minus(right);
                }
            }
        }
        if view.tuning.on("operators") {
            cut.add_operators(view, others);
        }
        cut.add_mark_candidates(&loops);
        Some(cut)
    }

    /// The word bytes that lead from `state` to a token which a space would end.
    fn tokens_after(&self, view: View, state: StateId) -> ByteSet {
        let is_word = |next: StateId| view.may_be_token(next) && view.step(next, b' ') == DEAD;
        ByteSet::of(|byte| self.words.has(byte) && is_word(view.step(state, byte)))
    }

    /// Finds the suffixes and infixes among `others`.
    fn add_endings(&mut self, view: View, others: ByteSet) {
        let (mut infixes, mut after_infixes) = (ByteSet::default(), self.words);
        for (state, bytes) in view.edges(self.looping, others.minus(ByteSet::single(b' '))) {
            let shared = after_infixes.and(self.tokens_after(view, state));
            if view.may_be_token(state) {
                self.suffixes = self.suffixes.or(bytes);
            } else if shared.len() >= FEWEST_BYTES {
                infixes = infixes.or(bytes);
                after_infixes = shared;
                self.infixes = (infixes, after_infixes);
            }
        }
    }

    /// Joins the bytes among `others` that start a class of names, as `$` does, to those names.
    fn add_sigils(&mut self, view: View, others: ByteSet) {
        let mut sigils_by_starts: BTreeMap<ByteSet, ByteSet> = BTreeMap::new();
        for (state, bytes) in view.edges(view.root, others) {
            let starts = self.tokens_after(view, state);
            if starts.len() >= FEWEST_BYTES {
                let sigils = sigils_by_starts.entry(starts).or_default();
                *sigils = sigils.or(bytes);
            }
        }
        let mut pairs: Vec<(ByteSet, ByteSet)> = Vec::new();
        for (starts, sigils) in sigils_by_starts {
            // Each pair costs two bit maps, so the third and later ones are merged into the second.
            if let [_, (shared_sigils, shared_starts)] = &mut pairs[..] {
                *shared_sigils = shared_sigils.or(sigils);
                *shared_starts = shared_starts.and(starts);
            } else {
                pairs.push((sigils, starts));
            }
        }
        self.pairs.extend(pairs);
    }

    /// Joins the bytes of loops that have only `others`, such as a row of dashes.
    fn add_runs(&mut self, loops: &[Loop], others: ByteSet) {
        for run in loops.iter().filter(|run| run.bytes.minus(others).is_empty()).take(MOST_RUNS) {
            self.pairs.push((run.bytes.or(run.firsts.and(others)), run.bytes));
        }
    }

    /// Joins the bytes of short tokens made of `others`. What opens a comment or a string is not joined, since the
    /// lookup rejects its first byte by the byte after it.
    fn add_operators(&mut self, view: View, others: ByteSet) {
        // Any operator may stand before a line break. So white space has a pair of its own, and is only joined to the
        // bytes that it can form a token with.
        let (mut plain, mut before_space) = <((ByteSet, ByteSet), (ByteSet, ByteSet))>::default();
        // A breadth-first search. A path is the bytes of each of its edges.
        let mut paths: Vec<(StateId, Vec<ByteSet>)> = vec![(view.root, Vec::new())];
        for done in 0..MOST_OPERATOR_PATHS {
            let Some((state, path)) = paths.get(done).cloned() else { break };
            if view.may_be_token(state) {
                for neighbours in path.windows(2) {
                    let has_space = neighbours[1].bytes().any(|byte| byte.is_ascii_whitespace());
                    let (left, right) = if has_space { &mut before_space } else { &mut plain };
                    *left = left.or(neighbours[0]);
                    *right = right.or(neighbours[1]);
                }
            }
            if path.len() == LONGEST_OPERATOR {
                continue;
            }
            for (next, bytes) in view.edges(state, others) {
                if bytes.len() <= WIDEST_OPERATOR_EDGE && view.continuing(next).len() < FEWEST_BYTES_IN_STRING {
                    paths.push((next, [&path[..], &[bytes]].concat()));
                }
            }
        }
        self.pairs.extend([plain, before_space].into_iter().filter(|(left, _)| !left.is_empty()));
    }

    /// Lists the sets that may tell one class of words from another: the word bytes that a narrower loop lacks, the
    /// characters beyond ASCII, and the suffixes and infixes.
    fn add_mark_candidates(&mut self, loops: &[Loop]) {
        let high = if self.wide.is_empty() { ByteSet::default() } else { ByteSet::HIGH };
        let endings = self.suffixes.or(self.infixes.0);
        let rivals = loops.iter().filter(|rival| rival.bytes != self.words && !rival.bytes.and(self.words).is_empty());
        for rival in rivals.take(MOST_LOOP_MARKS) {
            self.mark_candidates.push(self.words.minus(rival.bytes).or(high));
        }
        self.mark_candidates.extend([high, endings]);
        self.mark_candidates.extend(endings.bytes().take(MOST_ENDING_MARKS).map(ByteSet::single));
        self.mark_candidates.retain(|mark| !mark.is_empty());
    }

    /// The next bytes that are surely joined to `byte`, and all that may be.
    pub(super) fn joined_to(&self, byte: u8) -> (ByteSet, ByteSet) {
        let (infixes, after_infixes) = self.infixes;
        let (mut surely, mut maybe) = (ByteSet::default(), ByteSet::default());
        if self.words.has(byte) {
            surely = self.words.or(self.suffixes);
            maybe = infixes;
        }
        if infixes.has(byte) {
            maybe = maybe.or(after_infixes);
        }
        for &(left, right) in &self.pairs {
            if left.has(byte) {
                surely = surely.or(right);
            }
        }
        (surely, surely.or(maybe))
    }
}
