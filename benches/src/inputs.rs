//! Finds the texts to scan.

use crate::Fallible;
use crate::contestants::{self, Contestants};
pub use crate::files::{crates, files, rust_files, sqlite};
use std::path::PathBuf;

pub struct Input {
    pub name: String,
    pub grammar: Contestants,
    /// One large text, or many short ones.
    pub texts: Vec<String>,
}

impl Input {
    pub fn is_of_another_kind(&self) -> bool {
        ["toml", "asm", "css", "scheme", "log", "ruby", "lossless"].contains(&self.grammar.name)
    }
}

/// The names and the texts of the files with some ending.
pub fn ending_in(folders: &[PathBuf], ending: &str) -> Fallible<Vec<(String, String)>> {
    let paths = folders.iter().map(|folder| files(folder)).collect::<Fallible<Vec<_>>>()?.concat();
    let read = |path: PathBuf| {
        Ok((path.file_name().unwrap_or_default().to_string_lossy().into_owned(), std::fs::read_to_string(&path)?))
    };
    paths.into_iter().filter(|path| path.extension().is_some_and(|own| own == ending)).map(read).collect()
}

/// The files of two crates, each as an input of its own, as a compiler meets them.
pub fn file_by_file() -> Fallible<Vec<Input>> {
    let mut inputs: Vec<Input> = Vec::new();
    for (name, folder) in ["syn", "tokio"].into_iter().zip(crates(["syn", "tokio"])?) {
        let texts: Vec<String> = rust_files(&folder)?.iter().map(std::fs::read_to_string).collect::<Result<_, _>>()?;
        inputs.push(Input {
            name: format!("{} files of {name}", texts.len()),
            grammar: contestants::rust::all(),
            texts,
        });
    }
    Ok(inputs)
}

/// The lines of a text that are under 100 bytes long and are tokens without an error.
fn lines(input: &Input) -> Input {
    let whole = |line: &&str| line.len() < 100 && (input.grammar.is_tokens)(line);
    let texts = input.texts[0].lines().map(str::trim).filter(whole).map(str::to_owned).collect();
    Input { name: format!("lines of {}", input.name), grammar: input.grammar, texts }
}

pub fn all(folders: &[PathBuf]) -> Fallible<Vec<Input>> {
    let input =
        |name: &str, grammar: Contestants, text: String| Input { name: name.to_owned(), grammar, texts: vec![text] };
    let mut inputs = vec![
        input("sqlite3.c", contestants::c::all(), sqlite()?),
        input("sqlite3.c, lossless", contestants::lossless::all(), sqlite()?),
    ];
    for (name, folder) in ["syn", "tokio"].into_iter().zip(crates(["syn", "tokio"])?) {
        let text = rust_files(&folder)?.iter().map(std::fs::read_to_string).collect::<Result<String, _>>()?;
        inputs.push(input(name, contestants::rust::all(), text));
    }
    for path in folders.iter().map(|folder| files(folder)).collect::<Fallible<Vec<_>>>()?.concat() {
        let grammar = match path.extension().and_then(|ending| ending.to_str()) {
            Some("c" | "h") => contestants::c::all(),
            Some("rs") => contestants::rust::all(),
            Some("json") => contestants::json::all(),
            Some("py") => contestants::python::all(),
            Some("sql") => contestants::sql::all(),
            Some("js") => contestants::js::all(),
            Some("html") => contestants::html::all(),
            Some("txt") => contestants::prose::all(),
            Some("toml") => contestants::toml::all(),
            Some("s") => contestants::asm::all(),
            Some("css") => contestants::css::all(),
            Some("scm") => contestants::scheme::all(),
            Some("log") => contestants::log::all(),
            Some("rb") => contestants::ruby::all(),
            _ => continue,
        };
        inputs.push(input(
            &path.file_name().unwrap_or_default().to_string_lossy(),
            grammar,
            String::from_utf8_lossy(&std::fs::read(&path)?).into_owned(),
        ));
    }
    let short: Vec<Input> = inputs
        .iter()
        .filter(|input| ["syn", "twitter.json", "postgresql.sql"].contains(&input.name.as_str()))
        .map(lines)
        .collect();
    inputs.extend(short);
    Ok(inputs)
}
