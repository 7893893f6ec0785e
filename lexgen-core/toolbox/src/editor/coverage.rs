//! Which rules and modes some texts do not reach.

use super::reach;
use super::winners::Winners;
use crate::inspect::interpreter::{Interpreter, Program};
use crate::inspect::require_text;
use lexgen_generator::interface::Inspect;
use lexgen_generator::interface::grammar::{ModeId, RuleId};
use lexgen_generator::interface::text::Span;
use lexgen_generator::{Diagnostic, Error, Severity, Spec};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// Counts the rules that win somewhere in some texts, and the modes that those texts enter.
///
/// ```
/// let spec = lexgen_core::Spec::parse("tokens.lex", r#"If = "if"; Number = r"[0-9]+";"#)?;
/// let mut coverage = lexgen_core::toolbox::Coverage::new(&spec)?;
/// coverage.add(b"42")?;
/// assert_eq!(coverage.gaps()[0].witness.as_deref(), Some(&b"if"[..]));
/// # Ok::<(), lexgen_core::Error>(())
/// ```
pub struct Coverage<'a> {
    spec: &'a Spec,
    program: Rc<Program<'a>>,
    /// Whether each has been reached.
    rules: Vec<bool>,
    modes: Vec<bool>,
}

impl<'a> Coverage<'a> {
    /// Nothing is reached yet.
    ///
    /// # Errors
    /// If the spec's tables would be too large.
    pub fn new(spec: &'a Spec) -> Result<Self, Error> {
        let grammar = &spec.compiled().grammar;
        let (rules, modes) = (vec![false; grammar.rules.len()], vec![false; grammar.modes.len()]);
        Ok(Self { spec, program: Program::new(spec)?, rules, modes })
    }

    /// Scans one more text.
    ///
    /// # Errors
    /// If the spec scans text and this is not UTF-8.
    pub fn add(&mut self, input: &[u8]) -> Result<(), Error> {
        require_text(self.spec, input)?;
        let mut winners = Winners::new(self.spec.compiled(), input);
        for step in Interpreter::new(self.program.clone(), input) {
            // A mode that only hands on with `otherwise` is reached too.
            self.modes[step.mode.index()] = true;
            if let Some(rule) = winners.rule(&step) {
                self.rules[rule.index()] = true;
            }
        }
        Ok(())
    }

    /// How many rules have been reached, and how many there are.
    pub fn rules(&self) -> (usize, usize) {
        (self.rules.iter().filter(|&&is_reached| is_reached).count(), self.rules.len())
    }

    /// A note for each mode and each rule that has not been reached. Its witness is an input that would.
    pub fn gaps(&self) -> Vec<Diagnostic> {
        let grammar = &self.spec.compiled().grammar;
        let inputs = reach::inputs(&self.program);
        let gap = |subject: String, span: Span, input: &Option<Vec<u8>>| {
            let mut note = Diagnostic::new(Severity::Note, "not_reached", format!("no file reaches {subject}"));
            note.witness.clone_from(input);
            if span == Span::default() { note } else { note.label(span, "") }
        };
        let mut gaps: Vec<Diagnostic> = Vec::new();
        let inherited: BTreeSet<ModeId> = grammar.modes.iter().flat_map(|mode| &mode.parents).copied().collect();
        let is_only_inherited = |mode: usize| inherited.contains(&ModeId::new(mode)) && inputs.of_modes[mode].is_none();
        for (index, mode) in
            grammar.modes.iter().enumerate().filter(|&(index, _)| !self.modes[index] && !is_only_inherited(index))
        {
            let subject = format!("the mode `{}`", grammar.mode_name(ModeId::new(index)));
            let note = gap(subject, mode.definition.unwrap_or(mode.span), &inputs.of_modes[index]);
            gaps.push(*if note.witness.is_some() { note } else { note.help("no input was found that does") });
        }
        // An example for a rule that is off is looked for in the spec for the flags that turn it on.
        let (machine, usual) = (&self.spec.compiled().machine, grammar.first_flags());
        let mut by_flags: BTreeMap<u64, Option<reach::Inputs>> = BTreeMap::new();
        let inputs_for = |flags: u64| Some(reach::inputs(&Program::new(&self.spec.for_flags(flags).ok()?).ok()?));
        for (index, rule) in grammar.rules.iter().enumerate().filter(|&(index, _)| !self.rules[index]) {
            let id = RuleId::new(index);
            let flags =
                if grammar.flags.is_empty() { usual } else { machine.flags_for_rule(id, usual).unwrap_or(usual) };
            let own = by_flags
                .entry(flags)
                .or_insert_with(|| if grammar.flags.is_empty() { None } else { inputs_for(flags) });
            let inputs = own.as_ref().unwrap_or(&inputs);
            let note = gap(grammar.describe(id) + &grammar.needing(flags), rule.span, &inputs.of_rules[index]);
            gaps.push(*match inputs.examples[index].first() {
                _ if note.witness.is_some() => note,
                Some(example) => {
                    note.witness(&example.text).help("that is only its own text: no input was found in which it wins")
                }
                None => note.help("it wins no text"),
            });
        }
        gaps
    }
}
