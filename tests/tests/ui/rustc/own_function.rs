#![deny(deprecated)]
use lexgen_macro::Lexer;

fn up_to(most: &'static str) -> impl Fn(&mut TokenLexer<'_>) -> bool {
    move |lex| lex.slice() <= most
}

#[derive(Lexer)]
enum Token {
    #[regex("[0-9]", up_to("5"))]
    Called,
    #[regex("[a-z]", callback = up_to("m"))]
    Function,
    #[token("#", up_to = "\n")]
    Option,
}

fn main() {}
