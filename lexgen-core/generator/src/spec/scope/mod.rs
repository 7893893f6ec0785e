//! What a spec needs to know of the Rust files around it: whether the user has a function with the name of an option, and
//! where the file lies that a derive includes.
//!
//! `up_to = "x"` after a rule is always the option. The older spelling `up_to("x")` may also be a call of the user's function
//! that makes a callback. The automaton depends on which is meant, so the question cannot be left to rustc. It is answered
//! from the user's files, and only for a spec that holds such a call.

mod files;
#[cfg(feature = "files")]
mod hosts;
mod items;
mod lookup;
mod module;
mod sites;
mod tokens;

pub use sites::Site;
pub(super) use tokens::for_any_edition;

use super::include::folder_of;
use files::{File, Files, package_of};
use module::Module;
use sites::Likeness;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

const NOT_TOLD: &str = "rust-analyzer and Rust before 1.88 do not tell a macro which file it stands in";

/// The surroundings of a spec.
pub(crate) struct Scope {
    files: Rc<Files>,
    origin: Origin,
    /// Where a derive looks for an included file that is not beside its own.
    folders: Vec<PathBuf>,
    /// What [`Scope::function`] has found, by name and arguments.
    answers: RefCell<BTreeMap<(String, Vec<String>), Answer>>,
}

/// Where a function comes from, in the words of a message, if there is one. The error says why that cannot be told.
type Answer = Result<Option<String>, String>;

enum Origin {
    /// A derive at a known place, with the text of its file if that has been read already.
    Derive(Site, Option<Rc<File>>),
    /// A derive somewhere in the package.
    Unplaced(Likeness),
    /// The path and the tokens of a `.lex` file.
    #[cfg(feature = "files")]
    Spec(PathBuf, proc_macro2::TokenStream),
}

impl Scope {
    fn new(package: Option<PathBuf>, origin: Origin, folders: Vec<PathBuf>) -> Self {
        Self { files: Files::new(package), origin, folders, answers: RefCell::default() }
    }

    /// The scope of a derive that a compiler expands for the package in the folder `package`.
    pub(crate) fn of_macro(input: &syn::DeriveInput, site: Option<Site>, package: PathBuf) -> Self {
        let folders = vec![package.join("src"), package.clone()];
        let (origin, package) = match site.filter(|site| site.file.is_file()) {
            Some(site) => {
                let package = package_of(&site.file);
                (Origin::Derive(site, None), package)
            }
            None => (Origin::Unplaced(Likeness::of(input)), Path::new(".").join(package).canonicalize().ok()),
        };
        Self::new(package, origin, folders)
    }

    /// The scope of a derive that a tool reads from `text`.
    #[cfg(feature = "files")]
    pub(super) fn of_rust_file(site: Site, text: &str) -> Self {
        let package = package_of(&site.file);
        let as_in_a_build = package.iter().flat_map(|package| [package.join("src"), package.clone()]);
        // Without cargo, any folder above the file may be the one that rustc is run in.
        let folders = as_in_a_build.chain(site.file.ancestors().skip(2).map(Path::to_owned)).collect();
        let file = File::new(&site.file, text.to_owned());
        Self::new(package, Origin::Derive(site, Some(file)), folders)
    }

    /// The scope of the `.lex` file at `path`.
    #[cfg(feature = "files")]
    pub(super) fn of_spec(path: &Path, tokens: proc_macro2::TokenStream) -> Self {
        Self::new(package_of(path), Origin::Spec(path.to_owned(), tokens), Vec::new())
    }

    /// The files that the answers so far depend on.
    pub(super) fn files_read(&self) -> Vec<PathBuf> {
        self.files.paths()
    }

    /// The function of the user's that a call of `name` reaches. `arguments` are the names that the call passes.
    ///
    /// A search takes time in proportion to the spec, which may have such a call in each rule. So answers are kept, and the
    /// arguments, which can only rule a function out, are looked at only if there may be one.
    pub(super) fn function(&self, name: &str, arguments: &[String]) -> Answer {
        let mut answers = self.answers.borrow_mut();
        let mut answer = |arguments: &[String]| {
            answers.entry((name.to_owned(), arguments.to_vec())).or_insert_with(|| self.search(name, arguments)).clone()
        };
        if answer(&[]) == Ok(None) { Ok(None) } else { answer(arguments) }
    }

    fn search(&self, name: &str, arguments: &[String]) -> Answer {
        let at =
            |file: Rc<File>, offset: usize| Module::of_file(&self.files, file).at(offset).function(name, arguments);
        match &self.origin {
            Origin::Derive(site, file) => {
                let file = file.clone().or_else(|| self.files.open(&site.file));
                Ok(file.and_then(|file| at(file.clone(), site.offset_in(&file.text))))
            }
            Origin::Unplaced(likeness) => {
                let sites = likeness.sites(&self.files, name);
                let answers: Vec<Option<String>> = sites.into_iter().map(|(file, offset)| at(file, offset)).collect();
                if answers.contains(&None) && answers.iter().any(Option::is_some) {
                    return Err(format!(
                        "{NOT_TOLD}, and only some of the enums like this one have such a function in scope"
                    ));
                }
                Ok(answers.into_iter().next().flatten())
            }
            #[cfg(feature = "files")]
            Origin::Spec(path, tokens) => {
                let spec = File::new(path, tokens.to_string());
                let imports: Vec<items::Import> = spec.items().iter().flat_map(items::Item::imports).collect();
                if imports.iter().any(|import| import.name == name) && !spec.calls_macro(name) {
                    return Ok(Some("which a `use` line of the spec brings in".to_owned()));
                }
                let has_glob = imports.iter().any(items::Import::is_glob) && !spec.calls_macro(name);
                let hosts = if has_glob { hosts::of(&spec, &self.files) } else { Vec::new() };
                Ok(hosts.iter().find_map(|host| host.function(name, arguments)))
            }
        }
    }

    /// The path of the file that the spec includes as `written`. The error says why that cannot be told.
    pub(super) fn included(&self, written: &str) -> Result<PathBuf, String> {
        let from = |file: &Path| {
            let beside = folder_of(file).join(written);
            let mut paths = [beside.clone()].into_iter().chain(self.folders.iter().map(|folder| folder.join(written)));
            paths.find(|path| path.exists()).unwrap_or(beside)
        };
        let likeness = match &self.origin {
            Origin::Unplaced(_) if Path::new(written).is_absolute() => return Ok(written.into()),
            Origin::Unplaced(likeness) => likeness,
            Origin::Derive(site, _) => return Ok(from(&site.file)),
            #[cfg(feature = "files")]
            Origin::Spec(path, _) => return Ok(from(path)),
        };
        let clue = written.rsplit(['/', '\\']).next().unwrap_or_default();
        let mut homes: Vec<Rc<File>> = likeness.sites(&self.files, clue).into_iter().map(|(file, _)| file).collect();
        if homes.is_empty() && self.files.sources().iter().any(|file| file.text.contains(clue)) {
            // A macro writes the enum, and that macro may be in any file that names the derive.
            homes.extend(self.files.sources().into_iter().filter(|file| file.text.contains("Lexer")));
        }
        let Some(first) = homes.first() else {
            return Err(format!("{NOT_TOLD}, and no saved file of the package has this enum"));
        };
        let target = |home: &File| from(&home.path).canonicalize().ok();
        match homes.iter().find(|home| target(home) != target(first)) {
            None => Ok(from(&first.path)),
            Some(other) => {
                let [first, other] = [first, other].map(|home| self.files.name_of(home));
                Err(format!("{NOT_TOLD}, and the path means one file in {first} and another in {other}"))
            }
        }
    }
}
