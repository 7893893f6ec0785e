//! `--flag` and `--mode`.

use crate::Desk;

#[test]
fn the_commands_take_flags_and_a_mode() {
    let spec = "option recover;\nflags new = true, floor;\nskip \" \";\nName = r\"[a-z]+\";\nGoto = \"goto\", when = new;\n\
                Floor = \"//\", when = floor;\nOpen = \"<\", push(Tag);\nmode Tag { Word = r\"[^>]+\"; Close = \">\", pop; }\n";
    let desk = Desk::new("flags");
    desk.write("a.lex", spec).write("b.lex", spec.replace("= floor", "= floor & new")).write("in/one", "goto //");
    insta::assert_snapshot!(
        desk.transcript(&[
            "run a.lex in/one",
            "run a.lex in/one --flag floor --flag new=false",
            "run a.lex in/one --mode Tag",
            "run a.lex in/one --flag flor",
            "explain a.lex goto --flag new=false",
            "plan a.lex",
            "diff a.lex b.lex",
            "test a.lex in --update --coverage",
            "test a.lex in --flag floor",
            "lsp --flag floor",
        ])
        .replace('\\', "/")
    );
    let has_floor = |flags: &[&str]| desk.run(&[&["export", "textmate", "a.lex"], flags].concat()).out.contains("//");
    assert!(!has_floor(&[]) && has_floor(&["--flag", "floor"]));
    assert!(desk.run(&["report", "a.lex", "--flag", "floor"]).out.contains("new is on, floor is on"));
}
