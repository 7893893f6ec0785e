//! Sets of characters beyond ASCII, which stand in for the hundreds of states that spell them.

/// Characters of two and three bytes. All but the last byte pick a word, and the last picks a bit.
pub(crate) struct CharSet {
    pub(crate) blocks: &'static [u8; 1024],
    pub(crate) words: &'static [u64],
}

impl CharSet {
    /// The end of the character at `at`, if it is a member.
    #[inline(always)]
    pub(crate) fn after(&self, input: &[u8], at: usize) -> Option<usize> {
        let has = |block: usize, last: u8| self.words[self.blocks[block] as usize] >> (last & 63) & 1 != 0;
        match *input.get(at..)? {
            [a @ 0xC0..=0xDF, b, ..] => has((a & 31) as usize, b).then_some(at + 2),
            [a @ 0xE0..=0xEF, b, c, ..] => has(((a & 15) as usize) << 6 | (b & 63) as usize, c).then_some(at + 3),
            _ => None,
        }
    }

    /// The end of the run of members at `at`.
    #[inline(always)]
    pub(crate) fn run(&self, input: &[u8], mut at: usize) -> usize {
        while let Some(end) = self.after(input, at) {
            at = end;
        }
        at
    }
}
