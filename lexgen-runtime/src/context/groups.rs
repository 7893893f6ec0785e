//! Captures, by a tagged DFA (Laurikari, 2000) that is run over the text of a token after it has been matched.
//!
//! A state is a list of threads in order of preference, and each thread has the offsets of all groups. A move says, for each
//! new thread, which old one it continues and which offsets it sets. Most moves change nothing.

use super::super::grammar::Parts;
use super::super::lexer::base::Lexer;
use super::super::lexer::layers::Peek;
use super::super::prelude::*;
use super::super::scan::scanner::{Source, width_of};
use super::super::storage::{Constant, Storage};

/// The offset of a group that has not taken part in the match.
const UNSET: usize = usize::MAX;
/// Stands in place of a thread at the end of a list of steps.
const NO_THREAD: u8 = 255;

/// The tagged DFA of one rule.
pub struct Groups<S: Storage = Constant> {
    /// The name of each group.
    pub names: S::Ref<[S::Ref<str>]>,
    /// Whether the symbols are characters, and not bytes.
    pub is_text: bool,
    /// The first symbol of each interval of the alphabet, and its class.
    pub intervals: S::Ref<[(u32, u16)]>,
    /// The number of classes.
    pub width: usize,
    /// By state and class: the next state, and where its steps start. The first state is entered by the steps from 1 on.
    pub moves: S::Ref<[(u16, u16)]>,
    /// For each new thread: the old one that it continues, and a bit for each offset that it sets.
    pub steps: S::Ref<[(u8, u32)]>,
    /// By state: the thread that accepts.
    pub winners: S::Ref<[u8]>,
}

/// An array of offsets. Its length is that which the grammar's largest rule needs.
pub trait Registers: Copy {
    /// No offset is set.
    const UNSET: Self;

    /// The offsets.
    fn offsets(&mut self) -> &mut [usize];
    /// The bytes of a group, if it has taken part in the match.
    fn group(&self, group: usize) -> Option<Range<usize>>;
}

impl<const N: usize> Registers for [usize; N] {
    const UNSET: Self = [UNSET; N];

    #[inline(always)]
    fn offsets(&mut self) -> &mut [usize] {
        self
    }

    #[inline]
    fn group(&self, group: usize) -> Option<Range<usize>> {
        if self[2 * group] == UNSET { None } else { Some(self[2 * group]..self[2 * group + 1]) }
    }
}

/// The state of a tagged DFA after some text, with the offsets of all its threads.
pub struct Threads<R> {
    /// The bytes that have been read.
    pub at: usize,
    state: u16,
    offsets: R,
}

impl<S: Storage> Groups<S> {
    /// The offsets of all groups in `text`, which is a match of the rule.
    #[inline]
    pub fn find<R: Registers>(&self, text: &[u8]) -> R {
        let mut threads: Threads<R> = self.start();
        while threads.at < text.len() {
            self.step(&mut threads, text);
        }
        let (winner, slots) = (self.winners[threads.state as usize] as usize, 2 * self.names.len());
        threads.offsets.offsets().copy_within(winner * slots..(winner + 1) * slots, 0);
        threads.offsets
    }

    /// The threads before the first symbol.
    #[inline(always)]
    pub fn start<R: Registers>(&self) -> Threads<R> {
        let mut threads = Threads { at: 0, state: 0, offsets: R::UNSET };
        self.take_steps(&mut threads, 1);
        threads
    }

    /// Moves the threads past the next symbol of `text`.
    #[inline(always)]
    pub fn step<R: Registers>(&self, threads: &mut Threads<R>, text: &[u8]) {
        let (symbol, width) = self.symbol(&text[threads.at..]);
        let class = self.intervals[self.intervals.partition_point(|interval| interval.0 <= symbol) - 1].1;
        let (state, step) = self.moves[threads.state as usize * self.width + class as usize];
        (threads.state, threads.at) = (state, threads.at + width);
        self.take_steps(threads, step);
    }

    /// The bytes of a group, if the match were to end where the threads are.
    #[inline(always)]
    pub fn group<R: Registers>(&self, threads: &Threads<R>, group: usize) -> Option<Range<usize>> {
        threads.offsets.group(self.winners[threads.state as usize] as usize * self.names.len() + group)
    }

    #[inline(always)]
    fn take_steps<R: Registers>(&self, threads: &mut Threads<R>, first: u16) {
        let (steps, slots) = (&self.steps[first as usize..], 2 * self.names.len());
        // An empty list of steps leaves all threads as they are.
        if steps[0].0 == NO_THREAD {
            return;
        }
        let mut old = threads.offsets;
        for (thread, &(before, sets)) in steps.iter().take_while(|step| step.0 != NO_THREAD).enumerate() {
            for slot in 0..slots {
                let kept = old.offsets()[before as usize * slots + slot];
                threads.offsets.offsets()[thread * slots + slot] =
                    if (sets >> slot) & 1 != 0 { threads.at } else { kept };
            }
        }
    }

    /// The first symbol of `text`, and its width.
    #[inline(always)]
    fn symbol(&self, text: &[u8]) -> (u32, usize) {
        let width = width_of(text[0], self.is_text);
        let mut symbol = if width > 1 { text[0] as u32 & (0x7F >> width) } else { text[0] as u32 };
        for &byte in &text[1..width] {
            symbol = (symbol << 6) | (byte as u32 & 63);
        }
        (symbol, width)
    }
}

/// The groups of the last token that had any, and the bytes of the stream that its pattern has matched.
#[derive(Clone, Copy)]
pub struct Matched {
    groups: &'static Groups,
    start: usize,
    end: usize,
}

/// Where a lexer keeps the groups of its last token. `()` keeps nothing.
pub trait Captures<S: Storage> {
    /// Notes the groups of a match.
    #[inline(always)]
    fn keep(&mut self, _groups: &S::Ref<Groups<S>>, _span: Range<usize>) {}
}

impl<S: Storage> Captures<S> for () {}

impl Captures<Constant> for Option<Matched> {
    #[inline(always)]
    fn keep(&mut self, groups: &&'static Groups, span: Range<usize>) {
        *self = Some(Matched { groups, start: span.start, end: span.end });
    }
}

/// The texts of a token's groups.
pub struct Texts<'s, S: ?Sized, R> {
    matched: &'s S,
    names: &'static [&'static str],
    offsets: R,
}

impl<'s, S: Source + ?Sized, R: Registers> Texts<'s, S, R> {
    /// Those of the lexer's last item. It has none if its rule has no groups.
    #[inline]
    pub fn of<G: Parts<Source = S, Captures = Option<Matched>>>(lexer: &Lexer<'s, G>) -> Self {
        let captures = lexer.peek.before().map_or(lexer.captures, |before| before.captures);
        if let Some(Matched { groups, start, end }) = captures.filter(|matched| matched.start == lexer.span().start) {
            if let Some(matched) = lexer.scanner.source().piece(start - lexer.origin()..end - lexer.origin()) {
                return Self { matched, names: groups.names, offsets: groups.find(matched.as_input()) };
            }
        }
        Self { matched: S::EMPTY, names: &[], offsets: R::UNSET }
    }

    /// The text of the group with this index, if it has taken part in the match.
    #[inline]
    pub fn get(&self, group: usize) -> Option<&'s S> {
        self.matched.piece(self.offsets.group(group)?)
    }

    /// The same by name.
    pub fn named(&self, name: &str) -> Option<&'s S> {
        self.get(self.names.iter().position(|known| *known == name)?)
    }
}

/// The text of a group, from which a field can be made.
pub trait Parse {
    /// Makes a field with `FromStr`.
    fn parsed<T: ::core::str::FromStr>(&self) -> Option<T>;
}

impl Parse for str {
    #[inline]
    fn parsed<T: ::core::str::FromStr>(&self) -> Option<T> {
        self.parse().ok()
    }
}

impl Parse for [u8] {
    #[inline]
    fn parsed<T: ::core::str::FromStr>(&self) -> Option<T> {
        ::core::str::from_utf8(self).ok()?.parsed()
    }
}
