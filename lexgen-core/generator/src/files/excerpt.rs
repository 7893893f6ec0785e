//! The text that one diagnostic shows: the lines near its labels, with very long ones cut down, and with stand-ins for the
//! characters that a terminal would act on. Lines and columns stay those of the whole file.
//!
//! An excerpt costs as much as it shows, however long the file is.

use super::parts::Parts;
use crate::diagnostic::{Diagnostic, with_stand_ins};
use codespan_reporting::files::{Error, Files, SimpleFile};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// How much of a very long line is shown on each side of a label.
const CONTEXT: usize = 50;
/// How many lines are kept on each side of a label's ends. It is more than codespan draws, so no gap shows.
const LINES_AROUND: usize = 5;

/// The excerpts of the files that a diagnostic points into.
pub(super) struct Excerpts {
    files: Vec<Excerpt>,
    /// By label: its file, and its place in that file's excerpt.
    pub(super) places: Vec<(usize, Range<usize>)>,
}

struct Excerpt {
    file: SimpleFile<String, String>,
    /// The number that each line has in the file.
    line_numbers: Vec<usize>,
    /// By the offset of a label's end in the whole text: its offset here.
    offsets: BTreeMap<usize, usize>,
    /// By the offset of a label's end here: its column in the file.
    columns: BTreeMap<usize, usize>,
}

impl Excerpts {
    pub(super) fn new(parts: &Parts, diagnostic: &Diagnostic) -> Self {
        let spans: Vec<Range<usize>> = diagnostic.labels.iter().map(|label| parts.clamp(&label.span)).collect();
        // By the start of the file.
        let mut marks: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
        for span in &spans {
            marks.entry(parts.at(span.start).start).or_default().extend([span.start, span.end]);
        }
        let files: Vec<Excerpt> = marks.iter().map(|(&start, marks)| Excerpt::new(parts, start, marks)).collect();
        let starts: Vec<usize> = marks.into_keys().collect();
        let place = |span: &Range<usize>| {
            let file = starts.partition_point(|&start| start <= span.start) - 1;
            (file, files[file].offsets[&span.start]..files[file].offsets[&span.end])
        };
        Self { places: spans.iter().map(place).collect(), files }
    }
}

impl Excerpt {
    /// For the file at `start`. `marks` are the ends of its labels.
    fn new(parts: &Parts, start: usize, marks: &BTreeSet<usize>) -> Self {
        let part = parts.at(start);
        let last_line = parts.line_and_column(start + part.text.len()).0;
        let around = |&mark: &usize| {
            let line = parts.line_and_column(mark).0;
            line.saturating_sub(LINES_AROUND).max(1)..=last_line.min(line + LINES_AROUND)
        };
        let line_numbers = Vec::from_iter(marks.iter().flat_map(around).collect::<BTreeSet<usize>>());
        let (mut shown, mut offsets, mut columns) = (String::new(), BTreeMap::new(), BTreeMap::new());
        for &number in &line_numbers {
            let Range { start: mut from, end } = parts.line(part, number);
            for &mark in marks.range(from..=end) {
                shown += &shortened(&part.text[from - start..mark - start]);
                offsets.insert(mark, shown.len());
                columns.insert(shown.len(), parts.line_and_column(mark).1);
                from = mark;
            }
            shown += &shortened(&part.text[from - start..end - start]);
            shown.extend((number < last_line).then_some('\n'));
        }
        Self { file: SimpleFile::new(with_stand_ins(part.name), shown), line_numbers, offsets, columns }
    }
}

/// A piece of a line in which no label starts or ends, as it is shown.
fn shortened(piece: &str) -> String {
    let harmless = |text: &str| with_stand_ins(&text.replace(|c: char| c.is_ascii_control() && c != '\t', "?"));
    if piece.len() <= 8 * CONTEXT {
        return harmless(piece);
    }
    let boundary = |at: usize| (at..piece.len()).find(|&at| piece.is_char_boundary(at)).unwrap_or(piece.len());
    harmless(&piece[..boundary(CONTEXT)]) + "…" + &harmless(&piece[boundary(piece.len() - CONTEXT)..])
}

impl<'a> Files<'a> for Excerpts {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(self.files[id].file.name())
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(self.files[id].file.source())
    }

    fn line_index(&'a self, id: usize, offset: usize) -> Result<usize, Error> {
        self.files[id].file.line_index((), offset)
    }

    fn line_range(&'a self, id: usize, line: usize) -> Result<Range<usize>, Error> {
        self.files[id].file.line_range((), line)
    }

    fn line_number(&'a self, id: usize, line: usize) -> Result<usize, Error> {
        let numbers = &self.files[id].line_numbers;
        numbers.get(line).copied().ok_or(Error::LineTooLarge { given: line, max: numbers.len() - 1 })
    }

    fn column_number(&'a self, id: usize, _: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.files[id].columns.get(&offset).copied().unwrap_or(1))
    }
}
