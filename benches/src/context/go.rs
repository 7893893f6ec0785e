//! `go.lex` for logos. The variants are in the same order.

use logos::{Filter, Lexer, Logos};
use std::ops::Range;

/// The extras tell whether the last token can end a statement.
#[derive(Logos, Clone, Copy)]
#[logos(extras = bool, subpattern digits = r"[0-9][0-9_]*", subpattern hex = r"[0-9a-fA-F_]")]
#[logos(skip r"[ \t\r]+", skip(r"//[^\n]*", allow_greedy = true))]
pub enum Token {
    #[token(";")]
    #[token("\n", semicolon)]
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/", semicolon)]
    Semi,
    #[regex(
        "case|chan|const|default|defer|else|for|func|go|goto|if|import|interface|map|package|range|select|struct|switch|type|var",
        priority = 9
    )]
    Keyword,
    #[regex("break|continue|fallthrough|return", priority = 9)]
    Jump,
    #[regex(r"[\p{L}_][\p{L}_\p{Nd}]*")]
    Name,
    #[regex(r"((?&digits)(\.(?&digits)?)?|\.(?&digits))([eE][+-]?(?&digits))?i?")]
    #[regex(r"(0[xX](?&hex)*(\.(?&hex)*)?([pP][+-]?(?&digits))?|0[bBoO][0-7_]+)i?")]
    Number,
    #[regex(r"'([^'\\\n]|\\[^\n][0-9a-fA-F]*)'")]
    Rune,
    #[regex(r#""([^"\\\n]|\\[^\n])*"|`[^`]*`"#)]
    String,
    #[regex(r"([-+*/%&|^<>=!:]|<<|>>|&\^)=?|&&|\|\||<-|\.\.\.|[~.,]")]
    Operator,
    #[regex(r"\+\+|--")]
    Step,
    #[regex(r"[(\[{]")]
    Open,
    #[regex(r"[)\]}]")]
    Close,
}

fn semicolon(lex: &mut Lexer<Token>) -> Filter<()> {
    if lex.extras && lex.slice().bytes().any(|byte| byte == b'\n') { Filter::Emit(()) } else { Filter::Skip }
}

pub fn tokens(text: &str) -> impl Iterator<Item = (Result<Token, ()>, Range<usize>)> {
    let mut lexer = Token::lexer(text);
    std::iter::from_fn(move || {
        let token = lexer.next()?;
        lexer.extras = !matches!(token, Err(()) | Ok(Token::Semi | Token::Keyword | Token::Operator | Token::Open));
        Some((token, lexer.span()))
    })
}
