//! Writes patterns as a spec would, for the help of a diagnostic.

use super::{Expr, ExprKind, Text};
use crate::diagnostic::quoted;
use std::fmt;

/// A text as a raw string, with as few `#` as it needs.
pub fn raw_literal(text: &str) -> String {
    let hashes = "#".repeat((0..).find(|&count| !text.contains(&format!("\"{}", "#".repeat(count)))).unwrap_or(0));
    format!("r{hashes}\"{text}\"{hashes}")
}

/// A regex as a raw string on one line.
pub(crate) fn raw_string(regex: &str) -> String {
    raw_literal(&regex.replace('\n', "\\n").replace('\t', "\\t").replace('\r', "\\r"))
}

/// The text of a regex, with an escape for each byte that is not UTF-8.
pub(crate) fn regex_source(bytes: &[u8]) -> String {
    let mut source = String::new();
    for chunk in bytes.utf8_chunks() {
        source += chunk.valid();
        source.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")));
    }
    source
}

/// How tightly each operator binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Choice,
    SetOperation,
    Sequence,
    Negation,
    Repetition,
    Atom,
}

impl Expr {
    fn level(&self) -> Level {
        match self.kind {
            ExprKind::Alt(_) => Level::Choice,
            ExprKind::And(..) | ExprKind::Minus(..) => Level::SetOperation,
            ExprKind::Seq(_) => Level::Sequence,
            ExprKind::Not(_) => Level::Negation,
            ExprKind::Repeat(..) => Level::Repetition,
            _ => Level::Atom,
        }
    }

    fn at_least(&self, level: Level) -> String {
        if self.level() < level { format!("({self})") } else { self.to_string() }
    }

    /// In a form that can stand in a sequence, or beside `-`.
    pub(crate) fn operand(&self) -> String {
        self.at_least(Level::Sequence)
    }

    /// What to write where `!` stands before this pattern by mistake.
    pub(crate) fn in_place_of_negation(&self) -> String {
        format!(
            "`!` takes every other text, the empty one too: for one other character write `(any - {0})`, \
             and for a text without it `!(any* {0} any*)`",
            self.operand()
        )
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = |parts: &[Expr], level: Level| parts.iter().map(|part| part.at_least(level)).collect::<Vec<String>>();
        f.write_str(&match &self.kind {
            ExprKind::Literal(Text { bytes, unicode: true, .. }) => quoted(bytes),
            ExprKind::Literal(Text { bytes, .. }) => format!("b\"{}\"", bytes.escape_ascii()),
            ExprKind::Regex(Text { bytes, unicode, .. }) => {
                format!("{}{}", if *unicode { "" } else { "b" }, raw_string(&regex_source(bytes)))
            }
            ExprKind::Any => "any".to_owned(),
            ExprKind::When(condition) => format!("when({condition})"),
            ExprKind::Name(name, arguments) if arguments.is_empty() => name.clone(),
            ExprKind::Name(name, arguments) => format!("{name}({})", all(arguments, Level::Choice).join(", ")),
            ExprKind::Seq(parts) => all(parts, Level::Negation).join(" "),
            ExprKind::Alt(parts) => all(parts, Level::SetOperation).join(" | "),
            ExprKind::And(a, b) => format!("{} & {}", a.operand(), b.operand()),
            ExprKind::Minus(a, b) => format!("{} - {}", a.operand(), b.operand()),
            ExprKind::Not(body) => format!("!{}", body.at_least(Level::Repetition)),
            ExprKind::Repeat(body, min, max, is_lazy) => {
                let count = match (min, max) {
                    (0, None) => "*".to_owned(),
                    (1, None) => "+".to_owned(),
                    (0, Some(1)) => "?".to_owned(),
                    (min, None) => format!("{{{min},}}"),
                    (min, Some(max)) => format!("{{{min},{max}}}"),
                };
                format!("{}{count}{}", body.at_least(Level::Atom), if *is_lazy { "?" } else { "" })
            }
        })
    }
}
