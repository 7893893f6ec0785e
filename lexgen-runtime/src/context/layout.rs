//! Python's rule for lines and indentation, as a filter on actions. Haskell's [blocks] share its state.
//!
//! The first token of a line is scanned to find its column. If an indent or dedents have to come before it, it is taken back
//! and scanned again after them. So a state that is saved in between needs no token in it.

use super::super::grammar::Parts;
use super::super::lexer::base::Lexer;
use super::super::lexer::callbacks::{self, Actor};
use super::super::lexer::host::Fault;
use super::super::prelude::*;
use super::blocks::{self, Upcoming};
use super::columns::{Column, Columns};
use super::effects::enter_queued;
use super::rules::{LayoutRules, LineRule, Role, Rules};
use super::stack::{Digest, Stack, mix};
use super::state::{Contextual, FORGOTTEN, Layout, LayoutFilter};
use ::core::hash::{Hash, Hasher};

/// Offsets in the stream for the error about an open bracket. An edit moves them, so comparisons leave them out.
#[derive(Clone, Copy, Debug, Default, Eq)]
struct Places {
    /// While brackets are open: the outermost. It is empty unless the layout reports brackets.
    start: usize,
    end: usize,
    /// The end of the last error.
    error_end: usize,
}

impl PartialEq for Places {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

impl Hash for Places {
    fn hash<H: Hasher>(&self, _hasher: &mut H) {}
}

/// Where the scan is within a logical line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct LineState {
    /// Whether the line has had a token.
    pub(crate) is_begun: bool,
    /// The brackets that are open.
    pub(crate) brackets: usize,
    places: Places,
}

impl LineState {
    /// Is shown each token before it is counted, since any token outside all brackets may open one.
    #[inline(always)]
    pub(crate) fn note_place(&mut self, span: Range<usize>, rules: &LayoutRules<'_>) {
        if rules.reports_brackets {
            // A branch would be mispredicted at each outermost bracket.
            let kept = ((self.brackets > 0) as usize).wrapping_neg();
            let choose = |old: usize, new: usize| (old & kept) | (new & !kept);
            self.places.start = choose(self.places.start, span.start);
            self.places.end = choose(self.places.end, span.end);
        }
    }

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
    pub(crate) column: Column,
    /// The brackets that were open at its start.
    pub(crate) brackets: usize,
}

impl Digest for Level {
    fn digest(&self) -> u64 {
        mix(self.column.wide as u64, self.brackets as u64)
    }
}

/// What has yet to come before the first token of a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Pending {
    #[default]
    Nothing,
    /// The dedents for a line at this column.
    Dedents(Column),
    BadDedent,
    BadIndent,
}

/// The open blocks and brackets.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Indentation {
    pub(crate) line: LineState,
    pending: Pending,
    pub(crate) levels: Stack<Level>,
    /// Only Haskell's blocks change this.
    pub(crate) upcoming: Upcoming,
}

impl Clone for Indentation {
    fn clone(&self) -> Self {
        Self { line: self.line, pending: self.pending, levels: self.levels.clone(), upcoming: self.upcoming }
    }

    #[inline(always)]
    fn clone_from(&mut self, other: &Self) {
        let Self { line, pending, levels, upcoming } = other;
        (self.line, self.pending, self.upcoming) = (*line, *pending, *upcoming);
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
        !::core::matches!(self.pending, Pending::Nothing)
    }

    fn take_fault(&mut self) -> Option<Fault> {
        let fault = match self.pending {
            Pending::BadDedent => Fault::BadDedent,
            Pending::BadIndent => Fault::BadIndent,
            Pending::Nothing | Pending::Dedents(_) => return None,
        };
        self.pending = Pending::Nothing;
        Some(fault)
    }

    #[inline(always)]
    fn brackets(&self) -> usize {
        self.line.brackets
    }

    fn keep_brackets(&mut self, count: usize) {
        self.line.brackets = self.line.brackets.min(count);
    }

    #[inline(always)]
    fn open_bracket(&self) -> Option<Range<usize>> {
        let Places { start, end, .. } = self.line.places;
        (self.line.brackets > 0 && end > 0).then_some(start..end)
    }

    #[inline(always)]
    fn note_error(&mut self, offset: usize) {
        self.line.places.error_end = offset;
    }

    #[inline(always)]
    fn owes_bracket(&self, offset: usize) -> bool {
        self.open_bracket().is_some() && self.line.places.error_end != offset
    }

    fn forget_bracket(&mut self) {
        let Range { start, end } = self.open_bracket().map_or(0..0, |_| FORGOTTEN);
        self.line.places = Places { start, end, error_end: 0 };
    }

    fn digest(&self) -> u64 {
        let pending = if let Pending::Dedents(column) = self.pending { column.wide as u64 + 1 } else { 0 };
        mix(mix(self.levels.digest(), self.line.brackets as u64), pending)
    }
}

impl Indentation {
    /// The column of the innermost block.
    #[inline(always)]
    fn level(&self) -> Column {
        if let Some(level) = self.levels.top() { level.column } else { Column::default() }
    }

    /// Begins a line whose column is not the current level. Gives the indent or the first dedent that comes before its first
    /// token, unless only an error does.
    #[inline(always)]
    pub(crate) fn change_level(&mut self, column: Column, rules: &LayoutRules<'_>) -> Option<u32> {
        let level = self.level();
        self.line.is_begun = true;
        if column.wide < level.wide {
            self.pending = Pending::Dedents(column);
            self.levels.pop();
            return Some(rules.dedent);
        }
        if depends_on_tabs(column, level, rules) {
            self.pending = Pending::BadIndent;
        }
        if column.wide == level.wide {
            return None;
        }
        self.levels.push(Level { column, brackets: 0 });
        Some(rules.indent)
    }

    /// Begins a line at `column` in one step, and gives an action and how often it comes before the first token.
    /// Gives `None`, and changes nothing, if the line is at a bad level.
    #[inline(always)]
    pub(crate) fn go_to(&mut self, column: Column, rules: &LayoutRules<'_>) -> Option<(u32, usize)> {
        let (mut change, mut level) = ((rules.dedent, 0), self.level());
        if column.wide < level.wide {
            let mut levels = self.levels.top_down().map(|level| level.column);
            level = levels.find(|level| level.wide <= column.wide).unwrap_or_default();
            if level.wide != column.wide {
                return None;
            }
        }
        if depends_on_tabs(column, level, rules) {
            return None;
        }
        if column.wide > level.wide {
            self.levels.push(Level { column, brackets: 0 });
            change = (rules.indent, 1);
        }
        while column.wide < self.level().wide {
            self.levels.pop();
            change.1 += 1;
        }
        self.line.is_begun = true;
        Some(change)
    }
}

/// Whether it is an error that a line and a block would compare otherwise if a tab were as wide as a space.
#[inline(always)]
fn depends_on_tabs(line: Column, block: Column, rules: &LayoutRules<'_>) -> bool {
    rules.has_consistent_tabs && line.wide.cmp(&block.wide) != line.narrow.cmp(&block.narrow)
}

/// The item for the action [`Rules::empty_error`], in a grammar where only a line at a bad level gives that.
#[cold]
pub fn bad_level<'s, H: Actor<'s, Grammar: Indented>>(host: &mut H) -> Option<Result<H::Token, H::Error>> {
    let fault = host.lexer_mut().context.layout.take_fault()?;
    callbacks::fail(host, fault)
}

/// A grammar with a layout.
pub trait Indented: Contextual<Layout = Indentation> + Parts<Columns = Columns> {}

impl<G: Contextual<Layout = Indentation> + Parts<Columns = Columns>> Indented for G {}

/// The column of the last match.
#[inline(always)]
pub(crate) fn column<G: Indented>(lexer: &mut Lexer<'_, G>, rules: &LayoutRules<'_>) -> Column {
    let start = lexer.scanner.start();
    column_at(lexer, start, rules)
}

/// The column of an offset in the source. Its narrow count is 0 unless that matters, so that it tells no blocks apart.
#[inline(always)]
pub(crate) fn column_at<G: Indented>(lexer: &mut Lexer<'_, G>, at: usize, rules: &LayoutRules<'_>) -> Column {
    let origin = lexer.origin();
    let Column { wide, narrow } = lexer.columns.column(lexer.scanner.input(), at, origin, rules.tab);
    Column { wide, narrow: if rules.has_consistent_tabs { narrow } else { 0 } }
}

/// The column of the last match, unless that is the column of the innermost block.
#[inline(always)]
pub(crate) fn new_level<G: Indented>(lexer: &mut Lexer<'_, G>, rules: &LayoutRules<'_>) -> Option<Column> {
    let (column, level) = (column(lexer, rules), lexer.context.layout.level());
    if column.wide == level.wide && !depends_on_tabs(column, level, rules) { None } else { Some(column) }
}

impl<G: Indented> LayoutFilter<G> for Indentation {
    #[inline(always)]
    fn pending(lexer: &mut Lexer<'_, G>, rules: &Rules<'_>) -> Option<u32> {
        let layout = &mut lexer.context.layout;
        let tokens = rules.layout.as_ref()?;
        if let Some(blocks) = &tokens.blocks {
            return blocks::pending(&mut layout.upcoming, tokens, blocks).inspect(|_| lexer.scanner.pass());
        }
        if !layout.has_pending() {
            return None;
        }
        // The user may have made the token before this one longer.
        lexer.scanner.pass();
        if let Pending::Dedents(column) = layout.pending {
            let level = layout.level();
            if level.wide > column.wide {
                layout.levels.pop();
                return Some(tokens.dedent);
            }
            layout.pending = if level.wide < column.wide {
                Pending::BadDedent
            } else if depends_on_tabs(column, level, tokens) {
                Pending::BadIndent
            } else {
                Pending::Nothing
            };
        }
        if layout.has_pending() { Some(rules.empty_error()) } else { None }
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
                    enter_queued(lexer);
                    return rules.skip();
                }
                lexer.context.layout.line.is_begun = false;
                return action;
            }
            if let Some(column) = new_level(lexer, tokens) {
                lexer.rewind();
                return lexer.context.layout.change_level(column, tokens).unwrap_or(rules.skip());
            }
            lexer.context.layout.line.is_begun = true;
        }
        let span = lexer.scanned_span();
        lexer.context.layout.line.note_place(span, tokens);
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
