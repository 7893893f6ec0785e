//! The automaton of an `escapes` block. Its escapes are the rules of a small grammar, so ties fall as between any rules.

use super::{Examples, Taken, digits, taken};
use crate::counted::Counted;
use crate::diagnostic::{Diagnostic, Fallible, Severity};
use crate::ids::RuleId;
use crate::lower::arms::{Arm, Captures, Lowered, lower};
use crate::machine::Machine;
use crate::plan::table::Tables;
use crate::spec::{EscapeBlock, EscapeResult, Grammar, MAIN};
use lexgen_automata::dfa::DEAD;
use lexgen_automata::limits::Excess;
use lexgen_automata::nfa::Alphabet;
use lexgen_automata::pattern::Pattern;
use lexgen_automata::subset::Identity;
use lexgen_runtime::scan::table::Table;
use lexgen_runtime::values::escapes::{Escapes, Meaning};
use lexgen_runtime::values::part::Part;
use std::rc::Rc;

/// All that it takes to decode a text by one block.
pub struct Decoder {
    /// What each escape stands for.
    pub escapes: Escapes<Counted>,
    /// The automaton, whose action for an escape is its index.
    pub(crate) tables: Tables,
    /// What each escape matches, with tags around its group.
    pub patterns: Vec<Pattern>,
    /// Matches any one of the escapes.
    pub(super) pattern: Pattern,
    pub(super) registers: usize,
}

impl Decoder {
    /// Adds a finding for each escape that never wins.
    pub(super) fn new(
        grammar: &Grammar,
        block: &EscapeBlock,
        findings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Vec<Diagnostic>> {
        let grammar = grammar.of_escapes(block);
        let Lowered { arms, lookbehinds, captures, .. } = lower(&grammar)?;
        let (mut examples, mut errors) = (Examples::new(&grammar), Vec::<Diagnostic>::new());
        let (mut escapes, mut registers) = (Vec::new(), 0);
        for (index, captures) in captures.iter().enumerate() {
            match described(&grammar, block, index, &arms, captures, &mut examples) {
                Ok((part, meaning, own)) => {
                    escapes.push((part, meaning));
                    registers = registers.max(own);
                }
                Err(error) => errors.push(*error),
            }
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        let pattern = Pattern::alt(arms.iter().map(|arm| arm.body.greedy()).collect());
        let tagged = |arm: &Arm| captures[arm.rule.index()].for_value.clone().unwrap_or_else(|| arm.body.clone());
        let patterns: Vec<Pattern> = arms.iter().map(tagged).collect();
        // Without its value, each rule has the index of its variant for its action.
        let mut plain = grammar;
        plain.rules.iter_mut().for_each(|rule| rule.value = None);
        let machine = Machine::build(&plain, arms, lookbehinds, Alphabet::Bytes, Identity::Important)
            .map_err(|error| vec![*error])?;
        findings.extend(never_winning(block, &machine, &mut examples));
        let too_large =
            || vec![*Diagnostic::limit(Excess::States(plain.options.limits.states), block.span, "this block")];
        let tables = Tables::new(&plain, &machine).ok_or_else(too_large)?;
        let can_start =
            |&byte: &u8| machine.scanning_starts(MAIN).any(|start| machine.minimal.step(start, byte) != DEAD);
        let escapes = Escapes { firsts: (0..=u8::MAX).filter(can_start).collect(), escapes: Rc::from(escapes) };
        Ok(Self { escapes, tables, patterns, pattern, registers })
    }

    /// The automaton as the runtime reads it.
    pub fn table(&self, is_text: bool) -> Table<'_> {
        self.tables.for_runtime(self.escapes.escapes.len() as u32, is_text)
    }
}

/// The part of an escape, its meaning, and the registers that it takes to find the part.
fn described(
    grammar: &Grammar,
    block: &EscapeBlock,
    index: usize,
    arms: &[Arm],
    captures: &Captures,
    examples: &mut Examples,
) -> Fallible<(Part<Counted>, Meaning<Counted>, usize)> {
    let (id, escape) = (RuleId::new(index), &block.escapes[index]);
    let Taken { part, texts, registers } = taken(grammar, id, arms, captures)?;
    let (meaning, radix) = match &escape.result {
        EscapeResult::Text(text) => (Meaning::Text(Rc::from(&text[..])), None),
        EscapeResult::Group => (Meaning::Part, None),
        EscapeResult::Char(radix) => (Meaning::Char(*radix), Some(*radix)),
        EscapeResult::Utf16 => (Meaning::Utf16, Some(16)),
        EscapeResult::Byte(radix) => (Meaning::Byte(*radix), Some(*radix)),
        EscapeResult::Map(_) => (Meaning::Mapped, None),
    };
    if let (Some(radix), Some((name, span))) = (radix, &escape.group) {
        if let Some(example) = examples.shortest(&texts.minus(digits::digits(radix)), *span, &grammar.describe(id))? {
            let message = format!("the group `{name}` can match a text that is no number in radix {radix}");
            return Err(Diagnostic::error("value", *span, message)
                .label(escape.pattern.span, "")
                .witness(&example)
                .help("let the group take only digits, and at least one"));
        }
    }
    Ok((part, meaning, registers))
}

fn never_winning(block: &EscapeBlock, machine: &Machine, examples: &mut Examples) -> Vec<Diagnostic> {
    let mut wins: Vec<bool> = vec![false; block.escapes.len()];
    for &label in &machine.minimal.labels {
        machine
            .verdicts
            .paths(label)
            .into_iter()
            .filter_map(|(_, action)| action)
            .for_each(|action| wins[action as usize] = true);
    }
    let mut findings: Vec<Diagnostic> = Vec::new();
    for (index, escape) in block.escapes.iter().enumerate().filter(|(index, _)| !wins[*index]) {
        let message = "this escape is never used, since others of its block take all its texts";
        let mut finding = Diagnostic::new(Severity::Warning, "unused_escape", message).label(escape.pattern.span, "");
        let own = machine.arms.iter().find(|arm| arm.rule.index() == index);
        finding.witness = own.and_then(|arm| examples.shortest(&arm.body, escape.pattern.span, "this escape").ok()?);
        findings.push(*finding.help("remove it, or put it before the others"));
    }
    findings
}
