#![doc = include_str!("../README.md")]

mod anchored;
pub mod classes;
pub mod dfa;
pub mod eliminate;
pub mod ids;
pub mod limits;
pub mod minimize;
pub mod nfa;
pub mod order;
pub mod pattern;
pub mod subset;
pub mod thompson;
mod utf8;
