//! A text as diagnostics show it: very long lines cut down to what is near the ends of labels, and
//! control characters made harmless to a terminal. Columns stay those of the whole text.

use crate::diagnostic::Diagnostic;
use codespan_reporting::files::{Error, Files, SimpleFile};
use std::ops::Range;

/// How much of a very long line is shown on each side of a label.
const CONTEXT: usize = 50;
const ELLIPSIS: &str = "…";

pub(super) struct Excerpt<'a> {
    file: SimpleFile<&'a str, String>,
    text: &'a str,
    /// The parts of the text that an ellipsis stands for.
    cuts: Vec<Range<usize>>,
}

impl<'a> Excerpt<'a> {
    pub(super) fn new(name: &'a str, text: &'a str, diagnostics: &[Diagnostic]) -> Self {
        let labels = diagnostics.iter().flat_map(|diagnostic| &diagnostic.labels);
        let mut marks: Vec<usize> =
            labels.flat_map(|label| [label.span.start, label.span.end]).map(|at| at.min(text.len())).collect();
        marks.extend(text.match_indices('\n').map(|(at, _)| at).chain([0, text.len()]));
        marks.sort_unstable();
        let boundary = |at: usize| (at..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
        let long = marks.windows(2).filter(|pair| pair[1] - pair[0] > 8 * CONTEXT);
        let cuts: Vec<Range<usize>> =
            long.map(|pair| boundary(pair[0] + CONTEXT)..boundary(pair[1] - CONTEXT)).collect();
        let starts = [0].into_iter().chain(cuts.iter().map(|cut| cut.end));
        let kept: Vec<&str> = starts
            .zip(cuts.iter().map(|cut| cut.start).chain([text.len()]))
            .map(|(start, end)| &text[start..end])
            .collect();
        let shown = kept.join(ELLIPSIS).replace(|c: char| c.is_ascii_control() && c != '\n' && c != '\t', "?");
        Self { file: SimpleFile::new(name, shown), text, cuts }
    }

    /// Where an end of a label is in the excerpt.
    pub(super) fn moved(&self, offset: usize) -> usize {
        self.cuts
            .iter()
            .take_while(|cut| cut.end <= offset)
            .fold(offset, |moved, cut| moved - cut.len() + ELLIPSIS.len())
    }
}

impl<'a> Files<'a> for Excerpt<'a> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(self.file.name())
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(self.file.source())
    }

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, Error> {
        self.file.line_index((), offset)
    }

    fn line_range(&'a self, (): (), line: usize) -> Result<Range<usize>, Error> {
        self.file.line_range((), line)
    }

    fn column_number(&'a self, (): (), _: usize, offset: usize) -> Result<usize, Error> {
        let original =
            self.cuts.iter().fold(offset, |at, cut| if at > cut.start { at + cut.len() - ELLIPSIS.len() } else { at });
        Ok(1 + self.text.get(..original).unwrap_or(self.text).chars().rev().take_while(|&c| c != '\n').count())
    }
}
