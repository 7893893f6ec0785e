//! The code that scanners carry with them.
//!
//! Each file here is compiled, linted and tested where it lies, and is copied into a scanner that
//! needs it, less its header, its `use super::` lines and its tests. All files of a scanner share
//! one module, which may use only `core`, or `alloc` and `std` where a file says so.
//!
//! The interpreter behind `lexgen run` runs on the same tables, memo, modes and line counter.
#![allow(dead_code)]

pub(crate) mod lines;
pub(crate) mod memo;
pub(crate) mod modes;
pub(crate) mod table;

#[cfg(all(test, target_arch = "x86_64"))]
mod avx2;
#[cfg(test)]
mod chars;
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
mod window;

#[cfg(test)]
use lanes_portable as lanes;
