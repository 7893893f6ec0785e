//! `highlight` and `export textmate`.

use crate::Desk;
use std::path::Path;

const SPEC: &str = r#"skip r"\s+"; skip r"/\*[^*]*\*/"; If = "if"; Text = r"'[^']*'"; Name = r"[a-z]+";"#;

#[test]
fn on_a_terminal_the_text_commands_nothing() {
    let desk = Desk::new("ansi");
    desk.write("a.lex", SPEC).write("a", "if '\x1B[2J\u{9B}\r' x\x07 /*a\r\nb*/");
    let shown = |mut command: std::process::Command| String::from_utf8(command.output().unwrap().stdout).unwrap();
    let [mut coloured, mut plain] = [(); 2].map(|()| desk.command(&["highlight", "a.lex", "a"]));
    coloured.env_remove("NO_COLOR");
    plain.env("NO_COLOR", "1");
    assert_eq!(
        shown(coloured).replace('\x1B', "^"),
        "^[35mif^[0m ^[32m'␛[2J\u{FFFD}␍'^[0m x^[4;31m␇^[0m ^[90m/*a^[0m\r\n^[90mb*/^[0m"
    );
    assert_eq!(shown(plain), "if '␛[2J\u{FFFD}␍' x␇ /*a\r\nb*/");
}

#[test]
fn on_a_page_the_text_adds_no_markup() {
    let desk = Desk::new("html");
    desk.write("a.lex", SPEC).write("a&b", "\n'</code><script>&amp;'\r\n\"");
    let page = desk.run(&["highlight", "a.lex", "a&b", "--format", "html"]).out;
    let body = "<code>\n<span class=\"string\">'&lt;/code&gt;&lt;script&gt;&amp;amp;'</span>&#13;\n\
        <span class=\"error\" title=\"unexpected `&quot;`\">&quot;</span></code>";
    assert!(page.contains(body) && page.contains("<title>a&amp;b</title>"), "{page}");
}

#[test]
fn a_spec_for_bytes_splits_no_character() {
    let desk = Desk::new("highlight-bytes");
    desk.write("a.lex", r#"option utf8 = false; High = br"[\x80-\xFF]", class = string;"#).write("a", b"\xC3\xA9\xFF");
    let page = desk.run(&["highlight", "a.lex", "a", "--format", "html"]).out;
    assert!(page.contains("<span class=\"string\">é</span><span class=\"string\">\u{FFFD}</span>"), "{page}");
}

#[test]
fn derives_are_highlighted_and_exported_too() {
    let desk = Desk::new("highlight-derive");
    desk.write("mini.rs", r#"#[derive(Lexer)] enum Token { #[regex("[a-z]+", class = function)] Name }"#);
    assert!(
        desk.pipe(&["highlight", "mini.rs", "--format", "html"], b"f")
            .out
            .contains("<span class=\"function\">f</span>")
    );
    assert!(desk.run(&["export", "textmate", "mini.rs"]).out.contains("entity.name.function.mini"));
    assert_eq!(desk.run(&["export", "textmate", "mini.rs", "-o", "mini.rs"]).status, 2);
}

#[test]
fn a_wrong_class_is_pointed_at() {
    let desk = Desk::new("classes");
    desk.write("a.lex", "A = \"a\", class = keywrod;\nB = \"b\", class = \"string\";\nC = \"c\", class = type, class = type;\nD = \"d\", class = red;");
    insta::assert_snapshot!(desk.transcript(&["check a.lex"]));
}

#[test]
fn the_grammar_for_specs_is_up_to_date() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let export = Desk::new("lex-grammar").run(&["export", "textmate", root.join("src/lsp/lex.lex").to_str().unwrap()]);
    let shipped = std::fs::read_to_string(root.join("../editors/vscode/lex.tmLanguage.json")).unwrap();
    assert_eq!(export.out, shipped.replace("\r\n", "\n"));
}

#[test]
fn a_spec_may_have_the_name_of_a_command() {
    let desk = Desk::new("command-names");
    desk.write("test", SPEC);
    assert!(desk.run(&["test", "--safe"]).out.contains("pub enum Token"));
    assert!(desk.run(&["test", "test", "."]).err.contains("has no file to scan"));
}

#[test]
fn no_command_shows_a_control_of_writing_direction() {
    let controls = "\u{61C}\u{200E}\u{200F}\u{202A}\u{202B}\u{202C}\u{202D}\u{202E}\u{2066}\u{2067}\u{2068}\u{2069}";
    let rules = r#"option recover; Text = r"'[a-z¤]*'"; Sign = "<¤>"; /* ¤ */ Dead = "<¤>"; Unused = "+¤";
        Word(&'static str) = "w", value = "¤"; error Odd = "!", describe = "odd ¤";"#;
    let desk = Desk::new("writing-direction");
    let files = [
        ("a¤.lex", rules),
        ("b¤.lex", "A = r\"(¤\"; B = \"a\" \"¤\"x;"),
        ("in/a¤", "'a¤'<¤>w!<¤ ¤'"),
        ("in/a¤.tokens", "¤"),
    ];
    for (name, text) in files {
        desk.write(&name.replace('¤', controls), text.replace('¤', controls));
    }
    for line in [
        "check a¤.lex",
        "check a¤.lex --message-format json",
        "check b¤.lex",
        "check none¤.lex",
        "run a¤.lex in/a¤",
        "run a¤.lex in/a¤ --format json",
        "explain a¤.lex <¤>'¤",
        "trace a¤.lex <¤>",
        "highlight a¤.lex in/a¤",
        "highlight a¤.lex in/a¤ --format html",
        "test a¤.lex in --coverage",
        "lang subset ¤ a",
    ] {
        let outcome = desk.run(&line.replace('¤', controls).split(' ').collect::<Vec<&str>>());
        let shown = (outcome.out + &outcome.err).to_lowercase();
        assert!(!shown.contains(|c| controls.contains(c)) && shown.contains("202e"), "{line}\n{shown:?}");
    }
}

#[test]
fn a_label_stays_under_its_text_after_a_stand_in() {
    let desk = Desk::new("stand-in-columns");
    desk.write("a.lex", "/*\u{202E}\u{9B}*/ A = b;");
    let shown = desk.run(&["check", "a.lex"]).err;
    let lines = "a.lex:1:12\n  │\n1 │ /*\\u{202e}\\u{9b}*/ A = b;\n  │                        ^\n";
    assert!(shown.contains(lines), "{shown}");
}
