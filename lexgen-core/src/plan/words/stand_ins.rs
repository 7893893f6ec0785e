//! Sorts the characters beyond ASCII by what they are to a window, for `support::stand_ins`.

use super::Words;
use crate::automata::dfa::DEAD;
use crate::ids::{ActionId, Interner, StateId};
use crate::plan::{ByteSet, View};

/// Direct code has to scan this character, and the token before it.
const UNKNOWN: u8 = 0x80;
/// It goes on with a word, but starts none.
const WITHIN: u8 = 0x81;
/// It starts a word too.
const WORD: u8 = 0x83;
const ALL: std::ops::Range<u8> = 0x80..0xA0;

/// The stand-ins for tokens of one character: the other even bytes.
fn alone_bytes() -> impl Iterator<Item = u8> {
    (UNKNOWN + 2..ALL.end).step_by(2)
}

#[derive(PartialEq)]
pub(crate) struct StandIns {
    pub(crate) blocks: Vec<u8>,
    pub(crate) bytes: Vec<u8>,
}

impl Words {
    /// `word` is the entry of `simple` for a word that starts beyond ASCII.
    pub(super) fn add_stand_ins(&mut self, view: View, anchored: ByteSet, word: (ActionId, ByteSet)) -> Option<()> {
        let mut alone: Interner<ActionId> = Interner::default();
        // By where a character leads from the start, and from within a word.
        let mut stand_in = |(first, within): (StateId, StateId)| -> u8 {
            if within == self.looping {
                return if first == self.looping { WORD } else { WITHIN };
            }
            let action = view.last_action(first).filter(|_| within == DEAD && !view.skips(first));
            action.and_then(|action| alone_bytes().nth(alone.intern(&action))).unwrap_or(UNKNOWN)
        };
        let step = |(first, within): (StateId, StateId), byte: u8| (view.step(first, byte), view.step(within, byte));
        // The states after two bytes, and whether a third follows.
        let mut middles: Interner<((StateId, StateId), bool)> = Interner::with(((DEAD, DEAD), false));
        let mut blocks: Vec<usize> = vec![0; 4096];
        for lead in (0xC2..=0xEF).filter(|&lead| !anchored.has(lead) && !self.wide.has(lead)) {
            let after = step((view.root, self.looping), lead);
            if self.reached.iter().all(|&state| view.step(state, lead) == after.1) {
                for second in 0x80..=0xBF {
                    blocks[usize::from(lead & 63) << 6 | usize::from(second & 63)] =
                        middles.intern(&(step(after, second), lead >= 0xE0));
                }
            }
        }
        let mut rows: Interner<Vec<u8>> = Interner::default();
        let mut row = |&(states, has_third): &((StateId, StateId), bool)| -> usize {
            rows.intern(
                &(0x80..=0xBF).map(|third| stand_in(if has_third { step(states, third) } else { states })).collect(),
            )
        };
        let row_of: Vec<usize> = middles.items.iter().map(&mut row).collect();
        let blocks = blocks.into_iter().map(|middle| u8::try_from(row_of[middle]).ok()).collect::<Option<_>>()?;
        if rows.items.len() == 1 {
            return None;
        }
        self.stand_ins = Some(StandIns { blocks, bytes: rows.items.concat() });

        self.simple.insert(WORD, word);
        self.simple.extend(alone_bytes().zip(alone.items).map(|(byte, action)| (byte, (action, ByteSet::default()))));
        let (all, unknown) = (ByteSet::of(|byte| ALL.contains(&byte)), ByteSet::of(|byte| byte == UNKNOWN));
        for (&byte, (action, continuing)) in &mut self.simple {
            if *action == word.0 && (byte == WORD || (self.bytes.or(self.wide).has(byte) && !ALL.contains(&byte))) {
                *continuing = continuing.minus(all).or(unknown);
            } else if !continuing.minus(ByteSet::HIGH.complement()).is_empty() {
                *continuing = continuing.or(all);
            }
        }
        Some(())
    }
}
