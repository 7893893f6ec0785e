//! The part of a stream that is still needed.

extern crate std;

#[doc(no_inline)]
pub use self::std::{io, string::String};
use super::super::heap::Vec;
use super::super::lexer::layers::Ending;
use super::super::prelude::*;
use super::super::scan::scanner::Source;

/// How many bytes are asked of a reader at once.
const READ: usize = 64 << 10;

/// A source that can be built up in pieces.
pub trait Stored: Source {
    /// `String` or `Vec<u8>`.
    type Store: Default + Deref<Target = Self>;

    /// Appends the valid start of `bytes`. Gives the rest if more bytes could make that valid, and else `None`.
    fn append<'a>(store: &mut Self::Store, bytes: &'a [u8]) -> Option<&'a [u8]>;
    /// Drops the first `count` bytes, which end with a whole character.
    fn drop_prefix(store: &mut Self::Store, count: usize);
}

impl Stored for [u8] {
    type Store = Vec<u8>;

    fn append<'a>(store: &mut Vec<u8>, bytes: &'a [u8]) -> Option<&'a [u8]> {
        store.extend_from_slice(bytes);
        Some(&[])
    }

    fn drop_prefix(store: &mut Vec<u8>, count: usize) {
        store.drain(..count);
    }
}

impl Stored for str {
    type Store = String;

    fn append<'a>(store: &mut String, bytes: &'a [u8]) -> Option<&'a [u8]> {
        match ::core::str::from_utf8(bytes) {
            Ok(text) => {
                store.push_str(text);
                Some(&[])
            }
            Err(error) => {
                let (valid, rest) = bytes.split_at(error.valid_up_to());
                Self::append(store, valid);
                error.error_len().is_none().then_some(rest)
            }
        }
    }

    fn drop_prefix(store: &mut String, count: usize) {
        store.drain(..count);
    }
}

/// The text of a stream from some offset on, as far as it has come.
pub(crate) struct Feed<S: Stored + ?Sized> {
    pub(crate) store: S::Store,
    /// The offset of the store in the stream.
    pub(crate) origin: usize,
    /// The most bytes that may be held past the last token.
    pub(crate) limit: usize,
    pub(crate) is_finished: bool,
    /// Whether an error of ours has been reported, after which there is no way on.
    pub(crate) has_failed: bool,
    /// Whether the bytes after the store are not UTF-8. That is reported only after the tokens before them.
    is_invalid: bool,
    /// The start of a character whose end has not come yet.
    unfinished: Vec<u8>,
    /// Room for a read.
    scratch: Vec<u8>,
}

impl<S: Stored + ?Sized> Feed<S> {
    pub(crate) fn new() -> Self {
        Self {
            store: Default::default(),
            origin: 0,
            limit: 16 << 20,
            is_finished: false,
            has_failed: false,
            is_invalid: false,
            unfinished: Vec::new(),
            scratch: Vec::new(),
        }
    }

    /// The length of the stream so far.
    pub(crate) fn length(&self) -> usize {
        self.origin + self.store.as_input().len()
    }

    pub(crate) fn ending(&self) -> Ending {
        match (self.is_invalid, self.is_finished) {
            (true, _) => Ending::Broken,
            (false, true) => Ending::Finished,
            (false, false) => Ending::Open,
        }
    }

    /// How many bytes to drop if those from `needed` on in the stream have to stay.
    ///
    /// It is 0 unless they are most of the store, so that moving the others down takes linear time in all.
    pub(crate) fn droppable(&self, needed: usize) -> usize {
        let bytes = self.store.as_input();
        let mut count = needed.saturating_sub(self.origin);
        let splits_a_character = |at: usize| S::IS_TEXT && bytes[at] & 0xC0 == 0x80;
        while count > 0 && (splits_a_character(count) || bytes[..=count].ends_with(b"\r\n")) {
            count -= 1;
        }
        if count >= bytes.len() / 2 { count } else { 0 }
    }

    pub(crate) fn drop_prefix(&mut self, count: usize) {
        S::drop_prefix(&mut self.store, count);
        self.origin += count;
    }

    /// Fails if the stream cannot go on, given that the next token starts at the offset `used` or later.
    pub(crate) fn check(&mut self, used: usize) -> io::Result<()> {
        let message = if self.is_invalid {
            std::format!("the input is not UTF-8 at byte {}", self.length())
        } else if self.length() - used > self.limit {
            std::format!("the token at byte {} needs more than the limit of {} bytes", used, self.limit)
        } else if self.length() > isize::MAX as usize {
            String::from("the stream is too long for its offsets")
        } else {
            return Ok(());
        };
        self.has_failed = true;
        Err(io::Error::new(io::ErrorKind::InvalidData, message))
    }

    /// Adds bytes. If they are invalid, the next `check` says so.
    pub(crate) fn append(&mut self, mut bytes: &[u8]) {
        while !self.unfinished.is_empty() && !self.is_invalid {
            let Some((&first, rest)) = bytes.split_first() else { return };
            self.unfinished.push(first);
            bytes = rest;
            match S::append(&mut self.store, &self.unfinished) {
                Some([]) => self.unfinished.clear(),
                Some(_) => {}
                None => self.is_invalid = true,
            }
        }
        if !self.is_invalid {
            match S::append(&mut self.store, bytes) {
                Some(rest) => self.unfinished.extend_from_slice(rest),
                None => self.is_invalid = true,
            }
        }
    }

    pub(crate) fn finish(&mut self) -> io::Result<()> {
        self.is_invalid |= !self.unfinished.is_empty();
        self.is_finished = !self.is_invalid;
        self.check(self.length())
    }

    /// Reads once, but no further than one byte past the limit.
    pub(crate) fn read(&mut self, reader: &mut dyn io::Read, used: usize) -> io::Result<()> {
        let room = (self.limit - (self.length() - used)).saturating_add(1).min(READ);
        let mut scratch = mem::take(&mut self.scratch);
        scratch.resize(READ, 0);
        let outcome = loop {
            match reader.read(&mut scratch[..room]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => break Err(error),
                // The last character is cut off. As in `append`, the next `check` reports that.
                Ok(0) if !self.unfinished.is_empty() => {
                    self.is_invalid = true;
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
