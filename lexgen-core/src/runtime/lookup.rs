//! Classifies a segment without a branch.
//!
//! The first byte gives its usual action. The exceptions, the keywords, are in a perfect hash table of
//! their first sixteen bytes. A miss is as cheap as a hit, so punctuation is looked up too.

use super::*;

/// A lookup that gives this or more has found no token.
pub(crate) const NONE: u32 = 1 << 16;
/// Is put after a segment that has no end in its window. No token is known to end before it.
pub(crate) const BEYOND: u8 = 0xFF;

/// The bit for one set of bytes that may make a segment the start of a longer token.
pub(crate) const fn unless(set: u32) -> u32 {
    4 * NONE << set
}

/// All tables are in one piece, so that one register reaches them.
#[repr(C)]
pub(crate) struct Lookup<const ROWS: usize, const SLOTS: usize, const GROUPS: usize> {
    /// By first byte: the action, and the sets that must not follow. What else a segment holds picks the row.
    first: [[u32; ROWS]; 256],
    /// By the byte after a segment: its sets, and all the bits of an action.
    follow: [u32; 256],
    /// By 64 more than a length, which then needs no check: what keeps that much of the two halves of a key.
    masks: [[u64; 129]; 2],
    keys: [[u64; SLOTS]; 2],
    /// For a miss 0, and for a hit what to add to the usual action.
    changes: [[u32; 2]; SLOTS],
    /// Moves groups of keys to free slots. With more groups than slots, each key is a group.
    moves: [u16; GROUPS],
}

/// The factors of a key's halves, the bits that fold case, and whether any key has over eight bytes.
pub(crate) struct Hashing(pub(crate) [u64; 2], pub(crate) u64, pub(crate) bool);

impl<const ROWS: usize, const SLOTS: usize, const GROUPS: usize> Lookup<ROWS, SLOTS, GROUPS> {
    /// A keyword is its text, its action, the action that it takes the place of, and its slot.
    pub(crate) const fn new(
        rows: [[u32; 256]; ROWS],
        mut follow: [u32; 256],
        mut keywords: &[(&[u8], u32, u32, usize)],
        moves: [u16; GROUPS],
    ) -> Self {
        let (mut keys, mut changes, mut long) = ([[u64::MAX; SLOTS]; 2], [[0; 2]; SLOTS], false);
        while let [(text, action, usual, slot), rest @ ..] = keywords {
            let (mut key, mut text) = (0u128, *text);
            while let [head @ .., byte] = text {
                (key, text) = (key << 8 | *byte as u128, head);
            }
            (keys[0][*slot], keys[1][*slot]) = (key as u64, (key >> 64) as u64);
            changes[*slot][1] = action.wrapping_sub(*usual);
            (long, keywords) = (long || key >> 64 != 0, rest);
        }
        // Where no key is long, nothing is kept of a longer word, so that the first half decides.
        let (mut first, mut masks, mut at) = ([[0; ROWS]; 256], [[if long { u64::MAX } else { 0 }; 129]; 2], 0);
        while at < 256 * ROWS {
            if at < 8 || at < 16 && long {
                let mask = u128::MAX >> (120 - 8 * at);
                (masks[0][at + 65], masks[1][at + 65]) = (mask as u64, (mask >> 64) as u64);
            }
            first[at % 256][at / 256] = rows[at / 256][at % 256] | 2 * NONE;
            follow[at % 256] |= 2 * NONE - 1;
            at += 1;
        }
        follow[BEYOND as usize] |= 2 * NONE;
        Self { first, follow, masks, keys, changes, moves }
    }

    #[inline(always)]
    pub(crate) fn action(&self, hashing: Hashing, row: usize, bytes: &[u8; 80], start: usize, end: usize) -> u32 {
        let usual = self.first[bytes[start] as usize][row % ROWS] & self.follow[bytes[end] as usize];
        if SLOTS == 0 {
            return usual;
        }
        let (Hashing(factors, fold, long), index) = (hashing, end + 64 - start);
        let low = (eight(bytes, start) | fold) & self.masks[0][index];
        let (mut hash, mut high) = (low.wrapping_mul(factors[0]), 0);
        if long {
            high = (eight(bytes, start + 8) | fold) & self.masks[1][index];
            hash = hash.wrapping_add(high.wrapping_mul(factors[1]));
        }
        let mut slot =
            if GROUPS > SLOTS { 0 } else { hash << const { bits(GROUPS) } >> const { 63 - bits(SLOTS) } >> 1 };
        if GROUPS > 0 {
            slot ^= self.moves[(hash >> const { 63 - bits(GROUPS) } >> 1) as usize] as u64;
        }
        let slot = slot as usize & const { SLOTS.saturating_sub(1) };
        let difference = (self.keys[0][slot] ^ low) | if long { self.keys[1][slot] ^ high } else { 0 };
        // An index, since the compiler would turn any choice between two values into a branch.
        usual.wrapping_add(self.changes[slot][(difference == 0) as usize])
    }
}

const fn bits(count: usize) -> u32 {
    (count | 1).ilog2()
}

#[inline(always)]
fn eight(bytes: &[u8; 80], at: usize) -> u64 {
    if let Some(eight) = bytes[at..].first_chunk() { u64::from_le_bytes(*eight) } else { 0 }
}
