//! What a scanner has, as far as that decides which modules of the runtime it uses and what is written for it.

use crate::pipeline::Compiled;
use crate::plan::direct::{Guard, Run};
use crate::plan::{FastPaths, Plan};
use crate::spec::{Step, Value};

/// What finds a token that direct code gives up on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fallback {
    /// Direct code never gives up.
    None,
    /// It gives up only on strings that start with this quote and are not closed.
    Unclosed(u8),
    Tables,
}

/// The features that are not simply options of the spec.
pub(super) struct Features {
    pub(super) fallback: Fallback,
    /// Whether there is direct code, as there is in the `match` back end.
    pub(super) direct: bool,
    pub(super) window: bool,
    pub(super) representatives: bool,
    /// Whether some loop or search runs a vector at a time.
    pub(super) runs: bool,
    pub(super) char_maps: bool,

    /// Whether some action takes more than naming a variant, or errors take more than naming `NoMatch`.
    pub(super) actions: bool,
    /// Whether a rule has a callback.
    pub(super) callbacks: bool,
    /// Whether some variant holds its text as a slice of the source.
    pub(super) slices: bool,
    /// Whether a callback, a field or a value can refuse a text.
    pub(super) rejects: bool,
    /// Whether some rule makes its value by options.
    pub(super) values: bool,
    pub(super) numbers: bool,
    pub(super) decodes: bool,

    /// Whether there is `TokenDiagnostic`.
    pub(super) diagnostics: bool,

    /// Whether there is any of the features below.
    pub(super) context: bool,
    pub(super) modes: bool,
    pub(super) flags: bool,
    pub(super) after: bool,
    /// Whether `otherwise`, `eof` or the layout acts where no rule matches or the input ends.
    pub(super) ends: bool,
    pub(super) delimiters: bool,
    pub(super) groups: bool,
    pub(super) same_as: bool,
    pub(super) layout: bool,
    /// Whether the layout is Python's.
    pub(super) dedents: bool,
    /// Whether a mode or a bracket that is never closed is an error.
    pub(super) reports_openers: bool,
    /// Whether the layout has to wait for what some action yields.
    pub(super) holds: bool,
}

impl Features {
    pub(super) fn of(compiled: &Compiled, plan: &Plan) -> Self {
        let Compiled { grammar, machine, groups, .. } = compiled;
        let (options, rules) = (&grammar.options, &grammar.rules);
        let fast = || plan.modes.iter().filter_map(|mode| mode.fast.as_ref());
        let windows = || fast().filter_map(|fast| fast.window.as_ref().ok());
        let nodes = || fast().flat_map(|fast| &fast.nodes);

        let (modes, layout, same_as) = (grammar.has_modes(), options.layout.is_some(), machine.situations.has_same_as);
        let dedents = options.layout.as_ref().is_some_and(|layout| layout.blocks.is_none());
        let after = grammar.sets_of_last_tokens().next().is_some();
        let ends = layout
            || (modes && options.recover)
            || grammar.eofs().next().is_some()
            || grammar.modes.iter().any(|mode| mode.otherwise.is_some());
        let delimiters = rules.iter().any(|rule| rule.closer.is_some());
        let groups = same_as || groups.iter().any(Option::is_some);
        let flags = !grammar.flags.is_empty();
        let context = modes || flags || ends || after || delimiters || groups;
        let callbacks = rules.iter().any(|rule| rule.callback.is_some());
        let parses = rules.iter().flat_map(|rule| grammar.fields(rule)).any(|field| !grammar.is_slice(&field.kind));

        let (direct, reads_tables) = (plan.permits.direct, !plan.permits.without_tables);
        let fallback = match fast().next().and_then(|fast| fast.opener) {
            Some(quote) if !reads_tables && plan.modes.len() == 1 => Fallback::Unclosed(quote),
            _ if reads_tables || fast().any(FastPaths::may_give_up) => Fallback::Tables,
            _ => Fallback::None,
        };
        let reads_a_char_map = |node: &crate::plan::direct::Node| {
            matches!(node.run, Some(Run::Chars { .. }))
                || node.edges.iter().any(|edge| matches!(edge.0, Guard::Class { .. }))
        };
        let char_maps = nodes().any(reads_a_char_map);
        Self {
            fallback,
            direct,
            window: windows().next().is_some(),
            representatives: windows().any(|window| window.cut.representatives.is_some()),
            runs: context
                || windows().next().is_some()
                || options.stream
                || char_maps
                || nodes().any(|node| node.run.is_some()),
            char_maps,
            actions: context
                || callbacks
                || !machine.actions.active.is_empty()
                || options.error.is_some()
                || options.give_back
                || options.interns
                || grammar.has_diagnostics()
                || options.stream,
            callbacks,
            slices: grammar
                .variants
                .iter()
                .filter_map(|variant| variant.payload.as_ref())
                .any(|it| grammar.is_slice(it)),
            rejects: callbacks || parses || options.may_lack_values,
            values: options.interns || rules.iter().any(|rule| rule.value.is_some()),
            numbers: rules.iter().any(|rule| matches!(rule.value.as_ref().and_then(Value::step), Some(Step::Radix(_)))),
            decodes: rules.iter().any(|rule| rule.value.as_ref().is_some_and(|value| value.decode.is_some())),
            diagnostics: grammar.has_diagnostics(),
            context,
            modes,
            flags,
            after,
            ends,
            delimiters,
            groups,
            same_as,
            layout,
            dedents,
            reports_openers: (modes && options.recover) || grammar.reports_brackets(),
            holds: dedents
                && (callbacks || options.on_error.is_some() || (options.stream && (delimiters || options.recover))),
        }
    }
}
