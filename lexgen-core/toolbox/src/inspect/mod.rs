//! The tools that look at a spec: they run, explain, draw and compare it.

mod causes;
pub(super) mod diff;
pub(super) mod explain;
pub(super) mod flags;
pub(super) mod graph;
pub(super) mod interpreter;
pub(super) mod notes;
mod page;
mod paths;
pub(super) mod plan;
pub(super) mod report;
pub(super) mod run;
pub(super) mod trace;
mod values;

use lexgen_generator::interface::Inspect;
use lexgen_generator::interface::grammar::{MAIN, ModeId, RuleId};
use lexgen_generator::interface::text::{refusal, suggest};
use lexgen_generator::{Error, Spec, part_at};
use lexgen_runtime::lexer::lines::{Counting, Lines};

/// Whether the spec scans text, as opposed to bytes.
pub fn scans_text(spec: &Spec) -> bool {
    spec.compiled().grammar.options.text
}

/// Whether the spec's scanner has `diagnostic`, as it does with `recover`, `buffer` or an `error` rule.
pub fn has_diagnostics(spec: &Spec) -> bool {
    spec.compiled().grammar.has_diagnostics()
}

pub(super) fn require_text(spec: &Spec, input: &[u8]) -> Result<(), Error> {
    match std::str::from_utf8(input) {
        Err(error) if scans_text(spec) => {
            Err(refusal("encoding", format!("the input is not UTF-8 at byte {}", error.valid_up_to()), None))
        }
        _ => Ok(()),
    }
}

/// The mode of this name, or `Main`.
fn find_mode(spec: &Spec, name: Option<&str>) -> Result<ModeId, Error> {
    let grammar = &spec.compiled().grammar;
    let names: Vec<String> = (0..grammar.modes.len()).map(|mode| grammar.mode_name(ModeId::new(mode))).collect();
    let Some(name) = name else { return Ok(MAIN) };
    let unknown =
        || refusal("usage", format!("the spec has no mode `{name}`"), suggest(name, names.iter().map(String::as_str)));
    names.iter().position(|known| known == name).map(ModeId::new).ok_or_else(unknown)
}

/// The line of its file on which a rule stands.
fn line_of(spec: &Spec, rule: RuleId) -> usize {
    let mut lines = Lines::START;
    let offset = spec.compiled().grammar.rule(rule).span.start;
    let part = part_at(spec.name(), spec.text(), offset);
    1 + lines.locate(part.text.as_bytes(), offset - part.start, Counting::TEXT).line
}
