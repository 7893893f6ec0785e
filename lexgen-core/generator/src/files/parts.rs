//! The text of a spec that includes other files.
//!
//! Each included file follows the spec's own text as a CR, its name, a CR and its text. Line endings are all LF by then, so
//! there is no other CR. One offset thus tells both the file and the place in it.

use std::ops::Range;

/// One of the files in the text of a spec.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part<'a> {
    /// What diagnostics call it.
    pub name: &'a str,
    /// Its own text.
    pub text: &'a str,
    /// The offset of that in the whole text.
    pub start: usize,
}

/// The files in the text of a spec, which are the spec itself and then those that it includes.
fn parts<'a>(name: &'a str, text: &'a str) -> Vec<Part<'a>> {
    let mut pieces = text.split('\r');
    let mut found = vec![Part { name, text: pieces.next().unwrap_or_default(), start: 0 }];
    while let (Some(name), Some(text), Some(last)) = (pieces.next(), pieces.next(), found.last()) {
        found.push(Part { name, text, start: last.start + last.text.len() + name.len() + 2 });
    }
    found
}

/// The file that an offset of [`Spec::text`](crate::Spec::text) or [`Error::text`](crate::Error::text) lies in.
/// `name` is that of the spec itself.
pub fn part_at<'a>(name: &'a str, text: &'a str, offset: usize) -> Part<'a> {
    parts(name, text).into_iter().rfind(|part| part.start <= offset).unwrap_or(Part { name, text, start: 0 })
}

/// An index of the text of a spec, for looking up many offsets. For lexgen's own command; not a stable interface.
#[doc(hidden)]
pub struct Parts<'a> {
    parts: Vec<Part<'a>>,
    /// The offsets at which lines start, in all files.
    line_starts: Vec<usize>,
    /// The offsets of the bytes that start no character.
    continuations: Vec<usize>,
}

impl<'a> Parts<'a> {
    /// `name` is that of the spec itself.
    pub fn new(name: &'a str, text: &'a str) -> Self {
        let line_starts = [0].into_iter().chain(text.match_indices(['\n', '\r']).map(|(at, _)| at + 1)).collect();
        let continuations = (0..text.len()).filter(|&at| !text.is_char_boundary(at)).collect();
        Self { parts: parts(name, text), line_starts, continuations }
    }

    /// The spec itself, and then the files that it includes.
    pub fn all(&self) -> &[Part<'a>] {
        &self.parts
    }

    /// The file that an offset lies in.
    pub fn at(&self, offset: usize) -> Part<'a> {
        self.parts[self.parts.partition_point(|part| part.start <= offset) - 1]
    }

    /// The line of an offset in its file, and its column in characters. Both count from 1.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let line = self.line_index(offset);
        let characters_before = |offset: usize| offset - self.continuations.partition_point(|&at| at < offset);
        let column = characters_before(offset) - characters_before(self.line_starts[line]);
        (1 + line - self.line_index(self.at(offset).start), 1 + column)
    }

    fn line_index(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// The offsets of the line with this number in a file, without its line break.
    pub(super) fn line(&self, part: Part, number: usize) -> Range<usize> {
        let index = self.line_index(part.start) + number - 1;
        self.line_starts[index]..self.line_starts.get(index + 1).map_or(part.start + part.text.len(), |next| next - 1)
    }

    /// A span, cut down to whole characters of the file in which it starts.
    pub fn clamp(&self, span: &Range<usize>) -> Range<usize> {
        let Part { text, start, .. } = self.at(span.start);
        let boundary = |at: usize| (at - start..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
        start + boundary(span.start)..start + boundary(span.end.max(span.start))
    }
}

/// The text of a spec with blanks in place of the names of its files, so that all tokens are at their offsets.
pub(crate) fn without_names(whole: &str) -> String {
    let blanked =
        |(index, piece): (usize, &str)| if index % 2 == 0 { piece.to_owned() } else { " ".repeat(piece.len()) };
    whole.split('\r').enumerate().map(blanked).collect::<Vec<String>>().join("\n")
}

/// Adds a file to the text of a spec, and gives the offset at which its own text starts.
pub(crate) fn add(whole: &mut String, name: &str, text: &str) -> usize {
    *whole += &format!("\r{}\r{text}", name.replace('\r', "?"));
    whole.len() - text.len()
}
