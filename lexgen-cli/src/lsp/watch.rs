//! Follows the spec of the server's language.
//!
//! The files are read and compared, since they are small, and since a time stamp can stay the same through a quick edit.

use super::addresses::{path_of, uri_of};
use super::client::Client;
use super::document::Document;
use super::specs;
use crate::io::{name_of, read};
use crate::spec::Reader;
use lexgen_core::toolbox::Highlighter;
use lexgen_core::{Error, Parts, Spec};
use lsp_types::Uri;
use std::path::{Path, PathBuf};

pub struct Watch {
    path: PathBuf,
    included: Vec<PathBuf>,
    /// What the spec and each of those held when it was last read. `None` for a file that could not be read.
    contents: Vec<Option<Vec<u8>>>,
    /// The last error, unless a good spec has come since.
    fault: Option<String>,
    /// Whether that is about a file which could not be included. Which one is not known, so it is tried again and again.
    lacks_a_file: bool,
}

/// The included files that a faulty spec has got as far as reading.
fn included_by(error: &Error) -> Vec<PathBuf> {
    Parts::new(error.name(), error.text()).all()[1..].iter().map(|part| PathBuf::from(part.name)).collect()
}

impl Watch {
    pub fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), included: Vec::new(), contents: Vec::new(), fault: None, lacks_a_file: false }
    }

    pub fn is_spec(&self, uri: &Uri) -> bool {
        path_of(uri).canonicalize().is_ok_and(|path| self.path.canonicalize().is_ok_and(|own| own == path))
    }

    /// The spec's text comes from the editor if it is `open` there.
    fn read(&self, open: Option<&Document>, reader: &Reader) -> Vec<Option<Vec<u8>>> {
        let from_disk = |path: &PathBuf| read(path, reader.limits.spec_size + 1).ok();
        let own = open.map_or_else(|| from_disk(&self.path), |document| Some(document.text.clone().into_bytes()));
        [own].into_iter().chain(self.included.iter().map(from_disk)).collect()
    }

    /// The spec, if it has changed and is good. Its diagnostics go to the editor either way.
    pub fn poll(&mut self, open: Option<&Document>, reader: &Reader, client: &Client) -> Option<Spec> {
        let contents = self.read(open, reader);
        if contents == self.contents && !self.lacks_a_file {
            return None;
        }
        // Some editors remove a file for a moment when they save it.
        let outcome = specs::parse(reader, &name_of(&self.path), contents[0].as_deref()?);
        let outcome = outcome.and_then(|spec| Highlighter::new(&spec).map(drop).map(|()| spec));
        let included: Vec<PathBuf> = outcome.as_ref().map_or_else(included_by, |spec| spec.included().to_vec());
        // A file that is new to the list has not been compared yet, so the next poll reads the spec once more.
        (self.contents, self.included) = (contents, included);

        let error = outcome.as_ref().err();
        self.lacks_a_file = error.is_some_and(|error| error.diagnostics().iter().any(|found| found.code == "include"));
        let last_fault = std::mem::replace(&mut self.fault, error.map(Error::to_string));
        if let (Some(error), None) = (error, &last_fault) {
            let message = &error.diagnostics()[0].message;
            client
                .warn(format!("{} is faulty, so it is not used until that is mended: {message}", self.path.display()));
        }
        let is_news = error.is_none() || self.fault != last_fault;
        if let Some(uri) = uri_of(&self.path, None).filter(|_| is_news && open.is_none()) {
            client.publish(&uri, None, specs::diagnostics(&uri, &outcome));
        }
        outcome.ok()
    }
}
