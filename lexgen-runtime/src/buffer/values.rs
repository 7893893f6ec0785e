//! Makes the values of a buffer's tokens after they have been found, kind by kind.
//!
//! Making each value as its token is found would take a branch on the kind, which is mispredicted. So the indexes of the tokens
//! that need work are listed first, without a branch. Each list is then treated in a loop that does one thing:
//!
//! ```text
//! actions    Name = Int + Name ( Str , Int )
//! symbols    0 4
//! others     2 6 8    then by action:  Int 2 8,  Str 6
//! ```
//!
//! All actions that intern share one list, because symbols count in the order of the text. A constant, or a text that only
//! borrows, takes no work here, since `token` can make it in constant time.

use super::super::heap::Vec;
use super::super::lexer::host::Fault;
use super::super::lexer::kinds::Numbered;
use super::super::lexer::layers::Errors;
use super::super::prelude::*;
use super::super::values::make::Flaw;
use super::super::values::part::Stretch;
use super::compact::{PLACES, nonzero};
use super::contents::{Buffered, Contents};
use super::fill::BATCH;
use super::tokens::SourceOf;

/// The bit in [`Treatment`] of an action that interns.
pub const INTERNED: u8 = 1;
/// The bit of an action whose tokens are made once, and kept.
pub const KEPT: u8 = 2;

/// The kind of an action's tokens, and [`INTERNED`], [`KEPT`] or 0.
pub type Treatment<K> = (K, u8);

/// A table for `N` actions that starts with these. With 256, a byte needs no check as an index.
pub const fn treatments<K: Copy, const N: usize>(first: &[Treatment<K>]) -> [Treatment<K>; N] {
    let (mut table, mut action) = ([first[0]; N], 0);
    while action < first.len() {
        table[action] = first[action];
        action += 1;
    }
    table
}

/// A host whose buffer makes values.
pub trait Valued<'s>: Buffered<'s> {
    /// By action.
    const TREATMENTS: &'static [Treatment<Self::Kind>];
    /// The actions that have the bit [`KEPT`].
    const KEPT_ACTIONS: &'static [u32];
    /// Whether some action has the bit [`INTERNED`].
    const INTERNS: bool;

    /// The number of the symbol for a token whose action interns.
    fn symbol(&mut self, action: u32, token: Stretch<'s, SourceOf<'s, Self>>) -> Result<u32, Flaw<Self::Error>>;
    /// The token of an action whose tokens are kept.
    fn made(&mut self, action: u32, token: Stretch<'s, SourceOf<'s, Self>>) -> Result<Self::Token, Flaw<Self::Error>>;
}

/// Indexes into a batch.
type List = [u16; BATCH];
/// The values that could not be made, each with the index of its token.
type Flaws<E> = Vec<(usize, Flaw<E>)>;

/// Gives each token that has no kind yet its kind and its value.
#[inline(never)]
pub fn make_values<'s, H: Valued<'s>>(host: &mut H, contents: &mut Contents<'s, H>, room: &mut Vec<u16>) {
    room.resize(2 * BATCH, 0);
    let (first, second) = room.split_at_mut(BATCH);
    let (Some(symbols), Some(others)) = (first.first_chunk_mut(), second.first_chunk_mut()) else {
        ::core::unreachable!()
    };
    while contents.kinds.len() < contents.arrays.len {
        let batch = contents.kinds.len()..contents.arrays.len.min(contents.kinds.len() + BATCH);
        let (symbol_count, other_count) = list(contents, batch.clone(), symbols, others);
        let mut flaws: Flaws<H::Error> = Vec::new();
        if H::INTERNS {
            intern_all(host, contents, batch.clone(), &symbols[..symbol_count], &mut flaws);
        }
        for &action in if other_count == 0 { &[] } else { H::KEPT_ACTIONS } {
            // The list of symbols is free again.
            let (forms, mut count) = (&contents.arrays.kinds[batch.clone()], 0);
            for &at in &others[..other_count] {
                symbols[count % BATCH] = at;
                count += (forms[at as usize].index() == action as usize) as usize;
            }
            keep_all(host, contents, action, batch.start, &symbols[..count], &mut flaws);
        }
        if !flaws.is_empty() {
            report(host, contents, flaws);
        }
    }
}

/// Adds the kinds of a batch, lists its tokens that intern and those that are kept, and gives the lengths of the lists.
#[inline(never)]
fn list<'s, H: Valued<'s>>(
    contents: &mut Contents<'s, H>,
    batch: Range<usize>,
    symbols: &mut List,
    others: &mut List,
) -> (usize, usize) {
    let mut bits = [0; BATCH];
    contents.kinds.resize(batch.end, H::Kind::of(0));
    let kinds = contents.kinds[batch.start..].iter_mut().zip(&mut bits);
    for ((kind, bits), form) in kinds.zip(&contents.arrays.kinds[batch.clone()]) {
        (*kind, *bits) = H::TREATMENTS[form.index()];
    }
    let bits = &bits[..(batch.end - batch.start).next_multiple_of(8)];
    (
        if H::INTERNS { indexes_with(INTERNED, bits, symbols) } else { 0 },
        if H::KEPT_ACTIONS.is_empty() { 0 } else { indexes_with(KEPT, bits, others) },
    )
}

/// Lists the indexes of the bytes that have `bit`, eight bytes at a time, and gives their number.
#[inline(always)]
fn indexes_with(bit: u8, bytes: &[u8], list: &mut List) -> usize {
    let (mut count, mut first) = (0, [0; 8]);
    for eight in bytes.chunks_exact(8) {
        let Some(&eight) = eight.first_chunk() else { break };
        let (places, found) = &PLACES[nonzero(eight.map(|byte| byte & bit)) as usize];
        let indexes: [u16; 8] = ::core::array::from_fn(|at| first[at] + places[at]);
        list[count..count + 8].copy_from_slice(&indexes);
        count += *found as usize;
        first = first.map(|index| index + 8);
    }
    count
}

#[inline(never)]
fn intern_all<'s, H: Valued<'s>>(
    host: &mut H,
    contents: &mut Contents<'s, H>,
    batch: Range<usize>,
    list: &[u16],
    flaws: &mut Flaws<H::Error>,
) {
    let (source, arrays) = (host.lexer().scanner.source(), &mut contents.arrays);
    let (forms, data) = (&arrays.kinds[batch.clone()], &mut arrays.data[batch.clone()]);
    let (starts, ends) = (&arrays.starts[batch.clone()], &arrays.ends[batch.clone()]);
    for &at in list {
        let at = at as usize;
        match host
            .symbol(forms[at].index() as u32, Stretch { source, start: starts[at] as usize, end: ends[at] as usize })
        {
            Ok(symbol) => data[at] = symbol,
            Err(flaw) => flaws.push((batch.start + at, flaw)),
        }
    }
}

/// Makes and keeps the listed tokens, which all have one action. The list counts from the index `first`.
#[inline(never)]
fn keep_all<'s, H: Valued<'s>>(
    host: &mut H,
    contents: &mut Contents<'s, H>,
    action: u32,
    first: usize,
    list: &[u16],
    flaws: &mut Flaws<H::Error>,
) {
    let source = host.lexer().scanner.source();
    for &at in list {
        let (index, arrays) = (first + at as usize, &contents.arrays);
        match host
            .made(action, Stretch { source, start: arrays.starts[index] as usize, end: arrays.ends[index] as usize })
        {
            Ok(token) => contents.keep(index, token),
            Err(flaw) => flaws.push((index, flaw)),
        }
    }
}

/// Adds the errors for a batch's flaws, in the order of the text. A grammar whose errors have a callback has none here.
#[cold]
fn report<'s, H: Valued<'s>>(host: &mut H, contents: &mut Contents<'s, H>, mut flaws: Flaws<H::Error>) {
    flaws.sort_unstable_by_key(|flaw| flaw.0);
    for (index, flaw) in flaws {
        let (start, end) = (contents.arrays.starts[index] as usize, contents.arrays.ends[index] as usize);
        host.lexer_mut().errors.note(&flaw.cause(Some(contents.kinds[index].index() as u32), 0), start..end);
        let error = flaw.error.unwrap_or_else(|| host.error(Fault::Rejected));
        contents.add_error(error, host.diagnose().0, end);
        contents.mark_stand_in(index);
    }
}
