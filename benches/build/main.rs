//! Generates every contestant's scanner from the same `.lex` files.

mod c_peers;
mod context;
mod logos;
mod payloads;
mod rules;

use lexgen_core::{Backend, Spec};
use std::error::Error;
use std::path::PathBuf;

const GRAMMARS: [(&str, &str); 15] = [
    ("c", "../examples/grammars"),
    ("rust", "../examples/grammars"),
    ("json", "grammars"),
    ("python", "grammars"),
    ("sql", "grammars"),
    ("js", "grammars"),
    ("html", "grammars"),
    ("prose", "grammars"),
    ("toml", "grammars"),
    ("asm", "grammars"),
    ("css", "grammars"),
    ("scheme", "grammars"),
    ("log", "grammars"),
    ("ruby", "grammars"),
    ("lossless", "grammars"),
];

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    println!("cargo:rerun-if-env-changed=LEXGEN_WITHOUT");
    let without = std::env::var("LEXGEN_WITHOUT").unwrap_or_default();
    let mut peers = c_peers::Peers::new(&out);
    let (mut modules, mut parsers) = (String::new(), String::new());
    for (index, (name, folder)) in GRAMMARS.into_iter().enumerate() {
        let path = format!("{folder}/{name}.lex");
        let text = std::fs::read_to_string(&path)?;
        let read = || Spec::parse(&path, &text).map(|spec| without.split(',').fold(spec, Spec::without));
        let buffered = Spec::parse(&path, &format!("{text}option buffer;"))?;
        let buffered = without.split(',').fold(buffered, Spec::without);
        buffered.build(&format!("{name}_match.rs"))?;
        buffered.safe().build(&format!("{name}_safe.rs"))?;
        let table = read()?.backend(Backend::Table).generate()?;
        std::fs::write(out.join(format!("{name}_table.rs")), &table)?;
        let cells: usize = table
            .split("static CELLS: [u8; ")
            .nth(1)
            .and_then(|rest| rest.split(']').next())
            .ok_or("no cells")?
            .parse()?;

        let grammar = rules::read(&text);
        std::fs::write(out.join(format!("{name}_logos.rs")), logos::source(&grammar))?;
        // flex and re2c race on the first eight. Linting need not wait for their C.
        let c = if index < 8 && !cfg!(clippy) { peers.add(name, &grammar)? } else { "flex: [], re2c: []".to_owned() };
        parsers += &payloads::add(name, &text, &grammar, &without, &out)?;
        modules += &format!(
            "grammar!({name}, errors: {}, table_bytes: {}, {c});\n",
            grammar.kinds.len(),
            cells + 256 * (1 + grammar.modes.len()),
        );
    }
    let c = std::fs::read_to_string("../examples/grammars/c.lex")?;
    Spec::parse("c.lex", &(c.clone() + "option stream;"))?.build("c_stream.rs")?;
    Spec::parse("c.lex", &(c + "option rescan;"))?.build("c_rescan.rs")?;
    std::fs::write(out.join("grammars.rs"), modules)?;
    std::fs::write(out.join("parsers.rs"), parsers)?;
    context::add()?;
    peers.link();
    Ok(())
}
