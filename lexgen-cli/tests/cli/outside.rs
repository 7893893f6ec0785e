//! Rust files as specs, and outputs that are not plain new files.

use crate::Desk;

const RUST: &str = r#"#![allow(dead_code)]
use lexgen_macro::Lexer;

/// A token.
#[derive(Debug, Lexer)]
#[lexer(skip " +")]
pub enum Token<'s> {
    #[regex("[a-f]+")]
    Hex(&'s str),
    #[regex(r"[a-z]+[0-9]?", |lex| lex.slice().len() < 9)]
    Word,
    #[regex("[0-9]|a")]
    Digit,
}

mod inner {
    fn f() {
        #[derive(logos::Logos)]
        enum Old { #[token("abc")] Abc }
    }
}
"#;

#[test]
fn the_tools_read_a_derive() {
    let desk = Desk::new("rust");
    desk.write("token.rs", RUST).write("one.rs", &RUST[..RUST.find("mod inner").unwrap()]).write("input", "fed x1 abx");
    desk.write("bad.rs", RUST.replace("[0-9]?", "[9-0]")).write("none.rs", "fn main() {}");
    insta::assert_snapshot!(desk.transcript(&[
        "check one.rs",
        "run one.rs input",
        "run token.rs input --enum Old",
        "explain token.rs fed --enum Token",
        "diff one.rs token.rs --enum Token",
        "check bad.rs --enum Token",
        "check token.rs",
        "check token.rs --enum Tokn",
        "check none.rs",
    ]));
    for command in ["report", "graph"] {
        assert!(desk.run(&[command, "one.rs"]).out.contains("Digit"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn output_goes_where_its_name_leads() {
    let desk = Desk::new("output");
    let code = desk.write("a.lex", r#"A = "a";"#).write("log", "kept\n").run(&["a.lex"]).out;
    let read = |name: &str| std::fs::read_to_string(desk.0.join(name)).unwrap();
    for name in ["/dev/stdout", "/dev/fd/1"] {
        let log = std::fs::OpenOptions::new().append(true).open(desk.0.join("log")).unwrap();
        assert!(desk.command(&["a.lex", "-o", name]).stdout(log).status().unwrap().success());
    }
    assert!(read("log") == format!("kept\n{code}{code}"));

    std::os::unix::fs::symlink("target.rs", desk.0.join("link.rs")).unwrap();
    std::os::unix::fs::symlink("circle", desk.0.join("circle")).unwrap();
    let long = "n".repeat(255);
    assert_eq!(["link.rs", &long, "circle"].map(|name| desk.run(&["a.lex", "-o", name]).status), [0, 0, 2]);
    assert!(desk.0.join("link.rs").is_symlink() && read("target.rs") == code && read(&long) == code);
}
