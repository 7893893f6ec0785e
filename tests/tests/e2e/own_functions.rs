//! Functions of the user's that have the name of an option.

use lexgen_core::{Limits, Site, Spec};
use lexgen_tests::compiled::{check_unplaced, folder};
use lexgen_tests::{interpret, spec};
use std::path::{Path, PathBuf};

#[allow(deprecated, reason = "the call of `up_to` gets a warning")]
mod defined {
    fn queue(_: &mut OwnLexer<'_>) -> usize {
        1
    }

    fn at_least(least: usize) -> impl Fn(&mut OwnLexer<'_>) -> bool {
        move |lex| lex.slice().len() >= least
    }

    fn up_to(most: &'static str) -> impl Fn(&mut OwnLexer<'_>) -> bool {
        move |lex| lex.slice() <= most
    }

    #[derive(lexgen_macro::Lexer, Debug, PartialEq)]
    enum Own {
        #[token("q", queue)]
        Queue(usize),
        #[regex("a+", at_least(2))]
        Many,
        #[regex("[0-9]", up_to("5"))]
        Small,
    }

    #[derive(lexgen_macro::Lexer, Debug, PartialEq)]
    enum Sure {
        #[token("#", up_to = "\n" | "<")]
        Comment,
        #[regex("<(?<tag>=+)\n", queue = Body)]
        Open,
        #[regex("^(?<end>=+)\n", mode = Body, at_least = (end = tag), pop, priority = 1)]
        Close,
        #[regex(".*\n", mode = Body)]
        Line,
    }

    #[test]
    fn a_sign_always_means_the_option() {
        let expected = [(Sure::Comment, 0..2), (Sure::Open, 2..6), (Sure::Line, 6..8), (Sure::Close, 8..12)];
        assert_eq!(
            Vec::from_iter(Sure::lexer("#a<==\n=\n===\n").spanned()),
            expected.map(|(token, span)| (Ok(token), span))
        );
    }

    #[test]
    fn callbacks_keep_their_names() {
        let expected =
            [Ok(Own::Many), Ok(Own::Queue(1)), Err(OwnError::Rejected), Ok(Own::Small), Err(OwnError::Rejected)];
        assert_eq!(Vec::from_iter(Own::lexer("aaqa19")), expected);
    }
}

mod not_defined {
    #[derive(lexgen_macro::Lexer, Debug, PartialEq)]
    enum Own {
        #[regex("[0-9]", up_to("5"))]
        Small,
    }

    #[test]
    fn an_enum_of_the_same_name_in_the_same_file_gets_the_option() {
        assert_eq!(Vec::from_iter(Own::lexer("195").spanned()), [(Ok(Own::Small), 0..2), (Ok(Own::Small), 2..3)]);
    }
}

const ENUM: &str = r#"#[derive(Lexer)] enum Token { #[token("a", up_to("c"))] A, #[regex("[bc]")] B }"#;
const FUNCTION: &str = "pub fn up_to(_: &str) {}";

/// Writes a package, with the enum for `ENUM` and the function for `FUNCTION`, and gives the path of its first file.
fn package(name: &str, files: &[(&str, &str)]) -> PathBuf {
    let folder = folder(name);
    for (path, text) in files.iter().chain(&[("Cargo.toml", "[package]\nname = \"own-crate\"")]) {
        let path = folder.join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text.replace("ENUM", ENUM).replace("FUNCTION", FUNCTION)).unwrap();
    }
    folder.join(files[0].0)
}

/// Whether the rule `A` has a callback. Then, and only then, the spec must have the warning about that.
fn calls_the_function(spec: &Spec) -> bool {
    let has_callback = lexgen_core::toolbox::run(spec, b"abc").unwrap().next().unwrap().callback;
    assert_eq!(spec.findings().iter().any(|finding| finding.code == "own_function"), has_callback);
    has_callback
}

/// What the macro makes of `input`, which stands at the first `Lexer` in `file`.
fn expansion(file: &Path, input: &str) -> String {
    let text = std::fs::read_to_string(file).unwrap();
    let before = &text[..text.find("Lexer").unwrap()];
    let column = before.rsplit('\n').next().unwrap().chars().count();
    let site = Site { file: file.to_owned(), line: before.matches('\n').count(), column };
    lexgen_core::derive_lexer(input.parse().unwrap(), Some(site), &|code| code.parse().unwrap()).to_string()
}

/// Whether the enum in `file` calls the function. The tools and the macro have to agree on that.
fn derive_calls_the_function(file: &Path) -> bool {
    let text = std::fs::read_to_string(file).unwrap();
    let in_tools = Spec::from_rust(file.to_str().unwrap(), text.as_bytes(), None, Limits::default()).unwrap();
    assert_eq!(expansion(file, ENUM).contains("up_to (\"c\")"), calls_the_function(&in_tools), "{text}");
    calls_the_function(&in_tools)
}

#[test]
fn a_derive_finds_the_functions_in_its_scope() {
    let cases: &[&[(&str, &str)]] = &[
        &[("src/lib.rs", "/* é */ ENUM FUNCTION")],
        &[("src/lib.rs", "use other::{a, b::{c, up_to}};\r\nENUM")],
        &[("src/lib.rs", "use other::until as up_to; ENUM")],
        &[("src/lib.rs", "static up_to: fn(&str) = f; ENUM")],
        &[("src/lib.rs", "impl A { fn f() { FUNCTION { ENUM } } }")],
        &[("src/lib.rs", "fn up_to() {} mod a { use super::*; mod b { use super::*; ENUM } }")],
        &[("src/a/b.rs", "use super::*; ENUM"), ("src/a.rs", "mod b; FUNCTION")],
        &[("src/a/mod.rs", "use crate::*; ENUM"), ("src/lib.rs", ""), ("src/main.rs", "mod a; FUNCTION")],
        &[
            ("src/a.rs", "use crate::b::c::*; ENUM"),
            ("src/lib.rs", "mod a; mod b;"),
            ("src/b/mod.rs", "pub mod c { pub use super::d::*; } mod d;"),
            ("src/b/d.rs", "FUNCTION"),
        ],
        &[("tests/a.rs", "mod common; use common::*; ENUM"), ("tests/common/mod.rs", "FUNCTION")],
        &[("src/lib.rs", "mod a { pub mod up_to {} FUNCTION } use a::up_to; ENUM")],
        &[(
            "src/lib.rs",
            r##"const A: [char; 2] = ['"', '\'']; const B: &str = r#"{"\"#; /* /* { */ */ fn f<'a>() {} FUNCTION ENUM"##,
        )],
        &[("src/lib.rs", "mod a { pub mod b { FUNCTION } } use a::b as c; use c::*; ENUM")],
        &[("src/lib.rs", "#[path = \"x/y.rs\"] mod a; use a::*; ENUM"), ("src/x/y.rs", "FUNCTION")],
        &[("src/main.rs", "use own_crate::*; ENUM"), ("src/lib.rs", "FUNCTION")],
        &[("src/lib.rs", "#[cfg(any(test, unix))] FUNCTION ENUM")],
        &[("src/lib.rs", "#[cfg(test)] FUNCTION #[cfg(test)] mod tests { use super::*; ENUM }")],
        &[("src/a.rs", "use super::*; ENUM"), ("src/lib.rs", "#[cfg(test)] FUNCTION #[cfg(test)] mod a;")],
        &[("tests/a.rs", "#[cfg(test)] FUNCTION ENUM")],
    ];
    for files in cases {
        assert!(derive_calls_the_function(&package("own-in-scope", files)), "{files:?}");
    }
}

#[test]
fn a_function_out_of_scope_leaves_a_derive_the_option() {
    let cases: &[&[(&str, &str)]] = &[
        &[("src/lib.rs", "// fn up_to()\nuse other::*; use a::up_to::B; use a::up_to as b; ENUM")],
        &[("src/lib.rs", "impl A { FUNCTION fn f() { ENUM } }")],
        &[("src/lib.rs", "fn f() { FUNCTION } ENUM")],
        &[("src/lib.rs", "FUNCTION mod a { ENUM }")],
        &[("src/lib.rs", "mod a { FUNCTION } ENUM")],
        &[("src/lib.rs", "mod a { fn up_to() {} } use a::*; ENUM")],
        &[("src/lib.rs", "mod a { pub use super::b::*; } mod b { pub use super::a::*; } use a::*; ENUM")],
        &[("src/a.rs", "use super::*; ENUM"), ("src/lib.rs", "mod a; mod b;"), ("src/b.rs", "FUNCTION")],
        &[("src/a.rs", "use crate::up_to; ENUM"), ("src/lib.rs", "mod a; mod up_to;"), ("src/up_to.rs", "")],
        &[("src/lib.rs", "ENUM #[cfg(test)] #[test] fn up_to() {}")],
        &[("tests/a.rs", "ENUM #[test] fn up_to() {}")],
        &[("src/lib.rs", "ENUM #[cfg(all(test, unix))] FUNCTION #[cfg(any())] FUNCTION")],
        &[("src/lib.rs", "mod a { FUNCTION } #[cfg(test)] use a::*; ENUM")],
        &[("src/lib.rs", "mod a { pub mod b { pub(super) fn up_to() {} } } use a::b::*; ENUM")],
        &[("src/main.rs", "use own_crate::*; ENUM"), ("src/lib.rs", "pub(crate) fn up_to() {}")],
        &[("src/lib.rs", "use other::up_to; fn f() { up_to!(1) } ENUM")],
        &[("src/lib.rs", "use other::up_to::{self}; ENUM")],
        &[("src/lib.rs", r#"const A: &str = "\"; fn up_to() {}"; ENUM"#)],
        &[("src/lib.rs", "#[path = \"lib.rs\"] mod a; use a::*; ENUM")],
    ];
    for files in cases {
        assert!(!derive_calls_the_function(&package("own-out-of-scope", files)), "{files:?}");
    }
}

#[test]
fn a_name_from_another_package_is_a_function_only_if_the_call_could_build() {
    let derive = r#"#[derive(Lexer)] enum Token { #[token("a", queue(Body))] A, #[token("b", mode(Main, Body))] B }"#;
    for (around, expected) in [
        ("use crossterm::queue;", false),
        ("use crossterm::{queue, style::*}; fn f() { queue!(out) }", false),
        ("use other::queue; struct Body;", true),
        ("use other::{queue, Part::*};", true),
    ] {
        let spec = Spec::from_rust("a.rs", format!("{around} {derive}").as_bytes(), None, Limits::default()).unwrap();
        assert_eq!(calls_the_function(&spec), expected, "{around}");
    }
}

#[test]
fn the_warning_names_the_function_and_both_sure_spellings() {
    let file = package("own-warning", &[("src/a.rs", "use super::*; ENUM"), ("src/lib.rs", "mod a;\nFUNCTION")]);
    let spec = Spec::read(file).unwrap();
    let [warning] = spec.findings() else { panic!("{:?}", spec.findings()) };
    assert_eq!(
        warning.message,
        "this is not the option `up_to`, but a call of the function `up_to`, which is defined at src/lib.rs:2"
    );
    let help = r#"write `callback = up_to("c")` for the function, or `up_to = "c"` for the option"#;
    assert_eq!((warning.help.as_deref(), &spec.text()[warning.labels[0].span.clone()]), (Some(help), "up_to"));
}

#[test]
fn a_derive_tracks_the_files_that_it_has_read_and_a_sure_spelling_reads_none() {
    let files = [
        ("src/a.rs", "use crate::b::*; ENUM"),
        ("src/lib.rs", "mod a; mod b; mod c;"),
        ("src/b.rs", ""),
        ("src/c.rs", ""),
    ];
    let file = package("own-tracked", &files);
    let called = expansion(&file, ENUM);
    assert_eq!(["lib.rs", "b.rs", "c.rs"].map(|name| called.contains(&format!("{name}\")"))), [true, true, false]);
    for sure in [r#"up_to = "c""#, r#"callback = up_to("c")"#, "|lex| lex.extras.queue(Main)"] {
        assert!(!expansion(&file, &ENUM.replace(r#"up_to("c")"#, sure)).contains("include_bytes"), "{sure}");
    }
}

/// A build script talks to cargo on standard output, so the test runs itself as one.
#[test]
fn a_build_script_tracks_the_files_that_it_has_read_and_a_sure_spelling_reads_none() {
    if let Some(path) = std::env::var_os("LEXGEN_SPEC_TO_BUILD") {
        return lexgen_core::build(path).unwrap();
    }
    for (option, is_tracked) in [(r#"up_to("c")"#, true), (r#"up_to = "c""#, false)] {
        let text = format!(r#"use crate::b::*; A = "a", {option};"#);
        let file = package("own-built", &[("a.lex", &text), ("src/lib.rs", "mod b;"), ("src/b.rs", "")]);
        let output = std::process::Command::new(std::env::current_exe().unwrap())
            .args(["--nocapture", "a_build_script_tracks_the_files_that_it_has_read"])
            .env("LEXGEN_SPEC_TO_BUILD", &file)
            .env("OUT_DIR", folder("own-built-out"))
            .output()
            .unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        let tracks =
            |name: &str| printed.lines().any(|line| line.contains("cargo:rerun-if-changed=") && line.ends_with(name));
        assert_eq!(["a.lex", "lib.rs", "b.rs"].map(tracks), [true, is_tracked, is_tracked], "{printed}");
    }
}

#[test]
fn a_macro_that_is_not_told_its_file_finds_the_enum_in_the_package() {
    let messages = |own: &str, other: &str| {
        let own = format!("#![deny(deprecated)] use lexgen_macro::Lexer; {own}");
        let file = package("own-unplaced", &[("src/lib.rs", &own), ("tests/t.rs", other)]);
        check_unplaced(file.parent().unwrap().parent().unwrap(), "src/lib.rs").err().unwrap_or_default()
    };
    assert!(messages("FUNCTION ENUM", "").contains("which is defined at src/lib.rs:1"));
    assert_eq!(messages("ENUM", &format!("FUNCTION {}", ENUM.replace("] B", "] C"))), "");
    let of_twins = messages("ENUM", "FUNCTION ENUM");
    assert!(
        of_twins.contains("may be the option `up_to` or a call") && of_twins.contains("1 previous error"),
        "{of_twins}"
    );
}

#[test]
fn a_spec_takes_the_functions_that_its_use_lines_bring_in() {
    const INCLUDE: &str = r#"include!(concat!(env!("OUT_DIR"), "/a.rs"));"#;
    for (line, library, test, expected) in [
        ("use crate::up_to;", "", "", true),
        ("use crate::{a, until as up_to};", "", "", true),
        ("use super::*;", "FUNCTION", "", true),
        ("use super::*;", "FUNCTION mod lexer { INCLUDE }", "", true),
        ("use super::*;", "mod b { FUNCTION mod a; }", "", true),
        ("use super::*;", "", r#"FUNCTION mod lexer { include!("renamed.rs"); }"#, true),
        ("use crate::b::*;", "mod b { FUNCTION } mod lexer { INCLUDE }", "", true),
        ("use own_crate::*;", "FUNCTION", "INCLUDE", true),
        ("use std::num::*;", "FUNCTION INCLUDE", "", true),
        ("use std::num::*;", "FUNCTION mod lexer { INCLUDE }", "FUNCTION", false),
        ("use std::num::*;", "", "FUNCTION", false),
        ("use super::*;", "mod lexer { INCLUDE }", "FUNCTION", false),
        ("use super::*;", "mod b { FUNCTION mod other; } mod lexer { INCLUDE }", "", false),
        ("use super::*;", "mod b { FUNCTION }", "", false),
        ("use super::*;", "impl A { FUNCTION }", "", false),
        ("use crate::b::*;", "mod b { fn up_to() {} } mod lexer { INCLUDE }", "", false),
        ("use crate::up_to::A;", "FUNCTION", "", false),
        ("", "FUNCTION", "", false),
    ] {
        let text = format!(r#"{line} A = "a", up_to("c"); B = r"[bc]";"#);
        let [library, test] = [library, test].map(|text| text.replace("INCLUDE", INCLUDE));
        let file = package("own-in-spec", &[("specs/a.lex", &text), ("src/lib.rs", &library), ("tests/t.rs", &test)]);
        assert_eq!(calls_the_function(&Spec::read(file).unwrap()), expected, "{line} with {library} and {test}");
    }
    assert!(spec(r#"A = "a", queue(Nope);"#).findings()[0].message.contains("lacks the arguments"));
}

#[test]
fn both_spellings_of_an_option_give_the_same_scanner() {
    let with = |[up_to, queue, at_least]: [&str; 3]| {
        spec(&format!(
            r#"A = "a", {up_to}; Open = r"<(?<t>=+)\n", |_| 1 < 2, priority = 1, {queue};
            mode M {{ Close = r"^(?<e>=+)", {at_least}, pop; }}"#
        ))
    };
    let sure = with([r#"up_to = "b" | "<""#, "queue = M", "at_least = (e = t)"]);
    let kinds: Vec<String> = interpret(&sure, b"aa<=\n==").into_iter().map(|token| token.0).collect();
    assert_eq!(kinds, ["A", "Open", "Close"]);
    for other in [
        [r#"up_to("b" | "<")"#, "queue(M)", "at_least(e = t)"],
        [r#"up_to = ("b" | "<")"#, "queue = (M)", "at_least = (e = t)"],
    ] {
        assert!(with(other).generate().unwrap() == sure.generate().unwrap(), "{other:?}");
    }
}

#[test]
fn a_mistake_after_the_sign_is_never_taken_for_a_callback() {
    for (option, expected) in [
        ("up_to = 3", "expected a string"),
        (r#"up_to = "b" |"#, "expected a string"),
        ("queue = Nope", "no rule belongs to a mode `Nope`"),
        ("at_least = 2", "at_least = (own = opener)"),
        ("at_least = e = t", "at_least = (own = opener)"),
        ("at_least = (t)", "at_least = (own = opener)"),
        (r#"upto = "b""#, "`up_to`"),
    ] {
        let message = Spec::parse("a.lex", &format!(r#"A = "a", {option};"#)).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
