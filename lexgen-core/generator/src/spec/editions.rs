//! The name `gen`, which is a keyword in the edition of the macros, and a name like any other before edition 2024.
//!
//! A token that the user has written is read by the user's edition. A token that a macro makes from text is read by the macro's.
//! So where the user's names have passed through text, `gen` becomes `r#gen`, which is the same name in every edition.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};

pub(crate) const NEW_KEYWORD: &str = "gen";

/// `name`, in a spelling that no edition takes for a keyword.
pub(super) fn name_for_any_edition(name: Ident) -> Ident {
    if name == NEW_KEYWORD { Ident::new_raw(NEW_KEYWORD, name.span()) } else { name }
}

/// The same for each name and lifetime among `tokens`.
pub(crate) fn names_for_any_edition(tokens: TokenStream) -> TokenStream {
    let respell = |token: TokenTree| -> TokenTree {
        match token {
            TokenTree::Ident(name) => name_for_any_edition(name).into(),
            TokenTree::Group(group) => Group::new(group.delimiter(), names_for_any_edition(group.stream())).into(),
            other => other,
        }
    };
    tokens.into_iter().map(respell).collect()
}
