//! One error for one mistake in a mode, a bracket or a literal, and the options for files as they are saved.

use crate::differential::CONTEXT;
use lexgen_core::{Backend, toolbox};
use lexgen_macro::Lexer;
use lexgen_tests::compiled::{Case, Job, check};
use lexgen_tests::options::Options;
use lexgen_tests::oracle::Oracle;
use lexgen_tests::random::{self, Rng};
use lexgen_tests::{context, interpret, spec};

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(recover, buffer, peek, stream, rescan, bom = skip, line_breaks = "lf", skip(r"[ \t]+", mode(Main, Hole)))]
#[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent, open(Open), close(Close), tabs = consistent))]
#[lexer(error(Lost = "!", pop_to = Main, mode(Hole)))]
enum Token {
    #[regex(r"\r?\n", mode(Main, Lines))]
    Newline,
    Indent,
    Dedent,
    #[regex("[a-z]+", mode(Main, Hole))]
    Name,
    #[regex(r"[(\[]", mode(Main, Hole))]
    #[token("{", push(Hole), mode(Text, Lines))]
    Open,
    #[regex(r"[)\]]", mode(Main, Hole))]
    #[token("}", pop, mode(Hole))]
    Close,
    #[regex("f?\"", push(Text), mode(Main, Hole))]
    #[token("\"", pop, mode(Text))]
    #[token("`", push(Lines))]
    #[token("`", pop, mode(Lines))]
    Quote,
    #[regex(r"[a-z ]+", mode(Text, Lines))]
    Chunk,
    #[regex(r"'([a-z]|\\[nt]|\\u\{[0-9]{2}\})'", describe = "character")]
    Char,
    #[regex(r"<<[a-z]>>", describe = "tag")]
    Tag,
    #[regex(r"=/=|[0-9]+%")]
    Sign,
}

/// The text of each error, the text that it points at with its offset, and its message. Streams and buffers have to agree.
fn errors(source: &str) -> Vec<String> {
    let mut lexer = Token::lexer(source);
    let found: Vec<TokenDiagnostic> =
        std::iter::from_fn(|| lexer.next().map(|item| item.err().map(|_| lexer.diagnostic()))).flatten().collect();
    assert_eq!(Token::buffer(source).diagnostics(), found, "{source:?}");
    for size in [1, 2, 50] {
        let (mut chunks, mut streamed) = (Token::chunks(), Vec::new());
        for chunk in source.as_bytes().chunks(size).map(Some).chain([None]) {
            if let Some(chunk) = chunk { chunks.feed(chunk) } else { chunks.finish() }.unwrap();
            let mut batch = chunks.tokens();
            while let Some((item, _)) = batch.next() {
                streamed.extend(item.err().map(|_| batch.diagnostic()));
            }
        }
        assert_eq!(streamed, found, "{source:?} in chunks of {size}");
    }
    let described =
        |it: &TokenDiagnostic| format!("{}|{}@{}|{it}", &source[it.span.clone()], &source[it.at.clone()], it.at.start);
    found.iter().map(described).collect()
}

#[test]
fn a_line_break_ends_the_modes_that_cannot_take_it_and_their_brackets() {
    for (source, expected) in [
        ("a f\"b\nc\n", &["|f\"@2|unclosed `f\"`"][..]),
        ("a \"b {(c \"d\r\ne\n", &["|\"@2|unclosed `\"`"]),
        // The mode around it takes the line break.
        ("`a {\"b\nc`\n", &["|{@3|unclosed `{`"]),
        // A bracket outside the mode stays open.
        ("(\"a\n)\n", &["|\"@1|unclosed `\"`"]),
        ("\"a??\nb\n", &["??|??@2|unexpected `??`", "|\"@0|unclosed `\"`"]),
        ("(\"{[a! b)\n", &["!|!@5|lost `!`"]),
    ] {
        assert_eq!(errors(source), expected);
        assert_eq!(Token::lexer(source).spanned().last(), Some((Ok(Token::Newline), source.len() - 1..source.len())));
    }
}

#[test]
fn the_outermost_bracket_that_stays_open_is_one_error() {
    assert_eq!(errors("(a) [b (c)\n(d\n"), ["|[@4|unclosed `[`"]);
    assert_eq!(errors("\"a {(b"), ["|{@3|unclosed `{`"]);
    assert_eq!(errors("(\"a"), ["|\"@1|unclosed `\"`"]);
    assert_eq!(errors("(a ?"), ["?|?@3|unexpected `?`"]);
    assert_eq!(errors("(a ?\n"), ["?|?@3|unexpected `?`", "|(@0|unclosed `(`"]);
    // Lanes find this bracket, and a stream has dropped it long before the end.
    let lines = "a (b [c]) d\n".repeat(2000);
    assert_eq!(errors(&format!("{lines}x [{lines}")), [format!("|[@{}|unclosed `[`", lines.len() + 2)]);
}

#[test]
fn an_error_runs_to_the_closer_of_its_token() {
    for (source, expected) in [
        ("'ab' c", &["'ab'|b@2|invalid `b` in a character: expected `'`"][..]),
        ("'' c", &["''|@1|incomplete character: expected a lower-case letter or `\\`"]),
        (r"'\q' c", &[r"'\q'|\q@1|invalid `\q` in a character: expected `n`, `t` or `u`"]),
        (r"'\u{1x' c", &[r"'\u{1x'|x@5|invalid `x` in a character: expected a digit"]),
        ("<<a b>c>> d", &["<<a b>c>>| @3|invalid ` ` in a tag: expected `>`"]),
        ("'ab\n'c'", &["'a|@2|incomplete character: expected `'`"]),
        // Neither of these signs closes anything.
        ("=a b =/=", &["=|@1|incomplete sign: expected `/`"]),
        ("1 a 2%", &["1 a 2%| @1|invalid ` ` in a sign: expected a digit or `%`"]),
    ] {
        assert_eq!(errors(source), expected);
    }
    let long = format!("'{}'", "a".repeat(5000));
    assert_eq!(Token::lexer(&long).spanned().next(), Some((Err(TokenError::NoMatch), 0..long.len())));
}

#[test]
fn a_closer_counts_where_its_opener_also_starts_other_tokens() {
    let rust = spec(r#"option recover; Lifetime = r"'[a-z]+"; Char = r"'[^'\n]'";"#);
    assert_eq!(interpret(&rust, b"'=ab''c"), [("error".to_owned(), 0, 5), ("Lifetime".to_owned(), 5, 7)]);
}

#[test]
fn searching_for_closers_and_ending_modes_take_linear_time() {
    const MANY: usize = 20_000;
    let (tags, padding) = ("<<a ".repeat(MANY), " ".repeat(50 * MANY));
    assert_eq!(Token::lexer(&format!("{tags}{padding}")).filter(Result::is_err).count(), MANY);
    assert_eq!(Token::lexer(&("\"{".repeat(5 * MANY) + "\n")).filter(Result::is_err).count(), 1);
}

#[test]
fn the_level_of_a_line_may_not_depend_on_the_width_of_a_tab() {
    let kinds = |source: &str| {
        let name = |item: Result<Token, TokenError>| {
            item.map_or_else(|error| format!("{error:?}"), |token| format!("{token:?}"))
        };
        Token::lexer(source).map(name).filter(|name| name != "Newline").collect::<Vec<String>>().join(" ")
    };
    assert_eq!(kinds("a\n\tb\n\t c\n\td\n"), "Name Indent Name Indent Name Dedent Name Dedent");
    assert_eq!(kinds("a\n    b\n\tc\n"), "Name Indent Name Indent BadIndent Name Dedent Dedent");
    assert_eq!(kinds("a\n\tb\n\t\tc\n        d\n"), "Name Indent Name Indent Name Dedent BadIndent Name Dedent");
    let lines = "a\n\tb c\n".repeat(3000);
    let message = "the level of this line depends on the width of a tab";
    assert_eq!(errors(&format!("{lines}        d\n{lines}")), [format!("|@{}|{message}", lines.len() + 8)]);
}

#[test]
fn positions_pass_over_the_mark_and_a_lone_cr() {
    let (source, mut lexer) = ("\u{FEFF}ab\rc\r\nd", Token::lexer("\u{FEFF}ab\rc\r\nd"));
    let places = [source.len(), 0, 3, 6, 8, 4].map(|offset| lexer.locate(offset)).map(|it| (it.line, it.column));
    assert_eq!(places, [(2, 2), (1, 1), (1, 1), (1, 4), (1, 6), (1, 2)]);
    let mut state = lexer.state();
    state.offset = 0;
    assert!(lexer.resume(&state));
    assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Token::Name)), 3..5));
    assert_eq!(errors("\u{FEFF}\u{FEFF}a").len(), 1);
}

/// With a mark before it, a text has the tokens that the oracle gives without.
#[test]
fn a_mark_moves_the_tokens_of_any_grammar_and_changes_none() {
    let job = |(seed, options): (u64, Options)| {
        let grammar = if seed.is_multiple_of(3) { random::grammar(seed) } else { context::grammar(CONTEXT + seed) };
        let (rules, mut rng) = (grammar.spec() + "\noption bom = skip;", Rng(seed));
        let interpreted = spec(&rules);
        let case = |index: usize| {
            let (input, mark) = (grammar.input(&mut rng), if index == 0 { "" } else { "\u{FEFF}" });
            let mut tokens = Oracle::new(&grammar).tokens(&input);
            tokens.iter_mut().for_each(|token| (token.1, token.2) = (token.1 + mark.len(), token.2 + mark.len()));
            let bytes = [mark.as_bytes(), &grammar.encode(&input)].concat();
            assert_eq!(interpret(&interpreted, &bytes), tokens, "seed {seed}\n{rules}\non {input:?}");
            (bytes, tokens)
        };
        let (cases, options): (Vec<Case>, Options) = ((0..6).map(case).collect(), options.suited_to(&grammar));
        let backend = if seed % 5 == 4 { Backend::Table } else { Backend::Match };
        Job::new(&format!("seed {seed}"), &options.spec(&rules).backend(backend), options, cases)
    };
    check("marks", &[], &Options::draw(16).into_iter().map(job).collect::<Vec<Job>>());
}

#[test]
fn here_documents_do_not_count_for_a_layout() {
    let rules = r#"
        skip " "; Name = r"[a-z]+"; Do = "do"; L = "("; R = ")";
        Tag = r"<<(?<tag>[A-Z]+)", queue(Body);
        mode Body { End = r"^[A-Z]+$", same_as(tag), pop; Line = r".+"; L = "("; skip "\n"; }"#;
    let python =
        r#"option layout(newline = Newline, indent = Indent, dedent = Dedent, open(L), close(R)); Newline = "\n";"#;
    let bare = r#"option layout(indent = Indent, dedent = Dedent, open(L), close(R)); skip "\n";"#;
    let haskell = r#"option blocks(after(Do), begin = Indent, next = Next, end = Dedent); skip "\n";"#;
    let input = "do\n  a <<A <<B\n(\nA\n     x\nB\n  (b <<C\ny\nC\n)\nc";
    let mut jobs: Vec<Job> = Vec::new();
    for (layout, expected) in [
        (
            python,
            "Do Newline Indent Name Tag Tag Newline L End Line End L Name Tag Line End R Newline Dedent Name Newline",
        ),
        (bare, "Do Indent Name Tag Tag L End Line End L Name Tag Line End R Dedent Name"),
        (haskell, "Do Indent Name Tag Tag L End Line End Next L Name Tag Line End Dedent R Name"),
    ] {
        let rules = format!("{layout}{rules}");
        let tokens = interpret(&spec(&rules), input.as_bytes());
        assert_eq!(tokens.iter().map(|token| &token.0[..]).collect::<Vec<&str>>().join(" "), expected);
        let options =
            Options { stream: true, peek: true, rescan: true, buffer: true, shares_runtime: true, strategy: None };
        jobs.push(Job::new(layout, &options.spec(&rules), options, vec![(input.into(), tokens)]));
    }
    check("heredocs", &[], &jobs);
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Said(String);

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(recover, rescan, error(Said, |lex| Said(lex.diagnostic().to_string())), skip(" ", mode(Main, Text)))]
#[lexer(layout(indent = Indent, dedent = Dedent, open(Open)), skip "\n")]
enum Edited {
    #[regex("[a-z]+", mode(Main, Text))]
    Name,
    #[regex(r"[(\[]")]
    Open,
    #[regex("['\"]", push(Text))]
    Quote,
    Indent,
    Dedent,
}

#[test]
fn rescan_renews_an_error_whose_opener_is_edited() {
    for (before, after) in [("a 'b c d\ne f", "a \"b c d\ne f"), ("a (b c d\ne f", "a [b c d\ne f")] {
        let mut index = EditedIndex::default();
        let (_, mut items) = Edited::lexer(before).rescan(&mut index, 0..0);
        let (gone, new) = Edited::lexer(after).rescan(&mut index, 2..3);
        items.splice(gone, new);
        assert_eq!(items, Edited::lexer(after).spanned().collect::<Vec<_>>());
    }
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(recover, skip "\n", error(Said, |lex| { lex.push_mode(StubbornMode::Rest); Said::default() }))]
enum Stubborn {
    #[regex("[a-z]+", mode(Main, Rest), allow(unused_mode))]
    Name,
}

#[test]
fn an_error_callback_cannot_open_the_mode_again_that_a_line_break_ends() {
    assert_eq!(
        Stubborn::lexer("?a\nb").take(9).map(|item| item.is_ok()).collect::<Vec<bool>>(),
        [false, true, false, true]
    );
}

#[test]
fn python_gives_one_error_for_one_mistake_and_goes_on() {
    let python = spec(include_str!("../../../examples/grammars/python.lex"));
    let read = |text: &str| toolbox::run(&python, text.as_bytes()).unwrap().collect::<Vec<toolbox::Token>>();
    let messages = |tokens: &[toolbox::Token]| -> Vec<String> {
        tokens.iter().filter_map(|token| Some(token.error.clone()?.message)).collect()
    };
    let last_kinds = |tokens: &[toolbox::Token]| -> Vec<Option<String>> {
        tokens[tokens.len() - 10..].iter().map(|token| token.kind.clone()).collect()
    };
    let rest = "\nif a:\n    b\n";
    for (line, message) in [
        (r#"x = f"{a:.2f""#, r#"a field lacks its `}` before `"`"#),
        (r#"x = f"{a:.2f"#, r#"unclosed `f"`"#),
        (r#"g(f"{a[0]", 1)"#, r#"a field lacks its `}` before `"`"#),
        (r#"g(f"({a) b")"#, r#"a field lacks its `}` before `) b"`"#),
        (r#"g(f"{a\n{b}")"#, r#"a field lacks its `}` before `\n{b}"`"#),
        (r#"g(f"{a)} b")"#, "unexpected `)`"),
        (r#"g(f"{a['k]} b")"#, r#"unclosed string `'k]} b"`"#),
        (r#"g(t"{a} b)"#, r#"unclosed `t"`"#),
        ("x = 'ab", "unclosed string: expected `'`"),
        ("x = 0777", "malformed number `0777`"),
        ("x = 1__0", "malformed number `1__0`"),
        ("x = 0b2", "malformed number `0b2`"),
        ("x = 1.5e", "malformed number `1.5e`"),
    ] {
        let tokens = read(&format!("{line}{rest}"));
        assert_eq!(messages(&tokens), [message], "{line}");
        assert_eq!(last_kinds(&tokens), last_kinds(&read(&format!("x{rest}"))), "{line}");
    }
    assert_eq!(messages(&read("x = (1,")), ["unclosed `(`"]);
    let sound = r#"1if a else 0x1for b, 1..real, 0777.5, 09j, rt'\{a}', f"{a:'^\N{BULLET}{b}}", rf"{a:\N{b}}""#;
    assert_eq!(messages(&read(sound)), [""; 0]);
}

#[test]
fn diff_finds_a_text_on_which_the_new_options_matter() {
    let layout = |tabs: &str| format!(r#"option layout(indent = I, dedent = D{tabs}); skip r"\s+"; A = "a";"#);
    for (old, new) in [(layout(""), layout(", tabs = consistent")), (layout(""), layout("") + "option bom = skip;")] {
        assert!(toolbox::diff(&spec(&old), &spec(&new)).unwrap().difference.is_some(), "{new}");
    }
}
