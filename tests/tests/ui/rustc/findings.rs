#![deny(deprecated)]
use lexgen_macro::Lexer;

#[derive(Lexer)]
#[lexer(subpattern spare = "x")]
enum Token {
    #[regex("[0-9a-f]+")]
    Hex,
    #[regex("[a-z]+")]
    Word,
    #[token("if")]
    If,
    #[token("if")]
    Again,
    #[regex(r"/\*(?s:.)*\*/")]
    Comment,
    #[token("?", mode(Lost))]
    Question,
}

fn main() {}
