//! The tokens. The buffer, its cursor and the lexical errors with their messages are all derived from them.

use lexgen_macro::Lexer;

/// A token. Messages list what was expected in the order of these variants.
#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(buffer, recover, skip r"\s+", skip r"//[^\n]*")]
#[lexer(escapes escape { "\\n" => "\n"; "\\t" => "\t"; r#"\\(?<sign>["\\])"# => sign; })]
// Without this rule, `12px` would be an integer and a name, and the parser would complain about the name.
#[lexer(error(BadNumber = r"[0-9]+[A-Za-z_][A-Za-z0-9_]*", describe = "malformed number", as(Int)))]
pub enum Token {
    #[token("let")]
    Let,
    #[regex("[A-Za-z_][A-Za-z0-9_]*", intern = exact)]
    Name(TokenSymbol),
    #[regex("[0-9]+", radix = 10, describe = "integer")]
    Int(u32),
    // The pattern takes only valid escapes, so that `recover` can point at any other and say what would fit.
    #[regex(r#""(?<body>([^"\\\r\n]|(?&escape))*)""#, from = body, decode = escape, describe = "string")]
    Str(String),
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token(">=")]
    AtLeast,
    #[token(">>")]
    Shift,
    #[token("+")]
    Plus,
    #[token("=")]
    Assign,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
}
