//! A grammar for logos: an enum for each mode, and `morph` between them.

use crate::rules::Grammar;

pub fn source(grammar: &Grammar) -> String {
    let mut out = String::new();
    let mut arms = String::new();
    for (mode, name) in grammar.modes.iter().enumerate() {
        let (mut skips, mut variants, mut switches) =
            (String::new(), vec![String::new(); grammar.kinds.len()], String::new());
        for (index, rule) in grammar.rules.iter().enumerate().filter(|(_, rule)| rule.mode == mode) {
            let options = format!(
                "priority = {}{}",
                grammar.rules.len() - index,
                if rule.ignore_case { ", ignore(case)" } else { "" }
            );
            match (rule.kind, &rule.literal) {
                (None, _) => skips += &format!("#[logos(skip({:?}, {options}, allow_greedy = true))]\n", rule.regex),
                (Some(kind), Some(text)) => variants[kind] += &format!("#[token({text:?}, {options})] "),
                (Some(kind), None) => {
                    variants[kind] += &format!("#[regex({:?}, {options}, allow_greedy = true)] ", rule.regex)
                }
            }
            if let (Some(kind), Some(target)) = (rule.kind, rule.goto) {
                switches += &format!(
                    "Ok({name}::{}) => *self = Self::{}(lexer.clone().morph()),\n",
                    grammar.kinds[kind], grammar.modes[target]
                );
            }
        }
        let variants: String =
            variants.iter().zip(&grammar.kinds).map(|(attributes, kind)| format!("{attributes}{kind},\n")).collect();
        out += &format!("#[derive(logos::Logos, Clone, Copy)]\n{skips}pub enum {name} {{\n{variants}}}\n");
        arms += &format!(
            "Self::{name}(lexer) => {{\nlet (token, span) = (lexer.next()?, lexer.span());\nmatch token {{\n{switches}_ => {{}}\n}}\n\
             Some((token.map(|token| token as u8), span))\n}}\n"
        );
    }
    let signature = "#[inline(always)]\npub fn tokens(text: &str) -> impl Iterator<Item = (Result<u8, ()>, std::ops::Range<usize>)>";
    if grammar.modes.len() == 1 {
        return out
            + signature
            + "{ <Main as logos::Logos>::lexer(text).spanned().map(|(token, span)| (token.map(|token| token as u8), span)) }\n";
    }
    let modes: String = grammar.modes.iter().map(|name| format!("{name}(logos::Lexer<'s, {name}>),")).collect();
    out + &format!(
        "enum Modes<'s> {{ {modes} }}\nimpl Iterator for Modes<'_> {{\ntype Item = (Result<u8, ()>, std::ops::Range<usize>);\n\
         #[inline(always)]\nfn next(&mut self) -> Option<Self::Item> {{\nmatch self {{\n{arms}}}\n}}\n}}\n\
         {signature} {{ Modes::Main(logos::Logos::lexer(text)) }}\n"
    )
}
