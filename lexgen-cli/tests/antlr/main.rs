//! `lexgen import` on ANTLR grammars.
//!
//! The expected tokens are ANTLR's: `scripts/compare-antlr.py` takes the folder `grammars` beside this file.

mod flags;

use lexgen_core::toolbox::{self, Import};
use lexgen_core::{Error, Limits, Spec};
use std::path::Path;
use std::process::{Command, Output};

const FEATURES: &str = include_str!("../../../fuzz/inputs/antlr/features.g4");

fn command(grammar: &Path) -> Output {
    Command::new(env!("CARGO_BIN_EXE_lexgen")).args(["import", "--deny-warnings"]).arg(grammar).output().unwrap()
}

/// The tokens of a grammar's example, each as its kind and its text.
fn tokens(grammar: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/antlr/grammars").join(grammar);
    let output = command(&path);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let spec = Spec::from_bytes("a.lex", &output.stdout, Limits::default()).unwrap();
    let input = std::fs::read_to_string(path.with_file_name("examples/input")).unwrap();
    let show = |token: toolbox::Token| format!("{}[{}]", token.kind.as_deref().unwrap_or("error"), &input[token.span]);
    toolbox::run(&spec, input.as_bytes()).unwrap().map(show).collect::<Vec<_>>().join(" ")
}

/// With low limits, so that it is quick.
fn import(grammar: &[u8]) -> Result<Import, Error> {
    let mut limits = Limits::default();
    (limits.states, limits.nfa_size) = (1000, 10_000);
    toolbox::import_antlr("A.g4", grammar, |_| Err(std::io::ErrorKind::NotFound.into()), limits)
}

/// The import of a lexer grammar with these rules, all of which are exact.
fn exact(rules: &str) -> Import {
    let grammar = format!("lexer grammar A; {rules}");
    let import = toolbox::import_antlr("A.g4", grammar.as_bytes(), |_| unreachable!(), Limits::default()).unwrap();
    assert!(import.inexact == 0 && import.warnings.is_empty(), "{}", import.spec);
    import
}

fn kinds(import: &Import, input: &str) -> String {
    let spec = Spec::parse("a.lex", &import.spec).unwrap();
    let tokens = toolbox::run(&spec, input.as_bytes()).unwrap();
    tokens.map(|token| token.kind.unwrap_or_else(|| "error".to_owned())).collect::<Vec<String>>().join(" ")
}

#[test]
fn literals_come_first_and_imported_rules_last() {
    assert_eq!(
        tokens("ties/Ties.g4"),
        "If[if] SPACE[ ] If[IF] SPACE[ ] WORD[iff] SPACE[ ] WORD[ab] SPACE[ ] WORD[éÉ] SPACE[ ] PLUS[+] SPACE[ ] \
         PlusPlus[++] SPACE[ ] PLUS[1]"
    );
}

#[test]
fn non_greedy_loops_and_eof() {
    assert_eq!(
        tokens("lazy/Lazy.g4"),
        r#"APART[abxc] OTHER[c] APART[a] TAG[<1>] OTHER[2] OTHER[>] TEXT["x\"y"] TEXT[""z] OTHER["] COMMENT[--]"#
    );
}

#[test]
fn more_modes_and_recursion() {
    assert_eq!(
        tokens("modes/Modes.g4"),
        "DECLARATION[<?x ] CLOSE[?>] WHOLE[<?pi a?b?>] COMMENT[(* a (* b *) *)] NUMBER[1e2e3] BLOCK[{a{b}}] error[<?pi]"
    );
}

/// Rules for a token of `more` that can end in each of `count` modes. Each mode takes a character of its own to the next.
fn chain_of_modes(count: u32) -> String {
    let link = |n: u32| {
        let (character, next) = (0x4E00 + n, (n + 1).min(count - 1));
        format!("mode M{n}; ON{n}: '\\u{character:X}' -> more, mode(M{next}); END{n}: ';' -> mode(DEFAULT_MODE);")
    };
    format!("START: 'a' -> more, mode(M0); {}", (0..count).map(link).collect::<String>())
}

#[test]
fn a_token_passes_through_at_most_64_modes() {
    assert_eq!(kinds(&exact(&chain_of_modes(64)), "a;a一丁;"), "END0 END2");
    // A search of the whole chain from each of its modes would not end.
    for count in [65, 1000] {
        let grammar = format!("lexer grammar A; {}", chain_of_modes(count));
        let import = toolbox::import_antlr("A.g4", grammar.as_bytes(), |_| unreachable!(), Limits::default()).unwrap();
        assert_eq!(import.inexact, count as usize - 64);
        assert!(import.warnings.iter().all(|warning| warning.message.contains("more than 64 modes")));
    }
    // The limit is on one token, and not on the grammar.
    let starts: String = (0..100).map(|n| format!("START{n}: '<{n}:' -> more, pushMode(M{n});")).collect();
    let ends: String = (0..100).map(|n| format!("mode M{n}; END{n}: '>' -> popMode;")).collect();
    assert_eq!(kinds(&exact(&(starts + &ends)), "<7:><99:>"), "END7 END99");
}

#[test]
fn counted_marks_and_levels_in_modes() {
    assert_eq!(
        tokens("recursion/Recursion.g4"),
        r####"LONG[[===[a]]b]==]]===]] OTHER[[] RAW[br###"a"#"###] NAME[r] CALL[F<<<<a>>>b>] CALL[G] NAME[x] OTHER[(] NAME[y]"####
    );
}

#[test]
fn a_token_in_modes_is_whole_in_its_first_levels() {
    let import = import(br#"lexer grammar A; B: '{' (B | '"' ~'"'* '"' | ~[{}"])* '}'; C: 'c';"#).unwrap();
    assert!(import.warnings[0].message.contains("in pieces") && import.inexact == 1);
    let spec = Spec::parse("a.lex", &import.spec).unwrap();
    let input = r#"{{"}"}}c{{{{c}}}}c{"#;
    let show = |token: toolbox::Token| format!("{}[{}]", token.kind.unwrap(), &input[token.span]);
    let tokens: Vec<String> = toolbox::run(&spec, input.as_bytes()).unwrap().map(show).collect();
    assert_eq!(
        tokens.join(" "),
        r#"B[{{"}"}}] C[c] B[{] B[{] B[{] B[{] B[c] B[}] B[}] B[}] B[}] C[c] B[{] UnclosedB[]"#
    );
}

#[test]
fn a_recursion_that_could_match_otherwise_is_marked() {
    let counted = "fragment N: '=' N '=' | '[' .*? ']';";
    for (rules, words) in [
        (
            format!("B: '[' N ']'; C: ~' '+; {counted}"),
            "`until` competes with its first delimiter alone, and can lose to C",
        ),
        (format!("B: '[' N ']' | '[=[x'; {counted}"), "can also start as its part with `until` does"),
        // The marks at the start could be counted in two ways.
        (format!("B: '='* N; {counted}"), "first levels"),
        // A `"` starts a text, and is a piece by itself too.
        (r#"B: '(' (B | '"' ~'"'* '"' | ~[()])* ')' -> skip;"#.to_owned(), "`nested` counts every delimiter"),
        // At `(1`, ANTLR goes back to `C`.
        ("B: '(' (B | [a-z])* ')' -> skip; C: '('; D: '1';".to_owned(), "`nested` counts every delimiter"),
    ] {
        let import = import(format!("lexer grammar A; {rules}").as_bytes()).unwrap();
        assert!(import.warnings.iter().any(|it| it.message.contains(words)), "{rules}: {:?}", import.warnings);
    }
}

#[test]
fn predicates_about_the_input() {
    assert_eq!(
        tokens("predicates/Predicates.g4"),
        "REAL[1.2] OTHER[,] REAL[3.] OTHER[,] DIGITS[4] OTHER[.] OTHER[.] DIGITS[5] OTHER[.] NAME[e] MARGIN[|**] OTHER[*] \
         OTHER[/] MARGIN[|*] NAME[aé€] OTHER[→] BANG[!/*/**/*/] BANG[! ]"
    );
    // This one decides something before the end of the token.
    let inside = import(b"lexer grammar A; B: 'a' {_input.LA(1) != 'b'}? [a-z];").unwrap();
    assert_eq!((inside.exact, inside.inexact), (0, 1));
}

#[test]
fn the_tests_of_java_characters() {
    for (test, inside, outside) in [
        ("Character.isUpperCase", 'Ⅷ', 'ǅ'),
        ("!Character.isUpperCase", 'a', 'A'),
        ("Character.isLowerCase", 'ª', 'A'),
        ("Character.isTitleCase", 'ǅ', 'A'),
        ("Character.isAlphabetic", 'Ⅷ', '8'),
        ("Character.isIdeographic", '〇', 'あ'),
        ("Character.isWhitespace", '\u{1C}', '\u{A0}'),
        ("Character.isSpaceChar", '\u{A0}', '\t'),
        ("Character.isISOControl", '\u{85}', '\u{200B}'),
        ("Character.isMirrored", '(', '|'),
        ("Character.isDefined", '\u{E000}', '\u{FFFF}'),
        ("Character.isIdentifierIgnorable", '\u{200B}', '\t'),
        ("Character.isUnicodeIdentifierStart", '℘', '_'),
        ("Character.isUnicodeIdentifierPart", '_', '$'),
    ] {
        for set in [".", "~'z'"] {
            let import = exact(&format!("IN: {set} {{ {test}( this._input.LA(-1) ) }}?; OUT: .;"));
            assert_eq!(kinds(&import, &format!("{inside}{outside}")), "IN OUT", "{test}");
        }
    }
}

#[test]
fn neighbouring_signs_become_no_range() {
    assert!(exact("PATH: [-./0-9]+;").spec.contains(r#"PATH = r"[\-./0-9]"+;"#));
}

#[test]
fn the_options_of_a_group_change_nothing() {
    let import = exact("NOTE: '/*' ( options {greedy=false;} : . )* '*/'; OTHER: .;");
    assert_eq!(kinds(&import, "/*a*/b*/c"), "NOTE OTHER");
    assert!(import.spec.contains("// ANTLR 4 takes no notice of `greedy=false`"), "{}", import.spec);
}

#[test]
fn what_is_uncertain_is_marked_and_counted() {
    let import = import(FEATURES.as_bytes()).unwrap();
    let marked: Vec<&str> = import.warnings.iter().map(|it| &import.source[it.labels[0].span.clone()]).collect();
    assert_eq!(marked, ["ODD", "{ready()}?", "{count++;}"]);
    assert_eq!(import.spec.matches("// TODO: ").count(), 3);
    assert_eq!((import.exact, import.inexact), (8, 1));
    assert!(import.spec.contains("// Every part of the notation.\n") && import.spec.contains("; // A remark.\n"));
    let output = command(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../fuzz/inputs/antlr/features.g4"));
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn the_extension_may_be_in_capitals() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("Capitals.G4");
    std::fs::write(&path, "lexer grammar Capitals; B: 'b';").unwrap();
    let output = command(&path);
    assert!(String::from_utf8_lossy(&output.stdout).contains("B = \"b\";"), "{output:?}");
}

#[test]
fn a_mistake_is_pointed_at() {
    let deep = format!("lexer grammar A; B: {};", "(".repeat(100_000));
    let doubling: String = (0..40).map(|n| format!("fragment F{n}: F{0} F{0};", n + 1)).collect();
    let huge = format!("lexer grammar A; B: F0; {doubling} fragment F40: 'a';");
    for (grammar, place) in [
        ("parser grammar A;", "parser"),
        ("lexer grammar A; import Gone;", "Gone"),
        ("lexer grammar A; B: C;", "B"),
        ("lexer grammar A; B: [z-a];", "z-a"),
        ("lexer grammar A; B: 'a' | 'b' -> skip;", "->"),
        ("lexer grammar A; B: 'a' -> mode(M);", "B"),
        ("lexer grammar A; B: 'a' { ;", "{"),
        (&deep, "("),
        (&huge, "B"),
    ] {
        let error = import(grammar.as_bytes()).unwrap_err();
        assert_eq!(&grammar[error.diagnostics()[0].labels[0].span.clone()], place, "{error}");
    }
}

/// A fault must be found in the grammar, not in what it was turned into.
#[test]
fn mutated_grammars() {
    let mut state: u64 = 1;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let (rounds, mut imported) = (300, 0);
    for _ in 0..rounds {
        let mut bytes = FEATURES.as_bytes().to_vec();
        for _ in 0..=below(3) {
            let (from, to, length) = (below(bytes.len() - 8), below(bytes.len() - 8), below(8));
            let piece = bytes[from..from + length].to_vec();
            bytes.splice(to..to + below(4), piece);
        }
        match import(&bytes) {
            Ok(_) => imported += 1,
            Err(error) => assert!(error.name() == "A.g4" || error.diagnostics()[0].code == "limit", "{error}"),
        }
    }
    assert!(imported > rounds / 20, "{imported}");
}
