//! What `lexgen plan` says of the paths that find tokens, held to what compiled scanners do.
//!
//! The command works the paths out from the plan. Here each scanner gets a probe in `Grammar::token`, through which every
//! match goes that a window has missed. The probe asks the direct code whether it gives that match up to the tables.

use lexgen_core::Spec;
use lexgen_core::toolbox::plan;
use lexgen_tests::compiled::Program;
use lexgen_tests::options::Options;
use lexgen_tests::random::{self, Rng, seeds};
use std::collections::BTreeSet;

const DRIVER: &str = r#"
fn probe<Mode>(start: usize, is_given_up: bool) {
    print!("{} {start} {is_given_up},", std::any::type_name::<Mode>().rsplit("Mode").next().unwrap());
}

fn main() {
    for job in std::fs::read_to_string("inputs").unwrap().split_terminator('\0') {
        let (scanner, input) = job.split_once(' ').unwrap();
        SCANNERS[scanner.parse::<usize>().unwrap()](input);
        println!();
    }
}
"#;

/// Either strategy rules out pauses, which `plan` leaves out of account. With `rescan`, every scanner has tables, and so a
/// `token` of its own for the probe.
fn spec(rules: &str, strategy: &'static str) -> Spec {
    Options { rescan: true, shares_runtime: true, strategy: Some(strategy), ..Options::default() }.spec(rules)
}

/// A spec, and its inputs.
type Subject = (Spec, Vec<String>);

/// A match that has reached the probe.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Probed {
    mode: usize,
    start: usize,
    is_given_up: bool,
}

fn with_probe(spec: &Spec) -> String {
    let mut code = spec.generate().unwrap();
    let function = code.rfind("fn token<M: Direct>(").expect("the scanner implements `Grammar::token`");
    let body = function + code[function..].find('{').unwrap() + 1;
    code.insert_str(body, "crate::probe::<M>(start, M::direct(input, start, entry).0 == COLD);");
    code
}

/// What the probes see on each input of each subject, in that order.
fn probe(name: &str, subjects: &[Subject]) -> Vec<BTreeSet<Probed>> {
    let (mut main, mut scanners, mut inputs) = (DRIVER.to_owned(), String::new(), String::new());
    for (index, (spec, texts)) in subjects.iter().enumerate() {
        main += &format!("mod s{index} {{ {} }}\n", with_probe(spec));
        scanners += &format!("|input| s{index}::Token::lexer(input).for_each(drop),");
        inputs.extend(texts.iter().map(|text| format!("{index} {text}\0")));
    }
    main += &format!("const SCANNERS: &[fn(&str)] = &[{scanners}];");
    let output = Program::build(name, &[("main.rs".to_owned(), main)], &["-Awarnings"]).run(inputs.as_bytes());
    let read = |entry: &str| {
        let words: Vec<&str> = entry.split(' ').collect();
        Probed { mode: words[0].parse().unwrap(), start: words[1].parse().unwrap(), is_given_up: words[2] == "true" }
    };
    output.lines().map(|line| line.split_terminator(',').map(read).collect()).collect()
}

/// How many matches of a sample a mode's part of the report gives to the window, to direct code and to the tables.
fn reported(part: &str) -> [usize; 3] {
    let total = part.split_once("the sample has ").and_then(|(_, rest)| rest.split(' ').next()?.parse::<f64>().ok());
    let total = total.expect("the report counts the sample");
    assert!(total < 1000.0, "a share in tenths of a percent does not tell the count");
    ["% the window", "% direct code", "% the tables"].map(|path| {
        let percent = part.lines().find_map(|line| line.split_once(path)?.0.trim().parse::<f64>().ok());
        (percent.unwrap_or(0.0) * total / 100.0).round() as usize
    })
}

/// Gives the number of matches that took each path.
fn compare(name: &str, subjects: &[Subject]) -> [usize; 3] {
    let (mut probed, mut totals) = (probe(name, subjects).into_iter(), [0; 3]);
    for (spec, inputs) in subjects {
        for input in inputs {
            let (probed, report) = (probed.next().unwrap(), plan(spec, Some(input.as_bytes())).unwrap());
            for (mode, part) in format!("\n{report}").split("\nmode ").skip(1).enumerate() {
                let count = |is_given_up: bool| {
                    probed.iter().filter(|found| found.mode == mode && found.is_given_up == is_given_up).count()
                };
                let counts @ [_, direct, tables] = reported(part);
                let (found_direct, found_tables) = (count(false), count(true));
                let agrees = match part.lines().next().and_then(|head| head.split(": ").nth(1)) {
                    // These modes are scanned without `Grammar::token`.
                    Some("tables") => (direct, found_direct, found_tables) == (0, 0, 0),
                    // A mode without a window takes single bytes from a table, before they reach the probe.
                    Some("direct code") => tables == found_tables,
                    _ if input.is_ascii() => (direct, tables) == (found_direct, found_tables),
                    // Beyond ASCII, a window may miss matches that it can find later in a scan.
                    _ => direct <= found_direct && tables <= found_tables,
                };
                assert!(
                    agrees,
                    "{}\non {input:?}\nmode {part}found {found_direct} by direct code, {found_tables} by the tables",
                    spec.text()
                );
                totals.iter_mut().zip(counts).for_each(|(total, count)| *total += count);
            }
        }
    }
    totals
}

#[test]
fn the_shares_of_real_languages() {
    let examples = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    let subject = |language: &str| -> Subject {
        let rules = std::fs::read_to_string(examples.join(format!("grammars/{language}.lex"))).unwrap();
        let paths = std::fs::read_dir(examples.join("samples").join(language)).unwrap().map(|it| it.unwrap().path());
        let samples = paths.filter(|path| path.extension().is_some_and(|ending| ending != "tokens"));
        let text: String = samples.map(|path| std::fs::read_to_string(path).unwrap()).collect();
        (spec(&rules, "window"), text.split_inclusive('\n').map(str::to_owned).collect())
    };
    let totals = compare("paths-real", &["c", "rust", "go", "json", "lua", "python", "javascript"].map(subject));
    assert!(totals.iter().all(|&total| total > 0), "{totals:?}");
}

#[test]
fn the_shares_of_random_grammars() {
    let subject = |seed: u64| -> Option<Subject> {
        let (grammar, mut rng) = (random::grammar(2 * seed + 1), Rng(seed));
        let input = |index: usize| {
            grammar.input(&mut rng).chars().filter(|c| index.is_multiple_of(4) || c.is_ascii()).take(900).collect()
        };
        let strategy = if seed % 3 == 2 { "direct" } else { "window" };
        (!grammar.bytes).then(|| (spec(&grammar.spec(), strategy), (0..24).map(input).collect()))
    };
    let totals = compare("paths-random", &seeds(24).filter_map(subject).collect::<Vec<Subject>>());
    assert!(totals.iter().all(|&total| total > 100), "{totals:?}");
}

#[test]
fn the_tables_scan_a_mode_that_compares_tags() {
    let rules = r#"Open = r"<(?<tag>[A-Z]+)>", push(Body); mode Body { End = r"[A-Z]+", same_as(tag), pop; Word = r"[a-z]+"; }"#;
    let totals = compare("paths-tags", &[(spec(rules, "direct"), vec!["<A>xyA".to_owned()])]);
    assert_eq!(totals, [0, 1, 2]);
}

#[test]
fn a_token_that_leaves_the_window_is_given_its_cause() {
    for (rules, sample, cause) in [
        (r#"Url = r"[a-z]+://[a-z]+"; Colon = ":";"#, "a:b", "It may be the start of Url (line 1)."),
        (r#"Hash = r"[0-9a-f]{8}";"#, "face", "A window cannot tell it from Hash (line 1)."),
        (r#"Word = r"select|from|where", ignore(case); Nan = "NaN";"#, "NaN", "Give this one `ignore(case)` too."),
    ] {
        let spec = spec(&format!(r#"{rules} skip " "; Name = r"[A-Za-z]+";"#), "window");
        let report = plan(&spec, Some(sample.as_bytes())).unwrap();
        assert!(report.contains(cause), "{report}");
    }
}
