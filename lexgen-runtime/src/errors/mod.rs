//! Errors that a compiler can print.
//!
//! With `recover`, [`recover`] decides how much text an error covers. The lexer keeps only a few numbers about its last
//! error. When someone asks, [`diagnose`] works out from those what went wrong, and [`message`] puts it into words.

pub mod diagnose;
pub mod message;
pub mod recover;
