//! Tokens that are one word or one byte, told apart without a branch.
//!
//! The first byte gives the action. The exceptions, the keywords, are in a perfect hash table of
//! their first sixteen bytes. A miss is as cheap as a hit, so punctuation is looked up too.

/// Keeps the first bytes of a key.
const MASKS: &[[u64; 2]; 66] = &{
    let mut masks = [[u64::MAX; 2]; 66];
    let mut length = 0;
    while length < 16 {
        let mask = (1u128 << (8 * length)) - 1;
        masks[length] = [mask as u64, (mask >> 64) as u64];
        length += 1;
    }
    masks
};

/// The simple tokens of one mode.
pub(crate) struct Words {
    /// By first byte: the action, and which bits of `follow` may make the token another one.
    pub(crate) first: &'static [[u16; 2]; 256],
    pub(crate) follow: &'static [u16; 256],
    pub(crate) keys: &'static [[u64; 2]],
    pub(crate) actions: &'static [u16],
    /// Moves groups of keys to free slots, if the hash alone does not spread them.
    pub(crate) moves: &'static [u16],
    /// For the two halves of a key.
    pub(crate) factors: [u64; 2],
    /// Bits that are set in each byte, to ignore case.
    pub(crate) fold: u64,
    /// Whether any keyword has eight bytes or more.
    pub(crate) long: bool,
    /// Whether any key leaves its words to the tables.
    pub(crate) gives_up: bool,
}

impl Words {
    /// Whether a word or a byte is the whole token if `next` comes after it.
    #[inline(always)]
    pub(crate) fn is_whole(&self, first: u8, next: u8) -> bool {
        self.first[first as usize][1] & self.follow[next as usize] == 0
    }

    /// The action for the token that takes the first `length` of `bytes`, or all of them and more.
    #[inline(always)]
    pub(crate) fn action(&self, bytes: u128, length: usize) -> u32 {
        let usual = self.first[bytes as u8 as usize][0] as u32;
        if self.keys.is_empty() {
            return usual;
        }
        let mask = &MASKS[length];
        let low = (bytes as u64 | self.fold) & mask[0];
        let high = ((bytes >> 64) as u64 | self.fold) & mask[1];
        let hash = low.wrapping_mul(self.factors[0]).wrapping_add(high.wrapping_mul(self.factors[1]));
        let bits = self.keys.len().trailing_zeros();
        let mut slot = (hash >> (64 - bits)) as usize;
        if !self.moves.is_empty() {
            let group = (hash << bits >> (64 - self.moves.len().trailing_zeros())) as usize;
            slot = (slot ^ self.moves[group] as usize) & (self.keys.len() - 1);
        }
        let key = &self.keys[slot];
        let difference = (key[0] ^ low) | if self.long { key[1] ^ high } else { 0 };
        let hit = u32::from(difference == 0).wrapping_neg();
        usual ^ ((usual ^ self.actions[slot] as u32) & hit)
    }
}
