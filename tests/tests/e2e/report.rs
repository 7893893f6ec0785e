//! The scanner in the page of `report`, held to the interpreter. Needs node.

use crate::differential::{CONTEXT, cases};
use crate::editors::with_classes;
use crate::recovery;
use lexgen_core::toolbox::Highlighter;
use lexgen_tests::compiled::{folder, has_tool, succeed};
use lexgen_tests::random::seeds;
use lexgen_tests::{interpret, spec};
use serde_json::{Value, json};

/// Runs the script of each page, with just enough of a browser around it.
const RUNNER: &str = r#"
const results = JSON.parse(require("fs").readFileSync("jobs.json", "utf8")).map(([page, inputs]) => {
  const [data, script] = [...page.matchAll(/<script[^>]*>([^]*?)<\/script>/g)].map(match => match[1]);
  const document = { getElementById: () => ({ textContent: data, value: "", addEventListener() {}, replaceChildren() {} }),
                     createElement: () => ({ appendChild: child => child }) };
  const tokenize = new Function("document", script + "; return tokenize;")(document);
  return inputs.map(input => tokenize(input));
});
console.log(JSON.stringify(results));
"#;

#[test]
fn the_page_finds_the_tokens_of_run_and_the_classes_of_highlight() {
    if !has_tool("node", "the test of the report's page") {
        return;
    }
    let recovering = seeds(30).map(recovery::cases).map(|(grammar, cases)| (grammar.spec(), cases));
    let random = seeds(50)
        .map(|seed| cases(CONTEXT + seed, 6))
        .chain(recovering)
        .filter(|(text, _)| !text.contains("utf8 = false"));
    let mut jobs: Vec<(String, Vec<String>)> = random
        .map(|(text, cases)| {
            (with_classes(&text), cases.into_iter().map(|case| String::from_utf8(case.0).unwrap()).collect())
        })
        .collect();
    let fields = r#"skip " "; I { n: i8 } = r"i(?<n>\S*)"; U { n: u64 } = r"u(?<n>\S*)"; F { n: f32 } = r"f(?<n>\S*)"; C { n: char } = r"c(?<n>\S*)";"#;
    jobs.push((
        fields.to_owned(),
        vec!["i-128 i128 i+1 i u-0 u18446744073709551615 u18446744073709551616 f1. f.e1 f-inf f1e cé cab".to_owned()],
    ));

    let folder = folder("report");
    let pages: Vec<Value> =
        jobs.iter().map(|(text, inputs)| json!([lexgen_core::toolbox::report(&spec(text)).unwrap(), inputs])).collect();
    std::fs::write(folder.join("jobs.json"), json!(pages).to_string()).unwrap();
    let found: Vec<Vec<Value>> = serde_json::from_slice(&succeed("node", &["-e", RUNNER], &folder).stdout).unwrap();
    assert_eq!(found.len(), jobs.len());
    for ((text, inputs), found) in jobs.iter().zip(found) {
        let spec = spec(text);
        for (input, found) in inputs.iter().zip(found) {
            let token = |(kind, start, end): (String, usize, usize)| {
                json!([kind.split(' ').next().filter(|&kind| kind != "error"), &input[start..end]])
            };
            assert_eq!(
                found["tokens"],
                interpret(&spec, input.as_bytes()).into_iter().map(token).collect::<Value>(),
                "{text}\non {input:?}"
            );
            let highlights = Highlighter::new(&spec).unwrap().scan(input.as_bytes()).unwrap();
            let marks = highlights.marks().iter().filter(|mark| !mark.span.is_empty());
            let marks = marks.map(|mark| {
                json!([mark.error.as_ref().map_or(mark.class, |_| Some("error")), &input[mark.span.clone()]])
            });
            let pieces = found["pieces"].as_array().unwrap().iter().filter(|piece| !piece[0].is_null()).cloned();
            assert_eq!(pieces.collect::<Value>(), marks.collect::<Value>(), "{text}\non {input:?}");
        }
    }
}
