//! Scanners from flex. `scripts/compare-flex.py` holds the importer to flex itself.

use lexgen_core::toolbox::{Import, import_flex};
use lexgen_tests::{interpret, spec};

fn import(source: &str) -> Import {
    import_flex("a.l", source.as_bytes(), Default::default()).unwrap_or_else(|error| panic!("{error}"))
}

fn kinds(import: &Import, input: &str) -> String {
    interpret(&spec(&import.spec), input.as_bytes()).into_iter().map(|token| token.0).collect::<Vec<_>>().join(" ")
}

const HEAD: &str =
    "%{\n#define GIVE(x) do { return T_##x; } while (0)\n#define LEAVE BEGIN(INITIAL)\nint Saved;\n%}\n%x A B\n%%\n";
const TAIL: &str = "\n<A>. return IN_A;\n<B>. { yy_pop_state(); return IN_B; }\n. return IN_MAIN;\n%%\nvoid back(void) { unput('x'); }\nvoid twice(void) { back(); }\n";

#[test]
fn actions_that_can_be_told_are_exact() {
    for (action, expected) in [
        ("GIVE(X);", "T_X IN_MAIN IN_MAIN"),
        ("{ BEGIN A; { return (X); } }", "X IN_A IN_A"),
        ("{ BEGIN(A); LEAVE; }", "IN_MAIN IN_MAIN"),
        ("{ BEGIN(A); yy_push_state(A); yy_pop_state(); yy_push_state(B); }", "IN_B IN_A"),
        ("return yy::parser::make_IF(loc);", "IF IN_MAIN IN_MAIN"),
        ("return (::yy::parser::make_IF(at(driver.location, 1)));", "IF IN_MAIN IN_MAIN"),
        ("return yy::parser::make_IF();", "IF IN_MAIN IN_MAIN"),
        ("return yy::parser::symbol_type(token::IF, yylloc);", "IF IN_MAIN IN_MAIN"),
        ("return yy::parser::symbol_type('+');", "Plus IN_MAIN IN_MAIN"),
        ("return yytext[0];", "A IN_MAIN IN_MAIN"),
        ("return yy::token::name; /* why */", "name IN_MAIN IN_MAIN"),
    ] {
        let import = import(&format!("{HEAD}a {action}{TAIL}"));
        assert_eq!(
            (&kinds(&import, "axx")[..], import.exact, import.inexact),
            (expected, 4, 0),
            "{action}\n{}",
            import.spec
        );
        assert!(import.warnings.is_empty() && !import.spec.contains("TODO"));
    }
}

#[test]
fn other_actions_are_neither_a_skip_nor_a_guess() {
    for action in [
        "RETURN_TOKEN(X);",
        "{ if (c) return A; return B; }",
        "{ if (c) { yylval = 1; } else FAIL; return B; }",
        "return kind;",
        "return Saved;",
        "return lookup(yytext);",
        "return std::make_pair(A, loc);",
        "return yy::parser::symbol_type(kind, loc);",
        "return yy::parser::make_YYEOF(loc);",
        "return 0;",
        "yyterminate();",
        "yyerror(\"no\");",
        "lines++;",
        "BEGIN(Saved);",
        "yyless(n);",
        "{ if (c) BEGIN(A); }",
        "{ twice(); return X; }",
        "{\n#ifdef X\nreturn X;\n#endif\nreturn Y; }",
        "ECHO;",
    ] {
        let import = import(&format!("{HEAD}a {action}{TAIL}"));
        assert_eq!(
            (&kinds(&import, "ax")[..], import.exact, import.inexact),
            ("UntranslatedA IN_MAIN", 3, 1),
            "{action}"
        );
        assert!(import.warnings.len() == 1 && import.spec.contains("// TODO: "), "{action}");
    }
}

#[test]
fn a_token_with_a_value_is_kept_and_marked() {
    for action in [
        "{ yylval = atoi(yytext); return X; }",
        "return yy::parser::make_X(yytext, loc);",
        "return (yy::parser::make_X(block, loc));",
        "return yy::parser::make_X(atoi(yytext));",
        "return yy::parser::symbol_type(token::X, yytext, loc);",
    ] {
        let import = import(&format!("{HEAD}a {action}{TAIL}"));
        assert_eq!((&kinds(&import, "a")[..], import.inexact), ("X", 1), "{action}");
    }
}

/// Rules for `k0`, `k1` and so on. In `action`, `TOKEN` stands for each one's token.
fn keywords(count: usize, action: &str) -> String {
    (0..count).map(|n| format!("k{n} {}\n", action.replace("TOKEN", &format!("K{n}")))).collect()
}

#[test]
fn code_that_many_actions_share_is_marked_once() {
    let others = "\" \" track( 1 );\na { track(1); value = 1; return A; }\nb { track(1); BEGIN(S); }\n\
                  <S>.|\\n { track(1); yyless(0); BEGIN(0); }\n";
    let source = format!("%x S\n%%\n{}{others}", keywords(10, "{ track(1); return TOKEN; }"));
    let import = import(&source);
    assert_eq!((&kinds(&import, "k0 bk9a")[..], import.exact, import.inexact), ("K0 K9 A", 13, 2));
    let marked: Vec<&str> = import.warnings.iter().map(|it| &source[it.labels[0].span.clone()]).collect();
    assert_eq!(marked, ["track(1)", "{ track(1); value = 1; return A; }"]);
    assert!(import.spec.contains("// TODO: 14 actions share this code, which is not run:\n//   track(1)\n"));
    assert_eq!(import.spec.matches("TODO").count(), 2);
}

#[test]
fn shared_code_is_quoted_wherever_it_comes_from() {
    for (action, quoted) in [
        ("GIVE(TOKEN);", "unsigned n=f(1, 2)"),
        ("return yy::parser::make_TOKEN(yytext, loc);", "make_TOKEN(yytext, loc)"),
    ] {
        let head = "%{\n#define GIVE(x) unsigned n = f(1, 2); return x\n%}\n%%\n";
        let import = import(&format!("{head}{}", keywords(10, action)));
        assert!(import.inexact == 1 && import.spec.contains(&format!("//   {quoted}\n")), "{}", import.spec);
    }
}

#[test]
fn other_repeated_code_is_marked_in_each_rule() {
    for (count, action, kind) in [
        (9, "{ track(); return TOKEN; }", "K0"),
        (10, "{ append(yytext); }", "UntranslatedK0"),
        (10, "{ yyerror(\"no\"); return TOKEN; }", "K0"),
        (10, "{ if (done) return END; return TOKEN; }", "UntranslatedK0"),
        (10, "{ FROM_A_HEADER(); return TOKEN; }", "UntranslatedK0"),
    ] {
        let import = import(&format!("%%\n{}", keywords(count, action)));
        assert_eq!((&kinds(&import, "k0")[..], import.exact, import.inexact), (kind, 0, count), "{action}");
    }
}

#[test]
fn a_context_leaves_no_dead_rule() {
    for (source, input, expected) in [
        // The context takes some texts of a later rule, or all of them.
        (
            "N [0-9]+\nBAD {N}[a-z]+\n%%\n[0-9]+/k return INT;\nk return K;\n{BAD} return WRONG;\n",
            "1k2kk",
            "INT K WRONG",
        ),
        ("%%\na/b return A;\nab return AB;\nb return B;\n", "ab", "A B"),
        ("%x S\n%%\nc BEGIN(S);\n<S>a/b return A;\n<*>ab return AB;\n<*>b return B;\n", "abcab", "AB A B"),
        // The later rule needs the very context that the earlier one takes from it.
        ("%%\na/bc return A;\nab/c return AB;\n[bc] return B;\n", "abc", "A B B"),
        // The piece for `ab` alone would always lose to the first rule.
        ("%%\nab return AB;\na/bc return A;\n[a-z][a-z] return TWO;\n", "abxy", "AB TWO"),
    ] {
        let import = import(source);
        assert_eq!((&kinds(&import, input)[..], import.inexact), (expected, 0), "{source}\n{}", import.spec);
        let spec = spec(&import.spec);
        assert!(spec.findings().is_empty(), "{}\n{:?}", import.spec, spec.findings());
    }
}

#[test]
fn the_rest_of_the_file_is_read_as_flex_reads_it() {
    for (source, input, expected) in [
        ("%x S\n%%\na BEGIN(S);\nb ;\n<S>b ;\n<S><<EOF>> return OPEN;\n", "b", ""),
        ("%x S\n%%\na BEGIN(S);\n<S>b ;\n<S><<EOF>> return OPEN;\n<<EOF>> return END;\n", "a", "OPEN"),
        ("%x S\n%%\na BEGIN(S);\n<S>b ;\n<S><<EOF>> yyterminate();\n<<EOF>> return END;\n", "a", ""),
        ("%x S\n%%\na BEGIN(S);\n<S>b ;\n<<EOF>> return END;\n", "a", "END"),
        ("%%\n[[:Digit:]]+ return INT;\n", "12D", "INT error"),
        ("%option case-insensitive\n%%\n(?-i:[a-c]x)y return A;\n", "axYAxy", "A error error error"),
        ("%%\n(?i:[^a]) return A;\n", "Ab", "error A"),
        ("%top{\nint f() {\n}\nnot a definition(\n}\n%%\na return A;\n", "a", "A"),
        ("start ^#\nend x$\n%%\n{start}a return A;\nb{end} return B;\n.|\\n ;\n", "#a#abxbx\n", "A B"),
        ("%%\na return A;\n  b return B;\n", "b", "B"),
    ] {
        let import = import(source);
        assert_eq!((&kinds(&import, input)[..], import.inexact), (expected, 0), "{source}\n{}", import.spec);
    }
    let import = import("%x S\n%%\n  BEGIN(S);\n<S>a return A;\n");
    assert!(import.inexact == 1 && import.spec.contains("// TODO: this code runs before each token"));
}

#[test]
fn priorities_stand_only_where_a_tie_needs_them() {
    let import =
        import("%%\n  /* Words. */\nif return IF;\n[a-z]+ return NAME;\n[0-9]+ return INT;\n. return OTHER;\n");
    let expected =
        "// Words.\nIF = \"if\";\nNAME = br\"[a-z]+\";\nINT = br\"[0-9]+\";\nOTHER = br\".\", priority = -1;\n";
    assert!(import.spec.contains(expected) && spec(&import.spec).findings().is_empty(), "{}", import.spec);
}

#[test]
fn neighbouring_signs_become_no_range() {
    assert!(import("%%\n[-./0-9]+ return PATH;\n").spec.contains(r#"PATH = br"[\-./0-9]+";"#));
}

#[test]
fn a_rule_that_is_split_for_a_context_keeps_its_case() {
    let import = import("%option caseless\n%%\nab$ return END;\n(?-i:[a-b])/a return LOWER;\n.|\\n return OTHER;\n");
    assert_eq!(kinds(&import, "AabAb"), "OTHER OTHER LOWER OTHER OTHER");
}

#[test]
fn a_marked_action_keeps_its_changes_of_state() {
    for action in [
        "{ yyless(0); BEGIN(A); }",
        "{ if (c) return X; BEGIN(A); }",
        "{ FAIL(); BEGIN(A); }",
        "{ yymore(); LEAVE; BEGIN A; }",
    ] {
        let import = import(&format!("{HEAD}a {action}{TAIL}"));
        assert_eq!((&kinds(&import, "ax")[..], import.inexact), ("UntranslatedA IN_A", 1), "{action}");
    }
}

#[test]
fn yyless_becomes_a_lookahead_or_otherwise() {
    for (source, input, expected, inexact) in [
        (
            "%%\n[0-9]+\"..\" { yyless(yyleng - 2); return INT; }\n[0-9]+\\. return REAL;\n\\.\\. return TO;\n",
            "1..2.",
            "INT TO REAL",
            0,
        ),
        ("D [0-9]\n%%\nif{D}+ { yyless(2); return IF; }\n{D}+ return INT;\n", "if12", "IF INT", 0),
        (
            "%x S\n%%\na BEGIN(S);\nb return B;\n<S>c return C;\n<S>.|\\n { yyless(0); BEGIN(INITIAL); }\n",
            "accbc",
            "C C B error",
            0,
        ),
        (
            "%x S\n%%\na yy_push_state(S);\nb return B;\n<S>\\n return N;\n<S>. { yyless(0); yy_pop_state(); }\n",
            "a\nb",
            "N B",
            0,
        ),
        // No rule takes the line break here, which `otherwise` would.
        ("%x S\n%%\na BEGIN(S);\nb return B;\n<S>. { yyless(0); BEGIN(0); }\n", "abb", "UntranslatedLine5 B", 1),
        ("%%\na+b+ { yyless(1); return A; }\n", "ab", "UntranslatedLine2", 1),
    ] {
        let import = import(source);
        assert_eq!((&kinds(&import, input)[..], import.inexact), (expected, inexact), "{source}\n{}", import.spec);
    }
}
