//! The answers about a spec that is open in the editor: findings, definitions and examples.

use super::addresses::{path_of, uri_of};
use super::document::Document;
use super::positions::{self, Indexed};
use crate::io::read;
use crate::spec::Reader;
use lexgen_core::toolbox::{self, Outline};
use lexgen_core::{Error, Parts, Severity, Spec, part_at, quoted};
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Hover, HoverContents, Location, MarkupContent,
    MarkupKind, NumberOrString, Position, Range, Uri,
};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// A Rust file has a derive to check only if it has one of these.
const ATTRIBUTES: [&str; 4] = ["#[lexer", "#[token", "#[regex", "#[pattern"];

/// The text of a spec with that of the files which it includes, as diagnostics and definitions refer to it.
struct Whole<'a> {
    uri: &'a Uri,
    parts: Parts<'a>,
    /// By the start of a file that has been looked into: its address and its text.
    files: BTreeMap<usize, (Uri, Indexed)>,
    /// By the name of a file: the offset at which the spec's own text first has it, at the end of a string.
    mentions: BTreeMap<&'a str, usize>,
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

impl<'a> Whole<'a> {
    fn new(uri: &'a Uri, name: &'a str, text: &'a str) -> Self {
        let (parts, mut mentions, mut end) = (Parts::new(name, text), BTreeMap::new(), 0);
        for piece in parts.at(0).text.split('"') {
            end += piece.len();
            mentions.entry(file_name(piece)).or_insert(end - file_name(piece).len());
            end += 1;
        }
        Self { uri, parts, files: BTreeMap::new(), mentions }
    }

    fn locate(&mut self, span: &std::ops::Range<usize>) -> Location {
        let (part, span) = (self.parts.at(span.start), self.parts.clamp(span));
        let (uri, text) = self.files.entry(part.start).or_insert_with(|| {
            let included = uri_of(Path::new(part.name), Some(self.uri)).filter(|_| part.start > 0);
            (included.unwrap_or_else(|| self.uri.clone()), Indexed::new(part.text))
        });
        let [start, end] = [span.start, span.end].map(|offset| text.position(offset - part.start));
        Location::new(uri.clone(), Range::new(start, end))
    }

    /// Where the spec's own text names the included file that an offset lies in, or else its start.
    fn mention(&mut self, offset: usize) -> Range {
        let name = file_name(self.parts.at(offset).name);
        self.locate(&self.mentions.get(name).map_or(0..0, |&start| start..start + name.len())).range
    }

    fn diagnostic(&mut self, found: &lexgen_core::Diagnostic) -> Diagnostic {
        let mut related: Vec<DiagnosticRelatedInformation> = Vec::new();
        for label in &found.labels {
            let message = if label.message.is_empty() { "here".to_owned() } else { label.message.clone() };
            related.push(DiagnosticRelatedInformation { location: self.locate(&label.span), message });
        }
        let range = match related.first() {
            None => Range::default(),
            Some(first) if first.location.uri == *self.uri => related.remove(0).location.range,
            Some(_) => self.mention(found.start()),
        };
        let example =
            found.witness.as_deref().map(quoted).filter(|text| text != "\"\"" && !found.message.contains(text));
        let more = [
            example.map(|text| format!("\nexample: {text}")),
            found.help.as_ref().map(|help| format!("\nhelp: {help}")),
        ];
        Diagnostic {
            severity: Some(if found.severity == Severity::Error {
                DiagnosticSeverity::ERROR
            } else {
                DiagnosticSeverity::WARNING
            }),
            code: Some(NumberOrString::String(found.code.to_owned())),
            source: Some("lexgen".to_owned()),
            related_information: Some(related).filter(|related| !related.is_empty()),
            ..Diagnostic::new_simple(range, found.message.clone() + &more.into_iter().flatten().collect::<String>())
        }
    }
}

/// The errors of a spec, or else its findings.
pub fn diagnostics(uri: &Uri, outcome: &Result<Spec, Error>) -> Vec<Diagnostic> {
    let (name, text, found) = match outcome {
        Ok(spec) => (spec.name(), spec.text(), spec.findings()),
        Err(error) => (error.name(), error.text(), error.diagnostics()),
    };
    let mut whole = Whole::new(uri, name, text);
    found.iter().map(|found| whole.diagnostic(found)).collect()
}

/// Reads a spec in a server, which does so for each edit.
pub fn parse(reader: &Reader, name: &str, bytes: &[u8]) -> Result<Spec, Error> {
    // proc-macro2 would keep every text that it has ever read. No spec needs its spans once it has been read.
    proc_macro2::extra::invalidate_current_thread_spans();
    reader.parse(name, bytes)
}

/// What is known of an open spec.
#[derive(Default)]
pub struct OpenSpec {
    /// Whether it has been checked since it, or a file that it may include, was changed.
    pub is_checked: bool,
    last_good: Option<Spec>,
}

fn name_of(document: &Document) -> String {
    path_of(&document.uri).display().to_string()
}

/// Whether a file beside this one seems to include it. Then it need not have a rule to start with, or use its own patterns.
fn is_included(path: &Path, reader: &Reader) -> bool {
    let ending = format!("{}\"", path.file_name().unwrap_or_default().to_string_lossy());
    let includes_it = |other: PathBuf| {
        let is_spec = other.extension().is_some_and(|it| it == "lex" || it == "rs") && other.is_file();
        let bytes = is_spec.then(|| read(&other, reader.limits.spec_size).ok()).flatten().unwrap_or_default();
        String::from_utf8_lossy(&bytes).lines().any(|line| line.contains("include") && line.contains(&ending))
    };
    let neighbours = path.parent().and_then(|folder| folder.read_dir().ok());
    neighbours.into_iter().flatten().flatten().map(|entry| entry.path()).any(includes_it)
}

impl OpenSpec {
    pub fn check(&mut self, document: &Document, reader: &Reader) -> Vec<Diagnostic> {
        self.is_checked = true;
        let name = name_of(document);
        if name.ends_with(".rs") && !ATTRIBUTES.iter().any(|attribute| document.text.contains(attribute)) {
            return Vec::new();
        }
        let outcome = parse(reader, &name, document.text.as_bytes());
        let mut found = diagnostics(&document.uri, &outcome);
        let is_about_the_whole = |found: &Diagnostic| matches!(&found.code, Some(NumberOrString::String(code)) if code == "no_rules" || code == "unused_name");
        if found.iter().any(is_about_the_whole) && is_included(Path::new(&name), reader) {
            found.retain(|found| !is_about_the_whole(found));
        }
        self.last_good = outcome.ok().or(self.last_good.take());
        found
    }

    pub fn hover(&self, document: &Document, position: Position) -> Option<Hover> {
        let spec = self.last_good.as_ref()?;
        // While the spec is faulty, a line that the last good one had too is looked up there.
        let line_of = |text: &str, line: u32| {
            let [start, end] = [0, u32::MAX].map(|column| positions::offset(text, Position::new(line, column)));
            text[start..end].to_owned()
        };
        let (own, wanted) = (part_at(spec.name(), spec.text(), 0).text, line_of(&document.text, position.line));
        let alike = own.split('\n').zip(0u32..).filter(|(line, _)| *line == wanted);
        let line = alike.map(|(_, line)| line).min_by_key(|line| line.abs_diff(position.line))?;
        let value = toolbox::describe(spec, positions::offset(own, Position { line, ..position }))?;
        Some(Hover {
            contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::PlainText, value }),
            range: None,
        })
    }
}

pub fn definitions(document: &Document, position: Position, reader: &Reader) -> Option<Vec<Location>> {
    let name = name_of(document);
    let outline = Outline::read(&name, &document.text, reader.enum_name.as_deref(), reader.limits)?;
    let mut whole = Whole::new(&document.uri, &name, outline.text());
    let spans = outline.definitions(positions::offset(whole.parts.at(0).text, position));
    Some(spans.iter().map(|span| whole.locate(span)).collect::<Vec<Location>>()).filter(|found| !found.is_empty())
}
