//! The example grammars against lexers that were written by hand, each behind a `bump` that is not inlined.

use crate::parser::Parser;
use crate::table::{Table, best, turn};
use crate::{Fallible, inputs};
use lexgen_examples::{full_rust, python};
use ruff_python_ast::token::TokenKind as Ruff;
use rustc_lexer::{LiteralKind, TokenKind as Rustc};
use std::hint::black_box;
use std::ops::Range;
use std::path::PathBuf;

/// Without blanks and comments, as ours are.
fn rustc(source: &str) -> impl Iterator<Item = (Result<Rustc, ()>, Range<usize>)> {
    let mut at: usize = 0;
    rustc_lexer::tokenize(source, rustc_lexer::FrontmatterAllowed::No).filter_map(move |token| {
        let start = at;
        at += token.len as usize;
        let is_blank = matches!(token.kind, Rustc::Whitespace | Rustc::LineComment { .. } | Rustc::BlockComment { .. });
        (!is_blank).then_some((Ok(token.kind), start..at))
    })
}

/// Ruff's lexer keeps its spans to itself.
fn ruff(source: &str) -> impl Iterator<Item = (Result<Ruff, ()>, Range<usize>)> {
    let mut lexer = ruff_python_parser::lexer::lex(source, ruff_python_parser::Mode::Module);
    let kinds = std::iter::from_fn(move || Some(lexer.next_token()).filter(|&kind| kind != Ruff::EndOfFile));
    kinds.filter(|kind| !matches!(kind, Ruff::Comment | Ruff::NonLogicalNewline)).map(|kind| (Ok(kind), 0..0))
}

#[inline(never)]
fn count<T, E>(lexer: impl Iterator<Item = (Result<T, E>, Range<usize>)>) -> u64 {
    let (mut parser, mut count) = (Parser::new(lexer), 0);
    while black_box(&parser.token).is_some() {
        count += 1;
        parser.bump();
    }
    count
}

pub fn run(inputs: &[inputs::Input], folders: &[PathBuf], rounds: usize) -> Fallible<()> {
    let mut table = Table::new(&["MB/s", "their MB/s", "ratio", "their tokens / ours"]);
    let mut texts: Vec<(String, String)> = inputs
        .iter()
        .filter(|input| input.grammar.name == "rust" && input.texts.len() == 1)
        .map(|input| (input.name.clone(), input.texts[0].clone()))
        .collect();
    texts.extend(inputs::ending_in(folders, "py")?);
    for (name, text) in &texts {
        let (peer, mut field) = match name.ends_with(".py") {
            true => {
                ("Ruff", [(0, turn(|| count(python::Token::lexer(text).spanned()))), (1, turn(|| count(ruff(text))))])
            }
            false => (
                "rustc",
                [(0, turn(|| count(full_rust::Token::lexer(text).spanned()))), (1, turn(|| count(rustc(text))))],
            ),
        };
        let tokens = field.each_mut().map(|(_, turn)| turn().1 as f64);
        let [ours, theirs] = best(name, rounds, field)?.map(|seconds| text.len() as f64 / 1e6 / seconds);
        table.row(&format!("{name}, against {peer}"), &[ours, theirs, ours / theirs, tokens[1] / tokens[0]]);
    }
    Ok(())
}

/// For `scripts/compare-tokenizers.py`: a line of JSON for each file, in the kinds of `full_rust.lex`.
pub fn print_rustc_tokens() -> Fallible<()> {
    let kind = |kind: Rustc| match kind {
        Rustc::Ident | Rustc::RawIdent | Rustc::UnknownPrefix => "Ident",
        Rustc::Lifetime { .. } | Rustc::RawLifetime => "Lifetime",
        Rustc::Literal { kind: LiteralKind::Int { .. }, .. } => "Int",
        Rustc::Literal { kind: LiteralKind::Float { .. }, .. } => "Float",
        Rustc::Literal { kind: LiteralKind::Char { .. } | LiteralKind::Byte { .. }, .. } => "Char",
        Rustc::Literal { .. } => "Str",
        Rustc::Unknown | Rustc::InvalidIdent => "error",
        _ => "Punct",
    };
    for folder in inputs::crates(["syn", "tokio"])? {
        for path in inputs::rust_files(&folder)? {
            let source = std::fs::read_to_string(&path)?;
            let tokens: Vec<_> =
                rustc(&source).map(|(token, span)| (token.map_or("error", kind), span.start, span.end)).collect();
            println!("{}", serde_json::json!([path, tokens]));
        }
    }
    Ok(())
}
