//! Recursive descent, with one token to peek at, and errors drawn by codespan-reporting.

use crate::{Token, TokenLexer};
use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term;

type Parsed<T> = Result<T, Diagnostic<()>>;

struct Parser<'s> {
    /// Its span is that of `peeked`.
    lexer: TokenLexer<'s>,
    peeked: Option<Token>,
}

impl Parser<'_> {
    fn error(&self, message: impl std::fmt::Display) -> Diagnostic<()> {
        Diagnostic::error().with_message(message).with_label(Label::primary((), self.lexer.span()))
    }

    fn advance(&mut self) -> Parsed<()> {
        self.peeked = self.lexer.next().transpose().map_err(|error| self.error(error))?;
        Ok(())
    }

    fn eat(&mut self, wanted: Token) -> Parsed<bool> {
        if self.peeked == Some(wanted) { self.advance().map(|()| true) } else { Ok(false) }
    }

    fn whole(&mut self) -> Parsed<f64> {
        self.advance()?;
        let value = self.sum()?;
        self.peeked.map_or(Ok(value), |_| Err(self.error("expected an operator")))
    }

    fn sum(&mut self) -> Parsed<f64> {
        let mut value = self.product()?;
        while self.eat(Token::Plus)? {
            value += self.product()?;
        }
        Ok(value)
    }

    fn product(&mut self) -> Parsed<f64> {
        let mut value = self.atom()?;
        while self.eat(Token::Star)? {
            value *= self.atom()?;
        }
        Ok(value)
    }

    fn atom(&mut self) -> Parsed<f64> {
        let open = self.lexer.span();
        if let Some(Token::Number(value)) = self.peeked {
            return self.advance().map(|()| value);
        }
        if !self.eat(Token::Open)? {
            return Err(self.error("expected a number"));
        }
        let value = self.sum()?;
        if self.eat(Token::Close)? {
            Ok(value)
        } else {
            Err(self.error("expected `)`").with_label(Label::secondary((), open).with_message("to close this")))
        }
    }
}

/// The value of `source`, or a report for the user.
pub fn evaluate(source: &str) -> Result<f64, String> {
    Parser { lexer: Token::lexer(source), peeked: None }.whole().map_err(|diagnostic| {
        term::emit_into_string(&term::Config::default(), &SimpleFile::new("input", source), &diagnostic)
            .unwrap_or(diagnostic.message)
    })
}

#[test]
fn values_and_errors() {
    assert_eq!(evaluate("2 * (3 + 4) + 1"), Ok(15.0));
    assert!(evaluate("1 + $").unwrap_err().starts_with("error: unexpected character\n  ┌─ input:1:5"));
    let report = evaluate("(1\n 2").unwrap_err();
    assert!(report.contains("input:2:2") && report.contains("to close this"), "{report}");
}
