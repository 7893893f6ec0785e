//! Where the characters beyond ASCII lead from a state, taken as whole characters.
//!
//! Text is valid UTF-8, so the states inside a character need no code. Either all such characters
//! lead to one state, or a map tells which of them lead where.

use super::{ByteSet, View};
use crate::automata::dfa::DEAD;
use crate::ids::{Interner, Map, StateId};
use crate::order::Order;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// The data of `lexgen_runtime::scan::chars::CharMap`, with numbers for its digits.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CharMap {
    pub(crate) blocks: Vec<u8>,
    pub(crate) classes: Vec<u8>,
    pub(crate) beyond: u8,
}

/// The class of the characters that a map leaves to the tables.
pub(super) const UNMAPPED: u8 = b'?' - b'0';
/// The first bytes of the characters beyond ASCII.
pub(super) const LEADS: RangeInclusive<u8> = 0xC2..=0xF4;
/// The bytes of a character after its first.
pub(super) const INNER: RangeInclusive<u8> = 0x80..=0xBF;
const MOST_CLASSES: usize = 8;
/// Each takes some kilobytes.
const MOST_MAPS: usize = 16;

#[derive(Debug)]
pub(super) enum Spread {
    /// All lead to this state, which may be the dead one.
    Uniform(StateId),
    /// The index of a map, and where its classes lead, from class 1 on.
    Mapped(usize, Vec<StateId>),
    /// They are left to the tables.
    Cold,
}

#[derive(Default)]
pub(super) struct Wide {
    pub(super) maps: Interner<CharMap>,
    /// By the states that the lead bytes go to.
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
        let mapped = || view.tuning.on("chars").then(|| self.map(view, state)).flatten();
        let spread = Rc::new(uniform(view, state).map(Spread::Uniform).or_else(mapped).unwrap_or(Spread::Cold));
        self.spreads.insert(leads, spread.clone());
        spread
    }

    fn map(&mut self, view: View, state: StateId) -> Option<Spread> {
        // The states before the last byte, one for each block.
        let mut before_last: Vec<StateId> = vec![DEAD; 1024];
        for lead in 0xC2..=0xEF {
            let next = view.step(state, lead);
            if lead < 0xE0 {
                before_last[usize::from(lead & 31)] = next;
            } else {
                seconds(lead).for_each(|second| {
                    before_last[usize::from(lead & 15) << 6 | usize::from(second & 63)] = view.step(next, second)
                });
            }
        }
        let mut leaves: Interner<StateId> = Interner::with(DEAD);
        let blocks: Vec<usize> = before_last.iter().map(|state| leaves.intern(state)).collect();
        let mut targets: Interner<StateId> = Interner::with(DEAD);
        let ends: Vec<usize> = leaves
            .items
            .iter()
            .flat_map(|&leaf| INNER.map(move |last| view.step(leaf, last)))
            .map(|end| targets.intern(&end))
            .collect();
        let mut sizes: Vec<usize> = vec![0; targets.items.len()];
        let mut uses: Vec<usize> = vec![0; leaves.items.len()];
        blocks.iter().for_each(|&leaf| uses[leaf] += 1);
        ends.iter().enumerate().for_each(|(at, &target)| sizes[target] += uses[at / 64]);
        let mut ranking: Vec<usize> = (1..sizes.len()).collect();
        ranking.order_by_key(|&target| std::cmp::Reverse(sizes[target]));
        ranking.truncate(MOST_CLASSES);
        // A map is not worth a handful of characters.
        if leaves.items.len() > 256 || ranking.first().is_none_or(|&largest| sizes[largest] < 16) {
            return None;
        }
        let mut class_of: Vec<u8> = vec![UNMAPPED; sizes.len()];
        [0].iter().chain(&ranking).enumerate().for_each(|(class, &target)| class_of[target] = class as u8);
        let map = CharMap {
            blocks: blocks.into_iter().map(|leaf| leaf as u8).collect(),
            classes: ends.into_iter().map(|target| class_of[target]).collect(),
            beyond: if (0xF0..=0xF4).all(|lead| view.step(state, lead) == DEAD) { 0 } else { UNMAPPED },
        };
        let has_room = self.maps.items.len() < MOST_MAPS || self.maps.find(&map).is_some();
        has_room.then(|| {
            Spread::Mapped(self.maps.intern(&map), ranking.into_iter().map(|target| targets.items[target]).collect())
        })
    }
}

/// The bytes of the characters that lead from `state` back to it, as far as their first byte tells.
pub(super) fn looping_bytes(view: View, state: StateId) -> ByteSet {
    let leads =
        ByteSet::of(|lead| view.text && (0xC2..=0xEF).contains(&lead) && after_lead(view, state, lead) == Some(state));
    // Each range costs comparisons. The widest stay, and C0 and C1, which never occur, can fill a gap.
    let mut ranges = leads.or(ByteSet::of(|byte| (0x80..=0xC1).contains(&byte))).ranges();
    ranges.order_by_key(|&(low, high)| std::cmp::Reverse(high - low));
    ranges.truncate(if leads.is_empty() || !view.tuning.on("chars") { 0 } else { 5 });
    ByteSet::of(|byte| ranges.iter().any(|&(low, high)| (low..=high).contains(&byte)))
}

/// The one state that all characters with this first byte lead to, if there is one.
pub(super) fn after_lead(view: View, state: StateId, lead: u8) -> Option<StateId> {
    let same = |state: StateId, mut bytes: RangeInclusive<u8>| -> Option<StateId> {
        let first = view.step(state, *bytes.start());
        (state == DEAD || bytes.all(|byte| view.step(state, byte) == first)).then_some(first)
    };
    let second = same(view.step(state, lead), seconds(lead))?;
    (2..lead.leading_ones()).try_fold(second, |state, _| same(state, INNER))
}

/// The one state that all characters beyond ASCII lead to, if there is one.
pub(super) fn uniform(view: View, state: StateId) -> Option<StateId> {
    let first = after_lead(view, state, 0xC2)?;
    let way = |lead: u8| (view.step(state, lead), lead.leading_ones(), seconds(lead));
    (0xC3..=0xF4)
        .all(|lead| way(lead) == way(lead - 1) || after_lead(view, state, lead) == Some(first))
        .then_some(first)
}

/// Whether each character beyond ASCII leads from both states to the same place.
pub(super) fn treats_wide_alike(view: View, a: StateId, b: StateId) -> bool {
    LEADS.into_iter().all(|lead| view.step(a, lead) == view.step(b, lead))
}
