//! Looks a name up in the modules of a crate, by the usual layout of its files.

use super::items::{self, Import, Item};
use crate::spec::include::folder_of;
use std::path::{Path, PathBuf};
use std::rc::Rc;

#[derive(Clone)]
pub(super) struct Module {
    /// Its own items, and those of the blocks that a search has entered.
    items: Vec<Item>,
    /// Where the files of its modules lie. This also tells one module from another.
    folder: PathBuf,
    /// The module around it, if that has been read.
    outer: Option<Rc<Module>>,
}

/// The names that have been looked for, each with the folder of the module. Modules may import from each other in a circle.
type Visited = Vec<(PathBuf, String)>;

impl Module {
    pub(super) fn of_text(file: &Path, text: &str) -> Option<Self> {
        let file = std::path::absolute(file).ok()?;
        let names_its_folder = ["mod.rs", "lib.rs", "main.rs"].iter().any(|name| file.ends_with(name));
        let folder = if names_its_folder { folder_of(&file) } else { file.with_extension("") };
        Some(Self { items: items::of(text.parse().ok()?), folder, outer: None })
    }

    fn of_file(file: &Path) -> Option<Self> {
        Self::of_text(file, &std::fs::read_to_string(file).ok()?)
    }

    /// Whether a function `name` is in scope at some place in this module where the word `mark` stands.
    pub(super) fn has_at_mark(&self, mark: &str, name: &str) -> bool {
        self.has_among(&self.items, mark, name)
    }

    /// The same for the marks among `items`, which are those of the innermost block.
    fn has_among(&self, items: &[Item], mark: &str, name: &str) -> bool {
        items.iter().filter(|item| item.has_word(mark)).any(|item| match (item.module_name(), item.around(mark)) {
            (Some(module), Some(_)) => self.child(&module).is_some_and(|module| module.has_at_mark(mark, name)),
            (None, Some(block)) => {
                let (inner, mut scope) = (items::of(block), self.clone());
                if !item.holds_methods() {
                    scope.items.extend(inner.iter().cloned());
                }
                scope.has_among(&inner, mark, name)
            }
            (_, None) => self.has(name, &self.folder, &mut Visited::new()),
        })
    }

    /// Whether this module has a function `name` that the module in the folder `user` may see.
    fn has(&self, name: &str, user: &Path, visited: &mut Visited) -> bool {
        let question = (self.folder.clone(), name.to_owned());
        if visited.contains(&question) {
            return false;
        }
        visited.push(question);
        let mut visible = self.items.iter().filter(|item| item.is_public() || user.starts_with(&self.folder));
        visible.any(|item| {
            item.defines_function(name) || item.imports().iter().any(|import| self.gets(import, name, visited))
        })
    }

    fn gets(&self, import: &Import, name: &str, visited: &mut Visited) -> bool {
        if import.is_glob() {
            return self.at_path(&import.from).is_some_and(|module| module.has(name, &self.folder, visited));
        }
        // What is imported by name is taken for a function, unless it is seen to be only a module.
        let is_only_a_module =
            |from: Self| from.child(&import.original).is_some() && !from.has(&import.original, &self.folder, visited);
        import.name == name && !self.at_path(&import.from).is_some_and(is_only_a_module)
    }

    /// The module that a `use` line here names. Those of other crates are not found.
    fn at_path(&self, path: &[String]) -> Option<Self> {
        path.iter().try_fold(self.clone(), |module, step| match step.as_str() {
            "self" => Some(module),
            "super" => module.parent(),
            "crate" => std::iter::successors(Some(module), Self::parent).last(),
            name => module.child(name),
        })
    }

    fn child(&self, name: &str) -> Option<Self> {
        let item = self.declaration(name)?;
        let items = match item.body() {
            Some(body) => items::of(body),
            None => {
                // A crate's root with a name of its own, such as a test, has its modules beside it.
                let folders = [self.folder.join(name), folder_of(&self.folder).join(name)];
                let mut files = folders.iter().flat_map(|folder| [folder.with_extension("rs"), folder.join("mod.rs")]);
                files.find_map(|file| Self::of_file(&file))?.items
            }
        };
        Some(Self { items, folder: self.folder.join(name), outer: Some(Rc::new(self.clone())) })
    }

    fn parent(&self) -> Option<Self> {
        if let Some(outer) = &self.outer {
            return Some(Self::clone(outer));
        }
        let (name, above) = (self.folder.file_name()?.to_str()?, self.folder.parent()?);
        let files = [above.join("mod.rs"), above.with_extension("rs"), above.join("lib.rs"), above.join("main.rs")];
        files.iter().filter_map(|file| Self::of_file(file)).find(|module| module.declaration(name).is_some())
    }

    fn declaration(&self, name: &str) -> Option<&Item> {
        self.items.iter().find(|item| item.module_name().is_some_and(|own| own == name))
    }
}
