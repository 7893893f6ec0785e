use lexgen_macro::Lexer;

fn length(text: &str) -> usize {
    text.len()
}

#[derive(Lexer)]
enum Token {
    #[regex("[0-9]+", |lex| lex.slice())]
    WrongResult(u64),
    #[regex("[a-z]+", length)]
    WrongArgument(usize),
    #[token("-")]
    NoCallback(Own),
    #[token("+", |_| 1u8)]
    NoPayload,
}

// For a type of the standard library, rustc would quote its source, which not every machine has.
struct Own;

fn main() {}
