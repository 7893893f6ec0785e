//! From the text of a `.lex` file to Rust tokens.
//!
//! proc-macro2 does the work, but says only where it failed. We look at that place to name the
//! cause, blank its line out, and try again to find more.

use crate::diagnostic::{Diagnostic, Span};
use lexgen_automata::limits::{Excess, NESTING_CEILING};
use proc_macro2::{TokenStream, TokenTree};

const MOST_ERRORS: usize = 20;

pub(super) fn tokenize(text: &str, nesting: usize) -> Result<TokenStream, Vec<Diagnostic>> {
    let mut text = text.to_owned();
    let mut errors: Vec<Diagnostic> = Vec::new();
    while errors.len() < MOST_ERRORS {
        let at = match text.parse::<TokenStream>() {
            Ok(tokens) if errors.is_empty() => return check_depth(&tokens, nesting).map(|()| tokens),
            Ok(_) => break,
            Err(error) => error.span().byte_range().start.min(text.len()),
        };
        let (error, recoverable) = explain(&text, at);
        // Blanking a line can unbalance brackets that were fine.
        if recoverable || errors.is_empty() {
            errors.push(*error);
        }
        if !recoverable {
            break;
        }
        let start = text[..at].rfind('\n').map_or(0, |newline| newline + 1);
        let end = text[at..].find('\n').map_or(text.len(), |newline| at + newline);
        text.replace_range(start..end, &" ".repeat(end - start));
    }
    Err(errors)
}

/// The cause of the failure at `at`, and whether it is confined to its line.
fn explain(text: &str, at: usize) -> (Box<Diagnostic>, bool) {
    let rest = &text[at..];
    let first = rest.chars().next().unwrap_or(' ');
    let span = Span::new(at, (at + first.len_utf8()).min(text.len()));
    let error = |message: &str| -> Box<Diagnostic> { Diagnostic::syntax(span, message) };
    let line = rest.lines().next().unwrap_or_default();
    match first {
        '“' | '”' | '„' | '‘' | '’' | '«' | '»' => {
            (error("this is a curly quote").help("write the straight quote `\"`; an editor may have replaced it"), true)
        }
        '\'' => {
            (error("text is written in double quotes").help("write \"...\" for text and r\"...\" for a regex"), true)
        }
        '(' | '[' | '{' => {
            let run = rest.bytes().take_while(|byte| b"([{".contains(byte)).count();
            let earlier = text[..at].bytes().rev().take_while(|byte| b"([{".contains(byte)).count();
            let owner = text[..at].rsplit([';', '\n']).next().and_then(|line| line.split_whitespace().next());
            let owner = owner.filter(|word| word.chars().all(char::is_alphanumeric) && !["mode", "let"].contains(word));
            let within = owner.map_or(String::new(), |name| format!(" in the rule `{name}`"));
            let span = Span::new(at - earlier, at - earlier + 1);
            let which = if run + earlier > 1 { "a bracket from here on".to_owned() } else { format!("this `{first}`") };
            (Diagnostic::syntax(span, format!("{which}{within} is never closed")), false)
        }
        ')' | ']' | '}' => (error(&format!("this `{first}` closes nothing")), false),
        '/' if rest.starts_with("/*") => (error("this comment is never closed"), false),
        '\\' => (
            error("a backslash outside a string").help("a regex is written r\"...\", or r#\"...\"# if it holds `\"`"),
            true,
        ),
        _ if rest.trim_start_matches(['b', 'r', '#']).starts_with('"') => {
            let raw = rest.trim_start_matches('b').starts_with('r');
            match bad_escape(line).filter(|_| !raw) {
                Some(escape) => {
                    let span = Span::new(at + escape.start, at + escape.end);
                    let message = format!("`{}` is not an escape of a plain string", &line[escape]);
                    (
                        Diagnostic::syntax(span, message).help("\"...\" is literal text; a regex is written r\"...\""),
                        true,
                    )
                }
                None if line.contains(['“', '”']) => {
                    (error("this string is closed by a curly quote").help("write the straight quote `\"`"), true)
                }
                None if first == 'b' && !line.is_ascii() => {
                    (error("a byte string can hold only ASCII").help("write other bytes as `\\xNN`"), true)
                }
                None => (error("this string is never closed").help("a `\"` may be missing here or further up"), false),
            }
        }
        _ => (error(&format!("the character {first:?} cannot stand here")), true),
    }
}

/// The first escape that Rust rejects in the string that `line` starts with.
fn bad_escape(line: &str) -> Option<std::ops::Range<usize>> {
    let prefix = if line.starts_with('b') { "b" } else { "" };
    let mut chars = line.char_indices().skip(prefix.len() + 1);
    while let Some((at, c)) = chars.next().filter(|&(_, c)| c != '"') {
        if c == '\\' {
            let (next, escaped) = chars.next()?;
            let valid = |end: usize| {
                line.get(at..end).is_some_and(|it| format!("{prefix}\"{it}\"").parse::<TokenStream>().is_ok())
            };
            if !(at + 2..at + 12).any(valid) {
                return Some(at..next + escaped.len_utf8());
            }
        }
    }
    None
}

/// Refuses brackets nested deeper than any limit could allow, before anything recurses on them.
fn check_depth(tokens: &TokenStream, nesting: usize) -> Result<(), Vec<Diagnostic>> {
    let mut open: Vec<proc_macro2::token_stream::IntoIter> = vec![tokens.clone().into_iter()];
    let mut owner: Option<proc_macro2::Ident> = None;
    while let Some(level) = open.last_mut() {
        match level.next() {
            None => drop(open.pop()),
            Some(TokenTree::Ident(ident)) if owner.as_ref().is_none_or(|word| word == "let") => owner = Some(ident),
            Some(TokenTree::Punct(punct)) if punct.as_char() == ';' => owner = None,
            Some(TokenTree::Group(group)) if open.len() > NESTING_CEILING + 2 => {
                let start = group.span_open().byte_range().start;
                let subject = owner.map_or_else(|| "this".to_owned(), |name| format!("`{name}`"));
                return Err(vec![*Diagnostic::limit(Excess::Nesting(nesting), Span::new(start, start + 1), &subject)]);
            }
            Some(TokenTree::Group(group)) => {
                owner = owner.filter(|word| word != "mode");
                open.push(group.stream().into_iter());
            }
            Some(_) => {}
        }
    }
    Ok(())
}
