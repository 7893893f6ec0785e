//! Anchors anywhere in a pattern, held to the regex crate's own engine.

use lexgen_tests::compiled::{Job, check};
use lexgen_tests::options::Options;
use lexgen_tests::random::{Rng, seeds};
use lexgen_tests::{Token, interpret, spec};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input, MatchKind};

const ATOMS: [&str; 16] =
    ["a", "é", " ", r"\n", r"\r", "[ab]", "(?s:.)", ".", r"\b", r"\B", r"(?-u:\b)", r"\<", "^", "$", r"\A", r"\z"];

/// The tokens of a spec with the one rule `A`.
fn expected(pattern: &str, is_lazy: bool, text: &str) -> Vec<Token> {
    let kind = if is_lazy { MatchKind::LeftmostFirst } else { MatchKind::All };
    let engine = PikeVM::builder().configure(PikeVM::config().match_kind(kind)).build(pattern).unwrap();
    let (mut cache, mut tokens, mut at) = (engine.create_cache(), Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let found = engine.find(&mut cache, Input::new(text).range(at..).anchored(Anchored::Yes));
        let (name, end) = found.map_or(("error", at + first.len_utf8()), |found| ("A", found.end()));
        tokens.push((name.to_owned(), std::mem::replace(&mut at, end), end));
    }
    tokens
}

#[test]
fn patterns_agree_with_the_regex_crate_wherever_their_anchors_stand() {
    let (mut jobs, mut matches) = (Vec::new(), 0);
    let mut draws = Options::draw(16).into_iter();
    for seed in seeds(160) {
        let (mut rng, is_lazy, has_crlf) = (Rng(seed), seed % 3 == 0, seed % 2 == 0);
        let repeats: &[&str] = if is_lazy { &["*", "?", "*?", "+?"] } else { &["*", "+", "?", "{1,2}"] };
        let [before, after] = [(); 2].map(|()| rng.regex(&ATOMS, repeats, 2));
        let middle = if is_lazy { "(?s:.)+?" } else { rng.pick(&ATOMS[..8]) };
        let pattern = format!("(?m{}){before}{middle}{after}", if has_crlf { "R" } else { "" });
        let rule = format!("A = r\"{pattern}\";");
        let spec = spec(&rule);
        // Without the flag, the regex crate's `$` does not hold before a CRLF.
        let texts = (0..12).map(|_| rng.word(if has_crlf { "aabé  \n\r" } else { "aabé  \n" }, 1, 9));
        let cases: Vec<_> = texts.map(|text| (text.clone().into_bytes(), expected(&pattern, is_lazy, &text))).collect();
        for (input, tokens) in &cases {
            assert_eq!(interpret(&spec, input), *tokens, "{pattern} on {}", lexgen_core::quoted(input));
            matches += tokens.iter().filter(|token| token.0 == "A").count();
        }
        // One pattern in ten is compiled too. The seeds of those are even and odd in turn.
        if matches!(seed % 20, 0 | 11) {
            let (_, options) = draws.next().unwrap();
            jobs.push(Job::new(&format!("seed {seed}"), &options.spec(&rule), options, cases));
        }
    }
    assert!(matches > 500, "{matches}");
    check("anchors", &[], &jobs);
}

#[test]
fn anchors_inside_work_with_the_rest_of_the_language() {
    for (text, input, ends) in [
        (r#"A = "//" any*? ("\n" | r"\z");"#, "//a\n//b", "A4 A7"),
        (r##"A = r"#[a-z]*$\r?"; N = r"[\n!]";"##, "#a\r\n#\r!", "A3 N4 error5 error6 N7"),
        (r#"A = r"[a-z]+\b *:" - "if:";"#, "if:a :", "error1 A3 A6"),
        (r#"A = r"[^b]+?a\z" - "x";"#, "Aaa", "A3"),
        (r#"A = "a", followed_by(r"b*\w\b ?!"); B = r"[b !]";"#, "ab !ab", "A1 B2 B3 B4 error5 B6"),
        (r#"option utf8 = false; A = br"[a\xFF]+\b.";"#, "aaé", "A3 error4"),
        (r#"A = r"[a-z]{1,1024}";"#, &"a".repeat(1025), "A1024 A1025"),
    ] {
        let found = interpret(&spec(text), input.as_bytes());
        assert_eq!(
            found.iter().map(|(kind, _, end)| format!("{kind}{end}")).collect::<Vec<_>>().join(" "),
            ends,
            "{text}"
        );
    }
}
