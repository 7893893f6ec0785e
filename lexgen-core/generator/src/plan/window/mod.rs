//! Plans a mode's window, for `lexgen_runtime::scan::window` and `lexgen_runtime::scan::lookup`.
//!
//! `cut` guesses which neighbours belong to one token. `segments` runs the automaton over everything that such a cut
//! can produce, so a bad guess costs speed and never a wrong token. The rules are not consulted: `r"if|else"` makes
//! keywords as literals do.
//!
//! A mode that may be for data gets direct code for all its tokens beside its window, and the scanner pauses the window
//! where the text does not suit it.

mod cut;
mod keywords;
pub(crate) mod representatives;
mod segments;
mod words;

pub(crate) use cut::Cut;
pub use keywords::Keyword;

use super::hash::Hash;
use super::permits::WindowPermit;
use super::{ByteSet, View};
use crate::ids::{ActionId, Interner, StateId};
use lexgen_automata::order::Order;
use representatives::Representatives;
use segments::Segments;
use std::collections::BTreeSet;
use words::Words;

/// The bit in which the cases of a letter differ.
const CASE: u8 = 0x20;
/// Fewer bytes than this make numbers rather than names.
const FEWEST_BYTES: usize = 16;
/// A mode that can be left, and has fewer kinds of token than this, is over before a window has paid for itself.
const FEWEST_KINDS: usize = 8;
/// The bits that a lookup has for sets of bytes that must not follow.
const MOST_SETS: usize = 13;

/// What the segments with one first byte and the same marks usually are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usual {
    pub action: Option<ActionId>,
    /// The bytes before which such a segment, or a keyword among them, may not be the token.
    pub unless: ByteSet,
}

/// Why a mode has no window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoWindow {
    /// The spec asks for direct code.
    NotWanted,
    /// No token is like a name, and a window saves little on other tokens.
    NoNames,
    /// Few first bytes tell what their token is.
    ServesTooLittle,
    /// The mode can be left, and has so few kinds of token that it is over before a window pays.
    Brief,
    /// The lookup has no room for so many actions or keywords.
    TooLarge,
}

/// How a mode cuts 64 bytes into segments, and looks each one up.
pub struct Window {
    /// Where segments start and end.
    pub cut: Cut,
    /// By the marks of a segment and its first byte.
    pub usual: Vec<[Usual; 256]>,
    /// The segments that the perfect hash holds.
    pub keywords: Vec<Keyword>,
    /// Whether keys are compared with `CASE` set in each byte.
    pub fold: bool,
    pub(crate) hash: Hash,
    /// Whether the first tokens after a start are found without the window.
    pub(crate) starts_with_pause: bool,
    /// Whether the scan also leaves the window for a while where it serves too few tokens.
    pub may_be_data: bool,
    /// The words that are looked up during a pause, if direct code has no keywords.
    pub(crate) words: Option<Words>,
    /// The states inside keywords, which need no direct code.
    pub(super) inside_keywords: Vec<bool>,
    /// The states that need no map of characters, since the window has representatives for them.
    pub(super) unmapped: Vec<StateId>,
}

/// What a window has to know of its mode, besides the automaton.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub(super) blanks: ByteSet,
    /// The first bytes whose token depends on what stands before it.
    pub(super) contextual: ByteSet,
    pub(super) permit: WindowPermit,
}

impl Window {
    pub(super) fn find(view: View, setting: Setting) -> Result<Self, NoWindow> {
        let Setting { blanks, contextual, permit } = setting;
        if permit == WindowPermit::Forbidden {
            return Err(NoWindow::NotWanted);
        }
        if view.machine.actions.len() > usize::from(u16::MAX) {
            return Err(NoWindow::TooLarge);
        }
        let is_forced = permit == WindowPermit::Forced;
        let may_be_brief = permit == WindowPermit::IfItPays { can_be_left: true };
        let mut cut = Cut::guess(view, blanks, may_be_brief).ok_or(NoWindow::NoNames)?;
        cut.representatives = Representatives::find(view, &cut, contextual);
        let segments = Segments::explore(view, &cut, contextual);
        if view.tuning.on("marks") {
            cut.marks = segments.best_marks(&[&cut.mark_candidates[..], &segments.telling_bytes()].concat());
        }
        let mut usual = segments.usual(&cut.marks);
        let keywords = keywords::find(&segments, &cut, &mut usual);
        if let Some(representatives) = &cut.representatives {
            representatives.add_tokens(&mut usual);
        }

        let served = ByteSet::of(|byte| usual[0][usize::from(byte)].action.is_some());
        if served.len() < FEWEST_BYTES && !is_forced {
            return Err(NoWindow::ServesTooLittle);
        }
        let actions: BTreeSet<ActionId> = usual[0].iter().filter_map(|usual| usual.action).collect();
        let words = keywords.iter().filter(|keyword| keyword.text.len() > 1 && cut.words.has(keyword.text[0]));
        if may_be_brief && actions.len() + words.count() < FEWEST_KINDS {
            return Err(NoWindow::Brief);
        }
        let texts: Vec<&[u8]> = keywords.iter().map(|keyword| &keyword.text[..]).collect();
        let hash = Hash::new(&texts).ok_or(NoWindow::TooLarge)?;
        let starts_with_pause = view.tuning.on("pauses") && !is_forced;
        let may_be_data = starts_with_pause && segments.may_be_data();
        let serves_names = cut.representatives.is_some() && !segments.may_be_data();
        Ok(Self {
            inside_keywords: segments.inside_keywords(served.and(cut.words)),
            unmapped: if serves_names { vec![view.root, cut.looping] } else { Vec::new() },
            starts_with_pause,
            may_be_data,
            words: Words::find(&cut, &usual[0])
                .filter(|_| starts_with_pause && !may_be_data && view.tuning.on("words")),
            fold: segments.fold,
            cut,
            usual,
            keywords,
            hash,
        })
    }

    /// Numbers the sets that must not follow: the set of each number, and the number of each entry of `usual`.
    /// If the numbers run out, the last stands for several sets.
    pub(crate) fn numbered_sets(&self) -> (Vec<ByteSet>, Vec<[Option<usize>; 256]>) {
        // The sets that the most first bytes have come first, and so are not merged.
        let mut all: Vec<ByteSet> = self.usual.iter().flatten().map(|usual| usual.unless).collect();
        all.order();
        let mut ranked: Vec<&[ByteSet]> = all.chunk_by(|a, b| a == b).filter(|same| !same[0].is_empty()).collect();
        ranked.order_by_key(|same| std::cmp::Reverse(same.len()));
        let mut distinct: Interner<ByteSet> = Interner::default();
        for same in ranked {
            distinct.intern(&same[0]);
        }
        let number = |usual: Usual| Some(distinct.find(&usual.unless)?.min(MOST_SETS - 1));
        let numbers = self.usual.iter().map(|row| row.map(number)).collect();
        let mut sets = distinct.items;
        while sets.len() > MOST_SETS {
            sets[MOST_SETS - 1] = sets.pop().unwrap_or_default().or(sets[MOST_SETS - 1]);
        }
        (sets, numbers)
    }
}
