use lexgen_macro::Lexer;

#[derive(Lexer)]
#[lexer(backend = "goto")]
#[lexer(extra = u8)]
enum Token {
    #[token('a')]
    Character,
    #[token("b", priorty = 2)]
    Misspelled,
    #[token("c", until("x"), until("y"))]
    Twice,
    #[token("d")]
    Pair(u8, u8),
    #[regex]
    Bare,
}

#[derive(Lexer)]
struct NoEnum;

#[derive(Lexer)]
enum Generic<'a, 'b> {
    #[token("a")]
    A(&'a str),
    B(&'b str),
}

#[derive(Lexer)]
enum NoRules {}

fn main() {}
