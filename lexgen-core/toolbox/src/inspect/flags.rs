//! How the tools take a spec's flags.
//!
//! The tools that only scan run the automata of all rules, as a generated scanner does. Those that explain or translate the
//! automata work on the spec for one setting of the flags.

use super::find_mode;
use lexgen_generator::interface::Inspect;
use lexgen_generator::interface::text::{refusal, suggest};
use lexgen_generator::{Error, Spec};

/// The spec, but the tools scan with these flags on or off, and start in `mode` as if a token had pushed it.
///
/// ```
/// let spec = lexgen_core::Spec::parse("tokens.lex", r#"flags new; Name = r"[a-z]+"; Goto = "goto", when = new;"#)?;
/// let spec = lexgen_core::toolbox::starting_with(spec, &[("new".to_owned(), true)], None)?;
/// assert_eq!(lexgen_core::toolbox::run(&spec, b"goto")?.next().and_then(|token| token.kind).as_deref(), Some("Goto"));
/// # Ok::<(), lexgen_core::Error>(())
/// ```
///
/// # Errors
/// If the spec has no flag or no mode of such a name.
pub fn starting_with(spec: Spec, flags: &[(String, bool)], mode: Option<&str>) -> Result<Spec, Error> {
    let grammar = &spec.compiled().grammar;
    let mut bits = grammar.first_flags();
    for (name, is_on) in flags {
        let bit = grammar.flag_bit(name);
        if bit == 0 {
            let known: Vec<&str> = grammar.flags.iter().map(|flag| flag.name.as_str()).collect();
            let all = (!known.is_empty()).then(|| format!("its flags are {}", known.join(", ")));
            return Err(refusal("usage", format!("the spec has no flag `{name}`"), suggest(name, known).or(all)));
        }
        bits = if *is_on { bits | bit } else { bits & !bit };
    }
    let mode = mode.map(|mode| find_mode(&spec, Some(mode))).transpose()?;
    Ok(spec.starting_with(bits, mode))
}

/// Does `work` on the spec for the flags that a scan starts with.
pub(crate) fn with_fixed_flags<T>(spec: &Spec, work: impl FnOnce(&Spec) -> Result<T, Error>) -> Result<T, Error> {
    let grammar = &spec.compiled().grammar;
    if grammar.flags.is_empty() { work(spec) } else { work(&spec.for_flags(grammar.first_flags())?) }
}
