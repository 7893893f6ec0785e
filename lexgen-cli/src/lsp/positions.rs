//! Between byte offsets and the protocol's positions, whose columns count UTF-16 code units. LF, CRLF and CR end a line.

use lsp_types::{Position, Range};

/// Goes through a text, so that ascending offsets take one pass together.
pub struct Walker<'a> {
    text: &'a str,
    offset: usize,
    position: Position,
}

impl<'a> Walker<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, position: Position::new(0, 0) }
    }

    /// An offset inside a character counts as its end.
    pub fn position(&mut self, offset: usize) -> Position {
        let (bytes, offset) = (self.text.as_bytes(), offset.min(self.text.len()));
        if offset < self.offset {
            *self = Self::new(self.text);
        }
        for at in self.offset..offset {
            match bytes[at] {
                b'\r' if bytes.get(at + 1) == Some(&b'\n') => {}
                b'\n' | b'\r' => self.position = Position::new(self.position.line + 1, 0),
                // The first byte of a character stands for all of it. One of four bytes takes two code units.
                0x80..0xC0 => {}
                0xF0.. => self.position.character += 2,
                _ => self.position.character += 1,
            }
        }
        self.offset = offset;
        self.position
    }

    pub fn range(&mut self, span: &std::ops::Range<usize>) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }
}

/// A position past the end of its line, or of the text, stands for that end. One inside a character stands for its start.
pub fn offset(text: &str, position: Position) -> usize {
    let bytes = text.as_bytes();
    let ends_line = |&at: &usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
    let start = match position.line.checked_sub(1) {
        None => 0,
        Some(before) => (0..bytes.len()).filter(ends_line).nth(before as usize).map_or(text.len(), |end| end + 1),
    };
    let mut columns: usize = 0;
    let is_reached = |c: char| {
        columns += c.len_utf16();
        c == '\n' || c == '\r' || columns > position.character as usize
    };
    text[start..].find(is_reached).map_or(text.len(), |distance| start + distance)
}
