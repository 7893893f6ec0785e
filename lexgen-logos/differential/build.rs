//! Draws random enums, and keeps those that logos accepts.

#[path = "../../tests/src/rng.rs"]
#[allow(dead_code)]
mod rng;

use rng::{Rng, seeds};

const ATOMS: [&str; 19] = [
    r"(?-u:\b)",
    "(?m:$)",
    "(?m:^)",
    "(?Rm:$)",
    "(?R:.)",
    "a",
    "b",
    "ab",
    "é",
    "€",
    "[ab]",
    "[a-z]",
    "[^a ]",
    "[0-9]",
    "(?&part)",
    "(?i:k)",
    r"\.",
    r"\n",
    "[é-€]",
];
const REPEATS: [&str; 9] = ["*", "+", "+", "?", "{2}", "{1,3}", "*?", "+?", "??"];

fn rule(rng: &mut Rng, bytes: bool, is_skip: bool) -> (&'static str, String) {
    let (kind, pattern) = match rng.below(3) {
        0 => ("token", rng.word("aabké.", 1, 3)),
        _ => {
            ("regex", rng.regex(&ATOMS, &REPEATS, 2) + rng.pick(&["", "", "", "", "", "", "$", "(?m:$)", r"(?-u:\b)"]))
        }
    };
    let mut arguments =
        if bytes && kind == "token" && rng.one_in(4) { r#"b"a\xC3""#.to_owned() } else { format!("{pattern:?}") };
    arguments += &if rng.one_in(4) { format!(", priority = {}", rng.below(9)) } else { String::new() };
    arguments += if kind == "regex" { ", allow_greedy = true" } else { "" };
    arguments += rng.pick(
        &["", "", "", "", ", callback = |lex| lex.span().len() & 1 == 0", ", callback = logos::skip", ", is_short"]
            [..if is_skip { 1 } else { 7 }],
    );
    // logos takes no notice of this on a skip.
    (kind, arguments + if !is_skip && rng.one_in(8) { ", ignore(case)" } else { "" })
}

fn token_enum(rng: &mut Rng, bytes: bool) -> String {
    let mut out = format!("#[logos(subpattern part = \"k|b+\", utf8 = {})]\n", !bytes);
    out += &if rng.one_in(3) {
        format!("#[logos(skip({}))]\n", rule(rng, false, true).1)
    } else {
        "#[logos(skip \" +\")]\n".to_owned()
    };
    out += "pub enum Token {\n";
    if rng.one_in(2) {
        out += "#[regex(\"[a-zA-Z_][a-z0-9_]*\", priority = 1)] Name,\n";
    }
    for variant in 0..2 + rng.below(5) {
        let (kind, arguments) = rule(rng, bytes, false);
        out += &format!("#[{kind}({arguments})] T{variant},\n");
    }
    out + "}\n"
}

/// A lexer of bytes as logos 0.14 and 0.15 spell it. Its one rule needs no backing up, at which those versions go wrong.
fn older_enum(rng: &mut Rng) -> String {
    let class = rng.pick(&["[^k]", "[^k ]", "([^k ]| a)", "[^ké]", "[^kK]a", "[\u{70}-\u{10FFFF}]"]);
    let pattern =
        rng.pick(&[format!("k{class}*k"), format!("k{class}+k"), "k.*".to_owned(), "k.+".to_owned(), "k.".to_owned()]);
    let (source, more) =
        rng.pick(&[("#[logos(source = [u8])]", ""), ("#[logos(source = Bytes)]", ""), ("", r#"#[token(b"0")] T1"#)]);
    format!("{source} pub enum Token {{ #[regex({pattern:?})] T0, {more} }}")
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    ["LEXGEN_SEED", "LEXGEN_EFFORT"].iter().for_each(|name| println!("cargo:rerun-if-env-changed={name}"));
    let mut code = String::from("enums! {\n");
    for seed in seeds(60) {
        let (mut rng, bytes) = (Rng(seed), seed % 5 == 0);
        let is_accepted = |text: &String| {
            text.parse().is_ok_and(|tokens| !logos_codegen::generate(tokens).to_string().contains("compile_error"))
        };
        let text = std::iter::repeat_with(|| token_enum(&mut rng, bytes))
            .take(1000)
            .find(is_accepted)
            .ok_or("logos accepts no enum")?;
        code += &format!("seed_{seed} {{ {text} }}\n");
    }
    code += "}\nolder_enums! {\n";
    for seed in seeds(14) {
        code += &format!("older_{seed} {{ {} }}\n", older_enum(&mut Rng(seed)));
    }
    Ok(std::fs::write(format!("{}/enums.rs", std::env::var("OUT_DIR")?), code + "}\n")?)
}
