//! Lays the decision diagrams of choices and gates out as the runtime's tables have them.

use crate::ids::Interner;
use crate::machine::{Machine, Verdict};
use lexgen_automata::order::Order;

/// The fields `questions` and `gates` of `lexgen_runtime::scan::table::Table`.
pub(crate) struct Questions {
    pub(crate) nodes: Vec<[u32; 3]>,
    pub(crate) gates: Vec<[u32; 2]>,
}

/// A node or an outcome of a diagram.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    OfChoice(u32),
    OfGate(u32),
}

impl Questions {
    /// `verdicts` has the tables' number for each of the machine's verdicts, and `offsets` that for each state.
    pub(super) fn new(machine: &Machine, verdicts: &[u32], offsets: &[u32]) -> Self {
        let get = |part: Part| match part {
            Part::OfChoice(index) => machine.verdicts.get(index),
            Part::OfGate(index) => machine.gates.diagrams.get(index),
        };
        let branches = |part: Part| {
            let Verdict::Flag { flag, off, on } = get(part) else { return None };
            Some((flag, [off, on].map(if let Part::OfChoice(_) = part { Part::OfChoice } else { Part::OfGate })))
        };
        let choices = machine.actions.choices.iter().map(|choice| Part::OfChoice(choice.verdict));
        let mut pending: std::collections::VecDeque<Part> =
            choices.chain(machine.gates.of_states.iter().map(|&(_, gate)| Part::OfGate(gate))).collect();
        let mut nodes: Interner<Part> = Interner::default();
        while let Some(part) = pending.pop_front() {
            if let Some((_, nexts)) = branches(part).filter(|_| nodes.items.len() == nodes.intern(&part)) {
                pending.extend(nexts);
            }
        }
        let number = |part: Part| {
            let answer = || match (part, get(part)) {
                (Part::OfChoice(index), _) => verdicts[index as usize],
                (Part::OfGate(_), Verdict::Win(state)) => offsets[state as usize],
                (Part::OfGate(_), _) => 0,
            };
            nodes.find(&part).map_or_else(|| nodes.items.len() as u32 + answer(), |index| index as u32)
        };
        let node = |(flag, [off, on]): (u8, [Part; 2])| [flag.into(), number(off), number(on)];
        let gates = machine.gates.of_states.iter();
        let mut gates: Vec<[u32; 2]> =
            gates.map(|&(state, gate)| [offsets[state.index()], number(Part::OfGate(gate))]).collect();
        gates.order();
        Self { nodes: nodes.items.iter().copied().filter_map(branches).map(node).collect(), gates }
    }
}
