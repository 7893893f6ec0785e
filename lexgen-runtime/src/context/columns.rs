//! The column of a line's first token, as Python counts it.
//!
//! A tab moves to the next tab stop, a form feed goes back to column 0, and a byte order mark takes no room.
//!
//! Counting goes on from the last column that was asked for. A tab cannot be counted backwards, so a long line also leaves
//! marks. After `resume` or a dropped `peek`, counting goes on from the nearest of those, and not from the start of the line.

use super::super::heap::Box;
use super::super::lexer::layers::Notes;
use super::super::prelude::*;
use super::super::scan::scanner::BOM;
use super::stack::{Digest, Stack, mix};

/// The least number of bytes between two marks, and the least column that is worth one.
const SPACING: usize = 256;

/// How far a place is from the start of its line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Column {
    /// With each tab reaching to the next tab stop.
    pub wide: usize,
    /// With each tab as wide as a space.
    pub narrow: usize,
}

impl Column {
    #[inline(always)]
    fn after_spaces(self, count: usize) -> Self {
        Self { wide: self.wide + count, narrow: self.narrow + count }
    }

    #[inline(always)]
    fn after(self, byte: u8, tab: usize) -> Self {
        if byte == b'\t' {
            return Self { wide: self.wide - self.wide % tab + tab, narrow: self.narrow + 1 };
        }
        self.after_spaces((byte & 0xC0 != 0x80) as usize)
    }
}

/// An offset in the source, and its column.
#[derive(Clone, Copy, Default)]
struct Mark {
    offset: usize,
    column: Column,
}

impl Digest for Mark {
    fn digest(&self) -> u64 {
        mix(self.offset as u64, self.column.wide as u64)
    }
}

/// Columns that have been counted, so that a long line with many requests is counted only once.
#[derive(Clone, Default)]
pub struct Columns {
    /// The column of the source's first byte, which is not 0 in a stream.
    first: Column,
    /// The last place that was counted to.
    known: Mark,
    /// Places in long lines up to that one, in ascending order. Most sources have none.
    marks: Option<Box<Stack<Mark>>>,
}

impl Notes for Columns {
    fn drop_prefix(&mut self, input: &[u8], count: usize, origin: usize, tab: usize) {
        let first = self.column(input, count, origin, tab);
        *self = Self { first, known: Mark { offset: 0, column: first }, marks: None };
    }
}

impl Columns {
    /// The column of the offset `at` in a source that starts at `origin` in its stream.
    #[inline]
    pub fn column(&mut self, input: &[u8], at: usize, origin: usize, tab: usize) -> Column {
        // Most lines start with fewer than 32 spaces. This counts those without a branch on their number.
        if let Some(bytes) = input[..at].last_chunk::<32>() {
            let (far, near) = (trailing_spaces(bytes.first_chunk()), trailing_spaces(bytes.last_chunk()));
            let count = near + near / 16 * far.min(15);
            if input[at - count - 1] == b'\n' {
                return Column::default().after_spaces(count);
            }
        }
        self.count(input, at, origin, tab)
    }

    #[inline(never)]
    fn count(&mut self, input: &[u8], at: usize, origin: usize, tab: usize) -> Column {
        let Mark { offset: floor, mut column } = if self.known.offset <= at { self.known } else { self.go_back(at) };
        let mut spaces_from = at;
        while spaces_from >= floor + 4 && input[spaces_from - 4..spaces_from] == *b"    " {
            spaces_from -= 4;
        }
        let mut from = spaces_from;
        while from > floor && !::core::matches!(input[from - 1], b'\n' | b'\r' | 0x0C) {
            from -= 1;
        }
        if from > floor {
            column = Column::default();
        } else if from == 0 && origin == 0 && input[..at].starts_with(BOM) {
            from = BOM.len();
        }
        while from < spaces_from {
            let to = spaces_from.min(from + SPACING);
            column = input[from..to].iter().fold(column, |column, &byte| column.after(byte, tab));
            self.note(Mark { offset: to, column });
            from = to;
        }
        self.note(Mark { offset: at, column: column.after_spaces(at - spaces_from) });
        self.known.column
    }

    /// Notes a place that has been counted to.
    #[inline(always)]
    fn note(&mut self, place: Mark) {
        self.known = place;
        if place.column.wide >= SPACING {
            let marks = self.marks.get_or_insert_with(Default::default);
            if marks.top().is_none_or(|last| place.offset >= last.offset + SPACING) {
                marks.push(place);
            }
        }
    }

    /// Drops the marks after `at`, and gives the last place that is known then.
    #[cold]
    fn go_back(&mut self, at: usize) -> Mark {
        let start = Mark { offset: 0, column: self.first };
        let Some(marks) = &mut self.marks else { return start };
        while marks.top().is_some_and(|last| last.offset > at) {
            marks.pop();
        }
        marks.top().copied().unwrap_or(start)
    }
}

/// How many of sixteen bytes at their end are spaces.
#[inline(always)]
fn trailing_spaces(bytes: Option<&[u8; 16]>) -> usize {
    let Some(bytes) = bytes else { return 0 };
    (u128::from_le_bytes(*bytes) ^ u128::from_le_bytes([b' '; 16])).leading_zeros() as usize / 8
}
