//! Finds a mode's words and keywords in its automaton.
//!
//! The word bytes are those on which some accepting state loops. A state is *settled* if every
//! string of word bytes leads from it to the same action. If all words with some first byte end up
//! settled on one action, then that is their action, and the few that are accepted otherwise on the
//! way are keywords. The rules are never consulted: `r"if|else"` makes keywords as literals do.

use super::hash::Hash;
use super::wide::looping_bytes;
use super::{ByteSet, View};
use crate::automata::dfa::{DEAD, reachable, reversed};
use crate::ids::{ActionId, Interner, StateId};
use std::collections::{BTreeMap, BTreeSet};

/// Fewer bytes than this make numbers rather than names, and do not pay for a lookup.
const FEWEST_BYTES: usize = 16;
/// The length of a key. A longer keyword sends the words that start like it to the tables.
const KEY: usize = 16;
const CASE: u8 = 0x20;

pub(crate) struct Words {
    pub(crate) bytes: ByteSet,
    /// Bytes beyond ASCII that a window can count as word bytes.
    pub(crate) wide: ByteSet,
    /// Bytes whose rows a window looks up as it does keywords, such as `::` and `>>=`.
    pub(crate) signs: ByteSet,
    /// Whether words, signs and blanks are found 64 bytes at a time.
    pub(crate) window: bool,
    /// For a byte that starts a word or is a token alone: its action, and the bytes after the word
    /// or the byte that may continue the token.
    pub(crate) simple: BTreeMap<u8, (ActionId, ByteSet)>,
    /// Folded, if `fold` is set. The action `cold` means that the tables have to decide.
    pub(crate) keywords: Vec<(Vec<u8>, ActionId)>,
    pub(crate) gives_up: bool,
    pub(crate) fold: bool,
    pub(crate) hash: Hash,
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
            if view.action(state).is_some_and(|action| action != view.machine.actions.skip())
                && dfa.row(state).contains(&state)
            {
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
            best.add_wide_bytes(view, anchored);
            entries.extend(view.tuning.on("signs").then(|| best.add_signs(view)).into_iter().flatten());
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
        ByteSet::of(|byte| self.bytes.has(byte) && self.simple.contains_key(&byte))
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
    fn add_wide_bytes(&mut self, view: View, anchored: ByteSet) {
        let (Some(action), looping) = (view.action(self.looping), looping_bytes(view, self.looping)) else { return };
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
            let continuing = ByteSet::of(|next| view.step(self.looping, next) != DEAD).minus(self.bytes);
            self.simple
                .iter_mut()
                .filter(|(byte, _)| self.bytes.has(**byte))
                .for_each(|(_, simple)| simple.1 = simple.1.or(continuing));
            self.simple.extend(wide.bytes().filter(|&byte| is_lead(byte)).map(|lead| (lead, (action, continuing))));
            self.wide = wide;
        }
    }

    /// Finds the bytes that make up tokens of two to four signs, and gives all tokens made of them.
    /// Any other row of signs is several tokens, or the start of one, and is left to direct code.
    fn add_signs(&mut self, view: View) -> Vec<(Vec<u8>, ActionId)> {
        const LONGEST: usize = 4;
        let dfa = &view.machine.minimal;
        // Folded, a sign must not look like another sign, or like a word.
        let clashes = |byte: u8| self.fold && (self.bytes.has(byte ^ CASE) || self.simple.contains_key(&(byte ^ CASE)));
        let singles = ByteSet::of(|byte| {
            byte.is_ascii_punctuation() && !self.bytes.has(byte) && self.simple.contains_key(&byte) && !clashes(byte)
        });
        // What can start a comment or a string is better found out early, by the byte after it.
        let opens_a_loop = |state: StateId| dfa.row(state).contains(&state);
        let is_brief = |&byte: &u8| {
            let state = view.step(view.root, byte);
            !opens_a_loop(state)
                && singles.bytes().all(|next| view.step(state, next) == DEAD || !opens_a_loop(view.step(state, next)))
        };
        let spell = |signs: ByteSet| -> Vec<(Vec<u8>, StateId)> {
            let mut rows: Vec<(Vec<u8>, StateId)> = vec![(Vec::new(), view.root)];
            let mut done: usize = 0;
            while let Some((row, state)) =
                rows.get(done).filter(|(row, _)| row.len() < LONGEST && rows.len() < 500).cloned()
            {
                let longer = signs.bytes().map(|byte| ([&row[..], &[byte]].concat(), view.step(state, byte)));
                rows.extend(longer.filter(|(_, next)| *next != DEAD));
                done += 1;
            }
            rows.retain(|(row, state)| {
                !row.is_empty() && view.action(*state).is_some_and(|action| action != view.machine.actions.skip())
            });
            rows
        };
        let candidates = singles.bytes().filter(is_brief).collect::<Vec<u8>>();
        let long: Vec<u8> = spell(ByteSet::of(|byte| candidates.contains(&byte)))
            .into_iter()
            .filter(|(row, _)| row.len() > 1)
            .flat_map(|(row, _)| row)
            .collect();
        self.signs = ByteSet::of(|byte| long.contains(&byte));
        let rows = spell(self.signs);
        for byte in self.signs.bytes() {
            let states: Vec<StateId> = rows.iter().filter(|(row, _)| row[0] == byte).map(|row| row.1).collect();
            let continuing =
                ByteSet::of(|next| states.iter().any(|&state| view.step(state, next) != DEAD)).minus(self.signs);
            self.simple.insert(byte, (view.machine.actions.cold(), continuing));
            self.gives_up = true;
        }
        rows.into_iter().filter_map(|(row, state)| Some((row, view.action(state)?))).collect()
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
            if let Some(action) =
                view.action(state).filter(|&action| action != view.machine.actions.skip() && !looks_like_keyword)
            {
                self.simple.insert(byte, (action, ByteSet::of(|next| view.step(state, next) != DEAD)));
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

/// The automaton as far as one set of word bytes goes.
struct Survey<'a> {
    view: View<'a>,
    bytes: ByteSet,
    /// The distinct successors of each state on word bytes, the dead state included.
    graph: Vec<Vec<StateId>>,
    settled: Vec<bool>,
    /// For each class, its bytes that are not word bytes.
    others: Vec<ByteSet>,
}

impl<'a> Survey<'a> {
    fn new(view: View<'a>, bytes: ByteSet) -> Self {
        let dfa = &view.machine.minimal;
        let mut others: Vec<ByteSet> = vec![ByteSet::default(); dfa.classes.len()];
        bytes.complement().bytes().for_each(|byte| others[dfa.class_of(byte).index()].add(byte));
        let mut classes: Vec<usize> = bytes.bytes().map(|byte| dfa.class_of(byte).index()).collect();
        classes.sort_unstable();
        classes.dedup();
        let successors = |state: StateId| -> Vec<StateId> {
            let (row, mut found) = (dfa.row(state), Vec::<StateId>::new());
            for &class in &classes {
                if found.last().is_none_or(|last| last.0 != row[class].0) && !found.contains(&row[class]) {
                    found.push(row[class]);
                }
            }
            found
        };
        let graph: Vec<Vec<StateId>> = dfa.states().map(successors).collect();
        let changes = |&state: &StateId| -> bool {
            view.action(state).is_none_or(|action| action == view.machine.actions.skip())
                || graph[state.index()].iter().any(|&next| dfa.label(next) != dfa.label(state))
        };
        let mut settled: Vec<bool> = vec![true; dfa.len()];
        for state in reachable(&reversed(&graph), &dfa.states().filter(changes).collect::<Vec<_>>()) {
            settled[state.index()] = false;
        }
        Self { view, bytes, graph, settled, others }
    }

    fn words(&self, looping: StateId, anchored: ByteSet) -> Option<Words> {
        let (view, dfa) = (self.view, &self.view.machine.minimal);
        let mut simple: BTreeMap<u8, (ActionId, ByteSet)> = BTreeMap::new();
        let mut by_state: BTreeMap<StateId, Option<(ActionId, ByteSet)>> = BTreeMap::new();
        for byte in self.bytes.minus(anchored).bytes() {
            let state = view.step(view.root, byte);
            simple.extend(by_state.entry(state).or_insert_with(|| self.usual(state)).map(|found| (byte, found)));
        }
        let reached = |simple: &BTreeMap<u8, (ActionId, ByteSet)>| -> Vec<StateId> {
            reachable(&self.graph, &simple.keys().map(|&byte| view.step(view.root, byte)).collect::<Vec<_>>())
        };
        let fold = self.mostly_ignores_case(&reached(&simple));
        // Folded, the two cases of a first letter share their keys, and with them their usual action.
        let differs = |byte: u8| {
            fold && byte & CASE == 0
                && simple.get(&(byte | CASE)).zip(simple.get(&byte)).is_some_and(|(a, b)| a.0 != b.0)
        };
        let dropped = ByteSet::of(differs);
        simple.retain(|&byte, _| !dropped.has(byte));
        let mut allowance = 8 * dfa.len() + 256;
        let mut exceptions: BTreeMap<u8, BTreeMap<Vec<u8>, ActionId>> = BTreeMap::new();
        simple.retain(|&byte, (usual, _)| {
            let mut search =
                Search { survey: self, fold, usual: *usual, found: BTreeMap::new(), allowance: allowance / 2 + 64 };
            let before = search.allowance;
            let complete =
                search.visit(&[view.step(view.root, byte)], &mut vec![if fold { byte | CASE } else { byte }]);
            allowance = allowance.saturating_sub(before - search.allowance);
            exceptions.extend(complete.map(|()| (byte, search.found)));
            complete.is_some()
        });
        let mut keywords: BTreeMap<Vec<u8>, ActionId> = BTreeMap::new();
        for (byte, found) in &exceptions {
            // Folded, the two cases of a first letter share their keys, so they have to agree.
            let twin = exceptions.get(&(byte ^ CASE)).filter(|_| fold).unwrap_or(found);
            let agreed = |(word, action): (&Vec<u8>, &ActionId)| {
                (word.clone(), if twin.get(word) == Some(action) { *action } else { view.machine.actions.cold() })
            };
            keywords.extend(found.iter().map(agreed));
        }
        let reached = reached(&simple);
        let mut inner: Vec<bool> = vec![false; dfa.len()];
        reached.iter().for_each(|state| inner[state.index()] = !self.settled[state.index()]);
        let gives_up = keywords.values().any(|&action| action == view.machine.actions.cold());
        let keywords = keywords.into_iter().collect();
        (!simple.is_empty()).then(|| Words {
            bytes: self.bytes,
            wide: ByteSet::default(),
            signs: ByteSet::default(),
            window: false,
            simple,
            keywords,
            gives_up,
            fold,
            hash: Hash::default(),
            inner,
            reached,
            looping,
        })
    }

    /// The one action on which all words through `state` settle, and the bytes that may go on.
    fn usual(&self, state: StateId) -> Option<(ActionId, ByteSet)> {
        let dfa = &self.view.machine.minimal;
        let states = reachable(&self.graph, &[state]);
        let mut actions =
            states.iter().filter(|state| self.settled[state.index()]).map(|&state| self.view.action(state));
        let usual = actions.next()??;
        if states.contains(&DEAD) || actions.any(|action| action != Some(usual)) {
            return None;
        }
        let goes_on = |class: &usize| {
            !self.others[*class].is_empty() && states.iter().any(|&state| dfa.row(state)[*class].0 != 0)
        };
        Some((
            usual,
            (0..self.others.len()).filter(goes_on).fold(ByteSet::default(), |all, class| all.or(self.others[class])),
        ))
    }

    /// Whether most letters inside keywords may have either case.
    fn mostly_ignores_case(&self, reached: &[StateId]) -> bool {
        let mut balance: isize = 0;
        for &state in reached.iter().filter(|state| !self.settled[state.index()]).take(500) {
            for letter in (b'a'..=b'z').filter(|&letter| self.bytes.has(letter) && self.bytes.has(letter ^ CASE)) {
                let (lower, upper) = (self.view.step(state, letter), self.view.step(state, letter ^ CASE));
                if !self.settled[lower.index()] || !self.settled[upper.index()] {
                    balance += if lower == upper { 1 } else { -1 };
                }
            }
        }
        balance > 0
    }
}

/// Lists the words with one first byte whose action is not the usual one.
struct Search<'a> {
    survey: &'a Survey<'a>,
    fold: bool,
    usual: ActionId,
    found: BTreeMap<Vec<u8>, ActionId>,
    allowance: usize,
}

impl Search<'_> {
    /// `states` are where the words lead that fold to `word`. `None` if there are too many words.
    fn visit(&mut self, states: &[StateId], word: &mut Vec<u8>) -> Option<()> {
        let Survey { view, bytes, settled, .. } = self.survey;
        if states.iter().all(|state| settled[state.index()]) {
            return Some(());
        }
        self.allowance = self.allowance.checked_sub(1)?;
        let agreed = view.action(states[0]).filter(|&action| {
            word.len() < KEY
                && action != view.machine.actions.skip()
                && states.iter().all(|&state| view.action(state) == Some(action))
        });
        if agreed != Some(self.usual) {
            self.found.insert(word.clone(), agreed.unwrap_or(view.machine.actions.cold()));
        }
        if word.len() == KEY {
            return Some(());
        }
        let mut nexts: Vec<StateId> = Vec::new();
        for key in (1..0x80).filter(|key| !self.fold || key & CASE != 0).collect::<Vec<u8>>() {
            for byte in [key, if self.fold { key ^ CASE } else { 0 }] {
                if bytes.has(byte) {
                    nexts.extend(states.iter().map(|&state| view.step(state, byte)));
                }
            }
            if nexts.iter().any(|next| !settled[next.index()]) {
                nexts.sort_unstable();
                nexts.dedup();
                word.push(key);
                self.visit(&nexts, word)?;
                word.pop();
            }
            nexts.clear();
        }
        Some(())
    }
}
