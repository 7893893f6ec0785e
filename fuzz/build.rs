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
        let text = grammar.spec() + "option stream;";
        let other = if seed / 4 % 2 == 0 { spec(&text).safe() } else { spec(&text).backend(Backend::Table) };
        for (name, spec) in [(format!("tuned{seed}"), spec(&text)), (format!("other{seed}"), other)] {
            spec.write(std::path::Path::new(&std::env::var("OUT_DIR")?).join(format!("{name}.rs")))?;
            modules += &format!("scanner!({name}, {});\n", if grammar.bytes { "|bytes| bytes" } else { "text" });
        }
        list += &format!("({seed}, [tuned{seed}::scan, other{seed}::scan]),");
    }
    let code = format!("{modules}const SCANNERS: &[(u64, [Scanner; 2])] = &[{list}];\n");
    Ok(std::fs::write(std::path::Path::new(&std::env::var("OUT_DIR")?).join("scanners.rs"), code)?)
}
