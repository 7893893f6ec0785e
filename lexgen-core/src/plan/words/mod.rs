//! Finds a mode's words and keywords in its automaton.
//!
//! A word is a run of the bytes on which some accepting state loops. Together with the tokens of one
//! byte and the rows of signs, words are the tokens that need no direct code.

mod signs;
pub(crate) mod stand_ins;
mod survey;

use super::hash::Hash;
use super::wide::looping_bytes;
use super::{ByteSet, View};
use crate::automata::dfa::reachable;
use crate::ids::{ActionId, Interner, StateId};
use stand_ins::StandIns;
use std::collections::{BTreeMap, BTreeSet};
use survey::Survey;

/// Fewer bytes than this make numbers rather than names, and do not pay for a lookup.
const FEWEST_BYTES: usize = 16;
const CASE: u8 = 0x20;

pub(crate) struct Words {
    pub(crate) bytes: ByteSet,
    /// Bytes beyond ASCII that a window can count as word bytes.
    pub(crate) wide: ByteSet,
    /// Bytes whose rows a window looks up as it does keywords, such as `::` and `>>=`.
    pub(crate) signs: ByteSet,
    /// Word bytes that start no word, but are looked up as tokens of one byte.
    digits: ByteSet,
    /// Whether words, signs and blanks are found 64 bytes at a time.
    pub(crate) window: bool,
    /// For a byte that starts a word or is a token alone: its action, and the bytes after the word
    /// or the byte that may continue the token.
    pub(crate) simple: BTreeMap<u8, (ActionId, ByteSet)>,
    /// Folded, if `fold` is set. The action `cold` means that the tables have to decide.
    pub(crate) keywords: Vec<(Vec<u8>, ActionId)>,
    pub(crate) fold: bool,
    pub(crate) hash: Hash,
    pub(crate) stand_ins: Option<StandIns>,
    /// The states inside keywords, which get no code.
    pub(super) inner: Vec<bool>,
    /// The states that words lead to.
    pub(super) reached: Vec<StateId>,
    /// A state that no word byte leaves.
    pub(crate) looping: StateId,
}

impl Words {
    pub(super) fn find(view: View, blanks: ByteSet, anchored: ByteSet, can_be_left: bool) -> Option<Self> {
        let dfa = &view.machine.minimal;
        if view.machine.actions.len() > usize::from(u16::MAX) {
            return None;
        }
        let mut loops: BTreeMap<ByteSet, StateId> = BTreeMap::new();
        for state in reachable(&dfa.successors(), &[view.root]) {
            if view.token(state).is_some() && dfa.row(state).contains(&state) {
                let bytes = ByteSet::of(|byte| (1..0x80).contains(&byte) && view.step(state, byte) == state);
                loops.entry(bytes.minus(blanks)).or_insert(state);
            }
        }
        let mut loops: Vec<(ByteSet, StateId)> =
            loops.into_iter().filter(|(bytes, _)| bytes.len() >= FEWEST_BYTES).collect();
        loops.sort_by_key(|&(_, state)| state);
        let candidates =
            loops.into_iter().take(6).filter_map(|(bytes, looping)| Survey::new(view, bytes).words(looping, anchored));
        let mut best = candidates.max_by_key(|words| (words.keywords.len(), words.word_starts().len()))?;
        best.add_single_bytes(view, blanks.or(anchored));
        best.window = view.tuning.on("window") && best.suit_a_window(can_be_left);
        let mut entries = best.keywords.clone();
        if best.window {
            entries.extend(view.tuning.on("signs").then(|| best.add_signs(view)).into_iter().flatten());
            let wide_word = best.add_wide_bytes(view, anchored);
            entries.extend(view.tuning.on("signs").then(|| best.add_digits(view, anchored)).into_iter().flatten());
            if let Some(word) = wide_word.filter(|_| view.tuning.on("stand-ins")) {
                best.add_stand_ins(view, anchored, word);
            }
        }
        let usual = |word: &[u8]| {
            [0, CASE].iter().find_map(|case| {
                best.simple.get(&(word[0] ^ case)).filter(|_| best.bytes.has(word[0] ^ case) == best.is_word(word))
            })
        };
        let key =
            |word: &[u8]| -> Vec<u8> { word.iter().map(|byte| if best.fold { byte | CASE } else { *byte }).collect() };
        let changes = entries.iter().map(|(word, action)| Some((key(word), (action.0 ^ usual(word)?.0.0) as u16)));
        best.hash = Hash::new(&changes.collect::<Option<Vec<_>>>()?)?;
        (best.window || !best.keywords.is_empty()).then_some(best)
    }

    fn word_starts(&self) -> ByteSet {
        ByteSet::of(|byte| self.bytes.has(byte) && self.simple.contains_key(&byte)).minus(self.digits)
    }

    /// The first bytes for which direct code scans a word and looks it up.
    pub(super) fn keyword_starts(&self) -> ByteSet {
        if self.keywords.is_empty() { ByteSet::default() } else { self.word_starts() }
    }

    /// The bytes that are a token whatever follows, and that a window therefore never leaves to direct code.
    pub(super) fn always_simple(&self) -> ByteSet {
        let is_alone = |byte: u8| self.simple.get(&byte).is_some_and(|simple| simple.1.is_empty());
        ByteSet::of(|byte| self.window && is_alone(byte) && !self.bytes.or(self.wide).or(self.signs).has(byte))
    }

    /// Not where a word is nearly any text, since few tokens then share a window. Nor in a small
    /// mode that can be left, since that is over after a few tokens.
    fn suit_a_window(&self, can_be_left: bool) -> bool {
        let actions: BTreeSet<ActionId> = self.simple.values().map(|simple| simple.0).collect();
        let is_small = self.keywords.is_empty() && actions.len() < 8;
        self.bytes.len() <= 80 && self.word_starts().len() >= FEWEST_BYTES && !(is_small && can_be_left)
    }

    /// Characters count if they lead to the loop from the start and from within every word alike.
    /// Gives what `simple` then has for them.
    fn add_wide_bytes(&mut self, view: View, anchored: ByteSet) -> Option<(ActionId, ByteSet)> {
        let (action, looping) = (view.action(self.looping)?, looping_bytes(view, self.looping));
        let is_lead = |byte: u8| byte >= 0xC2;
        let everywhere = |lead: u8| {
            self.reached
                .iter()
                .chain([&view.root])
                .all(|&state| view.step(state, lead) == view.step(self.looping, lead))
        };
        let wide = ByteSet::of(|byte| looping.has(byte) && !anchored.has(byte) && (!is_lead(byte) || everywhere(byte)));
        let mut starts = self.simple.iter().filter(|(byte, _)| self.bytes.has(**byte));
        if wide.bytes().any(is_lead) && starts.all(|(_, simple)| simple.0 == action) {
            let continuing = view.continuing(self.looping).minus(self.bytes);
            self.simple
                .iter_mut()
                .filter(|(byte, _)| self.bytes.has(**byte))
                .for_each(|(_, simple)| simple.1 = simple.1.or(continuing));
            self.simple.extend(wide.bytes().filter(|&byte| is_lead(byte)).map(|lead| (lead, (action, continuing))));
            self.wide = wide;
            return Some((action, continuing));
        }
        None
    }

    fn is_word(&self, key: &[u8]) -> bool {
        !self.signs.has(key[0])
    }

    fn add_single_bytes(&mut self, view: View, excluded: ByteSet) {
        for byte in self.bytes.or(excluded).or(ByteSet::HIGH).complement().bytes() {
            let state = view.step(view.root, byte);
            // Folded, a control character would look like a sign or a digit.
            let looks_like_keyword = self.fold
                && (byte < CASE && !b"\t\n\r".contains(&byte)
                    || self.keywords.iter().any(|(word, _)| word[..] == [byte | CASE]));
            if let Some(action) = view.token(state).filter(|_| !looks_like_keyword) {
                self.simple.insert(byte, (action, view.continuing(state)));
            }
        }
    }

    /// `Words::first` and `Words::follow` of the support code. Each distinct set of continuing bytes
    /// gets a bit; if those run out, the last stands for several. Bit 0 marks what is never simple.
    pub(crate) fn tables(&self) -> ([[u16; 2]; 256], [u16; 256]) {
        let (mut first, mut follow) = ([[0, 1]; 256], [1; 256]);
        let mut sets: Interner<ByteSet> = Interner::with(ByteSet::default());
        for (&byte, (action, continuing)) in &self.simple {
            let bit: u16 = (1 << sets.intern(continuing).min(15)) & !1;
            first[usize::from(byte)] = [action.0 as u16, bit];
            continuing.bytes().for_each(|next| follow[usize::from(next)] |= bit);
        }
        (first, follow)
    }
}
