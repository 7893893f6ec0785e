//! What a scanner does with a match, as small numbers.
//!
//! Yielding a variant has that variant's number, and the error and the end follow directly. For an
//! enum without payloads, the compiler can then turn a number into an item without any code.

use crate::ids::{ActionId, Interner, RuleId, VariantId};
use crate::lower::arms::Arm;
use crate::spec::{Grammar, Rule, Step, Switch};
use lexgen_automata::order::Order;
use lexgen_automata::pattern::Kind;
use lexgen_automata::pattern::anchors::outermost;
use lexgen_runtime::context::rules::LineBreak;

/// An action that takes more than naming a variant and giving it the token's text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Action {
    /// The token that is yielded, unless this is a skip or an error.
    pub variant: Option<VariantId>,
    /// The changes of mode, in order.
    pub switches: Vec<Switch>,
    /// The rule, if it does what no other does: it has a callback, a delimiter or groups, gives an error, minds line breaks,
    /// or has a value.
    pub rule: Option<RuleId>,
    /// Whether this is the twin of an action with `decode`, for a text that is known to have no escapes.
    pub(crate) is_unescaped: bool,
    pub(crate) urgency: Urgency,
}

/// How soon the code of an action has to run. Actions are numbered in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Urgency {
    /// The action only gives a constant `value`, and so is as quick as a plain token.
    Constant,
    /// The action only makes a value, which a buffer can do afterwards.
    Later,
    /// The scan depends on the action.
    #[default]
    AtOnce,
}

impl Action {
    /// The name of its token or error, or `skip`.
    pub fn name(&self, grammar: &Grammar) -> String {
        self.rule.map_or_else(|| grammar.variant_name(self.variant), |rule| grammar.rule_name(grammar.rule(rule)))
    }

    /// For the action of an `error` rule: the index of its error, and the token that it stands for.
    pub fn error(&self, grammar: &Grammar) -> Option<(usize, Option<VariantId>)> {
        let rule = grammar.rule(self.rule?);
        Some((rule.error?, rule.stands_for))
    }

    /// The kind of token that an error of this action stands for.
    pub fn certain_kind(&self, grammar: &Grammar) -> Option<VariantId> {
        match self.rule.map(|rule| grammar.rule(rule)) {
            Some(rule) if rule.chooses => None,
            Some(rule) if rule.error.is_some() => rule.stands_for,
            _ => self.variant,
        }
    }
}

/// An action that the flags turn into another as soon as it is found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    /// The number of its verdict.
    pub(crate) verdict: u32,
    /// The action that it is most likely to become.
    pub(crate) likely: ActionId,
}

#[derive(Clone, Debug)]
pub struct Actions {
    variants: usize,
    pub active: Vec<Action>,
    /// Their numbers follow those of the active actions.
    pub(crate) choices: Vec<Choice>,
    pub of_rule: Vec<ActionId>,
    /// By variant: a rule whose callback only gives the text, and is left out.
    pub elided: Vec<Option<RuleId>>,
    /// By rule: where a line break in its text matters.
    pub(crate) line_breaks: Vec<LineBreak>,
}

fn line_breaks(grammar: &Grammar, arms: &[Arm]) -> Vec<LineBreak> {
    let mut found = vec![LineBreak::Never; grammar.rules.len()];
    let (has_queue, finds_line_breaks) = (grammar.has_queue(), grammar.finds_line_breaks());
    for arm in arms.iter().filter(|_| has_queue || finds_line_breaks) {
        let rule = grammar.rule(arm.rule);
        let may_grow = rule.closer.is_some() || rule.callback.is_some();
        let mut may_hold_one = may_grow;
        arm.body.walk(&mut |part| {
            may_hold_one |= matches!(&part.kind, Kind::Chars(set) | Kind::Bytes(set) if set.contains(10))
        });
        if may_hold_one && finds_line_breaks && grammar.is_unseen(rule) {
            found[arm.rule.index()] = LineBreak::Anywhere;
        } else if may_grow || (may_hold_one && outermost(&arm.body, true).is_none_or(|last| last.contains(10))) {
            found[arm.rule.index()] = LineBreak::AtTheEnd;
        }
    }
    found
}

/// Whether a rule's payload is just its text.
fn gives_its_text(grammar: &Grammar, rule: &Rule) -> bool {
    let payload = rule.variant.and_then(|variant| grammar.variants[variant.index()].payload.as_ref());
    let is_trivial = |callback: String| {
        let closure = callback.strip_prefix('|').and_then(|rest| rest.split_once('|'));
        closure.is_some_and(|(lexer, body)| body.strip_prefix(lexer) == Some(".slice()"))
    };
    payload.is_some_and(|payload| grammar.is_slice(payload))
        && rule.value.is_none()
        && !rule.chooses
        && rule.callback.as_ref().is_none_or(|callback| is_trivial(callback.to_string().replace(' ', "")))
}

impl Actions {
    pub(super) fn new(grammar: &Grammar, arms: &[Arm]) -> Self {
        let mut actions = Self {
            variants: grammar.variants.len(),
            active: Vec::new(),
            choices: Vec::new(),
            of_rule: Vec::new(),
            elided: vec![None; grammar.variants.len()],
            line_breaks: line_breaks(grammar, arms),
        };
        // By rule: its action, unless that only names a variant or skips.
        let mut wanted: Vec<Option<Action>> = Vec::new();
        let keeps = grammar.rules.iter().any(|rule| rule.same_as.is_some());
        for (index, rule) in grammar.rules.iter().enumerate() {
            let has_data = rule.variant.is_some_and(|variant| grammar.variants[variant.index()].has_data());
            let (is_text, switches) = (gives_its_text(grammar, rule), rule.switches.clone());
            if let Some(variant) = rule.variant.filter(|_| is_text && rule.callback.is_some()) {
                actions.elided[variant.index()] = Some(RuleId::new(index));
            }
            let has_groups =
                !grammar.fields(rule).is_empty() || rule.comparison.is_some() || (keeps && !switches.is_empty());
            let minds_lines = actions.line_breaks[index] != LineBreak::Never;
            let has_effects = has_groups || minds_lines || rule.error.is_some() || rule.closer.is_some();
            let own = (has_effects || rule.value.is_some() || (rule.callback.is_some() && !is_text))
                .then_some(RuleId::new(index));
            let urgency = match &rule.value {
                _ if has_effects || !switches.is_empty() => Urgency::AtOnce,
                Some(value) if matches!(value.step(), Some(Step::Constant(_))) => Urgency::Constant,
                // The callback of the error type is given the lexer, and may move it.
                Some(value) if grammar.options.on_error.is_some() && value.may_be_refused() => Urgency::AtOnce,
                Some(_) => Urgency::Later,
                None => Urgency::AtOnce,
            };
            let is_active = own.is_some() || !switches.is_empty() || (has_data && !is_text);
            wanted.push(is_active.then_some(Action {
                variant: rule.variant,
                switches,
                rule: own,
                is_unescaped: false,
                urgency,
            }));
        }
        let twin = |(action, rule): (&Option<Action>, &Rule)| {
            let decodes = rule.value.as_ref()?.decode.is_some() && rule.closer.is_none();
            decodes.then_some(Action { is_unescaped: true, ..action.clone()? })
        };
        let mut all: Vec<Action> =
            wanted.iter().flatten().cloned().chain(wanted.iter().zip(&grammar.rules).filter_map(twin)).collect();
        all.order_by_key(|action| action.urgency);
        let mut active: Interner<Action> = Interner::default();
        all.iter().for_each(|action| _ = active.intern(action));
        for (action, rule) in wanted.iter().zip(&grammar.rules) {
            actions.of_rule.push(match action {
                Some(action) => actions.nth_active(active.intern(action)),
                None => rule.variant.map_or(actions.skip(), |variant| ActionId(variant.0)),
            });
        }
        actions.active = active.items;
        actions
    }

    /// How many of the active actions are no more urgent than this. They are the first.
    pub(crate) fn count_up_to(&self, urgency: Urgency) -> usize {
        self.active.partition_point(|action| action.urgency <= urgency)
    }

    /// The variant that an action stands for as soon as it is scanned, whatever its code does.
    pub(crate) fn settled_variant(&self, id: ActionId) -> Option<VariantId> {
        let id = self.likely(id);
        match id.index().checked_sub(self.nth_active(0).index()) {
            Some(index) => self.active[index].variant.filter(|_| self.active[index].urgency < Urgency::AtOnce),
            None => (id < self.error()).then_some(VariantId(id.0)),
        }
    }

    /// No rule matches.
    pub fn error(&self) -> ActionId {
        ActionId::new(self.variants)
    }

    /// The input is used up.
    pub fn end(&self) -> ActionId {
        ActionId::new(self.variants + 1)
    }

    /// A skip that does nothing else.
    pub fn skip(&self) -> ActionId {
        ActionId::new(self.variants + 2)
    }

    /// A fast path gives up, and the tables decide.
    pub(crate) fn cold(&self) -> ActionId {
        ActionId::new(self.variants + 3)
    }

    pub fn nth_active(&self, index: usize) -> ActionId {
        ActionId::new(self.variants + 4 + index)
    }

    pub(crate) fn nth_choice(&self, index: usize) -> ActionId {
        self.nth_active(self.active.len() + index)
    }

    pub(crate) fn choice(&self, id: ActionId) -> Option<Choice> {
        Some(self.choices[id.index().checked_sub(self.nth_choice(0).index())?])
    }

    /// What an action most likely becomes. Only a choice becomes another.
    fn likely(&self, id: ActionId) -> ActionId {
        self.choice(id).map_or(id, |choice| choice.likely)
    }

    pub fn len(&self) -> usize {
        self.nth_choice(self.choices.len()).index()
    }

    /// What the number of a rule's action stands for.
    pub fn get(&self, id: ActionId) -> Action {
        let id = self.likely(id);
        match id.index().checked_sub(self.nth_active(0).index()) {
            Some(index) => self.active[index].clone(),
            None => Action { variant: (id < self.error()).then_some(VariantId(id.0)), ..Action::default() },
        }
    }
}
