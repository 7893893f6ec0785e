//! Plans a mode's structural index, for `runtime::window` and `runtime::lookup`.
//!
//! `cut` guesses which neighbours belong to one token. `segments` runs the automaton over everything that such a cut
//! can produce, so a bad guess costs speed and never a wrong token. The rules are not consulted: `r"if|else"` makes
//! keywords as literals do.

mod contextual;
mod cut;
mod data;
mod keywords;
pub(crate) mod representatives;
mod segments;
mod stops;

pub(crate) use contextual::Contextual;
pub(crate) use cut::Cut;
pub(crate) use keywords::Keyword;

use super::hash::Hash;
use super::{ByteSet, View};
use crate::ids::{ActionId, Interner, StateId};
use crate::order::Order;
use representatives::Representatives;
use segments::Segments;
use std::collections::BTreeSet;

/// The bit in which the cases of a letter differ.
const CASE: u8 = 0x20;
/// Fewer bytes than this make numbers rather than names.
const FEWEST_BYTES: usize = 16;
/// The bits that a lookup has for sets of bytes that must not follow.
const MOST_SETS: usize = 13;

/// What the segments with one first byte and the same marks usually are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Usual {
    pub(crate) action: Option<ActionId>,
    /// The bytes before which such a segment, or a keyword among them, may not be the token.
    pub(crate) unless: ByteSet,
}

pub(crate) struct Window {
    pub(crate) cut: Cut,
    /// By the marks of a segment and its first byte.
    pub(crate) usual: Vec<[Usual; 256]>,
    pub(crate) keywords: Vec<Keyword>,
    /// Whether keys are compared with `CASE` set in each byte.
    pub(crate) fold: bool,
    pub(crate) hash: Hash,
    pub(crate) contextual: Option<Contextual>,
    /// Whether the scan leaves the window for a while where it serves too few tokens.
    pub(crate) pauses: bool,
    /// The states inside keywords, which need no direct code.
    pub(super) inside_keywords: Vec<bool>,
    /// The states that need no map of characters. In source code, nearly every name is short enough for the window.
    pub(super) unmapped: Vec<StateId>,
}

impl Window {
    pub(super) fn find(view: View, blanks: ByteSet, contextual: ByteSet, can_be_left: bool) -> Option<Self> {
        if view.machine.actions.len() > usize::from(u16::MAX) {
            return None;
        }
        let mut cut = Cut::guess(view, blanks, can_be_left)?;
        cut.representatives = Representatives::find(view, &cut, contextual);
        let mut segments = Segments::explore(view, &cut, contextual);
        if view.tuning.on("stops") {
            cut.stops = stops::find(&segments, &cut);
            segments.stops.clone_from(&cut.stops);
        }
        if view.tuning.on("marks") {
            cut.marks = segments.best_marks(&cut.mark_candidates);
        }
        let mut usual = segments.usual(&cut.marks);
        let keywords = keywords::find(&segments, &cut.marks, &mut usual);
        for (firsts, stops) in &cut.stops {
            for (row, byte) in (0..usual.len()).flat_map(|row| firsts.bytes().map(move |byte| (row, usize::from(byte))))
            {
                usual[row][byte].unless = usual[row][byte].unless.or(*stops);
            }
        }
        cut.representatives.iter().for_each(|representatives| representatives.add_tokens(&mut usual));

        let served = ByteSet::of(|byte| usual[0][usize::from(byte)].action.is_some());
        let actions: BTreeSet<ActionId> = usual[0].iter().filter_map(|usual| usual.action).collect();
        // A small mode that can be left is over after a few tokens.
        let is_brief = can_be_left
            && actions.len() + keywords.iter().filter(|it| it.text.len() > 1 && cut.words.has(it.text[0])).count() < 8;
        let hash = Hash::new(&keywords.iter().map(|keyword| &keyword.text[..]).collect::<Vec<_>>())?;
        let (inside_keywords, fold) = (segments.inside_keywords(served.and(cut.words)), segments.fold);
        if view.tuning.on("data") && keywords.len() <= data::MOST_WITH_SHAPES && data::has_fixed_shapes(view) {
            return None;
        }
        let pauses = view.tuning.on("pauses") && keywords.len() <= data::FEW_KEYWORDS && !blanks.has(b'\n');
        let serves_names = cut.representatives.is_some() && keywords.len() > data::FEW_KEYWORDS;
        let unmapped = if serves_names { vec![view.root, cut.looping] } else { Vec::new() };
        (served.len() >= FEWEST_BYTES && !is_brief).then_some(Self {
            cut,
            usual,
            keywords,
            fold,
            hash,
            contextual: None,
            pauses,
            inside_keywords,
            unmapped,
        })
    }

    /// Numbers the sets that must not follow: the set of each number, and the number of each entry of `usual`.
    /// If the numbers run out, the last stands for several sets.
    pub(crate) fn numbered_sets(&self) -> (Vec<ByteSet>, Vec<[Option<usize>; 256]>) {
        // Those that the most first bytes have come first, and so stay exact.
        let mut all: Vec<ByteSet> = self.usual.iter().flatten().map(|usual| usual.unless).collect();
        all.order();
        let mut ranked: Vec<&[ByteSet]> = all.chunk_by(|a, b| a == b).filter(|same| !same[0].is_empty()).collect();
        ranked.order_by_key(|same| std::cmp::Reverse(same.len()));
        let mut distinct: Interner<ByteSet> = Interner::default();
        ranked.iter().for_each(|same| _ = distinct.intern(&same[0]));
        let mut number =
            |usual: Usual| (!usual.unless.is_empty()).then(|| distinct.intern(&usual.unless).min(MOST_SETS - 1));
        let numbers = self.usual.iter().map(|row| row.map(&mut number)).collect();
        let mut sets = distinct.items;
        while sets.len() > MOST_SETS {
            sets[MOST_SETS - 1] = sets.pop().unwrap_or_default().or(sets[MOST_SETS - 1]);
        }
        (sets, numbers)
    }
}
