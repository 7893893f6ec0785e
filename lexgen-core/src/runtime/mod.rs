//! The code that scanners carry with them, and that the interpreter runs on.
//!
//! Each file is compiled, linted and tested here, against the grammar of `sample`, and `emit::carry` copies it into the
//! scanners that need it. `#[cfg(not(without = "x"))]` marks what only scanners with the feature `x` get, and
//! `#[cfg(without = "x")]` what the others get in its place. Here, every feature is on.
//!
//! In a scanner these files share one module, which may use only `core`, or `alloc` and `std` where a file says so.
//! Iterator adaptors and generics are rare, since each takes a user's `cargo check` longer than a plain loop.
#![allow(dead_code, unused_imports, clippy::needless_range_loop, clippy::needless_return, clippy::precedence)]
#![allow(clippy::init_numbered_fields, clippy::question_mark)]

macro_rules! files {
    ($($name:ident)*) => {$(pub(crate) use $name::*;)*};
}

mod api;
#[cfg(target_arch = "x86_64")]
#[path = "simd_avx2.rs"]
mod avx2;
mod chars;
mod context;
mod conversions;
mod delimiters;
mod direct;
mod error;
mod feed;
mod groups;
mod index;
mod kinds;
mod layout;
mod lines;
mod logos;
mod lookup;
mod memo;
mod modes;
mod outcome;
mod padded;
mod partial;
mod pause;
mod reach;
mod representatives;
mod runs;
mod same_as;
mod sample;
mod scanner;
#[cfg(all(test, target_arch = "aarch64"))]
mod simd_neon;
mod simd_portable;
#[cfg(all(test, target_arch = "x86_64"))]
mod simd_sse2;
mod stack;
mod state;
mod table;
mod window;

files!(chars context conversions delimiters direct error feed groups layout lines lookup memo modes outcome padded partial);
files!(index kinds pause reach representatives runs same_as sample scanner simd_portable stack state table window);

extern crate alloc;
pub(crate) use ::core::ops::{Deref, DerefMut, Range};
pub(crate) use ::core::{fmt, mem};
