//! The tokens of a text, by name and place.

use super::interpreter::{ErrorReport, Interpreter, Program};
use lexgen_generator::interface::Inspect;
use lexgen_generator::{Error, Spec};
use lexgen_runtime::context::state::Modes as _;
use lexgen_runtime::lexer::lines::{Counting, Lines};
use lexgen_runtime::scan::scanner::start_of_text;
use std::ops::Range;

/// One item that a scanner yields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// The name of its variant, or `None` for an error.
    pub kind: Option<String>,
    /// For an error: which it is, and its message.
    pub error: Option<ErrorReport>,
    /// Its bytes in the input.
    pub span: Range<usize>,
    /// The line on which it starts, from 1.
    pub line: usize,
    /// The column at which it starts, in characters, from 1.
    pub column: usize,
    /// The mode in which it was found.
    pub mode: String,
    /// Whether a compiled scanner would have run a callback for it.
    pub callback: bool,
    /// The name of each of its fields, and the bytes of that group if it took part in the match.
    pub fields: Vec<(String, Option<Range<usize>>)>,
    /// The value that its rule makes by options, as `Debug` would show it, unless making it takes Rust. For `value = ...`, it is
    /// the expression.
    pub value: Option<String>,
}

/// An iterator over the tokens of a text. See [`run`].
pub struct Run<'a> {
    spec: &'a Spec,
    input: &'a [u8],
    interpreter: Interpreter<'a>,
    lines: Lines,
    /// For each rule, whether its callback has been passed over.
    passed_over: Vec<bool>,
}

/// Scans `input` as the generated scanner would, with modes and conditions, in linear time.
/// Callbacks are Rust code and are not run: each counts as accepting its token as it is.
///
/// ```
/// let spec = lexgen_core::Spec::parse("tokens.lex", r#"skip " "; Word = r"[a-z]+";"#)?;
/// let kinds: Vec<Option<String>> = lexgen_core::toolbox::run(&spec, b"hi !")?.map(|token| token.kind).collect();
/// assert_eq!(kinds, [Some("Word".to_owned()), None]);
/// # Ok::<(), lexgen_core::Error>(())
/// ```
///
/// # Errors
/// If the spec scans text and `input` is not UTF-8, or if its tables would be too large.
pub fn run<'a>(spec: &'a Spec, input: &'a [u8]) -> Result<Run<'a>, Error> {
    super::require_text(spec, input)?;
    let (interpreter, passed_over) =
        (Interpreter::new(Program::new(spec)?, input), vec![false; spec.compiled().grammar.rules.len()]);
    Ok(Run { spec, input, interpreter, lines: Lines::START, passed_over })
}

impl Run<'_> {
    /// The names of the rules whose callbacks a compiled scanner would have run so far.
    pub fn callbacks_not_run(&self) -> Vec<String> {
        let grammar = &self.spec.compiled().grammar;
        let rules = grammar.rules.iter().zip(&self.passed_over).filter(|(_, passed)| **passed);
        let mut names: Vec<String> = rules.map(|(rule, _)| grammar.rule_name(rule)).collect();
        names.dedup();
        names
    }

    /// The current mode and the span of the token that entered it, unless that is `Main` with
    /// nothing to return to.
    pub fn open_mode(&self) -> Option<(String, Range<usize>)> {
        Some((self.spec.compiled().grammar.mode_name(self.interpreter.mode()), self.interpreter.modes().opener()?))
    }

    /// The line and column of an offset, both from 1.
    pub fn position(&mut self, offset: usize) -> (usize, usize) {
        let options = &self.spec.compiled().grammar.options;
        let counting = Counting {
            is_text: options.text,
            lone_cr_ends_line: !options.lines_end_with_lf,
            first_offset: start_of_text(self.input, options.skips_bom),
            first_columns: (0, 0),
        };
        let place = self.lines.locate(self.input, offset.min(self.input.len()), counting);
        (place.line + 1, place.column + 1)
    }
}

impl Iterator for Run<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let grammar = &self.spec.compiled().grammar;
        loop {
            let step = self.interpreter.next()?;
            step.not_run.into_iter().for_each(|rule| self.passed_over[rule.index()] = true);
            let Some(item) = step.item else { continue };
            let (kind, (line, column)) =
                (item.ok().map(|variant| grammar.variant_name(Some(variant))), self.position(step.span.start));
            let (mode, callback) = (grammar.mode_name(step.mode), step.not_run.is_some());
            return Some(Token {
                kind,
                error: step.report,
                span: step.span,
                line,
                column,
                mode,
                callback,
                fields: step.fields,
                value: step.value.map(|value| value.to_string()),
            });
        }
    }
}
