//! Makes one list of rules: the literals of the parser rules, the grammar's own rules, and those that it imports.

use super::expr::Expr;
use super::grammar::{DEFAULT_MODE, Grammar, Problem, Rule, Switch, Word, Yield};
use super::read::read;
use crate::import::names::{identifier, text_name};
use crate::import::source;
use lexgen_automata::limits::Limits;
use lexgen_generator::interface::text::{Fallible, suggest};
use lexgen_generator::{Diagnostic, Error};
use std::collections::BTreeSet;
use std::rc::Rc;

/// Adds the imported rules, depth first. A rule that is there already hides a later one of its name.
pub(super) fn add_imports(
    grammar: &mut Grammar,
    open: &mut dyn FnMut(&str) -> std::io::Result<Vec<u8>>,
    faulty: &dyn Fn(Box<Diagnostic>) -> Error,
    limits: Limits,
) -> Result<(), Error> {
    let mut pending: Vec<Word> = grammar.imports.iter().rev().cloned().collect();
    let mut seen: BTreeSet<String> = BTreeSet::new();
    while let Some(Word { text, span }) = pending.pop() {
        let file = format!("{text}.g4");
        if !seen.insert(text) {
            continue;
        }
        let bytes = open(&file).map_err(|error| {
            let message = format!("cannot read {file}: {error}");
            faulty(Diagnostic::error("import", span, message).help("put it in the folder of this grammar"))
        })?;
        let (text, _) = source(&file, &bytes, limits)?;
        let mut other =
            read(&text, Some(grammar), limits).map_err(|error| Error::faulty(&file, &text, vec![*error]))?;
        pending.extend(other.imports.into_iter().rev().map(|word| Word { span, ..word }));

        let names = grammar.rules.iter().map(|rule| &rule.name);
        let known: BTreeSet<&String> = names.chain(grammar.parser_rules.iter().map(|rule| &rule.name)).collect();
        other.rules.retain(|rule| !known.contains(&rule.name));
        other.parser_rules.retain(|rule| !known.contains(&rule.name));

        other.rules.iter_mut().for_each(|rule| rule.span = span);
        other.parser_rules.iter_mut().flat_map(|rule| &mut rule.literals).for_each(|(word, _)| word.span = span);
        let mut relocate = |problem: &mut Problem| {
            let line = 1 + text[..problem.span.start].matches('\n').count();
            problem.message = format!("in {file}, line {line}: {}", problem.message);
            problem.span = span;
        };
        other.problems.iter_mut().for_each(&mut relocate);
        for rule in &mut other.rules {
            rule.doubts.iter_mut().chain(&mut rule.problems).for_each(&mut relocate);
            for_each_doubt(&mut rule.body, &mut relocate);
        }
        if let Some(first) = other.rules.first_mut() {
            first.comments.splice(0..0, [format!("From {file}.")].into_iter().chain(other.comments));
        }
        grammar.rules.extend(other.rules);
        grammar.parser_rules.extend(other.parser_rules);
        grammar.members.extend(other.members);
        grammar.problems.extend(other.problems);
    }
    Ok(())
}

/// Visits the doubts that the predicates in `expr` hold back until it is known whether they can be translated.
fn for_each_doubt(expr: &mut Expr, visit: &mut impl FnMut(&mut Problem)) {
    match expr {
        Expr::Ahead(ahead) => visit(&mut Rc::make_mut(ahead).doubt),
        Expr::When(question) => visit(&mut Rc::make_mut(question).doubt),
        Expr::Seq(parts) | Expr::Alt(parts) => parts.iter_mut().for_each(|part| for_each_doubt(part, visit)),
        Expr::Repeat { body, .. } => for_each_doubt(body, visit),
        _ => {}
    }
}

/// Puts a rule in front for each literal of a parser rule that no lexer rule names.
pub(super) fn add_literals(grammar: &mut Grammar) {
    let mut spellings: BTreeSet<&str> = grammar.rules.iter().filter_map(|rule| rule.alias.as_deref()).collect();
    let mut names: BTreeSet<String> = BTreeSet::new();
    for rule in &grammar.rules {
        names.insert(identifier(&rule.name));
        if let Yield::Token(name) = &rule.yields {
            names.insert(identifier(name));
        }
    }
    let mut rules: Vec<Rule> = Vec::new();
    for (word, text) in grammar.parser_rules.iter().flat_map(|rule| &rule.literals) {
        if !spellings.insert(&word.text) {
            continue;
        }
        let stem = text_name(text.as_bytes()).trim_end_matches('_').to_owned();
        let mut name = stem.clone();
        for number in 2.. {
            if names.insert(identifier(&name)) {
                break;
            }
            name = format!("{stem}{number}");
        }
        let body = Expr::Text { text: text.clone(), is_caseless: grammar.is_caseless };
        rules.push(Rule { source: word.text.clone(), ..Rule::new(name, word.span, DEFAULT_MODE, body) });
    }
    if let Some(first) = rules.first_mut() {
        first.comments.push("The literals of the parser rules.".to_owned());
    }
    grammar.rules.splice(0..0, rules);
}

/// Refuses a name that is defined twice, is not defined, or cannot be written in Rust.
pub(super) fn check_names(grammar: &Grammar) -> Fallible<()> {
    let mut names: BTreeSet<&str> = BTreeSet::new();
    if let Some(rule) = grammar.rules.iter().find(|rule| !names.insert(&rule.name)) {
        return Err(Diagnostic::syntax(rule.span, format!("the rule `{}` is defined twice", rule.name)));
    }
    let tokens = grammar.rules.iter().filter(|rule| !rule.is_fragment);
    let modes: BTreeSet<&str> = tokens.map(|rule| rule.mode.as_str()).chain([DEFAULT_MODE]).collect();
    for rule in &grammar.rules {
        if let Some(name) = rule.body.uses().into_iter().find(|name| !names.contains(name)) {
            let mut error = Diagnostic::syntax(rule.span, format!("`{}` uses `{name}`, which is no rule", rule.name));
            error.help = suggest(name, names.iter().copied());
            return Err(error);
        }
        if let Some(mode) = rule.switches.iter().filter_map(Switch::target).find(|mode| !modes.contains(mode)) {
            return Err(Diagnostic::syntax(rule.span, format!("`{}` enters `{mode}`, which has no rules", rule.name)));
        }
        let token = if let Yield::Token(name) = &rule.yields { name } else { &rule.name };
        for name in [&rule.name, &rule.mode, token] {
            if syn::parse_str::<syn::Ident>(&identifier(name)).is_err() {
                return Err(Diagnostic::syntax(rule.span, format!("`{name}` cannot be a name in Rust")));
            }
        }
    }
    Ok(())
}
