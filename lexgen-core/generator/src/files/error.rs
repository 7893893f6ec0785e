//! Failures, and diagnostics rendered for a terminal.

use super::excerpt::Excerpts;
use super::parts::Parts;
use crate::diagnostic::{Diagnostic, Severity, quoted, with_stand_ins};
use codespan_reporting::diagnostic as codespan;
use codespan_reporting::term::{self, termcolor::Buffer};
use std::fmt;
use std::path::Path;

/// More diagnostics than this are counted, not shown.
const MOST_SHOWN: usize = 100;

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
    #[doc(hidden)]
    pub fn faulty(name: &str, text: &str, diagnostics: Vec<Diagnostic>) -> Self {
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
    if diagnostics.is_empty() {
        return String::new();
    }
    let mut rendered = render_all(name, text, &diagnostics[..diagnostics.len().min(MOST_SHOWN)], colour);
    if diagnostics.len() > MOST_SHOWN {
        rendered += &format!("... and {} more\n", diagnostics.len() - MOST_SHOWN);
    }
    rendered
}

/// Like [`render`], however many diagnostics there are. For lexgen's own command; not a stable interface.
#[doc(hidden)]
pub fn render_all(name: &str, text: &str, diagnostics: &[Diagnostic], colour: bool) -> String {
    let mut out = if colour { Buffer::ansi() } else { Buffer::no_color() };
    let parts = Parts::new(name, text);
    for diagnostic in diagnostics {
        let files = Excerpts::new(&parts, diagnostic);
        let severity = match diagnostic.severity {
            Severity::Error => codespan::Severity::Error,
            Severity::Warning => codespan::Severity::Warning,
            Severity::Note => codespan::Severity::Note,
        };
        let mut drawn =
            codespan::Diagnostic::new(severity).with_code(diagnostic.code).with_message(&diagnostic.message);
        for (index, label) in diagnostic.labels.iter().enumerate() {
            let style = if index == 0 { codespan::LabelStyle::Primary } else { codespan::LabelStyle::Secondary };
            let (file, span) = files.places[index].clone();
            drawn.labels.push(codespan::Label::new(style, file, span).with_message(&label.message));
        }
        let example = diagnostic
            .witness
            .as_ref()
            .map(|text| quoted(text))
            .filter(|text| !diagnostic.message.contains(text) && text != "\"\"");
        drawn.notes.extend(example.map(|text| format!("example: {text}")));
        drawn.notes.extend(diagnostic.help.as_ref().map(|help| format!("help: {help}")));
        // Writing to memory does not fail, and the excerpts hold every label.
        _ = term::emit_to_write_style(&mut out, &term::Config::default(), &files, &drawn);
    }
    String::from_utf8_lossy(out.as_slice()).into_owned()
}

/// An error that has no place in a text.
pub fn refusal(code: &'static str, message: impl Into<String>, help: Option<String>) -> Error {
    let mut diagnostic = *Diagnostic::new(crate::Severity::Error, code, message);
    diagnostic.help = help.as_deref().map(with_stand_ins);
    Error::faulty("", "", vec![diagnostic])
}
