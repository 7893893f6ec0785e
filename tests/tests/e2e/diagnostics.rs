//! `recover`, `error` rules and what is said about errors.

use lexgen_macro::Lexer;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(recover, buffer, peek, stream, skip r"\s+")]
#[lexer(error(BadNumber = r"0x|[0-9]+[g-z_][a-z_]*", describe = "malformed number", as(Int), priority = 1))]
#[lexer(error(Tab = "~"))]
enum Token {
    #[regex("[a-z]+")]
    Name,
    #[regex("[0-9]+", |lex| lex.slice().parse().ok(), describe = "integer")]
    Int(u8),
    #[regex(r#""([^"\\\n\x01]|\\[nt"\\])*""#, describe = "string")]
    Str,
    #[regex(r"`([^`\\]|\\x[0-9]{2})*`", describe = "command")]
    Command,
    #[regex(r"'([a-z]|\\x[0-9a-fA-F]{2})'", describe = "character")]
    Char,
    #[token("(*", nested("(*", "*)"))]
    Comment,
    #[token("<", push(Tag))]
    Open,
    #[token(">", pop, mode(Main, Tag))]
    Close,
}

/// The text, the text of `at`, and the message of each error.
fn errors(source: &str) -> Vec<(&str, &str, String)> {
    let mut lexer = Token::lexer(source);
    let mut found = Vec::new();
    while let Some(item) = lexer.next() {
        if let Err(error) = item {
            let diagnostic = lexer.diagnostic();
            assert_eq!((diagnostic.error, diagnostic.span.clone()), (error, lexer.span()));
            found.push(diagnostic);
        }
    }
    assert_eq!(Token::buffer(source).diagnostics(), found);
    for size in 1..4 {
        let (mut chunks, mut streamed) = (Token::chunks(), Vec::new());
        for chunk in source.as_bytes().chunks(size).map(Some).chain([None]) {
            if let Some(chunk) = chunk { chunks.feed(chunk) } else { chunks.finish() }.unwrap();
            streamed.extend(chunks.tokens().filter(|(item, _)| item.is_err()).map(|(_, span)| span));
        }
        assert!(
            streamed.iter().eq(found.iter().map(|diagnostic| &diagnostic.span)),
            "{streamed:?} in chunks of {size}"
        );
    }
    found.iter().map(|it| (&source[it.span.clone()], &source[it.at.clone()], it.to_string())).collect()
}

#[test]
fn each_error_has_its_text_its_place_and_its_message() {
    for (source, text, at, message) in [
        ("a ?!? b", "?!?", "?!?", "unexpected `?!?`"),
        (r#""a\qb\zc" d"#, r#""a\qb\zc""#, r"\q", r#"invalid `\q` in a string: expected `n`, `t`, `"` or `\`"#),
        ("\"a\u{1}b\" d", "\"a\u{1}b\"", "\u{1}", r"invalid `\u{1}` in a string"),
        (r"`\x1` a `b`", r"`\x1`", r"\x1", r"invalid `\x1` in a command: expected a digit"),
        ("\"ab cd\ne", "\"ab cd", "", r#"unclosed string: expected `"`"#),
        ("\"é\\", "\"é\\", "", r#"unclosed string: expected `"`"#),
        (r"'\x4 a", r"'\x4", "", "incomplete character: expected a hexadecimal digit"),
        ("1 3x", "3x", "3x", "malformed number `3x`"),
        ("a ~", "~", "~", "tab `~`"),
        ("256", "256", "256", "invalid integer `256`"),
        ("a (* (* *) b", "(* (* *) b", "(*", "unclosed `(*`"),
        ("a <", "", "<", "unclosed `<`"),
        ("a >", ">", ">", "nothing is open for `>`"),
    ] {
        assert_eq!(errors(source), [(text, at, message.to_owned())], "{source}");
    }
}

#[test]
fn a_message_shows_any_text_safely() {
    assert_eq!(errors("\u{37E}")[0].2, "unexpected `\u{37E}` (U+037E), which looks like `;`");
    assert_eq!(errors("€")[0].2, "unexpected `€` (U+20AC)");
    assert_eq!(errors("\u{1b}\u{202e}\0")[0].2, r"unexpected `\u{1b}\u{202e}\0`");
    assert_eq!(errors(&"€?".repeat(100))[0].2, format!("unexpected `{}...`", "€?".repeat(7)));
}

#[test]
fn a_diagnostic_has_the_kind_and_what_was_expected() {
    let mut lexer = Token::lexer(r#""\q" "a"#);
    assert_eq!(lexer.next(), Some(Err(TokenError::NoMatch)));
    let diagnostic = lexer.diagnostic();
    assert_eq!(
        (diagnostic.kind, diagnostic.expected.chars().collect::<String>()),
        (Some(TokenKind::Str), "\"\\nt".into())
    );
    assert_eq!(lexer.peek(), Some(&Err(TokenError::NoMatch)));
    assert_eq!(lexer.diagnostic().expected.closer(), Some("\""));
    assert_eq!(Token::lexer("3x").next(), Some(Err(TokenError::BadNumber)));
}

#[test]
#[should_panic(expected = "has met no error")]
fn there_is_no_diagnostic_before_an_error() {
    Token::lexer("a").diagnostic();
}

#[test]
fn an_error_of_a_known_kind_is_an_entry_of_the_buffer() {
    let buffer = Token::buffer("a ?? 3x \"b\n300 7");
    assert_eq!(buffer.kinds(), [TokenKind::Name, TokenKind::Int, TokenKind::Str, TokenKind::Int, TokenKind::Int]);
    let tokens: Vec<Option<Token>> = (0..buffer.len()).map(|index| buffer.token(index)).collect();
    assert_eq!(tokens, [Some(Token::Name), None, None, None, Some(Token::Int(7))]);
    use TokenError::*;
    assert_eq!(buffer.errors(), [NoMatch, BadNumber, NoMatch, Rejected]);
}

#[test]
fn an_error_type_of_the_users_own_can_keep_the_diagnostic() {
    #[derive(Debug, Default, PartialEq)]
    struct Own(String);

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(recover, skip " ", error(Own, |lex| Own(format!("{:?}: {}", lex.diagnostic().error, lex.diagnostic()))))]
    #[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent))]
    enum Line {
        #[token("a")]
        A,
        #[token("\n")]
        Newline,
        Indent,
        Dedent,
    }
    let errors: Vec<String> = Line::lexer("a\n  a??\n a").filter_map(|item| Some(item.err()?.0)).collect();
    assert_eq!(errors, ["NoMatch: unexpected `??`", "BadDedent: this line is indented as no enclosing block is"]);
}

/// Each would take hours if it were quadratic.
#[test]
fn input_that_is_all_errors_takes_linear_time() {
    for unit in ["?", "\\q", "\"\\q", "'", "? "] {
        let source = format!("\"{}", unit.repeat(200_000));
        let mut end = 0;
        for (_, span) in Token::lexer(&source).spanned() {
            assert!(source[end..span.start].trim().is_empty());
            end = span.end;
        }
        assert!(source[end..].trim().is_empty());
    }
}

#[test]
fn check_offers_the_rule_that_makes_an_unclosed_comment_an_error() {
    let text = r#"option recover; skip " "; skip "/*" any*? "*/"; Slash = "/"; Star = "*"; A = "a";"#;
    // An unclosed `b"` is read as `b`, but its quote is then an error.
    let prefixed = r#"option recover; B = "b"; Str = "b"? "\"" r"[^\x22]*" "\"";"#;
    assert_eq!(lexgen_tests::spec(prefixed).findings().len(), 0);
    let findings = lexgen_tests::spec(text).findings().to_vec();
    assert_eq!(findings.iter().map(|finding| finding.code).collect::<Vec<_>>(), ["unclosed"]);
    let mended =
        lexgen_tests::spec(&format!("{text}{}", findings[0].help.as_ref().unwrap().split('`').nth(1).unwrap()));
    assert!(mended.findings().is_empty(), "{:?}", mended.findings());
    let (a, error) = ("A".to_owned(), "error".to_owned());
    assert_eq!(lexgen_tests::interpret(&mended, b"/**/a/* a *"), [(a, 4, 5), (error, 5, 11)]);
}

#[test]
fn mistakes_in_error_rules_and_options_are_refused() {
    for (text, message) in [
        (r#"error Bad = "b", |_| ();"#, "cannot have a callback"),
        (r#"error NoMatch = "b";"#, "lexgen's own errors"),
        (r#"error Bad = "b", as(Absent);"#, "no token or set of tokens is named `Absent`"),
        (r#"B = "b", as(A);"#, "only an `error` rule"),
        (r#"option backend = "table", strategy = "window";"#, "no strategy to choose"),
    ] {
        let refusal = lexgen_core::Spec::parse("tokens.lex", &format!(r#"A = "a"; {text}"#)).unwrap_err().to_string();
        assert!(refusal.contains(message), "{refusal}");
    }
}
