// Every public item of lexgen-core.

use lexgen_core::toolbox::lang::{self, Count, Info, Language, Method, Notation, Searcher};
use lexgen_core::toolbox::{self, Comparison, Difference, Format, GraphOptions, Import, Run, Stage, Token};
use lexgen_core::{Backend, Decoded, Diagnostic, Error, Label, Limits, Severity, Spec};

const HERE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/released/v1");

#[test]
fn specs() -> Result<(), Error> {
    let mut limits = Limits::default();
    (limits.spec_size, limits.nesting, limits.repeat, limits.nfa_size, limits.states, limits.mode_depth) = (9999, 99, 99, 99999, 9999, 9);
    assert!(limits.set("states", 5000).is_ok());
    let spec: Spec = Spec::read_within(format!("{HERE}/bytes.lex"), limits)?.backend(Backend::Match).safe();
    let Diagnostic { severity, code, message, labels, witness, help, .. } = spec.findings()[0].clone();
    let Label { span, message: _, .. } = labels[0].clone();
    assert_eq!((severity, code, witness, &spec.text()[span][..3]), (Severity::Warning, "overlap", Some(b"a".to_vec()), "Hex"));
    assert!(help.is_some() && lexgen_core::render(spec.name(), spec.text(), spec.findings(), false).contains(&message));

    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("released.rs");
    lexgen_core::write_file(&path, "")?;
    spec.write(&path)?;
    assert_eq!(std::fs::read_to_string(&path).ok(), Some(spec.generate()?));
    let _: fn(&Spec, &str) -> Result<(), Error> = Spec::build;
    assert!(lexgen_core::build("absent.lex").is_err_and(|error| error.is_io()) && Spec::read("absent.lex").is_err());

    let error: Error = Spec::from_bytes("a.lex", b"A = ;", limits).unwrap_err();
    assert_eq!((error.name(), error.text(), error.diagnostics()[0].severity), ("a.lex", "A = ;", Severity::Error));
    assert!(Box::<dyn std::error::Error>::from(error).to_string().starts_with("error"));
    assert!(Spec::parse("named.rs", r#"A = "a";"#).is_ok());
    let Decoded { text, encoding, .. } = lexgen_core::decode("a", b"\xFF\xFEa\0")?;
    assert_eq!((lexgen_core::quoted(text.as_bytes()), encoding.is_some()), ("\"a\"".to_owned(), true));
    Ok(())
}

#[test]
fn tools() -> Result<(), Error> {
    let spec = Spec::parse("a.lex", r#"A = "a", |_| true; B = "(", push(Main); C = r"c+d";"#)?;
    let mut run: Run<'_> = toolbox::run(&spec, b"a(")?;
    let Token { kind, span, line, column, mode, callback, .. } = run.next().unwrap();
    assert_eq!((kind.as_deref(), span, line, column, &mode[..], callback), (Some("A"), 0..1, 1, 1, "Main", true));
    assert_eq!((run.by_ref().count(), run.open_mode(), run.position(1)), (1, Some(("Main".to_owned(), 1..2)), (1, 2)));
    assert_eq!(run.callbacks_not_run(), ["A"]);

    let mut options = GraphOptions::default();
    (options.stage, options.format, options.rule, options.mode) = (Stage::Dfa, Format::Mermaid, Some("B".into()), Some("Main".into()));
    let texts = [toolbox::graph(&spec, &options)?, toolbox::explain(&spec, b"(", None)?, toolbox::trace(&spec, b"(", Stage::Nfa, None)?, toolbox::report(&spec)?];
    assert!(texts.iter().all(|text| text.contains('B')) && toolbox::scans_text(&spec) && toolbox::sizes(&spec)?.len() == 2);
    assert_eq!(toolbox::notes(&spec).iter().map(|note| (note.severity, note.code)).collect::<Vec<_>>(), [(Severity::Note, "no_token"), (Severity::Note, "backs_up")]);

    let Comparison { difference, unlike_code, has_callbacks, .. } = toolbox::diff(&spec, &Spec::parse("b.lex", r#"A = "a";"#)?)?;
    let Difference { input, old, new, only_modes, .. } = difference.unwrap();
    assert_eq!((&input[..], &old[..1], &new[..5], only_modes, unlike_code, has_callbacks), (&b"("[..], "B", "error", false, vec!["A".to_owned()], true));

    let Import { spec, warnings, source, .. } = toolbox::import_flex("a.l", include_bytes!("scanner.l"), Limits::default())?;
    let kinds: Vec<_> = toolbox::run(&Spec::parse("a.lex", &spec)?, b"1 \"a\"")?.filter_map(|token| token.kind).collect();
    assert!(kinds == ["INT", "END"] && warnings.is_empty() && source.starts_with("%x"));
    Ok(())
}

#[test]
fn languages() -> Result<(), Error> {
    let a = Language::parse("ab", Notation::Regex)?;
    let b = Language::parse_within("b", b"a+b", Notation::Textbook, Limits::default())?;
    let made = [
        (a.union(&b)?, "b"), (a.concat(&b)?, "aba"), (a.star()?, "abab"), (a.intersection(&a)?, "ab"), (a.difference(&b)?, "ab"),
        (a.complement(Some("ab"))?, "ba"), (a.reversal()?, "ba"), (a.homomorphism(&[('a', "x".into()), ('b', "y".into())])?, "xy"),
        (a.left_quotient(&b)?, "b"), (a.right_quotient(&b)?, "a"),
    ];
    assert!(made.iter().all(|(language, word)| language.matches(word)));
    assert_eq!((a.counterexample_to_equivalence(&a)?, b.counterexample_to_subset(&a)?), (None, Some("a".to_owned())));
    let Info { count, shortest, minimal_states, .. } = b.info()?;
    assert!(matches!(&count, Count::Finite(words) if words == "2") && !matches!(count, Count::Empty | Count::Infinite));
    assert_eq!((shortest, minimal_states), (vec!["a".to_owned(), "b".to_owned()], 2));
    for method in [Method::Elimination, Method::Kleene, Method::Arden] {
        assert_eq!(a.to_regex(method, Notation::Ere, None)?, "ab");
    }
    for (notation, text) in [(Notation::Ebnf, a.write(Notation::Ebnf)?), (Notation::Automaton, a.write_automaton(Stage::EpsilonFree)?)] {
        assert!(Language::parse(&text, notation)?.matches("ab"));
    }
    assert!(a.graph(Stage::Minimal, Format::Dot)?.contains("digraph") && a.graph(Stage::Nfa, Format::Table).is_ok() && !a.trace("ab", Stage::Dfa)?.is_empty());
    assert_eq!(lang::simplify("a|a", Notation::Regex, Limits::default())?, "a");
    assert!(Searcher::new("b+", Notation::Regex, Limits::default())?.is_match(b"abc"));
    Ok(())
}
