//! Generates the scanners of the `scanner` target from random grammars. `LEXGEN_SEED` picks others.

use lexgen_core::Backend;
use lexgen_tests::random::{grammar, seeds};
use lexgen_tests::spec;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo:rerun-if-env-changed=LEXGEN_SEED");
    println!("cargo:rerun-if-env-changed=LEXGEN_EFFORT");
    let (mut modules, mut list) = (String::new(), String::new());
    for seed in seeds(12) {
        let grammar = grammar(seed);
        // Streams always carry the tables, so only a scanner without them shows what direct code does alone.
        let (plain, text) = (grammar.spec(), grammar.spec() + "option stream;");
        let other = if seed / 4 % 2 == 0 { spec(&text).safe() } else { spec(&text).backend(Backend::Table) };
        let source = if grammar.bytes { "|bytes| bytes" } else { "text" };
        for (name, spec, more) in
            [("plain", spec(&plain), ""), ("tuned", spec(&text), ", streamed"), ("other", other, ", streamed")]
        {
            spec.write(std::path::Path::new(&std::env::var("OUT_DIR")?).join(format!("{name}{seed}.rs")))?;
            modules += &format!("scanner!({name}{seed}, {source}{more});\n");
        }
        list += &format!("({seed}, [plain{seed}::scan, tuned{seed}::scan, other{seed}::scan]),");
    }
    let code = format!("{modules}const SCANNERS: &[(u64, [Scanner; 3])] = &[{list}];\n");
    Ok(std::fs::write(std::path::Path::new(&std::env::var("OUT_DIR")?).join("scanners.rs"), code)?)
}
