//! Tells which rule has made a match.
//!
//! A scanner knows only the action, which rules share: all plain skips have the same one. The DFA from before
//! minimization still tells them apart, so the match is run through that.

use crate::inspect::interpreter::Step;
use lexgen_automata::ids::{Map, StateId};
use lexgen_generator::interface::Compiled;
use lexgen_generator::interface::grammar::RuleId;
use lexgen_generator::interface::machine::{Machine, Verdict};

pub(super) struct Winners<'a> {
    machine: &'a Machine,
    flags: u64,
    input: &'a [u8],
    /// Whether a lookahead holds, by a state and an offset that it has passed. This keeps time linear.
    answers: Map<(StateId, usize), bool>,
    /// An offset past all that lookaheads have read.
    pub(super) read_to: usize,
}

impl<'a> Winners<'a> {
    pub(super) fn new(compiled: &'a Compiled, input: &'a [u8]) -> Self {
        Self {
            machine: &compiled.machine,
            flags: compiled.grammar.first_flags(),
            input,
            answers: Map::default(),
            read_to: 0,
        }
    }

    /// `None` for a step that is no rule's, and for a line break that the layout has dropped.
    pub(super) fn rule(&mut self, step: &Step) -> Option<RuleId> {
        let machine = self.machine;
        if step.span.is_empty() {
            return None;
        }
        if let rule @ Some(_) = machine.actions.get(step.action).rule {
            return rule;
        }
        // The second half of a mode's start states is for its `same_as` rules.
        let with_same_as = machine.situations.has_same_as.then(|| step.start + machine.situations.per_mode() / 2);
        [step.start].into_iter().chain(with_same_as).find_map(|start| {
            let dfa = &machine.subsets.dfa;
            let state = dfa.run(dfa.starts[start], &self.input[step.span.clone()]);
            let arm = self.decide(machine.arm_verdict(state), step.span.end)?;
            Some(machine.arms[arm as usize].rule).filter(|rule| machine.actions.of_rule[rule.index()] == step.action)
        })
    }

    /// The arm that wins by this verdict, for a match that ends at `end`.
    fn decide(&mut self, mut verdict: u32, end: usize) -> Option<u32> {
        loop {
            verdict = match self.machine.arm_verdicts.get(verdict) {
                Verdict::Flag { .. } => self.machine.arm_verdicts.under(verdict, self.flags),
                Verdict::Win(arm) => return Some(arm),
                Verdict::Nothing | Verdict::Holds => return None,
                Verdict::Test { look, yes, .. } if self.holds(look, end) => yes,
                Verdict::Test { no, .. } => no,
            }
        }
    }

    fn holds(&mut self, look: usize, mut at: usize) -> bool {
        let dfa = &self.machine.minimal;
        let (mut state, mut passed) = (dfa.starts[look], Vec::<(StateId, usize)>::new());
        let holds = loop {
            if dfa.is_settled(state) || at == self.input.len() {
                break dfa.label(state) != 0;
            }
            if let Some(&holds) = self.answers.get(&(state, at)) {
                break holds;
            }
            passed.push((state, at));
            (state, at) = (dfa.step(state, self.input[at]), at + 1);
        };
        self.read_to = self.read_to.max(at + 1);
        // The first step is not kept: no later lookahead starts at that offset, and most take no other, so the map stays small.
        self.answers.extend(passed.into_iter().skip(1).map(|place| (place, holds)));
        holds
    }
}
