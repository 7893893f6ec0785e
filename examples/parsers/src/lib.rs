//! Sums and products of numbers, parsed in four ways, a syntax tree that loses nothing, and a whole front end.

pub mod by_hand;
pub mod front_end;
pub mod lossless;
pub mod with_chumsky;
pub mod with_lalrpop;
pub mod with_winnow;

use lexgen_macro::Lexer;

/// The tokens that the four parsers share.
#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip r"\s+", buffer, peek)]
pub enum Token {
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    Number(f64),
    #[token("+")]
    Plus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    /// Has no rule. It stands for an error where a parser wants a token.
    Error,
}
