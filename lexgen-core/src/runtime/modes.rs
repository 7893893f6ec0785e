//! The stack of modes. Needs `alloc`.

use super::*;

/// A mode, and the span of the token that entered it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Frame {
    pub(crate) mode: u32,
    pub(crate) opened: (usize, usize),
    #[cfg(not(without = "same_as"))]
    pub(crate) kept: Kept,
}

/// The current mode and those to return to.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Modes {
    pub(crate) top: Frame,
    pub(crate) below: Stack<Frame>,
}

impl Modes {
    #[inline(always)]
    pub(crate) fn allow(&self, switches: &[Switch], most: usize) -> Result<(), TokenError> {
        let mut depth = self.below.items.len();
        for switch in switches {
            match switch {
                Switch::Pop if depth == 0 => return Err(TokenError::NoModeToPop),
                Switch::Push(_) if depth >= most => return Err(TokenError::TooDeep),
                Switch::Pop => depth -= 1,
                Switch::Push(_) => depth += 1,
                Switch::Goto(_) => {}
            }
        }
        Ok(())
    }

    /// Changes the mode after the scanner's last token, and gives the mode that was left, if any.
    #[inline(always)]
    pub(crate) fn switch(&mut self, scanner: &mut Scanner<'_>, switch: Switch) -> Option<u32> {
        scanner.go_on(scanner.end);
        #[cfg(not(without = "same_as"))]
        mem::take(&mut scanner.compared);
        let opened = (scanner.origin() + scanner.start, scanner.origin() + scanner.end);
        let frame = match switch {
            Switch::Pop => self.below.pop()?,
            Switch::Push(mode) | Switch::Goto(mode) => Frame { mode, opened, ..Frame::default() },
        };
        let left = mem::replace(&mut self.top, frame);
        let mode = left.mode;
        if let Switch::Push(_) = switch {
            self.below.push(left);
        }
        Some(mode)
    }

    #[cfg(not(without = "otherwise"))]
    /// No token opens the mode that `otherwise` goes to, so it takes over the frame. False if there is nothing to pop.
    pub(crate) fn fall_back(&mut self, switch: Switch) -> bool {
        match switch {
            Switch::Pop => return self.below.pop().map(|frame| self.top = frame).is_some(),
            Switch::Push(mode) | Switch::Goto(mode) => self.top.mode = mode,
        }
        true
    }

    /// Where the current mode was entered, unless scanning is back where it started.
    pub(crate) fn opened(&self) -> Option<Range<usize>> {
        (self.top.mode != 0 || !self.below.items.is_empty()).then_some(self.top.opened.0..self.top.opened.1)
    }

    /// After an edit, no mode can have been opened past the place where scanning goes on.
    pub(crate) fn end_by(&mut self, offset: usize) {
        for frame in self.below.items.iter_mut().chain([&mut self.top]) {
            frame.opened = (frame.opened.0.min(offset), frame.opened.1.min(offset));
        }
    }
}

impl TokenState {
    /// The open modes, the current one last.
    pub fn modes(&self) -> impl Iterator<Item = TokenMode> + '_ {
        self.context.modes.below.items.iter().chain([&self.context.modes.top]).map(|frame| MODES[frame.mode as usize])
    }
}
