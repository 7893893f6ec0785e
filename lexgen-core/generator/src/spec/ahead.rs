//! What has to be known of a whole spec before its first statement is read.

use super::{ends_statement, plain, words};
use proc_macro2::{TokenStream, TokenTree};

#[derive(Default)]
pub(super) struct Ahead {
    /// The named patterns that have parameters. After any other name, a `(` starts the next part of a sequence.
    pub(super) with_parameters: Vec<String>,
    /// The words that follow `mode`, among which are the names of all modes.
    pub(super) modes: Vec<String>,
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
