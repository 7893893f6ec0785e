//! The methods of the types that hold the user's tokens and extras. A module cannot see into the function that a
//! derive stands in, so there these files go into a block beside the enum.

mod actions;
mod bulk;
mod lexer;
mod modes;
mod peek;
mod rescan;
mod stream;

pub(crate) use super::*;
pub(crate) use actions::*;
pub(crate) use lexer::*;
pub(crate) use peek::*;
