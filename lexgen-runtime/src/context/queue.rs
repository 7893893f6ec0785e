//! The modes that `queue` has lined up, as the bodies of several here-documents on one line are.

use super::super::prelude::*;
use super::modes::{Frame, Kept, Lineup};
use super::stack::{Stack, mix};

/// A line of modes that can be copied in constant time.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Queue<K> {
    /// The first modes in line, the very first on top, and the others, the very last on top.
    front: Stack<Frame<K>>,
    back: Stack<Frame<K>>,
    /// While a mode that was lined up is open: how many modes there are below it. Otherwise 0.
    open_depth: usize,
}

impl<K: Kept> Lineup<K> for Queue<K> {
    const IS_ON: bool = true;

    fn length(&self) -> usize {
        self.front.depth() + self.back.depth()
    }

    fn add(&mut self, frame: Frame<K>) {
        self.back.push(frame);
    }

    #[inline(always)]
    fn take(&mut self, depth: usize) -> Option<Frame<K>> {
        if self.open_depth > 0 || self.length() == 0 {
            return None;
        }
        if self.front.depth() == 0 {
            while let Some(frame) = self.back.pop() {
                self.front.push(frame);
            }
        }
        self.open_depth = depth + 1;
        self.front.pop()
    }

    #[inline(always)]
    fn is_open(&self) -> bool {
        self.open_depth > 0
    }

    #[inline(always)]
    fn note_pop(&mut self, depth: usize) {
        if depth < self.open_depth {
            self.open_depth = 0;
        }
    }

    fn is_opened_by(&self, opener: &Range<usize>) -> bool {
        Frame::is_any_opened_by(&self.front, opener) || Frame::is_any_opened_by(&self.back, opener)
    }

    fn digest(&self) -> u64 {
        mix(mix(self.front.digest(), self.back.digest()), self.open_depth as u64)
    }

    fn is_like(&self, other: &Self) -> bool {
        self.open_depth == other.open_depth
            && Frame::are_alike(&self.front, &other.front)
            && Frame::are_alike(&self.back, &other.back)
    }
}
