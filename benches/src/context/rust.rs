//! `full_rust.lex` for logos. The variants are in the same order.

use logos::{FilterResult, Lexer, Logos};
use std::ops::Range;

#[derive(Logos, Clone, Copy)]
#[logos(subpattern name = r"[\p{XID_Start}_]\p{XID_Continue}*", subpattern digits = r"[0-9][0-9_]*")]
#[logos(subpattern exponent = r"[eE][+-]?_*(?&digits)", skip r"\p{Pattern_White_Space}+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
pub enum Token {
    #[regex(
        "as|async|await|break|const|continue|crate|dyn|else|enum|extern|false|fn|for|if|impl|in|let|loop",
        priority = 9
    )]
    #[regex(
        "match|mod|move|mut|pub|ref|return|self|Self|static|struct|super|trait|true|type|unsafe|use|where|while",
        priority = 9
    )]
    #[regex("abstract|become|box|do|final|gen|macro|override|priv|try|typeof|unsized|virtual|yield", priority = 9)]
    Keyword,
    #[regex("(r#)?(?&name)")]
    Ident,
    #[regex("'(r#)?(?&name)")]
    Lifetime,
    #[regex(r"b?'([^'\\\n]|\\(u\{[0-9a-fA-F_]*\}|x[0-9a-fA-F]{2}|[^\n]))'(?&name)?")]
    Char,
    #[regex(r#"[bc]?"([^"\\]|\\(?s:.))*"(?&name)?"#)]
    #[regex(r#"[bc]?r#*""#, raw_string)]
    Str,
    #[regex(r"((?&digits)|0[box][0-9a-fA-F_]*)([\p{XID_Start}--eE]\p{XID_Continue}*)?")]
    Int,
    #[regex(r"(?&digits)(\.(?&digits)(?&exponent)?|(?&exponent))(?&name)?")]
    Float,
    #[regex(r"[-+*/%^!&|=<>]=?|<<=?|>>=?|&&|\|\||\.\.[.=]?|::|[-=]>|[@.,;:#$?~(){}\[\]]")]
    #[token("/*", comment)]
    Punct,
}

fn raw_string(lex: &mut Lexer<Token>) -> bool {
    let (hashes, rest) = (lex.slice().trim_matches(|c| c != '#'), lex.remainder());
    let end = rest
        .match_indices('"')
        .find(|&(at, _)| rest[at + 1..].starts_with(hashes))
        .map(|(at, _)| at + 1 + hashes.len());
    lex.bump(end.unwrap_or(rest.len()));
    end.is_some()
}

fn comment(lex: &mut Lexer<Token>) -> FilterResult<(), ()> {
    let (rest, mut at, mut depth) = (lex.remainder().as_bytes(), 0, 1);
    while depth > 0 && at < rest.len() {
        (at, depth) = match rest[at..] {
            [b'*', b'/', ..] => (at + 2, depth - 1),
            [b'/', b'*', ..] => (at + 2, depth + 1),
            _ => (at + 1, depth),
        };
    }
    lex.bump(at);
    if depth == 0 { FilterResult::Skip } else { FilterResult::Error(()) }
}

pub fn tokens(text: &str) -> impl Iterator<Item = (Result<Token, ()>, Range<usize>)> {
    let mut lexer = Token::lexer(text);
    std::iter::from_fn(move || {
        let mut token = lexer.next()?;
        // logos has no lookahead, so `1.` is made here.
        if let (Ok(Token::Int), Some(rest)) = (token, lexer.remainder().strip_prefix('.')) {
            let is_decimal = lexer.slice().bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
            if is_decimal && !rest.starts_with(|c: char| c == '.' || c == '_' || c.is_alphabetic()) {
                lexer.bump(1);
                token = Ok(Token::Float);
            }
        }
        Some((token, lexer.span()))
    })
}
