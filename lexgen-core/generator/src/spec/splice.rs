//! The tokens of a `.lex` file, with those of each included file in place of its `include`.
//!
//! A token's place has to be its offset in [the whole text](crate::files::parts), and proc-macro2 counts from the start of the
//! text that it is given. So each file is first read alone, to find its mistakes and its own includes. The tokens that are
//! kept come from one more pass over the whole text.

use super::cursor::{Cursor, Places};
use super::include::{Included, Includes, beside, is_include};
use super::tokens::tokenize;
use crate::diagnostic::{Diagnostic, Span};
use crate::files::{decode, parts};
use proc_macro2::{TokenStream, TokenTree};
use std::path::{Path, PathBuf};

/// A file whose end has not been reached yet.
struct OpenFile {
    path: PathBuf,
    cursor: Cursor<'static>,
    /// The offset of its text in the whole text, and the index of its first token among the tokens of that.
    start: usize,
    first_token: usize,
}

/// Moves the errors of a file to their places in the whole text.
fn moved(mut errors: Vec<Diagnostic>, start: usize) -> Vec<Diagnostic> {
    for label in errors.iter_mut().flat_map(|error| &mut error.labels) {
        label.span = label.span.start + start..label.span.end + start;
    }
    errors
}

/// `whole` is the text of the file at `path`. The included files are added to it.
pub(super) fn with_includes(
    path: &Path,
    whole: &mut String,
    includes: &mut Includes,
    nesting: usize,
) -> Result<TokenStream, Vec<Diagnostic>> {
    let mut token_count: usize = 0;
    let mut open_file = |path: PathBuf, tokens: TokenStream, start: usize| {
        let first_token = token_count;
        token_count += tokens.clone().into_iter().count();
        OpenFile { path, cursor: Cursor::new(&Places::File, tokens, Span::default()), start, first_token }
    };
    let own_tokens = tokenize(whole, nesting)?;
    let (mut open, mut kept) = (vec![open_file(path.to_owned(), own_tokens.clone(), 0)], Vec::<usize>::new());
    while let Some(OpenFile { path, cursor, start, first_token }) = open.last_mut() {
        if cursor.is_done() {
            open.pop();
            continue;
        }
        let is_include = is_include(cursor);
        cursor.at += 1;
        if !is_include {
            kept.push(*first_token + cursor.at - 1);
            continue;
        }
        let read = includes.read(cursor, &beside(path)).map_err(|error| moved(vec![*error], *start))?;
        let Some(Included { path, bytes }) = read else { continue };
        let name = path.display().to_string();
        let text = decode::source(&name, &bytes).map_err(|_| {
            let message = format!("{name} is not text in UTF-8, UTF-16 or UTF-32");
            moved(vec![*Diagnostic::error("include", cursor.last_span(), message)], *start)
        })?;
        let start = parts::add(whole, &name, &text);
        open.push(open_file(path, tokenize(&text, nesting).map_err(|errors| moved(errors, start))?, start));
    }
    let all = if includes.paths.is_empty() { own_tokens } else { tokenize(&parts::without_names(whole), nesting)? };
    let all: Vec<TokenTree> = all.into_iter().collect();
    // proc-macro2 works a token's offset out from the nearest earlier one that it has been asked for.
    all.iter().for_each(|token| _ = token.span().byte_range());
    Ok(kept.into_iter().map(|index| all[index].clone()).collect())
}
