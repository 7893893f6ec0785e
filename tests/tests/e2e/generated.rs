//! The generated files: their text, and what rustc and clippy say about them.

use lexgen_core::Backend;
use lexgen_tests::compiled::{folder, has_tool, succeed};
use lexgen_tests::spec;

const SMALL: &str = "skip r\"[ \\n]+\";\n/// A keyword.\nIf = \"if\";\nName = r\"[a-z]+\";\nNumber = r\"[0-9]+(\\.[0-9]+)?\";\nLess = \"<\";\nShift = \"<<\";\n";

const EVERYTHING: &str = r##"
//! About the file.
use core::num::ParseIntError;
/// Ends a comment: */ and a string: " "# \
#[derive(PartialOrd)]
pub enum Lexeme;
option extras = usize, error = Option<ParseIntError>;
skip r"\s+", |lex| lex.extras += 1;
/** Two
    lines. */
#[doc = "*/ fn broken( \n } \" \r"]
Quote = "*/\"\n//", push(Text);
Int(u64) = r"[0-9]+", |lex| lex.slice().parse::<u64>().map_err(Some), not_followed_by(".");
Name(&'s str) = r"\p{XID_Start}\p{XID_Continue}*";
r#type = "type";
None = r"^none$";
mode Text { Error = "}", pop; }
eof End;
"##;

#[test]
fn snapshots() {
    let with_the_crate = || spec(&format!("{SMALL}option runtime = lexgen_runtime;"));
    insta::assert_snapshot!("match", with_the_crate().generate().unwrap());
    let table = with_the_crate().backend(Backend::Table).generate().unwrap();
    let part = |text: &str, from: &str, to: &str| text[text.find(from).unwrap()..].split(to).next().unwrap().to_owned();
    // The rest is the same as for `match`.
    insta::assert_snapshot!("table", part(&table, "mod __scanner", "/// Why there is no token"));
    insta::assert_snapshot!(
        "payloads",
        part(&spec(EVERYTHING).generate().unwrap(), "// @generated", "/// An iterator over the tokens of a source")
    );
}

/// The runtime's documentation shows the generated API on this module.
#[test]
fn the_example_of_the_runtime_is_up_to_date() {
    let path = std::path::Path::new("../lexgen-runtime/src/example.rs");
    let code = spec(include_str!("../../../lexgen-runtime/src/example.lex")).generate().unwrap();
    if std::env::var("INSTA_UPDATE").is_ok_and(|how| how == "always") {
        std::fs::write(path, &code).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == code, "run this test with INSTA_UPDATE=always");
}

#[test]
fn the_same_spec_gives_the_same_bytes() {
    let rust = include_str!("../../../examples/grammars/rust.lex");
    assert!(spec(rust).generate().unwrap() == std::thread::spawn(|| spec(rust).generate().unwrap()).join().unwrap());
}

#[test]
fn no_warnings_in_any_edition_or_without_std() {
    let folder = folder("lints");
    let write = |name: &str, text: &str| std::fs::write(folder.join(name), text).unwrap();
    let rust = include_str!("../../../examples/grammars/rust.lex");
    write("direct.rs", &spec(rust).generate().unwrap());
    write("table.rs", &spec(SMALL).backend(Backend::Table).generate().unwrap());
    write("safe.rs", &spec(rust).safe().generate().unwrap());
    write("everything.rs", &spec(EVERYTHING).generate().unwrap());
    write("stream.rs", &spec(&format!("{SMALL} option stream, utf8 = false; enum Bytes;")).generate().unwrap());
    write(
        "context.rs",
        &spec(&format!(
            "{} option stream, peek, rescan, kinds;",
            include_str!("../../../examples/grammars/python.lex").replace("use std::", "use alloc::")
        ))
        .generate()
        .unwrap(),
    );
    write("tiny.rs", &spec(r#"skip " "; #[doc = "a\rb"] W = r"[a-z]+";"#).generate().unwrap());
    write(
        "lib.rs",
        "//! Lexers.\n#![no_std]\n#![warn(missing_docs, missing_debug_implementations, rust_2018_idioms, unreachable_pub, clippy::pedantic, clippy::nursery)]\n\
         extern crate alloc;\n/// As a module.\npub mod direct;\n/// Without `unsafe`.\n#[forbid(unsafe_code)]\npub mod safe;\nmod table;\nmod context;\nmod tiny;\n\
         /// Included.\npub mod together { include!(\"table.rs\"); include!(\"everything.rs\"); include!(\"stream.rs\"); }\n",
    );
    let linter = if has_tool("clippy-driver", "clippy on generated files") { "clippy-driver" } else { "rustc" };
    for edition in ["--edition=2018", "--edition=2021", "--edition=2024"] {
        succeed(linter, &[edition, "--crate-type=lib", "--emit=metadata", "-Dwarnings", "lib.rs"], &folder);
    }
    // Without modes there is no `alloc`, which would ask for an allocator here.
    write(
        "bare.rs",
        "#![no_std]\nmod direct;\n#[panic_handler]\nfn panic(_: &core::panic::PanicInfo) -> ! { loop {} }\n",
    );
    succeed("rustc", &["--edition=2021", "--crate-type=staticlib", "-Cpanic=abort", "-Dwarnings", "bare.rs"], &folder);
}

/// The scanner lies in a module of its own, which the user's paths and visibilities must not notice.
#[test]
fn paths_and_visibilities_in_a_file() {
    let folder = folder("paths");
    let text = "pub(super) enum Token; option extras = super::Own; A(super::Own) = \"a\", super::make; B = \"b\", self::check;";
    std::fs::write(
        folder.join("lexer.rs"),
        spec(text).generate().unwrap() + "fn check(_: &mut TokenLexer) -> bool { true }",
    )
    .unwrap();
    let main = "mod lexer; #[derive(Clone, Debug, Default, PartialEq)] struct Own; fn make(_: &mut lexer::TokenLexer) -> Own { Own }
                fn main() { assert_eq!(lexer::Token::lexer(\"ab\").flatten().count(), 2); }";
    std::fs::write(folder.join("main.rs"), main).unwrap();
    succeed("rustc", &["--edition=2018", "-Dwarnings", "main.rs"], &folder);
    succeed(folder.join("main"), &[], &folder);
}

#[test]
fn values_in_a_file() {
    let folder = folder("values");
    std::fs::write(folder.join("lexer.rs"), spec(EVERYTHING).generate().unwrap()).unwrap();
    let main = r#"mod lexer; fn main() { let mut l = lexer::Lexeme::lexer("12 99999999999999999999 añ type"); print!("{:?} {}", l.by_ref().collect::<Vec<_>>(), l.extras); }"#;
    std::fs::write(folder.join("main.rs"), main).unwrap();
    succeed("rustc", &["--edition=2021", "main.rs"], &folder);
    let output = String::from_utf8(succeed(folder.join("main"), &[], &folder).stdout).unwrap();
    assert_eq!(
        output,
        "[Ok(Int(12)), Err(Some(ParseIntError { kind: PosOverflow })), Ok(Name(\"añ\")), Ok(type), Ok(End)] 3"
    );
}

#[test]
fn derives_go_as_far_as_the_payloads_allow() {
    for (payload, derives) in [
        ("&'s str", "Debug, Clone, Copy, PartialEq, Eq, Hash"),
        ("f64", "Debug, Clone, Copy, PartialEq"),
        ("String", "Debug, Clone, PartialEq, Eq, Hash"),
        ("crate::Own", "Debug, Clone, PartialEq"),
    ] {
        let code = spec(&format!("A({payload}) = \"a\", f;")).generate().unwrap();
        assert_eq!(
            code.lines().map(str::trim).find(|line| line.starts_with("#[derive")),
            Some(&*format!("#[derive({derives})]"))
        );
    }
}
