//! Keeps the text that a diagnostic quotes, when the stream drops it.
//!
//! Three texts can be gone by the time that a message is asked for: that of the last error, that of a bracket which is never closed,
//! and that of a token whose mode is never left. [`KeptError`] copies the first two just before they are dropped. The third is copied
//! as its mode is entered, by [`Quoting`](super::super::context::quoting::Quoting),
//! since a saved state can bring back a mode that has been left.

use super::super::errors::diagnose::{Diagnosis, Explanation, LastError, Words};
use super::super::errors::message::{Excerpt, Message};
use super::super::heap::{Shared, Vec};
use super::super::lexer::host::Fault;
use super::super::lexer::layers::{Cause, Errors};
use super::super::prelude::*;

/// A message can depend on the character after its error.
const AFTER: usize = 4;

/// A copy of some bytes of the stream.
struct Copied {
    origin: usize,
    bytes: Vec<u8>,
}

/// The last error of a lexer that reads streams.
#[derive(Clone, Default)]
pub struct KeptError {
    last: LastError,
    /// Once the stream has dropped any of it: the error, and as much around it as `recover` looks at.
    text: Option<Shared<Copied>>,
    /// The start of the token whose mode was last reported as open.
    opener: Option<Shared<Copied>>,
    /// The last outermost bracket that was open when the stream dropped it.
    bracket: Option<Shared<Copied>>,
}

impl Errors for KeptError {
    const IS_ON: bool = true;

    #[inline(always)]
    fn note(&mut self, cause: &Cause, span: Range<usize>) {
        self.last.note(cause, span);
        self.text = None;
    }

    fn note_opener(&mut self, origin: usize, text: &[u8]) {
        self.opener = Some(Shared::new(Copied { origin, bytes: text.to_vec() }));
    }

    fn note_bracket(&mut self, origin: usize, text: &[u8]) {
        self.bracket = Some(Shared::new(Copied { origin, bytes: text.to_vec() }));
    }

    fn last(&self) -> Option<(Cause, Range<usize>)> {
        self.last.last()
    }

    fn drop_prefix(&mut self, input: &[u8], count: usize, origin: usize, behind: usize) {
        let Some((_, span)) = self.last().filter(|_| self.text.is_none()) else { return };
        let (from, to) = (span.start.saturating_sub(origin + behind), span.end.saturating_sub(origin) + AFTER);
        if from < count {
            let bytes = input[from..to.min(input.len())].to_vec();
            self.text = Some(Shared::new(Copied { origin: origin + from, bytes }));
        }
    }
}

impl KeptError {
    /// Like [`LastError::diagnose`], but `explain` is also given the text that its offsets refer to.
    #[track_caller]
    pub fn diagnose<'a>(
        &self,
        source: (&[u8], usize),
        words: Words<'a>,
        explain: impl FnOnce(usize, &[u8], usize) -> Option<Explanation<'a>>,
    ) -> Diagnosis<'a> {
        let (input, origin) = self.text.as_deref().map_or(source, |text| (&text.bytes, text.origin));
        let mut found = self.last.diagnose((input, origin), words, |entry, start| explain(entry, input, start));
        if found.fault == Fault::Unclosed && found.at.start < origin && !found.at.is_empty() {
            let mut copies = self.opener.iter().chain(&self.bracket);
            if let Some(copy) = copies.find(|copy| copy.origin == found.at.start) {
                found.message = Message::About("unclosed", Excerpt::new(&copy.bytes));
            }
        }
        found
    }
}
