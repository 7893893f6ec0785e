//! A calculator: tokens with payloads, and a parser that climbs precedences.

use lexgen_macro::Lexer;
use std::iter::Peekable;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip r"\s+")]
enum Token {
    #[regex(r"[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?", |lex| lex.slice().parse().ok())]
    Number(f64),
    #[regex(r"[-+*/^]", |lex| lex.slice().chars().next())]
    Operator(char),
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[eof]
    End,
}

/// Parsing recurses on brackets and signs.
const DEEPEST: usize = 200;

type Tokens<'s> = Peekable<TokenSpanned<'s>>;

/// The value of an arithmetic expression, or what is wrong with it and at which byte.
pub fn evaluate(source: &str) -> Result<f64, String> {
    let mut tokens = Token::lexer(source).spanned().peekable();
    let value = expression(&mut tokens, 0, 0)?;
    expect(&mut tokens, Token::End, "an operator").map(|()| value)
}

fn take(tokens: &mut Tokens) -> Result<(Token, usize), String> {
    let (token, span) = tokens.next().ok_or("unexpected end")?;
    Ok((token.map_err(|error| format!("{error} at byte {}", span.start))?, span.start))
}

fn expect(tokens: &mut Tokens, wanted: Token, name: &str) -> Result<(), String> {
    let (token, at) = take(tokens)?;
    if token == wanted { Ok(()) } else { Err(format!("expected {name} at byte {at}")) }
}

fn expression(tokens: &mut Tokens, weakest: u8, depth: usize) -> Result<f64, String> {
    let mut left = match take(tokens)? {
        (_, at) if depth > DEEPEST => return Err(format!("nested too deeply at byte {at}")),
        (Token::Number(value), _) => value,
        (Token::Operator('-'), _) => -expression(tokens, 3, depth + 1)?,
        (Token::Open, _) => {
            let value = expression(tokens, 0, depth + 1)?;
            expect(tokens, Token::Close, "`)`").map(|()| value)?
        }
        (_, at) => return Err(format!("expected a number at byte {at}")),
    };
    while let Some(&(Ok(Token::Operator(sign)), _)) = tokens.peek() {
        let (strength, apply): (u8, fn(f64, f64) -> f64) = match sign {
            '+' => (1, |a, b| a + b),
            '-' => (1, |a, b| a - b),
            '*' => (2, |a, b| a * b),
            '/' => (2, |a, b| a / b),
            _ => (3, f64::powf),
        };
        if strength < weakest {
            break;
        }
        tokens.next();
        left = apply(left, expression(tokens, strength + u8::from(sign != '^'), depth + 1)?);
    }
    Ok(left)
}
