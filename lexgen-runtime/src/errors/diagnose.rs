//! Works out what to say about the lexer's last error.

use super::super::lexer::host::Fault;
use super::super::lexer::layers::{Cause, Errors};
use super::super::prelude::*;
use super::message::{Excerpt, Expectation, Message};

/// The last error that has been scanned, and its span in the stream.
#[derive(Clone, Default)]
pub struct LastError(Option<(Cause, Range<usize>)>);

impl Errors for LastError {
    const IS_ON: bool = true;

    #[inline(always)]
    fn note(&mut self, cause: &Cause, span: Range<usize>) {
        self.0 = Some((cause.clone(), span));
    }

    fn last(&self) -> Option<(Cause, Range<usize>)> {
        self.0.clone()
    }
}

/// The words that a grammar has for things.
#[derive(Clone, Copy)]
pub struct Words<'a> {
    /// The description of each kind of token.
    pub kinds: &'a [&'a str],
    /// That of each error which rules can give.
    pub errors: &'a [&'a str],
}

/// All that is known about an error. A generated `TokenDiagnostic` is made from it. Offsets count from the start of the stream.
pub struct Diagnosis<'a> {
    /// What sort of error it is.
    pub fault: Fault,
    /// All its bytes.
    pub span: Range<usize>,
    /// The place to point at.
    pub at: Range<usize>,
    /// The index of the kind of token that was being read, if that is certain.
    pub kind: Option<u32>,
    /// What to say.
    pub message: Message<'a>,
}

/// With `recover`: what is wrong with a token that has begun.
pub struct Explanation<'a> {
    /// The piece that has been dropped, or else the empty place where the token breaks off.
    pub at: Range<usize>,
    /// What could have come there.
    pub expected: Expectation<'a>,
}

impl LastError {
    /// Describes the error. `input` starts at `origin` in the stream. Panics if there has been no error.
    ///
    /// `explain` is given the entry and the start of a text that no rule has matched, and scans it again.
    #[track_caller]
    pub fn diagnose<'a>(
        &self,
        (input, origin): (&[u8], usize),
        words: Words<'a>,
        explain: impl FnOnce(usize, usize) -> Option<Explanation<'a>>,
    ) -> Diagnosis<'a> {
        ::core::assert!(self.0.is_some(), "there is no diagnostic, since this lexer has met no error");
        let Some((cause, span)) = self.0.clone() else { ::core::unreachable!() };
        // An opener may lie before the text that a stream still holds.
        let text_of = |span: &Range<usize>| input.get(span.start.checked_sub(origin)?..span.end - origin);
        let about = |words: &'a str, span: &Range<usize>, without_text: &'a str| match text_of(span) {
            Some(text) if !text.is_empty() => Message::About(words, Excerpt::new(text)),
            _ => Message::Plain(without_text),
        };
        let (kind, text) =
            (cause.kind.map(|kind| words.kinds[kind as usize]), Excerpt::new(text_of(&span).unwrap_or(&[])));
        let mut at = span.clone();
        let message = match cause.fault {
            Fault::NoMatch => match text_of(&span).and_then(|_| explain(cause.entry, span.start - origin)) {
                None if text_of(&span).is_some_and(|text| !text.is_empty()) => Message::Unexpected(text),
                None => Message::Plain("unexpected text"),
                Some(Explanation { at: place, expected }) => {
                    at = origin + place.start..origin + place.end;
                    match &input[place] {
                        [] => Message::Broken { kind, text, expected },
                        piece => Message::Invalid { kind, piece: Excerpt::new(piece), expected },
                    }
                }
            },
            Fault::Unclosed => {
                at = cause.place;
                about("unclosed", &at, "this is never closed")
            }
            Fault::Rule(index) => about(words.errors[index as usize], &span, words.errors[index as usize]),
            Fault::Rejected => {
                if !cause.place.is_empty() {
                    at = cause.place;
                }
                match cause.why {
                    Some(why) => Message::Flawed(Excerpt::new(text_of(&at).unwrap_or(&[])), why.0),
                    None => Message::Rejected { kind, text },
                }
            }
            Fault::NoModeToPop => about("nothing is open for", &span, "this closes nothing"),
            Fault::TooDeep => Message::Plain("nested too deeply"),
            Fault::BadDedent => Message::Plain("this line is indented as no enclosing block is"),
            Fault::BadIndent => Message::Plain("the level of this line depends on the width of a tab"),
        };
        Diagnosis { fault: cause.fault, span, at, kind: cause.kind, message }
    }
}
