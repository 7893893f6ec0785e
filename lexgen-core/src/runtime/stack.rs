//! A stack that a copy of it can follow in constant time, as `peek` needs. Needs `alloc`.

use super::*;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Stack<T> {
    pub(crate) items: alloc::vec::Vec<T>,
    #[cfg(not(without = "peek"))]
    untouched: Untouched,
}

impl<T: Clone> Stack<T> {
    #[inline(always)]
    pub(crate) fn push(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<T> {
        #[cfg(not(without = "peek"))]
        self.untouched.at_most(self.items.len().saturating_sub(1));
        self.items.pop()
    }

    #[cfg(not(without = "peek"))]
    #[inline(always)]
    pub(crate) fn catch_up(&mut self, other: &mut Self) {
        let (same, length) = (self.untouched.0.min(other.untouched.0), other.items.len());
        if same < length.max(self.items.len()) {
            self.items.truncate(same);
            self.items.extend_from_slice(&other.items[same..]);
            (self.untouched.0, other.untouched.0) = (length, length);
        }
    }
}

#[cfg(not(without = "peek"))]
/// How many items have stayed since two stacks were last alike. It is no part of a stack's value, nor of a clone.
#[derive(Debug, Default, Eq)]
struct Untouched(usize);

#[cfg(not(without = "peek"))]
impl Untouched {
    #[inline(always)]
    fn at_most(&mut self, count: usize) {
        self.0 = self.0.min(count);
    }
}

#[cfg(not(without = "peek"))]
impl Clone for Untouched {
    fn clone(&self) -> Self {
        Self(0)
    }
}

#[cfg(not(without = "peek"))]
impl ::core::cmp::PartialEq for Untouched {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[cfg(not(without = "peek"))]
impl ::core::hash::Hash for Untouched {
    fn hash<H: ::core::hash::Hasher>(&self, _: &mut H) {}
}
