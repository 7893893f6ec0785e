//! Tells grammars of data, such as logs and settings, from those of source code.
//!
//! A window saves the branches that names and keywords would mispredict. Data has fewer of those, and is full of tokens
//! that a window would miss. Its lines are also alike, so the branches of direct code are predicted.

use crate::ids::StateId;
use crate::plan::{ByteSet, View};
use std::collections::BTreeMap;

/// The sizes of a class of digits, up to the hexadecimal ones in both cases.
const DIGITS: std::ops::RangeInclusive<usize> = 8..=22;
/// A fixed shape has this many digits, each with a state of its own, among its first `HEAD` bytes.
const COUNTED: usize = 4;
const HEAD: usize = 8;

/// The most keywords and operators with which a mode that has fixed shapes goes without a window.
pub(super) const MOST_WITH_SHAPES: usize = 64;
/// A mode with more of them than this is for source code.
pub(super) const FEW_KEYWORDS: usize = 24;

/// Whether some token starts with a digit and counts its digits, as a date, a time or an address does.
pub(super) fn has_fixed_shapes(view: View) -> bool {
    let mut counts: BTreeMap<StateId, usize> = BTreeMap::from([(view.root, 0)]);
    for _ in 0..HEAD {
        for (state, count) in std::mem::take(&mut counts) {
            for (next, bytes) in view.edges(state, ByteSet::HIGH.complement()) {
                let count = count + usize::from(DIGITS.contains(&bytes.len()));
                if count > 0 && !view.machine.minimal.row(next).contains(&next) {
                    counts.entry(next).and_modify(|known| *known = count.max(*known)).or_insert(count);
                }
            }
        }
        if counts.values().any(|&count| count >= COUNTED) {
            return true;
        }
    }
    false
}
