//! Scans a text without compiling anything, on the same tables that a generated scanner carries.

use crate::files::{Error, Spec};
use crate::ids::{ActionId, ModeId};
use crate::plan::table::Tables;
use crate::spec::{MAIN, Switch};
use crate::support::lines::Lines;
use crate::support::memo::Memo;
use crate::support::modes::{Frame, Modes};
use std::ops::Range;

/// One item that a scanner yields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// The name of its variant, or `None` for an error.
    pub kind: Option<String>,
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
}

/// An iterator over the tokens of a text. See [`run`].
pub struct Run<'a> {
    spec: &'a Spec,
    input: &'a [u8],
    tables: Tables,
    memo: Memo,
    modes: Modes<ModeId>,
    lines: Lines,
    at: usize,
    ended: bool,
    /// For each rule, whether its callback has been passed over.
    passed_over: Vec<bool>,
}

/// Scans `input` as the generated scanner would, with modes and lookahead, in linear time.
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
    let compiled = &spec.compiled;
    super::require_text(spec, input)?;
    let tables = Tables::new(&compiled.grammar, &compiled.machine).ok_or_else(|| spec.faulty(compiled.too_large()))?;
    let (memo, passed_over) = (Memo::new(vec![0; tables.memo_words()]), vec![false; compiled.grammar.rules.len()]);
    Ok(Run {
        spec,
        input,
        tables,
        memo,
        modes: Modes::new(MAIN),
        lines: Lines::default(),
        at: 0,
        ended: false,
        passed_over,
    })
}

impl Run<'_> {
    /// The names of the rules whose callbacks a compiled scanner would have run so far.
    pub fn callbacks_not_run(&self) -> Vec<String> {
        let grammar = &self.spec.compiled.grammar;
        let rules = grammar.rules.iter().zip(&self.passed_over).filter(|(_, passed)| **passed);
        let mut names: Vec<String> = rules.map(|(rule, _)| grammar.variant_name(rule.variant)).collect();
        names.dedup();
        names
    }

    /// The current mode and the span of the token that entered it, unless that is `Main` with
    /// nothing to return to.
    pub fn open_mode(&self) -> Option<(String, Range<usize>)> {
        Some((self.spec.compiled.grammar.mode_name(self.modes.top.mode), self.modes.opened(MAIN)?))
    }

    /// The line and column of an offset, both from 1.
    pub fn position(&mut self, offset: usize) -> (usize, usize) {
        let place =
            self.lines.locate(self.input, offset.min(self.input.len()), self.spec.compiled.grammar.options.text);
        (place.line + 1, place.column + 1)
    }

    fn token(&mut self, kind: Option<String>, start: usize, mode: ModeId, callback: bool) -> Token {
        let (line, column) = self.position(start);
        Token { kind, span: start..self.at, line, column, mode: self.spec.compiled.grammar.mode_name(mode), callback }
    }

    /// False if the stack does not allow it.
    fn switch(&mut self, switch: Switch, opened: (usize, usize)) -> bool {
        match switch {
            Switch::Pop => return self.modes.pop().is_some(),
            Switch::Push(_) if self.modes.below.len() >= self.spec.compiled.grammar.options.limits.mode_depth => {
                return false;
            }
            Switch::Push(mode) => self.modes.push(Frame { mode, opened }),
            Switch::Goto(mode) => self.modes.top = Frame { mode, opened },
        }
        true
    }
}

impl Iterator for Run<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let (grammar, actions) = (&self.spec.compiled.grammar, &self.spec.compiled.machine.actions);
        while self.at < self.input.len() {
            let (table, mode, start) = (self.tables.table(), self.modes.top.mode, self.at);
            let quick = (start >= self.memo.horizon)
                .then(|| table.walk::<true>(table.start(mode.index(), self.input, start), self.input, start));
            let (id, end) = quick
                .filter(|found| found.0 != table.cold())
                .unwrap_or_else(|| self.memo.resolve(&table, mode.index(), self.input, start));
            self.at = end;
            let action = actions.get(ActionId(id));
            if ActionId(id) == actions.error() || action.switch.is_some_and(|switch| !self.switch(switch, (start, end)))
            {
                return Some(self.token(None, start, mode, false));
            }
            action.callback.into_iter().for_each(|rule| self.passed_over[rule.index()] = true);
            if action.variant.is_some() {
                return Some(self.token(
                    Some(grammar.variant_name(action.variant)),
                    start,
                    mode,
                    action.callback.is_some(),
                ));
            }
        }
        let eof = grammar.eof.filter(|_| !std::mem::replace(&mut self.ended, true))?;
        Some(self.token(Some(grammar.variant_name(Some(eof))), self.at, self.modes.top.mode, false))
    }
}
