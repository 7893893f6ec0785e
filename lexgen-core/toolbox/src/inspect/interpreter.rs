//! Scans without compiling anything, on the runtime and the tables that a generated scanner has.

use super::values::{self, Made};
use lexgen_generator::interface::grammar::{Field, ModeId, RuleId, VariantId, plain};
use lexgen_generator::interface::machine::{ActionId, MOST_REGISTERS};
use lexgen_generator::interface::plan::{Context, Tables};
use lexgen_generator::interface::{Compiled, Inspect};
use lexgen_generator::{Error, Spec};
use lexgen_runtime::context::columns::Columns;
use lexgen_runtime::context::groups::Registers;
use lexgen_runtime::context::layout::Indentation;
use lexgen_runtime::context::modes::{self, ModeStack};
use lexgen_runtime::context::queue::Queue;
use lexgen_runtime::context::rules::{Rules, Switch};
use lexgen_runtime::context::same_as::{self, Compared, Tag};
use lexgen_runtime::context::state::{self, Contextual, Modes as _, State};
use lexgen_runtime::context::unclosed;
use lexgen_runtime::errors::diagnose::{LastError, Words};
use lexgen_runtime::errors::recover::{Entries, Recovery, Unfinished};
use lexgen_runtime::grammar::Parts;
use lexgen_runtime::lexer::base::Lexer;
use lexgen_runtime::lexer::callbacks::{self, Actor};
use lexgen_runtime::lexer::host::Fault;
use lexgen_runtime::lexer::layers::{Cause, Context as _, Errors as _, Trail};
use lexgen_runtime::scan::flags::Hint;
use lexgen_runtime::scan::memo::{Bits, Memo};
use lexgen_runtime::scan::scanner::{Checked, start_of_text};
use lexgen_runtime::scan::table::Table;
use lexgen_runtime::values::make;
use lexgen_runtime::values::symbols::Symbols;
use std::ops::Range;
use std::rc::Rc;

pub(super) type AnyRegisters = [usize; MOST_REGISTERS];
type AnyModes = ModeStack<Tag, Queue<Tag>>;
pub(crate) type AnyContext = State<AnyModes, Indentation, u64>;

/// Stands for any grammar. It has every part that context rules need, and scans bytes.
pub(crate) struct AnyGrammar;

impl Parts for AnyGrammar {
    type Source = [u8];
    type Cut = Checked;
    type Window = ();
    type Fallback = Memo<GrowingBits, u64>;
    type Stream = ();
    type Trail = ReadTo;
    type Context = AnyContext;
    type Columns = Columns;
    type Compared = Compared;
    type Captures = ();
    type Stalls = ();
    type Errors = LastError;
    type Peek = ();
}

impl Contextual for AnyGrammar {
    type Modes = AnyModes;
    type Layout = Indentation;
    type Flags = u64;
    type Vector = lexgen_runtime::simd::native::Packed;
    type Registers = AnyRegisters;
    const HAS_AFTER: bool = true;
    const HAS_ENDS: bool = true;
}

/// How far anything but the automaton has read.
#[derive(Clone, Copy, Default)]
pub(crate) struct ReadTo(usize);

impl Trail<AnyGrammar> for ReadTo {
    fn read_to(&mut self, offset: usize) {
        self.0 = self.0.max(offset);
    }
}

#[derive(Clone)]
pub(crate) struct GrowingBits(Vec<u64>);

impl Bits for GrowingBits {
    fn empty() -> Self {
        Self(Vec::new())
    }

    fn words(&self) -> &[u64] {
        &self.0
    }

    fn insert(&mut self, bit: usize) {
        self.0.resize(self.0.len().max(bit / 64 + 1), 0);
        self.0[bit / 64] |= 1 << (bit % 64);
    }
}

/// A spec, ready to be run on any number of inputs.
pub(crate) struct Program<'a> {
    pub(crate) compiled: &'a Compiled,
    tables: Tables,
    context: Context,
    unfinished: Vec<Unfinished<'a>>,
    /// What messages call each kind of token, and each error of a rule.
    kind_words: Vec<String>,
    error_words: Vec<String>,
}

/// What a `TokenDiagnostic` would say about an error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ErrorReport {
    /// The name of its variant in `TokenError`.
    pub name: String,
    /// Its message.
    pub message: String,
    /// The bytes to point at.
    pub at: Range<usize>,
    /// The name of the token that was being read, if that is certain.
    pub kind: Option<String>,
}

/// One turn of the scanner's loop.
pub(crate) struct Step {
    pub(crate) mode: ModeId,
    /// The number of the start state.
    pub(crate) start: usize,
    pub(crate) action: ActionId,
    /// Empty if nothing was consumed: for `otherwise`, for the layout, and at the end.
    pub(crate) span: Range<usize>,
    /// The token or the error. `None` for a skip.
    pub(crate) item: Option<Result<VariantId, Fault>>,
    /// For an error: all that is known about it.
    pub(crate) report: Option<ErrorReport>,
    /// For an error: the token that was being read, if that is certain.
    pub(crate) faulty_kind: Option<VariantId>,
    /// The rule that has a callback, or a field or a value that only Rust can make.
    pub(crate) not_run: Option<RuleId>,
    /// The value that the rule's options have made.
    pub(crate) value: Option<Made>,
    /// The bytes of each field's group.
    pub(crate) fields: Vec<(String, Option<Range<usize>>)>,
}

pub(crate) struct Interpreter<'a> {
    pub(crate) program: Rc<Program<'a>>,
    lexer: Lexer<'a, AnyGrammar>,
    symbols: Symbols<[u8]>,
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
    pub(crate) fn new(spec: &'a Spec) -> Result<Rc<Self>, Error> {
        let compiled @ Compiled { grammar, machine, groups, .. } = spec.compiled();
        let tables = Tables::new(grammar, machine).ok_or_else(|| spec.faulty(compiled.too_large()))?;
        Ok(Rc::new(Self {
            compiled,
            unfinished: tables.unfinished(&compiled.unfinished),
            tables,
            context: Context::new(grammar, machine, groups),
            kind_words: (0..grammar.variants.len()).map(|index| grammar.description(VariantId::new(index))).collect(),
            error_words: grammar.errors.iter().map(|error| error.words()).collect(),
        }))
    }

    fn table(&self) -> Table<'_> {
        self.tables.for_runtime(self.compiled.machine.actions.error().0, self.compiled.grammar.options.text)
    }

    fn rules(&self) -> Rules<'_> {
        self.context.rules()
    }

    /// What a `TokenDiagnostic` would say about the lexer's last error, and the token that was being read.
    fn report(&self, lexer: &Lexer<AnyGrammar>) -> (ErrorReport, Option<VariantId>) {
        let (grammar, input) = (&self.compiled.grammar, lexer.scanner.input());
        let [kinds, errors] =
            [&self.kind_words, &self.error_words].map(|all| all.iter().map(String::as_str).collect::<Vec<_>>());
        let (flags, missing) = lexer.errors.last().map_or((0, None), |(cause, _)| (cause.flags, cause.missing_flag));
        let names: Vec<&str> = grammar.flags.iter().map(|flag| flag.name.as_str()).collect();
        let hint = missing.map_or(String::new(), |index| Hint::new(&names, index, flags).to_string());
        let recovery = Recovery { table: &self.table(), states: &self.unfinished, flags };
        let explain = |entry: usize, start: usize| {
            if grammar.options.recover { recovery.explain(entry, input, start) } else { None }
        };
        let diagnosis = lexer.errors.diagnose((input, 0), Words { kinds: &kinds, errors: &errors }, explain);
        let (message, at, kind) = (diagnosis.message.to_string() + &hint, diagnosis.at, diagnosis.kind.map(VariantId));
        let name = match diagnosis.fault {
            Fault::Rule(error) => plain(&grammar.errors[error as usize].name),
            fault => format!("{fault:?}"),
        };
        (ErrorReport { name, message, at, kind: kind.map(|kind| grammar.variant_name(Some(kind))) }, kind)
    }

    /// The text of a rule's group in one of its matches. It is empty if the group takes no part.
    pub(crate) fn group<'t>(&self, rule: RuleId, name: &str, matched: &'t [u8]) -> &'t [u8] {
        let span = || {
            let groups = self.compiled.groups[rule.index()].as_ref()?;
            groups.automaton.find::<AnyRegisters>(matched).group(groups.index_of(name)?)
        };
        &matched[span().unwrap_or(0..0)]
    }

    /// Adds the rule's fields to `step`, and says whether one has a type that only Rust can parse.
    fn read_fields(&self, id: RuleId, matched: &[u8], step: &mut Step) -> Result<bool, Fault> {
        let (grammar, first) = (&self.compiled.grammar, step.span.start);
        let fields = grammar.fields(grammar.rule(id));
        let Some(groups) = self.compiled.groups[id.index()].as_ref().filter(|_| !fields.is_empty()) else {
            return Ok(false);
        };
        let offsets: AnyRegisters = groups.automaton.find(matched);
        let mut has_unknown_fields = false;
        for field in fields {
            let name = plain(&field.name);
            let span = groups.index_of(&name).and_then(|group| offsets.group(group));
            if let Some(span) = span.clone().filter(|_| !grammar.is_slice(&field.kind)) {
                match parses(field, &matched[span]) {
                    Some(true) => {}
                    Some(false) => return Err(Fault::Rejected),
                    None => has_unknown_fields = true,
                }
            }
            step.fields.push((name, span.map(|span| first + span.start..first + span.end)));
        }
        Ok(has_unknown_fields)
    }
}

/// A token is its variant, and the category that conditions see in it.
impl<'a> Actor<'a> for Interpreter<'a> {
    type Grammar = AnyGrammar;
    type Token = (VariantId, u8);
    type Error = Fault;

    const HAS_CALLBACKS: bool = false;
    const HAS_ERROR_CALLBACK: bool = false;

    fn lexer_mut(&mut self) -> &mut Lexer<'a, AnyGrammar> {
        &mut self.lexer
    }

    fn error(&mut self, fault: Fault) -> Fault {
        fault
    }

    fn category(token: &Self::Token) -> u8 {
        token.1
    }
}

impl<'a> Interpreter<'a> {
    /// `input` is UTF-8 if the spec scans text.
    pub(crate) fn new(program: Rc<Program<'a>>, input: &'a [u8]) -> Self {
        let mut lexer: Lexer<AnyGrammar> = Lexer::new(input);
        let start = start_of_text(input, program.compiled.grammar.options.skips_bom);
        lexer.scanner.set_span(start..start);
        lexer.context.remember(program.compiled.machine.situations.first_category);
        lexer.context.set_flags(program.compiled.grammar.first_flags());
        if let Some(mode) = program.compiled.first_mode {
            modes::switch(&mut lexer, Switch::Push(mode.0));
        }
        Self { program, lexer, symbols: Symbols::default() }
    }

    pub(crate) fn push(&mut self, mode: ModeId) {
        modes::switch(&mut self.lexer, Switch::Push(mode.0));
    }

    pub(crate) fn mode(&self) -> ModeId {
        ModeId::new(self.lexer.context.mode())
    }

    pub(crate) fn modes(&self) -> &AnyModes {
        &self.lexer.context.modes
    }

    pub(crate) fn context(&self) -> &AnyContext {
        &self.lexer.context
    }

    /// Goes on from a place at which a scan of the same text has had this context.
    pub(crate) fn resume(&mut self, offset: usize, context: &AnyContext) {
        let start = start_of_text(self.lexer.scanner.input(), self.program.compiled.grammar.options.skips_bom);
        self.lexer.resume(offset.max(start), context);
    }

    /// An offset past all that was read for the steps so far.
    pub(crate) fn read_to(&self) -> usize {
        self.lexer.scanner.fallback.reach(self.offset()).max(self.lexer.trail.0)
    }

    /// Where the next match starts.
    pub(crate) fn offset(&self) -> usize {
        self.lexer.scanner.end()
    }

    /// The number of the start state of the next match.
    pub(crate) fn start(&self) -> usize {
        let entry = state::entry(&self.lexer, &self.program.rules());
        let (row, place) = self.program.table().situation(entry, self.lexer.scanner.input(), self.offset());
        3 * row + place
    }

    /// The action of the next match, which may be a skip.
    fn next_action(&mut self, rules: &Rules, table: &Table) -> ActionId {
        ActionId(state::next(&mut self.lexer, rules, |lexer, entry| {
            if same_as::applies(lexer, rules) {
                return same_as::scan(lexer, rules, table, &self.program.context.comparisons, entry);
            }
            lexer.begin_scan(entry);
            let (input, start) = (lexer.scanner.input(), lexer.scanner.end());
            let (action, end) = lexer.scanner.fallback.longest(table, entry, input, start);
            lexer.scanner.set_span(start..end);
            action
        }))
    }

    /// Gives the error where no rule matches its length.
    fn no_match(&mut self, rules: &Rules, table: &Table) -> Cause {
        let (options, input) = (&self.program.compiled.grammar.options, self.lexer.scanner.input());
        let (Range { start, mut end }, mut cause) = (self.lexer.span(), Cause::new(Fault::NoMatch, None));
        if options.logos.is_some() {
            end = lexgen_runtime::scan::logos::end_of_error(table, input, start, end);
        } else if options.recover {
            let entries = Entries {
                own: state::entry(&self.lexer, rules),
                after_error: state::entry_after_an_error(self.modes().current(), rules),
                line_ends_mode: state::ends_with_its_line(self.modes(), rules),
            };
            let recovery = Recovery { table, states: &self.program.unfinished, flags: self.lexer.flags() };
            let read_to: usize;
            (cause, end, read_to) = recovery.cause(entries, input, start);
            self.lexer.trail.read_to(read_to);
        }
        self.lexer.scanner.set_span(start..end);
        cause
    }

    /// Runs an action that does more than name a variant. A callback counts as accepting its token as it is.
    fn act(&mut self, id: ActionId, step: &mut Step) -> Option<Result<(VariantId, u8), Fault>> {
        let program = self.program.clone();
        let Compiled { grammar, machine, .. } = program.compiled;
        let effect = &program.context.effects[id.index() - machine.actions.nth_active(0).index()];
        let (action, matched) = (machine.actions.get(id), self.lexer.scanner.text());
        let kind = action.certain_kind(grammar).map(|kind| kind.0);
        if let Some((error, _)) = action.error(grammar) {
            return callbacks::refuse(self, effect, kind, error as u32);
        }
        let token = action.variant.map(|variant| (variant, machine.situations.categories[variant.index()]));
        if let Some((id, value, token)) =
            action.rule.and_then(|id| Some((id, grammar.rule(id).value.as_ref()?, token?)))
        {
            let part = &program.compiled.values.parts[id.index()];
            return make::act::<_, AnyRegisters>(self, effect, kind, part, |this, part| {
                step.value = values::make(program.compiled, grammar.rule(id), value, &mut this.symbols, part)?;
                step.not_run = step.value.is_none().then_some(id);
                Ok(token)
            });
        }
        callbacks::act(self, effect, kind, |_| {
            if let Some(rule) = action.rule {
                let has_unknown_fields = program.read_fields(rule, matched, step)?;
                step.not_run = (grammar.rule(rule).callback.is_some() || has_unknown_fields).then_some(rule);
            }
            Ok(token)
        })
    }
}

impl Iterator for Interpreter<'_> {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let program = self.program.clone();
        let (table, rules, actions) = (program.table(), program.rules(), &program.compiled.machine.actions);
        let (mode, start) = (self.mode(), self.start());
        let action = self.next_action(&rules, &table);
        let span = self.lexer.span();
        let mut step = Step {
            mode,
            start,
            action,
            span,
            item: None,
            report: None,
            faulty_kind: None,
            not_run: None,
            value: None,
            fields: Vec::new(),
        };
        let item = if action < actions.error() {
            step.not_run = actions.elided[action.index()];
            Some(Ok((VariantId(action.0), rules.categories[action.index()])))
        } else if action == actions.error() {
            let cause = self.no_match(&rules, &table);
            callbacks::fail_by(self, cause)
        } else if action == actions.end() {
            return None;
        } else if action == actions.skip() {
            None
        } else if action.0 == rules.empty_error() {
            unclosed::empty_error(self, &rules, &table)
        } else {
            self.act(action, &mut step)
        };
        step.item = item.map(|item| item.map(|(variant, _)| variant));
        if let Some(Err(_)) = item {
            let (report, kind) = program.report(&self.lexer);
            (step.report, step.faulty_kind, step.not_run, step.fields) = (Some(report), kind, None, Vec::new());
        }
        step.span = self.lexer.span();
        Some(step)
    }
}
