//! Generates each grammar's scanner for logos, and for lexgen with each strategy.

#[path = "../build/logos.rs"]
mod logos;
#[path = "../build/rules.rs"]
mod rules;

use lexgen_core::Spec;
use std::error::Error;
use std::path::PathBuf;

const GRAMMARS: [(&str, &str); 5] = [
    ("c", "../../examples/grammars"),
    ("rust", "../../examples/grammars"),
    ("js", "../grammars"),
    ("scheme", "../grammars"),
    ("template", "../grammars"),
];

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    for (name, folder) in GRAMMARS {
        let path = format!("{folder}/{name}.lex");
        println!("cargo:rerun-if-changed={path}");
        let text = std::fs::read_to_string(&path)?;
        for strategy in ["auto", "direct", "window"] {
            let spec = Spec::parse(&path, &format!("{text}option strategy = {strategy:?};"))?;
            spec.write(out.join(format!("{name}_{strategy}.rs")))?;
        }
        std::fs::write(out.join(format!("{name}_logos.rs")), logos::source(&rules::read(&text)))?;
    }
    Ok(())
}
