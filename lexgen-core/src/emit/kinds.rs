//! The variants without their payloads.

use super::Emitter;
use super::text::{array, lines};
use crate::ids::VariantId;
use crate::spec::{ExprKind, Grammar, Rule, plain};

/// The literal of all a variant's rules if they have one, else its name in lower-case words.
fn description(grammar: &Grammar, id: VariantId) -> String {
    let variant = &grammar.variants[id.index()];
    let literal = |rule: &Rule| match &rule.pattern.kind {
        ExprKind::Literal(text) if rule.closer.is_none() => String::from_utf8(text.bytes.clone()).ok(),
        _ => None,
    };
    let mut literals: Vec<Option<String>> =
        grammar.rules.iter().filter(|rule| rule.variant == Some(id)).map(literal).collect();
    literals.dedup();
    match (&variant.description, &literals[..]) {
        (Some(text), _) => text.clone(),
        (_, [Some(text)]) if !text.contains(char::is_control) && !text.trim().is_empty() => format!("`{text}`"),
        _ => in_words(&plain(&variant.name)),
    }
}

fn in_words(name: &str) -> String {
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

impl Emitter<'_> {
    pub(super) fn kind_enum(&self) -> String {
        if !self.has("kinds") {
            return String::new();
        }
        let (variants, name) = (&self.grammar.variants, &self.name);
        let kinds: String = variants
            .iter()
            .map(|variant| format!("/// The token `{}`.\n{},\n", plain(&variant.name), variant.name))
            .collect();
        let descriptions = (0..variants.len()).map(|id| format!("{:?}", description(self.grammar, VariantId::new(id))));
        format!(
            "\n/// A token without its payload. It displays as a message would call it.\n\
             #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]\npub enum {name}Kind {{\n{kinds}}}\n\n\
             impl {name}Kind {{\n/// All kinds, in the order of the enum.\npub const ALL: &'static [Self] = &{};\n}}\n\n\
             const DESCRIPTIONS: [&str; {}] = {};\n",
            array(variants.iter().map(|variant| format!("Self::{}", variant.name))),
            variants.len(),
            lines(descriptions),
        )
    }

    /// The method `kind` of the token.
    pub(super) fn kind_method(&self) -> String {
        let kind = format!("{}::{}Kind", self.engine, self.name);
        let arms: String = self
            .grammar
            .variants
            .iter()
            .map(|variant| format!("Self::{0} {{ .. }} => {kind}::{0},\n", variant.name))
            .collect();
        self.with("kinds", format!("\n/// The variant, without its payload.\n#[inline]\npub const fn kind(&self) -> {kind} {{\nmatch *self {{\n{arms}}}\n}}\n"))
    }
}
