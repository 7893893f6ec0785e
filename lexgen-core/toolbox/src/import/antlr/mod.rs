//! Turns the lexer of an ANTLR 4 grammar into a `.lex` file.
//!
//! Most rules are only spelt anew. Where ANTLR means something else than a spec would, `simulate` runs the rules as
//! ANTLR does, and a pattern is checked against that or made from it.

mod chars;
mod cursor;
mod dfa;
mod expand;
mod expr;
mod flags;
mod gather;
mod grammar;
mod lazy;
mod modes;
mod more;
mod predicates;
mod print;
mod read;
mod read_rule;
mod recursion;
mod simulate;
mod translate;
mod write;

use super::{Import, ties, warning};
use grammar::Grammar;
use lexgen_automata::limits::Limits;
use lexgen_generator::interface::text::Span;
use lexgen_generator::{Diagnostic, Error, Spec};

fn past_limit(span: Span, limit: &str) -> Box<Diagnostic> {
    Diagnostic::error("limit", span, format!("this rule is past the limit `{limit}`"))
        .help(format!("raise the limit with `--limit {limit}=N`"))
}

/// Translates a lexer grammar, or the lexer of a combined grammar. Actions and whatever else is not
/// certain are marked in the spec, and reported. `name` is what diagnostics call the file. For `import Other;`, `open`
/// is asked for the bytes of `Other.g4`.
///
/// ```
/// let grammar = b"grammar Sum; sum: INT '+' INT; INT: [0-9]+;";
/// let import = lexgen_core::toolbox::import_antlr("Sum.g4", grammar, |file| std::fs::read(file), Default::default())?;
/// assert!(import.spec.contains(r#"Plus = "+";"#) && import.warnings.is_empty());
/// # Ok::<(), lexgen_core::Error>(())
/// ```
///
/// # Errors
/// If it is not such a grammar, if one that it imports cannot be read, or if the result is past a limit.
pub fn import_antlr(
    name: &str,
    bytes: &[u8],
    mut open: impl FnMut(&str) -> std::io::Result<Vec<u8>>,
    limits: Limits,
) -> Result<Import, Error> {
    import(name, bytes, &mut open, limits)
}

fn import(
    name: &str,
    bytes: &[u8],
    open: &mut dyn FnMut(&str) -> std::io::Result<Vec<u8>>,
    limits: Limits,
) -> Result<Import, Error> {
    let (source, _) = super::source(name, bytes, limits)?;
    let faulty = |error: Box<Diagnostic>| Error::faulty(name, &source, vec![*error]);
    let mut grammar = read::read(&source, None, limits).map_err(faulty)?;
    gather::add_imports(&mut grammar, open, &faulty, limits)?;
    gather::add_literals(&mut grammar);
    gather::check_names(&grammar).map_err(faulty)?;
    flags::resolve(&mut grammar, limits);
    predicates::resolve(&mut grammar.rules, limits);
    recursion::loops::remove(&mut grammar.rules, limits);
    // Two levels of a recursion that is cut off can be too much for the limits where one is not.
    let attempt = |levels: usize| with_levels(name, &source, &grammar, levels, limits);
    attempt(2).or_else(|_| attempt(1))
}

/// `levels` is how far a recursive rule is written out where nothing better is known.
fn with_levels(name: &str, source: &str, grammar: &Grammar, levels: usize, limits: Limits) -> Result<Import, Error> {
    let rules = expand::Rules::new(&grammar.rules, levels, limits);
    let translations =
        translate::translate(grammar, &rules).map_err(|error| Error::faulty(name, source, vec![*error]))?;
    let draft = write::Draft::new(grammar, &rules, &translations);
    let (unranked, ranks) = draft.text(&[]);
    let unranked = Spec::from_bytes(&format!("{name} (translated)"), unranked.as_bytes(), limits)?;
    let (spec, _) = draft.text(&ties::priorities(&unranked, &ranks));

    let problems = grammar.problems.iter().chain(translations.values().flat_map(|translation| &translation.problems));
    let mut warnings: Vec<Diagnostic> = problems
        .map(|problem| *warning(problem.span, &problem.message).help("it is marked `TODO` in the spec"))
        .collect();
    warnings.sort_by(|a, b| (a.start(), &a.message).cmp(&(b.start(), &b.message)));
    warnings.dedup();
    let [exact, inexact] = draft.counts();
    Ok(Import { spec, warnings, source: source.to_owned(), exact, inexact })
}
