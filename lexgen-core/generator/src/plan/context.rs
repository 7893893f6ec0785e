//! Describes the rules that are not in the automaton, in the types of `lexgen_runtime::context`.
//!
//! This is the one place that says what a rule's options do to the context. `emit` prints the description, the interpreter
//! runs it, and the page of `report` gets it as JSON. The first and the last go by way of [terms](super::terms).

use crate::counted::Counted;
use crate::ids::{ActionId, ModeId, VariantId};
use crate::machine::groups::Groups;
use crate::machine::{Action, Machine};
use crate::spec::{self, Grammar};
use lexgen_automata::order::Order;
use lexgen_runtime::context::rules::{
    BlockRules, Closer, Comparison, Effect, Keep, LayoutRules, LineBreak, LineRule, ModeRules, Piece, Role, Rules,
    Switch, TRIVIA,
};
use std::rc::Rc;

/// The description of a grammar's context rules.
pub struct Context {
    /// For each action that does more than name a variant: what it does.
    pub effects: Vec<Effect<Counted>>,
    /// The rules that compare one of their groups with the text that a mode keeps.
    pub comparisons: Vec<Comparison<Counted>>,
    error: u32,
    entries: usize,
    recovers: bool,
    reports_brackets: bool,
    modes: Vec<ModeRules>,
    eofs: Vec<u32>,
    /// By action: what conditions see in its token. An action that may yet yield something else has `TRIVIA`.
    pub(crate) categories: Vec<u8>,
    /// By action: what it is to the layout.
    pub(crate) roles: Vec<Role>,
    layout: Option<spec::Layout>,
    /// The actions after which a block of `blocks` starts.
    after: Vec<u32>,
    /// The actions before which such a block ends.
    end_before: Vec<u32>,
}

/// The actions of all rules for some tokens.
fn actions_of(grammar: &Grammar, machine: &Machine, variants: &[VariantId]) -> Vec<u32> {
    let rules = grammar.rules.iter().zip(&machine.actions.of_rule);
    let mut found: Vec<u32> = rules
        .filter(|(rule, _)| rule.variant.is_some_and(|own| variants.contains(&own)))
        .map(|(_, action)| action.0)
        .collect();
    found.order();
    found.dedup();
    found
}

impl Context {
    /// Describes the rules of `grammar`, whose actions `machine` has numbered.
    pub fn new(grammar: &Grammar, machine: &Machine, groups: &[Option<Groups>]) -> Self {
        let (actions, situations) = (&machine.actions, &machine.situations);
        let comparison = |(index, rule): (usize, &spec::Rule)| {
            let spec::Comparison { group, is_by_length, .. } = rule.comparison.as_ref()?;
            let groups = groups[index].as_ref()?;
            Some(Comparison {
                action: actions.of_rule[index].0,
                groups: groups.automaton.clone(),
                group: groups.index_of(group)?,
                is_by_length: *is_by_length,
            })
        };
        let comparisons: Vec<Comparison<Counted>> = grammar.rules.iter().enumerate().filter_map(comparison).collect();
        let blocks = grammar.options.layout.as_ref().and_then(|layout| layout.blocks.as_ref());
        let [after, end_before] = blocks
            .map(|it| [&it.after, &it.end_before].map(|list| actions_of(grammar, machine, list)))
            .unwrap_or_default();
        let mode = |(index, mode): (usize, &spec::Mode)| ModeRules {
            otherwise: mode.otherwise.map(|(otherwise, _)| switch(otherwise)),
            ends_otherwise: mode.eof.is_none(),
            must_be_left: grammar.options.recover && mode.eof.is_none() && mode.otherwise.is_none(),
            has_same_as: situations.has_same_as && grammar.kept_by(ModeId::new(index)).is_some(),
            compares_groups: !comparisons.is_empty()
                && grammar.rules_in(ModeId::new(index)).any(|rule| rule.comparison.is_some()),
        };
        let eof = |entry: usize| {
            let (mode, category) = (ModeId::new(entry / situations.entries()), entry % situations.examples.len());
            situations.eof(grammar, mode, category as u8).map_or(actions.end().0, |variant| variant.0)
        };
        let categories: Vec<u8> =
            (0..actions.len()).map(|action| machine.category_after(ActionId::new(action))).collect();
        let mut roles: Vec<Role> =
            (0..grammar.variants.len()).map(|index| role(grammar, VariantId::new(index))).collect();
        // After the variants come the error, the end, the skip and the error without text.
        roles.extend([Role::Token, Role::Trivia, Role::Trivia, Role::Trivia]);
        roles.extend(actions.active.iter().map(|action| match action.variant {
            Some(variant) => role(grammar, variant),
            None if action.error(grammar).is_some() => Role::Token,
            None => Role::Trivia,
        }));
        Self {
            error: actions.error().0,
            entries: situations.entries(),
            recovers: grammar.options.recover,
            reports_brackets: grammar.reports_brackets(),
            layout: grammar.options.layout.clone(),
            modes: grammar.modes.iter().enumerate().map(mode).collect(),
            eofs: (0..grammar.modes.len() * situations.entries()).map(eof).collect(),
            categories,
            roles,
            effects: actions.active.iter().map(|action| effect(grammar, machine, groups, action)).collect(),
            comparisons,
            after,
            end_before,
        }
    }

    /// The rules that concern the whole grammar.
    pub fn rules(&self) -> Rules<'_> {
        Rules {
            error: self.error,
            modes: &self.modes,
            entries: self.entries,
            eofs: &self.eofs,
            categories: &self.categories,
            recovers: self.recovers,
            layout: self.layout(),
        }
    }

    fn layout(&self) -> Option<LayoutRules<'_>> {
        let layout = self.layout.as_ref()?;
        let blocks = layout.blocks.as_ref().map(|blocks| BlockRules {
            next: blocks.next.0,
            after: &self.after,
            is_at_start: blocks.after.contains(&spec::START),
            end_before: &self.end_before,
        });
        let (newline, indent, dedent) = (layout.newline.map(|newline| newline.0), layout.indent.0, layout.dedent.0);
        Some(LayoutRules {
            roles: &self.roles,
            newline,
            indent,
            dedent,
            tab: layout.tab,
            has_consistent_tabs: layout.has_consistent_tabs,
            reports_brackets: self.reports_brackets,
            blocks,
        })
    }
}

fn switch(switch: spec::Switch) -> Switch {
    match switch {
        spec::Switch::Push(mode) => Switch::Push(mode.0),
        spec::Switch::Goto(mode) => Switch::Goto(mode.0),
        spec::Switch::Pop => Switch::Pop,
        spec::Switch::PopTo(mode) => Switch::PopTo(mode.0),
        spec::Switch::PopOrStay => Switch::PopOrStay,
        spec::Switch::Queue(mode) => Switch::Queue(mode.0),
    }
}

fn role(grammar: &Grammar, variant: VariantId) -> Role {
    match &grammar.options.layout {
        _ if grammar.variants[variant.index()].is_trivia => Role::Trivia,
        Some(layout) if layout.newline == Some(variant) => Role::Newline,
        Some(layout) if layout.open.contains(&variant) => Role::Open,
        Some(layout) if layout.close.contains(&variant) => Role::Close,
        _ => Role::Token,
    }
}

fn effect(grammar: &Grammar, machine: &Machine, groups: &[Option<Groups>], action: &Action) -> Effect<Counted> {
    let rule = action.rule.map(|rule| grammar.rule(rule));
    let own_groups = action.rule.and_then(|rule| groups[rule.index()].as_ref());
    let index_of = |name: &str| own_groups?.index_of(name);
    let piece = |piece: &spec::Piece| -> Piece<Counted> {
        match piece {
            spec::Piece::Text(text) => Piece::Text(Rc::from(&text[..])),
            // A group that can never take part in a match has no index, and no text.
            spec::Piece::Group(name, _) => index_of(name).map_or(Piece::Text(Rc::from([])), Piece::Group),
            spec::Piece::Closing(name, _) => index_of(name).map_or(Piece::Text(Rc::from([])), Piece::Closing),
        }
    };
    let closer = |closer: &spec::Closer| Closer::<Counted> {
        delimiters: closer.delimiters().iter().map(|pieces| pieces.iter().map(piece).collect()).collect(),
        stops_before: closer.stops_before,
    };
    let kept = |switch: &spec::Switch| {
        let name = switch.target().filter(|_| machine.situations.has_same_as).and_then(|mode| grammar.kept_from(mode));
        let is_kept_here = rule.is_some_and(|rule| rule.modes.iter().any(|&mode| grammar.kept_from(mode) == name));
        match (name.and_then(index_of), switch) {
            (Some(group), _) => Keep::Group(group),
            (None, spec::Switch::Goto(_)) if name.is_some() && is_kept_here => Keep::Inherited,
            (None, _) => Keep::Nothing,
        }
    };
    let line_rule = match &grammar.options.layout {
        Some(layout) if layout.blocks.is_some() => LineRule::All,
        Some(layout) if layout.newline.is_none() => LineRule::OutsideBrackets,
        _ => LineRule::None,
    };
    let category = action.variant.map_or(TRIVIA, |variant| machine.situations.categories[variant.index()]);
    Effect {
        category: if rule.is_some_and(|rule| rule.chooses) { None } else { Some(category) },
        switches: action.switches.iter().copied().map(switch).collect(),
        kept: action.switches.iter().map(kept).collect(),
        line_break: action.rule.map_or(LineBreak::Never, |rule| machine.actions.line_breaks[rule.index()]),
        line_rule,
        opens_bracket: action.variant.is_some_and(|variant| role(grammar, variant) == Role::Open),
        ends_brackets: rule.is_some_and(|rule| rule.error.is_some()),
        most_depth: u32::try_from(grammar.options.limits.mode_depth).unwrap_or(u32::MAX),
        closer: rule.and_then(|rule| rule.closer.as_ref()).map(closer),
        groups: own_groups.map(|groups| groups.automaton.clone()),
    }
}
