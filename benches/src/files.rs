//! Finds the files of the pinned crates, which serve as inputs.

use crate::Fallible;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The folders of the pinned crates with these names.
pub fn crates<const N: usize>(names: [&str; N]) -> Fallible<[PathBuf; N]> {
    let cargo = std::env::var("CARGO").unwrap_or_else(|_| "cargo".to_owned());
    let output = Command::new(cargo)
        .args(["metadata", "--format-version=1"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()?;
    let metadata: serde_json::Value =
        serde_json::from_slice(&output.stdout).map_err(|_| String::from_utf8_lossy(&output.stderr).into_owned())?;
    let packages = metadata["packages"].as_array().ok_or("cargo lists no packages")?;
    let folder = |name: &str| -> Option<PathBuf> {
        let newest = packages
            .iter()
            .filter(|package| package["name"] == name)
            .max_by_key(|package| package["version"].as_str())?;
        Some(Path::new(newest["manifest_path"].as_str()?).parent()?.to_owned())
    };
    let folders: Vec<PathBuf> = names.into_iter().filter_map(folder).collect();
    Ok(folders.try_into().map_err(|_| format!("cargo does not know all of {names:?}"))?)
}

/// All files below `folder`, in order.
pub fn files(folder: &Path) -> Fallible<Vec<PathBuf>> {
    let entries = std::fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let mut paths: Vec<PathBuf> = entries.map(|entry| Ok(entry?.path())).collect::<Fallible<_>>()?;
    paths.sort();
    Ok(paths
        .into_iter()
        .map(|path| if path.is_dir() { files(&path) } else { Ok(vec![path]) })
        .collect::<Fallible<Vec<_>>>()?
        .concat())
}

pub fn rust_files(folder: &Path) -> Fallible<Vec<PathBuf>> {
    Ok(files(&folder.join("src"))?
        .into_iter()
        .filter(|path| path.extension().is_some_and(|ending| ending == "rs"))
        .collect())
}

pub fn sqlite() -> Fallible<String> {
    Ok(std::fs::read_to_string(crates(["libsqlite3-sys"])?[0].join("sqlite3/sqlite3.c"))?)
}
