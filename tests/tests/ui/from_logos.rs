use lexgen_macro::Lexer;

#[derive(Lexer)]
#[logos(skip " ")]
#[lexer(source = [u8])]
#[lexer(crate = my::logos)]
#[lexer(export_dir = "graphs")]
enum Token {
    #[regex(" +", logos::skip)]
    Blank,
    #[token("a")]
    A,
    #[end]
    End,
}

fn main() {}
