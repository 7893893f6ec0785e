//! Single languages: textbook facts, round trips, and each operation against brute force.

use crate::findings::words;
use lexgen_core::Limits;
use lexgen_core::toolbox::lang::{Count, Language, Method, Notation, Searcher, simplify};
use lexgen_core::toolbox::{Format, Stage};
use lexgen_tests::random::{Rng, seeds};

const METHODS: [Method; 3] = [Method::Elimination, Method::Kleene, Method::Arden];
const NOTATIONS: [Notation; 4] = [Notation::Regex, Notation::Ere, Notation::Textbook, Notation::Ebnf];

fn regex(text: &str) -> Language {
    Language::parse(text, Notation::Regex).unwrap()
}

fn automaton(text: &str) -> Language {
    Language::parse(&text.replace("; ", "\n"), Notation::Automaton).unwrap()
}

#[track_caller]
fn assert_same(language: &Language, text: &str, notation: Notation) {
    let other = Language::parse(text, notation).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(language.counterexample_to_equivalence(&other).unwrap(), None, "{text}");
}

/// What is written for `language` is equivalent to `expected`.
#[track_caller]
fn gives(language: Language, expected: &str) {
    assert_same(&regex(expected), &language.write(Notation::Regex).unwrap(), Notation::Regex);
}

#[test]
fn facts_about_expressions() {
    for (a, b) in [("(01)*|(10)*|(01)*0|(10)*1", "1?(01)*0?"), ("(a|b)*", "(a*b*)*"), ("a(ba)*", "(ab)*a")] {
        assert_same(&regex(a), b, Notation::Regex);
    }
    assert_eq!(regex("(a|b)*").counterexample_to_equivalence(&regex("a*|b*")).unwrap().unwrap(), "ab");
    assert_eq!(simplify("((a|b)*|)*", Notation::Regex, Limits::default()).unwrap(), "[ab]*");
    for (text, simpler) in [("∅*", "ε"), ("a∅+b", "b"), ("(ε+a)*", "a*"), ("ε+aa*", "a*")] {
        assert_eq!(simplify(text, Notation::Textbook, Limits::default()).unwrap(), simpler);
    }
    let states = |text: &str| regex(text).info().unwrap().minimal_states;
    assert_eq!([states("[01]*01"), states("1[01]*")], [3, 2]);
    (1..=10).for_each(|n| assert_eq!(states(&format!("[01]*1[01]{{{n}}}")), 1 << (n + 1)));
    let counts =
        [regex("[ab]{2,3}"), regex("a*b"), regex("a+").intersection(&regex("b+")).unwrap(), regex("[0-9]{30}")];
    let huge = format!("1{}", "0".repeat(30));
    assert_eq!(
        counts.map(|language| language.info().unwrap().count),
        [Count::Finite("12".to_owned()), Count::Infinite, Count::Empty, Count::Finite(huge)]
    );
    gives(regex("[01]*0[01]*").complement(Some("01")).unwrap(), "1*");
    gives(regex("01*|10*").reversal().unwrap(), "1*0|0*1");
    gives(regex("10*1").homomorphism(&[('0', "ab".to_owned()), ('1', String::new())]).unwrap(), "(ab)*");
    gives(regex("a*bc").right_quotient(&regex("c")).unwrap(), "a*b");
    gives(regex("a*bc").left_quotient(&regex("a*b")).unwrap(), "c");
}

#[test]
fn facts_about_automata() {
    let nfa = automaton("start p; final r; p -0,1-> p; p -0-> q; q -1-> r");
    let table = nfa.graph(Stage::Dfa, Format::Table).unwrap();
    assert_eq!(
        table.split_whitespace().filter(|word| word.starts_with('{')).collect::<Vec<_>>(),
        ["{p}", "{p,q}", "{p,r}"]
    );
    let trace = nfa.trace("00101", Stage::Nfa).unwrap();
    let sets: Vec<&str> = trace.lines().filter_map(|line| line.split_whitespace().last()).collect();
    assert_eq!(sets, ["{p}", "{p,q}", "{p,q}", "{p,r}", "{p,q}", "{p,r}", "accepted"]);
    for (text, expected, trimmed) in [
        ("start p; final q; p -1-> p; p -0-> q; q -0,1-> q", "1*0[01]*", false),
        ("start a; final c d; a -0,1-> a; a -1-> b; b -0,1-> c; c -0,1-> d", "[01]*1[01]|[01]*1[01][01]", false),
        ("start p s; final q t; p -a-> q; q -b-> q; s -c-> t; s -a-> u; u -a-> u", "ab*|c", true),
    ] {
        for method in METHODS {
            let mut steps = Vec::new();
            assert_same(
                &regex(expected),
                &automaton(text).to_regex(method, Notation::Regex, Some(&mut steps)).unwrap(),
                Notation::Regex,
            );
            assert_eq!(steps[0].starts_with("trim u:"), trimmed);
        }
    }
}

#[test]
fn facts_about_searching() {
    let found = |pattern: &str, lines: &'static str| -> Vec<&str> {
        let mut searcher = Searcher::new(pattern, Notation::Regex, Limits::default()).unwrap();
        lines.split(' ').filter(|line| searcher.is_match(line.as_bytes())).collect()
    };
    assert_eq!(found("web|ebay", "webay we eba cobweb  ebays"), ["webay", "cobweb", "ebays"]);
    assert_eq!(found(r"^[0-9]+\.[0-9]*(E[+-]?[0-9]+)?$", "3. 3.14E-2 .5 3.1E"), ["3.", "3.14E-2"]);
    assert_eq!(found("a[ab]{30}$", "ab abbbbbbbbbbbbbbbbbbbbbbbbbbbbbb").len(), 1);
}

fn random_regex(rng: &mut Rng, atoms: &[&str]) -> String {
    rng.regex(atoms, &["*", "*", "+", "?", "{2}", "{0,2}", "{2,}"], 3)
}

#[test]
fn conversions_keep_the_language() {
    let atoms =
        ["a", "b", "a", "b", "ab", "[ab]", "()", r"[\]\-^]", r"[\\\[+]", "ε", "\"", "'", r"\n", " ", r"\{", "[a&&b]"];
    for seed in seeds(250) {
        let mut rng = Rng(seed);
        let text = random_regex(&mut rng, &atoms[..if seed % 2 == 0 { 7 } else { 16 }]);
        let language = regex(&text);
        for notation in NOTATIONS {
            let written = language.write(notation).unwrap();
            assert_same(&language, &written, notation);
            for method in METHODS.into_iter().filter(|_| language.info().unwrap().minimal_states <= 8) {
                assert_same(&language, &language.to_regex(method, notation, None).unwrap(), notation);
            }
            let given = if notation == Notation::Regex { &text } else { &written };
            let simpler = simplify(given, notation, Limits::default()).unwrap();
            assert_same(&language, &simpler, notation);
            assert!(simpler.chars().count() <= given.chars().count(), "{given} became {simpler}");
        }
        for stage in [Stage::Nfa, Stage::EpsilonFree, Stage::Dfa, Stage::Minimal] {
            assert_same(&language, &language.write_automaton(stage).unwrap(), Notation::Automaton);
        }
    }
}

#[test]
fn random_automata_by_each_method() {
    for seed in seeds(300) {
        let mut rng = Rng(seed);
        let mut text = format!("start 0 {}; final {} {}", rng.below(5), rng.below(5), rng.below(5));
        (0..rng.below(12)).for_each(|_| {
            text += &format!("; {} -{}-> {}", rng.below(5), rng.pick(&["a", "b", "a,b", "ε"]), rng.below(5))
        });
        for method in METHODS {
            assert_same(
                &automaton(&text),
                &automaton(&text).to_regex(method, Notation::Regex, None).unwrap(),
                Notation::Regex,
            );
        }
    }
}

#[test]
fn operations_agree_with_brute_force() {
    let (short, long) = (words("ab", 4), words("ab", 9));
    for seed in seeds(120) {
        let mut rng = Rng(seed);
        let texts = [0, 1].map(|_| rng.regex(&["a", "b", "[ab]"], &["*", "+", "?"], 2));
        let [a, b] = [0, 1].map(|side| regex(&texts[side]));
        let [first, second] = [0, 1].map(|side| regex::Regex::new(&format!("^(?:{})$", texts[side])).unwrap());
        let (in_a, in_b) = (|word: &str| first.is_match(word), |word: &str| second.is_match(word));
        let starred = regex::Regex::new(&format!("^(?:{})*$", texts[0])).unwrap();
        let check = |name: &str, language: Language, expected: &dyn Fn(&str) -> bool| {
            let written = regex::Regex::new(&format!("^(?:{})$", language.write(Notation::Regex).unwrap())).unwrap();
            for word in &short {
                assert_eq!(
                    [language.matches(word), written.is_match(word)],
                    [expected(word); 2],
                    "{name} of {texts:?} on {word:?}"
                );
            }
        };
        check("union", a.union(&b).unwrap(), &|word| in_a(word) || in_b(word));
        check("concat", a.concat(&b).unwrap(), &|word| {
            (0..=word.len()).any(|cut| in_a(&word[..cut]) && in_b(&word[cut..]))
        });
        check("star", a.star().unwrap(), &|word| starred.is_match(word));
        check("intersection", a.intersection(&b).unwrap(), &|word| in_a(word) && in_b(word));
        check("difference", a.difference(&b).unwrap(), &|word| in_a(word) && !in_b(word));
        check("complement", a.complement(None).unwrap(), &|word| !in_a(word));
        check("complement over a", a.complement(Some("a")).unwrap(), &|word| !in_a(word) && !word.contains('b'));
        check("reversal", a.reversal().unwrap(), &|word| in_a(&word.chars().rev().collect::<String>()));
        check("image", a.homomorphism(&[('a', "ba".to_owned())]).unwrap(), &|word| {
            short.iter().any(|x| in_a(x) && x.replace('a', "ba") == word)
        });
        let of_b: Vec<&String> = long.iter().filter(|word| in_b(word)).collect();
        check("left quotient", a.left_quotient(&b).unwrap(), &|word| of_b.iter().any(|x| in_a(&format!("{x}{word}"))));
        check("right quotient", a.right_quotient(&b).unwrap(), &|word| {
            of_b.iter().any(|x| in_a(&format!("{word}{x}")))
        });

        assert_eq!(
            a.counterexample_to_equivalence(&b).unwrap().as_ref(),
            long.iter().find(|word| in_a(word) != in_b(word)),
            "{texts:?}"
        );
        assert_eq!(
            a.counterexample_to_subset(&b).unwrap().as_ref(),
            long.iter().find(|word| in_a(word) && !in_b(word)),
            "{texts:?}"
        );
        let (info, members) =
            (a.info().unwrap(), long.iter().filter(|word| in_a(word)).cloned().collect::<Vec<String>>());
        assert!(info.shortest.starts_with(&members[..members.len().min(5)]), "{texts:?}");
        let is_infinite = members.iter().any(|word| word.len() > 4);
        assert_eq!(
            info.count,
            if is_infinite { Count::Infinite } else { Count::Finite(members.len().to_string()) },
            "{texts:?}"
        );

        let pattern = format!("{}({})|{}{}", rng.pick(&["", "^"]), texts[0], texts[1], rng.pick(&["", "$"]));
        for notation in [Notation::Regex, Notation::Ere] {
            let (mut searcher, expected) =
                (Searcher::new(&pattern, notation, Limits::default()).unwrap(), regex::Regex::new(&pattern).unwrap());
            short.iter().for_each(|line| {
                assert_eq!(searcher.is_match(line.as_bytes()), expected.is_match(line), "{pattern} on {line}")
            });
        }
    }
}
