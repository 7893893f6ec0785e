//! Generates four scanners for each language, from the same rules: with values, with its keywords as values too, and with
//! callbacks for lexgen and for logos.

use lexgen_core::Spec;
use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;

/// Each language, and the spec from which it takes its skips, keywords and punctuation.
const LANGUAGES: [(&str, &str); 5] = [
    ("c", "../../examples/grammars/c.lex"),
    ("rust", "../../examples/grammars/rust.lex"),
    ("js", "../grammars/js.lex"),
    ("python", "../grammars/python.lex"),
    ("json", "../grammars/json.lex"),
];
/// Takes what no other rule does, since the two libraries cut errors differently.
const OTHER: &str = "Other = r\"(?s:.)\", priority = -1;";

struct Rule {
    /// The rule as a `.lex` file has it.
    line: String,
    /// `None` for a skip.
    variant: Option<String>,
    payload: Option<String>,
    /// A Rust string literal.
    pattern: String,
    callback: Option<String>,
}

impl Rule {
    fn read(line: &str, callback: Option<&str>) -> Option<Self> {
        let (head, rest) =
            line.strip_prefix("skip ").map_or_else(|| line.split_once(" = "), |rest| Some(("", rest)))?;
        let (name, payload) = head.split_once('(').map_or((head, None), |(name, rest)| (name, rest.strip_suffix(')')));
        let end = rest.rfind(['"', '#'])? + 1;
        Some(Self {
            line: line.to_owned(),
            variant: Some(name.to_owned()).filter(|name| !name.is_empty()),
            payload: payload.map(str::to_owned),
            pattern: rest[..end].to_owned(),
            callback: callback.map(|comment| comment.trim_start_matches("// ").to_owned()),
        })
    }

    fn is_literal(&self) -> bool {
        self.pattern.starts_with('"')
    }

    fn is_keyword(&self) -> bool {
        self.is_literal() && self.pattern[1..].starts_with(char::is_alphabetic)
    }
}

/// The rules of a language, with the literals first.
fn rules(language: &str, base: &str) -> Result<Vec<Rule>, Box<dyn Error>> {
    let own = format!("grammars/{language}.lex");
    println!("cargo:rerun-if-changed={base}\ncargo:rerun-if-changed={own}");
    let (base, own) = (std::fs::read_to_string(base)?, std::fs::read_to_string(own)?);
    let is_taken = |rule: &Rule| rule.is_literal() || rule.variant.as_deref().is_none_or(|name| name == "Newline");
    let lines = base.lines().filter(|line| !line.starts_with("//"));
    let mut rules: Vec<Rule> = lines.filter_map(|line| Rule::read(line, None)).filter(is_taken).collect();
    let lines: Vec<&str> = own.lines().skip(1).collect();
    rules.extend(lines.chunks(2).filter_map(|pair| Rule::read(pair[0], Some(pair[1]))));
    rules.extend(Rule::read(OTHER, None).filter(|_| language != "json"));
    rules.sort_by_key(|rule| !rule.is_literal());
    Ok(rules)
}

/// The first rule of each variant.
fn variants(rules: &[Rule]) -> impl Iterator<Item = (&str, &Rule)> {
    let is_first = |index: usize| rules[..index].iter().all(|earlier| earlier.variant != rules[index].variant);
    (0..rules.len())
        .filter(move |&index| is_first(index))
        .filter_map(|index| Some((rules[index].variant.as_deref()?, &rules[index])))
}

/// The `impl` through which a consumer reads a token.
fn token_impl(rules: &[Rule], nests_keywords: bool) -> String {
    let (mut kinds, mut values) = (String::new(), String::new());
    for (index, (name, rule)) in variants(rules).enumerate() {
        let pattern = if nests_keywords && rule.is_keyword() {
            format!("Keyword(Keyword::{name})")
        } else {
            format!("{name} {{ .. }}")
        };
        _ = writeln!(kinds, "Self::{pattern} => {index},");
        values.extend(rule.payload.as_ref().map(|_| format!("Self::{name}(value) => consumer.value(value),\n")));
    }
    format!(
        "impl crate::consumers::Token for Token<'_> {{
            #[inline(always)] fn kind(&self) -> u8 {{ match self {{ {kinds} }} }}
            #[inline(always)] fn give_to(&self, consumer: &mut impl crate::consumers::Consumer) {{
                match self {{ {values} _ => consumer.plain(crate::consumers::Token::kind(self)) }}
            }}
        }}\n"
    )
}

fn with_values(rules: &[Rule], nests_keywords: bool) -> Result<String, Box<dyn Error>> {
    let (mut text, mut more) =
        ("use std::borrow::Cow; include \"grammars/escapes.lex\"; option buffer;\n".to_owned(), String::new());
    let mut keywords = String::new();
    for rule in rules {
        match rule.variant.as_ref().filter(|_| nests_keywords && rule.is_keyword()) {
            Some(name) => {
                _ = writeln!(text, "Keyword(Keyword) = {}, value = Keyword::{name};", rule.pattern);
                _ = write!(keywords, "{name}, ");
            }
            None => _ = writeln!(text, "{}", rule.line),
        }
    }
    if nests_keywords {
        _ = writeln!(
            more,
            "#[allow(clippy::enum_variant_names)] #[derive(Clone, Copy, Debug, PartialEq)] pub enum Keyword {{ {keywords} }}"
        );
    }
    if text.contains("intern") {
        more += "crate::consumers::symbol!(TokenSymbol);\n";
    }
    let without = std::env::var("LEXGEN_WITHOUT").unwrap_or_default();
    Ok(without.split(',').fold(Spec::parse("values.lex", &text)?, Spec::without).generate()?
        + &more
        + &token_impl(rules, nests_keywords))
}

/// An enum for a derive, whose options stand in the attribute `attribute`.
fn with_callbacks(rules: &[Rule], derive: &str, attribute: &str, options: &str) -> String {
    let mut out = format!("#[derive({derive}, Clone)]\n#[{attribute}(extras = Names<'s>{options})]\n");
    let arguments = |index: usize| {
        let rule = &rules[index];
        let callback = rule.callback.as_ref().map(|body| format!(", |lex| {body}")).unwrap_or_default();
        // Neither library needs the names of the groups, since the callbacks cut the text.
        let pattern = ["body", "name", "n"]
            .iter()
            .fold(rule.pattern.clone(), |all, name| all.replace(&format!("(?<{name}>"), "("));
        let greedy = if rule.is_literal() { "" } else { ", allow_greedy = true" };
        format!("{pattern}{callback}, priority = {}{greedy}", rules.len() - index)
    };
    for index in (0..rules.len()).filter(|&index| rules[index].variant.is_none()) {
        _ = writeln!(out, "#[{attribute}(skip({}))]", arguments(index));
    }
    out += "#[allow(clippy::duplicated_attributes)]\npub enum Token<'s> {\n";
    for (name, first) in variants(rules) {
        for index in (0..rules.len()).filter(|&index| rules[index].variant == first.variant) {
            _ = writeln!(out, "#[{}({})]", if rules[index].is_literal() { "token" } else { "regex" }, arguments(index));
        }
        let payload = first.payload.as_ref().map(|payload| format!("({})", payload.replace("TokenSymbol", "u32")));
        _ = writeln!(out, "{name}{},", payload.unwrap_or_default());
    }
    out + "}\n" + &token_impl(rules, false)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-env-changed=LEXGEN_WITHOUT\ncargo:rerun-if-changed=grammars/escapes.lex");
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    for (language, base) in LANGUAGES {
        let rules = rules(language, base)?;
        let write = |scanner: &str, code: String| std::fs::write(out.join(format!("{language}_{scanner}.rs")), code);
        write("values", with_values(&rules, false)?)?;
        write("nested", with_values(&rules, true)?)?;
        write("callbacks", with_callbacks(&rules, "lexgen_macro::Lexer", "lexer", ", buffer"))?;
        write("logos", with_callbacks(&rules, "logos::Logos", "logos", ""))?;
    }
    Ok(())
}
