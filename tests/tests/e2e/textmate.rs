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
        (
            r#"A = "<", queue = M; skip "\n"; mode M { B = ">", pop; }"#,
            r"(.*\\n?)",
            "without waiting for an earlier one",
        ),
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

/// The grammar, and the notes.
fn export(rules: &str) -> (Value, String) {
    let export = export_textmate(&spec(rules), "x").unwrap();
    let notes = export.approximations.iter().map(|note| format!("{}\n", note.message)).collect();
    (serde_json::from_str(&export.grammar).unwrap(), notes)
}

#[test]
fn counts_stay_counts() {
    for (pattern, regex) in [
        ("[a-z][a-z0-9]{0,70}", "[a-z][0-9a-z]{0,70}"),
        ("[a-z]{1,2500}", "[a-z]{1,2500}"),
        ("[0-9]{4}-[0-9]{3,}", "[0-9]{4}-[0-9]{3,}"),
        ("#([a-f]{2}:){0,70}", "#(?:[a-f]{2}:){0,70}"),
        ("<(ab|c){0,99}>", "<(?:ab|c){0,99}>"),
        ("[a-z]{2,70}[0-9]{0,70}", "[a-z]{2}(?:[a-z]{0,68}[0-9]{1,70}|[a-z]{0,68})"),
        ("free", "free"),
    ] {
        let (grammar, notes) = export(&format!("A = r\"{pattern}\";"));
        assert_eq!((&grammar["repository"]["Main"]["patterns"][0]["match"], &*notes), (&json!(regex), ""));
    }
}

#[test]
fn a_rule_that_is_too_deep_or_too_much_work_is_left_out() {
    let nested = (0..40).fold(String::new(), |inner, level| format!("({}{inner})?", ["a", "b", "c"][level % 3]));
    for pattern in [format!("x{nested}"), "[ab]*a[ab]{12}".to_owned()] {
        let (grammar, notes) = export(&format!("A = r\"{pattern}\", class = type; B = r\"#+\", class = type;"));
        assert_eq!(notes, "the rule `A`: its regex would be too large or too deep, and is left out\n");
        assert_eq!(grammar["repository"]["Main"]["patterns"], json!([{"match": "#+", "name": "entity.name.type.x"}]));
    }
    // The automaton of this pattern is a count, but a group and a lookbehind follow the pattern as it is written.
    let nested = nested.replace(['b', 'c'], "a");
    let (grammar, notes) =
        export(&format!("A = r\"(?<t>x{nested})!\", until(t); B = \"b\", preceded_by(r\"x{nested}!\");"));
    assert_eq!(notes.matches("its pattern is too deep").count(), 2, "{notes}");
    assert!(!grammar.to_string().contains(&")?".repeat(33)));
}

#[test]
fn an_export_that_is_too_much_work_is_refused() {
    let openers: String = (0..100).map(|index| format!("A{index} = \"<{index}>\", push(M{index});")).collect();
    let modes: String = (0..100)
        .map(|index| format!("mode M{index} {{ B = \"b\", goto(M{}); C = \"c\", pop; }}", (index + 1) % 100))
        .collect();
    let error = export_textmate(&spec(&format!("option limit(states = 1000); {openers} {modes}")), "x").unwrap_err();
    assert_eq!(error.diagnostics()[0].message, "the export takes more work than a budget of 1000 DFA states allows");
}

#[test]
fn a_rule_that_needs_crlf_takes_the_line_break_and_is_listed() {
    let (grammar, notes) = export(r##"Open = "#", push(Line); mode Line { Word = r"[a-z]+"; End = "\r\n", pop; }"##);
    assert_eq!(grammar["repository"]["Main"]["patterns"][0]["end"], r"(\r?\n)");
    assert!(notes.starts_with("the rule `End`: it reads CRLF otherwise than LF"), "{notes}");
    for (rules, is_listed) in [
        (r#"skip "\n"; End = "\r\n", class = macro;"#, true),
        (r#"A = "a", followed_by("\r\n"); skip r"\s";"#, true),
        (r#"A = r"a\r?\n", class = macro; B = r"b.\n"; C = "c", followed_by(r"\r?\n");"#, false),
    ] {
        assert_eq!(export(rules).1.contains("CRLF"), is_listed, "{rules}");
    }
}

#[test]
fn the_last_line_of_a_closer_ends_a_mode_only_after_its_first() {
    let rules = r#"skip " "; Name = r"[a-z]+"; Head = "`{", push(Hole); mode Hole: Main { Tail = r"\}[^`]*`", pop; }"#;
    let (grammar, _) = export(rules);
    let patterns = grammar["repository"]["Main"]["patterns"].as_array().unwrap();
    let hole = patterns.iter().find(|rule| rule["begin"].is_string()).unwrap();
    // The names are inside a region of their own, which only a `}` ends.
    let (stay, closer) = (&hole["patterns"][0], &hole["patterns"][1]);
    assert_eq!(
        (&stay["patterns"], &stay["end"]),
        (&json!([{"include": "#Hole"}]), &json!(r"(?=\}[^\n`]*`|\}[^\n`]*\n)"))
    );
    assert_eq!((&closer["begin"], hole["patterns"].as_array().unwrap().len()), (&json!(r"\}[^\n`]*\n"), 2));
}

#[test]
fn after_a_token_that_changes_the_mode() {
    let code = r#"mode Code { skip " "; Tag = r"[a-z]+", after(Open), priority = 1, class = macro; Name = r"[a-z]+"; Close = "}", pop; }"#;
    for (rules, region) in [
        (r#"Open = "{", push(Code);"#, "/repository/Main/patterns/0"),
        (r#"Start = "<", push(Text); mode Text { Open = "{", goto(Code); }"#, "/repository/Main/patterns/0/patterns/1"),
    ] {
        let (grammar, notes) = export(&format!("{rules} {code}"));
        let next_token =
            json!({"begin": r"\G(?!^) *(?=[a-z])", "end": r"(?!\G)", "patterns": [{"include": "#Code-after-Open"}]});
        assert_eq!(grammar.pointer(region).unwrap()["patterns"][0], next_token, "{grammar:#}");
        assert!(!notes.contains("does not see"), "{notes}");
    }
    let notes = export(&format!(r#"Open = "{{", push(Code); Suffix = "s", after(Close); {code}"#)).1;
    assert!(notes.contains("`Suffix`: it does not see a last token that ends a mode"), "{notes}");
}
