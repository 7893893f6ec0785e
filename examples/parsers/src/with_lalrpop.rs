//! LALRPOP reads triples of start, token and end.

use crate::{Token, TokenError};
use lalrpop_util::{ParseError, lalrpop_mod};

lalrpop_mod!(
    #[allow(clippy::all)]
    sums
);

/// Why there is no token, and at which byte.
pub type LexicalError = (TokenError, usize);

/// The value of `source`.
pub fn evaluate(source: &str) -> Result<f64, ParseError<usize, Token, LexicalError>> {
    let triples = Token::lexer(source).spanned().map(|(token, span)| match token {
        Ok(token) => Ok((span.start, token, span.end)),
        Err(error) => Err((error, span.start)),
    });
    sums::SumParser::new().parse(triples)
}

#[test]
fn values_and_errors() {
    assert_eq!(evaluate("2 * (3 + 4) + 1"), Ok(15.0));
    assert_eq!(evaluate("1 + $"), Err(ParseError::User { error: (TokenError::NoMatch, 4) }));
    assert!(matches!(evaluate("1 + *"), Err(ParseError::UnrecognizedToken { token: (4, Token::Star, 5), .. })));
}
