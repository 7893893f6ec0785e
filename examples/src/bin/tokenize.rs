//! `tokenize LANGUAGE FILE` prints the span, the kind and the text of each token.

use lexgen_examples::{c, full_rust, go, javascript, json, lua, python, rust, shell};
use std::fmt::Debug;
use std::io::{self, Write};
use std::ops::Range;
use std::process::ExitCode;

fn print(source: &str, tokens: impl Iterator<Item = (impl Debug, Range<usize>)>) -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    for (token, span) in tokens {
        writeln!(out, "{span:?}\t{token:?}\t{:?}", &source[span.clone()])?;
    }
    out.flush()
}

fn tokenize(arguments: &[String]) -> io::Result<()> {
    let usage = || io::Error::other("usage: tokenize json|c|rust|full-rust|python|javascript|go|lua|shell FILE");
    let [language, path] = arguments else { return Err(usage()) };
    let source = std::fs::read_to_string(path)?;
    let source = source.strip_prefix('\u{FEFF}').unwrap_or(&source);
    match language.as_str() {
        "json" => print(source, json::Token::lexer(source).spanned()),
        "c" => print(source, c::Token::lexer(source).spanned()),
        "rust" => print(source, rust::Token::lexer(source).spanned()),
        "full-rust" => print(source, full_rust::Token::lexer(source).spanned()),
        "python" => print(source, python::Token::lexer(source).spanned()),
        "javascript" => print(source, javascript::Token::lexer(source).spanned()),
        "go" => print(source, go::Token::lexer(source).spanned()),
        "lua" => print(source, lua::Token::lexer(source).spanned()),
        "shell" => print(source, shell::Token::lexer(source).spanned()),
        _ => Err(usage()),
    }
}

fn main() -> ExitCode {
    match tokenize(&std::env::args().skip(1).collect::<Vec<String>>()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
