//! The typed indexes of a grammar, beside those of the automata.

pub(crate) use lexgen_automata::ids::{Interner, Map, NfaId, StateId};

lexgen_automata::ids! {
    /// A rule, in the order of the spec.
    RuleId,
    /// A variant of the token enum.
    VariantId,
    /// A mode. The first is `Main`.
    ModeId,
    /// What the scanner does with a match.
    ActionId,
}
