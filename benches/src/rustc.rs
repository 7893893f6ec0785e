//! The complete Rust lexer of the examples against rustc's own, on the sources of syn and tokio.

use crate::{Fallible, inputs};
use lexgen_examples::full_rust::Token;
use rustc_lexer::TokenKind::{BlockComment, LineComment, Whitespace};
use std::ops::Range;

/// rustc's lexer gives punctuation one character at a time.
fn ours(source: &str) -> Fallible<Vec<Range<usize>>> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    for (token, span) in Token::lexer(source).spanned() {
        match token.map_err(|error| format!("{error} at {span:?}"))? {
            Token::Punct => spans.extend(span.map(|at| at..at + 1)),
            _ => spans.push(span),
        }
    }
    Ok(spans)
}

fn theirs(source: &str) -> Vec<Range<usize>> {
    let (mut spans, mut at): (Vec<Range<usize>>, usize) = (Vec::new(), 0);
    for token in rustc_lexer::tokenize(source, rustc_lexer::FrontmatterAllowed::No) {
        let length = token.len as usize;
        at += length;
        spans.extend(
            (!matches!(token.kind, Whitespace | LineComment { .. } | BlockComment { .. })).then_some(at - length..at),
        );
    }
    spans
}

pub fn run() -> Fallible<()> {
    let (mut files, mut tokens): (usize, usize) = (0, 0);
    for folder in inputs::crates(["syn", "tokio"])? {
        for path in inputs::rust_files(&folder)? {
            let source = std::fs::read_to_string(&path)?;
            let (found, expected) =
                (ours(&source).map_err(|error| format!("{}: {error}", path.display()))?, theirs(&source));
            if found != expected {
                return Err(
                    format!("{}: {:?}", path.display(), found.iter().zip(&expected).find(|(a, b)| a != b)).into()
                );
            }
            (files, tokens) = (files + 1, tokens + expected.len());
        }
    }
    println!("all {tokens} tokens of {files} files agree");
    Ok(())
}
