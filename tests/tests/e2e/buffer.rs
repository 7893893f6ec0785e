//! The buffer with payloads and callbacks, and its cursor.

use TokenKind as K;
use lexgen_macro::Lexer;
use lexgen_tests::random::{Rng, seeds};

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(buffer, give_back, peek, extras = Vec<usize>, skip r"\s+", trivia(Comment))]
enum Token<'s> {
    #[regex("[a-zé]+")]
    Name(&'s str),
    #[regex("[0-9]+", |lex| { lex.extras.push(lex.span().start); lex.slice().parse().ok() })]
    Int(u16),
    #[regex("'[^']*'", |lex| &lex.slice()[1..lex.slice().len() - 1])]
    Text(&'s str),
    #[regex("#[^\n]*")]
    Comment,
    #[token("@", |lex| lex.bump(usize::from(lex.remainder().starts_with('a'))))]
    #[token("$$", |lex| lex.give_back(1))]
    #[token("$", |lex| { lex.peek(); })]
    Odd,
    #[token("%", |lex| *lex = Token::lexer("a"))]
    Replace,
    #[token("(")]
    Open,
    #[token(";")]
    Semi,
    #[token(">")]
    Greater,
    #[token(">>")]
    Shift,
    #[token(">=")]
    AtLeast,
    #[token(">>=")]
    ShiftAssign,
    #[token("=")]
    Assign,
    #[token("!=")]
    #[token("<>")]
    Differs,
}

/// The longer inputs take many blocks, whose seams fall all over the unit.
#[test]
fn a_buffer_has_the_iterators_tokens_and_runs_each_callback_once() {
    let unit = "ab(12;é >>= 'x # y' (a;b;c) #'\n@a@ $$ a $ 7;99999 ?(x)>=y;a;b;c;d;e;f;g;h;i;j ;";
    for length in [0, 1, 30, 100, 300, 3000] {
        let source = unit.repeat(length);
        let (buffer, mut lexer) = (Token::buffer(&source), Token::lexer(&source).spanned());
        let expected: Vec<_> = lexer.by_ref().filter_map(|(token, span)| Some((token.ok()?, span))).collect();
        let found: Vec<_> = (0..buffer.len()).filter_map(|at| Some((buffer.token(at)?, buffer.span(at)))).collect();
        assert!(found == expected && buffer.extras == lexer.extras, "{length} units");
        assert_eq!(buffer.errors().len(), 4 * length);
    }
}

#[test]
#[should_panic(expected = "another source")]
fn a_callback_cannot_give_a_buffer_another_source() {
    Token::buffer("a % b");
}

#[test]
fn a_cursor_steps_over_trivia_and_goes_back_by_copying() {
    let buffer = Token::buffer("# c\nf # d\n(7 # e");
    let mut cursor = buffer.cursor();
    let saved = cursor;
    assert_eq!([0, 1, 2, 3].map(|count| cursor.nth(count)), [Some(K::Name), Some(K::Open), Some(K::Int), None]);
    assert!(cursor.eat_text("g").is_none());
    let name = cursor.eat_text("f").unwrap();
    assert_eq!((name.kind, name.text, name.token(), name.span), (K::Name, "f", Some(Token::Name("f")), 4..5));
    cursor.skip_to(TokenSet::new(&[K::Int, K::Semi]));
    assert_eq!(cursor.bump().unwrap().token(), Some(Token::Int(7)));
    assert!(cursor.bump().is_none());
    assert_eq!((cursor.span(), saved.peek()), (16..16, Some(K::Name)));
}

#[test]
fn expect_names_every_kind_that_was_tried_at_its_place() {
    let buffer = Token::buffer("1;");
    let mut cursor = buffer.cursor();
    assert!(!cursor.at(K::Text) && cursor.eat(K::Int).is_some() && cursor.eat(K::Open).is_none());
    let error = cursor.expect(K::Name).unwrap_err();
    assert_eq!((error.to_string(), error.span), ("expected name or `(`, found `;`".to_owned(), 1..2));
    cursor.bump();
    assert_eq!(cursor.expect(K::Differs).unwrap_err().to_string(), "expected `!=` or `<>`, found end of input");
}

#[test]
fn eat_prefix_splits_operators() {
    let buffer = Token::buffer(">>= > a");
    let mut cursor = buffer.cursor();
    assert!(cursor.eat_prefix(K::Assign).is_none());
    assert_eq!(cursor.eat_prefix(K::Greater).unwrap().span, 0..1);
    assert_eq!((cursor.peek(), cursor.nth(1), cursor.span()), (Some(K::AtLeast), Some(K::Greater), 1..3));
    assert_eq!(cursor.eat_prefix(K::Greater).unwrap().token(), Some(Token::Greater));
    assert_eq!(cursor.eat(K::Assign).unwrap().text, "=");
    assert_eq!(cursor.eat_prefix(K::Greater).unwrap().span, 4..5);
    assert!(cursor.eat_prefix(K::Greater).is_none());
}

#[test]
fn a_syntax_error_knows_whether_a_lexical_one_is_next_to_it() {
    let buffer = Token::buffer("a ? b c 99999 d e");
    let mut cursor = buffer.cursor();
    let mut places = Vec::new();
    loop {
        places.push((cursor.last_span().end, cursor.unexpected().is_near_error));
        if cursor.bump().is_none() {
            break;
        }
    }
    assert_eq!(places, [(0, false), (1, true), (5, false), (7, true), (13, true), (15, false), (17, false)]);
    assert!(buffer.cursor().at_text("a") && !cursor.at_text(""));
}

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(buffer, peek, skip "[ \t]+", trivia(Comment))]
#[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent, open(Open), close(Close)))]
enum Block {
    #[token("\n")]
    Newline,
    Indent,
    Dedent,
    #[regex("[a-zé]+")]
    #[token("$", |lex| { lex.peek(); })]
    Name,
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    Int(u8),
    #[regex("#[a-z]*")]
    Comment,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

/// The first sets of pieces leave lanes long stretches, and the later ones interrupt them in every way.
#[test]
fn lanes_follow_the_layout() {
    let pieces =
        ["a b", "(a\nb)", "\n", "\n  ", "\n    ", "\n\t", "#c ", "\n ", "(", ")", ")", "7", "999", "é", "?", "$"];
    for (seed, known) in seeds(pieces.len() as u64 - 2).zip((3..=pieces.len()).cycle()) {
        let mut rng = Rng(seed);
        let source: String = (0..20_000).map(|_| pieces[rng.below(known)]).collect();
        let (buffer, items) = (Block::buffer(&source), Block::lexer(&source).spanned().collect::<Vec<_>>());
        let expected: Vec<_> =
            items.iter().filter_map(|(token, span)| Some((token.clone().ok()?, span.clone()))).collect();
        let found: Vec<_> = (0..buffer.len()).filter_map(|at| Some((buffer.token(at)?, buffer.span(at)))).collect();
        assert!(found == expected, "seed {seed}, {known} pieces");
        assert_eq!(buffer.errors().len(), items.len() - expected.len());
    }
}
