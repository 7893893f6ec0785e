//! Sorts the characters beyond ASCII by what they are to a window, for `lexgen_runtime::scan::representatives`.

use super::{Cut, Usual};
use crate::automata::dfa::DEAD;
use crate::ids::{ActionId, Interner, StateId};
use crate::plan::{ByteSet, View};

/// Direct code has to scan this character, and the token before it.
pub(super) const UNKNOWN: u8 = 0x80;
/// It goes on with a word, but starts none.
const WITHIN: u8 = 0x81;
/// It starts a word too.
pub(super) const WORD: u8 = 0x83;
const END: u8 = 0xA0;

pub(super) fn all() -> ByteSet {
    ByteSet::of(|byte| (UNKNOWN..END).contains(&byte))
}

/// The representatives of tokens of one character: the other even bytes.
fn alone_bytes() -> impl Iterator<Item = u8> {
    (UNKNOWN + 2..END).step_by(2)
}

#[derive(PartialEq)]
pub(crate) struct Representatives {
    pub(crate) blocks: Vec<u8>,
    pub(crate) bytes: Vec<u8>,
    /// The action of each of `alone_bytes`.
    tokens: Vec<ActionId>,
}

impl Representatives {
    pub(super) fn find(view: View, cut: &Cut, contextual: ByteSet) -> Option<Self> {
        if cut.wide.is_empty() || cut.wide == ByteSet::HIGH || !view.tuning.on("representatives") {
            return None;
        }
        let mut alone: Interner<ActionId> = Interner::default();
        // By where a character leads from the start, and from within a word.
        let mut representative = |(first, within): (StateId, StateId)| -> u8 {
            if within == cut.looping {
                return if first == cut.looping { WORD } else { WITHIN };
            }
            let action = view.last_action(first).filter(|_| within == DEAD && !view.skips(first));
            action.and_then(|action| alone_bytes().nth(alone.intern(&action))).unwrap_or(UNKNOWN)
        };
        let step = |(first, within): (StateId, StateId), byte: u8| (view.step(first, byte), view.step(within, byte));
        // The states after two bytes, and whether a third follows.
        let mut middles: Interner<((StateId, StateId), bool)> = Interner::with(((DEAD, DEAD), false));
        let mut blocks: Vec<usize> = vec![0; 4096];
        for lead in (0xC2..=0xEF).filter(|&lead| !contextual.has(lead) && !cut.wide.has(lead)) {
            let after = step((view.root, cut.looping), lead);
            for second in 0x80..=0xBF {
                blocks[usize::from(lead & 63) << 6 | usize::from(second & 63)] =
                    middles.intern(&(step(after, second), lead >= 0xE0));
            }
        }
        let mut rows: Interner<Vec<u8>> = Interner::default();
        let mut row = |&(states, has_third): &((StateId, StateId), bool)| -> usize {
            rows.intern(
                &(0x80..=0xBF)
                    .map(|third| representative(if has_third { step(states, third) } else { states }))
                    .collect(),
            )
        };
        let row_of: Vec<usize> = middles.items.iter().map(&mut row).collect();
        let blocks = blocks.into_iter().map(|middle| u8::try_from(row_of[middle]).ok()).collect::<Option<_>>()?;
        (rows.items.len() > 1).then(|| Self { blocks, bytes: rows.items.concat(), tokens: alone.items })
    }

    pub(super) fn add_tokens(&self, usual: &mut [[Usual; 256]]) {
        for (byte, &action) in alone_bytes().zip(&self.tokens) {
            usual.iter_mut().for_each(|row| row[usize::from(byte)].action = Some(action));
        }
    }
}
