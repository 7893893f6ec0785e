//! A stack that can be copied in constant time, however deep it is.
//!
//! `state`, `peek`, `rescan` and `clone` all copy the open modes and blocks, often once for each token. So only the top few
//! items are in a vector of the stack's own. Those below them are in chunks that never change, and that copies share.

use super::super::heap::{Shared, Vec};
use super::super::prelude::*;
use ::core::hash::{Hash, Hasher};

/// The items of a chunk. A stack keeps up to twice as many to itself, so that pushing and popping in turn moves no chunk.
const CHUNK: usize = 8;

/// An item that has a cheap hash.
pub trait Digest: Clone {
    /// The hash.
    fn digest(&self) -> u64;
}

impl Digest for usize {
    fn digest(&self) -> u64 {
        *self as u64
    }
}

/// The digest of a sequence, from that of its start and that of its last item.
pub fn mix(digest: u64, item: u64) -> u64 {
    let product = (digest ^ item).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    product ^ (product >> 29)
}

struct Chunk<T> {
    items: Vec<T>,
    below: Option<Shared<Chunk<T>>>,
    /// The number and the digest of these items and all below them.
    count: usize,
    digest: u64,
}

impl<T> Drop for Chunk<T> {
    /// A loop, because dropping each chunk from within the one above it could overflow the call stack.
    fn drop(&mut self) {
        let mut below = self.below.take();
        while let Some(mut chunk) = below.and_then(Shared::into_inner) {
            below = chunk.below.take();
        }
    }
}

/// A stack whose copies share all but their top few items.
pub struct Stack<T> {
    /// The top items. There is at least one unless the whole stack is empty.
    own: Vec<T>,
    shared: Option<Shared<Chunk<T>>>,
}

impl<T> Stack<T> {
    /// The number of items.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.own.len() + if let Some(chunk) = &self.shared { chunk.count } else { 0 }
    }

    /// The last item.
    #[inline(always)]
    pub fn top(&self) -> Option<&T> {
        self.own.last()
    }

    /// The items, the last one first.
    pub fn top_down(&self) -> impl Iterator<Item = &T> {
        let chunks = ::core::iter::successors(self.shared.as_deref(), |chunk| chunk.below.as_deref());
        self.own.iter().rev().chain(chunks.flat_map(|chunk| chunk.items.iter().rev()))
    }
}

impl<T: Digest> Stack<T> {
    /// Adds an item.
    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.own.len() == 2 * CHUNK {
            self.share_a_chunk();
        }
        self.own.push(item);
    }

    /// Takes the last item off.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        if self.own.len() == 1 && self.shared.is_some() {
            self.copy_a_chunk();
        }
        self.own.pop()
    }

    /// The digest of all items. It does not depend on where the chunks end.
    pub fn digest(&self) -> u64 {
        self.digest_with(&self.own)
    }

    fn digest_with(&self, items: &[T]) -> u64 {
        items.iter().map(T::digest).fold(self.shared.as_ref().map_or(0, |chunk| chunk.digest), mix)
    }

    #[cold]
    fn share_a_chunk(&mut self) {
        let (count, digest) = (self.depth() - CHUNK, self.digest_with(&self.own[..CHUNK]));
        let chunk = Chunk { items: self.own.drain(..CHUNK).collect(), below: self.shared.take(), count, digest };
        self.shared = Some(Shared::new(chunk));
    }

    #[cold]
    fn copy_a_chunk(&mut self) {
        if let Some(chunk) = self.shared.take() {
            self.own.splice(..0, chunk.items.iter().cloned());
            self.shared.clone_from(&chunk.below);
        }
    }
}

impl<T> Default for Stack<T> {
    #[inline(always)]
    fn default() -> Self {
        Self { own: Vec::new(), shared: None }
    }
}

impl<T: Clone> Clone for Stack<T> {
    fn clone(&self) -> Self {
        Self { own: self.own.clone(), shared: self.shared.clone() }
    }

    #[inline(always)]
    fn clone_from(&mut self, other: &Self) {
        if self.own.is_empty() && other.own.is_empty() {
            return;
        }
        self.own.clone_from(&other.own);
        if self.shared.as_ref().map(Shared::as_ptr) != other.shared.as_ref().map(Shared::as_ptr) {
            self.shared.clone_from(&other.shared);
        }
    }
}

impl<T: PartialEq> PartialEq for Stack<T> {
    fn eq(&self, other: &Self) -> bool {
        self.depth() == other.depth() && self.top_down().eq(other.top_down())
    }
}

impl<T: Eq> Eq for Stack<T> {}

impl<T: Hash> Hash for Stack<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        // The depth and the top items tell most stacks apart, in constant time.
        self.depth().hash(hasher);
        self.top_down().take(CHUNK).for_each(|item| item.hash(hasher));
    }
}

impl<T: fmt::Debug> fmt::Debug for Stack<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.top_down().collect::<Vec<&T>>().iter().rev()).finish()
    }
}
