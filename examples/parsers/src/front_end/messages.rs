//! Lexical and syntax errors, drawn by codespan-reporting. Both bring their own words and spans.

use super::tokens::{TokenDiagnostic, TokenUnexpected};
use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::{Error, SimpleFile};
use codespan_reporting::term::{self, Config};

/// What is said about one error. There is only one file, so it needs no id.
pub type Message = Diagnostic<()>;

/// A message for each error of both sorts, in the order of the source.
pub fn collect(lexical_errors: &[TokenDiagnostic], syntax_errors: &[TokenUnexpected]) -> Vec<Message> {
    let mut messages: Vec<Message> =
        lexical_errors.iter().map(lexical).chain(syntax_errors.iter().map(syntax)).collect();
    messages.sort_by_key(|message| message.labels[0].range.start);
    messages
}

fn lexical(error: &TokenDiagnostic) -> Message {
    let message: Message = Diagnostic::error().with_message(error).with_label(Label::primary((), error.at.clone()));
    // `at` may be just one piece of a token, or the place where it breaks off. Then the whole token is shown too.
    if error.at == error.span { message } else { message.with_label(Label::secondary((), error.span.clone())) }
}

fn syntax(error: &TokenUnexpected) -> Message {
    Diagnostic::error().with_message(error).with_label(Label::primary((), error.span.clone()))
}

/// The messages as text, each with its line of the source.
pub fn render(path: &str, source: &str, messages: &[Message]) -> Result<String, Error> {
    let (file, config): (SimpleFile<&str, &str>, Config) = (SimpleFile::new(path, source), Config::default());
    messages.iter().map(|message| term::emit_into_string(&config, &file, message)).collect()
}
