//! Lines and columns, counted only on request, from the last place that was asked for.
//!
//! A carriage return ends a line at once. A line feed right after it takes no room.

/// An offset with its line and columns, all counted from 0.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    offset: usize,
    pub(crate) line: usize,
    pub(crate) column: usize,
    pub(crate) utf16: usize,
}

/// Finds places in time proportional to their distance from the last one.
///
/// It holds the place of the input's first byte, which moves in a stream, and the last one that was asked for. `None` is
/// quicker to write than zeros, which tells on short inputs.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lines(Option<[Place; 2]>);

impl Lines {
    pub(crate) fn locate(&mut self, input: &[u8], offset: usize, text: bool) -> Place {
        // Between the two halves of a CRLF, the line has not ended yet.
        let split = (offset > 0 && ::core::matches!(input[offset - 1..], [b'\r', b'\n', ..])) as usize;
        let (offset, [first, last]) = (offset - split, self.0.unwrap_or_default());
        let between = &input[offset.min(last.offset)..offset.max(last.offset)];
        let moved = |known: usize, by: usize| if offset < last.offset { known - by } else { known + by };
        let line = moved(last.line, line_breaks(between));
        let (column, utf16) = if line == last.line {
            let (chars, units) = columns(between, text);
            (moved(last.column, chars), moved(last.utf16, units))
        } else {
            let start = input[..offset].iter().rposition(|&byte| ends_line(byte, 0)).map_or(0, |end| end + 1);
            let before = if start > 0 { Place::default() } else { first };
            let (chars, units) = columns(&input[start..offset], text);
            (before.column + chars, before.utf16 + units)
        };
        self.0 = Some([first, Place { offset, line, column, utf16 }]);
        Place { offset, line, column: column + split, utf16: utf16 + split }
    }

    #[cfg(not(without = "stream"))]
    /// Prepares for the first `count` bytes of the input to be dropped. No CRLF is cut.
    pub(crate) fn forget(&mut self, input: &[u8], count: usize, text: bool) {
        self.0 = Some([Place { offset: 0, ..self.locate(input, count, text) }; 2]);
    }
}

/// Neither end of `bytes` is inside a CRLF.
fn line_breaks(bytes: &[u8]) -> usize {
    let (mut count, mut from) = (::core::matches!(bytes, [.., b'\n' | b'\r']) as usize, 1);
    while from < bytes.len() {
        // A sum of bytes, so that the compiler can count in vectors.
        let (mut sum, to) = (0u8, bytes.len().min(from + 224));
        for at in from..to {
            sum += ends_line(bytes[at - 1], bytes[at]) as u8;
        }
        (count, from) = (count + sum as usize, to);
    }
    count
}

#[inline(always)]
fn ends_line(byte: u8, next: u8) -> bool {
    (byte == b'\n') | ((byte == b'\r') & (next != b'\n'))
}

fn columns(bytes: &[u8], text: bool) -> (usize, usize) {
    let (mut chars, mut pairs) = (0, 0);
    for at in 0..bytes.len() {
        chars += (!text || bytes[at] & 0xC0 != 0x80) as usize;
        pairs += (text && bytes[at] >= 0xF0) as usize;
    }
    (chars, chars + pairs)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn counted(text: &str, offset: usize) -> (usize, usize, usize) {
        let mut place = (0, 0, 0);
        for (at, c) in text[..offset].char_indices() {
            let ends = c == '\n' || (c == '\r' && !text[at..].starts_with("\r\n"));
            place = if ends { (place.0 + 1, 0, 0) } else { (place.0, place.1 + 1, place.2 + c.len_utf16()) };
        }
        place
    }

    #[test]
    fn any_two_requests_in_any_order() {
        let text = "a\r\n\r\ré😀\n\nb\r\n€\r";
        let offsets: Vec<usize> = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect();
        for &first in &offsets {
            for &second in &offsets {
                let mut lines = Lines::default();
                for offset in [first, second] {
                    let place = lines.locate(text.as_bytes(), offset, true);
                    assert_eq!((place.line, place.column, place.utf16), counted(text, offset), "{first} {second}");
                }
            }
        }
    }

    #[test]
    fn more_breaks_than_a_byte_counts() {
        let text = "\n".repeat(1000) + &"\r\n".repeat(1000);
        assert_eq!(Lines::default().locate(text.as_bytes(), text.len(), true).line, 2000);
    }
}
