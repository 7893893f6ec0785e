use lexgen_macro::Lexer;

#[derive(Lexer)]
#[lexer(subpattern again = "(?&again)")]
enum Token {
    #[regex("[z-a]")]
    Backwards,
    #[regex("a*")]
    Empty,
    #[pattern(digit+)]
    Unknown,
    #[pattern("no" !r"two\bwords")]
    Boundary,
    #[token("(", push(Nowhere))]
    Open,
}

// The lexer exists all the same, so that nothing else is reported.
fn main() {
    let _ = Token::lexer("").spanned().next();
}
