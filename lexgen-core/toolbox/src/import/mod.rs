//! Turns the input of other lexer generators into `.lex` files.
//!
//! An importer translates what is certain, and marks the rest with a warning and a `TODO`.

mod antlr;
mod flex;
mod names;
mod ranges;
mod text;
mod ties;

pub use antlr::import_antlr;
pub use flex::import_flex;

use lexgen_automata::limits::Limits;
use lexgen_generator::interface::text::{Span, decode_source, refusal};
use lexgen_generator::{Diagnostic, Error, Severity};

/// The outcome of an import.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The text of the `.lex` file.
    pub spec: String,
    /// What could not be translated. The spans refer to `source`.
    pub warnings: Vec<Diagnostic>,
    /// The original as it was read.
    pub source: String,
    /// How many rules do in the spec just what they did.
    pub exact: usize,
    /// How many need a person. Each has a `TODO` in the spec.
    pub inexact: usize,
}

fn warning(span: Span, message: impl Into<String>) -> Box<Diagnostic> {
    Diagnostic::new(Severity::Warning, "untranslated", message).label(span, "")
}

/// The text of a file, and whether it had to be read as Latin-1.
fn source(name: &str, bytes: &[u8], limits: Limits) -> Result<(String, bool), Error> {
    if bytes.len() > limits.spec_size {
        let help = "raise the limit with `--limit spec_size=N`".to_owned();
        return Err(refusal("limit", format!("{name} is longer than {} bytes", limits.spec_size), Some(help)));
    }
    Ok(match decode_source(name, bytes) {
        Ok(text) => (text, false),
        Err(_) => (bytes.iter().map(|&byte| char::from(byte)).collect::<String>().replace("\r\n", "\n"), true),
    })
}
