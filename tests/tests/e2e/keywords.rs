//! Compiled scanners with few, many and very many keywords, each of which takes another form of hash.

use lexgen_tests::compiled::{Case, Job, check};
use lexgen_tests::options::Options;
use lexgen_tests::random::{Rng, seeds};
use lexgen_tests::spec;
use std::collections::BTreeSet;

/// Every keyword and its near misses, with the tokens that a plain search gives for them.
fn case(keywords: &[String], folded: bool, rng: &mut Rng) -> Case {
    let (mut input, mut tokens) = (String::new(), Vec::new());
    for keyword in keywords {
        let (last, tail) = (keyword.len() - 1, rng.word("abcdef_", 1, 12));
        let changed = format!("{}{}", &keyword[..last], rng.word("abcdef_", 1, 1));
        for word in [keyword, &keyword[..last], &format!("{keyword}{tail}"), &changed, &keyword.to_uppercase()] {
            let key = if folded { word.to_lowercase() } else { word.to_owned() };
            let kind = keywords.binary_search(&key).map_or("Name".to_owned(), |index| format!("K{index}"));
            tokens.push((kind, input.len(), input.len() + word.len()));
            input += &format!("{word}{}", rng.word(" ", 1, 3));
        }
    }
    (input.into_bytes(), tokens)
}

fn job(seed: u64, count: usize, longest: usize, folded: bool) -> Job {
    let (mut rng, mut keywords) = (Rng(seed * 1000 + (count + longest) as u64), BTreeSet::new());
    while keywords.len() < count {
        // Long ones share their first eight bytes, so that both halves of a key count.
        let stem = if longest > 8 && rng.one_in(3) { "abcdefab" } else { "" };
        keywords.insert(stem.to_owned() + &rng.word("abcdef", 2, longest - stem.len()));
    }
    let (keywords, option) = (Vec::from_iter(keywords), if folded { ", ignore(case)" } else { "" });
    let rules: String =
        keywords.iter().enumerate().map(|(index, word)| format!("K{index} = \"{word}\"{option};\n")).collect();
    let text = rules + r#"Name = r"[A-Za-z_]+"; skip " ";"#;
    Job::new(&format!("seed {seed}"), &spec(&text), Options::default(), vec![case(&keywords, folded, &mut rng)])
}

#[test]
fn keywords_are_found_and_near_misses_are_names() {
    for seed in seeds(1) {
        let jobs = [20, 120, 400].map(|count| [job(seed, count, 8, true), job(seed, count, 18, false)]);
        check("keywords", &[], jobs.as_flattened());
    }
}
