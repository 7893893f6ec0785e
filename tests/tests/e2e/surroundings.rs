//! Scanners in crates whose names, lints and targets are out of the ordinary, and scanners that use the runtime as a crate.

use lexgen_tests::compiled::{check_with_derives, derive_library, folder, has_tool, runtime_argument, succeed};
use lexgen_tests::spec;
use std::collections::BTreeSet;
use std::path::Path;

/// Every feature that brings code of its own.
const DERIVED: &str = r##"
    #[derive(lexgen_macro::Lexer, Clone, Debug)]
    #[lexer(skip " ", stream, peek, rescan, buffer, recover, give_back, error(Bad = "??", as(If)), layout(newline = Newline, indent = Indent, dedent = Dedent))]
    #[lexer(flags(new = true, old))]
    enum Owned {
        #[regex(r"\p{L}+", not_after(Word), not_followed_by("."), |_| true)] Word,
        #[token("if", priority = 1, when = new & !old)] If,
        #[token("!", choose = |_| Owned::If)] Chosen,
        #[regex("<(?<tag>[0-9])(?<more>[0-9])?", until(">"), push(Main))] Open { tag: ::core::primitive::u8, more: Option<i8> },
        #[regex("[0-9]", same_as(tag), pop)] Close,
        #[token("\n")] Newline,
        Indent,
        Dedent,
    }
    #[derive(lexgen_macro::Lexer, Debug)]
    #[lexer(skip " ", safe)]
    enum Borrowed<'s> { #[regex("[a-z]+")] Word(&'s str), #[regex(r#""([^"\\]|\\.)*""#)] Text, #[token("if", priority = 1)] If }
"##;

const FOR_LOGOS: &str = r##"
    #[derive(lexgen_logos::Logos, Debug)]
    #[logos(crate = lexgen_logos, skip " ")]
    enum Replaced<'s> {
        #[regex(r"\p{L}+")] Word(&'s str),
        #[regex("[0-9]+", |_| 1)] Number(i8),
        #[regex(r#""([^"\\]|\\.)*"|/\*([^*]|\*+[^*/])*\*+/"#)] Text,
        #[token("if", |own_lexer| own_lexer.bump(0))] If, #[token("<")] Less, #[token("<<")] Shift, #[token("<=")] AtMost, #[token("-")] Minus,
    }
"##;

fn files() -> [String; 3] {
    let (python, rust) =
        (include_str!("../../../examples/grammars/python.lex"), include_str!("../../../examples/grammars/rust.lex"));
    let small = "skip \" \"; Word(&'s str) = r\"[a-z]+\"; Int(i8) = r\"[0-9]+\", |_| 1; option backend = \"table\";";
    [
        format!("{python} option stream, peek, rescan, buffer, recover; flags old; Operator = \"<>\", when = old;"),
        rust.to_owned(),
        small.to_owned(),
    ]
    .map(|text| spec(&text).generate().unwrap())
}

/// Checks a library with the derives at hand. Gives the compiler's messages if it refuses.
fn check(compiler: &str, folder: &Path, source: &str, flags: &[&str]) -> Result<(), String> {
    std::fs::write(folder.join("lib.rs"), source).unwrap();
    check_with_derives(compiler, folder, &[&["--edition=2021", "--crate-type=lib", "lib.rs"], flags].concat())
}

#[track_caller]
fn accepted(outcome: Result<(), String>) {
    if let Err(messages) = outcome {
        panic!("{}", messages.chars().take(6000).collect::<String>());
    }
}

/// The names are all the lower-case words of generated files, so a new variable is tried without being listed here.
#[test]
fn beside_modules_named_like_types_and_constants_named_like_variables() {
    const KEYWORDS: &str = "as async await break const continue crate dyn else enum extern false fn for if impl in let loop \
        match mod move mut pub ref return self static struct super trait true type unsafe use where while yield do try \
        box final macro override abstract become priv typeof unsized virtual";
    let files = files();
    let is_variable = |word: &&str| {
        word.starts_with(|first: char| first.is_ascii_lowercase())
            && !KEYWORDS.split(' ').any(|keyword| keyword == *word)
    };
    let words: BTreeSet<&str> = files
        .iter()
        .flat_map(|file| file.split(|it: char| !it.is_ascii_alphanumeric() && it != '_'))
        .filter(is_variable)
        .collect();
    let constants: String = words.iter().map(|word| format!("const {word}: () = ();\n")).collect();
    let around = format!("use std::{{char, str, u8, u16, u32, u64, usize}};\n{constants}");
    // The standard derives name variables too, and break beside such constants.
    let bare = |code: &str| code.replace(", Clone, Debug)]", ")]").replace(", Debug)]", ")]");
    let mut source = format!("#![allow(warnings)] mod derived {{ {around} {} {} }}", bare(DERIVED), bare(FOR_LOGOS));
    let rust = include_str!("../../../examples/grammars/rust.lex");
    let file = spec(&format!("{rust} option stream, peek, rescan, buffer, recover, default_derives = false;"))
        .generate()
        .unwrap();
    source += &format!("mod included {{ {around} {file} }}");
    accepted(check("rustc", &folder("names"), &source, &[]));
}

#[test]
fn variants_and_enums_named_like_generated_items() {
    #[derive(lexgen_macro::Lexer, Clone, Debug, PartialEq)]
    #[lexer(kinds, skip " ")]
    #[allow(clippy::upper_case_acronyms)]
    enum Kind {
        #[token("all")]
        ALL,
        #[token("empty")]
        EMPTY,
    }
    let kinds: Vec<KindKind> = Kind::lexer("all empty").flatten().map(|token| token.kind()).collect();
    assert_eq!(kinds, [KindKind::ALL, KindKind::EMPTY]);
    assert_eq!(kinds.into_iter().collect::<KindSet>().to_string(), "`all` or `empty`");
}

#[test]
fn under_lints_of_clippy_that_a_crate_forbids_or_denies() {
    if !has_tool("clippy-driver", "scanners under clippy's lints") {
        return;
    }
    let folder = folder("forbidden");
    let lints =
        "#![forbid(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::todo)] #![allow(dead_code)]";
    let stricter = "#![forbid(clippy::all, clippy::pedantic, clippy::indexing_slicing, clippy::as_conversions)]";
    accepted(check("clippy-driver", &folder, &format!("{lints}{stricter}{DERIVED}{FOR_LOGOS}"), &["-Dwarnings"]));
    let mut source = lints.to_owned();
    for (index, file) in files().iter().enumerate() {
        source += &format!("mod file{index} {{ #![deny(clippy::restriction)] #![allow({OF_THE_FILE})] {file} }}");
    }
    accepted(check("clippy-driver", &folder, &source, &["-Aclippy::blanket_clippy_restriction_lints"]));
}

/// Restrictions on the few lines outside the scanner's module, which no file of Rust could all keep to.
const OF_THE_FILE: &str = "clippy::pub_use, clippy::allow_attributes, clippy::allow_attributes_without_reason, \
    clippy::missing_docs_in_private_items, clippy::arbitrary_source_item_ordering, clippy::module_name_repetitions, \
    clippy::std_instead_of_alloc";

#[test]
fn a_file_names_the_oldest_rust_and_argues_for_each_unsafe() {
    let manifest = include_str!("../../../Cargo.toml");
    let oldest = manifest.lines().find_map(|line| line.strip_prefix("rust-version = ")).unwrap().trim_matches('"');
    for file in files() {
        let lines: Vec<&str> = file.lines().map(str::trim).collect();
        assert_eq!(lines[1], format!("// It needs Rust {oldest} or later."));
        let is_unsafe = |at: &usize| !lines[*at].starts_with("//") && lines[*at].contains("unsafe ");
        let places: Vec<usize> = (0..lines.len()).filter(is_unsafe).collect();
        assert!(!places.is_empty());
        for at in places {
            let mut above =
                lines[..at].iter().rev().take_while(|line| line.starts_with("//") || line.starts_with("#["));
            assert!(above.any(|line| line.starts_with("// SAFETY: ") || *line == "/// # Safety"), "{}", lines[at]);
        }
    }
}

#[test]
fn the_source_of_a_lexer_cannot_be_set() {
    for field in ["source", "__lexer.scanner.place.source"] {
        let source = format!("{DERIVED} fn set(lexer: &mut BorrowedLexer) {{ lexer.{field} = \"a\"; }}");
        let messages = check("rustc", &folder("private"), &source, &[]).unwrap_err();
        assert!(messages.contains("error[E0615]") || messages.contains("error[E0616]"), "{messages}");
    }
}

#[test]
fn lexers_share_the_runtime() {
    let folder = folder("shared");
    let file = spec("option runtime = lexgen_runtime, peek; skip \" \"; Word = r\"[a-z]+\";").generate().unwrap();
    assert!(!file.contains("pub struct Scanner"));
    let derived = DERIVED.replace("#[lexer(skip", "#[lexer(runtime = lexgen_runtime, skip");
    let main = r#"fn main() {
        print!("{:?}", Token::lexer("a b").collect::<Vec<_>>());
        print!("{:?}", Borrowed::lexer("if a").collect::<Vec<_>>());
        print!("{:?}", Owned::lexer("if").collect::<Vec<_>>());
    }"#;
    std::fs::write(folder.join("main.rs"), format!("#![allow(dead_code)]{file}{derived}{main}")).unwrap();
    let derive = format!("--extern=lexgen_macro={}", derive_library("lexgen_macro").display());
    succeed("rustc", &["--edition=2021", "-Dwarnings", runtime_argument(), &derive, "main.rs"], &folder);
    let output = String::from_utf8(succeed(folder.join("main"), &[], &folder).stdout).unwrap();
    assert_eq!(output, r#"[Ok(Word), Ok(Word)][Ok(If), Ok(Word("a"))][Ok(If), Ok(Newline)]"#);

    let later = file.replace(&format!("require_interface!({})", lexgen_runtime::INTERFACE), "require_interface!(999)");
    let messages = check("rustc", &folder, &later, &[runtime_argument()]).unwrap_err();
    assert!(
        messages.contains("does not fit this version") && messages.contains("due to 1 previous error"),
        "{messages}"
    );
}

#[test]
fn the_runtime_without_std_or_alloc() {
    let folder = folder("bare-runtime");
    let runtime = concat!(env!("CARGO_MANIFEST_DIR"), "/../lexgen-runtime/src/lib.rs");
    succeed("rustc", &["--edition=2024", "--crate-type=lib", "--crate-name=bare", "--emit=metadata", runtime], &folder);
    let scanner = |more: &str| {
        let file = spec(&format!("option runtime = bare, peek, kinds; Word = r\"[a-z]+\"{more};")).generate().unwrap();
        check("rustc", &folder, &format!("#![no_std]\n{file}"), &["--extern=bare=libbare.rmeta"])
    };
    accepted(scanner(""));
    let messages = scanner(", push(Main)").unwrap_err();
    assert!(messages.contains("need the feature `alloc`"), "{messages}");
}
