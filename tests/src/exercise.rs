//! What the fuzz targets do with an input. None of it may panic, and what is accepted must hold up.

use crate::interpret;
use lexgen_core::toolbox::lang::{Language, Method, Notation};
use lexgen_core::toolbox::{self, Stage};
use lexgen_core::{Limits, Spec};

/// Low, so that each input is quick.
fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.states, limits.nfa_size, limits.repeat) = (1000, 10_000, 50);
    limits
}

/// The bytes as a `.lex` file, which then scans its own text.
pub fn spec(bytes: &[u8]) {
    // A spec could raise the limits again.
    if bytes.windows(5).any(|word| word == b"limit") {
        return;
    }
    match Spec::from_bytes("fuzz.lex", bytes, limits()) {
        Err(error) => assert!(error.to_string().starts_with("error")),
        Ok(spec) => {
            _ = lexgen_core::render(
                "fuzz.lex",
                spec.text(),
                &[spec.findings(), &toolbox::notes(&spec)].concat(),
                false,
            );
            spec.generate().expect("a sound spec gives a scanner");
            let tokens = interpret(&spec, spec.text().as_bytes());
            assert!(tokens.windows(2).all(|pair| pair[0].2 <= pair[1].1));
            assert!(toolbox::diff(&spec, &spec).is_ok_and(|comparison| comparison.difference.is_none()));
        }
    }
}

/// The bytes as a language, in the automaton format and in each other notation.
pub fn language(bytes: &[u8]) {
    for notation in [Notation::Automaton, Notation::Ere, Notation::Textbook, Notation::Ebnf] {
        let language = match Language::parse_within("fuzz", bytes, notation, limits()) {
            Ok(language) => language,
            Err(error) => {
                assert!(error.to_string().starts_with("error"));
                continue;
            }
        };
        _ = language.info();
        let method = [Method::Elimination, Method::Kleene, Method::Arden][bytes.len() % 3];
        let written = [
            (Notation::Automaton, language.write_automaton(Stage::EpsilonFree)),
            (Notation::Regex, language.to_regex(method, Notation::Regex, None)),
            (notation, language.write(notation)),
        ];
        for (notation, text) in written.into_iter().filter_map(|(notation, text)| Some((notation, text.ok()?))) {
            match Language::parse_within("written", text.as_bytes(), notation, limits())
                .and_then(|again| again.counterexample_to_equivalence(&language))
            {
                Ok(difference) => assert_eq!(difference, None, "{text}"),
                Err(error) => assert_eq!(error.diagnostics()[0].code, "limit", "{error}"),
            }
        }
    }
}

/// The bytes as a flex file. A fault must be found in that file, not in what it was turned into.
pub fn flex(bytes: &[u8]) {
    match toolbox::import_flex("fuzz.l", bytes, limits()) {
        Ok(import) => _ = lexgen_core::render("fuzz.l", &import.source, &import.warnings, false),
        Err(error) => assert!(error.name() == "fuzz.l" || error.diagnostics()[0].code == "limit", "{error}"),
    }
}
