//! winnow reads a buffer's slice of kinds as it is. Its offsets are then indexes, by which the buffer gives the rest.

use crate::{Token, TokenBuffer, TokenKind as Kind};
use std::ops::Range;
use winnow::combinator::{alt, cut_err, delimited, preceded, repeat};
use winnow::error::{ContextError, ErrMode};
use winnow::prelude::*;
use winnow::stream::{LocatingSlice, Stateful};
use winnow::token::one_of;

type Input<'b, 's> = Stateful<LocatingSlice<&'b [Kind]>, &'b TokenBuffer<'s>>;

/// With this, a kind is the parser for one token of that kind.
impl<'b, 's> Parser<Input<'b, 's>, Kind, ErrMode<ContextError>> for Kind {
    fn parse_next(&mut self, input: &mut Input<'b, 's>) -> ModalResult<Kind> {
        one_of(|next: Kind| next == *self).parse_next(input)
    }
}

fn sum(input: &mut Input) -> ModalResult<f64> {
    let first: f64 = product(input)?;
    repeat(0.., preceded(Kind::Plus, cut_err(product))).fold(|| first, |a, b| a + b).parse_next(input)
}

fn product(input: &mut Input) -> ModalResult<f64> {
    let first: f64 = atom(input)?;
    repeat(0.., preceded(Kind::Star, cut_err(atom))).fold(|| first, |a, b| a * b).parse_next(input)
}

fn atom(input: &mut Input) -> ModalResult<f64> {
    let buffer: &TokenBuffer = input.state;
    let number = Kind::Number.span().verify_map(|indexes: Range<usize>| match buffer.token(indexes.start) {
        Some(Token::Number(value)) => Some(value),
        _ => None,
    });
    alt((number, delimited(Kind::Open, cut_err(sum), cut_err(Kind::Close)))).parse_next(input)
}

/// The value of `source`, or the span of its first lexical error, or else that of its first syntax error.
pub fn evaluate(source: &str) -> Result<f64, Range<usize>> {
    let buffer: TokenBuffer = Token::buffer(source);
    // Text that starts no token is left out of the buffer, so the parser alone would accept `1 $ + 2`.
    if let Some(diagnostic) = buffer.diagnostics().first() {
        return Err(diagnostic.span.clone());
    }
    let input: Input = Stateful { input: LocatingSlice::new(buffer.kinds()), state: &buffer };
    sum.parse(input).map_err(|error| {
        let index: usize = error.offset();
        if index < buffer.len() { buffer.span(index) } else { source.len()..source.len() }
    })
}

#[test]
fn values_and_errors() {
    assert_eq!(evaluate("2 * (3 + 4) + 1"), Ok(15.0));
    assert_eq!(evaluate("1 $ + 2"), Err(2..3));
    assert_eq!(evaluate("10 + * 2"), Err(5..6));
    assert_eq!(evaluate("(10 + 2"), Err(7..7));
}
