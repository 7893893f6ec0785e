//! Tells a word's usual action from its keywords.
//!
//! A state is *settled* if every
//! string of word bytes leads from it to the same action. If all words with some first byte end up
//! settled on one action, then that is their action, and the few that are accepted otherwise on the
//! way are keywords. The rules are never consulted: `r"if|else"` makes keywords as literals do.

use super::{CASE, Words};
use crate::automata::dfa::{DEAD, reachable, reversed};
use crate::ids::{ActionId, StateId};
use crate::plan::hash::Hash;
use crate::plan::{ByteSet, View};
use std::collections::BTreeMap;

/// The length of a key. A longer keyword sends the words that start like it to the tables.
const KEY: usize = 16;

/// The automaton as far as one set of word bytes goes.
pub(super) struct Survey<'a> {
    view: View<'a>,
    bytes: ByteSet,
    /// The distinct successors of each state on word bytes, the dead state included.
    graph: Vec<Vec<StateId>>,
    settled: Vec<bool>,
    /// For each class, its bytes that are not word bytes.
    others: Vec<ByteSet>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(view: View<'a>, bytes: ByteSet) -> Self {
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
            view.token(state).is_none() || graph[state.index()].iter().any(|&next| dfa.label(next) != dfa.label(state))
        };
        let mut settled: Vec<bool> = vec![true; dfa.len()];
        for state in reachable(&reversed(&graph), &dfa.states().filter(changes).collect::<Vec<_>>()) {
            settled[state.index()] = false;
        }
        Self { view, bytes, graph, settled, others }
    }

    pub(super) fn words(&self, looping: StateId, anchored: ByteSet) -> Option<Words> {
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
        let keywords = keywords.into_iter().collect();
        (!simple.is_empty()).then(|| Words {
            bytes: self.bytes,
            wide: ByteSet::default(),
            signs: ByteSet::default(),
            digits: ByteSet::default(),
            window: false,
            simple,
            keywords,
            fold,
            hash: Hash::default(),
            stand_ins: None,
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
        let agreed = view
            .token(states[0])
            .filter(|&action| word.len() < KEY && states.iter().all(|&state| view.action(state) == Some(action)));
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
