//! Random grammars and inputs: every engine against the oracle, and single patterns against the regex crate.

use lexgen_core::{Backend, OPTIMIZATIONS, Spec};
use lexgen_tests::compiled::{Case, Job, check};
use lexgen_tests::model::Grammar;
use lexgen_tests::options::Options;
use lexgen_tests::oracle::Oracle;
use lexgen_tests::random::{self, Rng, seeds};
use lexgen_tests::values::{self, Among};
use lexgen_tests::{context, interpret, spec};

/// The seeds from here on give grammars with context rules.
pub const CONTEXT: u64 = 7_000_000;

/// The seeds from here on give grammars with values, and every third has context rules too.
pub const VALUES: u64 = 1 << 40;

pub fn grammar(seed: u64) -> Grammar {
    if seed >= VALUES {
        let mut grammar = if seed.is_multiple_of(3) { context::grammar(seed) } else { random::grammar(seed) };
        values::add(&mut grammar, Among::WithoutRust, &mut Rng(seed));
        return grammar;
    }
    if seed >= CONTEXT { context::grammar(seed) } else { random::grammar(seed) }
}

pub fn cases(seed: u64, count: usize) -> (String, Vec<Case>) {
    let grammar = grammar(seed);
    (grammar.spec(), cases_of(&grammar, Rng(seed), count, 1))
}

/// Draws `count` inputs, each of which is `parts` of the grammar's usual inputs in a row.
pub fn cases_of(grammar: &Grammar, mut rng: Rng, count: usize, parts: usize) -> Vec<Case> {
    let mut oracle = Oracle::new(grammar);
    let inputs = (0..count).map(|_| (0..parts).map(|_| grammar.input(&mut rng)).collect::<String>());
    inputs.map(|input| (grammar.encode(&input), oracle.tokens(&input))).collect()
}

#[test]
fn tables_agree_with_the_oracle() {
    for seed in seeds(200).chain(seeds(300).map(|seed| CONTEXT + seed)).chain(seeds(200).map(|seed| VALUES + seed)) {
        let (text, cases) = cases(seed, 8);
        let spec = spec(&text);
        for (input, expected) in cases {
            assert_eq!(interpret(&spec, &input), expected, "seed {seed}\n{text}on {}", lexgen_core::quoted(&input));
        }
    }
}

fn compiled(name: &str, first: u64, count: u64, flags: &[&str], tune: impl Fn(u64, Spec) -> Spec) {
    let job = |(seed, options): (u64, Options)| {
        let (text, cases) = cases(first + seed, 24);
        let options = options.suited_to(&grammar(first + seed));
        Job::new(&format!("seed {}", first + seed), &tune(seed, options.spec(&text)), options, cases)
    };
    check(name, flags, &Options::draw(count).into_iter().map(job).collect::<Vec<Job>>());
}

#[test]
fn match_back_end() {
    compiled("match", 1_000_000, 32, &[], |_, spec| spec);
}

#[test]
fn context_rules() {
    compiled("context", CONTEXT, 48, &[], |seed, spec| if seed % 7 == 6 { spec.backend(Backend::Table) } else { spec });
}

#[test]
fn values() {
    compiled("values", VALUES, 32, &[], |seed, spec| match seed % 7 {
        5 => spec.safe(),
        6 => spec.backend(Backend::Table),
        _ => spec,
    });
}

#[test]
fn match_back_end_optimized() {
    compiled("optimized", 2_000_000, 16, &["-O"], |_, spec| spec);
}

#[test]
fn table_back_end() {
    compiled("table", 3_000_000, 16, &[], |_, spec| spec.backend(Backend::Table));
}

#[test]
fn portable_path() {
    compiled("portable", 4_000_000, 16, &[], |_, spec| spec.safe());
}

#[test]
fn without_any_optimization() {
    compiled("without", 6_000_000, 16, &[], |_, spec| OPTIMIZATIONS.into_iter().fold(spec, Spec::without));
}

/// The grammars of every other seed after `first`. After an even seed, those are like programming languages.
fn languages(first: u64) -> impl Iterator<Item = Grammar> {
    (first + 1..).step_by(2).map(grammar)
}

fn differ(one: &Spec, other: &Spec) -> bool {
    one.generate().unwrap() != other.generate().unwrap()
}

/// The first of some grammars to whose scanner each of `optimizations` makes a difference.
fn using(optimizations: &[&str], grammars: impl Iterator<Item = Grammar>, options: Options) -> Grammar {
    let uses_all = |grammar: &Grammar| {
        let (text, options) = (grammar.spec(), options.suited_to(grammar));
        let spec = options.spec(&text);
        optimizations.iter().all(|one| differ(&spec, &options.spec(&text).without(one)))
    };
    grammars.take(1000).find(uses_all).unwrap_or_else(|| panic!("no grammar uses {optimizations:?} with {options:?}"))
}

#[test]
fn with_and_without_each_optimization() {
    // Few of these grammars do without tables or have lanes. Those have tests of their own.
    let tested: Vec<&str> = OPTIMIZATIONS.into_iter().filter(|one| !["unclosed", "lanes"].contains(one)).collect();
    let mut jobs: Vec<Job> = Vec::new();
    for (&one, (seed, options)) in tested.iter().cycle().zip(Options::draw(tested.len() as u64)) {
        let first = if one == "unescaped" { VALUES } else { 5_000_000 } + seed * 1000;
        let options = Options { strategy: (one != "pauses" && one != "words").then_some("window"), ..options };
        let grammar = using(&[one], languages(first), options);
        let (text, cases) = (grammar.spec(), cases_of(&grammar, Rng(seed), 24, 1));
        for (how, spec) in [("with", options.spec(&text)), ("without", options.spec(&text).without(one))] {
            jobs.push(Job::new(&format!("seed {seed} {how} `{one}`"), &spec, options, cases.clone()));
        }
    }
    check("each", &[], &jobs);
}

/// The job for a grammar that a test has searched for. [`cases_of`] explains `count` and `parts`.
fn job_for(seed: u64, grammar: &Grammar, options: Options, [count, parts]: [usize; 2]) -> Job {
    let (options, cases) = (options.suited_to(grammar), cases_of(grammar, Rng(seed), count, parts));
    Job::new(&format!("seed {seed}"), &options.spec(&grammar.spec()), options, cases)
}

/// A spec can ask for a window in modes where the planner would not have one.
#[test]
fn forced_strategies() {
    let job = |(seed, options): (u64, Options)| {
        let forced = Options { strategy: Some(if seed % 4 == 3 { "direct" } else { "window" }), ..options };
        let is_affected = |grammar: &Grammar| {
            let spec = |options: Options| options.suited_to(grammar).spec(&grammar.spec());
            differ(&spec(forced), &spec(Options { strategy: None, ..options }))
        };
        let mut grammars = (CONTEXT + 4_000_000 + seed * 1000..).take(1000).map(grammar);
        job_for(seed, &grammars.find(is_affected).expect("a grammar that the strategy affects"), forced, [24, 1])
    };
    check("strategies", &[], &Options::draw(16).into_iter().map(job).collect::<Vec<Job>>());
}

/// The driver holds a buffer to the iterator on inputs of many kilobytes, with the seams of the lanes at every place.
/// CI also runs this test on aarch64.
#[test]
fn buffers() {
    let job = |(seed, options): (u64, Options)| {
        let first = [6_500_000, CONTEXT + 2_000_000, VALUES][seed as usize % 3] + seed * 1000;
        let grammar = using(&["lanes"], (first..).map(grammar), options);
        let spec = options.spec(&grammar.spec());
        let (name, spec) = if seed % 4 == 1 { ("safe", spec.safe()) } else { ("with vectors", spec) };
        Job::new(&format!("seed {seed}, {name}"), &spec, options, cases_of(&grammar, Rng(seed), 4, 6))
    };
    let jobs: Vec<Job> = Options::draw_among(18, |options| options.buffer).into_iter().map(job).collect();
    check("buffers", &["-Copt-level=1", "-Cdebug-assertions"], &jobs);
}

/// A pause takes thousands of bytes, so only a long input comes back to the window.
#[test]
fn windows_that_pause() {
    let job = |(seed, options): (u64, Options)| {
        let first = [CONTEXT + 1_000_000, 6_100_000][seed as usize % 2] + seed * 1000;
        let options = Options { strategy: None, ..options };
        job_for(seed, &using(&["pauses"], languages(first), options), options, [2, 60])
    };
    check("pauses", &[], &Options::draw(16).into_iter().map(job).collect::<Vec<Job>>());
}

/// Streams and `rescan` have to see each match, so they need the tables.
fn allows_shortcuts(options: &Options) -> bool {
    !options.stream && !options.rescan
}

/// In turn: any scanner, one that keeps the last token, one that minds its mode, and one that pauses.
#[test]
fn windows_on_long_inputs() {
    let job = |(seed, options): (u64, Options)| {
        let options = Options { strategy: None, ..options };
        let (plain, with_context) = (languages(6_200_000 + seed * 1000), languages(CONTEXT + 2_000_000 + seed * 1000));
        let has_after = |grammar: &Grammar| grammar.rules.iter().any(|rule| !rule.after.is_empty());
        let grammar = match seed % 4 {
            0 => using(&["window"], plain, options),
            1 => using(&["window"], with_context.filter(has_after), options),
            2 => using(&["window"], with_context.filter(Grammar::has_modes), options),
            _ => using(&["window", "pauses"], plain, options),
        };
        job_for(seed, &grammar, options, [4, 20])
    };
    check("long", &[], &Options::draw_among(12, allows_shortcuts).into_iter().map(job).collect::<Vec<Job>>());
}

#[test]
fn unclosed_strings_without_tables() {
    let job = |(seed, options): (u64, Options)| {
        job_for(seed, &using(&["unclosed"], (seed * 1000..).map(random::quoted), options), options, [40, 1])
    };
    check("unclosed", &[], &Options::draw_among(16, allows_shortcuts).into_iter().map(job).collect::<Vec<Job>>());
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
    for seed in seeds(500) {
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
