//! The longest match, as a numbered action.
//!
//! [`scanner`] owns the source and the offsets into it. The other modules are the ways to find a match. The [`window`]
//! is the fastest and knows the fewest tokens. It gives the others up to [`direct`] code, and that gives up to the
//! [`table`], which holds the whole automaton.

pub mod chars;
pub mod direct;
pub mod flags;
pub mod logos;
pub mod lookup;
pub mod memo;
pub mod padded;
pub mod pause;
pub mod representatives;
pub mod runs;
pub mod scanner;
pub mod search;
pub mod table;
pub mod unchecked;
pub mod window;
