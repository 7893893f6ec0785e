//! The automata, opened to the user. Each command of the `lexgen` binary is a function here.

mod diff;
mod drawing;
mod explain;
mod flex;
mod graph;
pub mod lang;
mod report;
mod run;
mod trace;

pub use crate::check::notes::notes;
pub use diff::{Comparison, Difference, diff};
pub use drawing::Format;
pub use explain::explain;
pub use flex::{Import, import_flex};
pub use graph::{GraphOptions, Stage, graph, sizes};
pub use report::report;
pub use run::{Run, Token, run};
pub use trace::trace;

use crate::diagnostic::{Diagnostic, Severity, suggest};
use crate::files::{Error, Spec};
use crate::ids::{ModeId, RuleId};
use crate::spec::MAIN;

/// Whether the spec scans text, as opposed to bytes.
pub fn scans_text(spec: &Spec) -> bool {
    spec.compiled.grammar.options.text
}

/// An error that has no place in a text.
fn refusal(code: &'static str, message: impl Into<String>, help: Option<String>) -> Error {
    let mut diagnostic = *Diagnostic::new(Severity::Error, code, message);
    diagnostic.help = help;
    Error::faulty("", "", vec![diagnostic])
}

fn require_text(spec: &Spec, input: &[u8]) -> Result<(), Error> {
    match std::str::from_utf8(input) {
        Err(error) if scans_text(spec) => {
            Err(refusal("encoding", format!("the input is not UTF-8 at byte {}", error.valid_up_to()), None))
        }
        _ => Ok(()),
    }
}

/// The mode of this name, or `Main`.
fn find_mode(spec: &Spec, name: Option<&str>) -> Result<ModeId, Error> {
    let grammar = &spec.compiled.grammar;
    let names: Vec<String> = (0..grammar.modes.len()).map(|mode| grammar.mode_name(ModeId::new(mode))).collect();
    let Some(name) = name else { return Ok(MAIN) };
    let unknown =
        || refusal("usage", format!("the spec has no mode `{name}`"), suggest(name, names.iter().map(String::as_str)));
    names.iter().position(|known| known == name).map(ModeId::new).ok_or_else(unknown)
}

/// The line of the spec on which a rule stands.
fn line_of(spec: &Spec, rule: RuleId) -> usize {
    1 + spec.text()[..spec.compiled.grammar.rule(rule).span.start].matches('\n').count()
}
