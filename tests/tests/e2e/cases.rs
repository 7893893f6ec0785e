//! The listed cases, and tokens that end around the edges of vectors and windows.

use lexgen_core::Backend;
use lexgen_tests::compiled::{Job, check};
use lexgen_tests::options::Options;
use lexgen_tests::{Token, interpret, spec};
use serde_json::Value;

fn listed(name: &str, json: &str) {
    let mut jobs = Vec::new();
    for case in serde_json::from_str::<Vec<Value>>(json).unwrap() {
        let (text, input) = (case["spec"].as_str().unwrap(), case["input"].as_str().unwrap());
        let mut tokens = interpret(&spec(text), input.as_bytes());
        let expected: Vec<[String; 2]> = serde_json::from_value(case["tokens"].clone()).unwrap();
        // Only a compiled scanner has the values of all fields and payloads.
        let variant = |kind: &str| kind.split([' ', '(']).next().unwrap().to_owned();
        let found: Vec<_> = tokens.iter().map(|(kind, start, end)| (variant(kind), &input[*start..*end])).collect();
        assert_eq!(
            found,
            expected.iter().map(|[kind, text]| (variant(kind), &text[..])).collect::<Vec<_>>(),
            "{}",
            case["name"]
        );
        tokens.iter_mut().zip(expected).for_each(|(token, [kind, _])| token.0 = kind);
        for backend in [Backend::Match, Backend::Table] {
            let options = Options { shares_runtime: backend == Backend::Table, ..Options::default() };
            let (name, spec) = (format!("{} {backend:?}", case["name"]), options.spec(text).backend(backend));
            jobs.push(Job::new(&name, &spec, options, vec![(input.into(), tokens.clone())]));
        }
    }
    check(name, &[], &jobs);
}

#[test]
fn core() {
    listed("core", include_str!("../../cases/core.json"));
}

#[test]
fn features() {
    listed("features", include_str!("../../cases/features.json"));
}

#[test]
fn context() {
    listed("context-cases", include_str!("../../cases/context.json"));
}

#[test]
fn delimiters() {
    listed("delimiters", include_str!("../../cases/delimiters.json"));
}

#[test]
fn errors() {
    listed("errors", include_str!("../../cases/errors.json"));
}

#[test]
fn values() {
    listed("value-cases", include_str!("../../cases/values.json"));
}

#[test]
fn flags() {
    listed("flag-cases", include_str!("../../cases/flags.json"));
}

#[test]
fn mistakes() {
    listed("mistakes", include_str!("../../cases/mistakes.json"));
}

#[test]
fn regressions() {
    listed("regressions", include_str!("../../cases/regressions.json"));
}

#[test]
fn many_modes() {
    let name = |mode: usize| if mode.is_multiple_of(52) { "Main".to_owned() } else { format!("M{mode}") };
    let rules = |mode: usize| {
        format!(r#"mode {} {{ skip " "; W{mode} = r"[a-z]+"; Next = "next", goto({}); }}"#, name(mode), name(mode + 1))
    };
    let tokens = (0..120)
        .flat_map(|at| [(format!("W{}", at % 52), at * 8, at * 8 + 2), ("Next".to_owned(), at * 8 + 3, at * 8 + 7)]);
    let spec = spec(&(0..52).map(rules).collect::<String>());
    let cases = vec![("ab next ".repeat(120).into(), tokens.collect())];
    check("modes", &[], &[Job::new("52 modes", &spec, Options::default(), cases)]);
}

/// Every kind of loop, at every length and offset up to past a window, with and without text after it.
#[test]
fn tokens_end_at_every_offset() {
    let shapes: [(Option<&str>, &str, &str, &str); 8] = [
        (Some("Ident"), "x", "y", ""),
        (Some("Ident"), "x", "é", ""),
        (Some("Int"), "1", "2", ""),
        (Some("Str"), "\"", "a", "\""),
        (Some("Str"), "b\"", "\\\"", "\""),
        (None, " ", "\n", ""),
        (None, "/*", "*", "*/"),
        (None, "/*", "é", "*/"),
    ];
    let mut cases: Vec<(Vec<u8>, Vec<Token>)> = Vec::new();
    for (kind, open, unit, close) in shapes {
        for length in 0..=130 {
            for (before, after) in [(0, 0), (length % 17, 1), (63 - length % 64, 0), (length * 7 % 64, 90)] {
                let token = format!("{open}{}{close}", unit.repeat(length));
                let end = before + token.len();
                let commas = |range: std::ops::Range<usize>| range.map(|at| ("Comma".to_owned(), at, at + 1));
                let tokens = commas(0..before)
                    .chain(kind.map(|kind| (kind.to_owned(), before, end)))
                    .chain(commas(end..end + after));
                cases.push((format!("{}{token}{}", ",".repeat(before), ",".repeat(after)).into(), tokens.collect()));
            }
        }
    }
    for blanks in 0..=130 {
        for after in [0, 90] {
            let input = format!("{}continue{}", " ".repeat(blanks), " ".repeat(after));
            cases.push((input.into(), vec![("KwContinue".to_owned(), blanks, blanks + 8)]));
        }
    }
    let rust = || spec(include_str!("../../../examples/grammars/rust.lex"));
    let paths = [
        ("default", rust()),
        ("sse2", rust().without("avx2")),
        ("portable", rust().safe()),
        ("direct", rust().without("window")),
        ("table", rust().backend(Backend::Table)),
    ];
    let jobs = paths.map(|(name, spec)| Job::new(name, &spec, Options::default(), cases.clone()));
    check("edges", &["-Copt-level=1"], &jobs);
}
