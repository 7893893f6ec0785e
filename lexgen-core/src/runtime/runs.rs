//! Loops of the automaton, a vector at a time, so that a run's length costs no mispredicted branch.

use super::*;

/// The first position from `at` on where `stops` has a hit, or the end of the input.
#[inline(always)]
pub(crate) fn run(input: &[u8], mut at: usize, stops: impl Fn(Lanes) -> u64) -> usize {
    while let Some(bytes) = sixteen(input, at) {
        let hits = stops(Lanes::load(bytes));
        if hits != 0 {
            return at + hits.trailing_zeros() as usize / LANE_BITS;
        }
        at += Lanes::WIDTH;
    }
    run_to_end(input, at, stops)
}

#[cfg(not(without = "short_runs"))]
/// Like `run`, for one that is often over within `N` bytes. Branches on those are sooner done than a vector.
#[inline(always)]
pub(crate) fn short_run<const N: usize>(
    input: &[u8],
    mut at: usize,
    goes_on: impl Fn(u8) -> bool,
    stops: impl Fn(Lanes) -> u64,
) -> usize {
    let mut count = 0;
    while count < N {
        if at >= input.len() || !goes_on(input[at]) {
            return at;
        }
        (at, count) = (at + 1, count + 1);
    }
    run(input, at, stops)
}

/// `run` on the last few bytes.
#[cold]
#[inline(never)]
fn run_to_end(input: &[u8], mut at: usize, stops: impl Fn(Lanes) -> u64) -> usize {
    loop {
        let hits = stops(Lanes::load(&padded(input, at).to_le_bytes()));
        at += (hits.trailing_zeros() as usize / LANE_BITS).min(Lanes::WIDTH);
        if hits != 0 || at >= input.len() {
            return at.min(input.len());
        }
    }
}

#[cfg(not(without = "pairs"))]
/// Like `run`, where `stops` also sees the byte after each. May stop early near the end.
#[inline(always)]
pub(crate) fn run_pairs(input: &[u8], mut at: usize, stops: impl Fn(Lanes, Lanes) -> u64) -> usize {
    while let (Some(nexts), Some(bytes)) = (sixteen(input, at + 1), sixteen(input, at)) {
        let hits = stops(Lanes::load(bytes), Lanes::load(nexts));
        if hits != 0 {
            return at + hits.trailing_zeros() as usize / LANE_BITS;
        }
        at += Lanes::WIDTH;
    }
    at
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_run_ends_at_its_stop_or_at_the_end() {
        for length in 0..50 {
            for stop in 0..=length {
                let input: Vec<u8> = (0..length).map(|at| if at == stop { b';' } else { 0 }).collect();
                assert_eq!(super::run(&input, 0, |v| v.is(b';').hits(false)), stop);
                assert_eq!(super::run(&input, 0, |v| v.is(0).hits(true)), stop);
            }
        }
    }
}
