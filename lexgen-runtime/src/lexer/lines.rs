//! Lines and columns. They are counted only on request, from the last place that was asked for.
//!
//! A line ends with LF, CRLF or a lone CR.

use super::super::prelude::*;

/// A line and a column, counted from 0.
#[derive(Clone, Copy)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column in characters.
    pub column: usize,
    /// The column in UTF-16 code units.
    pub utf16_column: usize,
}

/// Finds positions in time proportional to their distance from the last one.
#[derive(Clone, Copy)]
pub struct Lines {
    /// The last offset that was asked for. It is never inside a CRLF.
    offset: usize,
    position: Position,
}

impl Lines {
    /// Nothing has been counted.
    pub const START: Self = Self { offset: 0, position: Position { line: 0, column: 0, utf16_column: 0 } };

    /// The position of `offset`. `first_columns` are those of the input's first byte, which are not 0 in a stream.
    pub fn locate(&mut self, input: &[u8], offset: usize, is_text: bool, first_columns: (usize, usize)) -> Position {
        if offset > 0 && ::core::matches!(input[offset - 1..], [b'\r', b'\n', ..]) {
            // Between the two halves of a CRLF, the line has not ended yet.
            let Position { line, column, utf16_column } = self.locate(input, offset - 1, is_text, first_columns);
            return Position { line, column: column + 1, utf16_column: utf16_column + 1 };
        }
        let (last, goes_back) = (self.position, offset < self.offset);
        let between = if goes_back { &input[offset..self.offset] } else { &input[self.offset..offset] };
        let moved = |known: usize, by: usize| if goes_back { known - by } else { known + by };
        let line = moved(last.line, line_breaks(between));
        let (column, utf16_column) = if line == last.line {
            let (characters, units) = widths(between, is_text);
            (moved(last.column, characters), moved(last.utf16_column, units))
        } else {
            let mut start = offset;
            while start > 0 && !ends_line(input[start - 1], 0) {
                start -= 1;
            }
            let before = if start > 0 { (0, 0) } else { first_columns };
            let (characters, units) = widths(&input[start..offset], is_text);
            (before.0 + characters, before.1 + units)
        };
        *self = Self { offset, position: Position { line, column, utf16_column } };
        self.position
    }

    /// Counts from the last offset that was asked for, because a stream drops the text before it.
    pub fn drop_prefix(&mut self) {
        self.offset = 0;
    }
}

/// The line breaks in `bytes`, neither end of which is inside a CRLF.
fn line_breaks(bytes: &[u8]) -> usize {
    /// Blocks of this length are summed in one byte, which lets the compiler count in vectors.
    const BLOCK: usize = 224;
    let mut count = ::core::matches!(bytes, [.., b'\n' | b'\r']) as usize;
    let mut from = 1;
    while from < bytes.len() {
        let (mut sum, to) = (0u8, bytes.len().min(from + BLOCK));
        for at in from..to {
            sum += ends_line(bytes[at - 1], bytes[at]) as u8;
        }
        count += sum as usize;
        from = to;
    }
    count
}

#[inline(always)]
fn ends_line(byte: u8, next: u8) -> bool {
    (byte == b'\n') | ((byte == b'\r') & (next != b'\n'))
}

/// The length of `bytes` in characters and in UTF-16 code units.
fn widths(bytes: &[u8], is_text: bool) -> (usize, usize) {
    let (mut characters, mut surrogate_pairs) = (0, 0);
    for &byte in bytes {
        characters += (!is_text || byte & 0xC0 != 0x80) as usize;
        surrogate_pairs += (is_text && byte >= 0xF0) as usize;
    }
    (characters, characters + surrogate_pairs)
}
