//! Finds the words that a window's lookup can decide without a window.
//!
//! The lookup is right for any segment that the cut can make. A run of plain word bytes is such a segment if the byte after it is
//! surely not joined to it. Plain bytes are no marks, so the segment is in the first row of the lookup.

use super::{Cut, Usual};
use crate::plan::ByteSet;

pub(crate) struct Words {
    /// The first bytes whose words are looked up.
    pub(crate) firsts: ByteSet,
    /// The bytes of the run.
    pub(crate) plain: ByteSet,
    /// The other bytes that may be joined to a word.
    pub(crate) joinable: ByteSet,
}

impl Words {
    pub(super) fn find(cut: &Cut, first_row: &[Usual; 256]) -> Option<Self> {
        let plain = cut.marks.iter().fold(cut.words.minus(ByteSet::HIGH), |rest, &mark| rest.minus(mark));
        let joinable = plain.bytes().fold(ByteSet::HIGH, |all, byte| all.or(cut.joined_to(byte).1)).minus(plain);
        let firsts = ByteSet::of(|byte| plain.has(byte) && first_row[usize::from(byte)].action.is_some());
        (!firsts.is_empty()).then_some(Self { firsts, plain, joinable })
    }
}
