//! Compares how two rules make their values, and gives texts on which that may show.

use crate::editor::examples::of_pattern;
use crate::inspect::page::serialized;
use lexgen_generator::interface::Compiled;
use lexgen_generator::interface::grammar::{EscapeResult, Grammar, Rule, RuleId, Step, head_of};
use lexgen_generator::interface::plan::Described;
use proc_macro2::TokenStream;
use std::mem::discriminant;

/// What this kind of rule is called where it stands in the way of an answer.
pub(super) const VALUES: &str = "values";

/// All that decides a rule's value but its Rust code, in a form that does not depend on any name.
pub(super) fn steps(compiled: &Compiled, id: RuleId) -> Option<impl PartialEq + use<>> {
    let Compiled { grammar, values, captures, .. } = compiled;
    let value = grammar.rule(id).value.as_ref()?;
    let part = (
        serialized(&values.parts[id.index()].term()),
        captures[id.index()].for_value.clone().filter(|_| values.needs_groups(id)),
    );
    let escapes =
        values.decoder(grammar, value).map(|decoder| (serialized(&decoder.escapes.term()), decoder.patterns.clone()));
    let argument = match value.step() {
        Some(Step::Intern(folds)) => folds.to_string(),
        Some(Step::Radix(radix)) => format!("{radix} {:?}", grammar.payload_of(grammar.rule(id)).as_ref().map(head_of)),
        Some(Step::Constant(constant)) => constant.to_string(),
        Some(Step::Map(_)) | None => String::new(),
    };
    Some((part, escapes, value.step().map(discriminant), argument))
}

/// The user's functions that a rule's value is made by.
pub(super) fn functions<'a>(grammar: &'a Grammar, rule: &'a Rule) -> Vec<&'a TokenStream> {
    let Some(value) = &rule.value else { return Vec::new() };
    let block = value.decode.as_ref().and_then(|(name, _)| grammar.escapes_named(name));
    let escapes = block.iter().flat_map(|&block| &grammar.escapes[block].escapes);
    let mut found: Vec<&TokenStream> = escapes
        .filter_map(|escape| if let EscapeResult::Map(function) = &escape.result { Some(function) } else { None })
        .collect();
    if let Some(Step::Map(function)) = value.step() {
        found.push(function);
    }
    found
}

/// Texts that two ways to make a value are likely to part on, if they are put into a token.
pub(super) fn insertions(Compiled { grammar, values, .. }: &Compiled) -> Vec<Vec<u8>> {
    if grammar.rules.iter().all(|rule| rule.value.is_none()) {
        return Vec::new();
    }
    let escapes = values.decoders.iter().flat_map(|decoder| &decoder.patterns);
    let digits = [1, 3, 5, 10, 20, 40, 130].map(|count| vec![b'1'; count]);
    escapes
        .filter_map(|escape| of_pattern(grammar, escape))
        .chain(digits)
        .chain([b"a".to_vec(), b"A".to_vec()])
        .collect()
}
