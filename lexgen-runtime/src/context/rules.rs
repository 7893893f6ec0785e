//! A grammar's context rules, as data. In a scanner they are constants, so the compiler drops the code for absent ones.

use super::super::prelude::*;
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
    /// By action: what conditions see in its token. An action that may yet yield something else has [`TRIVIA`] here.
    pub classes: &'a [u8],
    /// Python's rule for indentation, if the grammar has it.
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

    /// The action for an error that has no text: a bad dedent, or at the end of the input a mode that is still open.
    #[inline(always)]
    pub fn empty_error(&self) -> u32 {
        self.error + 3
    }
}

/// What a mode has besides its rules.
#[derive(Clone, Copy, Debug)]
pub struct ModeRules {
    /// The action at the end of the input.
    pub eof: u32,
    /// What to do where no rule matches.
    pub otherwise: Option<Switch>,
    /// Whether `otherwise` also acts at the end of the input.
    pub ends_otherwise: bool,
    /// Whether it is an error that the input ends while the mode is open.
    pub must_be_left: bool,
    /// Whether some rule has `same_as`.
    pub has_same_as: bool,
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

/// The tokens of Python's rule for indentation.
pub struct LayoutRules<'a> {
    /// The role of each action.
    pub roles: &'a [Role],
    /// The action of the token that ends a line.
    pub newline: u32,
    /// The action of the token that starts a block.
    pub indent: u32,
    /// The action of the token that ends a block.
    pub dedent: u32,
    /// The distance between tab stops.
    pub tab: usize,
}

/// What a rule does besides yielding its token.
pub struct Effect<'a> {
    /// What conditions see in its token, or `None` if a callback chooses the token.
    pub class: Option<u8>,
    /// Its changes of mode, in order.
    pub switches: &'a [Switch],
    /// For each of those, the group whose text the entered mode keeps for `same_as`.
    pub kept: &'a [Option<usize>],
    /// How many modes there may be to return to.
    pub most_depth: u32,
    /// The delimiter that its token goes on to.
    pub closer: Option<Closer<'a>>,
    /// Its groups, if anything needs them.
    pub groups: Option<&'a Groups<'a>>,
}

/// What carries a token on past its match.
pub enum Closer<'a> {
    /// The first occurrence of these pieces, one after the other.
    Until(&'a [Piece<'a>]),
    /// The second text, where it balances the first.
    Nested(&'a [u8], &'a [u8]),
}

/// A piece of a delimiter.
pub enum Piece<'a> {
    /// This text.
    Text(&'a [u8]),
    /// The text of the group with this index.
    Group(usize),
}
