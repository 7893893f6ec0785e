// Every attribute that this release added to the derive, and a program that extends the generated types.

use lexgen_macro::Lexer;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(kinds, peek, rescan, give_back, skip " ", tokens(operand = Name), trivia(Comment))]
#[lexer(mode(Hole: Main), mode(Flags, otherwise pop), layout(newline = Newline, indent = Indent, dedent = Dedent))]
pub enum Token<'s> {
    #[regex("[a-z]+", describe = "a name")]
    Name(&'s str),
    #[token("/", after(operand), push(Flags))]
    Slash,
    #[token("G", mode(Flags), ignore(ascii_case))]
    Flag,
    #[token("#", until(";"))]
    Comment,
    #[regex("@(?<number>[0-9]+)")]
    Code { number: u8 },
    #[regex("<<?", choose = |lex| { lex.give_back(lex.slice().len() - 1); Token::Less })]
    Shift,
    Less,
    #[token("{", push(Hole))]
    Open,
    #[token("\n")]
    Newline,
    Indent,
    Dedent,
    #[eof(mode(Hole))]
    Unclosed,
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(lifetime = 'src, type Text = &'src str, extras = &'other str, peek)]
enum Generic<'other, 'src, Text, N: std::str::FromStr, const LIMIT: usize> {
    #[regex("[a-z]+")]
    Word(Text),
    #[regex("[0-9]+", |lex| lex.slice().parse().ok().filter(|_| lex.slice().len() <= LIMIT))]
    Number(N),
    #[token("@", |lex| lex.extras)]
    Other(&'other str),
    #[token("=")]
    Equals(&'src str),
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(stream)]
enum Plain {
    #[token("a")]
    A,
}

impl<'s> TokenLexer<'s> {
    fn eat(&mut self, kinds: TokenSet) -> Option<Token<'s>> {
        let kind = self.peek()?.as_ref().ok()?.kind();
        if kinds.contains(kind) { self.next()?.ok() } else { None }
    }
}

// Names that a program was free to take, where no option asks for them.
#[allow(dead_code)]
impl PlainLexer<'_> {
    fn peek(&self) {}
    fn mode(&self) {}
    fn discard(&self) {}
    fn group(&self) {}
    fn advance(&self) {}
    fn scan(&self) {}
    fn buffer(&self) {}
    fn diagnostic(&self) {}
}

impl<R> PlainReader<R> {
    fn name(&self) -> &'static str {
        "reader"
    }
}

trait Code {
    fn code(&self) -> u8;
}

impl Code for TokenError {
    fn code(&self) -> u8 {
        match self {
            TokenError::NoMatch => 1,
            TokenError::Rejected => 2,
            TokenError::NoModeToPop | TokenError::TooDeep => 3,
            TokenError::Unclosed => 4,
            TokenError::BadDedent => 5,
        }
    }
}

impl Code for PlainError {
    fn code(&self) -> u8 {
        match self {
            PlainError::NoMatch => 6,
        }
    }
}

impl From<PlainError> for std::io::Error {
    fn from(error: PlainError) -> Self {
        Self::other(error)
    }
}

#[test]
fn the_derive() {
    use Token::*;
    let mut lexer = Token::lexer("a #;/g\n @7 <<{");
    assert_eq!((lexer.eat(TokenKind::Slash.into()), lexer.eat(TokenKind::Name.into())), (None, Some(Name("a"))));
    let rest: Vec<Token> = lexer.map(Result::unwrap).collect();
    assert_eq!(rest, [Comment, Slash, Flag, Newline, Indent, Code { number: 7 }, Less, Less, Open, Newline, Dedent, Unclosed]);
    assert_eq!(Token::lexer("?@300#").filter_map(Result::err).map(|error| error.code()).collect::<Vec<_>>(), [1, 2, 4]);
    assert_eq!(Plain::lexer("b").next().unwrap().map_err(|error| error.code()), Err(6));
    assert_eq!(Plain::reader(&b""[..]).name(), "reader");

    let tokens: Vec<_> = Generic::<_, u8, 2>::lexer_with_extras("a7@=100", "x").map(Result::ok).collect();
    let made = [Generic::Word("a"), Generic::Number(7), Generic::Other("x"), Generic::Equals("=")];
    assert_eq!(tokens, made.map(Some).into_iter().chain([None]).collect::<Vec<_>>());

    fn shared<T: Send + Sync + Unpin + Clone + std::panic::UnwindSafe + std::panic::RefUnwindSafe>(_: &T) {}
    fn shorter<'a>(lexer: TokenSpanned<'static>) -> TokenSpanned<'a> {
        lexer
    }
    fn sent<T: Send + Sync>(_: &T) {}
    shared(&shorter(Token::lexer("").spanned()));
    shared(&(Token::lexer("").state(), TokenIndex::default()));
    sent(&(Plain::chunks(), Plain::reader(&b""[..])));
}
