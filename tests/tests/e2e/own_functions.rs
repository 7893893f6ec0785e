//! Functions of the user's that have the name of an option.

use lexgen_core::{Limits, Site, Spec};
use lexgen_tests::compiled::folder;
use lexgen_tests::{interpret, spec};
use std::path::{Path, PathBuf};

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
    let _ = std::fs::remove_dir_all(&folder);
    for (path, text) in files.iter().chain(&[("Cargo.toml", "")]) {
        let path = folder.join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text.replace("ENUM", ENUM).replace("FUNCTION", FUNCTION)).unwrap();
    }
    folder.join(files[0].0)
}

fn calls_the_function(spec: &Spec) -> bool {
    match interpret(spec, b"abc")[0].2 {
        1 => true,
        2 => false,
        end => panic!("the first token ends at {end}"),
    }
}

/// Whether the enum in `file` calls the function. The tools and the macro have to agree on that.
fn derive_calls_the_function(file: &Path) -> bool {
    let text = std::fs::read_to_string(file).unwrap();
    let in_tools = Spec::from_rust(file.to_str().unwrap(), text.as_bytes(), None, Limits::default()).unwrap();
    let before = &text[..text.find("Lexer").unwrap()];
    let column = before.rsplit('\n').next().unwrap().chars().count();
    let site = Site { file: file.to_owned(), line: before.matches('\n').count(), column };
    let tokenize = |code: &str| code.parse().unwrap();
    let in_macro = lexgen_core::derive_lexer(ENUM.parse().unwrap(), Some(site), &tokenize).to_string();
    assert_eq!(in_macro.contains("up_to (\"c\")"), calls_the_function(&in_tools), "{text}");
    calls_the_function(&in_tools)
}

#[test]
fn a_derive_finds_the_functions_in_its_scope() {
    let cases: [&[(&str, &str)]; 11] = [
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
    ];
    for files in cases {
        assert!(derive_calls_the_function(&package("own-in-scope", files)), "{files:?}");
    }
}

#[test]
fn a_function_out_of_scope_leaves_a_derive_the_option() {
    let cases: [&[(&str, &str)]; 9] = [
        &[("src/lib.rs", "// fn up_to()\nuse other::*; use a::up_to::B; use a::up_to as b; ENUM")],
        &[("src/lib.rs", "impl A { FUNCTION fn f() { ENUM } }")],
        &[("src/lib.rs", "fn f() { FUNCTION } ENUM")],
        &[("src/lib.rs", "FUNCTION mod a { ENUM }")],
        &[("src/lib.rs", "mod a { FUNCTION } ENUM")],
        &[("src/lib.rs", "mod a { fn up_to() {} } use a::*; ENUM")],
        &[("src/lib.rs", "mod a { pub use super::b::*; } mod b { pub use super::a::*; } use a::*; ENUM")],
        &[("src/a.rs", "use super::*; ENUM"), ("src/lib.rs", "mod a; mod b;"), ("src/b.rs", "FUNCTION")],
        &[("src/a.rs", "use crate::up_to; ENUM"), ("src/lib.rs", "mod a; mod up_to;"), ("src/up_to.rs", "")],
    ];
    for files in cases {
        assert!(!derive_calls_the_function(&package("own-out-of-scope", files)), "{files:?}");
    }
}

#[test]
fn a_macro_that_is_not_told_its_file_finds_the_enum_in_the_package() {
    let calls = |name: &str| {
        let input = ENUM.replace("Token", name).parse().unwrap();
        lexgen_core::derive_lexer(input, None, &|code| code.parse().unwrap()).to_string().contains("up_to (\"c\")")
    };
    // The enum `Own` is one of this file.
    assert_eq!((calls("Own"), calls("Ow")), (true, false));
}

#[test]
fn a_spec_takes_the_functions_that_its_use_lines_bring_in() {
    for (line, rust, expected) in [
        ("use crate::up_to;", "", true),
        ("use crate::{a, until as up_to};", "", true),
        ("use super::*;", "mod a { FUNCTION }", true),
        ("use super::*;", "impl A { FUNCTION }", false),
        ("use crate::up_to::A;", "FUNCTION", false),
        ("", "FUNCTION", false),
    ] {
        let text = format!(r#"{line} A = "a", up_to("c"); B = r"[bc]";"#);
        let file = package("own-in-spec", &[("specs/a.lex", &text), ("src/lib.rs", rust)]);
        assert_eq!(calls_the_function(&Spec::read(file).unwrap()), expected, "{line} with {rust}");
    }
    assert!(spec(r#"A = "a", queue(Nope);"#).findings()[0].message.contains("lacks the arguments"));
}
