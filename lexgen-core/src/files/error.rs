//! Failures, and diagnostics rendered for a terminal.

use crate::diagnostic::{Diagnostic, Severity, quoted};
use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term::{self, termcolor::Buffer};
use std::borrow::Cow;
use std::fmt;
use std::path::Path;

/// More diagnostics than this are counted, not shown.
const MOST_SHOWN: usize = 100;
/// How much of a very long line is shown on each side of a label.
const CONTEXT: usize = 120;

/// Why a text could not be used, or a file not be read or written.
///
/// `Debug` prints the same as `Display`, so that returning this from `main` shows the diagnostics.
pub struct Error {
    name: String,
    text: String,
    diagnostics: Vec<Diagnostic>,
    io: Option<std::io::Error>,
}

impl Error {
    pub(crate) fn faulty(name: &str, text: &str, diagnostics: Vec<Diagnostic>) -> Self {
        Self { name: name.to_owned(), text: text.to_owned(), diagnostics, io: None }
    }

    pub(crate) fn io(verb: &str, path: &Path, error: std::io::Error) -> Self {
        let diagnostic = Diagnostic::new(Severity::Error, "io", format!("cannot {verb} {}: {error}", path.display()));
        Self { io: Some(error), ..Self::faulty(&path.display().to_string(), "", vec![*diagnostic]) }
    }

    /// What went wrong. There is at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// What the diagnostics call the text.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text that their spans refer to.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether a file could not be read or written, as opposed to its text being at fault.
    pub fn is_io(&self) -> bool {
        self.io.is_some()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(render(&self.name, &self.text, &self.diagnostics, false).trim_end())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.io.as_ref().map(|error| error as _)
    }
}

/// Draws diagnostics about `text` as rustc would, with ANSI colours if `colour` is set.
pub fn render(name: &str, text: &str, diagnostics: &[Diagnostic], colour: bool) -> String {
    let mut out = if colour { Buffer::ansi() } else { Buffer::no_color() };
    let (shown, cuts) = shorten(text, &diagnostics[..diagnostics.len().min(MOST_SHOWN)]);
    let moved = |offset: usize| -> usize {
        let before = cuts.iter().take_while(|cut| cut.start < offset);
        before.fold(offset, |moved, cut| moved - (cut.end.min(offset) - cut.start) + "…".len())
    };
    let file = SimpleFile::new(name, &shown);
    for diagnostic in diagnostics.iter().take(MOST_SHOWN) {
        let severity = match diagnostic.severity {
            Severity::Error => codespan::Severity::Error,
            Severity::Warning => codespan::Severity::Warning,
            Severity::Note => codespan::Severity::Note,
        };
        let mut drawn =
            codespan::Diagnostic::new(severity).with_code(diagnostic.code).with_message(&diagnostic.message);
        for (index, label) in diagnostic.labels.iter().enumerate() {
            let style = if index == 0 { codespan::LabelStyle::Primary } else { codespan::LabelStyle::Secondary };
            drawn.labels.push(
                codespan::Label::new(style, (), moved(label.span.start)..moved(label.span.end))
                    .with_message(&label.message),
            );
        }
        let example = diagnostic
            .witness
            .as_ref()
            .map(|text| quoted(text))
            .filter(|text| !diagnostic.message.contains(text) && text != "\"\"");
        drawn.notes.extend(example.map(|text| format!("example: {text}")));
        drawn.notes.extend(diagnostic.help.as_ref().map(|help| format!("help: {help}")));
        // Writing to memory fails only for a span outside the text, and then the message is already out.
        _ = term::emit_to_write_style(&mut out, &term::Config::default(), &file, &drawn);
    }
    let mut rendered = String::from_utf8_lossy(out.as_slice()).into_owned();
    if diagnostics.len() > MOST_SHOWN {
        rendered += &format!("... and {} more\n", diagnostics.len() - MOST_SHOWN);
    }
    rendered
}

/// Cuts very long lines down to what is near the ends of labels, and makes control characters
/// harmless to a terminal. Gives the ranges that an ellipsis replaces.
fn shorten<'a>(text: &'a str, diagnostics: &[Diagnostic]) -> (Cow<'a, str>, Vec<std::ops::Range<usize>>) {
    if diagnostics.is_empty() {
        return (text.into(), Vec::new());
    }
    let mut marks: Vec<usize> =
        diagnostics.iter().flat_map(|it| &it.labels).flat_map(|label| [label.span.start, label.span.end]).collect();
    marks.extend(text.match_indices('\n').map(|(at, _)| at).chain([0, text.len()]));
    marks.sort_unstable();
    let boundary =
        |at: usize| (at..).find(|&at| at >= text.len() || text.is_char_boundary(at)).unwrap_or(at).min(text.len());
    let long = marks.windows(2).filter(|pair| pair[1] - pair[0] > 4 * CONTEXT);
    let cuts: Vec<_> = long.map(|pair| boundary(pair[0] + CONTEXT)..boundary(pair[1] - CONTEXT)).collect();
    let starts = [0].into_iter().chain(cuts.iter().map(|cut| cut.end));
    let kept: Vec<&str> = starts
        .zip(cuts.iter().map(|cut| cut.start).chain([text.len()]))
        .map(|(start, end)| &text[start..end])
        .collect();
    (kept.join("…").replace(|c: char| c.is_ascii_control() && c != '\n' && c != '\t', "?").into(), cuts)
}
