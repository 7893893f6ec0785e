//! Modes, for callbacks and parsers.

use super::*;

impl<'s> TokenLexer<'s> {
    /// The current mode.
    #[inline]
    pub fn mode(&self) -> TokenMode {
        MODES[self.settled_context().mode()]
    }

    /// How many modes there are to return to.
    #[inline]
    pub fn mode_depth(&self) -> usize {
        self.settled_context().modes.below.items.len()
    }

    /// The span of the token that entered the current mode, unless that is `Main` with nothing to
    /// return to. After the last token, this tells whether the input ended inside a mode.
    pub fn mode_opened(&self) -> Option<Range<usize>> {
        self.settled_context().modes.opened()
    }

    /// Replaces the current mode, as `goto` does.
    #[inline]
    pub fn set_mode(&mut self, mode: TokenMode) {
        switch(self, Switch::Goto(mode as u32));
    }

    /// Enters a mode, as `push` does.
    #[inline]
    pub fn push_mode(&mut self, mode: TokenMode) {
        switch(self, Switch::Push(mode as u32));
    }

    /// Leaves the current mode and gives it, if there is one to return to.
    #[inline]
    pub fn pop_mode(&mut self) -> Option<TokenMode> {
        switch(self, Switch::Pop).map(|mode| MODES[mode as usize])
    }
}

#[inline(always)]
fn switch<'s>(lex: &mut TokenLexer<'s>, switch: Switch) -> Option<u32> {
    #[cfg(not(without = "peek"))]
    drop_peeked(lex);
    lex.context.modes.switch(&mut lex.scanner, switch)
}
