//! Errors and findings as data. Each front end renders them in its own way.

use lexgen_automata::limits::Excess;
use std::ops::Range;

/// A place in a spec: bytes of a `.lex` file, or numbered tokens of a derive's input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    /// The first byte or token.
    pub start: usize,
    /// The end of the place.
    pub end: usize,
}

impl Span {
    /// The place between two offsets.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The place from the start of this one to the end of `last`.
    pub fn to(self, last: Span) -> Self {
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
pub type Fallible<T> = Result<T, Box<Diagnostic>>;

// These are for the generator and the toolbox, and no part of what users may rely on.
impl Diagnostic {
    #[doc(hidden)]
    pub fn new(severity: Severity, code: &'static str, message: impl Into<String>) -> Box<Self> {
        let message = with_stand_ins(&message.into());
        Box::new(Self { severity, code, message, labels: Vec::new(), witness: None, help: None })
    }

    #[doc(hidden)]
    pub fn error(code: &'static str, span: Span, message: impl Into<String>) -> Box<Self> {
        Self::new(Severity::Error, code, message).label(span, "")
    }

    #[doc(hidden)]
    pub fn syntax(span: Span, message: impl Into<String>) -> Box<Self> {
        Self::error("syntax", span, message)
    }

    /// The error for a limit that `subject` has passed.
    #[doc(hidden)]
    pub fn limit(excess: Excess, span: Span, subject: &str) -> Box<Self> {
        let (name, deed) = excess.describe();
        Self::error("limit", span, format!("{subject} {deed}")).help(format!(
            "simplify it, or raise the limit with the lexer option `limit({name} = N)` or `--limit {name}=N`"
        ))
    }

    #[doc(hidden)]
    pub fn label(mut self: Box<Self>, span: Span, message: impl Into<String>) -> Box<Self> {
        self.labels.push(Label { span: span.start..span.end, message: with_stand_ins(&message.into()) });
        self
    }

    #[doc(hidden)]
    pub fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Self> {
        self.help = Some(with_stand_ins(&help.into()));
        self
    }

    #[doc(hidden)]
    pub fn witness(mut self: Box<Self>, text: &[u8]) -> Box<Self> {
        self.witness = Some(text.to_vec());
        self
    }

    #[doc(hidden)]
    pub fn start(&self) -> usize {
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

/// Whether a character would change how the text around it is shown. These are the controls of writing direction, and those of
/// a terminal but for LF and the tab. For lexgen's own tools; not a stable interface.
#[doc(hidden)]
pub fn needs_stand_in(c: char) -> bool {
    matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
        || (c.is_control() && c != '\n' && c != '\t')
}

/// `text` with an escape such as `\u{202e}` for each character that [`needs_stand_in`].
#[doc(hidden)]
pub fn with_stand_ins(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if needs_stand_in(c) { out.extend(c.escape_debug()) } else { out.push(c) }
    }
    out
}

/// Suggests the name among `known` that `name` is a likely misspelling of.
pub fn suggest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let near = |other: &&str| -> bool {
        let (a, b) = (name.to_lowercase().into_bytes(), other.to_lowercase().into_bytes());
        let head = a.iter().zip(&b).take_while(|(x, y)| x == y).count();
        let tail = a[head..].iter().rev().zip(b[head..].iter().rev()).take_while(|(x, y)| x == y).count();
        a.len().max(b.len()) - head - tail <= (a.len() / 2).min(2)
    };
    known.into_iter().take(1000).find(near).map(|found| format!("did you mean `{found}`?"))
}
