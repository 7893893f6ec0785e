//! The stack of modes.

use super::super::heap::Vec;
use super::super::lexer::base::Lexer;
use super::super::lexer::host::Fault;
use super::super::prelude::*;
use super::rules::Switch;
use super::stack::{Digest, Stack, mix};
use super::state::{Contextual, FORGOTTEN, Layout, Modes, Opener};
use ::core::hash::Hash;

/// What a mode keeps of the token that has entered it. `()` keeps nothing.
pub trait Kept: Digest + Default + fmt::Debug + Eq + Hash {
    /// Keeps the text of a group.
    fn new(text: &[u8]) -> Self;

    /// Is shown the whole token.
    #[inline(always)]
    fn quote(&mut self, _opener: &[u8]) {}

    /// As much of that token as it has kept.
    #[inline(always)]
    fn quoted(&self) -> &[u8] {
        &[]
    }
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
pub struct Frame<K> {
    mode: u32,
    /// The brackets of the layout that are open outside the mode.
    brackets: u32,
    /// The bytes of the stream that hold the token which has entered the mode.
    opener: Range<usize>,
    kept: K,
}

impl<K: Kept> Digest for Frame<K> {
    fn digest(&self) -> u64 {
        mix(self.mode as u64 | ((self.brackets as u64) << 32), self.kept.digest())
    }
}

impl<K: Kept> Frame<K> {
    /// Whether two stacks have the same modes with the same tags, wherever those were opened.
    pub(crate) fn are_alike(ours: &Stack<Self>, theirs: &Stack<Self>) -> bool {
        ours.depth() == theirs.depth() && ours.top_down().zip(theirs.top_down()).all(|(a, b)| a.is_like(b))
    }

    /// Whether the token with this span has opened any mode of a stack.
    pub(crate) fn is_any_opened_by(frames: &Stack<Self>, opener: &Range<usize>) -> bool {
        frames.top_down().any(|frame| frame.opener == *opener)
    }

    fn is_like(&self, other: &Self) -> bool {
        let Self { mode, brackets, kept, opener: _ } = self;
        *mode == other.mode && *brackets == other.brackets && *kept == other.kept
    }
}

/// The modes that wait for a line break. With `()`, there are none.
pub trait Lineup<K>: Clone + Default + fmt::Debug + Eq + Hash {
    /// Whether the grammar has `queue`.
    const IS_ON: bool = false;

    /// How many wait.
    fn length(&self) -> usize {
        0
    }

    /// Puts a mode at the end of the line.
    fn add(&mut self, _frame: Frame<K>) {}

    /// The first in line, unless one that was lined up is still open. There are `depth` modes to return to.
    #[inline(always)]
    fn take(&mut self, _depth: usize) -> Option<Frame<K>> {
        None
    }

    /// Whether a mode that was lined up is open.
    #[inline(always)]
    fn is_open(&self) -> bool {
        false
    }

    /// Is told how many modes there are to return to after a `pop`.
    #[inline(always)]
    fn note_pop(&mut self, _depth: usize) {}

    /// Whether the token with this span has lined up a mode that still waits.
    fn is_opened_by(&self, _opener: &Range<usize>) -> bool {
        false
    }

    /// A hash of all that `is_like` compares, in constant time.
    fn digest(&self) -> u64 {
        0
    }

    /// Whether both have the same modes with the same tags.
    fn is_like(&self, _other: &Self) -> bool {
        true
    }
}

impl<K> Lineup<K> for () {}

/// The current mode, those to return to, and those that are lined up.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct ModeStack<K, Q = ()> {
    current: Frame<K>,
    below: Stack<Frame<K>>,
    line: Q,
}

impl<K: Clone, Q: Clone> Clone for ModeStack<K, Q> {
    fn clone(&self) -> Self {
        Self { current: self.current.clone(), below: self.below.clone(), line: self.line.clone() }
    }

    #[inline(always)]
    fn clone_from(&mut self, other: &Self) {
        let Self { current, below, line } = other;
        self.current.clone_from(current);
        self.below.clone_from(below);
        self.line.clone_from(line);
    }
}

impl<K: Kept, Q: Lineup<K>> ModeStack<K, Q> {
    /// How many modes are lined up.
    pub fn waiting(&self) -> usize {
        self.line.length()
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
        if Q::IS_ON {
            self.line.note_pop(self.below.depth());
        }
        Some(left.mode)
    }

    /// Puts another mode in the place of the current one. The outermost first mode is not open, and so has no brackets outside it.
    #[inline(always)]
    fn go_to(&mut self, mode: u32) {
        self.current.mode = mode;
        if self.opener().is_none() {
            self.current.brackets = 0;
        }
    }
}

impl<K: Kept, Q: Lineup<K>> Modes for ModeStack<K, Q> {
    type Innermost = (u32, K);

    #[inline(always)]
    fn innermost(&self) -> Option<(u32, K)> {
        let Frame { mode, kept, brackets: _, opener: _ } = &self.current;
        if *mode == 0 && *kept == K::default() { None } else { Some((*mode, kept.clone())) }
    }

    fn set_innermost(&mut self, (mode, kept): (u32, K)) {
        (self.current.mode, self.current.kept) = (mode, kept);
    }

    #[inline(always)]
    fn current(&self) -> usize {
        self.current.mode as usize
    }

    #[inline(always)]
    fn depth(&self) -> usize {
        self.below.depth()
    }

    fn has_openers(&self) -> bool {
        self.opener().is_some() || self.line.length() > 0
    }

    #[inline(always)]
    fn is_in_queued(&self) -> bool {
        self.line.is_open()
    }

    fn abandon(&mut self, offset: usize) -> usize {
        let brackets = self.current.brackets as usize;
        if self.pop(offset).is_none() {
            self.current = Frame::default();
        }
        brackets
    }

    fn brackets_outside(&self, mode: u32) -> usize {
        let left = self.top_down().take(self.depth()).take_while(|frame| frame.mode != mode);
        left.map(|frame| frame.brackets as usize).fold(usize::MAX, usize::min)
    }

    #[inline(always)]
    fn opener(&self) -> Option<Range<usize>> {
        (self.current.mode != 0 || self.depth() > 0).then(|| self.current.opener.clone())
    }

    fn quoted_opener(&self) -> &[u8] {
        self.current.kept.quoted()
    }

    #[inline(always)]
    fn allow(&self, switches: &[Switch], most_depth: u32) -> Result<(), Fault> {
        let mut depth = self.depth();
        for switch in switches {
            match switch {
                Switch::Pop if depth == 0 => return Err(Fault::NoModeToPop),
                Switch::Push(_) if depth as u64 >= most_depth as u64 => return Err(Fault::TooDeep),
                Switch::Queue(_) if self.line.length() as u64 >= most_depth as u64 => return Err(Fault::TooDeep),
                Switch::Pop | Switch::PopOrStay => depth = depth.saturating_sub(1),
                Switch::PopTo(mode) => depth -= self.top_down().position(|frame| frame.mode == *mode).unwrap_or(depth),
                Switch::Push(_) => depth += 1,
                Switch::Goto(_) | Switch::Queue(_) => {}
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn switch(&mut self, switch: Switch, token: Opener<'_>, tag: Option<&[u8]>) -> Option<u32> {
        let Opener { span: opener, text, brackets } = token;
        if let Switch::PopTo(mode) = switch {
            let left = self.current.mode;
            while self.current.mode != mode && self.pop(opener.end).is_some() {}
            return Some(left);
        }
        let (Switch::Push(mode) | Switch::Goto(mode) | Switch::Queue(mode)) = switch else {
            return self.pop(opener.end);
        };
        let brackets = match switch {
            // No bracket is counted inside a mode that was lined up, so none ends with it.
            Switch::Queue(_) => u32::MAX,
            Switch::Goto(_) if self.opener().is_some() => self.current.brackets,
            _ => brackets.min(u32::MAX as usize) as u32,
        };
        let mut frame = Frame { mode, brackets, opener, kept: tag.map_or_else(|| self.current.kept.clone(), K::new) };
        frame.kept.quote(text);
        if let Switch::Queue(_) = switch {
            self.line.add(frame);
            return None;
        }
        let left = mem::replace(&mut self.current, frame);
        let left_mode = left.mode;
        if let Switch::Push(_) = switch {
            self.below.push(left);
        } else {
            self.go_to(mode);
        }
        Some(left_mode)
    }

    #[inline(always)]
    fn enter_first_in_line(&mut self, offset: usize) -> bool {
        let Some(frame) = self.line.take(self.below.depth()) else { return false };
        self.below.push(mem::replace(&mut self.current, frame));
        self.open_by(offset);
        true
    }

    fn fall_back(&mut self, switch: Switch, offset: usize) -> bool {
        let (Switch::Push(mode) | Switch::Goto(mode)) = switch else { return self.pop(offset).is_some() };
        // No token enters the mode that `otherwise` goes to, so that mode takes over the opener and its tag. The outermost
        // first mode has no opener to hand on, so the place of the change stands for one.
        if self.opener().is_none() {
            self.current.opener = offset..offset;
        }
        self.go_to(mode);
        true
    }

    #[inline(always)]
    fn open_by(&mut self, offset: usize) {
        let opener = &mut self.current.opener;
        if opener.end > offset {
            *opener = opener.start.min(offset)..offset;
        }
    }

    fn forget_openers(&mut self) {
        if self.has_openers() {
            self.current.opener = FORGOTTEN;
        }
    }

    fn knows_openers(&self) -> bool {
        self.current.opener != FORGOTTEN
    }

    fn is_opened_by(&self, opener: &Range<usize>) -> bool {
        self.current.opener == *opener || Frame::is_any_opened_by(&self.below, opener) || self.line.is_opened_by(opener)
    }

    fn digest(&self) -> u64 {
        mix(self.below.digest(), self.current.digest()) ^ self.line.digest()
    }

    fn is_like(&self, other: &Self) -> bool {
        let Self { current, below, line } = self;
        current.is_like(&other.current) && Frame::are_alike(below, &other.below) && line.is_like(&other.line)
    }
}

/// Changes the mode for a callback or a parser, and gives the mode that was left.
#[inline(always)]
pub fn switch<G: Contextual>(lexer: &mut Lexer<'_, G>, switch: Switch) -> Option<usize> {
    lexer.drop_items_ahead();
    lexer.scanner.drop_ahead();
    let (span, text) = lexer.scanned_token();
    let opener = Opener { span, text, brackets: lexer.context.layout.brackets() };
    Some(lexer.context.modes.switch(switch, opener, Some(&[]))? as usize)
}
