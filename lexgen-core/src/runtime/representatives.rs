//! Lets a window take characters beyond ASCII whose first byte does not tell what they are.
//!
//! Such a first byte is replaced by a representative of the character's class: a byte that otherwise only occurs
//! inside characters, and that the window's tables know as the start of a word or as a token. It is odd within words.

pub(crate) struct Representatives {
    /// By the low six bits of a character's first two bytes: 64 entries of `bytes`, for those of its third.
    /// Both have high bits flipped, which makes them printable.
    pub(crate) blocks: &'static [u8; 4096],
    pub(crate) bytes: &'static [u8],
}

impl Representatives {
    /// Puts the representatives in, and gives the map of words with them. `inner` marks the bytes inside characters.
    #[inline(always)]
    pub(crate) fn replace(&self, bytes: &mut [u8; 80], mut words: u64, inner: u64) -> u64 {
        // A character that the window may have cut stays as it is.
        let mut firsts = (inner >> 1) & !inner & !words & (u64::MAX >> 2);
        while firsts != 0 {
            let at = firsts.trailing_zeros() as usize;
            let block = self.blocks[(bytes[at] as usize & 63) << 6 | (bytes[at + 1] as usize & 63)] ^ b'@';
            let representative = self.bytes[(block as usize) << 6 | (bytes[at + 2] as usize & 63)] ^ 0xC0;
            bytes[at] = representative;
            words |= (representative as u64 & 1) << at;
            firsts &= firsts - 1;
        }
        words &= !inner;
        words |= (words << 1) & inner;
        words | ((words << 1) & inner)
    }
}
