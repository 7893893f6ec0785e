//! Whole inputs that reach each rule and each mode.
//!
//! A rule may need a mode, a token before it or a lookbehind. So each rule's examples are tried after each known prefix,
//! and the interpreter tells whether the rule has won. A text that leads to a new mode or to a new last token becomes a
//! prefix itself. Each result has thus been run, though it need not be a shortest one.

use super::examples::{self, Example};
use super::winners::Winners;
use crate::inspect::interpreter::{Interpreter, Program};
use lexgen_automata::ids::Interner;
use lexgen_generator::interface::grammar::{Grammar, MAIN, ModeId, RuleId, Switch};
use lexgen_runtime::lexer::layers::Context;
use std::collections::BTreeSet;
use std::rc::Rc;

/// The search ends after this many runs of the interpreter.
const MOST_TRIES: usize = 200_000;
/// An input has at most this many matches, with those of `otherwise`. In a chain of modes, all inputs together would else grow
/// with the square of its length.
const MOST_STEPS: usize = 50;

pub(super) struct Inputs {
    /// For a rule or a mode that the search has not reached, there is none.
    pub(super) of_rules: Vec<Option<Vec<u8>>>,
    pub(super) of_modes: Vec<Option<Vec<u8>>>,
    /// By rule: its own tokens, whatever has to come before them.
    pub(super) examples: Vec<Vec<Example>>,
}

/// A text, and what the scanner knows after it.
#[derive(Clone)]
struct Prefix {
    text: Vec<u8>,
    /// The text that the mode's `same_as` rules compare with.
    kept: Vec<u8>,
    state: State,
    /// How many steps the interpreter takes for it.
    steps: usize,
}

/// Prefixes that agree in this are taken to lead to the same rules.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    mode: ModeId,
    last_category: u8,
    /// Whether it ends in a token. The layout drops a line break that has none before it.
    ends_in_token: bool,
    /// The mode that its last token has lined up.
    queued: Option<ModeId>,
    /// The mode that its last token has entered on the way to `mode`, and that a `pop` leads back to.
    beneath: Option<ModeId>,
}

/// A match of the rule that was wanted.
struct Hit {
    mode: ModeId,
    after: Prefix,
}

/// Whether `rule` makes a match that starts at `from`, and without an error that is not its own.
fn run(program: &Rc<Program>, input: &[u8], from: usize, rule: RuleId) -> Option<Hit> {
    let mut interpreter = Interpreter::new(program.clone(), input);
    let (step, steps) = interpreter.by_ref().zip(1..=MOST_STEPS).find(|(step, _)| step.span.end > from)?;
    let is_meant = step.report.is_none() || program.compiled.grammar.rule(rule).error.is_some();
    if step.span.start != from || !is_meant || Winners::new(program.compiled, input).rule(&step) != Some(rule) {
        return None;
    }
    let switches = &program.compiled.grammar.rule(rule).switches;
    let queued = switches.iter().find(|switch| matches!(switch, Switch::Queue(_)));
    let state = State {
        mode: interpreter.mode(),
        last_category: interpreter.context().last_category(),
        ends_in_token: matches!(step.item, Some(Ok(_))),
        queued: queued.and_then(|switch| switch.target()),
        beneath: switches.iter().rev().filter_map(|switch| switch.target()).nth(1),
    };
    let after = Prefix {
        text: input[..step.span.end].to_vec(),
        kept: interpreter.modes().kept().text().to_vec(),
        state,
        steps,
    };
    Some(Hit { mode: step.mode, after })
}

/// What may have to stand between a prefix and a token: nothing, a blank, a line break, or a text for a lookbehind.
fn separators(program: &Program) -> Vec<Vec<u8>> {
    let (grammar, machine) = (&program.compiled.grammar, &program.compiled.machine);
    let behind = machine.lookbehinds.iter().filter_map(|(texts, _)| examples::of_pattern(grammar, texts));
    [&b""[..], b" ", b"\n"].map(<[u8]>::to_vec).into_iter().chain(behind).collect()
}

pub(super) fn inputs(program: &Rc<Program>) -> Inputs {
    let (grammar, machine) = (&program.compiled.grammar, &program.compiled.machine);
    let (examples, separators) = (examples::of_rules(program), separators(program));
    let mut found =
        Inputs { of_rules: vec![None; grammar.rules.len()], of_modes: vec![None; grammar.modes.len()], examples };
    let state = State {
        mode: MAIN,
        last_category: machine.situations.first_category,
        ends_in_token: false,
        queued: None,
        beneath: None,
    };
    let (mut prefixes, mut seen) =
        (vec![Prefix { text: Vec::new(), kept: Vec::new(), state, steps: 0 }], Interner::with(state));
    let mut rules_in: Vec<Vec<RuleId>> = vec![Vec::new(); grammar.modes.len()];
    for arm in &machine.arms {
        arm.modes.iter().for_each(|mode| rules_in[mode.index()].push(arm.rule));
    }
    let (mut done, mut tries) = (0, 0);
    while let Some(prefix) = prefixes.get(done).cloned().filter(|_| tries < MOST_TRIES) {
        done += 1;
        for rule in candidates(grammar, &rules_in, &prefix) {
            let examples = variations(&found.examples[rule.index()], &prefix.kept);
            let mut attempts =
                examples.iter().flat_map(|example| separators.iter().map(move |between| (between, example)));
            let hit = attempts.find_map(|(between, example)| {
                tries += 1;
                let input = [&prefix.text[..], between, &example.text, &example.rest].concat();
                Some((run(program, &input, prefix.text.len() + between.len(), rule)?, input))
            });
            let Some((Hit { mode, after }, input)) = hit else { continue };
            found.of_modes[mode.index()].get_or_insert_with(|| input.clone());
            found.of_rules[rule.index()].get_or_insert(input);
            if seen.intern(&after.state) == prefixes.len() {
                prefixes.push(after);
            }
        }
    }
    found
}

/// A rule's examples. Where a text is kept, a rule may need that text, or another that is not it.
fn variations(examples: &[Example], kept: &[u8]) -> Vec<Example> {
    let mut all = examples.to_vec();
    for Example { text, rest } in examples.iter().filter(|_| !kept.is_empty()) {
        all.extend([kept.to_vec(), text.repeat(2)].map(|text| Example { text, rest: rest.clone() }));
    }
    all
}

/// The rules that can come next: those of the prefix's mode, of those that `otherwise` leads on to, and of one that is lined up.
fn candidates(grammar: &Grammar, rules_in: &[Vec<RuleId>], prefix: &Prefix) -> BTreeSet<RuleId> {
    let modes = grammar.otherwise_chain(prefix.state.mode).take(MOST_STEPS - prefix.steps).chain(prefix.state.queued);
    modes.flat_map(|mode| &rules_in[mode.index()]).copied().collect()
}
