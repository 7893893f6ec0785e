//! Which neighbours a window keeps in one segment.

use super::FEWEST_BYTES;
use super::representatives::Representatives;
use crate::automata::dfa::DEAD;
use crate::ids::{Map, StateId};
use crate::order::Order;
use crate::plan::wide::{looping_bytes, uniform};
use crate::plan::{ByteSet, View};
use std::collections::BTreeMap;

/// The longest operator that is kept in one segment.
const LONGEST_OPERATOR: usize = 4;

/// Neither a blank nor the byte 0, which pads the last window, is joined to anything.
#[derive(Default)]
pub(crate) struct Cut {
    pub(crate) blanks: ByteSet,
    /// The bytes on which names loop. Any two of them are joined. In text, they are ASCII.
    pub(crate) words: ByteSet,
    /// The bytes of characters beyond ASCII that count as word bytes too.
    pub(crate) wide: ByteSet,
    /// Bytes that are joined to a word before them, as in `label:`.
    pub(crate) suffixes: ByteSet,
    /// Bytes that are joined both ways between a word and one of the second set, as in `a-b`.
    pub(crate) infixes: (ByteSet, ByteSet),
    /// One of a first set is joined to one of the second: for sigils, operators and other runs.
    pub(crate) pairs: Vec<(ByteSet, ByteSet)>,
    /// A segment that starts with one of a first set is no token if it holds one of the second.
    pub(crate) stops: Vec<(ByteSet, ByteSet)>,
    /// Sets whose presence in a segment, after its first byte, picks the row of the lookup.
    pub(crate) marks: Vec<ByteSet>,
    pub(crate) representatives: Option<Representatives>,
    pub(super) mark_candidates: Vec<ByteSet>,
    /// A state that loops on `words`.
    pub(super) looping: StateId,
}

/// The bytes on which each state loops, if it is a token's.
struct Loops<'a> {
    view: View<'a>,
    joinable: ByteSet,
    known: Map<StateId, ByteSet>,
}

impl Loops<'_> {
    fn of(&mut self, state: StateId) -> ByteSet {
        let (view, joinable) = (self.view, self.joinable);
        let loops = || view.may_be_token(state) && view.machine.minimal.row(state).contains(&state);
        let bytes = || ByteSet::of(|byte| view.step(state, byte) == state).and(joinable);
        *self.known.entry(state).or_insert_with(|| if loops() { bytes() } else { ByteSet::default() })
    }

    /// The loops that tokens are in after a byte or two: the main state of each, and the first bytes that lead there.
    fn near_the_start(&mut self) -> BTreeMap<ByteSet, (StateId, ByteSet)> {
        let mut by_state: BTreeMap<StateId, ByteSet> = BTreeMap::new();
        for (state, firsts) in self.view.edges(self.view.root, self.joinable) {
            for next in [state].into_iter().chain(self.view.edges(state, self.joinable).into_keys()) {
                by_state.entry(next).and_modify(|known| *known = known.or(firsts)).or_insert(firsts);
            }
        }
        let mut ranked: Vec<(StateId, ByteSet)> = by_state.into_iter().collect();
        ranked.order_by_key(|(_, firsts)| std::cmp::Reverse(firsts.len()));
        let mut found: BTreeMap<ByteSet, (StateId, ByteSet)> = BTreeMap::new();
        for (state, firsts) in ranked {
            let entry = found.entry(self.of(state)).or_insert((state, firsts));
            entry.1 = entry.1.or(firsts);
        }
        found.remove(&ByteSet::default());
        found
    }
}

impl Cut {
    /// All the sets that it needs maps of.
    pub(crate) fn sets(&self) -> impl Iterator<Item = ByteSet> {
        let pairs = self.pairs.iter().chain([&self.infixes]).chain(&self.stops).flat_map(|pair| [pair.0, pair.1]);
        [self.blanks, self.words, self.wide, self.suffixes].into_iter().chain(pairs).chain(self.marks.iter().copied())
    }

    pub(crate) fn cuts_like(&self, other: &Self) -> bool {
        self.sets().eq(other.sets())
            && (self.pairs.len(), self.stops.len()) == (other.pairs.len(), other.stops.len())
            && self.representatives == other.representatives
    }

    pub(super) fn guess(view: View, blanks: ByteSet, can_be_left: bool) -> Option<Self> {
        let joinable = ByteSet::of(|byte| byte != 0 && (byte < 0x80 || !view.text)).minus(blanks);
        let loops = Loops { view, joinable, known: Map::default() }.near_the_start();
        // Where a word is nearly any text, few tokens share a window.
        let suits = |words: ByteSet, looping: StateId| {
            words.len() >= FEWEST_BYTES && !(view.step(looping, b' ') == looping && (can_be_left || words.has(b'\n')))
        };
        let names =
            loops.iter().filter(|(words, (looping, firsts))| suits(**words, *looping) && firsts.len() >= FEWEST_BYTES);
        let (&words, &(looping, _)) = names.max_by_key(|(words, (_, firsts))| (firsts.len(), words.len()))?;
        let wide = match uniform(view, looping) {
            Some(next) if view.text && next == looping => ByteSet::HIGH,
            _ => looping_bytes(view, looping),
        };
        let mut cut = Self { blanks, words, wide, looping, ..Self::default() };
        let mut others = joinable.minus(words).minus(ByteSet::HIGH);
        if view.tuning.on("affixes") {
            cut.add_endings(view, others);
            cut.add_sigils(view, others);
            for (&run, &(_, firsts)) in loops.iter().filter(|(run, _)| run.minus(others).is_empty()).take(2) {
                cut.pairs.push((run.or(firsts.and(others)), run));
            }
            others = cut
                .pairs
                .iter()
                .filter(|(left, run)| run.minus(*left).is_empty())
                .fold(others, |rest, pair| rest.minus(pair.1));
        }
        if view.tuning.on("operators") {
            cut.add_operators(view, others);
        }
        let high = if wide.is_empty() { wide } else { ByteSet::HIGH };
        let outside = loops.keys().filter(|&&run| run != words && !run.and(words).is_empty()).take(6);
        let endings = cut.suffixes.or(cut.infixes.0);
        cut.mark_candidates.extend(outside.map(|&run| words.minus(run).or(high)).chain([high, endings]));
        cut.mark_candidates.extend(endings.bytes().take(4).map(ByteSet::single));
        cut.mark_candidates.retain(|mark| !mark.is_empty());
        Some(cut)
    }

    fn tokens_after(&self, view: View, state: StateId) -> ByteSet {
        let is_word = |next: StateId| view.may_be_token(next) && view.step(next, b' ') == DEAD;
        if state == DEAD {
            ByteSet::default()
        } else {
            ByteSet::of(|byte| self.words.has(byte) && is_word(view.step(state, byte)))
        }
    }

    fn add_endings(&mut self, view: View, others: ByteSet) {
        let mut after = self.words;
        for (state, bytes) in view.edges(self.looping, others.minus(ByteSet::single(b' '))) {
            let common = after.and(self.tokens_after(view, state));
            if view.may_be_token(state) {
                self.suffixes = self.suffixes.or(bytes);
            } else if common.len() >= FEWEST_BYTES {
                after = common;
                self.infixes = (self.infixes.0.or(bytes), after);
            }
        }
    }

    fn add_sigils(&mut self, view: View, others: ByteSet) {
        let mut by_start: BTreeMap<ByteSet, ByteSet> = BTreeMap::new();
        for (state, bytes) in view.edges(view.root, others) {
            let sigils = by_start.entry(self.tokens_after(view, state)).or_default();
            *sigils = sigils.or(bytes);
        }
        let mut sigils: Vec<(ByteSet, ByteSet)> = by_start
            .into_iter()
            .filter(|(starts, _)| starts.len() >= FEWEST_BYTES)
            .map(|(starts, sigils)| (sigils, starts))
            .collect();
        // Each pair costs two maps, so the third and later ones share with the second.
        while let [_, .., before, last] = &mut sigils[..] {
            *before = (before.0.or(last.0), before.1.and(last.1));
            sigils.pop();
        }
        self.pairs.extend(sigils);
    }

    /// What starts a comment or a string is left out: the byte after it tells that sooner.
    fn add_operators(&mut self, view: View, others: ByteSet) {
        // A line break follows any operator, so it is only joined to what it can go on with.
        let mut pairs = [(ByteSet::default(), ByteSet::default()); 2];
        let mut paths: Vec<(StateId, Vec<ByteSet>)> = vec![(view.root, Vec::new())];
        let mut done: usize = 0;
        while let Some((state, path)) = paths.get(done).filter(|_| done < 500).cloned() {
            done += 1;
            if view.may_be_token(state) {
                for pair in path.windows(2) {
                    let (left, right) = &mut pairs[usize::from(pair[1].bytes().any(|byte| byte.is_ascii_whitespace()))];
                    (*left, *right) = (left.or(pair[0]), right.or(pair[1]));
                }
            }
            for (next, bytes) in view.edges(state, others).into_iter().filter(|_| path.len() < LONGEST_OPERATOR) {
                if bytes.len() <= 8 && view.continuing(next).len() < 64 {
                    paths.push((next, [&path[..], &[bytes]].concat()));
                }
            }
        }
        self.pairs.extend(pairs.into_iter().filter(|pair| !pair.0.is_empty()));
    }

    /// The bytes that are surely joined to `byte`, and those that may be.
    pub(super) fn joined_to(&self, byte: u8) -> (ByteSet, ByteSet) {
        let mut surely = if self.words.has(byte) { self.words.or(self.suffixes) } else { ByteSet::default() };
        self.pairs.iter().filter(|pair| pair.0.has(byte)).for_each(|pair| surely = surely.or(pair.1));
        let maybe = if self.words.has(byte) { self.infixes.0 } else { ByteSet::default() };
        (surely, surely.or(maybe).or(if self.infixes.0.has(byte) { self.infixes.1 } else { ByteSet::default() }))
    }
}
