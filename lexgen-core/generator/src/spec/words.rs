//! What messages call tokens and errors.

use super::{ErrorKind, Expr, ExprKind, Grammar, plain};
use crate::diagnostic::with_stand_ins;
use crate::ids::VariantId;

/// The texts of a pattern that is a literal, or a choice between literals.
fn literals(pattern: &Expr) -> Option<Vec<&[u8]>> {
    match &pattern.kind {
        ExprKind::Literal(text) => Some(vec![&text.bytes]),
        ExprKind::Alt(parts) => Some(parts.iter().map(literals).collect::<Option<Vec<_>>>()?.concat()),
        _ => None,
    }
}

impl Grammar {
    /// The distinct texts of a variant, if all its rules are literals.
    pub(crate) fn spellings(&self, id: VariantId) -> Option<Vec<&[u8]>> {
        let mut all: Vec<&[u8]> = Vec::new();
        for rule in self.rules.iter().filter(|rule| rule.variant == Some(id)) {
            for text in literals(&rule.pattern).filter(|_| rule.closer.is_none())? {
                if !all.contains(&text) {
                    all.push(text);
                }
            }
        }
        Some(all)
    }

    /// The words of `describe`, or else the variant's spellings if they can be seen, or else its name in lower-case words.
    pub fn description(&self, id: VariantId) -> String {
        let variant = &self.variants[id.index()];
        let shown = |text: &[u8]| {
            let text = std::str::from_utf8(text).ok()?;
            (!text.contains(char::is_control) && !text.trim().is_empty()).then(|| format!("`{}`", with_stand_ins(text)))
        };
        let spellings: Option<Vec<String>> =
            self.spellings(id).and_then(|texts| texts.into_iter().map(shown).collect());
        match (&variant.description, spellings.as_deref()) {
            (Some(words), _) => with_stand_ins(words),
            (None, Some([only])) => only.clone(),
            (None, Some([others @ .., last])) => format!("{} or {last}", others.join(", ")),
            (None, _) => in_words(&plain(&variant.name)),
        }
    }
}

impl ErrorKind {
    /// The words of `describe`, or else its name in lower-case words.
    pub fn words(&self) -> String {
        self.description.as_deref().map_or_else(|| in_words(&plain(&self.name)), with_stand_ins)
    }
}

/// A name in lower-case words: `float literal` for `FloatLiteral`.
pub(crate) fn in_words(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut out = String::new();
    for (at, letter) in letters.iter().enumerate() {
        let is_lower = |at: usize| letters.get(at).is_some_and(|letter| letter.is_lowercase());
        if *letter == '_' || (at > 0 && letter.is_uppercase() && (!letters[at - 1].is_uppercase() || is_lower(at + 1)))
        {
            out.push(' ');
        }
        out.extend(letter.to_lowercase().filter(|&letter| letter != '_'));
    }
    out.split_whitespace().collect::<Vec<_>>().join(" ")
}
