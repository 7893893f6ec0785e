//! The modules of a crate, as the usual layout of its files shows them.

use super::files::{File, Files};
use super::items::{self, Import, Item, Visibility};
use crate::spec::include::folder_of;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// The [`Module::id`] of the package's library, where another crate of the package names it.
const LIBRARY: &str = "library";

#[derive(Clone)]
pub(super) struct Module {
    pub(super) files: Rc<Files>,
    /// The file that holds the module's items.
    pub(super) file: Rc<File>,
    /// The module's own items, and those of the blocks that [`Module::at`] has entered.
    pub(super) items: Vec<Item>,
    /// A path that tells this module from others. The paths of the modules inside start with it.
    pub(super) id: PathBuf,
    /// Where the files of the modules inside lie.
    folder: PathBuf,
    /// The module around this one, if that has been read.
    outer: Option<Rc<Module>>,
    /// Whether an item around this module or block is compiled only for tests.
    is_under_tests: bool,
}

/// The names that a search has asked for, each with the module that was asked. Modules may import from each other in a circle.
pub(super) type Visited = Vec<(PathBuf, String)>;

impl Module {
    pub(super) fn of_file(files: &Rc<Files>, file: Rc<File>) -> Self {
        let names_its_folder = ["mod.rs", "lib.rs", "main.rs"].iter().any(|name| file.path.ends_with(name));
        let folder = if names_its_folder { folder_of(&file.path) } else { file.path.with_extension("") };
        let (files, items) = (files.clone(), file.items());
        Self { files, file, items, id: folder.clone(), folder, outer: None, is_under_tests: false }
    }

    /// A module `name` inside this one, in the same file.
    pub(super) fn inner(&self, name: &str, items: Vec<Item>) -> Self {
        let (id, folder, outer) = (self.id.join(name), self.folder.join(name), Some(Rc::new(self.clone())));
        Self {
            files: self.files.clone(),
            file: self.file.clone(),
            items,
            id,
            folder,
            outer,
            is_under_tests: self.is_under_tests,
        }
    }

    /// The scope at `offset` in this module's file: the innermost module there, with the items of the blocks around the offset.
    pub(super) fn at(mut self, offset: usize) -> Self {
        let mut innermost = self.items.clone();
        while let Some(item) = innermost.iter().find(|item| item.span().contains(&offset)).cloned() {
            self.is_under_tests |= item.needs_tests();
            innermost = item.around(offset).map(items::of).unwrap_or_default();
            if let Some(name) = item.module_name() {
                self = self.inner(name, innermost.clone());
            } else if !item.holds_methods() {
                self.items.extend(innermost.iter().cloned());
            }
        }
        self
    }

    /// Whether this module is compiled only with the flag `test`.
    pub(super) fn is_test_code(&self) -> bool {
        let is_in = |folder: &str| {
            self.files.package.as_ref().is_some_and(|package| self.file.path.starts_with(package.join(folder)))
        };
        let is_by_parent = |parent: Self| {
            let name = self.id.file_name().unwrap_or_default().to_string_lossy();
            parent.declaration(&name).is_some_and(Item::needs_tests) || parent.is_test_code()
        };
        self.is_under_tests || is_in("tests") || is_in("benches") || self.parent().is_some_and(is_by_parent)
    }

    /// Whether the module `user` may see one of this module's items.
    pub(super) fn shows(&self, item: &Item, user: &Path) -> bool {
        match item.visibility() {
            Visibility::Module => user.starts_with(&self.id),
            Visibility::Parent => user.starts_with(folder_of(&self.id)),
            Visibility::Crate => user.starts_with(LIBRARY) == self.id.starts_with(LIBRARY),
            Visibility::Public => true,
        }
    }

    /// The module that a `use` line here names. Those of other packages are not found.
    pub(super) fn at_path(&self, path: &[String], visited: &mut Visited) -> Option<Self> {
        path.iter().enumerate().try_fold(self.clone(), |module, (index, step)| match step.as_str() {
            "self" => Some(module),
            "super" => module.parent(),
            "crate" => std::iter::successors(Some(module), Self::parent).last(),
            name => module.module_named(name, visited).or_else(|| (index == 0).then(|| self.library(name))?),
        })
    }

    /// The module that `name` stands for here, by a declaration or by a `use` line.
    pub(super) fn module_named(&self, name: &str, visited: &mut Visited) -> Option<Self> {
        if let Some(item) = self.declaration(name) {
            return self.declared_by(item);
        }
        let question = (self.id.clone(), name.to_owned());
        if visited.contains(&question) {
            return None;
        }
        visited.push(question);
        self.items.iter().flat_map(Item::imports).find_map(|Import { mut from, original, name: own }| match own {
            _ if own == "*" => self.at_path(&from, visited)?.module_named(name, visited),
            _ if own == name => {
                from.push(original);
                self.at_path(&from, visited)
            }
            _ => None,
        })
    }

    /// The module that a `mod` item here declares, unless its file is missing.
    pub(super) fn declared_by(&self, item: &Item) -> Option<Self> {
        let name = item.module_name()?;
        if let Some(body) = item.body() {
            return Some(self.inner(name, items::of(body)));
        }
        // A crate's root with a name of its own, such as a test, has its modules beside it.
        let folders = [self.folder.clone(), folder_of(&self.file.path)];
        let paths: Vec<PathBuf> = match item.path() {
            Some(path) => folders.iter().rev().map(|folder| folder.join(path)).collect(),
            None => folders
                .iter()
                .flat_map(|folder| [folder.join(format!("{name}.rs")), folder.join(name).join("mod.rs")])
                .collect(),
        };
        let file = paths.iter().find_map(|path| self.files.open(path))?;
        let mut around = std::iter::successors(Some(self), |module| module.outer.as_deref());
        if around.any(|module| module.file.path == file.path) {
            return None;
        }
        let Self { file, items, folder, .. } = Self::of_file(&self.files, file);
        let folder = if item.path().is_some() { folder_of(&file.path) } else { folder };
        Some(Self { file, folder, ..self.inner(name, items) })
    }

    fn library(&self, name: &str) -> Option<Self> {
        Some(Self { id: LIBRARY.into(), ..Self::of_file(&self.files, self.files.library(name)?) })
    }

    fn parent(&self) -> Option<Self> {
        if let Some(outer) = &self.outer {
            return Some(Self::clone(outer));
        }
        if self.id == Path::new(LIBRARY) || self.file.path.ends_with("lib.rs") || self.file.path.ends_with("main.rs") {
            return None;
        }
        let (name, above) = (self.id.file_name()?.to_str()?, self.id.parent()?);
        let paths = [above.join("mod.rs"), above.with_extension("rs"), above.join("lib.rs"), above.join("main.rs")];
        let mut modules = paths.iter().filter_map(|path| Some(Self::of_file(&self.files, self.files.open(path)?)));
        modules.find(|module| module.declaration(name).is_some())
    }

    fn declaration(&self, name: &str) -> Option<&Item> {
        self.items.iter().find(|item| item.module_name() == Some(name))
    }
}
