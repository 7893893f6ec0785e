//! The rule option `class`, which tells an editor how to colour a token.

use super::cursor::Cursor;
use crate::diagnostic::{Diagnostic, Fallible, suggest};

/// The classes that a token can have. They are the types of semantic tokens in the Language Server Protocol.
pub const CLASSES: &[&str] = &[
    "namespace",
    "type",
    "class",
    "enum",
    "interface",
    "struct",
    "typeParameter",
    "parameter",
    "variable",
    "property",
    "enumMember",
    "event",
    "function",
    "method",
    "macro",
    "keyword",
    "modifier",
    "comment",
    "string",
    "number",
    "regexp",
    "operator",
    "decorator",
    "label",
];

/// One of [`CLASSES`], or `None` for plain text.
pub type Class = Option<&'static str>;

/// Reads `= keyword` or `= none`.
pub(super) fn read(cursor: &mut Cursor) -> Fallible<Class> {
    cursor.expect('=')?;
    let (word, span) =
        cursor.ident("a class").map_err(|error| error.help("write a bare word, as in `class = keyword`"))?;
    let word = super::plain(&word);
    let class = CLASSES.iter().copied().find(|&class| class == word);
    if class.is_none() && word != "none" {
        let all = || format!("the classes are {}, and none", CLASSES.join(", "));
        return Err(Diagnostic::syntax(span, format!("there is no class `{word}`"))
            .help(suggest(&word, CLASSES.iter().copied()).unwrap_or_else(all)));
    }
    Ok(class)
}
