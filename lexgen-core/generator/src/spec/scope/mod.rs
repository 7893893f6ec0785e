//! Whether the user has a function with the name of an option.
//!
//! `up_to("x")` after a rule is the option, or a call of the user's function that makes a callback. The automaton depends on
//! which, so the question cannot be left to rustc. It is answered from the Rust files around the spec, and only for a spec
//! that holds such a call.

mod items;
mod module;

use module::Module;
#[cfg(feature = "files")]
use proc_macro2::TokenStream;
use std::path::{Path, PathBuf};

/// This word is put into a file's text where the derive stands, since tokens that a macro has parsed have no places.
const MARK: &str = "__lexgen_derive_is_here";

/// Where a derive stands.
pub struct Site {
    /// The Rust file.
    pub file: PathBuf,
    /// The line, counted from 0.
    pub line: usize,
    /// The characters before the derive in that line.
    pub column: usize,
}

/// The scope of a spec's callbacks, as far as it is known.
pub(crate) enum Scope<'a> {
    /// That of a derive, with the text of its file if that has been read already.
    At(&'a Site, Option<&'a str>),
    /// That of an enum somewhere in the package in this folder. Before Rust 1.88, a macro is told no more.
    InPackage { folder: &'a Path, enum_name: String },
}

impl Scope<'_> {
    pub(super) fn has_function(&self, name: &str) -> bool {
        let is_in_scope = |file: &Path, marked: String| {
            Module::of_text(file, &marked).is_some_and(|module| module.has_at_mark(MARK, name))
        };
        match self {
            Self::At(site, text) => {
                let text = text.map(str::to_owned).or_else(|| std::fs::read_to_string(&site.file).ok());
                text.is_some_and(|text| is_in_scope(&site.file, marked_at(&text, site)))
            }
            Self::InPackage { folder, enum_name } => {
                let head = format!("enum {enum_name}");
                sources(folder, &head).any(|(file, text)| is_in_scope(&file, marked_before(&text, &head)))
            }
        }
    }
}

/// Whether the `use` lines among the tokens of the `.lex` file at `path` bring in a function.
///
/// The file does not say which module its scanner becomes, so a `*` counts for any function of the package around it.
#[cfg(feature = "files")]
pub(super) fn is_imported(name: &str, tokens: TokenStream, path: &Path) -> bool {
    let imports: Vec<items::Import> = items::of(tokens).iter().flat_map(items::Item::imports).collect();
    let is_in_package = || {
        let Ok(path) = path.canonicalize() else { return false };
        let package = path.ancestors().find(|folder| folder.join("Cargo.toml").is_file());
        let mut files = package.into_iter().flat_map(|folder| sources(folder, name));
        files.any(|(_, text)| text.parse().is_ok_and(|tokens| is_defined(name, tokens)))
    };
    imports.iter().any(|import| import.name == name) || (imports.iter().any(items::Import::is_glob) && is_in_package())
}

/// Whether these items, or the modules among them, define a function.
#[cfg(feature = "files")]
fn is_defined(name: &str, tokens: TokenStream) -> bool {
    items::of(tokens).iter().any(|item| match (item.module_name(), item.body()) {
        (Some(_), Some(body)) => is_defined(name, body),
        _ => item.defines_function(name),
    })
}

fn marked_at(text: &str, site: &Site) -> String {
    let text = text.trim_start_matches('\u{FEFF}');
    let line_start: usize = text.split_inclusive('\n').take(site.line).map(str::len).sum();
    let before: usize = text[line_start..].chars().take(site.column).map(char::len_utf8).sum();
    let (head, tail) = text.split_at(line_start + before);
    format!("{head} {MARK} {tail}")
}

/// The text with a mark before each `head` that does not go on as a longer name.
fn marked_before(text: &str, head: &str) -> String {
    let mut pieces = text.split(head);
    let mut marked = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let goes_on = piece.starts_with(|next: char| next.is_alphanumeric() || next == '_');
        marked += &if goes_on { format!("{head}{piece}") } else { format!(" {MARK} {head}{piece}") };
    }
    marked
}

/// The Rust files of the package in `folder` that hold `wanted`, with their texts.
fn sources<'a>(folder: &Path, wanted: &'a str) -> impl Iterator<Item = (PathBuf, String)> + use<'a> {
    let (mut folders, mut files) = (vec![folder.to_owned()], Vec::<PathBuf>::new());
    while let Some(folder) = folders.pop() {
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
            let (path, name) = (entry.path(), entry.file_name());
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                let is_hidden = name.to_string_lossy().starts_with('.');
                let is_foreign = is_hidden || name == "target" || path.join("Cargo.toml").exists();
                folders.extend((!is_foreign).then_some(path));
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                files.push(path);
            }
        }
    }
    let read = |file: PathBuf| std::fs::read_to_string(&file).ok().map(|text| (file, text));
    files.into_iter().filter_map(read).filter(move |(_, text)| text.contains(wanted))
}
