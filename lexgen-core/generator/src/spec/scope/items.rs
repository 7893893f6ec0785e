//! Rust items as plain tokens: what each defines or imports. A full parser would be one more thing for every user to compile.

use crate::spec::{ends_statement, is_punct, plain, words};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The tokens of an item or a statement, up to its `;` or its `{ ... }`.
#[derive(Clone)]
pub(super) struct Item(Vec<TokenTree>);

/// One name that a `use` line brings in.
pub(super) struct Import {
    /// The path of the module that it comes from.
    pub(super) from: Vec<String>,
    /// Its name there, or `*`.
    pub(super) original: String,
    /// Its name here, or `*`.
    pub(super) name: String,
}

impl Import {
    pub(super) fn is_glob(&self) -> bool {
        self.name == "*"
    }
}

pub(super) fn of(tokens: TokenStream) -> Vec<Item> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    tokens.split_inclusive(ends_statement).map(|tokens| Item(tokens.to_vec())).collect()
}

impl Item {
    /// Whether the item gives `name` to something that can be called.
    pub(super) fn defines_function(&self, name: &str) -> bool {
        ["fn", "const", "static"].iter().any(|keyword| self.name_after(keyword).is_some_and(|own| own == name))
    }

    pub(super) fn module_name(&self) -> Option<String> {
        self.name_after("mod")
    }

    pub(super) fn is_public(&self) -> bool {
        self.position("pub").is_some()
    }

    /// Whether the functions in the item's body are methods, which a bare name does not reach.
    pub(super) fn holds_methods(&self) -> bool {
        self.position("fn").is_none() && (self.position("impl").is_some() || self.position("trait").is_some())
    }

    /// What stands between the braces that end the item.
    pub(super) fn body(&self) -> Option<TokenStream> {
        match self.0.last()? {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group.stream()),
            _ => None,
        }
    }

    pub(super) fn has_word(&self, word: &str) -> bool {
        has_word(self.0.iter().cloned().collect(), word)
    }

    /// What stands in the brackets, of any kind, that hold `word`.
    pub(super) fn around(&self, word: &str) -> Option<TokenStream> {
        self.0.iter().find_map(|token| match token {
            TokenTree::Group(group) if has_word(group.stream(), word) => Some(group.stream()),
            _ => None,
        })
    }

    pub(super) fn imports(&self) -> Vec<Import> {
        let mut imports: Vec<Import> = Vec::new();
        if let Some(at) = self.position("use") {
            use_tree(&self.0[at + 1..], Vec::new(), &mut imports);
        }
        imports
    }

    fn position(&self, keyword: &str) -> Option<usize> {
        self.0.iter().position(|token| matches!(token, TokenTree::Ident(word) if word == keyword))
    }

    fn name_after(&self, keyword: &str) -> Option<String> {
        match self.0.get(self.position(keyword)? + 1)? {
            TokenTree::Ident(name) => Some(plain(name)),
            _ => None,
        }
    }
}

/// Adds what a tree such as `a::{b as c, d::*}` brings in, below the module `path`.
fn use_tree(tokens: &[TokenTree], mut path: Vec<String>, imports: &mut Vec<Import>) {
    let mut alias: Option<String> = None;
    for (at, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => {
                let inner: Vec<TokenTree> = group.stream().into_iter().collect();
                for branch in inner.split(|token| is_punct(Some(token), ',')).filter(|branch| !branch.is_empty()) {
                    use_tree(branch, path.clone(), imports);
                }
                return;
            }
            TokenTree::Ident(word) if word == "as" => {
                alias = words(tokens[at + 1..].iter().cloned().collect()).pop();
                break;
            }
            TokenTree::Ident(word) => path.push(plain(word)),
            star if is_punct(Some(star), '*') => path.push("*".to_owned()),
            _ => {}
        }
    }
    if let Some(original) = path.pop() {
        imports.push(Import { from: path, name: alias.unwrap_or_else(|| original.clone()), original });
    }
}

fn has_word(tokens: TokenStream, word: &str) -> bool {
    words(tokens).iter().any(|own| own == word)
}
