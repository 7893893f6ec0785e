//! From a plan to Rust.
//!
//! All that does not depend on the user's own code is written as text, which is far quicker than
//! building tokens in an unoptimized macro. Nothing from a spec enters that text but identifiers
//! and numbers. The user's types and callbacks keep their tokens, and with them their spans.

mod data;
mod direct;
mod engine;
#[cfg(feature = "files")]
pub(crate) mod file;
mod shell;
mod template;
mod user;

pub(crate) use template::ALLOW_CLIPPY;

use crate::machine::Machine;
use crate::plan::{Plan, Tuning};
use crate::spec::Grammar;
use proc_macro2::TokenStream;

/// A scanner, but for the token enum.
pub(crate) struct Code {
    /// The public types and their methods.
    pub(crate) shell: String,
    /// The items that hold the user's types and callbacks.
    pub(crate) user: TokenStream,
    /// The module with the automaton.
    pub(crate) engine: String,
}

pub(crate) fn scanner(grammar: &Grammar, machine: &Machine, plan: &Plan, tuning: &Tuning) -> Code {
    let mut template = template::Template::new(grammar);
    let engine = engine::module(&mut template, grammar, machine, plan, tuning);
    Code {
        shell: shell::api(&mut template, grammar, &machine.actions),
        user: user::items(&template, grammar, &machine.actions),
        engine,
    }
}

/// The API without a scanner behind it, so that one mistake in a derive gives one error.
pub(crate) fn stub(grammar: &Grammar) -> Option<Code> {
    let mut hollow = grammar.clone();
    hollow.options.backend = crate::spec::Backend::Table;
    hollow.options.limits = crate::Limits::default();
    hollow.eof = None;
    let machine = Machine::build(
        &hollow,
        Vec::new(),
        crate::automata::nfa::Alphabet::Bytes,
        crate::automata::subset::Identity::Important,
    )
    .ok()?;
    let tuning = Tuning::default();
    Some(scanner(&hollow, &machine, &Plan::new(&hollow, &machine, &tuning)?, &tuning))
}
