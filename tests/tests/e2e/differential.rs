//! Random grammars and inputs: every engine against the oracle, and single patterns against the regex crate.

use lexgen_core::{Backend, OPTIMIZATIONS, Spec};
use lexgen_tests::compiled::{Case, Job, check};
use lexgen_tests::model::Grammar;
use lexgen_tests::oracle::Oracle;
use lexgen_tests::random::{self, Rng, seeds};
use lexgen_tests::{context, interpret, spec};

/// The seeds from here on give grammars with context rules.
pub const CONTEXT: u64 = 7_000_000;

fn grammar(seed: u64) -> Grammar {
    if seed >= CONTEXT { context::grammar(seed) } else { random::grammar(seed) }
}

pub fn cases(seed: u64, count: usize) -> (String, Vec<Case>) {
    cases_of(&grammar(seed), Rng(seed), count, 1)
}

/// Each input has this many parts.
fn cases_of(grammar: &Grammar, mut rng: Rng, count: usize, parts: usize) -> (String, Vec<Case>) {
    let mut oracle = Oracle::new(grammar);
    let inputs = (0..count).map(|_| (0..parts).map(|_| grammar.input(&mut rng)).collect::<String>());
    (grammar.spec(), inputs.map(|input| (grammar.encode(&input), oracle.tokens(&input))).collect())
}

#[test]
fn tables_agree_with_the_oracle() {
    for seed in seeds(80).chain(seeds(120).map(|seed| CONTEXT + seed)) {
        let (text, cases) = cases(seed, 8);
        let spec = spec(&text);
        for (input, expected) in cases {
            assert_eq!(interpret(&spec, &input), expected, "seed {seed}\n{text}on {}", lexgen_core::quoted(&input));
        }
    }
}

/// Some scanners also read streams, fill buffers, peek and rescan. Most use the runtime's crate, which is quicker to compile.
fn options(seed: u64) -> String {
    let options = [
        "option stream;",
        "option peek, rescan;",
        "option buffer;",
        "option stream, peek, rescan, buffer;",
        "option rescan;",
        "",
        "option buffer, peek;",
    ];
    options[seed as usize % options.len()].to_owned()
        + if seed.is_multiple_of(3) { "" } else { "option runtime = lexgen_runtime;" }
}

/// Small grammars start with a pause, which is longer than many inputs. So every other scanner keeps to its window.
fn steady(seed: u64) -> &'static str {
    if seed.is_multiple_of(2) { "" } else { "option strategy = \"window\";" }
}

fn compiled(name: &str, first: u64, count: u64, flags: &[&str], tune: impl Fn(u64, Spec) -> Spec) {
    let job = |seed: u64| {
        let (text, cases) = cases(first + seed, 12);
        // A buffer needs a token to hold.
        let has_tokens = grammar(first + seed).rules.iter().any(|rule| rule.kind.is_some());
        let text = if has_tokens { text + &options(seed) } else { text } + steady(seed);
        Job {
            code: tune(seed, spec(&text)).generate().unwrap(),
            about: format!("seed {}\n{text}", first + seed),
            cases,
        }
    };
    check(name, flags, &seeds(count).map(job).collect::<Vec<Job>>());
}

#[test]
fn match_back_end() {
    compiled("match", 1_000_000, 7, &[], |_, spec| spec);
}

#[test]
fn context_rules() {
    compiled("context", CONTEXT, 10, &[], |seed, spec| if seed % 7 == 6 { spec.backend(Backend::Table) } else { spec });
}

#[test]
fn match_back_end_optimized() {
    compiled("optimized", 2_000_000, 3, &["-O"], |_, spec| spec);
}

#[test]
fn table_back_end() {
    compiled("table", 3_000_000, 4, &[], |_, spec| spec.backend(Backend::Table));
}

#[test]
fn portable_path() {
    compiled("portable", 4_000_000, 4, &[], |_, spec| spec.safe());
}

/// The grammars are drawn until the optimization makes a difference to their code.
#[test]
fn with_and_without_each_optimization() {
    let mut jobs = Vec::new();
    // Few of these grammars do without tables, drain their windows or have lanes. Those have tests of their own.
    for (index, one) in
        OPTIMIZATIONS.into_iter().filter(|one| !["unclosed", "drain", "lanes"].contains(one)).enumerate()
    {
        for seed in seeds(1) {
            let first = if one == "contextual" { CONTEXT } else { 5_000_000 } + (seed * 100 + index as u64) * 1000;
            let option = options(seed + index as u64) + steady(u64::from(one != "pauses"));
            let differing = (first + 1..first + 1000).step_by(2).find_map(|seed| {
                let text = cases(seed, 0).0 + &option;
                let codes = [spec(&text), spec(&text).without(one)].map(|spec| spec.generate().unwrap());
                (codes[0] != codes[1]).then_some((seed, codes))
            });
            let (seed, codes) = differing.unwrap_or_else(|| panic!("no grammar uses `{one}`"));
            let (text, cases) = cases(seed, 12);
            for (how, code) in ["with", "without"].into_iter().zip(codes) {
                jobs.push(Job {
                    code,
                    about: format!("seed {seed} {how} `{one}`\n{text}{option}"),
                    cases: cases.clone(),
                });
            }
        }
    }
    check("each", &[], &jobs);
}

/// A spec can ask for a window in modes where the planner would not have one.
#[test]
fn forced_strategies() {
    let job = |seed: u64| {
        let strategy = if seed % 4 == 3 { "direct" } else { "window" };
        let option = format!("option runtime = lexgen_runtime, strategy = {strategy:?};");
        let code = |text: &str| spec(text).generate().unwrap();
        let differs = |seed: &u64| {
            let text = grammar(*seed).spec();
            code(&(text.clone() + &option)) != code(&(text + "option runtime = lexgen_runtime;"))
        };
        let (text, cases) = cases((CONTEXT + 4_000_000 + seed * 1000..).find(differs).unwrap(), 24);
        Job { code: code(&(text.clone() + &option)), about: text + &option, cases }
    };
    check("strategies", &[], &seeds(4).map(job).collect::<Vec<Job>>());
}

/// The driver holds a buffer to the iterator on inputs of many kilobytes, with the seams of the lanes at every place.
#[test]
fn buffers() {
    let job = |seed: u64| {
        let first = [6_500_000, CONTEXT + 2_000_000][seed as usize % 2] + seed * 1000;
        let option = ["option buffer;", "option buffer, safe;", "option buffer, peek;"][seed as usize % 3];
        let option = format!("{option}option runtime = lexgen_runtime;");
        marked(&["lanes::table(b\"\\\n"], (first..).map(grammar), &option, [4, 6])
    };
    check("buffers", &["-Copt-level=1", "-Cdebug-assertions"], &seeds(4).map(job).collect::<Vec<Job>>());
}

/// Stands in the code of a scanner whose window takes pauses.
const PAUSES: &str = "const FIRST: Option<&[u32; 256]> = Some";

/// The first of some grammars whose code has all of `marks`.
fn marked(marks: &[&str], grammars: impl Iterator<Item = Grammar>, option: &str, [inputs, parts]: [usize; 2]) -> Job {
    let job = |grammar: Grammar| {
        let about = grammar.spec() + option;
        let code = spec(&about).generate().unwrap();
        marks.iter().all(|mark| code.contains(mark)).then(|| Job {
            cases: cases_of(&grammar, Rng(code.len() as u64), inputs, parts).1,
            code,
            about,
        })
    };
    grammars.take(1000).find_map(job).unwrap_or_else(|| panic!("no grammar has {marks:?}"))
}

/// A pause takes thousands of bytes, so only a long input comes back to the window.
#[test]
fn windows_that_pause() {
    let job = |seed: u64| {
        let first = [CONTEXT + 1_000_000, 6_100_000][seed as usize % 2] + seed * 1000;
        marked(&[PAUSES], (first + 1..).step_by(2).map(grammar), &options(seed), [2, 60])
    };
    check("pauses", &[], &seeds(5).map(job).collect::<Vec<Job>>());
}

/// The marks are those of a scanner that also has to keep the last token, to mind its mode, and to pause.
#[test]
fn fill_drains_windows() {
    let job = |seed: u64| {
        let (first, mark) = [
            (6_200_000, ""),
            (CONTEXT + 2_000_000, "const HAS_AFTER: bool = true"),
            (CONTEXT + 2_000_000, "type Modes = ModeStack"),
            (6_200_000, PAUSES),
        ][seed as usize % 4];
        let option = ["", "option peek;"][seed as usize / 4 % 2];
        marked(
            &["const DRAINS: bool = true", mark],
            (first + seed * 1000 + 1..).step_by(2).map(grammar),
            option,
            [4, 20],
        )
    };
    check("drain", &[], &seeds(8).map(job).collect::<Vec<Job>>());
}

#[test]
fn unclosed_strings_without_tables() {
    let job = |seed: u64| {
        let option = ["option peek;", "", ""][seed as usize % 3];
        marked(&["AnyFallback = Unclosed"], (seed * 1000..).map(random::quoted), option, [40, 1])
    };
    check("unclosed", &[], &seeds(16).map(job).collect::<Vec<Job>>());
}

#[test]
fn without_any_optimization() {
    compiled("without", 6_000_000, 4, &[], |_, spec| OPTIMIZATIONS.into_iter().fold(spec, Spec::without));
}

/// A greedy pattern takes its longest match, and a lazy one the match that the regex crate finds.
#[test]
fn single_patterns_agree_with_the_regex_crate() {
    let atoms = [
        "a",
        "b",
        "ab",
        "[ab]",
        ".",
        "(?s:.)",
        r"\w",
        r"\d",
        "[[:upper:]]",
        "(?i:é)",
        "(?i:k)",
        r"\p{Greek}",
        r"[^\s]",
        r"[\w--a]",
        "a?",
    ];
    for seed in seeds(250) {
        let mut rng = Rng(seed);
        let lazy = seed % 2 == 1;
        let repeats: &[&str] = if lazy {
            &["*", "+", "*?", "+?", "??", "{1,3}?", "{1}?"]
        } else {
            &["*", "+", "?", "{2}", "{1,3}", "{2,}"]
        };
        let pattern =
            format!("{}{}", rng.pick(&atoms[..8]), rng.regex(&atoms, repeats, 3)) + if lazy { "b*?" } else { "" };
        let Ok(spec) = Spec::parse("single.lex", &format!("A = r\"{pattern}\";")) else {
            panic!("{pattern} is refused")
        };
        let [first, whole] = ["", "$"].map(|end| regex::Regex::new(&format!("^(?:{pattern}){end}")).unwrap());
        for _ in 0..20 {
            let text = rng.word("aaabbb1 \nKÉλ\u{212A}", 1, 8);
            let longest =
                || (1..=text.len()).rev().find(|&end| text.get(..end).is_some_and(|prefix| whole.is_match(prefix)));
            let expected = if lazy { first.find(&text).map(|found| found.end()) } else { longest() };
            let (kind, _, end) = interpret(&spec, text.as_bytes()).remove(0);
            assert_eq!((kind == "A").then_some(end), expected, "{pattern} on {text:?}");
        }
    }
}

/// A group's text is the one that the regex crate gives in a full match.
#[test]
fn captures_agree_with_the_regex_crate() {
    let (atoms, repeats) = (
        ["a", "b", "é", "[ab]", ".", "a?", "(@a*)", "(@[ab]+?)", "(@|b)", "(@.)"],
        ["*", "+", "?", "{2}", "{1,3}", "*?", "+?", "??"],
    );
    let mut compared = 0;
    for seed in seeds(1500) {
        let mut rng = Rng(seed);
        let written = format!("(@{})", rng.regex(&atoms, &repeats, 2)) + &rng.regex(&atoms, &repeats, 3);
        let (mut pattern, mut fields) = (String::new(), Vec::new());
        for c in written.chars() {
            fields.extend((c == '@').then(|| format!("g{}: Option<&'s str>", fields.len())));
            pattern += &if c == '@' { format!("?<g{}>", fields.len() - 1) } else { c.to_string() };
        }
        let spec = spec(&format!("A {{ {} }} = r\"-{pattern};\";", fields.join(", ")));
        let whole = regex::Regex::new(&format!("^-{pattern};$")).unwrap();
        for _ in 0..12 {
            let text = format!("-{};", rng.word("aaabbé", 0, 6));
            let token = lexgen_core::toolbox::run(&spec, text.as_bytes()).unwrap().next().unwrap();
            let Some(expected) = whole.captures(&text[..token.span.end]) else { continue };
            assert_eq!(token.fields.len(), fields.len());
            for (name, span) in token.fields {
                assert_eq!(span, expected.name(&name).map(|group| group.range()), "{name} of {pattern} on {text}");
                compared += 1;
            }
        }
    }
    assert!(compared > 5000, "{compared}");
}
