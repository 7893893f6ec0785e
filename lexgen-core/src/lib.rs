#![doc = include_str!("../README.md")]
#![warn(missing_docs)]
// The automata keep a few fields and helpers that only the toolbox reads.
#![cfg_attr(not(feature = "toolbox"), allow(dead_code))]

mod automata;
mod check;
mod classify;
mod diagnostic;
mod emit;
mod expand;
#[cfg(feature = "files")]
mod files;
mod ids;
mod limits;
mod machine;
mod order;
mod pattern;
mod pipeline;
mod plan;
mod spec;
#[cfg(feature = "toolbox")]
pub mod toolbox;

pub use diagnostic::{Diagnostic, Label, Severity, quoted};
#[doc(hidden)]
pub use expand::{derive_lexer, derive_logos};
#[cfg(feature = "files")]
pub use files::{Decoded, Error, Part, Spec, build, decode, part_at, render, write_file};
pub use limits::Limits;
#[doc(hidden)]
pub use plan::OPTIMIZATIONS;
pub use spec::Backend;
#[doc(hidden)]
pub use spec::scope::Site;
