//! Finds where the characters beyond ASCII lead from a state, taken as whole characters.
//!
//! Text is valid UTF-8, so the states inside a character need no code. Either all such characters
//! lead to one state, or a map tells which of them lead where.

use super::{ByteSet, View};
use crate::ids::{Interner, Map, StateId};
use lexgen_automata::dfa::DEAD;
use lexgen_automata::order::Order;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// The data of `lexgen_runtime::scan::chars::CharMap`, before its entries are made printable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CharMap {
    /// For each 64 code points below U+10000: their block of 64 entries in `classes`.
    pub(crate) blocks: Vec<u8>,
    pub(crate) classes: Vec<u8>,
    /// The class of all characters of four bytes.
    pub(crate) beyond: u8,
}

/// The class of the characters that a map leaves to the tables.
pub(super) const UNMAPPED: u8 = b'?' - b'0';
/// The first bytes of the characters beyond ASCII.
pub(super) const LEADS: RangeInclusive<u8> = 0xC2..=0xF4;
/// The first bytes of the characters of two or three bytes, which are those that maps cover.
pub(super) const SHORT_LEADS: RangeInclusive<u8> = 0xC2..=0xEF;
pub(super) const FIRST_LEAD_OF_THREE: u8 = 0xE0;
const LEADS_OF_FOUR: RangeInclusive<u8> = 0xF0..=0xF4;
/// The bytes of a character after its first.
pub(super) const INNER: RangeInclusive<u8> = 0x80..=0xBF;
const MOST_CLASSES: usize = 8;
/// A map is not worth having unless its largest class has this many characters.
const FEWEST_CHARACTERS: usize = 16;
/// Each range of bytes in a set costs comparisons.
const MOST_RANGES: usize = 5;
/// Each map takes some kilobytes.
const MOST_MAPS: usize = 16;

/// Where the characters beyond ASCII lead from one state.
#[derive(Debug)]
pub(super) enum Spread {
    /// All lead to this state, which may be the dead one.
    Uniform(StateId),
    /// The index of a map, and where its classes lead, from class 1 on.
    Mapped(usize, Vec<StateId>),
    /// They are left to the tables.
    Cold,
}

/// The maps of a grammar, which all its modes share.
#[derive(Default)]
pub(super) struct Wide {
    pub(super) maps: Interner<CharMap>,
    /// The spreads found so far, by the states that the lead bytes go to.
    spreads: Map<Vec<StateId>, Rc<Spread>>,
}

/// The second bytes that may follow a lead byte.
fn seconds(lead: u8) -> RangeInclusive<u8> {
    match lead {
        0xE0 => 0xA0..=0xBF,
        0xED => 0x80..=0x9F,
        0xF0 => 0x90..=0xBF,
        0xF4 => 0x80..=0x8F,
        _ => INNER,
    }
}

impl Wide {
    pub(super) fn spread(&mut self, view: View, state: StateId) -> Rc<Spread> {
        let leads: Vec<StateId> = LEADS.map(|lead| view.step(state, lead)).collect();
        if let Some(known) = self.spreads.get(&leads) {
            return known.clone();
        }
        let spread = Rc::new(match uniform(view, state) {
            Some(target) => Spread::Uniform(target),
            None if view.tuning.on("chars") => self.map(view, state).unwrap_or(Spread::Cold),
            None => Spread::Cold,
        });
        self.spreads.insert(leads, spread.clone());
        spread
    }

    /// `None` if a map would be too large, one too many, or of little use.
    fn map(&mut self, view: View, state: StateId) -> Option<Spread> {
        // Code points with the same state before their last byte share a block. That state is the block's leaf.
        let mut leaves: Interner<StateId> = Interner::with(DEAD);
        let mut blocks: Vec<usize> = Vec::new();
        for leaf in states_before_last_byte(view, state) {
            blocks.push(leaves.intern(&leaf));
        }
        let mut uses: Vec<usize> = vec![0; leaves.items.len()];
        for &block in &blocks {
            uses[block] += 1;
        }

        // For each entry of each block, the index of the state that its characters lead to.
        let mut targets: Interner<StateId> = Interner::with(DEAD);
        let mut entries: Vec<usize> = Vec::new();
        for &leaf in &leaves.items {
            for last in INNER {
                entries.push(targets.intern(&view.step(leaf, last)));
            }
        }
        let mut characters: Vec<usize> = vec![0; targets.items.len()];
        for (at, &target) in entries.iter().enumerate() {
            characters[target] += uses[at / 64];
        }

        // Class 0 is for the dead state. The other classes go to the targets with the most characters.
        let mut ranking: Vec<usize> = (1..characters.len()).collect();
        ranking.order_by_key(|&target| std::cmp::Reverse(characters[target]));
        ranking.truncate(MOST_CLASSES);
        if leaves.items.len() > 256 || ranking.first().is_none_or(|&largest| characters[largest] < FEWEST_CHARACTERS) {
            return None;
        }
        let mut class_of: Vec<u8> = vec![UNMAPPED; characters.len()];
        class_of[0] = 0;
        for (class, &target) in (1..).zip(&ranking) {
            class_of[target] = class;
        }

        let map = CharMap {
            blocks: blocks.into_iter().map(|block| block as u8).collect(),
            classes: entries.into_iter().map(|target| class_of[target]).collect(),
            beyond: if LEADS_OF_FOUR.into_iter().all(|lead| view.step(state, lead) == DEAD) { 0 } else { UNMAPPED },
        };
        if self.maps.items.len() >= MOST_MAPS && self.maps.find(&map).is_none() {
            return None;
        }
        Some(Spread::Mapped(self.maps.intern(&map), ranking.into_iter().map(|target| targets.items[target]).collect()))
    }
}

/// For each 64 code points below U+10000: where all their bytes but the last lead from `state`.
fn states_before_last_byte(view: View, state: StateId) -> Vec<StateId> {
    let mut states: Vec<StateId> = vec![DEAD; 0x10000 / 64];
    for lead in SHORT_LEADS {
        let next = view.step(state, lead);
        if lead < FIRST_LEAD_OF_THREE {
            states[usize::from(lead & 31)] = next;
            continue;
        }
        for second in seconds(lead) {
            states[usize::from(lead & 15) * 64 + usize::from(second & 63)] = view.step(next, second);
        }
    }
    states
}

/// The bytes of the characters that lead from `state` back to it, as far as their first byte tells.
pub(super) fn looping_bytes(view: View, state: StateId) -> ByteSet {
    if !view.text || !view.tuning.on("chars") {
        return ByteSet::default();
    }
    let leads = ByteSet::of(|lead| SHORT_LEADS.contains(&lead) && after_lead(view, state, lead) == Some(state));
    if leads.is_empty() {
        return ByteSet::default();
    }
    // C0 and C1 never occur in text. Counting them in joins the inner bytes and the first leads into one range.
    let mut ranges = leads.or(ByteSet::of(|byte| (0x80..=0xC1).contains(&byte))).ranges();
    ranges.order_by_key(|&(low, high)| std::cmp::Reverse(high - low));
    ranges.truncate(MOST_RANGES);
    ByteSet::of(|byte| ranges.iter().any(|&(low, high)| (low..=high).contains(&byte)))
}

/// The one state that all characters with this first byte lead to, if there is one.
pub(super) fn after_lead(view: View, state: StateId, lead: u8) -> Option<StateId> {
    let same = |state: StateId, mut bytes: RangeInclusive<u8>| -> Option<StateId> {
        let first = view.step(state, *bytes.start());
        (state == DEAD || bytes.all(|byte| view.step(state, byte) == first)).then_some(first)
    };
    let mut reached = same(view.step(state, lead), seconds(lead))?;
    // The leading ones of a lead byte are the length of its character.
    for _ in 2..lead.leading_ones() {
        reached = same(reached, INNER)?;
    }
    Some(reached)
}

/// The one state that all characters beyond ASCII lead to, if there is one.
pub(super) fn uniform(view: View, state: StateId) -> Option<StateId> {
    let first = after_lead(view, state, *LEADS.start())?;
    // A lead byte that goes the same way as the one before it needs no check of its own.
    let way = |lead: u8| (view.step(state, lead), lead.leading_ones(), seconds(lead));
    for lead in LEADS.skip(1) {
        if way(lead) != way(lead - 1) && after_lead(view, state, lead) != Some(first) {
            return None;
        }
    }
    Some(first)
}

/// Whether each character beyond ASCII leads from both states to the same place.
pub(super) fn treats_wide_alike(view: View, a: StateId, b: StateId) -> bool {
    LEADS.into_iter().all(|lead| view.step(a, lead) == view.step(b, lead))
}
