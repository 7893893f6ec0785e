//! What a lexer remembers from one token to the next, and how that turns matches into actions.

use super::super::grammar::Parts;
use super::super::lexer::base::Lexer;
use super::super::lexer::host::Fault;
use super::super::lexer::layers::{Context, Ending, Stream};
use super::super::prelude::*;
use super::super::scan::scanner::Flags;
use super::super::simd::vector::Vector;
use super::groups::Registers;
use super::rules::{LineRule, Rules, Switch, TRIVIA};
use ::core::hash::Hash;

/// Stands for the place of an opener once that is out of date.
pub(crate) const FORGOTTEN: Range<usize> = usize::MAX..usize::MAX;

/// A grammar with context rules.
pub trait Contextual:
    Parts<Context = State<<Self as Contextual>::Modes, <Self as Contextual>::Layout, <Self as Contextual>::Flags>>
{
    /// The open modes.
    type Modes: Modes;
    /// The open blocks and brackets.
    type Layout: Layout + LayoutFilter<Self>;
    /// `u64` if the grammar has flags, and else `()`.
    type Flags: Flags;
    /// The vectors that search for delimiters.
    type Vector: Vector;
    /// Room for finding the groups of any rule.
    type Registers: Registers;

    /// Whether some rule has a condition on the last token.
    const HAS_AFTER: bool;
    /// Whether anything happens where no rule matches or the input ends, besides an error and the end.
    const HAS_ENDS: bool;
}

/// The token that enters a mode.
pub struct Opener<'a> {
    /// Its bytes in the stream.
    pub span: Range<usize>,
    /// Its text.
    pub text: &'a [u8],
    /// The brackets of the layout that are open outside the mode.
    pub brackets: usize,
}

/// The open modes. With `()`, there is only the first.
pub trait Modes: Clone + Default + fmt::Debug + Eq + Hash {
    /// The current mode alone, with what it keeps.
    type Innermost: Clone;

    /// The current mode, unless that is the first one and keeps nothing.
    #[inline(always)]
    fn innermost(&self) -> Option<Self::Innermost> {
        None
    }

    /// Replaces the current mode.
    #[inline(always)]
    fn set_innermost(&mut self, _mode: Self::Innermost) {}

    /// The number of the current mode.
    #[inline(always)]
    fn current(&self) -> usize {
        0
    }

    /// How many modes there are to return to.
    #[inline(always)]
    fn depth(&self) -> usize {
        0
    }

    /// Whether some mode is open or lined up.
    #[inline(always)]
    fn has_openers(&self) -> bool {
        false
    }

    /// Whether a mode that was lined up is open. The layout does not see the tokens of such a mode.
    #[inline(always)]
    fn is_in_queued(&self) -> bool {
        false
    }

    /// Ends the current mode at `offset`, for lack of its closer. The outermost one gives way to the first mode. Gives the number of
    /// brackets that are open outside the mode.
    #[inline(always)]
    fn abandon(&mut self, _offset: usize) -> usize {
        usize::MAX
    }

    /// How many brackets are open outside the modes that `pop_to` leaves for this one.
    #[inline(always)]
    fn brackets_outside(&self, _mode: u32) -> usize {
        usize::MAX
    }

    /// The span of the token that has entered the current mode, unless that is the first mode with nothing to return to.
    #[inline(always)]
    fn opener(&self) -> Option<Range<usize>> {
        None
    }

    /// The start of that token's text, if the modes keep it.
    #[inline(always)]
    fn quoted_opener(&self) -> &[u8] {
        &[]
    }

    /// Checks that all these changes can be made.
    #[inline(always)]
    fn allow(&self, _switches: &[Switch], _most_depth: u32) -> Result<(), Fault> {
        Ok(())
    }

    /// Makes a change after a token, and gives the mode that was left. A mode that is entered keeps `tag`, or else
    /// what the current one keeps.
    #[inline(always)]
    fn switch(&mut self, _switch: Switch, _opener: Opener<'_>, _tag: Option<&[u8]>) -> Option<u32> {
        None
    }

    /// After a line break that ends at `offset`: enters a mode that has been lined up, and returns whether it did.
    #[inline(always)]
    fn enter_first_in_line(&mut self, _offset: usize) -> bool {
        false
    }

    /// Makes the change of `otherwise` at `offset`. Returns false if it pops, and there is no mode to return to.
    #[inline(always)]
    fn fall_back(&mut self, _switch: Switch, _offset: usize) -> bool {
        false
    }

    /// Makes sure that the current mode was opened at or before `offset`, which after an edit it may not seem to be.
    #[inline(always)]
    fn open_by(&mut self, _offset: usize) {}

    /// Marks the openers of all modes as out of date, in constant time.
    #[inline(always)]
    fn forget_openers(&mut self) {}

    /// Whether the openers are up to date, as they always are if there are none.
    #[inline(always)]
    fn knows_openers(&self) -> bool {
        true
    }

    /// Whether the token with this span has entered a mode that is open, or has lined one up.
    #[inline(always)]
    fn is_opened_by(&self, _opener: &Range<usize>) -> bool {
        false
    }

    /// A hash of all that `is_like` compares, in constant time.
    #[inline(always)]
    fn digest(&self) -> u64 {
        0
    }

    /// Whether both have the same modes with the same tags, wherever those were opened.
    #[inline(always)]
    fn is_like(&self, _other: &Self) -> bool {
        true
    }
}

impl Modes for () {
    type Innermost = ();
}

/// The open blocks and brackets. With `()`, there is no layout.
pub trait Layout: Clone + Default + fmt::Debug + Eq + Hash {
    /// Whether the grammar has a layout.
    const IS_ON: bool = false;

    /// Whether the column of the next token may decide which items come, as that of a line's first token does.
    #[inline(always)]
    fn counts_column(&self) -> bool {
        false
    }

    /// Makes a new layout one that puts nothing before the next token.
    #[inline(always)]
    fn enter_mid_line(&mut self) {}

    /// Is told of a line break that is not a token of the layout's own.
    #[inline(always)]
    fn break_line(&mut self, _rule: LineRule) {}

    /// Whether it may have more to give before the next token.
    #[inline(always)]
    fn has_pending(&self) -> bool {
        false
    }

    /// Takes the fault of a line at a bad level, if its error is due.
    #[inline(always)]
    fn take_fault(&mut self) -> Option<Fault> {
        None
    }

    /// How many brackets are open.
    #[inline(always)]
    fn brackets(&self) -> usize {
        0
    }

    /// Gives up on the open brackets but for the outermost `count`.
    #[inline(always)]
    fn keep_brackets(&mut self, _count: usize) {}

    /// The outermost open bracket, if the layout reports one that is never closed.
    #[inline(always)]
    fn open_bracket(&self) -> Option<Range<usize>> {
        None
    }

    /// Is told of an error that ends at `offset` in the stream.
    #[inline(always)]
    fn note_error(&mut self, _offset: usize) {}

    /// Whether the error for that bracket is due at the end of the input, which is at `offset`. It is not if another error reaches
    /// that far, since an unclosed string or mode may hold the closing bracket.
    #[inline(always)]
    fn owes_bracket(&self, _offset: usize) -> bool {
        false
    }

    /// Marks the place of that bracket as `FORGOTTEN`.
    #[inline(always)]
    fn forget_bracket(&mut self) {}

    /// A hash of all of it, in constant time.
    #[inline(always)]
    fn digest(&self) -> u64 {
        0
    }
}

impl Layout for () {}

/// Adds the layout's tokens to the actions, and drops line breaks that do not count.
pub trait LayoutFilter<G: Parts> {
    /// An action that has to come before anything more is scanned.
    #[inline(always)]
    fn pending(_lexer: &mut Lexer<'_, G>, _rules: &Rules<'_>) -> Option<u32> {
        None
    }

    /// The action to take in place of that of the last match.
    #[inline(always)]
    fn filter(_lexer: &mut Lexer<'_, G>, _rules: &Rules<'_>, action: u32) -> u32 {
        action
    }

    /// An action that has to come before the end of the input.
    #[inline(always)]
    fn close(_lexer: &mut Lexer<'_, G>, _rules: &Rules<'_>) -> Option<u32> {
        None
    }
}

impl<G: Parts> LayoutFilter<G> for () {}

/// All that context rules remember. Copying it takes constant time, however many modes and blocks are open.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct State<M, L, F> {
    /// The open modes.
    pub modes: M,
    pub(crate) layout: L,
    flags: F,
    /// The category of the last token that was not trivia.
    pub(crate) last: u8,
    /// Whether the `eof` token has been given.
    ended: bool,
    /// Whether the error for a mode that is open at the end has been given.
    pub(crate) has_told_open_mode: bool,
}

impl<M: Clone, L: Clone, F: Flags> Clone for State<M, L, F> {
    #[inline]
    fn clone(&self) -> Self {
        let Self { flags, last, ended, has_told_open_mode, .. } = *self;
        Self { modes: self.modes.clone(), layout: self.layout.clone(), flags, last, ended, has_told_open_mode }
    }

    /// `peek` does this for each token, so it must not allocate as a derived one would.
    #[inline(always)]
    fn clone_from(&mut self, other: &Self) {
        let Self { modes, layout, flags, last, ended, has_told_open_mode } = other;
        self.modes.clone_from(modes);
        self.layout.clone_from(layout);
        (self.flags, self.last, self.ended, self.has_told_open_mode) = (*flags, *last, *ended, *has_told_open_mode);
    }
}

impl<M: Modes, L: Layout, F: Flags> Context for State<M, L, F> {
    type Innermost = M::Innermost;

    #[inline(always)]
    fn innermost(&self) -> Option<M::Innermost> {
        self.modes.innermost()
    }

    fn enter_mid_line(&mut self, mode: Option<M::Innermost>) {
        if let Some(mode) = mode {
            self.modes.set_innermost(mode);
        }
        self.layout.enter_mid_line();
    }

    #[inline(always)]
    fn mode(&self) -> usize {
        self.modes.current()
    }

    #[inline(always)]
    fn last_category(&self) -> u8 {
        self.last
    }

    #[inline(always)]
    fn flags(&self) -> u64 {
        self.flags.bits()
    }

    #[inline(always)]
    fn set_flags(&mut self, flags: u64) {
        self.flags.set(flags);
    }

    #[inline(always)]
    fn remember(&mut self, category: u8) {
        self.last = if category == TRIVIA { self.last } else { category };
    }

    #[inline(always)]
    fn remember_error(&mut self, offset: usize) {
        self.last = 0;
        self.layout.note_error(offset);
    }

    #[inline(always)]
    fn is_unsettled(&self) -> bool {
        self.layout.has_pending() || self.modes.is_in_queued()
    }

    fn resume_at(&mut self, offset: usize, is_at_the_end: bool) {
        // The layout, the flags and the last token do not depend on the offset.
        let Self { modes, ended, has_told_open_mode, layout: _, flags: _, last: _ } = self;
        modes.open_by(offset);
        *ended &= is_at_the_end;
        *has_told_open_mode &= is_at_the_end;
    }

    fn goes_on_like(&self, other: &Self) -> bool {
        self.is_like(other)
    }

    fn digest(&self) -> u64 {
        self.modes.digest() ^ self.layout.digest().rotate_left(1) ^ self.flags.bits().rotate_left(8) ^ self.last as u64
    }

    fn counts_column(&self) -> bool {
        self.layout.counts_column()
    }

    fn forget_openers(&mut self) {
        self.modes.forget_openers();
        self.layout.forget_bracket();
    }

    fn knows_openers(&self) -> bool {
        self.modes.knows_openers() && self.layout.open_bracket() != Some(FORGOTTEN)
    }

    fn has_open_modes(&self) -> bool {
        self.modes.has_openers()
    }

    fn open_bracket(&self) -> Option<Range<usize>> {
        self.layout.open_bracket()
    }

    fn is_opened_by(&self, opener: &Range<usize>) -> bool {
        self.modes.is_opened_by(opener) || self.layout.open_bracket().as_ref() == Some(opener)
    }
}

impl<M: Modes, L: Layout, F: Flags> State<M, L, F> {
    /// Whether both are the same, but for the places of the tokens that have opened their modes.
    pub fn is_like(&self, other: &Self) -> bool {
        // Comparing the stacks takes long if they are deep. The digests make sure that it is done only once, when it succeeds.
        let summary = |Self { modes, layout, flags, last, ended, has_told_open_mode }: &Self| {
            (*flags, *last, *ended, *has_told_open_mode, modes.digest(), layout.digest())
        };
        summary(self) == summary(other) && self.layout == other.layout && self.modes.is_like(&other.modes)
    }
}

/// The entry from which the next token is scanned.
#[inline(always)]
pub fn entry<G: Contextual>(lexer: &Lexer<'_, G>, rules: &Rules<'_>) -> usize {
    lexer.context.modes.current() * rules.entries + if G::HAS_AFTER { lexer.context.last as usize } else { 0 }
}

/// For `recover`: the entry of the token after an error in this mode, with any `same_as` rules taking part.
pub fn entry_after_an_error(mode: usize, rules: &Rules<'_>) -> usize {
    mode * rules.entries + if rules.modes[mode].has_same_as { rules.entries / 2 } else { 0 }
}

/// Whether a line break that no rule takes ends the current mode.
#[inline(always)]
pub fn ends_with_its_line(modes: &impl Modes, rules: &Rules<'_>) -> bool {
    // The outermost mode would give way to the first, which is no way out if that goes on to another by itself.
    let first_mode_stays = !::core::matches!(rules.modes[0].otherwise, Some(Switch::Goto(_)));
    rules.recovers && (modes.depth() > 0 || (modes.current() != 0 && first_mode_stays))
}

/// At the end of the input: the opener of the current mode, if the error for that mode is due.
#[inline(always)]
pub(crate) fn untold_opener<G: Contextual>(lexer: &Lexer<'_, G>, rules: &Rules<'_>) -> Option<Range<usize>> {
    let State { modes, has_told_open_mode, .. } = &lexer.context;
    if rules.modes[modes.current()].must_be_left && !has_told_open_mode { modes.opener() } else { None }
}

/// The next action. It is `skip` if the scan has to start over. `scan` gives the action of the next match from an entry.
#[inline(always)]
pub fn next<'s, G: Contextual>(
    lexer: &mut Lexer<'s, G>,
    rules: &Rules<'_>,
    scan: impl FnOnce(&mut Lexer<'s, G>, usize) -> u32,
) -> u32 {
    let action = if let Some(action) = G::Layout::pending(lexer, rules) {
        action
    } else {
        let entry = entry(lexer, rules);
        let mut action = scan(lexer, entry);
        let is_error_or_end = action.wrapping_sub(rules.error) < 2;
        if G::HAS_ENDS && is_error_or_end {
            action = unmatched(lexer, rules, action);
        }
        if lexer.context.modes.is_in_queued() { action } else { G::Layout::filter(lexer, rules, action) }
    };
    if G::HAS_AFTER {
        lexer.context.remember(rules.categories[action as usize]);
    }
    action
}

/// What becomes of an error, or of the end of the source.
#[inline]
fn unmatched<G: Contextual>(lexer: &mut Lexer<'_, G>, rules: &Rules<'_>, action: u32) -> u32 {
    let (mode, is_end) = (&rules.modes[lexer.context.modes.current()], action == rules.end());
    if is_end && !::core::matches!(lexer.stream.ending(), Ending::Finished) {
        return action;
    }
    if let Some(switch) = mode.otherwise {
        let (acts, offset) = (!is_end || (mode.ends_otherwise && !lexer.context.ended), lexer.scanned_span().start);
        if acts && lexer.context.modes.fall_back(switch, offset) {
            lexer.rewind();
            return rules.skip();
        }
    }
    if !is_end {
        let is_line_break = || ::core::matches!(lexer.scanner.input()[lexer.scanner.start()], b'\n' | b'\r');
        if !(ends_with_its_line(&lexer.context.modes, rules) && is_line_break()) {
            return action;
        }
        lexer.rewind();
        return rules.empty_error();
    }
    if untold_opener(lexer, rules).is_some() || lexer.context.layout.owes_bracket(lexer.scanned_span().end) {
        return rules.empty_error();
    }
    if let Some(action) = G::Layout::close(lexer, rules) {
        return action;
    }
    if mem::replace(&mut lexer.context.ended, true) { action } else { rules.eofs[entry(lexer, rules)] }
}
