//! The rules that are not in the automaton.
//!
//! [`rules`] is the data that a grammar gives, and [`state`] is what a lexer remembers between tokens. A match passes through
//! them in one direction:
//!
//! 1. [`state::next`] scans from the entry of the mode and the last token. It applies `otherwise`, `eof` and the layout.
//! 2. `effects::prepare` carries the match on to its delimiter, and checks that its changes of mode can be made.
//! 3. The callback runs.
//! 4. `effects::commit` changes the mode, now that the token is final.

#[cfg(feature = "alloc")]
pub mod blocks;
#[cfg(feature = "alloc")]
pub mod columns;
pub mod effects;
pub mod groups;
#[cfg(feature = "alloc")]
pub mod held;
#[cfg(feature = "alloc")]
pub mod layout;
#[cfg(feature = "alloc")]
pub mod modes;
#[cfg(feature = "alloc")]
pub mod queue;
#[cfg(feature = "alloc")]
pub mod quoting;
pub mod rules;
#[cfg(feature = "alloc")]
pub mod same_as;
#[cfg(feature = "alloc")]
pub mod stack;
pub mod state;
#[cfg(feature = "alloc")]
pub mod tag;
pub mod unclosed;
