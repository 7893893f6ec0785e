//! What `check` and `diff` claim, against the oracle and against brute force.

use lexgen_core::toolbox::{diff, notes};
use lexgen_tests::model::Grammar;
use lexgen_tests::oracle::Oracle;
use lexgen_tests::random::{self, Rng, seeds};
use lexgen_tests::{interpret, spec};
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// `char::is_alphabetic` would not do: it takes some marks too, and follows the compiler's version of Unicode.
static LETTER: LazyLock<regex::Regex> = LazyLock::new(|| regex::Regex::new(r"\p{L}").unwrap());

/// All words of up to `most` of these characters, the shortest first.
pub fn words(letters: &str, most: usize) -> Vec<String> {
    let longer = |words: &Vec<String>| {
        Some(words.iter().flat_map(|word| letters.chars().map(move |c| format!("{word}{c}"))).collect())
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(most + 1).flatten().collect()
}

/// A witness in the oracle's alphabet: each character is replaced by one that no rule tells from it.
fn spelled(grammar: &Grammar, witness: &[u8]) -> Vec<char> {
    let text: String = if grammar.bytes {
        witness.iter().map(|&byte| char::from(byte)).collect()
    } else {
        String::from_utf8(witness.to_vec()).unwrap()
    };
    let stand_in = |c: char| match c {
        _ if grammar.alphabet().contains(&c) => c,
        'a'..='z' => 'q',
        'A'..='Z' => 'Q',
        '0'..='9' => '7',
        _ if c.is_ascii() => '~',
        _ if LETTER.is_match(c.encode_utf8(&mut [0; 4])) => 'ß',
        _ => '÷',
    };
    text.chars().map(stand_in).collect()
}

#[test]
fn every_witness_shows_its_claim() {
    let mut seen: BTreeMap<&str, usize> = BTreeMap::new();
    // The last grammar has a witness with U+088F, which only newer versions of Unicode count as a letter.
    for seed in seeds(300).map(|seed| seed * 2).chain([181_148]) {
        let grammar = random::grammar(seed);
        let (text, mut oracle) = (grammar.spec(), Oracle::new(&grammar));
        let spec = spec(&text);
        let short: Vec<Vec<char>> = words(&format!("{}q", grammar.letters.replace("aa", "a")), 3)
            .iter()
            .map(|word| word.chars().collect())
            .collect();
        for finding in spec.findings().iter().chain(&notes(&spec)) {
            let rules: Vec<usize> =
                finding.labels.iter().map(|label| text[..label.span.start].matches('\n').count()).collect();
            let witness = spelled(&grammar, finding.witness.as_deref().unwrap_or_default());
            let context = format!("seed {seed}: {}\n{text}", finding.message);
            let modes = rules.first().map_or(vec![0], |&rule| grammar.rules[rule].modes.clone());
            // The claim may be about the start of the input, of a line, or of neither.
            let places = |text: &[char]| {
                ["", "\n", "q"]
                    .map(|before| (before.chars().chain(text.iter().copied()).collect::<Vec<char>>(), before.len()))
            };
            match finding.code {
                "never_wins" | "matches_nothing" => {
                    assert_eq!(
                        oracle.matches(rules[0], &witness, 0, 1).is_empty(),
                        finding.code == "matches_nothing",
                        "{context}"
                    );
                    for (text, at) in short.iter().chain([&witness]).flat_map(|word| places(word)) {
                        assert!(
                            modes
                                .iter()
                                .all(|&mode| oracle.winner(&text, at, mode).is_none_or(|won| won.0 != rules[0])),
                            "{context}"
                        );
                    }
                    let shortest = short.iter().find(|word| !oracle.matches(rules[0], word, 0, 1).is_empty());
                    let has_context = !grammar.rules[rules[0]].ahead.is_empty();
                    assert!(
                        shortest.is_none_or(
                            |word| finding.code == "never_wins" && (has_context || word.len() >= witness.len())
                        ),
                        "{context}"
                    );
                }
                "overlap" => {
                    let mut ties = |(text, at): (Vec<char>, usize), mode: usize| {
                        oracle.winner(&text, at, mode).is_some_and(|(winner, length)| {
                            winner == rules[1] && oracle.matches(rules[0], &text, at, 1) == [length]
                        })
                    };
                    assert!(
                        modes.iter().any(|&mode| places(&witness).into_iter().any(|place| ties(place, mode))),
                        "{context}"
                    );
                    assert!(
                        rules[1] < rules[0] && grammar.rules[rules[0]].priority == grammar.rules[rules[1]].priority,
                        "{context}"
                    );
                }
                "greedy" if grammar.rules[rules[0]].ahead.is_empty() && grammar.rules[rules[0]].end.is_none() => {
                    assert!(
                        matches!(oracle.matches(rules[0], &witness, 0, 2)[..], [whole, _] if whole == witness.len()),
                        "{context}"
                    );
                }
                "no_token" if rules.is_empty() => {
                    assert!(
                        short.iter().all(|rest| oracle.winner(&[&witness[..], rest].concat(), 0, 0).is_none()),
                        "{context}"
                    );
                }
                "backs_up" => {
                    let winners = modes
                        .iter()
                        .flat_map(|&mode| places(&witness).map(|(text, at)| oracle.winner(&text, at, mode)))
                        .collect::<Vec<_>>();
                    let undecided = |won: &Option<(usize, usize)>| {
                        won.is_none_or(|(rule, length)| {
                            length < witness.len()
                                || grammar.rules[rule].end.is_some()
                                || !grammar.rules[rule].ahead.is_empty()
                        })
                    };
                    assert!(winners.iter().any(undecided), "{context}");
                }
                _ => continue,
            }
            *seen.entry(finding.code).or_default() += 1;
        }
    }
    assert!(
        ["never_wins", "matches_nothing", "overlap", "no_token", "backs_up"].iter().all(|code| seen[code] >= 10),
        "{seen:?}"
    );
}

#[test]
fn greedy_rules_and_their_look_alikes() {
    for (pattern, witness) in [
        (r"/\*(?s:.)*\*/", Some("/**/*/")),
        ("<!--.*-->", Some("<!---->-->")),
        ("'.+'", Some("'a''")),
        (r"\{[^\n]*\}", Some("{}}")),
        (r"/\*(?s:.)*?\*/", None),
        ("'([^']|'')*'", None),
        (r"'([^'\\]|\\.)*'", None),
        (r"//.*\n", None),
        (r"#.*", None),
    ] {
        let spec = spec(&format!("A = r\"{pattern}\";"));
        assert_eq!(
            spec.findings().first().and_then(|finding| finding.witness.as_deref()),
            witness.map(str::as_bytes),
            "{pattern}"
        );
    }
}

#[test]
fn findings_can_be_allowed_and_the_examples_have_none() {
    let allowed = r#"let _spare = "x"; A = r"[ab]"; B = r"[bc]", allow(overlap); C = r"[ab]", allow(never_wins, overlap);
        D = "d" & "e", allow(matches_nothing); E = r"<.*>", allow(greedy); F = "f", mode(M), allow(unused_mode);"#;
    let examples = [
        include_str!("../../../examples/grammars/c.lex"),
        include_str!("../../../examples/grammars/json.lex"),
        include_str!("../../../examples/grammars/rust.lex"),
        include_str!("../../../examples/grammars/python.lex"),
    ];
    for text in examples.into_iter().chain([allowed]) {
        assert_eq!(spec(text).findings(), []);
    }
}

#[test]
fn diff_agrees_with_brute_force() {
    let mut outcomes = [0; 2];
    for seed in seeds(120).map(|seed| seed * 2) {
        let (old, mut rng) = (random::grammar(seed), Rng(seed));
        let mut new = old.clone();
        let (a, b) = (rng.below(old.rules.len()), rng.below(old.rules.len()));
        match rng.below(4) {
            0 => new.rules.swap(a, b),
            1 => new.rules[a].priority += 1,
            2 => (new.rules[a].ahead, new.rules[a].start) = (Vec::new(), None),
            _ => (new.rules[a].pattern, new.rules[a].fold) = (old.rules[b].pattern.clone(), false),
        }
        let specs = [spec(&old.spec()), spec(&new.spec())];
        let differs = |input: &[u8]| interpret(&specs[0], input) != interpret(&specs[1], input);
        let Ok(comparison) = diff(&specs[0], &specs[1]) else { continue };
        let shortest = words(&format!("{}q", old.letters.replace("aa", "a")), 3)
            .into_iter()
            .find(|word| differs(&old.encode(word)));
        let context = format!("seed {seed}: {comparison} against {shortest:?}\n{}\n{}", old.spec(), new.spec());
        match &comparison.difference {
            None => assert_eq!(shortest, None, "{context}"),
            Some(found) => {
                assert_eq!(differs(&found.input), !found.only_modes, "{context}");
                assert!(
                    shortest.is_none_or(|word| word.chars().count() >= spelled(&old, &found.input).len()),
                    "{context}"
                );
            }
        }
        outcomes[usize::from(comparison.difference.is_some())] += 1;
    }
    assert!(outcomes[0] > 20 && outcomes[1] > 20, "{outcomes:?}");
}

#[test]
fn diff_looks_past_how_skips_are_cut_and_modes_are_named() {
    let old = spec(r#"skip r" +"; A = "a", push(X); mode X { B = "b", pop; }"#);
    assert_eq!(diff(&old, &spec(r#"skip " "; A = r"a", push(Y); mode Y { B = "b", pop; }"#)).unwrap().difference, None);
    let found =
        diff(&old, &spec(r#"skip " "; A = "a", push(X); mode X { B = r"b+", pop; }"#)).unwrap().difference.unwrap();
    assert_eq!(found.input, b"abb");
}
