//! chumsky reads tokens with spans, which a buffer's cursor gives one by one.

use crate::{Token, TokenBuffer, TokenCursor};
use chumsky::input::{Stream, ValueInput};
use chumsky::prelude::*;
use std::iter;
use std::ops::Range;

fn sum<'a, I: ValueInput<'a, Token = Token, Span = SimpleSpan>>() -> impl Parser<'a, I, f64, extra::Err<Rich<'a, Token>>>
{
    recursive(|sum| {
        let atom =
            select! { Token::Number(value) => value }.or(sum.delimited_by(just(Token::Open), just(Token::Close)));
        let product = atom.clone().foldl(just(Token::Star).ignore_then(atom).repeated(), |a, b| a * b);
        product.clone().foldl(just(Token::Plus).ignore_then(product).repeated(), |a, b| a + b)
    })
}

/// The value of `source`, or the spans of all its lexical errors, or else those of its syntax errors.
pub fn evaluate(source: &str) -> Result<f64, Vec<Range<usize>>> {
    let buffer: TokenBuffer = Token::buffer(source);
    // Text that starts no token is left out of the buffer, so the parser alone would accept `1 $ + 2`.
    if !buffer.diagnostics().is_empty() {
        return Err(buffer.diagnostics().iter().map(|diagnostic| diagnostic.span.clone()).collect());
    }
    let mut cursor: TokenCursor = buffer.cursor();
    let tokens = iter::from_fn(|| cursor.bump())
        .map(|taken| (taken.token().unwrap_or(Token::Error), SimpleSpan::from(taken.span)));
    let input = Stream::from_iter(tokens).map(SimpleSpan::from(source.len()..source.len()), |pair: (_, _)| pair);
    sum().parse(input).into_result().map_err(|errors| errors.iter().map(|error| error.span().into_range()).collect())
}

#[test]
fn values_and_errors() {
    assert_eq!(evaluate("2 * (3 + 4) + 1"), Ok(15.0));
    assert_eq!(evaluate("1 $ + 2 ?"), Err(vec![2..3, 8..9]));
    assert_eq!(evaluate("10 + * 2").unwrap_err().first(), Some(&(5..6)));
    assert_eq!(evaluate("(10 + 2").unwrap_err().first(), Some(&(7..7)));
}
