//! `recover` on random grammars.
//!
//! The oracle works out the length of each error, except where a piece of a repetition may have been dropped. Those lengths
//! are held to a plain model on grammars of strings, whose repetition is known.

use crate::differential::CONTEXT;
use lexgen_core::Backend;
use lexgen_tests::compiled::{Case, Job, check};
use lexgen_tests::model::Grammar;
use lexgen_tests::options::Options;
use lexgen_tests::oracle::Oracle;
use lexgen_tests::random::{self, Rng, seeds};
use lexgen_tests::{Token, context, interpret, spec};

/// A grammar with `recover`, and inputs with the interpreter's tokens, which have been held to the oracle.
pub fn cases(seed: u64) -> (Grammar, Vec<Case>) {
    let draw = if seed.is_multiple_of(3) { random::grammar } else { context::grammar };
    let grammar = Grammar { recovers: true, ..draw(CONTEXT + 3_000_000 + seed) };
    let (about, mut rng) = (grammar.spec(), Rng(seed));
    let spec = spec(&about);
    let case = |_| {
        let input = grammar.input(&mut rng);
        let (bytes, mut oracle) = (grammar.encode(&input), Oracle::new(&grammar));
        let found = interpret(&spec, &bytes);
        let in_characters = |at: usize| if grammar.bytes { at } else { input[..at].chars().count() };
        let errors = found.iter().filter(|token| token.0 == "error" && token.1 < token.2);
        oracle.error_ends = errors.map(|error| (in_characters(error.1), in_characters(error.2))).collect();
        assert_eq!(found, oracle.tokens(&input), "seed {seed}\n{about}\non {input:?}");
        (bytes, found)
    };
    let cases = (0..12).map(case).collect();
    (grammar, cases)
}

#[test]
fn errors_are_where_no_rule_matches_and_all_else_is_as_without_them() {
    let items = seeds(80).flat_map(|seed| cases(seed).1).flat_map(|(_, items)| items);
    let long_errors = items.filter(|(kind, start, end)| kind == "error" && end - start > 4).count();
    assert!(long_errors > 100, "{long_errors}");
}

#[test]
fn compiled_scanners_recover_alike_however_they_are_called() {
    let job = |(seed, options): (u64, Options)| {
        let (grammar, cases) = cases(seed);
        let options = options.suited_to(&grammar);
        let backend = if seed % 5 == 4 { Backend::Table } else { Backend::Match };
        Job::new(&format!("seed {seed}, {backend:?}"), &options.spec(&grammar.spec()).backend(backend), options, cases)
    };
    check("recovery", &[], &Options::draw(18).into_iter().map(job).collect::<Vec<Job>>());
}

/// The tokens of a grammar with `a`, blanks, and strings in which a backslash may stand before one of `escapes`.
fn strings(text: &str, escapes: &str) -> Vec<Token> {
    let (mut tokens, mut characters) = (Vec::new(), text.char_indices().peekable());
    while let Some((start, first)) = characters.next() {
        let kind = match first {
            ' ' | '\n' => continue,
            'a' => "A",
            '"' => {
                let (mut is_escaped, mut is_faulty) = (false, false);
                loop {
                    match characters.next_if(|(_, next)| *next != '\n') {
                        None => break "error",
                        Some((_, next)) if is_escaped => {
                            (is_escaped, is_faulty) = (false, is_faulty || !escapes.contains(next))
                        }
                        Some((_, '"')) => break if is_faulty { "error" } else { "Str" },
                        Some((_, '\\')) => is_escaped = true,
                        Some((_, next)) => is_faulty |= next == '\t',
                    }
                }
            }
            _ => {
                while characters.next_if(|(_, next)| !" \na\"".contains(*next)).is_some() {}
                "error"
            }
        };
        tokens.push((kind.to_owned(), start, characters.peek().map_or(text.len(), |next| next.0)));
    }
    tokens
}

#[test]
fn the_lengths_of_errors_are_those_of_a_plain_model() {
    for (index, escapes) in ["n", "\"", "\\\"né", "a€\\"].into_iter().enumerate() {
        let rule = format!(
            r#"Str = "\"" (r"[^\x22\\\n\t]" | "\\" ({}))* "\"";"#,
            escapes.chars().map(|it| format!("{:?}", it.to_string())).collect::<Vec<_>>().join(" | ")
        );
        let spec = spec(&format!(r#"option recover; skip " " | "\n"; A = "a"; {rule}"#));
        for seed in seeds(300) {
            let text = Rng(4 * seed + index as u64).word("a \n\t\"\"\\\\né€?", 0, 24);
            assert_eq!(interpret(&spec, text.as_bytes()), strings(&text, escapes), "{rule} on {text:?}");
        }
    }
}

#[test]
fn a_round_of_a_repetition_starts_between_characters() {
    let spec = spec(r#"option recover; A = r"(é€)+;"; B = "b";"#);
    assert_eq!(interpret(&spec, "é€é?€é€;b".as_bytes()), [("error".to_owned(), 0, 17), ("B".to_owned(), 17, 18)]);
}
