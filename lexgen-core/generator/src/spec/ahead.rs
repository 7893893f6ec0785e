//! What has to be known of a whole spec before its first statement is read.

use super::{ends_statement, plain, words};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

#[derive(Default)]
pub(super) struct Ahead {
    /// The named patterns that have parameters. After any other name, a `(` starts the next part of a sequence.
    pub(super) with_parameters: Vec<String>,
    /// Whether a pattern or a parameter is named `when`. That word then starts no condition on flags.
    pub(super) defines_when: bool,
    /// The words that follow `mode`, among which are the names of all modes.
    pub(super) modes: Vec<String>,
}

/// The name that these tokens start to define, and those of its parameters.
fn defined_names(tokens: &[TokenTree]) -> Vec<String> {
    match tokens {
        [TokenTree::Ident(name), TokenTree::Group(parameters), ..] if parameters.delimiter() != Delimiter::Brace => {
            [vec![name.to_string()], words(parameters.stream())].concat()
        }
        // In a derive, a block of escapes may stand in parentheses.
        [first, ..] => words(first.clone().into()).into_iter().take(1).collect(),
        [] => Vec::new(),
    }
}

impl Ahead {
    pub(super) fn of(tokens: TokenStream) -> Self {
        let mut ahead = Self::default();
        ahead.read(tokens);
        ahead
    }

    fn read(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        for (at, token) in tokens.iter().enumerate() {
            let rest = &tokens[at + 1..];
            if matches!(token, TokenTree::Ident(word) if word == "let" || word == "subpattern" || word == "escapes") {
                self.defines_when |= defined_names(rest).iter().any(|name| name.trim_start_matches("r#") == "when");
            }
            match (token, rest) {
                (TokenTree::Group(group), _) => self.read(group.stream()),
                (TokenTree::Ident(word), [TokenTree::Ident(name), TokenTree::Group(_), ..])
                    if word == "let" || word == "subpattern" =>
                {
                    self.with_parameters.push(plain(name));
                }
                (TokenTree::Ident(word), [TokenTree::Group(names), ..]) if word == "mode" => {
                    self.modes.extend(words(names.stream()))
                }
                (TokenTree::Ident(word), _) if word == "mode" => {
                    self.modes.extend(words(rest.iter().take_while(|token| !ends_statement(token)).cloned().collect()));
                }
                _ => {}
            }
        }
    }
}
