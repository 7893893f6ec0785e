//! A calculator: tokens with payloads, and a parser that climbs precedences.

use lexgen_macro::Lexer;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip r"\s+", kinds, peek)]
enum Token {
    #[regex(r"[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?", radix = 10)]
    Number(f64),
    #[regex(r"[-+*/^]", map = str::parse)]
    Operator(char),
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

/// Parsing recurses on brackets and signs.
const DEEPEST: usize = 200;

/// The value of an arithmetic expression, or what is wrong with it and at which byte.
pub fn evaluate(source: &str) -> Result<f64, String> {
    let lexer = &mut Token::lexer(source);
    let value = expression(lexer, 0, 0)?;
    if lexer.next().is_none() { Ok(value) } else { Err(fault(lexer, "expected an operator")) }
}

fn fault(lexer: &TokenLexer, message: impl std::fmt::Display) -> String {
    format!("{message} at byte {}", lexer.span().start)
}

fn expression(lexer: &mut TokenLexer, weakest: u8, depth: usize) -> Result<f64, String> {
    let mut left = match lexer.next().transpose().map_err(|error| fault(lexer, error))? {
        _ if depth > DEEPEST => return Err(fault(lexer, "nested too deeply")),
        Some(Token::Number(value)) => value,
        Some(Token::Operator('-')) => -expression(lexer, 3, depth + 1)?,
        Some(Token::Open) => match (expression(lexer, 0, depth + 1)?, lexer.next()) {
            (value, Some(Ok(Token::Close))) => value,
            _ => return Err(fault(lexer, format!("expected {}", TokenKind::Close))),
        },
        _ => return Err(fault(lexer, format!("expected a {}", TokenKind::Number))),
    };
    while let Some(&Ok(Token::Operator(sign))) = lexer.peek() {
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
        lexer.next();
        left = apply(left, expression(lexer, strength + u8::from(sign != '^'), depth + 1)?);
    }
    Ok(left)
}
