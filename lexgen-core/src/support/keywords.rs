//! Tokens that are one word or one byte, told apart without a branch.
//!
//! The first byte gives the action. The exceptions, the keywords, are in a perfect hash table of
//! their first sixteen bytes. A miss is as cheap as a hit, so punctuation is looked up too.

/// For each length, what keeps that much of the two halves of a key. Where no keyword is `long`,
/// nothing is kept of a longer word, so that the first half decides.
const fn masks(long: bool) -> [[u64; 66]; 2] {
    let mut masks = [[if long { u64::MAX } else { 0 }; 66]; 2];
    let mut length = 0;
    while length < if long { 16 } else { 9 } {
        let mask = (1u128 << (8 * length)) - 1;
        (masks[0][length], masks[1][length]) = (mask as u64, (mask >> 64) as u64);
        length += 1;
    }
    masks
}

/// The simple tokens of one mode. All tables are in one piece, so that one register reaches them.
pub(crate) struct Words<const SLOTS: usize, const GROUPS: usize> {
    /// By first byte: the action, and which bits of `follow` may make the token another one.
    pub(crate) first: [[u32; 2]; 256],
    pub(crate) follow: [u32; 256],
    pub(crate) masks: [[u64; 66]; 2],
    pub(crate) keys: [[u64; SLOTS]; 2],
    /// For a miss 0, and for a hit the bits in which its action differs from that of its first byte.
    pub(crate) changes: [[u32; 2]; SLOTS],
    /// Moves groups of keys to free slots, if the hash alone does not spread them. With more groups
    /// than slots, each key is a group, and starts from slot 0.
    pub(crate) moves: [u16; GROUPS],
    /// For the two halves of a key.
    pub(crate) factors: [u64; 2],
    /// Bits that are set in each byte, to ignore case.
    pub(crate) fold: u64,
    /// Whether any keyword has more than eight bytes.
    pub(crate) long: bool,
}

impl<const SLOTS: usize, const GROUPS: usize> Words<SLOTS, GROUPS> {
    /// Whether a word or a byte is the whole token if `next` comes after it.
    #[inline(always)]
    pub(crate) fn is_whole(&self, first: u8, next: u8) -> bool {
        self.first[first as usize][1] & self.follow[next as usize] == 0
    }

    /// The action for the token that takes the first `length` of `bytes`, or all of them and more.
    #[inline(always)]
    pub(crate) fn action(&self, bytes: &[u8; 16], length: usize) -> u32 {
        let (usual, bytes) = (self.first[bytes[0] as usize][0], u128::from_le_bytes(*bytes));
        if SLOTS == 0 {
            return usual;
        }
        let low = (bytes as u64 | self.fold) & self.masks[0][length];
        let high = ((bytes >> 64) as u64 | self.fold) & self.masks[1][length];
        let hash = low.wrapping_mul(self.factors[0]).wrapping_add(high.wrapping_mul(self.factors[1]));
        let group = if GROUPS > 0 { hash.rotate_left(GROUPS.trailing_zeros()) } else { hash };
        let home = if GROUPS > SLOTS { 0 } else { group.rotate_left(SLOTS.trailing_zeros()) as usize };
        let by = if GROUPS > 0 { self.moves[group as usize & GROUPS.wrapping_sub(1)] as usize } else { 0 };
        let slot = (home ^ by) & SLOTS.wrapping_sub(1);
        let difference = (self.keys[0][slot] ^ low) | if self.long { self.keys[1][slot] ^ high } else { 0 };
        // An index, since the compiler would turn any choice between two values into a branch.
        usual ^ self.changes.as_flattened()[2 * slot + usize::from(difference == 0)]
    }
}
