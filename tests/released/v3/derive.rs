// Every attribute that this release added to the derive, and a program that uses the types that they generate.

use lexgen_macro::Lexer;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(include "common.lex", buffer, recover, classes, strategy = "auto")]
#[lexer(error(Tilde = "~", describe = "a stray tilde"))]
pub enum Token<'s> {
    Text(&'s str),
    #[pattern(quoted("'"), class = string)]
    Char,
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    Int(u8),
    #[token("!", after(start))]
    First,
    #[token("$", up_to("{{" | "\n"))]
    Template,
    #[regex(r"%(?<open>[(\[])", until(closing(open), escape = "\\"))]
    Quote,
    #[token("}", pop(or_stay))]
    Close,
    #[token("\n")]
    Newline,
    #[regex("<<(?<tag>[A-Z]+)", queue(Body))]
    Here,
    #[regex("^(?<end>[A-Z]+)\n", mode = Body, same_as(end = tag), pop, priority = 1)]
    HereEnd,
    #[regex("(?<fence>`+)\n", push(Code))]
    Fence,
    #[regex("^(?<end>`+)\n", mode = Code, at_least(end = fence), pop, priority = 1)]
    FenceEnd,
    #[regex("[^\n]*\n", mode(Body, Code))]
    Line,
}

#[derive(Debug, Default, PartialEq)]
struct Message(String);

#[derive(Lexer, Debug, PartialEq)]
#[lexer(runtime = lexgen_runtime, recover, skip r"\s+")]
#[lexer(error(Message, |lex| {
    if lex.slice() == "," {
        lex.discard();
    }
    Message(lex.diagnostic().to_string())
}))]
#[lexer(blocks(after(Do), begin = Begin, next = Next, end = End))]
enum Block {
    #[token("do")]
    Do,
    #[regex("[a-z]+")]
    Name,
    Begin,
    Next,
    End,
}

// Functions that have the names of options.
mod own {
    fn up_to(most: &'static str) -> impl Fn(&mut OwnLexer<'_>) -> bool {
        move |lex| lex.slice() <= most
    }

    fn at_least(least: usize) -> impl Fn(&mut OwnLexer<'_>) -> bool {
        move |lex| lex.slice().len() >= least
    }

    fn queue(_: &mut OwnLexer<'_>) -> usize {
        1
    }

    #[derive(lexgen_macro::Lexer, Debug, PartialEq)]
    pub enum Own {
        #[regex("[0-9]", up_to("5"))]
        Small,
        #[regex("[x-z]", callback = up_to("y"))]
        Early,
        #[regex("a+", at_least(2))]
        Many,
        #[token("q", queue)]
        Queue(usize),
    }
}

#[test]
fn the_derive() {
    use Token::*;
    let source = "! \"a\" 'b' %(c\\)) } <<A $d e\nB\nA\n``\n`\n```\n";
    let tokens: Vec<Token> = Token::lexer(source).map(Result::unwrap).collect();
    let line = [First, Text("\"a\""), Char, Quote, Close, Here, Template, Newline];
    assert_eq!(tokens, [&line[..], &[Line, HereEnd, Fence, Line, FenceEnd]].concat());
    assert_eq!((TokenKind::Char.class(), TokenKind::Int.class()), (Some("string"), Some("number")));

    let buffer: TokenBuffer<'_> = Token::buffer("3x ~ 300 \"a");
    assert_eq!(buffer.errors(), [TokenError::BadNumber, TokenError::Tilde, TokenError::Rejected, TokenError::NoMatch]);
    assert_eq!(buffer.kinds(), [TokenKind::Int, TokenKind::Int, TokenKind::Text]);
    let diagnostic: TokenDiagnostic = buffer.diagnostics()[3].clone();
    let expected: TokenExpected = diagnostic.expected;
    assert_eq!((expected.closer(), diagnostic.span.clone(), diagnostic.at.clone()), (Some("\""), 9..11, 11..11));
    let mut cursor: TokenCursor<'_, '_> = buffer.cursor();
    let taken: TokenTaken<'_, '_> = cursor.bump().unwrap();
    assert_eq!((taken.clone().text, taken.token()), ("3x", None));
    let unexpected: TokenUnexpected = cursor.expect(TokenKind::Close).unwrap_err();
    assert_eq!(unexpected.to_string(), "expected `}`, found int");

    fn error<T: std::error::Error + Send + Sync + Clone + Eq + 'static>(_: &T) {}
    fn shared<T: Send + Sync + std::fmt::Debug>(_: &T) {}
    error(&diagnostic);
    error(&unexpected);
    shared(&(&buffer, cursor, taken));
}

#[test]
fn blocks_and_an_error_type_of_ones_own() {
    use Block::*;
    let items: Vec<_> = Block::lexer("do a, b\n   c\nd ??").collect();
    let tokens = [Do, Begin, Name, Name, Next, Name, End, Name].map(Ok);
    assert_eq!((&items[..8], &items[8..]), (&tokens[..], &[Err(Message("unexpected `??`".to_owned()))][..]));
}

#[test]
fn functions_with_the_names_of_options() {
    use own::Own::{self, *};
    let tokens: Vec<_> = Own::lexer("19xzaaqa").map(Result::ok).collect();
    assert_eq!(tokens, [Some(Small), None, Some(Early), None, Some(Many), Some(Queue(1)), None]);
}
