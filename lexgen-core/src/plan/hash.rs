//! Perfect hashing of keywords, for `lexgen_runtime::scan::lookup`.
//!
//! A few keys get a multiplier that spreads them without a collision. More are hashed into groups,
//! and each group is moved to free slots, the largest first (hash and displace; Pagh, 1999). In between,
//! there are so many groups that each key has its own, and its move is its slot.

use crate::order::Order;

#[derive(Clone, Debug, Default)]
pub(crate) struct Hash {
    pub(crate) slots: usize,
    /// The slot of each keyword.
    pub(crate) places: Vec<usize>,
    pub(crate) moves: Vec<u16>,
    pub(crate) factors: [u64; 2],
}

impl Hash {
    /// The keywords are distinct, and at most sixteen bytes long.
    pub(crate) fn new(keywords: &[&[u8]]) -> Option<Self> {
        if keywords.is_empty() {
            return Some(Self::default());
        }
        let key = |word: &[u8]| -> [u64; 2] {
            let whole = word.iter().rev().fold(0, |key: u128, &byte| key << 8 | u128::from(byte));
            [whole as u64, (whole >> 64) as u64]
        };
        let keys: Vec<[u64; 2]> = keywords.iter().map(|word| key(word)).collect();
        let mut lows: Vec<u64> = keys.iter().map(|key| key[0]).collect();
        lows.order();
        let needs_high = lows.windows(2).any(|pair| pair[0] == pair[1]);

        let count = keys.len();
        let tight = (count + count / 4).next_power_of_two().max(8);
        let roomy = (count * count / 17).next_power_of_two().max(tight);
        let spread = std::iter::repeat_n((roomy, 0), if roomy <= 512 { 3000 } else { 0 });
        let listed = std::iter::repeat_n((tight, 2 * roomy), if roomy <= 2048 { 500 } else { 0 });
        let moved = (0..60)
            .map(|round| tight << (round / 20))
            .filter(|&slots| slots <= 1 << 16)
            .map(|slots| (slots, slots / 2));
        let mut seed: u64 = 0;
        let mut random = || -> u64 {
            seed = seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
            let mixed = (seed ^ (seed >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
            (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB) | 1
        };
        spread.chain(listed).chain(moved).find_map(|(slots, groups)| {
            let factors = [random(), if needs_high { random() } else { 0 }];
            let (places, moves) = arrange(&keys, factors, slots, groups)?;
            Some(Self { slots, places, moves, factors })
        })
    }
}

/// The slot of each key and the move of each group, if these factors allow any.
fn arrange(keys: &[[u64; 2]], factors: [u64; 2], slots: usize, groups: usize) -> Option<(Vec<usize>, Vec<u16>)> {
    let [slot_bits, group_bits] = [slots, groups.max(1)].map(usize::trailing_zeros);
    let hash = |key: &[u64; 2]| key[0].wrapping_mul(factors[0]).wrapping_add(key[1].wrapping_mul(factors[1]));
    let home = |key: &[u64; 2]| if groups > slots { 0 } else { (hash(key) << group_bits >> (64 - slot_bits)) as usize };
    let mut taken: Vec<bool> = vec![false; slots];
    if groups == 0 {
        let free = keys.iter().all(|key| !std::mem::replace(&mut taken[home(key)], true));
        return free.then(|| (keys.iter().map(home).collect(), Vec::new()));
    }
    let group_of = |key: &[u64; 2]| (hash(key) >> (64 - group_bits)) as usize;
    let mut homes: Vec<Vec<usize>> = vec![Vec::new(); groups];
    for key in keys {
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
        homes[group].iter().for_each(|home| taken[home ^ by] = true);
        moves[group] = by as u16;
    }
    Some((keys.iter().map(|key| home(key) ^ usize::from(moves[group_of(key)])).collect(), moves))
}
