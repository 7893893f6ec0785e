#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod check;
mod classify;
mod counted;
mod diagnostic;
mod emit;
mod expand;
#[cfg(feature = "files")]
mod files;
mod ids;
pub mod interface;
mod lower;
mod machine;
mod pipeline;
mod plan;
mod spec;
mod values;

pub use diagnostic::{Diagnostic, Label, Severity, needs_stand_in, quoted, with_stand_ins};
pub use expand::{derive_lexer, derive_logos};
#[cfg(feature = "files")]
pub use files::{Decoded, Error, Part, Parts, Spec, build, decode, part_at, render, render_all, write_file};
pub use plan::OPTIMIZATIONS;
pub use spec::Backend;
pub use spec::scope::Site;
