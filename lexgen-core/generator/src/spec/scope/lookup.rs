//! Looks the name of a function up in a module, and follows `use` lines to other modules.

use super::items::{Import, Item};
use super::module::{Module, Visited};
use std::path::Path;

/// What a search has seen of a value. A later variant is more certain.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Sighting {
    Nothing,
    /// A `*` that cannot be followed may bring the value in.
    Glob,
    /// A `use` line in this file names it, but what the name stands for cannot be seen. It may be a macro or a module.
    Import(String),
    /// The file and the line that define it.
    Definition(String),
}

struct Search {
    /// What is known of the flag `test`.
    test: Option<bool>,
    visited: Visited,
}

impl Module {
    /// If a call of `name` here reaches a function: where that comes from, in the words of a message.
    ///
    /// `arguments` are the names that the call passes.
    pub(super) fn function(&self, name: &str, arguments: &[String]) -> Option<String> {
        match self.sighting(name) {
            Sighting::Definition(place) => Some(format!("which is defined at {place}")),
            // `use crossterm::queue;` names a macro. With no value `Body` in sight, `queue(Body)` could not call a function.
            Sighting::Import(file) => {
                let has_arguments = arguments.iter().all(|argument| self.sighting(argument) != Sighting::Nothing);
                (has_arguments && !self.file.calls_macro(name))
                    .then(|| format!("which a `use` line in {file} brings in"))
            }
            Sighting::Glob | Sighting::Nothing => None,
        }
    }

    fn sighting(&self, name: &str) -> Sighting {
        let search = |test: Option<bool>| Search { test, visited: Visited::new() }.among_items(self, name, &self.id);
        // Code outside tests has to build without the items that only tests have.
        let (without_tests, in_any_build) = (search(Some(false)), search(None));
        if without_tests != in_any_build && self.is_test_code() { in_any_build } else { without_tests }
    }
}

impl Search {
    /// Searches the items of `module` that the module `user` may see.
    fn among_items(&mut self, module: &Module, name: &str, user: &Path) -> Sighting {
        let question = (module.id.clone(), name.to_owned());
        if self.visited.contains(&question) {
            return Sighting::Nothing;
        }
        self.visited.push(question);
        let test = self.test;
        let visible: Vec<&Item> =
            module.items.iter().filter(|item| module.shows(item, user) && !item.is_switched_off(test)).collect();
        if let Some(offset) = visible.iter().find_map(|item| item.definition_of(name)) {
            let line = 1 + module.file.text[..offset].matches('\n').count();
            return Sighting::Definition(format!("{}:{line}", module.files.name_of(&module.file)));
        }
        let imports =
            visible.into_iter().flat_map(Item::imports).filter(|import| import.is_glob() || import.name == name);
        imports.map(|import| self.behind(module, &import, name)).max().unwrap_or(Sighting::Nothing)
    }

    /// Follows one import of `module`.
    fn behind(&mut self, module: &Module, import: &Import, name: &str) -> Sighting {
        let source = module.at_path(&import.from, &mut Visited::new());
        if import.is_glob() {
            return source.map_or(Sighting::Glob, |source| self.among_items(&source, name, &module.id));
        }
        let seen = source.as_ref().map(|source| self.among_items(source, &import.original, &module.id));
        let is_a_module = || {
            import.original == "self"
                || source.is_some_and(|source| source.module_named(&import.original, &mut Visited::new()).is_some())
        };
        match seen {
            Some(seen @ (Sighting::Import(_) | Sighting::Definition(_))) => seen,
            _ if is_a_module() => Sighting::Nothing,
            _ => Sighting::Import(module.files.name_of(&module.file)),
        }
    }
}
