//! The options that carry a token on past its match: `until`, `nested` and `up_to`.

use super::builder::Builder;
use super::cursor::Cursor;
use super::{Closer, Piece, plain};
use crate::diagnostic::{Diagnostic, Fallible};
use proc_macro2::{Delimiter, TokenTree};

impl Builder {
    /// Reads the arguments of the option `word`.
    pub(super) fn closer(&self, word: &str, cursor: &mut Cursor) -> Fallible<Closer> {
        let mut closer =
            Closer { ends: Vec::new(), open: Vec::new(), escape: Vec::new(), stops_before: word == "up_to" };
        if closer.stops_before {
            while closer.ends.is_empty() || cursor.eat('|') {
                closer.ends.push(vec![Piece::Text(self.delimiter(cursor)?)]);
            }
            return Ok(closer);
        }
        let is_escape =
            |cursor: &Cursor| cursor.word(0).is_some_and(|word| word == "escape") && cursor.is_punct(1, '=');
        if word == "nested" {
            closer.open = self.pieces(cursor)?;
            if !cursor.eat(',') || cursor.is_done() || is_escape(cursor) {
                return Err(Diagnostic::syntax(cursor.last_span(), "`nested` takes what opens, and what closes"));
            }
        }
        closer.ends.push(self.pieces(cursor)?);
        if cursor.eat(',') && !cursor.is_done() {
            if !is_escape(cursor) {
                return Err(cursor
                    .expected("`escape = \"...\"`")
                    .help("the parts of a delimiter follow each other without commas"));
            }
            cursor.at += 2;
            closer.escape = self.delimiter(cursor)?;
            cursor.eat(',');
        }
        Ok(closer)
    }

    /// A sequence of strings and groups.
    fn pieces(&self, cursor: &mut Cursor) -> Fallible<Vec<Piece>> {
        let mut pieces: Vec<Piece> = Vec::new();
        let group = |cursor: &mut Cursor| cursor.ident("a group").map(|(name, span)| (plain(&name), span));
        while pieces.is_empty() || !(cursor.is_done() || cursor.is_punct(0, ',')) {
            pieces.push(match cursor.peek(0) {
                Some(TokenTree::Ident(word)) if word == "closing" && cursor.is_group(1, Delimiter::Parenthesis) => {
                    cursor.at += 1;
                    cursor.argument(group).map(|(name, span)| Piece::Closing(name, span))?
                }
                Some(TokenTree::Ident(_)) => group(cursor).map(|(name, span)| Piece::Group(name, span))?,
                Some(TokenTree::Literal(_)) => Piece::Text(self.delimiter(cursor)?),
                _ => return Err(cursor.expected("a string or the name of a group")),
            });
        }
        Ok(pieces)
    }

    /// A string of a delimiter.
    fn delimiter(&self, cursor: &mut Cursor) -> Fallible<Vec<u8>> {
        let (text, is_raw) = cursor.string()?;
        let fault = match std::str::from_utf8(&text.bytes) {
            _ if text.bytes.is_empty() => "a delimiter cannot be empty",
            Ok(written)
                if is_raw && regex_syntax::escape(written).replace("\\#", "#").replace("\\-", "-") != written =>
            {
                "a delimiter is literal text, not a regex: write it as \"...\""
            }
            Err(_) if self.grammar.options.text => {
                "this delimiter is not UTF-8: to scan bytes, set `utf8 = false` before it"
            }
            _ => return Ok(text.bytes),
        };
        Err(Diagnostic::syntax(cursor.last_span(), fault))
    }
}
