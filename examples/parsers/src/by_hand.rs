//! Recursive descent, with one token to peek at, and errors drawn by codespan-reporting.

use crate::{Token, TokenKind as Kind, TokenLexer, TokenSet};
use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term;

type Parsed<T> = Result<T, Diagnostic<()>>;

/// The next token, if it is one of these.
fn eat(lexer: &mut TokenLexer, kinds: impl Into<TokenSet>) -> Option<Token> {
    lexer.peek()?.ok().filter(|token| kinds.into().contains(token.kind())).and_then(|_| lexer.next()?.ok())
}

fn expected(lexer: &mut TokenLexer, kinds: TokenSet) -> Diagnostic<()> {
    let message = if let Some(Err(error)) = lexer.peek() { error.to_string() } else { format!("expected {kinds}") };
    Diagnostic::error().with_message(message).with_label(Label::primary((), lexer.peek_span()))
}

fn sum(lexer: &mut TokenLexer) -> Parsed<f64> {
    let mut value = product(lexer)?;
    while eat(lexer, Kind::Plus).is_some() {
        value += product(lexer)?;
    }
    Ok(value)
}

fn product(lexer: &mut TokenLexer) -> Parsed<f64> {
    let mut value = atom(lexer)?;
    while eat(lexer, Kind::Star).is_some() {
        value *= atom(lexer)?;
    }
    Ok(value)
}

fn atom(lexer: &mut TokenLexer) -> Parsed<f64> {
    const STARTS: TokenSet = TokenSet::new(&[Kind::Number, Kind::Open]);
    if let Token::Number(value) = eat(lexer, STARTS).ok_or_else(|| expected(lexer, STARTS))? {
        return Ok(value);
    }
    let (open, value) = (Label::secondary((), lexer.span()).with_message("to close this"), sum(lexer)?);
    eat(lexer, Kind::Close).map(|_| value).ok_or_else(|| expected(lexer, Kind::Close.into()).with_label(open))
}

/// The value of `source`, or a report for the user.
pub fn evaluate(source: &str) -> Result<f64, String> {
    let lexer = &mut Token::lexer(source);
    let value = sum(lexer);
    let whole = |value| {
        if lexer.peek().is_none() { Ok(value) } else { Err(expected(lexer, TokenSet::new(&[Kind::Plus, Kind::Star]))) }
    };
    value.and_then(whole).map_err(|diagnostic| {
        term::emit_into_string(&term::Config::default(), &SimpleFile::new("input", source), &diagnostic)
            .unwrap_or(diagnostic.message)
    })
}

#[test]
fn values_and_errors() {
    assert_eq!(evaluate("2 * (3 + 4) + 1"), Ok(15.0));
    assert!(evaluate("1 + $").unwrap_err().starts_with("error: unexpected character\n  ┌─ input:1:5"));
    assert!(evaluate("1 +").unwrap_err().starts_with("error: expected number or `(`"));
    let report = evaluate("(1\n 2").unwrap_err();
    assert!(report.contains("input:2:2") && report.contains("to close this"), "{report}");
}
