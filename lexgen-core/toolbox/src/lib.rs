#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod editor;
mod import;
mod inspect;
pub mod lang;
mod regex_text;

pub use editor::coverage::Coverage;
pub use editor::highlights::{Highlighter, Highlights, Mark};
pub use editor::lookup::{Outline, describe};
pub use editor::paint::{Medium, highlight};
pub use editor::textmate::{TextMate, export_textmate};
pub use import::{Import, import_antlr, import_flex};
pub use inspect::diff::{Comparison, Difference, diff};
pub use inspect::explain::explain;
pub use inspect::flags::starting_with;
pub use inspect::graph::{GraphOptions, graph, sizes};
pub use inspect::interpreter::ErrorReport;
pub use inspect::notes::notes;
pub use inspect::plan::plan;
pub use inspect::report::report;
pub use inspect::run::{Run, Token, run};
pub use inspect::trace::trace;
pub use inspect::{has_diagnostics, scans_text};
pub use lang::drawing::{Format, Stage};
pub use lexgen_generator::interface::grammar::CLASSES;
