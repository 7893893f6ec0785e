//! Whether two specs tokenize every input alike.

mod search;

use super::refusal;
use super::run::run;
use crate::check::texts::Symbols;
use crate::diagnostic::quoted;
use crate::files::{Error, Spec};
use search::{MOST_CONFIGURATIONS, shortest_difference};
use std::fmt;

/// The outcome of [`diff`]. `Display` gives it in words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// `None` if the rules yield the same tokens, with the same spans, on every input.
    pub difference: Option<Difference>,
    /// Tokens whose callbacks or payloads are not written alike in the two specs. What that code
    /// does is out of reach, so the scanners may differ even if their rules do not.
    pub unlike_code: Vec<String>,
    /// Whether either spec has callbacks. They are taken to accept their tokens as they are.
    pub has_callbacks: bool,
}

/// An input that two specs read differently.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// A shortest text on which they part, after the text that leads into its mode.
    pub input: Vec<u8>,
    /// The tokens of the old spec.
    pub old: String,
    /// The tokens of the new spec.
    pub new: String,
    /// Whether the tokens of `input` are the same, and only the modes that they leave open are not.
    pub only_modes: bool,
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.difference {
            Some(Difference { input, old, new, only_modes }) => {
                let how = if *only_modes { "change modes differently on" } else { "differ on" };
                writeln!(f, "the specs {how} {}\n  old: {old}\n  new: {new}", quoted(input))?;
            }
            None if self.unlike_code.is_empty() => writeln!(f, "the specs tokenize every input alike")?,
            None => writeln!(f, "the rules match alike, but the answer is out of reach")?,
        }
        if !self.unlike_code.is_empty() {
            writeln!(
                f,
                "the callbacks or payloads of {} differ, and Rust code cannot be compared",
                self.unlike_code.join(", ")
            )?;
        } else if self.has_callbacks {
            writeln!(f, "callbacks were not run; they are written alike, but what they call is out of reach")?;
        }
        Ok(())
    }
}

/// Compares what two specs yield: the names and spans of tokens and errors, and their changes of
/// mode. The names of modes, and the way that skipped text is cut up, do not count.
///
/// # Errors
/// If one scans text and the other bytes, or if the search is past its budget.
pub fn diff(old: &Spec, new: &Spec) -> Result<Comparison, Error> {
    let text = super::scans_text(old);
    if text != super::scans_text(new) {
        return Err(refusal("usage", "one spec scans text and the other bytes", None));
    }
    let symbols = Symbols::of(&[&old.compiled.machine, &new.compiled.machine], text);
    let input = shortest_difference([old, new], &symbols).map_err(|_| {
        refusal("limit", format!("comparing these specs takes more than {MOST_CONFIGURATIONS} configurations"), None)
    })?;
    let mut difference: Option<Difference> = None;
    if let Some(input) = input {
        let readings = |input: &[u8]| -> Result<Difference, Error> {
            let (old, new) = (reading(old, input)?, reading(new, input)?);
            Ok(Difference { input: input.to_vec(), only_modes: old.0 == new.0, old: old.1, new: new.1 })
        };
        let found = readings(&input)?;
        // A different change of mode usually shows in the tokens one character later.
        let longer = symbols
            .examples
            .iter()
            .filter(|_| found.only_modes)
            .filter_map(|symbol| readings(&[&input[..], symbol].concat()).ok());
        difference = Some(longer.into_iter().find(|longer| !longer.only_modes).unwrap_or(found));
    }
    let code = [old, new].map(code);
    let mut unlike_code: Vec<String> = (0..2)
        .flat_map(|side| {
            code[side].iter().filter(|it| !code[1 - side].contains(it)).map(|it| it.0.clone()).collect::<Vec<_>>()
        })
        .collect();
    unlike_code.sort();
    unlike_code.dedup();
    let has_callbacks =
        [old, new].iter().any(|spec| spec.compiled.grammar.rules.iter().any(|rule| rule.callback.is_some()));
    Ok(Comparison { difference, unlike_code, has_callbacks })
}

/// The name of a token, or `None` for an error, and its span.
type Found = (Option<String>, std::ops::Range<usize>);

/// The tokens of `input`, and the same in words.
fn reading(spec: &Spec, input: &[u8]) -> Result<(Vec<Found>, String), Error> {
    let mut scan = run(spec, input)?;
    let tokens: Vec<_> = scan.by_ref().map(|token| (token.kind, token.span)).collect();
    let word =
        |(kind, span): &Found| format!("{} {}", kind.as_deref().unwrap_or("error"), quoted(&input[span.clone()]));
    let mut words =
        if tokens.is_empty() { "no tokens".to_owned() } else { tokens.iter().map(word).collect::<Vec<_>>().join(", ") };
    words.extend(scan.open_mode().map(|(mode, _)| format!(", then mode {mode}")));
    Ok((tokens, words))
}

/// The code of each token that has any.
fn code(spec: &Spec) -> Vec<(String, String)> {
    let grammar = &spec.compiled.grammar;
    let of = |rule: &crate::spec::Rule| -> Option<(String, String)> {
        let payload = rule.variant.and_then(|variant| grammar.variants[variant.index()].payload.as_ref());
        let code: String = payload.into_iter().chain(&rule.callback).map(|code| format!("{code};")).collect();
        (!code.is_empty()).then(|| (grammar.variant_name(rule.variant), code))
    };
    grammar.rules.iter().filter_map(of).collect()
}
