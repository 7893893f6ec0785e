#![doc = include_str!("../README.md")]

pub use lexgen_automata::limits::Limits;
pub use lexgen_generator::{Backend, Diagnostic, Label, Severity, quoted};
#[cfg(feature = "files")]
pub use lexgen_generator::{Decoded, Error, Part, Spec, build, decode, part_at, render, write_file};
#[doc(hidden)]
pub use lexgen_generator::{OPTIMIZATIONS, Site, derive_lexer, derive_logos, needs_stand_in, with_stand_ins};
#[cfg(feature = "files")]
#[doc(hidden)]
pub use lexgen_generator::{Parts, render_all};
#[cfg(feature = "toolbox")]
#[doc(inline)]
pub use lexgen_toolbox as toolbox;
