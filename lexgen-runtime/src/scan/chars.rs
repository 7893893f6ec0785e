//! Characters beyond ASCII by table, in place of the hundreds of states that spell them.

use super::super::prelude::*;
use super::super::simd::vector::Vector;
use super::runs::run;

/// Gives each character a small class. A class is written as a digit, so that the tables are printable: `0` for the
/// characters that end the token, and `?` for those that only the automaton can tell apart.
pub struct CharMap {
    /// By all but the last byte of a character of two or three bytes: its block of 64 entries in `classes`, with the bit of
    /// `@` flipped.
    pub blocks: &'static [u8; 1024],
    /// By block and the low six bits of the last byte: the class.
    pub classes: &'static [u8],
    /// The class of all characters of four bytes.
    pub beyond: u8,
}

impl CharMap {
    /// The class and the end of the character at `at`. For ASCII and at the end of the input, they are `0` and `at`.
    #[inline(always)]
    pub fn read(&self, input: &[u8], at: usize) -> (u8, usize) {
        match input.get(at..) {
            Some(&[first @ 0xE0..=0xEF, second, last, ..]) => {
                (self.class((((first & 15) as usize) << 6) | (second & 63) as usize, last), at + 3)
            }
            Some(&[first @ 0xC0..=0xDF, last, ..]) => (self.class((first & 31) as usize, last), at + 2),
            Some(&[0xF0..=0xFF, ..]) => (self.beyond, at + 4),
            _ => (b'0', at),
        }
    }

    #[inline(always)]
    fn class(&self, head: usize, last: u8) -> u8 {
        self.classes[(((self.blocks[head] ^ b'@') as usize) << 6) | (last & 63) as usize]
    }

    /// Like [`run`], for a loop that also takes the characters of the class `own`.
    ///
    /// If all characters with some first byte are in that class, `stops` lets their bytes pass. `goes_on` tests for the
    /// ASCII bytes of the loop.
    #[inline(always)]
    pub fn run<V: Vector>(
        &self,
        own: u8,
        input: &[u8],
        mut at: usize,
        stops: impl Fn(V) -> u64 + Copy,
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
            if at == stopped || at >= input.len() || !goes_on(input[at]) {
                return at;
            }
        }
    }
}
