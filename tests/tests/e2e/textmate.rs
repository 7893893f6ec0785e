//! The TextMate export. `scripts/compare-textmate.js` holds all of it to the real engine, which has to be downloaded.

use crate::editors::with_classes;
use lexgen_core::toolbox::{Highlighter, export_textmate};
use lexgen_tests::compiled::{folder, has_tool, succeed};
use lexgen_tests::random::{self, Rng, seeds};
use lexgen_tests::spec;
use serde_json::{Value, json};

/// Takes the first regex that matches, as TextMate does, and gives the ends of the matches that have a scope.
const RUNNER: &str = r#"
const translate = regex => regex.replace(/\\x\{(\w+)\}|\\./g, (all, code) => code ? `\\u{${code}}` : { "\\A": "^", "\\&": "&" }[all] ?? all);
const results = JSON.parse(require("fs").readFileSync("jobs.json", "utf8")).map(([rules, lines]) => {
  const regexes = rules.map(rule => new RegExp(translate(rule.match ?? rule.begin), "uy"));
  return lines.map(line => {
    const found = [];
    for (let at = 0; at < line.length; ) {
      const index = regexes.findIndex(regex => (regex.lastIndex = at, regex.test(line)));
      const end = index < 0 ? at + String.fromCodePoint(line.codePointAt(at)).length : regexes[index].lastIndex;
      if (rules[index]?.begin) return null;
      if (rules[index]?.name) found.push(line.slice(at, end));
      at = end;
    }
    return found;
  });
});
console.log(JSON.stringify(results));
"#;

#[test]
fn the_first_regex_that_matches_gives_the_longest_match() {
    if !has_tool("node", "the test of the TextMate export") {
        return;
    }
    let (mut jobs, mut expected): (Vec<Value>, Vec<(String, Vec<Value>)>) = (Vec::new(), Vec::new());
    for seed in seeds(240) {
        let (grammar, mut rng) = (random::grammar(seed), Rng(seed));
        let text = with_classes(&grammar.spec());
        // JavaScript's regexes can stand in only for a grammar without modes and Unicode properties.
        if ["push(", "goto(", "pop", "utf8"].iter().any(|word| text.contains(word)) {
            continue;
        }
        let spec = spec(&text);
        let export = export_textmate(&spec, "x").unwrap();
        if export.grammar.contains("\\p{")
            || export.approximations.iter().any(|note| note.message.contains("too large"))
        {
            continue;
        }
        let lines: Vec<String> = (0..8).map(|_| grammar.input(&mut rng).replace(['\n', '\r'], "") + "\n").collect();
        let highlighter = Highlighter::new(&spec).unwrap();
        let marked = |line: &String| -> Value {
            let highlights = highlighter.scan(line.as_bytes()).unwrap();
            highlights.marks().iter().filter(|mark| mark.error.is_none()).map(|mark| &line[mark.span.clone()]).collect()
        };
        expected.push((text, lines.iter().map(marked).collect()));
        let json: Value = serde_json::from_str(&export.grammar).unwrap();
        jobs.push(json!([json["repository"]["Main"]["patterns"], lines]));
    }
    let folder = folder("textmate");
    std::fs::write(folder.join("jobs.json"), json!(jobs).to_string()).unwrap();
    let found: Vec<Vec<Value>> = serde_json::from_slice(&succeed("node", &["-e", RUNNER], &folder).stdout).unwrap();
    let mut lines = 0;
    for (((text, expected), found), job) in expected.iter().zip(found).zip(&jobs) {
        // A line on which a token seems to go on has no result.
        for (index, found) in found.iter().enumerate().filter(|(_, found)| !found.is_null()) {
            assert_eq!(*found, expected[index], "{text}on {}\n{}", job[1][index], job[0]);
            lines += 1;
        }
    }
    assert!(lines > 150, "{lines}");
}

#[test]
fn what_lies_across_lines_is_listed() {
    for (rules, regex, note) in [
        (r#"A = r"<<(?<t>[A-Z]+)\n", until("\n" t "\n");"#, r#""end": "^(?:\\3)\\n""#, "`A`: only the last line"),
        (r#"A = "<", push(M); mode M { B = "\n\n", pop; C = "\n"; }"#, r#""end": "(?!)""#, "`B`: it can span lines"),
        (r#"A = r"a\z"; B = r"\w";"#, r"\\x{200C}\\x{200D}", "`A`: the end of the input"),
    ] {
        let export = export_textmate(&spec(rules), "x").unwrap();
        assert!(export.grammar.contains(regex), "{}", export.grammar);
        assert!(export.approximations.iter().any(|found| found.message.contains(note)), "{:?}", export.approximations);
    }
}

#[test]
fn regions_for_lines_delimiters_modes_and_the_last_token() {
    let rules = r##"
        skip " "; skip "(*", nested("(*", "*)");
        Name = r"[a-z]+"; Slash = "/"; Regex = r"/[a-z]+/", not_after(Name);
        Text = r"'[^']*'"; Raw = r"(?<level>=+)\[", until("]" level), class = string;
        Start = r"<<(?<tag>[A-Z]+)", push(Body), class = macro;
        mode Body { End = r"[A-Z]+", same_as(tag), pop, class = macro; Line = r"[^\n]+|\n", class = string; }
        error Unclosed2 = r"'[^']*";
    "##;
    let export = export_textmate(&spec(rules), "My Language").unwrap();
    let notes: String = export.approximations.iter().map(|note| format!("{}\n", note.message)).collect();
    insta::assert_snapshot!(notes + &export.grammar);
}
