//! What has to be known of a whole spec before its first statement is read.

use super::{plain, words};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

#[derive(Default)]
pub(super) struct Ahead {
    /// The named patterns that have parameters. After any other name, a `(` starts the next part of a sequence.
    pub(super) with_parameters: Vec<String>,
    /// The words that follow `mode`, among which are the names of all modes.
    pub(super) modes: Vec<String>,
    /// The words of the `use` lines.
    pub(super) imported: Vec<String>,
}

impl Ahead {
    pub(super) fn read(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let ends_head = |token: &TokenTree| match token {
            TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
            other => other.to_string() == ";",
        };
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
                    self.modes.extend(words(rest.iter().take_while(|token| !ends_head(token)).cloned().collect()));
                }
                (TokenTree::Ident(word), _) if word == "use" => {
                    self.imported
                        .extend(words(rest.iter().take_while(|token| token.to_string() != ";").cloned().collect()));
                }
                _ => {}
            }
        }
    }
}
