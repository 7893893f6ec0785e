//! Generates a scanner for each spec in `grammars`.

fn main() -> Result<(), lexgen_core::Error> {
    for name in ["c", "full_rust", "go", "javascript", "json", "lua", "python", "rust", "shell"] {
        lexgen_core::build(format!("grammars/{name}.lex"))?;
    }
    Ok(())
}
