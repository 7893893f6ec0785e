//! The stack of modes. Needs `alloc`.

extern crate alloc;

/// A mode, and the span of the token that entered it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Frame<M> {
    pub(crate) mode: M,
    pub(crate) opened: (usize, usize),
}

/// The current mode and those to return to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Modes<M> {
    pub(crate) top: Frame<M>,
    pub(crate) below: alloc::vec::Vec<Frame<M>>,
}

impl<M: Copy + PartialEq> Modes<M> {
    #[inline]
    pub(crate) fn new(main: M) -> Self {
        Self { top: Frame { mode: main, opened: (0, 0) }, below: alloc::vec::Vec::new() }
    }

    #[inline]
    pub(crate) fn push(&mut self, frame: Frame<M>) {
        self.below.push(::core::mem::replace(&mut self.top, frame));
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<M> {
        self.below.pop().map(|frame| ::core::mem::replace(&mut self.top, frame).mode)
    }

    /// Where the current mode was entered, unless scanning is back where it started.
    pub(crate) fn opened(&self, main: M) -> Option<::core::ops::Range<usize>> {
        (self.top.mode != main || !self.below.is_empty()).then_some(self.top.opened.0..self.top.opened.1)
    }

    pub(crate) fn stack(&self) -> impl Iterator<Item = M> + '_ {
        self.below.iter().chain([&self.top]).map(|frame| frame.mode)
    }
}
