//! The addresses by which the editor knows files, and the paths that they stand for.

use lsp_types::Uri;
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// Some editors leave signs such as `[` in an address as they are, which the type for URIs refuses. Such an address is escaped
/// on its way in, and gets the editor's own spelling back on its way out.
#[derive(Default)]
pub struct Spellings(BTreeMap<String, String>);

impl Spellings {
    pub fn escape(&mut self, parameters: &mut Value) {
        for_each_address(parameters, &mut |address| {
            if address.parse::<Uri>().is_err() {
                let written = std::mem::replace(address, escaped(address));
                self.0.insert(address.clone(), written);
            }
        });
    }

    pub fn restore(&self, parameters: &mut Value) {
        for_each_address(parameters, &mut |address| {
            if let Some(written) = self.0.get(address) {
                address.clone_from(written);
            }
        });
    }
}

fn for_each_address(value: &mut Value, visit: &mut impl FnMut(&mut String)) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| for_each_address(item, visit)),
        Value::Object(fields) => {
            for (name, field) in fields {
                match field {
                    Value::String(address) if name == "uri" => visit(address),
                    _ => for_each_address(field, visit),
                }
            }
        }
        _ => {}
    }
}

fn in_a_path(byte: u8) -> String {
    let is_plain = byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte);
    if is_plain { char::from(byte).to_string() } else { format!("%{byte:02X}") }
}

/// An address with an escape for each sign of its path. The escapes that it has already stay.
fn escaped(address: &str) -> String {
    let host_end = address.strip_prefix("file://").and_then(|rest| rest.find('/')).map(|at| "file://".len() + at);
    let (head, path) = address.split_at(host_end.unwrap_or(0));
    let path = path.as_bytes();
    let starts_escape =
        |at: usize| matches!(path[at..], [b'%', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit());
    let spell = |at: usize| if starts_escape(at) { "%".to_owned() } else { in_a_path(path[at]) };
    head.to_owned() + &(0..path.len()).map(spell).collect::<String>()
}

fn host_of(uri: &Uri) -> &str {
    uri.authority().map_or("", |authority| authority.as_str())
}

pub fn path_of(uri: &Uri) -> PathBuf {
    path_on(uri, cfg!(windows)).into()
}

/// Only Windows has paths for the files of other hosts. Elsewhere, the host is taken to be the one that the server runs on.
fn path_on(uri: &Uri, is_windows: bool) -> String {
    let path = uri.path().as_estr().decode().into_string_lossy();
    match host_of(uri) {
        _ if !is_windows => path.into_owned(),
        // It reads `/C:/...`.
        "" | "localhost" => path.strip_prefix('/').unwrap_or(&path).to_owned(),
        host => format!("//{}{path}", host.replace("%24", "$")),
    }
}

/// The address of a file. It has the host of the file `beside` which it was found, unless its path names one.
pub fn uri_of(path: &Path, beside: Option<&Uri>) -> Option<Uri> {
    uri_on(std::path::absolute(path).ok()?.to_str()?, beside.map_or("", host_of), cfg!(windows))
}

fn uri_on(path: &str, host: &str, is_windows: bool) -> Option<Uri> {
    let encoded = |path: &str| path.bytes().map(in_a_path).collect::<String>();
    let address = match path.strip_prefix(r"\\") {
        _ if !is_windows => format!("file://{host}{}", encoded(path)),
        Some(with_host) => format!("file://{}", encoded(&with_host.replace('\\', "/"))),
        None => format!("file:///{}", encoded(&path.replace('\\', "/"))),
    };
    address.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_host_is_part_of_a_path_on_windows() {
        for (address, path) in [("file://wsl%24/a/b%20c.lex", "//wsl$/a/b c.lex"), ("file:///C:/a.lex", "C:/a.lex")] {
            assert_eq!(path_on(&address.parse().unwrap(), true), path);
            assert_eq!(uri_on(&path.replace('/', "\\"), "", true).unwrap().as_str(), address);
        }
    }

    #[test]
    fn only_the_path_of_an_address_is_escaped() {
        assert_eq!(escaped("file://[::1]/[é]%20100%"), "file://[::1]/%5B%C3%A9%5D%20100%25");
    }
}
