//! A TextMate grammar that colours a text as the rules do.
//!
//! TextMate sees one line at a time, takes the first regex that matches, and has only a stack of regions to remember
//! anything by. A scanner takes the longest match in the whole input. The regexes are therefore made from the automaton:
//!
//! | module | does |
//! |---|---|
//! | `line` | cuts the automaton off at the line break |
//! | `tokens` | merges rules into kinds |
//! | `long` | finds the ends of tokens that span lines |
//! | `order` | orders and guards the kinds, so that the first match is the longest |
//! | `situations` | adds the tokens that depend on what stands before them |
//! | `groups`, `written` | hand a token's groups on to its delimiter or its mode |
//! | `repository` | makes regions of modes, delimiters and last tokens |

mod change;
mod groups;
mod json;
mod limits;
mod line;
mod long;
mod order;
mod regex;
mod repository;
mod sets;
mod situations;
mod tokens;
mod written;

use crate::inspect::flags::with_fixed_flags;
use json::{With, object};
use lexgen_automata::classes::Classes;
use lexgen_automata::ids::{Map, StateId};
use lexgen_automata::nfa::Alphabet;
use lexgen_automata::subset::Identity;
use lexgen_generator::interface::Inspect;
use lexgen_generator::interface::grammar::{Class, Grammar, ModeId, RuleId, Switch, classes_of_rules};
use lexgen_generator::interface::machine::{Captures, Machine};
use lexgen_generator::interface::text::Span;
use lexgen_generator::{Diagnostic, Error, Severity, Spec};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The result of [`export_textmate`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TextMate {
    /// The grammar, in JSON.
    pub grammar: String,
    /// A note for each rule whose tokens may be coloured otherwise than by the scanner.
    pub approximations: Vec<Diagnostic>,
}

struct Export<'a> {
    grammar: &'a Grammar,
    /// Over characters, and without the `error` rules.
    machine: Machine,
    /// By state of its subset DFA.
    successors: Vec<Vec<StateId>>,
    /// The classes of symbols that a line's automaton has.
    symbols: Rc<Classes>,
    /// These two are by rule.
    classes: Vec<Class>,
    captures: &'a [Captures],
    sets: sets::Sets,
    /// By the number of the start state.
    lookaheads: Map<usize, String>,
    approximations: RefCell<BTreeMap<RuleId, BTreeSet<&'static str>>>,
}

impl<'a> Export<'a> {
    fn new(spec: &'a Spec) -> Result<Self, Error> {
        let (grammar, all) = (&spec.compiled().grammar, &spec.compiled().machine);
        let arms = all.arms.iter().filter(|arm| grammar.rule(arm.rule).error.is_none()).cloned().collect();
        let alphabet = if grammar.options.text { Alphabet::Chars } else { Alphabet::Bytes };
        let machine = Machine::build(grammar, arms, all.lookbehinds.clone(), alphabet, Identity::Important)
            .map_err(|error| spec.faulty(vec![*error]))?;
        let mut export = Self {
            grammar,
            successors: machine.subsets.dfa.successors(),
            symbols: line::classes(&machine.subsets.dfa),
            machine,
            classes: classes_of_rules(grammar, &all.arms),
            captures: &spec.compiled().captures,
            sets: sets::Sets::new(grammar.options.text),
            lookaheads: Map::default(),
            approximations: RefCell::default(),
        };
        export.lookaheads = export.lookaheads();
        Ok(export)
    }

    fn approximate(&self, rule: RuleId, reason: &'static str) {
        self.approximations.borrow_mut().entry(rule).or_default().insert(reason);
    }

    fn notes(&self) -> Vec<Diagnostic> {
        for (index, rule) in self.grammar.rules.iter().enumerate() {
            let reasons: Vec<&str> =
                if rule.error.is_some() { vec![limits::ERROR] } else { limits::of_options(rule).collect() };
            reasons.into_iter().for_each(|reason| self.approximate(RuleId::new(index), reason));
        }
        let note = |subject: String, reason: &str, span: Span| {
            *Diagnostic::new(Severity::Note, "approximate", format!("{subject}: {reason}")).label(span, "")
        };
        let mut notes: Vec<Diagnostic> = Vec::new();
        for (&rule, reasons) in self.approximations.borrow().iter() {
            let reasons: Vec<&str> = reasons.iter().copied().collect();
            notes.push(note(self.grammar.describe(rule), &reasons.join("; "), self.grammar.rule(rule).span));
        }
        for (index, mode) in self.grammar.modes.iter().enumerate() {
            if let Some((Switch::Goto(_), span)) = mode.otherwise {
                notes.push(note(
                    format!("the mode `{}`", self.grammar.mode_name(ModeId::new(index))),
                    limits::OTHERWISE,
                    span,
                ));
            }
        }
        notes
    }
}

/// A TextMate grammar with the scope `source.LANGUAGE`. Callbacks are not run.
///
/// ```
/// let spec = lexgen_core::Spec::parse("tokens.lex", r#"If = "if"; Name = r"[a-z]+";"#)?;
/// let export = lexgen_core::toolbox::export_textmate(&spec, "mine")?;
/// assert!(export.grammar.contains(r#""match": "if(?![a-z])""#) && export.approximations.is_empty());
/// # Ok::<(), lexgen_core::Error>(())
/// ```
///
/// # Errors
/// If the automata over characters are past a limit.
pub fn export_textmate(spec: &Spec, language: &str) -> Result<TextMate, Error> {
    with_fixed_flags(spec, |spec| exported(spec, language))
}

fn exported(spec: &Spec, language: &str) -> Result<TextMate, Error> {
    let export = Export::new(spec)?;
    // A dot or a blank would start another part of the scope.
    let scope: String =
        language.to_lowercase().chars().map(|c| if c.is_alphanumeric() || c == '_' { c } else { '-' }).collect();
    let (patterns, repository) = repository::write(&export, &scope);
    let json = object()
        .with("comment", "Generated by lexgen. Change the rules, and export them again.".to_owned())
        .with("name", language.to_owned())
        .with("scopeName", format!("source.{scope}"))
        .with("patterns", patterns)
        .with("repository", repository);
    Ok(TextMate { grammar: format!("{json:#}\n"), approximations: export.notes() })
}
