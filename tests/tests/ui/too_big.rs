use lexgen_macro::Lexer;

#[derive(Lexer)]
#[lexer(limit(states = 1000))]
enum Token {
    #[token("x")]
    Small,
    #[regex("[ab]*a[ab]{30}")]
    Big,
}

fn main() {}
