//! Replaces a file so that no reader ever sees half of it.
//!
//! The crate tempfile would do part of this, but would add 3.6 s to the first build of each user of `build`.

use super::Error;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Writes a file all at once or not at all, and leaves it untouched if it has these contents.
///
/// # Errors
/// Why it could not be written.
pub fn write_file(path: &Path, contents: &str) -> Result<(), Error> {
    replace(path, contents.as_bytes()).map_err(|error| Error::io("write", path, error))
}

/// The file at the end of a chain of links, which need not exist. `None` for a name of a descriptor that is already
/// open, such as `/dev/stdout`.
fn destination(path: &Path) -> io::Result<Option<PathBuf>> {
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let folder = path.parent().map_or(Ok(PathBuf::new()), fs::canonicalize)?;
        if folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev")) {
            return Ok(None);
        }
        let Ok(target) = fs::read_link(&path) else { return Ok(Some(path)) };
        path = folder.join(target);
    }
    Err(io::Error::other("its links go in a circle"))
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    /// Threads that write into one folder each need a name of their own.
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let old = fs::metadata(path).ok();
    // A link stays a link. A device, a pipe or an open descriptor is written to as it is.
    let Some(path) = destination(path)?.filter(|_| old.as_ref().is_none_or(fs::Metadata::is_file)) else {
        return fs::OpenOptions::new().append(true).open(path)?.write_all(contents);
    };
    if fs::read(&path).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    // The file's own name may be too long to add to.
    let temporary =
        path.with_file_name(format!(".lexgen.{}.{}.tmp", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed)));
    let outcome = fs::write(&temporary, contents)
        .and_then(|()| old.map_or(Ok(()), |old| fs::set_permissions(&temporary, old.permissions())))
        .and_then(|()| fs::rename(&temporary, &path));
    if outcome.is_err() {
        _ = fs::remove_file(&temporary);
    }
    outcome
}
