#[derive(lexgen_macro::Lexer)]
#[lexer(owned)]
enum Token {
    #[token("a")]
    A,
}

fn keep_a_slice(mut lexer: TokenOwned) -> &'static str {
    lexer.with(|lex| lex.source())
}

fn put_in_a_short_source(lexer: &mut TokenOwned, short: &str) {
    lexer.with(|lex| *lex = Token::lexer(short));
}

fn swap(one: &mut TokenOwned, other: &mut TokenOwned) {
    one.with(|first| other.with(|second| std::mem::swap(first, second)));
}

fn main() {}
