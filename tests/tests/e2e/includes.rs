//! `include`, in both front ends.

use lexgen_core::Spec;
use lexgen_macro::Lexer;
use lexgen_tests::compiled::folder;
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
