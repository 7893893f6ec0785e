//! Grammars that have context rules, as they are and with plain rules in their place.

use lexgen_core::Spec;
use std::error::Error;

/// A grammar, and texts in it with what replaces them.
const PLAIN: [(&str, &[(&str, &str)]); 4] = [
    ("python", &[("option layout(", "// "), (", same_as(quote)", "")]),
    ("javascript", &[("Regex, ", ""), ("Regex = ", "// ")]),
    ("go", &[("(comment & (any* \"\\n\" any*)), after(last)", "\"\\r\\n\"")]),
    (
        "full_rust",
        &[(r#", nested("/*", "*/")"#, r#" any*? "*/""#), (r#", until("\"" hashes)"#, r##" r#"[^"]*"#  "\"""##)],
    ),
];

pub fn add() -> Result<(), Box<dyn Error>> {
    for (name, changes) in PLAIN {
        let path = format!("grammars/context/{name}.lex");
        println!("cargo:rerun-if-changed={path}");
        let mut text = std::fs::read_to_string(&path)?;
        Spec::parse(name, &text)?.write(format!("{}/{name}_context.rs", std::env::var("OUT_DIR")?))?;
        let buffered = Spec::parse(name, &format!("{text}option buffer;"))?;
        buffered.write(format!("{}/{name}_buffered.rs", std::env::var("OUT_DIR")?))?;
        for (old, new) in changes {
            let (before, after) = text.split_once(old).ok_or_else(|| format!("{path} has no `{old}`"))?;
            text = [before, new, after].concat();
        }
        Spec::parse(name, &text)?.write(format!("{}/{name}_plain.rs", std::env::var("OUT_DIR")?))?;
    }
    Ok(())
}
