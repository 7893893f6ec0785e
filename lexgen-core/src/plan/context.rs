//! The rules that are not in the automaton, as the numbers that `lexgen_runtime::context` works with.

use crate::ids::{ModeId, RuleId, VariantId};
use crate::machine::groups::Groups;
use crate::machine::{Action, Machine};
use crate::spec::{self, Grammar};
use lexgen_runtime::context::rules::{ModeRules, Role, Switch, TRIVIA};

pub(crate) struct Context {
    pub(crate) modes: Vec<ModeRules>,
    /// By action: what conditions see in its token. An action that may yet yield something else has `TRIVIA`.
    pub(crate) classes: Vec<u8>,
    /// By action: what it is to the layout.
    pub(crate) roles: Vec<Role>,
    /// For each action that does more than name a variant.
    pub(crate) effects: Vec<Effect>,
}

/// The runtime's `Effect`, with its data owned.
pub(crate) struct Effect {
    pub(crate) class: Option<u8>,
    pub(crate) switches: Vec<Switch>,
    pub(crate) kept: Vec<Option<usize>>,
    pub(crate) closer: Option<Closer>,
    /// The rule whose groups it has.
    pub(crate) groups: Option<RuleId>,
}

pub(crate) enum Closer {
    Until(Vec<Piece>),
    Nested(Vec<u8>, Vec<u8>),
}

pub(crate) enum Piece {
    Text(Vec<u8>),
    /// The group with this index.
    Group(usize),
}

impl Context {
    pub(crate) fn new(grammar: &Grammar, machine: &Machine, groups: &[Option<Groups>]) -> Self {
        let (actions, situations) = (&machine.actions, &machine.situations);
        let mode = |(index, mode): (usize, &spec::Mode)| ModeRules {
            eof: mode.eof.or(grammar.eof).map_or(actions.end().0, |variant| variant.0),
            otherwise: mode.otherwise.map(|(otherwise, _)| switch(otherwise)),
            ends_otherwise: mode.eof.is_none(),
            must_be_left: grammar.options.recover && mode.eof.is_none() && mode.otherwise.is_none(),
            has_same_as: situations.has_same_as && grammar.kept_by(ModeId::new(index)).is_some(),
        };
        let mut classes = situations.classes.clone();
        classes.resize(actions.len(), TRIVIA);
        let mut roles: Vec<Role> =
            (0..grammar.variants.len()).map(|index| role(grammar, VariantId::new(index))).collect();
        // After the variants come the error, the end, the skip and a bad dedent.
        roles.extend([Role::Token, Role::Trivia, Role::Trivia, Role::Trivia]);
        roles.extend(actions.active.iter().map(|action| match action.variant {
            Some(variant) => role(grammar, variant),
            None if action.error(grammar).is_some() => Role::Token,
            None => Role::Trivia,
        }));
        Self {
            modes: grammar.modes.iter().enumerate().map(mode).collect(),
            classes,
            roles,
            effects: actions.active.iter().map(|action| effect(grammar, machine, groups, action)).collect(),
        }
    }
}

fn switch(switch: spec::Switch) -> Switch {
    match switch {
        spec::Switch::Push(mode) => Switch::Push(mode.0),
        spec::Switch::Goto(mode) => Switch::Goto(mode.0),
        spec::Switch::Pop => Switch::Pop,
    }
}

fn role(grammar: &Grammar, variant: VariantId) -> Role {
    match &grammar.options.layout {
        _ if grammar.variants[variant.index()].is_trivia => Role::Trivia,
        Some(layout) if layout.newline == variant => Role::Newline,
        Some(layout) if layout.open.contains(&variant) => Role::Open,
        Some(layout) if layout.close.contains(&variant) => Role::Close,
        _ => Role::Token,
    }
}

fn effect(grammar: &Grammar, machine: &Machine, groups: &[Option<Groups>], action: &Action) -> Effect {
    let rule = action.rule.map(|rule| grammar.rule(rule));
    let own_groups = action.rule.and_then(|rule| groups[rule.index()].as_ref());
    let index_of = |name: &str| own_groups?.names.iter().position(|known| known == name);
    let piece = |piece: &spec::Piece| match piece {
        spec::Piece::Text(text) => Piece::Text(text.clone()),
        // A group that can never take part in a match has no index, and no text.
        spec::Piece::Group(name, _) => index_of(name).map_or(Piece::Text(Vec::new()), Piece::Group),
    };
    let closer = |closer: &spec::Closer| match closer {
        spec::Closer::Until(pieces) => Closer::Until(pieces.iter().map(piece).collect()),
        spec::Closer::Nested(open, close) => Closer::Nested(open.clone(), close.clone()),
    };
    let kept = |switch: &spec::Switch| {
        let entered = switch.target().filter(|_| machine.situations.has_same_as)?;
        index_of(grammar.kept_from(entered)?)
    };
    let class = action.variant.map_or(TRIVIA, |variant| machine.situations.classes[variant.index()]);
    Effect {
        class: if rule.is_some_and(|rule| rule.chooses) { None } else { Some(class) },
        switches: action.switches.iter().copied().map(switch).collect(),
        kept: action.switches.iter().map(kept).collect(),
        closer: rule.and_then(|rule| rule.closer.as_ref()).map(closer),
        groups: action.rule.filter(|_| own_groups.is_some()),
    }
}
