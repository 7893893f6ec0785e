//! Errors and findings as data. Each front end renders them in its own way.

use std::ops::Range;

/// A place in a spec: bytes of a `.lex` file, or numbered tokens of a derive's input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub(crate) fn to(self, last: Span) -> Self {
        Self::new(self.start, last.end)
    }
}

/// How serious a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// Nothing can be generated.
    Error,
    /// The spec probably does not mean what it says.
    Warning,
    /// A fact about the spec, given on request.
    Note,
}

/// A place that a [`Diagnostic`] points at.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// Byte offsets into the text that was read.
    pub span: Range<usize>,
    /// What is special about this place. May be empty.
    pub message: String,
}

/// One error in a spec, or one finding about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How serious it is.
    pub severity: Severity,
    /// Its kind. For a finding, this is the name that `allow(...)` takes.
    pub code: &'static str,
    /// What is wrong, in one line.
    pub message: String,
    /// The places concerned, the main one first.
    pub labels: Vec<Label>,
    /// A shortest text that shows the claim.
    pub witness: Option<Vec<u8>>,
    /// A way to fix it.
    pub help: Option<String>,
}

/// The result of a step that stops at its first error.
pub(crate) type Fallible<T> = Result<T, Box<Diagnostic>>;

impl Diagnostic {
    pub(crate) fn new(severity: Severity, code: &'static str, message: impl Into<String>) -> Box<Self> {
        let message = message.into();
        Box::new(Self { severity, code, message, labels: Vec::new(), witness: None, help: None })
    }

    pub(crate) fn error(code: &'static str, span: Span, message: impl Into<String>) -> Box<Self> {
        Self::new(Severity::Error, code, message).label(span, "")
    }

    pub(crate) fn syntax(span: Span, message: impl Into<String>) -> Box<Self> {
        Self::error("syntax", span, message)
    }

    pub(crate) fn label(mut self: Box<Self>, span: Span, message: impl Into<String>) -> Box<Self> {
        self.labels.push(Label { span: span.start..span.end, message: message.into() });
        self
    }

    pub(crate) fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Self> {
        self.help = Some(help.into());
        self
    }

    pub(crate) fn witness(mut self: Box<Self>, text: &[u8]) -> Box<Self> {
        self.witness = Some(text.to_vec());
        self
    }

    pub(crate) fn start(&self) -> usize {
        self.labels.first().map_or(0, |label| label.span.start)
    }
}

/// Writes `text` as a Rust string literal would, with `\xNN` for bytes that are not UTF-8.
pub fn quoted(text: &[u8]) -> String {
    let mut out = String::from('"');
    for chunk in text.utf8_chunks() {
        let valid = format!("{:?}", chunk.valid());
        out += &valid[1..valid.len() - 1];
        for byte in chunk.invalid() {
            out += &format!("\\x{byte:02X}");
        }
    }
    out + "\""
}

/// Suggests the name among `known` that `name` is a likely misspelling of.
pub(crate) fn suggest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let near = |other: &&str| -> bool {
        let (a, b) = (name.to_lowercase().into_bytes(), other.to_lowercase().into_bytes());
        let head = a.iter().zip(&b).take_while(|(x, y)| x == y).count();
        let tail = a[head..].iter().rev().zip(b[head..].iter().rev()).take_while(|(x, y)| x == y).count();
        a.len().max(b.len()) - head - tail <= (a.len() / 2).min(2)
    };
    known.into_iter().take(1000).find(near).map(|found| format!("did you mean `{found}`?"))
}
