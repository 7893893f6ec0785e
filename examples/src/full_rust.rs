//! All of Rust's tokens: nested comments, raw strings, lifetimes against characters, `1..2`, `1.foo()`.

use lexgen_macro::Lexer;

/// A token of Rust. Comments, doc comments included, are skipped.
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(subpattern name = r"[\p{XID_Start}_]\p{XID_Continue}*")]
#[lexer(subpattern digits = r"[0-9][0-9_]*", subpattern exponent = r"[eE][+-]?_*(?&digits)")]
#[lexer(subpattern escape = r"\\(u\{[0-9a-fA-F_]*\}|x[0-9a-fA-F]{2}|[^\n])")]
#[lexer(skip r"\p{Pattern_White_Space}+", skip r"//[^\n]*", skip r"\A#![^\[\n][^\n]*")]
#[lexer(skip(r"/\*", push(Comment), mode(Main, Comment)))]
#[lexer(skip(r"\*/", pop, mode = Comment), skip(r"[^*/]+|[*/]", mode = Comment))]
pub enum Token<'s> {
    /// A strict or reserved keyword.
    #[regex("as|async|await|break|const|continue|crate|dyn|else|enum|extern|false|fn|for|if|impl|in|let|loop")]
    #[regex("match|mod|move|mut|pub|ref|return|self|Self|static|struct|super|trait|true|type|unsafe|use|where|while")]
    #[regex("abstract|become|box|do|final|gen|macro|override|priv|try|typeof|unsized|virtual|yield")]
    Keyword,
    /// An identifier, without its `r#`.
    #[pattern(name)]
    #[pattern("r#" name, |lex| &lex.slice()[2..])]
    Ident(&'s str),
    /// A lifetime or a label. `'a'` is longer, and so is a character.
    #[pattern("'" "r#"? name)]
    Lifetime,
    /// A character or a byte.
    #[pattern("b"? "'" (r"[^'\\\n]" | escape) "'" name?)]
    Char,
    /// A string of any kind.
    #[pattern(r#"[bc]?"([^"\\]|\\(?s:.))*""# name?)]
    #[regex(r#"[bc]?r#*""#, close_raw_string)]
    Str,
    /// An integer. A suffix does not start like an exponent.
    #[pattern((digits | r"0[box][0-9a-fA-F_]*") (name - (r"[eE_]" any*))?)]
    Int,
    /// A float. `1.` is one, unless a range, a field or a method follows.
    #[pattern(digits ("." digits exponent? | exponent) name?)]
    #[pattern(digits ".", not_followed_by(r"[._\p{XID_Start}]"))]
    Float,
    /// Punctuation or a bracket.
    #[regex(r"[-+*/%^!&|=<>]=?|<<=?|>>=?|&&|\|\||\.\.[.=]?|::|[-=]>|[@.,;:#$?~(){}\[\]]")]
    Punct,
}

/// The hashes that close a raw string have to be as many as opened it, which no automaton can count.
fn close_raw_string<'s>(lex: &mut TokenLexer<'s>) -> bool {
    let closing = format!("\"{}", "#".repeat(lex.slice().matches('#').count()));
    let end = lex.remainder().find(&closing).map(|at| at + closing.len());
    lex.bump(end.unwrap_or(lex.remainder().len()));
    end.is_some()
}
