//! Specs as people save them, specs past the limits, and the inputs that the fuzz targets start from.

use lexgen_core::{Limits, Spec};
use lexgen_tests::{exercise, spec};

#[test]
fn however_a_spec_is_saved() {
    let clean = "/// Naïve.\nA = \"é\";\nB = r\"(?x) a\n b\";\nC = \"x\ny\";\n";
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    let marked = format!("\u{FEFF}{}", clean.replace('\n', "\r\n"));
    let forms = [
        marked.clone().into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.trim_end().replace(" = ", "\t=\t").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&format!("// No mark.\n{clean}"), u16::to_le_bytes),
    ];
    let expected = spec(clean).generate().unwrap();
    for (index, bytes) in forms.iter().enumerate() {
        assert!(
            Spec::from_bytes("saved.lex", bytes, Limits::default()).unwrap().generate().unwrap() == expected,
            "form {index}"
        );
    }
}

#[test]
fn past_a_limit_the_rule_is_named() {
    let doubling: String = (0..40).map(|n| format!("let n{} = n{n} n{n};", n + 1)).collect();
    let chain: String = (0..20_000).map(|n| format!("let n{} = r\"a(?&n{n})\";", n + 1)).collect();
    let (open, close) = ("(".repeat(100_000), ")".repeat(100_000));
    for (text, limit) in [
        (r#"Big = r"[ab]*a[ab]{30}";"#.to_owned(), "states"),
        (r#"Big = "x" !r"[ab]*a[ab]{30}";"#.to_owned(), "states"),
        (r#"Big = "x", followed_by(r"[ab]*a[ab]{30}c");"#.to_owned(), "states"),
        (r#"Big = r"((a{1000}){1000}){1000}";"#.to_owned(), "nfa_size"),
        (r#"Big = "a"{500000};"#.to_owned(), "repeat"),
        (format!("let n0 = \"a\"; {doubling} Big = n40;"), "nfa_size"),
        (format!("let n0 = \"a\"; {chain} Big = n20000;"), "nesting"),
        (format!("Big = {open}\"a\"{close};"), "nesting"),
        (format!("Big = r\"{open}a{close}\";"), "nesting"),
        (format!("Big = {}\"a\";", "!".repeat(100_000)), "nesting"),
        (format!("Big = \"a\"{};", "+".repeat(100_000)), "nesting"),
        (format!("Big = \"a\"{};", " - \"b\"".repeat(100_000)), "nesting"),
    ] {
        let error = Spec::parse("big.lex", &format!("First = \"1\"; {text} Last = r\"[a-z]+\";")).unwrap_err();
        let found = &error.diagnostics()[0];
        assert!(found.message.contains("`Big`") && found.help.as_ref().unwrap().contains(limit), "{error}");
        assert!(error.to_string().len() < 3000);
    }
}

#[test]
fn limits_can_be_moved() {
    assert!(Spec::parse("a.lex", r#"A = "a"{1500}; option limit(repeat = 1499);"#).is_err());
    assert!(Spec::parse("a.lex", r#"A = "a"{1500}; option limit(repeat = 1500);"#).is_ok());
    let mut limits = Limits::default();
    limits.spec_size = 7;
    assert_eq!(Spec::from_bytes("a.lex", b"A = \"a\";", limits).unwrap_err().diagnostics()[0].code, "limit");
}

#[test]
fn fuzz_inputs() {
    for (name, exercise) in
        [("spec", exercise::spec as fn(&[u8])), ("automaton", exercise::language), ("flex", exercise::flex)]
    {
        for entry in std::fs::read_dir(format!("{}/../fuzz/inputs/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap() {
            let path = entry.unwrap().path();
            println!("{}", path.display());
            exercise(&std::fs::read(path).unwrap());
        }
    }
}
