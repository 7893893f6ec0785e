//! The files of the user's package. Each is read once, and is remembered so that a build can track it.

use super::items::{self, Item};
use super::tokens::{self, Token, levels};
use crate::spec::include::folder_of;
use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub(super) struct File {
    pub(super) path: PathBuf,
    pub(super) text: String,
    /// Most files are only searched for a word, so the tokens are made when they are first needed.
    tokens: OnceCell<Vec<Token>>,
}

pub(super) struct Files {
    /// The folder with the package's `Cargo.toml`.
    pub(super) package: Option<PathBuf>,
    read: RefCell<BTreeMap<PathBuf, Rc<File>>>,
}

/// The one path by which a file is known. A link to a file stays, since the modules of a linked file lie beside the link.
fn absolute(path: &Path) -> PathBuf {
    let folder = folder_of(&Path::new(".").join(path)).canonicalize();
    folder.map_or_else(|_| path.to_owned(), |folder| folder.join(path.file_name().unwrap_or_default()))
}

/// The folder of the package that the file at `path` belongs to.
pub(super) fn package_of(path: &Path) -> Option<PathBuf> {
    let path = path.canonicalize().ok()?;
    path.ancestors().find(|folder| folder.join("Cargo.toml").is_file()).map(Path::to_owned)
}

impl File {
    pub(super) fn new(path: &Path, text: String) -> Rc<Self> {
        Rc::new(Self { path: absolute(path), text, tokens: OnceCell::new() })
    }

    pub(super) fn tokens(&self) -> &[Token] {
        self.tokens.get_or_init(|| tokens::trees(&self.text).unwrap_or_default())
    }

    pub(super) fn items(&self) -> Vec<Item> {
        items::of(self.tokens())
    }

    pub(super) fn calls_macro(&self, name: &str) -> bool {
        let is_call =
            |three: &[Token]| three[0].word() == Some(name) && three[1].is_sign('!') && three[2].inside().is_some();
        levels(self.tokens()).into_iter().any(|level| level.windows(3).any(is_call))
    }
}

impl Files {
    pub(super) fn new(package: Option<PathBuf>) -> Rc<Self> {
        Rc::new(Self { package, read: RefCell::default() })
    }

    pub(super) fn open(&self, path: &Path) -> Option<Rc<File>> {
        let path = absolute(path);
        if let Some(file) = self.read.borrow().get(&path) {
            return Some(file.clone());
        }
        let file = File::new(&path, path.is_file().then(|| std::fs::read_to_string(&path))?.ok()?);
        self.read.borrow_mut().insert(path, file.clone());
        Some(file)
    }

    /// The paths of all files that have been read, in order.
    pub(super) fn paths(&self) -> Vec<PathBuf> {
        self.read.borrow().keys().cloned().collect()
    }

    /// All Rust files of the package, in the order of their paths.
    pub(super) fn sources(&self) -> Vec<Rc<File>> {
        let (mut folders, mut paths) = (Vec::from_iter(self.package.clone()), Vec::<PathBuf>::new());
        while let Some(folder) = folders.pop() {
            for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
                let (path, name) = (entry.path(), entry.file_name());
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    let is_hidden = name.to_string_lossy().starts_with('.');
                    let is_of_cargo = ["Cargo.toml", "CACHEDIR.TAG"].iter().any(|mark| path.join(mark).exists());
                    folders.extend((!is_hidden && !is_of_cargo && name != "target").then_some(path));
                } else if path.extension().is_some_and(|extension| extension == "rs") {
                    paths.push(path);
                }
            }
        }
        paths.sort();
        paths.iter().filter_map(|path| self.open(path)).collect()
    }

    /// The root of the package's library, if `name` is what its programs and tests call that.
    pub(super) fn library(&self, name: &str) -> Option<Rc<File>> {
        let package = self.package.as_ref().filter(|_| !["std", "core", "alloc"].contains(&name))?;
        let manifest = self.open(&package.join("Cargo.toml"))?.text.replace([' ', '"', '\''], "").replace('-', "_");
        let is_named = manifest.lines().any(|line| line.split('#').next() == Some(&format!("name={name}")));
        is_named.then(|| self.open(&package.join("src/lib.rs")))?
    }

    /// What messages call a file: its path from the package's folder.
    pub(super) fn name_of(&self, file: &File) -> String {
        let inside = self.package.as_ref().and_then(|package| file.path.strip_prefix(package).ok());
        inside.or(file.path.file_name().map(Path::new)).unwrap_or(&file.path).display().to_string().replace('\\', "/")
    }
}
