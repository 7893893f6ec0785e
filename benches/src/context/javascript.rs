//! `javascript.lex` for logos. The variants are in the same order.

use logos::Logos;
use std::ops::Range;

#[derive(Logos, Clone, Copy)]
#[logos(subpattern unicode = r"\\u([0-9a-fA-F]{4}|\{[0-9a-fA-F]+\})", subpattern digits = r"[0-9][0-9_]*")]
#[logos(skip r"[\s\x{FEFF}]+", skip r"//[^\r\n\x{2028}\x{2029}]*", skip r"/\*([^*]|\*+[^*/])*\*+/")]
pub enum Token {
    #[regex(
        "await|break|case|catch|class|const|continue|debugger|default|delete|do|else|export|extends|finally|for",
        priority = 9
    )]
    #[regex(
        "function|if|import|in|instanceof|new|return|switch|throw|try|typeof|var|void|while|with|yield",
        priority = 9
    )]
    Keyword,
    #[regex("this|super|null|true|false", priority = 9)]
    Value,
    #[regex(r"#?([\p{ID_Start}$_]|(?&unicode))([\p{ID_Continue}$\x{200C}\x{200D}]|(?&unicode))*")]
    Name,
    #[regex(r"((?&digits)(\.(?&digits)?)?|\.(?&digits))([eE][+-]?(?&digits))?|(?&digits)n|0[xXoObB][0-9a-fA-F_]+n?")]
    Number,
    #[regex(r#"'([^'\\\r\n]|\\(\r\n|(?s:.)))*'|"([^"\\\r\n]|\\(\r\n|(?s:.)))*""#)]
    String,
    Regex,
    #[regex(r"([-+*/%&|^<>]|\*\*|<<|>>>?|&&|\|\||\?\?)=?|[=!](==?)?|=>|\.\.\.|[~?:.,;]")]
    #[token("?", |lex| lex.bump(usize::from(matches!(lex.remainder().as_bytes(), [b'.', next, ..] if !next.is_ascii_digit()))), priority = 9)]
    Operator,
    #[regex(r"\+\+|--")]
    Step,
    #[regex(r"[(\[]")]
    Open,
    #[regex(r"[)\]]")]
    Close,
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("`")]
    TemplateStart,
    Chunk,
    HoleStart,
    TemplateEnd,
}

#[derive(Logos, Clone, Copy)]
enum InTemplate {
    #[regex(r"([^`\\$]|\\(?s:.))+|\$")]
    Chunk,
    #[token("${")]
    Hole,
    #[token("`")]
    End,
}

#[derive(Logos)]
#[logos(subpattern part = r"\\[^\r\n]|\[([^\]\\\r\n]|\\[^\r\n])*\]")]
enum Literal {
    #[regex(r"/([^/*\\\[\r\n]|(?&part))([^/\\\[\r\n]|(?&part))*/[a-z]*")]
    Regex,
}

pub fn tokens(text: &str) -> impl Iterator<Item = (Result<Token, ()>, Range<usize>)> {
    use Token::*;
    // For each open template or hole, whether it is a template.
    let (mut lexer, mut open, mut after_operand) = (Token::lexer(text), Vec::<bool>::new(), false);
    std::iter::from_fn(move || {
        let mut token = if open.last() == Some(&true) {
            let mut inner = lexer.clone().morph::<InTemplate>();
            let token = inner.next()?.map(|token| [Chunk, HoleStart, TemplateEnd][token as usize]);
            lexer = inner.morph();
            token
        } else {
            lexer.next()?
        };
        match token {
            Ok(Operator) if !after_operand && lexer.slice().starts_with('/') => {
                let mut literal = Literal::lexer(&text[lexer.span().start..]);
                if let Some(Ok(Literal::Regex)) = literal.next() {
                    lexer.bump(literal.span().len() - lexer.span().len());
                    token = Ok(Regex);
                }
            }
            Ok(TemplateStart) => open.push(true),
            Ok(HoleStart) => open.push(false),
            Ok(LBrace) if !open.is_empty() => open.push(false),
            Ok(RBrace | TemplateEnd) => _ = open.pop(),
            _ => {}
        }
        after_operand =
            matches!(token, Ok(Name | Value | Number | String | Regex | TemplateEnd | Close | RBrace | Step));
        Some((token, lexer.span()))
    })
}
