//! `lexgen test`.

use crate::Desk;
use std::path::Path;

#[test]
fn the_example_grammars_give_their_tokens() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    for entry in std::fs::read_dir(examples.join("grammars")).unwrap() {
        let spec = entry.unwrap().path();
        let name = spec.file_stem().unwrap().to_str().unwrap();
        let samples = examples.join("samples").join(name);
        let outcome =
            Desk::new("samples").run(&["test", spec.to_str().unwrap(), samples.to_str().unwrap(), "--coverage"]);
        assert_eq!(outcome.status, 0, "{}{}", outcome.out, outcome.err);
        // These two have a rule for each keyword and operator.
        assert!(["c", "rust"].contains(&name) || !outcome.err.contains("not_reached"), "{}", outcome.err);
    }
}

#[test]
fn from_missing_tokens_to_a_difference() {
    let desk = Desk::new("expected");
    let spec = "skip r\"\\s+\";\nName { first: char } = r\"(?<first>[a-z])[a-z]*\";\nOpen = \"<\", push(Tag);\nmode Tag { Close = \">\", pop; }\n";
    desk.write("in/a.lex", spec).write("in/one", "ab c\nd ?").write("in/deep/two", "e").write("in/.hidden", "!");
    let mut all = desk.transcript(&["test in/a.lex in", "test in/a.lex in --update", "test in/a.lex in --coverage"]);

    // As an editor on Windows may save them.
    let listing = std::fs::read_to_string(desk.0.join("in/one.tokens")).unwrap();
    desk.write("in/one.tokens", format!("\u{FEFF}{}", listing.trim_end().replace('\n', "\r\n")));
    desk.write("in/one", "\n\nab\nd ?").write("in/gone.tokens", "").write("in/bad", b"\xFF\xFE\x00\xD8");
    all += &desk.transcript(&["test in/a.lex in", "test in/a.lex nowhere"]);
    insta::assert_snapshot!(all.replace('\\', "/"));
}
