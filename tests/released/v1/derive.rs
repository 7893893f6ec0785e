// Every attribute of the derive.

use lexgen_macro::Lexer;

fn length<'a>(lex: &mut TokenLexer<'a>) -> Result<usize, ()> {
    lex.extras.push(lex.slice());
    Ok(lex.slice().len())
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(extras = Vec<&'a str>, subpattern digit = "[0-9]", skip " +", limit(states = 5000))]
#[lexer(skip("#", push(Comment)), skip(("\n"), pop, mode = Comment), skip(any, mode(Comment)))]
pub enum Token<'a> {
    #[token("if", priority = 2)]
    #[token("when", ignore(case))]
    If,
    #[regex("[a-z]+", not_followed_by("!"), allow(overlap))]
    Name(&'a str),
    #[pattern(digit+ - "0", length)]
    Digits(usize),
    #[regex("'.*'", allow_greedy = true, callback = |lex| lex.slice().len() > 2)]
    Text,
    #[token("?", |lex| lex.discard(), followed_by("?"))]
    #[token("(", goto(Main))]
    Other,
    #[token("$")]
    Owned(String),
    Never(u8, u8),
    Unused { field: u8 },
    #[eof]
    End,
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(utf8 = false, safe, stream, backend = "table", error(usize, callback = |lex| lex.span().start))]
enum Bytes {
    #[regex(b"[\x80-\xFF]")]
    High,
}

#[test]
fn the_derive() {
    use Token::*;
    let mut lexer = Token::lexer("if WHEN ab 12 # c\n$ ??( ''");
    let tokens: Vec<Result<Token, TokenError>> = lexer.by_ref().collect();
    let (rejected, no_match) = (Err(TokenError::Rejected), Err(TokenError::default()));
    assert_eq!(tokens, [Ok(If), Ok(If), Ok(Name("ab")), Ok(Digits(2)), Ok(Owned("$".into())), no_match, Ok(Other), rejected, Ok(End)]);
    assert_eq!((&lexer.extras[..], lexer.mode()), (&["12"][..], TokenMode::Main));
    let errors = [TokenError::NoMatch, TokenError::Rejected, TokenError::NoModeToPop, TokenError::TooDeep];
    let words = errors.map(|error| Box::<dyn std::error::Error>::from(error).to_string());
    assert_eq!(words, ["unexpected character", "invalid token", "this closes nothing", "nested too deeply"]);
    assert_ne!(Never(0, 0), Unused { field: 0 });
    assert_eq!(Bytes::reader(&b"\x80a"[..]).map(|item| item.unwrap().0).collect::<Vec<_>>(), [Ok(Bytes::High), Err(1)]);

    fn shared<T: Send + Sync + Unpin + Clone>(_: &T) {}
    fn shorter<'a>(lexer: TokenLexer<'static>) -> TokenLexer<'a> {
        lexer
    }
    shared(&shorter(Token::lexer("")));
    shared(&lexer.state());
}
