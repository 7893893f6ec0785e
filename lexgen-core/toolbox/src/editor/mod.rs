//! The tools for the owner of a language: colours, the answers of a language server, and the coverage of tests.

pub(super) mod coverage;
pub(crate) mod examples;
pub(super) mod highlights;
pub(super) mod lookup;
pub(super) mod paint;
mod reach;
pub(super) mod styles;
pub(super) mod textmate;
mod winners;
