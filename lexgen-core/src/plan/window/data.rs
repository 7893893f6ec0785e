//! Tells which modes may be for data, such as logs and settings.
//!
//! Data is full of tokens that a window would miss, and its lines are so alike that the branches of direct code are
//! predicted. Such a mode gets both, and the text decides. That costs a window about a twentieth of its speed, and so does
//! a wrong answer here.

use super::segments::Segments;
use crate::ids::StateId;
use crate::plan::{ByteSet, View};
use std::collections::BTreeMap;

/// The sizes of a class of digits, up to the hexadecimal ones in both cases.
const DIGITS: std::ops::RangeInclusive<usize> = 8..=22;
/// A fixed shape has this many digits, each with a state of its own, among its first `HEAD` bytes.
const COUNTED: usize = 4;
const HEAD: usize = 8;

/// Whether a mode has few keywords, and either has line breaks as tokens or has tokens of a fixed shape.
pub(super) fn may_be_data(view: View, segments: &Segments, blanks: ByteSet) -> bool {
    segments.has_few_keywords() && (!blanks.has(b'\n') || has_fixed_shapes(view))
}

/// Whether some token starts with a digit and counts its digits, as a date, a time or an address does.
fn has_fixed_shapes(view: View) -> bool {
    // For each state that the next byte can lead to: the most digits on the way there.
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
