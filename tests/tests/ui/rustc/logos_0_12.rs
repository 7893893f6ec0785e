use lexgen_logos::Logos;

#[derive(Logos, Debug, PartialEq)]
#[logos(crate = lexgen_logos)]
enum Token {
    #[token("a")]
    A,
    #[error]
    #[regex(" +", lexgen_logos::skip)]
    Error,
}

fn main() {
    let mut lexer = Token::lexer("a a");
    assert_eq!(lexer.next(), Some(Token::A));
    if let Some(Token::Error) = lexer.next() {}
    let _: Option<Token> = lexer.next();
    let _: Vec<Token> = lexer.collect();
}
