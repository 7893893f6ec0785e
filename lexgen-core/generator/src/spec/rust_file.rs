//! Finds a derive in a Rust file, so that the tools can read it.

use super::cursor::Places;
use super::scope::{Scope, Site};
use super::tokens::tokenize;
use super::{Grammar, derive, logos, plain, words};
use crate::diagnostic::{Diagnostic, Fallible, Severity, suggest};
use lexgen_automata::limits::Limits;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use std::path::Path;
use syn::DeriveInput;

/// The grammar of the enum named `wanted`, or of the only one that has the derive.
pub(crate) fn read(
    path: &Path,
    text: &str,
    wanted: Option<&str>,
    limits: Limits,
) -> Result<(Grammar, Vec<Diagnostic>), Vec<Diagnostic>> {
    let mut found: Vec<DeriveInput> = Vec::new();
    collect(tokenize(text, limits.nesting)?, &mut found);
    let read = |input: &DeriveInput| {
        if derives(input, "Lexer") {
            let start = input.ident.span().start();
            let site = Site { file: path.to_owned(), line: start.line - 1, column: start.column };
            derive::read(input, &Places::Rust, Scope::of_rust_file(site, text), limits)
        } else {
            logos::read(input, &Places::Rust, limits)
        }
    };
    pick(&found, wanted).and_then(read).map_err(|error| vec![*error])
}

fn pick<'a>(found: &'a [DeriveInput], wanted: Option<&str>) -> Fallible<&'a DeriveInput> {
    let names: Vec<String> = found.iter().map(|input| plain(&input.ident)).collect();
    let fitting: Vec<&DeriveInput> =
        found.iter().filter(|input| wanted.is_none_or(|wanted| plain(&input.ident) == wanted)).collect();
    let usage = |message: String| Diagnostic::new(Severity::Error, "usage", message);
    let error = match (&fitting[..], wanted) {
        ([only], _) => return Ok(only),
        ([], Some(name)) if !found.is_empty() => usage(format!("no enum named `{name}` has `#[derive(Lexer)]`")).help(
            suggest(name, names.iter().map(String::as_str))
                .unwrap_or_else(|| format!("these have it: {}", names.join(", "))),
        ),
        ([], _) => usage("no enum in this file has `#[derive(Lexer)]`".to_owned())
            .help("an enum that a macro writes cannot be read"),
        (_, Some(name)) => usage(format!("several enums are named `{name}`")).help("copy one into a file of its own"),
        (_, None) => usage("several enums in this file have `#[derive(Lexer)]`".to_owned())
            .help(format!("pick one, as with `--enum {}`", names[0])),
    };
    Err(fitting.iter().fold(error, |error, input| error.label(Places::Rust.of(input.ident.span()), "")))
}

/// Goes by tokens, into modules and functions, so that mistakes elsewhere in the file do no harm.
fn collect(stream: TokenStream, found: &mut Vec<DeriveInput>) {
    let mut item: Vec<TokenTree> = Vec::new();
    for token in stream {
        item.push(token.clone());
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                let is_enum = item.iter().any(|token| matches!(token, TokenTree::Ident(word) if word == "enum"));
                match is_enum.then(|| syn::parse2::<DeriveInput>(item.iter().cloned().collect()).ok()).flatten() {
                    Some(input) => {
                        found.extend(Some(input).filter(|input| derives(input, "Lexer") || derives(input, "Logos")))
                    }
                    None => collect(group.stream(), found),
                }
                item.clear();
            }
            // An inner attribute belongs to no item.
            TokenTree::Group(_) if item.len() == 3 && item[1].to_string() == "!" => item.clear(),
            TokenTree::Punct(punct) if punct.as_char() == ';' => item.clear(),
            _ => {}
        }
    }
}

fn derives(input: &DeriveInput, name: &str) -> bool {
    let is_derive = |words: &Vec<String>| words.iter().take(3).any(|word| word == "derive" || word == "cfg_attr");
    input
        .attrs
        .iter()
        .map(|attribute| words(attribute.to_token_stream()))
        .filter(is_derive)
        .flatten()
        .any(|word| word == name)
}
