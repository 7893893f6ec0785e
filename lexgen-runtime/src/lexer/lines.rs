//! Lines and columns. They are counted only on request, from the last place that was asked for.
//!
//! A line ends with LF or CRLF, and in most grammars with a lone CR.
//!
//! Columns count from the start of a line. So a step back over a line break could cost the whole line before it, however
//! short the step is. To avoid that, the width of a long line is kept when it is left.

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

/// What a grammar and a stream make of lines and columns.
#[derive(Clone, Copy)]
pub struct Counting {
    /// Whether the input is UTF-8.
    pub is_text: bool,
    /// Whether a CR without an LF ends a line. If not, every CR is a character like any other.
    pub lone_cr_ends_line: bool,
    /// The offset at which the first line starts, which is not 0 after a byte order mark.
    pub first_offset: usize,
    /// The columns of that offset, which are not 0 in a stream.
    pub first_columns: (usize, usize),
}

impl Counting {
    /// For a whole text, whatever its line breaks are.
    pub const TEXT: Self = Self { is_text: true, lone_cr_ends_line: true, first_offset: 0, first_columns: (0, 0) };

    #[inline(always)]
    fn ends_line(self, byte: u8, next: u8) -> bool {
        (byte == b'\n') | (self.lone_cr_ends_line & (byte == b'\r') & (next != b'\n'))
    }

    fn line_start(self, input: &[u8], mut offset: usize) -> usize {
        while offset > self.first_offset && !self.ends_line(input[offset - 1], 0) {
            offset -= 1;
        }
        offset
    }

    /// The offset of the line break that ends the line at `offset`.
    fn line_end(self, input: &[u8], mut offset: usize) -> usize {
        while offset < input.len() && !self.ends_line(input[offset], 0) {
            offset += 1;
        }
        offset
    }

    /// The line breaks in `bytes`, neither end of which is inside a line break.
    fn line_breaks(self, bytes: &[u8]) -> usize {
        /// Blocks of this length are summed in one byte, which lets the compiler count in vectors.
        const BLOCK: usize = 224;
        let mut count = bytes.last().is_some_and(|&last| self.ends_line(last, 0)) as usize;
        let mut from = 1;
        while from < bytes.len() {
            let (mut sum, to) = (0u8, bytes.len().min(from + BLOCK));
            for at in from..to {
                sum += self.ends_line(bytes[at - 1], bytes[at]) as u8;
            }
            count += sum as usize;
            from = to;
        }
        count
    }
}

/// A line up to this wide is simply counted again.
const SHORT: u32 = 64;
/// Stands for a count that does not fit into 32 bits. Such a line is counted from its start each time.
const UNKNOWN: u32 = u32::MAX;

/// The characters and the UTF-16 code units from the start of a line.
#[derive(Clone, Copy)]
struct Width {
    characters: u32,
    units: u32,
}

impl Width {
    const UNKNOWN: Self = Self { characters: UNKNOWN, units: UNKNOWN };

    fn of((characters, units): (usize, usize)) -> Self {
        if units < UNKNOWN as usize {
            Self { characters: characters as u32, units: units as u32 }
        } else {
            Self::UNKNOWN
        }
    }

    /// The width at `to`, if this is the width at `from` in the same line and is known.
    fn moved(self, input: &[u8], from: usize, to: usize, is_text: bool) -> Option<(usize, usize)> {
        if self.units == UNKNOWN {
            return None;
        }
        let (own, by) =
            ((self.characters as usize, self.units as usize), widths(&input[from.min(to)..from.max(to)], is_text));
        Some(if to < from { (own.0 - by.0, own.1 - by.1) } else { (own.0 + by.0, own.1 + by.1) })
    }
}

/// Finds positions in time proportional to their distance from the last one.
// Every lexer has this. Packed, it shares its last word with the lexer's flags.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub struct Lines {
    /// The last offset that was asked for, and its line and width. The offset is never inside a CRLF.
    offset: usize,
    line: usize,
    width: Width,
    /// The whole width of an earlier long line, and how many bytes before `offset` that line ends. The distance is 0 if there
    /// is no such line.
    long_width: Width,
    long_distance: u32,
}

impl Lines {
    /// Nothing has been counted.
    pub const START: Self = Self {
        offset: 0,
        line: 0,
        width: Width { characters: 0, units: 0 },
        long_width: Width::UNKNOWN,
        long_distance: 0,
    };

    /// The position of `offset`.
    pub fn locate(&mut self, input: &[u8], offset: usize, counting: Counting) -> Position {
        let Counting { is_text, lone_cr_ends_line, first_offset, first_columns } = counting;
        if lone_cr_ends_line && offset > 0 && ::core::matches!(input[offset - 1..], [b'\r', b'\n', ..]) {
            // Between the two halves of a CRLF, the line has not ended yet.
            let Position { line, column, utf16_column } = self.locate(input, offset - 1, counting);
            return Position { line, column: column + 1, utf16_column: utf16_column + 1 };
        }
        let (last, offset) = (self.offset.max(first_offset), offset.max(first_offset));
        let breaks = counting.line_breaks(&input[last.min(offset)..last.max(offset)]);
        let mut long_end = Some(last - self.long_distance as usize).filter(|&end| end < last);
        let known = if breaks == 0 {
            self.width.moved(input, last, offset, is_text)
        } else if offset < last {
            let end = long_end.filter(|&end| offset <= end && counting.line_end(input, offset) == end);
            end.and_then(|end| self.long_width.moved(input, end, offset, is_text))
        } else {
            long_end = self.leave_line(input, counting, long_end);
            None
        };
        let (characters, units) = known.unwrap_or_else(|| {
            let start = counting.line_start(input, offset);
            let (before, own) =
                (if start > first_offset { (0, 0) } else { first_columns }, widths(&input[start..offset], is_text));
            (before.0 + own.0, before.1 + own.1)
        });
        let line = if offset < last { self.line - breaks } else { self.line + breaks };
        let distance = long_end.and_then(|end| offset.checked_sub(end)).filter(|&distance| distance < UNKNOWN as usize);
        (self.offset, self.line, self.width) = (offset, line, Width::of((characters, units)));
        self.long_distance = distance.unwrap_or(0) as u32;
        Position { line, column: characters, utf16_column: units }
    }

    /// Counts from the last offset that was asked for, because a stream drops the text before it.
    pub fn drop_prefix(&mut self) {
        (self.offset, self.long_distance) = (0, 0);
    }

    /// Keeps the width of the current line if that is worth more than the one that is kept. Gives the end of the kept line.
    fn leave_line(&mut self, input: &[u8], counting: Counting, long_end: Option<usize>) -> Option<usize> {
        let (own, kept) = (self.width.characters, self.long_width.characters);
        // A kept line gives way once going back to it would cost as much as counting it, or to a line that is not far shorter.
        let is_worth_more = long_end.is_none() || self.long_distance >= kept || own.saturating_mul(own) >= kept;
        if own <= SHORT || !is_worth_more {
            return long_end;
        }
        let end = counting.line_end(input, self.offset);
        self.long_width = self.width.moved(input, self.offset, end, counting.is_text).map_or(Width::UNKNOWN, Width::of);
        Some(end)
    }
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
