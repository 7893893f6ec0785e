//! The tokens. The buffer, its cursor and the lexical errors with their messages are all derived from them.

use super::names::{Names, Symbol};
use lexgen_macro::Lexer;
use std::str::Chars;

/// A token. Messages list what was expected in the order of these variants.
#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(buffer, recover, extras = Names<'s>, skip r"\s+", skip r"//[^\n]*")]
// Without this rule, `12px` would be an integer and a name, and the parser would complain about the name.
#[lexer(error(BadNumber = r"[0-9]+[A-Za-z_][A-Za-z0-9_]*", describe = "malformed number", as(Int)))]
pub enum Token {
    #[token("let")]
    Let,
    #[regex("[A-Za-z_][A-Za-z0-9_]*", |lex| lex.extras.intern(lex.slice()))]
    Name(Symbol),
    #[regex("[0-9]+", |lex| lex.slice().parse().ok(), describe = "integer")]
    Int(u32),
    // The pattern lists the valid escapes, so that `recover` can point at any other and say what would fit.
    #[regex(r#""([^"\\\r\n]|\\[nt"\\])*""#, |lex| decode(lex.slice()), describe = "string")]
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

/// The value of a string literal. This cannot fail, since the pattern has checked the quotes and the escapes.
fn decode(literal: &str) -> String {
    let mut characters: Chars = literal[1..literal.len() - 1].chars();
    let mut value: String = String::with_capacity(literal.len());
    while let Some(character) = characters.next() {
        let escaped: Option<char> = if character == '\\' { characters.next() } else { None };
        value.push(match escaped {
            Some('n') => '\n',
            Some('t') => '\t',
            Some(quote_or_backslash) => quote_or_backslash,
            None => character,
        });
    }
    value
}
