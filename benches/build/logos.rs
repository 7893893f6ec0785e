//! A grammar for logos: an enum for each mode, and `morph` between them.

use crate::rules::Grammar;

/// The enum for one mode. `payload` gives a kind's payload.
pub fn token_enum(
    grammar: &Grammar,
    library: &str,
    mode: usize,
    name: &str,
    payload: impl Fn(&str) -> &'static str,
) -> String {
    let (mut skips, mut variants) = (String::new(), vec![String::new(); grammar.kinds.len()]);
    for (index, rule) in grammar.rules.iter().enumerate().filter(|(_, rule)| rule.mode == mode) {
        let options = format!(
            ", priority = {}{}",
            grammar.rules.len() - index,
            if rule.ignore_case { ", ignore(case)" } else { "" }
        );
        match (rule.kind, &rule.literal) {
            (None, _) => skips += &format!("#[logos(skip({:?}{options}, allow_greedy = true))]\n", rule.regex),
            (Some(kind), Some(text)) => variants[kind] += &format!("#[token({text:?}{options})] "),
            (Some(kind), None) => {
                variants[kind] += &format!("#[regex({:?}{options}, allow_greedy = true)] ", rule.regex)
            }
        }
    }
    let variants: String = variants
        .iter()
        .zip(&grammar.kinds)
        .map(|(attributes, kind)| format!("{attributes}{kind}{},\n", payload(kind)))
        .collect();
    format!(
        "#[derive({library}::Logos, Clone, Copy)]\n#[logos(crate = {library})]\n#[allow(clippy::duplicated_attributes)]\n{skips}pub enum {name} {{\n{variants}}}\n"
    )
}

pub fn source(grammar: &Grammar) -> String {
    let mut out = String::new();
    let mut arms = String::new();
    for (mode, name) in grammar.modes.iter().enumerate() {
        let mut switches = String::new();
        for rule in grammar.rules.iter().filter(|rule| rule.mode == mode) {
            if let (Some(kind), Some(target)) = (rule.kind, rule.goto) {
                switches += &format!(
                    "Ok({name}::{}) => *self = Self::{}(lexer.clone().morph()),\n",
                    grammar.kinds[kind], grammar.modes[target]
                );
            }
        }
        out += &token_enum(grammar, "logos", mode, name, |_| "");
        arms += &format!(
            "Self::{name}(lexer) => {{\nlet (token, span) = (lexer.next()?, lexer.span());\nmatch token {{\n{switches}_ => {{}}\n}}\n\
             Some((token.map(|token| token as u8), span))\n}}\n"
        );
    }
    let signature = "#[inline(always)]\npub fn tokens(text: &str) -> impl Iterator<Item = (Result<u8, ()>, std::ops::Range<usize>)> + Clone";
    if grammar.modes.len() == 1 {
        return out
            + signature
            + "{ <Main as logos::Logos>::lexer(text).spanned().map(|(token, span)| (token.map(|token| token as u8), span)) }\n";
    }
    let modes: String = grammar.modes.iter().map(|name| format!("{name}(logos::Lexer<'s, {name}>),")).collect();
    out + &format!(
        "#[derive(Clone)]\nenum Modes<'s> {{ {modes} }}\nimpl Iterator for Modes<'_> {{\ntype Item = (Result<u8, ()>, std::ops::Range<usize>);\n\
         #[inline(always)]\nfn next(&mut self) -> Option<Self::Item> {{\nmatch self {{\n{arms}}}\n}}\n}}\n\
         {signature} {{ Modes::Main(logos::Logos::lexer(text)) }}\n"
    )
}
