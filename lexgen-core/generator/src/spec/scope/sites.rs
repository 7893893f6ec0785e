//! Where a derive stands. Rust tells a macro so from 1.88 on. For older compilers and for rust-analyzer, the enum is
//! searched for in the package.

use super::files::{File, Files};
use super::items::{self, Item};
use super::tokens::{Token, levels};
use crate::spec::plain;
use std::path::PathBuf;
use std::rc::Rc;

/// Where a derive stands.
pub struct Site {
    /// The Rust file.
    pub file: PathBuf,
    /// The line, counted from 0.
    pub line: usize,
    /// The characters before the derive in that line.
    pub column: usize,
}

/// What an enum can be recognized by.
pub(super) struct Likeness {
    name: String,
    variants: Vec<String>,
}

/// An enum in the package that has the right name.
struct Namesake {
    file: Rc<File>,
    /// The offset of the enum's name.
    offset: usize,
    has_the_variants: bool,
    has_the_clue: bool,
}

impl Site {
    pub(super) fn offset_in(&self, text: &str) -> usize {
        let body = text.trim_start_matches('\u{FEFF}');
        let line_start: usize = body.split_inclusive('\n').take(self.line).map(str::len).sum();
        let before: usize = body[line_start..].chars().take(self.column).map(char::len_utf8).sum();
        text.len() - body.len() + line_start + before
    }
}

impl Likeness {
    pub(super) fn of(input: &syn::DeriveInput) -> Self {
        let variants = match &input.data {
            syn::Data::Enum(data) => data.variants.iter().map(|variant| plain(&variant.ident)).collect(),
            _ => Vec::new(),
        };
        Self { name: plain(&input.ident), variants }
    }

    /// The files and offsets of the enums that fit best. `clue` is some text of the enum's attributes.
    ///
    /// An editor expands what has not been saved yet, so an enum that lacks either the variants or the clue is second best.
    pub(super) fn sites(&self, files: &Files, clue: &str) -> Vec<(Rc<File>, usize)> {
        let mut namesakes: Vec<Namesake> = Vec::new();
        for file in files.sources().into_iter().filter(|file| file.text.contains(&self.name)) {
            let all_items = levels(file.tokens()).into_iter().flat_map(items::of);
            namesakes.extend(all_items.filter_map(|item| self.namesake(&file, &item, clue)));
        }
        let rank = |namesake: &Namesake| (namesake.has_the_clue, namesake.has_the_variants);
        let best = namesakes.iter().map(rank).max().filter(|&best| best != (false, false));
        namesakes.into_iter().filter(|one| Some(rank(one)) == best).map(|one| (one.file, one.offset)).collect()
    }

    fn namesake(&self, file: &Rc<File>, item: &Item, clue: &str) -> Option<Namesake> {
        let is_head = |pair: &&[Token]| pair[0].word() == Some("enum") && pair[1].word() == Some(&self.name);
        let (offset, text) = (item.tokens().windows(2).find(is_head)?[1].span.start, &file.text[item.span()]);
        let pieces = item.body()?.split(|token| token.is_sign(','));
        let written: Vec<&str> = pieces.filter_map(|piece| piece.iter().find_map(Token::word)).collect();
        // A derive is not given the variants that a `cfg` leaves out.
        let has_the_variants = (written.len() == self.variants.len() || text.contains("cfg"))
            && self.variants.iter().all(|variant| written.contains(&variant.as_str()));
        Some(Namesake { file: file.clone(), offset, has_the_variants, has_the_clue: text.contains(clue) })
    }
}
