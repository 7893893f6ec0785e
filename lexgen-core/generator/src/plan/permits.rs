//! Decides which fast paths a grammar and each of its modes may use.
//!
//! The planners of the paths look only at the automaton, and find out whether their path pays. What a spec's options and context
//! rules forbid is all here.

use super::Tuning;
use crate::ids::ModeId;
use crate::machine::Machine;
use crate::spec::{Backend, Grammar, MAIN, Options, Strategy};
use lexgen_runtime::buffer::lanes::{FIRST_ACTION, STUCK};

/// Why a buffer is filled by the ordinary scanner alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoLanes {
    /// The spec has no buffer, or the optimization is off.
    NotAskedFor,
    /// The `table` back end is for small binaries.
    Tables,
    /// The layout has no token for line breaks, so lanes cannot find its lines. Or rules have conditions such as `after`,
    /// and the last token that those ask about may be a line break that the layout drops.
    Layout,
    /// A rule of the first mode compares its text with that of an earlier token.
    SameAs,
    /// A code is one byte.
    TooManyActions,
}

/// Whether a mode may have a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WindowPermit {
    Forbidden,
    /// The mode gets one if it pays. A mode that can be left may be over too soon for that.
    IfItPays {
        can_be_left: bool,
    },
    /// The spec asks for a window that never pauses.
    Forced,
}

pub(crate) struct Permits {
    /// Whether any fast path stands before the tables.
    pub(crate) direct: bool,
    /// By mode.
    pub(crate) windows: Vec<WindowPermit>,
    /// Whether the scanner may do without its tables where the fast paths decide every token.
    pub(crate) without_tables: bool,
    /// Whether loops and windows may use the vector instructions of the target.
    pub(crate) vectors: bool,
    /// Whether they may use AVX2 where a processor has it.
    pub(crate) avx2: bool,
    /// Whether rows of spaces may be skipped four at a time.
    pub(crate) indent: bool,
    pub(crate) lanes: Result<(), NoLanes>,
}

impl Permits {
    pub(super) fn of(grammar: &Grammar, machine: &Machine, tuning: &Tuning) -> Self {
        // No `..`: a new option does not compile until it is known what it forbids.
        let &Options {
            backend,
            strategy,
            safe,
            stream,
            ref layout,
            ref logos,
            buffer,
            recover,
            rescan,
            text: _,
            extras: _,
            error: _,
            on_error: _,
            default_derives: _,
            runtime: _,
            kinds: _,
            classes: _,
            peek: _,
            give_back: _,
            skips_bom: _,
            lines_end_with_lf: _,
            owned: _,
            prefix: _,
            interns: _,
            may_lack_values: _,
            limits: _,
        } = &grammar.options;
        let (direct, has_same_as) = (backend == Backend::Match, machine.situations.has_same_as);
        let has_flags = !grammar.flags.is_empty();
        let window = |mode: usize| match strategy {
            _ if !tuning.on("window") => WindowPermit::Forbidden,
            Strategy::Direct => WindowPermit::Forbidden,
            Strategy::Window => WindowPermit::Forced,
            Strategy::Auto => WindowPermit::IfItPays { can_be_left: grammar.can_be_left(ModeId::new(mode)) },
        };
        let has_conditions = machine.situations.examples.len() > 1;
        let obstacles = [
            (!buffer || !tuning.on("lanes"), NoLanes::NotAskedFor),
            (!direct, NoLanes::Tables),
            (layout.as_ref().is_some_and(|layout| layout.newline.is_none() || has_conditions), NoLanes::Layout),
            (grammar.kept_by(MAIN).is_some(), NoLanes::SameAs),
            (machine.actions.len() > usize::from(STUCK - FIRST_ACTION), NoLanes::TooManyActions),
        ];
        let vectors = !safe && tuning.on("vectors");
        Self {
            direct,
            windows: (0..grammar.modes.len()).map(window).collect(),
            without_tables: direct && logos.is_none() && !(has_same_as || has_flags || stream || rescan || recover),
            vectors,
            avx2: vectors && tuning.on("avx2"),
            indent: tuning.on("indent"),
            lanes: obstacles.into_iter().find(|(applies, _)| *applies).map_or(Ok(()), |(_, reason)| Err(reason)),
        }
    }
}
