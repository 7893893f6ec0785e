//! Finds the texts to scan.

use crate::Fallible;
use crate::files::{crates, files, rust_files, sqlite};
use crate::languages::{self, Language};
use std::path::{Path, PathBuf};

pub struct Input {
    pub name: String,
    pub language: Language,
    /// They are scanned one by one, and joined into one text.
    pub files: Vec<String>,
}

fn read(path: &Path) -> Fallible<String> {
    Ok(String::from_utf8_lossy(&std::fs::read(path)?).into_owned())
}

/// SQLite comes as one file, with a comment at the start of each of its source files.
fn sqlite_files() -> Fallible<Vec<String>> {
    const MARK: &str = "/************** Begin file";
    let text = sqlite()?;
    let starts: Vec<usize> =
        [0].into_iter().chain(text.match_indices(MARK).map(|found| found.0)).chain([text.len()]).collect();
    Ok(starts.windows(2).map(|pair| text[pair[0]..pair[1]].to_owned()).collect())
}

pub fn all(folders: &[PathBuf]) -> Fallible<Vec<Input>> {
    let mut inputs = vec![Input { name: "SQLite".to_owned(), language: languages::c::ALL, files: sqlite_files()? }];
    for (name, folder) in ["syn", "tokio"].into_iter().zip(crates(["syn", "tokio"])?) {
        let files = rust_files(&folder)?.iter().map(|path| read(path)).collect::<Fallible<_>>()?;
        inputs.push(Input { name: name.to_owned(), language: languages::rust::ALL, files });
    }
    for folder in folders {
        let mut entries: Vec<PathBuf> =
            std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Fallible<_>>()?;
        entries.sort();
        for entry in entries {
            let paths = if entry.is_dir() { files(&entry)? } else { vec![entry.clone()] };
            let language = match paths.first().and_then(|path| path.extension()?.to_str()) {
                Some("c" | "h") => languages::c::ALL,
                Some("rs") => languages::rust::ALL,
                Some("js") => languages::js::ALL,
                Some("py") => languages::python::ALL,
                Some("json") => languages::json::ALL,
                _ => continue,
            };
            let name = entry.file_name().unwrap_or_default().to_string_lossy().into_owned();
            inputs.push(Input { name, language, files: paths.iter().map(|path| read(path)).collect::<Fallible<_>>()? });
        }
    }
    Ok(inputs)
}
