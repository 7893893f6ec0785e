//! Turns a flex scanner into a `.lex` file.
//!
//! flex reads bytes, and among matches of one length takes the earliest rule. So the result sets
//! `utf8 = false`, and has priorities where our own way to break a tie would differ.

mod action;
mod c;
mod give_back;
mod pattern;
mod sections;
mod shared;
mod trailing;
mod write;

use super::names::identifier;
use super::{Import, ranges, ties, warning};
use lexgen_automata::limits::Limits;
use lexgen_generator::interface::grammar::raw_literal;
use lexgen_generator::{Diagnostic, Error, Spec};
use regex_syntax::hir::HirKind;

/// The one text that a regex matches, if there is just one.
fn only_text(regex: &str) -> Option<Vec<u8>> {
    let hir = regex_syntax::ParserBuilder::new().unicode(false).utf8(false).build().parse(regex).ok()?;
    if let HirKind::Literal(text) = hir.kind() { Some(text.0.to_vec()).filter(|_| !regex.contains("(?")) } else { None }
}

/// A regex as a pattern: a name, plain text or a raw byte string.
fn literal(regex: &str) -> String {
    let name = regex.strip_prefix("(?&").and_then(|rest| rest.strip_suffix(')')).filter(|name| !name.contains(')'));
    let text =
        only_text(regex).filter(|text| text.is_ascii()).map(|text| format!("{:?}", String::from_utf8_lossy(&text)));
    if let Some(short) = name.map(str::to_owned).or(text) {
        return short;
    }
    format!("b{}", raw_literal(&ranges::respell(regex)))
}

/// Translates definitions, patterns, start conditions, `BEGIN`, the state stack and `return TOKEN`.
/// Any other action is marked in the spec, and reported. `name` is what diagnostics call the file.
///
/// ```
/// let import = lexgen_core::toolbox::import_flex("scanner.l", b"%%\n[0-9]+ return NUMBER;\n", Default::default())?;
/// assert!(import.spec.contains(r#"NUMBER = br"[0-9]+""#) && import.warnings.is_empty());
/// # Ok::<(), lexgen_core::Error>(())
/// ```
///
/// # Errors
/// If it is not a flex scanner, or if the result is past a limit.
pub fn import_flex(name: &str, bytes: &[u8], limits: Limits) -> Result<Import, Error> {
    // flex takes bytes as they are, so a file in a code page is read as Latin-1 and loses nothing.
    let (source, latin) = super::source(name, bytes, limits)?;
    let mut warnings: Vec<Diagnostic> = Vec::new();
    let faulty = |errors: Vec<Diagnostic>| Error::faulty(name, &source, errors);
    let mut scanner = sections::read(&source, latin, limits, &mut warnings).map_err(faulty)?;
    let definitions = c::Definitions::new(&scanner.code);
    let (effects, shared) = shared::read_actions(&scanner, &source, &definitions);
    give_back::translate(&mut scanner, &effects, limits);
    let pieces = trailing::untangle(&scanner, limits, &mut warnings).map_err(|error| faulty(vec![*error]))?;
    let mut draft = write::Draft::new(&source, &scanner);
    draft.mark_common_code(&definitions, &shared, &mut warnings);
    draft.add_rules(&effects, pieces, &mut warnings);
    let compile = |text: String| Spec::from_bytes(&format!("{name} (translated)"), text.as_bytes(), limits);
    let priorities = ties::priorities(&compile(draft.text(&[]))?, &draft.ranks());
    if draft.has_split_rule() {
        draft.drop_losers(&compile(draft.text(&priorities))?);
    }
    let (spec, [exact, inexact]) = (draft.text(&priorities), draft.counts);
    warnings.sort_by_key(Diagnostic::start);
    warnings.dedup();
    Ok(Import { spec, warnings, source, exact, inexact })
}
