//! Generates a scanner for each spec in `grammars`.

fn main() -> Result<(), lexgen_core::Error> {
    for name in ["json", "c", "rust", "python"] {
        lexgen_core::build(format!("grammars/{name}.lex"))?;
    }
    Ok(())
}
