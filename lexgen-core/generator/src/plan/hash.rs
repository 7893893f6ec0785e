//! Finds a perfect hash of keywords, for `lexgen_runtime::scan::lookup`.
//!
//! A key's hash is its product with a random factor. Three schemes are tried, the one with the quickest lookup first:
//!
//! - For a few keys, some factor spreads them over the slots without a collision.
//! - For more, the hash picks one of so many groups that each key has its own. The group's *move* is the key's slot.
//! - For many, the hash picks a group and a *home* slot. Each group gets a move whose XOR takes all its homes to free
//!   slots, the largest group first (hash and displace; Pagh, 1999).

use lexgen_automata::order::Order;

const FEWEST_SLOTS: usize = 8;
/// `n` keys in `n * n / CROWDING` slots have no collision for about one factor in some thousands.
const CROWDING: usize = 17;
/// The most slots, and the factors to try, for the first scheme.
const MOST_SPREAD_SLOTS: usize = 512;
const SPREAD_TRIES: usize = 3000;
/// The most groups, and the factors to try, for the second scheme.
const MOST_OWN_GROUPS: usize = 4096;
const OWN_GROUP_TRIES: usize = 500;
/// The third scheme tries this many factors for each of three sizes. A move has sixteen bits.
const MOVED_TRIES: usize = 20;
const MOST_MOVED_SLOTS: usize = 1 << 16;

#[derive(Clone, Debug, Default)]
pub(crate) struct Hash {
    pub(crate) slots: usize,
    /// The slot of each keyword.
    pub(crate) places: Vec<usize>,
    /// The move of each group.
    pub(crate) moves: Vec<u16>,
    /// What each half of a key is multiplied by.
    pub(crate) factors: [u64; 2],
}

/// The bytes of a keyword as two numbers, with the first byte lowest.
type Key = [u64; 2];

/// A size of table, and how many factors to try for it.
struct Attempt {
    slots: usize,
    groups: usize,
    tries: usize,
}

impl Hash {
    /// The keywords must be distinct, and at most sixteen bytes long.
    pub(crate) fn new(keywords: &[&[u8]]) -> Option<Self> {
        if keywords.is_empty() {
            return Some(Self::default());
        }
        let keys: Vec<Key> = keywords.iter().map(|word| key_of(word)).collect();
        // The second half is only hashed if the first does not tell the keys apart.
        let mut lows: Vec<u64> = keys.iter().map(|key| key[0]).collect();
        lows.order();
        let needs_high = lows.windows(2).any(|pair| pair[0] == pair[1]);

        let mut seed: u64 = 0;
        for Attempt { slots, groups, tries } in attempts(keys.len()) {
            for _ in 0..tries {
                let factors = [next_factor(&mut seed), if needs_high { next_factor(&mut seed) } else { 0 }];
                if let Some((places, moves)) = arrange(&keys, factors, slots, groups) {
                    return Some(Self { slots, places, moves, factors });
                }
            }
        }
        None
    }
}

fn key_of(word: &[u8]) -> Key {
    let whole = word.iter().rev().fold(0, |key: u128, &byte| (key << 8) | u128::from(byte));
    [whole as u64, (whole >> 64) as u64]
}

/// The tables to try for `count` keys, in order.
fn attempts(count: usize) -> Vec<Attempt> {
    let tight = (count + count / 4).next_power_of_two().max(FEWEST_SLOTS);
    let roomy = (count * count / CROWDING).next_power_of_two().max(tight);
    let mut attempts: Vec<Attempt> = Vec::new();
    if roomy <= MOST_SPREAD_SLOTS {
        attempts.push(Attempt { slots: roomy, groups: 0, tries: SPREAD_TRIES });
    }
    if 2 * roomy <= MOST_OWN_GROUPS {
        attempts.push(Attempt { slots: tight, groups: 2 * roomy, tries: OWN_GROUP_TRIES });
    }
    for slots in [tight, 2 * tight, 4 * tight] {
        if slots <= MOST_MOVED_SLOTS {
            attempts.push(Attempt { slots, groups: slots / 2, tries: MOVED_TRIES });
        }
    }
    attempts
}

/// An odd pseudorandom number, after SplitMix64. The seed is fixed, so that a grammar always gives the same code.
fn next_factor(seed: &mut u64) -> u64 {
    *seed = seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = (*seed ^ (*seed >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB) | 1
}

/// The slot of each key and the move of each group, if these factors allow any.
fn arrange(keys: &[Key], factors: [u64; 2], slots: usize, groups: usize) -> Option<(Vec<usize>, Vec<u16>)> {
    // The top bits of the hash pick the group, and the next ones the home.
    let [slot_bits, group_bits] = [slots, groups.max(1)].map(usize::trailing_zeros);
    let hash = |key: &Key| key[0].wrapping_mul(factors[0]).wrapping_add(key[1].wrapping_mul(factors[1]));
    let group_of = |key: &Key| (hash(key) >> (64 - group_bits)) as usize;
    let home = |key: &Key| if groups > slots { 0 } else { ((hash(key) << group_bits) >> (64 - slot_bits)) as usize };
    let mut taken: Vec<bool> = vec![false; slots];
    if groups == 0 {
        for key in keys {
            let slot = home(key);
            if taken[slot] {
                return None;
            }
            taken[slot] = true;
        }
        return Some((keys.iter().map(home).collect(), Vec::new()));
    }
    let mut homes: Vec<Vec<usize>> = vec![Vec::new(); groups];
    for key in keys {
        // No move can part two keys that have the same group and home.
        if homes[group_of(key)].contains(&home(key)) {
            return None;
        }
        homes[group_of(key)].push(home(key));
    }
    let mut order: Vec<usize> = (0..groups).collect();
    order.order_by_key(|&group| std::cmp::Reverse(homes[group].len()));
    let mut moves: Vec<u16> = vec![0; groups];
    for group in order {
        let by = (0..slots).find(|by| homes[group].iter().all(|home| !taken[home ^ by]))?;
        for home in &homes[group] {
            taken[home ^ by] = true;
        }
        moves[group] = by as u16;
    }
    Some((keys.iter().map(|key| home(key) ^ usize::from(moves[group_of(key)])).collect(), moves))
}
