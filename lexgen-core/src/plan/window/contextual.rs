//! A byte that is a token after some tokens and skipped after others, as a line break is where it ends a statement.
//!
//! Its action is then a matter of one more lookup, and the scan stays in the window.

use super::Window;
use crate::ids::{ActionId, ModeId};
use crate::plan::{ByteSet, View};

pub(crate) struct Contextual {
    pub(crate) byte: u8,
    /// By the class of the last token. `None` for a skip.
    pub(crate) actions: Vec<Option<ActionId>>,
}

impl Contextual {
    /// The first of `candidates` that is a segment and a whole match on its own, whatever text is around it.
    pub(in crate::plan) fn find(view: View, mode: ModeId, window: &Window, candidates: ByteSet) -> Option<Self> {
        let (machine, situations) = (view.machine, &view.machine.situations);
        let is_keyed = |byte: u8| window.keywords.iter().any(|keyword| keyword.text[0] | 0x20 == byte | 0x20);
        let is_alone = |byte: u8| window.cut.joined_to(byte).1.is_empty() && !(window.fold && is_keyed(byte));
        let of = |byte: u8| -> Option<Self> {
            let mut actions: Vec<Option<ActionId>> = vec![None; situations.examples.len()];
            for start in machine.starts(mode).filter(|&start| !situations.get(start).is_same) {
                let action = view.last_action(view.step(machine.minimal.starts[start], byte))?;
                (*actions[usize::from(situations.get(start).class)].get_or_insert(action) == action).then_some(())?;
            }
            let token = |action: Option<ActionId>| action.filter(|&action| action != machine.actions.skip());
            Some(Self { byte, actions: actions.into_iter().map(token).collect() })
        };
        candidates.minus(ByteSet::HIGH).bytes().filter(|&byte| byte != 0 && is_alone(byte)).find_map(of)
    }
}
