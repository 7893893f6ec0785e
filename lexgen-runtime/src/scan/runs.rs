//! Loops of the automaton, a vector at a time, so that the length of a run costs no mispredicted branch.
//!
//! Each function takes a test, `stops`, that gives the [hits](Vector::hits) of the bytes which end the run.

use super::super::grammar::rarely;
use super::super::prelude::*;
use super::super::simd::vector::Vector;
use super::padded::{padded, sixteen};

/// The offset of the first stop from `at` on, or the end of the input.
#[inline(always)]
pub fn run<V: Vector>(input: &[u8], mut at: usize, stops: impl Fn(V) -> u64) -> usize {
    while let Some(bytes) = sixteen(input, at) {
        let hits = stops(V::load(bytes));
        if hits != 0 {
            return at + hits.trailing_zeros() as usize / V::BITS;
        }
        at += V::WIDTH;
    }
    rarely();
    if at == input.len() { at } else { run_to_end(input, at, stops) }
}

/// Like [`run`], for a run that is often over within `N` bytes. Branches on those are done sooner than a vector is.
#[inline(always)]
pub fn short_run<V: Vector, const N: usize>(
    input: &[u8],
    mut at: usize,
    goes_on: impl Fn(u8) -> bool,
    stops: impl Fn(V) -> u64,
) -> usize {
    let mut count = 0;
    while count < N {
        if at >= input.len() || !goes_on(input[at]) {
            return at;
        }
        at += 1;
        count += 1;
    }
    run(input, at, stops)
}

/// [`run`] on the last few bytes of the input.
#[inline(never)]
fn run_to_end<V: Vector>(input: &[u8], mut at: usize, stops: impl Fn(V) -> u64) -> usize {
    loop {
        let hits = stops(V::load(&padded(input, at).to_le_bytes()));
        at += (hits.trailing_zeros() as usize / V::BITS).min(V::WIDTH);
        if hits != 0 || at >= input.len() {
            return at.min(input.len());
        }
    }
}
