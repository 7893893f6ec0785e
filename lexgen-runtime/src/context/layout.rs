//! Python's rule for lines and indentation, as a filter on actions. Haskell's [blocks] share its state.
//!
//! The first token of a line is scanned to find its column. If an indent or dedents have to come before it, it is taken back
//! and scanned again after them. So a state that is saved in between needs no token in it.

use super::super::grammar::Parts;
use super::super::lexer::base::Lexer;
use super::super::prelude::*;
use super::blocks::{self, Upcoming};
use super::columns::Columns;
use super::rules::{LayoutRules, LineRule, Role, Rules};
use super::stack::{Digest, Stack, mix};
use super::state::{Contextual, Layout, LayoutFilter};

/// Where the scan is within a logical line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct LineState {
    /// Whether the line has had a token.
    pub(crate) is_begun: bool,
    /// The brackets that are open.
    pub(crate) brackets: usize,
}

impl LineState {
    /// Whether a line break here ends a logical line. If not, it is dropped.
    #[inline(always)]
    pub(crate) fn can_end(self) -> bool {
        self.is_begun && self.brackets == 0
    }

    /// Notes a token that is yielded.
    #[inline(always)]
    pub(crate) fn pass(&mut self, role: Role) {
        match role {
            Role::Newline => self.is_begun = false,
            Role::Trivia | Role::Deferred => {}
            Role::Open | Role::Close | Role::Token => {
                self.is_begun = true;
                self.count_bracket(role);
            }
        }
    }

    /// A closing bracket too many is ignored.
    #[inline(always)]
    fn count_bracket(&mut self, role: Role) {
        self.brackets = (self.brackets as isize + role as isize).max(0) as usize;
    }
}

/// An open block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Level {
    pub(crate) column: usize,
    /// The brackets that were open at its start.
    pub(crate) brackets: usize,
}

impl Digest for Level {
    fn digest(&self) -> u64 {
        mix(self.column as u64, self.brackets as u64)
    }
}

/// The open blocks and brackets.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Indentation {
    pub(crate) line: LineState,
    /// While dedents are being given: the column of the line that they come before.
    target: Option<usize>,
    pub(crate) levels: Stack<Level>,
    /// Only Haskell's blocks change this.
    pub(crate) upcoming: Upcoming,
}

impl Clone for Indentation {
    fn clone(&self) -> Self {
        Self { line: self.line, target: self.target, levels: self.levels.clone(), upcoming: self.upcoming }
    }

    #[inline(always)]
    fn clone_from(&mut self, other: &Self) {
        let Self { line, target, levels, upcoming } = other;
        (self.line, self.target, self.upcoming) = (*line, *target, *upcoming);
        self.levels.clone_from(levels);
    }
}

impl Layout for Indentation {
    const IS_ON: bool = true;

    fn counts_column(&self) -> bool {
        // One of Haskell's blocks can start anywhere in a line.
        !self.line.is_begun || self.upcoming != Upcoming::default()
    }

    fn enter_mid_line(&mut self) {
        (self.line.is_begun, self.upcoming) = (true, Upcoming::NOTHING);
    }

    #[inline(always)]
    fn break_line(&mut self, rule: LineRule) {
        if rule == LineRule::All || (rule == LineRule::OutsideBrackets && self.line.brackets == 0) {
            self.line.is_begun = false;
        }
    }

    #[inline(always)]
    fn has_pending(&self) -> bool {
        self.target.is_some()
    }

    fn digest(&self) -> u64 {
        mix(mix(self.levels.digest(), self.line.brackets as u64), self.target.map_or(0, |column| column as u64 + 1))
    }
}

impl Indentation {
    /// The column of the innermost block.
    #[inline(always)]
    fn level(&self) -> usize {
        if let Some(level) = self.levels.top() { level.column } else { 0 }
    }

    /// Begins a line whose column is not the current level, and gives the first action that comes before its first token.
    #[inline(always)]
    pub(crate) fn change_level(&mut self, column: usize, rules: &LayoutRules<'_>) -> u32 {
        ::core::debug_assert!(column != self.level() && self.target.is_none());
        self.line.is_begun = true;
        if column > self.level() {
            self.levels.push(Level { column, brackets: 0 });
            return rules.indent;
        }
        self.target = Some(column);
        self.levels.pop();
        rules.dedent
    }

    /// Begins a line at `column` in one step, and gives an action and how often it comes before the first token.
    /// Gives `None`, and changes nothing, if that would be a bad dedent.
    #[inline(always)]
    pub(crate) fn go_to(&mut self, column: usize, rules: &LayoutRules<'_>) -> Option<(u32, usize)> {
        let mut change = (rules.dedent, 0);
        if column > self.level() {
            self.levels.push(Level { column, brackets: 0 });
            change = (rules.indent, 1);
        } else if column < self.level() {
            if self.levels.top_down().map(|level| level.column).find(|&level| level <= column).unwrap_or(0) != column {
                return None;
            }
            while column < self.level() {
                self.levels.pop();
                change.1 += 1;
            }
        }
        self.line.is_begun = true;
        Some(change)
    }
}

/// A grammar with a layout.
pub trait Indented: Contextual<Layout = Indentation> + Parts<Columns = Columns> {}

impl<G: Contextual<Layout = Indentation> + Parts<Columns = Columns>> Indented for G {}

/// The column of the last match.
#[inline(always)]
pub(crate) fn column<G: Indented>(lexer: &mut Lexer<'_, G>, rules: &LayoutRules<'_>) -> usize {
    let origin = lexer.origin();
    lexer.columns.column(lexer.scanner.input(), lexer.scanner.start(), origin, rules.tab)
}

/// The column of the last match, unless that is the column of the innermost block.
#[inline(always)]
pub(crate) fn new_level<G: Indented>(lexer: &mut Lexer<'_, G>, rules: &LayoutRules<'_>) -> Option<usize> {
    let column = column(lexer, rules);
    if column == lexer.context.layout.level() { None } else { Some(column) }
}

impl<G: Indented> LayoutFilter<G> for Indentation {
    #[inline(always)]
    fn pending(lexer: &mut Lexer<'_, G>, rules: &Rules<'_>) -> Option<u32> {
        let layout = &mut lexer.context.layout;
        let tokens = rules.layout.as_ref()?;
        if let Some(blocks) = &tokens.blocks {
            return blocks::pending(&mut layout.upcoming, tokens, blocks).inspect(|_| lexer.scanner.pass());
        }
        let column = layout.target?;
        // The user may have made the dedent before this one longer.
        lexer.scanner.pass();
        if layout.level() > column {
            layout.levels.pop();
            return Some(tokens.dedent);
        }
        layout.target = None;
        if layout.level() < column { Some(rules.empty_error()) } else { None }
    }

    #[inline(always)]
    fn filter(lexer: &mut Lexer<'_, G>, rules: &Rules<'_>, action: u32) -> u32 {
        let Some(tokens) = &rules.layout else { return action };
        if let Some(blocks) = &tokens.blocks {
            return blocks::filter(lexer, tokens, blocks, action);
        }
        let (role, line) = (tokens.roles[action as usize], lexer.context.layout.line);
        // Most tokens are in the middle of a line, and need only this one test.
        if role as i8 > Role::Open as i8 || !line.is_begun {
            let is_empty = lexer.scanner.start() == lexer.scanner.end();
            if is_empty || ::core::matches!(role, Role::Trivia | Role::Deferred) {
                return action;
            }
            if let Role::Newline = role {
                if !line.can_end() {
                    return rules.skip();
                }
                lexer.context.layout.line.is_begun = false;
                return action;
            }
            if let Some(column) = new_level(lexer, tokens) {
                lexer.rewind();
                return lexer.context.layout.change_level(column, tokens);
            }
            lexer.context.layout.line.is_begun = true;
        }
        lexer.context.layout.line.count_bracket(role);
        action
    }

    fn close(lexer: &mut Lexer<'_, G>, rules: &Rules<'_>) -> Option<u32> {
        let (layout, tokens) = (&mut lexer.context.layout, rules.layout.as_ref()?);
        if tokens.blocks.is_some() {
            return blocks::close(layout, tokens);
        }
        let newline = tokens.newline.filter(|_| mem::take(&mut layout.line.is_begun));
        newline.or_else(|| layout.levels.pop().map(|_| tokens.dedent))
    }
}
