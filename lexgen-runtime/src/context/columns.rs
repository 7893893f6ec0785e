//! The column of a line's first token, as Python counts it.
//!
//! A tab moves to the next tab stop, a form feed goes back to column 0, and a byte order mark takes no room.

use super::super::lexer::layers::Notes;
use super::super::prelude::*;

/// Columns that have been counted, so that a long line with many requests is counted only once.
#[derive(Clone, Copy, Default)]
pub struct Columns {
    /// The column of the source's first byte, which is not 0 in a stream.
    first: usize,
    /// The last offset that was counted to, and its column.
    known_offset: usize,
    known_column: usize,
}

impl Notes for Columns {
    fn drop_prefix(&mut self, input: &[u8], count: usize, origin: usize, tab: usize) {
        let first = self.column(input, count, origin, tab);
        *self = Self { first, known_offset: 0, known_column: first };
    }
}

impl Columns {
    /// The column of the offset `at` in a source that starts at `origin` in its stream.
    #[inline]
    pub fn column(&mut self, input: &[u8], at: usize, origin: usize, tab: usize) -> usize {
        // Most lines start with fewer than 32 spaces. This counts those without a branch on their number.
        if let Some(bytes) = input[..at].last_chunk::<32>() {
            let (far, near) = (trailing_spaces(bytes.first_chunk()), trailing_spaces(bytes.last_chunk()));
            let count = near + near / 16 * far.min(15);
            if input[at - count - 1] == b'\n' {
                return count;
            }
        }
        self.count(input, at, origin, tab)
    }

    #[inline(never)]
    fn count(&mut self, input: &[u8], at: usize, origin: usize, tab: usize) -> usize {
        let (floor, mut column) =
            if self.known_offset <= at { (self.known_offset, self.known_column) } else { (0, self.first) };
        let mut spaces_from = at;
        while spaces_from >= floor + 4 && input[spaces_from - 4..spaces_from] == *b"    " {
            spaces_from -= 4;
        }
        let mut from = spaces_from;
        while from > floor && input[from - 1] != b'\n' {
            from -= 1;
        }
        if from > floor {
            column = 0;
        } else if from == 0 && origin == 0 && input[..at].starts_with(b"\xEF\xBB\xBF") {
            from = 3;
        }
        for &byte in &input[from..spaces_from] {
            column = match byte {
                b'\t' => column - column % tab + tab,
                b'\r' | 0x0C => 0,
                _ => column + (byte & 0xC0 != 0x80) as usize,
            };
        }
        (self.known_offset, self.known_column) = (at, column + at - spaces_from);
        self.known_column
    }
}

/// How many of sixteen bytes at their end are spaces.
#[inline(always)]
fn trailing_spaces(bytes: Option<&[u8; 16]>) -> usize {
    let Some(bytes) = bytes else { return 0 };
    (u128::from_le_bytes(*bytes) ^ u128::from_le_bytes([b' '; 16])).leading_zeros() as usize / 8
}
