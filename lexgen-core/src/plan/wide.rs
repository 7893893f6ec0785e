//! Where the characters beyond ASCII lead from a state, taken as whole characters.
//!
//! Text is valid UTF-8, so the states inside a character need no code. Either all such characters
//! lead to one state, or a bit set tells which of them lead where.

use super::View;
use crate::automata::dfa::DEAD;
use crate::ids::{Interner, Map, StateId};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The data of `support::chars::CharSet`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CharSet {
    pub(crate) blocks: Vec<u8>,
    pub(crate) words: Vec<u64>,
}

#[derive(Debug)]
pub(super) enum Spread {
    /// All lead to this state, which may be the dead one.
    Uniform(StateId),
    Sets {
        /// Indexes of sets, the largest first, and where their members lead.
        targets: Vec<(usize, StateId)>,
        /// Whether some character of two or three bytes leads to yet another live state.
        more: bool,
    },
}

#[derive(Default)]
pub(super) struct Wide {
    pub(super) sets: Interner<CharSet>,
    /// By the states that the lead bytes go to.
    spreads: Map<Vec<StateId>, Rc<Spread>>,
    last_bytes: Map<StateId, Rc<[(StateId, u64)]>>,
}

/// The second bytes that may follow a lead byte.
fn seconds(lead: u8) -> std::ops::RangeInclusive<u8> {
    match lead {
        0xE0 => 0xA0..=0xBF,
        0xED => 0x80..=0x9F,
        0xF0 => 0x90..=0xBF,
        0xF4 => 0x80..=0x8F,
        _ => 0x80..=0xBF,
    }
}

impl Wide {
    pub(super) fn spread(&mut self, view: View, state: StateId) -> Rc<Spread> {
        let leads: Vec<StateId> = (0xC2..=0xF4).map(|lead| view.step(state, lead)).collect();
        if let Some(known) = self.spreads.get(&leads) {
            return known.clone();
        }
        let spread = Rc::new(uniform(view, state).map_or_else(|| self.sets(view, state), Spread::Uniform));
        self.spreads.insert(leads, spread.clone());
        spread
    }

    fn sets(&mut self, view: View, state: StateId) -> Spread {
        let mut members: BTreeMap<StateId, Vec<u64>> = BTreeMap::new();
        let two = (0xC2..=0xDF).map(|lead: u8| (usize::from(lead & 31), view.step(state, lead)));
        let three =
            (0xE0..=0xEF).flat_map(|lead: u8| seconds(lead).map(move |second| (lead, second))).map(|(lead, second)| {
                (usize::from(lead & 15) << 6 | usize::from(second & 63), view.step(view.step(state, lead), second))
            });
        for (block, before_last) in two.chain(three).filter(|&(_, before_last)| before_last != DEAD) {
            let split = self.last_bytes.entry(before_last).or_insert_with(|| {
                let mut words: BTreeMap<StateId, u64> = BTreeMap::new();
                (0..64).for_each(|bit| *words.entry(view.step(before_last, 0x80 | bit)).or_default() |= 1 << bit);
                words.into_iter().filter(|&(target, _)| target != DEAD).collect()
            });
            for &(target, word) in split.iter() {
                members.entry(target).or_insert_with(|| vec![0; 1024])[block] = word;
            }
        }
        let mut members: Vec<(StateId, Vec<u64>)> = members.into_iter().collect();
        members.sort_by_cached_key(|(_, words)| {
            std::cmp::Reverse(words.iter().map(|word| word.count_ones()).sum::<u32>())
        });
        let count = members.len();
        let mut targets: Vec<(usize, StateId)> = Vec::new();
        // A table of a kilobyte is not worth a handful of characters, nor worth having too many of.
        let worthwhile = |words: &[u64]| words.iter().map(|word| word.count_ones()).sum::<u32>() >= 16;
        for (target, all) in
            members.into_iter().take(3).filter(|(_, words)| view.tuning.on("chars") && worthwhile(words))
        {
            let mut words: Interner<u64> = Interner::with(0);
            let blocks: Vec<u8> = all.iter().map(|word| words.intern(word) as u8).collect();
            let set = CharSet { blocks, words: words.items };
            if set.words.len() <= 256 && (self.sets.items.len() < 32 || self.sets.find(&set).is_some()) {
                targets.push((self.sets.intern(&set), target));
            }
        }
        Spread::Sets { more: targets.len() < count, targets }
    }
}

/// The one state that all characters beyond ASCII lead to, if there is one.
pub(super) fn uniform(view: View, state: StateId) -> Option<StateId> {
    let same = |state: StateId, mut bytes: std::ops::RangeInclusive<u8>| -> Option<StateId> {
        if state == DEAD {
            return Some(DEAD);
        }
        let first = view.step(state, *bytes.start());
        bytes.all(|byte| view.step(state, byte) == first).then_some(first)
    };
    let end = |lead: u8| -> Option<StateId> {
        let second = same(view.step(state, lead), seconds(lead))?;
        (2..lead.leading_ones()).try_fold(second, |state, _| same(state, 0x80..=0xBF))
    };
    let first = end(0xC2)?;
    (0xC3..=0xF4).all(|lead| end(lead) == Some(first)).then_some(first)
}
