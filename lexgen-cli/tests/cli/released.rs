//! The commands of earlier releases.

use crate::Desk;
use serde_json::Value;

/// Whether `found` has all that `expected` has.
fn covers(found: &Value, expected: &Value) -> bool {
    match (found, expected) {
        (Value::Array(found), Value::Array(expected)) => {
            found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| covers(a, b))
        }
        (Value::Object(found), Value::Object(expected)) => {
            expected.iter().all(|(key, value)| found.get(key).is_some_and(|own| covers(own, value)))
        }
        _ => found == expected,
    }
}

#[test]
fn the_first_release() {
    commands("v1", &["everything.lex", "bytes.lex", "input.txt", "scanner.l"]);
}

#[test]
fn the_second_release() {
    commands("v2", &["everything.lex", "derive.rs", "input.txt", "scanner.l"]);
}

#[test]
fn the_third_release() {
    let specs = ["everything.lex", "common.lex", "blocks.lex", "derive.rs", "scanner.l", "Sum.g4"];
    let inputs = ["input.txt", "blocks.txt", "samples/short.txt", "samples/short.txt.tokens"];
    commands("v3", &[&specs[..], &inputs].concat());
}

fn commands(release: &str, files: &[&str]) {
    let desk = Desk::new(&format!("released-{release}"));
    let folder = std::path::Path::new("../tests/released").join(release);
    for name in files {
        desk.write(name, std::fs::read(folder.join(name)).unwrap());
    }
    for entry in std::fs::read_to_string(folder.join("commands.txt")).unwrap().split("\n$ ").skip(1) {
        let lines: Vec<&str> = entry.lines().collect();
        let outcome = desk.run(&lines[0].split(' ').collect::<Vec<_>>());
        assert_eq!(outcome.status.to_string(), lines[1], "{}\n{}", lines[0], outcome.err);
        let expected: Vec<&str> = lines.iter().filter_map(|line| line.strip_prefix("> ")).collect();
        if lines[0].ends_with("json") {
            let text = outcome.out + if lines[0].starts_with("check") { &outcome.err } else { "" };
            let values = |text: &str| {
                serde_json::Deserializer::from_str(text).into_iter::<Value>().map(Result::unwrap).collect::<Value>()
            };
            assert!(covers(&values(&text), &values(&expected.concat())), "{}\n{text}", lines[0]);
        } else if !expected.is_empty() {
            assert_eq!(outcome.out.lines().collect::<Vec<_>>(), expected, "{}", lines[0]);
        }
    }
}
