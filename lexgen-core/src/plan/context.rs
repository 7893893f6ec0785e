//! The rules that are not in the automaton, as the numbers that `runtime::context` works with.

use crate::ids::{ActionId, ModeId, RuleId, VariantId};
use crate::machine::groups::Groups;
use crate::machine::situations::TRIVIA;
use crate::machine::{Action, Machine};
use crate::spec::{Closer, Grammar, Piece, Switch};

pub(crate) struct Context {
    pub(crate) modes: Vec<ModeRules>,
    /// By action. An action that may still fail sets the class itself.
    pub(crate) classes: Vec<u8>,
    pub(crate) roles: Vec<Role>,
    /// For each action that does more than name a variant.
    pub(crate) effects: Vec<Effect>,
}

pub(crate) struct ModeRules {
    pub(crate) eof: ActionId,
    pub(crate) otherwise: Option<Switch>,
    pub(crate) ends_otherwise: bool,
    pub(crate) same_as: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Close,
    Token,
    Open,
    Trivia,
    Newline,
}

/// A piece of a delimiter: a text, or the number of a group.
pub(crate) type Part = Result<Vec<u8>, usize>;

pub(crate) struct Effect {
    /// `None` if a callback chooses the token.
    pub(crate) class: Option<u8>,
    pub(crate) switches: Vec<Switch>,
    pub(crate) until: Vec<Part>,
    pub(crate) nested: Option<(Vec<u8>, Vec<u8>)>,
    /// The rule whose groups it has.
    pub(crate) groups: Option<RuleId>,
    pub(crate) kept: Vec<Option<usize>>,
}

impl Context {
    pub(crate) fn new(grammar: &Grammar, machine: &Machine, groups: &[Option<Groups>]) -> Self {
        let (actions, situations) = (&machine.actions, &machine.situations);
        let kept = |mode: ModeId| situations.has_same_as.then(|| grammar.kept_from(mode)).flatten();
        let mode = |(index, mode): (usize, &crate::spec::Mode)| ModeRules {
            eof: mode.eof.or(grammar.eof).map_or(actions.end(), |variant| ActionId(variant.0)),
            otherwise: mode.otherwise.map(|otherwise| otherwise.0),
            ends_otherwise: mode.eof.is_none(),
            same_as: situations.has_same_as && grammar.kept_by(ModeId::new(index)).is_some(),
        };
        let role = |variant: VariantId| match &grammar.options.layout {
            _ if grammar.variants[variant.index()].is_trivia => Role::Trivia,
            Some(layout) if layout.newline == variant => Role::Newline,
            Some(layout) if layout.open.contains(&variant) => Role::Open,
            Some(layout) if layout.close.contains(&variant) => Role::Close,
            _ => Role::Token,
        };
        let effect = |action: &Action| -> Effect {
            let (rule, own) = (
                action.rule.map(|rule| grammar.rule(rule)),
                action.rule.and_then(|rule| groups[rule.index()].as_ref()),
            );
            let number = |name: &str| own?.names.iter().position(|known| known == name);
            let part = |piece: &Piece| match piece {
                Piece::Text(text) => Ok(text.clone()),
                Piece::Group(name, _) => number(name).map_or(Ok(Vec::new()), Err),
            };
            let closer = rule.and_then(|rule| rule.closer.as_ref());
            Effect {
                class: Some(action.variant.map_or(TRIVIA, |variant| situations.classes[variant.index()]))
                    .filter(|_| !rule.is_some_and(|rule| rule.chooses)),
                switches: action.switches.clone(),
                until: if let Some(Closer::Until(pieces)) = closer {
                    pieces.iter().map(part).collect()
                } else {
                    Vec::new()
                },
                nested: if let Some(Closer::Nested(open, close)) = closer {
                    Some((open.clone(), close.clone()))
                } else {
                    None
                },
                groups: action.rule.filter(|_| own.is_some()),
                kept: action.switches.iter().map(|switch| number(kept(switch.target()?)?)).collect(),
            }
        };
        // After the variants come the error, the end, the skip, and a bad dedent.
        let mut classes = [&situations.classes[..], &[0, TRIVIA, TRIVIA, 0]].concat();
        classes.resize(actions.len(), TRIVIA);
        let mut roles: Vec<Role> = (0..grammar.variants.len()).map(VariantId::new).map(role).collect();
        roles.extend([Role::Token, Role::Trivia, Role::Trivia, Role::Trivia]);
        roles.extend(actions.active.iter().map(|action| action.variant.map_or(Role::Trivia, role)));
        Self {
            modes: grammar.modes.iter().enumerate().map(mode).collect(),
            classes,
            roles,
            effects: actions.active.iter().map(effect).collect(),
        }
    }
}
