//! Carries what long scans have found out through `morph`.
//!
//! A scanner's memo keeps its time linear, and is about the states of one enum. A program that goes back and forth between
//! enums would start with an empty memo each time, and take quadratic time. So a lexer keeps the memos of the enums that it
//! has been before, in a short form that does not depend on their types.

use lexgen_runtime::scan::memo::{Bits, Tabled};
use lexgen_runtime::scan::scanner::Scanner;

/// Memos are kept for this many other enums, each with this many facts. Losing one costs only time.
const MOST_ENUMS: usize = 2;
const MOST_FACTS: usize = 4;
const NO_FACT: u16 = u16::MAX;

#[derive(Clone, Copy)]
struct ShortMemo {
    /// The address of the enum's tables, which tells the enums apart. It is 0 in a free place.
    tables: usize,
    horizon: usize,
    at: usize,
    /// The bits that are set.
    facts: [u16; MOST_FACTS],
}

/// The memos of other enums that are still of use. The newest comes first.
#[derive(Clone, Copy)]
pub(crate) struct OtherMemos([ShortMemo; MOST_ENUMS]);

fn address_of_tables<G: Tabled>() -> usize {
    G::TABLE.cells.as_ptr() as usize
}

impl OtherMemos {
    pub(crate) const NONE: Self =
        Self([ShortMemo { tables: 0, horizon: 0, at: 0, facts: [0; MOST_FACTS] }; MOST_ENUMS]);

    /// Gives `new` the memo that is kept for its enum, and keeps that of `old`.
    #[inline]
    pub(crate) fn exchange<A: Tabled, B: Tabled>(&mut self, old: &Scanner<'_, A>, new: &mut Scanner<'_, B>) {
        let is_of_use = |horizon: usize| horizon > old.end();
        if is_of_use(old.fallback.horizon) || self.0.iter().any(|memo| is_of_use(memo.horizon)) {
            self.exchange_memos(old, new);
        }
    }

    #[cold]
    fn exchange_memos<A: Tabled, B: Tabled>(&mut self, old: &Scanner<'_, A>, new: &mut Scanner<'_, B>) {
        // A `Deref` may have given the two different texts.
        let is_same_text = core::ptr::eq(old.input(), new.input());
        let candidates =
            [shorten(old)].into_iter().chain(self.0).filter(|memo| is_same_text && memo.horizon > old.end());
        *self = Self::NONE;
        let mut places = self.0.iter_mut();
        for memo in candidates {
            if memo.tables == address_of_tables::<B>() {
                (new.fallback.horizon, new.fallback.facts.at) = (memo.horizon, memo.at);
                memo.facts
                    .iter()
                    .filter(|&&bit| bit != NO_FACT)
                    .for_each(|&bit| new.fallback.facts.bits.insert(bit.into()));
            } else if let Some(place) = places.next() {
                *place = memo;
            }
        }
    }
}

fn shorten<G: Tabled>(scanner: &Scanner<'_, G>) -> ShortMemo {
    let (memo, words) = (&scanner.fallback, scanner.fallback.facts.bits.words());
    let mut set_bits = (0..64 * words.len()).filter(|bit| (words[bit / 64] >> (bit % 64)) & 1 != 0);
    let facts = [(); MOST_FACTS].map(|()| set_bits.next().and_then(|bit| u16::try_from(bit).ok()).unwrap_or(NO_FACT));
    ShortMemo { tables: address_of_tables::<G>(), horizon: memo.horizon, at: memo.facts.at, facts }
}
