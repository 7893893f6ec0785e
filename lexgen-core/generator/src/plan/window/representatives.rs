//! Sorts the characters beyond ASCII by what they are to a window, for `lexgen_runtime::scan::representatives`.
//!
//! `é` and `×` have the same first byte. The window replaces that byte by a *representative*: `WORD` for `é`, and for `×`
//! a byte whose usual action is that token's. A representative is odd if its character goes on with a word.

use super::{Cut, Usual};
use crate::ids::{ActionId, Interner, StateId};
use crate::plan::wide::{FIRST_LEAD_OF_THREE, INNER, SHORT_LEADS};
use crate::plan::{ByteSet, View};
use lexgen_automata::dfa::DEAD;

/// Represents a character that direct code has to scan, along with the token before it.
pub(super) const UNKNOWN: u8 = 0x80;
/// Represents a character that goes on with a word, but starts none.
const WITHIN: u8 = 0x81;
/// Represents a character that goes on with a word, and also starts one.
pub(super) const WORD: u8 = 0x83;
/// The byte after the last representative.
const END: u8 = 0xA0;

pub(super) fn all() -> ByteSet {
    ByteSet::of(|byte| (UNKNOWN..END).contains(&byte))
}

/// The representatives of characters that are a token on their own: the even bytes after `UNKNOWN`.
fn alone_bytes() -> impl Iterator<Item = u8> {
    (UNKNOWN + 2..END).step_by(2)
}

#[derive(PartialEq)]
pub struct Representatives {
    /// By the low six bits of a character's first two bytes: its block of 64 entries in `bytes`.
    pub(crate) blocks: Vec<u8>,
    /// By block and the low six bits of the third byte: the representative.
    pub(crate) bytes: Vec<u8>,
    /// The action of each of `alone_bytes`.
    tokens: Vec<ActionId>,
}

/// Where the same bytes lead from the start of a token, and from within a word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct States {
    from_start: StateId,
    from_word: StateId,
}

impl States {
    fn step(self, view: View, byte: u8) -> Self {
        Self { from_start: view.step(self.from_start, byte), from_word: view.step(self.from_word, byte) }
    }

    /// The representative of a character that leads here. `alone` numbers the tokens of one character.
    fn representative(self, view: View, cut: &Cut, alone: &mut Interner<ActionId>) -> u8 {
        if self.from_word == cut.looping {
            return if self.from_start == cut.looping { WORD } else { WITHIN };
        }
        match view.last_action(self.from_start) {
            Some(action) if self.from_word == DEAD && !view.skips(self.from_start) => {
                alone_bytes().nth(alone.intern(&action)).unwrap_or(UNKNOWN)
            }
            _ => UNKNOWN,
        }
    }
}

/// What the first two bytes of a character lead to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Prefix {
    states: States,
    has_third_byte: bool,
}

impl Representatives {
    /// `None` if first bytes already tell which characters are word characters, or the blocks are too many to number.
    pub(super) fn find(view: View, cut: &Cut, contextual: ByteSet) -> Option<Self> {
        if cut.wide.is_empty() || cut.wide == ByteSet::HIGH || !view.tuning.on("representatives") {
            return None;
        }
        let dead = Prefix { states: States { from_start: DEAD, from_word: DEAD }, has_third_byte: false };
        let mut prefixes: Interner<Prefix> = Interner::with(dead);
        let mut prefix_of: Vec<usize> = vec![0; 64 * 64];
        for lead in SHORT_LEADS.filter(|&lead| !contextual.has(lead) && !cut.wide.has(lead)) {
            let after_lead = States { from_start: view.root, from_word: cut.looping }.step(view, lead);
            for second in INNER {
                let prefix =
                    Prefix { states: after_lead.step(view, second), has_third_byte: lead >= FIRST_LEAD_OF_THREE };
                prefix_of[usize::from(lead & 63) * 64 + usize::from(second & 63)] = prefixes.intern(&prefix);
            }
        }

        let mut alone: Interner<ActionId> = Interner::default();
        let mut distinct: Interner<Vec<u8>> = Interner::default();
        let mut block_of: Vec<u8> = Vec::new();
        for Prefix { states, has_third_byte } in prefixes.items {
            let mut block: Vec<u8> = Vec::new();
            for third in INNER {
                let after = if has_third_byte { states.step(view, third) } else { states };
                block.push(after.representative(view, cut, &mut alone));
            }
            block_of.push(u8::try_from(distinct.intern(&block)).ok()?);
        }
        // The first block is all `UNKNOWN`, so alone it would serve no character.
        if distinct.items.len() == 1 {
            return None;
        }
        let blocks = prefix_of.into_iter().map(|prefix| block_of[prefix]).collect();
        Some(Self { blocks, bytes: distinct.items.concat(), tokens: alone.items })
    }

    /// Gives the representatives of tokens of one character their actions.
    pub(super) fn add_tokens(&self, usual: &mut [[Usual; 256]]) {
        for row in usual {
            for (byte, &action) in alone_bytes().zip(&self.tokens) {
                row[usize::from(byte)].action = Some(action);
            }
        }
    }
}
