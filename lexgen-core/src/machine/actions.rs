//! What a scanner does with a match, as small numbers.
//!
//! Yielding a variant has that variant's number, and the error and the end follow directly. For an
//! enum without payloads, the compiler can then turn a number into an item without any code.

use crate::ids::{ActionId, Interner, RuleId, VariantId};
use crate::spec::{Grammar, Switch};

/// An action that takes more than naming a variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Action {
    pub(crate) variant: Option<VariantId>,
    pub(crate) switch: Option<Switch>,
    /// The rule whose callback runs.
    pub(crate) callback: Option<RuleId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Actions {
    variants: usize,
    pub(crate) active: Vec<Action>,
    pub(crate) of_rule: Vec<ActionId>,
}

impl Actions {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut actions = Self { variants: grammar.variants.len(), active: Vec::new(), of_rule: Vec::new() };
        let mut active: Interner<Action> = Interner::default();
        for (index, rule) in grammar.rules.iter().enumerate() {
            let callback = rule.callback.as_ref().map(|_| RuleId::new(index));
            let has_payload = rule.variant.is_some_and(|variant| grammar.variants[variant.index()].payload.is_some());
            actions.of_rule.push(if callback.is_some() || rule.switch.is_some() || has_payload {
                actions.nth_active(active.intern(&Action { variant: rule.variant, switch: rule.switch, callback }))
            } else {
                rule.variant.map_or(actions.skip(), |variant| ActionId(variant.0))
            });
        }
        actions.active = active.items;
        actions
    }

    /// No rule matches.
    pub(crate) fn error(&self) -> ActionId {
        ActionId::new(self.variants)
    }

    /// The input is used up.
    pub(crate) fn end(&self) -> ActionId {
        ActionId::new(self.variants + 1)
    }

    /// A skip that does nothing else.
    pub(crate) fn skip(&self) -> ActionId {
        ActionId::new(self.variants + 2)
    }

    /// A fast path gives up, and the tables decide.
    pub(crate) fn cold(&self) -> ActionId {
        ActionId::new(self.variants + 3)
    }

    pub(crate) fn nth_active(&self, index: usize) -> ActionId {
        ActionId::new(self.variants + 4 + index)
    }

    pub(crate) fn len(&self) -> usize {
        self.nth_active(self.active.len()).index()
    }

    /// What the number of a rule's action stands for.
    #[cfg(feature = "toolbox")]
    pub(crate) fn get(&self, id: ActionId) -> Action {
        match id.index().checked_sub(self.nth_active(0).index()) {
            Some(index) => self.active[index],
            None => Action { variant: (id < self.error()).then_some(VariantId(id.0)), switch: None, callback: None },
        }
    }
}
