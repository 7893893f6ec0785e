//! A file that is open in the editor, with its semantic tokens and lexical errors.

use super::positions::{self, Indexed, Walker};
use lexgen_core::toolbox::{CLASSES, Highlighter, Highlights, Mark};
use lsp_types::{
    Diagnostic, DiagnosticSeverity, NumberOrString, Position, Range, SemanticToken, SemanticTokens,
    SemanticTokensDelta, SemanticTokensEdit, SemanticTokensFullDeltaResult, TextDocumentContentChangeEvent,
    TextDocumentItem, Uri,
};

/// More errors than this help nobody, and the editor has to take them all in again after each edit.
const MOST_ERRORS: usize = 200;
/// A single change costs a pass over the text before it. So more than these are made as one.
const MOST_SINGLE_CHANGES: usize = 8;
/// The protocol sends a token as five integers, and the offsets of an edit count those.
const INTEGERS_PER_TOKEN: usize = 5;

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub text: String,
    highlights: Option<Highlights>,
    /// The tokens that the editor has, against which the next change is worked out.
    sent: Vec<SemanticToken>,
    /// How often tokens have been sent. It is the id of the last result.
    results: u64,
}

/// How many items are the same at the start of both, and how many more at the end.
fn alike<T: PartialEq>(old: &[T], new: &[T]) -> (usize, usize) {
    let head = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    (head, old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(old, new)| old == new).count())
}

impl Document {
    pub fn new(item: TextDocumentItem) -> Self {
        Self { uri: item.uri, version: item.version, text: item.text, highlights: None, sent: Vec::new(), results: 0 }
    }

    pub fn scan(&mut self, highlighter: &Highlighter) {
        self.highlights = highlighter.scan(self.text.as_bytes()).ok();
    }

    /// `highlighter` is the one of the last scan, if there has been any.
    pub fn change(&mut self, changes: Vec<TextDocumentContentChangeEvent>, highlighter: Option<&Highlighter>) {
        if changes.len() <= MOST_SINGLE_CHANGES {
            return changes.into_iter().for_each(|change| self.edit(change, highlighter));
        }
        let mut indexed = Indexed::new(&self.text);
        changes.iter().for_each(|change| indexed.apply(change));
        let text = indexed.text();
        self.edit(TextDocumentContentChangeEvent { range: None, range_length: None, text }, highlighter);
    }

    fn edit(&mut self, change: TextDocumentContentChangeEvent, highlighter: Option<&Highlighter>) {
        let replaced = match change.range {
            Some(Range { start, end }) => {
                let [start, end] = [start, end].map(|position| positions::offset(&self.text, position));
                let replaced = start.min(end)..start.max(end);
                self.text.replace_range(replaced.clone(), &change.text);
                replaced
            }
            // Some editors send the whole text for each edit.
            None => {
                let old = std::mem::replace(&mut self.text, change.text);
                let (head, tail) = alike(old.as_bytes(), self.text.as_bytes());
                head..old.len() - tail
            }
        };
        if let (Some(highlights), Some(highlighter)) = (&mut self.highlights, highlighter) {
            highlighter.rescan(highlights, &self.text, replaced);
        }
    }

    fn marks(&self) -> &[Mark] {
        self.highlights.as_ref().map_or(&[], Highlights::marks)
    }

    pub fn errors(&self) -> Vec<Diagnostic> {
        let mut walker = Walker::new(&self.text);
        let errors = self.marks().iter().filter_map(|mark| mark.error.as_deref()).take(MOST_ERRORS);
        errors
            .map(|error| Diagnostic {
                severity: Some(DiagnosticSeverity::ERROR),
                code: Some(NumberOrString::String(error.name.clone())),
                source: Some("lexgen".to_owned()),
                ..Diagnostic::new_simple(walker.range(&error.at), error.message.clone())
            })
            .collect()
    }

    /// The tokens of these marks. One that spans lines is split, since few editors take it whole.
    fn encode(&self, marks: &[Mark]) -> Vec<SemanticToken> {
        let (mut walker, mut last) = (Walker::new(&self.text), Position::new(0, 0));
        let mut tokens: Vec<SemanticToken> = Vec::with_capacity(marks.len());
        for mark in marks {
            let Some(token_type) = CLASSES.iter().position(|&class| Some(class) == mark.class) else { continue };
            let mut offset = mark.span.start;
            for line in self.text.as_bytes()[mark.span.clone()].split(|&byte| byte == b'\n' || byte == b'\r') {
                let Range { start, end } = walker.range(&(offset..offset + line.len()));
                offset += line.len() + 1;
                if start != end {
                    tokens.push(SemanticToken {
                        delta_line: start.line - last.line,
                        delta_start: start.character - if start.line == last.line { last.character } else { 0 },
                        length: end.character - start.character,
                        token_type: token_type as u32,
                        token_modifiers_bitset: 0,
                    });
                    last = start;
                }
            }
        }
        tokens
    }

    pub fn tokens_in(&self, range: Range) -> SemanticTokens {
        let [start, end] = [range.start, range.end].map(|position| positions::offset(&self.text, position));
        let marks = &self.marks()[self.marks().partition_point(|mark| mark.span.end <= start)..];
        SemanticTokens {
            result_id: None,
            data: self.encode(&marks[..marks.partition_point(|mark| mark.span.start < end)]),
        }
    }

    /// Puts the current tokens into `sent`, under a new id, and gives those that it held.
    fn renew(&mut self) -> Vec<SemanticToken> {
        let tokens = self.encode(self.marks());
        self.results += 1;
        std::mem::replace(&mut self.sent, tokens)
    }

    pub fn all_tokens(&mut self) -> SemanticTokens {
        self.renew();
        SemanticTokens { result_id: Some(self.results.to_string()), data: self.sent.clone() }
    }

    /// What has changed since the result with this id, or all tokens if that was not the last.
    pub fn changed_tokens(&mut self, since: &str) -> SemanticTokensFullDeltaResult {
        if since != self.results.to_string() {
            return self.all_tokens().into();
        }
        let (old, new) = (self.renew(), &self.sent);
        let (head, tail) = alike(&old, new);
        let edit = SemanticTokensEdit {
            start: (head * INTEGERS_PER_TOKEN) as u32,
            delete_count: ((old.len() - head - tail) * INTEGERS_PER_TOKEN) as u32,
            data: Some(new[head..new.len() - tail].to_vec()),
        };
        let edits = if old == *new { Vec::new() } else { vec![edit] };
        SemanticTokensDelta { result_id: Some(self.results.to_string()), edits }.into()
    }
}
