//! Captures, by a tagged DFA (Laurikari, 2000) that is run over a token's text.
//!
//! A state is a list of threads in order of preference, and each thread has the offsets of all groups. A move says
//! for each new thread which old one it continues, and which offsets it sets. Most moves change none.

use super::*;

/// The start and the end of each group, or `usize::MAX`.
pub(crate) type Offsets = [usize; SLOTS];

pub(crate) struct Groups<'a> {
    pub(crate) names: &'a [&'a str],
    pub(crate) text: bool,
    /// The first symbol of each interval of the alphabet, and its class.
    pub(crate) intervals: &'a [(u32, u16)],
    pub(crate) width: usize,
    /// By state and class: the next state, and where its steps start. The first state is entered by the steps at 1.
    pub(crate) moves: &'a [(u16, u16)],
    /// For each thread, the one before and the slots to set. A list ends with the thread 255.
    pub(crate) steps: &'a [(u8, u32)],
    /// By state: the thread that accepts.
    pub(crate) winners: &'a [u8],
}

/// The groups of the last token that had any, and the bytes that its pattern matched.
pub(crate) type Matched = (&'static Groups<'static>, usize, usize);

impl Groups<'_> {
    /// `text` is a match of the rule.
    #[inline]
    pub(crate) fn find(&self, text: &[u8]) -> Offsets {
        let (mut old, mut new) = (&mut [usize::MAX; REGISTERS], &mut [usize::MAX; REGISTERS]);
        let (slots, mut state, mut step, mut at) = (2 * self.names.len(), 0, 1, 0);
        loop {
            let mut thread = 0;
            while let (before @ 0..=254, set) = self.steps[step as usize + thread] {
                for slot in 0..slots {
                    let kept = old[before as usize * slots + slot];
                    new[thread * slots + slot] = if set >> slot & 1 != 0 { at } else { kept };
                }
                thread += 1;
            }
            if thread > 0 {
                mem::swap(&mut old, &mut new);
            }
            let Some(&byte) = text.get(at) else { break };
            let width = if self.text && byte >= 0x80 { byte.leading_ones() as usize } else { 1 };
            let mut symbol = if width > 1 { byte as u32 & 0x7F >> width } else { byte as u32 };
            for &byte in &text[at + 1..at + width] {
                symbol = symbol << 6 | byte as u32 & 63;
            }
            let class = self.intervals[self.intervals.partition_point(|interval| interval.0 <= symbol) - 1].1;
            (state, step) = self.moves[state as usize * self.width + class as usize];
            at += width;
        }
        let mut offsets = [usize::MAX; SLOTS];
        offsets[..slots].copy_from_slice(&old[self.winners[state as usize] as usize * slots..][..slots]);
        offsets
    }
}

#[inline]
pub(crate) fn group_of(offsets: &Offsets, group: usize) -> Option<Range<usize>> {
    if offsets[2 * group] == usize::MAX { None } else { Some(offsets[2 * group]..offsets[2 * group + 1]) }
}
