//! The tree and the messages, as the example prints them.

use super::tree::{Expression, Statement};
use super::{messages, parse};

/// The tree as text, and the first line of each message.
fn outcome(source: &str) -> (String, Vec<String>) {
    let (program, messages) = parse(source);
    (program.to_string(), messages.into_iter().map(|message| message.message).collect())
}

#[test]
fn a_good_program_gives_its_tree() {
    let (tree, messages) = outcome(include_str!("../../programs/good.mini"));
    assert!(messages.is_empty(), "{messages:?}");
    assert_eq!(
        tree.lines().collect::<Vec<&str>>(),
        [
            "(alias Grid (List (List int)))",
            "(let rows (Map string (List (List int))) [])",
            "(let grid (List (List int)) [[1 2] [(Plus 3 4)]])",
            "(let type _ (Shift 256 (Plus 1 2)))",
            "(AtLeast type (Plus (Shift 8 1) 2))",
            r#"(let greeting string "Grüße,\t\"world\"\\\n")"#,
        ]
    );
}

#[test]
fn escapes_are_decoded() {
    let decoded: Statement = Statement::Expression(Expression::Str("é\n\t\"\\n".to_owned()));
    assert_eq!(parse(r#""é\n\t\"\\n";"#).0.statements, [decoded]);
}

#[test]
fn equal_names_have_equal_symbols() {
    let statements: Vec<Statement> = parse("a; b; a;").0.statements;
    assert_eq!(statements[0], statements[2]);
    assert_ne!(statements[0], statements[1]);
}

#[test]
fn one_run_reports_all_errors() {
    let source: &str = include_str!("../../programs/bad.mini");
    let (program, messages) = parse(source);
    assert_eq!(messages::render("bad.mini", source, &messages).unwrap(), include_str!("../../programs/bad.txt"));
    assert!(program.to_string().ends_with("(let fine _ 1)\n"), "{program}");
}

#[test]
fn a_faulty_literal_gives_one_message_and_keeps_its_statement() {
    for (literal, message) in [
        (r#""a\qb""#, r#"invalid `\q` in a string: expected `n`, `t`, `"` or `\`"#),
        ("\"ab cd\n", r#"unclosed string: expected `"`"#),
        ("12px", "malformed number `12px`"),
        ("4294967296", "`4294967296` is too large for `u32`"),
    ] {
        let (tree, messages) = outcome(&format!("let a = [{literal}, 1];"));
        assert_eq!(messages, [message]);
        assert_eq!(tree, "(let a _ [<broken> 1])\n");
    }
}

#[test]
fn a_lexical_error_causes_no_syntax_error() {
    for (line, message) in [
        (r#"let a = "ab cd;"#, r#"unclosed string: expected `"`"#),
        ("let a = 1 - 2;", "unexpected `-`"),
        ("let a = ?;", "unexpected `?`"),
    ] {
        let (tree, messages) = outcome(&format!("{line}\nlet b = 1;"));
        assert_eq!(messages, [message]);
        assert_eq!(tree, "(let b _ 1)\n");
    }
}

#[test]
fn a_lexical_error_hides_no_syntax_error_further_on() {
    assert_eq!(
        outcome("let a = 12px + ;").1,
        ["malformed number `12px`", "expected name, integer, string, `(` or `[`, found `;`"]
    );
}

#[test]
fn an_error_can_point_at_half_a_shift() {
    let (_, messages) = parse("type A = List<int>>;");
    assert_eq!(messages[0].message, "expected `;`, found `>`");
    assert_eq!(messages[0].labels[0].range, 18..19);
}

/// A file that is being typed can end anywhere.
#[test]
fn every_start_of_a_program_can_be_reported() {
    for source in [include_str!("../../programs/good.mini"), include_str!("../../programs/bad.mini")] {
        for (end, _) in source.char_indices() {
            let start: &str = &source[..end];
            assert!(messages::render("input", start, &parse(start).1).is_ok(), "{start}");
        }
    }
}
