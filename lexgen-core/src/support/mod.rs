//! The code that scanners carry with them.
//!
//! Each file here is compiled, linted and tested where it lies, and is copied into a scanner that
//! needs it, less its header, its `use super::` lines and its tests. It is filled in as a template,
//! so that rustc need not check what a grammar has no use for. All files of a scanner share one
//! module, which may use only `core`, or `alloc` and `std` where a file says so.
//!
//! The interpreter behind `lexgen run` runs on the same tables, memo, modes and line counter.
//!
//! Iterator adaptors and generics are rare here, since each takes a user's `cargo check` longer than a plain loop.
#![allow(dead_code, clippy::needless_range_loop)]

pub(crate) mod lines;
pub(crate) mod memo;
pub(crate) mod modes;
pub(crate) mod table;

#[cfg(all(test, target_arch = "x86_64"))]
mod avx2;
#[cfg(test)]
mod chars;
#[cfg(all(test, target_arch = "x86_64"))]
mod cpu;
#[cfg(test)]
mod feed;
#[cfg(test)]
mod keywords;
#[cfg(test)]
mod lanes_portable;
#[cfg(all(test, target_arch = "x86_64"))]
mod lanes_sse2;
#[cfg(test)]
mod padded;
#[cfg(test)]
mod runs;
#[cfg(test)]
mod stand_ins;
#[cfg(test)]
mod window;

/// A set of tracked states. In a scanner it is an array.
type Bits = Vec<u64>;

#[cfg(test)]
use lanes_portable as lanes;
#[cfg(all(test, target_arch = "x86_64"))]
use window::Pane;
