//! Characters beyond ASCII by table, in place of the hundreds of states that spell them.

use super::*;

/// Gives each character a small class, as a digit: `0` if it ends the token, `?` if only the automaton knows.
pub(crate) struct CharMap {
    /// For characters of two and three bytes, all but the last byte pick 64 entries of `classes`. Block 0 is written `@`.
    pub(crate) blocks: &'static [u8; 1024],
    pub(crate) classes: &'static [u8],
    /// The class of all characters of four bytes.
    pub(crate) beyond: u8,
}

impl CharMap {
    /// The class and the end of the character at `at`. ASCII has the class `0`.
    #[inline(always)]
    pub(crate) fn read(&self, input: &[u8], at: usize) -> (u8, usize) {
        let class =
            |block: usize, last: u8| self.classes[((self.blocks[block] ^ b'@') as usize) << 6 | (last & 63) as usize];
        match input.get(at..) {
            Some(&[a @ 0xE0..=0xEF, b, c, ..]) => (class(((a & 15) as usize) << 6 | (b & 63) as usize, c), at + 3),
            Some(&[a @ 0xC0..=0xDF, b, ..]) => (class((a & 31) as usize, b), at + 2),
            Some(&[0xF0..=0xFF, ..]) => (self.beyond, at + 4),
            _ => (b'0', at),
        }
    }

    #[cfg(not(without = "runs"))]
    /// Like `run`, for a loop that also takes the characters of class `own`. Where all characters
    /// with some first byte are such, `stops` lets their bytes pass. `goes_on` is its ASCII part.
    #[inline(always)]
    pub(crate) fn run(
        &self,
        own: u8,
        input: &[u8],
        mut at: usize,
        stops: impl Fn(Lanes) -> u64 + Copy,
        goes_on: impl Fn(u8) -> bool,
    ) -> usize {
        loop {
            at = run(input, at, stops);
            let stopped = at;
            loop {
                let (class, end) = self.read(input, at);
                if class != own {
                    break;
                }
                at = end;
            }
            if at == stopped || !input.get(at).is_some_and(|&byte| goes_on(byte)) {
                return at;
            }
        }
    }
}
