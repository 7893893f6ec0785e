//! Gives a segment its action, without a branch.
//!
//! The first byte gives the *usual* action: a letter starts a name, and `(` is a token of its own. The exceptions are
//! called keywords here, although `>=` is one too. They are in a perfect hash table of their first sixteen bytes. A miss in
//! that table is as cheap as a hit, so every segment is looked up.
//!
//! A segment can also be the start of a longer token, as `1` is in `1.5`. So the entry of a first byte has, above its
//! action, a bit for the set of bytes that must not follow. The byte after the segment has the bits of all its sets. If an
//! `&` of the two leaves one of those, the result is more than [`NONE`].

use super::super::prelude::*;
use super::super::simd::vector::Vector;
use super::padded::{padded, sixteen};
use super::runs::run;

/// A lookup that gives this or more has found no token.
pub const NONE: u32 = 1 << 16;
/// A byte before which the lookup of any segment misses. It is put after a segment whose end is not known.
pub const BEYOND: u8 = 0xFF;
/// The bit of the set that holds `BEYOND`. Every first byte has it.
const UNLESS_BEYOND: u32 = 2 * NONE;

/// The bit for one of the grammar's own sets of bytes that must not follow.
pub const fn unless(set: u32) -> u32 {
    (2 * UNLESS_BEYOND) << set
}

/// The tables of one mode. They are in one piece, so that one register reaches them all.
#[repr(C)]
pub struct Lookup<const ROWS: usize, const SLOTS: usize, const GROUPS: usize> {
    /// By first byte and row: the usual action, and the bits of the sets that must not follow.
    first: [[u32; ROWS]; 256],
    /// By the byte after a segment: the bits of its sets, and ones in place of an action.
    follow: [u32; 256],
    /// For each half of a key: masks that keep the first `length` bytes. The index is `length + 64`, so that any two offsets
    /// in a window give one in bounds.
    masks: [[u64; 129]; 2],
    /// For each half: the key in each slot.
    keys: [[u64; SLOTS]; 2],
    /// By slot: 0 for a miss, and for a hit what to add to the usual action.
    changes: [[u32; 2]; SLOTS],
    /// By group of keys: what moves them to free slots. With more groups than slots, each key is a group.
    moves: [u16; GROUPS],
}

/// How a mode makes and hashes keys. It is not part of the tables, so that it becomes constants in the code.
pub struct Hashing {
    /// What each half of a key is multiplied by.
    pub factors: [u64; 2],
    /// The bits that are set in each half, to fold case.
    pub fold: u64,
    /// Whether some keyword has more than eight bytes.
    pub has_long_keys: bool,
}

/// A segment whose action is not the usual one: its text, its action, the usual action, and its slot.
pub type Keyword<'a> = (&'a [u8], u32, u32, usize);

impl<const ROWS: usize, const SLOTS: usize, const GROUPS: usize> Lookup<ROWS, SLOTS, GROUPS> {
    /// Lays the tables out, at compile time.
    pub const fn new(
        rows: [[u32; 256]; ROWS],
        mut follow: [u32; 256],
        mut keywords: &[Keyword<'_>],
        moves: [u16; GROUPS],
    ) -> Self {
        let (mut keys, mut changes, mut has_long_keys) = ([[u64::MAX; SLOTS]; 2], [[0; 2]; SLOTS], false);
        while let [(text, action, usual, slot), rest @ ..] = keywords {
            let key = key_of(text);
            (keys[0][*slot], keys[1][*slot]) = (key as u64, (key >> 64) as u64);
            changes[*slot][1] = action.wrapping_sub(*usual);
            has_long_keys |= text.len() > 8;
            keywords = rest;
        }
        let mut first = [[0; ROWS]; 256];
        let mut at = 0;
        while at < 256 * ROWS {
            first[at % 256][at / 256] = rows[at / 256][at % 256] | UNLESS_BEYOND;
            follow[at % 256] |= UNLESS_BEYOND - 1;
            at += 1;
        }
        follow[BEYOND as usize] |= UNLESS_BEYOND;
        Self { first, follow, masks: masks(has_long_keys), keys, changes, moves }
    }

    /// The action of the segment `bytes[start..end]`.
    #[inline(always)]
    pub fn action(&self, hashing: Hashing, row: usize, bytes: &[u8; 80], start: usize, end: usize) -> u32 {
        let usual = self.first[bytes[start] as usize][row % ROWS] & self.follow[bytes[end] as usize];
        // Subtracting first lets the compiler fold the 64 into the address.
        let mask = end.wrapping_sub(start).wrapping_add(64);
        let high = if hashing.has_long_keys { eight(bytes, start + 8) } else { 0 };
        self.changed(hashing, usual, [eight(bytes, start), high], mask)
    }

    /// The action and the end of the word at `start`, found without a window.
    ///
    /// The word ends at the first of `stops`. If `goes_on` holds for that byte, a window might cut otherwise, so the lookup misses.
    #[inline(always)]
    pub fn word<V: Vector>(
        &self,
        hashing: Hashing,
        input: &[u8],
        start: usize,
        stops: impl Fn(V) -> u64,
        goes_on: impl Fn(u8) -> bool,
    ) -> (u32, usize) {
        let head = if let Some(bytes) = sixteen(input, start) { *bytes } else { padded(input, start).to_le_bytes() };
        let hits = stops(V::load(&head));
        let end = if hits != 0 { start + hits.trailing_zeros() as usize / V::BITS } else { run(input, start, stops) };
        let after = if end < input.len() { input[end] } else { 0 };
        if goes_on(after) {
            return (NONE, end);
        }
        let (usual, key) = (self.first[head[0] as usize][0] & self.follow[after as usize], u128::from_le_bytes(head));
        (self.changed(hashing, usual, [key as u64, (key >> 64) as u64], (end - start).min(64) + 64), end)
    }

    /// The `usual` action, or that of the keyword that the bytes of `key` start with. `mask` is the index for the segment's length.
    #[inline(always)]
    fn changed(&self, hashing: Hashing, usual: u32, key: [u64; 2], mask: usize) -> u32 {
        if SLOTS == 0 {
            return usual;
        }
        let low = (key[0] | hashing.fold) & self.masks[0][mask];
        let mut hash = low.wrapping_mul(hashing.factors[0]);
        let mut high = 0;
        if hashing.has_long_keys {
            high = (key[1] | hashing.fold) & self.masks[1][mask];
            hash = hash.wrapping_add(high.wrapping_mul(hashing.factors[1]));
        }
        // The top bits of the hash pick the group, and the next ones the slot. Each shift is split, as one by 64 would fail.
        let mut slot = 0;
        if GROUPS <= SLOTS {
            slot = (hash << const { bits(GROUPS) }) >> const { 63 - bits(SLOTS) } >> 1;
        }
        if GROUPS > 0 {
            slot ^= self.moves[(hash >> const { 63 - bits(GROUPS) } >> 1) as usize] as u64;
        }
        let slot = slot as usize & const { SLOTS.saturating_sub(1) };
        let difference = (self.keys[0][slot] ^ low) | if hashing.has_long_keys { self.keys[1][slot] ^ high } else { 0 };
        // This is an index, because the compiler would turn a choice between two values into a branch.
        usual.wrapping_add(self.changes[slot][(difference == 0) as usize])
    }
}

/// Up to sixteen bytes as a number, with the first byte lowest.
const fn key_of(mut text: &[u8]) -> u128 {
    let mut key = 0;
    while let [head @ .., last] = text {
        key = (key << 8) | *last as u128;
        text = head;
    }
    key
}

const fn masks(has_long_keys: bool) -> [[u64; 129]; 2] {
    // Without long keys, nothing is kept of a word of over eight bytes. Its first half would otherwise pass for a keyword.
    let (longest, mut masks) = if has_long_keys { (16, [[u64::MAX; 129]; 2]) } else { (8, [[0; 129]; 2]) };
    let mut length = 1;
    while length <= longest {
        let mask = u128::MAX >> (128 - 8 * length);
        (masks[0][length + 64], masks[1][length + 64]) = (mask as u64, (mask >> 64) as u64);
        length += 1;
    }
    masks
}

/// The bits of an index into `count` entries, which is 0 or a power of two.
const fn bits(count: usize) -> u32 {
    (count | 1).ilog2()
}

#[inline(always)]
fn eight(bytes: &[u8; 80], at: usize) -> u64 {
    if let Some(eight) = bytes[at..].first_chunk() { u64::from_le_bytes(*eight) } else { 0 }
}
