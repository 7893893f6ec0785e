//! Whether two specs tokenize every input alike.

mod context;
mod flags;
mod search;
mod suspects;
mod values;

use super::interpreter::{Interpreter, Program, Step};
use lexgen_generator::interface::Inspect;
use lexgen_generator::interface::grammar::{Grammar, VariantId, needing};
use lexgen_generator::interface::machine::Symbols;
use lexgen_generator::interface::text::refusal;
use lexgen_generator::{Error, Spec, quoted};
use lexgen_runtime::context::state::Modes as _;
use lexgen_runtime::lexer::host::Fault;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use search::{MOST_CONFIGURATIONS, shortest_difference};
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

/// The outcome of [`diff`]. `Display` gives it in words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// `None` if the rules yield the same tokens, with the same spans, on every input, unless `undecided`
    /// says otherwise.
    pub difference: Option<Difference>,
    /// Tokens whose callbacks or payloads are not written alike in the two specs. What that code
    /// does is out of reach, so the scanners may differ even if their rules do not.
    pub unlike_code: Vec<String>,
    /// Whether either spec has callbacks. They are taken to accept their tokens as they are.
    pub has_callbacks: bool,
    /// If the specs could neither be shown alike nor told apart: the kinds of rule that stand in the way.
    pub undecided: Vec<String>,
}

/// An input that two specs read differently.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// A text on which they part. Without context rules it is a shortest one, after the text that leads into its mode.
    pub input: Vec<u8>,
    /// The tokens of the old spec.
    pub old: String,
    /// The tokens of the new spec.
    pub new: String,
    /// Whether the tokens of `input` are the same, and only the modes that they leave open are not.
    pub only_modes: bool,
    /// The flags that it takes, as `NAME` or `NAME=false`. The others are as in a new lexer.
    pub flags: Vec<String>,
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.difference {
            Some(Difference { input, old, new, only_modes, flags }) => {
                let how = if *only_modes { "change modes differently on" } else { "differ on" };
                writeln!(f, "the specs {how} {}{}\n  old: {old}\n  new: {new}", quoted(input), needing(flags))?;
            }
            None if !self.undecided.is_empty() => writeln!(
                f,
                "the answer is out of reach: the rules are not the same, and specs with {} cannot be compared in full; \
                 no text that was tried shows a difference",
                self.undecided.join(", ")
            )?,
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

/// Compares what two specs yield: the names, spans and values of tokens and errors, and their changes of
/// mode. The names of modes, and the way that skipped text is cut up, do not count.
///
/// # Errors
/// If one scans text and the other bytes, or if the search is past its budget.
pub fn diff(old: &Spec, new: &Spec) -> Result<Comparison, Error> {
    let text = super::scans_text(old);
    if text != super::scans_text(new) {
        return Err(refusal("usage", "one spec scans text and the other bytes", None));
    }
    if [old, new].iter().all(|spec| spec.compiled().grammar.flags.is_empty()) {
        compare(old, new)
    } else {
        flags::diff([old, new])
    }
}

/// Compares specs whose automata ask for no flags.
fn compare(old: &Spec, new: &Spec) -> Result<Comparison, Error> {
    let text = super::scans_text(old);
    let symbols = Symbols::of(&[&old.compiled().machine, &new.compiled().machine], text);
    let programs = [Program::new(old)?, Program::new(new)?];
    let mut rules = [context::rules_of(old.compiled()), context::rules_of(new.compiled())].concat();
    rules.sort_unstable();
    rules.dedup();
    let is_settled = rules.is_empty() || context::are_alike([old.compiled(), new.compiled()], &symbols);
    let too_hard = |_| {
        refusal("limit", format!("comparing these specs takes more than {MOST_CONFIGURATIONS} configurations"), None)
    };
    // Values never steer a scan, so they do not hinder the search for a shortest difference in the tokens.
    let has_context = rules.iter().any(|&rule| rule != values::VALUES);
    let mut input = if has_context { None } else { shortest_difference([old, new], &symbols).map_err(too_hard)? };
    if input.is_none() && !is_settled {
        input =
            suspects::find_difference(&programs, &symbols).or_else(|| context::find_difference(&programs, &symbols));
    }
    let undecided = rules.into_iter().filter(|_| !is_settled && input.is_none()).map(str::to_owned).collect();
    let readings = |input: Vec<u8>| -> Difference {
        let [old, new] = programs.each_ref().map(|program| reading(program, &input));
        Difference {
            only_modes: old.tokens == new.tokens,
            old: old.words(&input),
            new: new.words(&input),
            input,
            flags: Vec::new(),
        }
    };
    let difference = input.map(readings).map(|found| {
        // A different change of mode usually shows in the tokens one character later.
        let longer = symbols
            .examples
            .iter()
            .filter(|_| found.only_modes)
            .map(|symbol| readings([&found.input[..], symbol].concat()));
        longer.into_iter().find(|longer| !longer.only_modes).unwrap_or(found)
    });
    let code = [old, new].map(code);
    let mut unlike_code: Vec<String> = (0..2)
        .flat_map(|side| {
            code[side].iter().filter(|it| !code[1 - side].contains(it)).map(|it| it.0.clone()).collect::<Vec<_>>()
        })
        .collect();
    unlike_code.sort();
    unlike_code.dedup();
    let has_callbacks = [old, new].map(|spec| &spec.compiled().grammar).iter().any(|grammar| {
        grammar.rules.iter().any(|rule| rule.callback.is_some() || !values::functions(grammar, rule).is_empty())
    });
    Ok(Comparison { difference, unlike_code, has_callbacks, undecided })
}

/// The name of a token, or `None` for an error, its span, its fields, and its value.
type Found = (Option<String>, Range<usize>, Vec<(String, Option<Range<usize>>)>, Option<String>);

struct Reading {
    tokens: Vec<Found>,
    open_mode: Option<String>,
}

fn reading(program: &Rc<Program>, input: &[u8]) -> Reading {
    let (grammar, mut scan) = (&program.compiled.grammar, Interpreter::new(program.clone(), input));
    let name = |item: Result<VariantId, Fault>| match item {
        Ok(variant) => Some(grammar.variant_name(Some(variant))),
        Err(Fault::Rule(error)) => Some(format!("error {}", grammar.errors[error as usize].name)),
        Err(_) => None,
    };
    let found =
        |step: Step| Some((name(step.item?), step.span, step.fields, step.value.map(|value| value.to_string())));
    let tokens = scan.by_ref().filter_map(found).collect();
    Reading { tokens, open_mode: scan.modes().opener().map(|_| grammar.mode_name(scan.mode())) }
}

impl Reading {
    fn words(&self, input: &[u8]) -> String {
        let word = |(kind, span, fields, value): &Found| {
            let fields =
                fields.iter().filter_map(|(name, span)| Some(format!(" {name}={}", quoted(&input[span.clone()?]))));
            format!(
                "{} {}{}",
                kind.as_deref().unwrap_or("error"),
                quoted(&input[span.clone()]),
                fields.chain(value.iter().map(|value| format!(" = {value}"))).collect::<String>()
            )
        };
        let words = self.tokens.iter().map(word).reduce(|all, word| format!("{all}, {word}"));
        words.unwrap_or_else(|| "no tokens".to_owned())
            + &self.open_mode.as_ref().map_or(String::new(), |mode| format!(", then mode {mode}"))
    }
}

/// Rust code without regard to its spacing, or to what the source's lifetime is called.
fn spelling(grammar: &Grammar, code: TokenStream) -> String {
    let word = |token: TokenTree| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => spelling(grammar, group.stream()),
        TokenTree::Group(group) => format!("{:?}({}) ", group.delimiter(), spelling(grammar, group.stream())),
        TokenTree::Punct(punct) => punct.to_string(),
        other => format!("{other} "),
    };
    let text: String = code.into_iter().map(word).collect();
    grammar.header.lifetime.as_ref().map_or(text.clone(), |lifetime| text.replace(&format!("{lifetime} "), "'s "))
}

/// The code of each token that has any.
fn code(spec: &Spec) -> Vec<(String, String)> {
    let grammar = &spec.compiled().grammar;
    let of = |rule: &lexgen_generator::interface::grammar::Rule| -> Option<(String, String)> {
        let payload = rule.variant.and_then(|variant| grammar.variants[variant.index()].payload.as_ref());
        let pieces = payload.into_iter().chain(&rule.callback).chain(values::functions(grammar, rule));
        let code: String = pieces.map(|code| spelling(grammar, code.clone()) + ";").collect();
        (!code.is_empty()).then(|| (grammar.rule_name(rule), code))
    };
    grammar.rules.iter().filter_map(of).collect()
}
