//! The decisions between the minimal DFA and the back ends.
//!
//! The tables hold the whole automaton and can scan anything. The `match` back end puts fast paths
//! in front of them, each of which may give up on a token and leave it to the tables.

mod bytes;
pub(crate) mod context;
pub(crate) mod direct;
mod endings;
pub(crate) mod flow;
pub(crate) mod hash;
pub(crate) mod lanes;
pub(crate) mod permits;
mod questions;
pub(crate) mod recovery;
pub(crate) mod short;
pub(crate) mod table;
pub(crate) mod terms;
#[cfg(all(test, feature = "files"))]
mod tests;
mod unclosed;
mod unescaped;
pub(crate) mod wide;
pub(crate) mod window;

pub use bytes::ByteSet;

use crate::ids::{ActionId, Interner, Map, ModeId, StateId};
use crate::machine::{Machine, Verdict};
use crate::pipeline::Compiled;
use lexgen_automata::dfa::DEAD;
use std::collections::BTreeMap;

/// Which optimizations are on. Only tests and benchmarks turn any off.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tuning {
    pub(crate) off: Vec<String>,
}

/// The names of the optimizations.
pub const OPTIMIZATIONS: [&str; 20] = [
    "vectors",
    "avx2",
    "operators",
    "blanks",
    "indent",
    "runs",
    "peel",
    "affixes",
    "marks",
    "window",
    "pauses",
    "words",
    "short",
    "chars",
    "representatives",
    "backup",
    "defaults",
    "unclosed",
    "lanes",
    "unescaped",
];

impl Tuning {
    pub(crate) fn on(&self, name: &str) -> bool {
        debug_assert!(OPTIMIZATIONS.contains(&name));
        !self.off.iter().any(|off| off == name)
    }
}

/// All decisions about a scanner.
pub struct Plan {
    pub(crate) tables: table::Tables,
    pub(crate) context: context::Context,
    /// The decisions for each mode.
    pub modes: Vec<ModePlan>,
    pub(crate) char_maps: Vec<wide::CharMap>,
    pub(crate) permits: permits::Permits,
    /// The transducer that fills a buffer, or why there is none.
    pub lanes: Result<lanes::Transducer, permits::NoLanes>,
}

/// How one mode is scanned.
pub struct ModePlan {
    /// The bytes that are always skipped where a token would start.
    pub blanks: ByteSet,
    /// `None` for the `table` back end.
    pub fast: Option<FastPaths>,
}

pub struct FastPaths {
    pub window: Result<window::Window, window::NoWindow>,
    /// Without a window: for each byte, its action if it is a token or a blank whatever follows.
    pub first: [u32; 256],
    pub short: Option<short::Short>,
    pub nodes: Vec<direct::Node>,
    pub(crate) flow: flow::Block,
    /// The first byte of every token that direct code gives up on, if those are all unclosed strings.
    pub(crate) opener: Option<u8>,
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

    /// The live states that some of `bytes` lead to from a state.
    fn edges(&self, state: StateId, bytes: ByteSet) -> BTreeMap<StateId, ByteSet> {
        let mut edges: BTreeMap<StateId, ByteSet> = BTreeMap::new();
        for byte in bytes.bytes().filter(|&byte| self.step(state, byte).0 != 0) {
            edges.entry(self.step(state, byte)).or_default().add(byte);
        }
        edges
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

    fn may_be_token(&self, state: StateId) -> bool {
        matches!(self.machine.verdict(state), Verdict::Win(_) | Verdict::Test { .. }) && !self.skips(state)
    }

    /// Where a lookahead decides: the token that a state accepts before most bytes, and the bytes before which it may
    /// accept something else. The end of the input counts as the byte 0.
    fn token_unless(&self, state: StateId) -> (Option<ActionId>, ByteSet) {
        let dfa = &self.machine.minimal;
        let before = |next: Option<u8>| -> Option<ActionId> {
            let mut verdict = self.machine.verdict(state);
            while let Verdict::Test { look, yes, no } = verdict {
                let ahead = next.map_or(dfa.starts[look], |byte| self.step(dfa.starts[look], byte));
                if next.is_some() && dfa.row(ahead).iter().any(|&later| later != ahead) {
                    return None;
                }
                verdict = self.machine.verdicts.get(if dfa.label(ahead) == 0 { no } else { yes });
            }
            if let Verdict::Win(action) = verdict { Some(ActionId(action)) } else { None }
        };
        let usual = [b';', b'\n', b' '].into_iter().find_map(|byte| before(Some(byte)));
        let unless = ByteSet::of(|byte| before(Some(byte)) != usual || (byte == 0 && before(None) != usual));
        (usual.filter(|&action| action != self.machine.actions.skip()), unless)
    }

    fn skips(&self, state: StateId) -> bool {
        self.action(state) == Some(self.machine.actions.skip())
    }

    /// The ASCII bytes that can be dropped one by one where a token would start.
    ///
    /// With `skip r"\s+"`, a space is one: it is a skip, and whatever would make that skip longer would also be skipped
    /// by a new scan. With `skip r" +#?"` it is not, since a `#` on its own is no skip.
    fn blanks(&self, contextual: ByteSet) -> ByteSet {
        let mut known: Map<StateId, bool> = Map::default();
        let mut blanks = ByteSet::default();
        for byte in contextual.or(ByteSet::HIGH).complement().bytes() {
            let state = self.step(self.root, byte);
            let goes_on_afresh = || {
                let agrees =
                    |next: u8| self.agree(self.step(state, next), self.step(self.root, next), self.more_bytes(next));
                (0..=255).all(|next| self.step(state, next) == DEAD || (!contextual.has(next) && agrees(next)))
            };
            if self.skips(state) && *known.entry(state).or_insert_with(goes_on_afresh) {
                blanks.add(byte);
            }
        }
        blanks
    }

    /// For each byte: the skip if it is a blank, its action if it is a token whatever follows, and else `COLD`.
    fn first(&self, blanks: ByteSet, contextual: ByteSet) -> [u32; 256] {
        let actions = &self.machine.actions;
        let alone = |byte: u8| {
            self.last_action(self.step(self.root, byte))
                .filter(|&action| action != actions.skip() && !contextual.has(byte) && self.tuning.on("short"))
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
    pub(crate) fn new(Compiled { grammar, machine, groups, values, .. }: &Compiled, tuning: &Tuning) -> Option<Self> {
        let tables = table::Tables::new(grammar, machine)?;
        let permits = permits::Permits::of(grammar, machine, tuning);
        let with_choices = machine.with_choices();
        let machine = with_choices.as_ref().unwrap_or(machine);
        let split =
            (permits.direct && tuning.on("unescaped")).then(|| unescaped::split(grammar, machine, values)).flatten();
        let (plain, machine) = (machine, split.as_ref().map_or(machine, |(split, _)| split));
        let origin = |state: StateId| split.as_ref().map_or(state, |(_, origins)| origins[state.index()]);
        let mut wide = wide::Wide::default();
        // All modes share one allowance of direct code, so that builds stay short.
        let allowance = (1200 / grammar.modes.len()).clamp(25, 240);
        let mut modes: Vec<ModePlan> = Vec::new();
        for mode in (0..grammar.modes.len()).map(ModeId::new) {
            let mut starts: Interner<StateId> = Interner::default();
            machine.scanning_starts(mode).for_each(|start| _ = starts.intern(&start));
            let starts = starts.items;
            let view = View { machine, tuning, text: grammar.options.text, root: starts[0] };
            let mut contextual =
                ByteSet::of(|byte| starts.iter().any(|&start| view.step(start, byte) != view.step(view.root, byte)));
            if view.text && !contextual.and(ByteSet::HIGH).is_empty() {
                contextual = contextual.or(ByteSet::HIGH);
            }
            let blanks = if tuning.on("blanks") { view.blanks(contextual) } else { ByteSet::default() };
            let setting = window::Setting { blanks, contextual, permit: permits.windows[mode.index()] };
            let shape = direct::Shape { taken: blanks, contextual, starts: &starts, left_out: &[], unmapped: &[] };
            let mut fast = permits.direct.then(|| FastPaths::new(view, shape, setting, &mut wide, allowance));
            if let Some(fast) = &mut fast {
                fast.nodes.iter_mut().for_each(|node| node.rename_states(origin));
                let view = View { machine: plain, root: origin(view.root), ..view };
                fast.opener =
                    unclosed::opener(view, &fast.nodes).filter(|_| !fast.flow.is_cut_short() && tuning.on("unclosed"));
            }
            modes.push(ModePlan { blanks, fast });
        }
        let context = context::Context::new(grammar, machine, groups);
        let lanes = permits.lanes.map(|()| lanes::Transducer::new(grammar, machine, tuning));
        Some(Self { tables, context, modes, char_maps: wide.maps.items, permits, lanes })
    }
}

impl ModePlan {
    pub(crate) fn has_window(&self) -> bool {
        self.fast.as_ref().is_some_and(|fast| fast.window.is_ok())
    }
}

impl FastPaths {
    /// Whether tokens are ever scanned without a window.
    pub(crate) fn is_bytewise(&self) -> bool {
        self.window.as_ref().ok().is_none_or(|window| window.starts_with_pause)
    }

    /// Whether direct code leaves some token or lookahead to the tables.
    pub(crate) fn may_give_up(&self) -> bool {
        let asks = |node: &direct::Node| node.stop == direct::Stop::Cold || node.asks_the_tables();
        self.nodes.iter().any(asks) || self.flow.is_cut_short()
    }

    /// Each fast path takes some first bytes, and direct code gets the rest.
    fn new(
        view: View,
        shape: direct::Shape,
        setting: window::Setting,
        wide: &mut wide::Wide,
        allowance: usize,
    ) -> Self {
        let direct::Shape { taken: blanks, contextual, .. } = shape;
        let window = window::Window::find(view, setting);
        let first = view.first(blanks, contextual);
        let cold = view.machine.actions.cold().0;
        let steady = window.as_ref().ok().filter(|window| !window.may_be_data);
        let taken = if steady.is_some() { blanks } else { ByteSet::of(|byte| first[usize::from(byte)] != cold) };
        let short = view.tuning.on("short").then(|| short::Short::find(view, taken.or(contextual))).flatten();
        let taken = short.as_ref().map_or(taken, |short| taken.or(short.complete));
        let left_out = steady.map_or(&[][..], |window| &window.inside_keywords);
        let unmapped = steady.map_or(&[][..], |window| &window.unmapped);
        let nodes = direct::graph(view, &direct::Shape { taken, left_out, unmapped, ..shape }, wide, allowance);
        let flow = flow::structure(&nodes.iter().map(direct::Node::successors).collect::<Vec<_>>(), allowance * 3 / 2);
        Self { window, first, short, nodes, flow, opener: None }
    }
}
