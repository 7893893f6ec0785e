//! The grammars with tokens that carry their text: names, numbers and strings.

use crate::logos;
use crate::rules::Grammar;
use lexgen_core::Spec;
use std::error::Error;
use std::path::Path;

const GRAMMARS: [&str; 8] = ["c", "rust", "js", "python", "sql", "scheme", "json", "html"];
const TEXTS: &str = "Ident Name Symbol Lifetime Quoted Str RawStr LongStr Char Template Text Value Number Int Float";

fn payload(kind: &str) -> &'static str {
    if TEXTS.split(' ').any(|own| own == kind) { "(&'s str)" } else { "" }
}

fn with_payload(line: &str) -> String {
    let Some((kind, rest)) = line.trim().split_once(" = ") else { return format!("{line}\n") };
    format!("{kind}{} = {rest}\n", payload(kind))
}

fn token_impl(grammar: &Grammar) -> String {
    let arms = |arm: &dyn Fn(usize, &str) -> String| -> String {
        grammar
            .kinds
            .iter()
            .enumerate()
            .map(|(index, kind)| format!("Self::{kind}{},\n", arm(index, payload(kind))))
            .collect()
    };
    let value = |_, payload: &str| {
        match payload {
            "" => " => 0",
            _ => "(text) => text.len() as u64",
        }
        .to_owned()
    };
    format!(
        "impl crate::parser::Token for Token<'_> {{\n\
         #[inline(always)] fn kind(&self) -> u8 {{ match self {{ {} }} }}\n\
         #[inline(always)] fn way(&self) -> u8 {{ match self {{ {} }} }}\n\
         #[inline(always)] fn value(&self) -> u64 {{ match *self {{ {} }} }}\n}}\n",
        arms(&|index, _| format!(" {{ .. }} => {index}")),
        arms(&|index, _| format!(" {{ .. }} => {}", index % 12)),
        arms(&value),
    )
}

/// Writes the scanners, and gives the call of the macro that includes them.
pub fn add(name: &str, text: &str, grammar: &Grammar, without: &str, out: &Path) -> Result<String, Box<dyn Error>> {
    if !GRAMMARS.contains(&name) {
        return Ok(String::new());
    }
    let text: String = text.lines().map(with_payload).collect();
    let spec = |options: &str| {
        Spec::parse(name, &(text.clone() + options)).map(|spec| without.split(',').fold(spec, Spec::without))
    };
    std::fs::write(out.join(format!("{name}_payloads.rs")), spec("")?.generate()? + &token_impl(grammar))?;
    std::fs::write(out.join(format!("{name}_peek.rs")), spec("option peek;")?.generate()? + &token_impl(grammar))?;
    // With modes, logos needs an enum for each, so that grammar is only for `fill` and `peek`.
    if grammar.modes.len() > 1 {
        return Ok(format!("grammar!({name});\n"));
    }
    for (file, library) in [("payloads_logos", "logos"), ("replaced", "lexgen_logos")] {
        let code = logos::token_enum(grammar, library, 0, "Token<'s>", payload) + &token_impl(grammar);
        std::fs::write(out.join(format!("{name}_{file}.rs")), code)?;
    }
    Ok(format!("grammar!({name}, peer);\n"))
}
