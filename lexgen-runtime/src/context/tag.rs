//! The text that a mode keeps for [`same_as`](super::same_as).
//!
//! Comparing a long tag at each token would be quadratic where the input nearly has it. Gusfield's Z algorithm avoids
//! that: it keeps the last stretch of the input that is known to be like the start of the tag, and reads no byte of that again.

use super::super::heap::{Shared, Vec};
use super::super::prelude::*;
use super::modes::Kept;
use super::stack::{Digest, mix};
use ::core::hash::{Hash, Hasher};

#[derive(Debug)]
struct TagText {
    bytes: Vec<u8>,
    /// For each offset: how many bytes from there on are like the start of the tag.
    alike: Vec<usize>,
    digest: u64,
}

impl TagText {
    /// How many bytes at the start of `rest`, which has the offset `at`, are like the start of the tag. `stretch` is the range of
    /// offsets that is known to be so.
    fn common(&self, rest: &[u8], at: usize, stretch: &mut Range<usize>) -> usize {
        let extend = |mut length: usize, most: usize| {
            while length < most && rest.get(length) == Some(&self.bytes[length]) {
                length += 1;
            }
            length
        };
        let mut length = 0;
        if stretch.contains(&at) {
            length = self.alike[at - stretch.start].min(stretch.end - at);
        } else if at < stretch.start && stretch.start - at < self.bytes.len() {
            // The lexer has gone back. Once the comparison reaches the stretch, it is one of the tag with itself.
            let gap = stretch.start - at;
            length = extend(0, gap);
            if length == gap {
                length += self.alike[gap].min(stretch.end - stretch.start);
            }
        }
        length = extend(length, self.bytes.len());
        // The stretch that reaches further is the better one, unless the lexer has gone so far back that it is of no use.
        let is_far_ahead = at < stretch.start && stretch.start - at > stretch.end - stretch.start;
        if at + length >= stretch.end || is_far_ahead {
            *stretch = at..at + length;
        }
        length
    }
}

/// The digest of a text, from that of its start and the bytes after that.
pub(crate) fn digest_with(start: u64, bytes: &[u8]) -> u64 {
    bytes.iter().map(|&byte| byte as u64).fold(start, mix)
}

/// The tag of a mode. Copies share it, since it may be long.
#[derive(Clone, Debug, Default)]
pub struct Tag(Option<Shared<TagText>>);

impl Tag {
    /// Its text, which is empty if the mode has no tag.
    pub fn text(&self) -> &[u8] {
        self.0.as_ref().map_or(&[], |tag| &tag.bytes)
    }

    /// How many bytes at the start of `rest` are like the start of the tag, by the Z algorithm.
    pub(crate) fn common(&self, rest: &[u8], at: usize, stretch: &mut Range<usize>) -> usize {
        self.0.as_ref().map_or(0, |tag| tag.common(rest, at, stretch))
    }

    pub(crate) fn is_shared_with(&self, other: &Self) -> bool {
        self.0.as_ref().map(Shared::as_ptr) == other.0.as_ref().map(Shared::as_ptr)
    }
}

impl Kept for Tag {
    #[inline]
    fn new(text: &[u8]) -> Self {
        if text.is_empty() {
            return Self(None);
        }
        let digest = digest_with(0, text);
        let (mut tag, mut stretch) = (TagText { bytes: text.to_vec(), alike: Vec::new(), digest }, 0..0);
        tag.alike.push(text.len());
        for at in 1..text.len() {
            let length = tag.common(&text[at..], at, &mut stretch);
            tag.alike.push(length);
        }
        Self(Some(Shared::new(tag)))
    }
}

impl Digest for Tag {
    fn digest(&self) -> u64 {
        self.0.as_ref().map_or(0, |tag| tag.digest)
    }
}

impl PartialEq for Tag {
    fn eq(&self, other: &Self) -> bool {
        self.is_shared_with(other) || self.text() == other.text()
    }
}

impl Eq for Tag {}

impl Hash for Tag {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.digest().hash(hasher);
    }
}

impl AsRef<Tag> for Tag {
    #[inline(always)]
    fn as_ref(&self) -> &Self {
        self
    }
}
