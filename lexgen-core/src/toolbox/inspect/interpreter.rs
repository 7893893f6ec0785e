//! Scans without compiling anything, on the runtime and the tables that a generated scanner carries.

use crate::files::{Error, Spec};
use crate::ids::{ActionId, ModeId, RuleId, VariantId};
use crate::machine::groups::Groups;
use crate::pipeline::Compiled;
use crate::plan::context::{self, Effect};
use crate::plan::table::Tables;
use crate::runtime::{self, Closer, Context, Memo, Piece, Scanner, TokenError};
use crate::spec::{Field, Switch, plain};
use std::ops::Range;
use std::rc::Rc;

/// A spec, ready to be run on any number of inputs.
pub(super) struct Program<'a> {
    pub(super) compiled: &'a Compiled,
    tables: Tables,
    context: context::Context,
    modes: Vec<runtime::ModeRules>,
    roles: Vec<runtime::Role>,
}

/// One turn of the scanner's loop.
pub(super) struct Step {
    pub(super) mode: ModeId,
    /// The number of the start state.
    pub(super) start: usize,
    /// Empty if nothing was consumed: for `otherwise`, for the layout, and at the end.
    pub(super) span: Range<usize>,
    /// The token or the error. `None` for a skip.
    pub(super) item: Option<Result<VariantId, TokenError>>,
    /// The rule that has a callback, or a field of a type that only Rust can parse.
    pub(super) not_run: Option<RuleId>,
    /// The bytes of each field's group.
    pub(super) fields: Vec<(String, Option<Range<usize>>)>,
}

pub(super) struct Interpreter<'a> {
    pub(super) program: Rc<Program<'a>>,
    scanner: Scanner<'a>,
    pub(super) context: Context,
}

fn switch(switch: Switch) -> runtime::Switch {
    match switch {
        Switch::Push(mode) => runtime::Switch::Push(mode.0),
        Switch::Goto(mode) => runtime::Switch::Goto(mode.0),
        Switch::Pop => runtime::Switch::Pop,
    }
}

/// Whether `FromStr` takes a text, if the field's type is one that we know.
fn parses(field: &Field, text: &[u8]) -> Option<bool> {
    let text = std::str::from_utf8(text).ok();
    macro_rules! known {
        ($($kind:ident)*) => {
            match field.kind.to_string().as_str() {
                $(stringify!($kind) => Some(text.is_some_and(|text| text.parse::<$kind>().is_ok())),)*
                _ => None,
            }
        };
    }
    known!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize bool char f32 f64 String)
}

impl<'a> Program<'a> {
    pub(super) fn new(spec: &'a Spec) -> Result<Rc<Self>, Error> {
        let compiled @ Compiled { grammar, machine, groups, .. } = &spec.compiled;
        let tables = Tables::new(grammar, machine).ok_or_else(|| spec.faulty(compiled.too_large()))?;
        let context = context::Context::new(grammar, machine, groups);
        let mode = |&context::ModeRules { eof, otherwise, ends_otherwise, same_as }| runtime::ModeRules {
            eof: eof.0,
            otherwise: otherwise.map(switch),
            ends_otherwise,
            same_as,
        };
        let role = |role: &context::Role| match role {
            context::Role::Close => runtime::Role::Close,
            context::Role::Token => runtime::Role::Token,
            context::Role::Open => runtime::Role::Open,
            context::Role::Trivia => runtime::Role::Trivia,
            context::Role::Newline => runtime::Role::Newline,
        };
        let (modes, roles) = (context.modes.iter().map(mode).collect(), context.roles.iter().map(role).collect());
        Ok(Rc::new(Self { compiled, tables, context, modes, roles }))
    }

    fn table(&self) -> runtime::Table<'_> {
        let Tables { classes, cells, starts, behind, tests, tracked, holds, first_test, .. } = &self.tables;
        let (error, text) = (self.compiled.machine.actions.error().0, self.compiled.grammar.options.text);
        runtime::Table {
            classes,
            cells,
            packed: false,
            first_ranged: self.tables.first_ranged.unwrap_or(usize::MAX),
            starts,
            behind,
            tests,
            tracked,
            holds: *holds,
            error,
            first_test: *first_test,
            text,
        }
    }

    fn grammar<'t>(&'t self, table: &'t runtime::Table<'t>) -> runtime::Grammar<'t> {
        let options = &self.compiled.grammar.options;
        runtime::Grammar {
            error: table.error,
            table,
            modes: &self.modes,
            entries: self.compiled.machine.situations.entries(),
            depth: options.limits.mode_depth,
            classes: &self.context.classes,
            layout: options.layout.as_ref().map(|layout| runtime::LayoutRules {
                roles: &self.roles,
                newline: layout.newline.0,
                indent: layout.indent.0,
                dedent: layout.dedent.0,
                tab: layout.tab,
            }),
        }
    }

    /// Calls `then` with an effect as the runtime wants it.
    fn with_effect<T>(&self, effect: &Effect, then: impl FnOnce(&runtime::Effect) -> T) -> T {
        let own = effect.groups.and_then(|rule| self.compiled.groups[rule.index()].as_ref());
        let names: Vec<&str> = own.iter().flat_map(|groups| &groups.names).map(String::as_str).collect();
        let groups = own.map(|Groups { intervals, width, moves, steps, winners, .. }| runtime::Groups {
            names: &names,
            text: self.compiled.grammar.options.text,
            intervals,
            width: *width,
            moves,
            steps,
            winners,
        });
        let pieces: Vec<Piece> = effect
            .until
            .iter()
            .map(|part| part.as_ref().map_or_else(|&group| Piece::Group(group), |text| Piece::Text(text)))
            .collect();
        let nested = effect.nested.as_ref().map(|(open, close)| Closer::Nested(open, close));
        then(&runtime::Effect {
            class: effect.class,
            switches: &effect.switches.iter().copied().map(switch).collect::<Vec<_>>(),
            closer: nested.or((!pieces.is_empty()).then_some(Closer::Until(&pieces))),
            groups: groups.as_ref(),
            kept: &effect.kept,
        })
    }
}

impl<'a> Interpreter<'a> {
    /// `input` is UTF-8 if the spec scans text.
    pub(super) fn new(program: Rc<Program<'a>>, input: &'a [u8]) -> Self {
        let scanner = Scanner { memo: Memo::new(vec![0; program.tables.memo_words()]), ..Scanner::new(input) };
        Self { program, scanner, context: Context::default() }
    }

    pub(super) fn push(&mut self, mode: ModeId) {
        self.context.modes.switch(&mut self.scanner, runtime::Switch::Push(mode.0));
    }

    pub(super) fn mode(&self) -> ModeId {
        ModeId::new(self.context.mode())
    }

    /// Does what `runtime::api::act` does. A callback counts as accepting its token as it is.
    fn act(
        &mut self,
        grammar: &runtime::Grammar,
        effect: &runtime::Effect,
        action: ActionId,
        step: &mut Step,
    ) -> Result<(), TokenError> {
        let (compiled, first) = (self.program.compiled, step.span.start);
        let (action, matched) = (compiled.machine.actions.get(action), &self.scanner.input[step.span.clone()]);
        let prepared = self.context.prepare(&mut self.scanner, grammar, effect);
        step.span.end = self.scanner.end;
        prepared.map_err(Option::unwrap_or_default)?;
        let rule = action.rule.map(|rule| compiled.grammar.rule(rule));
        step.not_run = action.rule.filter(|_| rule.is_some_and(|rule| rule.callback.is_some()));
        if let (Some(rule), Some(groups)) = (rule, effect.groups) {
            let offsets = groups.find(matched);
            for field in compiled.grammar.fields(rule) {
                let name = plain(&field.name);
                let span = groups
                    .names
                    .iter()
                    .position(|known| **known == name)
                    .and_then(|group| runtime::group_of(&offsets, group));
                match span
                    .clone()
                    .filter(|_| !compiled.grammar.is_slice(&field.kind))
                    .map(|span| parses(field, &matched[span]))
                {
                    Some(Some(false)) => return Err(TokenError::Rejected),
                    Some(None) => step.not_run = action.rule,
                    _ => {}
                }
                step.fields.push((name, span.map(|span| first + span.start..first + span.end)));
            }
        }
        self.context.commit(&mut self.scanner, effect, matched);
        step.item = action.variant.map(Ok);
        action.variant.iter().for_each(|variant| self.context.remember(grammar.classes[variant.index()]));
        Ok(())
    }
}

impl Iterator for Interpreter<'_> {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let program = self.program.clone();
        let (table, actions) = (program.table(), &program.compiled.machine.actions);
        let (grammar, mode) = (program.grammar(&table), self.mode());
        let (row, place) = table.situation(self.context.entry(&grammar), self.scanner.input, self.scanner.end);
        let action =
            ActionId(self.context.next(&mut self.scanner, &grammar, |scanner, entry| scanner.exactly(&table, entry)));
        let span = self.scanner.start..self.scanner.end;
        let mut step = Step { mode, start: 3 * row + place, span, item: None, not_run: None, fields: Vec::new() };
        match action.index().checked_sub(actions.error().index()) {
            None => (step.item, step.not_run) = (Some(Ok(VariantId(action.0))), actions.elided[action.index()]),
            Some(0) => {
                if program.compiled.grammar.options.logos.is_some() {
                    self.scanner.widen_error(&table);
                }
                (step.item, step.span.end) = (Some(Err(TokenError::NoMatch)), self.scanner.end);
            }
            Some(1) => return None,
            Some(2) => {}
            Some(3) => step.item = Some(Err(TokenError::BadDedent)),
            Some(active) => {
                let effect = &program.context.effects[active - 4];
                if let Err(error) = program.with_effect(effect, |effect| self.act(&grammar, effect, action, &mut step))
                {
                    self.context.remember(0);
                    (step.item, step.not_run, step.fields) = (Some(Err(error)), None, Vec::new());
                }
            }
        }
        Some(step)
    }
}
