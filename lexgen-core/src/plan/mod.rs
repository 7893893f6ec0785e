//! The decisions between the minimal DFA and the back ends.
//!
//! The tables hold the whole automaton and can scan anything. The `match` back end puts fast paths
//! in front of them, each of which may give up on a token and leave it to the tables.

mod bytes;
pub(crate) mod flow;
pub(crate) mod hash;
pub(crate) mod hot;
pub(crate) mod short;
pub(crate) mod table;
#[cfg(all(test, feature = "files"))]
mod tests;
pub(crate) mod wide;
pub(crate) mod words;

pub(crate) use bytes::ByteSet;

use crate::automata::dfa::DEAD;
use crate::ids::{ActionId, Map, ModeId, StateId};
use crate::machine::{Machine, Verdict};
use crate::spec::{Backend, Grammar};

/// Which optimizations are on. Only tests and benchmarks turn any off.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tuning {
    pub(crate) off: Vec<String>,
}

/// The names of the optimizations.
pub const OPTIMIZATIONS: [&str; 11] =
    ["vectors", "avx2", "blanks", "runs", "peel", "pairs", "words", "window", "short", "chars", "backup"];

impl Tuning {
    pub(crate) fn on(&self, name: &str) -> bool {
        debug_assert!(OPTIMIZATIONS.contains(&name));
        !self.off.iter().any(|off| off == name)
    }
}

pub(crate) struct Plan {
    pub(crate) tables: table::Tables,
    /// The fast paths of each mode, for the `match` back end.
    pub(crate) modes: Vec<ModePlan>,
    pub(crate) char_maps: Vec<wide::CharMap>,
}

pub(crate) struct ModePlan {
    /// Bytes that are always skipped where a token would start.
    pub(crate) blanks: ByteSet,
    /// First bytes for which the start of a line makes a difference.
    pub(crate) anchored: ByteSet,
    pub(crate) words: Option<words::Words>,
    /// Whether words and blanks are found 64 bytes at a time.
    pub(crate) window: bool,
    pub(crate) short: Option<short::Short>,
    pub(crate) nodes: Vec<hot::Node>,
    pub(crate) flow: flow::Block,
}

/// What the planners of one mode look at.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    machine: &'a Machine,
    tuning: &'a Tuning,
    text: bool,
    /// The start state within a line.
    root: StateId,
}

impl View<'_> {
    #[inline(always)]
    fn step(&self, state: StateId, byte: u8) -> StateId {
        self.machine.minimal.step(state, byte)
    }

    /// The action of a state that accepts whatever follows.
    fn action(&self, state: StateId) -> Option<ActionId> {
        match self.machine.verdict(state) {
            Verdict::Win(action) => Some(ActionId(action)),
            _ => None,
        }
    }

    /// The action of a state that accepts and that nothing leaves.
    fn last_action(&self, state: StateId) -> Option<ActionId> {
        self.action(state).filter(|_| self.machine.minimal.row(state).iter().all(|&next| next == DEAD))
    }

    fn skips(&self, state: StateId) -> bool {
        self.action(state) == Some(self.machine.actions.skip())
    }

    /// The ASCII bytes that can be dropped one by one where a token would start: each is a skip,
    /// and wherever that skip goes on, a fresh start would be in the same skipping state.
    fn blanks(&self, anchored: ByteSet) -> ByteSet {
        let mut known: Map<StateId, bool> = Map::default();
        let mut blanks = ByteSet::default();
        for byte in anchored.or(ByteSet::HIGH).complement().bytes() {
            let state = self.step(self.root, byte);
            let goes_on_afresh = || {
                let agrees = |next: u8| self.agree(self.step(state, next), self.step(self.root, next), self.more_bytes(next));
                (0..=255).all(|next| self.step(state, next) == DEAD || (!anchored.has(next) && agrees(next)))
            };
            if self.skips(state) && *known.entry(state).or_insert_with(goes_on_afresh) {
                blanks.add(byte);
            }
        }
        blanks
    }

    /// How many bytes follow this first byte of a character.
    fn more_bytes(&self, first: u8) -> u32 {
        if self.text { first.leading_ones().saturating_sub(1) } else { 0 }
    }

    /// Whether, after `more` bytes, `going_on` is either dead or the same skipping state as `fresh`.
    fn agree(&self, going_on: StateId, fresh: StateId, more: u32) -> bool {
        match more {
            _ if going_on == DEAD => true,
            0 => going_on == fresh && self.skips(fresh),
            _ => (0x80..=0xBF).all(|byte| self.agree(self.step(going_on, byte), self.step(fresh, byte), more - 1)),
        }
    }
}

impl Plan {
    pub(crate) fn new(grammar: &Grammar, machine: &Machine, tuning: &Tuning) -> Option<Self> {
        let tables = table::Tables::new(grammar, machine)?;
        let mut wide = wide::Wide::default();
        let count = if grammar.options.backend == Backend::Match { grammar.modes.len() } else { 0 };
        // All modes share one allowance of direct code, so that builds stay short.
        let allowance = (1200 / count.max(1)).clamp(8, 240);
        let plan_mode = |mode: usize| -> ModePlan {
            let starts = Machine::starts(&machine.minimal, ModeId::new(mode));
            let view = View { machine, tuning, text: grammar.options.text, root: starts[0] };
            let anchored =
                ByteSet::of(|byte| starts.iter().any(|&start| view.step(start, byte) != view.step(view.root, byte)));
            let blanks = if tuning.on("blanks") { view.blanks(anchored) } else { ByteSet::default() };
            let words = tuning.on("words").then(|| words::Words::find(view, blanks, anchored)).flatten();
            let can_be_left = grammar.rules.iter().any(|rule| rule.switch.is_some() && rule.modes.contains(&ModeId::new(mode)));
            let window = tuning.on("window") && words.as_ref().is_some_and(|words| words.suit_a_window(can_be_left));
            let words = words.filter(|words| window || !words.keywords.is_empty());
            let taken = words.as_ref().map_or(blanks, |words| blanks.or(words.keyword_starts()));
            let short = tuning.on("short").then(|| short::Short::find(view, taken)).flatten();
            let taken = short.as_ref().map_or(taken, |short| taken.or(short.complete));
            let nodes = hot::graph(view, taken, words.as_ref(), &mut wide, allowance);
            let flow = flow::structure(&nodes.iter().map(hot::Node::successors).collect::<Vec<_>>(), allowance * 3 / 2);
            ModePlan { blanks, anchored, words, window, short, nodes, flow }
        };
        let modes = (0..count).map(plan_mode).collect();
        Some(Self { tables, modes, char_maps: wide.maps.items })
    }
}
