//! End-to-end tests. They are one program, so that they are linked once.

mod cases;
mod differential;
