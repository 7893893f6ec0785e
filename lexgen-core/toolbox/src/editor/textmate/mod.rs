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
//! | `work` | bounds the work of all that |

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
mod work;
mod written;

use crate::inspect::flags::with_fixed_flags;
use json::{With, object};
use lexgen_automata::classes::Classes;
use lexgen_automata::dfa::Dfa;
use lexgen_automata::ids::{Interner, Map, StateId};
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
    /// That DFA, minimized by what TextMate does with a match.
    by_kind: Dfa,
    /// By mode: the indexes of its arms.
    arms_in: Vec<Vec<usize>>,
    /// The classes of symbols that a line's automaton has.
    symbols: Rc<Classes>,
    /// These two are by rule.
    classes: Vec<Class>,
    captures: &'a [Captures],
    sets: sets::Sets,
    /// By the number of the start state.
    lookaheads: Map<usize, String>,
    approximations: RefCell<BTreeMap<RuleId, BTreeSet<&'static str>>>,
    work: work::Work,
}

impl<'a> Export<'a> {
    fn new(spec: &'a Spec) -> Result<Self, Error> {
        let (grammar, all) = (&spec.compiled().grammar, &spec.compiled().machine);
        let arms = all.arms.iter().filter(|arm| grammar.rule(arm.rule).error.is_none()).cloned().collect();
        let alphabet = if grammar.options.text { Alphabet::Chars } else { Alphabet::Bytes };
        let machine = Machine::build(grammar, arms, all.lookbehinds.clone(), alphabet, Identity::Important)
            .map_err(|error| spec.faulty(vec![*error]))?;
        let (classes, captures) = (classes_of_rules(grammar, &all.arms), &spec.compiled().captures);
        let mut arms_in: Vec<Vec<usize>> = vec![Vec::new(); grammar.modes.len()];
        for (index, arm) in machine.arms.iter().enumerate() {
            arm.modes.iter().for_each(|mode| arms_in[mode.index()].push(index));
        }
        let mut export = Self {
            grammar,
            by_kind: situations::minimized_by_kind(grammar, &machine, &classes, captures),
            arms_in,
            work: work::Work::new(grammar.options.limits),
            successors: machine.subsets.dfa.successors(),
            symbols: line::classes(&machine.subsets.dfa),
            machine,
            classes,
            captures,
            sets: sets::Sets::new(grammar.options.text),
            lookaheads: Map::default(),
            approximations: RefCell::default(),
        };
        export.lookaheads = export.lookaheads();
        Ok(export)
    }

    /// The states of the subset DFA that `state` leads to, with `state` itself, the nearest first.
    fn ahead(&self, state: StateId) -> Vec<StateId> {
        let (mut found, mut done) = (Interner::with(state), 0);
        while let Some(&state) = found.items.get(done).filter(|_| self.work.spend(self.symbols.len())) {
            self.successors[state.index()].iter().for_each(|next| _ = found.intern(next));
            done += 1;
        }
        found.items
    }

    fn approximate(&self, rule: RuleId, reason: &'static str) {
        self.approximations.borrow_mut().entry(rule).or_default().insert(reason);
    }

    fn notes(&self) -> Vec<Diagnostic> {
        let unseen = self.tokens_unseen_by_after();
        for (index, rule) in self.grammar.rules.iter().enumerate() {
            let reasons: Vec<&str> =
                if rule.error.is_some() { vec![limits::ERROR] } else { limits::of_options(rule).collect() };
            reasons.into_iter().for_each(|reason| self.approximate(RuleId::new(index), reason));
            if rule.error.is_none()
                && rule.after.iter().flat_map(|(tokens, _)| tokens).any(|token| unseen.contains(token))
            {
                self.approximate(RuleId::new(index), limits::LAST_TOKEN);
            }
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
/// If the automata over characters, or the work of writing them as regexes, are past a limit.
pub fn export_textmate(spec: &Spec, language: &str) -> Result<TextMate, Error> {
    with_fixed_flags(spec, |spec| exported(spec, language))
}

fn exported(spec: &Spec, language: &str) -> Result<TextMate, Error> {
    let export = Export::new(spec)?;
    // A dot or a blank would start another part of the scope.
    let scope: String =
        language.to_lowercase().chars().map(|c| if c.is_alphanumeric() || c == '_' { c } else { '-' }).collect();
    let (patterns, repository) = repository::write(&export, &scope);
    if let Some(excess) = export.work.excess() {
        let mut error = Diagnostic::limit(excess, Span::default(), "the export");
        error.labels.clear();
        return Err(spec.faulty(vec![*error]));
    }
    let json = object()
        .with("comment", "Generated by lexgen. Change the rules, and export them again.".to_owned())
        .with("name", language.to_owned())
        .with("scopeName", format!("source.{scope}"))
        .with("patterns", patterns)
        .with("repository", repository);
    Ok(TextMate { grammar: format!("{json:#}\n"), approximations: export.notes() })
}
