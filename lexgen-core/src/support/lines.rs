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
#[derive(Clone, Copy, Default)]
pub(crate) struct Lines {
    /// The place of the input's first byte, which moves in a stream.
    first: Place,
    last: Place,
}

impl Lines {
    pub(crate) fn locate(&mut self, input: &[u8], offset: usize, text: bool) -> Place {
        // Between the two halves of a CRLF, the line has not ended yet.
        let split = usize::from(offset > 0 && input[offset - 1..].starts_with(b"\r\n"));
        let (offset, last) = (offset - split, self.last);
        let ends_line = |byte: &u8| *byte == b'\n' || *byte == b'\r';
        let (low, high) = (offset.min(last.offset), offset.max(last.offset));
        let breaks = line_breaks(input, low, high);
        let line = if offset < last.offset { last.line - breaks } else { last.line + breaks };
        let (column, utf16) = if breaks == 0 {
            let (chars, units) = columns(&input[low..high], text);
            if offset < last.offset {
                (last.column - chars, last.utf16 - units)
            } else {
                (last.column + chars, last.utf16 + units)
            }
        } else {
            let end = input[..offset].iter().rposition(ends_line);
            let before = if end.is_some() { Place::default() } else { self.first };
            let (chars, units) = columns(&input[end.map_or(0, |end| end + 1)..offset], text);
            (before.column + chars, before.utf16 + units)
        };
        self.last = Place { offset, line, column, utf16 };
        Place { column: column + split, utf16: utf16 + split, ..self.last }
    }

    /// Prepares for the first `count` bytes of the input to be dropped. No CRLF is cut.
    pub(crate) fn forget(&mut self, input: &[u8], count: usize, text: bool) {
        self.first = Place { offset: 0, ..self.locate(input, count, text) };
        self.last = self.first;
    }
}

/// Neither end is inside a CRLF.
fn line_breaks(input: &[u8], low: usize, high: usize) -> usize {
    let Some((&last, bytes)) = input[low..high].split_last() else { return 0 };
    // Sums of bytes, so that the compiler can count in vectors.
    let count = |(bytes, nexts): (&[u8], &[u8])| -> usize {
        let ends = |(&byte, &next): (&u8, &u8)| u8::from((byte == b'\n') | ((byte == b'\r') & (next != b'\n')));
        bytes.iter().zip(nexts).map(ends).fold(0, u8::wrapping_add) as usize
    };
    let within: usize = bytes.chunks(224).zip(input[low + 1..high].chunks(224)).map(count).sum();
    within + usize::from(last == b'\n' || last == b'\r')
}

fn columns(bytes: &[u8], text: bool) -> (usize, usize) {
    if !text {
        return (bytes.len(), bytes.len());
    }
    let chars = bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
    (chars, chars + bytes.iter().filter(|&&byte| byte >= 0xF0).count())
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
