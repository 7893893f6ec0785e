//! Finds a byte that is a token after some tokens and skipped after others, such as a line break that ends a statement.
//!
//! The window gets that byte's action from a small table, by the category of the last token, and needs no direct code.

use super::{CASE, Window};
use crate::ids::{ActionId, ModeId};
use crate::plan::{ByteSet, View};

pub struct Contextual {
    pub byte: u8,
    /// The byte's action, by the category of the last token. `None` for a skip.
    pub actions: Vec<Option<ActionId>>,
}

impl Contextual {
    /// The first of `candidates` that is a segment and a whole match on its own, whatever text is around it.
    pub(in crate::plan) fn find(view: View, mode: ModeId, window: &Window, candidates: ByteSet) -> Option<Self> {
        for byte in candidates.minus(ByteSet::HIGH).bytes() {
            if byte == 0 || !stands_alone(window, byte) {
                continue;
            }
            if let Some(actions) = actions_by_category(view, mode, byte) {
                return Some(Self { byte, actions });
            }
        }
        None
    }
}

/// Whether a segment that starts with `byte` ends after it, and cannot be mistaken for a folded keyword.
fn stands_alone(window: &Window, byte: u8) -> bool {
    let (_, maybe_joined) = window.cut.joined_to(byte);
    let folds_to_a_keyword =
        window.fold && window.keywords.iter().any(|keyword| (keyword.text[0] | CASE) == (byte | CASE));
    maybe_joined.is_empty() && !folds_to_a_keyword
}

/// `None` if `byte` is not always a whole match, or if its action depends on more than the category of the last token.
fn actions_by_category(view: View, mode: ModeId, byte: u8) -> Option<Vec<Option<ActionId>>> {
    let machine = view.machine;
    let mut actions: Vec<Option<ActionId>> = vec![None; machine.situations.examples.len()];
    for start in machine.starts(mode) {
        let situation = machine.situations.get(start);
        if situation.is_same {
            continue;
        }
        let action = view.last_action(view.step(machine.minimal.starts[start], byte))?;
        let known = &mut actions[usize::from(situation.category)];
        if known.is_some_and(|known| known != action) {
            return None;
        }
        *known = Some(action);
    }
    let skip = machine.actions.skip();
    Some(actions.into_iter().map(|action| action.filter(|&action| action != skip)).collect())
}
