//! The stages, in order.

use crate::check;
use crate::diagnostic::Diagnostic;
use crate::ids::{ModeId, RuleId};
use crate::lower::arms::{Captures, Lowered, lower};
use crate::lower::variations::{self, Variation};
use crate::machine::groups::{self, Groups};
use crate::machine::{Machine, comparisons};
use crate::plan::recovery::{self, Unfinished};
use crate::plan::{Plan, Tuning};
use crate::spec::Grammar;
use crate::values::Values;
use lexgen_automata::nfa::Alphabet;
use lexgen_automata::order::Order;
use lexgen_automata::subset::Identity;
use lexgen_runtime::values::part::Part;

/// A grammar without errors, and its automata.
pub struct Compiled {
    /// What the spec says.
    pub grammar: Grammar,
    /// The automata of all rules together.
    pub machine: Machine,
    /// By rule: its named groups.
    pub captures: Vec<Captures>,
    /// By rule: the automaton that finds its groups, if anything needs them.
    pub groups: Vec<Option<Groups>>,
    /// How the rules make their values.
    pub values: Values,
    /// What `recover` needs to know of the states inside a token.
    pub unfinished: Vec<Unfinished>,
    pub(crate) findings: Vec<Diagnostic>,
    /// The mode that the tools enter before they scan. A generated scanner always starts in `Main`.
    pub first_mode: Option<ModeId>,
}

/// `errors` are those that the front end found. The patterns are still read, to report theirs too.
pub(crate) fn compile(grammar: &Grammar, errors: Vec<Diagnostic>) -> Result<Compiled, Vec<Diagnostic>> {
    let (mut compiled, variations, used) = build(grammar, errors)?;
    let Compiled { machine, captures, groups, values, .. } = &mut compiled;
    if let Some(plain) = check::logos::without_older_priorities(grammar, machine) {
        return compile(&plain, Vec::new());
    }
    let mut findings = match &grammar.options.logos {
        Some(logos) => check::logos::findings(grammar, logos, machine),
        None => check::findings(grammar, machine, captures, &used),
    };
    findings.append(&mut values.findings);
    findings.order_by_key(Diagnostic::start);
    // The automaton for a rule's groups knows no flags, so each form of such a rule needs its own.
    let has_groups =
        |rule: RuleId| groups[rule.index()].is_some() || matches!(values.parts[rule.index()], Part::Group(..));
    if let Some(split) = variations::as_rules(grammar, &variations, has_groups) {
        compiled = build(&split, Vec::new())?.0;
    }
    Ok(Compiled { findings, ..compiled })
}

/// All stages but the checks. It also gives the forms of each rule, and which named patterns are used.
fn build(grammar: &Grammar, mut errors: Vec<Diagnostic>) -> Result<Built, Vec<Diagnostic>> {
    let Lowered { arms, lookbehinds, captures, variations, used } = match lower(grammar) {
        Ok(lowered) if errors.is_empty() => lowered,
        outcome => {
            errors.extend(outcome.err().into_iter().flatten());
            errors.order_by_key(Diagnostic::start);
            errors.dedup_by(|a, b| a.labels == b.labels && a.code == b.code);
            return Err(errors);
        }
    };
    let machine = Machine::build(grammar, arms, lookbehinds, Alphabet::Bytes, Identity::Important)
        .map_err(|error| vec![*error])?;
    let mut groups: Vec<Option<Groups>> = Vec::new();
    for (rule, captures) in captures.iter().enumerate() {
        groups.push(
            groups::of_rule(grammar, RuleId::new(rule), captures).map_err(|error| errors.push(*error)).unwrap_or(None),
        );
    }
    errors.extend(comparisons::check(grammar, &machine).err().map(|error| *error));
    let values = Values::new(grammar, &machine.arms, &captures).map_err(|more| errors.extend(more)).unwrap_or_default();
    if !errors.is_empty() {
        return Err(errors);
    }
    let (grammar, unfinished) = (grammar.clone(), recovery::unfinished(grammar, &machine));
    let (findings, first_mode) = (Vec::new(), None);
    Ok((Compiled { grammar, machine, captures, groups, values, unfinished, findings, first_mode }, variations, used))
}

type Built = (Compiled, Vec<Vec<Variation>>, Vec<bool>);

impl Compiled {
    pub(crate) fn plan(&self, tuning: &Tuning) -> Result<Plan, Vec<Diagnostic>> {
        Plan::new(self, tuning).ok_or_else(|| self.too_large())
    }

    /// The automata for just these flags, which ask for none. The findings stay those of the whole spec.
    #[cfg(feature = "files")]
    pub(crate) fn for_flags(&self, flags: u64) -> Result<Self, Vec<Diagnostic>> {
        let mut grammar = self.grammar.clone();
        grammar.set_first_flags(flags);
        let fixed = build(&grammar.with_fixed_flags(), Vec::new())?.0;
        Ok(Self { findings: self.findings.clone(), first_mode: self.first_mode, ..fixed })
    }

    /// The same API with no rule that matches anything, so that one mistake in a derive gives one error.
    pub(crate) fn hollow(grammar: &Grammar) -> Option<Self> {
        let mut grammar = grammar.clone();
        (grammar.options.backend, grammar.options.limits) =
            (crate::Backend::Table, lexgen_automata::limits::Limits::default());
        grammar.eof = None;
        grammar.rules.retain(|rule| rule.value.is_none());
        grammar.modes.iter_mut().for_each(|mode| mode.eof = None);
        let machine = Machine::build(&grammar, Vec::new(), Vec::new(), Alphabet::Bytes, Identity::Important).ok()?;
        let any = Groups::placeholder(&grammar)?;
        let groups = grammar
            .rules
            .iter()
            .map(|rule| (rule.callback.is_some() || !grammar.fields(rule).is_empty()).then(|| any.clone()))
            .collect();
        Some(Self {
            grammar,
            machine,
            captures: Vec::new(),
            groups,
            values: Values::default(),
            unfinished: Vec::new(),
            findings: Vec::new(),
            first_mode: None,
        })
    }

    /// The error for tables that cannot be emitted.
    pub fn too_large(&self) -> Vec<Diagnostic> {
        vec![*Diagnostic::error(
            "limit",
            self.grammar.header.span,
            "the tables of this lexer would take more than 32 MiB",
        )]
    }
}
