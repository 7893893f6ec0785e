//! Single regular languages over characters: questions, operations and conversions.
//!
//! ```
//! use lexgen_core::toolbox::lang::{Language, Notation};
//!
//! let all = Language::parse("(a|b)*", Notation::Regex)?;
//! let runs = Language::parse("a*+b*", Notation::Textbook)?;
//! assert_eq!(runs.counterexample_to_subset(&all)?, None);
//! assert_eq!(all.counterexample_to_subset(&runs)?.as_deref(), Some("ab"));
//! assert_eq!(runs.star()?.write(Notation::Regex)?, "[ab]*");
//! # Ok::<(), lexgen_core::Error>(())
//! ```

mod automaton;
pub(super) mod drawing;
mod ebnf;
pub(super) mod ere;
pub(super) mod laws;
mod operations;
pub(super) mod print;
mod questions;
mod reader;
mod search;
mod stages;
mod textbook;
pub(super) mod to_regex;

pub(crate) use print::class_text;
pub use questions::{Count, Info};
pub use search::Searcher;
pub use to_regex::Method;

pub(super) use automaton::Automaton;
use lexgen_automata::limits::{Budget, Excess, Limits};
use lexgen_automata::nfa::Alphabet;
use lexgen_automata::pattern::anchors::{self, Branch};
use lexgen_automata::pattern::{Kind, Pattern};
use lexgen_automata::thompson::{Builder, Workshop};
use lexgen_generator::interface::grammar::Fold;
use lexgen_generator::interface::regex;
use lexgen_generator::interface::text::{Fallible, Span, decode_source, decode_utf8, refusal};
use lexgen_generator::{Diagnostic, Error};

/// A way to write a language down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// The syntax of the regex crate.
    #[default]
    Regex,
    /// POSIX extended regular expressions, with the classes of the C locale.
    Ere,
    /// `+` for union, `ε` for the empty word and `∅` for the empty language.
    Textbook,
    /// EBNF without recursion. The first rule is the language.
    Ebnf,
    /// Lines such as `start p`, `final q` and `p -a,b-> q`.
    Automaton,
}

/// A regular language, with the expression or the automaton that it came from.
#[derive(Clone, Debug)]
pub struct Language {
    automaton: Automaton,
    /// An expression for it without `&` and `-`, if one is at hand.
    pattern: Option<Pattern>,
    limits: Limits,
}

/// What a conversion says when it blows up.
fn past(subject: &str) -> impl Fn(Excess) -> Error {
    move |excess| {
        let (name, deed) = excess.describe();
        refusal("limit", format!("{subject} {deed}"), Some(format!("raise the limit with `--limit {name}=N`")))
    }
}

struct Alone;

impl regex::Scope for Alone {
    fn span(&self, range: std::ops::Range<usize>) -> Span {
        Span::new(range.start, range.end)
    }

    fn named(&mut self, _: &str, span: Span, _: Fold, _: usize) -> Fallible<Pattern> {
        Err(Diagnostic::error("unknown_name", span, "named patterns exist only in a spec"))
    }

    fn subject(&self) -> String {
        "this pattern".to_owned()
    }
}

/// An expression, with its anchors split off.
fn branches(text: &str, notation: Notation, limits: Limits) -> Fallible<Vec<Branch>> {
    let whole = Span::new(0, text.len());
    let pattern = match notation {
        Notation::Ere => ere::parse(text, limits)?,
        Notation::Textbook => textbook::parse(text, limits)?,
        Notation::Ebnf => ebnf::parse(text, limits)?,
        _ => regex::parse(text, regex::Flags { unicode: true, text: true, fold: Fold::None }, &limits, &mut Alone)?,
    };
    if pattern.size > limits.nfa_size {
        return Err(Diagnostic::limit(Excess::NfaSize(limits.nfa_size), whole, "this pattern"));
    }
    let branches = anchors::split(&pattern.greedy())
        .ok_or_else(|| Diagnostic::error("anchor", whole, "an anchor can only stand at the start or the end"))?;
    if branches.iter().flat_map(|branch| &branch.boundaries).any(|side| !side.is_empty()) {
        return Err(Diagnostic::error(
            "regex",
            whole,
            "word boundaries exist only in a spec, where a token has neighbours",
        ));
    }
    Ok(branches)
}

impl Language {
    /// Reads a language. A text belongs to it if the whole of it matches.
    ///
    /// # Errors
    /// A diagnostic at the faulty place, or that a limit was passed.
    pub fn parse(text: &str, notation: Notation) -> Result<Self, Error> {
        Self::parse_within("pattern", text.as_bytes(), notation, Limits::default())
    }

    /// Like [`Language::parse`]. `name` is what diagnostics call the text, and `limits` hold for all
    /// that is done with the language. An automaton may be in any encoding that a spec may.
    ///
    /// # Errors
    /// A diagnostic at the faulty place, or that a limit was passed.
    pub fn parse_within(name: &str, bytes: &[u8], notation: Notation, limits: Limits) -> Result<Self, Error> {
        if notation == Notation::Automaton {
            let text = decode_source(name, bytes)?;
            let automaton = Automaton::parse(&text).map_err(|errors| Error::faulty(name, &text, errors))?;
            return Ok(Self { automaton, pattern: None, limits });
        }
        let text = decode_utf8(name, bytes)?;
        let branches = branches(&text, notation, limits).map_err(|error| Error::faulty(name, &text, vec![*error]))?;
        Self::of_pattern(&Pattern::alt(branches.into_iter().map(|branch| branch.body).collect()), limits)
    }

    fn of_pattern(pattern: &Pattern, limits: Limits) -> Result<Self, Error> {
        let mut shop = Workshop::new(Alphabet::Chars, Budget::new(limits));
        let mut builder = Builder::new(&mut shop);
        let start = builder.add(pattern, 0).map_err(past("this pattern"))?;
        let mut has_algebra = false;
        pattern.walk(&mut |part| has_algebra |= matches!(part.kind, Kind::And(..) | Kind::Minus(..)));
        Ok(Self {
            automaton: Automaton::new(builder.nfa, vec![start]),
            pattern: (!has_algebra).then(|| pattern.clone()),
            limits,
        })
    }

    fn budget(&self) -> Budget {
        Budget::new(self.limits)
    }

    /// The language in `notation`, simplified. An automaton comes out minimal.
    ///
    /// # Errors
    /// If the result is past a limit.
    pub fn write(&self, notation: Notation) -> Result<String, Error> {
        if notation == Notation::Automaton {
            return self.write_automaton(drawing::Stage::Minimal);
        }
        let Some(pattern) = &self.pattern else {
            let minimal = Automaton::of_dfa(&self.minimal()?);
            let mut found = [&minimal, &self.automaton]
                .map(|automaton| to_regex::convert(automaton, Method::Elimination, self.budget(), None));
            found.sort_by_key(|found| found.as_ref().map_or(usize::MAX, |pattern| pattern.size));
            let [best, _] = found;
            return print::write(&best.map_err(past("the regex for this language"))?, notation);
        };
        let mut candidates = vec![laws::simplify(pattern, &mut self.budget()), pattern.clone()];
        // The laws work piece by piece. A small automaton sees the whole.
        let mut limits = self.limits;
        limits.states = 300;
        let small = Self { limits, ..self.clone() }.minimal().ok().filter(|dfa| dfa.len() <= 12);
        candidates.extend(small.and_then(|dfa| {
            to_regex::convert(&Automaton::of_dfa(&dfa), Method::Elimination, self.budget(), None).ok()
        }));
        let written = candidates.iter().filter_map(|candidate| print::write(candidate, notation).ok());
        written.min_by_key(|text| text.chars().count()).map_or_else(|| print::write(pattern, notation), Ok)
    }

    /// Turns the automaton into an expression by `method`, after trimming useless states. A language
    /// that was read as an expression starts from its minimal DFA. The steps are added to `steps`.
    ///
    /// # Errors
    /// If the result is past a limit.
    pub fn to_regex(
        &self,
        method: Method,
        notation: Notation,
        steps: Option<&mut Vec<String>>,
    ) -> Result<String, Error> {
        let automaton =
            if self.automaton.names.is_empty() { Automaton::of_dfa(&self.minimal()?) } else { self.automaton.clone() };
        let found = to_regex::convert(&automaton, method, self.budget(), steps.map(|steps| (steps, notation)));
        print::write(&found.map_err(past("the regex for this automaton"))?, notation)
    }
}

/// An expression for the same language as `text`, in the same notation, and never longer.
///
/// # Errors
/// If `text` is faulty or past a limit.
pub fn simplify(text: &str, notation: Notation, limits: Limits) -> Result<String, Error> {
    let simpler = Language::parse_within("pattern", text.as_bytes(), notation, limits)?.write(notation);
    // EBNF can be given as a bare expression, and is then answered with one.
    let bare = |simpler: String| match simpler
        .strip_prefix("language = ")
        .filter(|_| notation == Notation::Ebnf && !text.contains(';'))
    {
        Some(rule) => rule.trim_end_matches(';').trim_end().to_owned(),
        None => simpler,
    };
    Ok(simpler
        .ok()
        .map(bare)
        .filter(|simpler| simpler.chars().count() <= text.chars().count())
        .unwrap_or_else(|| text.to_owned()))
}
