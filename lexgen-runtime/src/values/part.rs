//! The part of a token that its value is made from.

use super::super::context::groups::{Groups, Registers};
use super::super::prelude::*;
use super::super::scan::scanner::Source;
use super::super::storage::{Constant, Storage};

/// Some bytes of a source. The source comes along, so that a reader may load a whole word past their end.
pub struct Stretch<'s, S: ?Sized> {
    /// The text around the stretch.
    pub source: &'s S,
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl<S: ?Sized> Copy for Stretch<'_, S> {}

impl<S: ?Sized> Clone for Stretch<'_, S> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<'s, S: Source + ?Sized> Stretch<'s, S> {
    /// All of `source`.
    #[inline(always)]
    pub fn whole(source: &'s S) -> Self {
        Self { source, start: 0, end: source.as_input().len() }
    }

    /// The text between the offsets.
    #[inline(always)]
    pub fn text(self) -> &'s S {
        let Some(text) = self.source.piece(self.start..self.end) else { ::core::unreachable!() };
        text
    }

    /// The bytes between the offsets.
    #[inline(always)]
    pub fn bytes(self) -> &'s [u8] {
        &self.source.as_input()[self.start..self.end]
    }
}

/// What stands between one end of a match and a group, where no automaton is needed to pass it.
///
/// In `[rb]?"(?<body>...)"`, the margin before `body` is a run of `r` and `b` and then one more byte.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Margin {
    /// A bit for each ASCII byte of the run at the end of the match. The byte after the run is never one of them.
    pub run: u128,
    /// The number of bytes between that run and the group.
    pub fixed: usize,
}

impl Margin {
    #[inline(always)]
    fn runs_over(self, byte: u8) -> bool {
        byte < 128 && (self.run >> byte) & 1 != 0
    }
}

/// What `from` takes.
pub enum Part<S: Storage = Constant> {
    /// The whole token.
    Whole,
    /// The match, less a margin at its start and one at its end.
    Between(Margin, Margin),
    /// The group with this index, which takes part in every match.
    Group(S::Ref<Groups<S>>, usize),
    /// The text between the match and its closer.
    Inside,
}

impl<S: Storage> Part<S> {
    /// The part of a token that has no delimiter. `R` is the room for finding a group.
    #[inline(always)]
    pub fn of<'s, T: Source + ?Sized, R: Registers>(&self, token: Stretch<'s, T>) -> Stretch<'s, T> {
        self.of_delimited::<T, R>(token, token.end, 0)
    }

    /// The part of a token whose pattern has matched up to the offset `match_end`, and whose closer has `closer` bytes.
    #[inline(always)]
    pub fn of_delimited<'s, T: Source + ?Sized, R: Registers>(
        &self,
        token: Stretch<'s, T>,
        match_end: usize,
        closer: usize,
    ) -> Stretch<'s, T> {
        let (input, Stretch { source, mut start, .. }, mut end) = (token.source.as_input(), token, match_end);
        match self {
            Self::Whole => token,
            Self::Between(before, after) => {
                while before.run != 0 && start < end && before.runs_over(input[start]) {
                    start += 1;
                }
                while after.run != 0 && start < end && after.runs_over(input[end - 1]) {
                    end -= 1;
                }
                Stretch { source, start: start + before.fixed, end: end - after.fixed }
            }
            Self::Group(groups, group) => {
                let span = groups.find::<R>(&input[start..end]).group(*group).unwrap_or(0..0);
                Stretch { source, start: start + span.start, end: start + span.end }
            }
            Self::Inside => Stretch { source, start: match_end, end: token.end - closer },
        }
    }
}
