//! The textbook: ε-NFAs, subset construction and minimization, over bytes or characters.

mod anchored;
pub(crate) mod classes;
pub(crate) mod dfa;
#[cfg(feature = "toolbox")]
pub(crate) mod eliminate;
pub(crate) mod minimize;
pub(crate) mod nfa;
pub(crate) mod subset;
#[cfg(all(test, feature = "files"))]
mod tests;
pub(crate) mod thompson;
mod utf8;
