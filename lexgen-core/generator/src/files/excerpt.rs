//! A text as diagnostics show it: very long lines cut down to what is near the ends of labels, and
//! control characters made harmless to a terminal. Columns stay those of the whole text.

use super::parts::{Part, parts};
use crate::diagnostic::Diagnostic;
use codespan_reporting::files::{Error, Files, SimpleFile};
use std::ops::Range;

/// How much of a very long line is shown on each side of a label.
const CONTEXT: usize = 50;
const ELLIPSIS: &str = "…";

/// The excerpts of all files of a spec, by their index.
pub(super) struct Excerpts<'a>(Vec<Excerpt<'a>>);

impl<'a> Excerpts<'a> {
    pub(super) fn new(name: &'a str, text: &'a str, diagnostics: &[Diagnostic]) -> Self {
        Self(parts(name, text).into_iter().map(|part| Excerpt::new(part, diagnostics)).collect())
    }

    /// The file that a label is in, and its place in that file's excerpt.
    pub(super) fn place(&self, span: &Range<usize>) -> (usize, Range<usize>) {
        let index = self.0.iter().rposition(|file| file.start <= span.start).unwrap_or(0);
        let file = &self.0[index];
        (index, file.moved(span.start - file.start)..file.moved(span.end.saturating_sub(file.start)))
    }
}

struct Excerpt<'a> {
    /// The offset of the file in the text of the whole spec.
    start: usize,
    file: SimpleFile<&'a str, String>,
    text: &'a str,
    /// The parts of the text that an ellipsis stands for.
    cuts: Vec<Range<usize>>,
}

impl<'a> Excerpt<'a> {
    fn new(Part { name, text, start }: Part<'a>, diagnostics: &[Diagnostic]) -> Self {
        let labels = diagnostics.iter().flat_map(|diagnostic| &diagnostic.labels);
        let mut marks: Vec<usize> = labels
            .flat_map(|label| [label.span.start, label.span.end])
            .map(|at| at.saturating_sub(start).min(text.len()))
            .collect();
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
        Self { start, file: SimpleFile::new(name, shown), text, cuts }
    }

    /// Where an end of a label is in the excerpt.
    fn moved(&self, offset: usize) -> usize {
        self.cuts
            .iter()
            .take_while(|cut| cut.end <= offset)
            .fold(offset, |moved, cut| moved - cut.len() + ELLIPSIS.len())
    }
}

impl<'a> Files<'a> for Excerpts<'a> {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(self.0[id].file.name())
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(self.0[id].file.source())
    }

    fn line_index(&'a self, id: usize, offset: usize) -> Result<usize, Error> {
        self.0[id].file.line_index((), offset)
    }

    fn line_range(&'a self, id: usize, line: usize) -> Result<Range<usize>, Error> {
        self.0[id].file.line_range((), line)
    }

    fn column_number(&'a self, id: usize, _: usize, offset: usize) -> Result<usize, Error> {
        let Excerpt { text, cuts, .. } = &self.0[id];
        let original =
            cuts.iter().fold(offset, |at, cut| if at > cut.start { at + cut.len() - ELLIPSIS.len() } else { at });
        Ok(1 + text.get(..original).unwrap_or(text).chars().rev().take_while(|&c| c != '\n').count())
    }
}
