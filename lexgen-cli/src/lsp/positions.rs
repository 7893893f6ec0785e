//! Between byte offsets and the protocol's positions, whose columns count UTF-16 code units. LF, CRLF and CR end a line.

use lsp_types::{Position, Range, TextDocumentContentChangeEvent};
use ropey::Rope;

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

/// A text for many changes or look-ups in any order. Each takes logarithmic time, however long its line is.
pub struct Indexed(Rope);

impl Indexed {
    pub fn new(text: &str) -> Self {
        Self(Rope::from_str(text))
    }

    pub fn text(&self) -> String {
        self.0.to_string()
    }

    pub fn position(&self, offset: usize) -> Position {
        let at = self.0.byte_to_char(offset.min(self.0.len_bytes()));
        let line = self.0.char_to_line(at);
        let column = self.0.char_to_utf16_cu(at) - self.0.char_to_utf16_cu(self.0.line_to_char(line));
        Position::new(line as u32, column as u32)
    }

    /// Like [`offset`], but in characters.
    fn characters_before(&self, position: Position) -> usize {
        let Some(line) = self.0.get_line(position.line as usize) else { return self.0.len_chars() };
        let ending = line.chars_at(line.len_chars()).reversed().take_while(|&c| c == '\n' || c == '\r').count();
        let column = (position.character as usize).min(line.len_utf16_cu() - ending);
        self.0.line_to_char(position.line as usize) + line.utf16_cu_to_char(column)
    }

    pub fn apply(&mut self, change: &TextDocumentContentChangeEvent) {
        let Some(Range { start, end }) = change.range else { return *self = Self::new(&change.text) };
        let [start, end] = [start, end].map(|position| self.characters_before(position));
        self.0.remove(start.min(end)..start.max(end));
        self.0.insert(start.min(end), &change.text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_indexed_text_agrees_with_a_plain_one() {
        let mut seed: u32 = 1;
        let mut below = |count: u32| {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 16) % count
        };
        for _ in 0..2000 {
            let original = "ab\r\nc😀\rd\n\nlast";
            let (mut expected, mut changes) = (original.to_owned(), Vec::new());
            for _ in 0..below(8) {
                let [start, end] = [(); 2].map(|()| Position::new(below(7), below(4)));
                let text = ["", "x", "\r", "\n", "y\r\nz"][below(5) as usize].to_owned();
                let [from, to] = [start, end].map(|at| offset(&expected, at));
                expected.replace_range(from.min(to)..from.max(to), &text);
                changes.push(TextDocumentContentChangeEvent {
                    range: Some(Range { start, end }),
                    range_length: None,
                    text,
                });
            }
            let mut indexed = Indexed::new(original);
            changes.iter().for_each(|change| indexed.apply(change));
            assert_eq!(indexed.text(), expected, "{changes:?}");
            for at in (0..=expected.len()).filter(|&at| expected.is_char_boundary(at)) {
                let is_inside_crlf = expected[..at].ends_with('\r') && expected[at..].starts_with('\n');
                assert!(
                    is_inside_crlf || indexed.position(at) == Walker::new(&expected).position(at),
                    "{expected:?} {at}"
                );
            }
        }
    }
}
