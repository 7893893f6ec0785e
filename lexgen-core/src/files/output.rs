//! Replaces a file so that no reader ever sees half of it.

use super::Error;
use std::fs;
use std::io;
use std::path::Path;

/// Writes a file all at once or not at all, and leaves it untouched if it has these contents.
///
/// # Errors
/// Why it could not be written.
pub fn write_file(path: &Path, contents: &str) -> Result<(), Error> {
    replace(path, contents.as_bytes()).map_err(|error| Error::io("write", path, error))
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // A link stays a link, and a device or a pipe is written to as it is.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(&path, contents);
    }
    if fs::read(&path).is_ok_and(|old| old == contents) {
        return Ok(());
    }
    let mut temporary = path.clone().into_os_string();
    temporary.push(format!(".{}.tmp", std::process::id()));
    let outcome = fs::write(&temporary, contents)
        .and_then(|()| old.map_or(Ok(()), |old| fs::set_permissions(&temporary, old.permissions())))
        .and_then(|()| fs::rename(&temporary, &path));
    if outcome.is_err() {
        _ = fs::remove_file(&temporary);
    }
    outcome
}
