//! Reading, printing, and the ways to fail.

use lexgen_core::{Diagnostic, Error, Parts, Severity, Spec, needs_stand_in, render, render_all, with_stand_ins};
use serde_json::{Value, json};
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

/// "Yes" or success, "no", or a failure.
pub type Outcome = Result<bool, Failure>;

pub enum Failure {
    /// A spec or a pattern is at fault, unless the error says otherwise.
    Faulty(Error),
    /// An input other than the spec cannot be used.
    Input(Error),
    /// Wrong usage or I/O.
    Other(String),
    /// Whoever read the output has had enough.
    ClosedPipe,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        if error.is_io() || error.diagnostics().iter().any(|found| found.code == "usage") {
            Self::Input(error)
        } else {
            Self::Faulty(error)
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::Other(format!("cannot write the output: {error}"))
        }
    }
}

impl Failure {
    /// Gives the exit status.
    pub fn report(self, json: bool) -> u8 {
        match &self {
            Self::Faulty(error) | Self::Input(error) => diagnose(error.name(), error.text(), error.diagnostics(), json),
            Self::Other(message) => remark("error", message),
            Self::ClosedPipe => {}
        }
        match self {
            Self::ClosedPipe => 0,
            Self::Faulty(_) => 1,
            Self::Input(_) | Self::Other(_) => 2,
        }
    }
}

/// One line on standard error. If that is closed too, there is nobody left to tell.
pub fn remark(kind: &str, message: &str) {
    _ = writeln!(io::stderr(), "{kind}: {}", with_stand_ins(message));
}

/// Whether standard error is a terminal that understands escape sequences.
pub fn takes_escapes() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Whether the user has set `NO_COLOR`.
pub fn refuses_colour() -> bool {
    std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
}

fn is_coloured() -> bool {
    takes_escapes() && !refuses_colour()
}

pub fn diagnose(name: &str, text: &str, diagnostics: &[Diagnostic], json: bool) {
    let out: String = if json {
        let parts = Parts::new(name, text);
        diagnostics.iter().map(|diagnostic| json_text(&to_json(&parts, diagnostic)) + "\n").collect()
    } else {
        render(name, text, diagnostics, is_coloured())
    };
    _ = io::stderr().write_all(out.as_bytes());
}

/// Like `diagnose`, for a list that is the answer itself, and so is shown whole however long it is.
pub fn list(spec: &Spec, notes: &[Diagnostic]) {
    _ = io::stderr().write_all(render_all(spec.name(), spec.text(), notes, is_coloured()).as_bytes());
}

fn to_json(parts: &Parts, diagnostic: &Diagnostic) -> Value {
    let file = parts.at(diagnostic.start()).name;
    let span = |label: &lexgen_core::Label| -> Value {
        let (part, (line, column)) = (parts.at(label.span.start), parts.line_and_column(label.span.start));
        let (start, end) = (label.span.start - part.start, label.span.end - part.start);
        let mut span = json!({"start": start, "end": end, "line": line, "column": column, "label": label.message});
        if part.name != file {
            span["file"] = part.name.into();
        }
        span
    };
    json!({
        "severity": match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            _ => "note",
        },
        "code": diagnostic.code,
        "message": diagnostic.message,
        "file": file,
        "spans": diagnostic.labels.iter().map(span).collect::<Vec<Value>>(),
        "witness": diagnostic.witness.as_deref().map(text_or_bytes),
        "help": diagnostic.help,
    })
}

/// The text of a value, with JSON's own escapes for the characters that messages show by stand-ins.
pub fn json_text(value: &Value) -> String {
    let mut out = String::new();
    for c in value.to_string().chars() {
        if needs_stand_in(c) { out += &format!("\\u{:04x}", u32::from(c)) } else { out.push(c) }
    }
    out
}

/// A JSON string, or an array of numbers for what is not UTF-8.
pub fn text_or_bytes(bytes: &[u8]) -> Value {
    std::str::from_utf8(bytes).map_or_else(|_| json!(bytes), |text| json!(text))
}

pub fn print(text: &str) -> Outcome {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    out.flush()?;
    Ok(true)
}

/// Prints `text`, or writes it to a file.
pub fn deliver(text: &str, path: Option<&Path>) -> Outcome {
    path.map_or_else(|| print(text), |path| Ok(lexgen_core::write_file(path, text).map(|()| true)?))
}

pub fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".to_owned() } else { path.display().to_string() }
}

pub fn cannot_read(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::Other(format!("cannot read {}: {error}", name_of(path)))
}

/// A file, or standard input for `-`.
pub fn open(path: &Path) -> Result<Box<dyn Read>, Failure> {
    Ok(if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(std::fs::File::open(path).map_err(cannot_read(path))?)
    })
}

/// Reads at most `most` bytes.
pub fn read(path: &Path, most: usize) -> Result<Vec<u8>, Failure> {
    let mut bytes: Vec<u8> = Vec::new();
    open(path)?.take(most as u64).read_to_end(&mut bytes).map_err(cannot_read(path))?;
    Ok(bytes)
}
