//! What it takes to fit into a crate that exists: the options `prefix` and `owned`, and callbacks that give a named field.

use super::builder::Builder;
use super::{Expr, ExprKind, Grammar, plain};
use crate::diagnostic::{Diagnostic, Fallible};
use std::collections::BTreeSet;

/// What follows the prefix in the name of each type that can be generated.
const SUFFIXES: [&str; 23] = [
    "Batch",
    "Buffer",
    "Chunks",
    "Cursor",
    "Diagnostic",
    "Error",
    "Expected",
    "Flags",
    "Index",
    "Kind",
    "Lexer",
    "Mode",
    "Owned",
    "Position",
    "Reader",
    "Set",
    "Spanned",
    "State",
    "Symbol",
    "Symbols",
    "Taken",
    "TooLong",
    "Unexpected",
];

impl Builder {
    pub(super) fn check_prefix(&mut self) -> Fallible<()> {
        let name = plain(&self.grammar.header.name);
        let is_taken =
            |(prefix, _): &mut (String, _)| name.strip_prefix(&*prefix).is_some_and(|rest| SUFFIXES.contains(&rest));
        match self.grammar.options.prefix.take_if(is_taken) {
            Some((_, span)) => Err(Diagnostic::error(
                "duplicate",
                span,
                format!("with this prefix, `{name}` is the name of a generated type"),
            )
            .help("choose another prefix")),
            None => Ok(()),
        }
    }

    pub(super) fn check_owned(&mut self) -> Fallible<()> {
        let (options, parameters) = (&mut self.grammar.options, &self.grammar.header.parameters);
        let (message, help) = if options.safe {
            (
                "a lexer cannot own its source without `unsafe` code",
                "remove `safe`, or keep `state()` and call `resume`",
            )
        } else if !parameters.others.is_empty() || !parameters.source_bounds.is_empty() {
            (
                "with `owned`, the enum can have no parameter but the lifetime of the source, and no bound on that",
                "a type parameter can be fixed with `type T = ...`",
            )
        } else {
            return Ok(());
        };
        options.owned.take().map_or(Ok(()), |span| Err(Diagnostic::syntax(span, message).help(help)))
    }

    /// The callback of a variant with one named field gives that field, unless a group has its name.
    pub(super) fn find_given_fields(&mut self) {
        for index in 0..self.grammar.rules.len() {
            let (grammar, rule) = (&self.grammar, &self.grammar.rules[index]);
            if let ([field], Some(_)) = (grammar.fields(rule), &rule.callback) {
                self.grammar.rules[index].gives_field = !may_have_group(grammar, &rule.pattern, &plain(&field.name));
            }
        }
    }
}

/// Whether a group's name is spelled in a pattern, or in the named patterns that it uses.
fn may_have_group(grammar: &Grammar, pattern: &Expr, group: &str) -> bool {
    let (mut pending, mut seen, mut is_found) = (vec![pattern], BTreeSet::<String>::new(), false);
    while let Some(pattern) = pending.pop() {
        let mut used: Vec<String> = Vec::new();
        pattern.walk(&mut |part| match &part.kind {
            ExprKind::Name(name, _) => used.push(name.clone()),
            ExprKind::Regex(text) => {
                let regex = String::from_utf8_lossy(&text.bytes);
                is_found |= regex.contains(&format!("<{group}>"));
                used.extend(regex.split("(?&").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0.to_owned())));
            }
            _ => {}
        });
        for name in used.into_iter().filter(|name| seen.insert(name.clone())) {
            pending.extend(grammar.names.iter().find(|named| named.name == name).map(|named| &named.pattern));
        }
    }
    is_found
}
