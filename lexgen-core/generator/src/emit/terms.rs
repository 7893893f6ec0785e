//! Prints the descriptions of rules as constants.

use super::Emitter;
use super::text::{array, byte_string, lines};
use crate::plan::terms::{Term, address};

/// Whether a term gets a line of its own in a list.
fn is_long(term: &Term) -> bool {
    match term {
        Term::Tuple(fields) => matches!(fields[0], Term::Variant(..)),
        other => matches!(other, Term::Record(..)),
    }
}

impl Emitter<'_> {
    /// The Rust expression for a term.
    pub(super) fn printed(&self, term: &Term) -> String {
        let all = |terms: &[Term]| -> Vec<String> { terms.iter().map(|term| self.printed(term)).collect() };
        match term {
            Term::Flag(flag) => flag.to_string(),
            Term::Number(number) => number.to_string(),
            Term::Action(action) => self.action(*action),
            Term::Text(text) => format!("{text:?}"),
            Term::Bytes(bytes) => byte_string(bytes),
            Term::Optional(None) => "None".to_owned(),
            Term::Optional(Some(value)) => format!("Some({})", self.printed(value)),
            Term::Tuple(fields) => format!("({})", all(fields).join(", ")),
            Term::List(items) if items.first().is_some_and(is_long) => lines(all(items)),
            Term::List(items) => array(all(items)),
            Term::Reference(address, target) => {
                self.constant_at(*address).unwrap_or_else(|| format!("&{}", self.printed(target)))
            }
            Term::Variant(name, variant, fields) if fields.is_empty() => format!("{name}::{variant}"),
            // In `<>` the enum has its default storage. rustc has to know that early, to coerce what the field refers to.
            Term::Variant(name, variant, fields) if matches!(fields[0], Term::Bytes(_) | Term::Reference(..)) => {
                format!("<{name}>::{variant}({})", all(fields).join(", "))
            }
            Term::Variant(name, variant, fields) => format!("{name}::{variant}({})", all(fields).join(", ")),
            Term::Record(name, fields) if fields.iter().all(|field| matches!(field.1, Term::Number(_))) => {
                let fields: Vec<String> =
                    fields.iter().map(|(name, value)| format!("{name}: {}", self.printed(value))).collect();
                format!("{name} {{ {} }}", fields.join(", "))
            }
            Term::Record(name, fields) => {
                let field = |(name, value): &(&str, Term)| format!("{name}: {},\n", self.printed(value));
                format!("{name} {{\n{}}}", fields.iter().map(field).collect::<String>())
            }
        }
    }

    /// A reference to the part of a description at this address, if that part is a constant of its own.
    fn constant_at(&self, wanted: usize) -> Option<String> {
        if wanted == address(&self.plan.context.categories[..]) {
            return Some("Automaton::CATEGORIES".to_owned());
        }
        let rule = self
            .groups
            .iter()
            .position(|groups| groups.as_ref().is_some_and(|it| address(&*it.automaton) == wanted))?;
        Some(format!("&GROUPS_{rule}"))
    }
}
