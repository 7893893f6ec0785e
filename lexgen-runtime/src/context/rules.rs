//! A grammar's context rules, as data. In a scanner they are constants, so the compiler drops the code for absent ones.

use super::super::prelude::*;
use super::super::storage::{Constant, Storage};
use super::groups::Groups;

pub use super::super::lexer::layers::TRIVIA;

/// The rules that concern the whole grammar.
pub struct Rules<'a> {
    /// The action for an error.
    pub error: u32,
    /// The rules of each mode.
    pub modes: &'a [ModeRules],
    /// How many entries each mode has.
    pub entries: usize,
    /// By entry: the action at the end of the input.
    pub eofs: &'a [u32],
    /// By action: what conditions see in its token. An action that may yet yield something else has [`TRIVIA`] here.
    pub categories: &'a [u8],
    /// Whether the grammar has `recover`.
    pub recovers: bool,
    /// The layout, if the grammar has one.
    pub layout: Option<LayoutRules<'a>>,
}

impl Rules<'_> {
    /// The action at the end of the input.
    #[inline(always)]
    pub fn end(&self) -> u32 {
        self.error + 1
    }

    /// The action that yields nothing, so that the scan goes on or starts over.
    #[inline(always)]
    pub fn skip(&self) -> u32 {
        self.error + 2
    }

    /// The action for an error that has no text: a line at a bad level, or a mode or a bracket that is never closed.
    #[inline(always)]
    pub fn empty_error(&self) -> u32 {
        self.error + 3
    }
}

/// What a mode has besides its rules.
#[derive(Clone, Copy, Debug)]
pub struct ModeRules {
    /// What to do where no rule matches.
    pub otherwise: Option<Switch>,
    /// Whether `otherwise` also acts at the end of the input.
    pub ends_otherwise: bool,
    /// Whether it is an error that the input ends while the mode is open.
    pub must_be_left: bool,
    /// Whether some rule has `same_as`.
    pub has_same_as: bool,
    /// Whether those rules compare one of their groups, and not their whole text.
    pub compares_groups: bool,
}

/// A change of mode.
#[derive(Clone, Copy, Debug)]
pub enum Switch {
    /// Enters a mode.
    Push(u32),
    /// Replaces the current mode.
    Goto(u32),
    /// Returns to the mode before.
    Pop,
    /// Returns to the mode before, if there is one.
    PopOrStay,
    /// Returns to the modes before, until this one is the current one or none is left. It is the first change of its rule.
    PopTo(u32),
    /// Lines a mode up, to be entered after a line break.
    Queue(u32),
}

/// What an action is to the layout. The value of a bracket is what it adds to the depth of brackets.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(i8)]
pub enum Role {
    /// A closing bracket.
    Close = -1,
    /// Any other token, or an error.
    Token = 0,
    /// An opening bracket.
    Open = 1,
    /// Something that the layout does not see.
    Trivia = 2,
    /// The token that ends a line.
    Newline = 3,
    /// An action whose role is known only after it has run. `held::dispatch` deals with it.
    Deferred = 4,
}

/// The tokens of a layout.
pub struct LayoutRules<'a> {
    /// The role of each action.
    pub roles: &'a [Role],
    /// The action of the token that ends a line, if there is one.
    pub newline: Option<u32>,
    /// The action of the token that starts a block.
    pub indent: u32,
    /// The action of the token that ends a block.
    pub dedent: u32,
    /// The distance between tab stops.
    pub tab: usize,
    /// Whether it is an error that the level of a line depends on that distance.
    pub has_consistent_tabs: bool,
    /// Whether it is an error that a bracket is open at the end of the input.
    pub reports_brackets: bool,
    /// If blocks are Haskell's, and not Python's.
    pub blocks: Option<BlockRules<'a>>,
}

/// Where the blocks of Haskell's layout start and end.
pub struct BlockRules<'a> {
    /// The action of the token that stands between the lines of a block.
    pub next: u32,
    /// The actions after which a block starts.
    pub after: &'a [u32],
    /// Whether one starts with the first token.
    pub is_at_start: bool,
    /// The actions before which a block ends.
    pub end_before: &'a [u32],
}

/// What a rule does besides yielding its token.
pub struct Effect<S: Storage = Constant> {
    /// What conditions see in the rule's token, or `None` if a callback chooses the token.
    pub category: Option<u8>,
    /// The changes of mode, in order.
    pub switches: S::Ref<[Switch]>,
    /// For each change of mode: the text that the entered mode keeps for `same_as`.
    pub kept: S::Ref<[Keep]>,
    /// Where in the token's text a line break matters.
    pub line_break: LineBreak,
    /// Which of the token's line breaks start a new line for the layout.
    pub line_rule: LineRule,
    /// Whether the token is an opening bracket of the layout.
    pub opens_bracket: bool,
    /// Whether the brackets that are open inside the modes which `pop_to` leaves end with those, as they do for an `error` rule.
    pub ends_brackets: bool,
    /// How many modes there may be to return to.
    pub most_depth: u32,
    /// The delimiter that the token goes on to.
    pub closer: Option<Closer<S>>,
    /// The automaton that finds the rule's groups, if anything needs them.
    pub groups: Option<S::Ref<Groups<S>>>,
}

/// What a mode that is entered keeps for `same_as`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keep {
    /// No text.
    Nothing,
    /// The text of the group with this index.
    Group(usize),
    /// What the mode that it replaces has kept.
    Inherited,
}

/// Where in a rule's text a line break matters, to `queue` or to a layout that has no token for it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LineBreak {
    /// Nowhere.
    Never,
    /// At the end of the text.
    AtTheEnd,
    /// Also inside it, as in a comment.
    Anywhere,
}

/// Which of those line breaks make the next token the first of a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LineRule {
    /// None does.
    None,
    /// Those outside all brackets, as in Python.
    OutsideBrackets,
    /// All do, as in Haskell.
    All,
}

/// What carries a token on past its match.
pub struct Closer<S: Storage = Constant> {
    /// The pieces of the escape, of what nests, and of each text that closes.
    pub delimiters: S::Ref<[Delimiter<S>]>,
    /// Whether the token ends before the closing text, or else at the end of the input.
    pub stops_before: bool,
}

/// The pieces of one delimiter.
pub type Delimiter<S> = <S as Storage>::Ref<[Piece<S>]>;

/// A piece of a delimiter.
pub enum Piece<S: Storage = Constant> {
    /// This text.
    Text(S::Ref<[u8]>),
    /// The text of the group with this index.
    Group(usize),
    /// The text of that group, with closing brackets in place of opening ones.
    Closing(usize),
}

/// A rule that takes part only if one of its groups is like the text that its mode keeps.
pub struct Comparison<S: Storage = Constant> {
    /// The rule's action.
    pub action: u32,
    /// The automaton that finds the rule's groups.
    pub groups: S::Ref<Groups<S>>,
    /// The index of the group that is compared.
    pub group: usize,
    /// Whether the group only has to be at least as long as the kept text.
    pub is_by_length: bool,
}
