//! The part of a stream that is still needed. Needs `std`.

use super::*;

extern crate std;

pub(crate) use self::std::io;
pub(crate) use self::std::string::String;
pub(crate) use self::std::vec::{IntoIter, Vec};

/// How much is asked of a reader at once.
const CHUNK: usize = 64 << 10;

/// Holds text, or any bytes.
pub(crate) trait Storage: Default + AsRef<[u8]> {
    const TEXT: bool;
    /// Appends the valid start of `bytes` and gives the rest, if more bytes could make that valid.
    fn append<'a>(&mut self, bytes: &'a [u8]) -> Option<&'a [u8]>;
    fn forget(&mut self, count: usize);
}

impl Storage for Vec<u8> {
    const TEXT: bool = false;

    fn append<'a>(&mut self, bytes: &'a [u8]) -> Option<&'a [u8]> {
        self.extend_from_slice(bytes);
        Some(&[])
    }

    fn forget(&mut self, count: usize) {
        self.drain(..count);
    }
}

impl Storage for String {
    const TEXT: bool = true;

    fn append<'a>(&mut self, bytes: &'a [u8]) -> Option<&'a [u8]> {
        match ::core::str::from_utf8(bytes) {
            Ok(text) => {
                self.push_str(text);
                Some(&[])
            }
            Err(error) => {
                let (valid, rest) = bytes.split_at(error.valid_up_to());
                self.append(valid);
                error.error_len().is_none().then_some(rest)
            }
        }
    }

    fn forget(&mut self, count: usize) {
        self.drain(..count);
    }
}

/// A window on a stream.
#[derive(Default)]
pub(crate) struct Feed<S> {
    pub(crate) store: S,
    /// The offset of the window in the stream.
    pub(crate) origin: usize,
    pub(crate) finished: bool,
    /// Whether `check` has failed.
    pub(crate) broken: bool,
    pub(crate) limit: usize,
    /// The start of a character whose end has not come yet.
    partial: Vec<u8>,
    /// Whether the bytes after the window are not UTF-8.
    pub(crate) invalid: bool,
    scratch: Vec<u8>,
}

impl<S: Storage> Feed<S> {
    /// Drops what the scanner has passed, if that is most of the window.
    pub(crate) fn compact(&mut self, scanner: &mut Scanner<'_>, lines: &mut Lines) {
        let bytes = self.store.as_ref();
        // What conditions look back at stays, and a CRLF stays whole.
        let stays = |&at: &usize| (!S::TEXT || bytes[at] & 0xC0 != 0x80) && !bytes[..=at].ends_with(b"\r\n");
        let count = (0..(scanner.end + 1).saturating_sub(BEHIND))
            .rev()
            .find(stays)
            .filter(|&count| count >= bytes.len() / 2)
            .unwrap_or(0);
        if count > 0 {
            lines.forget(bytes, count, S::TEXT);
            scanner.forget(bytes, count);
            self.store.forget(count);
            self.origin += count;
        }
    }

    /// Fails if the stream cannot go on after the first `used` bytes of the window.
    pub(crate) fn check(&mut self, used: usize) -> io::Result<()> {
        let held = self.store.as_ref().len();
        let message = if self.invalid {
            std::format!("the input is not UTF-8 at byte {}", self.origin + held)
        } else if held - used > self.limit {
            std::format!("the token at byte {} needs more than the limit of {} bytes", self.origin + used, self.limit)
        } else if self.origin + held > isize::MAX as usize {
            String::from("the stream is too long for its offsets")
        } else {
            return Ok(());
        };
        self.broken = true;
        Err(io::Error::new(io::ErrorKind::InvalidData, message))
    }

    /// Invalid bytes are reported by the next `check`, so that the tokens before them come first.
    pub(crate) fn append(&mut self, mut bytes: &[u8]) {
        while let (false, [first, rest @ ..]) = (self.partial.is_empty() || self.invalid, bytes) {
            self.partial.push(*first);
            bytes = rest;
            match self.store.append(&self.partial) {
                Some([]) => self.partial.clear(),
                other => self.invalid = other.is_none(),
            }
        }
        if !self.invalid {
            let rest = self.store.append(bytes);
            self.invalid = rest.is_none();
            self.partial.extend_from_slice(rest.unwrap_or(&[]));
        }
    }

    pub(crate) fn finish(&mut self) -> io::Result<()> {
        self.invalid |= !self.partial.is_empty();
        self.finished = !self.invalid;
        self.check(self.store.as_ref().len())
    }

    /// Reads once, but no further than one byte past the limit.
    pub(crate) fn read(&mut self, reader: &mut dyn io::Read, used: usize) -> io::Result<()> {
        let room = (self.limit - (self.store.as_ref().len() - used)).saturating_add(1).min(CHUNK);
        let mut scratch = ::core::mem::take(&mut self.scratch);
        scratch.resize(CHUNK, 0);
        let outcome = loop {
            match reader.read(&mut scratch[..room]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => break Err(error),
                // As in `append`, the next `check` reports a character that is cut short.
                Ok(0) if !self.partial.is_empty() => {
                    self.invalid = true;
                    break Ok(());
                }
                Ok(0) => break self.finish(),
                Ok(count) => {
                    self.append(&scratch[..count]);
                    break Ok(());
                }
            }
        };
        self.scratch = scratch;
        outcome
    }
}
