//! The stages, in order.

use crate::automata::nfa::Alphabet;
use crate::automata::subset::Identity;
use crate::check;
use crate::diagnostic::Diagnostic;
use crate::emit::{self, Code};
use crate::machine::Machine;
use crate::pattern::lower::lower;
use crate::plan::{Plan, Tuning};
use crate::spec::Grammar;

/// A grammar without errors, and its automata.
pub(crate) struct Compiled {
    pub(crate) grammar: Grammar,
    pub(crate) machine: Machine,
    pub(crate) findings: Vec<Diagnostic>,
}

/// `errors` are those that the front end found. The patterns are still read, to report theirs too.
pub(crate) fn compile(grammar: &Grammar, mut errors: Vec<Diagnostic>) -> Result<Compiled, Vec<Diagnostic>> {
    let lowered = match lower(grammar) {
        Ok(lowered) if errors.is_empty() => lowered,
        outcome => {
            errors.extend(outcome.err().into_iter().flatten());
            errors.sort_by_key(Diagnostic::start);
            errors.dedup_by(|a, b| a.labels == b.labels && a.code == b.code);
            return Err(errors);
        }
    };
    let machine =
        Machine::build(grammar, lowered.arms, Alphabet::Bytes, Identity::Important).map_err(|error| vec![*error])?;
    let findings = check::findings(grammar, &machine, &lowered.used);
    Ok(Compiled { grammar: grammar.clone(), machine, findings })
}

impl Compiled {
    pub(crate) fn generate(&self, tuning: &Tuning) -> Result<Code, Vec<Diagnostic>> {
        let plan = Plan::new(&self.grammar, &self.machine, tuning).ok_or_else(|| self.too_large())?;
        Ok(emit::scanner(&self.grammar, &self.machine, &plan, tuning))
    }

    pub(crate) fn too_large(&self) -> Vec<Diagnostic> {
        vec![*Diagnostic::error(
            "limit",
            self.grammar.header.span,
            "the tables of this lexer would take more than 32 MiB",
        )]
    }
}
