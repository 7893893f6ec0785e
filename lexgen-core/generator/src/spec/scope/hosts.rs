//! Finds the module that the scanner of a `.lex` file becomes, since the spec's `use` lines start from there.

use super::files::{File, Files};
use super::items::Item;
use super::module::Module;
use super::tokens::{Token, levels};
use crate::emit::file::MARK;
use crate::spec::include::folder_of;
use std::path::Path;
use std::rc::Rc;

/// The modules that may hold the scanner of `spec`, each with the spec's `use` lines among its items.
///
/// These are the modules that take in a generated file named like the spec, or else those that take in any generated file.
/// If the scanner has no place yet, it is taken to become a new module beside the spec, or one of the crate's root.
pub(super) fn of(spec: &File, files: &Rc<Files>) -> Vec<Module> {
    let mut pending: Vec<Module> = Vec::new();
    for file in files.sources().into_iter().filter(|file| !is_scanner(file)) {
        pending.push(Module::of_file(files, file));
    }
    let is_near = |module: &&Module| {
        module.id == folder_of(&spec.path)
            || files.package.as_ref().is_some_and(|package| module.id == package.join("src"))
    };
    let new: Vec<Module> = pending.iter().filter(is_near).map(|module| module.inner("scanner", Vec::new())).collect();
    // Each module that takes in a generated file, with the stem of that file's name.
    let mut found: Vec<(Module, String)> = Vec::new();
    while let Some(module) = pending.pop() {
        for item in &module.items {
            match (item.module_name(), module.declared_by(item)) {
                (Some(_), Some(inner)) if !is_scanner(&inner.file) => pending.push(inner),
                (Some(name), _) => found.push((module.inner(name, Vec::new()), stem(item.path().unwrap_or(name)))),
                (None, _) => found.extend(included_scanner(&module, item).map(|stem| (module.clone(), stem))),
            }
        }
    }
    let own_stem = stem(&spec.path);
    if found.iter().any(|(_, stem)| *stem == own_stem) {
        found.retain(|(_, stem)| *stem == own_stem);
    }
    let mut hosts = if found.is_empty() { new } else { found.into_iter().map(|(module, _)| module).collect() };
    let use_lines: Vec<Item> = spec.items().into_iter().filter(|item| !item.imports().is_empty()).collect();
    hosts.iter_mut().for_each(|host| host.items.extend(use_lines.iter().cloned()));
    hosts
}

/// Whether lexgen has written this file. An empty file may be the one that the shell has opened for its output.
fn is_scanner(file: &File) -> bool {
    file.text.is_empty() || file.text.starts_with(MARK)
}

fn stem(path: impl AsRef<Path>) -> String {
    path.as_ref().file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// If `item` is an `include!` of a generated file, or of one that is yet to be generated: the stem of the file's name.
fn included_scanner(module: &Module, item: &Item) -> Option<String> {
    let call = item.tokens().windows(3).find(|three| three[0].word() == Some("include") && three[1].is_sign('!'))?;
    let literals: Vec<&str> = levels(call[2].inside()?).into_iter().flatten().filter_map(Token::literal).collect();
    let name = literals.iter().find(|literal| literal.ends_with(".rs"))?;
    let file = module.files.open(&folder_of(&module.file.path).join(name)).filter(|_| literals.len() == 1);
    file.is_none_or(|file| is_scanner(&file)).then(|| stem(name))
}
