//! The stack of modes.

use super::super::heap::Vec;
use super::super::lexer::base::Lexer;
use super::super::lexer::host::Fault;
use super::super::prelude::*;
use super::rules::Switch;
use super::stack::{Digest, Stack, mix};
use super::state::{Contextual, Modes};
use ::core::hash::Hash;

/// What a mode keeps of the token that has entered it. `()` keeps nothing.
pub trait Kept: Digest + Default + fmt::Debug + Eq + Hash {
    /// Keeps the text of a group.
    fn new(text: &[u8]) -> Self;
}

impl Digest for () {
    fn digest(&self) -> u64 {
        0
    }
}

impl Kept for () {
    #[inline(always)]
    fn new(_text: &[u8]) {}
}

/// An open mode.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Frame<K> {
    mode: u32,
    /// The bytes of the stream that hold the token which has entered the mode.
    opener: Range<usize>,
    kept: K,
}

impl<K: Kept> Digest for Frame<K> {
    fn digest(&self) -> u64 {
        mix(self.mode as u64, self.kept.digest())
    }
}

/// The current mode, and those to return to.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct ModeStack<K> {
    current: Frame<K>,
    below: Stack<Frame<K>>,
}

impl<K: Clone> Clone for ModeStack<K> {
    fn clone(&self) -> Self {
        Self { current: self.current.clone(), below: self.below.clone() }
    }

    #[inline(always)]
    fn clone_from(&mut self, other: &Self) {
        self.current.clone_from(&other.current);
        self.below.clone_from(&other.below);
    }
}

impl<K: Kept> ModeStack<K> {
    /// How many modes there are to return to.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.below.depth()
    }

    /// What the current mode keeps of that token.
    #[inline(always)]
    pub fn kept(&self) -> &K {
        &self.current.kept
    }

    /// The numbers of the open modes, the current one last.
    pub fn open_modes(&self) -> Vec<usize> {
        let mut modes: Vec<usize> = self.top_down().map(|frame| frame.mode as usize).collect();
        modes.reverse();
        modes
    }

    fn top_down(&self) -> impl Iterator<Item = &Frame<K>> {
        ::core::iter::once(&self.current).chain(self.below.top_down())
    }

    /// Returns to the mode before, at `offset`, and gives the mode that was left.
    #[inline(always)]
    fn pop(&mut self, offset: usize) -> Option<u32> {
        let frame = self.below.pop()?;
        let left = mem::replace(&mut self.current, frame);
        // `resume` adapts only the current frame to an edit, so that it takes constant time. The others follow here.
        self.open_by(offset);
        Some(left.mode)
    }
}

impl<K: Kept> Modes for ModeStack<K> {
    #[inline(always)]
    fn current(&self) -> usize {
        self.current.mode as usize
    }

    fn opener(&self) -> Option<Range<usize>> {
        (self.current.mode != 0 || self.depth() > 0).then(|| self.current.opener.clone())
    }

    #[inline(always)]
    fn allow(&self, switches: &[Switch], most_depth: u32) -> Result<(), Fault> {
        let mut depth = self.depth();
        for switch in switches {
            match switch {
                Switch::Pop if depth == 0 => return Err(Fault::NoModeToPop),
                Switch::Push(_) if depth as u64 >= most_depth as u64 => return Err(Fault::TooDeep),
                Switch::Pop => depth -= 1,
                Switch::Push(_) => depth += 1,
                Switch::Goto(_) => {}
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn switch(&mut self, switch: Switch, opener: Range<usize>, tag: &[u8]) -> Option<u32> {
        let (Switch::Push(mode) | Switch::Goto(mode)) = switch else { return self.pop(opener.end) };
        let left = mem::replace(&mut self.current, Frame { mode, opener, kept: K::new(tag) });
        let left_mode = left.mode;
        if let Switch::Push(_) = switch {
            self.below.push(left);
        }
        Some(left_mode)
    }

    fn fall_back(&mut self, switch: Switch, offset: usize) -> bool {
        let (Switch::Push(mode) | Switch::Goto(mode)) = switch else { return self.pop(offset).is_some() };
        // No token enters the mode that `otherwise` goes to, so that mode takes over the opener and its tag.
        self.current.mode = mode;
        true
    }

    #[inline(always)]
    fn open_by(&mut self, offset: usize) {
        let opener = &mut self.current.opener;
        if opener.end > offset {
            *opener = opener.start.min(offset)..offset;
        }
    }

    fn digest(&self) -> u64 {
        mix(self.below.digest(), self.current.digest())
    }

    fn is_like(&self, other: &Self) -> bool {
        let mut pairs = self.top_down().zip(other.top_down());
        self.depth() == other.depth()
            && pairs.all(|(ours, theirs)| ours.mode == theirs.mode && ours.kept == theirs.kept)
    }
}

/// Changes the mode for a callback or a parser, and gives the mode that was left.
#[inline(always)]
pub fn switch<G: Contextual>(lexer: &mut Lexer<'_, G>, switch: Switch) -> Option<usize> {
    lexer.drop_items_ahead();
    lexer.scanner.drop_ahead();
    let opener = lexer.scanned_span();
    Some(lexer.context.modes.switch(switch, opener, &[])? as usize)
}
