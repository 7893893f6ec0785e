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

/// Each has kilobytes of tables of its own. Further modes are scanned as the `table` back end would.
const MOST_FAST_MODES: usize = 48;

/// Which optimizations are on. Only tests and benchmarks turn any off.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tuning {
    pub(crate) off: Vec<String>,
}

/// The names of the optimizations.
pub const OPTIMIZATIONS: [&str; 14] = [
    "vectors",
    "avx2",
    "signs",
    "blanks",
    "indent",
    "runs",
    "peel",
    "pairs",
    "words",
    "window",
    "short",
    "chars",
    "stand-ins",
    "backup",
];

impl Tuning {
    pub(crate) fn on(&self, name: &str) -> bool {
        debug_assert!(OPTIMIZATIONS.contains(&name));
        !self.off.iter().any(|off| off == name)
    }
}

pub(crate) struct Plan {
    pub(crate) tables: table::Tables,
    /// For each mode, the bytes that are always skipped where a token would start.
    pub(crate) blanks: Vec<ByteSet>,
    /// The fast paths of the first modes, for the `match` back end.
    pub(crate) modes: Vec<ModePlan>,
    pub(crate) char_maps: Vec<wide::CharMap>,
}

pub(crate) struct ModePlan {
    pub(crate) blanks: ByteSet,
    /// First bytes for which the start of a line makes a difference.
    pub(crate) anchored: ByteSet,
    pub(crate) words: Option<words::Words>,
    /// Without a window: for each byte, its action if it is a token or a blank whatever follows.
    pub(crate) first: Option<[u32; 256]>,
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

    /// The bytes with which a token can go on from a state.
    fn continuing(&self, state: StateId) -> ByteSet {
        ByteSet::of(|next| self.step(state, next) != DEAD)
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

    /// The action of a state that accepts whatever follows, unless that is a plain skip.
    fn token(&self, state: StateId) -> Option<ActionId> {
        self.action(state).filter(|_| !self.skips(state))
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
                let agrees =
                    |next: u8| self.agree(self.step(state, next), self.step(self.root, next), self.more_bytes(next));
                (0..=255).all(|next| self.step(state, next) == DEAD || (!anchored.has(next) && agrees(next)))
            };
            if self.skips(state) && *known.entry(state).or_insert_with(goes_on_afresh) {
                blanks.add(byte);
            }
        }
        blanks
    }

    fn first(&self, blanks: ByteSet, anchored: ByteSet) -> [u32; 256] {
        let actions = &self.machine.actions;
        let alone = |byte: u8| {
            self.last_action(self.step(self.root, byte))
                .filter(|&action| action != actions.skip() && !anchored.has(byte) && self.tuning.on("short"))
        };
        std::array::from_fn(
            |byte| if blanks.has(byte as u8) { actions.skip() } else { alone(byte as u8).unwrap_or(actions.cold()) }.0,
        )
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
    /// `None` if the tables would be too large.
    pub(crate) fn new(grammar: &Grammar, machine: &Machine, tuning: &Tuning) -> Option<Self> {
        let tables = table::Tables::new(grammar, machine)?;
        let mut wide = wide::Wide::default();
        let (mut blanks, mut modes): (Vec<ByteSet>, Vec<ModePlan>) = (Vec::new(), Vec::new());
        for mode in (0..grammar.modes.len()).map(ModeId::new) {
            let starts = Machine::starts(&machine.minimal, mode);
            let view = View { machine, tuning, text: grammar.options.text, root: starts[0] };
            let anchored =
                ByteSet::of(|byte| starts.iter().any(|&start| view.step(start, byte) != view.step(view.root, byte)));
            let own = if tuning.on("blanks") { view.blanks(anchored) } else { ByteSet::default() };
            blanks.push(own);
            if grammar.options.backend == Backend::Match && mode.index() < MOST_FAST_MODES {
                let can_be_left = grammar.rules.iter().any(|rule| rule.switch.is_some() && rule.modes.contains(&mode));
                let words = tuning.on("words").then(|| words::Words::find(view, own, anchored, can_be_left)).flatten();
                // All modes share one allowance of direct code, so that builds stay short.
                modes.push(ModePlan::new(
                    view,
                    own,
                    anchored,
                    words,
                    &mut wide,
                    (1200 / grammar.modes.len().min(MOST_FAST_MODES)).min(240),
                ));
            }
        }
        Some(Self { tables, blanks, modes, char_maps: wide.maps.items })
    }
}

impl ModePlan {
    pub(crate) fn has_window(&self) -> bool {
        self.words.as_ref().is_some_and(|words| words.window)
    }

    pub(crate) fn stand_ins(&self) -> Option<&words::stand_ins::StandIns> {
        self.words.as_ref()?.stand_ins.as_ref()
    }

    /// Each fast path takes some first bytes, and direct code gets the rest.
    fn new(
        view: View,
        blanks: ByteSet,
        anchored: ByteSet,
        words: Option<words::Words>,
        wide: &mut wide::Wide,
        allowance: usize,
    ) -> Self {
        let cold = view.machine.actions.cold().0;
        let window = words.as_ref().is_some_and(|words| words.window);
        let first =
            (!window).then(|| view.first(blanks, anchored)).filter(|first| first.iter().any(|&action| action != cold));
        let taken = first.map_or(blanks, |first| ByteSet::of(|byte| first[usize::from(byte)] != cold));
        let taken = words.as_ref().map_or(taken, |words| taken.or(words.keyword_starts()).or(words.always_simple()));
        let short = view.tuning.on("short").then(|| short::Short::find(view, taken)).flatten();
        let taken = short.as_ref().map_or(taken, |short| taken.or(short.complete));
        let nodes = hot::graph(view, taken, words.as_ref(), wide, allowance);
        let flow = flow::structure(&nodes.iter().map(hot::Node::successors).collect::<Vec<_>>(), allowance * 3 / 2);
        Self { blanks, anchored, words, first, short, nodes, flow }
    }
}
