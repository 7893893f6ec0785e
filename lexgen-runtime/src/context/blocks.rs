//! The layout of Haskell and its kin, as a filter on actions.
//!
//! ```text
//! do let a        Do Begin Let Begin a
//!        b        Next b
//!    c            End Next c
//! ```
//!
//! As in Python's [layout](super::layout), a token is scanned to find its column, and is taken back if something has to come
//! before it. All ends that it owes are counted at once, so it is scanned only a few times however many blocks it ends.

use super::super::lexer::base::Lexer;
use super::super::prelude::*;
use super::columns::Column;
use super::layout::{Indentation, Indented, Level, column};
use super::rules::{BlockRules, LayoutRules, Role};

/// What is known about the next token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Upcoming {
    /// Whether it starts a block. This is `None` before the first token.
    starts_block: Option<bool>,
    /// The ends that are still to come before it, and whether a `Next` follows those.
    ends: usize,
    has_next: bool,
    /// Whether a block has ended before it.
    has_ended_block: bool,
}

impl Upcoming {
    /// After a token that starts no block.
    pub(crate) const NOTHING: Self =
        Self { starts_block: Some(false), ends: 0, has_next: false, has_ended_block: false };
}

/// The next of the tokens that have been found to come before the next match.
#[inline(always)]
pub(crate) fn pending(upcoming: &mut Upcoming, tokens: &LayoutRules<'_>, blocks: &BlockRules<'_>) -> Option<u32> {
    if upcoming.ends > 0 {
        upcoming.ends -= 1;
        return Some(tokens.dedent);
    }
    mem::take(&mut upcoming.has_next).then_some(blocks.next)
}

/// The action to take in place of that of the last match.
#[inline(always)]
pub(crate) fn filter<G: Indented>(
    lexer: &mut Lexer<'_, G>,
    tokens: &LayoutRules<'_>,
    blocks: &BlockRules<'_>,
    action: u32,
) -> u32 {
    let role = tokens.roles[action as usize];
    if role == Role::Trivia || lexer.scanner.start() == lexer.scanner.end() {
        return action;
    }
    let layout = &lexer.context.layout;
    let starts_block = layout.upcoming.starts_block.unwrap_or(blocks.is_at_start);
    let column = if starts_block || !layout.line.is_begun { column(lexer, tokens).wide } else { 0 };
    let layout = &mut lexer.context.layout;
    if starts_block {
        layout.begin_block(column);
        lexer.rewind();
        return tokens.indent;
    }
    if !mem::replace(&mut layout.line.is_begun, true) {
        layout.end_blocks(|block| block.column.wide > column);
        layout.upcoming.has_next = layout.levels.top().is_some_and(|block| block.column.wide == column);
    }
    if blocks.end_before.contains(&action) && !layout.upcoming.has_next {
        let mut may_end = !layout.upcoming.has_ended_block;
        layout.end_blocks(|_| mem::take(&mut may_end));
    }
    let brackets = layout.line.brackets;
    if role == Role::Close && brackets > 0 && !layout.upcoming.has_next {
        layout.end_blocks(|block| block.brackets >= brackets);
    }
    if let Some(first) = pending(&mut layout.upcoming, tokens, blocks) {
        lexer.rewind();
        return first;
    }
    layout.line.pass(role);
    layout.upcoming = Upcoming { starts_block: Some(blocks.after.contains(&action)), ..Upcoming::default() };
    action
}

/// A token that has to come before the end of the input.
pub(crate) fn close(layout: &mut Indentation, tokens: &LayoutRules<'_>) -> Option<u32> {
    if layout.upcoming.starts_block.replace(false) == Some(true) {
        layout.upcoming.ends = 1;
        return Some(tokens.indent);
    }
    layout.levels.pop().map(|_| tokens.dedent)
}

impl Indentation {
    /// A block that is no deeper than the one around it ends at once.
    fn begin_block(&mut self, column: usize) {
        self.upcoming.starts_block = Some(false);
        if self.levels.top().is_none_or(|block| column > block.column.wide) {
            self.levels.push(Level { column: Column { wide: column, narrow: 0 }, brackets: self.line.brackets });
            self.line.is_begun = true;
        } else {
            (self.upcoming.ends, self.upcoming.has_ended_block) = (1, true);
        }
    }

    #[inline(always)]
    fn end_blocks(&mut self, mut ends: impl FnMut(&Level) -> bool) {
        while self.levels.top().is_some_and(&mut ends) {
            self.levels.pop();
            self.upcoming.ends += 1;
            self.upcoming.has_ended_block = true;
        }
    }
}
