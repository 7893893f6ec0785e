//! chumsky reads a stream of tokens with spans.

use crate::Token;
use chumsky::input::{Stream, ValueInput};
use chumsky::prelude::*;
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

/// The value of `source`, or the spans of what is wrong with it.
pub fn evaluate(source: &str) -> Result<f64, Vec<Range<usize>>> {
    let tokens =
        Token::lexer(source).spanned().map(|(token, span)| (token.unwrap_or(Token::Error), SimpleSpan::from(span)));
    let input = Stream::from_iter(tokens).map(SimpleSpan::from(source.len()..source.len()), |pair: (_, _)| pair);
    sum().parse(input).into_result().map_err(|errors| errors.iter().map(|error| error.span().into_range()).collect())
}

#[test]
fn values_and_errors() {
    assert_eq!(evaluate("2 * (3 + 4) + 1"), Ok(15.0));
    assert_eq!(evaluate("1 + $").unwrap_err().first(), Some(&(4..5)));
}
