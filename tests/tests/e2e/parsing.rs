//! What parsers and editors use: kinds, `peek`, rescanning, callbacks that choose or give back, and generic enums.

use lexgen_macro::Lexer;
use std::cell::RefCell;
use std::str::FromStr;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[allow(non_camel_case_types)]
#[lexer(kinds, peek, rescan, give_back, extras = Vec<&'s str>, skip " ", tokens(types = TypeName))]
enum Token<'s> {
    #[token("(", push(Inner))]
    LParen,
    #[token("if")]
    If,
    #[regex("[a-z]+", choose = name)]
    Name(&'s str),
    TypeName(&'s str),
    #[token("*", after(types))]
    Pointer,
    #[token("*")]
    Times,
    #[regex(r"[0-9]+(\.[0-9]*)?", describe = "a number", number)]
    Number,
    #[token("..")]
    Range,
    #[regex("#(?<first>[0-9])(?<second>[0-9])?", |lex| lex.group("first") != Some("0"))]
    HTTPCode {
        first: u8,
        second: Option<&'s str>,
    },
    #[token("a", mode(Inner))]
    #[token("!", followed_by(r" *;"))]
    Odd_one,
}

fn name<'s>(lex: &mut TokenLexer<'s>) -> Token<'s> {
    let is_new = !lex.extras.contains(&lex.slice());
    lex.extras.push(lex.slice());
    if is_new { Token::Name(lex.slice()) } else { Token::TypeName(lex.slice()) }
}

fn number(lex: &mut TokenLexer) {
    if lex.slice().ends_with('.') && lex.remainder().starts_with('.') {
        lex.give_back(1);
    }
}

#[test]
fn kinds_and_their_sets() {
    use TokenKind::*;
    const STARTS: TokenSet = TokenSet::new(&[Name, LParen]).union(TokenSet::EMPTY.with(If));
    assert_eq!(STARTS.to_string(), "`(`, `if` or name");
    assert_eq!(
        [TypeName, Number, HTTPCode, Odd_one].map(|kind| kind.to_string()),
        ["type name", "a number", "http code", "`a` or `!`"]
    );
    assert_eq!((TokenKind::ALL.len(), Token::Name("x").kind(), TokenKind::ALL.is_sorted()), (10, Name, true));
    assert!(STARTS.contains(If) && !STARTS.contains(Range) && (STARTS | Range).len() == 4);
    assert_eq!(
        [TokenSet::EMPTY, If.into(), [Range, If].into_iter().collect()].map(|set| set.to_string()),
        ["nothing", "`if`", "`if` or `..`"]
    );
}

#[test]
fn callbacks_choose_give_back_and_read_groups() {
    use Token::*;
    let tokens: Vec<_> = Token::lexer("t * t * 1..2 #41 #4 #0").map(Result::ok).collect();
    let codes = [HTTPCode { first: 4, second: Some("1") }, HTTPCode { first: 4, second: None }];
    let expected = [Name("t"), Times, TypeName("t"), Pointer, Number, Range, Number]
        .into_iter()
        .chain(codes)
        .map(Some)
        .chain([None]);
    assert_eq!(tokens, expected.collect::<Vec<_>>());
}

#[test]
fn a_peeked_token_is_scanned_once_unless_the_mode_changes() {
    let mut lexer = Token::lexer("x a (a");
    lexer.next();
    assert_eq!((lexer.peek().cloned(), lexer.peek_span(), lexer.slice()), (Some(Ok(Token::Name("a"))), 2..3, "x"));
    assert_eq!(
        (lexer.clone().next(), lexer.peek().is_some(), &lexer.extras[..]),
        (Some(Ok(Token::Name("a"))), true, &["x", "a"][..])
    );
    lexer.set_mode(TokenMode::Inner);
    assert_eq!(lexer.nth(1), Some(Ok(Token::Odd_one)));
    lexer.set_mode(TokenMode::Main);
    assert_eq!((lexer.peek().cloned(), lexer.mode()), (Some(Ok(Token::LParen)), TokenMode::Main));
    assert_eq!((lexer.next(), lexer.mode()), (Some(Ok(Token::LParen)), TokenMode::Inner));
}

#[test]
fn how_far_a_token_looked() {
    let mut lexer = Token::lexer("if !   ; 12");
    let reaches: Vec<usize> = std::iter::from_fn(|| lexer.next().map(|_| lexer.looked_to())).collect();
    assert_eq!(reaches, [3, 8, 9, 11]);
}

#[test]
fn an_edit_rescans_only_what_it_touches() {
    let (mut text, mut index) = ("if 1 ".repeat(1000), TokenIndex::default());
    assert_eq!(Token::lexer(&text).rescan(&mut index, 0..0).1.len(), 2000);
    text.insert(2502, 'f');
    let (gone, new) = Token::lexer(&text).rescan(&mut index, 2502..2502);
    assert_eq!((gone, new), (1000..1002, vec![(Ok(Token::Name("iff")), 2500..2503), (Ok(Token::Number), 2504..2505)]));
    assert_eq!((index.len(), index.span(1999), index.span(2000)), (2000, Some(4999..5000), None));
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(rescan)]
enum Followed {
    #[regex("a+", followed_by("b*c"))]
    Run,
}

#[test]
fn an_edit_within_a_lookahead_rescans_its_token() {
    for (run, look) in [1, 20, 33, 34, 70].into_iter().flat_map(|run| (0..70).map(move |look| (run, look))) {
        let (before, mut index) = (format!("{}{}  ", "a".repeat(run), "b".repeat(look)), FollowedIndex::default());
        let mut items = Followed::lexer(&before).rescan(&mut index, 0..0).1;
        let after = before.replacen(' ', "c", 1);
        let (gone, new) = Followed::lexer(&after).rescan(&mut index, run + look..run + look + 1);
        items.splice(gone, new);
        assert_eq!(items, Followed::lexer(&after).spanned().collect::<Vec<_>>(), "{after}");
    }
}

#[test]
fn a_moved_state_opens_no_mode_outside_the_source() {
    let mut lexer = Token::lexer("          (a");
    lexer.next();
    let (mut state, mut shorter) = (lexer.state(), Token::lexer("(a"));
    state.offset = 1;
    assert!(shorter.resume(&state));
    assert_eq!(shorter.locate(shorter.mode_opened().unwrap().start).line, 1);
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(lifetime = 'src, extras = Option<&'arena RefCell<usize>>, skip " ", peek)]
enum Generic<'arena, 'src, N: FromStr, const LIMIT: usize>
where
    N: Clone,
{
    #[regex("[0-9]+", |lex| lex.slice().parse().ok().filter(|_| lex.slice().len() <= LIMIT))]
    Number(N),
    #[regex("[a-z]+")]
    Name(&'src str),
    #[token("@", |lex| lex.extras)]
    Shared(&'arena RefCell<usize>),
    #[regex("=(?<value>[0-9]+)")]
    Field { value: N },
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(lifetime = none, extras = &'s str)]
enum Outliving<'s> {
    #[token("a", |lex| lex.extras)]
    Kept(&'s str),
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(type Text = &'s str, stream)]
enum Fixed<Text> {
    #[regex("[a-z]+")]
    Word(Text),
}

#[test]
fn enums_with_parameters() {
    let shared = RefCell::new(0);
    let tokens: Vec<_> = Generic::<u8, 2>::lexer_with_extras("7 100 x @ =9", Some(&shared)).map(Result::ok).collect();
    assert_eq!(
        tokens,
        [
            Some(Generic::Number(7)),
            None,
            Some(Generic::Name("x")),
            Some(Generic::Shared(&shared)),
            Some(Generic::Field { value: 9 })
        ]
    );
    assert_eq!(Generic::<f64, 9>::lexer("100").peek(), Some(&Ok(Generic::Number(100.0))));
    let outlived = Outliving::lexer_with_extras(&String::from("a"), "kept").next();
    assert_eq!(outlived, Some(Ok(Outliving::Kept("kept"))));
    assert_eq!(Fixed::lexer("ab").next(), Some(Ok(Fixed::Word("ab"))));
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip " ", trivia(Comment), layout(newline = Newline, indent = Indent, dedent = Dedent))]
#[lexer(mode(Hole: Main), mode(Flags, otherwise pop))]
enum Context {
    #[token("\n")]
    Newline,
    Indent,
    Dedent,
    #[token("(*", nested("(*", "*)"))]
    Comment,
    #[token("/", push(Flags))]
    Slash,
    #[token("g", mode(Flags))]
    Flag,
    #[token("{", push(Hole))]
    Open,
    #[eof(mode(Hole))]
    Unclosed,
}

#[test]
fn context_rules_in_the_derive() {
    use Context::*;
    let tokens: Vec<_> = Context::lexer("/gg\n  {(*(**)*)/").map(Result::unwrap).collect();
    assert_eq!(tokens, [Slash, Flag, Flag, Newline, Indent, Open, Comment, Slash, Newline, Dedent, Unclosed]);
    assert_eq!(Context::lexer("(*").next(), Some(Err(ContextError::Unclosed)));
}

#[derive(Lexer)]
#[lexer(peek)]
enum Nesting {
    #[token("(", push(Main))]
    Open,
}

/// These would take hours if they were quadratic.
#[test]
fn hard_inputs_for_context_rules() {
    assert_eq!(Context::lexer(&"(*".repeat(500_000)).count(), 1);
    assert_eq!(
        Context::lexer(&"/\n /\n".repeat(1_000_000)).filter(|token| *token == Ok(Context::Dedent)).count(),
        1_000_000
    );
    let deep = "(".repeat(1_000_000);
    let mut lexer = Nesting::lexer(&deep);
    while lexer.peek().is_some() {
        lexer.next();
    }
    assert_eq!(lexer.mode_depth(), 1_000_000);
    let spec = lexgen_tests::spec(
        r##"Raw = r"r(?<h>#*)'", until("'" h); Open = r"<(?<t>[ab]+)>", push(M); mode M { A = "a"; End = r"[ab]+", same_as(t), priority = 1, pop; }"##,
    );
    let near_misses = format!("r{0}#'{1}", "#".repeat(3000), format!("'{}", "#".repeat(3000)).repeat(300));
    assert_eq!(lexgen_tests::interpret(&spec, near_misses.as_bytes()).len(), 1);
    assert_eq!(lexgen_tests::interpret(&spec, format!("<{0}b>{0}", "a".repeat(200_000)).as_bytes()).len(), 200_001);
}
