//! `include`, in both front ends.

use lexgen_core::Spec;
use lexgen_macro::Lexer;
use lexgen_tests::compiled::{check_unplaced, folder};
use lexgen_tests::interpret;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(include "included/words.lex")]
enum Token<'s> {
    Name,
    Text(&'s str),
    #[pattern(quoted("|") letter)]
    Bars,
}

#[test]
fn a_derive_takes_the_rules_of_its_variants() {
    let expected = [Ok(Token::Name), Ok(Token::Text("'b'")), Ok(Token::Bars), Err(TokenError::NoMatch)];
    assert_eq!(Vec::from_iter(Token::lexer("a 'b' |c|d 1")), expected);
}

/// The spec that is the first of these files.
fn read(name: &str, files: &[(&str, &str)]) -> Result<Spec, lexgen_core::Error> {
    let folder = folder(name);
    std::fs::create_dir_all(folder.join("parts")).unwrap();
    files.iter().for_each(|(path, text)| std::fs::write(folder.join(path), text).unwrap());
    Spec::read(folder.join(files[0].0))
}

#[test]
fn each_file_is_read_once_and_from_beside_its_includer() {
    let files = [
        ("a.lex", r#"include "parts/b.lex"; A = "a" c; include "parts/c.lex";"#),
        ("parts/b.lex", "\u{FEFF}include \"c.lex\";\r\ninclude \"../a.lex\";\r\nB = \"b\"; // no line break"),
        ("parts/c.lex", r#"let c = "c";"#),
    ];
    let spec = read("include-once", &files).unwrap();
    assert!(spec.findings().is_empty());
    assert_eq!(interpret(&spec, b"bac"), [("B".to_owned(), 0, 1), ("A".to_owned(), 1, 3)]);
}

#[test]
fn a_long_chain_of_includes_needs_no_stack() {
    let file = |index: usize| (format!("{index}.lex"), format!("include \"{}.lex\"; // é", index + 1));
    let files: Vec<(String, String)> = (0..5000).map(file).chain([("5000.lex".into(), "\nA = b;".into())]).collect();
    let files: Vec<(&str, &str)> = files.iter().map(|(name, text)| (&**name, &**text)).collect();
    assert!(read("include-chain", &files).unwrap_err().to_string().contains("5000.lex:2:5"));
}

#[test]
fn messages_point_into_the_right_file() {
    let message = |part: &str| {
        let files = [("a.lex", "A = \"a\";\n\ninclude \"parts/b.lex\";\nC = \"c\";"), ("parts/b.lex", part)];
        read("include-mistakes", &files).err().unwrap().to_string().replace('\\', "/")
    };
    for (part, place) in [
        ("\nB = nothing;", "parts/b.lex:2:5"),
        ("B = r\"(\";", "parts/b.lex:1:7"),
        ("B = \"b", "parts/b.lex:1:"),
        ("\n\n\ninclude \"none.lex\";", "parts/b.lex:4:9"),
        ("include \".\";", "it is not a file"),
    ] {
        assert!(message(part).contains(place), "{part}\n{}", message(part));
    }
}

const DERIVE: &str = r#"#[derive(lexgen_macro::Lexer)] #[lexer(include "rules.lex")] pub enum Token { A }"#;

/// A package whose `rules.lex` beside the derive is right, and whose others are faulty. Gives the package's folder.
fn package(name: &str, files: &[(&str, &str)]) -> std::path::PathBuf {
    let folder = folder(name);
    let usual = [
        ("Cargo.toml", ""),
        ("src/a/rules.lex", r#"A = "a";"#),
        ("src/rules.lex", "A = wrong;"),
        ("rules.lex", "A = wrong;"),
    ];
    for (path, text) in usual.iter().chain(files) {
        std::fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
        std::fs::write(folder.join(path), text).unwrap();
    }
    folder
}

#[test]
fn a_macro_that_is_not_told_its_file_takes_the_same_file_or_says_why_not() {
    let check = |files: &[(&str, &str)]| check_unplaced(&package("include-unplaced", files), files[0].0);
    let with_cfg = DERIVE.replace("{ A }", "{ A, #[cfg(any())] B }");
    let by_macro =
        format!("macro_rules! make {{ ($name:ident) => {{ {} }} }} make!(Token);", DERIVE.replace("Token", "$name"));
    for own in [DERIVE, &with_cfg, &by_macro] {
        assert_eq!(check(&[("src/a/mod.rs", own)]), Ok(()), "{own}");
    }
    let (other_variants, other_file) = (DERIVE.replace("{ A }", "{ A, B }"), DERIVE.replace("rules", "more"));
    let others = [("src/b/mod.rs", &other_variants[..]), ("src/lib.rs", &other_file), ("src/a/twin.rs", DERIVE)];
    assert_eq!(check(&[&[("src/a/mod.rs", DERIVE)], &others[..]].concat()), Ok(()));

    for (files, reason) in [
        (&[("src/a/mod.rs", DERIVE), ("src/lib.rs", DERIVE)][..], "one file in src/a/mod.rs and another in src/lib.rs"),
        (
            &[("src/a/mod.rs", &by_macro), ("src/lib.rs", "use lexgen_macro::Lexer;")],
            "one file in src/a/mod.rs and another",
        ),
        (&[("src/a/unsaved.txt", DERIVE)], "no saved file of the package has this enum"),
    ] {
        let messages = check(files).unwrap_err();
        assert!(messages.contains(reason) && !messages.contains("wrong"), "{messages}");
    }
}

#[test]
fn the_tools_look_where_the_derive_does() {
    for own in ["src/b/c/mod.rs", "tests/t.rs"] {
        let files = [(own, DERIVE), ("src/b/rules.lex", "A = wrong;"), ("src/rules.lex", r#"A = "a";"#)];
        let folder = package("include-tools", &files);
        assert_eq!(
            Spec::read(folder.join(own)).unwrap().included(),
            [folder.join("src/rules.lex").canonicalize().unwrap()]
        );
    }
}

#[test]
fn what_only_the_rules_of_a_missing_variant_use_is_not_unused() {
    let rules = r#"flags old; let x = "x"; A = "a"; B = x, when = old, push(Inner); mode Inner { A = "b"; }"#;
    let derive = r#"#[derive(Lexer)] #[lexer(include "tokens.lex")] enum Token { A }"#;
    assert_eq!(read("include-partly", &[("token.rs", derive), ("tokens.lex", rules)]).unwrap().findings(), []);
}
