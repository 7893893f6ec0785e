//! Lets a window take characters beyond ASCII whose first byte does not tell what they are.
//!
//! `é` is a letter and `×` is a sign, but both start with the byte C3. In the window's copy of the text, such a first
//! byte is replaced by a *representative* of the character's class. That is a byte from 80 to 9F, which cannot start a
//! character otherwise, so the lookup can give it an action. It is odd if the character goes on with a word.

/// The representative of each character of two or three bytes.
///
/// The entries of both tables have some high bits flipped, which makes them printable in generated code.
pub struct Representatives {
    /// By the low six bits of a character's first two bytes: its block of 64 entries in `bytes`.
    pub blocks: &'static [u8; 4096],
    /// By block and the low six bits of the third byte: the representative.
    pub bytes: &'static [u8],
}

impl Representatives {
    /// Puts the representatives into `bytes`, and gives the map of `words` with the characters that go on with one.
    /// `inner` is the map of the bytes of characters after their first.
    #[inline(always)]
    pub fn replace(&self, bytes: &mut [u8; 80], mut words: u64, inner: u64) -> u64 {
        // A character that starts in the last two bytes may be cut off, so it stays as it is.
        let mut firsts = (inner >> 1) & !inner & !words & (u64::MAX >> 2);
        while firsts != 0 {
            let at = firsts.trailing_zeros() as usize;
            let block = self.blocks[((bytes[at] as usize & 63) << 6) | (bytes[at + 1] as usize & 63)] ^ b'@';
            let representative = self.bytes[((block as usize) << 6) | (bytes[at + 2] as usize & 63)] ^ 0xC0;
            bytes[at] = representative;
            words |= (representative as u64 & 1) << at;
            firsts &= firsts - 1;
        }
        // The second and third bytes of a character are word bytes if its first is.
        words &= !inner;
        words |= (words << 1) & inner;
        words | ((words << 1) & inner)
    }
}
